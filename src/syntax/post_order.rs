//! The distinct nodes of an expression as an array, in post-order.
//!
//! A loop over the array replaces recursion, and visits a shared node only once.

use super::Expr;
use crate::util::hash::Map;
use std::convert::Infallible;
use std::ops::Deref;

/// Most small formulas fit in so many entries.
const INITIAL_CAPACITY: usize = 32;
/// An array with no more capacity than this is not worth shrinking.
const MAX_UNSHRUNK_CAPACITY: usize = 64;

/// Invariant: an entry comes after its operands, and the root comes last.
pub(crate) struct PostOrder<'a> {
    entries: Vec<PostOrderEntry<'a>>,
}

pub(crate) struct PostOrderEntry<'a> {
    pub(crate) expr: &'a Expr,
    /// The indices of the operands' entries. Those beyond the arity mean nothing.
    operands: [u32; 2],
    /// How many times this entry is an operand.
    pub(crate) uses: u32,
}

impl PostOrderEntry<'_> {
    /// The indices of the operands' entries, from left to right.
    pub(crate) fn operands(&self) -> impl DoubleEndedIterator<Item = usize> + use<> {
        self.operands
            .into_iter()
            .take(self.expr.operands().len())
            .map(|index| index as usize)
    }
}

/// A step of the depth-first search.
enum Visit<'a> {
    Enter(&'a Expr),
    /// All operands of the node have their entries.
    Leave(&'a Expr),
}

impl<'a> PostOrder<'a> {
    pub(crate) fn new(root: &'a Expr) -> Self {
        let Ok(post_order) = Self::watched(root, &mut || Ok::<_, Infallible>(()));
        post_order
    }

    /// Calls `watch` at each node, and gives up if that call fails.
    pub(crate) fn watched<E>(
        root: &'a Expr,
        watch: &mut dyn FnMut() -> Result<(), E>,
    ) -> Result<Self, E> {
        let mut entries: Vec<PostOrderEntry<'a>> = Vec::with_capacity(INITIAL_CAPACITY);
        let mut index_by_address: Map<usize, u32> = Map::default();
        // The indices of the entries whose parent has not been left yet.
        let mut finished: Vec<u32> = Vec::with_capacity(INITIAL_CAPACITY);
        let mut stack = Vec::with_capacity(INITIAL_CAPACITY);
        stack.push(Visit::Enter(root));
        while let Some(visit) = stack.pop() {
            match visit {
                Visit::Enter(expr) => {
                    if expr.is_shared()
                        && let Some(&index) = index_by_address.get(&expr.address())
                    {
                        finished.push(index);
                    } else {
                        stack.push(Visit::Leave(expr));
                        stack.extend(expr.operands().iter().rev().map(Visit::Enter));
                    }
                }
                Visit::Leave(expr) => {
                    watch()?;
                    let index = entries.len() as u32;
                    let mut operands = [0; 2];
                    for operand in operands[..expr.operands().len()].iter_mut().rev() {
                        *operand = finished.pop().expect("operands finish before their parent");
                        debug_assert!(*operand < index);
                        entries[*operand as usize].uses += 1;
                    }
                    // The search meets the root only once, however many references it has.
                    let is_root = stack.is_empty();
                    if expr.is_shared() && !is_root {
                        index_by_address.insert(expr.address(), index);
                    }
                    finished.push(index);
                    entries.push(PostOrderEntry {
                        expr,
                        operands,
                        uses: 0,
                    });
                }
            }
        }
        debug_assert_eq!(entries[entries.len() - 1].expr.address(), root.address());
        entries.shrink_to(MAX_UNSHRUNK_CAPACITY);
        Ok(Self { entries })
    }

    pub(crate) fn heap_bytes(&self) -> usize {
        size_of_val(&self.entries[..])
    }

    /// Computes from the leaves up, and drops each value after its last use.
    pub(crate) fn fold<T: Clone, E>(
        &self,
        mut visit: impl FnMut(&'a Expr, &mut [T]) -> Result<T, E>,
    ) -> Result<T, E> {
        let mut values: Vec<CountedValue<T>> = Vec::with_capacity(self.len());
        loop {
            let entry = &self.entries[values.len()];
            let mut operand = |side: usize| values[entry.operands[side] as usize].use_once();
            let value = match entry.expr.operands().len() {
                0 => visit(entry.expr, &mut [])?,
                1 => visit(entry.expr, &mut [operand(0)])?,
                _ => visit(entry.expr, &mut [operand(0), operand(1)])?,
            };
            let is_root = values.len() + 1 == self.len();
            if is_root {
                return Ok(value);
            }
            values.push(CountedValue {
                value: Some(value),
                uses_left: entry.uses,
            });
        }
    }
}

/// The value of an entry in a fold.
struct CountedValue<T> {
    value: Option<T>,
    uses_left: u32,
}

impl<T: Clone> CountedValue<T> {
    /// Clones the value, or moves it out on its last use.
    fn use_once(&mut self) -> T {
        self.uses_left -= 1;
        let value = if self.uses_left == 0 {
            self.value.take()
        } else {
            self.value.clone()
        };
        value.expect("a value stays until its last use")
    }
}

impl<'a> Deref for PostOrder<'a> {
    type Target = [PostOrderEntry<'a>];

    #[inline]
    fn deref(&self) -> &Self::Target {
        &self.entries
    }
}
