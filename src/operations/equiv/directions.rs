//! The two directions of a comparison, for whatever kind of formulae and engine.

use super::cnf::CnfDirections;
use super::horn::HornDirections;
use super::wanted::{Taker, Wanted};
use super::{Pair, Side};
use crate::error::Result;
use crate::formula::{Formula, Lit, Var};
use crate::job::Method;
use crate::meter::Meter;
use crate::tuning::comparing::Thresholds;

/// What one direction has prepared serves the other too, and a later question about either.
pub(crate) enum Directions<'a> {
    Horn(Box<HornDirections<'a>>),
    Cnf(Box<CnfDirections<'a>>),
}

impl<'a> Directions<'a> {
    /// Fails if `method` does not apply to the formulae.
    pub fn new(pair: &'a Pair, method: Method, meter: &'a Meter) -> Result<Self> {
        Self::with(pair, method, Thresholds::USUAL, meter)
    }

    pub(super) fn with(
        pair: &'a Pair,
        method: Method,
        thresholds: Thresholds,
        meter: &'a Meter,
    ) -> Result<Self> {
        let views = pair.formulae.each_ref().map(Formula::horn);
        for (formula, view) in pair.formulae.iter().zip(&views) {
            if let Err(clause) = view {
                method.admit_other_than_horn(formula, *clause)?;
            }
        }
        Ok(match views {
            [Ok(first), Ok(second)] => Self::Horn(Box::new(HornDirections::new(
                pair,
                [first, second],
                method,
                thresholds,
                meter,
            )?)),
            _ => Self::Cnf(Box::new(CnfDirections::new(pair, thresholds, meter))),
        })
    }

    /// A clause that only one side entails, and that side. Both get a quick look first.
    pub fn difference(&mut self) -> Result<Option<(Side, Vec<Lit>)>> {
        for step in [Self::sample, Self::search] {
            for side in Side::BOTH {
                if let Some(witness) = step(self, side)? {
                    return Ok(Some((side, witness)));
                }
            }
        }
        Ok(None)
    }

    /// A clause that only `strong` entails.
    pub fn witness(&mut self, strong: Side) -> Result<Option<Vec<Lit>>> {
        self.sample(strong)?.map_or_else(|| self.search(strong), |witness| Ok(Some(witness)))
    }

    /// Tries a few models of the weak formula on the strong one.
    fn sample(&mut self, strong: Side) -> Result<Option<Vec<Lit>>> {
        match self {
            Self::Horn(horn) => horn.sample(strong),
            Self::Cnf(cnf) => cnf.sample(strong),
        }
    }

    fn search(&mut self, strong: Side) -> Result<Option<Vec<Lit>>> {
        let mut wanted = Wanted::First(None);
        self.find(strong, &mut wanted).map(|()| wanted.into_first())
    }

    /// Gives `take` prime implicates of `strong`, none of which follows from the weak formula and
    /// those before it, until together with that they say all that `strong` does.
    pub fn list(&mut self, strong: Side, take: Taker) -> Result<()> {
        self.find(strong, &mut Wanted::All(take))
    }

    fn find(&mut self, strong: Side, wanted: &mut Wanted) -> Result<()> {
        match self {
            Self::Horn(horn) => horn.find(strong, wanted),
            Self::Cnf(cnf) => cnf.find(strong, wanted),
        }
    }

    /// The compared variables that are true in a model of the weak formula which falsifies
    /// `witness`, as few as is easy.
    pub fn example(&mut self, strong: Side, witness: &[Lit]) -> Result<Vec<Var>> {
        match self {
            Self::Horn(horn) => Ok(horn.example(strong, witness)),
            Self::Cnf(cnf) => cnf.example(strong, witness),
        }
    }
}
