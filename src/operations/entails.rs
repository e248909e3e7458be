//! Whether a formula entails some clauses.

use std::borrow::{Borrow, Cow};

use super::Side;
use super::explain::{Consequence, Reasons, Step, Witness};
use super::fitting::fitted;
use super::tseitin::Defined;
use super::unread::unknown;
use crate::error::Result;
use crate::format::{gloss, obo};
use crate::formula::{Formula, Lit, Var, VarMap, cnf};
use crate::job::{Job, Options};
use crate::meter::Phase;
use crate::sat::Entailer;

/// Whether `formula` entails every one of `clauses`. A variable that it lacks is unconstrained.
///
/// ```
/// use hornfork::{Formula, Options};
///
/// let rules: Formula = "a -> b; b -> c".parse()?;
/// assert!(hornfork::entails(&rules, &"a -> c".parse()?, &Options::default())?);
/// assert!(!hornfork::entails(&rules, &"a -> c; c -> a".parse()?, &Options::default())?);
/// # Ok::<(), hornfork::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Limit`](crate::Error::Limit) if the answer is unknown.
pub fn entails(formula: &Formula, clauses: &Formula, options: &Options) -> Result<bool> {
    match Job::silent(options).entails(formula, [Ok(clauses)])? {
        Entailment { witness: None, unread, .. } if !unread.is_empty() => Err(unknown(&unread)),
        entailment => Ok(entailment.witness.is_none()),
    }
}

/// The answer of [`Job::entails`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
#[must_use]
pub struct Entailment {
    /// The first clause that is not entailed, if there is one.
    pub witness: Option<Witness>,
    /// The [unread statements](Formula::unread) that were asked and that the formula lacks. If there
    /// are any and there is no witness, the answer is unknown.
    pub unread: Vec<Step>,
    /// How many clauses were checked, up to and with that one.
    pub checked: u64,
    /// After a yes, and under [`Options::explain`], each clause with its derivation.
    pub derivations: Option<Vec<Consequence>>,
}

impl Job {
    /// Checks the clauses of one formula after another against `formula`, until one is not
    /// entailed. A variable that `formula` lacks is unconstrained.
    ///
    /// # Errors
    ///
    /// The first error among `batches`.
    pub fn entails(
        &self,
        formula: &Formula,
        batches: impl IntoIterator<Item = Result<impl Borrow<Formula>>>,
    ) -> Result<Entailment> {
        let (mut answer, mut batches) = (Entailment::default(), batches.into_iter());
        let (mut premises, mut origin) = (Cow::Borrowed(formula), String::new());
        let mut next = batches.next().transpose()?;
        self.meter.enter(Phase::Checking);
        // A batch may need more of the premises than those before it. They are then prepared anew.
        while let Some(batch) = next.take() {
            if let Cow::Owned(wider) = fitted(&premises, batch.borrow())? {
                premises = Cow::Owned(wider);
            }
            let defined = Defined::new(batch.borrow(), &premises);
            let extended = defined.as_ref().map(|defined| premises.and(&defined.definitions));
            let mut check = Check::new(self, extended.as_ref().unwrap_or(&premises), &mut answer);
            origin.clone_from(&batch.borrow().origin);
            check.batch(batch.borrow(), defined.as_ref())?;
            while check.answer.witness.is_none()
                && let Some(batch) = batches.next().transpose()?
            {
                let asked: &Formula = batch.borrow();
                let has_tseitin = extended.is_some() || asked.tseitin().next().is_some();
                if has_tseitin || obo::lacks_some(&premises, &asked.names) {
                    next = Some(batch);
                    break;
                }
                check.batch(asked, None)?;
            }
        }
        if answer.witness.is_none() {
            self.tell_of_unread(&answer.unread, true)?;
        }
        if answer.checked == 0 {
            self.note(format!("{origin} holds no clause, so there was nothing to check"));
        }
        self.meter.count("checked_clauses", answer.checked);
        Ok(answer)
    }
}

struct Check<'a> {
    job: &'a Job,
    premises: &'a Formula,
    entailer: Entailer<'a>,
    reasons: Reasons<'a>,
    answer: &'a mut Entailment,
}

impl<'a> Check<'a> {
    fn new(job: &'a Job, premises: &'a Formula, answer: &'a mut Entailment) -> Self {
        let reasons = Reasons::new(premises, job);
        if job.options.explain {
            answer.derivations.get_or_insert_default();
        }
        Self { job, premises, entailer: Entailer::new(premises, &job.meter), reasons, answer }
    }

    fn batch(&mut self, asked: &Formula, defined: Option<&Defined>) -> Result<()> {
        self.answer.unread.extend(self.job.unread_beyond(asked, self.premises, |_| true));
        let (asked, meter) = (defined.map_or(asked, |defined| &defined.asked), &self.job.meter);
        for (index, question) in questions(self.premises, asked).enumerate() {
            self.answer.checked += 1;
            meter.admit_clauses(self.answer.checked)?;
            meter.show_clauses(self.answer.checked);
            if let Some(question) = &question
                && !self.entailer.entails(question)?
            {
                let clause = match defined {
                    Some(defined) => defined.failure(self.premises, index, meter)?,
                    None => asked.cnf[index].to_vec(),
                };
                self.answer.witness = Some(self.witness(asked, index, &clause)?);
                self.answer.derivations = None;
                break;
            }
            if let Some(derivations) = &mut self.answer.derivations {
                let steps =
                    question.map_or(Ok(Some(Vec::new())), |question| self.reasons.of(&question))?;
                let clause = asked.clause(index);
                derivations.push(Consequence {
                    gloss: gloss(&clause, &[self.premises]),
                    clause,
                    steps,
                });
            }
        }
        Ok(())
    }

    /// `clause` is what to show for the one of `asked` at `index`.
    fn witness(&mut self, asked: &Formula, index: usize, clause: &[Lit]) -> Result<Witness> {
        // Looking for the name that was meant takes a pass over the alphabet.
        const EXPLAINED: usize = 20;
        let Formula { names: known, origin, .. } = self.premises;
        let names = clause.iter().map(|lit| asked.names.name(lit.var()));
        let unknown = names.filter(|name| !self.job.options.quiet && known.find(name).is_none());
        for (count, name) in unknown.enumerate() {
            let unknown = match count < EXPLAINED {
                true => known.describe_unknown(name),
                false => format!("unknown variable `{name}`"),
            };
            self.job.note(format!("to {origin}, this clause has an {unknown}"));
        }
        let alone = asked.restated([clause].into_iter().collect());
        let question = Vec::from_iter(questions(self.premises, &alone).flatten().flatten());
        let mut witness = Witness::new(asked, Side::Second, clause, self.reasons.of(&question)?);
        witness.at = asked.place(index);
        Ok(witness)
    }
}

/// The clauses of `other` as questions about `formula`, whose alphabet may differ.
///
/// A literal that the formula does not mention can be made false at will, so it is left out. A
/// tautology asks nothing, and is `None`.
fn questions<'a>(
    formula: &Formula,
    other: &'a Formula,
) -> impl Iterator<Item = Option<Vec<Lit>>> + use<'a> {
    let image: VarMap<Option<Var>> =
        [None].into_iter().chain(other.names.iter().map(|name| formula.names.find(name))).collect();
    let translate = move |clause: &[Lit]| {
        clause.iter().filter_map(|lit| Some(lit.on(image[lit.var()]?))).collect()
    };
    other.cnf.iter().map(move |clause| (!cnf::is_tautology(clause)).then(|| translate(clause)))
}
