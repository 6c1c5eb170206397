//! Carries out `ISA m`, which stands for the body of the module `m`.

use crate::syntax::{Error, Name, excerpt};
use crate::text::budget::ExpansionBudget;
use crate::text::foreign::program::{Module, ModuleId, Program};
use crate::util::hash::{Map, Set};
use std::ops::Range;

/// What copying a member or a claim costs in the budget.
const NODES_PER_COPY: usize = 8;

/// The `m` of `ISA m`.
pub(super) struct Inclusion {
    pub(super) name: Name,
    pub(super) bytes: Range<usize>,
}

impl Inclusion {
    fn error(&self, complaint: &str) -> Error {
        let name = excerpt(&self.name.as_str());
        Error::syntax(format!("`ISA {name}` {complaint}")).spanning(self.bytes.clone())
    }
}

/// Copies into each module of the current file the bodies that it includes, directly or not.
pub(super) fn include_all(
    inclusions: &Map<ModuleId, Vec<Inclusion>>,
    program: &mut Program,
    budget: &mut ExpansionBudget,
) -> Result<(), Error> {
    // The bodies are copied as they are written, before any module has grown.
    let mut bodies: Map<&Name, (ModuleId, Module)> = Map::default();
    for Inclusion { name, bytes } in inclusions.values().flatten() {
        if let Some(&id) = program.current_file().modules.get(name) {
            program.module_mut(id).is_included = true;
            bodies
                .entry(name)
                .or_insert_with(|| (id, program.module(id).clone()));
        } else {
            let message = "this `ISA` names no module of the text, and is left out";
            let hint = "add the module, or mend its name";
            program.warn_ignored("ISA", message, hint, bytes.clone());
        }
    }
    for (&module, direct) in inclusions {
        let mut seen = Set::default();
        let mut stack: Vec<&Inclusion> = direct.iter().rev().collect();
        while let Some(inclusion) = stack.pop() {
            budget.spend(NODES_PER_COPY, "this `ISA`", &inclusion.bytes)?;
            let Some((included, body)) = bodies.get(&inclusion.name) else {
                continue;
            };
            if *included == module {
                return Err(inclusion.error("makes a module include itself"));
            }
            if !seen.insert(*included) {
                return Err(inclusion.error("includes a module for the second time"));
            }
            if body.parameter_count > 0 {
                return Err(inclusion.error("names a module that has parameters"));
            }
            let nodes = (body.members.len() + body.claims.len()) * NODES_PER_COPY;
            budget.spend(nodes, "this `ISA`", &inclusion.bytes)?;
            copy_body(body, module, &inclusion.bytes, program)?;
            if let Some(indirect) = inclusions.get(included) {
                stack.extend(indirect.iter().rev());
            }
        }
    }
    Ok(())
}

fn copy_body(
    body: &Module,
    into: ModuleId,
    bytes: &Range<usize>,
    program: &mut Program,
) -> Result<(), Error> {
    for (name, &member) in &body.members {
        program.declare(into, name.clone(), member, bytes.clone())?;
    }
    let module = program.module_mut(into);
    module.instances.extend_from_slice(&body.instances);
    module.claims.extend_from_slice(&body.claims);
    module
        .remote_definitions
        .extend_from_slice(&body.remote_definitions);
    Ok(())
}
