//! Estimates how many branches the search takes.

use crate::formula::{Horn, Rule, VarMap, VarSet};

/// Counts stop here, so that sums and products of them stay finite.
pub(super) const VERY_MANY: f64 = 1e150;

/// The number of ways to replace each variable by kept ones. It is exact where no forgotten
/// variable is met twice in a branch, and too high where one is and there is no cycle.
#[derive(Clone)]
pub(crate) struct Branches(VarMap<f64>);

impl Branches {
    /// A variable that is met again through a cycle counts as `in_cycle` ways.
    pub fn new(horn: &Horn, kept: &VarSet, in_cycle: f64) -> Self {
        let mut ways =
            Self(kept.iter().map(|(_, &is_kept)| if is_kept { 1.0 } else { in_cycle }).collect());
        let choices = horn.filtered(|rule| !kept[rule.head]);
        let by_head = choices.by_head();
        for &var in choices.parts().items().iter().filter(|&&var| !kept[var]) {
            let total: f64 =
                by_head[var.index()].iter().map(|&rule| ways.of(choices.rule(rule as usize))).sum();
            ways.0[var] = total.min(VERY_MANY);
        }
        ways
    }

    /// The branches that follow from choosing `rule`.
    pub fn of(&self, rule: Rule) -> f64 {
        rule.body.iter().fold(1.0, |product, &var| (product * self.0[var]).min(VERY_MANY))
    }
}

/// The branches of the whole search, taken to be very many if it has to go through a cycle.
pub(crate) fn search_length(horn: &Horn, kept: &VarSet) -> f64 {
    let branches = Branches::new(horn, kept, VERY_MANY);
    horn.rules().filter(|rule| kept[rule.head]).map(|rule| branches.of(rule)).sum()
}
