//! The hierarchy of an ontology's concept names.
//!
//! A name's *candidates* are the names that all its instances have had, in all models so far. One question asks
//! for an instance that lacks some candidate: a model strikes that one out, and a refutation confirms them all.

use crate::calculus::Formula;
use crate::logics::monodic::alc::Alc;
use crate::logics::monodic::quasimodel::Quasimodel;
use crate::run::{Interrupt, Reason, Run, Unknown};
use crate::syntax::{Expr, Name, Op};
use crate::tableau::{Decider, Reply, Session, Tableau};
use crate::util::dot::{Dot, ToDot};
use crate::util::hash::{Interner, Set};
use std::fmt;

/// Which concept names are included in which at time 0, from [`Tableau::classify`].
///
/// It prints as axioms, one on each line, and [`ToDot`] draws it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hierarchy {
    /// The first is that of `top`, and each other stands after its parents. There is none if the knowledge base
    /// has no model.
    pub classes: Vec<Class>,
    /// The names that can have no instance, in alphabetical order. They are in no class.
    pub unsatisfiable: Vec<Name>,
}

/// Concept names that are equivalent.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Class {
    /// In alphabetical order. Only the class of `top` may have none.
    pub names: Vec<Name>,
    /// The places of the classes directly above it.
    pub parents: Vec<usize>,
}

impl Tableau<Alc> {
    /// The hierarchy of the concept names in a knowledge base. The limits cover all of it.
    ///
    /// ```
    /// use temporal_tableaux::{Alc, Formula, Tableau};
    ///
    /// let base: Formula<Alc> = "(Parent = exists child. top) & (Proud <= exists child. Rich)".parse()?;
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

/// How many concepts are asked about at once. Each model is checked against all axioms, so fewer models are cheaper.
const BATCH: usize = 16;

/// Concepts go by their places: `top` first, and then the names in order.
struct Classifier {
    names: Interner<Name>,
    /// For each concept that has had an instance: sorted, with itself and `top`.
    candidates: Vec<Option<Vec<usize>>>,
}

fn classify(decider: Decider<'_>, base: &Expr, run: &mut Run) -> Result<Hierarchy, Interrupt> {
    let name = |op: &Op| {
        if let Op::Atom(name) = op {
            Some(name.clone())
        } else {
            None
        }
    };
    let mut names: Vec<Name> = run
        .post_order(base)?
        .iter()
        .filter_map(|entry| name(entry.expr.op()))
        .collect();
    names.sort();
    names.dedup();
    let mut classifier = Classifier {
        candidates: vec![None; 1 + names.len()],
        names: Interner::default(),
    };
    classifier.names.extend(names);
    let Some(model) = run.scoped(|run| decider.answer(base, run))? else {
        return classifier.hierarchy(run);
    };
    classifier.strike_out(&model.take(), run)?;
    let mut session = Session::new(terminology(base, run)?);
    session.keeps_models = false;
    let mut waiting = 0..classifier.candidates.len();
    let mut batch = Vec::new();
    while !(waiting.is_empty() && batch.is_empty()) {
        batch.extend(waiting.by_ref().take(BATCH - batch.len()));
        if let Some(doubtful) = classifier.ask(&mut batch, &mut session, decider, run)? {
            let mut alone = vec![batch.remove(doubtful)];
            while !alone.is_empty() {
                classifier.ask(&mut alone, &mut session, decider, run)?;
            }
        }
    }
    classifier.hierarchy(run)
}

/// A formula with the same hierarchy as `base`, which must have a model.
///
/// If axioms are only ever asserted, two models side by side make a third. So what is said of objects can be left out.
fn terminology(base: &Expr, run: &mut Run) -> Result<Expr, Interrupt> {
    let mut terminology = Vec::new();
    for conjunct in base.conjuncts() {
        // `None` without an axiom; and else whether all are asserted.
        let is_asserted = run.fold(conjunct, |expr, operands: &mut [Option<bool>], _| {
            let within = operands
                .iter()
                .flatten()
                .copied()
                .reduce(|all, own| all && own);
            Ok(match expr.op() {
                Op::Included | Op::Equal => Some(true),
                op => within.map(|within| within && matches!(op, Op::And | Op::Always | Op::Next)),
            })
        })?;
        match is_asserted {
            Some(true) => terminology.push(conjunct),
            Some(false) => return Ok(base.clone()),
            None => {}
        }
    }
    Ok(Expr::conjunction(terminology))
}

impl Classifier {
    fn concept(&self, place: usize) -> Expr {
        place
            .checked_sub(1)
            .map_or_else(Expr::top, |name| Expr::atom(&self.names[name]))
    }

    /// That some instance of a concept lacks one of its candidates, if it has any to lack.
    fn exception(&self, place: usize) -> Option<Expr> {
        let wider = match &self.candidates[place] {
            None => Expr::bottom(),
            Some(candidates) => {
                let others = candidates
                    .iter()
                    .filter(|&&other| other != place && other != 0);
                others
                    .map(|&other| self.concept(other))
                    .reduce(|all, other| all & other)?
            }
        };
        Some(!self.concept(place).included_in(wider))
    }

    /// Asks for an exception to each concept of `batch`, and takes those out whose candidates are confirmed.
    ///
    /// If several exceptions are refuted only together, it returns the index of one, which must be asked about alone.
    fn ask(
        &mut self,
        batch: &mut Vec<usize>,
        session: &mut Session,
        decider: Decider<'_>,
        run: &mut Run,
    ) -> Result<Option<usize>, Interrupt> {
        let mut exceptions = Vec::new();
        batch.retain(|&place| {
            self.exception(place)
                .map(|exception| exceptions.push(exception))
                .is_some()
        });
        if batch.is_empty() {
            return Ok(None);
        }
        let counts = |own: &Self| {
            batch
                .iter()
                .map(|&place| own.candidates[place].as_ref().map(Vec::len))
                .collect()
        };
        match session.ask(decider, &exceptions, run)? {
            Reply::Model(model) => {
                let before: Vec<Option<usize>> = counts(self);
                self.strike_out(&model.take(), run)?;
                if before
                    .iter()
                    .zip(counts(self))
                    .any(|(&before, after)| before == after)
                {
                    return Err(
                        Reason::BadModel("it lacks an instance that was asked for".into()).into(),
                    );
                }
            }
            Reply::Refuted(_) if batch.len() == 1 => batch.clear(),
            Reply::Refuted(used) if used.len() == 1 => {
                batch.remove(used[0]);
            }
            Reply::Refuted(used) => return Ok(Some(used.first().copied().unwrap_or(0))),
        }
        Ok(None)
    }

    fn strike_out(&mut self, model: &Quasimodel, run: &mut Run) -> Result<(), Interrupt> {
        for individual in &model.moment(0).individuals {
            let held = individual.labels.iter().filter(|&(_, truth)| truth);
            let places = held
                .filter_map(|(name, _)| self.names.find(name))
                .map(|name| 1 + name);
            let mut labels: Vec<usize> = [0].into_iter().chain(places).collect();
            labels.sort_unstable();
            for &place in &labels {
                let candidates = self.candidates[place].get_or_insert_with(|| {
                    run.allocate(size_of_val(&labels[..]));
                    labels.clone()
                });
                run.step(4 + candidates.len() / 2)?;
                candidates.retain(|candidate| labels.binary_search(candidate).is_ok());
            }
        }
        Ok(())
    }

    /// Each candidate must have been confirmed. Then equivalent concepts have the same ones, and a wider one fewer.
    fn hierarchy(&self, run: &mut Run) -> Result<Hierarchy, Interrupt> {
        let wider = |place: usize| self.candidates[place].as_deref().unwrap_or_default();
        let (mut inhabited, empty): (Vec<usize>, Vec<usize>) =
            (0..self.candidates.len()).partition(|&place| self.candidates[place].is_some());
        inhabited.sort_by_key(|&place| (wider(place).len(), wider(place)));
        let mut classes = Vec::new();
        let mut class_of = vec![0; self.candidates.len()];
        let mut ancestors: Vec<Vec<usize>> = Vec::new();
        for own in inhabited.chunk_by(|&a, &b| wider(a) == wider(b)) {
            let others = wider(own[0])
                .iter()
                .filter(|place| own.binary_search(place).is_err());
            let mut above: Vec<usize> = others.map(|&place| class_of[place]).collect();
            above.sort_unstable();
            above.dedup();
            let mut parents = Vec::new();
            let mut remote = Set::default();
            for &class in above.iter().rev() {
                if remote.insert(class) {
                    run.step(1 + ancestors[class].len())?;
                    remote.extend(ancestors[class].iter().copied());
                    parents.insert(0, class);
                }
            }
            for &place in own.iter() {
                class_of[place] = classes.len();
            }
            classes.push(Class {
                names: self.names_at(own),
                parents,
            });
            ancestors.push(above);
        }
        Ok(Hierarchy {
            classes,
            unsatisfiable: self.names_at(&empty),
        })
    }

    fn names_at(&self, places: &[usize]) -> Vec<Name> {
        places
            .iter()
            .filter_map(|place| Some(self.names[place.checked_sub(1)?].clone()))
            .collect()
    }
}

impl Hierarchy {
    /// The concepts of the class at `place`, as a formula spells them.
    fn spellings(&self, place: usize) -> Vec<String> {
        let top = (place == 0).then(|| "top".to_owned());
        top.into_iter()
            .chain(self.classes[place].names.iter().map(spelling))
            .collect()
    }
}

fn spelling(name: &Name) -> String {
    Formula::<Alc>::admitted(Expr::atom(name)).to_string()
}

impl fmt::Display for Hierarchy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.classes.is_empty() {
            writeln!(f, "top = bot")?;
        }
        for (place, class) in self.classes.iter().enumerate() {
            let spellings = self.spellings(place);
            let Some((first, others)) = spellings.split_first() else {
                continue;
            };
            for parent in class
                .parents
                .iter()
                .filter_map(|&parent| self.spellings(parent).into_iter().next())
            {
                writeln!(f, "{first} <= {parent}")?;
            }
            others
                .iter()
                .try_for_each(|other| writeln!(f, "{other} = {first}"))?;
        }
        self.unsatisfiable
            .iter()
            .try_for_each(|name| writeln!(f, "{} = bot", spelling(name)))
    }
}

/// An arrow leads from each class to each of its parents.
impl ToDot for Hierarchy {
    fn to_dot(&self) -> String {
        let mut dot = Dot::new("hierarchy", "rankdir=RL");
        for (place, class) in self.classes.iter().enumerate() {
            dot.node(&format!("c{place}"), &self.spellings(place).join("\n"), "");
            for parent in class.parents.iter() {
                dot.edge(&format!("c{place}"), &format!("c{parent}"), "", "");
            }
        }
        if !self.unsatisfiable.is_empty() {
            let names: Vec<String> = self.unsatisfiable.iter().map(spelling).collect();
            dot.node("bot", &format!("bot\n{}", names.join("\n")), "color=red");
        }
        dot.finish()
    }
}
