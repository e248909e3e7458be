//! Reads the result of forgetting off a table with a bit for every assignment.
//!
//! Dependencies and implications have few variables and very many rules, whose resolvents are
//! nearly all redundant. A table costs the same however many rules there are.
//!
//! An assignment is the set of its true variables, as a number. The kept variables are the low
//! bits, so forgetting the others is folding the table. The lowest six bits count within a word.

use crate::formula::{Horn, Var, VarMap, VarSet};
use crate::meter::Meter;
use crate::tuning::forgetting::{MAX_IN_A_TRUTH_TABLE, WORDS_FOR_A_STEP};

const IN_A_WORD: usize = 6;
/// Eight words, which is what [`spread`] takes at least.
const IN_A_LINE: usize = 9;
/// For each of the lowest variables, the assignments within a word that make it true.
const WHERE_TRUE: [u64; IN_A_WORD] = [
    0xaaaa_aaaa_aaaa_aaaa,
    0xcccc_cccc_cccc_cccc,
    0xf0f0_f0f0_f0f0_f0f0,
    0xff00_ff00_ff00_ff00,
    0xffff_0000_ffff_0000,
    0xffff_ffff_0000_0000,
];

pub(super) struct TruthTable<'a> {
    horn: &'a Horn,
    /// The kept variables, by bit.
    kept: Vec<Var>,
    /// The bits below this are kept variables, or stand for none.
    kept_bits: usize,
    bits: usize,
    /// The assignment of just one variable; empty for [`Var::FALSE`].
    only: VarMap<usize>,
}

impl<'a> TruthTable<'a> {
    /// A table for `horn`, unless that has too many variables.
    pub fn plan(horn: &'a Horn, is_kept: &VarSet) -> Option<Self> {
        let occurring = horn.occurring();
        let (kept, forgotten): (Vec<Var>, Vec<Var>) =
            occurring.members().partition(|&var| is_kept[var]);
        let kept_bits = kept.len().max(IN_A_LINE);
        let bits = kept_bits + forgotten.len();
        (bits <= MAX_IN_A_TRUTH_TABLE).then(|| {
            let mut only = VarMap::new(horn.bound(), 0);
            let places = kept.iter().zip(0..).chain(forgotten.iter().zip(kept_bits..));
            places.for_each(|(&var, bit)| only[var] = 1 << bit);
            Self { horn, kept, kept_bits, bits, only }
        })
    }

    /// The work that [`Self::primes`] takes: for each head, a pass for each variable.
    pub fn cost(&self) -> u64 {
        let passes = |bits: usize| (bits * bits) as u64 * (1 << (bits - IN_A_WORD));
        (passes(self.bits) / 2 + 2 * passes(self.kept_bits)) / WORDS_FOR_A_STEP
    }

    /// The prime implicates over the kept variables; `None` if they are larger than `max_size` or
    /// the run has to end. The whole table is made in slices of `slice_bits` variables.
    pub fn primes(&self, slice_bits: usize, max_size: usize, meter: &Meter) -> Option<Horn> {
        let models = self.models(slice_bits.clamp(IN_A_LINE, self.bits), meter)?;
        let mut primes = Horn::new(self.horn.bound(), []);
        let mut consistent = Vec::new();
        for head in [Var::FALSE].into_iter().chain(self.kept.iter().copied()) {
            // A set does not imply the head if it is part of a model without the head.
            let only = self.only[head];
            let mut refuted: Vec<u64> =
                models.iter().zip(0..).map(|(word, index)| word & lacking(only, index)).collect();
            close_downward(&mut refuted);
            for index in 0..refuted.len() {
                let candidates = lacking(only, index) & consistent.get(index).unwrap_or(&u64::MAX);
                for body in ones(least_outside(&refuted, index, candidates)) {
                    primes.push(
                        ones((index << IN_A_WORD | body) as u64).map(|bit| self.kept[bit]),
                        head,
                    );
                }
            }
            if head == Var::FALSE {
                consistent = refuted;
            }
            meter.spend(2 * self.kept_bits * models.len() / WORDS_FOR_A_STEP as usize).ok()?;
            if primes.size() > max_size {
                return None;
            }
        }
        Some(primes)
    }

    /// The assignments of the kept variables that extend to a model.
    fn models(&self, slice_bits: usize, meter: &Meter) -> Option<Vec<u64>> {
        let by_head = self.horn.by_head();
        let body = |&rule: &u32| {
            self.horn.rule(rule as usize).body.iter().map(|&var| self.only[var]).sum()
        };
        let heads: Vec<(usize, Vec<usize>)> = (self.only.iter().zip(by_head.iter()))
            .filter(|(_, rules)| !rules.is_empty())
            .map(|((_, &only), rules)| (only, rules.iter().map(body).collect()))
            .collect();
        let supersets: Vec<u64> = (0..1 << IN_A_WORD)
            .map(|set| ones(set).fold(u64::MAX, |all, bit| all & WHERE_TRUE[bit]))
            .collect();
        let words = 1 << (slice_bits - IN_A_WORD);
        let mut models = vec![0; 1 << (self.kept_bits - IN_A_WORD)];
        let (mut allowed, mut fired) = (vec![0; words], vec![0; words]);
        for start in (0..1_usize << self.bits).step_by(1 << slice_bits) {
            allowed.fill(u64::MAX);
            let (first, last) = (start >> IN_A_WORD, start | ((1 << slice_bits) - 1));
            for (head, bodies) in heads.iter().filter(|&(head, _)| head & start == 0) {
                fired.fill(0);
                for body in bodies.iter().filter(|&body| body & !last == 0) {
                    fired[(body >> IN_A_WORD) % words] |= supersets[body % supersets.len()];
                }
                spread(&mut fired, |without, with| *with |= *without);
                for ((allowed, fired), index) in allowed.iter_mut().zip(&fired).zip(first..) {
                    *allowed &= !(fired & lacking(*head, index));
                }
                meter
                    .spend((bodies.len() + slice_bits * words) / WORDS_FOR_A_STEP as usize)
                    .ok()?;
            }
            let mask = models.len() - 1;
            allowed.iter().zip(first..).for_each(|(word, index)| models[index & mask] |= word);
        }
        Some(models)
    }
}

/// The assignments in the word at `index` that do not hold the one variable of `only`.
#[inline]
fn lacking(only: usize, index: usize) -> u64 {
    let within = WHERE_TRUE.get(only.trailing_zeros() as usize).map_or(u64::MAX, |bits| !bits);
    if index << IN_A_WORD & only == 0 { within } else { 0 }
}

fn ones(word: u64) -> impl Iterator<Item = usize> {
    let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
    rests.take_while(|&rest| rest != 0).map(|rest| rest.trailing_zeros() as usize)
}

/// For each variable beyond those within a word, joins every two words that differ only in it.
fn spread(words: &mut [u64], join: impl Fn(&mut u64, &mut u64) + Copy) {
    let join_halves = |words: &mut [u64]| {
        let (without, with) = words.split_at_mut(words.len() / 2);
        without.iter_mut().zip(with).for_each(|(without, with)| join(without, with));
    };
    if let Ok(line) = <&mut [u64; 8]>::try_from(&mut *words) {
        line.chunks_exact_mut(2).for_each(join_halves);
        line.chunks_exact_mut(4).for_each(join_halves);
        return join_halves(line);
    }
    // Each half is finished while it is in the cache.
    words.chunks_exact_mut(words.len() / 2).for_each(|half| spread(half, join));
    join_halves(words);
}

/// Adds all subsets of the assignments in a table.
fn close_downward(table: &mut [u64]) {
    for word in table.iter_mut() {
        (0..IN_A_WORD).for_each(|bit| *word |= (*word & WHERE_TRUE[bit]) >> (1 << bit));
    }
    spread(table, |without, with| *without |= *with);
}

/// Those `candidates` in the word at `index` that are not in `table`, though each of them is once
/// it has lost any variable.
#[inline]
fn least_outside(table: &[u64], index: usize, candidates: u64) -> u64 {
    let mut least = candidates & !table[index];
    for bit in ones(index as u64) {
        if least == 0 {
            return 0;
        }
        least &= table[index ^ 1 << bit];
    }
    (0..IN_A_WORD).fold(least, |least, bit| least & (table[index] << (1 << bit) | !WHERE_TRUE[bit]))
}
