//! IC3 for eventualities: proofs that one is out of reach, by induction on the number of steps.
//!
//! Each eventuality has a sequence of frames, which count steps backwards from where it is met.
//! Frame 0 excludes the states that postpone the eventuality. A lemma of frame k > 0 excludes the
//! states that postpone it into a label with a certain *cube* of demands. Invariant: that cube has
//! no state under the exclusions of frames k - 1 and above.
//!
//! So if some frame above 0 has no lemma, the lemmas above it are inductive: from their cubes the
//! refuter keeps the eventuality postponed for ever. The cubes are dead.

use super::tuning::{PROPAGATION_BACKOFF_DIVISOR, STALE_CLAUSE_ALLOWANCE};
use crate::calculus::AnyRules;
use crate::dag::{FormulaSet, Id};
use crate::run::proof_log::{Derivation, EntryId, ProofLog};
use crate::run::{Interrupt, Reservation, Run};
use crate::sat::{Clash, Request, Saturation, Scope};
use crate::util::hash::Map;

struct Lemma {
    cube: FormulaSet,
    /// The formulas of a state that force the cube on a successor.
    blame: FormulaSet,
    backoff: Backoff,
    _reservation: Reservation,
}

/// A lemma that keeps failing to propagate is tried ever more rarely. On the way to a distant
/// eventuality every frame has such a lemma, and trying them all for each new frame would cost the
/// square of the distance.
#[derive(Default)]
struct Backoff {
    /// The time at which the lemma last failed to propagate.
    failed_at: u64,
    /// How often it has failed to leave its present frame.
    failures: u32,
    /// How many chances it is still to skip.
    skips: u32,
}

#[derive(Default)]
struct Frame {
    lemmas: Vec<Lemma>,
    /// The time at which this frame last got a lemma.
    changed_at: u64,
}

/// The frames of one eventuality. A frame's index is its level.
struct FrameSequence {
    focus: Id,
    frames: Vec<Frame>,
    /// For each frame, the scope of its exclusions.
    scopes: Vec<Scope>,
    /// How many exclusions the solver still has for lemmas that were propagated or subsumed.
    stale: usize,
    /// A logical clock, which advances with each change to a frame.
    time: u64,
}

#[derive(Default)]
pub(super) struct Frames {
    sequences: Map<Id, FrameSequence>,
}

impl Frames {
    fn sequence(&mut self, focus: Id) -> &mut FrameSequence {
        self.sequences
            .entry(focus)
            .or_insert_with(|| FrameSequence {
                focus,
                frames: Vec::new(),
                scopes: Vec::new(),
                stale: 0,
                time: 0,
            })
    }

    /// The scopes under which a state meets `focus` within `level` steps, as far as is known.
    pub(super) fn scopes(
        &mut self,
        focus: Id,
        level: usize,
        rules: &mut dyn AnyRules,
        run: &mut Run,
    ) -> &[Scope] {
        let sequence = self.sequence(focus);
        sequence.extend_to(level, rules, run);
        &sequence.scopes[level..]
    }

    /// The lowest level that `clash` rests on, if any.
    pub(super) fn level_of(&self, focus: Id, clash: &Clash) -> Option<usize> {
        self.sequences.get(&focus)?.level_of(clash)
    }

    /// Adds a lemma at `level`, and drops the lemmas that it subsumes.
    pub(super) fn learn(
        &mut self,
        focus: Id,
        level: usize,
        cube: FormulaSet,
        blame: FormulaSet,
        rules: &mut dyn AnyRules,
        run: &mut Run,
    ) {
        let sequence = self.sequence(focus);
        for lower in sequence.frames.iter_mut().take(level + 1) {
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
            backoff: Backoff::default(),
            _reservation: reservation,
        };
        sequence.add(level, lemma, rules, run);
    }

    /// Propagates the lemmas of the frames up to `top` as far as they go. If a frame empties, the
    /// lemmas above it are inductive, and their cubes are blocked for good.
    pub(super) fn propagate(
        &mut self,
        focus: Id,
        top: usize,
        rules: &mut dyn AnyRules,
        run: &mut Run,
    ) -> Result<(), Interrupt> {
        let sequence = self.sequence(focus);
        for level in 1..=top {
            sequence.propagate(level, rules, run)?;
            if sequence.frames[level].lemmas.is_empty() {
                sequence.block_inductive(level, rules, run)?;
                break;
            }
        }
        sequence.compact(rules, run);
        Ok(())
    }
}

/// Tests whether `label` is inductive alone, and if so blocks it. Some state has led from the label
/// back to itself by way of `blame`.
///
/// Lemmas are made as small as they can be. So if it takes all of a large label to stay away from
/// `focus`, the frames find that out by only one formula for each level.
pub(super) fn is_self_inductive(
    focus: Id,
    label: &FormulaSet,
    blame: FormulaSet,
    rules: &mut dyn AnyRules,
    run: &mut Run,
) -> Result<bool, Interrupt> {
    let scope = Scope::fresh(run);
    exclude_postponing(focus, &blame, scope, rules);
    let request = Request {
        scopes: &[scope],
        ..Request::new(label)
    };
    let outcome = rules.saturate(&request, run);
    rules.close_scope(scope);
    let is_dead = matches!(outcome?, Saturation::Closed(_));
    if is_dead {
        rules.exclude(&blame, None);
    }
    Ok(is_dead)
}

/// Within `scope`, no state that holds `blame` may postpone `focus`.
fn exclude_postponing(focus: Id, blame: &FormulaSet, scope: Scope, rules: &mut dyn AnyRules) {
    let mut excluded = blame.clone();
    excluded.insert(focus);
    rules.exclude(&excluded, Some(scope));
}

/// Shows in `log` that `lemmas` are inductive together, and returns the entry of each hypothesis.
///
/// The lemmas were found at many levels, and with the help of others that are gone. So each is
/// shown once more, in one scope that has just these.
fn record_induction(
    focus: Id,
    lemmas: &[Lemma],
    log: &ProofLog,
    rules: &mut dyn AnyRules,
    run: &mut Run,
) -> Result<Vec<EntryId>, Interrupt> {
    let scope = Scope::fresh(run);
    log.entries().scope = Some(scope.0);
    let hypothesis = |dead| Derivation::Hypothesis {
        eventuality: focus.number(),
        dead,
    };
    let mut entries = Vec::new();
    for lemma in lemmas {
        let exclude = || exclude_postponing(focus, &lemma.blame, scope, rules);
        entries.extend(log.exclude_because(hypothesis(None), exclude));
    }
    for (lemma, &entry) in lemmas.iter().zip(&entries) {
        let request = Request {
            scopes: &[scope],
            ..Request::new(&lemma.cube)
        };
        if let Saturation::Closed(clash) = rules.saturate(&request, run)? {
            log.entries()[entry].derivation = hypothesis(clash.entry);
        }
    }
    log.entries().scope = None;
    rules.close_scope(scope);
    Ok(entries)
}

impl FrameSequence {
    /// Adds empty frames until there is one at `level`.
    fn extend_to(&mut self, level: usize, rules: &mut dyn AnyRules, run: &mut Run) {
        while self.scopes.len() <= level {
            let scope = Scope::fresh(run);
            if self.scopes.is_empty() {
                exclude_postponing(self.focus, &FormulaSet::new(), scope, rules);
            }
            self.scopes.push(scope);
            self.frames.push(Frame::default());
        }
        debug_assert_eq!(self.frames.len(), self.scopes.len());
    }

    fn level_of(&self, clash: &Clash) -> Option<usize> {
        let level = |used| self.scopes.iter().position(|scope| scope == used);
        clash.scopes.iter().filter_map(level).min()
    }

    fn add(&mut self, level: usize, mut lemma: Lemma, rules: &mut dyn AnyRules, run: &mut Run) {
        debug_assert!(level > 0, "frame 0 has no lemmas");
        self.extend_to(level, rules, run);
        exclude_postponing(self.focus, &lemma.blame, self.scopes[level], rules);
        lemma.backoff = Backoff::default();
        self.frames[level].lemmas.push(lemma);
        self.touch(level);
    }

    fn touch(&mut self, level: usize) {
        self.time += 1;
        self.frames[level].changed_at = self.time;
    }

    /// Moves each lemma of the frame at `level` whose cube has no state there to a higher frame.
    fn propagate(
        &mut self,
        level: usize,
        rules: &mut dyn AnyRules,
        run: &mut Run,
    ) -> Result<(), Interrupt> {
        let changed_at = self.frames[level..]
            .iter()
            .map(|frame| frame.changed_at)
            .max()
            .unwrap_or(0);
        let mut index = 0;
        while let Some(lemma) = self.frames[level].lemmas.get_mut(index) {
            if !lemma.backoff.takes_chance(changed_at) {
                index += 1;
                continue;
            }
            let request = Request {
                scopes: &self.scopes[level..],
                ..Request::new(&lemma.cube)
            };
            let Saturation::Closed(clash) = rules.saturate(&request, run)? else {
                lemma.backoff.fail(self.time);
                index += 1;
                continue;
            };
            let lemma = self.frames[level].lemmas.swap_remove(index);
            self.stale += 1;
            match self.level_of(&clash) {
                Some(blocked_at) => self.add(blocked_at + 1, lemma, rules, run),
                None => rules.block(&lemma.blame, clash.entry, run),
            }
        }
        Ok(())
    }

    /// The frame at `level` is empty. Blocks the cubes of all higher frames, and drops those
    /// frames.
    fn block_inductive(
        &mut self,
        level: usize,
        rules: &mut dyn AnyRules,
        run: &mut Run,
    ) -> Result<(), Interrupt> {
        debug_assert!(self.frames[level].lemmas.is_empty());
        let lemmas: Vec<Lemma> = self
            .frames
            .drain(level..)
            .flat_map(|frame| frame.lemmas)
            .collect();
        let scopes = self.scopes.split_off(level);
        let mut recorded = 0;
        if let Some(log) = run.proof_log.clone() {
            let hypotheses = run.without_preemption(|run| {
                record_induction(self.focus, &lemmas, &log, rules, run)
            })?;
            for (lemma, &hypothesis) in lemmas.iter().zip(&hypotheses) {
                log.exclude_because(Derivation::Induction(hypothesis), || {
                    rules.exclude(&lemma.blame, None)
                });
            }
            recorded = hypotheses.len();
        }
        for lemma in &lemmas[recorded..] {
            rules.exclude(&lemma.blame, None);
        }
        for scope in scopes {
            rules.close_scope(scope);
        }
        self.touch(level - 1);
        Ok(())
    }

    /// Moves the lemmas to fresh scopes once most exclusions are stale.
    fn compact(&mut self, rules: &mut dyn AnyRules, run: &mut Run) {
        let live: usize = self.frames.iter().map(|frame| frame.lemmas.len()).sum();
        if self.stale <= 2 * live + STALE_CLAUSE_ALLOWANCE {
            return;
        }
        self.stale = 0;
        for (scope, frame) in self.scopes.iter_mut().zip(&self.frames).skip(1) {
            rules.close_scope(*scope);
            *scope = Scope::fresh(run);
            for lemma in &frame.lemmas {
                exclude_postponing(self.focus, &lemma.blame, *scope, rules);
            }
        }
    }
}

impl Backoff {
    fn fail(&mut self, time: u64) {
        self.failures += 1;
        self.failed_at = time;
        self.skips = self.failures.saturating_pow(2) / PROPAGATION_BACKOFF_DIVISOR;
    }

    /// Whether to try the lemma now, given when the frames that it rests on last changed.
    fn takes_chance(&mut self, changed_at: u64) -> bool {
        if self.failed_at >= changed_at {
            return false;
        }
        if self.skips > 0 {
            self.skips -= 1;
            return false;
        }
        true
    }
}
