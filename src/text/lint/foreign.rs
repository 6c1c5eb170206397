//! Lints for the undeclared names of SPIN and SMV, which may not be meant as variables.

use super::glued::NameContext;
use crate::syntax::{Grammar, Name, excerpt};
use crate::text::terms::{Head, Sort, Terms};
use crate::text::{Syntax, Warning, WarningKind};
use crate::util::hash::Map;
use std::ops::Range;

/// The warnings about `undeclared` names, each of which comes with its first span.
pub(in crate::text) fn foreign_warnings(
    undeclared: Vec<(Name, Range<usize>)>,
    terms: &Terms,
    sorts: &[Sort],
    syntax: Syntax,
) -> Vec<Warning> {
    let grammar = match syntax {
        Syntax::Spot => return Vec::new(),
        Syntax::Smv => Grammar::PATHS,
        Syntax::Spin | Syntax::Native => Grammar::TEMPORAL,
    };
    let mut variables: Map<Name, Sort> = Map::default();
    for id in terms.ids() {
        if let Head::Variable(name) = &terms[id].head {
            variables.insert(name.clone(), sorts[id.index()]);
        }
    }
    let names: Vec<Name> = variables.keys().cloned().collect();
    let context = NameContext::new("", &names, &grammar);

    let mut warnings = Vec::new();
    for (name, bytes) in undeclared {
        if let Some(&sort) = variables.get(&name)
            && let Some((kind, hint)) = kind_and_hint(name.as_str(), sort, syntax, &context)
        {
            let name = excerpt(&name.as_str());
            let message = format!("`{name}` is read as the name of a variable");
            warnings.push(Warning::new(kind, message, excerpt(&hint), bytes));
        }
    }
    warnings
}

/// The warning for an undeclared variable, if its name looks like something else.
fn kind_and_hint(
    name: &str,
    sort: Sort,
    syntax: Syntax,
    context: &NameContext<'_>,
) -> Option<(WarningKind, String)> {
    match (sort, name) {
        (Sort::Boolean, "FTP") => {
            let hint = "for FRET's first moment write `DEFINE FTP := Z FALSE;`";
            Some((WarningKind::ForeignConstant, hint.into()))
        }
        (Sort::Boolean, "LAST") => {
            let hint = "for FRET's last moment write `DEFINE LAST := !X TRUE;`";
            Some((WarningKind::ForeignConstant, hint.into()))
        }
        (Sort::Boolean, _) => {
            let apart = context.written_apart(name)?;
            let hint = if syntax == Syntax::Smv {
                format!("write `{apart}`, or declare it")
            } else {
                "SPIN's operators are `[] p`, `<> p` and `X p`; declare it if it is a name".into()
            };
            Some((WarningKind::GluedOperators, hint))
        }
        (Sort::Integer | Sort::Real, _) if name.contains('-') => {
            let hint = format!("write `{}`, or declare it", name.replace('-', " - "));
            Some((WarningKind::Undeclared, hint))
        }
        _ => None,
    }
}
