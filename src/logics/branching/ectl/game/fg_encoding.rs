//! The three encodings of `F G` under `A`, and what the outcome of a game means under each.
//!
//! `F G` under `A` is the one construct that eventualities cannot express: `A F G p` does not imply
//! `A F A G p`. Its exact encoding needs Streett pairs, which are slow. So the portfolio also plays
//! an under-approximation and an over-approximation, which need eventualities alone.
//!
//! The methods take `has_persistence`: whether the formula has that construct, or one of CTL* that
//! is as hard. If it has none, all three encodings are exact.

use crate::calculus::Conclusion;

/// The under-approximation doubles its rounds up to this many, and then gives up.
const MAX_ROUNDS: usize = 8;

/// How a game encodes `F G` under `A`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum FgEncoding {
    /// By a Streett pair: the formula is an eventuality with an excuse.
    Exact,
    /// By a promise of the builder's to settle on one `F G`, after at most this many rounds through
    /// the alternatives. This finds only models.
    UnderApprox(usize),
    /// By some of its consequences. This finds only refutations.
    OverApprox,
}

impl FgEncoding {
    /// Whether the game has Streett pairs.
    pub(crate) fn has_excuses(self, has_persistence: bool) -> bool {
        self == Self::Exact && has_persistence
    }

    /// Whether a winning strategy of the builder is a model.
    pub(crate) fn finds_models(self, has_persistence: bool) -> bool {
        self != Self::OverApprox || !has_persistence
    }

    /// What it means that the builder has lost the game.
    ///
    /// If this is [`Conclusion::Refined`], the encoding has become a closer under-approximation,
    /// and the caller must forget what it has learned.
    pub(crate) fn conclude_loss<M>(&mut self, has_persistence: bool) -> Conclusion<M> {
        match *self {
            Self::Exact | Self::OverApprox => Conclusion::Unsatisfiable,
            Self::UnderApprox(_) if !has_persistence => Conclusion::Unsatisfiable,
            Self::UnderApprox(MAX_ROUNDS..) => Conclusion::Inconclusive,
            Self::UnderApprox(rounds) => {
                debug_assert!(rounds > 0);
                *self = Self::UnderApprox(2 * rounds);
                Conclusion::Refined
            }
        }
    }
}
