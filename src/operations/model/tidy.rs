//! Moves into the tree of a slice what a tree can say, and drops the constraints that it says.

use foldhash::HashMap;

use super::encoding::Encoding;
use super::regroup::Draft;
use crate::error::Result;
use crate::formula::{Choice, Expr, Formula, Group, Lit, Names, Op, Var, VarMap, VarSet, cnf};
use crate::meter::Meter;
use crate::sat::Entailer;
use crate::tuning::forgetting::{MEMBERS_IN_PAIRS, SIZE_WORTH_CONSULTING};

/// Adds the `rest`, which is all that forgetting has left of the touched clauses, to `draft`.
pub(super) fn tidy(draft: &mut Draft, mut rest: Vec<Expr>, meter: &Meter) -> Result<()> {
    promote(draft, &rest, meter)?;
    let images = dissolve(draft, &mut rest);
    merge_lists(draft);
    let known = weakened(draft, &[]);
    let mut known = Entailer::new(&known, meter);
    let mut seen = foldhash::HashSet::default();
    for expr in rest.iter().map(|expr| expr.substituted(&|var| images.get(&var))) {
        let is_known = as_clause(&expr).map_or(Ok(false), |clause| known.entails(&clause))?;
        if !is_known && seen.insert(expr.clone()) {
            draft.constraints.push(expr.into_rule().into());
        }
    }
    Ok(())
}

fn as_clause(expr: &Expr) -> Option<Vec<Lit>> {
    let parts =
        if let Expr::Apply(Op::Or, parts) = expr { parts } else { std::slice::from_ref(expr) };
    let lit = |part: &Expr| if let Expr::Lit(lit) = part { Some(*lit) } else { None };
    let mut clause: Vec<Lit> = parts.iter().map(lit).collect::<Option<_>>()?;
    cnf::normalize(&mut clause);
    Some(clause)
}

/// Clauses that follow from `draft` and `rest` and are few: they leave out cardinalities and large
/// constraints.
fn weakened(draft: &Draft, rest: &[Expr]) -> Formula {
    let mut all = Encoding::new(&Names::of([]), &VarSet::new(draft.touched.bound(), false));
    all.clause([draft.root.positive()]);
    for Group { parent, choice, members } in &draft.groups {
        let (least, most) = choice.bounds(members.len());
        members.iter().for_each(|&member| all.implies(member, *parent));
        if least == members.len() {
            members.iter().for_each(|&member| all.implies(*parent, member));
        } else if least > 0 {
            all.clause(members.iter().map(|member| member.positive()).chain([parent.negative()]));
        }
        if most == 1 {
            all.at_most_one(members);
        }
    }
    let constraints = draft.constraints.iter().map(|constraint| &constraint.expr);
    constraints
        .filter(|expr| expr.size() <= SIZE_WORTH_CONSULTING)
        .chain(rest)
        .for_each(|expr| all.require(expr));
    Formula::nameless(all.bound(), all.clauses)
}

/// Makes the optional features mandatory that `rest` makes so, and brings back the `or` groups that
/// still hold.
fn promote(draft: &mut Draft, rest: &[Expr], meter: &Meter) -> Result<()> {
    let (all, mut is_needed) = (weakened(draft, rest), VarSet::new(draft.touched.bound(), false));
    let mut all = Entailer::new(&all, meter);
    rest.iter()
        .for_each(|expr| expr.visit(true, &mut |lit| is_needed[lit.var()] |= lit.is_positive()));
    let mut needs_one = |parent: Var, members: &[Var]| {
        let mut clause =
            Vec::from_iter(members.iter().map(|var| var.positive()).chain([parent.negative()]));
        clause.sort_unstable();
        Ok::<_, crate::Error>(members.iter().all(|&var| is_needed[var]) && all.entails(&clause)?)
    };
    // The parent of each feature that is still optional.
    let (mut parents, mut found) = (VarMap::new(draft.touched.bound(), None), Vec::new());
    for group in draft.groups.iter().filter(|group| group.choice == Choice::Optional) {
        for &member in &group.members {
            match needs_one(group.parent, &[member])? {
                true => {
                    found.push(Group { choice: Choice::Mandatory, members: vec![member], ..*group })
                }
                false => parents[member] = Some(group.parent),
            }
        }
    }
    for members in
        std::mem::take(&mut draft.former_ors).into_iter().filter(|members| members.len() > 1)
    {
        if let Some(parent) = parents[members[0]]
            && members.iter().all(|&member| parents[member] == Some(parent))
            && needs_one(parent, &members)?
        {
            members.iter().for_each(|&member| parents[member] = None);
            found.push(Group { parent, choice: Choice::Or, members });
        }
    }
    // Each new group goes after the one that its first member comes from.
    let mut found: HashMap<Var, Group> =
        found.into_iter().map(|group| (group.members[0], group)).collect();
    for mut group in std::mem::take(&mut draft.groups) {
        let new = Vec::from_iter(group.members.iter().filter_map(|member| found.remove(member)));
        group
            .members
            .retain(|&member| group.choice != Choice::Optional || parents[member].is_some());
        draft.groups.extend([group].into_iter().chain(new));
    }
    Ok(())
}

/// Takes out each new feature that is mandatory, or is optional and has only a few alternatives.
/// Returns what is to stand for each, and adds the pairs that exclude each other to `rest`.
fn dissolve(draft: &mut Draft, rest: &mut Vec<Expr>) -> HashMap<Var, Expr> {
    let is_helper =
        VarSet::of(draft.touched.bound(), draft.helpers.iter().map(|&(helper, _)| helper));
    let owned = draft.groups.iter().enumerate().filter(|(_, group)| is_helper[group.parent]);
    let own_group: HashMap<Var, usize> =
        owned.map(|(index, group)| (group.parent, index)).collect();
    let (mut images, mut groups) = (HashMap::default(), Vec::new());
    for mut group in draft.groups.clone() {
        let mut inner = Vec::new();
        group.members.retain(|&member| {
            let own = own_group.get(&member).filter(|_| !is_helper[group.parent]);
            let Some(Group { choice, members, .. }) = own.map(|&index| draft.groups[index].clone())
            else {
                return true;
            };
            if group.choice == Choice::Mandatory {
                images.insert(member, Expr::Lit(group.parent.positive()));
                inner.push(Group { parent: group.parent, choice, members });
            } else if (group.choice, choice) == (Choice::Optional, Choice::Alternative)
                && members.len() <= MEMBERS_IN_PAIRS
            {
                images.insert(member, Expr::any(members.iter().map(|var| var.positive())));
                for (index, one) in members.iter().enumerate() {
                    rest.extend(
                        members[..index]
                            .iter()
                            .map(|other| Expr::any([other.negative(), one.negative()])),
                    );
                }
                inner.push(Group { parent: group.parent, choice: Choice::Optional, members });
            }
            !images.contains_key(&member)
        });
        groups.extend([group].into_iter().chain(inner));
    }
    groups.retain(|group| !images.contains_key(&group.parent));
    draft.groups = groups;
    images
}

/// Gives each feature one list of mandatory children and one of optional ones, and no empty group.
fn merge_lists(draft: &mut Draft) {
    let mut lists = HashMap::default();
    for group in
        std::mem::take(&mut draft.groups).into_iter().filter(|group| !group.members.is_empty())
    {
        let (is_list, next) =
            (matches!(group.choice, Choice::Mandatory | Choice::Optional), draft.groups.len());
        match is_list.then(|| *lists.entry((group.parent, group.choice)).or_insert(next)) {
            Some(index) if index < next => draft.groups[index].members.extend(group.members),
            _ => draft.groups.push(group),
        }
    }
}
