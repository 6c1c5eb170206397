//! Parses Promela's global declarations: variables, `typedef`s and `mtype`s.

use super::{DIALECT, PromelaParser};
use crate::syntax::{Error, Name};
use crate::text::foreign::program::{Bounds, InstanceType, Member, ModuleId, Type};
use crate::text::foreign::scanner::{Token, TokenKind};
use crate::text::foreign::tree::NodeId;
use crate::text::terms::{Arithmetic, Domain, Value};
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
        while !self.tokens.eat("}") {
            let member = self.declared_name("a name or `}`")?;
            self.program.symbols.insert(member.clone());
            let members = self.program.mtypes.entry(mtype.clone()).or_default();
            members.push(Value::Symbol(member));
            self.tokens.eat(",");
        }
        Ok(())
    }

    /// Consumes `mtype:name`, or `mtype`, whose name is empty.
    fn mtype_name(&mut self) -> Result<Name, Error> {
        debug_assert_eq!(self.tokens.symbol(), "mtype");
        self.tokens.advance();
        if self.tokens.eat(":") {
            self.tokens.name("the name of an `mtype`")
        } else {
            Ok("".into())
        }
    }

    /// `typedef name { declarations }`, which becomes a module.
    pub(super) fn typedef(&mut self) -> Result<(), Error> {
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
        let is_name = !DIALECT.reserves(second.text)
            || matches!(self.tokens.ahead(2).symbol(), ";" | "," | "=" | "[");
        starts_type && second.kind == TokenKind::Word && is_name
    }

    /// A type, and the variables that it declares in `module`.
    pub(super) fn declaration(&mut self, module: ModuleId) -> Result<(), Error> {
        self.tokens.eat_any(&MODIFIERS);
        let type_token = self.tokens.peek().clone();
        let type_name = if type_token.symbol() == "mtype" {
            self.mtype_name()?
        } else {
            self.tokens.name("a type")?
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
            if type_token.symbol() != "chan" {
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
            _ => {
                self.expression()?;
            }
        }
        let message = "an initial value describes a system, and each one is left out";
        let hint = "to count it, state it in an `ltl` block";
        let bytes = self.tokens.span_from(start);
        self.program.warn_ignored("=", message, hint, bytes);
        Ok(())
    }
}
