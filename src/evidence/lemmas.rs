//! The lemmas that a refutation used, read off its journal and put into words.

use crate::calculus::AnyRules;
use crate::dag::Id;
use crate::engine::Driver;
use crate::explain::{Lemma, Refutation, Way, bare};
use crate::run::proof_log::{Derivation, EntryId, LogEntries};
use crate::run::{Interrupt, Run};
use crate::util::hash::{Interner, Map, Set};

/// Nobody reads more.
const MAX_LEMMAS: usize = 500;

/// `driver` must have refuted its formula in a run that was recorded.
pub(crate) fn by_lemmas(driver: &Driver, run: &mut Run) -> Result<Refutation, Interrupt> {
    let (Some(proof_log), Some(root)) = (
        &driver.proof_log,
        driver.core.as_ref().and_then(|core| core.entry),
    ) else {
        // The rules have no `Saturator`, and so have told the journal nothing.
        let formulas = driver
            .rules
            .root()
            .iter()
            .map(|formula| driver.rules.show(formula))
            .collect();
        return Ok(Refutation {
            lemmas: vec![Lemma {
                formulas,
                ..Lemma::default()
            }],
            is_cut_short: false,
        });
    };
    let entries = &proof_log.entries();
    let mut wording = Wording {
        entries,
        rules: &*driver.rules,
        texts: Map::default(),
        order: Interner::default(),
    };
    wording.order.intern(root);
    let mut lemmas = Vec::new();
    while let Some(&dead) = wording
        .order
        .get(lemmas.len())
        .filter(|_| lemmas.len() < MAX_LEMMAS)
    {
        lemmas.push(wording.lemma(dead, lemmas.is_empty(), run)?);
    }
    Ok(Refutation {
        is_cut_short: wording.order.len() > lemmas.len(),
        lemmas,
    })
}

struct Wording<'a> {
    entries: &'a LogEntries,
    rules: &'a dyn AnyRules,
    texts: Map<u32, String>,
    /// The entries of the dead labels that have been mentioned.
    order: Interner<EntryId>,
}

impl Wording<'_> {
    fn text(&mut self, formula: u32) -> String {
        self.texts
            .entry(formula)
            .or_insert_with(|| self.rules.show(Id::numbered(formula)))
            .clone()
    }

    /// In the order in which the formulas were made, which is that of the user's text.
    fn texts(&mut self, mut formulas: Vec<u32>) -> Vec<String> {
        formulas.sort_unstable();
        let mut texts = Interner::default();
        texts.extend(
            formulas
                .into_iter()
                .map(|formula| self.text(formula))
                .filter(|text| !text.is_empty()),
        );
        texts.to_vec()
    }

    /// The formulas that the clause at `place` says cannot all hold.
    fn denied(&self, place: EntryId) -> Vec<u32> {
        self.entries[place]
            .clause
            .iter()
            .map(|literal| literal ^ 1)
            .collect()
    }

    /// The entries that `dead` follows from by resolution alone.
    fn leaves(&self, dead: EntryId, run: &mut Run) -> Result<Vec<EntryId>, Interrupt> {
        let mut leaves = Vec::new();
        let mut seen = Set::default();
        let mut stack = vec![dead];
        while let Some(place) = stack.pop() {
            run.step(2)?;
            match &self.entries[place].derivation {
                Derivation::Resolution(premises) => {
                    stack.extend(premises.iter().filter(|&&premise| seen.insert(premise)))
                }
                _ => leaves.push(place),
            }
        }
        leaves.sort_unstable();
        Ok(leaves)
    }

    fn lemma(
        &mut self,
        dead: EntryId,
        is_conclusion: bool,
        run: &mut Run,
    ) -> Result<Lemma, Interrupt> {
        let mut lemma = Lemma::default();
        let mut formulas = self.denied(dead);
        let mut cases = Vec::new();
        let mut parts = Map::<u32, Vec<u32>>::default();
        for leaf in self.leaves(dead, run)? {
            let entry = &self.entries[leaf];
            let mut asks = self.denied(leaf);
            let (needed, puts_off) = match entry.derivation {
                Derivation::Rule(formula, "β∨") => {
                    cases.push(formula);
                    continue;
                }
                Derivation::Rule(formula, "α∧") => {
                    parts
                        .entry(formula)
                        .or_default()
                        .extend(entry.clause.iter().filter(|&&part| part != formula ^ 1));
                    continue;
                }
                Derivation::Lost(eventuality) | Derivation::Hypothesis { eventuality, .. } => {
                    lemma.never_met = Some(bare(&self.text(eventuality)).into());
                    asks.retain(|&formula| formula != eventuality);
                    (entry.premises().first(), true)
                }
                Derivation::Induction(hypothesis) => {
                    (self.entries[hypothesis].premises().first(), false)
                }
                _ => (entry.premises().first(), false),
            };
            if let Some(&needed) = needed {
                run.step(16 * asks.len())?;
                lemma.ways.push(Way {
                    asks: self.texts(asks),
                    lemma: self.order.intern(needed),
                    puts_off,
                });
            }
        }
        if is_conclusion {
            formulas = requirements(formulas, &parts);
        }
        cases.retain(|case| !formulas.contains(case));
        run.step(16 * (formulas.len() + cases.len()))?;
        lemma.formulas = self.texts(formulas);
        lemma.cases = self.texts(cases);
        Ok(lemma)
    }
}

/// `formulas`, with each conjunction replaced by those of its `parts` that were used.
fn requirements(mut formulas: Vec<u32>, parts: &Map<u32, Vec<u32>>) -> Vec<u32> {
    let mut requirements = Vec::new();
    let mut seen = Set::default();
    while let Some(formula) = formulas.pop() {
        match parts.get(&formula) {
            Some(used) => formulas.extend(used.iter().filter(|&&part| seen.insert(part))),
            None => requirements.push(formula),
        }
    }
    requirements
}
