//! All keys of Horn rules with polynomial delay (Lucchesi and Osborn, 1978).
//!
//! A member of a key can be exchanged for the body of a rule that gives it. If each set made so holds
//! a known key, there are no more.

use super::{Oracle, Report, reduced};
use crate::error::Result;
use crate::formula::{Formula, Horn, Rule, Var, VarSet, cnf};
use crate::meter::Meter;
use crate::propagation::{FittedIndex, Question, RuleIndex};

/// The rules that can lead from the `candidates` to the goal, if their bodies hold only candidates.
pub(super) fn rules(
    formula: &Formula,
    candidates: &[Var],
    wanted: &[Var],
    goal: Var,
) -> Option<Horn> {
    let all = formula.horn().ok()?;
    let is_candidate = VarSet::of(all.bound(), candidates.iter().copied());
    let mut rules = Horn::new(all.bound(), []);
    // Once all that is wanted holds, no rule is needed. A single wanted variable is the goal itself.
    let is_goal = |head| head == Var::FALSE || wanted == [head] && !is_candidate[head];
    for Rule { body, head } in all.rules() {
        if !cnf::is_subset(wanted, body)
            || head == goal && !matches!(wanted, &[only] if is_goal(only))
        {
            rules.push(body.iter().copied(), if is_goal(head) { goal } else { head });
        }
    }
    let is_closed = rules.rules().all(|rule| rule.body_is_over(&is_candidate));
    is_closed.then_some(rules)
}

/// One bit for each variable, which others share. It rules out most subsets at once.
fn signature(set: &[Var]) -> u64 {
    set.iter().fold(0, |bits, var| bits | 1 << (var.index() % 64))
}

pub(super) fn enumerate(
    rules: &Horn,
    oracle: &mut Oracle,
    report: &mut Report,
    meter: &Meter,
) -> Result<()> {
    let (by_head, signatures) =
        (rules.by_head(), Vec::from_iter(rules.rules().map(|rule| signature(rule.body))));
    let (goal, (always, premised)) = (oracle.goal, rules.without_empty_bodies());
    let mut index = FittedIndex::empty_like(&premised);
    premised.rules().for_each(|rule| index.insert(rule));
    // The search starts from the goal, which is no key itself.
    let mut keys = vec![vec![goal]];
    // The signature and the place of each key. One that is found in a set moves to the front.
    let mut known: Vec<(u64, usize)> = Vec::new();
    let mut next = 0;
    while let Some(key) = keys.get(next).cloned() {
        next += 1;
        for &out in &key {
            let rest = Vec::from_iter(key.iter().copied().filter(|&var| var != out));
            let of_rest = signature(&rest);
            meter.spend(by_head[out.index()].len() + known.len())?;
            for &rule in &by_head[out.index()] {
                let (body, bits) =
                    (rules.rule(rule as usize).body, of_rest | signatures[rule as usize]);
                let is_within = |&(own, key): &(u64, usize)| {
                    own & !bits == 0
                        && (rules.bound() <= 64
                            || keys[key]
                                .iter()
                                .all(|var| rest.binary_search(var).is_ok() || body.contains(var)))
                };
                if let Some(at) = known.iter().position(is_within) {
                    known.swap(at, at / 2);
                    continue;
                }
                let mut set = [&rest, body].concat();
                set.sort_unstable();
                set.dedup();
                let new = reduced(set, |rest| {
                    Ok(index.entails(Question::new(&[rest, &[always]].concat(), goal), meter))
                })?;
                // Propagation can now stop as soon as it has this key.
                index.insert(Rule { body: &[&new[..], &[always]].concat(), head: goal });
                report(oracle, &new)?;
                known.push((signature(&new), keys.len()));
                keys.push(new);
            }
        }
    }
    Ok(())
}
