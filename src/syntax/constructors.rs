//! Constructors of [`Expr`], one for each operator.

use super::{Expr, Name, Op, Relation};
use std::ops::{BitAnd, BitOr, Not};

impl Expr {
    fn unary(self, op: Op) -> Self {
        Self::node(op, [self])
    }

    fn binary(self, op: Op, right: impl Into<Expr>) -> Self {
        Self::node(op, [self, right.into()])
    }

    /// `true` or `false`.
    pub fn constant(value: bool) -> Self {
        Self::node(if value { Op::True } else { Op::False }, [])
    }

    /// A proposition, or a concept name.
    pub fn atom(name: impl Into<Name>) -> Self {
        Self::node(Op::Atom(name.into()), [])
    }

    /// The `&` of all `conjuncts`; `true` if there are none.
    pub fn conjunction(conjuncts: impl IntoIterator<Item = impl Into<Expr>>) -> Self {
        conjuncts
            .into_iter()
            .map(Into::into)
            .reduce(BitAnd::bitand)
            .unwrap_or_else(|| Self::constant(true))
    }

    /// The `|` of all `disjuncts`; `false` if there are none.
    pub fn disjunction(disjuncts: impl IntoIterator<Item = impl Into<Expr>>) -> Self {
        disjuncts
            .into_iter()
            .map(Into::into)
            .reduce(BitOr::bitor)
            .unwrap_or_else(|| Self::constant(false))
    }

    /// `self -> other`
    pub fn implies(self, other: impl Into<Expr>) -> Self {
        self.binary(Op::Implies, other)
    }

    /// `self <-> other`
    pub fn iff(self, other: impl Into<Expr>) -> Self {
        self.binary(Op::Iff, other)
    }

    /// `X self`
    pub fn next(self) -> Self {
        self.unary(Op::Next)
    }

    /// `F self`
    pub fn eventually(self) -> Self {
        self.unary(Op::Eventually)
    }

    /// `G self`
    pub fn always(self) -> Self {
        self.unary(Op::Always)
    }

    /// `self U other`
    pub fn until(self, other: impl Into<Expr>) -> Self {
        self.binary(Op::Until, other)
    }

    /// `self W other`
    pub fn weak_until(self, other: impl Into<Expr>) -> Self {
        self.binary(Op::WeakUntil, other)
    }

    /// `self R other`
    pub fn release(self, other: impl Into<Expr>) -> Self {
        self.binary(Op::Release, other)
    }

    /// `wX self`
    pub fn weak_next(self) -> Self {
        self.unary(Op::WeakNext)
    }

    /// `Y self`
    pub fn yesterday(self) -> Self {
        self.unary(Op::Yesterday)
    }

    /// `Z self`
    pub fn weak_yesterday(self) -> Self {
        self.unary(Op::WeakYesterday)
    }

    /// `O self`
    pub fn once(self) -> Self {
        self.unary(Op::Once)
    }

    /// `H self`
    pub fn historically(self) -> Self {
        self.unary(Op::Historically)
    }

    /// `self S other`, about the past.
    pub fn since(self, other: impl Into<Expr>) -> Self {
        self.binary(Op::Since, other)
    }

    /// `self T other`, about the past.
    pub fn triggered(self, other: impl Into<Expr>) -> Self {
        self.binary(Op::Triggered, other)
    }

    /// `A self`
    pub fn all_paths(self) -> Self {
        self.unary(Op::AllPaths)
    }

    /// `E self`
    pub fn some_path(self) -> Self {
        self.unary(Op::SomePath)
    }

    /// `[agent] self`
    pub fn known_by(self, agent: impl Into<Name>) -> Self {
        self.unary(Op::Knows(agent.into()))
    }

    /// `<agent> self`
    pub fn possible_for(self, agent: impl Into<Name>) -> Self {
        self.unary(Op::Considers(agent.into()))
    }

    /// `name(variables)`; without variables, the proposition `name`.
    pub fn predicate(
        name: impl Into<Name>,
        variables: impl IntoIterator<Item = impl Into<Name>>,
    ) -> Self {
        let variables: Box<[Name]> = variables.into_iter().map(Into::into).collect();
        if variables.is_empty() {
            Self::atom(name)
        } else {
            Self::node(Op::Predicate(name.into(), variables), [])
        }
    }

    /// `forall variable. self`
    pub fn forall(self, variable: impl Into<Name>) -> Self {
        self.unary(Op::Forall(variable.into()))
    }

    /// `exists variable. self`
    pub fn exists(self, variable: impl Into<Name>) -> Self {
        self.unary(Op::Exists(variable.into()))
    }

    /// `box self`
    pub fn necessarily(self) -> Self {
        self.unary(Op::Necessarily)
    }

    /// `dia self`
    pub fn possibly(self) -> Self {
        self.unary(Op::Possibly)
    }

    /// `all self`
    pub fn everywhere(self) -> Self {
        self.unary(Op::Everywhere)
    }

    /// `some self`
    pub fn somewhere(self) -> Self {
        self.unary(Op::Somewhere)
    }

    /// The concept `top`.
    pub fn top() -> Self {
        Self::node(Op::Top, [])
    }

    /// The concept `bot`.
    pub fn bottom() -> Self {
        Self::node(Op::Bottom, [])
    }

    /// The concept `forall role. self`.
    pub fn all_related(self, role: impl Into<Name>) -> Self {
        self.unary(Op::AllRelated(role.into()))
    }

    /// The concept `exists role. self`.
    pub fn some_related(self, role: impl Into<Name>) -> Self {
        self.unary(Op::SomeRelated(role.into()))
    }

    /// The axiom `self <= other`.
    pub fn included_in(self, other: impl Into<Expr>) -> Self {
        self.binary(Op::Included, other)
    }

    /// The axiom `self = other`.
    pub fn equal_to(self, other: impl Into<Expr>) -> Self {
        self.binary(Op::Equal, other)
    }

    /// The assertion `object : self`.
    pub fn has_instance(self, object: impl Into<Name>) -> Self {
        self.unary(Op::Instance(object.into()))
    }

    /// The assertion `role(from, to)`.
    pub fn related(role: impl Into<Name>, from: impl Into<Name>, to: impl Into<Name>) -> Self {
        let op = Op::Related(role.into(), Box::new([from.into(), to.into()]));
        Self::node(op, [])
    }

    /// `pi`
    pub fn point() -> Self {
        Self::node(Op::Point, [])
    }

    /// `unit`
    pub fn unit() -> Self {
        Self::node(Op::Unit, [])
    }

    /// `next self`, on intervals.
    pub fn tail(self) -> Self {
        self.unary(Op::Tail)
    }

    /// `self C other`
    pub fn chop(self, other: impl Into<Expr>) -> Self {
        self.binary(Op::Chop, other)
    }

    /// `self D other`
    pub fn extend_left(self, other: impl Into<Expr>) -> Self {
        self.binary(Op::ExtendLeft, other)
    }

    /// `self T other`
    pub fn extend_right(self, other: impl Into<Expr>) -> Self {
        self.binary(Op::ExtendRight, other)
    }

    /// `<relation> self`
    pub fn on_some(self, relation: Relation) -> Self {
        self.unary(Op::SomeInterval(relation))
    }

    /// `[relation] self`
    pub fn on_every(self, relation: Relation) -> Self {
        self.unary(Op::EveryInterval(relation))
    }
}

impl From<&Expr> for Expr {
    fn from(expr: &Expr) -> Self {
        expr.clone()
    }
}

impl Not for Expr {
    type Output = Expr;

    fn not(self) -> Expr {
        self.unary(Op::Not)
    }
}

impl Not for &Expr {
    type Output = Expr;

    fn not(self) -> Expr {
        !self.clone()
    }
}

impl<R: Into<Expr>> BitAnd<R> for Expr {
    type Output = Expr;

    fn bitand(self, right: R) -> Expr {
        self.binary(Op::And, right)
    }
}

impl<R: Into<Expr>> BitAnd<R> for &Expr {
    type Output = Expr;

    fn bitand(self, right: R) -> Expr {
        self.clone() & right
    }
}

impl<R: Into<Expr>> BitOr<R> for Expr {
    type Output = Expr;

    fn bitor(self, right: R) -> Expr {
        self.binary(Op::Or, right)
    }
}

impl<R: Into<Expr>> BitOr<R> for &Expr {
    type Output = Expr;

    fn bitor(self, right: R) -> Expr {
        self.clone() | right
    }
}
