//! Parses the modules of NuSMV, section by section: their declarations and their specifications.
//! The sections that describe a system are skipped, with a warning.

mod declarations;
mod dialect;
mod directives;
mod expressions;
mod inclusion;

pub(super) use dialect::DIALECT;
pub(super) use expressions::{operand, operator};

use super::dialect::length_while;
use super::expression::{expression, expression_on_line};
use super::program::{Claim, ClaimKind, Member, Module, ModuleId, Program};
use super::scanner::{Token, TokenKind, scan};
use super::tokens::Tokens;
use super::tree::{NodeId, NodeKind};
use crate::syntax::{Error, Name, excerpt};
use crate::text::budget::ExpansionBudget;
use crate::text::{Layout, Warning, WarningKind};
use crate::util::hash::Map;
use directives::remove_directives;
use inclusion::{Inclusion, include_all};
use std::ops::Range;

/// The keywords of the sections that describe a system.
#[rustfmt::skip]
const SYSTEM_KEYWORDS: [&str; 7] = [
    "ASSIGN", "INIT", "TRANS", "INVAR", "FAIRNESS", "JUSTICE", "COMPASSION",
];

/// The keywords of the other sections.
#[rustfmt::skip]
const SECTION_KEYWORDS: [&str; 14] = [
    "MODULE", "VAR", "IVAR", "FROZENVAR", "DEFINE", "MDEFINE", "CONSTANTS", "SPEC", "CTLSPEC",
    "LTLSPEC", "INVARSPEC", "PSLSPEC", "COMPUTE", "ISA",
];

/// The keywords of NuSMV's hints for abstraction. They are not reserved here, so they start a
/// section only before a name on their line.
const ABSTRACTION_KEYWORDS: [&str; 2] = ["PRED", "MIRROR"];

struct SmvParser<'p, 'a> {
    tokens: Tokens<'a>,
    program: &'p mut Program,
    layout: Layout,
    /// The module that is being parsed.
    module: ModuleId,
    /// Whether the file has had a `MODULE` line.
    has_header: bool,
    /// The `ISA` declarations of each module.
    inclusions: Map<ModuleId, Vec<Inclusion>>,
}

pub(super) fn parse(
    text: &str,
    part: Range<usize>,
    layout: Layout,
    program: &mut Program,
    budget: &mut ExpansionBudget,
) -> Result<(), Error> {
    let mut scanned = scan(text, part, &DIALECT)?;
    scanned.tokens = remove_directives(scanned.tokens, program)?;
    for token in &scanned.tokens {
        program.warnings.extend(glued_comment_warning(text, token));
    }
    let main = program.current_file().main;
    let mut parser = SmvParser {
        tokens: Tokens::new(text, scanned, &DIALECT),
        program,
        layout,
        module: main,
        has_header: false,
        inclusions: Map::default(),
    };
    while !parser.tokens.is_at_end() {
        parser.section()?;
    }
    include_all(&parser.inclusions, parser.program, budget)?;
    // A lone module is the main one, whatever its name.
    let Module {
        members, claims, ..
    } = program.module(main);
    let is_main_empty = members.is_empty() && claims.is_empty();
    let file = program.current_file();
    if is_main_empty && file.modules.len() == 1 {
        file.main = file.modules[0];
    }
    Ok(())
}

/// The warning for a word that a comment follows without a space, as in `a--b`.
fn glued_comment_warning(text: &str, token: &Token<'_>) -> Option<Warning> {
    let after = &text[token.bytes.end..];
    if token.kind != TokenKind::Word || !after.starts_with(DIALECT.line_comment) {
        return None;
    }
    let continues_name = |c: char| c.is_ascii_alphanumeric() || "_$#-".contains(c);
    let bytes = token.bytes.start..token.bytes.end + length_while(after, continues_name);
    let name = excerpt(&&text[bytes.clone()]);
    Some(Warning::new(
        WarningKind::Comment,
        format!("`{name}` is one name in NuSMV, but here its `--` starts a comment"),
        "put a space before a comment; a name with `--` goes in quotes",
        bytes,
    ))
}

impl SmvParser<'_, '_> {
    fn current_module(&mut self) -> &mut Module {
        self.program.module_mut(self.module)
    }

    fn expression(&mut self) -> Result<NodeId, Error> {
        expression(&mut self.tokens, &mut self.program.tree)
    }

    /// The current token, if it starts a section.
    fn section_keyword(&self) -> Option<&'static str> {
        let symbol = self.tokens.symbol();
        let next = self.tokens.ahead(1);
        if next.kind == TokenKind::Word
            && !next.starts_line
            && let Some(&keyword) = ABSTRACTION_KEYWORDS.iter().find(|&&word| word == symbol)
            && !DIALECT.reserves(next.text)
            && next.text != "IN"
        {
            return Some(keyword);
        }
        SECTION_KEYWORDS
            .into_iter()
            .chain(SYSTEM_KEYWORDS)
            .find(|&keyword| keyword == symbol)
    }

    fn is_at_section_end(&self) -> bool {
        self.tokens.is_at_end() || self.section_keyword().is_some()
    }

    fn skip_section(&mut self) {
        while !self.is_at_section_end() {
            self.tokens.advance();
        }
    }

    /// Skips to the next `;`, or to the end of the section.
    fn skip_statement(&mut self) {
        while self.tokens.symbol() != ";" && !self.is_at_section_end() {
            self.tokens.advance();
        }
    }

    /// Parses one section, or one formula that has no keyword.
    fn section(&mut self) -> Result<(), Error> {
        let label = self.tokens.label();
        let Some(keyword) = self.section_keyword() else {
            self.bare_formula(label);
            return Ok(());
        };
        let bytes = self.tokens.advance().bytes;
        match keyword {
            "MODULE" => self.header()?,
            "VAR" | "IVAR" | "FROZENVAR" => self.variables(keyword)?,
            "ISA" => self.inclusion()?,
            "DEFINE" | "MDEFINE" => self.definitions()?,
            "CONSTANTS" => self.constants()?,
            "SPEC" | "CTLSPEC" => self.specification(ClaimKind::AsWritten, label, bytes.start),
            "LTLSPEC" => self.specification(ClaimKind::OnEveryPath, label, bytes.start),
            "INVARSPEC" => self.specification(ClaimKind::InEveryState, label, bytes.start),
            "PSLSPEC" => {
                let error = Error::syntax("PSL is not supported")
                    .with_hint("write it as an `LTLSPEC`")
                    .spanning(bytes.clone());
                self.add_claim(label, bytes.start, ClaimKind::AsWritten, Err(error));
                self.skip_section();
            }
            _ => self.ignore_section(keyword, bytes),
        }
        Ok(())
    }

    /// What follows `ISA`.
    fn inclusion(&mut self) -> Result<(), Error> {
        let bytes = self.tokens.peek().bytes.clone();
        let name = self.tokens.name("the name of a module")?;
        let inclusions = self.inclusions.entry(self.module).or_default();
        inclusions.push(Inclusion { name, bytes });
        Ok(())
    }

    fn ignore_section(&mut self, keyword: &'static str, bytes: Range<usize>) {
        let (reason, hint) = match keyword {
            "COMPUTE" | "PRED" | "MIRROR" => ("is no requirement", "leave it out"),
            _ => (
                "describes a system",
                "the verdict is on the requirements alone; to count it, state it as one",
            ),
        };
        let message = format!("`{keyword}` {reason}, and each one is left out");
        self.program.warn_ignored(keyword, &message, hint, bytes);
        self.skip_section();
    }

    fn add_claim(
        &mut self,
        name: Option<Name>,
        start: usize,
        kind: ClaimKind,
        body: Result<NodeId, Error>,
    ) {
        let bytes = self.tokens.span_from(start);
        self.current_module().claims.push(Claim {
            name,
            bytes,
            kind,
            body,
        });
    }

    /// A formula, perhaps with `IN instance`, up to a `;` or the end of the section.
    fn formula(&mut self) -> Result<NodeId, Error> {
        let start = self.tokens.start();
        let mut body = self.expression()?;
        if self.tokens.eat("IN") {
            let instance = self.expression()?;
            body = self.add_node(NodeKind::InInstance(body), &[instance], start);
        }
        if self.tokens.symbol() == ";" || self.is_at_section_end() {
            Ok(body)
        } else {
            Err(self.tokens.expected("an infix operator or `;`"))
        }
    }

    fn bare_formula(&mut self, label: Option<Name>) {
        if self.tokens.eat(";") {
            return;
        }
        let start = self.tokens.start();
        let body = match self.layout {
            Layout::Free => {
                let body = self.formula();
                if body.is_err() {
                    self.skip_statement();
                    self.tokens.eat(";");
                }
                body
            }
            Layout::Lines => expression_on_line(&mut self.tokens, &mut self.program.tree),
        };
        self.add_claim(label, start, ClaimKind::AsWritten, body);
    }

    /// What follows a keyword such as `LTLSPEC`. `name` starts as the label in a comment, if any.
    fn specification(&mut self, kind: ClaimKind, mut name: Option<Name>, start: usize) {
        let body = self.named_formula(&mut name);
        if body.is_err() {
            self.skip_section();
        }
        self.add_claim(name, start, kind, body);
    }

    /// A formula, perhaps after `NAME name :=`. The name is kept even if an error follows it.
    fn named_formula(&mut self, name: &mut Option<Name>) -> Result<NodeId, Error> {
        if self.tokens.eat("NAME") {
            *name = Some(self.path()?.name);
            self.tokens.expect(":=")?;
        }
        self.formula()
    }

    /// What follows `MODULE`: a name, and perhaps parameters.
    fn header(&mut self) -> Result<(), Error> {
        let bytes = self.tokens.peek().bytes.clone();
        let name = self.tokens.name("the name of a module")?;
        self.module = if name.as_str() == "main" {
            self.program.current_file().main
        } else {
            self.program.add_module(name, bytes)?
        };
        self.has_header = true;
        if !self.tokens.eat("(") || self.tokens.eat(")") {
            return Ok(());
        }
        loop {
            let bytes = self.tokens.peek().bytes.clone();
            let name = self.tokens.name("a parameter")?;
            let member = Member::Parameter(self.current_module().parameter_count);
            self.program.declare(self.module, name, member, bytes)?;
            self.current_module().parameter_count += 1;
            if !self.tokens.eat(",") {
                return self.tokens.expect(")");
            }
        }
    }
}
