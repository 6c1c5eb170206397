//! The C preprocessor, as far as Promela files use it.
//!
//! A macro is replaced token by token, and not as a unit: after `#define p a || b`, the formula
//! `[] p` is `([] a) || b`, as it is for SPIN.

use super::DIALECT;
use crate::syntax::Error;
use crate::text::allowance::Allowance;
use crate::text::foreign::expression::expression;
use crate::text::foreign::program::Program;
use crate::text::foreign::scanner::{Kind, Token};
use crate::text::foreign::tokens::Tokens;
use crate::text::foreign::tree::{Form, NodeId, Tree};
use crate::text::terms::{Head, Sort, Terms, evaluate};
use crate::util::hash::Map;
use std::ops::Range;

#[derive(Default)]
pub(in crate::text::foreign) struct Macros<'a> {
    definitions: Map<&'a str, Macro<'a>>,
    /// Each expansion's macro, and the expansion that it happened in.
    expansions: Vec<(&'a str, Option<usize>)>,
}

struct Macro<'a> {
    /// Each with its place.
    parameters: Option<Map<&'a str, usize>>,
    body: Vec<Token<'a>>,
}

/// A token that waits to be looked at, and the expansion that made it.
type Pending<'a> = (Token<'a>, Option<usize>);

/// An `#if` that is open.
struct Conditional {
    is_active: bool,
    /// No later branch will be active.
    is_settled: bool,
    bytes: Range<usize>,
}

fn is_directive(token: &Token<'_>) -> bool {
    token.starts_line && token.symbol() == "#"
}

impl<'a> Macros<'a> {
    /// `tokens` with the directives carried out.
    pub(super) fn run(
        &mut self,
        text: &'a str,
        mut tokens: &[Token<'a>],
        program: &mut Program,
        allowance: &mut Allowance,
    ) -> Result<Vec<Token<'a>>, Error> {
        let mut output = Vec::new();
        let mut open = Vec::<Conditional>::new();
        while let Some(first) = tokens.first() {
            let is_active = open.last().is_none_or(|conditional| conditional.is_active);
            let ends_run = |token: &Token<'_>| {
                if is_directive(first) {
                    token.starts_line
                } else {
                    is_directive(token)
                }
            };
            let (run, rest) = tokens.split_at(
                tokens[1..]
                    .iter()
                    .position(ends_run)
                    .map_or(tokens.len(), |end| end + 1),
            );
            tokens = rest;
            if !is_directive(first) {
                output.extend(if is_active {
                    self.expand(run, allowance)?
                } else {
                    Vec::new()
                });
                continue;
            }
            let word = run.get(1).map_or("", |token| token.text);
            let arguments = run.get(2..).unwrap_or_default();
            let bytes = first.bytes.start..run[run.len() - 1].bytes.end;
            let refuse = |message: &str| Error::syntax(message).spanning(bytes.clone());
            let is_defined = arguments
                .first()
                .is_some_and(|name| self.definitions.contains_key(name.text));
            match word {
                "if" | "ifdef" | "ifndef" => {
                    let holds = is_active
                        && if word == "if" {
                            self.condition(text, arguments, &bytes, allowance)?
                        } else {
                            is_defined == (word == "ifdef")
                        };
                    open.push(Conditional {
                        is_active: holds,
                        is_settled: holds || !is_active,
                        bytes,
                    });
                }
                "elif" | "else" => {
                    let conditional = open
                        .last_mut()
                        .ok_or_else(|| refuse("there is no `#if` before this"))?;
                    conditional.is_active = !conditional.is_settled
                        && (word == "else"
                            || self.condition(text, arguments, &bytes, allowance)?);
                    conditional.is_settled |= conditional.is_active;
                }
                "endif" => {
                    _ = open
                        .pop()
                        .ok_or_else(|| refuse("there is no `#if` before this"))?
                }
                _ if !is_active => {}
                "define" => self
                    .define(arguments)
                    .ok_or_else(|| refuse("expected a name, and then perhaps parameters"))?,
                "undef" => arguments
                    .iter()
                    .for_each(|name| drop(self.definitions.swap_remove(name.text))),
                "include" => {
                    let message =
                        "`#include` is not followed, so what the file defines is unknown".into();
                    program.ignore(
                        "#include",
                        message,
                        "paste the file in, or run `cpp` first",
                        bytes,
                    );
                }
                // `cpp` leaves line numbers in this form.
                "" | "line" | "pragma" => {}
                _ if run[1].kind == Kind::Number => {}
                _ => {
                    return Err(refuse("this directive is not known")
                        .with_hint("a comment starts with `//`"));
                }
            }
        }
        match open.pop() {
            Some(Conditional { bytes, .. }) => {
                Err(Error::syntax("expected `#endif` to close this").spanning(bytes))
            }
            None => Ok(output),
        }
    }

    fn define(&mut self, tokens: &[Token<'a>]) -> Option<()> {
        let (name, mut body) = tokens
            .split_first()
            .filter(|(name, _)| name.kind == Kind::Word)?;
        let mut parameters = None;
        if body
            .first()
            .is_some_and(|token| token.symbol() == "(" && token.bytes.start == name.bytes.end)
        {
            let end = body.iter().position(|token| token.symbol() == ")")?;
            let names = body[1..end].iter().filter(|token| token.symbol() != ",");
            parameters = Some(
                names
                    .zip(0..)
                    .map(|(token, place)| (token.kind == Kind::Word).then_some((token.text, place)))
                    .collect::<Option<_>>()?,
            );
            body = &body[end + 1..];
        }
        self.definitions.insert(
            name.text,
            Macro {
                parameters,
                body: body.to_vec(),
            },
        );
        Some(())
    }

    fn expand(
        &mut self,
        tokens: &[Token<'a>],
        allowance: &mut Allowance,
    ) -> Result<Vec<Token<'a>>, Error> {
        let mut pending: Vec<Pending<'a>> = tokens
            .iter()
            .rev()
            .map(|token| (token.clone(), None))
            .collect();
        let mut output = Vec::with_capacity(tokens.len());
        while let Some((token, within)) = pending.pop() {
            let has_arguments = pending.last().is_some_and(|(next, _)| next.symbol() == "(");
            let known = self
                .definitions
                .get(token.symbol())
                .filter(|known| known.parameters.is_none() || has_arguments);
            let Some(Macro { parameters, body }) = known else {
                output.push(token);
                continue;
            };
            let mut spend = |nodes| {
                allowance.spend(
                    nodes,
                    &format_args!("the macro `{}`", token.text),
                    &token.bytes,
                )
            };
            // A macro is not expanded within itself.
            let mut outer =
                std::iter::successors(within, |&expansion| self.expansions[expansion].1);
            spend(1 + outer.clone().count() / 16)?;
            if outer.any(|expansion| self.expansions[expansion].0 == token.text) {
                output.push(token);
                continue;
            }
            let (arguments, bytes) = match parameters {
                Some(parameters) => arguments(&mut pending, &token, parameters.len())?,
                None => (Vec::new(), token.bytes.clone()),
            };
            spend(arguments.iter().map(Vec::len).sum())?;
            self.expansions.push((token.text, within));
            let expansion = Some(self.expansions.len() - 1);
            let first = pending.len();
            for part in body.iter().rev() {
                let own = [(part.clone(), expansion)];
                let parameter = parameters
                    .as_ref()
                    .and_then(|parameters| parameters.get(part.symbol()));
                let replacement = parameter.map_or(&own[..], |&place| &arguments[place]);
                spend(replacement.len())?;
                pending.extend(replacement.iter().rev().cloned());
            }
            for (part, _) in pending[first..].iter_mut() {
                (part.bytes, part.starts_line) = (bytes.clone(), false);
            }
            if let Some((next, _)) = pending.last_mut() {
                next.starts_line |= token.starts_line;
            }
        }
        Ok(output)
    }

    /// The truth of what follows `#if`. A name that is no macro counts as 0.
    fn condition(
        &mut self,
        text: &'a str,
        mut tokens: &[Token<'a>],
        bytes: &Range<usize>,
        allowance: &mut Allowance,
    ) -> Result<bool, Error> {
        let number = |truth: bool| Token {
            kind: Kind::Number,
            text: if truth { "1" } else { "0" },
            bytes: bytes.clone(),
            starts_line: false,
        };
        let mut replaced = Vec::new();
        while let [first, rest @ ..] = tokens {
            let (token, rest) = match (first.symbol(), rest) {
                (
                    "defined",
                    [
                        Token { text: "(", .. },
                        name,
                        Token { text: ")", .. },
                        rest @ ..,
                    ]
                    | [name, rest @ ..],
                ) => (number(self.definitions.contains_key(name.text)), rest),
                _ => (first.clone(), rest),
            };
            replaced.push(token);
            tokens = rest;
        }
        let mut expanded = self.expand(&replaced, allowance)?;
        for token in expanded.iter_mut().filter(|token| token.kind == Kind::Word) {
            *token = number(false);
        }
        expanded.push(Token {
            kind: Kind::End,
            ..number(false)
        });
        let mut tokens = Tokens::new(text, (expanded, Vec::new()), &DIALECT);
        let mut tree = Tree::default();
        let root = tokens.on_this_line(|tokens| expression(tokens, &mut tree))?;
        truth(&tree, root)
            .ok_or_else(|| Error::syntax("this condition has no value").spanning(bytes.clone()))
    }
}

fn truth(tree: &Tree, root: NodeId) -> Option<bool> {
    let mut terms = Terms::default();
    let mut ids = Map::default();
    for node in tree.since(0) {
        let Form::Term(head @ (Head::Constant(_) | Head::Apply(_))) = &tree[node].form else {
            return None;
        };
        let operands: Vec<_> = tree[node]
            .operands
            .iter()
            .map(|operand| ids[operand])
            .collect();
        ids.insert(node, terms.add(head.clone(), &operands, &tree[node].bytes));
    }
    let all: Vec<_> = terms.ids().collect();
    evaluate(&terms, &vec![Sort::Integer; all.len()], &all, |_| None)
        .get(&ids[&root])?
        .truth()
}

/// Takes the arguments of a macro. Also gives the place of the whole use.
fn arguments<'a>(
    pending: &mut Vec<Pending<'a>>,
    name: &Token<'a>,
    wanted: usize,
) -> Result<(Vec<Vec<Pending<'a>>>, Range<usize>), Error> {
    let refuse = |message: String| Error::syntax(message).spanning(name.bytes.clone());
    let mut arguments = Vec::new();
    let mut current = Vec::new();
    let mut depth = 0_usize;
    pending.pop();
    let end = loop {
        let next = pending.pop().ok_or_else(|| {
            refuse(format!(
                "expected `)` to close the arguments of `{}`",
                name.text
            ))
        })?;
        match (next.0.symbol(), depth) {
            (")", 0) => break next.0.bytes.end,
            (",", 0) => arguments.push(std::mem::take(&mut current)),
            (symbol, _) => {
                depth = depth + usize::from(symbol == "(") - usize::from(symbol == ")");
                current.push(next);
            }
        }
    };
    arguments.extend((wanted > 0 || !current.is_empty()).then_some(current));
    if arguments.len() != wanted {
        return Err(refuse(format!(
            "`{}` has {wanted} parameters, but is given {}",
            name.text,
            arguments.len()
        )));
    }
    Ok((arguments, name.bytes.start..end.max(name.bytes.end)))
}
