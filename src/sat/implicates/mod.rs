//! Lists the clauses over some shared variables that one CNF entails and another does not, by
//! counterexample-guided abstraction refinement (CEGAR) for 2QBF (Janota and Marques-Silva, 2011).
//! The cost follows the answer, and not the number of private variables. Forgetting is the case of
//! an empty weak formula.
//!
//! One solver proposes values that the weak formula and the clauses so far allow. Another tries to
//! extend them to the strong formula. If it cannot, its unsatisfiable core is the next clause. If
//! it can, the values that it gave the private variables fit many proposals, which are ruled out
//! together.

mod gates;
mod group;

use foldhash::HashSet;
use gates::Gates;
use group::{Answer, Group};

use super::{Next, Solver};
use crate::error::Result;
use crate::formula::{Cnf, Lit, Var, VarSet, cnf};
use crate::meter::{Budget, Meter};

/// The clauses come one at a time, and a call that runs out of budget loses nothing. Once all have
/// come, they and the weak formula entail all that the strong one says about the shared variables.
pub(crate) struct Implicates<'m> {
    meter: &'m Meter,
    strong: Cnf,
    shared: VarSet,
    /// By clause of `strong`: whether the weak formula has it too, over shared variables alone.
    is_known: Vec<bool>,
    proposer: Solver<'m>,
    /// All of `strong`, once there is a clause to find in it.
    whole: Option<Solver<'m>>,
    gates: Gates,
    /// The clauses of the groups that are still to be examined, the next one last.
    waiting: Option<Vec<Vec<usize>>>,
    group: Option<Group<'m>>,
    draft: Option<Draft>,
}

/// A clause that the strong formula entails and the proposer does not, on its way to being prime.
struct Draft {
    /// Without any one of these it is not entailed.
    needed: Vec<Lit>,
    doubtful: Vec<Lit>,
    /// Whether it has been cut down to the literals that one proof uses.
    is_core: bool,
}

impl<'m> Implicates<'m> {
    /// The two formulae may use one number for different variables, if that is not `shared`.
    pub fn new(strong: &Cnf, weak: &Cnf, shared: &VarSet, meter: &'m Meter) -> Self {
        let (strong, known) = (strong.as_set(), weak.iter().collect::<HashSet<_>>());
        let is_known = |clause: &[Lit]| cnf::is_over(clause, shared) && known.contains(clause);
        Self {
            meter,
            is_known: strong.iter().map(is_known).collect(),
            proposer: Solver::of(weak.iter(), meter),
            whole: None,
            gates: Gates::new(&strong, shared),
            waiting: None,
            group: None,
            draft: None,
            shared: shared.clone(),
            strong,
        }
    }

    /// The next clause: a prime implicate of the strong formula that does not follow from the weak
    /// one and the clauses before it.
    pub fn next_prime(&mut self, budget: Budget<'m>) -> Result<Next> {
        self.next(true, budget)
    }

    /// As [`Self::next_prime`], but the clause may have literals to spare.
    pub fn next_clause(&mut self, budget: Budget<'m>) -> Result<Next> {
        self.next(false, budget)
    }

    fn next(&mut self, wants_prime: bool, budget: Budget<'m>) -> Result<Next> {
        while self.draft.is_none() {
            match self.propose(budget)? {
                Some(Answer::Refuted(clause)) => {
                    let doubtful = clause.unwrap_or_else(|| self.denial_of_the_proposal());
                    self.draft = Some(Draft { needed: Vec::new(), doubtful, is_core: false });
                }
                Some(Answer::Exhausted) => return Ok(Next::Exhausted),
                None => return self.meter.check().map(|()| Next::OverBudget),
            }
        }
        let whole = self.whole.get_or_insert_with(|| Solver::of(self.strong.iter(), self.meter));
        let mut draft = self.draft.take().expect("the loop ends with a draft");
        if !draft.shorten(whole, wants_prime, budget)? {
            self.draft = Some(draft);
            return Ok(Next::OverBudget);
        }
        let mut clause = [draft.needed, draft.doubtful].concat();
        clause.sort_unstable();
        self.proposer.add(clause.iter().copied());
        Ok(Next::Clause(clause))
    }

    /// Goes through the groups until one refutes a proposal; `None` if the budget runs out first.
    fn propose(&mut self, budget: Budget<'m>) -> Result<Option<Answer>> {
        if !self.gates.define(&self.strong, &mut self.proposer, budget) {
            return Ok(None);
        }
        let waiting = self.waiting.get_or_insert_with(|| self.gates.groups(&self.strong));
        loop {
            if let Some(group) = &mut self.group {
                match group.examine(&mut self.proposer, budget)? {
                    Some(Answer::Exhausted) => self.group = None,
                    answer => return Ok(answer),
                }
            }
            let Some(numbers) = waiting.last() else { return Ok(Some(Answer::Exhausted)) };
            match numbers[..] {
                [number] if self.is_known[number] => {}
                [number] => {
                    let clause = &self.strong[number];
                    match self.gates.can_falsify(clause, &mut self.proposer, budget)? {
                        Some(false) => {}
                        Some(true) => {
                            let is_shared = cnf::is_over(clause, &self.shared);
                            return Ok(Some(Answer::Refuted(is_shared.then(|| clause.to_vec()))));
                        }
                        None => return Ok(None),
                    }
                }
                _ => {
                    let clauses = numbers.iter().map(|&number| &self.strong[number]).collect();
                    let is_active = self.proposer.fresh();
                    self.group = Some(Group::new(&clauses, &self.gates, is_active, self.meter));
                }
            }
            waiting.pop();
        }
    }

    fn denial_of_the_proposal(&self) -> Vec<Lit> {
        let denial = |var: Var| var.with_value(!self.proposer.holds(var.positive()));
        self.shared.members().map(denial).collect()
    }
}

impl Draft {
    /// Drops the literals that `whole` shows to be spare, and tells whether the budget sufficed.
    fn shorten<'m>(
        &mut self,
        whole: &mut Solver<'m>,
        wants_prime: bool,
        budget: Budget<'m>,
    ) -> Result<bool> {
        while !self.is_core || wants_prime && !self.doubtful.is_empty() {
            let left_out = if self.is_core { self.doubtful.pop() } else { None };
            let denial = self.needed.iter().chain(&self.doubtful).map(|&lit| !lit);
            match whole.solve_or_stop(denial, budget)? {
                Some(true) => self.needed.push(left_out.expect("a refuted proposal has no model")),
                Some(false) => self.doubtful.retain(|&lit| whole.needed(!lit)),
                None => {
                    self.doubtful.extend(left_out);
                    return Ok(false);
                }
            }
            self.is_core = true;
        }
        Ok(true)
    }
}
