//! The formulas of a proof, hash-consed: equal formulas get equal numbers.
//!
//! The table simplifies nothing, except that an operator which commutes with the connectives lets
//! a negation or a constant pass through.

use super::{Literal, Operator, System};
use crate::run::{Reservation, Run};
use crate::util::hash::Interner;
use smallvec::SmallVec;

/// A node in the array of the interner, and as much again for the hash table and spare capacity.
const NODE_BYTES: usize = 2 * size_of::<Node>();

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Node {
    pub(crate) operator: Operator,
    pub(crate) operands: SmallVec<[Literal; 3]>,
}

/// Invariant: the first node is `true`, and each node comes after its operands.
pub(crate) struct Table {
    pub(crate) system: System,
    pub(crate) nodes: Interner<Node>,
    /// For each node, whether it [is shared](Self::is_shared()).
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
        let first = table.add(Operator::True, &[]);
        debug_assert_eq!(first, Literal::TRUE);
        table
    }

    /// The formula with this operator and these operands, which is added if it is new.
    pub(crate) fn add(&mut self, operator: Operator, operands: &[Literal]) -> Literal {
        let is_known = |operand: &Literal| operand.node() < self.nodes.len();
        debug_assert!(operands.iter().all(is_known));
        let is_shared = self.makes_shared(&operator, operands);
        let (index, is_new) = self.nodes.insert(Node {
            operator,
            operands: operands.into(),
        });
        if is_new {
            self.is_shared.push(is_shared);
            self.reservation.add(NODE_BYTES + size_of_val(operands));
        }
        Literal::of_node(index)
    }

    /// The operator and the operands of `literal`, whatever its sign.
    pub(crate) fn view(&self, literal: Literal) -> (&Operator, &[Literal]) {
        let node = &self.nodes[literal.node()];
        (&node.operator, &node.operands)
    }

    /// The operator of `literal`, whatever its sign.
    pub(crate) fn operator(&self, literal: Literal) -> &Operator {
        &self.nodes[literal.node()].operator
    }

    /// The operands of `literal`, whatever its sign.
    pub(crate) fn operands(&self, literal: Literal) -> &[Literal] {
        &self.nodes[literal.node()].operands
    }

    /// Whether `literal` is a state formula or a sentence. Its value is then shared by all paths
    /// from a state, or by all individuals of a moment.
    pub(crate) fn is_shared(&self, literal: Literal) -> bool {
        self.is_shared[literal.node()]
    }

    /// Whether the formula with this operator and these operands is shared.
    fn makes_shared(&self, operator: &Operator, operands: &[Literal]) -> bool {
        let are_operands_shared = || operands.iter().all(|&operand| self.is_shared(operand));
        match operator {
            Operator::True
            | Operator::AllPaths
            | Operator::Witness
            | Operator::Everywhere
            | Operator::Object(_)
            | Operator::Related(..) => true,
            Operator::Atom(_) => self.system == System::Paths,
            Operator::And => are_operands_shared(),
            Operator::Next | Operator::Until => {
                self.system == System::Individuals && are_operands_shared()
            }
            _ => false,
        }
    }

    /// Whether `literal` is a point or the negation of one, and so no formula.
    pub(super) fn is_point(&self, literal: Literal) -> bool {
        self.operator(literal).is_point()
    }

    /// Whether `literal` is a point that is not negated.
    pub(super) fn is_proper_point(&self, literal: Literal) -> bool {
        self.is_point(literal) && literal.is_positive()
    }

    /// Whether the system has `operator`, and `operands` are of the number and sorts that it takes.
    pub(super) fn is_well_formed(&self, operator: &Operator, operands: &[Literal]) -> bool {
        use Operator::*;
        let system = self.system;
        let is_formula = |operand: Literal| !self.is_point(operand);
        let takes_formulas = |count: usize| {
            operands.len() == count && operands.iter().all(|&operand| is_formula(operand))
        };
        let are_points =
            |a: Literal, b: Literal| self.is_proper_point(a) && self.is_proper_point(b);
        match operator {
            True | Atom(_) => takes_formulas(0),
            And => takes_formulas(operands.len()),
            Next => !system.has_intervals() && takes_formulas(1),
            Until => !system.has_intervals() && takes_formulas(2),
            Last => system.is_finite_line() && takes_formulas(0),
            First => system.is_line() && takes_formulas(0),
            Yesterday => system.is_line() && takes_formulas(1),
            Since => system.is_line() && takes_formulas(2),
            Knows(_) => system.has_agents() && takes_formulas(1),
            AllPaths => system == System::Paths && takes_formulas(1),
            Witness => takes_formulas(2) && *self.operator(operands[0]) == AllPaths,
            AllRelated(_) | Necessarily | Everywhere | Object(_) => {
                system == System::Individuals && takes_formulas(1)
            }
            Related(..) => system == System::Individuals && takes_formulas(0),
            Pi | Start | End => system.has_intervals() && takes_formulas(0),
            Chop | ExtendLeft | ExtendRight => system.has_intervals() && takes_formulas(2),
            SomeInterval(_) | WitnessStart | WitnessEnd => {
                system.has_intervals() && takes_formulas(1)
            }
            On => {
                system.has_intervals()
                    && matches!(*operands, [a, b, inner] if are_points(a, b) && is_formula(inner))
            }
            Before | Same => {
                system.has_intervals() && matches!(*operands, [a, b] if are_points(a, b))
            }
        }
    }

    /// `operand` under an operator that commutes with the connectives, and whose other operands are
    /// `parameters`. A negation moves outside the operator, and a constant stays as it is.
    pub(crate) fn add_commuting(
        &mut self,
        operator: Operator,
        parameters: &[Literal],
        operand: Literal,
    ) -> Literal {
        debug_assert!(operator.commutes_with_connectives());
        if operand.is_constant() {
            return operand;
        }
        let operands = [parameters, &[operand.positive()]].concat();
        self.add(operator, &operands).signed(operand.is_positive())
    }

    /// `operand` under the operator and the parameters of `pattern`, in place of the last operand
    /// of `pattern`. That operator must commute with the connectives.
    pub(crate) fn add_like(&mut self, pattern: Literal, operand: Literal) -> Literal {
        let Node { operator, operands } = self.nodes[pattern.node()].clone();
        self.add_commuting(operator, &operands[..operands.len() - 1], operand)
    }

    pub(crate) fn next(&mut self, operand: Literal) -> Literal {
        self.add_commuting(Operator::Next, &[], operand)
    }

    /// That this moment is the last, which is `false` unless time ends.
    pub(crate) fn last(&mut self) -> Literal {
        if self.system.is_finite_line() {
            self.add(Operator::Last, &[])
        } else {
            Literal::FALSE
        }
    }

    /// That this moment is the first. A system without a past cannot tell a moment from a first
    /// one, so there it is `true`.
    pub(crate) fn first(&mut self) -> Literal {
        if self.system.is_line() {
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
}
