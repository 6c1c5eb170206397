//! The saturation rule of the temporalisation: from a label to a flock.
//!
//! There are far too many saturated flocks to list, so they are made on demand, as in lazy SMT
//! solving. The solver chooses the sentences of the moment. Then the [inner tableau](super::types)
//! looks for a type for each individual that must exist. If that search fails, its core becomes a
//! lemma about sentences, and the solver chooses again.
//!
//! Take `(exists x. P(x)) & ((forall x. !P(x)) | forall x. X Q(x))`.
//!
//! 1. The solver chooses `someone[P]` and `everyone[!P]`. The second is the *context* of all types.
//! 2. The first is the [`ExistenceReason`] for an individual, whose label `{P, !P}` has no type.
//!    The core comes from both sentences, so the lemma is that no moment holds them both.
//! 3. The solver now chooses `someone[P]` and `everyone[X Q]`, and `{P, X Q}` is a type. That is a
//!    flock.
//! 4. The type leaves the *cube* `{Q}`, so the next label carries `someone[Q]`. There the cube is
//!    the existence reason for the type that continues this one.

use super::cubes::CubeId;
use super::sentences::expand_sentence;
use super::{FirstOrderRule, Kind, Temporalisation};
use crate::calculus::{
    AnyState, Extension, Internal, ProofTerm, SaturationRule, Successor, Witness,
};
use crate::dag::{FormulaSet, Id};
use crate::engine::on_the_fly::{NodeId, Search};
use crate::explain::Step;
use crate::run::{Interrupt, Reservation, Run};
use crate::sat::{Request, Saturation, Scope};
use crate::syntax::{Expr, Name};

/// A state of the temporalisation.
pub struct Flock {
    pub(super) sentences: FormulaSet,
    /// The types from which all others are reached as neighbours.
    pub(super) roots: Vec<RootType>,
    pub(super) next: Successor,
    /// No type puts off an until that it owes, so all untils are owed afresh at the next moment.
    pub(super) is_breakpoint: bool,
    pub(super) _reservation: Reservation,
}

/// The type of an individual that must exist.
pub(super) struct RootType {
    pub(super) reason: ExistenceReason,
    /// The node of the inner tableau whose state is the type.
    pub(super) node: NodeId,
}

/// Why an individual must exist.
pub(super) enum ExistenceReason {
    /// It continues from the moment before, with this cube.
    Carried(CubeId),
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

pub(super) fn nodes_of(roots: &[RootType]) -> Vec<NodeId> {
    roots.iter().map(|root| root.node).collect()
}

/// The types and tuples that some nodes of the inner tableau reach.
pub(super) struct TypeGraph<'a> {
    pub(super) witness: Witness<'a, FormulaSet>,
    /// For each of those nodes, the index of its state in the witness.
    pub(super) root_indices: Vec<usize>,
}

impl<'a> TypeGraph<'a> {
    pub(super) fn new(
        search: &'a Search,
        roots: &[NodeId],
        run: &mut Run,
    ) -> Result<Self, Interrupt> {
        let (witness, root_indices) = search.witness(roots, run)?;
        Ok(Self {
            witness: witness.map(AnyState::get),
            root_indices,
        })
    }

    pub(super) fn states(&self) -> impl Iterator<Item = &'a FormulaSet> {
        self.witness.states().iter().copied()
    }
}

impl<R: FirstOrderRule> Temporalisation<R> {
    /// The cube that `sentence` carries from the moment before, if it carries one.
    pub(super) fn as_carried(&self, sentence: Id) -> Option<CubeId> {
        match self.as_cube(sentence)? {
            (cube, true) => Some(cube),
            (_, false) => None,
        }
    }

    /// The sentences of `label`, with its `carried` cubes replaced by the known cubes within them.
    fn assumptions(&self, label: &FormulaSet, carried: &[CubeId]) -> FormulaSet {
        let implied = self
            .cubes
            .known
            .iter()
            .filter(|known| {
                self.cubes
                    .is_within_any(known.cube, carried.iter().copied())
            })
            .map(|known| known.sentence);
        label
            .iter()
            .filter(|&sentence| self.as_carried(sentence).is_none())
            .chain(implied)
            .collect()
    }

    /// The sentences that each moment must decide.
    pub(super) fn sentences_to_decide(&mut self) -> Vec<Id> {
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
        let carried: Vec<CubeId> = request
            .demands
            .iter()
            .filter_map(|sentence| self.as_carried(sentence))
            .collect();
        loop {
            let demands = self.assumptions(request.demands, &carried);
            let to_decide = self.sentences_to_decide();
            run.step_or_yield(32 + self.cubes.known.len() * carried.len() / 2)?;
            let request = Request {
                demands: &demands,
                settle: &to_decide,
                ..*request
            };
            let rule = |sentence| expand_sentence(sentence, &mut self.types, &self.abox);
            let sentences = match self.saturator.saturate(&request, run, rule)? {
                Saturation::Open(sentences) => sentences,
                Saturation::Closed(clash) => return Ok(Saturation::Closed(clash)),
            };
            if let Some(flock) = self.populate(sentences, &carried, run)? {
                return Ok(Saturation::Open(flock));
            }
        }
    }

    fn exclude(&mut self, formulas: &FormulaSet, scope: Option<Scope>) {
        self.saturator.exclude(formulas, scope);
    }

    fn extend(&mut self, expr: &Expr, run: &mut Run) -> Result<Extension, Interrupt> {
        self.add_formula(expr, run)
    }

    fn proof_term(&mut self, _: Internal, formula: Id) -> Option<ProofTerm> {
        self.to_proof_term(formula)
    }

    fn show(&self, formula: Id) -> String {
        let formulas = &self.types.formulas;
        formulas.show(formula, |operator, sign| self.show_kind(&operator.0, sign))
    }

    fn steps(
        &mut self,
        demands: &FormulaSet,
        flock: Option<&Flock>,
        run: &mut Run,
    ) -> Result<Vec<Step>, Interrupt> {
        let mut steps = self.sentence_steps(demands, flock, run)?;
        if let Some(flock) = flock {
            steps.extend(self.type_steps(flock, run)?);
        }
        Ok(steps)
    }
}
