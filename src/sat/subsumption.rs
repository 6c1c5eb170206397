//! Finding the clauses that a later and shorter one makes needless.
//!
//! Lessons grow more general as a search goes on, and each clause that stays slows every propagation.

use super::Literal;
use crate::util::adjacency::Adjacency;

/// How many candidates are looked at for each literal that is stored.
const EFFORT: usize = 16;

/// A bit for each literal, so that most pairs of clauses are told apart at once.
fn signature(clause: &[Literal]) -> u64 {
    clause.iter().fold(0, |bits, literal| {
        bits | 1 << (literal.0.wrapping_mul(0x9e37_79b1) >> 26)
    })
}

/// For each of `clauses`, whether one of the first `new` subsumes it; and the work done.
/// Their literals are numbered below `literals`.
pub(super) fn subsumed(clauses: &[&[Literal]], new: usize, literals: usize) -> (Vec<bool>, usize) {
    let places = clauses
        .iter()
        .zip(0..)
        .flat_map(|(clause, place)| clause.iter().map(move |literal| (literal.0, place)));
    let occurrences: Vec<(u32, u32)> = places.collect();
    let holders = Adjacency::new(literals, &occurrences);
    let signatures = Vec::from_iter(clauses.iter().map(|own| signature(own)));
    let mut is_subsumed = vec![false; clauses.len()];
    let mut work = 0;
    for (place, clause) in clauses[..new].iter().enumerate() {
        let rarest = clause
            .iter()
            .min_by_key(|literal| holders.of(literal.index()).len());
        let Some(rarest) =
            rarest.filter(|_| !is_subsumed[place] && work <= EFFORT * occurrences.len())
        else {
            continue;
        };
        for other in holders.of(rarest.index()) {
            work += 1;
            if other != place && signatures[place] & !signatures[other] == 0 && !is_subsumed[other]
            {
                work += clause.len();
                is_subsumed[other] = clause
                    .iter()
                    .all(|literal| clauses[other].contains(literal));
            }
        }
    }
    (is_subsumed, (work + occurrences.len()) / 8)
}
