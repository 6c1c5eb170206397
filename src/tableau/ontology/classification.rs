//! Classification: the subsumption hierarchy of an ontology's concept names, by pruning possible
//! subsumers with models.
//!
//! The *possible subsumers* of a concept are the concepts that all its instances have belonged to,
//! in all models so far. One question asks for a counterexample: an instance that lacks some
//! possible subsumer. A model prunes that subsumer, and a refutation confirms them all.
//! [Told subsumers](super::told) need no question. They also give the order: wider concepts come
//! first, so that an instance of a narrow concept has few others left to prune.

use super::told::ToldSubsumers;
use super::{Class, Hierarchy};
use crate::calculus::Formula;
use crate::logics::monodic::alc::Alc;
use crate::logics::monodic::quasimodel::Quasimodel;
use crate::run::{Interrupt, Reason, Run, Unknown};
use crate::syntax::{Expr, Name, Op};
use crate::tableau::{Decider, Reply, Session, Tableau};
use crate::util::bits::Bits;
use crate::util::hash::{Interner, Set};
use std::{iter, mem};

/// How many concepts are asked about at once. Each model is checked against all axioms, so fewer
/// models are cheaper.
const BATCH_SIZE: usize = 16;

impl Tableau<Alc> {
    /// The hierarchy of the concept names in a knowledge base. The limits cover the whole
    /// classification.
    ///
    /// ```
    /// use temporal_tableaux::{Alc, Formula, Tableau};
    ///
    /// let text = "(Parent = exists child. top) & (Proud <= exists child. Rich)";
    /// let base: Formula<Alc> = text.parse()?;
    /// let hierarchy = Tableau::<Alc>::default().classify(&base)?;
    /// assert_eq!(hierarchy.to_string(), "Parent <= top\nRich <= top\nProud <= Parent\n");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If a limit is reached first.
    pub fn classify(&mut self, base: impl Into<Formula<Alc>>) -> Result<Hierarchy, Unknown> {
        let base = base.into();
        self.within_limits(|decider, run| classify(decider, base.expr(), run))
    }
}

fn classify(decider: Decider<'_>, base: &Expr, run: &mut Run) -> Result<Hierarchy, Interrupt> {
    let mut classifier = Classifier::new(base, run)?;
    let Some(model) = run.with_scoped_memory(|run| decider.find_model(base, run))? else {
        return classifier.hierarchy(run);
    };
    classifier.prune(&model.take(), run)?;

    // Each question asks for something that no earlier model has.
    let mut session = Session::without_model_cache(terminology(base, run)?);
    let names = classifier
        .told
        .top_down()
        .into_iter()
        .map(ConceptId::of_name);
    let mut waiting = iter::once(ConceptId::TOP).chain(names);
    let mut batch = Vec::new();
    loop {
        batch.extend(waiting.by_ref().take(BATCH_SIZE - batch.len()));
        if batch.is_empty() {
            return classifier.hierarchy(run);
        }
        if let Some(index) = classifier.ask(&mut batch, &mut session, decider, run)? {
            let mut alone = vec![batch.remove(index)];
            while !alone.is_empty() {
                classifier.ask(&mut alone, &mut session, decider, run)?;
            }
        }
    }
}

/// The concept names in `base`, in alphabetical order.
fn concept_names(base: &Expr, run: &mut Run) -> Result<Vec<Name>, Interrupt> {
    let mut names = Vec::new();
    for entry in run.post_order(base)?.iter() {
        if let Op::Atom(name) = entry.expr.op() {
            names.push(name.clone());
        }
    }
    names.sort();
    names.dedup();
    Ok(names)
}

/// How inclusions and equalities of concepts occur in a formula.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Axioms {
    Absent,
    /// Each stands under nothing but `&`, `G` and `X`.
    Asserted,
    /// Some axiom stands under another operator, such as `!` or `|`.
    Nested,
}

/// A formula with the same hierarchy as `base`, which must have a model: its TBox if that suffices,
/// and else all of it.
///
/// If axioms are only ever asserted, the disjoint union of two models is a model too. So what is
/// said of objects, the ABox, can be left out.
fn terminology(base: &Expr, run: &mut Run) -> Result<Expr, Interrupt> {
    let mut terminology = Vec::new();
    for conjunct in base.conjuncts() {
        let axioms = run.fold(conjunct, |expr, operands: &mut [Axioms], _| {
            let is_absent = operands.iter().all(|&axioms| axioms == Axioms::Absent);
            let is_nested = operands.contains(&Axioms::Nested);
            Ok(match expr.op() {
                Op::Included | Op::Equal => Axioms::Asserted,
                _ if is_absent => Axioms::Absent,
                Op::And | Op::Always | Op::Next if !is_nested => Axioms::Asserted,
                _ => Axioms::Nested,
            })
        })?;
        match axioms {
            Axioms::Absent => {}
            Axioms::Asserted => terminology.push(conjunct),
            Axioms::Nested => return Ok(base.clone()),
        }
    }
    Ok(Expr::conjunction(terminology))
}

/// The index of a concept: `top` comes first, and then the names in alphabetical order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct ConceptId(usize);

impl ConceptId {
    const TOP: Self = Self(0);

    fn of_name(name_index: usize) -> Self {
        Self(1 + name_index)
    }

    /// `None` for `top`.
    fn name_index(self) -> Option<usize> {
        self.0.checked_sub(1)
    }
}

struct Classifier {
    names: Interner<Name>,
    /// The possible subsumers of each concept, or `None` until the concept has had an instance.
    ///
    /// Invariant: each list is sorted, and holds `top` and the concept itself.
    subsumers: Vec<Option<Vec<ConceptId>>>,
    /// For each concept, whether all its possible subsumers are known to subsume it.
    is_confirmed: Vec<bool>,
    told: ToldSubsumers,
}

impl Classifier {
    fn new(base: &Expr, run: &mut Run) -> Result<Self, Interrupt> {
        let mut names = Interner::default();
        names.extend(concept_names(base, run)?);
        Ok(Self {
            subsumers: vec![None; 1 + names.len()],
            is_confirmed: vec![false; 1 + names.len()],
            told: ToldSubsumers::of(base, &names, run)?,
            names,
        })
    }

    fn concepts(&self) -> impl Iterator<Item = ConceptId> + use<> {
        (0..self.subsumers.len()).map(ConceptId)
    }

    fn subsumers(&self, concept: ConceptId) -> Option<&[ConceptId]> {
        self.subsumers[concept.0].as_deref()
    }

    fn expr(&self, concept: ConceptId) -> Expr {
        match concept.name_index() {
            Some(index) => Expr::atom(&self.names[index]),
            None => Expr::top(),
        }
    }

    /// The formula that some instance of `concept` lacks one of its possible subsumers. `None` if
    /// only `top`, the concept itself and its told subsumers are left.
    fn counterexample(&self, concept: ConceptId, run: &mut Run) -> Result<Option<Expr>, Interrupt> {
        let lacks = |subsumer| !self.expr(concept).included_in(subsumer);
        let Some(subsumers) = self.subsumers(concept) else {
            // Any instance at all refutes that the concept is unsatisfiable.
            return Ok(Some(lacks(Expr::bottom())));
        };
        let told = match concept.name_index() {
            Some(name) => self.told.closure(name, run)?,
            None => Bits::empty(self.names.len()),
        };
        let intersection = subsumers
            .iter()
            .filter(|subsumer| subsumer.name_index().is_some_and(|name| !told.get(name)))
            .map(|&subsumer| self.expr(subsumer))
            .reduce(|intersection, subsumer| intersection & subsumer);
        Ok(intersection.map(lacks))
    }

    /// Asks for one model with a counterexample for each concept of `batch`, and removes the
    /// concepts whose subsumers are confirmed.
    ///
    /// If several counterexamples are refuted only together, returns the index in `batch` of one of
    /// their concepts. The caller must ask about that concept alone.
    fn ask(
        &mut self,
        batch: &mut Vec<ConceptId>,
        session: &mut Session,
        decider: Decider<'_>,
        run: &mut Run,
    ) -> Result<Option<usize>, Interrupt> {
        let mut counterexamples = Vec::new();
        for concept in mem::take(batch) {
            match self.counterexample(concept, run)? {
                Some(counterexample) => {
                    batch.push(concept);
                    counterexamples.push(counterexample);
                }
                None => self.is_confirmed[concept.0] = true,
            }
        }
        if batch.is_empty() {
            return Ok(None);
        }
        match session.ask(decider, &counterexamples, run)? {
            Reply::Model(model) => {
                let before = self.subsumer_counts(batch);
                self.prune(&model.take(), run)?;
                let after = self.subsumer_counts(batch);
                // A concept that has lost no subsumer would be asked the same question for ever.
                if iter::zip(before, after).any(|(before, after)| before == after) {
                    let cause = "it lacks an instance that was asked for";
                    return Err(Reason::BadModel(cause.into()).into());
                }
            }
            Reply::Refuted(_) if batch.len() == 1 => self.is_confirmed[batch.remove(0).0] = true,
            Reply::Refuted(used) if used.len() == 1 => {
                self.is_confirmed[batch.remove(used[0]).0] = true;
            }
            Reply::Refuted(used) => return Ok(Some(used.first().copied().unwrap_or(0))),
        }
        Ok(None)
    }

    fn subsumer_counts(&self, concepts: &[ConceptId]) -> Vec<Option<usize>> {
        concepts
            .iter()
            .map(|&concept| self.subsumers(concept).map(<[_]>::len))
            .collect()
    }

    /// Removes each possible subsumer that some individual of `model` refutes at time 0.
    fn prune(&mut self, model: &Quasimodel, run: &mut Run) -> Result<(), Interrupt> {
        for individual in &model.moment(0).individuals {
            let mut concepts = vec![ConceptId::TOP];
            for (name, truth) in individual.labels.iter() {
                if truth && let Some(index) = self.names.find(name) {
                    concepts.push(ConceptId::of_name(index));
                }
            }
            concepts.sort_unstable();
            run.step(concepts.len())?;
            for &concept in &concepts {
                if self.is_confirmed[concept.0] {
                    continue;
                }
                let subsumers = self.subsumers[concept.0].get_or_insert_with(|| {
                    run.allocate(size_of_val(&concepts[..]));
                    concepts.clone()
                });
                run.step(4 + subsumers.len() / 2)?;
                subsumers.retain(|subsumer| concepts.binary_search(subsumer).is_ok());
                debug_assert!(subsumers.first() == Some(&ConceptId::TOP));
                debug_assert!(subsumers.binary_search(&concept).is_ok());
            }
        }
        Ok(())
    }

    /// The hierarchy, once all possible subsumers have been confirmed.
    ///
    /// Equivalent concepts then have the same subsumers, and a wider concept has fewer. So sorting
    /// by subsumers brings each class together, and puts it after its ancestors.
    fn hierarchy(&self, run: &mut Run) -> Result<Hierarchy, Interrupt> {
        let subsumers = |concept| self.subsumers(concept).unwrap_or_default();
        let (mut satisfiable, unsatisfiable): (Vec<ConceptId>, Vec<ConceptId>) = self
            .concepts()
            .partition(|&concept| self.subsumers(concept).is_some());
        satisfiable.sort_by_key(|&concept| (subsumers(concept).len(), subsumers(concept)));

        let mut classes = Vec::new();
        let mut class_of = vec![0; self.subsumers.len()];
        let mut ancestors_of: Vec<Vec<usize>> = Vec::new();
        for members in satisfiable.chunk_by(|&a, &b| subsumers(a) == subsumers(b)) {
            debug_assert!(members.is_sorted());
            let mut ancestors: Vec<usize> = subsumers(members[0])
                .iter()
                .filter(|subsumer| members.binary_search(subsumer).is_err())
                .map(|subsumer| class_of[subsumer.0])
                .collect();
            ancestors.sort_unstable();
            ancestors.dedup();
            for member in members {
                class_of[member.0] = classes.len();
            }
            classes.push(Class {
                names: self.names_of(members),
                parents: parents(&ancestors, &ancestors_of, run)?,
            });
            ancestors_of.push(ancestors);
        }
        Ok(Hierarchy {
            classes,
            unsatisfiable: self.names_of(&unsatisfiable),
        })
    }

    /// The names among `concepts`; `top` has none.
    fn names_of(&self, concepts: &[ConceptId]) -> Vec<Name> {
        concepts
            .iter()
            .filter_map(|concept| concept.name_index())
            .map(|index| self.names[index].clone())
            .collect()
    }
}

/// Transitive reduction: the `ancestors` of a class that are no ancestor of another of them.
///
/// Each class has a higher index than its ancestors, so the nearest ancestors are met first.
fn parents(
    ancestors: &[usize],
    ancestors_of: &[Vec<usize>],
    run: &mut Run,
) -> Result<Vec<usize>, Interrupt> {
    let mut parents = Vec::new();
    let mut covered = Set::default();
    for &class in ancestors.iter().rev() {
        if covered.insert(class) {
            run.step(1 + ancestors_of[class].len())?;
            covered.extend(ancestors_of[class].iter().copied());
            parents.push(class);
        }
    }
    parents.reverse();
    Ok(parents)
}
