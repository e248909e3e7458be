//! Whether a formula entails a clause, and why: by propagation if it is Horn, else by SAT.

use crate::entail::{Chaining, Theory};
use crate::error::Result;
use crate::formula::{Formula, Horn, Lit, Var, VarMap, cnf};
use crate::meter::Meter;
use crate::sat::Solver;

/// How much work may go into making a witness short.
const STEPS_FOR_A_WITNESS: u64 = 50_000_000;

pub(crate) struct Entailer<'a> {
    method: Decider<'a>,
    meter: &'a Meter,
}

enum Decider<'a> {
    Propagation(Box<Theory>),
    Sat(Box<Solver<'a>>),
}

impl<'a> Entailer<'a> {
    pub fn new(formula: &Formula, meter: &'a Meter) -> Self {
        let method = match formula.horn() {
            Ok(horn) => Decider::Propagation(Box::new(Theory::new(&horn))),
            Err(_) => Decider::Sat(Box::new(Solver::of(formula.cnf.iter(), meter))),
        };
        Self { method, meter }
    }

    pub fn entails(&mut self, clause: &[Lit]) -> Result<bool> {
        self.meter.check()?;
        match &mut self.method {
            Decider::Propagation(theory) => Ok(theory.entails(clause, self.meter)),
            Decider::Sat(solver) => solver.entails(clause),
        }
    }

    /// Drops the literals that an entailed clause does not need, as far as that is quick.
    pub fn shorten(&mut self, clause: &mut Vec<Lit>) {
        let budget = self.meter.budget(STEPS_FOR_A_WITNESS);
        match &mut self.method {
            Decider::Sat(solver) => solver.make_prime(clause, budget),
            Decider::Propagation(theory) => {
                for index in (0..clause.len()).rev().take_while(|_| !budget.is_spent()) {
                    let lit = clause.remove(index);
                    if !theory.entails(clause, self.meter) {
                        clause.insert(index, lit);
                    }
                }
            }
        }
    }
}

/// The clauses of `other` as questions about `formula`, whose alphabet may differ.
///
/// A literal that the formula does not mention can be made false at will, so it is left out. A
/// tautology asks nothing, and is `None`.
pub(crate) fn questions<'a>(
    formula: &Formula,
    other: &'a Formula,
) -> impl Iterator<Item = Option<Vec<Lit>>> + use<'a> {
    let image: VarMap<Option<Var>> =
        [None].into_iter().chain(other.names.iter().map(|name| formula.names.find(name))).collect();
    let translate = move |clause: &[Lit]| {
        clause.iter().filter_map(|lit| Some(lit.on(image[lit.var()]?))).collect()
    };
    other.cnf.iter().map(move |clause| (!cnf::is_tautology(clause)).then(|| translate(clause)))
}

/// Gives derivations in a Horn formula.
pub(crate) struct Explainer {
    horn: Horn,
    /// The clause of the formula that each rule is.
    clauses: Vec<usize>,
}

impl Explainer {
    /// `None` if the formula is not Horn, and so has no derivations rule by rule.
    pub fn new(formula: &Formula) -> Option<Self> {
        Some(Self { horn: formula.horn().ok()?, clauses: formula.rule_clauses() })
    }

    /// The clauses of the formula that lead from the body of `clause` to a head or to a
    /// contradiction, in order. If it is not entailed, all that lead from its body to anything.
    pub fn explain(&self, clause: &[Lit]) -> Vec<usize> {
        let chaining = Chaining::new(&self.horn);
        let closure = chaining.closure(cnf::body(clause));
        let rules = match cnf::heads(clause).chain([Var::FALSE]).find(|&goal| closure.holds[goal]) {
            Some(goal) => chaining.derivation(&closure, goal),
            None => closure.fired,
        };
        rules.into_iter().map(|rule| self.clauses[rule]).collect()
    }
}
