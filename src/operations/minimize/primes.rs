//! All prime implicates of a formula, by resolving on each variable once (Tison, 1967).

use crate::error::{Error, Result};
use crate::formula::{Cnf, Lit, Var, cnf};
use crate::meter::{Meter, too_many_clauses};
use crate::tuning::shrinking::DEFAULT_MAX_PRIMES;

pub(super) fn prime_implicates(
    clauses: &Cnf,
    bound: usize,
    meter: &Meter,
) -> Result<Vec<Vec<Lit>>> {
    let mut primes: Vec<Vec<Lit>> = clauses.iter().map(<[Lit]>::to_vec).collect();
    for var in (1..bound).map(Var::new) {
        meter.spend(primes.len())?;
        let with = |lit: Lit| {
            primes.iter().filter(|clause| clause.contains(&lit)).cloned().collect::<Vec<_>>()
        };
        let (positive, negative) = (with(var.positive()), with(var.negative()));
        for (one, other) in
            positive.iter().flat_map(|one| negative.iter().map(move |other| (one, other)))
        {
            meter.spend(primes.len())?;
            let Some(resolvent) = cnf::resolve(one, other, var) else {
                continue;
            };
            if !primes.iter().any(|prime| cnf::is_subset(prime, &resolvent)) {
                primes.retain(|prime| !cnf::is_subset(&resolvent, prime));
                primes.push(resolvent);
                admit(primes.len(), meter)?;
            }
        }
    }
    primes.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
    Ok(primes)
}

fn admit(primes: usize, meter: &Meter) -> Result<()> {
    meter.show_clauses(primes as u64);
    match meter.limits().max_clauses {
        Some(limit) if primes as u64 > limit => Err(too_many_clauses(limit)),
        None if primes > DEFAULT_MAX_PRIMES => Err(Error::Limit(format!(
            "limit of {DEFAULT_MAX_PRIMES} prime implicates reached (Options::max_clauses raises it)"
        ))),
        _ => Ok(()),
    }
}
