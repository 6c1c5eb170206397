//! Subformulas with several free variables. They have no table, and are evaluated one assignment at a time.
//!
//! In `forall y. D(x, y) -> P(y)`, only an individual that `x` is related to can make a difference. So a
//! quantifier runs through the tuples of such a *guard* where it has one, and else through its moment.

use super::layout::{Layout, Tuples};
use super::runs::Runs;
use super::variables::{Free, Variable, Variables};
use crate::model::{CheckError, ModelError};
use crate::run::{Reservation, Run};
use crate::syntax::{Name, Op, PostOrder};
use crate::util::bits::Bits;
use crate::util::hash::{Interner, Map};
use crate::util::heap_size::HeapSize;
use smallvec::SmallVec;

type Key = SmallVec<[u32; 4]>;

/// An atom that must have a tuple. Arguments that are bound on the way down to it are `None`.
#[derive(Clone)]
struct Guard<'a> {
    relation: &'a Name,
    arguments: SmallVec<[Option<Variable>; 4]>,
    /// How many distinct variables those are.
    width: usize,
}

/// What an argument of a guard is to a quantifier.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Argument {
    Given,
    Sought,
    Any,
}

/// What evaluation reads.
pub(super) struct Scene<'a> {
    pub(super) post_order: &'a PostOrder<'a>,
    pub(super) free: &'a [Free],
    pub(super) variables: &'a Variables,
    pub(super) layout: &'a Layout<'a>,
}

enum Task {
    Enter(usize),
    /// The left operand of this entry has its value.
    Right(usize),
    /// The value becomes whether it is this.
    Compare(bool),
    Remember(usize, Key),
    /// A quantifier, with the classes that it has yet to try, and the class that its variable had before.
    Try {
        entry: usize,
        variable: usize,
        listed: Vec<usize>,
        range: std::ops::Range<usize>,
        saved: usize,
    },
}

pub(super) struct Wide<'a> {
    /// For each entry: a guard of its negation, and one of itself.
    guards: Vec<[Option<Guard<'a>>; 2]>,
    patterns: Interner<(&'a Name, SmallVec<[Argument; 4]>)>,
    /// For each pattern: from a moment and the given positions to the sought ones.
    indexes: Vec<Map<Key, Vec<u32>>>,
    /// The tables of the narrow operands of wide formulas, each with its generation.
    pub(super) tables: Map<usize, (Bits, usize)>,
    /// For each variable, its class.
    assignment: Vec<usize>,
    known: Map<(usize, Key), bool>,
    reservation: Reservation,
}

impl<'a> Wide<'a> {
    pub(super) fn new(scene: &Scene<'a>, run: &Run) -> Self {
        let mut guards: Vec<[Option<Guard<'a>>; 2]> = Vec::new();
        for (entry, free) in scene.post_order.iter().zip(scene.free) {
            let operands: SmallVec<[usize; 2]> = entry.operands().collect();
            let of =
                |operand: usize, value: bool| guards[operands[operand]][usize::from(value)].clone();
            let wider =
                |a: Option<Guard<'a>>, b| a.into_iter().chain(b).max_by_key(|guard| guard.width);
            guards.push(match entry.expr.op() {
                Op::Predicate(relation, names) if names.len() > 1 => {
                    let arguments = names
                        .iter()
                        .map(|name| Some(scene.variables.number(name)))
                        .collect();
                    [
                        None,
                        Some(Guard {
                            relation,
                            arguments,
                            width: free.len(),
                        }),
                    ]
                }
                Op::Not => [of(0, true), of(0, false)],
                Op::And => [None, wider(of(0, true), of(1, true))],
                Op::Or => [wider(of(0, false), of(1, false)), None],
                Op::Implies => [wider(of(0, true), of(1, false)), None],
                Op::Forall(name) | Op::Exists(name) => [false, true].map(|value| {
                    of(0, value).map(|guard| guard.without(scene.variables.number(name)))
                }),
                _ => [None, None],
            });
        }
        let mut reservation = run.reservation();
        reservation.set(size_of_val(&guards[..]));
        let (patterns, indexes, tables, known) = Default::default();
        Self {
            guards,
            patterns,
            indexes,
            tables,
            assignment: vec![0; scene.variables.count()],
            known,
            reservation,
        }
    }

    /// The value of the quantifier `root` at each of `classes`, which its one free variable takes.
    pub(super) fn evaluate(
        &mut self,
        root: usize,
        classes: &[usize],
        scene: &Scene<'a>,
        runs: &Runs,
        run: &mut Run,
    ) -> Result<Bits, CheckError> {
        let mut bits = Bits::empty(classes.len());
        let mut reservation = run.reservation();
        for (place, &class) in classes.iter().enumerate() {
            self.assignment[scene.free[root][0] as usize] = class;
            bits.set(
                place,
                self.value(
                    root,
                    scene.layout.time_of(runs.position(class)),
                    scene,
                    runs,
                    &mut reservation,
                    run,
                )?,
            );
        }
        self.known = Map::default();
        Ok(bits)
    }

    fn value(
        &mut self,
        root: usize,
        time: usize,
        scene: &Scene<'a>,
        runs: &Runs,
        memory: &mut Reservation,
        run: &mut Run,
    ) -> Result<bool, CheckError> {
        let mut value = false;
        let mut tasks = vec![Task::Enter(root)];
        let operand = |entry: usize, place: usize| {
            Task::Enter(
                scene.post_order[entry]
                    .operands()
                    .nth(place)
                    .unwrap_or(entry),
            )
        };
        let op = |entry: usize| scene.post_order[entry].expr.op();
        while let Some(task) = tasks.pop() {
            run.step(1)?;
            match task {
                Task::Enter(entry) if scene.free[entry].len() < 2 && entry != root => {
                    value = self.narrow(entry, time, scene, runs, run)?;
                }
                Task::Enter(entry) => {
                    if entry != root
                        && (scene.post_order[entry].uses > 1
                            || matches!(op(entry), Op::Forall(_) | Op::Exists(_)))
                    {
                        let key = (
                            entry,
                            scene.free[entry]
                                .iter()
                                .map(|&own| self.assignment[own as usize] as u32)
                                .collect(),
                        );
                        if let Some(&known) = self.known.get(&key) {
                            value = known;
                            continue;
                        }
                        tasks.push(Task::Remember(entry, key.1));
                    }
                    match op(entry) {
                        Op::Predicate(name, arguments) => {
                            let position = |name| {
                                runs.position(
                                    self.assignment[scene.variables.number(name) as usize],
                                ) as u32
                            };
                            let tuple: Key = arguments.iter().map(position).collect();
                            value = scene.layout.relation(name, tuple.len())?.contains(&tuple);
                        }
                        Op::Not => tasks.extend([Task::Compare(false), operand(entry, 0)]),
                        Op::And | Op::Or | Op::Implies | Op::Iff => {
                            tasks.extend([Task::Right(entry), operand(entry, 0)])
                        }
                        Op::Forall(name) | Op::Exists(name) => {
                            value = matches!(op(entry), Op::Forall(_));
                            tasks.push(self.start_quantifier(
                                entry,
                                scene.variables.number(name),
                                time,
                                scene,
                                runs,
                                run,
                            )?);
                        }
                        op => {
                            return Err(ModelError::new(format!(
                                "{op:?} has no meaning here on a quasimodel"
                            ))
                            .into());
                        }
                    }
                }
                Task::Right(entry) => match (op(entry), value) {
                    (Op::And, false) | (Op::Or, true) => {}
                    (Op::Implies, false) => value = true,
                    (Op::Iff, left) => tasks.extend([Task::Compare(left), operand(entry, 1)]),
                    _ => tasks.push(operand(entry, 1)),
                },
                Task::Compare(other) => value = value == other,
                Task::Remember(entry, key) => {
                    self.known.insert((entry, key), value);
                    memory.set(self.known.heap_bytes());
                }
                Task::Try {
                    entry,
                    variable,
                    mut listed,
                    mut range,
                    saved,
                } => {
                    let is_undecided = value == matches!(op(entry), Op::Forall(_));
                    let class = listed
                        .pop()
                        .or_else(|| range.next())
                        .filter(|_| is_undecided);
                    self.assignment[variable] = class.unwrap_or(saved);
                    if class.is_some() {
                        tasks.extend([
                            Task::Try {
                                entry,
                                variable,
                                listed,
                                range,
                                saved,
                            },
                            operand(entry, 0),
                        ]);
                    }
                }
            }
        }
        Ok(value)
    }

    /// Looks up an entry with at most one free variable.
    fn narrow(
        &mut self,
        entry: usize,
        time: usize,
        scene: &Scene<'a>,
        runs: &Runs,
        run: &mut Run,
    ) -> Result<bool, CheckError> {
        let (bits, generation) = self
            .tables
            .get_mut(&entry)
            .expect("operands are evaluated first");
        let Some(&variable) = scene.free[entry].first() else {
            return Ok(bits.get(time));
        };
        if *generation != runs.generation() {
            *bits = runs.renewed(std::mem::take(bits), *generation, run)?;
            *generation = runs.generation();
        }
        Ok(bits.get(self.assignment[variable as usize]))
    }

    fn start_quantifier(
        &mut self,
        entry: usize,
        variable: Variable,
        time: usize,
        scene: &Scene<'a>,
        runs: &Runs,
        run: &mut Run,
    ) -> Result<Task, CheckError> {
        let body = scene.post_order[entry].operands().next();
        let is_existential = matches!(scene.post_order[entry].expr.op(), Op::Exists(_));
        let guard = body.and_then(|body| self.guards[body][usize::from(is_existential)].clone());
        let (listed, range) = match guard.filter(|guard| guard.arguments.contains(&Some(variable)))
        {
            Some(guard) => {
                let given = guard
                    .arguments
                    .iter()
                    .flatten()
                    .filter(|&&other| other != variable);
                let positions =
                    given.map(|&other| runs.position(self.assignment[other as usize]) as u32);
                let key: Key = [time as u32].into_iter().chain(positions).collect();
                let sought = self
                    .index(&guard, variable, scene.layout, run)?
                    .get(&key)
                    .into_iter()
                    .flatten();
                (
                    sought
                        .flat_map(|&position| runs.of(position as usize))
                        .collect(),
                    0..0,
                )
            }
            None => (Vec::new(), runs.classes(scene.layout.at(time))),
        };
        run.step(4 + listed.len() / 8)?;
        Ok(Task::Try {
            entry,
            variable: variable as usize,
            listed,
            range,
            saved: self.assignment[variable as usize],
        })
    }

    fn index(
        &mut self,
        guard: &Guard<'a>,
        sought: Variable,
        layout: &Layout<'_>,
        run: &mut Run,
    ) -> Result<&Map<Key, Vec<u32>>, CheckError> {
        let role = |argument: &Option<Variable>| match *argument {
            Some(variable) if variable == sought => Argument::Sought,
            Some(_) => Argument::Given,
            None => Argument::Any,
        };
        let (number, is_new) = self
            .patterns
            .insert((guard.relation, guard.arguments.iter().map(role).collect()));
        if is_new {
            let pattern = &self.patterns[number].1;
            let tuples = layout.relation(guard.relation, guard.arguments.len())?;
            run.step(8 * tuples.iter().len())?;
            let index = indexed(tuples, pattern, layout);
            self.reservation
                .add(index.heap_bytes() + 32 * index.len() + 4 * tuples.iter().len());
            self.indexes.push(index);
        }
        Ok(&self.indexes[number])
    }
}

fn indexed(tuples: &Tuples, pattern: &[Argument], layout: &Layout<'_>) -> Map<Key, Vec<u32>> {
    let mut index: Map<Key, Vec<u32>> = Map::default();
    for tuple in tuples.iter() {
        let members = |role| {
            tuple
                .iter()
                .zip(pattern)
                .filter(move |&(_, &own)| own == role)
                .map(|(&member, _)| member)
        };
        let key = [layout.time_of(tuple[0] as usize) as u32]
            .into_iter()
            .chain(members(Argument::Given))
            .collect();
        index
            .entry(key)
            .or_default()
            .extend(members(Argument::Sought).next());
    }
    for sought in index.values_mut() {
        sought.sort_unstable();
        sought.dedup();
    }
    index
}

impl Guard<'_> {
    fn without(mut self, bound: Variable) -> Self {
        self.width -= usize::from(self.arguments.contains(&Some(bound)));
        for argument in self.arguments.iter_mut() {
            *argument = argument.filter(|&variable| variable != bound);
        }
        self
    }
}
