//! A sequence of ever closer approximations of one kind. Each has more instances than the last.

use super::cases::Case;
use super::individuals::{Individual, Individuals, Presence, Term, UNNAMED};
use super::model::Separated;
use super::relevance::AssertedFacts;
use super::task::TranslationMode;
use super::translation::Translation;
use super::weakening::{Time, Witnesses};
use crate::dag::Id;
use crate::logics::monodic::fotl::{Fragment, Obstacles, is_monadic};
use crate::logics::monodic::quasimodel::Domain;
use crate::run::{Interrupt, Run};
use crate::syntax::{Expr, Name, PostOrder};
use std::mem;

/// A refinement adds at least so many witnesses to the range, if there are as many.
const MIN_NEW_WITNESSES: usize = 3;
/// It adds at least one witness for so many terms of the range, so the range grows geometrically.
const TERMS_PER_NEW_WITNESS: usize = 3;
/// It adds all witnesses that depend on nothing, up to so many.
const MAX_INDEPENDENT_WITNESSES: usize = 8;
/// After so many refinements, fixpoints are unrolled one step further.
const REFINEMENTS_PER_UNROLLING: u32 = 2;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum SearchKind {
    /// A single translation, which decides a formula in a fragment.
    Exact,
    /// Finite domains: the constants and ever more individuals. It finds each finite model.
    Finite,
    /// Ever more instances, without a variable. It only refutes.
    WeakenedToGround,
    /// The same instances, together with the requirements that lie in one fragment, and all that
    /// one variable can say of the other requirements.
    WeakenedToMonodic,
}

impl SearchKind {
    /// Whether the models of its approximations are models of the formula.
    pub(super) fn gives_models(self) -> bool {
        matches!(self, Self::Exact | Self::Finite)
    }

    /// Whether its approximations keep variables, for the individuals that have no term.
    fn keeps_variables(self) -> bool {
        matches!(self, Self::Exact | Self::WeakenedToMonodic)
    }
}

pub(super) struct Sequence {
    pub(super) kind: SearchKind,
    domain: Domain,
    pub(super) translation: Translation,
    /// For [`SearchKind::WeakenedToMonodic`]: the requirements that are translated exactly as well.
    exact_requirements: Vec<Id>,
    /// The cases that are yet to be refuted. The last is the current one. A sequence that gives
    /// models has the whole formula as its only case.
    cases: Vec<Case>,
    /// How often the approximation of the current case has been refined.
    refinements: u32,
}

impl Sequence {
    pub(super) fn new(
        separated: &Separated,
        kind: SearchKind,
        domain: Domain,
        run: &mut Run,
    ) -> Result<Self, Interrupt> {
        let mut translation = Translation::new(separated, domain, run)?;
        let exact_requirements = if kind == SearchKind::WeakenedToMonodic {
            requirements_in_one_fragment(&mut translation, run)?
        } else {
            Vec::new()
        };
        let cases = if kind.gives_models() {
            vec![Case::whole(translation.normal_form.root)]
        } else {
            translation.normal_form.cases()
        };
        let mut sequence = Self {
            kind,
            domain,
            translation,
            exact_requirements,
            cases,
            refinements: 0,
        };
        sequence.begin_case(run);
        Ok(sequence)
    }

    fn case(&self) -> Case {
        *self.cases.last().expect("a case is left")
    }

    /// Drops the current case, which is refuted, and says whether there is another.
    pub(super) fn next_case(&mut self, run: &Run) -> bool {
        self.cases.pop();
        if self.cases.is_empty() {
            return false;
        }
        self.begin_case(run);
        true
    }

    /// Forgets all individuals but the constants, and all that has been asserted of them.
    fn begin_case(&mut self, run: &Run) {
        let goal = self.case().goal;
        let translation = &mut self.translation;
        let mut individuals = Individuals::new(mem::take(&mut translation.individuals.constants));
        // Domains are not empty.
        if individuals.constants.is_empty() && self.kind != SearchKind::Exact {
            individuals.add(Individual::CONSTANT);
        }
        let mut range: Vec<Term> = individuals.terms().collect();
        if self.kind.keeps_variables() {
            range.push(UNNAMED);
        }
        translation.individuals = individuals;
        translation.asserted = AssertedFacts::new(run);
        translation.witnesses = Witnesses::new(self.domain);
        if goal != translation.normal_form.root {
            translation.witnesses.goal_symbols = Some(translation.normal_form.symbols(goal));
        }
        translation.restart(range);
        self.refinements = 0;
    }

    /// Whether nothing in the formula asks for an individual.
    pub(super) fn is_universal(&self) -> bool {
        let normal_form = &self.translation.normal_form;
        !normal_form.has_existential(normal_form.root)
    }

    /// Translates the current approximation.
    pub(super) fn approximation(&mut self, run: &mut Run) -> Result<Expr, Interrupt> {
        let mode = if self.kind.gives_models() {
            TranslationMode::Exact
        } else {
            TranslationMode::Weak(Time::START)
        };
        let sentence = self.case().sentence;
        let translation = &mut self.translation;
        let mut conjuncts = vec![translation.translate(sentence, mode, run)?];
        for &requirement in &self.exact_requirements {
            conjuncts.push(translation.translate(requirement, TranslationMode::Exact, run)?);
        }

        let existence_atoms: Vec<Name> = translation
            .range
            .iter()
            .filter_map(|&term| translation.individuals.existence_atom(term))
            .collect();
        if !existence_atoms.is_empty() {
            // No individual ever leaves.
            let atoms = existence_atoms.iter().map(Expr::atom);
            let stays = |exists: Expr| exists.clone().implies(exists.next());
            conjuncts.push(Expr::conjunction(atoms.map(stays)).always());
        }
        if self.kind == SearchKind::Finite {
            // Individuals come in the order of their numbers, which is how a model is decoded.
            let atoms: Vec<Expr> = existence_atoms.iter().map(Expr::atom).collect();
            for pair in atoms.windows(2) {
                conjuncts.push(pair[1].clone().implies(&pair[0]).always());
            }
        }
        Ok(Expr::conjunction(conjuncts))
    }

    /// The current approximation is unsatisfiable. If it is a finite domain, notes its size for the
    /// event that the verdict is unknown.
    pub(super) fn note_refuted_domain(&self, run: &mut Run) {
        if self.kind == SearchKind::Finite {
            let constants = self.translation.individuals.constants.len();
            let others = self.translation.range.len() - constants;
            run.partial_result.individuals_ruled_out = Some(others);
        }
    }

    /// Whether the current case is unsatisfiable if its approximation is.
    pub(super) fn can_refute(&self) -> bool {
        // The constants of any model of a universal formula make a model by themselves.
        self.kind != SearchKind::Finite || self.is_universal()
    }

    /// Moves on to a closer approximation, and says whether there is one.
    pub(super) fn refine(&mut self) -> bool {
        self.refinements += 1;
        match self.kind {
            SearchKind::Exact => false,
            SearchKind::Finite => {
                self.add_individual();
                true
            }
            SearchKind::WeakenedToGround | SearchKind::WeakenedToMonodic => self.add_witnesses(),
        }
    }

    fn add_individual(&mut self) {
        let presence = match self.domain {
            Domain::Constant => Presence::Always,
            Domain::Expanding => Presence::Late,
        };
        let translation = &mut self.translation;
        let mut range = mem::take(&mut translation.range);
        range.push(translation.individuals.add(Individual {
            presence,
            weight: Individual::MIN_WEIGHT,
        }));
        translation.restart(range);
    }

    /// Adds the lightest witnesses to the range, and says whether the next translation can differ
    /// from the last.
    fn add_witnesses(&mut self) -> bool {
        let keeps_variables = self.kind.keeps_variables();
        let translation = &mut self.translation;
        let individuals = &translation.individuals;
        let mut range = mem::take(&mut translation.range);
        if keeps_variables {
            let last = range.pop();
            debug_assert_eq!(last, Some(UNNAMED));
        }
        range.sort_unstable();
        // An exact translation follows each individual through time, so it needs rigid terms.
        let is_usable = |term| !keeps_variables || individuals.get(term).is_rigid();
        let mut unused: Vec<Term> = individuals
            .terms()
            .filter(|&term| range.binary_search(&term).is_err() && is_usable(term))
            .collect();

        let has_new_facts = mem::take(&mut translation.asserted.has_grown);
        if unused.is_empty() && !has_new_facts {
            // Only further unrolling is left to try.
            if !translation.witnesses.needs_more_unrolling {
                return false;
            }
            translation.witnesses.needs_more_unrolling = false;
        }

        let weight = |term: Term| individuals.get(term).weight;
        unused.sort_by_key(|&term| weight(term));
        let independent = unused
            .iter()
            .take(MAX_INDEPENDENT_WITNESSES)
            .filter(|&&term| weight(term) == Individual::MIN_WEIGHT)
            .count();
        let count = MIN_NEW_WITNESSES
            .max(range.len() / TERMS_PER_NEW_WITNESS)
            .max(independent);
        range.extend(unused.into_iter().take(count));
        if keeps_variables {
            range.push(UNNAMED);
        }
        translation.witnesses.max_unrolled = self.refinements / REFINEMENTS_PER_UNROLLING;
        translation.restart(range);
        true
    }
}

/// The requirements that lie in the fragment which has most of them.
fn requirements_in_one_fragment(
    translation: &mut Translation,
    run: &mut Run,
) -> Result<Vec<Id>, Interrupt> {
    let mut members = vec![
        (Fragment::Guarded, Vec::new()),
        (Fragment::TwoVariable, Vec::new()),
        (Fragment::Monadic, Vec::new()),
    ];
    translation.restart(vec![UNNAMED]);
    for requirement in translation.normal_form.requirements() {
        let expr = translation.translate(requirement, TranslationMode::Exact, run)?;
        // What one variable says of this requirement would keep the whole from being monadic.
        if !is_monadic(&*run.post_order(&expr)?) {
            members.retain(|&(fragment, _)| fragment != Fragment::Monadic);
        }
        let Ok(obstacles) = Obstacles::of(&PostOrder::new(&expr)) else {
            continue;
        };
        for (fragment, requirements) in &mut members {
            if obstacles.allow(*fragment) {
                requirements.push(requirement);
            }
        }
    }
    let choices = members.into_iter().map(|(_, requirements)| requirements);
    Ok(choices.max_by_key(Vec::len).unwrap_or_default())
}
