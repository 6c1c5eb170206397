//! Parses Promela's global declarations: variables, `typedef`s and `mtype`s.

use super::{DIALECT, PromelaParser};
use crate::syntax::{Error, Name, excerpt};
use crate::text::foreign::program::{Bounds, InstanceType, Member, ModuleId, MtypeMember, Type};
use crate::text::foreign::scanner::{Token, TokenKind};
use crate::text::foreign::tree::NodeId;
use crate::text::terms::{Arithmetic, Domain, Value};
use crate::util::hash::Set;
use std::ops::Range;

const BUILT_IN_TYPES: [&str; 9] = [
    "bit", "bool", "byte", "pid", "short", "int", "unsigned", "mtype", "chan",
];

/// The words that may precede a type. They change nothing for a formula.
const MODIFIERS: [&str; 3] = ["hidden", "show", "local"];

impl PromelaParser<'_, '_> {
    /// `mtype = { a, b }`
    pub(super) fn mtype_members(&mut self) -> Result<(), Error> {
        let mtype = self.mtype_name()?;
        self.tokens.eat("=");
        self.tokens.expect("{")?;
        let mut new_members = Set::default();
        while !self.tokens.eat("}") {
            let bytes = self.tokens.peek().bytes.clone();
            let member = self.declared_name("a name or `}`")?;
            match self.program.mtype_members.get(&member) {
                None => {
                    new_members.insert(member);
                }
                // Texts that are read together may each declare the same members.
                Some(earlier) if earlier.mtype == mtype => {}
                Some(_) => {
                    let message = format!("`{}` is in two `mtype`s", excerpt(&member.as_str()));
                    return Err(Error::syntax(message).spanning(bytes));
                }
            }
            self.tokens.eat(",");
        }
        // SPIN numbers the members of a declaration backwards, above those of the earlier ones.
        let members = self.program.mtypes.entry(mtype.clone()).or_default();
        members.extend(new_members.iter().cloned().map(Value::Symbol));
        let highest = members.len() as i64;
        for (member, number) in new_members.into_iter().zip((1..=highest).rev()) {
            self.program.symbols.insert(member.clone());
            let mtype = mtype.clone();
            self.program
                .mtype_members
                .insert(member, MtypeMember { mtype, number });
        }
        Ok(())
    }

    /// Consumes `mtype:name`, or `mtype`, whose name is empty.
    fn mtype_name(&mut self) -> Result<Name, Error> {
        debug_assert_eq!(self.tokens.symbol(), "mtype");
        self.tokens.advance();
        if self.tokens.eat(":") {
            self.declared_name("the name of an `mtype`")
        } else {
            Ok("".into())
        }
    }

    /// `typedef name { declarations }`, which becomes a module.
    pub(super) fn typedef(&mut self) -> Result<(), Error> {
        self.tokens.advance();
        let bytes = self.tokens.peek().bytes.clone();
        let name = self.declared_name("the name of a type")?;
        let module = self.program.add_module(name, bytes)?;
        self.tokens.expect("{")?;
        while !self.tokens.eat("}") {
            if !self.tokens.eat(";") {
                self.declaration(module)?;
            }
        }
        Ok(())
    }

    /// Tells a declaration from a formula about a variable that is named like a type.
    pub(super) fn is_at_declaration(&self) -> bool {
        let first = self.tokens.symbol();
        let second = self.tokens.ahead(1);
        if first == "mtype" && second.text == ":" {
            return true;
        }
        let files = &self.program.files;
        let starts_type = BUILT_IN_TYPES.contains(&first)
            || MODIFIERS.contains(&first)
            || files.iter().any(|file| file.modules.contains_key(first));
        // `bool U;` declares `U`, whereas `bool U p` is a formula.
        let third = self.tokens.ahead(2);
        let is_name = (DIALECT.infix)(second.text).is_none()
            || matches!(third.symbol(), ";" | "," | "=" | "[" | ":" | "ltl");
        let is_name = is_name && !DIALECT.keywords.contains(&second.text);
        starts_type && second.kind == TokenKind::Word && is_name
    }

    /// A type, and the variables that it declares in `module`.
    pub(super) fn declaration(&mut self, module: ModuleId) -> Result<(), Error> {
        self.tokens.eat_any(&MODIFIERS);
        let type_token = self.tokens.peek().clone();
        let type_name = if type_token.symbol() == "mtype" {
            self.mtype_name()?
        } else {
            self.declared_name("a type")?
        };
        loop {
            let bytes = self.tokens.peek().bytes.clone();
            let name = self.declared_name("the name of a variable")?;
            let element = self.element_type(&type_token, &type_name, &bytes)?;
            let mut type_id = self.program.add_type(element);
            if self.tokens.eat("[") {
                let length = self.expression()?;
                self.tokens.expect("]")?;
                let indices = self.range_below(length);
                let element = type_id;
                type_id = self.program.add_type(Type::Array { indices, element });
            }
            self.skip_initial_value()?;
            // A channel stays undeclared, so that a poll of it becomes an uninterpreted term.
            if self.is_in_process && self.program.module(module).members.contains_key(&name) {
                let feature = "remote references to a name that a process declares twice";
                let ambiguous = Member::Variable(self.program.add_type(Type::Unsupported(feature)));
                self.program
                    .module_mut(module)
                    .members
                    .insert(name, ambiguous);
            } else if type_token.symbol() != "chan" {
                self.program
                    .declare(module, name, Member::Variable(type_id), bytes)?;
            }
            if !self.tokens.eat(",") {
                return Ok(());
            }
        }
    }

    /// The type of the variable at `name_bytes`, or of its elements if it is an array.
    fn element_type(
        &mut self,
        type_token: &Token<'_>,
        type_name: &Name,
        name_bytes: &Range<usize>,
    ) -> Result<Type, Error> {
        Ok(match type_token.symbol() {
            "bit" | "bool" => Type::Domain(Domain::Boolean),
            "byte" | "pid" => Type::Domain(Domain::Range(0, u8::MAX.into())),
            "short" => Type::Domain(Domain::Range(i16::MIN.into(), i16::MAX.into())),
            "int" => Type::Domain(Domain::Range(i32::MIN.into(), i32::MAX.into())),
            // `unsigned name : width` has `1 << width` values.
            "unsigned" => {
                self.tokens.expect(":")?;
                let one = self.program.tree.integer(1, name_bytes.clone());
                let width = self.expression()?;
                let tree = &mut self.program.tree;
                let count = tree.add(Arithmetic::ShiftLeft, &[one, width], name_bytes.clone());
                Type::Range(self.range_below(count))
            }
            "mtype" => Type::Mtype(type_name.clone()),
            _ => Type::Instance(InstanceType {
                module: type_name.clone(),
                arguments: Vec::new(),
                bytes: type_token.bytes.clone(),
            }),
        })
    }

    /// Consumes a name, which outside a formula may be spelled like a temporal operator.
    fn declared_name(&mut self, what: &str) -> Result<Name, Error> {
        let is_reserved = self.tokens.peek().kind == TokenKind::Word && !self.tokens.is_at_name();
        if is_reserved {
            Ok(self.tokens.advance().text.into())
        } else {
            self.tokens.name(what)
        }
    }

    /// The range from 0 to `count - 1`.
    fn range_below(&mut self, count: NodeId) -> Bounds {
        let tree = &mut self.program.tree;
        let bytes = tree[count].bytes.clone();
        let one = tree.integer(1, bytes.clone());
        Bounds {
            low: tree.integer(0, bytes.clone()),
            high: tree.add(Arithmetic::Subtract, &[count, one], bytes),
        }
    }

    fn skip_initial_value(&mut self) -> Result<(), Error> {
        let start = self.tokens.start();
        if !self.tokens.eat("=") {
            return Ok(());
        }
        match self.tokens.symbol() {
            // `[n] of { types }` gives the shape of a channel, and no value.
            "[" => {
                self.tokens.skip_brackets("[", "]")?;
                self.tokens.expect("of")?;
                return self.tokens.skip_brackets("{", "}");
            }
            "{" => self.tokens.skip_brackets("{", "}")?,
            _ => self.skip_expression()?,
        }
        let message = "an initial value describes a system, and each one is left out";
        let hint = "to count it, state it in an `ltl` block";
        let bytes = self.tokens.span_from(start);
        // The warning about a process covers its local variables.
        if !self.is_in_process {
            self.program.warn_ignored("=", message, hint, bytes);
        }
        Ok(())
    }

    /// Skips an expression of Promela proper. Unlike a formula, it may have a conditional
    /// `(a -> b : c)`, and no word in it is an operator.
    fn skip_expression(&mut self) -> Result<(), Error> {
        loop {
            while self.tokens.eat_any(&["!", "-", "~"]) {}
            match self.tokens.peek().kind {
                TokenKind::Word | TokenKind::Number => self.tokens.skip(1),
                _ if self.tokens.symbol() == "(" => self.tokens.skip_brackets("(", ")")?,
                _ => return Err(self.tokens.expected("an initial value")),
            }
            while !self.tokens.peek().starts_line {
                match self.tokens.symbol() {
                    "(" => self.tokens.skip_brackets("(", ")")?,
                    "[" => self.tokens.skip_brackets("[", "]")?,
                    "?" | "??" => self.tokens.skip(1),
                    _ => break,
                }
            }
            let next = self.tokens.peek();
            let is_infix = next.kind == TokenKind::Punctuation
                && (next.text == "." || (DIALECT.infix)(next.text).is_some());
            if !is_infix {
                return Ok(());
            }
            self.tokens.skip(1);
        }
    }

    /// Finds the parameters and local variables of the `proctype` whose tokens run from `start` to
    /// the cursor, so that a remote reference such as `P[0]:v` has their type.
    pub(super) fn local_declarations(&mut self, start: usize) -> Result<(), Error> {
        let end = self.tokens.position();
        self.tokens.rewind(start);
        let mut process = None;
        self.is_in_process = true;
        while self.tokens.position() < end {
            let position = self.tokens.position();
            let bytes = self.tokens.peek().bytes.clone();
            if self.tokens.eat_any(&["proctype", "D_proctype"]) {
                process = Some(self.program.add_process(self.tokens.peek().text.into()));
            } else if let Some(module) = process
                && self.is_at_declaration()
            {
                // A process is not checked, so a faulty declaration only leaves names undeclared.
                let _ = self.declaration(module);
                if self.tokens.position() > end {
                    let message = "a bracket of this declaration is not closed in its process";
                    return Err(Error::syntax(message).spanning(bytes));
                }
                debug_assert!(self.tokens.position() > position);
            } else {
                self.tokens.skip(1);
            }
        }
        self.is_in_process = false;
        Ok(())
    }
}
