//! The tableau within one moment: its states are types, and their successors their neighbours.
//!
//! Every label carries the *context*: the sentences of the moment that bear on all individuals.
//! So a type that was found once serves at every moment with the same context.

use super::absorption::Triggers;
use super::{FirstOrderRule, Formulas, Kind};
use crate::calculus::Internal;
use crate::calculus::{SaturationRule, Successor, TransitionRule};
use crate::dag::{FormulaSet, Id, View};
use crate::run::{Interrupt, Run};
use crate::sat::{Expansion, Request, Saturation, Saturator, Scope};
use crate::util::hash::Interner;

pub(super) struct Types<R: FirstOrderRule> {
    pub(super) formulas: Formulas<R::Operator>,
    pub(super) rule: R,
    pub(super) saturator: Saturator,
    /// Whether the formula speaks of time at all.
    pub(super) is_temporal: bool,
    /// Whether quantifiers are moved past `X` and `G`.
    pub(super) commutes: bool,
    /// The sentences that types mention. Each moment must decide them.
    pub(super) mentioned: Interner<Id>,
    pub(super) triggers: Triggers,
}

/// How an individual comes into a moment.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Arrival {
    /// It continues one of the moment before, and needs no entry.
    Carried,
    New,
}

impl<R: FirstOrderRule> Types<R> {
    /// Whether types keep all their formulas, so that one can be tested against a set of demands.
    pub(super) fn keeps_all(&self) -> bool {
        self.is_temporal || self.rule.cuts(Internal) != Id::TRUE
    }

    pub(super) fn is_context(&self, formula: Id) -> bool {
        matches!(
            self.formulas.as_kind(formula),
            Some(
                (Kind::Everyone(_) | Kind::Entry(_), true)
                    | (Kind::Someone(_) | Kind::Owing, false)
                    | (Kind::Holds(_), _)
            )
        )
    }

    /// Whether a sentence of the context is there because some type mentions it.
    pub(super) fn is_mentioned(&self, sentence: Id) -> bool {
        let surrogate = self
            .formulas
            .find_own(super::Operator(Kind::Holds(sentence.positive())));
        self.mentioned
            .find(&surrogate.unwrap_or(sentence.positive()))
            .is_some()
    }

    /// Whether `sentences` decide all that types have mentioned.
    pub(super) fn are_decided(&self, sentences: &FormulaSet) -> bool {
        self.mentioned
            .iter()
            .all(|&sentence| sentences.contains(sentence) || sentences.contains(!sentence))
    }

    pub(super) fn is_tuple(&self, formulas: &FormulaSet) -> bool {
        self.formulas
            .find_own(super::Operator(Kind::Tuple))
            .is_some_and(|tuple| formulas.contains(tuple))
    }

    /// `context`, with what it asks of one individual.
    pub(super) fn applied(&self, context: &FormulaSet, arrival: Arrival) -> FormulaSet {
        let demand = |formula| match self.formulas.as_kind(formula)? {
            (&Kind::Everyone(demand), _) => Some(demand),
            (&Kind::Entry(demand), _) if arrival == Arrival::New => Some(demand),
            _ => None,
        };
        context
            .iter()
            .filter_map(demand)
            .chain([self.rule.cuts(Internal)])
            .filter(|&demand| demand != Id::TRUE)
            .chain(context.iter())
            .collect()
    }

    /// Splits the core of a label into the part of `context` behind it, and the label's own demands.
    pub(super) fn split(
        &self,
        core: &FormulaSet,
        context: &FormulaSet,
    ) -> (FormulaSet, FormulaSet) {
        let mut sentences = FormulaSet::new();
        let mut own = FormulaSet::new();
        for formula in core
            .iter()
            .filter(|&formula| formula != self.rule.cuts(Internal))
        {
            let wrapped = [Kind::Everyone(formula), Kind::Entry(formula)]
                .map(|kind| self.formulas.find_own(super::Operator(kind)));
            match [Some(formula)]
                .into_iter()
                .chain(wrapped)
                .flatten()
                .find(|&sentence| context.contains(sentence))
            {
                // An entry is a tautology, and so no cause of anything.
                Some(sentence)
                    if matches!(self.formulas.as_kind(sentence), Some((Kind::Entry(_), _))) => {}
                Some(sentence) => sentences.insert(sentence),
                None => own.insert(formula),
            }
        }
        (sentences, own)
    }

    fn context(&self, state: &FormulaSet) -> FormulaSet {
        state
            .iter()
            .filter(|&formula| self.is_context(formula))
            .collect()
    }
}

/// The rules for a formula about one individual. Those for untils are the paper's surrogate axioms.
fn expand<R: FirstOrderRule>(
    formulas: &mut Formulas<R::Operator>,
    rule: &mut R,
    mentioned: &mut Interner<Id>,
    formula: Id,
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
                // What holds of everyone holds of this individual, whatever the moment has chosen. But a
                // rule with cuts has tuples, which share this expansion and are no individual.
                Some((&Kind::Everyone(each), _)) if sign && rule.cuts(Internal) == Id::TRUE => {
                    Expansion::alpha("∀", [each]).kept()
                }
                _ => Expansion::elementary(),
            }
        }
        _ => formulas.expand(formula),
    }
}

impl<R: FirstOrderRule> SaturationRule for Types<R> {
    type State = FormulaSet;

    /// Labels come from the flock; the empty one stands for any individual.
    fn root(&self) -> FormulaSet {
        FormulaSet::new()
    }

    fn saturate(
        &mut self,
        request: &Request<'_>,
        run: &mut Run,
    ) -> Result<Saturation<FormulaSet>, Interrupt> {
        let keeps_all = self.keeps_all();
        let Self {
            formulas,
            rule,
            saturator,
            mentioned,
            triggers,
            ..
        } = self;
        let newcomer = formulas.find_own(super::Operator(Kind::Newcomer));
        saturator.saturate(
            &Request {
                avoid: newcomer.as_slice(),
                ..*request
            },
            run,
            |formula| {
                let expansion = triggers.extend(
                    expand(formulas, rule, mentioned, formula),
                    formula,
                    formulas,
                    rule,
                );
                if keeps_all {
                    expansion.kept()
                } else {
                    expansion
                }
            },
        )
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
        let applied = self.applied(&context, Arrival::New);
        let successor = |neighbour: super::Neighbour| {
            let inherited = if self.is_tuple(&neighbour.demands) {
                &context
            } else {
                &applied
            };
            Successor::new("∃", neighbour.demands.union(inherited))
        };
        neighbours.into_iter().map(successor).collect()
    }

    fn blame(&mut self, state: &FormulaSet, index: usize, demands: &FormulaSet) -> FormulaSet {
        let (sentences, own) = self.split(demands, &self.context(state));
        sentences.union(&self.rule.blame(&mut self.formulas, state, index, &own))
    }
}
