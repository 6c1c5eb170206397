//! Promela files: their `ltl` blocks, and the global declarations that those rest on.

mod macros;
mod operators;

pub(super) use macros::Macros;
pub(super) use operators::{DIALECT, operand, operator};

use super::expression::expression;
use super::program::{Claim, ClaimKind, Member, Program, Type};
use super::scanner::{Comment, Kind, scan};
use super::tokens::Tokens;
use super::tree::{Form, NodeId};
use crate::syntax::spelling::ends_line;
use crate::syntax::{Error, Grammar, Name};
use crate::text::allowance::Allowance;
use crate::text::native::lexer;
use crate::text::native::lexer::Lexer;
use crate::text::terms::{Arithmetic, Domain, Head, Operator, Value};
use crate::text::{Layout, Warning, WarningKind};
use std::ops::Range;

struct Units<'p, 'a> {
    tokens: Tokens<'a>,
    program: &'p mut Program,
    layout: Layout,
}

pub(super) fn read<'a>(
    text: &'a str,
    part: Range<usize>,
    layout: Layout,
    macros: &mut Macros<'a>,
    program: &mut Program,
    allowance: &mut Allowance,
) -> Result<(), Error> {
    let (tokens, comments) = scan(text, part, &DIALECT)?;
    let end = &tokens[tokens.len() - 1];
    let tokens = &tokens[..tokens.len() - 1];
    let mut tokens = macros.run(text, tokens, program, allowance)?;
    tokens.push(end.clone());
    program.aliases.extend(comments.iter().filter_map(alias));
    let mut units = Units {
        tokens: Tokens::new(text, (tokens, comments), &DIALECT),
        program,
        layout,
    };
    while !units.tokens.is_at_end() {
        units.unit()?;
    }
    Ok(())
}

/// Reads `x_2 stands for "x > 2"`, which the printer writes for a name that Promela cannot spell.
fn alias(comment: &Comment<'_>) -> Option<(Name, Name)> {
    let (own, quoted) = comment.content.split_once(" stands for ")?;
    let mut lexer = Lexer::new(quoted, &Grammar::BOOLEAN, Layout::Free);
    match (lexer.next().0, lexer.next().0) {
        (lexer::Token::Quoted(name), lexer::Token::End) if !name.contains(ends_line) => {
            Some((own.into(), name.into()))
        }
        _ => None,
    }
}

impl Units<'_, '_> {
    fn unit(&mut self) -> Result<(), Error> {
        let first = self.tokens.peek().clone();
        let second = self.tokens.ahead(1).clone();
        let kind = match (first.symbol(), second.symbol()) {
            (";", _) => {
                self.tokens.advance();
                return Ok(());
            }
            ("ltl", _) => return self.block(),
            ("typedef", _) => return self.structure(),
            ("mtype", "=" | "{") => return self.members(),
            ("mtype", ":") if matches!(self.tokens.ahead(3).symbol(), "=" | "{") => {
                return self.members();
            }
            _ if self.is_at_declaration() => {
                let main = self.program.text().main;
                return self.declaration(main);
            }
            ("proctype" | "D_proctype", _) | ("active", "proctype" | "D_proctype") => "proctype",
            ("active", "[") if self.is_at_active_processes() => "proctype",
            ("init", "{" | "priority") => "init",
            ("never", _) => "never",
            ("inline", _) => "inline",
            ("trace" | "notrace", "{") => "trace",
            ("c_code" | "c_decl" | "c_state" | "c_track", _) => "c_code",
            _ => {
                self.bare_formula();
                return Ok(());
            }
        };
        let what = if kind == "never" {
            "is an automaton, not a formula"
        } else {
            "describes a system"
        };
        let hint = "the verdict is on the `ltl` formulas alone";
        self.program.ignore(
            kind,
            format!("`{kind}` {what}, and each one is left out"),
            hint,
            first.bytes,
        );
        self.tokens.advance();
        if second.kind == Kind::Quoted {
            while self.tokens.peek().kind == Kind::Quoted {
                self.tokens.advance();
            }
            return Ok(());
        }
        while self.tokens.symbol() != "{"
            && self.tokens.symbol() != "ltl"
            && !self.tokens.is_at_end()
        {
            self.tokens.advance();
        }
        self.tokens.skip_brackets("{", "}")
    }

    /// `active [2] proctype`, and not a formula about an array called `active`.
    fn is_at_active_processes(&self) -> bool {
        let close = (2..64).find(|&distance| self.tokens.ahead(distance).symbol() == "]");
        close.is_some_and(|close| {
            matches!(
                self.tokens.ahead(close + 1).symbol(),
                "proctype" | "D_proctype"
            )
        })
    }

    fn claim(&mut self, name: Option<Name>, start: usize, body: Result<NodeId, Error>) {
        let main = self.program.text().main;
        let bytes = self.tokens.since(start);
        self.program.modules[main].claims.push(Claim {
            name,
            bytes,
            kind: ClaimKind::AsWritten,
            body,
        });
    }

    fn block(&mut self) -> Result<(), Error> {
        let start = self.tokens.advance().bytes.start;
        let name =
            (self.tokens.peek().kind == Kind::Word).then(|| self.tokens.advance().text.into());
        self.tokens.expect("{")?;
        let body = expression(&mut self.tokens, &mut self.program.tree).and_then(|body| {
            self.tokens.eat(";");
            if self.tokens.symbol() == "}" {
                Ok(body)
            } else {
                Err(self.tokens.expected("an infix operator or `}`"))
            }
        });
        while !self.tokens.is_at_end() && self.tokens.advance().symbol() != "}" {}
        self.claim(name, start, body);
        Ok(())
    }

    fn bare_formula(&mut self) {
        let name = self.tokens.label();
        let start = self.tokens.peek().bytes.start;
        let first_node = self.program.tree.len();
        let tree = &mut self.program.tree;
        let body = match self.layout {
            Layout::Lines => self
                .tokens
                .on_this_line(|tokens| expression(tokens, tree).inspect(|_| _ = tokens.eat(";"))),
            Layout::Free => {
                let ends = |tokens: &Tokens<'_>| {
                    tokens.is_at_end() || matches!(tokens.symbol(), ";" | "ltl")
                };
                let body =
                    expression(&mut self.tokens, tree).and_then(|body| match ends(&self.tokens) {
                        true => Ok(body),
                        false => Err(self.tokens.expected("an infix operator or `;`")),
                    });
                while !ends(&self.tokens) {
                    self.tokens.advance();
                }
                body
            }
        };
        self.claim(name, start, body);
        self.warn_of_grouping(first_node);
    }

    /// A bare formula may be meant for `spin -f`, which gives all the connectives one precedence.
    fn warn_of_grouping(&mut self, first_node: usize) {
        use Operator::{And, Iff, Implies, Or};
        let tree = &self.program.tree;
        let is_connective = |node: NodeId| {
            matches!(
                tree[node].form,
                Form::Term(Head::Apply(And | Or | Implies | Iff))
            )
        };
        let mut right_operands = tree
            .since(first_node)
            .filter(|&node| is_connective(node))
            .map(|node| tree[node].operands[1]);
        if let Some(right) =
            right_operands.find(|&right| is_connective(right) && !tree[right].has_parentheses)
        {
            let message = "this is read as one operand, as in an `ltl` block; `spin -f` would group from the left";
            self.program.warnings.push(Warning::new(
                WarningKind::Grouping,
                message,
                "add parentheses",
                tree[right].bytes.clone(),
            ));
        }
    }

    /// `mtype = { a, b }`
    fn members(&mut self) -> Result<(), Error> {
        let family = self.mtype()?;
        self.tokens.eat("=");
        self.tokens.expect("{")?;
        while !self.tokens.eat("}") {
            let member = self.word("a name or `}`")?;
            self.program.symbols.insert(member.clone());
            self.program
                .mtypes
                .entry(family.clone())
                .or_default()
                .push(Value::Symbol(member));
            self.tokens.eat(",");
        }
        Ok(())
    }

    /// Takes `mtype` or `mtype:name`.
    fn mtype(&mut self) -> Result<Name, Error> {
        self.tokens.advance();
        if self.tokens.eat(":") {
            self.tokens.name("the name of an `mtype`")
        } else {
            Ok("".into())
        }
    }

    fn structure(&mut self) -> Result<(), Error> {
        self.tokens.advance();
        let bytes = self.tokens.peek().bytes.clone();
        let name = self.tokens.name("the name of a type")?;
        let module = self.program.add_module(name, bytes)?;
        self.tokens.expect("{")?;
        while !self.tokens.eat("}") {
            if !self.tokens.eat(";") {
                self.declaration(module)?;
            }
        }
        Ok(())
    }

    fn is_at_declaration(&self) -> bool {
        let first = self.tokens.symbol();
        let second = self.tokens.ahead(1);
        let is_type = matches!(
            first,
            "bit" | "bool" | "byte" | "pid" | "short" | "int" | "unsigned" | "mtype" | "chan"
        ) || matches!(first, "hidden" | "show" | "local")
            || self
                .program
                .texts
                .iter()
                .any(|text| text.modules.contains_key(first));
        let is_name = !DIALECT.reserves(second.text)
            || matches!(self.tokens.ahead(2).symbol(), ";" | "," | "=" | "[");
        is_type
            && ((second.kind == Kind::Word && is_name) || (first, second.text) == ("mtype", ":"))
    }

    fn declaration(&mut self, module: usize) -> Result<(), Error> {
        let _ = ["hidden", "show", "local"]
            .iter()
            .any(|modifier| self.tokens.eat(modifier));
        let word = self.tokens.symbol();
        let bytes = self.tokens.peek().bytes.clone();
        let type_name = if word == "mtype" {
            self.mtype()?
        } else {
            self.tokens.name("a type")?
        };
        loop {
            let place = self.tokens.peek().bytes.clone();
            let name = self.word("the name of a variable")?;
            let element = match word {
                "bit" | "bool" => Type::Domain(Domain::Boolean),
                "byte" | "pid" => Type::Domain(Domain::Range(0, u8::MAX.into())),
                "short" => Type::Domain(Domain::Range(i16::MIN.into(), i16::MAX.into())),
                "int" => Type::Domain(Domain::Range(i32::MIN.into(), i32::MAX.into())),
                "unsigned" => {
                    self.tokens.expect(":")?;
                    let one = self.program.tree.integer(1, place.clone());
                    let width = self.expression()?;
                    let count =
                        self.program
                            .tree
                            .add(Arithmetic::ShiftLeft, &[one, width], place.clone());
                    Type::Range(self.below(count))
                }
                "mtype" => Type::Mtype(type_name.clone()),
                _ => Type::Instance {
                    module: type_name.clone(),
                    arguments: Vec::new(),
                    bytes: bytes.clone(),
                },
            };
            let mut whole = self.program.add_type(element);
            if self.tokens.eat("[") {
                let length = self.expression()?;
                self.tokens.expect("]")?;
                let bounds = self.below(length);
                whole = self.program.add_type(Type::Array(bounds, whole));
            }
            self.initial_value()?;
            // What is asked of a channel is named after it.
            if word != "chan" {
                self.program
                    .declare(module, name, Member::Variable(whole), place)?;
            }
            if !self.tokens.eat(",") {
                return Ok(());
            }
        }
    }

    /// A name, which outside a formula may be spelled like a temporal operator.
    fn word(&mut self, what: &str) -> Result<Name, Error> {
        match self.tokens.peek().kind == Kind::Word && !self.tokens.is_at_name() {
            true => Ok(self.tokens.advance().text.into()),
            false => self.tokens.name(what),
        }
    }

    fn expression(&mut self) -> Result<NodeId, Error> {
        expression(&mut self.tokens, &mut self.program.tree)
    }

    /// From 0 to one less than `count`.
    fn below(&mut self, count: NodeId) -> [NodeId; 2] {
        let tree = &mut self.program.tree;
        let bytes = tree[count].bytes.clone();
        let one = tree.integer(1, bytes.clone());
        [
            tree.integer(0, bytes.clone()),
            tree.add(Arithmetic::Subtract, &[count, one], bytes),
        ]
    }

    fn initial_value(&mut self) -> Result<(), Error> {
        let start = self.tokens.peek().bytes.start;
        if !self.tokens.eat("=") {
            return Ok(());
        }
        if self.tokens.symbol() == "[" {
            self.tokens.skip_brackets("[", "]")?;
            self.tokens.expect("of")?;
            return self.tokens.skip_brackets("{", "}");
        }
        if self.tokens.symbol() == "{" {
            self.tokens.skip_brackets("{", "}")?
        } else {
            _ = self.expression()?
        }
        let message = "an initial value describes a system, and each one is left out".into();
        self.program.ignore(
            "=",
            message,
            "to count it, state it in an `ltl` block",
            self.tokens.since(start),
        );
        Ok(())
    }
}
