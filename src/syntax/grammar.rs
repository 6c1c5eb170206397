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
    /// A bit for each [`Family`] that the logic has.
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
    /// Adds no operator, but lets path formulas nest freely.
    NestedPaths,
    /// Adds no operator. First-order formulas keep to no fragment, and a free name is a constant.
    Constants,
}

impl Family {
    const fn bit(self) -> u16 {
        1 << self as u8
    }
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
    /// Atoms, Boolean connectives and `X F G U W R`.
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
    /// For printing alone: under this grammar, a name is quoted if any logic reserves it.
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
            families: self.families | family.bit(),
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

    /// The operators that [`prefix`](Self::prefix) and [`infix`](Self::infix) have added.
    #[cfg(feature = "proptest")]
    pub(crate) fn added_operators(&self) -> impl Iterator<Item = Op> {
        let prefix = self.prefix.iter().copied().map(Op::Prefix);
        let infix = self.infix.iter().copied().map(Op::Infix);
        prefix.chain(infix)
    }

    pub(crate) fn has(&self, family: Family) -> bool {
        self.families & family.bit() != 0
    }

    pub(crate) fn allows(&self, op: &Op) -> bool {
        use Op::*;
        let family = match op {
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
        };
        self.has(family)
    }

    /// The first subformula whose operator this grammar lacks.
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
        let find_in = |words: &[&'static str]| words.iter().copied().find(|&added| added == word);
        if let Some(word) = find_in(self.prefix) {
            return Some(Op::Prefix(word));
        }
        if let Some(word) = find_in(self.infix) {
            return Some(Op::Infix(word));
        }
        WORDS
            .iter()
            .find(|(spelling, op)| *spelling == word && self.allows(op))
            .map(|(_, op)| op.clone())
    }

    /// The two operators in `AG`, `EF` and their like.
    pub(crate) fn fused(&self, word: &str) -> Option<[Op; 2]> {
        let is_fused =
            self.has(Family::Paths) && matches!(word.as_bytes(), [b'A' | b'E', b'X' | b'F' | b'G']);
        if !is_fused {
            return None;
        }
        let (quantifier, temporal) = word.split_at(1);
        Some([self.operator(quantifier)?, self.operator(temporal)?])
    }

    /// Whether the logic is about time, and nothing else.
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

/// The spelling of `op`, if that is a single word.
pub(crate) fn word(op: &Op) -> Option<&'static str> {
    match op {
        Op::Prefix(word) | Op::Infix(word) => Some(word),
        _ => WORDS
            .iter()
            .find(|(_, other)| other == op)
            .map(|(word, _)| *word),
    }
}
