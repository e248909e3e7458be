//! The canonical basis of a Horn formula (Guigues and Duquenne, 1986).
//!
//! Its premises are the pseudo-closed sets. Each is a body of the formula, closed under the rules
//! whose bodies have smaller closures, and is minimal among such sets with its own closure (Wild,
//! 1994). A contradiction counts as a closure that is larger than any other.

use super::Cover;
use crate::error::{Error, Result};
use crate::formula::{Clause, Cnf, Formula, Horn, Rule, Var, cnf};
use crate::job::{Job, Options};
use crate::meter::{Meter, Phase};
use crate::propagation::RuleTrie;
use crate::reduce::RuleSet;

/// The Duquenne-Guigues basis of a Horn formula: an equivalent formula with the fewest different
/// bodies, which is the same for all equivalent formulae.
///
/// Each body implies all else that follows from it, or only `false` if it is contradictory. So the
/// basis may have more literals than `formula`.
///
/// ```
/// use hornfork::{Formula, Options};
///
/// let formula: Formula = "a -> b; b -> c; a, d -> e".parse()?;
/// let basis = hornfork::canonical_basis(&formula, &Options::default())?;
/// assert_eq!(basis.grouped()?, "a -> b, c\na, b, c, d -> e\nb -> c\n");
/// # Ok::<(), hornfork::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Request`] if no Horn formula is equivalent to `formula`, and [`Error::Limit`] if time
/// runs out or the basis has too many clauses.
pub fn canonical_basis(formula: &Formula, options: &Options) -> Result<Formula> {
    Job::silent(options).canonical_basis(formula)
}

/// The clauses of the basis, in reading order.
pub(crate) fn canonical(formula: &Formula, meter: &Meter) -> Result<Cnf> {
    meter.enter(Phase::Minimizing);
    let cover = Cover::of(&formula.cnf, formula.names.bound(), meter.unbounded());
    meter.check()?;
    let (facts, cover) = match cover {
        Cover::Horn { facts, rules, .. } => (facts, rules.in_reading_order()),
        Cover::Other(primes) => return Err(not_horn(formula, &primes)),
    };
    let rules: Vec<Rule> = cover.rules().collect();
    let mut all = RuleTrie::new(&cover);
    let mut bodies = Vec::new();
    for same_body in rules.chunk_by(|one, other| one.body == other.body) {
        bodies.push((rank(closure(&mut all, same_body[0].body, meter)?), same_body));
    }
    bodies.sort_by_key(|&(rank, _)| rank);

    let mut basis = Horn::new(cover.bound(), []).with_facts(facts.iter().copied());
    let (mut lower, mut chosen) = (RuleTrie::empty_like(&cover), RuleSet::empty_like(&cover));
    for level in bodies.chunk_by(|one, other| one.0 == other.0) {
        let saturate = |(_, rules): &(usize, &[Rule])| {
            closure(&mut lower, rules[0].body, meter).map(<[Var]>::to_vec)
        };
        let candidates = level.iter().map(saturate).collect::<Result<_>>()?;
        for premise in minimal(candidates, &mut chosen, meter) {
            // What is derived comes after what was assumed.
            let closure = closure(&mut all, &premise, meter)?;
            let is_contradictory = rank(closure) == usize::MAX;
            let heads = if is_contradictory { &[Var::FALSE] } else { &closure[premise.len()..] };
            for &head in heads {
                basis.push(premise.iter().chain(&facts).copied(), head);
                meter.spend(premise.len() + facts.len())?;
                meter.hold_clauses(basis.len(), 0)?;
            }
        }
        level.iter().flat_map(|(_, rules)| *rules).for_each(|&rule| lower.insert(rule));
    }
    meter.check()?;
    Ok(basis.to_cnf().in_reading_order())
}

/// The error for a formula with a prime implicate that is not Horn, which no Horn formula has.
fn not_horn(formula: &Formula, primes: &Cnf) -> Error {
    let prime = primes.iter().find(|prime| !cnf::is_horn(prime)).unwrap_or_default();
    let source = formula.cnf.iter().position(|clause| cnf::is_subset(prime, clause));
    Error::Request(format!(
        "{}: no Horn rules can say `{}`, and only a Horn formula has a canonical basis",
        source.map_or_else(|| formula.origin.clone(), |index| formula.place(index)),
        Clause::new(prime, &formula.names),
    ))
}

fn closure<'t>(rules: &'t mut RuleTrie, body: &[Var], meter: &Meter) -> Result<&'t [Var]> {
    rules.propagate_until(body, meter, |_| false);
    meter.check().map(|()| rules.derived())
}

/// Of two closures, one inside the other, the smaller has the lower rank.
fn rank(closure: &[Var]) -> usize {
    if closure.contains(&Var::FALSE) { usize::MAX } else { closure.len() }
}

/// The `sets` that hold no other, each once and sorted. `chosen` is empty before and after.
fn minimal(mut sets: Vec<Vec<Var>>, chosen: &mut RuleSet, meter: &Meter) -> Vec<Vec<Var>> {
    sets.sort_by_key(Vec::len);
    let mut numbers = Vec::new();
    sets.retain_mut(|set| {
        set.sort_unstable();
        let rule = Rule { body: set, head: Var::FALSE };
        let is_minimal = !chosen.entails(rule, usize::MAX, meter);
        numbers.extend(is_minimal.then(|| chosen.insert(rule)));
        is_minimal
    });
    numbers.into_iter().for_each(|number| chosen.remove(number));
    sets
}
