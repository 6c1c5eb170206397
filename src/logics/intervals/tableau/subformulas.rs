//! The syntactic features of each subformula, worked out once before the tableau starts.
//!
//! The completeness of the search rests on [`ModalKind`]. The other features only guide it.

use crate::dag::{Id, Ids, View};
use crate::logics::intervals::operator::{Formulas, Operator};
use crate::run::{Interrupt, Run};
use crate::util::hash::Set;

/// A formula with more atoms than this counts as having them all, which keeps the lists short.
const MAX_ATOMS: usize = 12;

/// What a formula can ask of other intervals, from the least up.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum ModalKind {
    Boolean,
    /// The formula has universals, but no existential at any depth.
    Universal,
    Existential,
}

/// The features of a positive formula, and those of its negation.
struct Features {
    positive: SignedFeatures,
    negative: SignedFeatures,
    /// The literals outside all modalities, with their signs in the positive formula. `None` if
    /// there are more than [`MAX_ATOMS`].
    surface_literals: Option<Ids>,
    /// The atoms at any depth. `None` if there are more than [`MAX_ATOMS`].
    atoms: Option<Ids>,
}

/// The features that depend on the sign of a formula.
#[derive(Clone, Copy)]
struct SignedFeatures {
    kind: ModalKind,
    /// Whether the formula may hold on a proper interval on which no atom does.
    may_hold_without_atoms: bool,
}

pub(super) struct Subformulas {
    /// The positive subformulas, operands first.
    pub(super) formulas: Vec<Id>,
    /// For each node of the DAG that is among `formulas`, its index there.
    index_by_node: Vec<u32>,
    /// One for each of `formulas`.
    features: Vec<Features>,
    /// The atoms that a candidate makes true where the branch is silent. It makes the others false.
    pub(super) true_by_default: Set<Id>,
}

impl Subformulas {
    pub(super) fn of(dag: &Formulas, root: Id, run: &mut Run) -> Result<Self, Interrupt> {
        let signed = dag.subformulas(root, run)?;
        let mut formulas: Vec<Id> = signed.iter().map(|formula| formula.positive()).collect();
        formulas.dedup();
        let bytes_per_formula = size_of::<Features>() + size_of::<Id>() + size_of::<u32>();
        run.allocate(formulas.len() * bytes_per_formula);
        let mut subformulas = Self {
            formulas: Vec::new(),
            index_by_node: vec![0; root.node() + 1],
            features: Vec::new(),
            true_by_default: Set::default(),
        };
        for formula in formulas {
            run.step(4 + 2 * dag.operands(formula).len())?;
            let features = subformulas.features_from_operands(dag, formula);
            subformulas.index_by_node[formula.node()] = subformulas.formulas.len() as u32;
            subformulas.features.push(features);
            subformulas.formulas.push(formula);
        }
        subformulas.true_by_default = subformulas.atoms_needed_everywhere(dag, &signed);
        Ok(subformulas)
    }

    /// The index in `formulas` of `formula.positive()`, which must be a subformula.
    pub(super) fn index(&self, formula: Id) -> usize {
        let index = self.index_by_node[formula.node()] as usize;
        debug_assert_eq!(self.formulas[index], formula.positive());
        index
    }

    fn features(&self, formula: Id) -> &Features {
        &self.features[self.index(formula)]
    }

    fn signed_features(&self, formula: Id) -> SignedFeatures {
        let features = self.features(formula);
        if formula.is_positive() {
            features.positive
        } else {
            features.negative
        }
    }

    pub(super) fn kind(&self, formula: Id) -> ModalKind {
        self.signed_features(formula).kind
    }

    /// The highest kind among `formulas`.
    pub(super) fn highest_kind(&self, formulas: impl Iterator<Item = Id>) -> ModalKind {
        let kinds = formulas.map(|formula| self.kind(formula));
        kinds.max().unwrap_or(ModalKind::Boolean)
    }

    fn may_hold_without_atoms(&self, formula: Id) -> bool {
        self.signed_features(formula).may_hold_without_atoms
    }

    /// Whether `formula` may have `literal` outside its modalities.
    pub(super) fn has_on_surface(&self, formula: Id, literal: Id) -> bool {
        match &self.features(formula).surface_literals {
            Some(literals) => literals.contains(&literal.signed(formula.is_positive())),
            None => true,
        }
    }

    /// Whether `formula` may have the atom of `literal` anywhere.
    pub(super) fn mentions(&self, formula: Id, literal: Id) -> bool {
        match &self.features(formula).atoms {
            Some(atoms) => atoms.contains(&literal.positive()),
            None => true,
        }
    }

    /// The literals of `formula` outside its modalities, unless they are too many.
    fn surface_literals(&self, formula: Id) -> Option<Ids> {
        let literals = self.features(formula).surface_literals.as_ref()?;
        let signed = |literal: &Id| literal.signed(formula.is_positive());
        Some(literals.iter().map(signed).collect())
    }

    /// The features of the positive `formula`, whose operands must have theirs.
    fn features_from_operands(&self, dag: &Formulas, formula: Id) -> Features {
        let operands = || dag.operands(formula).iter().copied();
        let negated_operands = || operands().map(|operand| !operand);
        let mut positive = SignedFeatures {
            kind: self.highest_kind(operands()),
            may_hold_without_atoms: true,
        };
        let mut negative = SignedFeatures {
            kind: self.highest_kind(negated_operands()),
            may_hold_without_atoms: true,
        };
        let mut surface_literals = Some(Ids::new());
        let mut atoms = short_union(operands().map(|operand| self.features(operand).atoms.clone()));
        match dag.view(formula) {
            View::Atom(..) => {
                positive.may_hold_without_atoms = false;
                surface_literals = Some(Ids::from_slice(&[formula]));
                atoms = Some(Ids::from_slice(&[formula]));
            }
            View::And(_) => {
                let may_hold = |part| self.may_hold_without_atoms(part);
                positive.may_hold_without_atoms = operands().all(may_hold);
                negative.may_hold_without_atoms = negated_operands().any(may_hold);
                surface_literals = short_union(operands().map(|part| self.surface_literals(part)));
            }
            View::Own(Operator::Modal(_), _) => {
                positive.kind = ModalKind::Existential;
                negative.kind = negative.kind.max(ModalKind::Universal);
            }
            View::Own(Operator::Pi, _) => positive.may_hold_without_atoms = false,
            _ => {
                debug_assert_eq!(formula, Id::TRUE);
                negative.may_hold_without_atoms = false;
            }
        }
        Features {
            positive,
            negative,
            surface_literals,
            atoms,
        }
    }

    /// The atoms that some universal needs on every interval, as `[D] p` does, and that no
    /// universal has negated on its surface. `signed` are the subformulas with their polarities.
    fn atoms_needed_everywhere(&self, dag: &Formulas, signed: &[Id]) -> Set<Id> {
        let mut needed = Set::default();
        let mut negated = Set::default();
        for &formula in signed {
            let View::Own(Operator::Modal(modality), false) = dag.view(formula) else {
                continue;
            };
            let bodies = || modality.operands().iter().map(|&operand| !operand);
            let needs_an_atom = !bodies().any(|body| self.may_hold_without_atoms(body));
            for body in bodies() {
                for literal in self.surface_literals(body).unwrap_or_default() {
                    if !literal.is_positive() {
                        negated.insert(!literal);
                    } else if needs_an_atom {
                        needed.insert(literal);
                    }
                }
            }
        }
        needed.retain(|atom| !negated.contains(atom));
        needed
    }
}

/// The union of `lists`. `None` stands for a list of more than [`MAX_ATOMS`].
fn short_union(lists: impl Iterator<Item = Option<Ids>>) -> Option<Ids> {
    let mut union = Ids::new();
    for list in lists {
        union.extend(list?);
        union.sort();
        union.dedup();
        if union.len() > MAX_ATOMS {
            return None;
        }
    }
    Some(union)
}
