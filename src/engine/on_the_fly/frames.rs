//! Proofs that an eventuality is out of reach, by induction on the number of steps.
//!
//! Each eventuality has a ladder of levels. Level 0 excludes the states that postpone it. A lemma
//! at level k > 0 excludes the states that postpone it into a label with a certain *cube* of
//! demands. Invariant: that cube has no state under the exclusions of levels k - 1 and above.
//!
//! So if some level above 0 has no lemma, those above it support each other: from their cubes the
//! refuter keeps the eventuality postponed for ever. The cubes are dead.

use crate::calculus::AnyRules;
use crate::dag::{FormulaSet, Id};
use crate::run::proof_log::{Derivation, EntryId};
use crate::run::{Interrupt, Reservation, Run};
use crate::sat::{Clash, Request, Saturation, Scope};
use crate::util::hash::Map;

struct Lemma {
    cube: FormulaSet,
    /// The formulas of a state that force the cube on a successor.
    blame: FormulaSet,
    /// The time at which it last failed to rise.
    stuck_at: u64,
    /// How often it has failed to rise from its level.
    failures: u32,
    /// How many chances to rise it is still to pass up.
    rest: u32,
    _reservation: Reservation,
}

struct Frame {
    lemmas: Vec<Lemma>,
    /// The time at which it last got a lemma.
    changed_at: u64,
}

#[derive(Default)]
struct FrameSequence {
    levels: Vec<Frame>,
    /// One for each level.
    scopes: Vec<Scope>,
    /// Exclusions that lemmas have left behind in lower scopes.
    stale: usize,
    time: u64,
}

#[derive(Default)]
pub(super) struct Frames {
    sequences: Map<Id, FrameSequence>,
}

impl Frames {
    /// The scopes under which a state meets `focus` within `level` steps, as far as is known.
    pub(super) fn scopes(
        &mut self,
        focus: Id,
        level: usize,
        rules: &mut dyn AnyRules,
        run: &mut Run,
    ) -> &[Scope] {
        let sequence = self.sequences.entry(focus).or_default();
        sequence.reach(focus, level, rules, run);
        &sequence.scopes[level..]
    }

    /// The lowest level that `clash` rests on, if any.
    pub(super) fn level_of(&self, focus: Id, clash: &Clash) -> Option<usize> {
        self.sequences.get(&focus)?.level_of(clash)
    }

    pub(super) fn learn(
        &mut self,
        focus: Id,
        level: usize,
        cube: FormulaSet,
        blame: FormulaSet,
        rules: &mut dyn AnyRules,
        run: &mut Run,
    ) {
        let sequence = self.sequences.entry(focus).or_default();
        for lower in sequence.levels.iter_mut().take(level + 1) {
            let before = lower.lemmas.len();
            lower.lemmas.retain(|lemma| !blame.is_subset(&lemma.blame));
            sequence.stale += before - lower.lemmas.len();
        }
        let mut reservation = run.reservation();
        reservation.set(size_of::<Lemma>() + cube.heap_bytes() + blame.heap_bytes());
        run.statistics.lemmas += 1;
        let lemma = Lemma {
            cube,
            blame,
            stuck_at: 0,
            failures: 0,
            rest: 0,
            _reservation: reservation,
        };
        sequence.add(focus, level, lemma, rules, run);
    }

    /// Raises the lemmas of levels up to `top` as far as they go, and concludes if a level empties.
    pub(super) fn push(
        &mut self,
        focus: Id,
        top: usize,
        rules: &mut dyn AnyRules,
        run: &mut Run,
    ) -> Result<(), Interrupt> {
        let Some(sequence) = self.sequences.get_mut(&focus) else {
            return Ok(());
        };
        for level in 1..=top {
            sequence.raise(focus, level, rules, run)?;
            if sequence.levels[level].lemmas.is_empty() {
                let lemmas: Vec<Lemma> = sequence
                    .levels
                    .drain(level..)
                    .flat_map(|level| level.lemmas)
                    .collect();
                conclude(focus, lemmas, rules, run)?;
                for scope in sequence.scopes.drain(level..) {
                    rules.exclude(&FormulaSet::new(), Some(scope));
                }
                sequence.time += 1;
                sequence.levels[level - 1].changed_at = sequence.time;
                break;
            }
        }
        sequence.compact(focus, rules, run);
        Ok(())
    }
}

/// Tries an induction on `label` alone, which some state has led back to by way of `blame`. Says whether it is dead.
///
/// Lemmas are made as small as they can be. If it takes all of a large label to stay away from `focus`, they get
/// there by one formula for each level.
pub(super) fn is_self_inductive(
    focus: Id,
    label: &FormulaSet,
    blame: FormulaSet,
    rules: &mut dyn AnyRules,
    run: &mut Run,
) -> Result<bool, Interrupt> {
    let scope = Scope::fresh(run);
    rules.exclude(&blame.iter().chain([focus]).collect(), Some(scope));
    let outcome = rules.saturate(
        &Request {
            scopes: &[scope],
            ..Request::new(label)
        },
        run,
    );
    rules.exclude(&FormulaSet::new(), Some(scope));
    let is_dead = matches!(outcome?, Saturation::Closed(_));
    if is_dead {
        rules.exclude(&blame, None);
    }
    Ok(is_dead)
}

/// Excludes for good the states that need one of `lemmas`, which support each other.
fn conclude(
    focus: Id,
    lemmas: Vec<Lemma>,
    rules: &mut dyn AnyRules,
    run: &mut Run,
) -> Result<(), Interrupt> {
    let mut hypotheses = run
        .without_preemption(|run| record_induction(focus, &lemmas, rules, run))?
        .into_iter();
    for lemma in lemmas {
        let mut exclude = || rules.exclude(&lemma.blame, None);
        match run.proof_log.as_ref().zip(hypotheses.next()) {
            Some((log, hypothesis)) => {
                log.exclude_because(Derivation::Induction(hypothesis), exclude);
            }
            None => exclude(),
        }
    }
    Ok(())
}

/// If there is a journal, shows there that `lemmas` support each other, and returns the entry of each.
///
/// They were found at many levels, and with the help of others that are gone. So each is shown once more, in one
/// scope that has just these.
fn record_induction(
    focus: Id,
    lemmas: &[Lemma],
    rules: &mut dyn AnyRules,
    run: &mut Run,
) -> Result<Vec<EntryId>, Interrupt> {
    let Some(proof_log) = run.proof_log.clone() else {
        return Ok(Vec::new());
    };
    let scope = Scope::fresh(run);
    let mut hypotheses = Vec::new();
    proof_log.entries().scope = Some(scope.0);
    for lemma in lemmas {
        let derivation = Derivation::Hypothesis {
            eventuality: focus.number(),
            dead: None,
        };
        hypotheses.extend(
            proof_log.exclude_because(derivation, || lemma.add_to_solver(focus, scope, rules)),
        );
    }
    for (lemma, &hypothesis) in lemmas.iter().zip(&hypotheses) {
        let request = Request {
            scopes: &[scope],
            ..Request::new(&lemma.cube)
        };
        if let Saturation::Closed(Clash { entry: dead, .. }) = rules.saturate(&request, run)? {
            proof_log.entries()[hypothesis].derivation = Derivation::Hypothesis {
                eventuality: focus.number(),
                dead,
            };
        }
    }
    proof_log.entries().scope = None;
    rules.exclude(&FormulaSet::new(), Some(scope));
    Ok(hypotheses)
}

impl FrameSequence {
    fn reach(&mut self, focus: Id, level: usize, rules: &mut dyn AnyRules, run: &mut Run) {
        while self.scopes.len() <= level {
            self.scopes.push(Scope::fresh(run));
            self.levels.push(Frame {
                lemmas: Vec::new(),
                changed_at: 0,
            });
            if let [base] = self.scopes[..] {
                rules.exclude(&FormulaSet::from_iter([focus]), Some(base));
            }
        }
    }

    fn level_of(&self, clash: &Clash) -> Option<usize> {
        clash
            .scopes
            .iter()
            .filter_map(|used| self.scopes.iter().position(|scope| scope == used))
            .min()
    }

    fn add(
        &mut self,
        focus: Id,
        level: usize,
        lemma: Lemma,
        rules: &mut dyn AnyRules,
        run: &mut Run,
    ) {
        self.reach(focus, level, rules, run);
        lemma.add_to_solver(focus, self.scopes[level], rules);
        self.time += 1;
        self.levels[level].changed_at = self.time;
        self.levels[level].lemmas.push(Lemma {
            stuck_at: 0,
            failures: 0,
            rest: 0,
            ..lemma
        });
    }

    fn raise(
        &mut self,
        focus: Id,
        level: usize,
        rules: &mut dyn AnyRules,
        run: &mut Run,
    ) -> Result<(), Interrupt> {
        let changed_at = self.levels[level..]
            .iter()
            .map(|level| level.changed_at)
            .max()
            .unwrap_or(0);
        let mut index = 0;
        while let Some(lemma) = self.levels[level].lemmas.get_mut(index) {
            if lemma.stuck_at >= changed_at || lemma.passes_up() {
                index += 1;
                continue;
            }
            let request = Request {
                scopes: &self.scopes[level..],
                ..Request::new(&lemma.cube)
            };
            let Saturation::Closed(clash) = rules.saturate(&request, run)? else {
                lemma.fail(self.time);
                index += 1;
                continue;
            };
            let lemma = self.levels[level].lemmas.swap_remove(index);
            self.stale += 1;
            match self.level_of(&clash) {
                Some(blocked_at) => self.add(focus, blocked_at + 1, lemma, rules, run),
                None => {
                    rules.block(&lemma.blame, clash.entry, run);
                }
            }
        }
        Ok(())
    }

    /// Moves to fresh scopes once most exclusions are stale.
    fn compact(&mut self, focus: Id, rules: &mut dyn AnyRules, run: &mut Run) {
        let live: usize = self.levels.iter().map(|level| level.lemmas.len()).sum();
        if self.stale > 2 * live + 200 {
            self.stale = 0;
            for (scope, level) in self.scopes.iter_mut().zip(&self.levels).skip(1) {
                rules.exclude(
                    &FormulaSet::new(),
                    Some(std::mem::replace(scope, Scope::fresh(run))),
                );
                for lemma in level.lemmas.iter() {
                    lemma.add_to_solver(focus, *scope, rules);
                }
            }
        }
    }
}

impl Lemma {
    /// A lemma that keeps failing to rise is tried ever more rarely. On the way to a distant eventuality
    /// every level has one, and trying them all at each new level would cost the square of the distance.
    fn fail(&mut self, time: u64) {
        self.failures += 1;
        (self.stuck_at, self.rest) = (time, self.failures.saturating_pow(2) / 16);
    }

    fn passes_up(&mut self) -> bool {
        let is_resting = self.rest > 0;
        self.rest -= u32::from(is_resting);
        is_resting
    }

    fn add_to_solver(&self, focus: Id, scope: Scope, rules: &mut dyn AnyRules) {
        let mut excluded = self.blame.clone();
        excluded.insert(focus);
        rules.exclude(&excluded, Some(scope));
    }
}
