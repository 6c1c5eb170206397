//! The runs of a quasimodel, sorted into classes that no subformula so far tells apart.
//!
//! At first there is a class for each individual of each moment. A temporal formula whose value
//! depends on the detours that a run takes splits a class in two.

use super::Quasimodel;
use crate::bits::Bits;
use crate::syntax::Op;

pub(super) struct Runs {
    /// Sorted by moment, then by individual.
    pub(super) classes: Vec<Class>,
    /// Where each moment's classes start, and where the last one's end.
    pub(super) starts: Vec<usize>,
}

pub(super) struct Class {
    pub(super) individual: usize,
    links: Vec<usize>,
    /// If the run that takes no further detour is in this class: its next class.
    pub(super) straight: Option<usize>,
}

impl Runs {
    pub(super) fn new(model: &Quasimodel) -> Self {
        let mut starts = vec![0];
        model.moments().for_each(|moment| starts.push(starts[starts.len() - 1] + moment.individuals.len()));
        let mut classes = Vec::new();
        for (time, moment) in model.moments().enumerate() {
            let next = starts[model.after(time)];
            classes.extend(moment.individuals.iter().enumerate().map(|(individual, own)| Class {
                individual,
                links: own.links().map(|link| next + link).collect(),
                straight: Some(next + own.next),
            }));
        }
        Self { classes, starts }
    }

    /// The classes at which a temporal formula is true, or else finer classes that it needs.
    pub(super) fn evaluate(&self, op: &Op, operands: &[Bits]) -> Result<Bits, Self> {
        let size = self.classes.len();
        let (first, last) = (&operands[0], &operands[operands.len() - 1]);
        // Each operator but X is the least or greatest solution of x = now | (meanwhile & X x).
        let (now, meanwhile, greatest) = match op {
            Op::Next => (Bits::filled(size, false), Bits::filled(size, true), false),
            Op::Eventually => (last.clone(), Bits::filled(size, true), false),
            Op::Always => (Bits::filled(size, false), last.clone(), true),
            Op::Release => (first.and(last), last.clone(), true),
            _ => (last.clone(), first.clone(), *op == Op::WeakUntil),
        };
        let step = |class: usize, next: usize, later: bool| match op {
            Op::Next => last.get(next),
            _ => now.get(class) || (meanwhile.get(class) && later),
        };
        let mut sources = vec![Vec::new(); size];
        for (class, own) in self.classes.iter().enumerate() {
            own.links.iter().for_each(|&link| sources[link].push(class));
        }

        let mut straight = Bits::filled(size, greatest);
        let mut stack: Vec<usize> = (0..size).collect();
        while let Some(class) = stack.pop() {
            if self.classes[class]
                .straight
                .is_some_and(|next| step(class, next, straight.get(next)) != straight.get(class))
            {
                straight.set(class, !greatest);
                stack.extend(&sources[class]);
            }
        }

        // Every run goes straight in the end, so its values are found by going back from there.
        let mut occurs = vec![[false; 2]; size];
        let settled = (0..size).filter(|&class| self.classes[class].straight.is_some());
        let mut stack: Vec<(usize, bool)> = settled.map(|class| (class, straight.get(class))).collect();
        while let Some((class, value)) = stack.pop() {
            if !std::mem::replace(&mut occurs[class][usize::from(value)], true) {
                stack.extend(sources[class].iter().map(|&source| (source, step(source, class, value))));
            }
        }
        if !occurs.contains(&[true; 2]) {
            return Ok(Bits::from_fn(size, |class| occurs[class][1]));
        }

        let values = |class: usize| {
            [false, true]
                .into_iter()
                .zip(occurs[class])
                .filter(|&(_, occurs)| occurs)
                .map(move |(value, _)| (class, value))
        };
        let halves: Vec<(usize, bool)> = (0..size).flat_map(values).collect();
        let place = |half: (usize, bool)| halves.partition_point(|&other| other < half);
        let classes = halves.iter().map(|&(class, value)| {
            let own = &self.classes[class];
            let links = own
                .links
                .iter()
                .flat_map(|&link| values(link))
                .filter(|&(next, later)| step(class, next, later) == value);
            let straight =
                own.straight.filter(|_| straight.get(class) == value).map(|next| place((next, straight.get(next))));
            Class { links: links.map(place).collect(), straight, ..*own }
        });
        Err(Self {
            classes: classes.collect(),
            starts: self.starts.iter().map(|&start| place((start, false))).collect(),
        })
    }
}
