//! Labels with all their states, and states with all their successors.

use crate::calculus::{AnyRules, AnyState};
use crate::dag::FormulaSet;
use crate::explain::Step;
use crate::run::{Interrupt, Reservation, Run};
use crate::sat::{Request, Saturation, Scope};
use crate::util::hash::Interner;
use crate::util::heap_size::{block_bytes, vec_bytes};

/// The capacity that a `Vec` of indices gets at its first push.
const FIRST_CAPACITY: usize = 4;

pub(crate) struct Graph {
    pub(crate) labels: Interner<FormulaSet>,
    /// One for each label.
    pub(crate) listed: Vec<Listed>,
    pub(crate) states: Vec<State>,
    /// The memory that the entries of those lists point to.
    spilled: usize,
    reservation: Reservation,
}

/// How far the states of a label have been listed.
pub(crate) struct Listed {
    pub(crate) states: Vec<usize>,
    /// Excludes the states that are no better than a listed one. `None` once all are listed.
    pub(super) scope: Option<Scope>,
    /// A core of the label, if it has no state at all.
    pub(super) clash: Option<FormulaSet>,
    /// When explaining: how every branch closes, if it has no state at all.
    pub(crate) refutation: Vec<Step>,
    /// Whether a blocking clause for this label has been learned.
    pub(super) is_blocked: bool,
}

pub(crate) struct State {
    pub(crate) state: AnyState,
    pub(crate) edges: Vec<Edge>,
    /// When explaining: how it comes from its label.
    pub(crate) steps: Vec<Step>,
}

pub(crate) struct Edge {
    pub(crate) rule: &'static str,
    pub(crate) target: usize,
    pub(crate) postponed: FormulaSet,
    pub(super) lapses: FormulaSet,
}

impl Graph {
    /// The index of the root label.
    pub(crate) const ROOT: usize = 0;

    pub(crate) fn new(root: FormulaSet, run: &mut Run) -> Self {
        let mut graph = Self {
            labels: Interner::default(),
            listed: Vec::new(),
            states: Vec::new(),
            spilled: 0,
            reservation: run.reservation(),
        };
        graph.label(root, run);
        graph
    }

    fn allocate(&mut self, bytes: usize) {
        self.spilled += bytes;
        self.reservation.set(
            self.labels.heap_bytes()
                + vec_bytes(&self.listed)
                + vec_bytes(&self.states)
                + self.spilled,
        );
    }

    fn label(&mut self, demands: FormulaSet, run: &mut Run) -> usize {
        let bytes = block_bytes::<usize>(FIRST_CAPACITY) + demands.heap_bytes();
        let (label, is_new) = self.labels.insert(demands);
        if is_new {
            let scope = Some(Scope::fresh(run));
            self.listed.push(Listed {
                states: Vec::new(),
                scope,
                clash: None,
                refutation: Vec::new(),
                is_blocked: false,
            });
            self.allocate(bytes);
            run.statistics.labels += 1;
        }
        label
    }

    /// Lists one more state of `label`, and says whether there was one.
    ///
    /// A state is left out if it demands and postpones all that a listed one does: the first
    /// refinement of the paper on knowledge and belief, with marks counted among the formulas.
    pub(super) fn extend(
        &mut self,
        label: usize,
        rules: &mut dyn AnyRules,
        run: &mut Run,
    ) -> Result<bool, Interrupt> {
        let Some(scope) = self.listed[label].scope else {
            return Ok(false);
        };
        let demands = &self.labels[label];
        let request = Request {
            scopes: &[scope],
            ..Request::new(demands)
        };
        let state = match rules.saturate(&request, run)? {
            Saturation::Open(state) => state,
            Saturation::Closed(clash) => {
                let listed = &mut self.listed[label];
                if listed.states.is_empty() {
                    if run.explaining {
                        listed.refutation = rules.steps(&clash.demands, None, run)?;
                    }
                    listed.clash = Some(clash.demands);
                    run.statistics.dead_labels += 1;
                }
                listed.scope = None;
                rules.close_scope(scope);
                return Ok(false);
            }
        };
        let steps = if run.explaining {
            rules.steps(demands, Some(&state), run)?
        } else {
            Vec::new()
        };
        let mut edges = Vec::new();
        // All that this state demands of its successors, and all its marks.
        let mut imposed = Vec::new();
        for (index, successor) in rules.successors(&state).into_iter().enumerate() {
            imposed.extend(rules.blame(&state, index, &successor.demands).iter());
            imposed.extend(successor.postponed.iter().chain(successor.lapses.iter()));
            let target = self.label(successor.demands, run);
            edges.push(Edge {
                rule: successor.rule,
                target,
                postponed: successor.postponed,
                lapses: successor.lapses,
            });
        }
        let work = 32 + 4 * imposed.len();
        rules.exclude(&imposed.into_iter().collect(), Some(scope));
        edges.shrink_to_fit();
        let marks: usize = edges
            .iter()
            .map(|edge| edge.postponed.heap_bytes() + edge.lapses.heap_bytes())
            .sum();
        let text: usize = steps.iter().map(Step::bytes).sum();
        self.allocate(
            state.heap_bytes()
                + block_bytes::<Edge>(edges.len())
                + marks
                + text
                + size_of::<usize>(),
        );
        self.listed[label].states.push(self.states.len());
        self.states.push(State {
            state,
            edges,
            steps,
        });
        run.statistics.states += 1;
        run.step(work)?;
        Ok(true)
    }
}
