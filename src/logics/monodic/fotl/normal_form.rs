//! From an expression to sentences, formulas about one individual, and blocks.

use super::operator::{Block, Formulas, Head, Heads, Predication, Slots, place};
use super::{Fragment, Obstacles};
use crate::dag::{Id, Junction, View};
use crate::logics::monodic::framework::{Closure, Lowered};
use crate::run::{Interrupt, Run};
use crate::syntax::{Expr, Op};
use crate::util::hash::{Interner, Map};

const STEPS_TO_MINISCOPE: u64 = 1 << 20;
const STEPS_PER_NODE: u64 = 256;

#[derive(Clone)]
struct Value {
    /// With two or more free variables, a formula about the slots that have their numbers.
    lowered: Lowered,
    /// Sorted.
    free: Slots,
    /// Quantifiers that are not applied yet, so that a run of them becomes one block. If there are
    /// any, the value is `forall bound. lowered`, negated unless `sign`, and `free` includes them.
    bound: Slots,
    sign: bool,
}

impl Value {
    fn new(formula: impl Into<Junction>, free: Slots) -> Self {
        Self {
            lowered: Lowered {
                formula: formula.into(),
                is_open: !free.is_empty(),
            },
            free,
            bound: Slots::new(),
            sign: true,
        }
    }

    fn negate(&mut self) {
        if self.bound.is_empty() {
            self.lowered.formula = !self.lowered.formula.take()
        } else {
            self.sign = !self.sign
        }
    }

    fn has_free(&self, variable: u32) -> bool {
        self.free.contains(&variable) && !self.bound.contains(&variable)
    }
}

struct Lowering<'a> {
    formulas: &'a mut Formulas,
    heads: &'a mut Heads,
    is_monadic: bool,
}

pub(super) fn lower(
    expr: &Expr,
    formulas: &mut Formulas,
    heads: &mut Heads,
    run: &mut Run,
) -> Result<Closure, Interrupt> {
    let post_order = run.post_order(expr)?;
    let is_monadic = Obstacles::is_monadic(&post_order);
    // Miniscoping can be exponential, and with two variables there is another way.
    let has_choice = is_monadic
        && Obstacles::of(&post_order, &|_| false).is_ok_and(|own| own.allow(Fragment::TwoVariable));
    let steps = STEPS_TO_MINISCOPE + STEPS_PER_NODE * post_order.len() as u64;
    drop(post_order);
    if has_choice
        && let Some(closure) = run.with_step_budget(steps, |run| {
            closure(
                expr,
                Lowering {
                    formulas,
                    heads,
                    is_monadic,
                },
                run,
            )
        })?
    {
        return Ok(closure);
    }
    closure(
        expr,
        Lowering {
            formulas,
            heads,
            is_monadic: is_monadic && !has_choice,
        },
        run,
    )
}

fn closure(expr: &Expr, mut lowering: Lowering<'_>, run: &mut Run) -> Result<Closure, Interrupt> {
    let mut variables = Interner::default();
    let mut root = run.fold(expr, |expr, operands: &mut [Value], run| {
        match (expr.op(), operands) {
            (Op::Atom(name), _) => Ok(Value::new(lowering.formulas.atom(name), Slots::new())),
            (Op::Predicate(name, arguments), _) => Ok(lowering.predicate(
                name,
                arguments
                    .iter()
                    .map(|argument| variables.intern(argument) as u32)
                    .collect(),
            )),
            (op @ (Op::Forall(variable) | Op::Exists(variable)), [body]) => {
                let mut value = std::mem::replace(body, Value::new(Id::TRUE, Slots::new()));
                lowering
                    .quantify(
                        &mut value,
                        variables.intern(variable) as u32,
                        matches!(op, Op::Forall(_)),
                        run,
                    )
                    .map(|()| value)
            }
            (Op::Not, [body]) if !body.bound.is_empty() => Ok(Value {
                sign: !body.sign,
                ..body.clone()
            }),
            (_, operands) => lowering.connective(expr, operands, run),
        }
    })?;
    lowering.settle(&mut root, false, run)?;
    let is_open = !root.free.is_empty();
    for variable in root.free.clone() {
        lowering.quantify(&mut root, variable, false, run)?;
    }
    lowering.settle(&mut root, true, run)?;
    Ok(Closure {
        sentence: lowering.formulas.finish(&root.lowered.formula, run),
        is_open,
    })
}

fn sorted(slots: impl IntoIterator<Item = u32>) -> Slots {
    let mut slots: Slots = slots.into_iter().collect();
    slots.sort_unstable();
    slots.dedup();
    slots
}

impl Lowering<'_> {
    fn predicate(&mut self, name: &crate::syntax::Name, slots: Slots) -> Value {
        let free = sorted(slots.iter().copied());
        if slots.len() == 1 {
            return Value::new(self.formulas.atom(name), free);
        }
        let head = Head::Predicate(self.heads.predicates.intern((name.clone(), slots.len())));
        let fact = self.formulas.applied(head, slots);
        self.of_slots(fact, free)
    }

    /// The value for a formula about slots, in the form that its number of variables calls for.
    fn of_slots(&mut self, formula: Id, free: Slots) -> Value {
        Value::new(
            if free.len() == 1 {
                self.formulas.collapsed(formula)
            } else {
                formula
            },
            free,
        )
    }

    fn connective(
        &mut self,
        expr: &Expr,
        operands: &mut [Value],
        run: &mut Run,
    ) -> Result<Value, Interrupt> {
        operands
            .iter_mut()
            .try_for_each(|operand| self.settle(operand, false, run))?;
        let free = sorted(
            operands
                .iter()
                .flat_map(|operand| operand.free.iter().copied()),
        );
        let lifted = |operand: &mut Value| match operand.free[..] {
            [only] if free.len() > 1 => {
                let formula = self.formulas.finish(&operand.lowered.formula, run);
                Lowered {
                    formula: self.formulas.at(only, formula).into(),
                    is_open: true,
                }
            }
            _ => Lowered {
                formula: operand.lowered.formula.take(),
                ..operand.lowered
            },
        };
        let mut operands: smallvec::SmallVec<[Lowered; 2]> =
            operands.iter_mut().map(lifted).collect();
        let lowered = self
            .formulas
            .combine(expr, &mut operands, run)
            .expect("the grammar has no other operator");
        Ok(Value::new(lowered.formula, free))
    }

    fn quantify(
        &mut self,
        value: &mut Value,
        variable: u32,
        universal: bool,
        run: &mut Run,
    ) -> Result<(), Interrupt> {
        if !value.has_free(variable) {
            return Ok(());
        }
        if value.sign != universal {
            self.settle(value, false, run)?;
        }
        if value.bound.is_empty() && !universal {
            value.negate();
        }
        value.sign = universal;
        value.bound.push(variable);
        Ok(())
    }

    /// Applies the pending quantifiers.
    fn settle(
        &mut self,
        value: &mut Value,
        is_closure: bool,
        run: &mut Run,
    ) -> Result<(), Interrupt> {
        if value.bound.is_empty() {
            return Ok(());
        }
        let mut body = self.formulas.finish(&value.lowered.formula, run);
        let mut free: Slots = value
            .free
            .iter()
            .copied()
            .filter(|variable| !value.bound.contains(variable))
            .collect();
        // A sentence says that everyone satisfies what the outermost quantifier governs.
        let outermost = if free.is_empty() {
            value.bound.pop()
        } else {
            None
        };
        free.extend(outermost);
        if self.is_monadic {
            for &variable in &value.bound {
                body = run.scoped(|run| self.miniscope(variable, body, run))?;
            }
        } else if !value.bound.is_empty() {
            let order: Slots = free.iter().chain(&value.bound).copied().collect();
            let local = self
                .formulas
                .renamed(body, |variable| place(&order, variable));
            let block = Block {
                free: free.len() as u32,
                width: order.len() as u32,
                body: local,
                is_closure,
            };
            // Renaming simplifies, and a tautology loses its guard on the way.
            body = match local.positive() {
                Id::TRUE => local,
                _ => self
                    .formulas
                    .applied(Head::Block(self.heads.blocks.intern(block)), free.clone()),
            };
        }
        let mut settled = if value.bound.is_empty() {
            Value::new(body, free)
        } else {
            self.of_slots(body, free)
        };
        if outermost.is_some() {
            let formula = self.formulas.finish(&settled.lowered.formula, run);
            settled = Value::new(self.formulas.everyone(formula), Slots::new());
        }
        if !value.sign {
            settled.negate();
        }
        *value = settled;
        Ok(())
    }

    /// `forall variable. body` for a monadic body, with the quantifier moved in until it governs
    /// one variable alone. What cannot be moved past is split into cases.
    fn miniscope(&mut self, variable: u32, body: Id, run: &mut Run) -> Result<Id, Interrupt> {
        let formulas = &mut *self.formulas;
        let slot = |formulas: &Formulas, leaf| {
            if let Some((&Predication::At(slot, _), _)) = formulas.as_first_order(leaf) {
                Some(slot)
            } else {
                None
            }
        };
        let mentions = |formulas: &Formulas, formula| {
            formulas
                .leaves(formula)
                .into_iter()
                .any(|leaf| slot(formulas, leaf) == Some(variable))
        };
        let mut done = Map::from_iter([(Id::FALSE, Id::FALSE)]);
        let mut stack = vec![body];
        while let Some(&formula) = stack.last() {
            let leaves = formulas.leaves(formula);
            run.step(32 * leaves.len())?;
            run.allocate(16);
            let foreign = leaves
                .iter()
                .copied()
                .find(|&leaf| slot(formulas, leaf).is_some_and(|own| own != variable));
            // The result is the conjunction, over these pairs, of the first or `forall` the second.
            let cases: Vec<(Id, Id)> = match (foreign, formulas.view(formula)) {
                _ if !mentions(formulas, formula) => vec![(formula, Id::FALSE)],
                (None, _) => {
                    let unary = formulas.collapsed(formula);
                    vec![(formulas.everywhere(unary), Id::FALSE)]
                }
                (_, View::And(conjuncts)) => conjuncts
                    .iter()
                    .map(|&conjunct| (Id::FALSE, conjunct))
                    .collect(),
                (Some(leaf), _) => match formulas
                    .disjuncts(formula)
                    .into_iter()
                    .partition::<Vec<Id>, _>(|&part| mentions(formulas, part))
                {
                    (inside, outside) if !outside.is_empty() => {
                        vec![(formulas.or(outside), formulas.or(inside))]
                    }
                    _ => [leaf, !leaf]
                        .map(|assumed| {
                            let decided = |_: &mut Formulas, other: Id| {
                                if other.positive() == leaf.positive() {
                                    Id::TRUE.signed(other == assumed)
                                } else {
                                    other
                                }
                            };
                            (!assumed, formulas.rewrite(formula, decided))
                        })
                        .into(),
                },
            };
            let height = stack.len();
            stack.extend(
                cases
                    .iter()
                    .map(|&(_, rest)| rest)
                    .filter(|rest| !done.contains_key(rest)),
            );
            if stack.len() == height {
                let clauses: Vec<Id> = cases
                    .iter()
                    .map(|(outside, rest)| formulas.or([*outside, done[rest]]))
                    .collect();
                done.insert(formula, formulas.and(clauses));
                stack.pop();
            }
        }
        Ok(done[&body])
    }
}
