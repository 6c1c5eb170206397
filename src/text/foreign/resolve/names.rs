//! Looks up a name in an instance of a module.

use super::{Denotation, InstanceId, Resolver, Suspension, cost};
use crate::syntax::{Error, Name, excerpt};
use crate::text::Syntax;
use crate::text::foreign::program::Member;
use crate::text::terms::{Head, Value};
use std::ops::Range;

impl Resolver<'_> {
    /// What a name stands for that is not a field of something else.
    pub(super) fn name(
        &mut self,
        instance: InstanceId,
        name: &Name,
        bytes: &Range<usize>,
    ) -> Result<Denotation, Suspension> {
        if let Some(denotation) = self.member(instance, name, bytes)? {
            return Ok(denotation);
        }
        if let Some(symbol) = self.symbol(name, bytes) {
            return Ok(symbol);
        }
        if self.syntax == Syntax::Smv && name.as_str() == "self" {
            return Ok(Denotation::Instance(instance));
        }
        if self.syntax == Syntax::Smv && self.looks_like_difference(instance, name.as_str()) {
            let name = excerpt(&name.as_str());
            let error = Error::syntax(format!("`{name}` is one name, and is not declared"))
                .spanning(bytes.clone())
                .with_hint("a minus needs spaces round it");
            return Err(error.into());
        }
        Ok(Denotation::Path(instance, name.clone()))
    }

    /// The constant of an enumeration that has this name.
    fn symbol(&mut self, name: &Name, bytes: &Range<usize>) -> Option<Denotation> {
        let name = self.program.symbols.get(name)?;
        let symbol = Head::Constant(Value::Symbol(name.clone()));
        Some(Denotation::Term(self.terms.add(symbol, &[], bytes)))
    }

    /// Whether `name` is like `n-1`, where `n` is declared.
    fn looks_like_difference(&self, instance: InstanceId, name: &str) -> bool {
        let members = &self.module_of(instance).members;
        let is_operand = |part: &str| members.contains_key(part) || part.parse::<u64>().is_ok();
        name.contains('-') && name.split('-').all(is_operand)
    }

    /// What a name stands for that the resolver has put together, such as `a.b[1]`.
    pub(super) fn member_or_path(
        &mut self,
        instance: InstanceId,
        name: Name,
        bytes: &Range<usize>,
    ) -> Result<Denotation, Suspension> {
        self.budget
            .spend(cost::of_name(name.as_str()), "this name", bytes)?;
        let mut member = self.member(instance, &name, bytes)?;
        // A constant may have dots in its name, but is no field of an instance.
        if member.is_none() && name.as_str().contains(['.', '[']) {
            member = self.symbol(&name, bytes);
        }
        Ok(member.unwrap_or(Denotation::Path(instance, name)))
    }

    /// The member of an instance that has this name. The main module of one file also has the
    /// members of the other files' main modules.
    pub(super) fn member(
        &mut self,
        instance: InstanceId,
        name: &Name,
        bytes: &Range<usize>,
    ) -> Result<Option<Denotation>, Suspension> {
        if let Some(member) = self.direct_member(instance, name, bytes)? {
            return Ok(Some(member));
        }
        let main_instances = 0..self.program.files.len();
        if main_instances.contains(&instance.0) {
            for main in main_instances.map(InstanceId) {
                if let Some(member) = self.direct_member(main, name, bytes)? {
                    return Ok(Some(member));
                }
            }
        }
        Ok(None)
    }

    fn direct_member(
        &mut self,
        owner: InstanceId,
        name: &Name,
        bytes: &Range<usize>,
    ) -> Result<Option<Denotation>, Suspension> {
        let instance = &self.instances[owner.0];
        let definition = match self.module_of(owner).members.get(name) {
            Some(&Member::Variable(type_id)) => {
                let variable = self.declared_variable(owner, name.clone(), type_id, bytes)?;
                return Ok(Some(variable));
            }
            Some(&Member::Definition(body)) => Some(owner.scope(body)),
            // The parameters of a main module have no arguments.
            Some(&Member::Parameter(position)) => instance.arguments.get(position).copied(),
            None => instance.remote_definitions.get(name).copied(),
        };
        match definition {
            Some(definition) => self.denotation(definition).map(Some),
            None => Ok(None),
        }
    }
}
