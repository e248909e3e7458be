//! The cases in which a cover is known to be a smallest equivalent formula.

use crate::formula::{Horn, Rule, Var, VarSet};
use crate::meter::{Budget, Meter};
use crate::propagation::{Question, RuleTrie, without_facts};
use crate::tuning::shrinking::PROOF_WORK;

/// Why no equivalent formula is smaller.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Proof {
    /// An acyclic Horn formula has only one cover (Hammer and Kogan, 1995).
    Acyclic,
    /// It is definite and single-head, and passes the paper's sufficient condition. Every
    /// equivalent formula then holds a superset of each of its rules: it is the paper's `MIN(F)`.
    SingleHead,
    /// All smaller sets of prime implicates were ruled out.
    Search,
}

impl Proof {
    pub(super) fn find(cover: &Horn, meter: &Meter) -> Option<Self> {
        let is_definite = cover.rules().all(|rule| rule.head != Var::FALSE);
        if cover.is_acyclic() {
            Some(Self::Acyclic)
        } else {
            let budget = meter.budget(PROOF_WORK.of(cover.size()));
            (is_definite
                && cover.shared_head().is_none()
                && doubtful_within(cover, budget).next().is_none()
                && !budget.is_spent())
            .then_some(Self::SingleHead)
        }
    }
}

/// The rules `P -> x` in which some `y` of `P` follows from the other consequences of `P`. A
/// single-head definite formula without any is minimal, by the last lemma of the paper's section 7.
///
/// If the run has to end, the list is cut short and [`Meter::check`] fails.
pub(crate) fn doubtful_rules(horn: &Horn, meter: &Meter) -> Vec<usize> {
    doubtful_within(horn, meter.unbounded()).collect()
}

/// The doubtful rules, until the budget is spent.
fn doubtful_within(horn: &Horn, budget: Budget) -> impl Iterator<Item = usize> {
    let (facts, rules) = without_facts(&horn.filtered(|rule| rule.head != Var::FALSE));
    let (is_fact, by_head, mut trie) =
        (VarSet::of(horn.bound(), facts), rules.by_head(), RuleTrie::new(&rules));
    let cycle = rules.cycles();
    let mut is_doubtful = move |Rule { body, .. }: Rule| {
        let bodies_of =
            |y: Var| by_head[y.index()].iter().map(|&rule| rules.rule(rule as usize).body);
        if body.iter().any(|&var| is_fact[var]) {
            return true;
        }
        // A lone variable can follow from its own consequences only along a cycle.
        if matches!(*body, [y] if cycle[y] == 0) {
            return false;
        }
        // The last step to `y` is one of its rules, whose body cannot hold `y` itself.
        trie.entails(Question::new(body, Var::FALSE), budget.meter);
        body.iter().any(|&y| bodies_of(y).any(|other| other.iter().all(|&var| trie.holds(var))))
    };
    (0..horn.len())
        .take_while(move |_| !budget.is_spent())
        .filter(move |&index| is_doubtful(horn.rule(index)))
}
