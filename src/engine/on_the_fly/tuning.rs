//! The tuning values of the on-the-fly search. None of them bears on a verdict.

/// The edges of a state with so many successors are cached. Looking such a state up costs far less
/// than making its successors again.
pub(super) const MIN_CACHED_EDGES: usize = 8;

/// From this level on, a label that leads back to itself is tested once for being inductive alone.
pub(super) const MIN_LEVEL_FOR_SELF_INDUCTION: usize = 8;

/// A lemma that has failed to propagate n times skips the next n² / this many chances.
pub(super) const PROPAGATION_BACKOFF_DIVISOR: u32 = 16;

/// Frames move to fresh scopes when their stale clauses are so many more than twice the live ones.
pub(super) const STALE_CLAUSE_ALLOWANCE: usize = 200;

/// The credit that it costs to try a core without one of its demands. Each core earns one credit.
pub(super) const SHRINK_COST: usize = 4;
/// The credit that dropping a demand earns.
pub(super) const SHRINK_REWARD: usize = 256;
/// Credit beyond this is lost, so that early successes do not pay for failures without end.
pub(super) const MAX_SHRINK_CREDIT: usize = 100_000;
/// A demand that has been needed so often in a row is tried only once in so many cores.
pub(super) const SHRINK_RETRY_INTERVAL: u32 = 16;

/// So many steps with frames pay for one step of a rollout.
pub(super) const ROLLOUT_STEP_COST: u64 = 2;
/// The credit at which the first rollout starts. Most searches are over by then.
pub(super) const FIRST_ROLLOUT_CREDIT: u64 = 1 << 14;
/// Resuming a rollout takes time in proportion to its path, so it needs this credit for each label.
pub(super) const ROLLOUT_CREDIT_PER_LABEL: u64 = 16;
