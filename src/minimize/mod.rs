//! Smaller formulae on the same variables (section 7 of the paper).

mod exact;
mod hitting;
mod horn;
mod primes;
mod proof;

pub(crate) use exact::{Demand, exact};
pub(crate) use proof::{Proof, doubtful_rules};

use crate::error::{Error, Result};
use crate::formula::{Cnf, Formula, Horn, Lit};
use crate::meter::{Meter, Phase, limit_reached};
use crate::options::Options;
use crate::reduce::ClauseSet;
use crate::sat::{make_irredundant, make_prime};

/// An equivalent formula with no redundant clause or literal, and never larger than `formula`.
///
/// ```
/// use hornfork::{Formula, Options};
///
/// let formula: Formula = "p, q -> r; q -> r, s".parse()?;
/// let minimized = hornfork::minimize(&formula, &Options::default())?;
/// assert_eq!(minimized.to_string(), "q -> r\nq -> s\n");
/// assert_eq!((formula.size(), minimized.size()), (7, 4));
/// # Ok::<(), hornfork::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Limit`] if time runs out.
pub fn minimize(formula: &Formula, options: &Options) -> Result<Formula> {
    match irredundant(&formula.cnf, formula.names.bound(), &options.meter())? {
        Minimized { limit: Some(reason), .. } => Err(Error::Limit(reason)),
        Minimized { cnf, .. } => Ok(Formula::new(formula.names.clone(), cnf)),
    }
}

/// A formula that is equivalent to the input and no larger.
pub(crate) struct Minimized {
    pub cnf: Cnf,
    /// The limit that stopped the work, if one did. Otherwise `cnf` is prime and irredundant.
    pub limit: Option<String>,
    pub proof: Option<Proof>,
}

pub(crate) fn irredundant(clauses: &Cnf, bound: usize, meter: &Meter) -> Result<Minimized> {
    meter.enter(Phase::Minimizing);
    // Dropping literals can make a formula Horn, and then it gets all that Horn formulae get.
    let clauses = Horn::view(bound, clauses)
        .map_or_else(|_| minimize_cnf(clauses, bound, meter), |_| clauses.clone());
    let (cnf, proof) = match Horn::view(bound, &clauses) {
        Ok(horn) => {
            let horn = horn::minimize(&horn, meter);
            (horn.to_cnf(), Proof::find(&horn, meter))
        }
        Err(_) => (clauses, None),
    };
    let limit = limit_reached(meter.check())?;
    Ok(Minimized { cnf: cnf.in_reading_order(), proof: proof.filter(|_| limit.is_none()), limit })
}

fn minimize_cnf(clauses: &Cnf, bound: usize, meter: &Meter) -> Cnf {
    let mut set = ClauseSet::new(clauses, bound, meter);
    set.vivify_all(meter.unbounded());
    let mut clauses: Vec<Vec<Lit>> = set.to_cnf().iter().map(<[Lit]>::to_vec).collect();
    make_prime(&mut clauses, meter.unbounded());
    // Many clauses have now become the same, which is cheaper to see without the solver.
    let mut clauses = ClauseSet::new(&clauses.iter().collect(), bound, meter)
        .to_cnf()
        .iter()
        .map(<[Lit]>::to_vec)
        .collect();
    make_irredundant(&mut clauses, &[], meter.unbounded());
    clauses.into_iter().collect()
}
