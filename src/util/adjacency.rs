//! The edges of a graph, in two flat arrays.

use crate::util::bits::Bits;

/// Lists of vertices, one for each vertex.
pub(crate) struct Adjacency {
    starts: Vec<u32>,
    vertices: Vec<u32>,
}

impl Adjacency {
    /// The graph with `size` vertices and an edge for each of `pairs`.
    pub(crate) fn new(size: usize, pairs: &[(u32, u32)]) -> Self {
        let mut starts = vec![0; size + 2];
        for &(from, _) in pairs.iter() {
            starts[from as usize + 2] += 1;
        }
        for vertex in 2..starts.len() {
            starts[vertex] += starts[vertex - 1];
        }
        let mut vertices = vec![0; pairs.len()];
        for &(from, to) in pairs {
            vertices[starts[from as usize + 1] as usize] = to;
            starts[from as usize + 1] += 1;
        }
        Self { starts, vertices }
    }

    /// The same with each edge turned round.
    pub(crate) fn reversed(size: usize, pairs: &[(u32, u32)]) -> Self {
        Self::new(
            size,
            &pairs
                .iter()
                .map(|&(from, to)| (to, from))
                .collect::<Vec<_>>(),
        )
    }

    #[inline]
    pub(crate) fn of(&self, vertex: usize) -> impl ExactSizeIterator<Item = usize> + '_ {
        let range = self.starts[vertex] as usize..self.starts[vertex + 1] as usize;
        self.vertices[range].iter().map(|&other| other as usize)
    }

    /// Adds to `set` all that it reaches, and returns how many edges that took.
    pub(crate) fn close(&self, set: &mut Bits) -> usize {
        let mut stack: Vec<usize> = set.ones().collect();
        let mut work: usize = 0;
        while let Some(vertex) = stack.pop() {
            work += 1 + self.of(vertex).len();
            stack.extend(self.of(vertex).filter(|&other| set.insert(other)));
        }
        work
    }

    pub(crate) fn edges(&self) -> usize {
        self.vertices.len()
    }

    pub(crate) fn heap_bytes(&self) -> usize {
        4 * (self.starts.len() + self.vertices.len())
    }
}
