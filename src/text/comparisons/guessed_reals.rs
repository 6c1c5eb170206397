//! Warns of the undeclared names that are read as reals, where integers might give another verdict.

use super::encoding::Encoding;
use super::{Origin, Quantity};
use crate::text::terms::{Arithmetic, Domain, Head, Operator, Sort, TermId, Terms};
use crate::text::{Warning, WarningKind};
use crate::util::hash::Set;

pub(super) fn warnings(
    terms: &Terms,
    sorts: &[Sort],
    quantities: &[Quantity],
    encodings: &[Encoding],
) -> Vec<Warning> {
    let meant_as_real = meant_as_real(terms, sorts);
    let divided = numeric_subterms(terms, sorts, |id| {
        terms[id].head == Head::Apply(Operator::Arithmetic(Arithmetic::Divide))
    });
    let may_be_fraction = may_be_fraction(quantities, encodings);
    let mut warnings = Vec::new();
    for (index, quantity) in quantities.iter().enumerate() {
        let Origin::Variable(id) = quantity.origin else {
            continue;
        };
        let is_guessed_real = quantity.domain == Domain::Real && terms.undeclared.contains(&id);
        if !is_guessed_real || meant_as_real.contains(&id) {
            continue;
        }
        let consequence = if divided.contains(&id) {
            "whose division does not round"
        } else if may_be_fraction[index] {
            "which can lie between two integers"
        } else {
            continue;
        };
        let name = quantity.name.as_str();
        warnings.push(Warning::new(
            WarningKind::Undeclared,
            format!("`{name}` is not declared, and is read as a real, {consequence}"),
            format!("write `VAR {name} : integer;` or `VAR {name} : real;`"),
            terms[id].bytes.clone(),
        ));
    }
    warnings
}

/// The terms that share a comparison with a decimal, or with a variable that is declared real.
fn meant_as_real(terms: &Terms, sorts: &[Sort]) -> Set<TermId> {
    let mut has_written_real = Set::default();
    for id in terms.ids() {
        let term = &terms[id];
        let is_real = |id: &TermId| sorts[id.index()] == Sort::Real;
        let is_written_real = match term.head {
            Head::Decimal(_) => true,
            Head::Variable(_) => is_real(&id) && !terms.undeclared.contains(&id),
            _ => term
                .operands
                .iter()
                .any(|operand| is_real(operand) && has_written_real.contains(operand)),
        };
        if is_written_real {
            has_written_real.insert(id);
        }
    }
    numeric_subterms(terms, sorts, |id| has_written_real.contains(&id))
}

/// The terms that are reached from a root through operands that are no formulas.
fn numeric_subterms(
    terms: &Terms,
    sorts: &[Sort],
    is_root: impl Fn(TermId) -> bool,
) -> Set<TermId> {
    let mut reached = Set::default();
    for id in terms.ids().rev() {
        if is_root(id) || reached.contains(&id) {
            let operands = terms[id].operands.iter().copied();
            reached.extend(operands.filter(|operand| sorts[operand.index()] != Sort::Boolean));
        }
    }
    reached
}

/// For each quantity, whether its constraints might be met by a fraction alone.
///
/// The cells tell that for one quantity or one sum. They do not tell it for a part of a sum that
/// has other constraints too, as in `0 < x & x < y & y < 2`.
fn may_be_fraction(quantities: &[Quantity], encodings: &[Encoding]) -> Vec<bool> {
    let mut may_be_fraction: Vec<bool> = encodings
        .iter()
        .map(Encoding::has_cell_without_integer)
        .collect();
    let mut is_constrained: Vec<bool> = encodings
        .iter()
        .map(|encoding| !encoding.atoms().is_empty())
        .collect();
    for (index, quantity) in quantities.iter().enumerate() {
        let Origin::Sum(sum) = &quantity.origin else {
            continue;
        };
        for (part, _) in sum.terms() {
            let owner = super::encode::atom_owner(quantities, part).0;
            may_be_fraction[owner] |= may_be_fraction[index] || is_constrained[owner];
            is_constrained[owner] = true;
        }
    }
    may_be_fraction
}
