//! Finding exchanges of atoms that keep a formula. Colours and names only guess them; each is then
//! checked.

use super::graph::Graph;
use crate::run::{Interrupt, Run};
use crate::syntax::Name;
use crate::util::hash::Map;
use crate::util::union_find::UnionFind;

/// How often a guess that fails is narrowed down by marking one more pair.
const MAX_GUESSES: usize = 8;

/// Numbers in names are compared as if padded with zeros to so many digits.
const PADDED_DIGITS: usize = 10;

/// Disjoint pairs of atoms, by their indices. Each pair and the list are in ascending order.
pub(super) type Exchange = Vec<[usize; 2]>;

/// Puts the atoms in an order in which `p2` comes before `p10`, so that numbered copies line up.
pub(super) fn sort_atoms_naturally(graph: &mut Graph) {
    let padded = |name: &Name| {
        let runs = name
            .as_str()
            .as_bytes()
            .chunk_by(|a, b| a.is_ascii_digit() && b.is_ascii_digit());
        runs.flat_map(|run| [&[b'0'; PADDED_DIGITS][run.len().min(PADDED_DIGITS)..], run])
            .flatten()
            .copied()
            .collect::<Vec<u8>>()
    };
    graph.atoms.sort_by_cached_key(|(name, _)| padded(name));
}

/// Adds to `found` an exchange for each atom that no earlier one connects with the atoms before it.
///
/// For a matrix of atoms, these are the exchanges of neighbouring columns and of neighbouring rows.
pub(super) fn find(
    graph: &Graph,
    found: &mut Vec<Exchange>,
    run: &mut Run,
) -> Result<(), Interrupt> {
    // The orbits under the exchanges so far.
    let mut orbits = UnionFind::default();
    orbits.extend_to(graph.atoms.len());
    // For each colour, the first and the latest atom that was the first of its orbit.
    let mut leaders: Map<u64, [usize; 2]> = Map::default();
    for (atom, colour) in graph.colours(&[], run)?.into_iter().enumerate() {
        if orbits.first(atom) != atom {
            continue;
        }
        let [first, latest] = leaders.get(&colour).copied().unwrap_or([atom; 2]);
        leaders.insert(colour, [first, atom]);
        let mut best = if latest == atom {
            None
        } else {
            exchanging(graph, [latest, atom], run)?
        };
        if first != latest && best.as_ref().is_none_or(|best| best.len() > 1) {
            let other = exchanging(graph, [first, atom], run)?;
            let is_crossed = |pairs: &Exchange| !pairs.is_sorted_by_key(|pair| pair[1]);
            best = best
                .into_iter()
                .chain(other)
                .min_by_key(|pairs| (pairs.len(), is_crossed(pairs)));
        }
        let Some(best) = best else { continue };
        for &[a, b] in &best {
            orbits.union(a, b);
        }
        found.push(best);
    }
    Ok(())
}

/// An exchange that has `pair`, and moves as little else as the colours allow.
fn exchanging(
    graph: &Graph,
    pair: [usize; 2],
    run: &mut Run,
) -> Result<Option<Exchange>, Interrupt> {
    let mut marked = vec![pair];
    while marked.len() <= MAX_GUESSES {
        let before = graph.colours(marked.as_flattened(), run)?;
        let after = graph.colours(
            &marked.iter().flat_map(|&[a, b]| [b, a]).collect::<Vec<_>>(),
            run,
        )?;
        // An atom is paired with one that has the same two colours the other way round.
        let mut by_colours = Map::<[u64; 2], Vec<usize>>::default();
        let mut pairs = Exchange::new();
        for atom in (0..before.len()).filter(|&atom| before[atom] != after[atom]) {
            by_colours
                .entry([before[atom], after[atom]])
                .or_default()
                .push(atom);
        }
        let mut doubtful = None::<[usize; 2]>;
        for (&[from, to], atoms) in &by_colours {
            let Some(others) = by_colours
                .get(&[to, from])
                .filter(|others| others.len() == atoms.len())
            else {
                return Ok(None);
            };
            if atoms[0] < others[0] {
                pairs.extend(
                    atoms
                        .iter()
                        .zip(others)
                        .map(|(&a, &b)| [a.min(b), a.max(b)]),
                );
                let guess = [atoms[0], others[0]];
                if atoms.len() > 1 && doubtful.is_none_or(|earlier| guess < earlier) {
                    doubtful = Some(guess);
                }
            }
        }
        pairs.sort();
        if graph.is_kept_by(&pairs, run)? {
            return Ok(Some(pairs).filter(|pairs| !pairs.is_empty()));
        }
        let Some(pair) = doubtful else { break };
        marked.push(pair);
    }
    Ok(None)
}
