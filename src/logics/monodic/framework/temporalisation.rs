//! The data of the outer tableau, and how formulas enter it.
//!
//! Its three rules are in [`flock`](super::flock), [`transition`](super::transition) and
//! [`read_model`](super::read_model).

use super::cubes::{CubeId, CubeStatus, Cubes};
use super::lower::Abox;
use super::types::Types;
use super::{ExistentialClosure, FirstOrderRule, Formulas, Kind};
use crate::calculus::{Extension, Internal, Nogood};
use crate::dag::{FormulaSet, Id};
use crate::engine::on_the_fly::Search;
use crate::logics::monodic::quasimodel::Domain;
use crate::run::{Interrupt, Run};
use crate::sat::Saturator;
use crate::syntax::Expr;

/// The tableau for the temporalisation of a first-order rule: a complete decision procedure under
/// either domain assumption.
pub struct Temporalisation<R: FirstOrderRule> {
    /// The rules of the inner tableau.
    pub(super) types: Types<R>,
    /// The search of the inner tableau, which all moments share.
    pub(super) type_search: Search,
    /// Chooses the sentences of a moment.
    pub(super) saturator: Saturator,
    pub(super) cubes: Cubes,
    pub(super) abox: Abox,
    pub(super) root: Id,
    /// Whether the root is the existential closure of a formula with a free variable.
    is_open: bool,
    pub(super) domain: Domain,
    /// For constant domains: the formulas that a newcomer must decide.
    pub(super) newcomer_cuts: FormulaSet,
    /// When explaining: the sets of sentences that the first-order rule has ruled out.
    pub(super) nogoods: Vec<Nogood>,
    /// How many cores have named several mentioned sentences.
    pub(super) wide_cores: usize,
}

/// Nothing within is ever pinned, so this holds whatever the rule is.
impl<R: FirstOrderRule> Unpin for Temporalisation<R> {}

impl<R: FirstOrderRule> Temporalisation<R> {
    /// The rules that decide whether some individual satisfies `expr` at time 0.
    ///
    /// Atoms are about the current individual, and `rule` lowers the logic's own operators.
    ///
    /// # Errors
    /// If `run` is interrupted.
    pub fn new(expr: &Expr, mut rule: R, domain: Domain, run: &mut Run) -> Result<Self, Interrupt> {
        let mut formulas = Formulas::new();
        let mut abox = Abox::default();
        let root = formulas.lower_modal(expr, &mut rule, &mut abox, run)?;
        Ok(Self {
            abox,
            ..Self::of_sentence(formulas, root, rule, domain, run)?
        })
    }

    /// The rules that decide a sentence without named objects, which is already lowered.
    pub(crate) fn of_sentence(
        formulas: Formulas<R::Operator>,
        root: ExistentialClosure,
        rule: R,
        domain: Domain,
        run: &mut Run,
    ) -> Result<Self, Interrupt> {
        let mut types = Types::new(formulas, rule, domain, run);
        Ok(Self {
            root: types.absorb_axioms(root.sentence, run)?,
            types,
            type_search: Search::default(),
            saturator: Saturator::new(),
            cubes: Cubes::default(),
            abox: Abox::default(),
            is_open: root.is_open,
            domain,
            newcomer_cuts: FormulaSet::new(),
            nogoods: Vec::new(),
            wide_cores: 0,
        })
    }

    /// Adds a further formula, for a theory.
    pub(super) fn add_formula(
        &mut self,
        expr: &Expr,
        run: &mut Run,
    ) -> Result<Extension, Interrupt> {
        let first_new_node = self.types.formulas.len();
        let extension = self.lower_further(expr, run)?;
        // The types that were found without time have not kept the formulas that time needs.
        if !self.types.is_temporal && self.types.formulas.has_temporal(first_new_node) {
            return Ok(Extension::Outgrown);
        }
        Ok(match extension {
            Extension::Existential(_) if self.is_open => Extension::Refused,
            Extension::Added(sentence) => {
                Extension::Added(self.types.absorb_axioms(sentence, run)?)
            }
            other => other,
        })
    }

    fn lower_further(&mut self, expr: &Expr, run: &mut Run) -> Result<Extension, Interrupt> {
        let formulas = &mut self.types.formulas;
        let rule = &mut self.types.rule;
        if let Some(tuple_rule) = rule.as_tuple_rule(Internal) {
            return tuple_rule.lower_sentence(formulas, expr, run);
        }
        let old_size = self.abox.size();
        let closure = formulas.lower_modal(expr, rule, &mut self.abox, run)?;
        // The sentences that have been expanded would miss new objects and role assertions.
        if self.abox.size() > old_size {
            return Ok(Extension::Outgrown);
        }
        Ok(closure.extension())
    }

    /// The sentence that someone satisfies `cube`. Raises the cube to at least `status`.
    pub(super) fn someone(&mut self, cube: FormulaSet, status: CubeStatus) -> Id {
        self.cubes.someone(cube, status, &mut self.types)
    }

    /// The cube and the sign of a sentence "someone satisfies this cube".
    pub(super) fn as_cube(&self, sentence: Id) -> Option<(CubeId, bool)> {
        match self.types.formulas.as_kind(sentence)? {
            (&Kind::Someone(cube), sign) => Some((cube, sign)),
            _ => None,
        }
    }

    /// The type of each named object.
    pub(super) fn named_types(&self, sentences: &FormulaSet) -> Vec<FormulaSet> {
        let formulas = &self.types.formulas;
        let mut types = vec![FormulaSet::new(); self.abox.objects.len()];
        for sentence in sentences.iter() {
            if let Some((&Kind::Of(object, formula), sign)) = formulas.as_kind(sentence) {
                types[object].insert(formula.signed(sign));
            }
        }
        types
    }

    /// Learns that no moment holds all of `sentences`. Explanations give `rule` as the reason.
    pub(super) fn learn(&mut self, rule: &'static str, sentences: FormulaSet, run: &Run) {
        self.saturator.exclude(&sentences, None);
        if run.explaining {
            self.nogoods.push(Nogood {
                rule,
                formulas: sentences,
            });
        }
    }
}
