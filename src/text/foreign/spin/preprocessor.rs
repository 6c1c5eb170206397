//! The directives of the C preprocessor, as far as Promela files use them.

use super::{DIALECT, Macros};
use crate::syntax::{Error, excerpt};
use crate::text::budget::ExpansionBudget;
use crate::text::foreign::expression::expression;
use crate::text::foreign::program::Program;
use crate::text::foreign::scanner::{Scanned, Token, TokenKind};
use crate::text::foreign::tokens::Tokens;
use crate::text::foreign::tree::{NodeId, NodeKind, Tree};
use crate::text::terms::{Head, Sort, TermId, Terms, evaluate};
use crate::util::hash::Map;
use std::ops::Range;

/// Carries out the directives among `tokens`, and expands the macros in the rest.
pub(super) fn preprocess<'a>(
    text: &'a str,
    mut tokens: &[Token<'a>],
    macros: &mut Macros<'a>,
    program: &mut Program,
    budget: &mut ExpansionBudget,
) -> Result<Vec<Token<'a>>, Error> {
    let mut preprocessor = Preprocessor {
        text,
        macros,
        program,
        budget,
        conditionals: Vec::new(),
    };
    let mut output = Vec::new();
    while let Some(first) = tokens.first() {
        if starts_directive(first) {
            let line = take_until(&mut tokens, |token| token.starts_line);
            preprocessor.directive(&Directive::new(line))?;
        } else {
            let ordinary = take_until(&mut tokens, starts_directive);
            if preprocessor.is_active() {
                output.extend(preprocessor.macros.expand(ordinary, preprocessor.budget)?);
            }
        }
    }
    match preprocessor.conditionals.pop() {
        Some(open) => Err(Error::syntax("expected `#endif` to close this").spanning(open.bytes)),
        None => Ok(output),
    }
}

fn starts_directive(token: &Token<'_>) -> bool {
    token.starts_line && token.symbol() == "#"
}

/// Splits off the first token, and those after it up to the next token that `is_boundary`.
fn take_until<'t, 'a>(
    tokens: &mut &'t [Token<'a>],
    is_boundary: impl Fn(&Token<'a>) -> bool,
) -> &'t [Token<'a>] {
    let end = (1..tokens.len()).find(|&index| is_boundary(&tokens[index]));
    let (taken, rest) = tokens.split_at(end.unwrap_or(tokens.len()));
    *tokens = rest;
    taken
}

struct Directive<'t, 'a> {
    /// The token after the `#`, if the line has one.
    keyword: Option<&'t Token<'a>>,
    arguments: &'t [Token<'a>],
    bytes: Range<usize>,
}

impl<'t, 'a> Directive<'t, 'a> {
    fn new(line: &'t [Token<'a>]) -> Self {
        debug_assert!(starts_directive(&line[0]));
        Self {
            keyword: line.get(1),
            arguments: line.get(2..).unwrap_or_default(),
            bytes: line[0].bytes.start..line[line.len() - 1].bytes.end,
        }
    }

    fn name(&self) -> &'a str {
        self.keyword.map_or("", |keyword| keyword.text)
    }

    /// Whether the directive is like `# 12 "file"`, as in the output of `cpp`.
    fn is_line_marker(&self) -> bool {
        self.keyword
            .is_some_and(|keyword| keyword.kind == TokenKind::Number)
    }

    fn error(&self, message: &str) -> Error {
        Error::syntax(message).spanning(self.bytes.clone())
    }
}

/// An `#if` that is open.
struct Conditional {
    /// Whether the current branch is read.
    is_active: bool,
    /// Whether all later branches are skipped.
    is_settled: bool,
    bytes: Range<usize>,
}

struct Preprocessor<'p, 'a> {
    text: &'a str,
    macros: &'p mut Macros<'a>,
    program: &'p mut Program,
    budget: &'p mut ExpansionBudget,
    conditionals: Vec<Conditional>,
}

impl<'a> Preprocessor<'_, 'a> {
    fn is_active(&self) -> bool {
        self.conditionals
            .last()
            .is_none_or(|innermost| innermost.is_active)
    }

    fn directive(&mut self, directive: &Directive<'_, 'a>) -> Result<(), Error> {
        match directive.name() {
            "if" | "ifdef" | "ifndef" => {
                let is_skipped = !self.is_active();
                let holds = !is_skipped && self.condition_holds(directive)?;
                self.conditionals.push(Conditional {
                    is_active: holds,
                    is_settled: holds || is_skipped,
                    bytes: directive.bytes.clone(),
                });
            }
            "elif" | "else" => {
                let mut conditional = self.pop_conditional(directive)?;
                conditional.is_active =
                    !conditional.is_settled && self.condition_holds(directive)?;
                conditional.is_settled |= conditional.is_active;
                self.conditionals.push(conditional);
            }
            "endif" => {
                self.pop_conditional(directive)?;
            }
            _ if !self.is_active() => {}
            "define" => self.macros.define(directive.arguments, &directive.bytes)?,
            "undef" => {
                for name in directive.arguments {
                    self.macros.undefine(name.text);
                }
            }
            "include" => {
                let message = "`#include` is not followed, so what the file defines is unknown";
                let hint = "paste the file in, or run `cpp` first";
                let bytes = directive.bytes.clone();
                self.program.warn_ignored("#include", message, hint, bytes);
            }
            "error" => return Err(directive.error("the preprocessor reaches this `#error`")),
            "" | "line" | "pragma" | "warning" => {}
            _ if directive.is_line_marker() => {}
            _ => {
                let error = directive.error("this directive is not known");
                return Err(error.with_hint("a comment starts with `//`"));
            }
        }
        Ok(())
    }

    fn pop_conditional(&mut self, directive: &Directive<'_, 'a>) -> Result<Conditional, Error> {
        let innermost = self.conditionals.pop();
        innermost.ok_or_else(|| directive.error("there is no `#if` before this"))
    }

    /// Whether the condition of the branch that `directive` starts holds.
    fn condition_holds(&mut self, directive: &Directive<'_, 'a>) -> Result<bool, Error> {
        let first_argument = directive.arguments.first();
        let is_defined = first_argument.is_some_and(|name| self.macros.is_defined(name.text));
        match directive.name() {
            "ifdef" => Ok(is_defined),
            "ifndef" => Ok(!is_defined),
            "else" => Ok(true),
            _ => self.evaluate_condition(directive),
        }
    }

    /// The truth of what follows `#if` or `#elif`. A name that is no macro counts as 0.
    fn evaluate_condition(&mut self, directive: &Directive<'_, 'a>) -> Result<bool, Error> {
        let replaced = self.replace_defined(directive);
        let mut tokens = self.macros.expand(&replaced, self.budget)?;
        for token in &mut tokens {
            if token.kind == TokenKind::Word {
                *token = truth_token(false, &directive.bytes);
            } else if token.kind == TokenKind::Number && !token.text.starts_with('\'') {
                token.text = self.macros.store(c_integer(token)?.to_string());
            }
        }
        tokens.push(Token {
            kind: TokenKind::End,
            text: "",
            bytes: directive.bytes.clone(),
            starts_line: false,
        });
        let comments = Vec::new();
        let mut tokens = Tokens::new(self.text, Scanned { tokens, comments }, &DIALECT);
        let mut tree = Tree::default();
        let root = tokens.on_this_line(|tokens| expression(tokens, &mut tree))?;
        constant_truth(&tree, root).ok_or_else(|| directive.error("this condition has no value"))
    }

    /// The arguments of `directive`, with 1 or 0 for each `defined name` and `defined(name)`.
    fn replace_defined(&self, directive: &Directive<'_, 'a>) -> Vec<Token<'a>> {
        let mut replaced = Vec::new();
        let mut rest = directive.arguments;
        while let [first, following @ ..] = rest {
            rest = following;
            let name = match following {
                _ if first.symbol() != "defined" => None,
                [open, name, close, after @ ..] if open.text == "(" && close.text == ")" => {
                    rest = after;
                    Some(name)
                }
                [name, after @ ..] => {
                    rest = after;
                    Some(name)
                }
                [] => None,
            };
            replaced.push(match name {
                Some(name) => truth_token(self.macros.is_defined(name.text), &directive.bytes),
                None => first.clone(),
            });
        }
        replaced
    }
}

/// The value of an integer as C writes it. Promela itself has only decimals, and reads `010` as 10.
fn c_integer(token: &Token<'_>) -> Result<i64, Error> {
    let number = token.text.trim_end_matches(['l', 'L']);
    let (digits, radix) = match number.as_bytes() {
        [b'0', b'x' | b'X', ..] => (&number[2..], 16),
        [b'0', b'b' | b'B', ..] => (&number[2..], 2),
        [b'0', ..] => (number, 8),
        _ => (number, 10),
    };
    i64::from_str_radix(digits, radix).map_err(|_| {
        let shown = excerpt(&token.text);
        let message = format!("`{shown}` is no signed integer of 64 bits in base {radix}");
        Error::syntax(message).spanning(token.bytes.clone())
    })
}

/// The token `1` or `0`.
fn truth_token(truth: bool, bytes: &Range<usize>) -> Token<'static> {
    Token {
        kind: TokenKind::Number,
        text: if truth { "1" } else { "0" },
        bytes: bytes.clone(),
        starts_line: false,
    }
}

/// The truth of `root`, if `tree` has only constants and operators, and `root` has a value.
fn constant_truth(tree: &Tree, root: NodeId) -> Option<bool> {
    let mut terms = Terms::default();
    let mut term_of: Map<NodeId, TermId> = Map::default();
    for id in tree.since(0) {
        let node = &tree[id];
        let NodeKind::Term(head @ (Head::Constant(_) | Head::Apply(_))) = &node.kind else {
            return None;
        };
        let operands: Vec<TermId> = node
            .operands
            .iter()
            .map(|operand| term_of[operand])
            .collect();
        term_of.insert(id, terms.add(head.clone(), &operands, &node.bytes));
    }
    let ids: Vec<TermId> = terms.ids().collect();
    let sorts = vec![Sort::Integer; ids.len()];
    let values = evaluate(&terms, &sorts, &ids, |_| None);
    values.get(&term_of[&root])?.truth()
}
