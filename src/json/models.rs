//! Models as they are stored. Each is read through its public constructor, so a file can make
//! nothing that a caller could not.

use super::Format;
use crate::monodic::{Individual, Moment, Quasimodel};
use crate::{Intervals, Kripke, Lasso, ModelError, Name, Point, Timelines, Valuation};
use serde::de::{Error as _, MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::collections::{BTreeMap, BTreeSet};
use std::marker::PhantomData;

/// Gives `$model` serde's traits by way of `$stored`, which has `of` and `read`.
macro_rules! stored_as {
    ($model:ty, $stored:ty) => {
        impl Serialize for $model {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                <$stored>::of(self).serialize(serializer)
            }
        }

        impl<'de> Deserialize<'de> for $model {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                <$stored>::deserialize(deserializer)?.read().map_err(D::Error::custom)
            }
        }
    };
}

/// A map that refuses a name which comes twice.
#[derive(Serialize)]
struct ByName<T>(BTreeMap<Name, T>);

impl<T> Default for ByName<T> {
    fn default() -> Self {
        Self(BTreeMap::new())
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for ByName<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Entries<T>(PhantomData<T>);

        impl<'de, T: Deserialize<'de>> Visitor<'de> for Entries<T> {
            type Value = ByName<T>;

            fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.write_str("an object with names as keys")
            }

            fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<ByName<T>, A::Error> {
                let mut map = BTreeMap::new();
                while let Some((name, value)) = entries.next_entry::<Name, T>()? {
                    if map.insert(name.clone(), value).is_some() {
                        return Err(A::Error::custom(format!("the name {name} comes twice")));
                    }
                }
                Ok(ByName(map))
            }
        }

        deserializer.deserialize_map(Entries(PhantomData))
    }
}

impl ByName<bool> {
    fn of(valuation: &Valuation) -> Self {
        Self(valuation.iter().map(|(name, value)| (name.clone(), value)).collect())
    }

    fn read(self) -> Result<Valuation, ModelError> {
        Ok(self.0.into_iter().collect())
    }
}

stored_as!(Valuation, ByName<bool>);

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredLasso {
    format: Format,
    states: Vec<Valuation>,
    loop_start: usize,
}

impl StoredLasso {
    fn of(lasso: &Lasso) -> Self {
        Self { format: Format, states: lasso.states().to_vec(), loop_start: lasso.loop_start() }
    }

    fn read(self) -> Result<Lasso, ModelError> {
        Lasso::new(self.states, self.loop_start)
    }
}

stored_as!(Lasso, StoredLasso);

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredKripke {
    format: Format,
    states: Vec<Valuation>,
    successors: Vec<Vec<usize>>,
}

impl StoredKripke {
    fn of(model: &Kripke) -> Self {
        Self { format: Format, states: model.states().to_vec(), successors: model.successors().to_vec() }
    }

    fn read(self) -> Result<Kripke, ModelError> {
        Kripke::new(self.states, self.successors)
    }
}

stored_as!(Kripke, StoredKripke);

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredTimelines {
    format: Format,
    timelines: Vec<Timeline>,
    relations: Vec<Block>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Timeline {
    states: Vec<Valuation>,
    loop_start: usize,
}

/// A point is `[timeline, time]`.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Block {
    agent: Name,
    from: Vec<[usize; 2]>,
    to: Vec<[usize; 2]>,
}

impl StoredTimelines {
    fn of(model: &Timelines) -> Self {
        let timeline = |lasso: &Lasso| Timeline { states: lasso.states().to_vec(), loop_start: lasso.loop_start() };
        let pairs = |points: &[Point]| points.iter().map(|point| [point.timeline, point.time]).collect();
        let relations =
            model.relations().map(|(agent, from, to)| Block { agent: agent.clone(), from: pairs(from), to: pairs(to) });
        Self {
            format: Format,
            timelines: model.timelines().iter().map(timeline).collect(),
            relations: relations.collect(),
        }
    }

    fn read(self) -> Result<Timelines, ModelError> {
        let lassos = self.timelines.into_iter().map(|timeline| Lasso::new(timeline.states, timeline.loop_start));
        let mut model = Timelines::new(lassos.collect::<Result<_, _>>()?)?;
        let point = |[timeline, time]: [usize; 2]| Point { timeline, time };
        for Block { agent, from, to } in self.relations {
            model.relate(agent, from.into_iter().map(point), to.into_iter().map(point))?;
        }
        Ok(model)
    }
}

stored_as!(Timelines, StoredTimelines);

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredQuasimodel {
    format: Format,
    moments: Vec<StoredMoment>,
    loop_start: usize,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredMoment {
    #[serde(default)]
    propositions: Valuation,
    individuals: Vec<StoredIndividual>,
    #[serde(default)]
    relations: ByName<BTreeSet<Vec<usize>>>,
    #[serde(default)]
    objects: ByName<usize>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredIndividual {
    labels: Valuation,
    next: usize,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    detours: Vec<usize>,
}

impl StoredQuasimodel {
    fn of(model: &Quasimodel) -> Self {
        let individual = |Individual { labels, next, detours }| StoredIndividual { labels, next, detours };
        let moment = |Moment { propositions, individuals, relations, objects }| StoredMoment {
            propositions,
            individuals: individuals.into_iter().map(individual).collect(),
            relations: ByName(relations),
            objects: ByName(objects),
        };
        Self { format: Format, moments: model.moments().cloned().map(moment).collect(), loop_start: model.loop_start() }
    }

    fn read(self) -> Result<Quasimodel, ModelError> {
        let individual = |StoredIndividual { labels, next, detours }| Individual { labels, next, detours };
        let moment = |StoredMoment { propositions, individuals, relations, objects }| Moment {
            propositions,
            individuals: individuals.into_iter().map(individual).collect(),
            relations: relations.0,
            objects: objects.0,
        };
        Quasimodel::new(self.moments.into_iter().map(moment).collect(), self.loop_start)
    }
}

stored_as!(Quasimodel, StoredQuasimodel);

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredIntervals {
    format: Format,
    points: usize,
    before: Vec<(usize, usize)>,
    start: (usize, usize),
    valuations: Vec<Labelled>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Labelled {
    interval: (usize, usize),
    atoms: Valuation,
}

impl StoredIntervals {
    fn of(model: &Intervals) -> Self {
        let valuations =
            model.valuations().map(|(interval, atoms)| Labelled { interval, atoms: atoms.clone() }).collect();
        Self {
            format: Format,
            points: model.points(),
            before: model.steps().collect(),
            start: model.start(),
            valuations,
        }
    }

    fn read(self) -> Result<Intervals, ModelError> {
        let (mut model, mut seen) = (Intervals::new(self.points, self.before, self.start)?, BTreeSet::new());
        for Labelled { interval: (a, b), atoms } in self.valuations {
            crate::model::require!(seen.insert((a, b)), "the interval [{a}, {b}] comes twice");
            model.set((a, b), atoms)?;
        }
        Ok(model)
    }
}

stored_as!(Intervals, StoredIntervals);
