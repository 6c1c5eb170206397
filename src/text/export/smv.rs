//! A module for NuSMV, whose variables are free to do anything.

use super::formula::Writer;
use super::{Export, Form, refuse_names};
use crate::syntax::spelling::ends_line;
use crate::syntax::{Error, Expr, Name, Op};
use crate::text::terms::{Arithmetic, Domain, Head, Operator, Value};
use crate::text::{Syntax, foreign};
use crate::util::hash::Set;
use std::fmt::Write;

/// What NuSMV and nuXmv reserve, beside what our reader does.
#[rustfmt::skip]
const RESERVED: &[&str] = &[
    "process", "array", "of", "boolean", "integer", "Integer", "real", "Real", "word", "Word", "word1", "bool", "signed",
    "unsigned", "extend", "resize", "sizeof", "uwconst", "swconst", "toint", "count", "abs", "max", "min", "floor", "next",
    "init", "self", "typeof", "pi", "exp", "pow", "ln", "sin", "cos", "tan", "asin", "acos", "atan", "sqrt", "time", "clock",
    "IN", "MIN", "MAX", "READ", "WRITE", "CONSTARRAY", "CONSTRAINT", "PRED", "PREDICATES", "MIRROR", "FUN", "COMPID",
    "SIMPWFF", "NEXTWFF", "CTLWFF", "LTLWFF", "COMPWFF", "PSLWFF",
];

fn is_plain(name: &str) -> bool {
    foreign::is_plain(name, Syntax::Smv) && !RESERVED.contains(&name)
}

/// `a.b[1]`, unless `a` or `a.b` is a name too.
fn is_path(name: &str, is_declared: impl Fn(&str) -> bool) -> bool {
    let is_index = |index: &str| {
        index
            .strip_suffix(']')
            .is_some_and(|digits| digits.parse::<u32>().is_ok_and(|n| n.to_string() == digits))
    };
    let is_segment = |segment: &str| {
        segment.split('[').next().is_some_and(is_plain) && segment.split('[').skip(1).all(is_index)
    };
    name.len() < 200
        && name.split('.').all(is_segment)
        && !name
            .match_indices(['.', '['])
            .any(|(end, _)| is_declared(&name[..end]))
}

/// Says whether it could; if not, nothing is written.
pub(super) fn write(export: &Export<'_>, form: &Form<'_>, out: &mut String) -> Result<bool, Error> {
    use Arithmetic::{BitAnd, BitNot, BitOr, BitXor, ShiftLeft, ShiftRight};
    let is_spin_only = |(_, head): (_, &Head)| match head {
        Head::Apply(Operator::Arithmetic(
            BitAnd | BitNot | BitOr | BitXor | ShiftLeft | ShiftRight,
        )) => true,
        Head::Call(name) => !foreign::is_plain(name.as_str(), Syntax::Smv),
        _ => false,
    };
    if form.heads().any(is_spin_only) {
        return Ok(false);
    }
    let declarations = form.declarations();
    let symbols = form.heads().filter_map(|(_, head)| {
        if let Head::Constant(Value::Symbol(name)) = head {
            Some(name)
        } else {
            None
        }
    });
    let mut loose: Set<Name> = symbols.cloned().collect();
    loose.sort();
    let functions: Set<&Name> = form
        .heads()
        .filter_map(|(_, head)| {
            if let Head::Call(name) = head {
                Some(name)
            } else {
                None
            }
        })
        .collect();
    refuse_names(declarations.keys().chain(&loose), Syntax::Smv, |c| {
        c == '"' || ends_line(c)
    })?;
    let spelled = |name: &Name| match name.as_str() {
        text if functions.contains(name) || is_plain(text) => text.into(),
        text if declarations.contains_key(name)
            && is_path(text, |start| declarations.contains_key(start)) =>
        {
            text.into()
        }
        text => format!("\"{text}\""),
    };
    let Some(spellings) = form.spellings(Syntax::Smv, &spelled) else {
        return Ok(false);
    };

    out.push_str(if declarations.is_empty() {
        "MODULE main\n"
    } else {
        "MODULE main\nVAR\n"
    });
    for (name, domain) in &declarations {
        let _ = match domain {
            Domain::Boolean => writeln!(out, "  {} : boolean;", spelled(name)),
            Domain::Range(low, high) => writeln!(out, "  {} : {low}..{high};", spelled(name)),
            Domain::Integer => writeln!(out, "  {} : integer;", spelled(name)),
            Domain::Real => writeln!(out, "  {} : real;", spelled(name)),
            Domain::Values(values) | Domain::AnySymbol(values) => {
                let mut member = |value: &Value| match value {
                    Value::Symbol(symbol) => {
                        loose.swap_remove(symbol);
                        spelled(symbol)
                    }
                    other => other.to_string(),
                };
                writeln!(
                    out,
                    "  {} : {{{}}};",
                    spelled(name),
                    values
                        .iter()
                        .map(&mut member)
                        .collect::<Vec<_>>()
                        .join(", ")
                )
            }
        };
    }
    if !loose.is_empty() {
        loose.sort();
        let _ = writeln!(
            out,
            "CONSTANTS {};",
            loose.iter().map(spelled).collect::<Vec<_>>().join(", ")
        );
    }

    let writer = Writer {
        syntax: Syntax::Smv,
        grammar: export.grammar,
        spellings: &spellings,
    };
    for (name, &expr) in export
        .names(|c| c != '"' && !ends_line(c))
        .into_iter()
        .zip(&form.exprs)
    {
        let parts = match specification(expr, export) {
            Ok(whole) => vec![whole],
            Err(_) => expr
                .conjuncts()
                .into_iter()
                .map(|part| specification(part, export))
                .collect::<Result<_, _>>()?,
        };
        for (number, &(keyword, body)) in (1..).zip(&parts) {
            let name = name.as_ref().map(|name| {
                if parts.len() == 1 {
                    name.clone()
                } else {
                    format!("{name}#{number}")
                }
            });
            let name = name.map(|name| {
                if is_plain(&name) {
                    format!("NAME {name} := ")
                } else {
                    format!("NAME \"{name}\" := ")
                }
            });
            let _ = write!(out, "{keyword} {}", name.unwrap_or_default());
            writer.write(body, out)?;
            out.push_str(";\n");
        }
    }
    Ok(true)
}

#[derive(Clone, Copy)]
struct Shape {
    /// A state formula of CTL.
    is_state: bool,
    /// One temporal operator on such formulas.
    is_path: bool,
    has_quantifier: bool,
}

fn shape(expr: &Expr) -> Shape {
    expr.fold(|expr, operands: &[Shape]| {
        let all_states = operands.iter().all(|operand| operand.is_state);
        let has_quantifier = operands.iter().any(|operand| operand.has_quantifier);
        match expr.op() {
            Op::AllPaths | Op::SomePath => Shape {
                is_state: all_states || operands[0].is_path,
                is_path: false,
                has_quantifier: true,
            },
            op if op.is_temporal() => Shape {
                is_state: false,
                is_path: all_states,
                has_quantifier,
            },
            _ => Shape {
                is_state: all_states,
                is_path: false,
                has_quantifier,
            },
        }
    })
}

/// The keyword for a requirement, and what follows it.
fn specification<'e>(
    expr: &'e Expr,
    export: &Export<'_>,
) -> Result<(&'static str, &'e Expr), Error> {
    match (expr.op(), expr.operands()) {
        _ if !export.grammar.allows(&Op::AllPaths) => Ok(("LTLSPEC", expr)),
        _ if shape(expr).is_state => Ok(("CTLSPEC", expr)),
        (Op::AllPaths, [path]) if !shape(path).has_quantifier => Ok(("LTLSPEC", path)),
        _ => Err(Error::outside_logic(
            expr,
            "is neither CTL nor LTL under `A`, and smv has no more",
        )),
    }
}
