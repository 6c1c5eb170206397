//! Evaluates a formula on the model that a quasimodel stands for.
//!
//! A sentence has a bit for each moment. A formula with one free variable, such as a concept, has one
//! for each class of [`runs`]; or, if it is wanted at few positions and none is forked, one for each of
//! those. A formula with more free variables is [`wide`].

mod images;
mod layout;
mod runs;
mod variables;
mod wanted;
mod wide;

use super::{ACCESSIBILITY, Domain, Quasimodel};
use crate::model::{
    CheckError, ModelError, Operands, Positions, Truth, along, connective, require, without_limits,
};
use crate::run::Run;
use crate::syntax::{Expr, Name, Op};
use crate::util::adjacency::Adjacency;
use crate::util::bits::Bits;
use images::Images;
use layout::Layout;
use runs::Runs;
use smallvec::SmallVec;
use variables::{CURRENT, Variables};
use wide::{Scene, Wide};

/// What a bare atom is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Atoms {
    Propositions,
    Concepts,
}

impl Quasimodel {
    /// Whether some individual satisfies `expr` at time 0, with atoms read as its labels.
    ///
    /// It knows the operators of [`S4u`](crate::S4u) and [`Alc`](crate::Alc), into which a logic of
    /// one's own can translate its own.
    ///
    /// # Errors
    /// If this is no model under `domain`, or `expr` has another operator.
    pub fn realises(&self, expr: &Expr, domain: Domain) -> Result<bool, ModelError> {
        without_limits(|run| self.satisfies(expr, domain, Atoms::Concepts, run))
    }

    pub(crate) fn satisfies(
        &self,
        expr: &Expr,
        domain: Domain,
        atoms: Atoms,
        run: &mut Run,
    ) -> Result<bool, CheckError> {
        self.verify()?;
        let layout = Layout::new(self, run)?;
        if domain == Domain::Constant {
            layout.require_constant_domain()?;
        }
        let (mut variables, narrowed);
        variables = Variables::new(atoms);
        let mut post_order = run.post_order(expr)?;
        let mut free = variables.of(&post_order, run)?;
        let is_wide = free.iter().any(|own| own.len() > 1);
        if is_wide {
            narrowed = variables.narrowed(expr, &free[free.len() - 1], run)?;
            post_order = run.post_order(&narrowed)?;
            free = variables.of(&post_order, run)?;
        }
        let _reservation = run.reserve(size_of_val(&free[..]) + 4 * free.len())?;

        let scene = Scene {
            post_order: &post_order,
            free: &free,
            variables: &variables,
            layout: &layout,
        };
        let mut images = Images::new(run);
        let wanted = wanted::places(&scene, &mut images, run)?;
        let mut checker = Checker {
            images,
            runs: Runs::new(&layout, run),
            generations: vec![0; post_order.len()],
            wide: is_wide.then(|| Wide::new(&scene, run)),
            predecessors: None,
            scene: &scene,
        };
        let mut visit = |entry: usize, places: &Positions, operands: Operands, run: &mut Run| {
            let bits = checker.evaluate(entry, places, operands, run)?;
            checker.generations[entry] = checker.runs.generation() as u32;
            Ok::<_, CheckError>(bits)
        };
        let truth = wanted.evaluate(&post_order, run, &mut visit)?;
        Ok(if checker.is_sentence(post_order.len() - 1) {
            truth.get(0)
        } else {
            checker.occurs(&truth, 0, true)
        })
    }
}

struct Checker<'a> {
    scene: &'a Scene<'a>,
    runs: Runs,
    images: Images,
    /// For each entry, the generation of the classes that its bits are for.
    generations: Vec<u32>,
    wide: Option<Wide<'a>>,
    /// Those of the relation that `box` follows.
    predecessors: Option<Adjacency>,
}

impl Checker<'_> {
    fn is_sentence(&self, entry: usize) -> bool {
        self.scene.free[entry].is_empty()
    }

    /// The value of a formula with one free variable at a position that is not forked.
    fn at(&self, truth: &Truth, position: usize) -> bool {
        truth.get(if let Positions::All = truth.places {
            self.runs.of(position).start
        } else {
            position
        })
    }

    /// Whether a formula with one free variable has `value` for some run at `time`.
    fn occurs(&self, truth: &Truth, time: usize, value: bool) -> bool {
        let positions = self.scene.layout.at(time);
        match truth.places {
            Positions::All => truth.bits.has_within(self.runs.classes(positions), value),
            Positions::Few(_) => truth.bits.has_within(
                truth.places.place(positions.start)..truth.places.place(positions.end),
                value,
            ),
        }
    }

    /// The bits of `operand` for `places` of a formula with one free variable.
    fn widened(&self, operand: usize, truth: Truth, places: &Positions) -> Bits {
        let layout = self.scene.layout;
        match places {
            Positions::Few(_) if self.is_sentence(operand) => places
                .tabulate(layout.size(), &mut |position| {
                    truth.get(layout.time_of(position))
                }),
            Positions::All if self.is_sentence(operand) => {
                let mut bits = Bits::empty(self.runs.count());
                for time in truth.bits.ones() {
                    bits.insert_all(self.runs.classes(layout.at(time)));
                }
                bits
            }
            _ if truth.places.is_same(places) => truth.bits,
            _ => places.tabulate(layout.size(), &mut |position| self.at(&truth, position)),
        }
    }

    /// Whether `operand` has `value` for some run at each of the moments `places`.
    fn somewhere(&self, operand: usize, truth: Truth, places: &Positions, value: bool) -> Bits {
        let moments = self.scene.layout.moments();
        if self.is_sentence(operand)
            || (self.runs.count() == moments && matches!(truth.places, Positions::All))
        {
            return truth.on(places, moments).signed(value);
        }
        places.tabulate(moments, &mut |time| self.occurs(&truth, time, value))
    }

    fn evaluate(
        &mut self,
        entry: usize,
        places: &Positions,
        mut truths: Operands,
        run: &mut Run,
    ) -> Result<Bits, CheckError> {
        let Scene {
            post_order,
            free,
            layout,
            ..
        } = *self.scene;
        let op = post_order[entry].expr.op();
        let operands: SmallVec<[usize; 2]> = post_order[entry].operands().collect();
        for (&operand, truth) in operands.iter().zip(&mut truths) {
            if free[operand].len() == 1 && matches!(truth.places, Positions::All) {
                truth.bits = self.runs.renewed(
                    std::mem::take(&mut truth.bits),
                    self.generations[operand] as usize,
                    run,
                )?;
            }
        }
        if let Op::Predicate(name, arguments) = op {
            layout.relation(name, arguments.len())?;
        }
        if wanted::takes_concepts(op) {
            let are_concepts = operands
                .iter()
                .flat_map(|&operand| &free[operand])
                .all(|&variable| variable == CURRENT);
            require!(
                are_concepts,
                "a concept or modal formula has a free variable"
            );
        }
        match (&mut self.wide, &operands[..]) {
            (Some(wide), _) if free[entry].len() > 1 => {
                require!(
                    !op.is_temporal(),
                    "{op:?} has no meaning here on a quasimodel"
                );
                let tables = truths
                    .into_iter()
                    .map(|truth| (truth.bits, self.runs.generation()));
                wide.tables.extend(
                    operands
                        .iter()
                        .copied()
                        .zip(tables)
                        .filter(|&(operand, _)| free[operand].len() < 2),
                );
                Ok(Bits::default())
            }
            (Some(wide), &[body]) if free[body].len() > 1 => {
                require!(
                    free[entry].len() == 1,
                    "{op:?} has no meaning here on a quasimodel"
                );
                let classes: Vec<usize> = places
                    .iter(layout.size())
                    .flat_map(|position| self.runs.of(position))
                    .collect();
                wide.evaluate(entry, &classes, self.scene, &self.runs, run)
            }
            _ if free[entry].is_empty() => self.sentence(op, places, &operands, truths, run),
            _ => self.open(op, places, &operands, truths, run),
        }
    }

    fn sentence(
        &self,
        op: &Op,
        places: &Positions,
        operands: &[usize],
        mut truths: Operands,
        run: &mut Run,
    ) -> Result<Bits, CheckError> {
        let (layout, moments) = (self.scene.layout, self.scene.layout.moments());
        if !op.is_ltl_operator() && self.runs.count() > moments {
            run.step(places.len(moments) / 4)?;
        }
        Ok(match (op, places) {
            (Op::Atom(name), _) => layout.propositions.on(name, places),
            (Op::Exists(_) | Op::Somewhere, _) => {
                self.somewhere(operands[0], truths.remove(0), places, true)
            }
            (Op::Forall(_) | Op::Everywhere, _) => self
                .somewhere(operands[0], truths.remove(0), places, false)
                .complement(),
            (Op::Included | Op::Equal, _) => {
                let individuals = wanted::individuals(layout, places);
                let [left, right] =
                    [0, 1].map(|side| self.widened(operands[side], truths.remove(0), &individuals));
                let bits = if *op == Op::Equal {
                    left.zip(&right, |a, b| a ^ b)
                } else {
                    left.without(&right)
                };
                let exceptions = Truth {
                    places: individuals,
                    bits,
                };
                places.tabulate(moments, &mut |time| !self.occurs(&exceptions, time, true))
            }
            (Op::Instance(name), _) => {
                let object = layout.object(name)?;
                let concept = &truths[0];
                places.tabulate(moments, &mut |time| match concept.places {
                    _ if self.is_sentence(operands[0]) => concept.get(time),
                    Positions::All => concept.get(self.runs.straight(object(time))),
                    Positions::Few(_) => concept.get(object(time)),
                })
            }
            (Op::Related(role, objects), _) => {
                let pairs = layout.relation(role, 2)?;
                let from = layout.object(&objects[0])?;
                let to = layout.object(&objects[1])?;
                places.tabulate(moments, &mut |time| {
                    pairs.contains(&[from(time) as u32, to(time) as u32])
                })
            }
            (_, Positions::Few(times)) if op.is_temporal() => along(
                op,
                times,
                &|time| layout.flow.next(time),
                &|operand, time| truths[operand].get(time),
            ),
            _ => {
                let operands: SmallVec<[Bits; 2]> = truths
                    .into_iter()
                    .map(|truth| truth.on(places, moments))
                    .collect();
                let bits = connective(op, &operands, places.len(moments))
                    .or_else(|| layout.flow.evaluate(op, &operands));
                bits.ok_or_else(|| meaningless(op))?
            }
        })
    }

    /// A formula with one free variable.
    fn open(
        &mut self,
        op: &Op,
        places: &Positions,
        operands: &[usize],
        mut truths: Operands,
        run: &mut Run,
    ) -> Result<Bits, CheckError> {
        let layout = self.scene.layout;
        let for_classes = |bits| {
            if let Positions::All = places {
                self.runs.spread(bits)
            } else {
                bits
            }
        };
        Ok(match (op, places) {
            (Op::Atom(name), _) => for_classes(layout.labels.on(name, places)),
            (Op::Predicate(name, arguments), _) if arguments.len() == 1 => {
                for_classes(layout.labels.on(name, places))
            }
            (Op::Predicate(name, arguments), _) => {
                let tuples = layout.relation(name, arguments.len())?;
                run.step(places.len(layout.size()))?;
                for_classes(places.tabulate(layout.size(), &mut |own| {
                    tuples.contains(&vec![own as u32; arguments.len()])
                }))
            }
            (Op::AllRelated(role) | Op::SomeRelated(role), _) => {
                let exists = matches!(op, Op::SomeRelated(_));
                self.related(role, places, (operands[0], truths.remove(0)), exists, run)?
                    .signed(exists)
            }
            (Op::Necessarily | Op::Possibly, _) => {
                let exists = *op == Op::Possibly;
                let witnesses = self
                    .widened(operands[0], truths.remove(0), &Positions::All)
                    .signed(exists);
                self.reaching(witnesses, run)?.signed(exists)
            }
            // The quantifier binds another variable.
            (Op::Forall(_) | Op::Exists(_) | Op::Everywhere | Op::Somewhere, _) => {
                self.widened(operands[0], truths.remove(0), places)
            }
            (_, Positions::Few(positions)) if op.is_temporal() => {
                run.step(2 * positions.len())?;
                let value = |place: usize, position| match self.is_sentence(operands[place]) {
                    true => truths[place].get(layout.time_of(position)),
                    false => self.at(&truths[place], position),
                };
                along(
                    op,
                    positions,
                    &|position| layout.next[position] as usize,
                    &value,
                )
            }
            _ => {
                let widened = operands
                    .iter()
                    .zip(truths)
                    .map(|(&operand, truth)| self.widened(operand, truth, places));
                let operands: SmallVec<[Bits; 2]> = widened.collect();
                match op.is_temporal() {
                    true if layout.size() > layout.moments() => {
                        Some(self.runs.evaluate(op, &operands, layout, run)?)
                    }
                    true => layout.flow.evaluate(op, &operands),
                    false => connective(op, &operands, 0),
                }
                .ok_or_else(|| meaningless(op))?
            }
        })
    }

    /// For each of `places`, whether `role` leads to a run at which the operand has `value`.
    fn related(
        &mut self,
        role: &Name,
        places: &Positions,
        (operand, truth): (usize, Truth),
        value: bool,
        run: &mut Run,
    ) -> Result<Bits, CheckError> {
        let (layout, pairs) = (self.scene.layout, self.scene.layout.relation(role, 2)?);
        if let Positions::Few(positions) = places {
            let image = self.images.of(role, positions, layout, run)?;
            let is_witness = match truth.places {
                // A role stays within its moment, so the value of a sentence at the source serves.
                _ if self.scene.free[operand].is_empty() => {
                    let has_value = |source: usize| {
                        truth.get(layout.time_of(positions[source] as usize)) == value
                    };
                    let mut found = Bits::empty(positions.len());
                    for &(source, _) in image.pairs.iter() {
                        found.set(source as usize, has_value(source as usize));
                    }
                    return Ok(found);
                }
                Positions::All => image.targets.tabulate(0, &mut |target| {
                    truth.bits.has_within(self.runs.of(target), value)
                }),
                Positions::Few(_) => truth.on(&image.targets, 0).signed(value),
            };
            let mut found = Bits::empty(positions.len());
            for &(source, _) in image
                .pairs
                .iter()
                .filter(|&&(_, target)| is_witness.get(target as usize))
            {
                found.set(source as usize, true);
            }
            run.step(image.pairs.len() / 16)?;
            return Ok(found);
        }
        let witnesses = self
            .runs
            .by_position(self.widened(operand, truth, places).signed(value));
        let mut found = Bits::empty(layout.size());
        if witnesses.any() {
            run.step(pairs.iter().len() / 16)?;
            for pair in pairs.iter().filter(|pair| witnesses.get(pair[1] as usize)) {
                found.set(pair[0] as usize, true);
            }
        }
        Ok(self.runs.spread(found))
    }

    /// The classes from which `box` reaches one of `witnesses`.
    fn reaching(&mut self, witnesses: Bits, run: &mut Run) -> Result<Bits, CheckError> {
        let layout = self.scene.layout;
        let predecessors = match &mut self.predecessors {
            Some(predecessors) => predecessors,
            empty => {
                let pairs = layout
                    .relation(&ACCESSIBILITY.into(), 2)?
                    .iter()
                    .map(|pair| (pair[1], pair[0]));
                empty.insert(Adjacency::new(layout.size(), &pairs.collect::<Vec<_>>()))
            }
        };
        let mut found = self.runs.by_position(witnesses);
        run.step(predecessors.close(&mut found) / 8)?;
        Ok(self.runs.spread(found))
    }
}

fn meaningless(op: &Op) -> ModelError {
    ModelError::new(format!("{op:?} has no meaning here on a quasimodel"))
}
