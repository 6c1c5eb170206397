//! Name resolution: turns the expressions of a [`Program`] into terms, by looking up names and
//! substituting definitions and parameters.
//!
//! An expression is resolved once for each instance of its module, on demand, and the result is
//! memoised. A definition may name others to any depth, so nothing recurses: an attempt that needs
//! an unresolved expression is *suspended*, that expression is resolved, and the attempt is
//! repeated.

mod claims;
mod expressions;
mod frozen;
mod membership;
mod names;
mod promela;
mod variables;

pub(in crate::text) use claims::resolve;

use super::program::{Module, ModuleId, Program, TypeId};
use super::tree::{Node, NodeId};
use crate::syntax::{Error, Name};
use crate::text::budget::ExpansionBudget;
use crate::text::terms::{TermId, Terms};
use crate::text::{Syntax, Warning};
use crate::util::hash::Map;
use std::ops::{Range, RangeInclusive};
use std::rc::Rc;

/// What the resolver charges to the [`ExpansionBudget`], in nodes.
mod cost {
    pub(super) const EXPRESSION: usize = 1;
    pub(super) const SET_MEMBER: usize = 2;
    pub(super) const CLAIM: usize = 4;
    /// Beside the cost of the variable's name.
    pub(super) const VARIABLE: usize = 4;
    /// Beside one node for each argument.
    pub(super) const INSTANCE: usize = 8;
    /// For each element that a variable index can select.
    pub(super) const SELECTED_ELEMENT: usize = 8;

    const NAME_BYTES_PER_NODE: usize = 8;

    pub(super) fn of_name(name: &str) -> usize {
        name.len() / NAME_BYTES_PER_NODE
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct InstanceId(usize);

/// An instance of a module, or a variable whose type is a `typedef`.
struct Instance {
    module: ModuleId,
    /// What the names of the instance's variables start with, such as `cell[0].`.
    prefix: String,
    arguments: Vec<ScopedNode>,
    /// The members that other instances define for this one.
    remote_definitions: Map<Name, ScopedNode>,
    /// How many instances enclose this one.
    depth: usize,
}

/// An expression, with the instance in which its names are looked up.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct ScopedNode {
    instance: InstanceId,
    node: NodeId,
}

impl InstanceId {
    fn scope(self, node: NodeId) -> ScopedNode {
        ScopedNode {
            instance: self,
            node,
        }
    }
}

/// What an expression stands for.
#[derive(Clone)]
enum Denotation {
    Term(TermId),
    /// A set, a union, a range, or a `case` with one of those among its results.
    Set(ScopedNode),
    /// An array literal, `[a, b]`.
    List(ScopedNode),
    Instance(InstanceId),
    Array(Array),
    /// The arrays or instances that indices which vary can select, each with its condition.
    Selection(Rc<[(TermId, Denotation)]>),
    /// A name that is not declared, or the start of a longer name such as `a.b[1]`.
    Path(InstanceId, Name),
}

#[derive(Clone)]
struct Array {
    owner: InstanceId,
    /// The array's name within its owner.
    name: Name,
    indices: RangeInclusive<i64>,
    element: TypeId,
}

enum Resolution {
    /// The expression waits for one of its parts.
    InProgress,
    Done(Result<Denotation, Error>),
}

/// Why an attempt ended without a result.
enum Suspension {
    Needs(ScopedNode),
    Fails(Error),
}

impl From<Error> for Suspension {
    fn from(error: Error) -> Self {
        Self::Fails(error)
    }
}

struct Resolver<'a> {
    text: &'a str,
    program: &'a Program,
    syntax: Syntax,
    budget: &'a mut ExpansionBudget,
    terms: Terms,
    /// The instances of the files' main modules come first, in the order of the files.
    instances: Vec<Instance>,
    /// The declared variables and array elements that have been named so far.
    variables: Map<(InstanceId, Name), Denotation>,
    /// The frozen ones among those variables, each with the span of its declaration.
    frozen: Map<TermId, Range<usize>>,
    resolutions: Map<ScopedNode, Resolution>,
    warnings: Vec<Warning>,
    /// The unquoted names without a declaration, which may not be meant as variables.
    undeclared_names: Vec<(Name, Range<usize>)>,
}

impl<'a> Resolver<'a> {
    fn new(
        text: &'a str,
        program: &'a Program,
        syntax: Syntax,
        budget: &'a mut ExpansionBudget,
    ) -> Self {
        let main_instances = program.files.iter().map(|file| Instance {
            module: file.main,
            prefix: String::new(),
            arguments: Vec::new(),
            remote_definitions: Map::default(),
            depth: 0,
        });
        Self {
            text,
            program,
            syntax,
            budget,
            terms: Terms::default(),
            instances: main_instances.collect(),
            variables: Map::default(),
            frozen: Map::default(),
            resolutions: Map::default(),
            warnings: Vec::new(),
            undeclared_names: Vec::new(),
        }
    }

    fn node(&self, with_scoped_memory: ScopedNode) -> &'a Node {
        &self.program.tree[with_scoped_memory.node]
    }

    fn module_of(&self, instance: InstanceId) -> &'a Module {
        self.program.module(self.instances[instance.0].module)
    }

    fn error_at(&self, with_scoped_memory: ScopedNode, message: impl Into<String>) -> Error {
        Error::syntax(message).spanning(self.node(with_scoped_memory).bytes.clone())
    }

    /// Repeats `attempt` until everything that it needs has been resolved.
    fn complete<T>(
        &mut self,
        mut attempt: impl FnMut(&mut Self) -> Result<T, Suspension>,
    ) -> Result<T, Error> {
        loop {
            match attempt(self) {
                Ok(value) => return Ok(value),
                Err(Suspension::Fails(error)) => return Err(error),
                Err(Suspension::Needs(part)) => self.resolve_node(part),
            }
        }
    }

    /// Resolves an expression and all that it needs, depth first.
    fn resolve_node(&mut self, root: ScopedNode) {
        let mut stack = vec![root];
        while let Some(&top) = stack.last() {
            match self.resolutions.get(&top) {
                None => {
                    self.resolutions.insert(top, Resolution::InProgress);
                    let operands = self.node(top).operands.iter().rev();
                    stack.extend(operands.map(|&operand| top.instance.scope(operand)));
                }
                Some(Resolution::InProgress) => {
                    let result = match self.attempt(top) {
                        Ok(denotation) => Ok(denotation),
                        Err(Suspension::Fails(error)) => Err(error),
                        Err(Suspension::Needs(part)) => {
                            stack.push(part);
                            continue;
                        }
                    };
                    self.resolutions.insert(top, Resolution::Done(result));
                }
                Some(Resolution::Done(_)) => {
                    stack.pop();
                }
            }
        }
        debug_assert!(matches!(self.resolutions[&root], Resolution::Done(_)));
    }

    /// What an expression stands for. Suspends if the expression has not been resolved.
    fn denotation(&self, with_scoped_memory: ScopedNode) -> Result<Denotation, Suspension> {
        match self.resolutions.get(&with_scoped_memory) {
            Some(Resolution::Done(result)) => Ok(result.clone()?),
            Some(Resolution::InProgress) => {
                let error = self.error_at(with_scoped_memory, "this is defined in terms of itself");
                Err(error.into())
            }
            None => Err(Suspension::Needs(with_scoped_memory)),
        }
    }

    /// The term for an expression that must stand for one value.
    fn term(&mut self, with_scoped_memory: ScopedNode) -> Result<TermId, Suspension> {
        let denotation = self.denotation(with_scoped_memory)?;
        Ok(self.require_term(denotation, with_scoped_memory)?)
    }

    /// The term for `denotation`. An error points at the expression `at`.
    fn require_term(&mut self, denotation: Denotation, at: ScopedNode) -> Result<TermId, Error> {
        match denotation {
            Denotation::Term(term) => Ok(term),
            Denotation::Path(instance, name) => {
                Ok(self.undeclared_variable(instance, &name, &self.node(at).bytes))
            }
            Denotation::Set(_) => {
                let error = self.error_at(at, "a set stands where one value must");
                Err(error.with_hint("write `x in {a, b}`"))
            }
            Denotation::List(_) | Denotation::Array(_) => {
                Err(self.error_at(at, "an array stands where one value must"))
            }
            Denotation::Selection(_) => {
                Err(self.error_at(at, "an array or a structure stands where one value must"))
            }
            Denotation::Instance(_) => {
                let message = "a whole module or structure stands where one value must";
                Err(self.error_at(at, message))
            }
        }
    }

    /// The value of a term, if the term is a constant integer of 64 bits.
    fn constant_integer(&self, term: TermId) -> Option<i64> {
        let number = self.terms[term].constant()?.number()?;
        number.as_integer()?.try_into().ok()
    }
}

fn unsupported(feature: &str, bytes: &Range<usize>) -> Error {
    Error::syntax(format!("{feature} are not supported")).spanning(bytes.clone())
}
