//! Collects what a printer needs to know of some formulas: their atoms, comparisons and variables.

use crate::syntax::{Expr, Name, Op, PostOrder};
use crate::text::terms::{Domain, Head, PrintOptions, Printed, Sort, TermId, print};
use crate::text::{MAX_TEXT_BYTES, Syntax, Variables};
use crate::util::hash::{Map, Set};

/// If a comparison is longer, the requirements are printed over atoms instead.
const MAX_COMPARISON_BYTES: usize = 1 << 20;

/// The formulas of the requirements, either all symbolic or all encoded.
pub(super) struct Content<'a> {
    pub(super) exprs: Vec<&'a Expr>,
    /// The names that are no placeholders, sorted.
    pub(super) atoms: Vec<Name>,
    /// Each placeholder with its comparison.
    comparisons: Vec<(Name, TermId)>,
    /// The subterms of the comparisons.
    subterms: Vec<TermId>,
    variables: Option<&'a Variables>,
}

impl<'a> Content<'a> {
    pub(super) fn new(exprs: Vec<&'a Expr>, variables: Option<&'a Variables>) -> Self {
        let mut atoms = Vec::new();
        let mut comparisons = Vec::new();
        for name in sorted_names(&Expr::conjunction(exprs.iter().copied())) {
            match variables.and_then(|variables| variables.placeholders.get(&name)) {
                Some(&comparison) => comparisons.push((name, comparison)),
                None => atoms.push(name),
            }
        }
        let subterms = match variables {
            Some(variables) => variables
                .terms
                .subterms(comparisons.iter().map(|&(_, id)| id)),
            None => Vec::new(),
        };
        Self {
            exprs,
            atoms,
            comparisons,
            subterms,
            variables,
        }
    }

    /// The propositions and the variables, sorted, each with its domain.
    pub(super) fn declarations(&self) -> Map<Name, Domain> {
        let mut declarations: Map<Name, Domain> = self
            .atoms
            .iter()
            .map(|atom| (atom.clone(), Domain::Boolean))
            .collect();
        if let Some(Variables { terms, .. }) = self.variables {
            for &id in &self.subterms {
                if let Head::Variable(name) = &terms[id].head {
                    declarations.insert(name.clone(), terms.domains[&id].clone());
                }
            }
        }
        declarations.sort_keys();
        declarations
    }

    /// The heads of all subterms of the comparisons.
    pub(super) fn heads(&self) -> impl Iterator<Item = &'a Head> {
        self.subterms
            .iter()
            .filter_map(|&id| Some(&self.variables?.terms[id].head))
    }

    /// The placeholders whose comparisons have SMV's `next`.
    pub(super) fn next_state_placeholders(&self) -> Set<Name> {
        let Some(Variables { terms, .. }) = self.variables else {
            return Set::default();
        };
        let mut with_next = Set::default();
        for &id in &self.subterms {
            let term = &terms[id];
            if term.is_next_value() || term.operands.iter().any(|part| with_next.contains(part)) {
                with_next.insert(id);
            }
        }
        self.comparisons
            .iter()
            .filter(|(_, comparison)| with_next.contains(comparison))
            .map(|(placeholder, _)| placeholder.clone())
            .collect()
    }

    /// The text of each proposition and placeholder, given how to `spell` a name. Returns `None`
    /// if the comparisons are too long.
    pub(super) fn atom_texts(
        &self,
        syntax: Syntax,
        spell: impl Fn(&Name) -> String,
    ) -> Option<Map<Name, String>> {
        let mut texts: Map<Name, String> = self
            .atoms
            .iter()
            .map(|atom| (atom.clone(), spell(atom)))
            .collect();
        let Some(Variables { terms, sorts, .. }) = self.variables else {
            return Some(texts);
        };
        let options = PrintOptions {
            syntax,
            sorts: Some(sorts),
            spell: &spell,
            max_bytes: MAX_COMPARISON_BYTES,
        };
        let mut total_bytes = 0;
        for (placeholder, comparison) in &self.comparisons {
            let Printed::Complete(text) = print(terms, *comparison, &options) else {
                return None;
            };
            total_bytes += text.len();
            if total_bytes >= MAX_TEXT_BYTES {
                return None;
            }
            let formula = if sorts[comparison.index()] == Sort::Boolean {
                format!("({text})")
            } else {
                format!("(({text}) != 0)")
            };
            texts.insert(placeholder.clone(), formula);
        }
        Some(texts)
    }
}

/// The names of the atoms, predicates, objects and roles that head a subformula of `expr`.
fn sorted_names(expr: &Expr) -> Set<Name> {
    let mut names = Set::default();
    for node in PostOrder::new(expr).iter() {
        if let Op::Atom(name) | Op::Predicate(name, _) | Op::Instance(name) | Op::Related(name, _) =
            node.expr.op()
        {
            names.insert(name.clone());
        }
    }
    names.sort();
    names
}
