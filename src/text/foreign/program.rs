//! What a text declares and claims.

use super::tree::{NodeId, Tree};
use crate::syntax::{Error, Name};
use crate::text::terms::{Domain, Value};
use crate::text::{Warning, WarningKind};
use crate::util::hash::{Map, Set};
use std::ops::Range;

#[derive(Default)]
pub(in crate::text) struct Program {
    pub(super) tree: Tree,
    pub(super) types: Vec<Type>,
    /// SMV's modules and SPIN's `typedef`s.
    pub(super) modules: Vec<Module>,
    pub(super) texts: Vec<Text>,
    /// The constants of all enumerations.
    pub(super) symbols: Set<Name>,
    /// The members of each of SPIN's `mtype`s.
    pub(super) mtypes: Map<Name, Vec<Value>>,
    /// The names that some names stand for.
    pub(super) aliases: Map<Name, Name>,
    pub(in crate::text) warnings: Vec<Warning>,
    ignored: Set<(usize, &'static str)>,
}

pub(super) struct Text {
    pub(super) main: usize,
    pub(super) modules: Map<Name, usize>,
    /// Whether it is a whole model, which would declare each of its names.
    pub(super) declares_all: bool,
}

#[derive(Default)]
pub(super) struct Module {
    pub(super) text: usize,
    pub(super) members: Map<Name, Member>,
    pub(super) parameters: usize,
    /// Its variables that are instances of modules, or arrays of them.
    pub(super) instances: Vec<Name>,
    pub(super) grafts: Vec<Graft>,
    pub(super) claims: Vec<Claim>,
}

#[derive(Clone, Copy)]
pub(super) enum Member {
    Parameter(usize),
    Variable(TypeId),
    Definition(NodeId),
}

/// `DEFINE owner.name := body`, which adds a member to another instance.
pub(super) struct Graft {
    pub(super) owner: NodeId,
    pub(super) name: Name,
    pub(super) body: NodeId,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct TypeId(pub(super) usize);

pub(super) enum Type {
    Domain(Domain),
    Range([NodeId; 2]),
    Mtype(Name),
    Array([NodeId; 2], TypeId),
    Instance {
        module: Name,
        arguments: Vec<NodeId>,
        bytes: Range<usize>,
    },
    /// It is refused, with this name, if a requirement needs it.
    Unsupported(&'static str),
}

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
    pub(super) fn start_text(&mut self) {
        self.modules.push(Module {
            text: self.texts.len(),
            ..Module::default()
        });
        self.texts.push(Text {
            main: self.modules.len() - 1,
            modules: Map::default(),
            declares_all: false,
        });
    }

    /// The text that is being read.
    pub(super) fn text(&mut self) -> &mut Text {
        let last = self.texts.len() - 1;
        &mut self.texts[last]
    }

    pub(super) fn add_module(&mut self, name: Name, bytes: Range<usize>) -> Result<usize, Error> {
        let module = self.modules.len();
        self.modules.push(Module {
            text: self.texts.len() - 1,
            ..Module::default()
        });
        match self.text().modules.insert(name.clone(), module) {
            Some(_) => Err(declared_twice(&name, bytes)),
            None => Ok(module),
        }
    }

    pub(super) fn add_type(&mut self, new: Type) -> TypeId {
        self.types.push(new);
        TypeId(self.types.len() - 1)
    }

    pub(super) fn declare(
        &mut self,
        module: usize,
        name: Name,
        member: Member,
        bytes: Range<usize>,
    ) -> Result<(), Error> {
        match self.modules[module].members.insert(name.clone(), member) {
            Some(_) => Err(declared_twice(&name, bytes)),
            None => Ok(()),
        }
    }

    /// Warns, at the first of its kind in a text, of something that is passed over.
    pub(super) fn ignore(
        &mut self,
        kind: &'static str,
        message: String,
        hint: &str,
        bytes: Range<usize>,
    ) {
        if self.ignored.insert((self.texts.len(), kind)) {
            self.warnings
                .push(Warning::new(WarningKind::Ignored, message, hint, bytes));
        }
    }

    /// Whether some requirement was read, and all were read without an error.
    pub(in crate::text) fn is_flawless(&self) -> bool {
        let mut claims = self
            .modules
            .iter()
            .flat_map(|module| &module.claims)
            .peekable();
        claims.peek().is_some() && claims.all(|claim| claim.body.is_ok())
    }
}

fn declared_twice(name: &Name, bytes: Range<usize>) -> Error {
    Error::syntax(format!(
        "`{}` is declared twice",
        crate::syntax::excerpt(&name.as_str())
    ))
    .spanning(bytes)
}
