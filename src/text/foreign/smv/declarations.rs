//! Parses NuSMV's `VAR`, `DEFINE` and `CONSTANTS` sections.

use super::SmvParser;
use super::dialect::{WORDS, constant};
use super::expressions::field_name;
use crate::syntax::{Error, Name};
use crate::text::foreign::program::{Bounds, InstanceType, Member, RemoteDefinition, Type};
use crate::text::foreign::tree::{NodeId, NodeKind};
use crate::text::terms::{Domain, Number, Value};
use crate::util::hash::Set;

/// A name such as `a.b[1]`, both as one name and as an expression.
pub(super) struct Path {
    pub(super) name: Name,
    node: NodeId,
}

impl SmvParser<'_, '_> {
    pub(super) fn path(&mut self) -> Result<Path, Error> {
        let start = self.tokens.start();
        let first = self.tokens.name("a name")?;
        let mut text = first.as_str().to_owned();
        let mut node = self.add_node(NodeKind::Name(first), &[], start);
        loop {
            if self.tokens.eat(".") {
                let name = field_name(&mut self.tokens)?;
                text += &format!(".{}", name.as_str());
                node = self.add_node(
                    NodeKind::Field {
                        separator: '.',
                        name,
                    },
                    &[node],
                    start,
                );
            } else if self.tokens.eat("[") {
                let index = self.integer()?;
                self.tokens.expect("]")?;
                text += &format!("[{index}]");
                let index = self.add_node(Value::Number(index).into(), &[], start);
                node = self.add_node(NodeKind::Index, &[node, index], start);
            } else {
                let name = text.into();
                return Ok(Path { name, node });
            }
        }
    }

    pub(super) fn add_node(&mut self, kind: NodeKind, operands: &[NodeId], start: usize) -> NodeId {
        let bytes = self.tokens.span_from(start);
        self.program.tree.add(kind, operands, bytes)
    }

    /// Consumes the name of a declaration and the `separator` after it. If the tokens are anything
    /// else, such as a formula, it consumes nothing and returns `None`.
    fn declared_path(&mut self, separator: &str) -> Result<Option<Path>, Error> {
        if self.tokens.ahead(1).symbol() == separator && !self.tokens.is_at_name() {
            let error = self.tokens.expected("a name");
            return Err(error.with_hint("SMV reserves this word; as a name it needs quotes"));
        }
        let position = self.tokens.position();
        if let Ok(path) = self.path()
            && self.tokens.eat(separator)
        {
            return Ok(Some(path));
        }
        self.tokens.rewind(position);
        Ok(None)
    }

    fn integer(&mut self) -> Result<Number, Error> {
        let is_negative = self.tokens.eat("-");
        if !is_negative {
            self.tokens.eat("+");
        }
        let digits = self.tokens.peek().text;
        let magnitude = match digits.parse::<i64>() {
            Ok(magnitude) if digits.bytes().all(|byte| byte.is_ascii_digit()) => magnitude,
            _ => return Err(self.tokens.expected("an integer")),
        };
        self.tokens.advance();
        let integer = if is_negative { -magnitude } else { magnitude };
        Ok(integer.into())
    }

    /// What follows the `keyword` `VAR`, `IVAR` or `FROZENVAR`.
    pub(super) fn variables(&mut self, keyword: &str) -> Result<(), Error> {
        self.program.current_file().declares_all |= self.has_header;
        while let Some(Path { name, node }) = self.declared_path(":")? {
            let mut dimensions = Vec::new();
            while self.tokens.symbol() == "array" && self.tokens.ahead(1).symbol() != "word" {
                self.tokens.advance();
                dimensions.push(self.range()?);
                self.tokens.expect("of")?;
            }
            let element = self.element_type()?;
            let bytes = self.program.tree[node].bytes.clone();
            if matches!(element, Type::Instance(_)) {
                if keyword == "FROZENVAR" {
                    let error = Error::syntax("an instance of a module cannot be frozen");
                    return Err(error.with_hint("declare it in `VAR`").spanning(bytes));
                }
                self.current_module().instances.push(name.clone());
            }
            let mut type_id = self.program.add_type(element);
            if keyword == "FROZENVAR" {
                self.program.frozen.insert(type_id, bytes.clone());
            }
            for indices in dimensions.into_iter().rev() {
                let element = type_id;
                type_id = self.program.add_type(Type::Array { indices, element });
            }
            self.tokens.expect(";")?;
            self.program
                .declare(self.module, name, Member::Variable(type_id), bytes)?;
        }
        Ok(())
    }

    /// `low..high`
    fn range(&mut self) -> Result<Bounds, Error> {
        let node = self.expression()?;
        let node = &self.program.tree[node];
        if let (NodeKind::Range, &[low, high]) = (&node.kind, &node.operands[..]) {
            return Ok(Bounds { low, high });
        }
        let message = "expected a type, such as `boolean`, `0..9` or `{idle, busy}`";
        Err(Error::syntax(message).spanning(node.bytes.clone()))
    }

    /// A type, after any `array … of`.
    fn element_type(&mut self) -> Result<Type, Error> {
        let is_process = self.tokens.eat("process");
        let domain = match self.tokens.symbol() {
            "boolean" => Domain::Boolean,
            "integer" | "Integer" => Domain::Integer,
            "real" | "Real" => Domain::Real,
            "{" => return self.enumeration(),
            "word" | "Word" | "signed" | "unsigned" | "array" => {
                self.skip_statement();
                return Ok(Type::Unsupported(WORDS));
            }
            _ if is_process || matches!(self.tokens.ahead(1).symbol(), "(" | ";") => {
                return self.instance_type().map(Type::Instance);
            }
            _ => return self.range().map(Type::Range),
        };
        self.tokens.advance();
        Ok(Type::Domain(domain))
    }

    /// `{idle, busy, 3}`
    fn enumeration(&mut self) -> Result<Type, Error> {
        self.tokens.expect("{")?;
        let mut values = Set::default();
        values.insert(self.enumeration_member()?);
        while self.tokens.eat(",") {
            values.insert(self.enumeration_member()?);
        }
        self.tokens.expect("}")?;

        let is_boolean = |value: &&Value| matches!(value, Value::Boolean(_));
        let boolean_count = values.iter().filter(is_boolean).count();
        Ok(match (boolean_count, values.len()) {
            (0, _) => {
                values.sort_by_key(Value::number);
                Type::Domain(Domain::enumeration(values.into_iter().collect()))
            }
            (2, 2) => Type::Domain(Domain::Boolean),
            _ => Type::Unsupported("enumerations with `TRUE` or `FALSE` in them"),
        })
    }

    fn enumeration_member(&mut self) -> Result<Value, Error> {
        if self.tokens.is_at_name() {
            let symbol = self.path()?.name;
            self.program.symbols.insert(symbol.clone());
            return Ok(Value::Symbol(symbol));
        }
        if let Some(truth) = constant(self.tokens.symbol()) {
            self.tokens.advance();
            return Ok(Value::Boolean(truth));
        }
        match self.integer() {
            Ok(number) => Ok(Value::Number(number)),
            Err(_) => Err(self.tokens.expected("a name or an integer")),
        }
    }

    /// `module` or `module(arguments)`
    fn instance_type(&mut self) -> Result<InstanceType, Error> {
        let bytes = self.tokens.peek().bytes.clone();
        let module = self.tokens.name("a type")?;
        let mut arguments = Vec::new();
        if self.tokens.eat("(") && !self.tokens.eat(")") {
            arguments.push(self.expression()?);
            while self.tokens.eat(",") {
                arguments.push(self.expression()?);
            }
            self.tokens.expect(")")?;
        }
        Ok(InstanceType {
            module,
            arguments,
            bytes,
        })
    }

    pub(super) fn definitions(&mut self) -> Result<(), Error> {
        while let Some(path) = self.declared_path(":=")? {
            let body = self.expression()?;
            self.tokens.expect(";")?;
            let node = &self.program.tree[path.node];
            let bytes = node.bytes.clone();
            // Only the resolver can tell whether the `a` of `a.b` is an instance, so the
            // definition is recorded both as a remote one and under its whole name.
            if let NodeKind::Field { name, .. } = &node.kind {
                let definition = RemoteDefinition {
                    owner: node.operands[0],
                    name: name.clone(),
                    body,
                };
                self.current_module().remote_definitions.push(definition);
            }
            self.program
                .declare(self.module, path.name, Member::Definition(body), bytes)?;
        }
        Ok(())
    }

    pub(super) fn constants(&mut self) -> Result<(), Error> {
        if self.tokens.eat(";") {
            return Ok(());
        }
        loop {
            let symbol = self.path()?.name;
            self.program.symbols.insert(symbol);
            if !self.tokens.eat(",") {
                return self.tokens.expect(";");
            }
        }
    }
}
