//! `VAR`, `DEFINE` and `CONSTANTS`.

use super::{DIALECT, Sections};
use crate::syntax::{Error, Name};
use crate::text::foreign::expression::expression;
use crate::text::foreign::program::{Graft, Member, Type, TypeId};
use crate::text::foreign::scanner::Kind;
use crate::text::foreign::tree::{Form, NodeId};
use crate::text::terms::{Domain, Number, Value};
use crate::util::hash::Set;

impl Sections<'_, '_> {
    /// A name such as `a.b[1]`, as text and as an expression.
    pub(super) fn path(&mut self) -> Result<(Name, NodeId), Error> {
        let start = self.tokens.peek().bytes.start;
        let first = self.tokens.name("a name")?;
        let mut text = first.as_str().to_owned();
        let mut node = self
            .program
            .tree
            .add(Form::Name(first), &[], self.tokens.since(start));
        loop {
            if self.tokens.eat(".") {
                let is_number = self.tokens.peek().kind == Kind::Number;
                let field = if is_number {
                    self.tokens.advance().text.into()
                } else {
                    self.tokens.name("a name")?
                };
                text += &format!(".{}", field.as_str());
                node = self.program.tree.add(
                    Form::Field('.', field),
                    &[node],
                    self.tokens.since(start),
                );
            } else if self.tokens.eat("[") {
                let index = self.integer()?;
                self.tokens.expect("]")?;
                text += &format!("[{index}]");
                let index =
                    self.program
                        .tree
                        .add(Value::Number(index), &[], self.tokens.since(start));
                node = self
                    .program
                    .tree
                    .add(Form::Index, &[node, index], self.tokens.since(start));
            } else {
                return Ok((text.into(), node));
            }
        }
    }

    /// The name of a declaration, with the mark after it; or nothing, if a formula follows instead.
    fn declared(&mut self, mark: &str) -> Result<Option<(Name, NodeId)>, Error> {
        let position = self.tokens.position;
        if self.tokens.ahead(1).symbol() == mark && !self.tokens.is_at_name() {
            return Err(self
                .tokens
                .expected("a name")
                .with_hint("SMV reserves this word; as a name it needs quotes"));
        }
        let path = self.path().ok().filter(|_| self.tokens.eat(mark));
        if path.is_none() {
            self.tokens.position = position;
        }
        Ok(path)
    }

    fn integer(&mut self) -> Result<Number, Error> {
        let is_negative = self.tokens.eat("-");
        let digits = Some(self.tokens.peek().text)
            .filter(|text| text.bytes().all(|byte| byte.is_ascii_digit()));
        let number = digits
            .and_then(|digits| digits.parse::<i64>().ok())
            .ok_or_else(|| self.tokens.expected("an integer"))?;
        self.tokens.advance();
        Ok(if is_negative { -number } else { number }.into())
    }

    pub(super) fn variables(&mut self) -> Result<(), Error> {
        self.program.text().declares_all |= self.has_header;
        while let Some((name, node)) = self.declared(":")? {
            let mut dimensions = Vec::new();
            while self.tokens.symbol() == "array" && self.tokens.ahead(1).symbol() != "word" {
                self.tokens.advance();
                dimensions.push(self.range()?);
                self.tokens.expect("of")?;
            }
            let element = self.element_type()?;
            if matches!(element, Type::Instance { .. }) {
                self.program.modules[self.module]
                    .instances
                    .push(name.clone());
            }
            let element = self.program.add_type(element);
            let array =
                |element: TypeId, bounds| self.program.add_type(Type::Array(bounds, element));
            let whole = dimensions.into_iter().rev().fold(element, array);
            self.tokens.expect(";")?;
            self.program.declare(
                self.module,
                name,
                Member::Variable(whole),
                self.program.tree[node].bytes.clone(),
            )?;
        }
        Ok(())
    }

    fn range(&mut self) -> Result<[NodeId; 2], Error> {
        let node = expression(&mut self.tokens, &mut self.program.tree)?;
        let node = &self.program.tree[node];
        match (&node.form, &node.operands[..]) {
            (Form::Range, &[low, high]) => Ok([low, high]),
            _ => Err(
                Error::syntax("expected a type, such as `boolean`, `0..9` or `{idle, busy}`")
                    .spanning(node.bytes.clone()),
            ),
        }
    }

    fn element_type(&mut self) -> Result<Type, Error> {
        let is_process = self.tokens.eat("process");
        let domain = match self.tokens.symbol() {
            "boolean" => Domain::Boolean,
            "integer" | "Integer" => Domain::Integer,
            "real" | "Real" => Domain::Real,
            "{" => return self.enumeration(),
            "word" | "Word" | "signed" | "unsigned" | "array" => {
                while self.tokens.symbol() != ";" && !self.is_at_section() {
                    self.tokens.advance();
                }
                return Ok(Type::Unsupported("words and their operators"));
            }
            _ if is_process || matches!(self.tokens.ahead(1).symbol(), "(" | ";") => {
                return self.instance();
            }
            _ => return self.range().map(Type::Range),
        };
        self.tokens.advance();
        Ok(Type::Domain(domain))
    }

    fn enumeration(&mut self) -> Result<Type, Error> {
        let mut values = Vec::new();
        let mut seen = Set::default();
        while self.tokens.eat(if values.is_empty() { "{" } else { "," }) {
            let value = if self.tokens.is_at_name() {
                let symbol = self.tokens.name("a value")?;
                self.program.symbols.insert(symbol.clone());
                Value::Symbol(symbol)
            } else if let Some(truth) = (DIALECT.constant)(self.tokens.symbol()) {
                self.tokens.advance();
                Value::Boolean(truth)
            } else {
                Value::Number(
                    self.integer()
                        .map_err(|_| self.tokens.expected("a name or an integer"))?,
                )
            };
            values.extend(seen.insert(value.clone()).then_some(value));
        }
        self.tokens.expect("}")?;
        let truths = values
            .iter()
            .filter(|value| matches!(value, Value::Boolean(_)))
            .count();
        values.sort_by_key(Value::number);
        Ok(match (truths, values.len()) {
            (0, _) => Type::Domain(Domain::Values(values.into())),
            (2, 2) => Type::Domain(Domain::Boolean),
            _ => Type::Unsupported("enumerations with `TRUE` or `FALSE` in them"),
        })
    }

    fn instance(&mut self) -> Result<Type, Error> {
        let bytes = self.tokens.peek().bytes.clone();
        let module = self.tokens.name("a type")?;
        let mut arguments = Vec::new();
        if self.tokens.eat("(") && !self.tokens.eat(")") {
            while arguments.is_empty() || self.tokens.eat(",") {
                arguments.push(expression(&mut self.tokens, &mut self.program.tree)?);
            }
            self.tokens.expect(")")?;
        }
        Ok(Type::Instance {
            module,
            arguments,
            bytes,
        })
    }

    pub(super) fn definitions(&mut self) -> Result<(), Error> {
        while let Some((name, node)) = self.declared(":=")? {
            let body = expression(&mut self.tokens, &mut self.program.tree)?;
            self.tokens.expect(";")?;
            let node = &self.program.tree[node];
            if let Form::Field(_, field) = &node.form {
                self.program.modules[self.module].grafts.push(Graft {
                    owner: node.operands[0],
                    name: field.clone(),
                    body,
                });
            }
            self.program.declare(
                self.module,
                name,
                Member::Definition(body),
                node.bytes.clone(),
            )?;
        }
        Ok(())
    }

    pub(super) fn constants(&mut self) -> Result<(), Error> {
        loop {
            self.program.symbols.insert(self.tokens.name("a constant")?);
            if !self.tokens.eat(",") {
                return self.tokens.expect(";");
            }
        }
    }
}
