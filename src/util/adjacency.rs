//! A directed graph in compressed sparse row (CSR) form: all adjacency lists in one flat array.

use super::bits::Bits;

/// For each vertex, the targets of its edges, in the order in which they were given.
pub(crate) struct Adjacency {
    /// The targets of vertex v are at `starts[v]..starts[v + 1]`.
    starts: Vec<u32>,
    targets: Vec<u32>,
}

impl Adjacency {
    /// The graph with `size` vertices and an edge for each `(from, to)` of `pairs`.
    pub(crate) fn new(size: usize, pairs: &[(u32, u32)]) -> Self {
        // A counting sort. The count of vertex v goes to `starts[v + 2]`, so the prefix sums put
        // its start at `starts[v + 1]`. Filling the list then advances that to its end.
        let mut starts = vec![0; size + 2];
        for &(from, _) in pairs {
            starts[from as usize + 2] += 1;
        }
        for index in 2..starts.len() {
            starts[index] += starts[index - 1];
        }
        let mut targets = vec![0; pairs.len()];
        for &(from, to) in pairs {
            let next_free = &mut starts[from as usize + 1];
            targets[*next_free as usize] = to;
            *next_free += 1;
        }
        debug_assert_eq!(starts[size] as usize, pairs.len());
        Self { starts, targets }
    }

    /// Like [`new`](Self::new), with each edge reversed.
    pub(crate) fn reversed(size: usize, pairs: &[(u32, u32)]) -> Self {
        let reversed: Vec<(u32, u32)> = pairs.iter().map(|&(from, to)| (to, from)).collect();
        Self::new(size, &reversed)
    }

    /// The targets of the edges from `vertex`.
    #[inline]
    pub(crate) fn targets(&self, vertex: usize) -> impl ExactSizeIterator<Item = usize> + '_ {
        let range = self.starts[vertex] as usize..self.starts[vertex + 1] as usize;
        self.targets[range].iter().map(|&target| target as usize)
    }

    /// Adds to `set` every vertex that it reaches. Returns how many vertices and edges were
    /// visited.
    pub(crate) fn add_reachable(&self, set: &mut Bits) -> usize {
        let mut stack: Vec<usize> = set.ones().collect();
        let mut work = 0;
        while let Some(vertex) = stack.pop() {
            work += 1 + self.targets(vertex).len();
            for target in self.targets(vertex) {
                if set.insert(target) {
                    stack.push(target);
                }
            }
        }
        work
    }

    /// The number of edges.
    pub(crate) fn edge_count(&self) -> usize {
        self.targets.len()
    }

    pub(crate) fn heap_bytes(&self) -> usize {
        size_of::<u32>() * (self.starts.len() + self.targets.len())
    }
}
