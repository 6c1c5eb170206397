//! Defines and expands the macros of the C preprocessor.
//!
//! A macro is replaced token by token, and not as a unit: after `#define p a || b`, the formula
//! `[] p` is `([] a) || b`, as it is for SPIN.

use crate::syntax::Error;
use crate::text::budget::ExpansionBudget;
use crate::text::foreign::scanner::{Token, TokenKind};
use crate::util::hash::Map;
use std::ops::Range;
use std::{iter, mem, slice};

/// Walking through this many enclosing expansions costs one node of the budget.
const EXPANSIONS_PER_NODE: usize = 16;

#[derive(Default)]
pub(in crate::text::foreign) struct Macros<'a> {
    definitions: Map<&'a str, Macro<'a>>,
    expansions: Vec<Expansion<'a>>,
}

struct Macro<'a> {
    /// The position of each parameter, if the macro is function-like.
    parameters: Option<Map<&'a str, usize>>,
    body: Vec<Token<'a>>,
}

/// One use of a macro.
struct Expansion<'a> {
    name: &'a str,
    /// The index of the expansion that produced this use.
    parent: Option<usize>,
}

/// A token that is yet to be scanned for macros.
#[derive(Clone)]
struct PendingToken<'a> {
    token: Token<'a>,
    /// The index of the expansion that produced the token.
    origin: Option<usize>,
}

/// The arguments of one use of a macro, and the span of that whole use.
struct Invocation<'a> {
    arguments: Vec<Vec<PendingToken<'a>>>,
    bytes: Range<usize>,
}

impl<'a> Macros<'a> {
    pub(super) fn is_defined(&self, name: &str) -> bool {
        self.definitions.contains_key(name)
    }

    pub(super) fn undefine(&mut self, name: &str) {
        self.definitions.swap_remove(name);
    }

    /// Defines a macro from the tokens after `#define`. Returns `None` if they are malformed.
    pub(super) fn define(&mut self, tokens: &[Token<'a>]) -> Option<()> {
        let (name, mut body) = tokens.split_first()?;
        if name.kind != TokenKind::Word {
            return None;
        }
        // A parenthesis starts parameters only if it touches the name.
        let is_function_like = body
            .first()
            .is_some_and(|token| token.symbol() == "(" && token.bytes.start == name.bytes.end);
        let mut parameters = None;
        if is_function_like {
            let end = body.iter().position(|token| token.symbol() == ")")?;
            parameters = Some(parameter_positions(&body[1..end])?);
            body = &body[end + 1..];
        }
        let body = body.to_vec();
        self.definitions
            .insert(name.text, Macro { parameters, body });
        Some(())
    }

    /// Expands the macros in `tokens`, and those in their replacements.
    pub(super) fn expand(
        &mut self,
        tokens: &[Token<'a>],
        budget: &mut ExpansionBudget,
    ) -> Result<Vec<Token<'a>>, Error> {
        // A stack, with the next token on top.
        let mut pending: Vec<PendingToken<'a>> = tokens
            .iter()
            .rev()
            .map(|token| PendingToken {
                token: token.clone(),
                origin: None,
            })
            .collect();
        let mut output = Vec::with_capacity(tokens.len());
        while let Some(PendingToken { token, origin }) = pending.pop() {
            let has_arguments = pending
                .last()
                .is_some_and(|next| next.token.symbol() == "(");
            let definition = match self.definitions.get(token.symbol()) {
                Some(definition) if definition.parameters.is_none() || has_arguments => definition,
                _ => {
                    output.push(token);
                    continue;
                }
            };
            // A macro is not expanded within its own expansion.
            let depth = self.enclosing_macros(origin).count();
            charge(budget, 1 + depth / EXPANSIONS_PER_NODE, &token)?;
            if self.enclosing_macros(origin).any(|name| name == token.text) {
                output.push(token);
                continue;
            }
            let expansion = self.expansions.len();
            self.expansions.push(Expansion {
                name: token.text,
                parent: origin,
            });
            definition.substitute(&token, expansion, &mut pending, budget)?;
        }
        Ok(output)
    }

    /// The macros of the expansion `innermost` and of its ancestors.
    fn enclosing_macros(&self, innermost: Option<usize>) -> impl Iterator<Item = &'a str> {
        iter::successors(innermost, |&index| self.expansions[index].parent)
            .map(|index| self.expansions[index].name)
    }
}

impl<'a> Macro<'a> {
    /// Pops the arguments that follow `name` off `pending`, and pushes the replacement.
    fn substitute(
        &self,
        name: &Token<'a>,
        expansion: usize,
        pending: &mut Vec<PendingToken<'a>>,
        budget: &mut ExpansionBudget,
    ) -> Result<(), Error> {
        let Invocation { arguments, bytes } = match &self.parameters {
            Some(parameters) => pop_arguments(pending, name, parameters.len())?,
            None => Invocation {
                arguments: Vec::new(),
                bytes: name.bytes.clone(),
            },
        };
        charge(budget, arguments.iter().map(Vec::len).sum(), name)?;

        let first_new = pending.len();
        for token in self.body.iter().rev() {
            let verbatim = PendingToken {
                token: token.clone(),
                origin: Some(expansion),
            };
            let replacement = match self.parameter_position(token) {
                Some(position) => &arguments[position],
                None => slice::from_ref(&verbatim),
            };
            charge(budget, replacement.len(), name)?;
            pending.extend(replacement.iter().rev().cloned());
        }
        // The replacement has the span and the line of the use, so that errors point there.
        for new in &mut pending[first_new..] {
            new.token.bytes = bytes.clone();
            new.token.starts_line = false;
        }
        if let Some(next) = pending.last_mut() {
            next.token.starts_line |= name.starts_line;
        }
        Ok(())
    }

    fn parameter_position(&self, token: &Token<'a>) -> Option<usize> {
        self.parameters.as_ref()?.get(token.symbol()).copied()
    }
}

/// Reads the tokens between the parentheses of `#define f(a, b)`.
fn parameter_positions<'a>(tokens: &[Token<'a>]) -> Option<Map<&'a str, usize>> {
    let mut positions = Map::default();
    let names = tokens.iter().filter(|token| token.symbol() != ",");
    for (position, name) in names.enumerate() {
        if name.kind != TokenKind::Word {
            return None;
        }
        positions.insert(name.text, position);
    }
    Some(positions)
}

fn charge(budget: &mut ExpansionBudget, nodes: usize, name: &Token<'_>) -> Result<(), Error> {
    budget.spend(
        nodes,
        format_args!("the macro `{}`", name.text),
        &name.bytes,
    )
}

/// Pops the parenthesised arguments of the macro `name`, which has `wanted` parameters.
fn pop_arguments<'a>(
    pending: &mut Vec<PendingToken<'a>>,
    name: &Token<'a>,
    wanted: usize,
) -> Result<Invocation<'a>, Error> {
    let error = |message: String| Error::syntax(message).spanning(name.bytes.clone());
    let opening = pending.pop();
    debug_assert!(opening.is_some_and(|opening| opening.token.symbol() == "("));
    let mut arguments = Vec::new();
    let mut current = Vec::new();
    let mut depth = 0_usize;
    let end = loop {
        let Some(next) = pending.pop() else {
            let message = format!("expected `)` to close the arguments of `{}`", name.text);
            return Err(error(message));
        };
        match next.token.symbol() {
            ")" if depth == 0 => break next.token.bytes.end,
            "," if depth == 0 => {
                arguments.push(mem::take(&mut current));
                continue;
            }
            "(" => depth += 1,
            ")" => depth -= 1,
            _ => {}
        }
        current.push(next);
    };
    // `f()` has one empty argument, unless `f` has no parameters.
    if wanted > 0 || !current.is_empty() {
        arguments.push(current);
    }
    let given = arguments.len();
    if given != wanted {
        let message = format!(
            "`{}` has {wanted} parameters, but is given {given}",
            name.text
        );
        return Err(error(message));
    }
    Ok(Invocation {
        arguments,
        bytes: name.bytes.start..end.max(name.bytes.end),
    })
}
