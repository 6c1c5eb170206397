//! Which operators a logic has, and how they are spelled.

use super::{Expr, Op, PostOrder};

/// The operators that a logic adds to `true false ! & | -> <->`.
///
/// ```
/// use temporal_tableaux::Grammar;
///
/// const PAST: Grammar = Grammar::TEMPORAL.prefix(&["Y"]).infix(&["S"]);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Grammar {
    families: u16,
    prefix: &'static [&'static str],
    infix: &'static [&'static str],
}

/// A group of operators that come together.
#[derive(Clone, Copy)]
pub(crate) enum Family {
    Time,
    Paths,
    Agents,
    FirstOrder,
    Modal,
    Description,
    Intervals,
    Past,
    Finite,
    /// No operator of its own: path formulas nest freely.
    NestedPaths,
    /// No operator of its own: first-order formulas keep to no fragment, and a free name is a constant.
    Constants,
}

/// The operators that are spelled as one word.
const WORDS: [(&str, Op); 29] = [
    ("true", Op::True),
    ("false", Op::False),
    ("X", Op::Next),
    ("F", Op::Eventually),
    ("G", Op::Always),
    ("U", Op::Until),
    ("W", Op::WeakUntil),
    ("R", Op::Release),
    ("A", Op::AllPaths),
    ("E", Op::SomePath),
    ("box", Op::Necessarily),
    ("dia", Op::Possibly),
    ("all", Op::Everywhere),
    ("some", Op::Somewhere),
    ("top", Op::Top),
    ("bot", Op::Bottom),
    ("pi", Op::Point),
    ("unit", Op::Unit),
    ("next", Op::Tail),
    ("C", Op::Chop),
    ("D", Op::ExtendLeft),
    ("T", Op::ExtendRight),
    ("Y", Op::Yesterday),
    ("Z", Op::WeakYesterday),
    ("O", Op::Once),
    ("H", Op::Historically),
    ("S", Op::Since),
    ("T", Op::Triggered),
    ("wX", Op::WeakNext),
];

impl Grammar {
    /// Atoms and Boolean connectives alone.
    pub const BOOLEAN: Self = Self {
        families: 0,
        prefix: &[],
        infix: &[],
    };
    /// Those and `X F G U W R`.
    pub const TEMPORAL: Self = Self::BOOLEAN.with(Family::Time);
    pub(crate) const PATHS: Self = Self::TEMPORAL.with(Family::Paths);
    pub(crate) const NESTED_PATHS: Self = Self::PATHS.with(Family::NestedPaths);
    pub(crate) const PAST: Self = Self::TEMPORAL.with(Family::Past);
    pub(crate) const FINITE: Self = Self::PAST.with(Family::Finite);
    pub(crate) const AGENTS: Self = Self::TEMPORAL.with(Family::Agents);
    pub(crate) const FIRST_ORDER: Self = Self::TEMPORAL.with(Family::FirstOrder);
    pub(crate) const CONSTANTS: Self = Self::FIRST_ORDER.with(Family::Constants);
    pub(crate) const MODAL: Self = Self::TEMPORAL.with(Family::Modal);
    pub(crate) const DESCRIPTION: Self = Self::TEMPORAL.with(Family::Description);
    pub(crate) const INTERVALS: Self = Self::BOOLEAN.with(Family::Intervals);
    /// For printing alone: it quotes what any logic reserves.
    pub(crate) const EVERYTHING: Self = Self {
        families: u16::MAX,
        ..Self::BOOLEAN
    };

    /// Each built-in grammar with the logics that use it, for hints.
    pub(crate) const BUILT_IN: [(Self, &'static str); 9] = [
        (Self::TEMPORAL, "ltl"),
        (Self::PATHS, "ectl"),
        (Self::AGENTS, "kl or bl"),
        (Self::MODAL, "s4u"),
        (Self::INTERVALS, "cdt"),
        (Self::PAST, "pltl"),
        (Self::FINITE, "ltlf"),
        (Self::FIRST_ORDER, "fotl"),
        (Self::DESCRIPTION, "alc"),
    ];

    const fn with(self, family: Family) -> Self {
        Self {
            families: self.families | 1 << family as u8,
            ..self
        }
    }

    /// Sets the logic's own prefix words, which parse to [`Op::Prefix`].
    pub const fn prefix(self, words: &'static [&'static str]) -> Self {
        Self {
            prefix: words,
            ..self
        }
    }

    /// Sets the logic's own infix words, which bind like `U` and parse to [`Op::Infix`].
    pub const fn infix(self, words: &'static [&'static str]) -> Self {
        Self {
            infix: words,
            ..self
        }
    }

    #[cfg(feature = "proptest")]
    pub(crate) fn own_operators(&self) -> impl Iterator<Item = Op> {
        self.prefix
            .iter()
            .copied()
            .map(Op::Prefix)
            .chain(self.infix.iter().copied().map(Op::Infix))
    }

    pub(crate) fn has(&self, family: Family) -> bool {
        self.families & 1 << family as u8 != 0
    }

    pub(crate) fn allows(&self, op: &Op) -> bool {
        use Op::*;
        self.has(match op {
            True | False | Atom(_) | Not | And | Or | Implies | Iff => return true,
            Prefix(word) => return self.prefix.contains(word),
            Infix(word) => return self.infix.contains(word),
            Next | Eventually | Always | Until | WeakUntil | Release => Family::Time,
            Yesterday | WeakYesterday | Once | Historically | Since | Triggered => Family::Past,
            WeakNext => Family::Finite,
            AllPaths | SomePath => Family::Paths,
            Knows(_) | Considers(_) => Family::Agents,
            Predicate(..) | Forall(_) | Exists(_) => Family::FirstOrder,
            Necessarily | Possibly | Everywhere | Somewhere => Family::Modal,
            Top | Bottom | AllRelated(_) | SomeRelated(_) | Included | Equal | Instance(_)
            | Related(..) => Family::Description,
            Point | Unit | Tail | Chop | ExtendLeft | ExtendRight | SomeInterval(_)
            | EveryInterval(_) => Family::Intervals,
        })
    }

    /// The first subformula whose operator it lacks.
    pub(crate) fn find_unsupported<'a>(&self, expr: &'a Expr) -> Option<&'a Expr> {
        PostOrder::new(expr)
            .iter()
            .map(|entry| entry.expr)
            .find(|expr| !self.allows(expr.op()))
    }

    /// The operator that this logic spells as `word`.
    pub(crate) fn operator(&self, word: &str) -> Option<Op> {
        let word = match word {
            "True" | "TRUE" => "true",
            "False" | "FALSE" => "false",
            "π" if self.has(Family::Intervals) => "pi",
            "WX" if self.has(Family::Finite) => "wX",
            "𝒰" => "U",
            "𝒲" => "W",
            word => word,
        };
        let own = |words: &[&'static str]| words.iter().copied().find(|own| *own == word);
        let built_in = || {
            WORDS
                .iter()
                .find(|(spelling, op)| *spelling == word && self.allows(op))
        };
        (own(self.prefix).map(Op::Prefix))
            .or_else(|| own(self.infix).map(Op::Infix))
            .or_else(|| built_in().map(|(_, op)| op.clone()))
    }

    /// The two operators in `AG`, `EF` and their like.
    pub(crate) fn fused(&self, word: &str) -> Option<[Op; 2]> {
        let fused =
            self.has(Family::Paths) && matches!(word.as_bytes(), [b'A' | b'E', b'X' | b'F' | b'G']);
        fused
            .then(|| Some([self.operator(&word[..1])?, self.operator(&word[1..])?]))
            .flatten()
    }

    /// Whether it is about time, and nothing else.
    pub(crate) fn has_only_time(&self) -> bool {
        let others = [
            Family::Agents,
            Family::FirstOrder,
            Family::Modal,
            Family::Description,
        ];
        self.has(Family::Time) && !others.into_iter().any(|family| self.has(family))
    }

    pub(crate) fn has_quantifiers(&self) -> bool {
        self.has(Family::FirstOrder) || self.has(Family::Description)
    }

    /// Whether `word` would not be read as a name where an operand can stand.
    pub(crate) fn reserves(&self, word: &str) -> bool {
        self.operator(word).is_some_and(|op| op.arity() < 2)
            || self.fused(word).is_some()
            || (self.has_quantifiers() && matches!(word, "forall" | "exists"))
    }
}

/// The word for an operator that is spelled as one.
pub(crate) fn word(op: &Op) -> Option<&'static str> {
    match op {
        Op::Prefix(word) | Op::Infix(word) => Some(word),
        _ => WORDS
            .iter()
            .find(|(_, other)| other == op)
            .map(|(word, _)| *word),
    }
}
