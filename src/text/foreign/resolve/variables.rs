//! Makes variables, array elements and instances of modules.
//!
//! Each is made when it is first named, so that an array of a million elements costs only what the
//! requirements use of it.

use super::{
    Array, Denotation, Instance, InstanceId, Resolver, ScopedNode, Suspension, cost, unsupported,
};
use crate::syntax::{Error, Name, excerpt};
use crate::text::foreign::program::{Bounds, InstanceType, ModuleId, Type, TypeId};
use crate::text::terms::{Domain, Head, Number, TermId, Value};
use crate::text::{Warning, WarningKind};
use crate::util::hash::{Map, Set};
use std::ops::{Range, RangeInclusive};

impl Resolver<'_> {
    pub(super) fn array_element(
        &mut self,
        array: &Array,
        index: i64,
        bytes: &Range<usize>,
    ) -> Result<Denotation, Suspension> {
        let name = format!("{}[{index}]", array.name.as_str());
        self.declared_variable(array.owner, name.into(), array.element, bytes)
    }

    pub(super) fn declared_variable(
        &mut self,
        owner: InstanceId,
        name: Name,
        type_id: TypeId,
        bytes: &Range<usize>,
    ) -> Result<Denotation, Suspension> {
        let key = (owner, name);
        if let Some(denotation) = self.variables.get(&key) {
            return Ok(denotation.clone());
        }
        let (_, name) = &key;
        let full_name = format!("{}{}", self.instances[owner.0].prefix, name.as_str());
        let nodes = cost::VARIABLE + cost::of_name(&full_name);
        self.budget
            .spend(nodes, format_args!("`{}`", excerpt(&full_name)), bytes)?;
        let denotation = match &self.program.types[type_id.0] {
            Type::Domain(domain) => self.scalar(full_name, domain.clone(), bytes)?,
            Type::Range(bounds) => {
                let (low, high) = self.range(owner, *bounds)?.into_inner();
                self.scalar(full_name, Domain::Range(low, high), bytes)?
            }
            Type::Mtype(mtype) => {
                let values = self.mtype_values(mtype);
                self.budget.spend(values.len(), "this variable", bytes)?;
                self.scalar(full_name, Domain::enumeration(values), bytes)?
            }
            Type::Array { indices, element } => Denotation::Array(Array {
                owner,
                name: name.clone(),
                indices: self.range(owner, *indices)?,
                element: *element,
            }),
            Type::Instance(instance_type) => {
                Denotation::Instance(self.instantiate(owner, full_name, instance_type)?)
            }
            Type::Unsupported(feature) => return Err(unsupported(feature, bytes).into()),
        };
        if let Denotation::Term(variable) = denotation
            && let Some(declaration) = self.program.frozen.get(&type_id)
        {
            self.frozen.insert(variable, declaration.clone());
        }
        self.variables.insert(key, denotation.clone());
        Ok(denotation)
    }

    /// The members of an `mtype`, and 0, which its variables hold until they are given a member.
    fn mtype_values(&self, mtype: &Name) -> Vec<Value> {
        let mut values: Set<Value> = match self.program.mtypes.get(mtype) {
            Some(members) => members.iter().cloned().collect(),
            None => Set::default(),
        };
        values.insert(Value::Number(Number::ZERO));
        values.into_iter().collect()
    }

    /// A variable that holds one value of `domain`.
    pub(super) fn scalar(
        &mut self,
        name: String,
        domain: Domain,
        bytes: &Range<usize>,
    ) -> Result<Denotation, Error> {
        let id = self
            .terms
            .add(Head::Variable(self.unaliased(name)), &[], bytes);
        self.terms.undeclared.swap_remove(&id);
        if let Some(earlier) = self.terms.domains.insert(id, domain.clone())
            && !have_same_values(&earlier, &domain)
        {
            let error = self.terms.error(id, "is declared with two different types");
            return Err(error.spanning(bytes.clone()));
        }
        Ok(Denotation::Term(id))
    }

    /// The name that `name` is an alias for, or else `name` itself.
    fn unaliased(&self, name: String) -> Name {
        match self.program.aliases.get(name.as_str()) {
            Some(original) => original.clone(),
            None => name.into(),
        }
    }

    /// The term for a name that is not declared. It is a variable, unless it spells a truth value.
    pub(super) fn undeclared_variable(
        &mut self,
        instance: InstanceId,
        name: &Name,
        bytes: &Range<usize>,
    ) -> TermId {
        let is_quoted = self.text[bytes.clone()].contains('"');
        match name.as_str() {
            "true" | "True" | "TRUE" if !is_quoted => return self.terms.boolean(true, bytes),
            "false" | "False" | "FALSE" if !is_quoted => return self.terms.boolean(false, bytes),
            _ => {}
        }
        let prefix = &self.instances[instance.0].prefix;
        // The common case needs no allocation.
        let full_name = if prefix.is_empty() && self.program.aliases.is_empty() {
            name.clone()
        } else {
            self.unaliased(format!("{prefix}{}", name.as_str()))
        };
        let id = self.terms.add(Head::Variable(full_name), &[], bytes);
        if self.terms.domains.contains_key(&id) {
            return id;
        }
        let is_first_use = self.terms.undeclared.insert(id);
        if !is_first_use {
            return id;
        }
        if self.program.files[self.module_of(instance).file].declares_all {
            let name = excerpt(&name.as_str());
            self.warnings.push(Warning::new(
                WarningKind::Undeclared,
                format!("`{name}` is not declared, and its type is told from its use"),
                "declare it, or mend its spelling",
                bytes.clone(),
            ));
        } else if !is_quoted {
            self.undeclared_names.push((name.clone(), bytes.clone()));
        }
        id
    }

    /// Evaluates the bounds of a range, which must not be empty.
    fn range(
        &mut self,
        owner: InstanceId,
        bounds: Bounds,
    ) -> Result<RangeInclusive<i64>, Suspension> {
        let low = self.bound(owner.scope(bounds.low))?;
        let high = self.bound(owner.scope(bounds.high))?;
        if low > high {
            let message = format!("the range {low}..{high} is empty");
            return Err(self.error_at(owner.scope(bounds.high), message).into());
        }
        Ok(low..=high)
    }

    fn bound(&mut self, with_scoped_memory: ScopedNode) -> Result<i64, Suspension> {
        let term = self.term(with_scoped_memory)?;
        self.constant_integer(term).ok_or_else(|| {
            let message = "a bound must be a constant integer of 64 bits";
            self.error_at(with_scoped_memory, message).into()
        })
    }

    fn instantiate(
        &mut self,
        owner: InstanceId,
        full_name: String,
        instance_type: &InstanceType,
    ) -> Result<InstanceId, Error> {
        let InstanceType {
            module: module_name,
            arguments,
            bytes,
        } = instance_type;
        let error = |complaint: &str| {
            let module_name = excerpt(&module_name.as_str());
            Error::syntax(format!("`{module_name}` {complaint}")).spanning(bytes.clone())
        };
        let Some(module) = self.find_module(owner, module_name) else {
            return Err(error("is no type, and no module of this text"));
        };
        let wanted = self.program.module(module).parameter_count;
        let given = arguments.len();
        if given != wanted {
            return Err(error(&format!(
                "has {wanted} parameters, but is given {given}"
            )));
        }
        // A chain of instances that is longer than the list of modules repeats a module.
        let owner_depth = self.instances[owner.0].depth;
        if owner_depth > self.program.modules.len() {
            return Err(error("contains itself"));
        }
        self.budget.spend(
            cost::INSTANCE + given,
            "the instances of this module",
            bytes,
        )?;
        self.instances.push(Instance {
            module,
            prefix: full_name + ".",
            arguments: arguments.iter().map(|&node| owner.scope(node)).collect(),
            remote_definitions: Map::default(),
            depth: owner_depth + 1,
        });
        Ok(InstanceId(self.instances.len() - 1))
    }

    /// Looks for a module in the file of `user` first, and then in all files.
    fn find_module(&self, user: InstanceId, name: &Name) -> Option<ModuleId> {
        let files = &self.program.files;
        let local = files[self.module_of(user).file].modules.get(name);
        let found = local.or_else(|| files.iter().find_map(|file| file.modules.get(name)));
        found.copied()
    }
}

/// Whether two domains are equal, but for the order of an enumeration's members.
fn have_same_values(a: &Domain, b: &Domain) -> bool {
    match (a, b) {
        _ if a == b => true,
        (Domain::Values(a), Domain::Values(b)) => {
            a.iter().collect::<Set<_>>() == b.iter().collect::<Set<_>>()
        }
        _ => false,
    }
}
