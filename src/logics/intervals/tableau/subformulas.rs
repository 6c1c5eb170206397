//! What the tableau knows of each subformula before it starts. All of it is advice, but for [`Kind`].

use crate::dag::{Id, Ids, View};
use crate::logics::intervals::operator::{Formulas, Operator};
use crate::run::{Interrupt, Run};
use crate::util::hash::Set;

/// A formula with more atoms than this counts as having them all.
const MAX_ATOMS: usize = 12;

/// What a formula can ask of other intervals, from the least up.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    Boolean,
    /// It has universals, but no existential at any depth.
    Universal,
    Existential,
}

/// Of a formula and its negation, in that order.
#[derive(Clone)]
struct Traits {
    kinds: [Kind; 2],
    /// Whether it may hold on a proper interval on which no atom does.
    may_idle: [bool; 2],
    /// The literals outside its modalities, as they stand in the positive formula.
    surface: Option<Ids>,
    /// Its atoms at any depth.
    atoms: Option<Ids>,
}

pub(super) struct Subformulas {
    /// The positive ones, with operands first.
    pub(super) formulas: Vec<Id>,
    /// For each node of the DAG, its place in `formulas`.
    places: Vec<u32>,
    traits: Vec<Traits>,
    /// The atoms that a candidate makes true where the branch is silent. It makes the others false.
    pub(super) true_by_default: Set<Id>,
}

fn side(formula: Id) -> usize {
    usize::from(!formula.is_positive())
}

impl Subformulas {
    pub(super) fn of(dag: &Formulas, root: Id, run: &mut Run) -> Result<Self, Interrupt> {
        let signed = dag.subformulas(root, run)?;
        let mut formulas: Vec<Id> = signed.iter().map(|formula| formula.positive()).collect();
        formulas.dedup();
        run.allocate(formulas.len() * (size_of::<Traits>() + 8));
        let places = vec![0; root.node() + 1];
        let mut known = Self {
            formulas: Vec::new(),
            places,
            traits: Vec::new(),
            true_by_default: Set::default(),
        };
        for formula in formulas {
            run.step(4 + 2 * dag.operands(formula).len())?;
            known.places[formula.node()] = known.formulas.len() as u32;
            known.traits.push(known.traits_from_operands(dag, formula));
            known.formulas.push(formula);
        }
        known.true_by_default = known.wanted_everywhere(dag, &signed);
        Ok(known)
    }

    pub(super) fn place(&self, formula: Id) -> usize {
        self.places[formula.node()] as usize
    }

    fn traits(&self, formula: Id) -> &Traits {
        &self.traits[self.place(formula)]
    }

    pub(super) fn kind(&self, formula: Id) -> Kind {
        self.traits(formula).kinds[side(formula)]
    }

    fn may_idle(&self, formula: Id) -> bool {
        self.traits(formula).may_idle[side(formula)]
    }

    /// Whether `formula` has `literal` outside its modalities.
    pub(super) fn shows(&self, formula: Id, literal: Id) -> bool {
        self.traits(formula)
            .surface
            .as_ref()
            .is_none_or(|own| own.contains(&literal.signed(formula.is_positive())))
    }

    /// Whether `formula` has the atom of `literal` anywhere.
    pub(super) fn mentions(&self, formula: Id, literal: Id) -> bool {
        self.traits(formula)
            .atoms
            .as_ref()
            .is_none_or(|own| own.contains(&literal.positive()))
    }

    fn surface(&self, formula: Id) -> Option<Ids> {
        let literals = self.traits(formula).surface.as_ref()?;
        Some(
            literals
                .iter()
                .map(|literal| literal.signed(formula.is_positive()))
                .collect(),
        )
    }

    fn traits_from_operands(&self, dag: &Formulas, formula: Id) -> Traits {
        let operands = || dag.operands(formula).iter().copied();
        let kind = |sign| {
            operands()
                .map(|operand| self.kind(operand.signed(sign)))
                .max()
                .unwrap_or(Kind::Boolean)
        };
        let atoms = gathered(operands().map(|operand| self.traits(operand).atoms.clone()));
        let plain = Traits {
            kinds: [kind(true), kind(false)],
            may_idle: [true; 2],
            surface: Some(Ids::new()),
            atoms,
        };
        match dag.view(formula) {
            View::Atom(..) => {
                let itself = Some(Ids::from_slice(&[formula]));
                Traits {
                    may_idle: [false, true],
                    surface: itself.clone(),
                    atoms: itself,
                    ..plain
                }
            }
            View::And(_) => Traits {
                may_idle: [
                    operands().all(|part| self.may_idle(part)),
                    operands().any(|part| self.may_idle(!part)),
                ],
                surface: gathered(operands().map(|operand| self.surface(operand))),
                ..plain
            },
            View::Own(Operator::Modal(_), _) => Traits {
                kinds: [Kind::Existential, kind(false).max(Kind::Universal)],
                ..plain
            },
            View::Own(Operator::Pi, _) => Traits {
                may_idle: [false, true],
                ..plain
            },
            _ => Traits {
                may_idle: [true, false],
                ..plain
            },
        }
    }

    /// The atoms that some universal needs on every interval, as `[D] p` does, and that none is wary of.
    fn wanted_everywhere(&self, dag: &Formulas, signed: &[Id]) -> Set<Id> {
        let mut wanted = Set::default();
        let mut denied = Set::default();
        for &formula in signed {
            let View::Own(Operator::Modal(modality), false) = dag.view(formula) else {
                continue;
            };
            let bodies = || modality.operands().iter().map(|&operand| !operand);
            let needs_an_atom = !bodies().any(|body| self.may_idle(body));
            for literal in bodies().filter_map(|body| self.surface(body)).flatten() {
                if !literal.is_positive() {
                    denied.insert(!literal);
                } else if needs_an_atom {
                    wanted.insert(literal);
                }
            }
        }
        wanted
            .into_iter()
            .filter(|formula| !denied.contains(formula))
            .collect()
    }
}

/// The union of `lists`, unless it is too long.
fn gathered(lists: impl Iterator<Item = Option<Ids>>) -> Option<Ids> {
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
