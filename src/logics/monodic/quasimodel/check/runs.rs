//! Partition refinement over the runs of a quasimodel: they are sorted into classes that no
//! subformula so far tells apart.
//!
//! At first there is a class for each position. A temporal formula whose value depends on the
//! detours that a run takes splits a class in two. Classes stay in the order of their positions.

use super::layout::Layout;
use crate::model::Fixpoint;
use crate::run::{Interrupt, Reservation, Run};
use crate::syntax::Op;
use crate::util::adjacency::Adjacency;
use crate::util::bits::Bits;
use std::ops::Range;

/// The memory of a [`ClassGraph`], for each class and for each edge.
const BYTES_PER_CLASS: usize = 16;
const BYTES_PER_EDGE: usize = 8;
/// The memory that a split needs for each edge of the old graph, which may become four.
const SPLIT_BYTES_PER_EDGE: usize = 4 * size_of::<(u32, u32)>();

pub(super) struct Runs {
    count: usize,
    /// For each position its first class, and then the count. Empty until a class is split.
    first_classes: Vec<u32>,
    /// For each split: the old class that each new class came from.
    parents: Vec<Vec<u32>>,
    /// Made when the first temporal formula needs it.
    graph: Option<ClassGraph>,
    reservation: Reservation,
}

/// Which classes follow which.
struct ClassGraph {
    successors: Adjacency,
    predecessors: Adjacency,
    /// For each class that holds the run which takes no further detour: that run's next class.
    detour_free_next: Vec<Option<u32>>,
    _reservation: Reservation,
}

/// How the value of a temporal formula depends on the next moment.
enum Recurrence<'a> {
    /// It is `X` of the formula with these bits.
    Next(&'a Bits),
    Fixpoint(Fixpoint),
}

impl Recurrence<'_> {
    /// The value at `class` for a run that goes on to the class `next`, and has `later` there.
    fn value(&self, class: usize, next: usize, later: bool) -> bool {
        match self {
            Self::Next(operand) => operand.get(next),
            Self::Fixpoint(fixpoint) => {
                fixpoint.now.get(class) || (fixpoint.meanwhile.get(class) && later)
            }
        }
    }
}

/// The runs of a class on which a formula has one value. After a split they are a class.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Subclass {
    class: usize,
    value: bool,
}

/// The values that a temporal formula has on the runs of each class.
struct RunValues {
    /// The value on the run that takes no further detour, for each class that holds such a run.
    detour_free: Bits,
    some_true: Bits,
    some_false: Bits,
}

impl RunValues {
    /// Notes that `subclass` is not empty, and says whether that is new.
    fn insert(&mut self, subclass: Subclass) -> bool {
        if subclass.value {
            self.some_true.insert(subclass.class)
        } else {
            self.some_false.insert(subclass.class)
        }
    }

    /// The subclasses of `class` that are not empty, in order.
    fn subclasses(&self, class: usize) -> impl Iterator<Item = Subclass> {
        [(false, &self.some_false), (true, &self.some_true)]
            .into_iter()
            .filter(move |(_, classes)| classes.get(class))
            .map(move |(value, _)| Subclass { class, value })
    }
}

impl ClassGraph {
    fn new(
        edges: &[(u32, u32)],
        detour_free_next: Vec<Option<u32>>,
        run: &mut Run,
    ) -> Result<Self, Interrupt> {
        let count = detour_free_next.len();
        let reservation = run.reserve(BYTES_PER_CLASS * count + BYTES_PER_EDGE * edges.len())?;
        run.step(edges.len())?;
        Ok(Self {
            successors: Adjacency::new(count, edges),
            predecessors: Adjacency::reversed(count, edges),
            detour_free_next,
            _reservation: reservation,
        })
    }

    /// The graph before any split, whose classes are the positions.
    fn of_positions(layout: &Layout<'_>, run: &mut Run) -> Result<Self, Interrupt> {
        let edges: Vec<(u32, u32)> = (0..)
            .zip(layout.next.iter().copied())
            .chain(layout.detours.iter().copied())
            .collect();
        Self::new(&edges, layout.next.iter().copied().map(Some).collect(), run)
    }

    fn count(&self) -> usize {
        self.detour_free_next.len()
    }

    /// The value of a temporal formula on the runs that take no further detour, by worklist
    /// iteration.
    fn detour_free_values(&self, recurrence: &Recurrence<'_>) -> Bits {
        let initial = matches!(recurrence, Recurrence::Fixpoint(fixpoint) if fixpoint.is_greatest);
        let mut values = Bits::filled(self.count(), initial);
        let mut worklist: Vec<usize> = (0..self.count()).collect();
        while let Some(class) = worklist.pop() {
            let Some(next) = self.detour_free_next[class] else {
                continue;
            };
            let next = next as usize;
            if recurrence.value(class, next, values.get(next)) != values.get(class) {
                debug_assert_eq!(values.get(class), initial, "the iteration is monotone");
                values.set(class, !initial);
                if let Recurrence::Fixpoint(_) = recurrence {
                    worklist.extend(self.predecessors.targets(class));
                }
            }
        }
        values
    }

    /// The values of a temporal formula on all runs. Every run is free of detours in the end, so
    /// its values are found by going backwards from there.
    fn all_values(&self, recurrence: &Recurrence<'_>, detour_free: Bits) -> RunValues {
        let mut worklist: Vec<Subclass> = (0..self.count())
            .filter(|&class| self.detour_free_next[class].is_some())
            .map(|class| Subclass {
                class,
                value: detour_free.get(class),
            })
            .collect();
        let mut values = RunValues {
            detour_free,
            some_true: Bits::empty(self.count()),
            some_false: Bits::empty(self.count()),
        };
        while let Some(later) = worklist.pop() {
            if values.insert(later) {
                worklist.extend(
                    self.predecessors
                        .targets(later.class)
                        .map(|class| Subclass {
                            class,
                            value: recurrence.value(class, later.class, later.value),
                        }),
                );
            }
        }
        values
    }
}

impl Runs {
    pub(super) fn new(layout: &Layout<'_>, run: &Run) -> Self {
        Self {
            count: layout.size(),
            first_classes: Vec::new(),
            parents: Vec::new(),
            graph: None,
            reservation: run.reservation(),
        }
    }

    /// The number of classes.
    pub(super) fn count(&self) -> usize {
        self.count
    }

    /// How often classes have been split.
    pub(super) fn generation(&self) -> usize {
        self.parents.len()
    }

    fn is_split(&self) -> bool {
        !self.first_classes.is_empty()
    }

    /// The classes of a range of positions.
    pub(super) fn classes(&self, positions: Range<usize>) -> Range<usize> {
        if !self.is_split() {
            return positions;
        }
        let start = self.first_classes[positions.start] as usize;
        let end = self.first_classes[positions.end] as usize;
        start..end
    }

    pub(super) fn classes_at(&self, position: usize) -> Range<usize> {
        self.classes(position..position + 1)
    }

    pub(super) fn position(&self, class: usize) -> usize {
        if !self.is_split() {
            return class;
        }
        let firsts = &self.first_classes;
        firsts.partition_point(|&first| first as usize <= class) - 1
    }

    /// The class of the run that takes no detour from `position` on.
    pub(super) fn detour_free_class(&self, position: usize) -> usize {
        let Some(graph) = &self.graph else {
            return position;
        };
        self.classes_at(position)
            .find(|&class| graph.detour_free_next[class].is_some())
            .expect("that run is in some class")
    }

    /// From a bit for each position to a bit for each class.
    pub(super) fn positions_to_classes(&self, positions: Bits) -> Bits {
        if !self.is_split() {
            return positions;
        }
        let mut classes = Bits::empty(self.count);
        for position in positions.ones() {
            classes.insert_all(self.classes_at(position));
        }
        classes
    }

    /// The positions that have one of `classes`.
    pub(super) fn classes_to_positions(&self, classes: Bits) -> Bits {
        if !self.is_split() {
            return classes;
        }
        Bits::from_fn(self.first_classes.len() - 1, |position| {
            classes.has_within(self.classes_at(position), true)
        })
    }

    /// From `bits` for the classes of an earlier `generation` to bits for the current classes.
    pub(super) fn update(
        &self,
        mut bits: Bits,
        generation: usize,
        run: &mut Run,
    ) -> Result<Bits, Interrupt> {
        for parents in &self.parents[generation..] {
            run.step(parents.len() / 16)?;
            bits = Bits::from_fn(parents.len(), |class| bits.get(parents[class] as usize));
        }
        debug_assert_eq!(bits.len(), self.count);
        Ok(bits)
    }

    /// The classes at which a temporal formula is true. First splits each class on whose runs the
    /// formula has both values.
    pub(super) fn evaluate(
        &mut self,
        op: &Op,
        operands: &[Bits],
        layout: &Layout<'_>,
        run: &mut Run,
    ) -> Result<Bits, Interrupt> {
        let graph = match self.graph.take() {
            Some(graph) => graph,
            None => ClassGraph::of_positions(layout, run)?,
        };
        run.step(graph.successors.edge_count() / 2)?;
        let recurrence = match Fixpoint::of(op, operands) {
            Some(fixpoint) => Recurrence::Fixpoint(fixpoint),
            None => Recurrence::Next(&operands[0]),
        };
        let detour_free = graph.detour_free_values(&recurrence);
        if layout.detours.is_empty() {
            self.graph = Some(graph);
            return Ok(detour_free);
        }
        let values = graph.all_values(&recurrence, detour_free);
        if values.some_true.and(&values.some_false).any() {
            return self.split(&graph, &recurrence, &values, layout, run);
        }
        self.graph = Some(graph);
        Ok(values.some_true)
    }

    /// Makes a class of each subclass that is not empty, and returns those with the value true.
    fn split(
        &mut self,
        graph: &ClassGraph,
        recurrence: &Recurrence<'_>,
        values: &RunValues,
        layout: &Layout<'_>,
        run: &mut Run,
    ) -> Result<Bits, Interrupt> {
        let subclasses: Vec<Subclass> = (0..self.count)
            .flat_map(|class| values.subclasses(class))
            .collect();
        debug_assert!(subclasses.is_sorted());
        let edge_bytes = SPLIT_BYTES_PER_EDGE * graph.successors.edge_count();
        let _reservation = run.reserve(size_of_val(&subclasses[..]) + edge_bytes)?;
        let new_class = |subclass| subclasses.partition_point(|&other| other < subclass) as u32;

        let mut edges = Vec::new();
        let mut detour_free_next = Vec::new();
        for (&Subclass { class, value }, source) in subclasses.iter().zip(0..) {
            let successors = graph.successors.targets(class);
            run.step(4 * successors.len())?;
            for later in successors.flat_map(|next| values.subclasses(next)) {
                if recurrence.value(class, later.class, later.value) == value {
                    edges.push((source, new_class(later)));
                }
            }
            detour_free_next.push(match graph.detour_free_next[class] {
                Some(next) if values.detour_free.get(class) == value => Some(new_class(Subclass {
                    class: next as usize,
                    value: values.detour_free.get(next as usize),
                })),
                _ => None,
            });
        }

        let first_new_class = |position| {
            let class = self.classes(position..position).start;
            subclasses.partition_point(|subclass| subclass.class < class) as u32
        };
        self.first_classes = (0..=layout.size()).map(first_new_class).collect();
        debug_assert!(
            self.first_classes.is_sorted_by(|a, b| a < b),
            "each position has a class"
        );
        let parents = subclasses.iter().map(|subclass| subclass.class as u32);
        self.parents.push(parents.collect());
        self.reservation.add(size_of::<u32>() * subclasses.len());
        self.count = subclasses.len();
        self.graph = Some(ClassGraph::new(&edges, detour_free_next, run)?);
        Ok(Bits::from_fn(self.count, |class| subclasses[class].value))
    }
}
