//! Random expressions for a grammar, by weighted recursive descent with reuse of subformulas.
//!
//! The order of the draws is what a seed means, so changing it changes every seeded test.

mod first_order;
mod paths;

use crate::calculus::random::{Dice, Signature};
use crate::syntax::{Expr, Family, Grammar, Op, Relation};
use first_order::{Fragment, VARIABLES};

// An entry that is listed twice is drawn twice as often.
const TEMPORAL: [Op; 8] = [
    Op::Next,
    Op::Next,
    Op::Eventually,
    Op::Always,
    Op::Always,
    Op::Until,
    Op::WeakUntil,
    Op::Release,
];
const PAST_AND_WEAK_NEXT: [Op; 7] = [
    Op::Yesterday,
    Op::WeakYesterday,
    Op::Once,
    Op::Historically,
    Op::Since,
    Op::Triggered,
    Op::WeakNext,
];
const CONNECTIVES: [Op; 7] = [
    Op::Not,
    Op::Not,
    Op::And,
    Op::And,
    Op::Or,
    Op::Implies,
    Op::Iff,
];

/// How many free variables a whole first-order formula may have. Most are sentences.
const FREE_VARIABLE_COUNTS: [usize; 10] = [0, 0, 0, 0, 0, 0, 0, 0, 1, 2];
/// One formula in this many is `true` or `false`, whatever its size was to be.
const CONSTANT_ODDS: usize = 100;
/// In a description logic, a formula below this size is always a single axiom.
const MIN_COMPOUND_AXIOM_SIZE: usize = 4;

/// The kind of expression that may stand at a position.
#[derive(Clone, PartialEq)]
enum Sort {
    Formula,
    Concept,
    /// A first-order formula, with the variables that may be free in it.
    FirstOrder(Vec<&'static str>),
}

/// An expression that has been generated, with the sort and the size that were asked for.
#[derive(Clone)]
struct Generated {
    expr: Expr,
    sort: Sort,
    size: usize,
}

struct Generator<'a> {
    dice: Dice<'a>,
    grammar: &'a Grammar,
    signature: &'a Signature,
    fragment: Fragment,
    /// Whether the logic admits a formula.
    admits: fn(&Expr) -> bool,
    /// All subformulas so far. Reusing them, perhaps negated, is what makes many formulas
    /// unsatisfiable.
    generated: Vec<Generated>,
}

/// A conjunction of up to four random formulas that share subformulas. The logic may refuse it.
pub(super) fn expr(
    mut dice: Dice<'_>,
    grammar: &Grammar,
    signature: &Signature,
    admits: fn(&Expr) -> bool,
) -> Expr {
    let mut fragment = Fragment::draw(&mut dice, grammar);
    let size = signature.size - dice.below(signature.size / 2);
    let conjuncts = (2 + dice.below(3)).min(size.div_ceil(3));
    let sort = if grammar.has(Family::Constants) {
        Sort::FirstOrder(Vec::new())
    } else if grammar.has(Family::FirstOrder) {
        let free = dice.pick(&FREE_VARIABLE_COUNTS);
        // Two free variables do not fit the one-variable fragment.
        if free == 2 && fragment == Fragment::ONE_VARIABLE {
            fragment = Fragment::MONADIC;
        }
        Sort::FirstOrder(VARIABLES[..free].to_vec())
    } else {
        Sort::Formula
    };
    let mut generator = Generator {
        dice,
        grammar,
        signature,
        fragment,
        admits,
        generated: Vec::new(),
    };
    // The `&`s between the conjuncts count towards the size.
    let conjunct_size = (size + 1 - conjuncts) / conjuncts;
    Expr::conjunction((0..conjuncts).map(|_| generator.any(&sort, conjunct_size)))
}

impl Generator<'_> {
    /// True once in `odds` draws.
    fn one_in(&mut self, odds: usize) -> bool {
        self.dice.below(odds) == 0
    }

    fn perhaps_negated(&mut self, expr: Expr) -> Expr {
        if self.dice.flip() { !expr } else { expr }
    }

    /// An expression of `sort` with about `size` nodes: an earlier one, perhaps negated, or a new
    /// one.
    fn any(&mut self, sort: &Sort, size: usize) -> Expr {
        if !self.generated.is_empty() && self.dice.flip() {
            let earlier = self.dice.pick(&self.generated);
            if earlier.sort == *sort && earlier.size <= size {
                return self.perhaps_negated(earlier.expr);
            }
        }
        let expr = self.fresh(sort, size);
        self.generated.push(Generated {
            expr: expr.clone(),
            sort: sort.clone(),
            size,
        });
        expr
    }

    /// An expression whose top is new. Its operands may be earlier expressions.
    fn fresh(&mut self, sort: &Sort, size: usize) -> Expr {
        if *sort != Sort::Concept && self.one_in(CONSTANT_ODDS) {
            return Expr::constant(self.dice.flip());
        }
        if let Sort::FirstOrder(free) = sort {
            return self.first_order(free, size);
        }
        if *sort == Sort::Formula
            && self.grammar.has(Family::Description)
            && (size < MIN_COMPOUND_AXIOM_SIZE || self.dice.flip())
        {
            return self.axiom(size);
        }
        if size <= 1 {
            return self.leaf(sort);
        }
        if self.grammar.has(Family::Paths) && !self.one_in(4) {
            return self.quantified_path(size);
        }
        let op = self.operator(sort);
        self.apply(op, sort, size)
    }

    /// `op` on random operands of `sort`, which share `size` at random.
    fn apply(&mut self, op: Op, sort: &Sort, size: usize) -> Expr {
        let left_size = 1 + self.dice.below(size.saturating_sub(2));
        if op.arity() == 2 {
            let left = self.any(sort, left_size);
            let right = self.any(sort, size.saturating_sub(left_size + 1));
            Expr::node(op, [left, right])
        } else {
            let operand = self.any(sort, size.saturating_sub(1));
            Expr::node(op, [operand])
        }
    }

    /// An atom or a constant, perhaps negated.
    fn leaf(&mut self, sort: &Sort) -> Expr {
        let has_intervals = self.grammar.has(Family::Intervals);
        let leaf = match self.dice.below(16) {
            0 if *sort == Sort::Concept => self.dice.pick(&[Expr::top(), Expr::bottom()]),
            0 => Expr::constant(self.dice.flip()),
            1..=3 if has_intervals => Expr::point(),
            4 if has_intervals => Expr::unit(),
            _ => Expr::atom(self.dice.pick(&self.signature.atoms)),
        };
        self.perhaps_negated(leaf)
    }

    /// An operator that is special to the logic, a temporal operator or a connective, each about as
    /// often.
    fn operator(&mut self, sort: &Sort) -> Op {
        let special = self.special_operators(sort);
        // With path quantifiers, a temporal operator may stand only in a path formula.
        let has_linear_time = self.grammar.has(Family::Time) && !self.grammar.has(Family::Paths);
        match self.dice.below(3) {
            0 if !special.is_empty() => self.dice.pick(&special),
            0 | 1 if has_linear_time => self.dice.pick(&TEMPORAL),
            1 if !special.is_empty() => self.dice.pick(&special),
            _ => self.dice.pick(&CONNECTIVES),
        }
    }

    /// The grammar's operators beyond [`TEMPORAL`] and [`CONNECTIVES`], for a random agent, role
    /// and interval relation.
    fn special_operators(&mut self, sort: &Sort) -> Vec<Op> {
        let agent = self.dice.pick(&self.signature.agents);
        let role = self.dice.pick(&self.signature.roles);
        let relation = self.dice.pick(&Relation::SPELLINGS).0;
        let mut operators = vec![
            Op::Knows(agent.clone()),
            Op::Considers(agent),
            Op::Necessarily,
            Op::Possibly,
            Op::Everywhere,
            Op::Somewhere,
            Op::Chop,
            Op::ExtendLeft,
            Op::ExtendRight,
            Op::Tail,
            Op::SomeInterval(relation),
            Op::EveryInterval(relation),
            Op::EveryInterval(relation),
        ];
        if *sort == Sort::Concept {
            operators.push(Op::AllRelated(role.clone()));
            operators.push(Op::SomeRelated(role));
        }
        operators.extend(PAST_AND_WEAK_NEXT);
        operators.extend(self.grammar.added_operators());
        operators.retain(|op| self.grammar.allows(op));
        operators
    }

    /// An axiom or an assertion of description logic, perhaps negated.
    fn axiom(&mut self, size: usize) -> Expr {
        let first = self.dice.pick(&self.signature.objects);
        let second = self.dice.pick(&self.signature.objects);
        let axiom = match self.dice.below(8) {
            0 => Expr::related(self.dice.pick(&self.signature.roles), first, second),
            1..=3 => {
                let concept = self.any(&Sort::Concept, size.saturating_sub(1));
                concept.has_instance(first)
            }
            4 => self.apply(Op::Equal, &Sort::Concept, size),
            _ => self.apply(Op::Included, &Sort::Concept, size),
        };
        if self.one_in(4) { !axiom } else { axiom }
    }
}
