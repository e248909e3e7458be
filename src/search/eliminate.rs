//! No search at all: unfolding one variable at a time, the method that the paper compares itself
//! with. The formulae on the way may be exponentially larger than both the input and the result.

use indexmap::IndexSet;

use crate::error::Result;
use crate::formula::{Horn, Rule, Var, VarMap};
use crate::meter::Meter;
use crate::reduce::merge;

/// A set of rules. Those of an unfolded variable never come back, so they may stay in the index.
struct Unfolding {
    rules: IndexSet<(Vec<Var>, Var), foldhash::fast::RandomState>,
    is_live: Vec<bool>,
    live: usize,
    occurrences: VarMap<Vec<usize>>,
}

impl Unfolding {
    fn insert(&mut self, body: &[Var], head: Var) {
        let (number, is_new) = self.rules.insert_full((body.to_vec(), head));
        if is_new {
            body.iter().chain([&head]).for_each(|&var| self.occurrences[var].push(number));
            self.is_live.push(true);
            self.live += 1;
        }
    }

    /// Removes the rules that hold `var`, and returns them.
    fn take(&mut self, var: Var) -> Vec<usize> {
        let mut numbers = std::mem::take(&mut self.occurrences[var]);
        numbers.retain(|&number| std::mem::take(&mut self.is_live[number]));
        self.live -= numbers.len();
        numbers
    }
}

/// Forgets the variables of `order`, in that order. Only tautologies and repetitions are dropped.
pub(crate) fn eliminate(horn: &Horn, order: &[Var], meter: &Meter) -> Result<Horn> {
    let occurrences = VarMap::new(horn.bound(), Vec::new());
    let mut formula =
        Unfolding { rules: IndexSet::default(), is_live: Vec::new(), live: 0, occurrences };
    horn.rules().for_each(|rule| formula.insert(rule.body, rule.head));
    let mut body = Vec::new();
    for &var in order {
        let (definitions, uses): (Vec<usize>, Vec<usize>) =
            formula.take(var).into_iter().partition(|&number| formula.rules[number].1 == var);
        for (&user, &definition) in uses
            .iter()
            .flat_map(|user| definitions.iter().map(move |definition| (user, definition)))
        {
            let head = formula.rules[user].1;
            merge(&formula.rules[user].0, var, &formula.rules[definition].0, &mut body);
            if !body.contains(&head) {
                formula.insert(&body, head);
            }
            meter.spend(body.len() + 1)?;
            meter.hold_clauses(formula.live, horn.len())?;
        }
        meter.peak("peak_clauses", formula.live as u64);
    }
    let live = formula.rules.iter().zip(&formula.is_live).filter(|&(_, &is_live)| is_live);
    Ok(Horn::new(horn.bound(), live.map(|((body, head), _)| Rule { body, head: *head })))
}
