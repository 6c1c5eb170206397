//! The requirements of a program: each claim of each instance, as a term.

use super::meaning::{Instance, InstanceId, Meaning};
use super::program::{Claim, ClaimKind, Graft, Program};
use super::resolve::Resolver;
use super::tree::NodeId;
use crate::syntax::{Error, ErrorKind, Grammar, Name, Op};
use crate::text::allowance::Allowance;
use crate::text::document::{Entry, Reading};
use crate::text::terms::{Operator, TermId, Terms};
use crate::text::{Warning, WarningKind};
use crate::util::hash::{Map, Set};
use std::ops::Range;

pub(in crate::text) struct Resolved {
    pub(in crate::text) terms: Terms,
    /// The requirements of each text, in the order in which they stand.
    pub(in crate::text) texts: Vec<Vec<Entry<TermId>>>,
    pub(in crate::text) warnings: Vec<Warning>,
    /// The undeclared names that might be something else, each where it first stands.
    pub(in crate::text) doubtful: Vec<(Name, Range<usize>)>,
}

pub(in crate::text) fn resolve(
    text: &str,
    program: &Program,
    reading: &Reading,
    allowance: &mut Allowance,
) -> Result<Resolved, Error> {
    let syntax = reading.syntax;
    let grammar = &reading.target.grammar;
    let main = |module| Instance {
        module,
        prefix: String::new(),
        arguments: Vec::new(),
        grafts: Map::default(),
        depth: 0,
    };
    let instances = program.texts.iter().map(|text| main(text.main)).collect();
    let (terms, variables, meanings, warnings, doubtful) = Default::default();
    let mut resolver = Resolver {
        text,
        program,
        syntax,
        allowance,
        terms,
        instances,
        variables,
        meanings,
        warnings,
        doubtful,
    };
    let families: Vec<Vec<InstanceId>> = (0..program.texts.len())
        .map(|text| resolver.family(InstanceId(text)))
        .collect::<Result<_, _>>()?;
    families
        .iter()
        .flatten()
        .try_for_each(|&instance| resolver.graft(instance))?;

    let mut texts = Vec::new();
    for family in &families {
        let claims_of =
            |instance: InstanceId| &program.modules[resolver.instances[instance.0].module].claims;
        let count: usize = family
            .iter()
            .map(|&instance| claims_of(instance).len())
            .sum();
        resolver.allowance.spend(
            count.saturating_mul(4),
            &"the instances of its modules",
            &(0..0),
        )?;
        let claims: Vec<_> = family
            .iter()
            .flat_map(|&id| claims_of(id).iter().map(move |claim| (id, claim)))
            .collect();
        let mut entries = Vec::new();
        let conjuncts = match claims[..] {
            [
                (
                    instance,
                    lone @ Claim {
                        name: None,
                        body: Ok(root),
                        ..
                    },
                ),
            ] if reading.splits => {
                let conjunct = |node| Claim {
                    name: None,
                    bytes: program.tree[node].bytes.clone(),
                    kind: lone.kind,
                    body: Ok(node),
                };
                program
                    .tree
                    .conjuncts(*root)
                    .into_iter()
                    .map(|node| (instance, conjunct(node)))
                    .collect()
            }
            _ => Vec::new(),
        };
        let claims = if conjuncts.len() > 1 {
            conjuncts
                .iter()
                .map(|(instance, claim)| (*instance, claim))
                .collect()
        } else {
            claims
        };
        for (instance, claim) in claims {
            let entry = resolver.entry(instance, claim, grammar);
            if let Err(error) = &entry.body
                && error.kind() == ErrorKind::TooLarge
            {
                return Err(error.clone());
            }
            entries.push(entry);
        }
        entries.sort_by_key(|entry| entry.bytes.start);
        texts.push(entries);
    }

    let used: Set<usize> = families
        .iter()
        .flatten()
        .map(|instance| resolver.instances[instance.0].module)
        .collect();
    let unused = program
        .modules
        .iter()
        .enumerate()
        .filter(|(module, _)| !used.contains(module));
    for claim in unused.filter_map(|(_, module)| module.claims.first()) {
        let message =
            "the module of this requirement has no instance, so its requirements are left out";
        resolver.warnings.push(Warning::new(
            WarningKind::Ignored,
            message,
            "declare one in `MODULE main`",
            claim.bytes.clone(),
        ));
    }
    Ok(Resolved {
        terms: resolver.terms,
        texts,
        warnings: resolver.warnings,
        doubtful: resolver.doubtful,
    })
}

impl Resolver<'_> {
    /// An instance, and all that are within it.
    fn family(&mut self, main: InstanceId) -> Result<Vec<InstanceId>, Error> {
        let program = self.program;
        let nowhere = 0..0;
        let mut family = Vec::new();
        let mut stack = vec![Meaning::Instance(main)];
        while let Some(meaning) = stack.pop() {
            match meaning {
                Meaning::Instance(instance) => {
                    family.push(instance);
                    for name in program.modules[self.instances[instance.0].module]
                        .instances
                        .iter()
                        .rev()
                    {
                        stack.extend(
                            self.complete(|resolver| resolver.member(instance, name, &nowhere))?,
                        );
                    }
                }
                Meaning::Array(array) => {
                    for index in (array.indices.0..=array.indices.1).rev() {
                        stack.push(
                            self.complete(|resolver| resolver.element(&array, index, &nowhere))?,
                        );
                    }
                }
                _ => {}
            }
        }
        Ok(family)
    }

    fn graft(&mut self, instance: InstanceId) -> Result<(), Error> {
        for Graft { owner, name, body } in
            &self.program.modules[self.instances[instance.0].module].grafts
        {
            if let Meaning::Instance(owner) =
                self.complete(|resolver| resolver.known((instance, *owner)))?
            {
                self.instances[owner.0]
                    .grafts
                    .insert(name.clone(), (instance, *body));
            }
        }
        Ok(())
    }

    fn entry(&mut self, instance: InstanceId, claim: &Claim, grammar: &Grammar) -> Entry<TermId> {
        let name = match (self.instances[instance.0].prefix.as_str(), &claim.name) {
            ("", name) => name.clone(),
            (prefix, Some(name)) => Some(format!("{prefix}{}", name.as_str()).into()),
            (prefix, None) => Some(prefix.trim_end_matches('.').into()),
        };
        let body = claim
            .body
            .clone()
            .and_then(|node| self.formula(instance, node, claim.kind, grammar));
        Entry {
            name,
            bytes: claim.bytes.clone(),
            body,
        }
    }

    fn formula(
        &mut self,
        instance: InstanceId,
        node: NodeId,
        kind: ClaimKind,
        grammar: &Grammar,
    ) -> Result<TermId, Error> {
        let mut term = self.complete(|resolver| resolver.term((instance, node)))?;
        let bytes = &self.program.tree[node].bytes;
        if kind == ClaimKind::InEveryState {
            term = self
                .terms
                .apply(Operator::plain(Op::Always), &[term], bytes);
        }
        if kind != ClaimKind::AsWritten && grammar.allows(&Op::AllPaths) {
            term = self
                .terms
                .apply(Operator::plain(Op::AllPaths), &[term], bytes);
        }
        Ok(term)
    }
}
