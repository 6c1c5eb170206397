//! The two searches as one calculus. A label says how many points a model may have, and the
//! transition rule adds a point.

use super::finite::Finite;
use super::operator::{Formulas, Operator};
use super::refute::{Ending, Refuter};
use super::{Cdt, Intervals};
use crate::budget::{Interrupt, Reason, Run};
use crate::calculus::{Conclusion, Eliminator, SaturationRule, Successor, TransitionRule, Witness};
use crate::dag::{FormulaSet, Id, View};
use crate::explain::Step;
use crate::hash::Set;
use crate::saturation::{Clash, Request, Saturation, Scope};
use crate::syntax::Expr;

const FIRST_TURN: u64 = 1 << 11;
/// Once a model is in hand, the steps that the search for a smaller one may take.
const PATIENCE: u64 = 1 << 23;

/// The rules of [`Cdt`].
pub struct Rules {
    dag: Formulas,
    root: Id,
    start: Id,
    logic: Cdt,
    finite: Option<Finite>,
    refuter: Refuter,
    ending: Option<Ending>,
    /// The steps that the finite search and the refuter have had.
    spent: [u64; 2],
    /// A label has one state, so any exclusion empties its scope.
    emptied: Set<Scope>,
}

/// What the search among some number of points found.
pub enum Finding {
    Model(Intervals),
    NoModel { points: usize },
}

impl Rules {
    pub(super) fn new(expr: &Expr, logic: Cdt, run: &mut Run) -> Result<Self, Interrupt> {
        let mut dag = Formulas::new();
        let root = dag.lower_intervals(expr, logic.is_strict, run)?;
        let (refuter, start) = (Refuter::new(&mut dag, root, logic, run), dag.own(Operator::Points(1)));
        Ok(Self {
            dag,
            root,
            start,
            logic,
            finite: None,
            refuter,
            ending: None,
            spent: [0; 2],
            emptied: Set::default(),
        })
    }

    /// Gives one turn to whichever search has had fewer steps. Returns what the finite search found,
    /// if it has ended.
    fn turn(&mut self, points: usize, run: &mut Run) -> Result<Option<Finding>, Interrupt> {
        let refutes = self.ending.is_none() && self.spent[1] < self.spent[0];
        let (started, outer_end) = (run.statistics.steps, run.turn_ends);
        run.turn_ends = started.saturating_add(FIRST_TURN + self.spent[usize::from(refutes)] / 4);
        let outcome = if refutes {
            self.refuter.search(&mut self.dag, run).map(|ending| self.ending = Some(ending)).map(|()| None)
        } else {
            self.place(points, run).map(Some)
        };
        run.turn_ends = outer_end;
        self.spent[usize::from(refutes)] += run.statistics.steps - started;
        outcome.or_else(|interrupt| if interrupt.is_end_of_turn() { Ok(None) } else { Err(interrupt) })
    }

    fn place(&mut self, points: usize, run: &mut Run) -> Result<Finding, Interrupt> {
        if points > Intervals::MOST_POINTS {
            return Err(Reason::Incomplete.into());
        }
        self.finite.take_if(|finite| finite.points() != points);
        let finite = match &mut self.finite {
            Some(finite) => finite,
            empty => empty.insert(Finite::new(&mut self.dag, self.root, self.logic, points, run)?),
        };
        let model = finite.search(&mut self.dag, run)?;
        run.points_ruled_out = run.points_ruled_out.max(Some(points - usize::from(model.is_some())));
        Ok(model.map_or(Finding::NoModel { points }, Finding::Model))
    }
}

impl SaturationRule for Rules {
    type State = Finding;

    fn root(&self) -> FormulaSet {
        FormulaSet::from_iter([self.start])
    }

    fn saturate(&mut self, request: &Request<'_>, run: &mut Run) -> Result<Saturation<Finding>, Interrupt> {
        if let Some(scope) = request.scopes.iter().find(|scope| self.emptied.contains(*scope)) {
            return Ok(Saturation::Closed(Clash::new(request.demands.clone(), &[*scope])));
        }
        let count = |demand| {
            if let View::Own(&Operator::Points(count), _) = self.dag.view(demand) { Some(count) } else { None }
        };
        let points = request.demands.iter().find_map(count).unwrap_or(1);
        loop {
            match &self.ending {
                Some(Ending::Closed(_)) => return Ok(Saturation::Closed(Clash::default())),
                Some(Ending::Saturated(Some(model))) if self.spent[0] > self.spent[1] + PATIENCE => {
                    return Ok(Saturation::Open(Finding::Model(model.clone())));
                }
                _ => {}
            }
            if let Some(finding) = self.turn(points, run)? {
                return Ok(Saturation::Open(finding));
            }
        }
    }

    fn exclude(&mut self, _: &FormulaSet, scope: Option<Scope>) {
        self.emptied.extend(scope);
    }

    fn show(&self, formula: Id) -> String {
        self.dag.text(formula)
    }

    fn steps(&mut self, _: &FormulaSet, finding: Option<&Finding>, run: &mut Run) -> Result<Vec<Step>, Interrupt> {
        match (finding, &self.ending) {
            (Some(Finding::Model(model)), _) => {
                Ok(model.to_string().lines().map(|line| Step::new("open branch", "", [line.to_owned()])).collect())
            }
            (Some(Finding::NoModel { .. }), _) => {
                Ok(vec![Step::new("C, D, T", "no branch finds all its witnesses among these points", [])])
            }
            (None, Some(Ending::Closed(core))) => self.refuter.steps(&mut self.dag, core, run),
            (None, _) => Ok(Vec::new()),
        }
    }
}

impl TransitionRule for Rules {
    fn successors(&mut self, finding: &Finding) -> Vec<Successor> {
        let &Finding::NoModel { points } = finding else { return Vec::new() };
        vec![Successor::new("new point", FormulaSet::from_iter([self.dag.own(Operator::Points(points + 1))]))]
    }

    /// A label dies only when the formula is refuted, whatever the state before it.
    fn blame(&mut self, _: &Finding, _: usize, _: &FormulaSet) -> FormulaSet {
        FormulaSet::new()
    }
}

impl Eliminator for Rules {
    type Model = Intervals;

    fn survived(&mut self, witness: &Witness<'_, Finding>, _: &mut Run) -> Result<Conclusion<Intervals>, Interrupt> {
        Ok(match witness.states().last() {
            Some(Finding::Model(model)) => Conclusion::Satisfiable(model.clone()),
            _ => Conclusion::Inconclusive,
        })
    }
}
