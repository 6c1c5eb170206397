//! The formulas of a proof, each with a number, and the user's formula among them.
//!
//! Equal formulas get equal numbers. Nothing is simplified: other operators are only written out in these.

use crate::run::{Interrupt, Reservation, Run};
use crate::syntax::{Expr, Name, Op, Relation};
use crate::util::hash::Interner;
use smallvec::SmallVec;

/// The kind of model that a logic has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum System {
    /// A line of moments with a start, and with an end if it is finite.
    Line { is_finite: bool },
    /// Endless lines, with relations for agents: equivalences, or else serial, transitive and Euclidean.
    Agents { is_reflexive: bool },
    /// The paths of a Kripke structure.
    Paths,
    /// Individuals on an endless line, with roles, a preorder, and names.
    Individuals,
    /// The intervals of an order in which each interval is linear.
    Intervals { is_linear: bool, is_strict: bool },
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    True,
    Atom(Name),
    And,
    /// Its operand at the next moment, or at this one if it is the last.
    Next,
    Until,
    Last,
    First,
    Yesterday,
    Since,
    Knows(Name),
    AllPaths,
    /// Of `A π` and a path formula: that one holds on a path which is chosen for each state, and refutes π if any does.
    Witness,
    AllRelated(Name),
    Necessarily,
    Everywhere,
    /// Its operand holds of the individual with this name.
    Object(Name),
    Related(Name, Box<[Name; 2]>),
    Pi,
    Chop,
    ExtendLeft,
    ExtendRight,
    SomeInterval(Relation),
    /// Of two points and a formula: it holds between them; if they make no interval, on the present one.
    On,
    Before,
    Same,
    /// The points: an end of the present interval, and an end of the witness that is chosen for an `On`.
    Start,
    End,
    WitnessStart,
    WitnessEnd,
}

/// Node number n as 2n, or its negation as 2n + 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Literal(pub(crate) u32);

impl Literal {
    pub(crate) const TRUE: Self = Self(0);
    pub(crate) const FALSE: Self = Self(1);

    pub(crate) fn node(self) -> usize {
        self.0 as usize / 2
    }

    pub(crate) fn is_positive(self) -> bool {
        self.0.is_multiple_of(2)
    }

    /// Itself if `sign`, else its negation.
    pub(crate) fn signed(self, sign: bool) -> Self {
        Self(self.0 ^ u32::from(!sign))
    }

    pub(crate) fn positive(self) -> Self {
        Self(self.0 & !1)
    }
}

impl std::ops::Not for Literal {
    type Output = Self;

    fn not(self) -> Self {
        self.signed(false)
    }
}

/// A disjunction. Invariant: it is sorted, and has no `false` and no literal twice.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Clause(Vec<Literal>);

impl Clause {
    pub(crate) fn of(literals: &[Literal]) -> Self {
        let mut literals = literals.to_vec();
        literals.retain(|&literal| literal != Literal::FALSE);
        literals.sort_unstable();
        literals.dedup();
        Self(literals)
    }

    pub(crate) fn has(&self, literal: Literal) -> bool {
        literal == Literal::FALSE || self.0.binary_search(&literal).is_ok()
    }

    /// Whether it is at least as strong as the disjunction of `literals`.
    pub(crate) fn is_within(&self, literals: &[Literal]) -> bool {
        let wider = Self::of(literals);
        self.iter().all(|&literal| wider.has(literal))
    }
}

impl std::ops::Deref for Clause {
    type Target = [Literal];

    fn deref(&self) -> &[Literal] {
        &self.0
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Node {
    pub(crate) operator: Operator,
    pub(crate) operands: SmallVec<[Literal; 3]>,
}

pub(crate) struct Table {
    pub(crate) system: System,
    pub(crate) nodes: Interner<Node>,
    /// For each node: whether it is the same on all paths from a state, or for all individuals of a moment.
    is_shared: Vec<bool>,
    reservation: Reservation,
}

impl Table {
    pub(crate) fn new(system: System, run: &Run) -> Self {
        let mut table = Self {
            system,
            nodes: Interner::default(),
            is_shared: Vec::new(),
            reservation: run.reservation(),
        };
        table.add(Operator::True, &[]);
        table
    }

    pub(crate) fn add(&mut self, operator: Operator, operands: &[Literal]) -> Literal {
        let is_shared = match operator {
            Operator::True | Operator::AllPaths | Operator::Witness => true,
            Operator::Everywhere | Operator::Object(_) | Operator::Related(..) => true,
            Operator::Atom(_) => self.system == System::Paths,
            Operator::And => operands.iter().all(|&operand| self.is_shared(operand)),
            Operator::Next | Operator::Until => {
                self.system == System::Individuals
                    && operands.iter().all(|&operand| self.is_shared(operand))
            }
            _ => false,
        };
        let (number, is_new) = self.nodes.insert(Node {
            operator,
            operands: operands.into(),
        });
        if is_new {
            self.is_shared.push(is_shared);
            // The run's ceiling on memory keeps the numbers in range.
            self.reservation
                .add(2 * size_of::<Node>() + 4 * operands.len());
        }
        Literal(2 * number as u32)
    }

    /// The operator and operands of `literal`, or of its negation.
    pub(crate) fn view(&self, literal: Literal) -> (&Operator, &[Literal]) {
        let node = &self.nodes[literal.node()];
        (&node.operator, &node.operands)
    }

    /// Whether it is a state formula, or a sentence.
    pub(crate) fn is_shared(&self, literal: Literal) -> bool {
        self.is_shared[literal.node()]
    }

    pub(super) fn is_point(&self, literal: Literal) -> bool {
        matches!(
            self.view(literal).0,
            Operator::Start | Operator::End | Operator::WitnessStart | Operator::WitnessEnd
        )
    }

    /// Whether the system has `operator`, and it can take these operands.
    pub(super) fn admits(&self, operator: &Operator, operands: &[Literal]) -> bool {
        use Operator::*;
        let on_intervals = matches!(self.system, System::Intervals { .. });
        let (is_known, points, formulas) = match operator {
            True | Atom(_) => (true, 0, 0),
            And => (true, 0, operands.len()),
            Next => (!on_intervals, 0, 1),
            Until => (!on_intervals, 0, 2),
            Last => (self.system == System::Line { is_finite: true }, 0, 0),
            First => (matches!(self.system, System::Line { .. }), 0, 0),
            Yesterday | Since => (
                matches!(self.system, System::Line { .. }),
                0,
                1 + usize::from(*operator == Since),
            ),
            Knows(_) => (matches!(self.system, System::Agents { .. }), 0, 1),
            AllPaths => (self.system == System::Paths, 0, 1),
            Witness => (
                operands
                    .first()
                    .is_some_and(|&first| *self.view(first).0 == AllPaths),
                0,
                2,
            ),
            AllRelated(_) | Necessarily | Everywhere | Object(_) => {
                (self.system == System::Individuals, 0, 1)
            }
            Related(..) => (self.system == System::Individuals, 0, 0),
            Pi | Start | End => (on_intervals, 0, 0),
            Chop | ExtendLeft | ExtendRight => (on_intervals, 0, 2),
            SomeInterval(_) | WitnessStart | WitnessEnd => (on_intervals, 0, 1),
            On => (on_intervals, 2, 1),
            Before | Same => (on_intervals, 2, 0),
        };
        let is_sorted = |(place, &operand): (usize, &Literal)| match place < points {
            true => self.is_point(operand) && operand.is_positive(),
            false => !self.is_point(operand),
        };
        is_known
            && operands.len() == points + formulas
            && operands.iter().enumerate().all(is_sorted)
    }

    /// `operand` under an operator that commutes with the connectives, whose other operands are `parameters`.
    pub(crate) fn lens(
        &mut self,
        operator: Operator,
        parameters: &[Literal],
        operand: Literal,
    ) -> Literal {
        if operand.positive() == Literal::TRUE {
            return operand;
        }
        self.add(operator, &[parameters, &[operand.positive()]].concat())
            .signed(operand.is_positive())
    }

    pub(crate) fn next(&mut self, operand: Literal) -> Literal {
        self.lens(Operator::Next, &[], operand)
    }

    pub(crate) fn last(&mut self) -> Literal {
        if self.system == (System::Line { is_finite: true }) {
            self.add(Operator::Last, &[])
        } else {
            Literal::FALSE
        }
    }

    pub(crate) fn first(&mut self) -> Literal {
        if matches!(self.system, System::Line { .. }) {
            self.add(Operator::First, &[])
        } else {
            Literal::TRUE
        }
    }

    pub(crate) fn and(&mut self, operands: &[Literal]) -> Literal {
        self.add(Operator::And, operands)
    }

    pub(crate) fn eventually(&mut self, operand: Literal) -> Literal {
        self.add(Operator::Until, &[Literal::TRUE, operand])
    }

    pub(crate) fn always(&mut self, operand: Literal) -> Literal {
        !self.eventually(!operand)
    }

    /// The user's formula. `None` if it has an operator that no rule is about.
    pub(crate) fn formula(
        &mut self,
        expr: &Expr,
        run: &mut Run,
    ) -> Result<Option<Literal>, Interrupt> {
        run.fold(expr, |expr, operands: &mut [Option<Literal>], _| {
            let operands: Option<SmallVec<[Literal; 2]>> = operands.iter().copied().collect();
            Ok(operands.and_then(|operands| self.written_out(expr.op(), &operands)))
        })
    }

    fn written_out(&mut self, op: &Op, operands: &[Literal]) -> Option<Literal> {
        use Operator::*;
        let a = operands.first().copied().unwrap_or(Literal::TRUE);
        let b = operands.last().copied().unwrap_or(Literal::TRUE);
        Some(match op {
            Op::True | Op::Top => Literal::TRUE,
            Op::False | Op::Bottom => Literal::FALSE,
            Op::Atom(name) => self.add(Atom(name.clone()), &[]),
            Op::Not => !a,
            Op::And => self.and(&[a, b]),
            Op::Or => !self.and(&[!a, !b]),
            Op::Implies => !self.and(&[a, !b]),
            Op::Iff => {
                let directions = [!self.and(&[a, !b]), !self.and(&[!a, b])];
                self.and(&directions)
            }
            Op::Next => {
                let parts = [!self.last(), self.next(a)];
                self.and(&parts)
            }
            Op::WeakNext => !self.written_out(&Op::Next, &[!a])?,
            Op::Eventually => self.eventually(a),
            Op::Always => self.always(a),
            Op::Until => self.add(Until, &[a, b]),
            Op::Release => !self.add(Until, &[!a, !b]),
            Op::WeakUntil => {
                let neither = self.and(&[!a, !b]);
                !self.add(Until, &[!b, neither])
            }
            Op::Yesterday => self.add(Yesterday, &[a]),
            Op::WeakYesterday => !self.add(Yesterday, &[!a]),
            Op::Once => self.add(Since, &[Literal::TRUE, a]),
            Op::Historically => !self.add(Since, &[Literal::TRUE, !a]),
            Op::Since => self.add(Since, &[a, b]),
            Op::Triggered => !self.add(Since, &[!a, !b]),
            Op::Knows(agent) => self.add(Knows(agent.clone()), &[a]),
            Op::Considers(agent) => !self.add(Knows(agent.clone()), &[!a]),
            Op::AllPaths => self.add(AllPaths, &[a]),
            Op::SomePath => !self.add(AllPaths, &[!a]),
            Op::AllRelated(role) => self.add(AllRelated(role.clone()), &[a]),
            Op::SomeRelated(role) => !self.add(AllRelated(role.clone()), &[!a]),
            Op::Necessarily => self.add(Necessarily, &[a]),
            Op::Possibly => !self.add(Necessarily, &[!a]),
            Op::Everywhere => self.add(Everywhere, &[a]),
            Op::Somewhere => !self.add(Everywhere, &[!a]),
            Op::Included | Op::Equal => {
                let concept = self.written_out(
                    if *op == Op::Equal {
                        &Op::Iff
                    } else {
                        &Op::Implies
                    },
                    operands,
                )?;
                self.add(Everywhere, &[concept])
            }
            Op::Instance(object) => self.lens(Object(object.clone()), &[], a),
            Op::Related(role, objects) => self.add(Related(role.clone(), objects.clone()), &[]),
            Op::Point
                if matches!(
                    self.system,
                    System::Intervals {
                        is_strict: true,
                        ..
                    }
                ) =>
            {
                Literal::FALSE
            }
            Op::Point => self.add(Pi, &[]),
            Op::Unit => {
                let proper = !self.written_out(&Op::Point, &[])?;
                let divisible = self.add(Chop, &[proper, proper]);
                self.and(&[proper, !divisible])
            }
            Op::Tail => {
                let unit = self.written_out(&Op::Unit, &[])?;
                self.add(Chop, &[unit, a])
            }
            Op::Chop => self.add(Chop, &[a, b]),
            Op::ExtendLeft => self.add(ExtendLeft, &[a, b]),
            Op::ExtendRight => self.add(ExtendRight, &[a, b]),
            Op::SomeInterval(relation) => self.add(SomeInterval(*relation), &[a]),
            Op::EveryInterval(relation) => !self.add(SomeInterval(*relation), &[!a]),
            Op::Predicate(..) | Op::Forall(_) | Op::Exists(_) | Op::Prefix(_) | Op::Infix(_) => {
                return None;
            }
        })
    }
}
