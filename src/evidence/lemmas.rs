//! Explains a refutation by its lemmas: a breadth-first walk back through the proof log.
//!
//! Each lemma is a dead label. Its clause follows by resolution from some leaves: rules of the
//! tableau, and clauses that block other dead labels. The resolution steps are left out. The β
//! rules among the leaves become the lemma's cases, and each blocked label becomes a further lemma.

use crate::calculus::AnyRules;
use crate::dag::Id;
use crate::engine::Driver;
use crate::explain::{Lemma, Refutation, Way, eventuality_of};
use crate::run::proof_log::{Derivation, EntryId, LogEntries};
use crate::run::{Interrupt, Run};
use crate::util::hash::{Interner, Map, Set};

/// A longer refutation is cut short, since nobody would read it.
const MAX_LEMMAS: usize = 500;

/// The names of the rules for a disjunction and for a conjunction.
const DISJUNCTION_RULE: &str = "β∨";
const CONJUNCTION_RULE: &str = "α∧";

/// The lemmas of the refutation that `driver` has found, in a run that was recorded.
pub(crate) fn by_lemmas(driver: &Driver, run: &mut Run) -> Result<Refutation, Interrupt> {
    let rules = &*driver.rules;
    let Some(proof_log) = &driver.proof_log else {
        return Ok(conclusion_alone(rules));
    };
    let Some(root) = driver.core.as_ref().and_then(|core| core.entry) else {
        return Ok(conclusion_alone(rules));
    };
    let mut writer = LemmaWriter {
        entries: &proof_log.entries(),
        rules,
        texts: Map::default(),
        dead_labels: Interner::default(),
    };
    writer.dead_labels.intern(root);
    let mut lemmas = Vec::new();
    while lemmas.len() < MAX_LEMMAS.min(writer.dead_labels.len()) {
        lemmas.push(writer.lemma(lemmas.len(), run)?);
    }
    Ok(Refutation {
        is_cut_short: writer.dead_labels.len() > lemmas.len(),
        lemmas,
    })
}

/// The refutation for rules that have no `Saturator`, and so have logged nothing.
fn conclusion_alone(rules: &dyn AnyRules) -> Refutation {
    let root = rules.root();
    let conclusion = Lemma {
        formulas: root.iter().map(|formula| rules.show(formula)).collect(),
        ..Lemma::default()
    };
    Refutation {
        lemmas: vec![conclusion],
        is_cut_short: false,
    }
}

struct LemmaWriter<'a> {
    entries: &'a LogEntries,
    rules: &'a dyn AnyRules,
    /// A cache of the text of each formula.
    texts: Map<Id, String>,
    /// The entry of each dead label that has been mentioned. Its index is that of its lemma.
    dead_labels: Interner<EntryId>,
}

impl LemmaWriter<'_> {
    /// The lemma with this index. Lemma 0 is the conclusion.
    fn lemma(&mut self, index: usize, run: &mut Run) -> Result<Lemma, Interrupt> {
        let dead = self.dead_labels[index];
        let mut lemma = Lemma::default();
        let mut cases = Vec::new();
        let mut used_conjuncts = Map::<Id, Vec<Id>>::default();
        for leaf in self.leaves(dead, run)? {
            let entry = &self.entries[leaf];
            match entry.derivation {
                Derivation::Rule(formula, DISJUNCTION_RULE) => cases.push(Id::from_number(formula)),
                Derivation::Rule(formula, CONJUNCTION_RULE) => {
                    let conjunction = Id::from_number(formula);
                    let literals = entry.clause.iter().copied().map(Id::from_number);
                    let conjuncts = used_conjuncts.entry(conjunction).or_default();
                    conjuncts.extend(literals.filter(|&literal| literal != !conjunction));
                }
                _ => self.add_way(&mut lemma, leaf, run)?,
            }
        }

        let mut formulas = self.denied(dead);
        if index == 0 {
            formulas = requirements(formulas, &used_conjuncts);
        }
        cases.retain(|case| !formulas.contains(case));
        run.step(16 * (formulas.len() + cases.len()))?;
        lemma.formulas = self.texts(formulas);
        lemma.cases = self.texts(cases);
        Ok(lemma)
    }

    /// Adds to `lemma` the way that `leaf` rules out, if `leaf` rests on a dead label. Also notes
    /// the eventuality that `leaf` is about, if any.
    fn add_way(
        &mut self,
        lemma: &mut Lemma,
        leaf: EntryId,
        run: &mut Run,
    ) -> Result<(), Interrupt> {
        let entry = &self.entries[leaf];
        let mut asks = self.denied(leaf);
        let mut puts_off = false;
        if let Derivation::Lost(eventuality) | Derivation::Hypothesis { eventuality, .. } =
            entry.derivation
        {
            let mark = Id::from_number(eventuality);
            lemma.never_met = Some(eventuality_of(&self.text(mark)).into());
            asks.retain(|&formula| formula != mark);
            puts_off = true;
        }
        let premises = match entry.derivation {
            Derivation::Induction(hypothesis) => self.entries[hypothesis].premises(),
            _ => entry.premises(),
        };
        if let Some(&dead) = premises.first() {
            run.step(16 * asks.len())?;
            lemma.ways.push(Way {
                asks: self.texts(asks),
                lemma: self.dead_labels.intern(dead),
                puts_off,
            });
        }
        Ok(())
    }

    /// The entries that `root` follows from by resolution alone, in the order of the log.
    fn leaves(&self, root: EntryId, run: &mut Run) -> Result<Vec<EntryId>, Interrupt> {
        let mut leaves = Vec::new();
        let mut seen = Set::default();
        let mut stack = vec![root];
        while let Some(id) = stack.pop() {
            run.step(2)?;
            let Derivation::Resolution(premises) = &self.entries[id].derivation else {
                leaves.push(id);
                continue;
            };
            for &premise in premises {
                if seen.insert(premise) {
                    stack.push(premise);
                }
            }
        }
        leaves.sort_unstable();
        Ok(leaves)
    }

    /// The formulas that cannot all hold, by the clause of the entry `id`.
    fn denied(&self, id: EntryId) -> Vec<Id> {
        let clause = &self.entries[id].clause;
        clause
            .iter()
            .map(|&number| !Id::from_number(number))
            .collect()
    }

    fn text(&mut self, formula: Id) -> String {
        self.texts
            .entry(formula)
            .or_insert_with(|| self.rules.show(formula))
            .clone()
    }

    /// The distinct texts of `formulas` that are not empty. They come in the order in which the
    /// formulas were made, which is the order of the user's text.
    fn texts(&mut self, mut formulas: Vec<Id>) -> Vec<String> {
        formulas.sort_unstable();
        let mut texts = Set::default();
        for formula in formulas {
            let text = self.text(formula);
            if !text.is_empty() {
                texts.insert(text);
            }
        }
        texts.into_iter().collect()
    }
}

/// `formulas`, with each conjunction replaced by the conjuncts that were used, at any depth. So the
/// conclusion names just the requirements that take part.
fn requirements(formulas: Vec<Id>, used_conjuncts: &Map<Id, Vec<Id>>) -> Vec<Id> {
    let mut requirements = Vec::new();
    let mut seen = Set::default();
    let mut stack = formulas;
    while let Some(formula) = stack.pop() {
        let Some(conjuncts) = used_conjuncts.get(&formula) else {
            requirements.push(formula);
            continue;
        };
        for &conjunct in conjuncts {
            if seen.insert(conjunct) {
                stack.push(conjunct);
            }
        }
    }
    requirements
}
