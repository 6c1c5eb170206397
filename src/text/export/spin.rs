//! Declarations and `ltl` blocks for SPIN, to go with a model.

use super::formula::Writer;
use super::{Export, Form, Namer};
use crate::syntax::{Error, Name, Quoted};
use crate::text::terms::{Arithmetic, Domain, Head, Operator, Value};
use crate::text::{Syntax, foreign};
use crate::util::hash::Map;
use std::fmt::Write;

/// What Promela reserves, beside what our reader does.
#[rustfmt::skip]
const RESERVED: &[&str] = &[
    "active", "assert", "atomic", "bit", "bool", "break", "byte", "c_code", "c_decl", "c_expr", "c_state", "c_track", "chan",
    "d_step", "D_proctype", "do", "else", "empty", "enabled", "eval", "fi", "for", "full", "get_priority", "goto", "hidden",
    "if", "in", "init", "int", "len", "local", "mtype", "nempty", "nfull", "notrace", "np_", "od", "of", "pc_value", "pid",
    "printf", "printm", "priority", "provided", "return", "run", "select", "set_priority", "short", "show", "timeout",
    "trace", "unless", "unsigned", "xr", "xs", "linux", "unix", "not", "True", "TRUE", "False", "FALSE",
];

fn is_plain(name: &str) -> bool {
    foreign::is_plain(name, Syntax::Spin) && !name.starts_with('_') && !RESERVED.contains(&name)
}

/// A name for Promela that is like `wish`.
fn plain(wish: &str, namer: &mut Namer) -> String {
    let words = [
        ("<=", " le "),
        ("<", " lt "),
        (">=", " ge "),
        (">", " gt "),
        ("!=", " ne "),
        ("==", " is "),
        ("=", " is "),
        (" -", " minus "),
    ];
    let wish = words
        .into_iter()
        .fold(wish.to_owned(), |wish, (mark, word)| {
            wish.replace(mark, word)
        });
    let keep = |c: char| c.is_ascii_alphanumeric() || c == '_';
    let name = namer.fresh(&wish, keep);
    if is_plain(&name) {
        name
    } else {
        namer.fresh(&format!("p {wish}"), keep)
    }
}

/// What comes before and after a variable's name, if Promela has a type with just these values.
fn declaration(domain: &Domain, mtype: Option<&Domain>) -> Option<(&'static str, String)> {
    let word = match *domain {
        Domain::Boolean => "bool",
        Domain::Range(0, 255) => "byte",
        Domain::Range(-0x8000, 0x7fff) => "short",
        Domain::Range(-0x8000_0000, 0x7fff_ffff) => "int",
        Domain::Range(0, high @ 1..0x7fff_ffff) if (high + 1).count_ones() == 1 => {
            return Some(("unsigned", format!(" : {}", high.count_ones())));
        }
        _ if Some(domain) == mtype => "mtype",
        _ => return None,
    };
    Some((word, String::new()))
}

/// The members of a domain that has some symbols and then 0, as an `mtype` does.
fn members(domain: &Domain) -> Option<Vec<&str>> {
    let Domain::Values(values) = domain else {
        return None;
    };
    let (_, symbols) = values
        .split_last()
        .filter(|(last, symbols)| **last == Value::Number(0.into()) && !symbols.is_empty())?;
    symbols
        .iter()
        .map(|value| {
            if let Value::Symbol(name) = value {
                Some(name.as_str()).filter(|name| is_plain(name))
            } else {
                None
            }
        })
        .collect()
}

/// Says whether it could; if not, nothing is written.
pub(super) fn write(export: &Export<'_>, form: &Form<'_>, out: &mut String) -> Result<bool, Error> {
    let declarations = form.declarations();
    let mtype = declarations
        .values()
        .find(|domain| members(domain).is_some());
    let members = mtype.and_then(members).unwrap_or_default();
    let has_it = |(_, head): (_, &Head)| match head {
        Head::Constant(Value::Symbol(name)) => members.contains(&name.as_str()),
        Head::Constant(Value::Number(number)) => i32::try_from(number.numerator()).is_ok(),
        Head::Constant(_)
        | Head::Variable(_)
        | Head::Apply(Operator::Not | Operator::And | Operator::Or | Operator::Compare(_)) => true,
        Head::Apply(Operator::Arithmetic(arithmetic)) => !matches!(
            arithmetic,
            Arithmetic::Absolute
                | Arithmetic::Minimum
                | Arithmetic::Maximum
                | Arithmetic::ToInteger
        ),
        Head::Call(probe) => probe.as_str().ends_with(')'),
        Head::Decimal(_) | Head::Apply(_) => false,
    };
    // An integer that was not declared is left to the model.
    let is_declarable =
        |domain: &Domain| *domain == Domain::Integer || declaration(domain, mtype).is_some();
    if !form.heads().all(has_it) || !declarations.values().all(is_declarable) {
        return Ok(false);
    }

    let mut namer = Namer::default();
    namer.taken.extend(
        declarations
            .keys()
            .map(Name::as_str)
            .chain(members.iter().copied())
            .filter(|name| is_plain(name))
            .map(String::from),
    );
    let odd_names = declarations.keys().filter(|name| !is_plain(name.as_str()));
    let aliases: Map<&Name, String> = odd_names
        .map(|name| (name, plain(name.as_str(), &mut namer)))
        .collect();
    let spelled = |name: &Name| {
        aliases
            .get(name)
            .cloned()
            .unwrap_or_else(|| name.as_str().into())
    };
    let Some(spellings) = form.spellings(Syntax::Spin, &spelled) else {
        return Ok(false);
    };

    super::refuse_names(
        declarations.keys(),
        Syntax::Spin,
        crate::syntax::spelling::ends_line,
    )?;
    if !members.is_empty() {
        let _ = writeln!(out, "mtype = {{ {} }};", members.join(", "));
    }
    for (name, domain) in &declarations {
        if let Some(alias) = aliases.get(name) {
            let _ = writeln!(out, "// {alias} stands for {}", Quoted::always(name));
        }
        if let Some((word, width)) = declaration(domain, mtype) {
            let _ = writeln!(out, "{word} {}{width};", spelled(name));
        }
    }
    let writer = Writer {
        syntax: Syntax::Spin,
        grammar: export.grammar,
        spellings: &spellings,
    };
    for (statement, expr) in export.statements.iter().zip(&form.exprs) {
        let name = statement
            .name
            .map(|name| plain(name.as_str(), &mut namer) + " ");
        let _ = write!(out, "ltl {}{{ ", name.unwrap_or_default());
        writer.write(expr, out)?;
        out.push_str(" }\n");
    }
    Ok(true)
}
