//! The tuning values of the solver, each with its effect.
//!
//! They decide how fast a state is found, and which state, but never whether a label has one.

// Assumptions and expansion

/// A demand is frequent if at most one request in so many has lacked it. Frequent demands share a
/// decision level, which need not be propagated again while they stay the same.
pub(super) const FREQUENT_DEMAND_MISS_RATIO: u32 = 4;

/// How many exclusions are held back until the first request says whether to keep a proof log.
/// Further exclusions go straight to the solver, which then keeps no log.
pub(super) const MAX_EARLY_EXCLUSIONS: usize = 64;

/// If a request has more formulas to settle than this, they are expanded before the first decision.
/// A clause that is added between those decisions can undo them all, which would be quadratic.
pub(super) const MAX_LAZILY_SETTLED: usize = 256;

/// The steps of expansion between two checks of the limits.
pub(super) const EXPANSION_BATCH_STEPS: usize = 1000;

/// Room for so many variables is reserved at once. Growing the arrays from nothing would take a
/// tenth of the time of a small decision.
pub(super) const INITIAL_VARIABLES: usize = 16;

/// How many literals the marks of the branch grow by, so that they are seldom resized.
pub(super) const BRANCH_MARKS_GROWTH: usize = 64;

// Decisions

/// Each conflict multiplies the weight of all earlier conflicts by this. A lower value makes VSIDS
/// follow the latest conflicts more closely.
pub(super) const VSIDS_DECAY: f64 = 0.95;

/// How many leading conjuncts of a case are compared with the theory's solution. The rest are
/// ignored, so that a long conjunction does not slow each decision.
pub(super) const MAX_WEIGHED_CONJUNCTS: usize = 6;

// Learning

/// How many antecedents deep minimisation looks for a proof that a literal is redundant. More depth
/// gives shorter clauses, and takes more time and stack.
pub(super) const MAX_MINIMISATION_DEPTH: u32 = 12;

// Restarts

/// The conflicts for which a label first follows the tableau's order, and then VSIDS. Both spans
/// then double.
pub(super) const FIRST_MODE_CONFLICTS: u64 = 4096;

/// The conflicts between two restarts in the tableau's order. Such a restart only gives the solver
/// a chance to reduce its clause database.
pub(super) const TABLEAU_RESTART_CONFLICTS: u64 = FIRST_MODE_CONFLICTS;

/// The conflicts that one unit of the Luby sequence stands for, under VSIDS.
pub(super) const LUBY_UNIT_CONFLICTS: u64 = 100;

// Clause-database reduction

/// A count of clauses that triggers a reduction. It grows with the database, so that the cost of a
/// reduction is spread over the clauses that caused it.
pub(super) struct Threshold {
    base: usize,
    /// How much each earlier reduction raises the threshold.
    per_reduction: usize,
    /// So many clauses in the database raise the threshold by one.
    clauses_per_increment: usize,
}

impl Threshold {
    #[inline]
    pub(super) fn at(&self, reductions: usize, clauses: usize) -> usize {
        self.base + self.per_reduction * reductions + clauses / self.clauses_per_increment
    }
}

/// For long clauses learned since the last reduction. A higher threshold keeps more of them, which
/// saves conflicts and slows propagation.
pub(super) const LEARNED_THRESHOLD: Threshold = Threshold {
    base: 2000,
    per_reduction: 100,
    clauses_per_increment: 8,
};

/// For clauses of closed scopes, which only take room in the watch lists.
pub(super) const GARBAGE_THRESHOLD: Threshold = Threshold {
    base: 200,
    per_reduction: 0,
    clauses_per_increment: 4,
};

/// For blocking clauses since the last reduction, which tend to subsume older clauses.
pub(super) const BLOCKING_THRESHOLD: Threshold = Threshold {
    base: 200,
    per_reduction: 0,
    clauses_per_increment: 4,
};

/// Learned clauses with at most this LBD are glue clauses, and survive every reduction.
pub(super) const MAX_GLUE_LBD: u32 = 2;

/// A reduction looks for subsumed clauses only after more new blocking clauses than this. Fewer
/// would subsume too little to pay for the search.
pub(super) const SUBSUMPTION_THRESHOLD: usize = 64;

/// The most literals, over all clauses, that one search for subsumed clauses indexes. It bounds the
/// memory of the occurrence lists.
pub(super) const MAX_SUBSUMPTION_LITERALS: usize = 1 << 15;

/// The work that the search for subsumed clauses may do for each literal that it has indexed.
pub(super) const SUBSUMPTION_WORK_PER_LITERAL: usize = 16;
