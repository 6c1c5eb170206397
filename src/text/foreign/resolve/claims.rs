//! Instantiates the modules of a program, and resolves each claim of each instance to a
//! requirement.

use super::{Denotation, InstanceId, Resolver, cost};
use crate::syntax::{Error, ErrorKind, Grammar, Name, Op};
use crate::text::budget::ExpansionBudget;
use crate::text::document::ParsedRequirement;
use crate::text::foreign::program::{Claim, ClaimKind, ModuleId, Program};
use crate::text::terms::{TermId, Terms};
use crate::text::{ReadOptions, Warning, WarningKind};
use crate::util::hash::Set;
use std::ops::Range;

/// The span for work that no one place in the text asks for.
const NO_SPAN: Range<usize> = 0..0;

pub(in crate::text) struct Resolved {
    pub(in crate::text) terms: Terms,
    /// The requirements of each text, in the order in which they stand.
    pub(in crate::text) texts: Vec<Vec<ParsedRequirement<TermId>>>,
    /// Whether the last requirement of each text says that the frozen variables do not change.
    pub(in crate::text) ends_with_assumption: bool,
    pub(in crate::text) warnings: Vec<Warning>,
    /// The unquoted names without a declaration, each with its first span.
    pub(in crate::text) undeclared_names: Vec<(Name, Range<usize>)>,
}

pub(in crate::text) fn resolve(
    text: &str,
    program: &Program,
    reading: &ReadOptions,
    budget: &mut ExpansionBudget,
) -> Result<Resolved, Error> {
    let mut resolver = Resolver::new(text, program, reading.syntax, budget);
    let mut instances_by_file = Vec::new();
    for main in (0..program.files.len()).map(InstanceId) {
        instances_by_file.push(resolver.instantiate_all(main)?);
    }
    for &instance in instances_by_file.iter().flatten() {
        resolver.add_remote_definitions(instance)?;
    }
    let mut texts = Vec::new();
    for instances in &instances_by_file {
        texts.push(resolver.requirements(instances, reading)?);
    }
    let assumption = resolver.frozen_requirement(&reading.target)?;
    if let Some(assumption) = &assumption {
        // A text without requirements stays empty, and is refused.
        for requirements in texts.iter_mut().filter(|text| !text.is_empty()) {
            requirements.push(assumption.clone());
        }
    }
    resolver.warn_of_unused_modules(&instances_by_file);
    Ok(Resolved {
        terms: resolver.terms,
        texts,
        ends_with_assumption: assumption.is_some(),
        warnings: resolver.warnings,
        undeclared_names: resolver.undeclared_names,
    })
}

impl Resolver<'_> {
    /// Makes all instances within `main`, and lists them in pre-order, with `main` first.
    fn instantiate_all(&mut self, main: InstanceId) -> Result<Vec<InstanceId>, Error> {
        let mut instances = Vec::new();
        let mut stack = vec![Denotation::Instance(main)];
        while let Some(denotation) = stack.pop() {
            match denotation {
                Denotation::Instance(instance) => {
                    instances.push(instance);
                    for name in self.module_of(instance).instances.iter().rev() {
                        let member = self.complete(|this| this.member(instance, name, &NO_SPAN))?;
                        if let Some(member) = member {
                            stack.push(member);
                        }
                    }
                }
                Denotation::Array(array) => {
                    for index in array.indices.clone().rev() {
                        let element =
                            self.complete(|this| this.array_element(&array, index, &NO_SPAN))?;
                        stack.push(element);
                    }
                }
                _ => {}
            }
        }
        Ok(instances)
    }

    /// Gives other instances the members that `instance` defines for them.
    fn add_remote_definitions(&mut self, instance: InstanceId) -> Result<(), Error> {
        for definition in &self.module_of(instance).remote_definitions {
            let owner = self.complete(|this| this.denotation(instance.scope(definition.owner)))?;
            if let Denotation::Instance(owner) = owner {
                let body = instance.scope(definition.body);
                let definitions = &mut self.instances[owner.0].remote_definitions;
                definitions.insert(definition.name.clone(), body);
            }
        }
        Ok(())
    }

    /// The requirements of the `instances` of one file, in the order of the text.
    fn requirements(
        &mut self,
        instances: &[InstanceId],
        reading: &ReadOptions,
    ) -> Result<Vec<ParsedRequirement<TermId>>, Error> {
        let claim_count: usize = instances
            .iter()
            .map(|&instance| self.module_of(instance).claims.len())
            .sum();
        let nodes = claim_count.saturating_mul(cost::CLAIM);
        self.budget
            .spend(nodes, "the instances of its modules", &NO_SPAN)?;

        let splits = reading.splits_conjuncts && claim_count == 1;
        let mut requirements = Vec::new();
        for &instance in instances {
            let mut claims = &self.module_of(instance).claims[..];
            let conjuncts = match claims {
                [lone] if splits => self.conjuncts(lone),
                _ => Vec::new(),
            };
            if conjuncts.len() > 1 {
                claims = &conjuncts;
            }
            for claim in claims {
                requirements.push(self.requirement(instance, claim, &reading.target.grammar)?);
            }
        }
        requirements.sort_by_key(|requirement| requirement.bytes.start);
        Ok(requirements)
    }

    /// A claim for each top-level conjunct of `claim`; none if `claim` has a name or an error.
    fn conjuncts(&self, claim: &Claim) -> Vec<Claim> {
        let (None, Ok(root)) = (&claim.name, &claim.body) else {
            return Vec::new();
        };
        let tree = &self.program.tree;
        let to_claim = |node| Claim {
            name: None,
            bytes: tree[node].bytes.clone(),
            kind: claim.kind,
            body: Ok(node),
        };
        tree.conjuncts(*root).into_iter().map(to_claim).collect()
    }

    /// Fails only if the budget is spent. Any other error concerns this requirement alone, and
    /// becomes its body.
    fn requirement(
        &mut self,
        instance: InstanceId,
        claim: &Claim,
        grammar: &Grammar,
    ) -> Result<ParsedRequirement<TermId>, Error> {
        let name = match (self.instances[instance.0].prefix.as_str(), &claim.name) {
            ("", name) => name.clone(),
            (prefix, Some(name)) => Some(format!("{prefix}{}", name.as_str()).into()),
            (prefix, None) => Some(prefix.trim_end_matches('.').into()),
        };
        match self.claimed_formula(instance, claim, grammar) {
            Err(error) if error.kind() == ErrorKind::TooLarge => Err(error),
            body => Ok(ParsedRequirement {
                name,
                bytes: claim.bytes.clone(),
                body,
            }),
        }
    }

    /// The body of a claim, under the `G` and the `A` that its keyword implies.
    fn claimed_formula(
        &mut self,
        instance: InstanceId,
        claim: &Claim,
        grammar: &Grammar,
    ) -> Result<TermId, Error> {
        let body = instance.scope(claim.body.clone()?);
        let mut term = self.complete(|this| this.term(body))?;
        let bytes = &self.node(body).bytes;
        term = self.mtype_as_number(term, bytes)?;
        if claim.kind == ClaimKind::InEveryState {
            term = self.terms.apply(Op::Always, &[term], bytes);
        }
        if claim.kind != ClaimKind::AsWritten && grammar.allows(&Op::AllPaths) {
            term = self.terms.apply(Op::AllPaths, &[term], bytes);
        }
        Ok(term)
    }

    fn warn_of_unused_modules(&mut self, instances_by_file: &[Vec<InstanceId>]) {
        let used: Set<ModuleId> = instances_by_file
            .iter()
            .flatten()
            .map(|instance| self.instances[instance.0].module)
            .collect();
        for (index, module) in self.program.modules.iter().enumerate() {
            if !used.contains(&ModuleId(index))
                && !module.is_included
                && let Some(claim) = module.claims.first()
            {
                self.warnings.push(Warning::new(
                    WarningKind::Ignored,
                    "the module of this requirement has no instance, so its requirements are left \
                     out",
                    "declare one in `MODULE main`",
                    claim.bytes.clone(),
                ));
            }
        }
    }
}
