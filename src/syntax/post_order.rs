//! The shared nodes of an expression as an array, operands first.

use super::Expr;
use crate::util::hash::Map;

/// Invariant: an entry comes after its operands, and the root comes last.
pub(crate) struct PostOrder<'a> {
    entries: Vec<Entry<'a>>,
}

pub(crate) struct Entry<'a> {
    pub(crate) expr: &'a Expr,
    operands: [u32; 2],
    /// How many operand places hold this entry.
    pub(crate) uses: u32,
}

impl Entry<'_> {
    pub(crate) fn operands(&self) -> impl DoubleEndedIterator<Item = usize> + use<> {
        self.operands
            .into_iter()
            .take(self.expr.operands().len())
            .map(|index| index as usize)
    }
}

impl<'a> PostOrder<'a> {
    pub(crate) fn new(root: &'a Expr) -> Self {
        let Ok(post_order) = Self::watched(root, &mut || Ok::<_, std::convert::Infallible>(()));
        post_order
    }

    /// Calls `watch` at each node, and gives up if it fails.
    pub(crate) fn watched<E>(
        root: &'a Expr,
        watch: &mut dyn FnMut() -> Result<(), E>,
    ) -> Result<Self, E> {
        let mut entries: Vec<Entry<'a>> = Vec::with_capacity(32);
        let mut shared: Map<usize, u32> = Map::default();
        let mut finished = Vec::<u32>::with_capacity(32);
        let mut stack = Vec::with_capacity(32);
        stack.push((root, false));
        while let Some((expr, operands_done)) = stack.pop() {
            if operands_done {
                watch()?;
                let mut operands = [0; 2];
                for place in operands[..expr.operands().len()].iter_mut().rev() {
                    *place = finished.pop().unwrap_or_default();
                    entries[*place as usize].uses += 1;
                }
                // The root is met only once, whoever else holds it.
                if expr.is_shared() && !stack.is_empty() {
                    shared.insert(expr.address(), entries.len() as u32);
                }
                finished.push(entries.len() as u32);
                entries.push(Entry {
                    expr,
                    operands,
                    uses: 0,
                });
            } else if let Some(&index) = expr
                .is_shared()
                .then(|| shared.get(&expr.address()))
                .flatten()
            {
                finished.push(index);
            } else {
                stack.push((expr, true));
                stack.extend(expr.operands().iter().rev().map(|operand| (operand, false)));
            }
        }
        entries.shrink_to(64);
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
        let mut values: Vec<(Option<T>, u32)> = Vec::with_capacity(self.len());
        loop {
            let entry = &self.entries[values.len()];
            let mut take = |side: usize| {
                let (value, uses) = &mut values[entry.operands[side] as usize];
                *uses -= 1;
                if *uses == 0 {
                    value.take()
                } else {
                    value.clone()
                }
                .expect("a value stays until its last use")
            };
            let value = match entry.expr.operands().len() {
                0 => visit(entry.expr, &mut []),
                1 => visit(entry.expr, &mut [take(0)]),
                _ => visit(entry.expr, &mut [take(0), take(1)]),
            }?;
            if values.len() + 1 == self.len() {
                return Ok(value);
            }
            values.push((Some(value), entry.uses));
        }
    }
}

impl<'a> std::ops::Deref for PostOrder<'a> {
    type Target = [Entry<'a>];

    #[inline]
    fn deref(&self) -> &Self::Target {
        &self.entries
    }
}
