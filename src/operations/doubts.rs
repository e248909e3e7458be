//! Notes and warnings on how a comparison may be another than the user thinks.

use super::Side;
use super::comparison::Comparison;
use crate::error::Result;
use crate::format::{looks_like_tseitin, near_twins, spell_some};
use crate::formula::{Idle, Names, Role, Var, as_number};
use crate::job::Job;
use crate::warning::{Warnings, counted};

impl Comparison {
    /// The variables of one side alone that go uncompared.
    fn unshared(&self, side: usize) -> impl Iterator<Item = Var> {
        self.own_vars(Side::BOTH[side]).filter(|&var| !self.pair.compared[var])
    }

    /// Gives those that all comparisons have.
    pub(super) fn report(&self, job: &Job) -> Result<()> {
        let compared = self.pair.compared.members().count();
        job.meter.count("compared_variables", compared as u64);
        let mut warnings = Warnings::default();
        if compared == 0 {
            let cause = if self.is_chosen { "listed" } else { "shared" };
            let text = format!(
                "no variable is {cause}, so only whether the formulae are satisfiable is compared"
            );
            match !self.is_chosen && self.unshared(0).chain(self.unshared(1)).next().is_some() {
                true => {
                    warnings.add("nothing", || text + "; Selection::all compares on all variables")
                }
                false => job.note(text),
            }
        }
        self.pair.formulae.iter().for_each(|formula| job.note_if_unsatisfiable(formula));
        if !self.is_chosen {
            self.warn_of_twins(&mut warnings);
            self.warn_of_numbers(&mut warnings);
            self.warn_of_auxiliaries(&mut warnings);
            self.warn_of_shown(&mut warnings);
            self.warn_of_declared(&mut warnings);
            self.tell_of_unnamed(compared, &mut warnings, job);
        }
        job.warn_of(&warnings)
    }

    /// Says which variables are not compared because they are not shared.
    pub(super) fn note_unshared(&self, job: &Job) {
        let (names, compared) = (self.pair.names(), self.pair.compared.members().count());
        let part = |side: usize| {
            let vars: Vec<Var> = self.unshared(side).collect();
            let origin = &self.pair.formulae[side].origin;
            (!vars.is_empty()).then(|| format!("only in {origin}: {}; ", spell_some(&vars, names)))
        };
        let parts: String = [0, 1].into_iter().filter_map(part).collect();
        if !parts.is_empty() && !self.is_chosen {
            let all = names.vars().filter(|&var| !self.pair.has(var, Role::Tseitin)).count();
            job.note(format!(
                "compared on {compared} of {all} variables; {parts}Selection::all compares on these too"
            ));
        }
    }

    fn warn_of_twins(&self, warnings: &mut Warnings) {
        let names = self.pair.names();
        let unshared = Names::of(
            [0, 1].into_iter().flat_map(|side| self.unshared(side)).map(|var| names.name(var)),
        );
        let origin = |name: &str| {
            let is_first = names.find(name).is_some_and(|var| self.pair.alphabets[0][var]);
            (usize::from(!is_first), &self.pair.formulae[usize::from(!is_first)].origin)
        };
        for twins in near_twins(&unshared, true) {
            let mut twins = twins.map(|var| (origin(unshared.name(var)), unshared.name(var)));
            twins.sort_unstable();
            if let [((0, first), one), ((1, second), other)] = twins {
                warnings.add("twins", || {
                    format!(
                        "`{one}` in {first} and `{other}` in {second} are different variables, so \
                         neither is compared; spell them alike, or leave one out with Selection::forget"
                    )
                });
            }
        }
    }

    fn warn_of_numbers(&self, warnings: &mut Warnings) {
        let by_number =
            self.pair.compared.members().filter(|&var| self.pair.has(var, Role::Numbered)).count();
        let [first, second] = &self.pair.formulae;
        if by_number > 0 && [first, second].iter().all(|formula| formula.source.has_names()) {
            warnings.add("numbers", || {
                format!(
                    "{} and {} name only some variables, and {by_number} of the others are compared \
                     by number; Selection::named leaves them out, and Selection::all or Selection::keep confirms them",
                    first.origin, second.origin
                )
            });
        }
    }

    fn warn_of_auxiliaries(&self, warnings: &mut Warnings) {
        let compared = self.pair.compared.members().map(|var| self.pair.names().name(var));
        for name in compared.filter(|name| looks_like_tseitin(name)) {
            warnings.add("auxiliaries", || {
                format!(
                    "`{name}` is compared, but looks like an auxiliary variable of a feature model, \
                     which means something else in each; Selection::forget with the pattern '^_aux' leaves such ones \
                     out, and Selection::all or Selection::keep confirms them"
                )
            });
        }
    }

    /// An encoder's variables are many, but a stray comment such as `c 3 SAT` makes all others so.
    fn tell_of_unnamed(&self, compared: usize, warnings: &mut Warnings, job: &Job) {
        let text = || {
            format!(
                "compared on {}, and left out {} without a name, which Selection::named confirms; \
                 Selection::all compares those by number",
                counted(compared, "variable"),
                self.unnamed
            )
        };
        match self.unnamed {
            0 => {}
            _ if compared < 2 => warnings.add("unnamed", text),
            _ => job.note(text()),
        }
    }

    /// A DIMACS file that declares a number and never uses it leaves that variable free.
    fn warn_of_declared(&self, warnings: &mut Warnings) {
        for (side, other) in [(0, &self.pair.formulae[1]), (1, &self.pair.formulae[0])] {
            let Some(numbering) = &other.source.numbering else { continue };
            let is_free = |number: &u32| match other.marked.as_ref().map(|marked| &marked.idle) {
                Some(Idle::Only(kept)) => kept.binary_search(number).is_ok(),
                _ => numbering.is_idle(*number),
            };
            let formula = &self.pair.formulae[side];
            let numbered = self.unshared(side).filter(|&var| formula.role(var) == Role::Numbered);
            for number in
                numbered.filter_map(|var| as_number(formula.names.name(var))).filter(is_free)
            {
                warnings.add("declared", || {
                    format!(
                        "{} declares variable {number} but has it in no clause, so it is not compared; \
                         Selection::all or Selection::keep compares on it, and Selection::forget confirms",
                        other.origin
                    )
                });
            }
        }
    }

    fn warn_of_shown(&self, warnings: &mut Warnings) {
        for formula in self.pair.formulae.iter().filter(|one| one.source.numbering.is_some()) {
            let Some(marked) = &formula.marked else { continue };
            if self.pair.compared.members().any(|var| !marked.kept[var]) {
                warnings.add("shown", || {
                    format!(
                        "{}: its `c p show` line is not used, and other variables are compared too; \
                         Selection::keep with its numbers compares on those alone",
                        formula.origin
                    )
                });
            }
        }
    }
}
