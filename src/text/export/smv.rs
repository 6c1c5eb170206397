//! Prints requirements as a module for NuSMV, whose variables are unconstrained.

use super::formula::FormulaWriter;
use super::names::check_names;
use super::{Content, Export, Outcome};
use crate::syntax::spelling::ends_line;
use crate::syntax::{Error, Expr, Grammar, Name, Op};
use crate::text::terms::{Arithmetic, Domain, Head, Operator, Value};
use crate::text::{Syntax, foreign};
use crate::util::hash::{Map, Set};

/// A longer name is quoted, even if it has the form of a path.
const MAX_PATH_BYTES: usize = 199;

/// The words that NuSMV and nuXmv reserve, beside those that this crate's reader does.
#[rustfmt::skip]
const RESERVED: &[&str] = &[
    "process", "array", "of", "boolean", "integer", "Integer", "real", "Real", "word", "Word",
    "word1", "bool", "signed", "unsigned", "extend", "resize", "sizeof", "uwconst", "swconst",
    "toint", "count", "abs", "max", "min", "floor", "next", "init", "self", "typeof", "pi", "exp",
    "pow", "ln", "sin", "cos", "tan", "asin", "acos", "atan", "sqrt", "time", "clock", "IN", "MIN",
    "MAX", "READ", "WRITE", "CONSTARRAY", "CONSTRAINT", "PRED", "PREDICATES", "MIRROR", "FUN",
    "COMPID", "SIMPWFF", "NEXTWFF", "CTLWFF", "LTLWFF", "COMPWFF", "PSLWFF",
];

pub(super) fn write(
    export: &Export<'_>,
    content: &Content<'_>,
    out: &mut String,
) -> Result<Outcome, Error> {
    if content.heads().any(is_spin_only) {
        return Ok(Outcome::Inexpressible);
    }
    let vocabulary = Vocabulary::new(content);
    if !has_machine_integers(content, &vocabulary.declarations) {
        return Ok(Outcome::Inexpressible);
    }
    let names = vocabulary.declarations.keys().chain(&vocabulary.symbols);
    check_names(names, Syntax::Smv, is_unquotable)?;
    let Some(atom_texts) = content.atom_texts(Syntax::Smv, |name| vocabulary.spell(name)) else {
        return Ok(Outcome::Inexpressible);
    };

    out.push_str("MODULE main\n");
    vocabulary.write_declarations(out);
    let writer = FormulaWriter {
        syntax: Syntax::Smv,
        grammar: export.grammar,
        atom_texts: &atom_texts,
    };
    let names = export.requirement_names(|c| !is_unquotable(c));
    let with_next = content.next_state_placeholders();
    for (name, expr) in names.into_iter().zip(&content.exprs) {
        write_requirement(&writer, name.as_deref(), expr, &with_next, out)?;
    }
    Ok(Outcome::Written)
}

/// Whether a term has an operator or a function of SPIN that SMV lacks.
fn is_spin_only(head: &Head) -> bool {
    use Arithmetic::{BitAnd, BitNot, BitOr, BitXor, ShiftLeft, ShiftRight};
    match head {
        Head::Apply(Operator::Arithmetic(arithmetic)) => {
            matches!(
                arithmetic,
                BitAnd | BitNot | BitOr | BitXor | ShiftLeft | ShiftRight
            )
        }
        Head::Call(name) => !foreign::is_identifier(name.as_str(), Syntax::Smv),
        _ => false,
    }
}

/// Whether all ranges and constants lie within NuSMV's integers, which end at ±(2³¹ − 1). A text
/// with unbounded types is for nuXmv, whose constants have no such limit.
fn has_machine_integers(content: &Content<'_>, declarations: &Map<Name, Domain>) -> bool {
    let fits = |integer: i128| i32::try_from(integer.abs()).is_ok();
    let ranges_fit = declarations.values().all(|domain| match *domain {
        Domain::Range(low, high) => fits(low.into()) && fits(high.into()),
        _ => true,
    });
    let constants_fit = content.heads().all(|head| match head {
        Head::Constant(Value::Number(number)) => fits(number.numerator()),
        _ => true,
    });
    let is_unbounded = |domain: &Domain| matches!(domain, Domain::Integer | Domain::Real);
    ranges_fit && (constants_fit || declarations.values().any(is_unbounded))
}

/// SMV's quoted names have no escapes.
fn is_unquotable(c: char) -> bool {
    c == '"' || ends_line(c)
}

fn is_identifier(name: &str) -> bool {
    foreign::is_identifier(name, Syntax::Smv) && !RESERVED.contains(&name)
}

/// Whether `segment` is an identifier with any number of indices, as in `b[1][2]`.
fn is_path_segment(segment: &str) -> bool {
    let is_index = |index: &str| {
        let Some(digits) = index.strip_suffix(']') else {
            return false;
        };
        digits
            .parse::<u32>()
            .is_ok_and(|number| number.to_string() == digits)
    };
    let mut parts = segment.split('[');
    parts.next().is_some_and(is_identifier) && parts.all(is_index)
}

/// The names in some requirements, by their kind.
struct Vocabulary<'a> {
    declarations: Map<Name, Domain>,
    /// The constants of enumerations that the requirements mention, sorted.
    symbols: Set<Name>,
    functions: Set<&'a Name>,
}

impl<'a> Vocabulary<'a> {
    fn new(content: &Content<'a>) -> Self {
        let mut symbols = Set::default();
        let mut functions = Set::default();
        for head in content.heads() {
            if let Head::Constant(Value::Symbol(name)) = head {
                symbols.insert(name.clone());
            } else if let Head::Call(name) = head {
                functions.insert(name);
            }
        }
        symbols.sort();
        Self {
            declarations: content.declarations(),
            symbols,
            functions,
        }
    }

    fn spell(&self, name: &Name) -> String {
        let text = name.as_str();
        if self.functions.contains(name) || is_identifier(text) || self.is_variable_path(text) {
            text.into()
        } else {
            format!("\"{text}\"")
        }
    }

    /// Whether `name` is a variable such as `a.b[1]`, and neither `a` nor `a.b` is a variable too.
    fn is_variable_path(&self, name: &str) -> bool {
        let mut proper_prefixes = name.match_indices(['.', '[']).map(|(end, _)| &name[..end]);
        self.declarations.contains_key(name)
            && name.len() <= MAX_PATH_BYTES
            && name.split('.').all(is_path_segment)
            && !proper_prefixes.any(|prefix| self.declarations.contains_key(prefix))
    }

    /// Writes `VAR`, and `CONSTANTS` for the symbols that no declared enumeration has.
    fn write_declarations(&self, out: &mut String) {
        if !self.declarations.is_empty() {
            out.push_str("VAR\n");
        }
        let mut undeclared: Set<&Name> = self.symbols.iter().collect();
        for (name, domain) in &self.declarations {
            *out += &format!("  {} : {};\n", self.spell(name), self.type_text(domain));
            if let Some(members) = domain.members() {
                for member in members.iter() {
                    if let Value::Symbol(symbol) = member {
                        undeclared.swap_remove(symbol);
                    }
                }
            }
        }
        if !undeclared.is_empty() {
            undeclared.sort();
            let constants: Vec<String> = undeclared.iter().map(|name| self.spell(name)).collect();
            *out += &format!("CONSTANTS {};\n", constants.join(", "));
        }
    }

    fn type_text(&self, domain: &Domain) -> String {
        match domain {
            Domain::Boolean => "boolean".into(),
            Domain::Range(low, high) => format!("{low}..{high}"),
            Domain::Integer => "integer".into(),
            Domain::Real => "real".into(),
            Domain::Values(values) | Domain::AnySymbol(values) => {
                let member_text = |value: &Value| match value {
                    Value::Symbol(symbol) => self.spell(symbol),
                    other => other.to_string(),
                };
                let members: Vec<String> = values.iter().map(member_text).collect();
                format!("{{{}}}", members.join(", "))
            }
        }
    }
}

/// Writes a requirement as one specification if it can, and else as one for each conjunct.
fn write_requirement(
    writer: &FormulaWriter<'_>,
    name: Option<&str>,
    expr: &Expr,
    with_next: &Set<Name>,
    out: &mut String,
) -> Result<(), Error> {
    let parts = match Specification::new(expr, writer.grammar, with_next) {
        Ok(whole) => vec![whole],
        Err(_) => expr
            .conjuncts()
            .into_iter()
            .map(|conjunct| Specification::new(conjunct, writer.grammar, with_next))
            .collect::<Result<_, _>>()?,
    };
    for (number, part) in (1..).zip(&parts) {
        out.push_str(part.keyword);
        out.push(' ');
        match name {
            Some(name) if parts.len() == 1 => *out += &name_clause(name),
            Some(name) => *out += &name_clause(&format!("{name}#{number}")),
            None => {}
        }
        writer.write(part.body, out)?;
        out.push_str(";\n");
    }
    Ok(())
}

fn name_clause(name: &str) -> String {
    if is_identifier(name) {
        format!("NAME {name} := ")
    } else {
        format!("NAME \"{name}\" := ")
    }
}

/// `LTLSPEC body` or `CTLSPEC body`
struct Specification<'e> {
    keyword: &'static str,
    body: &'e Expr,
}

impl<'e> Specification<'e> {
    /// `with_next` has the atoms that stand for comparisons with `next`, which `CTLSPEC` forbids.
    fn new(expr: &'e Expr, grammar: &Grammar, with_next: &Set<Name>) -> Result<Self, Error> {
        let (keyword, body) = match (expr.op(), expr.operands()) {
            _ if !grammar.allows(&Op::AllPaths) => ("LTLSPEC", expr),
            _ if Fragment::of(expr, with_next).is_ctl_state => ("CTLSPEC", expr),
            (Op::AllPaths, [path]) if !Fragment::of(path, with_next).has_quantifier => {
                ("LTLSPEC", path)
            }
            _ => {
                let reason = "is neither CTL nor LTL under `A`, and smv has no more";
                return Err(Error::outside_logic(expr, reason));
            }
        };
        Ok(Self { keyword, body })
    }
}

/// Which fragments of CTL* a formula lies in.
#[derive(Clone, Copy)]
struct Fragment {
    /// Whether it is a state formula of CTL.
    is_ctl_state: bool,
    /// Whether it is one temporal operator on state formulas of CTL.
    is_ctl_path: bool,
    has_quantifier: bool,
}

impl Fragment {
    fn of(root: &Expr, with_next: &Set<Name>) -> Self {
        root.fold(|expr, operands: &[Self]| {
            let has_state_operands = operands.iter().all(|operand| operand.is_ctl_state);
            let has_quantifier = operands.iter().any(|operand| operand.has_quantifier);
            match expr.op() {
                Op::AllPaths | Op::SomePath => Self {
                    is_ctl_state: has_state_operands || operands[0].is_ctl_path,
                    is_ctl_path: false,
                    has_quantifier: true,
                },
                Op::Atom(name) if with_next.contains(name) => Self {
                    is_ctl_state: false,
                    is_ctl_path: false,
                    has_quantifier: false,
                },
                op if op.is_temporal() => Self {
                    is_ctl_state: false,
                    is_ctl_path: has_state_operands,
                    has_quantifier,
                },
                _ => Self {
                    is_ctl_state: has_state_operands,
                    is_ctl_path: false,
                    has_quantifier,
                },
            }
        })
    }
}
