//! The syntax tree that every logic shares: immutable nodes with reference counts.

use super::{Error, Grammar, Name, Op, PostOrder, Text};
use crate::util::hash::{FixedState, Set};
use smallvec::{SmallVec, smallvec};
use std::convert::Infallible;
use std::fmt;
use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::Arc;

/// A formula, or a part of one, that no logic has admitted yet.
///
/// Path formulas, concepts and first-order formulas are built as `Expr`s;
/// [`Formula::new`](crate::Formula::new) then admits the whole to a logic. Cloning shares
/// the tree, and every operation takes time in the number of shared nodes.
///
/// ```
/// use temporal_tableaux::{Ectl, Expr, Formula, Op};
///
/// let path = Expr::atom("p").until(Expr::atom("q").always());
/// let phi = Formula::<Ectl>::new(path.all_paths())?;
/// match (phi.expr().op(), phi.expr().operands()) {
///     (Op::AllPaths, [path]) => assert_eq!(path.to_string(), "p U G q"),
///     _ => unreachable!(),
/// }
/// # Ok::<(), temporal_tableaux::Error>(())
/// ```
#[derive(Clone)]
pub struct Expr(Arc<Node>);

struct Node {
    op: Op,
    operands: SmallVec<[Expr; 2]>,
    /// The hash of the whole tree, so that hashing and most comparisons take constant time.
    hash: u64,
}

impl Expr {
    /// The memory of one node, with its two reference counts.
    pub(crate) const NODE_BYTES: usize = size_of::<Node>() + 2 * size_of::<usize>();

    /// `operands` must be as many as `op` takes.
    pub(crate) fn node(op: Op, operands: impl IntoIterator<Item = Expr>) -> Self {
        let operands: SmallVec<[Expr; 2]> = operands.into_iter().collect();
        assert_eq!(op.arity(), operands.len());
        let hash = FixedState::default().hash_one((&op, &operands));
        Self(Arc::new(Node { op, operands, hash }))
    }

    /// Applies any operator.
    ///
    /// # Errors
    /// If the operands are not as many as `op` takes.
    pub fn new(op: Op, operands: impl IntoIterator<Item = Expr>) -> Result<Self, Error> {
        let operands: SmallVec<[Expr; 2]> = operands.into_iter().collect();
        let arity = op.arity();
        let given = operands.len();
        if given != arity {
            let message = format!("{op:?} takes {arity} operands, not {given}");
            return Err(Error::syntax(message));
        }
        Ok(Self::node(op, operands))
    }

    /// The operator at the top.
    #[inline]
    pub fn op(&self) -> &Op {
        &self.0.op
    }

    /// The operands, from left to right.
    #[inline]
    pub fn operands(&self) -> &[Expr] {
        &self.0.operands
    }

    /// Computes a value from the leaves up. `visit` gets each shared node once, with the
    /// values of its operands.
    ///
    /// ```
    /// use temporal_tableaux::Expr;
    ///
    /// let huge = (0..1000).fold(Expr::atom("p"), |e, _| e.clone().until(e));
    /// assert_eq!(huge.fold(|_, below: &[u32]| 1 + below.iter().max().unwrap_or(&0)), 1001);
    /// ```
    pub fn fold<T: Clone>(&self, mut visit: impl FnMut(&Expr, &[T]) -> T) -> T {
        let Ok(value) = self.try_fold(|expr, operands| Ok::<_, Infallible>(visit(expr, operands)));
        value
    }

    /// Like [`fold`](Self::fold), but stops at the first error.
    ///
    /// # Errors
    /// Those of `visit`.
    pub fn try_fold<T: Clone, E>(
        &self,
        mut visit: impl FnMut(&Expr, &[T]) -> Result<T, E>,
    ) -> Result<T, E> {
        PostOrder::new(self).fold(|expr, operands| visit(expr, operands))
    }

    /// Replaces atoms, all at once; those for which `replacement` has nothing stay.
    /// A quantifier above an atom binds the variables of its replacement.
    pub fn substitute(&self, mut replacement: impl FnMut(&Name) -> Option<Expr>) -> Expr {
        self.fold(|expr, operands| match expr.op() {
            Op::Atom(name) => replacement(name).unwrap_or_else(|| expr.clone()),
            op => Expr::node(op.clone(), operands.iter().cloned()),
        })
    }

    /// The operands of the top-level `&`s, from left to right. A shared node counts once.
    pub(crate) fn conjuncts(&self) -> Vec<&Expr> {
        let mut conjuncts = Vec::new();
        let mut stack = vec![self];
        let mut seen = Set::default();
        while let Some(expr) = stack.pop() {
            if expr.is_shared() {
                let is_new = seen.insert(expr.address());
                if !is_new {
                    continue;
                }
            }
            match expr.op() {
                Op::And => stack.extend(expr.operands().iter().rev()),
                _ => conjuncts.push(expr),
            }
        }
        conjuncts
    }

    /// The identity of the node. Clones have the same address, but equal trees need not.
    #[inline]
    pub(crate) fn address(&self) -> usize {
        Arc::as_ptr(&self.0) as usize
    }

    /// Whether the node may have several parents. If not, a traversal meets it only once and need
    /// not remember it.
    #[inline]
    pub(crate) fn is_shared(&self) -> bool {
        Arc::strong_count(&self.0) > 1
    }
}

/// The default would recurse, and overflow the stack on a deep formula.
impl Drop for Node {
    fn drop(&mut self) {
        let mut stack = std::mem::take(&mut self.operands);
        while let Some(operand) = stack.pop() {
            if let Some(mut node) = Arc::into_inner(operand.0) {
                stack.append(&mut node.operands);
            }
        }
    }
}

impl PartialEq for Expr {
    fn eq(&self, other: &Self) -> bool {
        let mut stack: SmallVec<[_; 8]> = smallvec![(self, other)];
        let mut compared = Set::default();
        while let Some((a, b)) = stack.pop() {
            if Arc::ptr_eq(&a.0, &b.0) {
                continue;
            }
            if a.0.hash != b.0.hash || a.op() != b.op() {
                return false;
            }
            // Comparing a pair of shared nodes again on each path to it would be exponential.
            if a.is_shared() || b.is_shared() {
                let is_new = compared.insert((a.address(), b.address()));
                if !is_new {
                    continue;
                }
            }
            stack.extend(a.operands().iter().zip(b.operands()));
        }
        true
    }
}

impl Eq for Expr {}

impl Hash for Expr {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}

impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Text::new(self, &Grammar::EVERYTHING).fmt(f)
    }
}

impl fmt::Debug for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`{self}`")
    }
}
