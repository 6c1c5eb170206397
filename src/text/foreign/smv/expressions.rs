//! Parses the constructs of NuSMV's expressions that an operator table cannot describe: sets,
//! lists, calls, `case`, `? :`, `A [a U b]`, bounded operators, fields and numbers.

use super::dialect::{CONDITIONAL_PRECEDENCE, DIALECT, TEMPORAL_PRECEDENCE, WORDS};
use crate::syntax::{Error, Name, Op};
use crate::text::foreign::dialect::OperatorInfo;
use crate::text::foreign::expression::{Delimiters, Expect, Parser};
use crate::text::foreign::scanner::{Token, TokenKind};
use crate::text::foreign::tokens::Tokens;
use crate::text::foreign::tree::NodeKind;
use crate::text::terms::{
    Arithmetic, Bounded, Comparison, Head, Number, Operator, Quantifier, Step, Temporal, Value,
};

/// The tokens that open a group.
struct Opener {
    token_count: usize,
    kind: NodeKind,
    delimiters: Delimiters,
}

/// Takes one step where an operand is expected. Returns `None` if the tables cover the token.
pub(in crate::text::foreign) fn operand(
    parser: &mut Parser<'_, '_>,
) -> Result<Option<Expect>, Error> {
    let start = parser.tokens.start();
    if let Some(opener) = opener(parser) {
        parser.tokens.skip(opener.token_count);
        return Ok(Some(parser.open_group(
            Some(opener.kind),
            opener.delimiters,
            start,
        )));
    }
    if parser.tokens.peek().kind == TokenKind::Number {
        let kind = literal(&parser.tokens.advance())?;
        return Ok(Some(parser.push_leaf(kind, start)));
    }
    let bounded = match (parser.tokens.symbol(), parser.tokens.ahead(1).symbol()) {
        ("F" | "G" | "O" | "H", "[") if parser.tokens.ahead(2).symbol() != "]" => {
            bounded_linear_operator(parser)?
        }
        ("EBF" | "ABF" | "EBG" | "ABG", _) => bounded_branching_operator(parser)?,
        _ => return Ok(None),
    };
    let info = OperatorInfo::prefix(bounded, TEMPORAL_PRECEDENCE);
    Ok(Some(parser.push_prefix(info, start)))
}

/// The group that opens at the current token, other than plain parentheses.
fn opener(parser: &Parser<'_, '_>) -> Option<Opener> {
    let first = parser.tokens.peek();
    let second = parser.tokens.ahead(1);
    let opener = |token_count, kind, delimiters| Opener {
        token_count,
        kind,
        delimiters,
    };
    Some(match (first.symbol(), second.symbol()) {
        ("{", _) => opener(1, NodeKind::Set, Delimiters::commas_until("}")),
        ("[", next) if next != "]" && !parser.has_pending_operator() => {
            opener(1, NodeKind::List, Delimiters::commas_until("]"))
        }
        ("case", _) => opener(1, Operator::Case.into(), Delimiters::until(":")),
        ("A", "[") => opener(2, Op::AllPaths.into(), Delimiters::until("]")),
        ("E", "[") => opener(2, Op::SomePath.into(), Delimiters::until("]")),
        (name, "(")
            if first.kind == TokenKind::Word && !second.starts_line && !DIALECT.reserves(name) =>
        {
            opener(2, function(name), Delimiters::commas_until(")"))
        }
        _ => return None,
    })
}

fn function(name: &str) -> NodeKind {
    match name {
        "next" => Operator::NextValue.into(),
        "abs" => Arithmetic::Absolute.into(),
        "min" => Arithmetic::Minimum.into(),
        "max" => Arithmetic::Maximum.into(),
        "toint" => Arithmetic::ToInteger.into(),
        // `bool(x)` is `x != 0`; `finish_call` adds the 0.
        "bool" => Comparison::Unequal.into(),
        "count" => NodeKind::Count,
        "init" => NodeKind::Unsupported("initial values"),
        "word1" | "signed" | "unsigned" | "extend" | "resize" | "swconst" | "uwconst"
        | "sizeof" => NodeKind::Unsupported(WORDS),
        _ => NodeKind::Term(Head::Call(name.into())),
    }
}

fn literal(token: &Token<'_>) -> Result<NodeKind, Error> {
    let digits = token.text.trim_start_matches(['f', 'F', '\'']);
    let is_integer = token.text.bytes().all(|byte| byte.is_ascii_digit());
    match Number::parse(digits) {
        Some(number) if is_integer => Ok(Value::Number(number).into()),
        Some(number) => Ok(NodeKind::Term(Head::Decimal(number))),
        None if digits.starts_with('0') && digits.contains('_') => Ok(NodeKind::Unsupported(WORDS)),
        None => {
            let error = Error::syntax("this is no number of at most 36 digits");
            Err(error.spanning(token.bytes.clone()))
        }
    }
}

/// `F [1, 3]`; and `F [<= 3]`, `F [< 3]` and `F [= 3]`, which FRET writes.
fn bounded_linear_operator(parser: &mut Parser<'_, '_>) -> Result<Bounded, Error> {
    let (step, quantifier) = match parser.tokens.advance().text {
        "F" => (Step::Next, Quantifier::Some),
        "G" => (Step::WeakNext, Quantifier::Each),
        "O" => (Step::Previous, Quantifier::Some),
        _ => (Step::WeakPrevious, Quantifier::Each),
    };
    let start = parser.tokens.start();
    parser.tokens.expect("[")?;
    let mut from = 0;
    // `None` for `[< 0]`, which is empty.
    let to = if parser.tokens.eat("<=") {
        Some(parser.bound()?)
    } else if parser.tokens.eat("<") {
        parser.bound()?.checked_sub(1)
    } else if parser.tokens.eat("=") {
        from = parser.bound()?;
        Some(from)
    } else {
        from = parser.bound()?;
        parser.tokens.expect(",")?;
        Some(parser.bound()?)
    };
    parser.tokens.expect("]")?;
    if to.is_none_or(|to| to < from) {
        return Err(empty_bounds_error(parser, start));
    }
    Ok(Bounded {
        step,
        quantifier,
        from,
        to,
    })
}

/// `EBF 1..3`, and likewise `ABF`, `EBG` and `ABG`.
fn bounded_branching_operator(parser: &mut Parser<'_, '_>) -> Result<Bounded, Error> {
    let (step, quantifier) = match parser.tokens.advance().text {
        "EBF" => (Step::SomeNext, Quantifier::Some),
        "ABF" => (Step::EveryNext, Quantifier::Some),
        "EBG" => (Step::SomeNext, Quantifier::Each),
        _ => (Step::EveryNext, Quantifier::Each),
    };
    branching_bounds(parser, step, quantifier)
}

/// The `1..3` of `EBF 1..3` or `BU 1..3`.
fn branching_bounds(
    parser: &mut Parser<'_, '_>,
    step: Step,
    quantifier: Quantifier,
) -> Result<Bounded, Error> {
    let start = parser.tokens.start();
    let from = parser.bound()?;
    parser.tokens.expect("..")?;
    let to = parser.bound()?;
    if to < from {
        return Err(empty_bounds_error(parser, start));
    }
    Ok(Bounded {
        step,
        quantifier,
        from,
        to: Some(to),
    })
}

fn empty_bounds_error(parser: &Parser<'_, '_>, start: usize) -> Error {
    Error::syntax("no moment lies within these bounds").spanning(parser.tokens.span_from(start))
}

/// Takes one step after an operand. Returns `None` if the tables cover the token.
pub(in crate::text::foreign) fn operator(
    parser: &mut Parser<'_, '_>,
) -> Result<Option<Expect>, Error> {
    let next = match parser.tokens.symbol() {
        // The middle of `a ? b : c` is parsed as a group that the `:` ends.
        "?" => {
            parser.apply_down_to(CONDITIONAL_PRECEDENCE + 1);
            let start = parser.tokens.advance().bytes.start;
            parser.open_group(None, Delimiters::until(":"), start)
        }
        "[" => parser.open_index(),
        "." => {
            parser.tokens.advance();
            let name = field_name(parser.tokens)?;
            parser.apply_postfix(NodeKind::Field {
                separator: '.',
                name,
            })
        }
        _ => return continue_group(parser),
    };
    Ok(Some(next))
}

/// Handles a token whose meaning depends on the innermost group.
fn continue_group(parser: &mut Parser<'_, '_>) -> Result<Option<Expect>, Error> {
    let Some(group) = parser.groups.last_mut() else {
        return Ok(None);
    };
    let closer = group.delimiters.closer;
    let operator = match &group.kind {
        Some(NodeKind::Term(Head::Apply(operator))) => Some(operator.clone()),
        _ => None,
    };
    let next = match (parser.tokens.symbol(), operator) {
        // The operands of a `case` end with `:` and `;` in turn.
        (":", Some(Operator::Case)) if closer == ":" => {
            group.delimiters.closer = ";";
            parser.separate()
        }
        (";", Some(Operator::Case)) if closer == ";" => {
            group.delimiters.closer = ":";
            parser.separate();
            if parser.tokens.symbol() == "esac" {
                parser.close_group()
            } else {
                Expect::Operand
            }
        }
        // `w[7:0]` selects bits of a word.
        (":", _) if group.kind == Some(NodeKind::Index) => {
            group.kind = Some(NodeKind::Unsupported(WORDS));
            parser.separate()
        }
        (":", _) if closer == ":" => parser.start_else_branch(CONDITIONAL_PRECEDENCE),
        // Between the brackets of `A [a U b]`, the `U` is looser than any other operator.
        ("U", Some(Operator::Temporal(Temporal::Native(quantifier)))) => {
            debug_assert!(matches!(quantifier, Op::AllPaths | Op::SomePath));
            group.kind = Some(NodeKind::Quantified {
                quantifier,
                temporal: Op::Until,
            });
            parser.separate()
        }
        ("BU", Some(Operator::Temporal(Temporal::Native(quantifier)))) => {
            parser.separate();
            let step = match quantifier {
                Op::AllPaths => Step::EveryNext,
                _ => Step::SomeNext,
            };
            let bounded = branching_bounds(parser, step, Quantifier::Some)?;
            parser.innermost_group().kind = Some(bounded.into());
            Expect::Operand
        }
        (")", Some(function)) if closer == ")" => finish_call(parser, &function)?,
        _ => return Ok(None),
    };
    Ok(Some(next))
}

/// Closes the call of a built-in function, and checks the number of its arguments.
fn finish_call(parser: &mut Parser<'_, '_>, function: &Operator) -> Result<Expect, Error> {
    let (arity, arguments) = match function {
        Operator::Arithmetic(Arithmetic::Minimum | Arithmetic::Maximum) => (2, "two arguments"),
        _ => (1, "one argument"),
    };
    if parser.finish_operands() != arity {
        let start = parser.innermost_group().start;
        let error = Error::syntax(format!("this function takes {arguments}"));
        return Err(error.spanning(parser.tokens.span_from(start)));
    }
    if matches!(function, Operator::Compare(_)) {
        let zero = parser.tree.integer(0, parser.tokens.peek().bytes.clone());
        parser.operands.push(zero);
    }
    Ok(parser.close_group())
}

/// The name or the number after a dot.
pub(super) fn field_name(tokens: &mut Tokens<'_>) -> Result<Name, Error> {
    if tokens.peek().kind == TokenKind::Number {
        Ok(tokens.advance().text.into())
    } else {
        tokens.name("a name")
    }
}
