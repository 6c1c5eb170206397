//! Random expressions for a grammar.

mod first_order;

use crate::calculus::random::{Dice, Signature};
use crate::syntax::{Expr, Family, Grammar, Op, Relation};
use first_order::Quantifiers;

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

/// What may stand in a place.
#[derive(Clone, PartialEq)]
enum Sort {
    Formula,
    Concept,
    /// A first-order formula, with the variables that may be free in it.
    Over(Vec<&'static str>),
}

struct Generator<'a> {
    dice: Dice<'a>,
    grammar: &'a Grammar,
    signature: &'a Signature,
    quantifiers: Quantifiers,
    /// Whether the logic admits a formula.
    admits: fn(&Expr) -> bool,
    /// What has been made so far, with its sort and size. Reusing it is what makes conflicts.
    made: Vec<(Expr, Sort, usize)>,
}

pub(super) fn expr(
    mut dice: Dice<'_>,
    grammar: &Grammar,
    signature: &Signature,
    admits: fn(&Expr) -> bool,
) -> Expr {
    let monadic = |variables| Quantifiers::Monadic { variables };
    let quantifiers = dice.pick(&[
        monadic(1),
        monadic(3),
        Quantifiers::TwoVariable,
        Quantifiers::TwoVariable,
        Quantifiers::Guarded,
        Quantifiers::Guarded,
    ]);
    let quantifiers = if grammar.has(Family::Constants) && dice.flip() {
        Quantifiers::Unrestricted
    } else {
        quantifiers
    };
    let size = signature.size - dice.below(signature.size / 2);
    let conjuncts = (2 + dice.below(3)).min(size.div_ceil(3));
    let sort = if grammar.has(Family::Constants) {
        Sort::Over(Vec::new())
    } else if grammar.has(Family::FirstOrder) {
        Sort::Over(first_order::VARIABLES[..dice.pick(&[0, 0, 0, 0, 0, 0, 0, 0, 1, 2])].to_vec())
    } else {
        Sort::Formula
    };
    let quantifiers = if sort == Sort::Over(vec!["x", "y"]) && quantifiers == monadic(1) {
        monadic(3)
    } else {
        quantifiers
    };
    let mut generator = Generator {
        dice,
        grammar,
        signature,
        quantifiers,
        admits,
        made: Vec::new(),
    };
    Expr::conjunction(
        (0..conjuncts).map(|_| generator.any(&sort, (size + 1 - conjuncts) / conjuncts)),
    )
}

impl Generator<'_> {
    fn any(&mut self, sort: &Sort, size: usize) -> Expr {
        let reused =
            (!self.made.is_empty() && self.dice.flip()).then(|| self.dice.pick(&self.made));
        if let Some((expr, ..)) =
            reused.filter(|(_, own, own_size)| own == sort && *own_size <= size)
        {
            return if self.dice.flip() { !expr } else { expr };
        }
        let expr = match sort {
            Sort::Formula | Sort::Over(_) if self.dice.below(100) == 0 => {
                Expr::constant(self.dice.flip())
            }
            Sort::Over(variables) => self.first_order(variables, size),
            Sort::Formula
                if self.grammar.has(Family::Description) && (size < 4 || self.dice.flip()) =>
            {
                self.axiom(size)
            }
            _ if size <= 1 => self.leaf(sort),
            _ if self.grammar.has(Family::Paths) && self.dice.below(4) > 0 => {
                let path = self.path(size);
                if self.dice.flip() {
                    path.all_paths()
                } else {
                    path.some_path()
                }
            }
            _ => {
                let op = self.operator(sort);
                self.apply(op, sort, size)
            }
        };
        self.made.push((expr.clone(), sort.clone(), size));
        expr
    }

    fn apply(&mut self, op: Op, sort: &Sort, size: usize) -> Expr {
        let left = 1 + self.dice.below(size.saturating_sub(2));
        let sizes = if op.arity() == 2 {
            vec![left, size.saturating_sub(left + 1)]
        } else {
            vec![size.saturating_sub(1)]
        };
        let operands: Vec<Expr> = sizes.into_iter().map(|size| self.any(sort, size)).collect();
        Expr::node(op, operands)
    }

    fn leaf(&mut self, sort: &Sort) -> Expr {
        let leaf = match self.dice.below(16) {
            0 if *sort == Sort::Concept => self.dice.pick(&[Expr::top(), Expr::bottom()]),
            0 => Expr::constant(self.dice.flip()),
            1..=3 if self.grammar.has(Family::Intervals) => Expr::point(),
            4 if self.grammar.has(Family::Intervals) => Expr::unit(),
            _ => Expr::atom(self.dice.pick(&self.signature.atoms)),
        };
        if self.dice.flip() { !leaf } else { leaf }
    }

    fn operator(&mut self, sort: &Sort) -> Op {
        let agent = self.dice.pick(&self.signature.agents);
        let role = self.dice.pick(&self.signature.roles);
        let relation = self.dice.pick(&Relation::SPELLINGS).0;
        let mut own = vec![
            Op::Knows(agent.clone()),
            Op::Considers(agent),
            Op::Necessarily,
            Op::Possibly,
            Op::Everywhere,
            Op::Somewhere,
        ];
        own.extend([
            Op::Chop,
            Op::ExtendLeft,
            Op::ExtendRight,
            Op::Tail,
            Op::SomeInterval(relation),
            Op::EveryInterval(relation),
            Op::EveryInterval(relation),
        ]);
        own.extend(
            [Op::AllRelated(role.clone()), Op::SomeRelated(role)]
                .into_iter()
                .filter(|_| *sort == Sort::Concept),
        );
        own.extend(PAST_AND_WEAK_NEXT);
        own.extend(self.grammar.own_operators());
        own.retain(|op| self.grammar.allows(op));
        match self.dice.below(3) {
            0 if !own.is_empty() => self.dice.pick(&own),
            0 | 1 if self.grammar.has(Family::Time) && !self.grammar.has(Family::Paths) => {
                self.dice.pick(&TEMPORAL)
            }
            1 if !own.is_empty() => self.dice.pick(&own),
            _ => self.dice.pick(&CONNECTIVES),
        }
    }

    /// A path formula: one of ECTL#, unless they nest freely.
    fn path(&mut self, size: usize) -> Expr {
        if size > 2 && self.grammar.has(Family::NestedPaths) && self.dice.below(4) > 0 {
            let op = if self.dice.below(3) == 0 {
                self.dice.pick(&CONNECTIVES)
            } else {
                self.dice.pick(&TEMPORAL)
            };
            let operands: Vec<Expr> = (0..op.arity())
                .map(|_| self.path((size - 1) / op.arity()))
                .collect();
            return Expr::node(op, operands);
        }
        if size > 3 && self.dice.below(3) == 0 {
            let op = self.dice.pick(&[Op::And, Op::Or, Op::Or, Op::Implies]);
            return Expr::node(op, [self.path(size / 2), self.path(size / 2)]);
        }
        if self.dice.below(4) == 0 {
            let admits = self.admits;
            if let Some(path) = (0..4)
                .map(|_| self.wild_path(size, 3))
                .find(|path| admits(&path.clone().all_paths()))
            {
                return path;
            }
        }
        let shape = self.dice.below(14);
        let mut state = |share: usize| self.any(&Sort::Formula, size.saturating_sub(1) / share);
        match shape {
            0 | 1 => state(1).next(),
            2 => state(1).eventually(),
            3..=5 => state(1).always(),
            6 => state(1).eventually().always(),
            7 => state(1).always().eventually(),
            8 => state(2).until(state(2)),
            9 => state(2).weak_until(state(2)),
            10 => state(2).until(state(2).always()),
            11 => state(2).until(state(2)).always(),
            12 => (state(2) | state(2).always()).always(),
            _ => !state(3).until(state(3) & state(3).eventually()),
        }
    }

    /// Any operators, at most `depth` deep, over state formulas. The logic may refuse it.
    fn wild_path(&mut self, size: usize, depth: usize) -> Expr {
        if depth == 0 || size <= 1 || self.dice.below(4) == 0 {
            return self.any(&Sort::Formula, size);
        }
        let op = if self.dice.flip() {
            self.dice.pick(&CONNECTIVES)
        } else {
            self.dice.pick(&TEMPORAL)
        };
        let operands: Vec<Expr> = (0..op.arity())
            .map(|_| self.wild_path((size - 1) / op.arity(), depth - 1))
            .collect();
        Expr::node(op, operands)
    }

    fn axiom(&mut self, size: usize) -> Expr {
        let [first, second] = [(); 2].map(|()| self.dice.pick(&self.signature.objects));
        let axiom = match self.dice.below(8) {
            0 => Expr::related(self.dice.pick(&self.signature.roles), first, second),
            1..=3 => self
                .any(&Sort::Concept, size.saturating_sub(1))
                .has_instance(first),
            4 => self.apply(Op::Equal, &Sort::Concept, size),
            _ => self.apply(Op::Included, &Sort::Concept, size),
        };
        if self.dice.below(4) == 0 {
            !axiom
        } else {
            axiom
        }
    }
}
