//! The tableau within one moment. Its states are types, and the successors of a type are its
//! neighbours.
//!
//! Every label carries the *context*: the sentences of the moment that bear on all individuals.
//! So a type that was found once serves at every moment with the same context.

use super::absorption::Triggers;
use super::{FirstOrderRule, Formulas, Kind, Neighbour};
use crate::calculus::{Internal, SaturationRule, Successor, TransitionRule};
use crate::dag::{FormulaSet, Id, View};
use crate::logics::monodic::quasimodel::Domain;
use crate::run::{Interrupt, Run, Technique};
use crate::sat::{Expansion, Request, Saturation, Saturator, Scope};
use crate::util::hash::Interner;

pub(super) struct Types<R: FirstOrderRule> {
    pub(super) formulas: Formulas<R::Operator>,
    pub(super) rule: R,
    pub(super) saturator: Saturator,
    /// The [cuts](super::TupleRule::cuts) of a rule with tuples, and else `true`.
    cuts: Id,
    /// Whether the formula has any temporal operator.
    pub(super) is_temporal: bool,
    /// Whether quantifiers are moved past `X` and `G`, by the Barcan formula.
    pub(super) uses_barcan: bool,
    /// The surrogates of the sentences that types mention. Each moment must decide them.
    pub(super) mentioned: Interner<Id>,
    pub(super) triggers: Triggers,
}

/// How an individual comes into a moment.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Arrival {
    /// It continues an individual of the moment before, so the entry condition does not apply.
    Carried,
    New,
}

/// The core of a dead label, split by where its formulas come from.
pub(super) struct SplitCore {
    /// The sentences of the context that put formulas into the core.
    pub(super) sentences: FormulaSet,
    /// The formulas that were demanded of this individual in particular.
    pub(super) demands: FormulaSet,
}

impl<R: FirstOrderRule> Types<R> {
    pub(super) fn new(
        formulas: Formulas<R::Operator>,
        mut rule: R,
        domain: Domain,
        run: &Run,
    ) -> Self {
        let cuts = match rule.as_tuple_rule(Internal) {
            Some(tuple_rule) => tuple_rule.cuts(),
            None => Id::TRUE,
        };
        let uses_barcan = domain == Domain::Constant
            && run.uses(Technique::Merging)
            && !run.explaining
            && !run.skips_simplification();
        Self {
            is_temporal: formulas.has_temporal(0),
            formulas,
            rule,
            saturator: Saturator::new(),
            cuts,
            uses_barcan,
            mentioned: Interner::default(),
            triggers: Triggers::default(),
        }
    }

    /// Whether types keep all their formulas, so that a type can be tested against a set of
    /// demands.
    pub(super) fn keeps_all_formulas(&self) -> bool {
        self.is_temporal || self.cuts != Id::TRUE
    }

    /// The members of `set` that bear on all individuals.
    pub(super) fn context(&self, set: &FormulaSet) -> FormulaSet {
        set.iter()
            .filter(|&formula| self.is_context(formula))
            .collect()
    }

    fn is_context(&self, formula: Id) -> bool {
        match self.formulas.as_kind(formula) {
            Some((Kind::Everyone(_) | Kind::EntryCondition(_), sign)) => sign,
            Some((Kind::Someone(_) | Kind::Owing, sign)) => !sign,
            Some((Kind::Holds(_), _)) => true,
            _ => false,
        }
    }

    /// Whether a sentence of the context is there because some type mentions it.
    pub(super) fn is_mentioned(&self, sentence: Id) -> bool {
        let sentence = sentence.positive();
        let surrogate = self.formulas.find_kind(Kind::Holds(sentence));
        self.mentioned
            .find(&surrogate.unwrap_or(sentence))
            .is_some()
    }

    /// Whether `sentences` decide every sentence that a type has mentioned.
    pub(super) fn mentioned_are_decided(&self, sentences: &FormulaSet) -> bool {
        self.mentioned
            .iter()
            .all(|&sentence| sentences.contains(sentence) || sentences.contains(!sentence))
    }

    /// Whether a label or a state is about several individuals.
    pub(super) fn is_tuple(&self, set: &FormulaSet) -> bool {
        self.formulas
            .find_kind(Kind::Tuple)
            .is_some_and(|mark| set.contains(mark))
    }

    /// Parts of two of `types` that no two individuals can have at once. Only a rule with tuples
    /// can have such a conflict.
    pub(super) fn conflict(
        &mut self,
        types: &[&FormulaSet],
        run: &mut Run,
    ) -> Result<Option<[FormulaSet; 2]>, Interrupt> {
        match self.rule.as_tuple_rule(Internal) {
            Some(tuple_rule) => tuple_rule.conflict(&mut self.formulas, types, run),
            None => Ok(None),
        }
    }

    /// `context`, together with what it demands of one individual.
    pub(super) fn instantiate(&self, context: &FormulaSet, arrival: Arrival) -> FormulaSet {
        let demand = |sentence| match self.formulas.as_kind(sentence)? {
            (&Kind::Everyone(demand), _) => Some(demand),
            (&Kind::EntryCondition(demand), _) if arrival == Arrival::New => Some(demand),
            _ => None,
        };
        debug_assert!(context.iter().all(|sentence| self.is_context(sentence)));
        context
            .iter()
            .filter_map(demand)
            .chain([self.cuts])
            .filter(|&demand| demand != Id::TRUE)
            .chain(context.iter())
            .collect()
    }

    /// Splits the core of a label that was made by [instantiating](Self::instantiate) `context`.
    ///
    /// The cuts and the entry condition are left out. They are tautologies, so they cause nothing.
    pub(super) fn split_core(&self, core: &FormulaSet, context: &FormulaSet) -> SplitCore {
        let mut sentences = FormulaSet::new();
        let mut demands = FormulaSet::new();
        for formula in core.iter().filter(|&formula| formula != self.cuts) {
            match self.source_in(context, formula) {
                Some(sentence) if self.is_entry_condition(sentence) => {}
                Some(sentence) => sentences.insert(sentence),
                None => demands.insert(formula),
            }
        }
        SplitCore { sentences, demands }
    }

    /// The sentence of `context` that puts `formula` into a label, if there is one.
    fn source_in(&self, context: &FormulaSet, formula: Id) -> Option<Id> {
        let universal = self.formulas.find_kind(Kind::Everyone(formula));
        let condition = self.formulas.find_kind(Kind::EntryCondition(formula));
        [Some(formula), universal, condition]
            .into_iter()
            .flatten()
            .find(|&sentence| context.contains(sentence))
    }

    fn is_entry_condition(&self, sentence: Id) -> bool {
        matches!(
            self.formulas.as_kind(sentence),
            Some((Kind::EntryCondition(_), _))
        )
    }
}

/// The α or β rule for a formula about one individual. The rules for untils are the paper's
/// surrogate axioms.
fn expand<R: FirstOrderRule>(
    formula: Id,
    formulas: &mut Formulas<R::Operator>,
    rule: &mut R,
    mentioned: &mut Interner<Id>,
    has_tuples: bool,
) -> Expansion {
    if let View::Until(hold, goal) = formulas.view(formula) {
        let later = formulas.next(formula);
        return formulas.fulfil_or_wait(hold, goal, later);
    }
    match formulas.as_kind(formula) {
        Some((Kind::Rule(_), _)) => rule.expand(formulas, formula),
        Some((Kind::Continues(cube), true)) => Expansion::alpha("continue", cube.iter()),
        Some((&Kind::Cut(inner), true)) => Expansion::beta("cut", [!inner, inner]),
        Some((&Kind::Owed(until), true)) => {
            let View::Until(hold, goal) = formulas.view(until) else {
                unreachable!("only untils are owed")
            };
            let still_owed = [formulas.next(until), formulas.next(formula)];
            let later = formulas.and(still_owed);
            formulas.fulfil_or_wait(hold, goal, later)
        }
        Some((&Kind::Holds(sentence), sign)) => {
            mentioned.insert(formula.positive());
            match formulas.as_kind(sentence) {
                // What holds of everyone holds of this individual, whatever the moment has chosen.
                // Tuples would share this expansion, but a tuple is not an individual.
                Some((&Kind::Everyone(body), _)) if sign && !has_tuples => {
                    Expansion::alpha("∀", [body]).kept()
                }
                _ => Expansion::elementary(),
            }
        }
        _ => formulas.expand(formula),
    }
}

impl<R: FirstOrderRule> SaturationRule for Types<R> {
    type State = FormulaSet;

    /// Labels come from the flock. The empty label stands for any individual.
    fn root(&self) -> FormulaSet {
        FormulaSet::new()
    }

    fn saturate(
        &mut self,
        request: &Request<'_>,
        run: &mut Run,
    ) -> Result<Saturation<FormulaSet>, Interrupt> {
        let keeps_all = self.keeps_all_formulas();
        let has_tuples = self.cuts != Id::TRUE;
        let newcomer = self.formulas.find_kind(Kind::Newcomer);
        let request = Request {
            avoid: newcomer.as_slice(),
            ..*request
        };
        self.saturator.saturate(&request, run, |formula| {
            let formulas = &mut self.formulas;
            let rule = &mut self.rule;
            let expansion = expand(formula, formulas, rule, &mut self.mentioned, has_tuples);
            let expansion = self.triggers.add_axioms(expansion, formula, formulas, rule);
            if keeps_all {
                expansion.kept()
            } else {
                expansion
            }
        })
    }

    fn exclude(&mut self, formulas: &FormulaSet, scope: Option<Scope>) {
        self.saturator.exclude(formulas, scope);
    }
}

impl<R: FirstOrderRule> TransitionRule for Types<R> {
    fn successors(&mut self, state: &FormulaSet) -> Vec<Successor> {
        let neighbours = self.rule.neighbours(&mut self.formulas, state);
        if neighbours.is_empty() {
            return Vec::new();
        }
        let context = self.context(state);
        let instantiated = self.instantiate(&context, Arrival::New);
        let successor = |neighbour: Neighbour| {
            // A tuple is not an individual, so it only passes the context on.
            let inherited = if self.is_tuple(&neighbour.demands) {
                &context
            } else {
                &instantiated
            };
            Successor::new("∃", neighbour.demands.union(inherited))
        };
        neighbours.into_iter().map(successor).collect()
    }

    fn blame(&mut self, state: &FormulaSet, index: usize, demands: &FormulaSet) -> FormulaSet {
        let core = self.split_core(demands, &self.context(state));
        let causes = self
            .rule
            .blame(&mut self.formulas, state, index, &core.demands);
        core.sentences.union(&causes)
    }
}
