//! The translations that one search tries in turn, and what the verdict on each of them shows.

use super::cases::Case;
use super::individuals::{Individual, Individuals, Presence, Term, UNNAMED};
use super::model::Separated;
use super::outline::Outline;
use super::translation::{Translation, TranslationMode};
use super::weakening::{Time, Witnesses};
use crate::calculus::Conclusion;
use crate::dag::Id;
use crate::logics::monodic::fotl::{Fragment, Obstacles};
use crate::logics::monodic::quasimodel::{Domain, Quasimodel};
use crate::model::Lasso;
use crate::run::{Interrupt, Run};
use crate::syntax::{Expr, PostOrder};

/// An attempt takes at least so many more witnesses than the one before.
const MIN_NEW_WITNESSES: usize = 3;
/// It takes up to so many of those that depend on nothing.
const MAX_LIGHTEST: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum SearchKind {
    /// One attempt, which decides a formula in a fragment.
    Exact,
    /// The constants and ever more individuals. It finds each finite model.
    Finite,
    /// Ever more instances, without a variable. It only refutes.
    WeakenedToGround,
    /// The same, beside the requirements that lie in one fragment, and all that one variable can say of the others.
    WeakenedToMonodic,
    /// An attempt of `Finite`, and then one of `WeakenedToMonodic`.
    Alternating,
}

/// What an attempt was found to be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Finding {
    Satisfiable,
    Unsatisfiable,
    /// It is beyond the rules of `Fotl`.
    TooWide,
}

/// One kind of attempt.
struct Series {
    course: SearchKind,
    translation: Translation,
    /// For a weakened course: the requirements that are translated exactly as well.
    kept: Vec<Id>,
    /// Those that are yet to be refuted, from the last. A course that gives models has just the formula.
    cases: Vec<Case>,
    /// How many attempts have been made at that one.
    count: u32,
}

pub(super) struct Attempts {
    pub(super) domain: Domain,
    /// The first one's attempt is under way, if any is.
    series: Vec<Series>,
    /// Whether the first one's translation has been handed out.
    is_out: bool,
}

impl Attempts {
    pub(super) fn new(
        separated: &Separated,
        course: SearchKind,
        domain: Domain,
        run: &mut Run,
    ) -> Result<Self, Interrupt> {
        let courses = if course == SearchKind::Alternating {
            &[SearchKind::Finite, SearchKind::WeakenedToMonodic]
        } else {
            &[course][..]
        };
        let series = courses
            .iter()
            .map(|&course| Series::new(separated, course, domain, run));
        Ok(Self {
            domain,
            series: series.collect::<Result<_, _>>()?,
            is_out: false,
        })
    }

    /// Whether nothing in the formula asks for an individual.
    pub(super) fn is_universal(&self) -> bool {
        self.series[0].is_universal()
    }

    /// False while the next attempt is being translated.
    pub(super) fn is_under_way(&self) -> bool {
        self.is_out
    }

    /// Whether a model of the attempt under way is one of the formula.
    pub(super) fn gives_models(&self) -> bool {
        matches!(
            self.series[0].course,
            SearchKind::Exact | SearchKind::Finite
        )
    }

    /// The next formula to decide, or the conclusion. If it is interrupted, it must be called in the same way again.
    pub(super) fn next(
        &mut self,
        finding: Finding,
        run: &mut Run,
    ) -> Result<Result<Expr, Conclusion<Quasimodel>>, Interrupt> {
        if std::mem::take(&mut self.is_out) {
            let mut series = self.series.remove(0);
            if finding == Finding::Unsatisfiable && series.refutes(run) {
                series.cases.pop();
                if series.cases.is_empty() {
                    return Ok(Err(Conclusion::Unsatisfiable));
                }
                series.begin_case(self.domain, run);
                self.series.push(series);
            } else if series.widen(self.domain) {
                self.series.push(series);
            }
        }
        let Some(series) = self.series.first_mut() else {
            return Ok(Err(Conclusion::Inconclusive));
        };
        let attempt = series.attempt(run)?;
        self.is_out = true;
        Ok(Ok(attempt))
    }

    pub(super) fn finite_model(
        &self,
        lasso: &Lasso,
        run: &mut Run,
    ) -> Result<Quasimodel, Interrupt> {
        let Translation {
            facts,
            range,
            individuals,
            ..
        } = &self.series[0].translation;
        facts.finite_model(lasso, range, individuals, run)
    }

    pub(super) fn model(&self, model: &Quasimodel, run: &mut Run) -> Result<Quasimodel, Interrupt> {
        let Translation {
            facts,
            range,
            individuals,
            ..
        } = &self.series[0].translation;
        let named = range.strip_suffix(&[UNNAMED]);
        let moments = model.moments().cloned().map(|mut moment| {
            // A formula without variables says nothing of the individuals that its model has.
            moment
                .individuals
                .truncate(if named.is_some() { usize::MAX } else { 0 });
            moment
        });
        facts.model(
            moments,
            model.loop_start(),
            named.unwrap_or(range),
            individuals,
            run,
        )
    }
}

impl Series {
    fn new(
        separated: &Separated,
        course: SearchKind,
        domain: Domain,
        run: &mut Run,
    ) -> Result<Self, Interrupt> {
        let individuals = Individuals::new(separated.constants.clone());
        let mut translation = Translation::new(
            Outline::of(separated, run)?,
            individuals,
            Witnesses::new(domain),
            run,
        );
        let kept = if course == SearchKind::WeakenedToMonodic {
            in_one_fragment(&mut translation, run)?
        } else {
            Vec::new()
        };
        let is_exact = matches!(course, SearchKind::Exact | SearchKind::Finite);
        let cases = if is_exact {
            vec![Case::whole(translation.outline.root)]
        } else {
            translation.outline.cases()
        };
        let mut series = Self {
            course,
            translation,
            kept,
            cases,
            count: 0,
        };
        series.begin_case(domain, run);
        Ok(series)
    }

    /// Forgets all but the constants.
    fn begin_case(&mut self, domain: Domain, run: &Run) {
        let Translation {
            individuals,
            witnesses,
            asserted,
            outline,
            ..
        } = &mut self.translation;
        *individuals = Individuals::new(std::mem::take(&mut individuals.constants));
        if individuals.constants.is_empty() && self.course != SearchKind::Exact {
            individuals.add(Individual {
                presence: Presence::Always,
                weight: 1,
            });
        }
        *witnesses = Witnesses::new(domain);
        *asserted = Default::default();
        self.count = 0;
        asserted.reservation = run.reservation();
        witnesses.goal = self
            .cases
            .last()
            .filter(|case| case.goal != outline.root)
            .map(|case| outline.words(case.goal));
        let has_variables = matches!(
            self.course,
            SearchKind::Exact | SearchKind::WeakenedToMonodic
        );
        let range = individuals
            .terms()
            .chain(has_variables.then_some(UNNAMED))
            .collect();
        self.translation.restart(range);
    }

    fn is_universal(&self) -> bool {
        !self
            .translation
            .outline
            .has_existential(self.translation.outline.root)
    }

    fn attempt(&mut self, run: &mut Run) -> Result<Expr, Interrupt> {
        let Self {
            course,
            translation,
            kept,
            cases,
            ..
        } = self;
        let is_exact = matches!(course, SearchKind::Exact | SearchKind::Finite);
        let manner = if is_exact {
            TranslationMode::Exact
        } else {
            TranslationMode::Weak(Time::START)
        };
        let mut parts = vec![translation.sentence(cases[cases.len() - 1].sentence, manner, run)?];
        for &requirement in kept.iter() {
            parts.push(translation.sentence(requirement, TranslationMode::Exact, run)?);
        }
        let Translation {
            individuals, range, ..
        } = translation;
        if range
            .iter()
            .any(|&term| individuals.get(term).presence == Presence::Late)
        {
            parts.push(individuals.staying(range));
        }
        if *course == SearchKind::Finite {
            let arrivals: Vec<Expr> = range
                .iter()
                .filter_map(|&term| individuals.has_come(term))
                .map(Expr::atom)
                .collect();
            parts.extend(
                arrivals
                    .windows(2)
                    .map(|pair| pair[1].clone().implies(&pair[0]).always()),
            );
        }
        Ok(Expr::conjunction(parts))
    }

    /// Whether the case is unsatisfiable, given that the latest attempt is.
    fn refutes(&self, run: &mut Run) -> bool {
        if self.course != SearchKind::Finite {
            return true;
        }
        let Translation {
            range, individuals, ..
        } = &self.translation;
        run.partial_result.individuals_ruled_out = Some(range.len() - individuals.constants.len());
        // The constants of any model of a universal formula make a model by themselves.
        self.is_universal()
    }

    /// Moves on to a larger attempt, and says whether there is one.
    fn widen(&mut self, domain: Domain) -> bool {
        let translation = &mut self.translation;
        let mut range = std::mem::take(&mut translation.range);
        self.count += 1;
        match self.course {
            SearchKind::Exact | SearchKind::Alternating => return false,
            SearchKind::Finite => {
                let presence = if domain == Domain::Expanding {
                    Presence::Late
                } else {
                    Presence::Always
                };
                range.push(translation.individuals.add(Individual {
                    presence,
                    weight: 1,
                }));
            }
            SearchKind::WeakenedToGround | SearchKind::WeakenedToMonodic => {
                let unnamed = range.pop_if(|last| *last == UNNAMED);
                // An exact translation follows each individual through time.
                let is_usable = |&term: &Term| {
                    unnamed.is_none()
                        || translation.individuals.get(term).presence != Presence::Fleeting
                };
                range.sort_unstable();
                let mut waiting: Vec<Term> = translation
                    .individuals
                    .terms()
                    .filter(|term| range.binary_search(term).is_err() && is_usable(term))
                    .collect();
                let has_new_facts = std::mem::take(&mut translation.asserted.has_grown);
                if waiting.is_empty()
                    && !has_new_facts
                    && !std::mem::take(&mut translation.witnesses.is_cut_short)
                {
                    return false;
                }
                waiting.sort_by_key(|&term| translation.individuals.get(term).weight);
                let lightest = waiting
                    .iter()
                    .take(MAX_LIGHTEST)
                    .filter(|&&term| translation.individuals.get(term).weight == 1)
                    .count();
                waiting.truncate(MIN_NEW_WITNESSES.max(range.len() / 3).max(lightest));
                range.extend(waiting.into_iter().chain(unnamed));
                translation.witnesses.unrolling = self.count / 2;
            }
        }
        translation.restart(range);
        true
    }
}

/// The requirements that lie in the fragment which has most of them.
fn in_one_fragment(translation: &mut Translation, run: &mut Run) -> Result<Vec<Id>, Interrupt> {
    const FRAGMENTS: [Fragment; 3] = [Fragment::Guarded, Fragment::TwoVariable, Fragment::Monadic];
    let mut members = FRAGMENTS.map(|_| Vec::new());
    let mut is_monadic = true;
    translation.restart(vec![UNNAMED]);
    for requirement in translation.outline.requirements() {
        let bare = translation.sentence(requirement, TranslationMode::Exact, run)?;
        is_monadic &= Obstacles::is_monadic(&*run.post_order(&bare)?);
        let Ok(obstacles) = Obstacles::of(&PostOrder::new(&bare), &|_| false) else {
            continue;
        };
        for (fragment, members) in FRAGMENTS.into_iter().zip(&mut members) {
            members.extend(obstacles.allow(fragment).then_some(requirement));
        }
    }
    // What one variable says of the others may have a predicate with two arguments.
    let choices = members.into_iter().take(if is_monadic { 3 } else { 2 });
    Ok(choices.max_by_key(Vec::len).unwrap_or_default())
}
