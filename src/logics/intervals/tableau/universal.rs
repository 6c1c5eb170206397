//! The universal rules, applied only where a candidate breaks them.
//!
//! | rule | on [a, b] | for | cases |
//! |---|---|---|---|
//! | ¬C | `¬(φ C ψ)` | any m | m is not in [a, b], `¬φ` on [a, m], or `¬ψ` on [m, b] |
//! | ¬D | `¬(φ D ψ)` | any m | [m, a] is no interval, `¬φ` on [m, a], or `¬ψ` on [m, b] |
//! | ¬T | `¬(φ T ψ)` | any m | [b, m] is no interval, `¬φ` on [b, m], or `¬ψ` on [a, m] |
//! | □ | `[R] φ` | any c, d | [c, d] is no interval in the relation `R`, or `φ` on [c, d] |
//!
//! `[D] (p -> <A> q)` thus gets one instance for each interval that has `p`, and none for the rest.

use super::branch::Assertion;
use super::candidate::Candidate;
use super::subformulas::Kind;
use super::table::Cell;
use super::tree::Tree;
use super::witness::Due;
use crate::dag::{Id, View};
use crate::logics::intervals::operator::{Binary, Interval, Modality, Operator, Point};
use crate::run::{Interrupt, Run};
use smallvec::{SmallVec, smallvec};

/// The instances that a universal gets at once, beside as many as it has already.
const FIRST_INSTANCES: usize = 2;

/// A universal on the branch. `modality` is what it negates.
#[derive(Clone, Copy)]
struct Universal {
    assertion: Assertion,
    modality: Modality,
}

/// Formulas on cells, one of which a universal asks for.
type Alternatives = SmallVec<[(Id, Cell); 2]>;

impl Universal {
    /// What it asks at `site`, which is a cell, or for `C`, `D` and `T` one place twice. `None` if nothing.
    fn asks(self, site: Cell, candidate: &Candidate<'_>) -> Option<Alternatives> {
        let poset = &candidate.branch.poset;
        let own = self.assertion.cell;
        match self.modality {
            Modality::Binary(binary, [left, right]) => {
                let [first, second] = binary.intervals(own, site.0);
                let applies = poset.intervals.contains(first) && poset.intervals.contains(second);
                applies.then(|| smallvec![(!left, first), (!right, second)])
            }
            Modality::Related(relations, operand) => {
                let applies = poset.intervals.contains(site) && poset.relates(relations, own, site);
                applies.then(|| smallvec![(!operand, site)])
            }
        }
    }

    fn kind(self, candidate: &Candidate<'_>) -> Kind {
        self.modality
            .operands()
            .iter()
            .map(|&operand| candidate.subformulas.kind(!operand))
            .fold(Kind::Boolean, Kind::max)
    }

    /// The sites at which all that it asks for is false, and none of it is on the branch.
    fn breaches(self, candidate: &Candidate<'_>, run: &mut Run) -> Result<Vec<Cell>, Interrupt> {
        let mut sites: Vec<Cell> = match self.modality {
            Modality::Binary(..) => (0..candidate.branch.poset.places).map(|m| (m, m)).collect(),
            Modality::Related(_, operand) => candidate.truth(operand).cells().collect(),
        };
        run.step(4 + sites.len() + candidate.branch.poset.intervals.words() / 16)?;
        let is_met = |&(body, cell): &(Id, Cell)| {
            candidate.holds(body, cell) || candidate.branch.find(body, cell).is_some()
        };
        sites.retain(|&site| {
            self.asks(site, candidate)
                .is_some_and(|alternatives| !alternatives.iter().any(is_met))
        });
        Ok(sites)
    }

    /// Which of the points at `site` to instantiate it with.
    ///
    /// Any would be sound. But they may share their places by chance, and the instance should still
    /// bite on the next branch. So these are the points of the literal that breaks it, if one does.
    fn points(self, site: Cell, candidate: &Candidate<'_>) -> Interval {
        let Candidate {
            branch,
            subformulas,
            exceptions,
            ..
        } = candidate;
        let alternatives = self.asks(site, candidate).unwrap_or_default();
        let culprit = alternatives.iter().find_map(|&(body, cell)| {
            let from_cell =
                &exceptions[exceptions.partition_point(|exception| exception.cell < cell)..];
            let mut on_cell = from_cell
                .iter()
                .take_while(|exception| exception.cell == cell);
            on_cell.find(|exception| subformulas.shows(body, !exception.formula))
        });
        if let (Some(culprit), Modality::Related(..)) = (culprit, self.modality) {
            return culprit.interval;
        }
        let mentioned = exceptions
            .iter()
            .filter(|exception| subformulas.mentions(self.assertion.formula, exception.formula));
        let suspects = culprit
            .into_iter()
            .chain([&self.assertion])
            .chain(mentioned);
        let ends = suspects.flat_map(|suspect| [suspect.interval.0, suspect.interval.1]);
        let point = |place| {
            ends.clone()
                .find(|&end| branch.place(end) == place)
                .unwrap_or(branch.names[place])
        };
        (point(site.0), point(site.1))
    }
}

impl Tree {
    fn universals(&self, candidate: &Candidate<'_>) -> Vec<Universal> {
        let universal = |group: &[Assertion]| match self.labelled.dag.view(group[0].formula) {
            View::Own(&Operator::Modal(modality), false) => Some(Universal {
                assertion: group[0],
                modality,
            }),
            _ => None,
        };
        candidate.branch.groups().filter_map(universal).collect()
    }

    /// Instantiates universals that are false in `candidate`, and says whether there were any.
    ///
    /// Those that ask least go first. They often move points, after which the others need fewer instances.
    ///
    /// An instance with an existential in it waits for the witnesses that are `due` on intervals no younger than
    /// its own. Or else `[L] <O> p` would ask for a witness on every interval before the first was placed.
    pub(super) fn instantiate_broken(
        &mut self,
        candidate: &Candidate<'_>,
        due: Option<&Due>,
        run: &mut Run,
    ) -> Result<bool, Interrupt> {
        let known = self.applications;
        let mut broken = self.universals(candidate);
        broken.retain(|universal| {
            !candidate.holds(universal.assertion.formula, universal.assertion.cell)
        });
        broken.sort_by_key(|universal| universal.kind(candidate));
        for peers in broken.chunk_by(|a, b| a.kind(candidate) == b.kind(candidate)) {
            for &universal in peers {
                let waits_for = due.filter(|_| universal.kind(candidate) == Kind::Existential);
                let waits = |interval| {
                    waits_for
                        .is_some_and(|due| self.labelled.generation(interval) >= due.generation)
                };
                if waits(universal.assertion.interval) {
                    continue;
                }
                let mut sites = universal.breaches(candidate, run)?;
                let names = &candidate.branch.names;
                sites.retain(|&(c, d)| !waits((names[c], names[d])));
                sites.sort_by_key(|&(c, d)| names[c].max(names[d]));
                let so_far = self
                    .labelled
                    .consequences
                    .get(&universal.assertion.labelled)
                    .map_or(0, Vec::len);
                for site in sites.into_iter().take(FIRST_INSTANCES + so_far) {
                    run.step(32 + candidate.exceptions.len() / 4)?;
                    self.instantiate(universal, universal.points(site, candidate));
                }
            }
            if self.applications > known {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Instantiates universals at points of at most this generation, even where `candidate` meets them.
    ///
    /// `[B] <A> [A] false` is true in every finite candidate, yet contradicts a formula that makes time endless.
    /// Only an existential can be true in all candidates and false in their limit, so the rest need none of this.
    pub(super) fn instantiate_overdue(
        &mut self,
        generation: u32,
        candidate: &Candidate<'_>,
        run: &mut Run,
    ) -> Result<(), Interrupt> {
        let branch = candidate.branch;
        let mut old: Vec<Point> = branch.names.clone();
        old.retain(|&point| self.labelled.generation((point, point)) <= generation);
        old.sort();
        for universal in self.universals(candidate) {
            if universal.kind(candidate) != Kind::Existential
                || self.labelled.generation(universal.assertion.interval) > generation
            {
                continue;
            }
            let mut lasting: SmallVec<[Vec<Id>; 2]> = universal
                .modality
                .operands()
                .iter()
                .map(|&operand| self.labelled.dag.disjuncts(!operand))
                .collect();
            for list in lasting.iter_mut() {
                list.retain(|&part| candidate.subformulas.kind(part) != Kind::Existential);
            }
            let is_overdue = |&(c, d): &Interval| {
                let Some(alternatives) =
                    universal.asks((branch.place(c), branch.place(d)), candidate)
                else {
                    return false;
                };
                let lasts = |(&(_, cell), parts): (&(Id, Cell), &Vec<Id>)| {
                    parts.iter().any(|&part| candidate.holds(part, cell))
                };
                !alternatives.iter().zip(&lasting).any(lasts)
                    && !self
                        .instantiated
                        .contains(&(universal.assertion.labelled, (c, d)))
            };
            let sites = oldest_first(&old, universal.modality);
            run.step(8 + sites.len())?;
            let overdue: Vec<Interval> = sites
                .into_iter()
                .filter(is_overdue)
                .take(FIRST_INSTANCES)
                .collect();
            for points in overdue {
                self.instantiate(universal, points);
            }
        }
        Ok(())
    }

    fn instantiate(&mut self, universal: Universal, points @ (c, d): Interval) {
        let Assertion {
            labelled: premise,
            interval: (a, b),
            ..
        } = universal.assertion;
        self.instantiated.insert((premise, points));
        match universal.modality {
            Modality::Binary(binary, [left, right]) => {
                let labelled = &mut self.labelled;
                let [first, second] = binary.intervals((a, b), c);
                let mut cases = vec![
                    !labelled.is_interval(first),
                    labelled.asserted(!left, first),
                    labelled.asserted(!right, second),
                ];
                // For `D` and `T` the second interval contains the first and [a, b].
                cases.extend((binary == Binary::C).then(|| !labelled.is_interval(second)));
                let instance = labelled.dag.or(cases);
                self.conclude(premise, instance);
            }
            Modality::Related(relations, operand) => {
                for case in &self.description(relations).cases {
                    let labelled = &mut self.labelled;
                    let cases = [
                        !labelled.is_interval(points),
                        !labelled.all(case, [a, b, c, d]),
                        labelled.asserted(!operand, points),
                    ];
                    let instance = labelled.dag.or(cases);
                    self.conclude(premise, instance);
                }
            }
        }
    }
}

/// All that a universal over `modality` can be instantiated with, among sorted `points`.
fn oldest_first(points: &[Point], modality: Modality) -> Vec<Interval> {
    let mut sites = Vec::new();
    for (index, &young) in points.iter().enumerate() {
        if matches!(modality, Modality::Related(..)) {
            sites.extend(
                points[..index]
                    .iter()
                    .flat_map(|&old| [(old, young), (young, old)]),
            );
        }
        sites.push((young, young));
    }
    sites
}
