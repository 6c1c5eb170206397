//! A formula as a graph, in which conjunctions have no order and atoms can be told apart by
//! colours.

use crate::dag::{Dag, Id, Ids, View};
use crate::run::{Interrupt, Reservation, Run};
use crate::syntax::{Expr, Name, Op};
use crate::util::hash::{FixedState, Interner};
use std::hash::BuildHasher;

/// How often colours travel from the atoms to the root and back.
const SWEEPS: usize = 3;

/// An estimate of the working memory for each vertex and each edge.
const BYTES_PER_EDGE: usize = 32;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Label {
    /// The atom at this vertex.
    Atom(usize),
    And,
    /// An operator whose operands keep their order, by its number.
    Other(usize),
}

/// Its operands are earlier vertices, with signs. Those of a conjunction are sorted.
#[derive(PartialEq, Eq, Hash)]
struct Vertex {
    label: Label,
    operands: Ids,
}

/// The root is the last vertex.
pub(super) struct Graph {
    vertices: Interner<Vertex>,
    /// Each with its vertex.
    pub(super) atoms: Vec<(Name, usize)>,
    /// The steps of one pass.
    size: usize,
    _reservation: Reservation,
}

fn reference(vertex: usize, is_positive: bool) -> Id {
    Id::from_number(2 * vertex as u32).signed(is_positive)
}

fn mixed(a: u64, b: u64) -> u64 {
    FixedState::default().hash_one((a, b))
}

impl Graph {
    /// The normal form keeps the meaning of `expr` on infinite paths, so its symmetries are those
    /// of the meaning.
    pub(super) fn new(expr: &Expr, run: &mut Run) -> Result<Self, Interrupt> {
        let mut dag = Dag::<(Op, Ids)>::new();
        let root = dag.lower(expr, run, |dag, op, operands| {
            dag.own((op.clone(), Ids::from_slice(operands)))
        })?;
        let parts = |formula| match dag.view(formula) {
            View::And(operands) => (Op::And, Ids::from_slice(operands)),
            View::Next(operand) => (Op::Next, Ids::from_slice(&[operand])),
            View::Until(hold, goal) => (Op::Until, Ids::from_slice(&[hold, goal])),
            View::Own(operator, _) => operator.clone(),
            View::Atom(name, _) => (Op::Atom(name.clone()), Ids::new()),
            _ => (Op::True, Ids::new()),
        };
        // Normalising leaves formulas behind that the root does not reach.
        let mut is_reached = vec![false; root.node() + 1];
        is_reached[root.node()] = true;
        for node in (0..=root.node()).rev() {
            if is_reached[node] {
                let (_, operands) = parts(reference(node, true));
                for operand in operands {
                    is_reached[operand.node()] = true;
                }
            }
        }
        let mut vertices = Interner::default();
        let mut operators = Interner::default();
        let mut atoms = Vec::new();
        let mut vertex_of = vec![0; is_reached.len()];
        let mut size = 0;
        for node in (0..is_reached.len()).filter(|&node| is_reached[node]) {
            let (op, mut operands) = parts(reference(node, true));
            for operand in &mut operands {
                *operand = reference(vertex_of[operand.node()], operand.is_positive());
            }
            size += 1 + operands.len();
            let label = match op {
                Op::Atom(name) => {
                    atoms.push((name, vertices.len()));
                    Label::Atom(vertices.len())
                }
                Op::And => Label::And,
                other => Label::Other(operators.intern(other)),
            };
            vertex_of[node] = vertices.intern(Vertex { label, operands });
        }
        let reservation = run.reserve(vertices.heap_bytes() + BYTES_PER_EDGE * size)?;
        run.step(8 * size)?;
        Ok(Self {
            vertices,
            atoms,
            size,
            _reservation: reservation,
        })
    }

    /// Colour refinement: a colour for each atom. A symmetry that fixes the atoms with the indices
    /// `marks` keeps the colours.
    pub(super) fn colours(&self, marks: &[usize], run: &mut Run) -> Result<Vec<u64>, Interrupt> {
        run.step(2 * SWEEPS * self.size)?;
        let first = |vertex: &Vertex| match vertex.label {
            Label::Atom(_) => 0,
            Label::And => 1,
            Label::Other(number) => 2 + number as u64,
        };
        let mut colours: Vec<u64> = self.vertices.iter().map(first).collect();
        for (position, &atom) in marks.iter().enumerate() {
            colours[self.atoms[atom].1] = mixed(u64::MAX, position as u64);
        }
        for _ in 0..SWEEPS {
            for (index, vertex) in self.vertices.iter().enumerate() {
                let below = edges(vertex).map(|(kind, operand)| mixed(kind, colours[operand]));
                colours[index] = mixed(colours[index], below.fold(0, u64::wrapping_add));
            }
            let mut above = vec![0_u64; colours.len()];
            for (index, vertex) in self.vertices.iter().enumerate().rev() {
                colours[index] = mixed(colours[index], above[index]);
                for (kind, operand) in edges(vertex) {
                    above[operand] = above[operand].wrapping_add(mixed(kind, colours[index]));
                }
            }
        }
        Ok(self
            .atoms
            .iter()
            .map(|&(_, vertex)| colours[vertex])
            .collect())
    }

    /// Whether exchanging the two atoms of each pair gives the very same formula. The pairs must be
    /// disjoint.
    pub(super) fn is_kept_by(
        &self,
        pairs: &[[usize; 2]],
        run: &mut Run,
    ) -> Result<bool, Interrupt> {
        run.step(2 * self.size)?;
        let mut images = Vec::from_iter(0..self.vertices.len());
        for &[a, b] in pairs {
            images.swap(self.atoms[a].1, self.atoms[b].1);
        }
        for (index, Vertex { label, operands }) in self.vertices.iter().enumerate() {
            if operands
                .iter()
                .any(|operand| images[operand.node()] != operand.node())
            {
                let mut operands = operands.clone();
                for operand in &mut operands {
                    *operand = reference(images[operand.node()], operand.is_positive());
                }
                if *label == Label::And {
                    operands.sort_unstable();
                }
                let Some(image) = self.vertices.find(&Vertex {
                    label: *label,
                    operands,
                }) else {
                    return Ok(false);
                };
                images[index] = image;
            }
        }
        Ok(images.last() == Some(&(images.len() - 1)))
    }
}

/// Each operand's vertex, with a number for its sign and, if that matters, its position.
fn edges(vertex: &Vertex) -> impl Iterator<Item = (u64, usize)> {
    vertex
        .operands
        .iter()
        .enumerate()
        .map(|(position, operand)| {
            let position = if vertex.label == Label::And {
                0
            } else {
                position as u64
            };
            (
                2 * position + u64::from(operand.is_positive()),
                operand.node(),
            )
        })
}
