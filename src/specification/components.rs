//! The cone of influence of a claim: the requirements that shared atoms connect with it.
//!
//! Where models have products, the other requirements cannot help to entail the claim, provided
//! that they are consistent. A model of theirs combines with any countermodel.

use crate::run::{Interrupt, Run};
use crate::syntax::{Expr, Name, Op};
use crate::util::hash::{Interner, Map, Set};
use crate::util::union_find::UnionFind;

/// The connected components of some requirements.
pub(super) struct Components {
    atoms: Interner<Name>,
    /// Over the indices of `atoms`.
    classes: UnionFind,
    /// For the first atom of each class, the indices of its requirements, ascending.
    members: Map<usize, Vec<usize>>,
}

impl Components {
    pub(super) fn of(requirements: &[Expr], run: &mut Run) -> Result<Self, Interrupt> {
        let mut atoms = Interner::default();
        let mut classes = UnionFind::default();
        // One fold over all requirements reads a shared definition only once. Each node's value is
        // some atom within it.
        let mut some_atom: Map<usize, Option<usize>> = requirements
            .iter()
            .map(|requirement| (requirement.address(), None))
            .collect();
        let all = Expr::conjunction(requirements);
        let spine = spine_addresses(&all, requirements.len());
        run.fold(&all, |expr, operands: &mut [Option<usize>], _| {
            let atom = match (expr.op(), &*operands) {
                _ if spine.contains(&expr.address()) => None,
                (Op::Atom(name), _) => {
                    let index = atoms.intern(name.clone());
                    classes.extend_to(atoms.len());
                    Some(index)
                }
                (_, &[Some(a), Some(b)]) => {
                    classes.union(a, b);
                    Some(a)
                }
                _ => operands.iter().flatten().next().copied(),
            };
            if let Some(slot) = some_atom.get_mut(&expr.address()) {
                *slot = atom;
            }
            Ok(atom)
        })?;
        let mut members: Map<usize, Vec<usize>> = Map::default();
        for (index, requirement) in requirements.iter().enumerate() {
            if let Some(atom) = some_atom[&requirement.address()] {
                members.entry(classes.first(atom)).or_default().push(index);
            }
        }
        Ok(Self {
            atoms,
            classes,
            members,
        })
    }

    /// The indices of the requirements that are connected with an atom of `claim`, ascending.
    pub(super) fn around(&mut self, claim: &Expr, run: &mut Run) -> Result<Vec<usize>, Interrupt> {
        let mut touched = Set::default();
        for entry in run.post_order(claim)?.iter() {
            if let Op::Atom(name) = entry.expr.op()
                && let Some(atom) = self.atoms.find(name)
            {
                touched.insert(self.classes.first(atom));
            }
        }
        let mut indices: Vec<usize> = touched
            .iter()
            .flat_map(|class| &self.members[class])
            .copied()
            .collect();
        indices.sort_unstable();
        Ok(indices)
    }
}

/// The addresses of the `&` nodes by which `conjunction` joins its `count` conjuncts, from the left.
/// Those nodes connect no atoms.
fn spine_addresses(mut conjunction: &Expr, count: usize) -> Set<usize> {
    let mut spine = Set::default();
    for _ in 1..count {
        debug_assert_eq!(*conjunction.op(), Op::And);
        spine.insert(conjunction.address());
        conjunction = &conjunction.operands()[0];
    }
    spine
}
