//! The operators of every logic, and the names and interval relations that they carry.

use super::Quoted;
use std::borrow::Borrow;
use std::fmt;
use std::sync::Arc;
use unicode_normalization::UnicodeNormalization;

/// The combining macron and the combining overline. Either marks an inverse relation.
const OVERBARS: [char; 2] = ['\u{304}', '\u{305}'];

/// The name of an atom, agent, variable, role or object. Any text will do.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Name(Arc<str>);

impl Name {
    /// The name itself, without quotes or escapes.
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl From<&str> for Name {
    fn from(text: &str) -> Self {
        Self(text.into())
    }
}

impl From<String> for Name {
    fn from(text: String) -> Self {
        Self(text.into())
    }
}

impl From<&Name> for Name {
    fn from(name: &Name) -> Self {
        name.clone()
    }
}

/// A numbered agent.
impl From<u32> for Name {
    fn from(number: u32) -> Self {
        number.to_string().into()
    }
}

impl Borrow<str> for Name {
    fn borrow(&self) -> &str {
        &self.0
    }
}

/// Shows the name as formulas spell it: in quotes unless it is a plain word.
impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Quoted::unless_plain(self).fmt(f)
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.0, f)
    }
}

/// The operator at the top of an [`Expr`](crate::Expr).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Op {
    /// `true`
    True,
    /// `false`
    False,
    /// A proposition, or a concept name.
    Atom(Name),
    /// `!a`
    Not,
    /// `a & b`
    And,
    /// `a | b`
    Or,
    /// `a -> b`
    Implies,
    /// `a <-> b`
    Iff,
    /// `X a`
    Next,
    /// `F a`
    Eventually,
    /// `G a`
    Always,
    /// `a U b`
    Until,
    /// `a W b`
    WeakUntil,
    /// `a R b`
    Release,
    /// `A a`
    AllPaths,
    /// `E a`
    SomePath,
    /// `[agent] a`: the agent knows, or believes, `a`.
    Knows(Name),
    /// `<agent> a`: the agent considers `a` possible.
    Considers(Name),
    /// `P(x, y)`: a predicate and its variables.
    Predicate(Name, Box<[Name]>),
    /// `forall x. a`
    Forall(Name),
    /// `exists x. a`
    Exists(Name),
    /// `box a`
    Necessarily,
    /// `dia a`
    Possibly,
    /// `all a`
    Everywhere,
    /// `some a`
    Somewhere,
    /// The concept `top`.
    Top,
    /// The concept `bot`.
    Bottom,
    /// The concept `forall role. a`.
    AllRelated(Name),
    /// The concept `exists role. a`.
    SomeRelated(Name),
    /// `a <= b`
    Included,
    /// `a = b`
    Equal,
    /// `object : a`
    Instance(Name),
    /// `role(from, to)`
    Related(Name, Box<[Name; 2]>),
    /// `pi`: the interval is a point.
    Point,
    /// `unit`: the interval has two points and nothing between them.
    Unit,
    /// `next a`: `a` holds on the interval without its first unit.
    Tail,
    /// `a C b`
    Chop,
    /// `a D b`
    ExtendLeft,
    /// `a T b`
    ExtendRight,
    /// `<B> a` and its like.
    SomeInterval(Relation),
    /// `[B] a` and its like.
    EveryInterval(Relation),
    /// A prefix word that a logic adds with [`Grammar::prefix`](crate::Grammar::prefix).
    Prefix(&'static str),
    /// An infix word that a logic adds with [`Grammar::infix`](crate::Grammar::infix).
    Infix(&'static str),
    /// `Y a`: there is a moment before this one, and `a` held at it.
    Yesterday,
    /// `Z a`: `a` held at the moment before, if there is one.
    WeakYesterday,
    /// `O a`
    Once,
    /// `H a`
    Historically,
    /// `a S b`
    Since,
    /// `a T b`, about the past: `!(!a S !b)`.
    Triggered,
    /// `wX a`: `a` holds at the next moment, if there is one.
    WeakNext,
}

impl Op {
    /// How many operands the operator takes.
    pub fn arity(&self) -> usize {
        use Op::*;
        match self {
            True | False | Atom(_) | Predicate(..) | Top | Bottom | Related(..) | Point | Unit => 0,
            And | Or | Implies | Iff | Until | WeakUntil | Release | Included | Equal | Chop
            | ExtendLeft | ExtendRight | Infix(_) | Since | Triggered => 2,
            _ => 1,
        }
    }

    /// Whether this is a constant, a connective or a temporal operator of LTL.
    pub(crate) fn is_ltl_operator(&self) -> bool {
        use Op::*;
        matches!(self, True | False | Not | And | Or | Implies | Iff) || self.is_temporal()
    }

    /// Whether this is a temporal operator that looks at all later moments.
    pub(crate) fn is_fixpoint(&self) -> bool {
        self.is_temporal() && *self != Op::Next
    }

    /// Whether this is one of `X F G U W R`.
    pub(crate) fn is_temporal(&self) -> bool {
        use Op::*;
        matches!(
            self,
            Next | Eventually | Always | Until | WeakUntil | Release
        )
    }
}

/// Where an interval `[c, d]` lies, seen from the current interval `[a, b]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Relation {
    /// `A`: b = c < d.
    After,
    /// `Ai`: c < d = a.
    AfterInverse,
    /// `L`: b < c < d.
    Later,
    /// `Li`: c < d < a.
    LaterInverse,
    /// `B`: a = c ≤ d < b.
    Begins,
    /// `Bi`: a = c and b < d.
    BeginsInverse,
    /// `E`: a < c ≤ d = b.
    Ends,
    /// `Ei`: c < a and b = d.
    EndsInverse,
    /// `D`: a < c ≤ d < b.
    During,
    /// `Di`: c < a and b < d.
    DuringInverse,
    /// `O`: a < c < b < d.
    Overlaps,
    /// `Oi`: c < a < d < b.
    OverlapsInverse,
    /// `r`: b = c ≤ d.
    RightNeighbour,
    /// `l`: c ≤ d = a.
    LeftNeighbour,
}

impl Relation {
    /// Each relation with its spelling, in the order of the variants.
    pub(crate) const SPELLINGS: [(Self, &'static str); 14] = [
        (Self::After, "A"),
        (Self::AfterInverse, "Ai"),
        (Self::Later, "L"),
        (Self::LaterInverse, "Li"),
        (Self::Begins, "B"),
        (Self::BeginsInverse, "Bi"),
        (Self::Ends, "E"),
        (Self::EndsInverse, "Ei"),
        (Self::During, "D"),
        (Self::DuringInverse, "Di"),
        (Self::Overlaps, "O"),
        (Self::OverlapsInverse, "Oi"),
        (Self::RightNeighbour, "r"),
        (Self::LeftNeighbour, "l"),
    ];

    pub(crate) fn spelling(self) -> &'static str {
        let (relation, spelling) = Self::SPELLINGS[self as usize];
        debug_assert_eq!(relation, self);
        spelling
    }

    /// Reads a spelling; an overbar stands for the `i` of an inverse.
    pub(crate) fn from_spelling(word: &str) -> Option<Self> {
        let word: String = word
            .nfd()
            .map(|c| if OVERBARS.contains(&c) { 'i' } else { c })
            .collect();
        Self::SPELLINGS
            .iter()
            .find(|(_, spelling)| *spelling == word)
            .map(|&(relation, _)| relation)
    }
}
