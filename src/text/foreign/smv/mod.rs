//! Parses the modules of NuSMV, section by section: their declarations and their specifications.
//! The sections that describe a system are skipped, with a warning.

mod declarations;
mod dialect;
mod expressions;

pub(super) use dialect::DIALECT;
pub(super) use expressions::{operand, operator};

use super::expression::{expression, expression_on_line};
use super::program::{Claim, ClaimKind, Member, Module, ModuleId, Program};
use super::scanner::scan;
use super::tokens::Tokens;
use super::tree::NodeId;
use crate::syntax::{Error, Name};
use crate::text::Layout;
use std::ops::Range;

#[rustfmt::skip]
const SECTION_KEYWORDS: [&str; 21] = [
    // These describe a system.
    "ASSIGN", "INIT", "TRANS", "INVAR", "FAIRNESS", "JUSTICE", "COMPASSION",
    // These do not.
    "MODULE", "VAR", "IVAR", "FROZENVAR", "DEFINE", "MDEFINE", "CONSTANTS", "SPEC", "CTLSPEC",
    "LTLSPEC", "INVARSPEC", "PSLSPEC", "COMPUTE", "ISA",
];

struct SmvParser<'p, 'a> {
    tokens: Tokens<'a>,
    program: &'p mut Program,
    layout: Layout,
    /// The module that is being parsed.
    module: ModuleId,
    /// Whether the file has had a `MODULE` line.
    has_header: bool,
}

pub(super) fn parse(
    text: &str,
    part: Range<usize>,
    layout: Layout,
    program: &mut Program,
) -> Result<(), Error> {
    let main = program.current_file().main;
    let mut parser = SmvParser {
        tokens: Tokens::new(text, scan(text, part, &DIALECT)?, &DIALECT),
        program,
        layout,
        module: main,
        has_header: false,
    };
    while !parser.tokens.is_at_end() {
        parser.section()?;
    }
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
        SECTION_KEYWORDS
            .into_iter()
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
            "VAR" | "IVAR" => self.variables()?,
            "FROZENVAR" => {
                let message = "`FROZENVAR` is read as `VAR`, so its variables may change";
                let hint = "require `G (next(x) = x)` of each";
                self.program.warn_ignored(keyword, message, hint, bytes);
                self.variables()?;
            }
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

    fn ignore_section(&mut self, keyword: &'static str, bytes: Range<usize>) {
        let (reason, hint) = match keyword {
            "COMPUTE" => ("is no requirement", "leave it out"),
            "ISA" => ("is not supported", "paste the module's text in its place"),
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

    /// A formula, up to a `;` or the end of the section.
    fn formula(&mut self) -> Result<NodeId, Error> {
        let body = self.expression()?;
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
