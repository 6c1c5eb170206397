//! Proofs that an eventuality is out of reach, by induction on the number of steps.
//!
//! Each eventuality has a ladder of levels. Level 0 excludes the states that postpone it. A lemma
//! at level k > 0 excludes the states that postpone it into a label with a certain *cube* of
//! demands. Invariant: that cube has no state under the exclusions of levels k - 1 and above.
//!
//! So if some level above 0 has no lemma, those above it support each other: from their cubes the
//! refuter keeps the eventuality postponed for ever. The cubes are dead.

use crate::budget::{Charge, Interrupt, Run};
use crate::calculus::AnyRules;
use crate::dag::{FormulaSet, Id};
use crate::hash::Map;
use crate::saturation::{Clash, Request, Saturation, Scope};

struct Lemma {
    cube: FormulaSet,
    /// The formulas of a state that force the cube on a successor.
    blame: FormulaSet,
    /// The time at which it last failed to rise.
    stuck_at: u64,
    _charge: Charge,
}

struct Level {
    lemmas: Vec<Lemma>,
    /// The time at which it last got a lemma.
    changed_at: u64,
}

#[derive(Default)]
struct Ladder {
    levels: Vec<Level>,
    /// One for each level.
    scopes: Vec<Scope>,
    /// Exclusions that lemmas have left behind in lower scopes.
    stale: usize,
    time: u64,
}

#[derive(Default)]
pub(super) struct Frames {
    ladders: Map<Id, Ladder>,
}

impl Frames {
    /// The scopes under which a state meets `focus` within `level` steps, as far as is known.
    pub(super) fn scopes(&mut self, focus: Id, level: usize, rules: &mut dyn AnyRules, run: &mut Run) -> &[Scope] {
        let ladder = self.ladders.entry(focus).or_default();
        ladder.reach(focus, level, rules, run);
        &ladder.scopes[level..]
    }

    /// The lowest level that `clash` rests on, if any.
    pub(super) fn level_of(&self, focus: Id, clash: &Clash) -> Option<usize> {
        self.ladders.get(&focus)?.level_of(clash)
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
        let ladder = self.ladders.entry(focus).or_default();
        for lower in ladder.levels.iter_mut().take(level + 1) {
            let before = lower.lemmas.len();
            lower.lemmas.retain(|lemma| !blame.is_subset(&lemma.blame));
            ladder.stale += before - lower.lemmas.len();
        }
        let mut charge = run.charge();
        charge.set(size_of::<Lemma>() + cube.heap_bytes() + blame.heap_bytes());
        run.statistics.lemmas += 1;
        ladder.add(focus, level, Lemma { cube, blame, stuck_at: 0, _charge: charge }, rules, run);
    }

    /// Raises the lemmas of levels up to `top` as far as they go, and concludes if a level empties.
    pub(super) fn push(
        &mut self,
        focus: Id,
        top: usize,
        rules: &mut dyn AnyRules,
        run: &mut Run,
    ) -> Result<(), Interrupt> {
        let Some(ladder) = self.ladders.get_mut(&focus) else { return Ok(()) };
        for level in 1..=top {
            ladder.raise(focus, level, rules, run)?;
            if ladder.levels[level].lemmas.is_empty() {
                for lemma in ladder.levels.drain(level..).flat_map(|level| level.lemmas) {
                    rules.exclude(&lemma.blame, None);
                }
                ladder.scopes.drain(level..).for_each(|scope| rules.exclude(&FormulaSet::new(), Some(scope)));
                ladder.time += 1;
                ladder.levels[level - 1].changed_at = ladder.time;
                break;
            }
        }
        ladder.compact(focus, rules, run);
        Ok(())
    }
}

impl Ladder {
    fn reach(&mut self, focus: Id, level: usize, rules: &mut dyn AnyRules, run: &mut Run) {
        while self.scopes.len() <= level {
            self.scopes.push(Scope::fresh(run));
            self.levels.push(Level { lemmas: Vec::new(), changed_at: 0 });
            if let [base] = self.scopes[..] {
                rules.exclude(&FormulaSet::from_iter([focus]), Some(base));
            }
        }
    }

    fn level_of(&self, clash: &Clash) -> Option<usize> {
        clash.scopes.iter().filter_map(|used| self.scopes.iter().position(|scope| scope == used)).min()
    }

    fn add(&mut self, focus: Id, level: usize, lemma: Lemma, rules: &mut dyn AnyRules, run: &mut Run) {
        self.reach(focus, level, rules, run);
        lemma.teach(focus, self.scopes[level], rules);
        self.time += 1;
        self.levels[level].changed_at = self.time;
        self.levels[level].lemmas.push(Lemma { stuck_at: 0, ..lemma });
    }

    fn raise(&mut self, focus: Id, level: usize, rules: &mut dyn AnyRules, run: &mut Run) -> Result<(), Interrupt> {
        let changed_at = self.levels[level..].iter().map(|level| level.changed_at).max().unwrap_or(0);
        let mut index = 0;
        while let Some(lemma) = self.levels[level].lemmas.get(index) {
            if lemma.stuck_at >= changed_at {
                index += 1;
                continue;
            }
            let request = Request { scopes: &self.scopes[level..], ..Request::new(&lemma.cube) };
            let Saturation::Closed(clash) = rules.saturate(&request, run)? else {
                self.levels[level].lemmas[index].stuck_at = self.time;
                index += 1;
                continue;
            };
            let lemma = self.levels[level].lemmas.swap_remove(index);
            self.stale += 1;
            match self.level_of(&clash) {
                Some(blocked_at) => self.add(focus, blocked_at + 1, lemma, rules, run),
                None => rules.exclude(&lemma.blame, None),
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
                rules.exclude(&FormulaSet::new(), Some(std::mem::replace(scope, Scope::fresh(run))));
                level.lemmas.iter().for_each(|lemma| lemma.teach(focus, *scope, rules));
            }
        }
    }
}

impl Lemma {
    fn teach(&self, focus: Id, scope: Scope, rules: &mut dyn AnyRules) {
        let mut excluded = self.blame.clone();
        excluded.insert(focus);
        rules.exclude(&excluded, Some(scope));
    }
}
