//! The true minimum: the cheapest set of prime implicates that entails the formula.
//!
//! The formula falls into parts that can be minimized one at a time. For a Horn formula these are
//! the rules whose heads are strongly connected, and the negative clauses (Boros, Čepek, Kogan and
//! Kučera, 2010); for any other, the clauses that are connected at all.

use std::collections::BTreeMap;

use super::hitting::HittingSets;
use super::primes::prime_implicates;
use super::{Minimized, Proof, irredundant};
use crate::error::Result;
use crate::formula::{Cnf, Horn, Lit, Var, VarMap, cnf, strongly_connected};
use crate::meter::{Meter, limit_reached};
use crate::sat::Solver;

/// Which minimum is wanted.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Demand {
    /// The smallest among single-head formulae.
    pub single_head: bool,
    /// Every smallest formula, and not just one.
    pub all: bool,
}

/// The smallest formulae, or after a limit the smallest found.
#[derive(Debug)]
pub(super) struct Ways {
    /// For each part, the ways to write it. A part with none means that there is no such formula.
    parts: Vec<Vec<Cnf>>,
    pub limit: Option<String>,
    pub proof: Proof,
}

impl Ways {
    /// How many there are, up to `u64::MAX`.
    pub fn count(&self) -> u64 {
        self.parts.iter().fold(1, |product, ways| product.saturating_mul(ways.len() as u64))
    }

    pub fn iter(&self) -> impl Iterator<Item = Cnf> {
        (0..self.count()).map(|mut number| {
            let ways = self.parts.iter().map(|ways| {
                let digit = number % ways.len() as u64;
                number /= ways.len() as u64;
                &ways[digit as usize]
            });
            ways.flat_map(Cnf::iter).collect::<Cnf>().in_reading_order()
        })
    }
}

pub(super) fn exact(clauses: &Cnf, bound: usize, demand: Demand, meter: &Meter) -> Result<Ways> {
    let Minimized { cnf: cover, limit, proof } = irredundant(clauses, bound, meter)?;
    let mut minima = Ways {
        parts: vec![demand.admitted(cover.clone(), bound)],
        limit,
        proof: proof.unwrap_or(Proof::Search),
    };
    // With either proof there is no other cover, so none that is single-head if this one is not.
    if minima.limit.is_none() && proof.is_none() {
        minima.limit = limit_reached(search(&cover, bound, demand, &mut minima.parts, meter))?;
    }
    Ok(minima)
}

impl Demand {
    /// `clauses` as the only way to write a part, or no way if they are not of the kind wanted.
    fn admitted(self, clauses: Cnf, bound: usize) -> Vec<Cnf> {
        let is_single_head =
            Horn::view(bound, &clauses).is_ok_and(|horn| horn.shared_head().is_none());
        Vec::from_iter((is_single_head || !self.single_head).then_some(clauses))
    }
}

/// Replaces `found` with the best ways to write each part. It is valid wherever this stops.
fn search(
    cover: &Cnf,
    bound: usize,
    demand: Demand,
    found: &mut Vec<Vec<Cnf>>,
    meter: &Meter,
) -> Result<()> {
    let primes = prime_implicates(cover, bound, meter)?;
    meter.count("prime_implicates", primes.len() as u64);
    let part_of = partition(cover, bound);
    let mut parts: BTreeMap<usize, Part> = BTreeMap::new();
    cover.iter().for_each(|clause| parts.entry(part_of(clause)).or_default().current.push(clause));
    let candidates = primes.iter().filter(|prime| !demand.single_head || cnf::is_horn(prime));
    candidates
        .for_each(|prime| _ = parts.get_mut(&part_of(prime)).map(|part| part.primes.push(prime)));
    *found =
        parts.values().map(|part| demand.admitted(part.current.iter().collect(), bound)).collect();
    for ((&number, part), ways) in parts.iter().zip(found) {
        if part.primes.len() > part.current.len() || ways.is_empty() {
            let others = Solver::of(cover.iter().filter(|clause| part_of(clause) != number), meter);
            part.minimize(others, demand, ways, meter)?;
        }
    }
    Ok(())
}

/// Maps each prime implicate to the number of its part.
fn partition(cover: &Cnf, bound: usize) -> impl Fn(&[Lit]) -> usize + use<> {
    let horn = Horn::view(bound, cover).ok();
    let components = horn.as_ref().map_or_else(
        || {
            let neighbours = cover
                .iter()
                .flat_map(|clause| clause.windows(2))
                .map(|pair| (pair[0].var().index(), pair[1].var().index()));
            strongly_connected(bound, neighbours.flat_map(|(a, b)| [(a, b), (b, a)]), Var::new)
        },
        Horn::parts,
    );
    let mut part = VarMap::new(bound, 0);
    components
        .iter()
        .zip(0..)
        .for_each(|(vars, number)| vars.iter().for_each(|&var| part[var] = number));
    move |clause| {
        part[if horn.is_some() {
            cnf::heads(clause).next().unwrap_or(Var::FALSE)
        } else {
            clause[0].var()
        }]
    }
}

#[derive(Default)]
struct Part<'a> {
    current: Vec<&'a [Lit]>,
    /// Shortest first.
    primes: Vec<&'a [Lit]>,
}

impl Part<'_> {
    /// Improves on `ways`, given a solver that holds the other parts.
    fn minimize(
        &self,
        mut solver: Solver,
        demand: Demand,
        ways: &mut Vec<Cnf>,
        meter: &Meter,
    ) -> Result<()> {
        let selectors: Vec<Lit> =
            self.primes.iter().map(|prime| solver.add_optional(prime.iter().copied())).collect();
        let costs = self.primes.iter().map(|prime| prime.len()).collect();
        let keys = self
            .primes
            .iter()
            .map(|prime| cnf::heads(prime).next().filter(|_| demand.single_head).map(Var::index))
            .collect();
        let ceiling = ways.first().map_or(usize::MAX, Cnf::size);
        let oracle = |chosen: &[usize]| self.essential_set(chosen, &selectors, &mut solver);
        let mut sets = HittingSets::new(costs, keys, ceiling, demand.all, oracle, meter);
        let outcome = sets.search(0);
        if !sets.best.is_empty() {
            *ways = sets
                .best
                .iter()
                .map(|set| set.iter().map(|&prime| self.primes[prime]).collect())
                .collect();
        }
        outcome
    }

    /// If the `chosen` primes do not entail the part: a small set of others, of which every
    /// formula that does has one. These are the primes that a countermodel falsifies.
    fn essential_set(
        &self,
        chosen: &[usize],
        selectors: &[Lit],
        solver: &mut Solver,
    ) -> Result<Option<Vec<usize>>> {
        let holds =
            |solver: &Solver, prime: usize| self.primes[prime].iter().any(|&lit| solver.holds(lit));
        for clause in &self.current {
            let mut assumed: Vec<Lit> = clause
                .iter()
                .map(|&lit| !lit)
                .chain(chosen.iter().map(|&prime| selectors[prime]))
                .collect();
            if !solver.solve(assumed.iter().copied())? {
                continue;
            }
            // Moves the countermodel on until no further prime can be satisfied with the others.
            let (mut untried, mut essential): (Vec<usize>, Vec<usize>) =
                ((0..self.primes.len()).collect(), Vec::new());
            let mut has_new_model = true;
            loop {
                if has_new_model {
                    assumed.extend(
                        untried
                            .extract_if(.., |&mut prime| holds(solver, prime))
                            .map(|prime| selectors[prime]),
                    );
                }
                let Some(prime) = untried.pop() else { break };
                has_new_model = solver.solve(assumed.iter().copied().chain([selectors[prime]]))?;
                if has_new_model { assumed.push(selectors[prime]) } else { essential.push(prime) }
            }
            essential.reverse();
            return Ok(Some(essential));
        }
        Ok(None)
    }
}
