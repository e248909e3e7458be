//! Takes the forgotten features out of the tree, keeping each group as a group.
//!
//! A forgotten feature is *free* if no constraint mentions it and all below it are free. It can be
//! chosen at will, so it only lowers the least number of its group.
//!
//! The kept members of any other group keep its bounds. Where those have lost their parent or
//! siblings, they go under a new abstract feature that stands for "one of them is chosen". It is a
//! function of the others, so the number of configurations stays. What concerns the forgotten
//! members then speaks of that one feature, and not of each kept member.

use super::encoding::Encoding;
use crate::format::Outline;
use crate::formula::{
    Choice, Constraint, Expr, Formula, Group, Names, Op, Role, Rows, Tree, Var, VarSet,
};
use crate::stack::with_stack;
use crate::tuning::forgetting::{COUNTED_IN_PLACE, MEMBERS_WORTH_A_FORMULA};

/// A slice whose forgotten variables are still in some clauses.
pub(super) struct Draft {
    pub root: Var,
    pub groups: Vec<Group>,
    /// The constraints over kept variables.
    pub constraints: Vec<Constraint>,
    /// All that concerns a forgotten variable.
    pub touched: Encoding,
    /// The forgotten members of groups that want one of many.
    pub late: Vec<Var>,
    /// The new features, each with the feature that it is named after.
    pub helpers: Vec<(Var, Var)>,
    /// What is left of each group that wanted one of its members.
    pub former_ors: Vec<Vec<Var>>,
}

/// What a feature leaves to the group that it is in.
#[derive(Default)]
struct Rest {
    /// The highest kept features at or below it, each with the forgotten one that it implies.
    tops: Vec<(Var, Option<Var>)>,
    is_free: bool,
    /// Whether a constraint may need it or a forgotten feature below it.
    is_needed: bool,
}

struct Regrouping<'t> {
    draft: Draft,
    by_parent: Rows<&'t Group>,
    /// For each forgotten variable, whether a constraint has it negated, and whether not.
    occurs: [VarSet; 2],
}

/// The root counts as kept, since it is in every configuration.
pub(super) fn regroup(formula: &Formula, tree: &Tree, kept: &VarSet) -> Draft {
    let (bound, mut kept) = (formula.names.bound(), kept.clone());
    kept[tree.root] = true;
    let (groups, constraints, late, helpers, former_ors) = Default::default();
    let touched = Encoding::new(&formula.names, &kept);
    let mut draft =
        Draft { root: tree.root, groups, constraints, touched, late, helpers, former_ors };
    draft.touched.clause([tree.root.positive()]);
    let mut occurs = [(); 2].map(|()| VarSet::new(bound, false));
    for (constraint, _) in &tree.constraints {
        if constraint.expr.is_over(&|var| kept[var]) {
            draft.constraints.push(constraint.clone());
        } else {
            constraint
                .expr
                .visit(true, &mut |lit| occurs[usize::from(lit.is_positive())][lit.var()] = true);
            draft.touched.require(&constraint.expr);
        }
    }
    let mut regrouping = Regrouping { draft, by_parent: tree.by_parent(bound), occurs };
    regrouping.feature(tree.root);
    regrouping.draft
}

type Members = Vec<(Var, Rest)>;

impl Regrouping<'_> {
    fn is_kept(&self, var: Var) -> bool {
        self.draft.touched.is_kept(var)
    }

    fn feature(&mut self, feature: Var) -> Rest {
        let is_free = self.occurs.iter().all(|occurs| !occurs[feature]);
        let mut rest = Rest { tops: Vec::new(), is_free, is_needed: self.occurs[1][feature] };
        for index in self.by_parent.span(feature.index()) {
            let group = self.by_parent.items()[index];
            let rests =
                group.members.iter().map(|&member| (member, with_stack(|| self.feature(member))));
            let members: Members = rests.filter(|(_, rest)| !rest.is_free).collect();
            let (all, (mut least, mut most)) =
                (group.members.len(), group.choice.bounds(group.members.len()));
            if least > all {
                self.draft.touched.clause([feature.negative()]);
                (least, most, rest.is_free) = (0, all, false);
            }
            rest.is_free &= members.is_empty();
            rest.is_needed |= members.iter().any(|(_, rest)| rest.is_needed);
            let bounds = (least.saturating_sub(all - members.len()), most.min(members.len()));
            let tops = self.group(group, bounds, members);
            if self.is_kept(feature) {
                let members = self.hang(tops, feature);
                self.add(feature, Choice::Optional, members);
            } else {
                rest.tops.extend(tops);
            }
        }
        if self.is_kept(feature) {
            Rest { tops: vec![(feature, None)], ..Rest::default() }
        } else {
            rest
        }
    }

    /// The features of `tops`, which are about to get a parent that implies `known`.
    fn hang(&mut self, tops: Vec<(Var, Option<Var>)>, known: Var) -> Vec<Var> {
        for &(top, implied) in &tops {
            implied
                .into_iter()
                .filter(|&var| var != known)
                .for_each(|var| self.draft.touched.implies(top, var));
        }
        tops.into_iter().map(|(top, _)| top).collect()
    }

    fn add(&mut self, parent: Var, choice: Choice, members: Vec<Var>) {
        self.draft.groups.extend((!members.is_empty()).then_some(Group {
            parent,
            choice,
            members,
        }));
    }

    /// A new feature that is chosen just if one of `members` is.
    fn helper(&mut self, namesake: Var, choice: Choice, members: Vec<Var>) -> Var {
        let helper = self.draft.touched.fresh(true);
        self.draft.helpers.push((helper, namesake));
        self.add(helper, choice, members);
        helper
    }

    /// Says all that `group` does with these bounds, and returns what is still to be hung.
    fn group(
        &mut self,
        group: &Group,
        (least, most): (usize, usize),
        members: Members,
    ) -> Vec<(Var, Option<Var>)> {
        let (parent, count) = (group.parent, members.len());
        let vars = Vec::from_iter(members.iter().map(|&(var, _)| var));
        let (kept, forgotten): (Vec<Var>, Vec<Var>) =
            vars.iter().partition(|&&var| self.is_kept(var));
        forgotten.iter().for_each(|&var| self.draft.touched.implies(var, parent));
        let (choice, is_whole) =
            (Choice::with_bounds(least, most, count), count == group.members.len());
        // Few tools read a cardinality, so an alternative does not turn into one.
        let was_cardinality = matches!(group.choice, Choice::Between(..));
        if self.is_kept(parent)
            && forgotten.is_empty()
            && (was_cardinality || choice != Choice::Between(0, 1))
        {
            let stays = is_whole && group.choice.bounds(count) == (least, most);
            self.add(parent, if stays { group.choice } else { choice }, kept);
            return Vec::new();
        }
        if most == 1 && count > 1 {
            return Vec::from_iter(
                self.alternative(parent, least == 1, members).map(|top| (top, Some(parent))),
            );
        }
        let mut tops = Vec::new();
        match choice {
            Choice::Between(..) => {
                tops.extend(self.cardinality(parent, (least, most), &kept, &forgotten))
            }
            Choice::Mandatory if self.is_kept(parent) => {
                self.add(parent, choice, kept);
                forgotten.iter().for_each(|&var| self.draft.touched.implies(parent, var));
            }
            _ => {
                tops.extend(kept.iter().map(|&var| (var, Some(parent))));
                if choice == Choice::Mandatory {
                    vars.iter().for_each(|&var| self.draft.touched.implies(parent, var));
                } else if least == 1 {
                    self.one_of(parent, &kept, &members);
                    self.draft.former_ors.push(
                        members.iter().flat_map(|(_, rest)| &rest.tops).map(|top| top.0).collect(),
                    );
                }
            }
        }
        let lifted = members.into_iter().filter(|&(var, _)| !self.is_kept(var));
        tops.extend(lifted.flat_map(|(var, rest)| {
            rest.tops.into_iter().map(move |(top, implied)| (top, implied.or(Some(var))))
        }));
        tops
    }

    /// Says that `parent` needs one of `kept` or a forgotten one of `members`.
    fn one_of(&mut self, parent: Var, kept: &[Var], members: &Members) {
        let forgotten = Vec::from_iter(members.iter().filter(|&&(var, _)| !self.is_kept(var)));
        let chosen =
            kept.iter().chain(forgotten.iter().map(|(var, _)| var)).map(|var| var.positive());
        self.draft.touched.require(&Expr::any(chosen.chain([parent.negative()])));
        let late = Vec::from_iter(
            forgotten.iter().filter(|(_, rest)| !rest.is_needed).map(|&&(var, _)| var),
        );
        self.draft.late.extend(late.iter().filter(|_| late.len() >= MEMBERS_WORTH_A_FORMULA));
    }

    /// Says that at most one of `members` is chosen, and returns the kept feature that tells whether
    /// anything kept is chosen at or below them.
    ///
    /// Two forgotten members exclude each other only if constraints may need both. One that none
    /// needs can always be left out, unless something kept below it is chosen.
    fn alternative(&mut self, parent: Var, wants_one: bool, mut members: Members) -> Option<Var> {
        let mut stand_ins = Vec::new();
        for (member, rest) in &mut members {
            let tops = self.hang(std::mem::take(&mut rest.tops), *member);
            let stand_in = match tops[..] {
                [] | [_] => tops.first().copied(),
                _ => Some(self.helper(*member, Choice::Or, tops)),
            };
            stand_in.into_iter().for_each(|var| self.draft.touched.implies(var, *member));
            stand_ins.push(stand_in);
        }
        let any = match Vec::from_iter(stand_ins.iter().flatten().copied()) {
            few if few.len() < 2 => few.first().copied(),
            several => Some(self.helper(parent, Choice::Alternative, several)),
        };
        let mut needed = Vec::new();
        for (&(member, ref rest), stand_in) in members.iter().zip(stand_ins) {
            if let Some(any) = any.filter(|_| !self.is_kept(member)) {
                let lits = [member.negative(), any.negative()];
                self.draft.touched.clause(lits.into_iter().chain(stand_in.map(Var::positive)));
            }
            needed.extend(rest.is_needed.then_some(member));
        }
        self.draft.touched.at_most_one(&needed);
        if wants_one {
            self.one_of(parent, any.as_slice(), &members);
        }
        any
    }

    /// Says that `parent` has from `least` to `most` of the members, and returns what is to be hung.
    fn cardinality(
        &mut self,
        parent: Var,
        (least, most): (usize, usize),
        kept: &[Var],
        forgotten: &[Var],
    ) -> Option<(Var, Option<Var>)> {
        let (fewest, count) = (least.saturating_sub(forgotten.len()), kept.len());
        if !forgotten.is_empty() {
            let [of_kept, of_others] =
                [kept, forgotten].map(|vars| self.counter(parent, vars, most + 1));
            let at_least = |counter: &[Expr], number: usize| match number.checked_sub(1) {
                None => Expr::Apply(Op::And, Vec::new()),
                Some(index) => counter.get(index).cloned().unwrap_or(Expr::any([])),
            };
            for others in 1..=of_others.len() {
                let both =
                    vec![at_least(&of_others, others), at_least(&of_kept, most + 1 - others)];
                self.draft.touched.require(&Expr::Apply(Op::And, both).negated());
                if others <= least {
                    let enough = [
                        Expr::Lit(parent.negative()),
                        at_least(&of_others, others),
                        at_least(&of_kept, least + 1 - others),
                    ];
                    self.draft.touched.require(&Expr::Apply(Op::Or, enough.into()));
                }
            }
        }
        if self.is_kept(parent) || kept.is_empty() {
            self.add(parent, Choice::with_bounds(fewest, most, count), kept.to_vec());
            return None;
        }
        let any = self.helper(
            parent,
            Choice::with_bounds(fewest.max(1), most.max(1), count),
            kept.to_vec(),
        );
        if most == 0 {
            self.draft.touched.clause([any.negative()]);
        } else if fewest > 0 {
            self.draft.touched.implies(parent, any);
        }
        Some((any, Some(parent)))
    }

    /// Formulas for "at least one of `vars` holds", two, and so on up to `limit`: a sequential counter.
    fn counter(&mut self, parent: Var, vars: &[Var], limit: usize) -> Vec<Expr> {
        let mut counts: Vec<Expr> = Vec::new();
        for &var in vars {
            let mut next = Vec::new();
            for index in 0..limit.min(counts.len() + 1) {
                let fewer = index.checked_sub(1).map(|fewer| counts[fewer].clone());
                let now = Expr::joined(
                    Op::And,
                    fewer.into_iter().chain([Expr::Lit(var.positive())]).collect(),
                );
                let count = Expr::joined(
                    Op::Or,
                    counts.get(index).cloned().into_iter().chain([now]).collect(),
                );
                next.push(if vars.len() > COUNTED_IN_PLACE {
                    self.named(parent, count)
                } else {
                    count
                });
            }
            counts = next;
        }
        counts
    }

    /// A new variable that has the value of `expr`. It is a feature if all of that is kept.
    fn named(&mut self, namesake: Var, expr: Expr) -> Expr {
        let is_kept = expr.is_over(&|var| self.is_kept(var));
        let var = if is_kept {
            self.helper(namesake, Choice::Optional, Vec::new())
        } else {
            self.draft.touched.fresh(false)
        };
        let definition = Expr::Apply(Op::Iff, vec![Expr::Lit(var.positive()), expr]);
        if is_kept {
            self.add(self.draft.root, Choice::Optional, vec![var]);
            self.draft.constraints.push(definition.into());
        } else {
            self.draft.touched.require(&definition);
        }
        Expr::Lit(var.positive())
    }
}

impl Draft {
    /// The outline, and the names of its variables.
    pub fn finish(self, formula: &Formula, kept: &VarSet) -> (Outline, Names) {
        let mut outline = Outline::new(self.root, self.touched.bound());
        (outline.groups, outline.constraints) = (self.groups, self.constraints);
        let is_feature = VarSet::of(self.touched.bound(), outline.features());
        let mut names = Vec::from_iter(formula.names.iter().map(String::from));
        names.resize(self.touched.bound() - 1, String::new());
        for var in formula.names.vars().filter(|&var| kept[var] || var == self.root) {
            outline.origins[var] = kept[var].then_some(var);
            outline.abstracts[var] = !kept[var] || formula.role(var) != Role::Named;
            outline.auxiliaries.extend((formula.role(var) == Role::Auxiliary).then_some(var));
        }
        let mut numbers = foldhash::HashMap::<String, usize>::default();
        for (helper, namesake) in self.helpers.into_iter().filter(|&(helper, _)| is_feature[helper])
        {
            let stem = formula.names.name(namesake).replace(['.', '"'], "_");
            let number = numbers.entry(stem.clone()).or_default();
            let mut candidates = (*number + 1..).map(|next| (next, format!("{stem}_group{next}")));
            let free = candidates.find(|(_, name)| formula.names.find(name).is_none());
            (*number, names[helper.index() - 1]) = free.expect("there are more numbers than names");
            outline.abstracts[helper] = true;
            outline.auxiliaries.push(helper);
        }
        (outline, Names::unsorted(&names))
    }
}
