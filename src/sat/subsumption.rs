//! Backward subsumption, with occurrence lists and clause signatures.
//!
//! A clause subsumes each clause that has all its literals. Blocking clauses grow more general as a
//! search goes on, so new ones often subsume old ones, and each clause that stays slows
//! propagation.

use super::Literal;
use super::tuning::SUBSUMPTION_WORK_PER_LITERAL;
use crate::util::adjacency::Adjacency;

/// About 2³² divided by the golden ratio: the multiplier of Fibonacci hashing.
const HASH_MULTIPLIER: u32 = 0x9e37_79b1;
/// Leaves as many top bits of a hash as it takes to choose a bit of a signature.
const HASH_SHIFT: u32 = u32::BITS - u64::BITS.ilog2();

pub(super) struct Subsumed {
    /// One for each clause.
    pub(super) is_subsumed: Vec<bool>,
    pub(super) work: usize,
}

/// A Bloom filter of the literals. A clause subsumes another only if its signature is a subset of
/// the other's, which rules out most pairs at once.
fn signature(clause: &[Literal]) -> u64 {
    let mut bits = 0;
    for literal in clause {
        bits |= 1 << (literal.0.wrapping_mul(HASH_MULTIPLIER) >> HASH_SHIFT);
    }
    bits
}

/// Finds the `clauses` that one of the first `subsumers` of them subsumes, as far as a bounded
/// effort goes. The index of every literal must be below `literal_count`.
pub(super) fn find_subsumed(
    clauses: &[&[Literal]],
    subsumers: usize,
    literal_count: usize,
) -> Subsumed {
    let mut pairs = Vec::new();
    for (index, clause) in clauses.iter().enumerate() {
        pairs.extend(clause.iter().map(|literal| (literal.0, index as u32)));
    }
    let occurrences = Adjacency::new(literal_count, &pairs);
    let signatures: Vec<u64> = clauses.iter().map(|clause| signature(clause)).collect();

    let mut is_subsumed = vec![false; clauses.len()];
    let mut work = 0;
    for (index, clause) in clauses[..subsumers].iter().enumerate() {
        if work > SUBSUMPTION_WORK_PER_LITERAL * pairs.len() {
            break;
        }
        // Of two equal clauses, one must stay.
        if is_subsumed[index] {
            continue;
        }
        // A subsumed clause is in the occurrence list of each literal, so the shortest list serves.
        let Some(candidates) = clause
            .iter()
            .map(|literal| occurrences.targets(literal.index()))
            .min_by_key(ExactSizeIterator::len)
        else {
            continue;
        };
        for other in candidates {
            work += 1;
            let may_be_subset = signatures[index] & !signatures[other] == 0;
            if other != index && may_be_subset && !is_subsumed[other] {
                work += clause.len();
                is_subsumed[other] = clause
                    .iter()
                    .all(|literal| clauses[other].contains(literal));
            }
        }
    }
    Subsumed {
        is_subsumed,
        work: (work + pairs.len()) / 8,
    }
}
