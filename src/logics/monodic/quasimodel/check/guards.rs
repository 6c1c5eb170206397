//! Guards, and indexes over their relations.
//!
//! In `forall y. D(x, y) -> P(y)`, only an individual that `x` is related to can make a difference.
//! So a quantifier with such a *guard* runs through the tuples of the guard, as in an index join.

use super::Input;
use super::layout::{Layout, Relation};
use super::variables::Variable;
use crate::model::CheckError;
use crate::run::{Reservation, Run};
use crate::syntax::{Name, Op};
use crate::util::hash::{Interner, Map};
use crate::util::heap_size::HeapSize;
use smallvec::SmallVec;

/// The memory that an entry of an index holds on the heap, beyond its positions.
const BYTES_PER_INDEX_ENTRY: usize = 32;

/// A moment, and then the positions of the given arguments.
type IndexKey = SmallVec<[u32; 4]>;
/// For each key, the positions that the sought argument has in the matching tuples.
type Index = Map<IndexKey, Vec<u32>>;

/// An atom that must be true for a formula to have some value.
#[derive(Clone)]
pub(super) struct Guard<'a> {
    relation: &'a Name,
    /// `None` for an argument that is bound between the formula and the atom.
    arguments: SmallVec<[Option<Variable>; 4]>,
    /// How many distinct variables are left among the arguments.
    width: usize,
}

impl Guard<'_> {
    /// The guard as it is seen from outside a quantifier.
    fn bind(mut self, bound: Variable) -> Self {
        if self.arguments.contains(&Some(bound)) {
            self.width -= 1;
        }
        for argument in &mut self.arguments {
            if *argument == Some(bound) {
                *argument = None;
            }
        }
        self
    }
}

/// The guards of one node.
#[derive(Default)]
struct NodeGuards<'a> {
    if_true: Option<Guard<'a>>,
    if_false: Option<Guard<'a>>,
}

/// The guard with more variables, or `right` if they have equally many.
fn wider<'a>(left: &Option<Guard<'a>>, right: &Option<Guard<'a>>) -> Option<Guard<'a>> {
    left.iter()
        .chain(right)
        .max_by_key(|guard| guard.width)
        .cloned()
}

/// What an argument of a guard is to a quantifier.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Argument {
    /// A variable that has its value.
    Given,
    /// The variable of the quantifier.
    Sought,
    /// A variable that is bound further in.
    Any,
}

/// The guards of all nodes of a formula.
pub(super) struct Guards<'a> {
    by_node: Vec<NodeGuards<'a>>,
    /// Each relation with each way in which its arguments have been asked for.
    patterns: Interner<(&'a Name, SmallVec<[Argument; 4]>)>,
    /// One for each pattern.
    indexes: Vec<Index>,
    reservation: Reservation,
}

impl<'a> Guards<'a> {
    pub(super) fn new(input: &Input<'a>, run: &Run) -> Self {
        let mut by_node = Vec::new();
        for node in 0..input.post_order.len() {
            by_node.push(node_guards(node, input, &by_node));
        }
        let mut reservation = run.reservation();
        reservation.set(size_of_val(&by_node[..]));
        Self {
            by_node,
            patterns: Interner::default(),
            indexes: Vec::new(),
            reservation,
        }
    }

    /// A guard that has `variable`, and must be true for `node` to have `value`.
    pub(super) fn find(&self, node: usize, value: bool, variable: Variable) -> Option<Guard<'a>> {
        let guards = &self.by_node[node];
        let guard = if value {
            &guards.if_true
        } else {
            &guards.if_false
        };
        guard
            .as_ref()
            .filter(|guard| guard.arguments.contains(&Some(variable)))
            .cloned()
    }

    /// The positions of `sought` for which `guard` can be true at `time`. `position_of` gives the
    /// positions of the other variables.
    pub(super) fn candidates(
        &mut self,
        guard: &Guard<'a>,
        sought: Variable,
        time: usize,
        position_of: impl Fn(Variable) -> u32,
        layout: &Layout<'_>,
        run: &mut Run,
    ) -> Result<&[u32], CheckError> {
        let variables = guard.arguments.iter().flatten().copied();
        let given = variables
            .filter(|&variable| variable != sought)
            .map(position_of);
        let key: IndexKey = [time as u32].into_iter().chain(given).collect();
        let index = self.index(guard, sought, layout, run)?;
        Ok(index.get(&key).map_or(&[], Vec::as_slice))
    }

    /// The index for finding `sought` in `guard`. It is built when it is first needed.
    fn index(
        &mut self,
        guard: &Guard<'a>,
        sought: Variable,
        layout: &Layout<'_>,
        run: &mut Run,
    ) -> Result<&Index, CheckError> {
        let classify = |argument: &Option<Variable>| match *argument {
            Some(variable) if variable == sought => Argument::Sought,
            Some(_) => Argument::Given,
            None => Argument::Any,
        };
        let pattern = guard.arguments.iter().map(classify).collect();
        let (number, is_new) = self.patterns.insert((guard.relation, pattern));
        if is_new {
            let (_, pattern) = &self.patterns[number];
            let relation = layout.relation(guard.relation, pattern.len())?;
            run.step(8 * relation.len())?;
            let index = build_index(relation, pattern, layout);
            let lists = BYTES_PER_INDEX_ENTRY * index.len() + size_of::<u32>() * relation.len();
            self.reservation.add(index.heap_bytes() + lists);
            self.indexes.push(index);
        }
        Ok(&self.indexes[number])
    }
}

/// The guards of `node`, from those of the `earlier` nodes.
fn node_guards<'a>(node: usize, input: &Input<'a>, earlier: &[NodeGuards<'a>]) -> NodeGuards<'a> {
    let operand = |index| &earlier[input.operand(node, index)];
    let mut guards = NodeGuards::default();
    match input.op(node) {
        Op::Predicate(relation, names) if names.len() > 1 => {
            let arguments = names.iter().map(|name| Some(input.variables.number(name)));
            guards.if_true = Some(Guard {
                relation,
                arguments: arguments.collect(),
                width: input.free[node].len(),
            });
        }
        Op::Not => {
            guards.if_true = operand(0).if_false.clone();
            guards.if_false = operand(0).if_true.clone();
        }
        Op::And => guards.if_true = wider(&operand(0).if_true, &operand(1).if_true),
        Op::Or => guards.if_false = wider(&operand(0).if_false, &operand(1).if_false),
        Op::Implies => guards.if_false = wider(&operand(0).if_true, &operand(1).if_false),
        // Domains are not empty, so a quantifier has a value only if some instance has that value.
        Op::Forall(name) | Op::Exists(name) => {
            let bind = |guard: Guard<'a>| guard.bind(input.variables.number(name));
            guards.if_true = operand(0).if_true.clone().map(bind);
            guards.if_false = operand(0).if_false.clone().map(bind);
        }
        _ => {}
    }
    guards
}

fn build_index(relation: &Relation, pattern: &[Argument], layout: &Layout<'_>) -> Index {
    let sought = pattern
        .iter()
        .position(|&argument| argument == Argument::Sought)
        .expect("the guard has the sought variable");
    let mut index = Index::default();
    for tuple in relation.tuples() {
        let mut key = IndexKey::new();
        key.push(layout.time_of(tuple[0] as usize) as u32);
        for (&position, &argument) in tuple.iter().zip(pattern) {
            if argument == Argument::Given {
                key.push(position);
            }
        }
        index.entry(key).or_default().push(tuple[sought]);
    }
    for positions in index.values_mut() {
        positions.sort_unstable();
        positions.dedup();
    }
    index
}
