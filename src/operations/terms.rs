//! What a comparison of ontologies tells about their terms, and the lines that it leaves out.

use super::Side;
use super::comparison::Comparison;
use super::equiv::Pair;
use crate::error::Result;
use crate::formula::{Formula, Lit, Rows, Var, VarMap};
use crate::meter::Meter;
use crate::sat::Entailer;

/// The terms that only one of two ontologies has in use, each with its label if it has one.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Terms<'c> {
    /// Those of the second.
    pub added: Vec<(&'c str, Option<&'c str>)>,
    /// Those of the first that the second lacks.
    pub removed: Vec<(&'c str, Option<&'c str>)>,
    /// Those of the first that the second marks as obsolete.
    pub obsolete: Vec<(&'c str, Option<&'c str>)>,
}

impl Comparison {
    /// `None` unless both formulae are ontologies.
    pub fn terms(&self) -> Option<Terms<'_>> {
        let formulae = &self.pair.formulae;
        let new = formulae[0].source.ontology.as_ref().and(formulae[1].source.ontology.as_ref())?;
        let labelled = |side: Side| {
            self.only_in(side).map(move |name| (name, formulae[side as usize].label(name)))
        };
        let (obsolete, removed) =
            labelled(Side::First).partition(|(name, _)| new.obsolete.contains(*name));
        Some(Terms { added: labelled(Side::Second).collect(), removed, obsolete })
    }
}

/// The `T` of each `R/T` of a pair, which is [`Var::FALSE`] for `owl:Thing`.
pub(super) fn fillers(pair: &Pair) -> VarMap<Option<Var>> {
    let mut fillers = VarMap::new(pair.names().bound(), None);
    pair.formulae.iter().flat_map(Formula::links).for_each(|(link, term)| fillers[link] = term);
    fillers
}

/// Tells the lines of a `diff` that only repeat another under a relation.
pub(super) struct Echoes<'a> {
    pair: &'a Pair,
    fillers: VarMap<Option<Var>>,
    /// The `R/T` of each `T`.
    links: Rows<Var>,
    entailers: [Entailer<'a>; 2],
}

impl<'a> Echoes<'a> {
    /// `None` unless both are ontologies. Plain rules do not carry a change over to `R/T`.
    pub fn new(pair: &'a Pair, meter: &'a Meter) -> Option<Self> {
        pair.formulae.iter().all(|formula| formula.source.ontology.is_some()).then(|| {
            let fillers = fillers(pair);
            let links = Vec::from_iter(
                fillers.iter().filter_map(|(link, term)| Some(((*term)?.index(), link))),
            );
            let links = Rows::grouped(pair.names().bound(), links.iter().copied());
            Self {
                pair,
                fillers,
                links,
                entailers: pair.formulae.each_ref().map(|one| Entailer::new(one, meter)),
            }
        })
    }

    /// Whether `line` leads from `R/A` to some `S/B` or to false, while only `side` has that A leads
    /// to B, to some link to B, or to false.
    pub fn has(&mut self, side: Side, line: &[Lit]) -> Result<bool> {
        let with_sign = |sign| {
            Vec::from_iter(
                line.iter()
                    .filter(|lit| lit.is_positive() == sign)
                    .map(|lit| self.fillers[lit.var()]),
            )
        };
        let (low, highs) = match (&with_sign(false)[..], &with_sign(true)[..]) {
            (&[Some(low)], []) => (low, vec![None]),
            (&[Some(low)], &[Some(high)]) if high != Var::FALSE => {
                (low, [high].iter().chain(&self.links[high.index()]).copied().map(Some).collect())
            }
            _ => return Ok(false),
        };
        for high in highs {
            let mut origin =
                Vec::from_iter([low.negative()].into_iter().chain(high.map(Var::positive)));
            origin.sort_unstable();
            if high != Some(low)
                && origin.iter().all(|lit| lit.var() != Var::FALSE && self.pair.compared[lit.var()])
                && self.entailers[side as usize].entails(&origin)?
                && !self.entailers[side.other() as usize].entails(&origin)?
            {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
