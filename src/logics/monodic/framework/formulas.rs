//! Sentences and formulas about one individual, in one DAG.
//!
//! Invariant: the two sorts meet only at [`Kind::Everyone`], [`Kind::Of`] and [`Kind::Holds`].

use super::FirstOrderRule;
use crate::dag::{Dag, FormulaSet, Id, Ids, Junction};
use crate::run::{Interrupt, Run};
use crate::syntax::{Expr, Name, Op};
use crate::util::hash::Interner;
use std::hash::Hash;

/// The formulas of a temporalisation whose rule has operators of the type `O`.
pub type Formulas<O> = Dag<Operator<O>>;

/// An operator of the framework, or of the first-order rule.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Operator<O>(pub(crate) Kind<O>);

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Kind<O> {
    /// An operator of the first-order rule.
    Rule(O),
    /// The sentence that every individual satisfies this.
    Everyone(Id),
    /// The sentence that a named object satisfies this.
    Of(usize, Id),
    /// The sentence that a role holds between two named objects.
    Related(Name, usize, usize),
    /// A sentence, as a formula about any individual.
    Holds(Id),
    /// The sentence that some individual satisfies all of a cube.
    Someone(usize),
    /// An until that this individual must meet before the breakpoint.
    Owed(Id),
    /// The mark that some individual puts off an until that it owes.
    Owing,
    /// Asks the individuals met from here to satisfy this tautology.
    Entry(Id),
    /// The individual continues one that left this cube. Unlike a conjunction, it is never simplified.
    Continues(FormulaSet),
    /// The individual need not continue one of the moment before.
    Newcomer,
    /// The tautology that this formula is false or true, which makes a type say which.
    Cut(Id),
    /// The individual keeps to the axioms that were [absorbed](super::absorption) under this number.
    Governed(usize),
    /// The label is about several individuals at once, and is not a type.
    Tuple,
}

/// The named objects, and how many role assertions there are about them.
#[derive(Default)]
pub(super) struct Names {
    pub(super) objects: Interner<Name>,
    pub(super) assertions: usize,
}

/// A lowered expression, and whether it is about an individual.
#[derive(Clone)]
pub(crate) struct Lowered {
    pub(crate) formula: Junction,
    pub(crate) is_open: bool,
}

impl<O: Hash + Eq> Formulas<O> {
    /// A formula about one individual, with an operator of the rule's.
    pub fn first_order(&mut self, operator: O) -> Id {
        self.kind(Kind::Rule(operator))
    }

    /// The rule's operator at the top of `formula`, and whether it is asserted or negated.
    pub fn as_first_order(&self, formula: Id) -> Option<(&O, bool)> {
        if let (Kind::Rule(operator), sign) = self.as_kind(formula)? {
            Some((operator, sign))
        } else {
            None
        }
    }

    /// The formula about one individual that says: all individuals satisfy `formula`.
    pub fn everywhere(&mut self, formula: Id) -> Id {
        let sentence = self.everyone(formula);
        self.holds(sentence)
    }

    pub(crate) fn kind(&mut self, kind: Kind<O>) -> Id {
        self.own(Operator(kind))
    }

    pub(crate) fn as_kind(&self, formula: Id) -> Option<(&Kind<O>, bool)> {
        let (Operator(kind), sign) = self.as_own(formula)?;
        Some((kind, sign))
    }

    pub(crate) fn everyone(&mut self, formula: Id) -> Id {
        match self.as_kind(formula) {
            // Domains are never empty.
            _ if formula.positive() == Id::TRUE => formula,
            Some((&Kind::Holds(sentence), sign)) => sentence.signed(sign),
            _ => self.kind(Kind::Everyone(formula)),
        }
    }

    pub(crate) fn holds(&mut self, sentence: Id) -> Id {
        self.self_dual(|sentence| Operator(Kind::Holds(sentence)), sentence)
    }

    /// The sentence that the named object with this number satisfies `formula`.
    pub fn of(&mut self, object: usize, formula: Id) -> Id {
        self.self_dual(|formula| Operator(Kind::Of(object, formula)), formula)
    }

    /// Applies a connective or a temporal operator, across sorts. `None` for any other operator.
    pub(crate) fn combine(
        &mut self,
        expr: &Expr,
        operands: &mut [Lowered],
        run: &Run,
    ) -> Option<Lowered> {
        if !expr.op().is_ltl_operator() {
            return None;
        }
        let is_open = operands.iter().any(|operand| operand.is_open);
        let lifted = |operand: &mut Lowered| {
            if operand.is_open == is_open {
                operand.formula.take()
            } else {
                self.opened(operand, run).into()
            }
        };
        let mut junctions: smallvec::SmallVec<[Junction; 2]> =
            operands.iter_mut().map(lifted).collect();
        Some(Lowered {
            formula: self.apply(expr, &mut junctions, run)?,
            is_open,
        })
    }

    /// `lowered` as a formula about one individual.
    pub(crate) fn opened(&mut self, lowered: &Lowered, run: &Run) -> Id {
        let formula = self.finish(&lowered.formula, run);
        if lowered.is_open {
            formula
        } else {
            self.holds(formula)
        }
    }

    /// The sentence that some individual satisfies `lowered`.
    pub(crate) fn closed(&mut self, lowered: &Lowered, run: &Run) -> Id {
        let formula = self.finish(&lowered.formula, run);
        if lowered.is_open {
            !self.everyone(!formula)
        } else {
            formula
        }
    }

    /// Lowers a language without variables, whose atoms are about the current individual.
    pub(super) fn lower_modal<R: FirstOrderRule<Operator = O>>(
        &mut self,
        expr: &Expr,
        rule: &mut R,
        names: &mut Names,
        run: &mut Run,
    ) -> Result<Lowered, Interrupt> {
        run.fold(expr, |expr, operands: &mut [Lowered], run| {
            if let Some(combined) = self.combine(expr, operands, run) {
                return Ok(combined);
            }
            self.note_sources(expr, operands.iter().map(|operand| &operand.formula), run);
            let operands: Ids = operands
                .iter()
                .map(|operand| self.opened(operand, run))
                .collect();
            let (formula, is_open) = match (expr.op(), &operands[..]) {
                (Op::Atom(name), _) => (self.atom(name), true),
                (Op::Top, _) => (Id::TRUE, true),
                (Op::Bottom, _) => (Id::FALSE, true),
                (Op::Everywhere, &[a]) => (self.everyone(a), false),
                (Op::Somewhere, &[a]) => (!self.everyone(!a), false),
                (op @ (Op::Included | Op::Equal), &[a, b]) => {
                    let concept = if *op == Op::Equal {
                        self.iff(a, b)
                    } else {
                        self.or([!a, b])
                    };
                    (self.everyone(concept), false)
                }
                (Op::Instance(object), &[a]) => {
                    (self.of(names.objects.intern(object.clone()), a), false)
                }
                (Op::Related(role, pair), _) => {
                    let [from, to] = pair.clone().map(|object| names.objects.intern(object));
                    let (assertion, is_new) =
                        match self.find_own(Operator(Kind::Related(role.clone(), from, to))) {
                            Some(known) => (known, false),
                            None => (self.kind(Kind::Related(role.clone(), from, to)), true),
                        };
                    if is_new {
                        names.assertions += 1;
                        rule.note_assertion(role, [from, to], assertion);
                    }
                    (assertion, false)
                }
                (op, operands) => (rule.lower(self, op, operands), true),
            };
            Ok(Lowered {
                formula: formula.into(),
                is_open,
            })
        })
    }
}
