//! The saturation rule of the temporalisation: from a label to a flock.
//!
//! Listing saturated flocks is hopeless, so they are made on demand. The solver chooses the
//! sentences of the moment; then [`Types`] looks for a type for each individual that must exist.
//! If it fails, the core becomes a lemma about sentences, and the solver chooses again.
//!
//! Take `(exists x. P(x)) & ((forall x. !P(x)) | forall x. X Q(x))`.
//!
//! 1. The solver chooses `someone[P]` and `everyone[!P]`. The second is the *context* of all types.
//! 2. The first is the [`ExistenceReason`] for an individual, whose label `{P, !P}` has no type. The core comes
//!    from both sentences, so the lemma is that no moment holds them both.
//! 3. The solver now chooses `someone[P]` and `everyone[X Q]`, and `{P, X Q}` is a type. That is a flock.
//! 4. The type leaves the *cube* `{Q}`, so the next label carries `someone[Q]`. There the cube is the
//!    warrant for the type that continues this one.

use super::cubes::Cubes;
use super::formulas::Names;
use super::sentences::expand;
use super::types::Types;
use super::{FirstOrderRule, Formulas, Kind};
use crate::calculus::{
    AnyState, Extension, Internal, ProofTerm, SaturationRule, Successor, Witness,
};
use crate::calculus::{Branches, Nogood};
use crate::dag::{FormulaSet, Id, View};
use crate::engine::on_the_fly::{NodeId, Search};
use crate::explain::Step;
use crate::logics::monodic::quasimodel::Domain;
use crate::run::{Interrupt, Reservation, Run, Technique};
use crate::sat::{Request, Saturation, Saturator, Scope};
use crate::syntax::{Expr, Name};

/// The tableau for the temporalisation of a first-order rule: a complete decision procedure under
/// either domain assumption.
pub struct Temporalisation<R: FirstOrderRule> {
    pub(super) types: Types<R>,
    pub(super) search: Search,
    saturator: Saturator,
    pub(super) cubes: Cubes,
    pub(super) names: Names,
    root: Id,
    /// Whether the root says that some individual satisfies a formula with a free variable.
    is_open: bool,
    pub(super) domain: Domain,
    /// For constant domains: the formulas that a newcomer must decide.
    pub(super) history: FormulaSet,
    /// When explaining: what the first-order rule has ruled out.
    nogoods: Vec<Nogood>,
    /// How many cores have named several mentioned sentences.
    pub(super) wide_cores: usize,
}

/// The sentence that some individual satisfies a formula.
pub(crate) struct Closure {
    pub(crate) sentence: Id,
    /// Whether the formula has a free variable.
    pub(crate) is_open: bool,
}

/// A state of the temporalisation.
pub struct Flock {
    pub(super) sentences: FormulaSet,
    /// The types from which all others are reached as neighbours.
    pub(super) roots: Vec<(ExistenceReason, NodeId)>,
    pub(super) next: Successor,
    /// No type puts off an until that it owes, so all untils are owed afresh at the next moment.
    pub(super) is_breakpoint: bool,
    pub(super) _reservation: Reservation,
}

/// Why an individual must exist.
#[derive(Clone)]
pub(super) enum ExistenceReason {
    /// It continues from the moment before, with this cube.
    Carried(usize),
    /// This sentence says so.
    Sentence(Id),
    /// It is neighbour number `index` of a named object, by `relation`.
    Neighbour {
        object: usize,
        index: usize,
        relation: Option<Name>,
    },
    /// Domains are not empty.
    NonEmptyDomain,
}

impl<R: FirstOrderRule> Temporalisation<R> {
    /// The rules that decide whether some individual satisfies `expr` at time 0.
    ///
    /// Atoms are about the current individual, and `rule` lowers the logic's own operators.
    ///
    /// # Errors
    /// If `run` is interrupted.
    pub fn new(expr: &Expr, mut rule: R, domain: Domain, run: &mut Run) -> Result<Self, Interrupt> {
        let mut formulas = Formulas::new();
        let mut names = Names::default();
        let lowered = formulas.lower_modal(expr, &mut rule, &mut names, run)?;
        let root = Closure {
            sentence: formulas.closed(&lowered, run),
            is_open: lowered.is_open,
        };
        Ok(Self {
            names,
            ..Self::of_sentence(formulas, root, rule, domain, run)?
        })
    }

    pub(crate) fn of_sentence(
        formulas: Formulas<R::Operator>,
        Closure { sentence, is_open }: Closure,
        rule: R,
        domain: Domain,
        run: &mut Run,
    ) -> Result<Self, Interrupt> {
        let is_temporal = formulas.has_temporal(0);
        let (saturator, mentioned, triggers) = Default::default();
        let commutes = domain == Domain::Constant
            && run.uses(Technique::Merging)
            && !run.explaining
            && !run.skips_simplification();
        let mut types = Types {
            formulas,
            rule,
            saturator,
            is_temporal,
            commutes,
            mentioned,
            triggers,
        };
        Ok(Self {
            root: types.absorbed(sentence, run)?,
            types,
            search: Search::default(),
            saturator: Saturator::new(),
            cubes: Cubes::default(),
            names: Names::default(),
            is_open,
            domain,
            history: FormulaSet::new(),
            nogoods: Vec::new(),
            wide_cores: 0,
        })
    }

    /// A further formula, unless it has new objects or role assertions: what has been expanded would miss those.
    fn lowered(&mut self, expr: &Expr, run: &mut Run) -> Result<Extension, Interrupt> {
        let Self {
            types: Types { formulas, rule, .. },
            names,
            ..
        } = self;
        if let Some(extension) = rule.lower_sentence(Internal, formulas, expr, run)? {
            return Ok(extension);
        }
        let known = (names.objects.len(), names.assertions);
        let lowered = formulas.lower_modal(expr, rule, names, run)?;
        Ok(match formulas.closed(&lowered, run) {
            _ if known != (names.objects.len(), names.assertions) => Extension::Outgrown,
            sentence if lowered.is_open => Extension::Existential(sentence),
            sentence => Extension::Added(sentence),
        })
    }

    /// The types and tuples that `roots` reach, and the place of each root among them.
    pub(super) fn type_graph<'a>(
        search: &'a Search,
        roots: &[NodeId],
        run: &mut Run,
    ) -> Result<(Witness<'a, FormulaSet>, Vec<usize>), Interrupt> {
        let (graph, places) = search.witness(roots, run)?;
        Ok((graph.map(AnyState::get), places))
    }

    pub(super) fn as_cube(&self, formula: Id) -> Option<(usize, bool)> {
        if let (&Kind::Someone(cube), sign) = self.types.formulas.as_kind(formula)? {
            Some((cube, sign))
        } else {
            None
        }
    }

    /// The type of each named object.
    pub(super) fn named_types(&self, sentences: &FormulaSet) -> Vec<FormulaSet> {
        let mut types = vec![FormulaSet::new(); self.names.objects.len()];
        for sentence in sentences.iter() {
            if let Some((&Kind::Of(object, formula), sign)) = self.types.formulas.as_kind(sentence)
            {
                types[object].insert(formula.signed(sign));
            }
        }
        types
    }

    /// The sentences of a label, with its carried cubes replaced by the known cubes within them.
    fn assumptions(&self, label: &FormulaSet, carried: &[usize]) -> FormulaSet {
        let is_carried = |cube| {
            carried
                .iter()
                .any(|&larger| self.cubes.set(cube).is_subset(self.cubes.set(larger)))
        };
        let implied = self
            .cubes
            .known
            .iter()
            .filter(|&&(cube, _)| is_carried(cube))
            .map(|&(_, sentence)| sentence);
        label
            .iter()
            .filter(|&formula| !matches!(self.as_cube(formula), Some((_, true))))
            .chain(implied)
            .collect()
    }

    pub(super) fn learn(&mut self, rule: &'static str, sentences: FormulaSet, run: &Run) {
        self.saturator.exclude(&sentences, None);
        self.nogoods.extend(run.explaining.then_some(Nogood {
            rule,
            formulas: sentences,
        }));
    }

    /// The sentences that each moment must decide.
    fn undecided(&mut self) -> Vec<Id> {
        let owing = self.types.formulas.kind(Kind::Owing);
        self.types
            .mentioned
            .iter()
            .chain(&self.cubes.decided)
            .copied()
            .chain([owing])
            .collect()
    }
}

impl<R: FirstOrderRule> SaturationRule for Temporalisation<R> {
    type State = Flock;

    fn root(&self) -> FormulaSet {
        FormulaSet::from_iter([self.root])
    }

    fn saturate(
        &mut self,
        request: &Request<'_>,
        run: &mut Run,
    ) -> Result<Saturation<Flock>, Interrupt> {
        run.attach(&mut self.cubes.reservation);
        let cubes = request
            .demands
            .iter()
            .filter_map(|formula| self.as_cube(formula));
        let carried: Vec<usize> = cubes
            .filter(|&(_, sign)| sign)
            .map(|(cube, _)| cube)
            .collect();
        loop {
            let demands = self.assumptions(request.demands, &carried);
            let settle = self.undecided();
            run.step_or_yield(32 + self.cubes.known.len() * carried.len() / 2)?;
            let rule = |sentence| expand(&mut self.types, self.names.objects.len(), sentence);
            match self.saturator.saturate(
                &Request {
                    demands: &demands,
                    settle: &settle,
                    ..*request
                },
                run,
                rule,
            )? {
                Saturation::Closed(clash) => return Ok(Saturation::Closed(clash)),
                Saturation::Open(sentences) => {
                    if let Some(flock) = self.populate(sentences, &carried, run)? {
                        return Ok(Saturation::Open(flock));
                    }
                }
            }
        }
    }

    fn exclude(&mut self, formulas: &FormulaSet, scope: Option<Scope>) {
        self.saturator.exclude(formulas, scope);
    }

    fn extend(&mut self, expr: &Expr, run: &mut Run) -> Result<Extension, Interrupt> {
        let known = self.types.formulas.len();
        Ok(match self.lowered(expr, run)? {
            _ if !self.types.is_temporal && self.types.formulas.has_temporal(known) => {
                Extension::Outgrown
            }
            Extension::Existential(_) if self.is_open => Extension::Refused,
            Extension::Added(sentence) => Extension::Added(self.types.absorbed(sentence, run)?),
            other => other,
        })
    }

    fn proof_term(&mut self, _: Internal, formula: Id) -> Option<ProofTerm> {
        self.sentence_sense(formula)
    }

    fn show(&self, formula: Id) -> String {
        self.text(formula)
    }

    fn steps(
        &mut self,
        demands: &FormulaSet,
        flock: Option<&Flock>,
        run: &mut Run,
    ) -> Result<Vec<Step>, Interrupt> {
        let cuts = self
            .undecided()
            .into_iter()
            .filter(|_| flock.is_none())
            .map(|sentence| self.types.formulas.kind(Kind::Cut(sentence)));
        let demands = demands.union(&cuts.collect());
        let rule = |sentence| expand(&mut self.types, self.names.objects.len(), sentence);
        let branches = Branches::of(
            &demands,
            flock.is_some(),
            &mut self.saturator,
            &self.nogoods,
            rule,
            run,
        )?;
        let mut steps = branches.render(|formula| self.show(formula), run)?;
        let nodes: Vec<NodeId> = flock
            .into_iter()
            .flat_map(|flock| &flock.roots)
            .map(|&(_, node)| node)
            .collect();
        for own in Self::type_graph(&self.search, &nodes, run)?
            .0
            .states()
            .iter()
            .filter(|state| !self.types.is_tuple(state))
        {
            let formulas = &self.types.formulas;
            let is_telling = |&formula: &Id| {
                matches!(formulas.view(formula), View::Atom(..) | View::Next(_))
                    || formulas.as_first_order(formula).is_some()
            };
            let members: Vec<String> = own
                .iter()
                .filter(is_telling)
                .map(|formula| self.show(formula))
                .collect();
            steps.push(Step::new(
                "type",
                "",
                [format!("{{{}}}", members.join(", "))],
            ));
        }
        Ok(steps)
    }
}
