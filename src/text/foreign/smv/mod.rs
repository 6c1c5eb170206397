//! The modules of NuSMV: their declarations and their specifications.

mod declarations;
mod operators;

pub(super) use operators::{DIALECT, operand, operator};

use super::expression::expression;
use super::program::{Claim, ClaimKind, Member, Program};
use super::scanner::scan;
use super::tokens::Tokens;
use super::tree::NodeId;
use crate::syntax::{Error, Name};
use crate::text::Layout;
use std::ops::Range;

/// The sections that describe a system.
const SYSTEM: [&str; 7] = [
    "ASSIGN",
    "INIT",
    "TRANS",
    "INVAR",
    "FAIRNESS",
    "JUSTICE",
    "COMPASSION",
];
#[rustfmt::skip]
const OTHER_SECTIONS: [&str; 14] = [
    "MODULE", "VAR", "IVAR", "FROZENVAR", "DEFINE", "MDEFINE", "CONSTANTS", "SPEC", "CTLSPEC", "LTLSPEC", "INVARSPEC",
    "PSLSPEC", "COMPUTE", "ISA",
];

struct Sections<'p, 'a> {
    tokens: Tokens<'a>,
    program: &'p mut Program,
    layout: Layout,
    module: usize,
    has_header: bool,
}

pub(super) fn read(
    text: &str,
    part: Range<usize>,
    layout: Layout,
    program: &mut Program,
) -> Result<(), Error> {
    let tokens = Tokens::new(text, scan(text, part, &DIALECT)?, &DIALECT);
    let module = program.text().main;
    let mut sections = Sections {
        tokens,
        program,
        layout,
        module,
        has_header: false,
    };
    while !sections.tokens.is_at_end() {
        sections.section()?;
    }
    // A lone module is the main one, whatever its name.
    let is_unused =
        program.modules[module].members.is_empty() && program.modules[module].claims.is_empty();
    if is_unused && program.modules.len() == module + 2 {
        program.text().main = module + 1;
    }
    Ok(())
}

impl Sections<'_, '_> {
    fn is_at_section(&self) -> bool {
        let symbol = self.tokens.symbol();
        self.tokens.is_at_end() || SYSTEM.contains(&symbol) || OTHER_SECTIONS.contains(&symbol)
    }

    fn skip_section(&mut self) {
        while !self.is_at_section() {
            self.tokens.advance();
        }
    }

    fn section(&mut self) -> Result<(), Error> {
        let label = self.tokens.label();
        if !self.is_at_section() {
            self.bare_formula(label);
            return Ok(());
        }
        let keyword = self.tokens.advance();
        match keyword.text {
            "MODULE" => return self.header(),
            "VAR" | "IVAR" => return self.variables(),
            "FROZENVAR" => {
                let message = "`FROZENVAR` is read as `VAR`, so its variables may change".into();
                self.program.ignore(
                    "FROZENVAR",
                    message,
                    "require `G (next(x) = x)` of each",
                    keyword.bytes,
                );
                return self.variables();
            }
            "DEFINE" | "MDEFINE" => return self.definitions(),
            "CONSTANTS" => return self.constants(),
            "SPEC" | "CTLSPEC" => self.specification(ClaimKind::AsWritten, label, keyword.bytes),
            "LTLSPEC" => self.specification(ClaimKind::OnEveryPath, label, keyword.bytes),
            "INVARSPEC" => self.specification(ClaimKind::InEveryState, label, keyword.bytes),
            "PSLSPEC" => {
                let error =
                    Error::syntax("PSL is not supported").with_hint("write it as an `LTLSPEC`");
                self.claim(
                    label,
                    keyword.bytes.start,
                    ClaimKind::AsWritten,
                    Err(error.spanning(keyword.bytes)),
                );
                self.skip_section();
            }
            other => {
                let kind = SYSTEM
                    .into_iter()
                    .chain(OTHER_SECTIONS)
                    .find(|&kind| kind == other)
                    .unwrap_or_default();
                let (what, hint) = match kind {
                    "COMPUTE" => ("is no requirement", "leave it out"),
                    "ISA" => ("is not supported", "paste the module's text in its place"),
                    _ => (
                        "describes a system",
                        "the verdict is on the requirements alone; to count it, state it as one",
                    ),
                };
                self.program.ignore(
                    kind,
                    format!("`{kind}` {what}, and each one is left out"),
                    hint,
                    keyword.bytes,
                );
                self.skip_section();
            }
        }
        Ok(())
    }

    fn claim(
        &mut self,
        name: Option<Name>,
        start: usize,
        kind: ClaimKind,
        body: Result<NodeId, Error>,
    ) {
        self.program.modules[self.module].claims.push(Claim {
            name,
            bytes: self.tokens.since(start),
            kind,
            body,
        });
    }

    /// A formula, up to a `;` or a section.
    fn formula(&mut self) -> Result<NodeId, Error> {
        let body = expression(&mut self.tokens, &mut self.program.tree)?;
        match self.tokens.symbol() == ";" || self.is_at_section() {
            true => Ok(body),
            false => Err(self.tokens.expected("an infix operator or `;`")),
        }
    }

    fn bare_formula(&mut self, label: Option<Name>) {
        if self.tokens.eat(";") {
            return;
        }
        let start = self.tokens.peek().bytes.start;
        let body = match self.layout {
            Layout::Free => self.formula().inspect_err(|_| {
                while !self.is_at_section() && !self.tokens.eat(";") {
                    self.tokens.advance();
                }
            }),
            Layout::Lines => self.tokens.on_this_line(|tokens| {
                expression(tokens, &mut self.program.tree).inspect(|_| _ = tokens.eat(";"))
            }),
        };
        self.claim(label, start, ClaimKind::AsWritten, body);
    }

    fn specification(&mut self, kind: ClaimKind, mut name: Option<Name>, keyword: Range<usize>) {
        let mut body = || {
            if self.tokens.eat("NAME") {
                name = Some(self.path()?.0);
                self.tokens.expect(":=")?;
            }
            self.formula()
        };
        let body = body().inspect_err(|_| self.skip_section());
        self.claim(name, keyword.start, kind, body);
    }

    fn header(&mut self) -> Result<(), Error> {
        let bytes = self.tokens.peek().bytes.clone();
        let name = self.tokens.name("the name of a module")?;
        let is_main = name.as_str() == "main";
        self.module = if is_main {
            self.program.text().main
        } else {
            self.program.add_module(name, bytes)?
        };
        self.has_header = true;
        if self.tokens.eat("(") && !self.tokens.eat(")") {
            loop {
                let bytes = self.tokens.peek().bytes.clone();
                let name = self.tokens.name("a parameter")?;
                let member = Member::Parameter(self.program.modules[self.module].parameters);
                self.program.declare(self.module, name, member, bytes)?;
                self.program.modules[self.module].parameters += 1;
                if !self.tokens.eat(",") {
                    return self.tokens.expect(")");
                }
            }
        }
        Ok(())
    }
}
