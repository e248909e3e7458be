//! Propagation over very many rules on at most 64 variables, where a set is one word.
//!
//! Rules are filed under the part of their body that lies among the most common variables. Only
//! the files for subsets of what holds have to be read, and a rule is tried in two instructions.

use super::Question;
use crate::formula::{Horn, Rule, Var, VarMap};
use crate::meter::Meter;
use crate::tuning::forgetting::{MAX_FILING_BITS, RULES_FOR_A_FILE};

/// A body, and one or more heads for it.
#[derive(Clone, Copy)]
struct Entry {
    body: u64,
    heads: u64,
}

/// Rules with non-empty bodies, numbered from 0 as they are inserted.
pub(crate) struct WordRules {
    /// Empty for a variable that is in no rule.
    bits: VarMap<u64>,
    files: Vec<Vec<Entry>>,
    rules: Vec<Entry>,
    /// The body of the last question, and what it is known to imply.
    last: Entry,
}

impl WordRules {
    /// An empty set for rules over the variables of `sample`, if those fit a word.
    pub fn empty_like(sample: &Horn) -> Option<Self> {
        let (uses, occurring) = (sample.uses(), sample.occurring());
        let mut vars: Vec<Var> =
            occurring.members().chain(occurring[Var::FALSE].then_some(Var::FALSE)).collect();
        if vars.len() > u64::BITS as usize {
            return None;
        }
        vars.sort_by_key(|&var| std::cmp::Reverse(uses[var]));
        let mut bits = VarMap::new(sample.bound(), 0);
        vars.iter().zip(0..).for_each(|(&var, bit)| bits[var] = 1 << bit);
        let filing_bits = (sample.len() / RULES_FOR_A_FILE).max(1).ilog2().min(MAX_FILING_BITS);
        let files = vec![Vec::new(); 1 << filing_bits];
        Some(Self { bits, files, rules: Vec::new(), last: Entry { body: 0, heads: 0 } })
    }

    fn word(&self, vars: &[Var]) -> u64 {
        vars.iter().fold(0, |word, &var| word | self.bits[var])
    }

    fn file_of(&mut self, body: u64) -> &mut Vec<Entry> {
        let mask = self.files.len() - 1;
        &mut self.files[body as usize & mask]
    }

    pub fn insert(&mut self, rule: Rule) {
        let entry = Entry { body: self.word(rule.body), heads: self.bits[rule.head] };
        self.rules.push(entry);
        self.file(entry);
    }

    fn file(&mut self, rule: Entry) {
        let file = self.file_of(rule.body);
        // Rules with one body mostly come in a row. A repeated rule needs an entry of its own.
        match file.last_mut().filter(|last| last.body == rule.body && last.heads & rule.heads == 0)
        {
            Some(last) => last.heads |= rule.heads,
            None => file.push(rule),
        }
    }

    pub fn remove(&mut self, number: usize) {
        let (file, place) = self.take_out(number);
        if file[place].heads == 0 {
            file.swap_remove(place);
        }
    }

    /// Takes a rule's head from its entry, and tells where that is.
    fn take_out(&mut self, number: usize) -> (&mut Vec<Entry>, usize) {
        let Entry { body, heads } = self.rules[number];
        self.last = Entry { body: 0, heads: 0 };
        let file = self.file_of(body);
        let place = file.iter().position(|entry| entry.body == body && entry.heads & heads != 0);
        let place = place.expect("the rule is in the set");
        file[place].heads ^= heads;
        (file, place)
    }

    pub fn entails(&mut self, question: Question, meter: &Meter) -> bool {
        let Some(number) = question.left_out() else { return self.answer(question, meter) };
        let (place, rule) = (self.take_out(number).1, self.rules[number]);
        let answer = self.answer(question, meter);
        self.file_of(rule.body)[place].heads |= rule.heads;
        answer
    }

    fn answer(&mut self, question: Question, meter: &Meter) -> bool {
        let (body, goals) = (self.word(question.body), self.word(&[question.goal, Var::FALSE]));
        let mut holds = body | if body == self.last.body { self.last.heads } else { 0 };
        let (mut before, mut steps) = (0, question.body.len());
        while holds != before && holds & goals == 0 && steps < question.steps {
            before = holds;
            let (filed, mut subset) = (holds as usize & (self.files.len() - 1), 0_usize);
            loop {
                let file = &self.files[subset];
                steps += 1 + file.len() / 4;
                let known = holds;
                for entry in file {
                    holds |= if entry.body & !known == 0 { entry.heads } else { 0 };
                }
                subset = subset.wrapping_sub(filed) & filed;
                if subset == 0 || holds & goals != 0 {
                    break;
                }
            }
        }
        meter.add_work(steps);
        self.last = Entry { body, heads: holds };
        holds & goals != 0
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::propagation::without_facts;
    use crate::testing::brute::{self, for_seeds};
    use crate::testing::{from_clause, to_horn};

    #[test]
    fn words_entail_what_the_models_do_while_rules_come_and_go() {
        for_seeds(300, |rng| {
            let rules = without_facts(&to_horn(&brute::random_horn(rng, 0xff))).1;
            // A larger sample makes for more files.
            let sample = rules.rules().cycle().take(rules.len() << rng.u8(..6));
            let mut words = WordRules::empty_like(&Horn::new(rules.bound(), sample)).unwrap();
            let (mut live, meter) = (Vec::new(), Meter::default());
            for number in 0..2 * rules.len() {
                let [new, asked, other] = [(); 3].map(|()| rules.rule(rng.usize(..rules.len())));
                words.insert(new);
                live.push((number, from_clause(&new.to_clause())));
                if rng.u8(..3) == 0 {
                    words.remove(live.swap_remove(rng.usize(..live.len())).0);
                }
                let left_out = rng.choice(&live).map(|&(number, _)| number).filter(|_| rng.bool());
                let rest = live.iter().filter(|&&(number, _)| Some(number) != left_out);
                let rest: Vec<_> = rest.map(|&(_, rule)| rule).collect();
                for head in [asked.head, other.head] {
                    let question = Question::new(asked.body, head);
                    let question = left_out.map_or(question, |number| question.without(number));
                    let clause = from_clause(&Rule { head, ..asked }.to_clause());
                    assert_eq!(words.entails(question, &meter), brute::entails(&rest, clause));
                }
            }
        });
    }
}
