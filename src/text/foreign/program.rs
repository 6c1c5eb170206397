//! The abstract syntax of files in Spot, SPIN or SMV: their modules, declarations and claims.
//!
//! A *claim* is a requirement as it is written in a module. It holds once for each instance of
//! that module.

use super::tree::{NodeId, Tree};
use crate::syntax::{Error, Name, excerpt};
use crate::text::terms::{Domain, Value};
use crate::text::{Warning, WarningKind};
use crate::util::hash::{Map, Set};
use std::ops::Range;

#[derive(Default)]
pub(in crate::text) struct Program {
    pub(super) tree: Tree,
    pub(super) types: Vec<Type>,
    /// The types of the variables and array elements in `FROZENVAR`, each with its declaration.
    pub(super) frozen: Map<TypeId, Range<usize>>,
    /// SMV's modules, SPIN's `typedef`s, and the main module of each file.
    pub(super) modules: Vec<Module>,
    pub(super) files: Vec<File>,
    /// The constants of all enumerations.
    pub(super) symbols: Set<Name>,
    /// The members of each of SPIN's `mtype`s.
    pub(super) mtypes: Map<Name, Vec<Value>>,
    pub(super) mtype_members: Map<Name, MtypeMember>,
    /// For each of SPIN's `proctype`s, a module that has its local variables.
    pub(super) processes: Map<Name, ModuleId>,
    /// The original of each name that the printer made up for SPIN.
    pub(super) aliases: Map<Name, Name>,
    pub(super) warnings: Vec<Warning>,
    /// The ignored constructs that have had their warning, each with the index of its file.
    ignored: Set<(usize, &'static str)>,
}

pub(super) struct MtypeMember {
    pub(super) mtype: Name,
    /// The number that SPIN gives the member. Each `mtype` counts from 1.
    pub(super) number: i64,
}

/// One of the texts that are read together.
pub(super) struct File {
    pub(super) main: ModuleId,
    /// The other modules, by name.
    pub(super) modules: Map<Name, ModuleId>,
    /// Whether the file is a whole model, which should declare each of its names.
    pub(super) declares_all: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct ModuleId(pub(super) usize);

#[derive(Clone, Default)]
pub(super) struct Module {
    /// The index of the file that defines the module.
    pub(super) file: usize,
    pub(super) members: Map<Name, Member>,
    pub(super) parameter_count: usize,
    /// The variables that are instances of modules, or arrays of instances.
    pub(super) instances: Vec<Name>,
    pub(super) remote_definitions: Vec<RemoteDefinition>,
    pub(super) claims: Vec<Claim>,
    /// Whether an `ISA` has copied the module into another.
    pub(super) is_included: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Member {
    /// The parameter at this position.
    Parameter(usize),
    Variable(TypeId),
    Definition(NodeId),
}

/// `DEFINE owner.name := body`, which adds a member to another instance.
#[derive(Clone)]
pub(super) struct RemoteDefinition {
    pub(super) owner: NodeId,
    pub(super) name: Name,
    pub(super) body: NodeId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct TypeId(pub(super) usize);

pub(super) enum Type {
    Domain(Domain),
    Range(Bounds),
    /// SPIN's `mtype:name`. The name is empty for a plain `mtype`.
    Mtype(Name),
    Array {
        indices: Bounds,
        element: TypeId,
    },
    Instance(InstanceType),
    /// A feature that is refused, under this name, if a requirement needs it.
    Unsupported(&'static str),
}

/// The expressions for the ends of a range, both included.
#[derive(Clone, Copy)]
pub(super) struct Bounds {
    pub(super) low: NodeId,
    pub(super) high: NodeId,
}

/// `module(arguments)`, or the name of a `typedef`.
pub(super) struct InstanceType {
    pub(super) module: Name,
    pub(super) arguments: Vec<NodeId>,
    pub(super) bytes: Range<usize>,
}

#[derive(Clone)]
pub(super) struct Claim {
    pub(super) name: Option<Name>,
    pub(super) bytes: Range<usize>,
    pub(super) kind: ClaimKind,
    pub(super) body: Result<NodeId, Error>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ClaimKind {
    AsWritten,
    /// `LTLSPEC`
    OnEveryPath,
    /// `INVARSPEC`
    InEveryState,
}

impl Program {
    /// Adds a file with an empty main module, and makes it the current file.
    pub(super) fn start_file(&mut self) {
        let main = self.push_module(self.files.len());
        self.files.push(File {
            main,
            modules: Map::default(),
            declares_all: false,
        });
    }

    /// The file that is being parsed.
    pub(super) fn current_file(&mut self) -> &mut File {
        self.files.last_mut().expect("a file has been started")
    }

    pub(super) fn module(&self, id: ModuleId) -> &Module {
        &self.modules[id.0]
    }

    pub(super) fn module_mut(&mut self, id: ModuleId) -> &mut Module {
        &mut self.modules[id.0]
    }

    /// Adds a module to the current file.
    pub(super) fn add_module(
        &mut self,
        name: Name,
        bytes: Range<usize>,
    ) -> Result<ModuleId, Error> {
        let module = self.push_module(self.files.len() - 1);
        match self.current_file().modules.insert(name.clone(), module) {
            Some(_) => Err(declared_twice(&name, bytes)),
            None => Ok(module),
        }
    }

    /// Adds the module for the local variables of a `proctype`.
    pub(super) fn add_process(&mut self, name: Name) -> ModuleId {
        let module = self.push_module(self.files.len() - 1);
        self.processes.insert(name, module);
        module
    }

    fn push_module(&mut self, file: usize) -> ModuleId {
        self.modules.push(Module {
            file,
            ..Module::default()
        });
        ModuleId(self.modules.len() - 1)
    }

    pub(super) fn add_type(&mut self, new: Type) -> TypeId {
        self.types.push(new);
        TypeId(self.types.len() - 1)
    }

    pub(super) fn declare(
        &mut self,
        module: ModuleId,
        name: Name,
        member: Member,
        bytes: Range<usize>,
    ) -> Result<(), Error> {
        match self.module_mut(module).members.insert(name.clone(), member) {
            Some(_) => Err(declared_twice(&name, bytes)),
            None => Ok(()),
        }
    }

    /// Warns that a `construct` is ignored, unless the current file has had that warning.
    pub(super) fn warn_ignored(
        &mut self,
        construct: &'static str,
        message: &str,
        hint: &str,
        bytes: Range<usize>,
    ) {
        if self.ignored.insert((self.files.len() - 1, construct)) {
            let warning = Warning::new(WarningKind::Ignored, message, hint, bytes);
            self.warnings.push(warning);
        }
    }

    /// Whether there is a claim, and no claim has a syntax error.
    pub(in crate::text) fn has_only_valid_claims(&self) -> bool {
        let claims = || self.modules.iter().flat_map(|module| &module.claims);
        claims().next().is_some() && claims().all(|claim| claim.body.is_ok())
    }

    pub(in crate::text) fn into_warnings(self) -> Vec<Warning> {
        self.warnings
    }
}

fn declared_twice(name: &Name, bytes: Range<usize>) -> Error {
    let name = excerpt(&name.as_str());
    Error::syntax(format!("`{name}` is declared twice")).spanning(bytes)
}
