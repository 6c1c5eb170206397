//! Prints requirements as declarations and `ltl` blocks for SPIN, to go with a Promela model.

use super::formula::FormulaWriter;
use super::names::{FreshNames, check_names};
use super::{Content, Export, Outcome};
use crate::syntax::spelling::ends_line;
use crate::syntax::{Error, Name, Quoted};
use crate::text::terms::{Arithmetic, Domain, Head, Number, Operator, Value};
use crate::text::{Syntax, foreign};
use crate::util::hash::{Map, Set};

/// The words that Promela reserves, beside those that this crate's reader does.
#[rustfmt::skip]
const RESERVED: &[&str] = &[
    "active", "assert", "atomic", "bit", "bool", "break", "byte", "c_code", "c_decl", "c_expr",
    "c_state", "c_track", "chan", "d_step", "D_proctype", "do", "else", "empty", "enabled", "eval",
    "fi", "for", "full", "get_priority", "goto", "hidden", "if", "in", "init", "int", "len",
    "local", "mtype", "nempty", "nfull", "notrace", "np_", "od", "of", "pc_value", "pid", "printf",
    "printm", "priority", "provided", "return", "run", "select", "set_priority", "short", "show",
    "timeout", "trace", "unless", "unsigned", "xr", "xs", "linux", "unix", "not", "True", "TRUE",
    "False", "FALSE",
];

/// The names that SPIN takes, but that break the verifier which it writes in C: the keywords of C,
/// the commonest macros of its library, and names from the verifier itself.
#[rustfmt::skip]
const RESERVED_IN_VERIFIER: &[&str] = &[
    "alignas", "alignof", "asm", "auto", "case", "char", "const", "constexpr", "continue",
    "default", "double", "enum", "extern", "float", "long", "nullptr", "register", "restrict",
    "signed", "sizeof", "static", "static_assert", "struct", "switch", "thread_local", "typeof",
    "typeof_unqual", "union", "void", "volatile", "while",
    "EOF", "NULL", "errno", "rand", "uchar", "uint", "ulong", "ushort",
    "ASYNC", "BASE", "SYNC", "VECTORSZ", "Pinit", "T0_init", "accept_all", "accept_init", "sv",
];

/// The words for operators in a made-up name, in the order in which they are put in.
const OPERATOR_WORDS: [(&str, &str); 8] = [
    ("<=", " le "),
    ("<", " lt "),
    (">=", " ge "),
    (">", " gt "),
    ("!=", " ne "),
    ("==", " is "),
    ("=", " is "),
    (" -", " minus "),
];

pub(super) fn write(
    export: &Export<'_>,
    content: &Content<'_>,
    out: &mut String,
) -> Result<Outcome, Error> {
    let declarations = content.declarations();
    let mtype = declarations
        .values()
        .find_map(Mtype::of)
        .unwrap_or_default();
    // An integer that was not declared is left for the model to declare.
    let is_declarable =
        |domain: &Domain| *domain == Domain::Integer || PromelaType::of(domain, &mtype).is_some();
    let has_terms = content.heads().all(|head| is_expressible(head, &mtype));
    let channels: Set<&str> = content.heads().filter_map(measured_channel).collect();
    let is_taken = |name: &&str| declarations.contains_key(*name) || mtype.members.contains(name);
    if !has_terms || channels.iter().any(is_taken) || !declarations.values().all(is_declarable) {
        return Ok(Outcome::Inexpressible);
    }

    let mut fresh_names = FreshNames::default();
    for channel in &channels {
        fresh_names.reserve(channel);
    }
    let aliases = make_aliases(&declarations, &mtype, &mut fresh_names);
    let spell = |name: &Name| match aliases.get(name) {
        Some(alias) => alias.clone(),
        None => name.as_str().into(),
    };
    let Some(atom_texts) = content.atom_texts(Syntax::Spin, spell) else {
        return Ok(Outcome::Inexpressible);
    };
    check_names(declarations.keys(), Syntax::Spin, ends_line)?;

    if !mtype.members.is_empty() {
        *out += &format!("mtype = {{ {} }};\n", mtype.members.join(", "));
    }
    for channel in &channels {
        *out += &format!("chan {channel};\n");
    }
    for (name, domain) in &declarations {
        if let Some(alias) = aliases.get(name) {
            *out += &format!("// {alias} stands for {}\n", Quoted::always(name));
        }
        if let Some(promela_type) = PromelaType::of(domain, &mtype) {
            *out += &promela_type.declaration(&spell(name));
        }
    }
    let writer = FormulaWriter {
        syntax: Syntax::Spin,
        grammar: export.grammar,
        atom_texts: &atom_texts,
    };
    for (statement, expr) in export.statements.iter().zip(&content.exprs) {
        out.push_str("ltl ");
        if let Some(name) = statement.name {
            *out += &make_identifier(name.as_str(), &mut fresh_names);
            out.push(' ');
        }
        out.push_str("{ ");
        writer.write(expr, out)?;
        out.push_str(" }\n");
    }
    Ok(Outcome::Written)
}

/// Whether Promela has the constant, operator or function at the head of a term.
fn is_expressible(head: &Head, mtype: &Mtype<'_>) -> bool {
    use Arithmetic::{Absolute, Maximum, Minimum, ToInteger};
    match head {
        Head::Constant(Value::Symbol(name)) => mtype.members.contains(&name.as_str()),
        // A negative number is written as a difference, so its magnitude must be an `int`.
        Head::Constant(Value::Number(number)) => i32::try_from(number.numerator().abs()).is_ok(),
        Head::Constant(Value::Boolean(_))
        | Head::Variable(_)
        | Head::Apply(Operator::Not | Operator::And | Operator::Or | Operator::Compare(_)) => true,
        Head::Apply(Operator::Arithmetic(arithmetic)) => {
            !matches!(arithmetic, Absolute | Minimum | Maximum | ToInteger)
        }
        Head::Call(_) => measured_channel(head).is_some(),
        Head::Decimal(_) | Head::Apply(_) => false,
    }
}

/// The `c` of `len(c)`, which is named by its whole text. Promela's other functions cannot be
/// printed: SPIN refuses `empty` and its like in a formula, and the rest need the model's processes.
fn measured_channel(head: &Head) -> Option<&str> {
    let Head::Call(name) = head else {
        return None;
    };
    let channel = name.as_str().strip_prefix("len(")?.strip_suffix(')')?;
    is_identifier(channel).then_some(channel)
}

fn is_identifier(name: &str) -> bool {
    foreign::is_identifier(name, Syntax::Spin)
        && !name.starts_with('_')
        && !RESERVED.contains(&name)
        && !RESERVED_IN_VERIFIER.contains(&name)
}

/// Makes up an identifier for each variable whose name is none.
fn make_aliases<'d>(
    declarations: &'d Map<Name, Domain>,
    mtype: &Mtype<'_>,
    fresh_names: &mut FreshNames,
) -> Map<&'d Name, String> {
    let (spellable, unspellable): (Vec<&Name>, Vec<&Name>) = declarations
        .keys()
        .partition(|name| is_identifier(name.as_str()));
    for name in spellable {
        fresh_names.reserve(name.as_str());
    }
    for member in &mtype.members {
        fresh_names.reserve(member);
    }
    unspellable
        .into_iter()
        .map(|name| (name, make_identifier(name.as_str(), fresh_names)))
        .collect()
}

/// A new identifier that is like `name`: `x > 2` becomes `x_gt_2`.
fn make_identifier(name: &str, fresh_names: &mut FreshNames) -> String {
    let mut preferred = name.to_owned();
    for (operator, word) in OPERATOR_WORDS {
        preferred = preferred.replace(operator, word);
    }
    let is_allowed = |c: char| c.is_ascii_alphanumeric() || c == '_';
    let identifier = fresh_names.make(&preferred, is_allowed);
    if is_identifier(&identifier) {
        identifier
    } else {
        fresh_names.make(&format!("p {preferred}"), is_allowed)
    }
}

/// The one enumeration that is written as an `mtype`. It is empty if there is none.
#[derive(Default)]
struct Mtype<'a> {
    domain: Option<&'a Domain>,
    members: Vec<&'a str>,
}

impl<'a> Mtype<'a> {
    /// Accepts a domain that has some identifiers and then 0, as an `mtype` does.
    fn of(domain: &'a Domain) -> Option<Self> {
        let Domain::Values(values) = domain else {
            return None;
        };
        let (last, symbols) = values.split_last()?;
        if *last != Value::Number(Number::ZERO) || symbols.is_empty() {
            return None;
        }
        let mut members = Vec::new();
        for value in symbols {
            match value {
                Value::Symbol(name) if is_identifier(name.as_str()) => members.push(name.as_str()),
                _ => return None,
            }
        }
        Some(Self {
            domain: Some(domain),
            members,
        })
    }
}

enum PromelaType {
    Keyword(&'static str),
    Unsigned { bits: u32 },
}

impl PromelaType {
    /// The type that has exactly the values of `domain`, if Promela has one.
    fn of(domain: &Domain, mtype: &Mtype<'_>) -> Option<Self> {
        const BYTE: Domain = Domain::Range(0, u8::MAX as i64);
        const SHORT: Domain = Domain::Range(i16::MIN as i64, i16::MAX as i64);
        const INT: Domain = Domain::Range(i32::MIN as i64, i32::MAX as i64);
        const MAX_INT: i64 = i32::MAX as i64;
        Some(match *domain {
            Domain::Boolean => Self::Keyword("bool"),
            BYTE => Self::Keyword("byte"),
            SHORT => Self::Keyword("short"),
            INT => Self::Keyword("int"),
            Domain::Range(0, high @ 1..MAX_INT) if (high + 1).count_ones() == 1 => Self::Unsigned {
                bits: high.count_ones(),
            },
            _ if Some(domain) == mtype.domain => Self::Keyword("mtype"),
            _ => return None,
        })
    }

    fn declaration(&self, name: &str) -> String {
        match self {
            Self::Keyword(keyword) => format!("{keyword} {name};\n"),
            Self::Unsigned { bits } => format!("unsigned {name} : {bits};\n"),
        }
    }
}
