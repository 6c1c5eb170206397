//! The expressions of NuSMV.

use crate::syntax::spelling::is_word_character;
use crate::syntax::{Error, Op};
use crate::text::Syntax;
use crate::text::foreign::dialect::{Binding, Dialect, run_of};
use crate::text::foreign::expression::{Next, Parser};
use crate::text::foreign::scanner::{Kind, Token};
use crate::text::foreign::tree::Form;
use crate::text::terms::{
    Arithmetic, Comparison, Demand, Head, Number, Operator, Step, Time, Value, Window,
};

const CONDITIONAL: u8 = 3;
const TEMPORAL: u8 = 7;
const TIGHTEST: u8 = 16;
const WORDS: &str = "words and their operators";

#[rustfmt::skip]
pub(in crate::text::foreign) static DIALECT: Dialect = Dialect {
    syntax: Syntax::Smv,
    line_comment: "--",
    block_comment: ["/--", "--/"],
    marks: &[
        ("<->", "<->"), ("<=>", "<->"), ("->", "->"), ("=>", "->"), ("<=", "<="), (">=", ">="), ("!=", "!="),
        ("<<", "<<"), (">>", ">>"), (":=", ":="), ("::", "::"), ("..", ".."),
        // These are errors, with better messages than their halves would get.
        ("==", "=="), ("<>", "<>"), ("&&", "&&"), ("||", "||"),
    ],
    word,
    number,
    prefix,
    infix,
    constant: |word| match word {
        "TRUE" => Some(true),
        "FALSE" => Some(false),
        _ => None,
    },
    keywords: &[
        "MODULE", "VAR", "IVAR", "FROZENVAR", "DEFINE", "MDEFINE", "CONSTANTS", "ASSIGN", "INIT", "TRANS", "INVAR",
        "FAIRNESS", "JUSTICE", "COMPASSION", "SPEC", "CTLSPEC", "LTLSPEC", "INVARSPEC", "PSLSPEC", "COMPUTE", "ISA",
        "NAME", "case", "esac", "BU", "EBF", "ABF", "EBG", "ABG",
    ],
};

/// `n-1` is one name, as in NuSMV. But an arrow or a comment ends a name.
fn word(rest: &str, _: Option<&Token<'_>>) -> usize {
    if !rest.starts_with(|c: char| c.is_alphabetic() || c == '_') {
        return 0;
    }
    let ends_name = |&(offset, c): &(usize, char)| match c {
        '-' => rest[offset + 1..].starts_with(['>', '-']),
        _ => !is_word_character(c) && !matches!(c, '$' | '#'),
    };
    rest.char_indices()
        .find(ends_name)
        .map_or(rest.len(), |(offset, _)| offset)
}

/// `12`, `0.5`, `1e-3`, `f'1/3`, or a word such as `0ud8_5`.
fn number(rest: &str) -> usize {
    let digits_at = |start: usize| {
        rest.get(start..)
            .map_or(0, |rest| run_of(rest, |c| c.is_ascii_digit()))
    };
    if (rest.starts_with("f'") || rest.starts_with("F'")) && digits_at(2) > 0 {
        return 2 + run_of(&rest[2..], |c| c.is_ascii_digit() || c == '/');
    }
    let mut length = digits_at(0);
    if length == 0 {
        return 0;
    }
    for joints in [&["."][..], &["e+", "e-", "E+", "E-"]] {
        let joint = joints.iter().find(|joint| {
            rest[length..].starts_with(**joint) && digits_at(length + joint.len()) > 0
        });
        length += joint.map_or(0, |joint| joint.len() + digits_at(length + joint.len()));
    }
    length + run_of(&rest[length..], |c| c.is_ascii_alphanumeric() || c == '_')
}

fn prefix(symbol: &str) -> Option<Binding> {
    let form: Form = match symbol {
        "!" => return Binding::new(Operator::Not, TIGHTEST),
        "-" => return Binding::new(Arithmetic::Negate, TIGHTEST),
        "X" => Op::Next.into(),
        "F" => Op::Eventually.into(),
        "G" => Op::Always.into(),
        "Y" => Op::Yesterday.into(),
        "Z" => Op::WeakYesterday.into(),
        "O" => Op::Once.into(),
        "H" => Op::Historically.into(),
        "A" => Op::AllPaths.into(),
        "E" => Op::SomePath.into(),
        "AX" => Form::Quantified(Op::AllPaths, Op::Next),
        "AF" => Form::Quantified(Op::AllPaths, Op::Eventually),
        "AG" => Form::Quantified(Op::AllPaths, Op::Always),
        "EX" => Form::Quantified(Op::SomePath, Op::Next),
        "EF" => Form::Quantified(Op::SomePath, Op::Eventually),
        "EG" => Form::Quantified(Op::SomePath, Op::Always),
        _ => return None,
    };
    Binding::new(form, TEMPORAL)
}

fn infix(symbol: &str) -> Option<Binding> {
    match symbol {
        "->" => Binding::rightwards(Operator::Implies, 1),
        "<->" => Binding::new(Operator::Iff, 2),
        "|" => Binding::new(Operator::Or, 4),
        "xor" => Binding::new(Operator::Xor, 4),
        "xnor" => Binding::new(Operator::Iff, 4),
        "&" => Binding::new(Operator::And, 5),
        "U" => Binding::new(Op::Until, 6),
        "V" => Binding::new(Op::Release, 6),
        "S" => Binding::new(Op::Since, 6),
        "T" => Binding::new(Op::Triggered, 6),
        "=" => Binding::new(Comparison::Equal, 8),
        "!=" => Binding::new(Comparison::Unequal, 8),
        "<" => Binding::new(Comparison::Less, 8),
        "<=" => Binding::new(Comparison::AtMost, 8),
        ">" => Binding::new(Comparison::Greater, 8),
        ">=" => Binding::new(Comparison::AtLeast, 8),
        "in" => Binding::new(Form::In, 9),
        "union" => Binding::new(Form::Set, 10),
        ".." => Binding::new(Form::Range, 11),
        "<<" | ">>" => Binding::new(Form::Unsupported(WORDS), 12),
        "+" => Binding::new(Arithmetic::Add, 13),
        "-" => Binding::new(Arithmetic::Subtract, 13),
        "*" => Binding::new(Arithmetic::Multiply, 14),
        "/" => Binding::new(Arithmetic::Divide, 14),
        "mod" => Binding::new(Arithmetic::Remainder, 14),
        "::" => Binding::new(Form::Unsupported(WORDS), 15),
        _ => None,
    }
}

pub(in crate::text::foreign) fn operand(
    parser: &mut Parser<'_, '_>,
) -> Result<Option<Next>, Error> {
    let token = parser.tokens.peek().clone();
    let after = parser.tokens.ahead(1).clone();
    let start = token.bytes.start;
    let follows_operator = parser.awaits_operand();
    let mut open = |tokens: usize, form: Form, closer, separator| {
        parser.tokens.position += tokens;
        Ok(Some(parser.open(Some(form), closer, separator, start)))
    };
    match (token.symbol(), after.symbol()) {
        ("{", _) => return open(1, Form::Set, "}", Some(",")),
        ("[", next) if next != "]" && !follows_operator => {
            return open(1, Form::List, "]", Some(","));
        }
        ("case", _) => return open(1, Operator::Case.into(), ":", None),
        ("A", "[") => return open(2, Op::AllPaths.into(), "]", None),
        ("E", "[") => return open(2, Op::SomePath.into(), "]", None),
        (name, "(")
            if token.kind == Kind::Word && !after.starts_line && !DIALECT.reserves(name) =>
        {
            return open(2, function(name), ")", Some(","));
        }
        _ => {}
    }
    let window = match (token.symbol(), after.symbol()) {
        ("F" | "G" | "O" | "H", "[") if parser.tokens.ahead(2).symbol() != "]" => {
            linear_window(parser)?
        }
        ("EBF" | "ABF" | "EBG" | "ABG", _) => {
            parser.tokens.advance();
            let step = if token.text.starts_with('A') {
                Step::EveryNext
            } else {
                Step::SomeNext
            };
            branching_window(
                parser,
                step,
                if token.text.ends_with('F') {
                    Demand::Some
                } else {
                    Demand::Each
                },
            )?
        }
        _ if token.kind == Kind::Number => {
            let form = literal(&parser.tokens.advance())?;
            return Ok(Some(parser.leaf(form, start)));
        }
        _ => return Ok(None),
    };
    Ok(Binding::new(Operator::Time(Time::Window(window)), TEMPORAL)
        .map(|binding| parser.prefix(binding, start)))
}

fn function(name: &str) -> Form {
    match name {
        "next" => Operator::Ahead.into(),
        "abs" => Arithmetic::Absolute.into(),
        "min" => Arithmetic::Minimum.into(),
        "max" => Arithmetic::Maximum.into(),
        "toint" => Arithmetic::ToInteger.into(),
        "bool" => Comparison::Unequal.into(),
        "count" => Form::Count,
        "init" => Form::Unsupported("initial values"),
        "word1" | "signed" | "unsigned" | "extend" | "resize" | "swconst" | "uwconst"
        | "sizeof" => Form::Unsupported(WORDS),
        _ => Form::Term(Head::Call(name.into())),
    }
}

fn literal(token: &Token<'_>) -> Result<Form, Error> {
    let digits = token.text.trim_start_matches(['f', 'F', '\'']);
    match Number::parse(digits) {
        Some(number) if token.text.bytes().all(|byte| byte.is_ascii_digit()) => {
            Ok(Value::Number(number).into())
        }
        Some(number) => Ok(Form::Term(Head::Decimal(number))),
        None if digits.starts_with('0') && digits.contains('_') => Ok(Form::Unsupported(WORDS)),
        None => {
            Err(Error::syntax("this is no number of at most 36 digits")
                .spanning(token.bytes.clone()))
        }
    }
}

/// `F [1, 3]`; and `F [<= 3]`, `F [< 3]` and `F [= 3]`, which FRET writes.
fn linear_window(parser: &mut Parser<'_, '_>) -> Result<Window, Error> {
    let letter = parser.tokens.advance().text;
    let start = parser.tokens.advance().bytes.start;
    let (from, to) = match ["<=", "<", "="]
        .into_iter()
        .find(|relation| parser.tokens.eat(relation))
    {
        Some("<=") => (0, Some(parser.bound()?)),
        Some("<") => (0, parser.bound()?.checked_sub(1)),
        Some(_) => parser.bound().map(|steps| (steps, Some(steps)))?,
        None => (
            parser.bound()?,
            Some(parser.tokens.expect(",").and_then(|()| parser.bound())?),
        ),
    };
    parser.tokens.expect("]")?;
    let (step, demand) = match letter {
        "F" => (Step::Next, Demand::Some),
        "G" => (Step::WeakNext, Demand::Each),
        "O" => (Step::Previous, Demand::Some),
        _ => (Step::WeakPrevious, Demand::Each),
    };
    not_empty(
        Window {
            step,
            demand,
            from,
            to,
        },
        parser,
        start,
    )
}

/// The `1..3` of `EBF 1..3`.
fn branching_window(
    parser: &mut Parser<'_, '_>,
    step: Step,
    demand: Demand,
) -> Result<Window, Error> {
    let start = parser.tokens.peek().bytes.start;
    let from = parser.bound()?;
    parser.tokens.expect("..")?;
    not_empty(
        Window {
            step,
            demand,
            from,
            to: Some(parser.bound()?),
        },
        parser,
        start,
    )
}

fn not_empty(window: Window, parser: &Parser<'_, '_>, start: usize) -> Result<Window, Error> {
    match window.to.is_some_and(|to| window.from <= to) {
        true => Ok(window),
        false => Err(Error::syntax("no moment lies within these bounds")
            .spanning(parser.tokens.since(start))),
    }
}

pub(in crate::text::foreign) fn operator(
    parser: &mut Parser<'_, '_>,
) -> Result<Option<Next>, Error> {
    let token = parser.tokens.peek().clone();
    let (form, closer) = parser
        .groups
        .last()
        .map_or((None, ""), |group| (group.form.clone(), group.closer));
    let quantifier = [Op::AllPaths, Op::SomePath]
        .into_iter()
        .find(|op| form == Some(op.clone().into()));
    let mut regroup = |form: Form, closer| {
        if let Some(group) = parser.groups.last_mut() {
            (group.form, group.closer) = (Some(form.clone()), closer);
        }
    };
    Ok(Some(match (token.symbol(), quantifier) {
        (":", _) if form == Some(Operator::Case.into()) && closer == ":" => {
            regroup(Operator::Case.into(), ";");
            parser.separate()
        }
        (";", _) if closer == ";" => {
            regroup(Operator::Case.into(), ":");
            parser.separate();
            if parser.tokens.symbol() == "esac" {
                parser.close()
            } else {
                Next::Operand
            }
        }
        (":", _) if form == Some(Form::Index) => {
            regroup(Form::Unsupported(WORDS), "]");
            parser.separate()
        }
        // Between the brackets of `A [a U b]`, the `U` is looser than any other operator.
        ("U", Some(quantifier)) => {
            regroup(Form::Quantified(quantifier, Op::Until), "]");
            parser.separate()
        }
        ("BU", Some(quantifier)) => {
            parser.separate();
            let step = if quantifier == Op::AllPaths {
                Step::EveryNext
            } else {
                Step::SomeNext
            };
            let form = Form::from(Operator::Time(Time::Window(branching_window(
                parser,
                step,
                Demand::Some,
            )?)));
            if let Some(group) = parser.groups.last_mut() {
                group.form = Some(form.clone());
            }
            Next::Operand
        }
        ("?", _) => {
            parser.apply_down_to(CONDITIONAL + 1);
            parser.tokens.advance();
            parser.open(None, ":", None, token.bytes.start)
        }
        (":", _) if closer == ":" => parser.otherwise(CONDITIONAL),
        (")", _) if closer == ")" => return call(parser, form),
        ("[", _) => parser.open_index(),
        (".", _) => {
            parser.tokens.advance();
            let is_number = parser.tokens.peek().kind == Kind::Number;
            let field = if is_number {
                parser.tokens.advance().text.into()
            } else {
                parser.tokens.name("a name")?
            };
            parser.postfix(Form::Field('.', field))
        }
        _ => return Ok(None),
    }))
}

/// Checks the number of a known function's arguments, at its closing parenthesis.
fn call(parser: &mut Parser<'_, '_>, form: Option<Form>) -> Result<Option<Next>, Error> {
    let Some(Form::Term(Head::Apply(operator))) = form else {
        return Ok(None);
    };
    let wanted = if matches!(
        operator,
        Operator::Arithmetic(Arithmetic::Minimum | Arithmetic::Maximum)
    ) {
        2
    } else {
        1
    };
    if parser.finish_operand() != wanted {
        let start = parser.groups.last().map_or(0, |group| group.start);
        let message = format!(
            "this function takes {}",
            if wanted == 1 {
                "one argument"
            } else {
                "two arguments"
            }
        );
        return Err(Error::syntax(message).spanning(parser.tokens.since(start)));
    }
    if matches!(operator, Operator::Compare(_)) {
        parser
            .operands
            .push(parser.tree.integer(0, parser.tokens.peek().bytes.clone()));
    }
    Ok(None)
}
