//! A specification without the type of its logic. Only this, and what it calls, is compiled for each logic.

use crate::Failure;
use crate::budget::Budget;
use crate::check::Stored;
use crate::output::{Extended, Heading, print_json, values_as_json};
use serde::Serialize;
use serde::de::DeserializeOwned;
use std::any::Any;
use temporal_tableaux::explain::{Explanation, Refutation};
use temporal_tableaux::*;

pub(crate) trait AnyModel: Any + ToDot {}

impl<M: Any + ToDot> AnyModel for M {}

/// All of a report but its logic and its model. For that, the report of any logic will do.
pub(crate) type Facts = Report<Ltl>;

/// A model, or `None` if there is none.
pub(crate) type Decision = Result<Option<Box<dyn AnyModel>>, Unknown>;

/// The methods of [`Reader`].
pub(crate) trait AnyLogic {
    fn read(&self, reader: Reader, text: &str) -> Result<Box<dyn Subject>, Error>;
    fn read_together(&self, reader: Reader, texts: [&str; 2]) -> Result<[Box<dyn Subject>; 2], (usize, Error)>;
}

/// The methods of [`Specification`] and [`Tableau`]. A requirement goes by its place.
///
/// Invariant: a model or another subject that it is given is of its own logic.
pub(crate) trait Subject: Any {
    fn logic_name(&self) -> &'static str;
    fn expr(&self) -> Expr;
    fn warnings(&self) -> &[Warning];
    fn refusals(&self) -> &[Refusal];
    fn has_uninterpreted_terms(&self) -> bool;
    fn requirement_count(&self) -> usize;
    fn name(&self, place: usize) -> Option<&Name>;
    fn location(&self, place: usize) -> Option<&Location>;
    fn wording(&self, place: usize) -> String;
    fn to_text(&self, syntax: Syntax) -> Result<String, Error>;
    fn show(&self, model: &dyn AnyModel) -> String;

    fn abstracted(self: Box<Self>) -> Box<dyn Subject>;
    fn negated(&self) -> Box<dyn Subject>;
    fn parts(&self) -> Box<dyn Subject>;
    fn only(&self, places: &[usize]) -> Box<dyn Subject>;
    fn each(&self) -> Box<dyn Iterator<Item = Box<dyn Subject>> + '_>;
    fn implies(&self, conclusion: &dyn Subject) -> Result<Box<dyn Subject>, Error>;
    fn iff(&self, other: &dyn Subject) -> Result<Box<dyn Subject>, Error>;

    fn satisfiable(&self, budget: &Budget) -> (Decision, Statistics);
    /// `None` if there is a model.
    fn core(&self, budget: &Budget) -> Result<Option<Vec<usize>>, Unknown>;
    fn explain(&self, budget: &Budget) -> Result<Explanation, Unknown>;
    fn refute(&self, budget: &Budget) -> Result<Option<Refutation>, Unknown>;
    fn prove(&self, budget: &Budget) -> Result<Proof, ProofError>;
    fn verify(&self, proof: &Proof, budget: &Budget) -> Result<(), ProofError>;
    fn check(&self, model: &dyn AnyModel, budget: &Budget) -> Result<bool, CheckError>;
    fn analyse(&self, budget: &Budget, watch: &mut dyn FnMut(&Analysis)) -> Analysis;

    fn read_model(&self, stored: &Stored) -> Result<Box<dyn AnyModel>, Failure>;
    fn print_json(
        &self,
        facts: Facts,
        model: Option<Box<dyn AnyModel>>,
        heading: Option<&Heading>,
    ) -> Result<(), Failure>;
}

/// A logic whose models the command can draw, write and read.
trait Shown: Logic<Model: ToDot + Serialize + DeserializeOwned> {}

impl<L: Logic<Model: ToDot + Serialize + DeserializeOwned>> Shown for L {}

struct Typed<L> {
    logic: L,
    specification: Specification<L>,
}

const OWN_LOGIC: &str = "a command has one logic";

fn own<T: Any>(value: &dyn Any) -> &T {
    value.downcast_ref().expect(OWN_LOGIC)
}

/// The conjunction of a subject that was read for `L`.
pub(crate) fn formula<L: Logic>(subject: &dyn Subject) -> Formula<L> {
    own::<Typed<L>>(subject).specification.formula()
}

#[inline(never)]
fn erased<L: Shown>(logic: &L, specification: Specification<L>) -> Box<dyn Subject> {
    Box::new(Typed { logic: logic.clone(), specification })
}

impl<L: Shown> AnyLogic for L {
    fn read(&self, reader: Reader, text: &str) -> Result<Box<dyn Subject>, Error> {
        Ok(erased(self, reader.read(text)?))
    }

    fn read_together(&self, reader: Reader, texts: [&str; 2]) -> Result<[Box<dyn Subject>; 2], (usize, Error)> {
        let [first, second] = reader.read_together(texts)?;
        Ok([erased(self, first), erased(self, second)])
    }
}

impl<L: Shown> Subject for Typed<L> {
    fn logic_name(&self) -> &'static str {
        L::NAME
    }

    fn expr(&self) -> Expr {
        self.specification.formula().into()
    }

    fn warnings(&self) -> &[Warning] {
        self.specification.warnings()
    }

    fn refusals(&self) -> &[Refusal] {
        self.specification.refusals()
    }

    fn has_uninterpreted_terms(&self) -> bool {
        !self.specification.uninterpreted().is_empty()
    }

    fn requirement_count(&self) -> usize {
        self.specification.requirements().len()
    }

    fn name(&self, place: usize) -> Option<&Name> {
        self.specification.requirements()[place].name()
    }

    fn location(&self, place: usize) -> Option<&Location> {
        self.specification.requirements()[place].location()
    }

    fn wording(&self, place: usize) -> String {
        self.specification.wording(&self.specification.requirements()[place])
    }

    fn to_text(&self, syntax: Syntax) -> Result<String, Error> {
        self.specification.to_text(syntax)
    }

    fn show(&self, model: &dyn AnyModel) -> String {
        self.specification.show(own(model))
    }

    fn abstracted(self: Box<Self>) -> Box<dyn Subject> {
        erased(&self.logic, self.specification.abstracted())
    }

    fn negated(&self) -> Box<dyn Subject> {
        erased(&self.logic, self.specification.negated())
    }

    fn parts(&self) -> Box<dyn Subject> {
        erased(&self.logic, self.specification.parts())
    }

    fn only(&self, places: &[usize]) -> Box<dyn Subject> {
        let all = self.specification.requirements();
        erased(&self.logic, self.specification.only(places.iter().map(|&place| &all[place])))
    }

    fn each(&self) -> Box<dyn Iterator<Item = Box<dyn Subject>> + '_> {
        Box::new(self.specification.each().map(|alone| erased(&self.logic, alone)))
    }

    fn implies(&self, conclusion: &dyn Subject) -> Result<Box<dyn Subject>, Error> {
        Ok(erased(&self.logic, self.specification.implies(&own::<Self>(conclusion).specification)?))
    }

    fn iff(&self, other: &dyn Subject) -> Result<Box<dyn Subject>, Error> {
        Ok(erased(&self.logic, self.specification.iff(&own::<Self>(other).specification)?))
    }

    fn satisfiable(&self, budget: &Budget) -> (Decision, Statistics) {
        let mut tableau = budget.tableau(&self.logic);
        let decision: Decision = match self.specification.satisfiable(&mut tableau) {
            Verdict::Satisfiable(model) => Ok(Some(Box::new(model))),
            Verdict::Unsatisfiable => Ok(None),
            Verdict::Unknown(unknown) => Err(unknown),
        };
        (decision, tableau.statistics().clone())
    }

    fn core(&self, budget: &Budget) -> Result<Option<Vec<usize>>, Unknown> {
        let all = self.specification.requirements();
        match self.specification.core(&mut budget.tableau(&self.logic)) {
            Core::Conflict(members) => Ok(Some(places(all, &members))),
            Core::Consistent(_) => Ok(None),
            Core::Unknown(unknown) => Err(unknown),
        }
    }

    fn explain(&self, budget: &Budget) -> Result<Explanation, Unknown> {
        budget.tableau(&self.logic).explain(self.specification.formula())
    }

    fn refute(&self, budget: &Budget) -> Result<Option<Refutation>, Unknown> {
        self.specification.refute(&mut budget.tableau(&self.logic))
    }

    fn prove(&self, budget: &Budget) -> Result<Proof, ProofError> {
        budget.tableau(&self.logic).prove(self.specification.formula())
    }

    fn verify(&self, proof: &Proof, budget: &Budget) -> Result<(), ProofError> {
        budget.tableau(&self.logic).verify(self.specification.formula(), proof)
    }

    fn check(&self, model: &dyn AnyModel, budget: &Budget) -> Result<bool, CheckError> {
        self.specification.check(own(model), &mut budget.tableau(&self.logic))
    }

    fn analyse(&self, budget: &Budget, watch: &mut dyn FnMut(&Analysis)) -> Analysis {
        self.specification.analyse_watched(&mut budget.tableau(&self.logic), watch)
    }

    fn read_model(&self, stored: &Stored) -> Result<Box<dyn AnyModel>, Failure> {
        if !stored.is_report() {
            return Ok(Box::new(stored.parse::<L::Model>()?));
        }
        let Report::<L> { model, verdict, .. } = stored.parse()?;
        Ok(Box::new(model.ok_or_else(|| stored.lacks_model(verdict))?))
    }

    fn print_json(
        &self,
        facts: Facts,
        model: Option<Box<dyn AnyModel>>,
        heading: Option<&Heading>,
    ) -> Result<(), Failure> {
        let mut report = Report::from(Verdict::<L>::Unsatisfiable);
        Facts {
            verdict: report.verdict,
            reason: report.reason,
            points_ruled_out: report.points_ruled_out,
            core: report.core,
            explanation: report.explanation,
            statistics: report.statistics,
            core_not_minimal: report.core_not_minimal,
            ..
        } = facts;
        report.model = model.map(|model| *(model as Box<dyn Any>).downcast().expect(OWN_LOGIC));
        let values = report.model.as_ref().map(|model| self.specification.values(model)).unwrap_or_default();
        print_json(&Extended { heading, report: &report, values: values_as_json(values) })
    }
}

/// The places in `all` of `members`, which are in its order.
fn places<T>(all: &[T], members: &[&T]) -> Vec<usize> {
    let mut places = Vec::with_capacity(members.len());
    for (place, own) in all.iter().enumerate() {
        if members.get(places.len()).is_some_and(|&member| std::ptr::eq(member, own)) {
            places.push(place);
        }
    }
    places
}
