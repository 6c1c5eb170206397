//! Quasimodels (Definitions 3.3 and 3.6): the models of the monodic logics.

mod check;
mod display;
#[cfg(feature = "serde")]
mod stored;

pub(crate) use check::Atoms;

use crate::model::{ModelError, Valuation, minimise_lasso, require};
use crate::syntax::Name;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

/// What happens to the set of individuals as time passes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Domain {
    /// It stays the same.
    #[default]
    Constant,
    /// New individuals may appear, and none disappears.
    Expanding,
}

/// The name of the relation that `box` and `dia` follow.
pub(crate) const ACCESSIBILITY: &str = "R";

/// A lasso of finite first-order structures, with links from each individual to what it becomes.
///
/// It stands for the model whose individuals are the *runs*: the sequences that follow links from
/// moment to moment, and take a [detour](Individual::detours) only finitely often. Runs are related
/// at a moment if the individuals that they pass there are related. So a quasimodel can describe an
/// infinite domain. If every individual just leads to itself, it is a plain finite model.
///
/// ```
/// use temporal_tableaux::monodic::{Individual, Moment, Quasimodel};
/// use temporal_tableaux::{Fotl, Logic, Valuation};
///
/// // At every moment someone else wakes up, for good.
/// let mut asleep = Individual::new(Valuation::from_iter([("Awake", false)]), 0);
/// asleep.detours.push(1);
/// let awake = Individual::new(Valuation::from_iter([("Awake", true)]), 1);
/// let model = Quasimodel::new(vec![Moment::new(Valuation::default(), [asleep, awake])], 0)?;
/// assert!(Fotl::default().check(&model, &"G exists x. !Awake(x) & X G Awake(x)".parse()?)?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Quasimodel {
    /// Long lassos repeat a few moments, so these are shared.
    moments: Vec<Arc<Moment>>,
    loop_start: usize,
}

/// The first-order structure at one moment. Individuals are known by their indices.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Moment {
    /// The predicates without arguments.
    pub propositions: Valuation,
    /// The individuals.
    pub individuals: Vec<Individual>,
    /// The tuples of each role, and of each predicate with several arguments. `box` and `dia`
    /// follow the reflexive and transitive closure of the relation called `R`.
    pub relations: BTreeMap<Name, BTreeSet<Vec<usize>>>,
    /// The individual that each object name stands for.
    pub objects: BTreeMap<Name, usize>,
}

/// An individual at one moment.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Individual {
    /// Its concept names, or predicates with one argument.
    pub labels: Valuation,
    /// What it becomes at the next moment.
    pub next: usize,
    /// What else it may become.
    pub detours: Vec<usize>,
}

impl Individual {
    /// An individual without detours.
    pub fn new(labels: Valuation, next: usize) -> Self {
        Self {
            labels,
            next,
            detours: Vec::new(),
        }
    }

    /// All that it may become: `next`, and then the detours.
    pub(crate) fn links(&self) -> impl Iterator<Item = usize> + '_ {
        [self.next].into_iter().chain(self.detours.iter().copied())
    }
}

impl Moment {
    /// A moment without relations or names.
    pub fn new(propositions: Valuation, individuals: impl IntoIterator<Item = Individual>) -> Self {
        Self {
            propositions,
            individuals: individuals.into_iter().collect(),
            relations: BTreeMap::new(),
            objects: BTreeMap::new(),
        }
    }

    /// Adds a tuple to a relation.
    pub fn relate(&mut self, relation: impl Into<Name>, tuple: impl IntoIterator<Item = usize>) {
        self.relations
            .entry(relation.into())
            .or_default()
            .insert(tuple.into_iter().collect());
    }

    /// Refuses a moment that is not well formed, or does not fit the `next` one.
    fn verify(&self, time: usize, next: &Self) -> Result<(), ModelError> {
        let size = self.individuals.len();
        require!(size > 0, "moment {time} has no individual");
        let mut links = self.individuals.iter().flat_map(Individual::links);
        require!(
            links.all(|link| link < next.individuals.len()),
            "a link of moment {time} leads to no individual"
        );
        for (name, tuples) in &self.relations {
            require!(
                tuples.iter().flatten().all(|&member| member < size),
                "{name} at moment {time} relates an individual that does not exist"
            );
            require!(
                tuples.iter().all(|tuple| tuple.len() > 1),
                "{name} at moment {time} has a tuple of fewer than two individuals"
            );
        }
        require!(
            self.objects.keys().eq(next.objects.keys()),
            "moment {time} and the next do not have the same object names"
        );
        for ((name, &now), &later) in self.objects.iter().zip(next.objects.values()) {
            require!(
                now < size,
                "object {name} is no individual of moment {time}"
            );
            require!(
                self.individuals[now].next == later,
                "object {name} is not rigid after moment {time}"
            );
        }
        Ok(())
    }

    /// Each tuple of each relation.
    pub(crate) fn facts(&self) -> impl Iterator<Item = (&Name, &[usize])> {
        self.relations
            .iter()
            .flat_map(|(name, tuples)| tuples.iter().map(move |tuple| (name, &tuple[..])))
    }
}

impl Quasimodel {
    /// The lasso that runs through `moments` and then repeats them from `loop_start`.
    ///
    /// # Errors
    /// If a moment is empty, an index is out of range, or a name does not follow its individual.
    pub fn new(moments: Vec<Moment>, loop_start: usize) -> Result<Self, ModelError> {
        require!(
            loop_start < moments.len(),
            "the loop starts at {loop_start}, but there are only {} moments",
            moments.len()
        );
        let model = Self {
            moments: moments.into_iter().map(Arc::new).collect(),
            loop_start,
        };
        model.verify()?;
        Ok(model)
    }

    /// Refuses a model that is not well formed.
    pub(crate) fn verify(&self) -> Result<(), ModelError> {
        for (time, moment) in self.moments().enumerate() {
            moment.verify(time, self.moment(self.after(time)))?;
        }
        Ok(())
    }

    /// The lasso of `moments`, with its repetitions folded into the loop. It is not verified.
    pub(crate) fn folded(mut moments: Vec<Arc<Moment>>, loop_start: usize) -> Self {
        debug_assert!(loop_start < moments.len());
        let loop_start = minimise_lasso(&mut moments, loop_start);
        Self {
            moments,
            loop_start,
        }
    }

    /// The moments, up to the end of the first pass through the loop.
    pub fn moments(&self) -> impl ExactSizeIterator<Item = &Moment> {
        self.moments.iter().map(|moment| &**moment)
    }

    /// The index of the moment that follows the last.
    pub fn loop_start(&self) -> usize {
        self.loop_start
    }

    /// Whether it is a plain finite model: it has the same individuals throughout, and each leads
    /// to itself.
    pub fn is_finite(&self) -> bool {
        let size = self.moments[0].individuals.len();
        let stays = |(index, individual): (usize, &Individual)| individual.links().eq([index]);
        self.moments().all(|moment| {
            moment.individuals.len() == size && moment.individuals.iter().enumerate().all(stays)
        })
    }

    pub(crate) fn moment(&self, time: usize) -> &Moment {
        &self.moments[time]
    }

    /// The index of the moment that follows the moment `time`.
    pub(crate) fn after(&self, time: usize) -> usize {
        if time + 1 == self.moments.len() {
            self.loop_start
        } else {
            time + 1
        }
    }
}
