//! Splits a formula into its clauses over kept variables, and parts that share no other variable.
//! Forgetting from each part alone gives the result for the whole.

use foldhash::HashSet;

use crate::formula::{Cnf, Lit, Rows, Var, VarSet, cnf};
use crate::meter::Meter;
use crate::sat::{Renumbering, connected_clauses};
use crate::tuning::forgetting::CONTEXT_SIZE;

pub(super) struct Split {
    pub plain: Cnf,
    /// The smallest first.
    pub parts: Vec<Cnf>,
    /// By variable, the plain clauses that hold it.
    occurrences: Rows<u32>,
}

/// One part, over variables of its own.
pub(super) struct Part {
    /// Its clauses and the context.
    pub all: Cnf,
    /// The plain clauses that are closest to it. What follows from them need not be found.
    pub context: Cnf,
    pub kept: VarSet,
    numbers: Renumbering,
}

impl Split {
    pub fn new(clauses: &Cnf, kept: &VarSet) -> Self {
        let is_plain = |clause: &&[Lit]| cnf::is_over(clause, kept);
        let plain: Cnf = clauses.iter().filter(is_plain).collect();
        let rest: Cnf = clauses.iter().filter(|clause| !is_plain(clause)).collect();
        let part = |numbers: &Vec<usize>| numbers.iter().map(|&number| &rest[number]).collect();
        Self {
            occurrences: plain.by_var(kept.bound()),
            parts: connected_clauses(&rest, kept).iter().map(part).collect(),
            plain,
        }
    }

    /// One of the parts, made ready to be dealt with alone.
    pub fn isolate(&self, clauses: &Cnf, kept: &VarSet, meter: &Meter) -> Part {
        let context = self.context_of(clauses, meter);
        let all: Cnf = clauses.iter().chain(context.iter()).collect();
        let numbers = Renumbering::of(&all);
        Part {
            all: numbers.apply(&all),
            context: numbers.apply(&context),
            kept: numbers.table(|var| kept[var]),
            numbers,
        }
    }

    fn context_of(&self, part: &Cnf, meter: &Meter) -> Cnf {
        let mut vars: Vec<Var> = part.items().iter().map(|lit| lit.var()).collect();
        vars.sort_unstable();
        vars.dedup();
        let most = CONTEXT_SIZE.of(part.size()) as usize;
        let near = vars.iter().flat_map(|var| self.occurrences[var.index()].iter().take(most));
        let mut numbers: Vec<u32> = near.copied().collect();
        meter.add_work(numbers.len());
        numbers.sort_unstable();
        // A clause has come once for each variable that it shares with the part.
        let mut by_distance: Vec<(usize, &[Lit])> = numbers
            .chunk_by(|one, next| one == next)
            .map(|same| (same.len(), &self.plain[same[0] as usize]))
            .map(|(shared, clause)| (clause.len() - shared, clause))
            .collect();
        by_distance.sort_by_key(|&(distance, _)| distance);
        let mut size = 0;
        let fits = |clause: &&[Lit]| {
            size += clause.len();
            size <= most
        };
        by_distance.into_iter().map(|(_, clause)| clause).take_while(fits).collect()
    }
}

impl Part {
    /// What `result` says beyond the context, in the variables of the whole formula.
    pub fn restore(&self, result: &Cnf) -> Cnf {
        let known: HashSet<&[Lit]> = self.context.iter().collect();
        let new: Cnf = result.iter().filter(|clause| !known.contains(clause)).collect();
        new.renamed(|var| self.original(var))
    }

    pub fn original(&self, var: Var) -> Var {
        self.numbers.original(var)
    }
}
