//! The first-order rule of ALC: the usual tableau rules for role restrictions.
//!
//! | rule | formula | neighbour or consequence |
//! |---|---|---|
//! | ∃ | `exists r. C` | a neighbour with `C`, and the `D` of each `forall r. D` |
//! | ∀ | `a : forall r. D` | `b : D` wherever `r(a, b)` holds |

use crate::calculus::{Internal, ProofTerm};
use crate::dag::{Costs, FormulaSet, Id};
use crate::logics::monodic::framework::{FirstOrderRule, Formulas, Kind, Neighbour};
use crate::proof;
use crate::syntax::{Name, Op};
use crate::util::hash::{Interner, Map};

/// What `forall r. C` costs a β rule.
const UNIVERSAL_COST: u16 = 1;
/// What `exists r. C` costs beyond `C`. It asks for a neighbour, so it is tried later.
const EXISTENTIAL_COST: u16 = 2;

/// `forall role. filler`; negated, `exists role. !filler`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Restriction {
    role: usize,
    filler: Id,
}

/// The first-order rule of [`Alc`](crate::Alc).
#[derive(Default)]
pub struct Roles {
    names: Interner<Name>,
    /// For a role and an object: the assertions that the role leads from that object to another.
    assertions: Map<(usize, usize), Vec<Assertion>>,
}

struct Assertion {
    /// The object to which the role leads.
    target: usize,
    sentence: Id,
}

/// The universal restrictions of a type, each with its formula.
fn universals(
    formulas: &Formulas<Restriction>,
    ty: &FormulaSet,
) -> impl Iterator<Item = (Id, Restriction)> {
    restrictions(formulas, ty.iter().filter(|formula| formula.is_positive()))
}

/// The restrictions that a type negates, each with its formula. Each needs a neighbour.
fn existentials(
    formulas: &Formulas<Restriction>,
    ty: &FormulaSet,
) -> impl Iterator<Item = (Id, Restriction)> {
    restrictions(formulas, ty.iter().filter(|formula| !formula.is_positive()))
}

fn restrictions(
    formulas: &Formulas<Restriction>,
    candidates: impl Iterator<Item = Id>,
) -> impl Iterator<Item = (Id, Restriction)> {
    candidates.filter_map(|formula| {
        let (&restriction, _) = formulas.as_first_order(formula)?;
        Some((formula, restriction))
    })
}

impl FirstOrderRule for Roles {
    type Operator = Restriction;

    fn lower(&mut self, formulas: &mut Formulas<Restriction>, op: &Op, operands: &[Id]) -> Id {
        let (Op::AllRelated(role) | Op::SomeRelated(role)) = op else {
            unreachable!("{op:?} is not in the grammar")
        };
        let is_universal = matches!(op, Op::AllRelated(_));
        let role = self.names.intern(role.clone());
        let filler = operands[0].signed(is_universal);
        // `forall r. top` is `top`, and `exists r. bot` is `bot`.
        if filler == Id::TRUE {
            return operands[0];
        }
        let costs = Costs {
            asserted: UNIVERSAL_COST,
            negated: formulas.cost(!filler).saturating_add(EXISTENTIAL_COST),
        };
        let universal = formulas.kind_with_costs(Kind::Rule(Restriction { role, filler }), costs);
        universal.signed(is_universal)
    }

    fn neighbours(
        &mut self,
        formulas: &mut Formulas<Restriction>,
        ty: &FormulaSet,
    ) -> Vec<Neighbour> {
        let mut by_role: Vec<Restriction> = universals(formulas, ty)
            .map(|(_, universal)| universal)
            .collect();
        by_role.sort_by_key(|universal| universal.role);
        let neighbour = |(_, Restriction { role, filler })| {
            let first = by_role.partition_point(|universal| universal.role < role);
            let inherited = by_role[first..]
                .iter()
                .take_while(|universal| universal.role == role)
                .map(|universal| universal.filler);
            Neighbour::new(&self.names[role], inherited.chain([!filler]).collect())
        };
        existentials(formulas, ty).map(neighbour).collect()
    }

    fn blame(
        &mut self,
        formulas: &mut Formulas<Restriction>,
        ty: &FormulaSet,
        index: usize,
        demands: &FormulaSet,
    ) -> FormulaSet {
        let Some((existential, Restriction { role, filler })) =
            existentials(formulas, ty).nth(index)
        else {
            return FormulaSet::new();
        };
        let witnessed = !filler;
        let is_needed = |universal: &Restriction| {
            universal.role == role
                && universal.filler != witnessed
                && demands.contains(universal.filler)
        };
        let blame: FormulaSet = universals(formulas, ty)
            .filter(|(_, universal)| is_needed(universal))
            .map(|(formula, _)| formula)
            .chain([existential])
            .collect();
        let is_inherited = |filler| {
            let universal = formulas.find_kind(Kind::Rule(Restriction { role, filler }));
            universal.is_some_and(|universal| blame.contains(universal))
        };
        debug_assert!(
            demands
                .iter()
                .all(|demand| demand == witnessed || is_inherited(demand)),
            "the blame forces every demand on the neighbour"
        );
        blame
    }

    fn show(&self, restriction: &Restriction, asserted: bool) -> (String, Vec<Id>) {
        let quantifier = if asserted { "forall" } else { "exists" };
        let text = format!("{quantifier} {}. {{}}", self.names[restriction.role]);
        (text, vec![restriction.filler.signed(asserted)])
    }

    fn relation(&self, restriction: &Restriction) -> Option<&Name> {
        Some(&self.names[restriction.role])
    }

    fn proof_term(&self, _: Internal, restriction: &Restriction) -> Option<ProofTerm> {
        let operator = proof::Operator::AllRelated(self.names[restriction.role].clone());
        Some(ProofTerm::new(operator, [restriction.filler]))
    }

    fn note_assertion(&mut self, role: &Name, [source, target]: [usize; 2], sentence: Id) {
        let role = self.names.intern(role.clone());
        let assertions = self.assertions.entry((role, source)).or_default();
        assertions.push(Assertion { target, sentence });
    }

    fn consequences(
        &mut self,
        formulas: &mut Formulas<Restriction>,
        object: usize,
        formula: Id,
    ) -> Vec<Id> {
        let Some((&Restriction { role, filler }, true)) = formulas.as_first_order(formula) else {
            return Vec::new();
        };
        let Some(assertions) = self.assertions.get(&(role, object)) else {
            return Vec::new();
        };
        let consequence = |assertion: &Assertion| {
            let instance = formulas.of(assertion.target, filler);
            formulas.or([!assertion.sentence, instance])
        };
        assertions.iter().map(consequence).collect()
    }
}
