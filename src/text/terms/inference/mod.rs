//! Type inference: finds domains for what is not declared, from how it is used.
//!
//! Terms that are equated form a class. In `G (mode = idle -> speed < limit) & F mode = run` the
//! classes are `{mode, idle, run}`, `{speed}` and `{limit}`. The last two are ordered, and so are
//! numbers. Nothing makes the first a number or a truth value, so it is an enumeration: `idle` and
//! `run` only ever stand to the right of `=` and are taken for its constants, and `mode` is one of
//! them or something else.

mod classes;

use super::{Domain, Head, Sort, TermId, Terms, Value};
use crate::syntax::{Error, Name, excerpt};
use crate::text::{Syntax, Warning, WarningKind};
use crate::util::hash::{Map, Set};
use classes::{ClassId, Classes};
use std::mem;

#[derive(Default)]
pub(in crate::text) struct Inferred {
    pub(in crate::text) warnings: Vec<Warning>,
    /// The errors for names that are compared with a declared enumeration that lacks them.
    pub(in crate::text) errors: Map<TermId, Error>,
}

/// Gives every undeclared variable, uninterpreted function and `case` a domain. `roots` are the
/// terms that stand as requirements.
pub(in crate::text) fn infer_domains(
    terms: &mut Terms,
    roots: &[TermId],
    syntax: Syntax,
) -> Inferred {
    let mut classes = Classes::new(terms, roots, syntax);
    let mut inferred = Inferred::default();
    let mut domains = Vec::new();
    let mut enumerations: Map<ClassId, Enumeration> = Map::default();
    for id in terms.ids() {
        if !classes.is_open(id) {
            continue;
        }
        let class = classes.find(id);
        let sort = classes.sort(class, syntax);
        let is_mixed = classes.is_mixed(class);
        let is_undeclared = terms.undeclared.contains(&id);
        let is_call = matches!(terms[id].head, Head::Call(_));
        if is_mixed && (is_undeclared || is_call) && sort != Some(Sort::Symbol) {
            inferred.warnings.push(no_symbol_warning(id, terms));
        }
        match sort {
            Some(Sort::Boolean) => domains.push((id, Domain::Boolean)),
            Some(Sort::Integer) => domains.push((id, Domain::Integer)),
            Some(Sort::Real) => domains.push((id, Domain::Real)),
            // The term is only an argument of an uninterpreted function, so any domain will do.
            None if !classes.is_equated(id) && classes.is_used_as_variable(id) => {
                domains.push((id, Domain::Integer));
            }
            Some(Sort::Symbol) | None => {
                let enumeration = enumerations.entry(class).or_default();
                if is_undeclared && !is_mixed && !classes.is_used_as_variable(id) {
                    enumeration.guessed_constants.push(id);
                } else {
                    enumeration.variables.push(id);
                }
            }
        }
    }

    if syntax == Syntax::Spin {
        for enumeration in enumerations.values_mut() {
            let guessed = &mut enumeration.guessed_constants;
            let variables = guessed.extract_if(.., |id| is_promela_variable(&terms.name(*id)));
            enumeration.variables.extend(variables);
        }
    }

    let mut seen = Set::default();
    for equation in mem::take(&mut classes.equations) {
        let class = classes.find(equation.open);
        if let Some(enumeration) = enumerations.get_mut(&class)
            && seen.insert((class, equation.closed))
        {
            enumeration.add_values_of(equation.closed, terms);
        }
    }

    terms.domains.extend(domains);
    enumerations.sort_keys();
    for enumeration in enumerations.into_values() {
        enumeration.assign_domain(terms, &mut inferred);
    }
    inferred
}

/// Whether `name` is predefined, or is an element, a field or a remote reference.
fn is_promela_variable(name: &str) -> bool {
    name.contains(['[', '.', ':']) || matches!(name, "_last" | "_nr_pr" | "np_" | "timeout")
}

/// A class whose terms are taken for members of an enumeration.
#[derive(Default)]
struct Enumeration {
    /// The values of the constants and declared enumerations that the class is equated with.
    values: Vec<Value>,
    /// The undeclared names that are taken for constants.
    guessed_constants: Vec<TermId>,
    variables: Vec<TermId>,
    /// A variable of a declared enumeration that the class is equated with.
    declared: Option<TermId>,
}

impl Enumeration {
    fn add_values_of(&mut self, closed: TermId, terms: &Terms) {
        if let Some(value) = terms[closed].constant() {
            self.values.push(value);
        }
        if let Some(Domain::Values(values)) = terms.domains.get(&closed) {
            // Only a variable needs them, and there may be a class for each of many constants.
            if !self.variables.is_empty() {
                self.values.extend_from_slice(values);
            }
            self.declared = Some(closed);
        }
    }

    /// Turns the guessed constants into symbols, and gives the variables their domain.
    fn assign_domain(self, terms: &mut Terms, inferred: &mut Inferred) {
        if let Some(declared) = self.declared {
            for &constant in &self.guessed_constants {
                let error = not_a_member(constant, declared, terms);
                inferred.errors.insert(constant, error);
            }
        }
        let mut values: Set<Value> = self.values.into_iter().collect();
        let mut names = Vec::new();
        for &constant in &self.guessed_constants {
            let name = Name::from(terms.name(constant));
            terms.make_symbol(constant, name.clone());
            values.insert(Value::Symbol(name.clone()));
            names.push(name);
        }

        // Taking a lone name for a constant loses no model, unless two states are compared.
        let compares_states = self.variables.iter().any(|&id| terms[id].is_next_value());
        let guess_matters = self.declared.is_none() && (values.len() > 1 || compares_states);
        if guess_matters && let Some(&first) = self.guessed_constants.first() {
            inferred.warnings.push(guess_warning(&names, first, terms));
        }

        // With as many other values as variables, each variable can differ from all the rest.
        add_other_values(&mut values, self.variables.len());
        let domain = Domain::AnySymbol(values.into_iter().collect());
        for variable in self.variables {
            terms.domains.insert(variable, domain.clone());
        }
    }
}

/// Adds `count` new symbols from the sequence `other`, `other2`, `other3`, ….
fn add_other_values(values: &mut Set<Value>, count: usize) {
    let wanted = values.len() + count;
    let mut number = 1;
    while values.len() < wanted {
        let name = match number {
            1 => Name::from("other"),
            _ => Name::from(format!("other{number}")),
        };
        values.insert(Value::Symbol(name));
        number += 1;
    }
}

fn not_a_member(constant: TermId, declared: TermId, terms: &Terms) -> Error {
    let declared = terms.name(declared);
    let complaint = format!("is not declared, and is no value of `{declared}`");
    terms
        .error(constant, &complaint)
        .with_hint("add it to the enumeration, or declare it as a variable")
}

fn no_symbol_warning(variable: TermId, terms: &Terms) -> Warning {
    let name = terms.name(variable);
    Warning::new(
        WarningKind::Undeclared,
        format!("`{name}` is not declared, and is read as a number, which equals no symbol"),
        "declare it",
        terms[variable].bytes.clone(),
    )
}

fn guess_warning(names: &[Name], first: TermId, terms: &Terms) -> Warning {
    let names: Vec<&str> = names.iter().map(Name::as_str).collect();
    let list = excerpt(&names.join(", "));
    Warning::new(
        WarningKind::Undeclared,
        format!("undeclared names are read as the distinct constants of an enumeration: {list}"),
        "declare the enumeration, or declare those of them that are variables",
        terms[first].bytes.clone(),
    )
}
