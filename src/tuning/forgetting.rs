//! The budgets and thresholds of reduction, search and the SAT solver.

use super::Allowance;

// Horn reduction

/// All of one reduction. The floor is some seconds: what stays after that is better streamed.
pub(crate) const REDUCTION_WORK: Allowance = Allowance { per_literal: 4_000, floor: 2_000_000_000 };
/// The literals that a reduction may hold, which keeps its space linear in the input.
pub(crate) const REDUCTION_SIZE: Allowance = Allowance { per_literal: 32, floor: 1 << 18 };
/// A cover between two rounds of resolution. One that is cut short still helps.
pub(crate) const COVER_WORK: Allowance = Allowance { per_literal: 100, floor: 50_000_000 };
/// The last cover, which only makes the result nicer to read and so gets less.
pub(crate) const TIDYING_WORK: Allowance = Allowance { per_literal: 50, floor: 20_000_000 };
/// A round of resolution may cost this many covers, so that covers take a fifth of the time.
pub(crate) const COVERS_FOR_A_ROUND: u64 = 4;
/// What a round gets besides, since setting one up costs even where a cover is free.
pub(crate) const ROUND_WORK: Allowance = Allowance { per_literal: 100, floor: 0 };
/// The test of one resolvent. What it misses, the next cover finds.
pub(crate) const STEPS_FOR_A_RESOLVENT: usize = 20_000;
/// Going over a body once for each of its variables is quadratic, which shows beyond this length.
pub(crate) const WIDE_BODY: usize = 256;
/// How many of a trie node's newest children an insertion tries to share. Sharing is optional, and
/// a bound keeps insertion quick under a node with very many.
pub(crate) const CHILDREN_TRIED: usize = 64;

// Many rules over few variables

/// Below this size, resolution is instant and keeps the shape of the user's rules.
pub(crate) const SIZE_WORTH_A_TABLE: usize = 1000;
/// The most kept variables for a table of closures. It takes four bytes for each set of them.
pub(crate) const MAX_TABULATED: usize = 20;
/// A table of closures. It is lost if cut short, so it gets no more than two covers do.
pub(crate) const TABLE_WORK: Allowance = Allowance { per_literal: 200, floor: 0 };

// Both kinds of resolution

/// Redundancy is swept out when the formula has grown by one part in this many. Growth compounds,
/// so waiting longer costs more than the sweeps that it saves.
pub(crate) const GROWTH_BEFORE_A_SWEEP: usize = 4;
/// Removed clauses are freed once the memory held is this many times the size, or that allowed.
pub(crate) const FOOTPRINT_OVER_SIZE: usize = 4;

// Formulae that are not Horn

/// The largest that a formula may grow on the way, in literals, which keeps the memory near one
/// gigabyte.
pub(crate) const MAX_CNF_SIZE: usize = 20_000_000;
/// A high limit on clauses raises [`MAX_CNF_SIZE`], at this generous length of a clause.
pub(crate) const LITERALS_FOR_A_CLAUSE: u64 = 20;
/// No limit raises it further: positions have 32 bits, and removed clauses take some.
pub(crate) const MAX_RAISED_CNF_SIZE: u64 = 1 << 29;
/// The most clauses that a new one is tried against. More would make a dense formula quadratic.
pub(crate) const MAX_CANDIDATES: usize = 2_000;
/// The search for the definition of one variable. Gates show within a few conflicts.
pub(crate) const STEPS_FOR_A_DEFINITION: u64 = 50_000;

// How long a clean-up goes on

/// The same two for the result. It is kept and read many times, so a literal less is worth more.
pub(crate) const POLISHING_WORK: Allowance = Allowance { per_literal: 100, floor: 10_000_000 };
/// A variable that adds more clauses than this has them checked by the SAT solver. For fewer,
/// setting one up costs more than they will.
pub(crate) const GROWTH_WORTH_A_SOLVER: usize = 16;
/// The most neighbouring clauses that such a check takes in, since each model has to satisfy all.
pub(crate) const MAX_NEIGHBOURS: usize = 5_000;

// The SAT solver

/// The solver asks whether to stop once for each decision, which takes about this many steps.
pub(crate) const STEPS_FOR_A_DECISION: usize = 20;
/// It counts the literals that it propagates, each of which visits about this many clauses.
pub(crate) const STEPS_FOR_A_PROPAGATION: usize = 4;
/// Restarts are geometric at this rate. Luby's frequent ones cost time on hard refutations.
pub(crate) const RESTART_GROWTH: f64 = 1.5;
/// A longer clause is cut into linked pieces. The solver looks for each new watch from the start
/// of a clause, which is quadratic in its length.
pub(crate) const LONGEST_FOR_THE_SOLVER: usize = 256;
/// The vivification of one clause. A conflict that is further off is seldom reached at all.
pub(crate) const STEPS_FOR_A_CLAUSE: usize = 20_000;
