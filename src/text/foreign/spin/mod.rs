//! Parses Promela files: their `ltl` blocks, and the global declarations that those rest on.
//! Processes, `never` claims and C code are skipped, with a warning.

mod declarations;
mod dialect;
mod expressions;
mod macros;
mod preprocessor;

pub(super) use dialect::DIALECT;
pub(super) use expressions::{operand, operator};
pub(super) use macros::Macros;

use super::expression::{expression, expression_on_line};
use super::program::{Claim, ClaimKind, Program};
use super::scanner::{Comment, TokenKind, scan};
use super::tokens::Tokens;
use super::tree::{NodeId, NodeKind};
use crate::syntax::spelling::ends_line;
use crate::syntax::{Error, Name};
use crate::text::budget::ExpansionBudget;
use crate::text::native::parse_quoted_name;
use crate::text::terms::{Head, Operator};
use crate::text::{Layout, Warning, WarningKind};
use preprocessor::preprocess;
use std::ops::Range;

/// How many tokens the parser looks ahead for the `]` of `active [n] proctype`.
const MAX_LOOKAHEAD: usize = 64;

struct PromelaParser<'p, 'a> {
    tokens: Tokens<'a>,
    program: &'p mut Program,
    layout: Layout,
    /// Whether the declarations that are being read are local to a process.
    is_in_process: bool,
}

pub(super) fn parse<'a>(
    text: &'a str,
    part: Range<usize>,
    layout: Layout,
    macros: &mut Macros<'a>,
    program: &mut Program,
    budget: &mut ExpansionBudget,
) -> Result<(), Error> {
    let mut scanned = scan(text, part, &DIALECT)?;
    let end = scanned.tokens.pop().expect("the scanner adds an end token");
    scanned.tokens = preprocess(text, &scanned.tokens, macros, program, budget)?;
    scanned.tokens.push(end);
    program
        .aliases
        .extend(scanned.comments.iter().filter_map(alias));
    let mut parser = PromelaParser {
        tokens: Tokens::new(text, scanned, &DIALECT),
        program,
        layout,
        is_in_process: false,
    };
    while !parser.tokens.is_at_end() {
        parser.unit()?;
    }
    Ok(())
}

/// Reads `x_2 stands for "x > 2"`, which the printer writes for a name that Promela cannot spell.
/// Returns the alias and the original name.
fn alias(comment: &Comment<'_>) -> Option<(Name, Name)> {
    let (alias, quoted) = comment.content.split_once(" stands for ")?;
    let original = parse_quoted_name(quoted)?;
    (!original.contains(ends_line)).then(|| (alias.into(), original.into()))
}

impl PromelaParser<'_, '_> {
    fn expression(&mut self) -> Result<NodeId, Error> {
        expression(&mut self.tokens, &mut self.program.tree)
    }

    /// Parses one top-level construct, which Promela's grammar calls a unit.
    fn unit(&mut self) -> Result<(), Error> {
        match (self.tokens.symbol(), self.tokens.ahead(1).symbol()) {
            (";", _) => self.tokens.skip(1),
            ("ltl", _) => self.ltl_block()?,
            ("typedef", _) => self.typedef()?,
            ("mtype", "=" | "{") => self.mtype_members()?,
            ("mtype", ":") if matches!(self.tokens.ahead(3).symbol(), "=" | "{") => {
                self.mtype_members()?;
            }
            _ if self.is_at_declaration() => {
                let main = self.program.current_file().main;
                self.declaration(main)?;
            }
            ("proctype" | "D_proctype", _) | ("active", "proctype" | "D_proctype") => {
                self.process()?;
            }
            ("active", "[") if self.is_at_active_processes() => self.process()?,
            ("init", "{" | "priority") => self.ignore_unit("init")?,
            ("never", _) => self.ignore_unit("never")?,
            ("inline", _) => self.ignore_unit("inline")?,
            ("trace" | "notrace", "{") => self.ignore_unit("trace")?,
            ("c_code" | "c_decl" | "c_state" | "c_track", _) => self.ignore_unit("c_code")?,
            _ => self.bare_formula(),
        }
        Ok(())
    }

    /// Tells `active [2] proctype` from a formula about an array that is called `active`.
    fn is_at_active_processes(&self) -> bool {
        let symbol_at = |distance| self.tokens.ahead(distance).symbol();
        let closing = (2..MAX_LOOKAHEAD).find(|&distance| symbol_at(distance) == "]");
        closing.is_some_and(|closing| matches!(symbol_at(closing + 1), "proctype" | "D_proctype"))
    }

    /// Skips a `proctype`, but for its declarations.
    fn process(&mut self) -> Result<(), Error> {
        let start = self.tokens.position();
        self.ignore_unit("proctype")?;
        self.local_declarations(start)
    }

    /// Skips a unit that states no requirement. `construct` names its kind in the warning.
    fn ignore_unit(&mut self, construct: &'static str) -> Result<(), Error> {
        let reason = match construct {
            "never" => "is an automaton, not a formula",
            _ => "describes a system",
        };
        let message = format!("`{construct}` {reason}, and each one is left out");
        let hint = "the verdict is on the `ltl` formulas alone";
        let keyword = self.tokens.advance();
        self.program
            .warn_ignored(construct, &message, hint, keyword.bytes);

        // `c_state` and `c_track` take strings, where the other units have a body in braces.
        if self.tokens.peek().kind == TokenKind::Quoted {
            while self.tokens.peek().kind == TokenKind::Quoted {
                self.tokens.advance();
            }
            return Ok(());
        }
        while !matches!(self.tokens.symbol(), "{" | "ltl") && !self.tokens.is_at_end() {
            self.tokens.advance();
        }
        self.tokens.skip_brackets("{", "}")
    }

    fn add_claim(&mut self, name: Option<Name>, start: usize, body: Result<NodeId, Error>) {
        let main = self.program.current_file().main;
        self.program.module_mut(main).claims.push(Claim {
            name,
            bytes: self.tokens.span_from(start),
            kind: ClaimKind::AsWritten,
            body,
        });
    }

    /// `ltl name { formula }`, in which the name is optional.
    fn ltl_block(&mut self) -> Result<(), Error> {
        let start = self.tokens.advance().bytes.start;
        let mut name = None;
        if self.tokens.peek().kind == TokenKind::Word {
            name = Some(self.tokens.advance().text.into());
        }
        self.tokens.expect("{")?;
        let first_node = self.program.tree.len();
        let body = self.block_formula();
        self.warn_of_temporal_comparisons(first_node);
        while self.tokens.symbol() != "}" && !self.tokens.is_at_end() {
            self.tokens.advance();
        }
        self.tokens.eat("}");
        self.add_claim(name, start, body);
        Ok(())
    }

    /// A formula, up to the `}` of its block.
    fn block_formula(&mut self) -> Result<NodeId, Error> {
        let body = self.expression()?;
        self.tokens.eat(";");
        if self.tokens.symbol() != "}" {
            return Err(self.tokens.expected("an infix operator or `}`"));
        }
        Ok(body)
    }

    /// A formula outside any block.
    fn bare_formula(&mut self) {
        let name = self.tokens.label();
        let start = self.tokens.start();
        let first_node = self.program.tree.len();
        let body = match self.layout {
            Layout::Lines => expression_on_line(&mut self.tokens, &mut self.program.tree),
            Layout::Free => {
                let mut body = self.expression();
                if body.is_ok() && !self.is_at_formula_end() {
                    body = Err(self.tokens.expected("an infix operator or `;`"));
                }
                while !self.is_at_formula_end() {
                    self.tokens.advance();
                }
                body
            }
        };
        self.add_claim(name, start, body);
        self.warn_of_grouping(first_node);
        self.warn_of_temporal_comparisons(first_node);
    }

    fn is_at_formula_end(&self) -> bool {
        self.tokens.is_at_end() || matches!(self.tokens.symbol(), ";" | "ltl")
    }

    /// `<> p == q` is `(<> p) == q`, which is seldom meant, and which SPIN mistranslates. This
    /// warns of such comparisons among the nodes from the index `first_node` on.
    fn warn_of_temporal_comparisons(&mut self, first_node: usize) {
        let tree = &self.program.tree;
        for comparison in tree.since(first_node) {
            let NodeKind::Term(Head::Apply(Operator::Compare(_))) = tree[comparison].kind else {
                continue;
            };
            let mut left = &tree[tree[comparison].operands[0]];
            while !left.has_parentheses
                && let NodeKind::Term(Head::Apply(operator)) = &left.kind
                && let Some(&last) = left.operands.last()
            {
                if matches!(operator, Operator::Temporal(_)) {
                    self.program.warnings.push(Warning::new(
                        WarningKind::Grouping,
                        "the temporal operator takes only this, and not the comparison after it",
                        "put parentheses round what the temporal operator applies to",
                        tree[last].bytes.clone(),
                    ));
                    return;
                }
                left = &tree[last];
            }
        }
    }

    /// A bare formula may be meant for `spin -f`, which gives all the connectives one precedence.
    /// This warns if that would group the nodes from the index `first_node` on differently.
    fn warn_of_grouping(&mut self, first_node: usize) {
        use Operator::{And, Iff, Implies, Or};
        let tree = &self.program.tree;
        let is_connective = |node: NodeId| {
            matches!(
                tree[node].kind,
                NodeKind::Term(Head::Apply(And | Or | Implies | Iff))
            )
        };
        let ambiguous = tree
            .since(first_node)
            .filter(|&node| is_connective(node))
            .map(|node| tree[node].operands[1])
            .find(|&right| is_connective(right) && !tree[right].has_parentheses);
        if let Some(right) = ambiguous {
            self.program.warnings.push(Warning::new(
                WarningKind::Grouping,
                "this is read as one operand, as in an `ltl` block; `spin -f` would group from the \
                 left",
                "add parentheses",
                tree[right].bytes.clone(),
            ));
        }
    }
}
