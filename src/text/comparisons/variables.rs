//! The symbol table of a document's variables: its quantities, their atoms, and its comparisons.

use super::encoding::Encoding;
use super::{Origin, Quantity, QuantityId};
use crate::syntax::{Error, Expr, Name, Op, PostOrder};
use crate::text::terms::{Domain, Head, Sort, TermId, Terms, Value};
use crate::util::hash::Map;

#[derive(Debug)]
pub(crate) struct Variables {
    pub(in crate::text) terms: Terms,
    pub(in crate::text) sorts: Vec<Sort>,
    /// The comparison that each placeholder in a symbolic formula stands for.
    pub(crate) placeholders: Map<Name, TermId>,
    quantities: Vec<Quantity>,
    /// The encoding of each quantity.
    encodings: Vec<Encoding>,
    by_name: Map<Name, QuantityId>,
    pub(super) by_term: Map<TermId, QuantityId>,
    by_atom: Map<Name, QuantityId>,
}

/// The comparisons and quantities that one formula depends on: its cone of influence.
pub(crate) struct Cone {
    /// Each placeholder with its comparison.
    pub(super) comparisons: Vec<(Name, TermId)>,
    /// The subterms of the comparisons, operands first.
    pub(super) terms: Vec<TermId>,
    pub(super) quantities: Vec<QuantityId>,
    atom_count: usize,
    looks_ahead: bool,
}

impl Cone {
    /// A measure of the work of evaluating one state.
    pub(crate) fn work_per_state(&self) -> usize {
        self.terms.len() + self.quantities.len() + self.atom_count
    }

    /// Whether a comparison is about the next state too.
    pub(crate) fn uses_next_state(&self) -> bool {
        self.looks_ahead
    }
}

fn atoms(expr: &Expr) -> Vec<&Name> {
    let mut atoms = Vec::new();
    for node in PostOrder::new(expr).iter() {
        if let Op::Atom(name) = node.expr.op() {
            atoms.push(name);
        }
    }
    atoms
}

impl Variables {
    pub(super) fn new(
        terms: Terms,
        sorts: Vec<Sort>,
        leaves: Map<Name, TermId>,
        quantities: Vec<Quantity>,
        encodings: Vec<Encoding>,
    ) -> Result<Self, Error> {
        debug_assert_eq!(sorts.len(), terms.len());
        debug_assert_eq!(encodings.len(), quantities.len());
        let mut by_name = Map::default();
        let mut by_term = Map::default();
        let mut by_atom = Map::default();
        for (index, quantity) in quantities.iter().enumerate() {
            if matches!(quantity.origin, Origin::NextValue(_)) {
                continue;
            }
            let id = QuantityId(index);
            by_name.insert(quantity.name.clone(), id);
            if let Some(term) = quantity.origin.term() {
                by_term.insert(term, id);
            }
            for atom in encodings[index].atoms() {
                by_atom.insert(atom.clone(), id);
            }
        }
        let variables = Self {
            terms,
            sorts,
            placeholders: leaves,
            quantities,
            encodings,
            by_name,
            by_term,
            by_atom,
        };
        variables.check_name_clashes()?;
        Ok(variables)
    }

    /// Refuses a quoted name that could be taken for a generated atom, or for a term.
    fn check_name_clashes(&self) -> Result<(), Error> {
        for id in self.terms.ids() {
            let Head::Variable(name) = &self.terms[id].head else {
                continue;
            };
            let is_other = |quantity: &QuantityId| Some(quantity) != self.by_term.get(&id);
            let clashes = self.by_atom.get(name).is_some_and(is_other)
                || self.by_name.get(name).is_some_and(is_other)
                || self.assignment(name).is_some();
            if clashes {
                let complaint =
                    "is a name, but is spelled like a term or a comparison of this text";
                let error = self.terms.error(id, complaint);
                return Err(error.with_hint("leave out the quotes, or rename it"));
            }
        }
        Ok(())
    }

    pub(super) fn quantity(&self, id: QuantityId) -> &Quantity {
        &self.quantities[id.0]
    }

    pub(super) fn encoding(&self, id: QuantityId) -> &Encoding {
        &self.encodings[id.0]
    }

    /// What a formula depends on, given its `symbolic` and its `encoded` form.
    pub(crate) fn cone(&self, symbolic: &Expr, encoded: &Expr) -> Cone {
        let comparisons: Vec<(Name, TermId)> = atoms(symbolic)
            .into_iter()
            .filter_map(|atom| Some((atom.clone(), *self.placeholders.get(atom)?)))
            .collect();
        let terms = self
            .terms
            .subterms(comparisons.iter().map(|&(_, term)| term));
        let of_terms = terms.iter().filter_map(|term| self.by_term.get(term));
        let of_atoms = atoms(encoded)
            .into_iter()
            .filter_map(|atom| self.by_atom.get(atom));
        let mut quantities: Vec<QuantityId> = of_terms.chain(of_atoms).copied().collect();
        quantities.sort();
        quantities.dedup();
        let atom_count = quantities
            .iter()
            .map(|&quantity| self.encoding(quantity).atoms().len())
            .sum();
        let looks_ahead = terms.iter().any(|&term| self.terms[term].is_next_value());
        Cone {
            comparisons,
            terms,
            quantities,
            atom_count,
            looks_ahead,
        }
    }

    /// The `symbolic` formula, with each placeholder named by the text of its comparison.
    pub(crate) fn with_comparison_texts(&self, symbolic: &Expr) -> Expr {
        symbolic.substitute(|atom| {
            let comparison = *self.placeholders.get(atom)?;
            Some(Expr::atom(self.terms.name(comparison)))
        })
    }

    pub(crate) fn name(&self, quantity: QuantityId) -> &Name {
        &self.quantity(quantity).name
    }

    pub(crate) fn is_uninterpreted(&self, quantity: QuantityId) -> bool {
        self.quantity(quantity).origin.is_uninterpreted()
    }

    /// The names of the uninterpreted quantities of a scene.
    pub(crate) fn uninterpreted(&self, cone: &Cone) -> impl Iterator<Item = &Name> {
        cone.quantities
            .iter()
            .filter(|&&quantity| self.is_uninterpreted(quantity))
            .map(|&quantity| self.name(quantity))
    }

    /// Whether an atom was made by the encoding, and so is no proposition of the text.
    pub(crate) fn is_generated_atom(&self, atom: &Name) -> bool {
        self.by_atom.get(atom).is_some_and(|&id| {
            self.quantity(id).domain != Domain::Boolean || self.is_uninterpreted(id)
        })
    }

    /// Whether a proposition of this name would be taken for an atom of the encoding, for a
    /// placeholder, or for an [assignment](Self::assignment).
    pub(crate) fn reserves(&self, atom: &Name) -> bool {
        self.is_generated_atom(atom)
            || self.placeholders.contains_key(atom)
            || self.assignment(atom).is_some()
    }

    /// Parses an atom such as `speed = 41`, by which a model gives a quantity its value.
    pub(crate) fn assignment(&self, atom: &Name) -> Option<(QuantityId, Value)> {
        let text = atom.as_str();
        // The name of a quantity, or a symbol, may hold ` = ` too.
        for (position, separator) in text.rmatch_indices(" = ") {
            if let Some(&quantity) = self.by_name.get(&text[..position])
                && self.quantity(quantity).domain != Domain::Boolean
            {
                let value = Value::parse(&text[position + separator.len()..]);
                return Some((quantity, value));
            }
        }
        None
    }

    /// Whether `value` lies in the domain of `quantity`.
    pub(crate) fn is_in_domain(&self, quantity: QuantityId, value: &Value) -> bool {
        self.quantity(quantity).domain.contains(value)
    }
}
