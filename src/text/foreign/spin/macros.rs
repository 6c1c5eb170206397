//! Defines and expands the macros of the C preprocessor.
//!
//! A macro is replaced token by token, and not as a unit: after `#define p a || b`, the formula
//! `[] p` is `([] a) || b`, as it is for SPIN.

use super::DIALECT;
use crate::syntax::{Error, ErrorKind, excerpt};
use crate::text::budget::ExpansionBudget;
use crate::text::foreign::scanner::{Token, TokenKind, scan};
use crate::util::hash::Map;
use std::ops::Range;
use std::rc::Rc;
use std::{iter, mem};
use typed_arena::Arena;

/// Walking through this many enclosing expansions costs one node of the budget.
const EXPANSIONS_PER_NODE: usize = 16;
/// This many bytes of a token cost one further node, since the parser copies each name.
const BYTES_PER_NODE: usize = 8;
/// How deeply the operands of `##` may nest. Expanding them is the only recursion here.
const MAX_PASTE_DEPTH: usize = 16;
/// The name of the parameter `...`, which takes all further arguments.
const VARIADIC: &str = "__VA_ARGS__";

pub(in crate::text::foreign) struct Macros<'a> {
    definitions: Map<&'a str, Rc<Macro<'a>>>,
    expansions: Vec<Expansion<'a>>,
    /// The text of the tokens that stand nowhere in the source.
    spellings: &'a Arena<String>,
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
    /// The argument as a part of which the token was last substituted.
    argument: Option<ArgumentId>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct ArgumentId {
    expansion: usize,
    position: usize,
}

impl<'a> PendingToken<'a> {
    fn new(token: &Token<'a>, origin: Option<usize>) -> Self {
        Self {
            token: token.clone(),
            origin,
            argument: None,
        }
    }
}

/// The arguments of one use of a macro, and the span of that whole use.
struct Invocation<'a> {
    arguments: Vec<Vec<PendingToken<'a>>>,
    bytes: Range<usize>,
}

impl<'a> Macros<'a> {
    pub(in crate::text::foreign) fn new(spellings: &'a Arena<String>) -> Self {
        Self {
            definitions: Map::default(),
            expansions: Vec::new(),
            spellings,
        }
    }

    /// Stores the text of a new token.
    pub(super) fn store(&self, spelling: String) -> &'a str {
        self.spellings.alloc(spelling)
    }

    pub(super) fn is_defined(&self, name: &str) -> bool {
        self.definitions.contains_key(name)
    }

    pub(super) fn undefine(&mut self, name: &str) {
        self.definitions.swap_remove(name);
    }

    /// Defines a macro from the `tokens` after the `#define` at `bytes`.
    pub(super) fn define(
        &mut self,
        tokens: &[Token<'a>],
        bytes: &Range<usize>,
    ) -> Result<(), Error> {
        let error = |message: &str| Error::syntax(message).spanning(bytes.clone());
        let (name, mut body) = tokens
            .split_first()
            .filter(|(name, _)| name.kind == TokenKind::Word)
            .ok_or_else(|| error("expected a name, and then perhaps parameters"))?;
        // A parenthesis starts parameters only if it touches the name.
        let is_function_like = body
            .first()
            .is_some_and(|token| token.symbol() == "(" && token.bytes.start == name.bytes.end);
        let mut parameters = None;
        if is_function_like {
            let end = body.iter().position(|token| token.symbol() == ")");
            let end = end.ok_or_else(|| error("expected `)` to close the parameters"))?;
            parameters = Some(parameter_positions(&body[1..end])?);
            body = &body[end + 1..];
        }
        if body.first().is_some_and(is_paste) || body.last().is_some_and(is_paste) {
            return Err(error("`##` must stand between two tokens"));
        }
        let body = body.to_vec();
        self.definitions
            .insert(name.text, Rc::new(Macro { parameters, body }));
        Ok(())
    }

    /// Expands the macros in `tokens`, and those in their replacements.
    pub(super) fn expand(
        &mut self,
        tokens: &[Token<'a>],
        budget: &mut ExpansionBudget,
    ) -> Result<Vec<Token<'a>>, Error> {
        let tokens = tokens.iter().map(|token| PendingToken::new(token, None));
        let expanded = self.rescan(tokens.collect(), 0, budget)?;
        Ok(expanded.into_iter().map(|done| done.token).collect())
    }

    /// Expands `tokens`, which lie within `paste_depth` operands of `##`.
    fn rescan(
        &mut self,
        tokens: Vec<PendingToken<'a>>,
        paste_depth: usize,
        budget: &mut ExpansionBudget,
    ) -> Result<Vec<PendingToken<'a>>, Error> {
        let mut output = Vec::with_capacity(tokens.len());
        // A stack, with the next token on top.
        let mut pending = tokens;
        pending.reverse();
        while let Some(name) = pending.pop() {
            let has_arguments = pending
                .last()
                .is_some_and(|next| next.token.symbol() == "(");
            let definition = match self.definitions.get(name.token.symbol()) {
                Some(definition) if definition.parameters.is_none() || has_arguments => {
                    Rc::clone(definition)
                }
                _ => {
                    output.push(name);
                    continue;
                }
            };
            // A macro is not expanded within its own expansion.
            let depth = self.enclosing_macros(name.origin).count();
            charge(budget, 1 + depth / EXPANSIONS_PER_NODE, &name.token)?;
            if self
                .enclosing_macros(name.origin)
                .any(|outer| outer == name.token.text)
            {
                output.push(name);
                continue;
            }
            let Invocation { arguments, bytes } = match &definition.parameters {
                Some(parameters) => pop_arguments(&mut pending, &name.token, parameters)?,
                None => Invocation {
                    arguments: Vec::new(),
                    bytes: name.token.bytes.clone(),
                },
            };
            let replacement =
                self.substitute(&definition, &name, &arguments, paste_depth, budget)?;
            // The replacement has the span and the line of the use, so that errors point there.
            for mut new in replacement.into_iter().rev() {
                new.token.bytes = bytes.clone();
                new.token.starts_line = false;
                pending.push(new);
            }
            if let Some(next) = pending.last_mut() {
                next.token.starts_line |= name.token.starts_line;
            }
        }
        Ok(output)
    }

    /// The body of `definition` for its use at `name`, with `arguments` put in and `##` applied.
    fn substitute(
        &mut self,
        definition: &Macro<'a>,
        name: &PendingToken<'a>,
        arguments: &[Vec<PendingToken<'a>>],
        paste_depth: usize,
        budget: &mut ExpansionBudget,
    ) -> Result<Vec<PendingToken<'a>>, Error> {
        let expansion = self.expansions.len();
        self.expansions.push(Expansion {
            name: name.token.text,
            parent: name.origin,
        });
        charge(budget, arguments.iter().map(Vec::len).sum(), &name.token)?;

        let body = &definition.body;
        let mut replacement: Vec<PendingToken<'a>> = Vec::new();
        // Where the left operand of a `##` would start. An empty argument leaves it empty.
        let mut left_start = 0;
        for (index, token) in body.iter().enumerate() {
            if is_paste(token) {
                continue;
            }
            let follows_paste = body[..index].last().is_some_and(is_paste);
            let precedes_paste = body.get(index + 1).is_some_and(is_paste);
            if !follows_paste {
                left_start = replacement.len();
            }
            let start = replacement.len();
            match definition.parameter_position(token) {
                Some(position) if follows_paste || precedes_paste => {
                    let argument = &arguments[position];
                    replacement.extend(self.paste_operand(argument, name, paste_depth, budget)?);
                }
                Some(position) => {
                    replacement.extend(arguments[position].iter().map(|part| PendingToken {
                        argument: Some(ArgumentId {
                            expansion,
                            position,
                        }),
                        ..part.clone()
                    }));
                }
                None => replacement.push(PendingToken::new(token, Some(expansion))),
            }
            let nodes = replacement[start..].iter().map(|new| cost(&new.token));
            charge(budget, nodes.sum::<usize>().max(1), &name.token)?;
            // In GNU C, `, ## __VA_ARGS__` pastes nothing, and drops a comma that nothing follows.
            let follows_comma = left_start < start && replacement[start - 1].token.symbol() == ",";
            if follows_comma && token.symbol() == VARIADIC {
                if start == replacement.len() {
                    replacement.pop();
                }
            } else if left_start < start && start < replacement.len() {
                let right = replacement.remove(start);
                let pasted =
                    self.paste(&replacement[start - 1].token, &right.token, &name.token)?;
                charge(budget, cost(&pasted), &name.token)?;
                replacement[start - 1] = PendingToken::new(&pasted, Some(expansion));
            }
        }
        Ok(replacement)
    }

    /// An `argument` of the macro `name`, as `##` sees it.
    ///
    /// `##` takes its operands unexpanded. But `cpp` expands any other argument before it puts
    /// that in, where this module waits. So what an outer macro has passed on is expanded here.
    fn paste_operand(
        &mut self,
        argument: &[PendingToken<'a>],
        name: &PendingToken<'a>,
        paste_depth: usize,
        budget: &mut ExpansionBudget,
    ) -> Result<Vec<PendingToken<'a>>, Error> {
        if paste_depth >= MAX_PASTE_DEPTH {
            let message = format!("the operands of `##` nest more than {MAX_PASTE_DEPTH} deep");
            return Err(Error::new(ErrorKind::TooLarge, message).spanning(name.token.bytes.clone()));
        }
        let mut operand = Vec::new();
        for run in argument.chunk_by(|a, b| a.argument == b.argument) {
            if run[0].argument.is_none() || run[0].argument == name.argument {
                operand.extend_from_slice(run);
            } else {
                charge(budget, run.len(), &name.token)?;
                operand.extend(self.rescan(run.to_vec(), paste_depth + 1, budget)?);
            }
        }
        Ok(operand)
    }

    /// The token that `left ## right` makes in the macro `name`.
    fn paste(
        &self,
        left: &Token<'a>,
        right: &Token<'a>,
        name: &Token<'a>,
    ) -> Result<Token<'a>, Error> {
        let text = self.store(format!("{}{}", left.text, right.text));
        let has_string = left.kind == TokenKind::Quoted || right.kind == TokenKind::Quoted;
        if !has_string
            && let Ok(scanned) = scan(text, 0..text.len(), &DIALECT)
            && let [pasted, _end] = &scanned.tokens[..]
        {
            return Ok(pasted.clone());
        }
        let message = format!("`##` makes `{}`, which is not one token", excerpt(&text));
        Err(Error::syntax(message).spanning(name.bytes.clone()))
    }

    /// The macros of the expansion `innermost` and of its ancestors.
    fn enclosing_macros(&self, innermost: Option<usize>) -> impl Iterator<Item = &'a str> {
        iter::successors(innermost, |&index| self.expansions[index].parent)
            .map(|index| self.expansions[index].name)
    }
}

impl<'a> Macro<'a> {
    fn parameter_position(&self, token: &Token<'a>) -> Option<usize> {
        self.parameters.as_ref()?.get(token.symbol()).copied()
    }
}

fn is_paste(token: &Token<'_>) -> bool {
    token.symbol() == "##"
}

/// Reads the tokens between the parentheses of `#define f(a, b)`.
fn parameter_positions<'a>(tokens: &[Token<'a>]) -> Result<Map<&'a str, usize>, Error> {
    let mut positions = Map::default();
    for name in tokens.iter().filter(|token| token.symbol() != ",") {
        let error = |message: String| Error::syntax(message).spanning(name.bytes.clone());
        let shown = excerpt(&name.text);
        if positions.contains_key(VARIADIC) {
            return Err(error("`...` must be the last parameter".into()));
        }
        if name.symbol() == "..." {
            positions.insert(VARIADIC, positions.len());
            continue;
        }
        if name.kind != TokenKind::Word {
            return Err(error(format!(
                "expected the name of a parameter, found `{shown}`"
            )));
        }
        if positions.insert(name.text, positions.len()).is_some() {
            return Err(error(format!("the parameter `{shown}` stands twice")));
        }
    }
    Ok(positions)
}

/// What a copy of `token` costs, in nodes.
fn cost(token: &Token<'_>) -> usize {
    1 + token.text.len() / BYTES_PER_NODE
}

fn charge(budget: &mut ExpansionBudget, nodes: usize, name: &Token<'_>) -> Result<(), Error> {
    budget.spend(
        nodes,
        format_args!("the macro `{}`", name.text),
        &name.bytes,
    )
}

/// Pops the parenthesised arguments of the macro `name`, which has these `parameters`.
fn pop_arguments<'a>(
    pending: &mut Vec<PendingToken<'a>>,
    name: &Token<'a>,
    parameters: &Map<&'a str, usize>,
) -> Result<Invocation<'a>, Error> {
    let wanted = parameters.len();
    let variadic = parameters.get(VARIADIC).copied();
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
            "," if depth == 0 && variadic != Some(arguments.len()) => {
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
    if variadic == Some(arguments.len()) {
        arguments.push(Vec::new());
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
