//! What a name can stand for, in each instance of a module.
//!
//! Variables, array elements and instances are made when they are first named, so that an array
//! of a million elements costs what its requirements use of it.

use super::program::{Member, Type, TypeId};
use super::resolve::{Pause, Resolver};
use super::tree::NodeId;
use crate::syntax::{Error, Name, excerpt};
use crate::text::terms::{Domain, Head, TermId, Value};
use crate::text::{Syntax, Warning, WarningKind};
use crate::util::hash::Map;
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct InstanceId(pub(super) usize);

/// An expression in one instance of its module.
pub(super) type Site = (InstanceId, NodeId);

pub(super) struct Instance {
    pub(super) module: usize,
    /// What the names of its variables start with, such as `cell[0].`.
    pub(super) prefix: String,
    pub(super) arguments: Vec<Site>,
    /// The members that other instances define for it.
    pub(super) grafts: Map<Name, Site>,
    pub(super) depth: usize,
}

#[derive(Clone)]
pub(super) enum Meaning {
    Term(TermId),
    /// A set, a union or a range.
    Set(Site),
    List(Site),
    Instance(InstanceId),
    Array(Array),
    /// A name that is not declared, or the start of one.
    Path(InstanceId, Name),
}

#[derive(Clone)]
pub(super) struct Array {
    pub(super) owner: InstanceId,
    /// In its owner.
    pub(super) name: Name,
    pub(super) indices: (i64, i64),
    pub(super) element: TypeId,
}

impl Resolver<'_> {
    /// The meaning of a name that stands alone.
    pub(super) fn name(
        &mut self,
        instance: InstanceId,
        name: &Name,
        bytes: &Range<usize>,
    ) -> Result<Meaning, Pause> {
        if let Some(meaning) = self.member(instance, name, bytes)? {
            return Ok(meaning);
        }
        let constant = match name.as_str() {
            _ if self.program.symbols.contains(name) => Value::Symbol(name.clone()),
            "self" if self.syntax == Syntax::Smv => return Ok(Meaning::Instance(instance)),
            _ if self.is_difference(instance, name) => {
                let error = Error::syntax(format!(
                    "`{}` is one name, and is not declared",
                    excerpt(&name.as_str())
                ));
                return Err(error
                    .spanning(bytes.clone())
                    .with_hint("a minus needs spaces round it")
                    .into());
            }
            _ => return Ok(Meaning::Path(instance, name.clone())),
        };
        Ok(Meaning::Term(self.terms.add(
            Head::Constant(constant),
            &[],
            bytes,
        )))
    }

    /// `n-1`, where `n` is declared.
    fn is_difference(&self, instance: InstanceId, name: &Name) -> bool {
        let members = &self.program.modules[self.instances[instance.0].module].members;
        let is_operand = |part: &str| members.contains_key(part) || part.parse::<u64>().is_ok();
        self.syntax == Syntax::Smv
            && name.as_str().contains('-')
            && name.as_str().split('-').all(is_operand)
    }

    pub(super) fn member_or_path(
        &mut self,
        instance: InstanceId,
        name: Name,
        bytes: &Range<usize>,
    ) -> Result<Meaning, Pause> {
        self.allowance
            .spend(name.as_str().len() / 8, &"this name", bytes)?;
        Ok(self
            .member(instance, &name, bytes)?
            .unwrap_or(Meaning::Path(instance, name)))
    }

    /// One text's main module also has the members of the others'.
    pub(super) fn member(
        &mut self,
        instance: InstanceId,
        name: &Name,
        bytes: &Range<usize>,
    ) -> Result<Option<Meaning>, Pause> {
        let mains = if instance.0 < self.program.texts.len() {
            self.program.texts.len()
        } else {
            0
        };
        for owner in [instance].into_iter().chain((0..mains).map(InstanceId)) {
            let Instance {
                module,
                arguments,
                grafts,
                ..
            } = &self.instances[owner.0];
            let site = match self.program.modules[*module].members.get(name) {
                Some(&Member::Variable(declared)) => {
                    return self
                        .variable(owner, name.clone(), declared, bytes)
                        .map(Some);
                }
                Some(&Member::Definition(body)) => Some((owner, body)),
                Some(&Member::Parameter(place)) => arguments.get(place).copied(),
                None => grafts.get(name).copied(),
            };
            if let Some(site) = site {
                return self.known(site).map(Some);
            }
        }
        Ok(None)
    }

    pub(super) fn element(
        &mut self,
        array: &Array,
        index: i64,
        bytes: &Range<usize>,
    ) -> Result<Meaning, Pause> {
        self.variable(
            array.owner,
            format!("{}[{index}]", array.name.as_str()).into(),
            array.element,
            bytes,
        )
    }

    fn variable(
        &mut self,
        owner: InstanceId,
        name: Name,
        declared: TypeId,
        bytes: &Range<usize>,
    ) -> Result<Meaning, Pause> {
        let key = (owner, name);
        if let Some(meaning) = self.variables.get(&key) {
            return Ok(meaning.clone());
        }
        let program = self.program;
        let name = &key.1;
        let full_name = format!("{}{}", self.instances[owner.0].prefix, name.as_str());
        self.allowance.spend(
            4 + full_name.len() / 8,
            &format_args!("`{}`", excerpt(&full_name)),
            bytes,
        )?;
        let meaning = match &program.types[declared.0] {
            Type::Domain(domain) => self.scalar(full_name, domain.clone(), bytes)?,
            Type::Range(bounds) => {
                let (low, high) = self.bounds(owner, *bounds)?;
                self.scalar(full_name, Domain::Range(low, high), bytes)?
            }
            // It holds 0 until it is given a member.
            Type::Mtype(family) => {
                let members = program.mtypes.get(family).into_iter().flatten().cloned();
                let mut values: Vec<Value> = members.chain([Value::Number(0.into())]).collect();
                let mut seen = crate::util::hash::Set::default();
                values.retain(|value| seen.insert(value.clone()));
                self.allowance
                    .spend(values.len(), &"this variable", bytes)?;
                self.scalar(full_name, Domain::Values(values.into()), bytes)?
            }
            Type::Array(bounds, element) => Meaning::Array(Array {
                owner,
                name: name.clone(),
                indices: self.bounds(owner, *bounds)?,
                element: *element,
            }),
            Type::Instance {
                module,
                arguments,
                bytes,
            } => self.instantiate(owner, full_name, module, arguments, bytes)?,
            Type::Unsupported(feature) => return Err(unsupported(feature, bytes).into()),
        };
        self.variables.insert(key, meaning.clone());
        Ok(meaning)
    }

    pub(super) fn scalar(
        &mut self,
        name: String,
        domain: Domain,
        bytes: &Range<usize>,
    ) -> Result<Meaning, Error> {
        let id = self.terms.add(Head::Variable(self.alias(name)), &[], bytes);
        self.terms.undeclared.swap_remove(&id);
        match self.terms.domains.insert(id, domain.clone()) {
            Some(earlier) if earlier != domain && !is_same_set(&earlier, &domain) => Err(self
                .terms
                .refuse(id, "is declared with two different types")
                .spanning(bytes.clone())),
            _ => Ok(Meaning::Term(id)),
        }
    }

    fn alias(&self, name: String) -> Name {
        self.program
            .aliases
            .get(name.as_str())
            .cloned()
            .unwrap_or_else(|| name.into())
    }

    /// The variable for a name that is not declared.
    pub(super) fn undeclared(
        &mut self,
        instance: InstanceId,
        name: &Name,
        bytes: &Range<usize>,
    ) -> TermId {
        let is_quoted = self.text[bytes.clone()].contains('"');
        match name.as_str() {
            "true" | "True" | "TRUE" if !is_quoted => return self.terms.truth(true, bytes),
            "false" | "False" | "FALSE" if !is_quoted => return self.terms.truth(false, bytes),
            _ => {}
        }
        let Instance { module, prefix, .. } = &self.instances[instance.0];
        let is_plain = prefix.is_empty() && self.program.aliases.is_empty();
        let full_name = if is_plain {
            name.clone()
        } else {
            self.alias(format!("{prefix}{}", name.as_str()))
        };
        let id = self.terms.add(Head::Variable(full_name), &[], bytes);
        if self.terms.domains.contains_key(&id) || !self.terms.undeclared.insert(id) {
            return id;
        }
        if self.program.texts[self.program.modules[*module].text].declares_all {
            let message = format!(
                "`{}` is not declared, and its type is told from its use",
                excerpt(&name.as_str())
            );
            let hint = "declare it, or mend its spelling";
            self.warnings.push(Warning::new(
                WarningKind::Undeclared,
                message,
                hint,
                bytes.clone(),
            ));
        } else if !is_quoted {
            self.doubtful.push((name.clone(), bytes.clone()));
        }
        id
    }

    fn bounds(&mut self, owner: InstanceId, nodes: [NodeId; 2]) -> Result<(i64, i64), Pause> {
        let mut bounds = [0; 2];
        for (bound, node) in bounds.iter_mut().zip(nodes) {
            let term = self.term((owner, node))?;
            let error = || {
                Error::syntax("a bound must be a constant integer of 64 bits")
                    .spanning(self.program.tree[node].bytes.clone())
            };
            *bound = self.integer(term).ok_or_else(error)?;
        }
        if bounds[0] > bounds[1] {
            let message = format!("the range {}..{} is empty", bounds[0], bounds[1]);
            return Err(Error::syntax(message)
                .spanning(self.program.tree[nodes[1]].bytes.clone())
                .into());
        }
        Ok(bounds.into())
    }

    pub(super) fn integer(&self, term: TermId) -> Option<i64> {
        self.terms[term]
            .constant()?
            .number()?
            .as_integer()?
            .try_into()
            .ok()
    }

    fn instantiate(
        &mut self,
        owner: InstanceId,
        name: String,
        module: &Name,
        arguments: &[NodeId],
        bytes: &Range<usize>,
    ) -> Result<Meaning, Error> {
        let program = self.program;
        let Instance {
            module: outer,
            depth,
            ..
        } = &self.instances[owner.0];
        let refuse = |complaint: &str| {
            Error::syntax(format!("`{}` {complaint}", excerpt(&module.as_str())))
                .spanning(bytes.clone())
        };
        let mut texts = [&program.texts[program.modules[*outer].text]]
            .into_iter()
            .chain(&program.texts);
        let &module = texts
            .find_map(|text| text.modules.get(module))
            .ok_or_else(|| refuse("is no type, and no module of this text"))?;
        let wanted = program.modules[module].parameters;
        if arguments.len() != wanted {
            return Err(refuse(&format!(
                "has {wanted} parameters, but is given {}",
                arguments.len()
            )));
        } else if *depth > program.modules.len() {
            return Err(refuse("contains itself"));
        }
        self.allowance
            .spend(8 + arguments.len(), &"the instances of this module", bytes)?;
        let arguments = arguments
            .iter()
            .map(|&argument| (owner, argument))
            .collect();
        self.instances.push(Instance {
            module,
            prefix: name + ".",
            arguments,
            grafts: Map::default(),
            depth: depth + 1,
        });
        Ok(Meaning::Instance(InstanceId(self.instances.len() - 1)))
    }
}

fn is_same_set(a: &Domain, b: &Domain) -> bool {
    let (Domain::Values(a), Domain::Values(b)) = (a, b) else {
        return false;
    };
    let [a, b] = [a, b].map(|values| values.iter().collect::<crate::util::hash::Set<&Value>>());
    a.len() == b.len() && a.iter().all(|value| b.contains(value))
}

pub(super) fn unsupported(feature: &str, bytes: &Range<usize>) -> Error {
    Error::syntax(format!("{feature} are not supported")).spanning(bytes.clone())
}
