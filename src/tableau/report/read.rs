//! Reading a stored [`Report`]. A derived reader would be compiled whole for each logic; of this one, only the
//! part that reads the model is, and that once for each type of model.

use super::{LogicName, Outcome, Report, Requirement};
use crate::budget::Statistics;
use crate::calculus::Logic;
use crate::explain::Explanation;
use crate::model::stored::Format;
use crate::syntax::excerpt;
use serde::de::{DeserializeSeed, Error, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};
use std::fmt;
use std::marker::PhantomData;

#[derive(Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(field_identifier, rename_all = "snake_case")]
enum Field {
    Format,
    Logic,
    Verdict,
    Model,
    Reason,
    PointsRuledOut,
    Core,
    Explanation,
    Statistics,
    CoreNotMinimal,
    /// One that a later release has added.
    #[serde(other)]
    Other,
}

/// The stored order, which is that of [`Field`].
const FIELDS: [Field; NAMES.len()] = {
    use Field::*;
    [Format, Logic, Verdict, Model, Reason, PointsRuledOut, Core, Explanation, Statistics, CoreNotMinimal]
};

const NAMES: [&str; 10] = [
    "format",
    "logic",
    "verdict",
    "model",
    "reason",
    "points_ruled_out",
    "core",
    "explanation",
    "statistics",
    "core_not_minimal",
];

/// All of a report but its model, as far as it has been read.
#[derive(Default)]
struct Draft {
    /// The one logic that it may be about.
    logic: &'static str,
    is_read: [bool; NAMES.len()],
    verdict: Option<Outcome>,
    reason: Option<String>,
    points_ruled_out: Option<usize>,
    core: Option<Vec<Requirement>>,
    explanation: Option<Explanation>,
    statistics: Option<Statistics>,
    core_not_minimal: Option<String>,
}

impl Draft {
    /// Refuses a field that comes twice.
    fn meet<E: Error>(&mut self, field: Field) -> Result<(), E> {
        let is_repeated = self.is_read.get_mut(field as usize).is_some_and(|is_read| std::mem::replace(is_read, true));
        if is_repeated { Err(E::duplicate_field(NAMES[field as usize])) } else { Ok(()) }
    }

    /// The verdict, if no field is missing that every report has.
    fn complete<E: Error>(&self) -> Result<Outcome, E> {
        let missing = |field| E::missing_field(NAMES[field as usize]);
        match [Field::Format, Field::Logic].into_iter().find(|&field| !self.is_read[field as usize]) {
            Some(field) => Err(missing(field)),
            None => self.verdict.ok_or_else(|| missing(Field::Verdict)),
        }
    }
}

/// Reads a field other than the model into a draft.
struct Slot<'a>(&'a mut Draft, Field);

impl<'de> DeserializeSeed<'de> for Slot<'_> {
    type Value = ();

    #[inline(never)]
    fn deserialize<D: Deserializer<'de>>(self, value: D) -> Result<(), D::Error> {
        let Self(draft, field) = self;
        match field {
            Field::Format => _ = Format::deserialize(value)?,
            Field::Logic => {
                let name = String::deserialize(value)?;
                if name != draft.logic {
                    let (name, own) = (excerpt(&name), draft.logic);
                    return Err(Error::custom(format!("this report is about the logic {name}, not {own}")));
                }
            }
            Field::Verdict => draft.verdict = Some(Deserialize::deserialize(value)?),
            Field::Reason => draft.reason = Deserialize::deserialize(value)?,
            Field::PointsRuledOut => draft.points_ruled_out = Deserialize::deserialize(value)?,
            Field::Core => draft.core = Deserialize::deserialize(value)?,
            Field::Explanation => draft.explanation = Deserialize::deserialize(value)?,
            Field::Statistics => draft.statistics = Deserialize::deserialize(value)?,
            Field::CoreNotMinimal => draft.core_not_minimal = Deserialize::deserialize(value)?,
            Field::Model | Field::Other => _ = IgnoredAny::deserialize(value)?,
        }
        Ok(())
    }
}

/// Fills a draft and its model, and gives the verdict.
struct Reading<'a, M> {
    draft: &'a mut Draft,
    model: &'a mut Option<M>,
}

impl<'de, M: Deserialize<'de>> Reading<'_, M> {
    #[inline(never)]
    fn run<D: Deserializer<'de>>(self, deserializer: D) -> Result<Outcome, D::Error> {
        deserializer.deserialize_struct("Report", &NAMES, self)
    }
}

impl<'de, M: Deserialize<'de>> Visitor<'de> for Reading<'_, M> {
    type Value = Outcome;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("struct Report")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut fields: A) -> Result<Outcome, A::Error> {
        while let Some(field) = fields.next_key()? {
            self.draft.meet(field)?;
            match field {
                Field::Model => *self.model = fields.next_value()?,
                _ => fields.next_value_seed(Slot(self.draft, field))?,
            }
        }
        self.draft.complete()
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut values: A) -> Result<Outcome, A::Error> {
        for field in FIELDS {
            self.draft.meet(field)?;
            let read = match field {
                Field::Model => values.next_element()?.map(|model| *self.model = model),
                _ => values.next_element_seed(Slot(self.draft, field))?,
            };
            read.ok_or_else(|| Error::invalid_length(field as usize, &"struct Report with 10 elements"))?;
        }
        self.draft.complete()
    }
}

impl<'de, L: Logic<Model: Deserialize<'de>>> Deserialize<'de> for Report<L> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let (mut draft, mut model) = (Draft { logic: L::NAME, ..Draft::default() }, None);
        let verdict = Reading { draft: &mut draft, model: &mut model }.run(deserializer)?;
        let Draft { reason, points_ruled_out, core, explanation, statistics, core_not_minimal, .. } = draft;
        // Every field is named, so that a new one cannot go unread.
        Ok(Self {
            format: Format,
            logic: LogicName(PhantomData),
            verdict,
            model,
            reason,
            points_ruled_out,
            core,
            explanation,
            statistics,
            core_not_minimal,
        })
    }
}
