//! The universal rules, instantiated lazily: only where a candidate model violates them.
//!
//! | rule | on [a, b] | for | cases |
//! |---|---|---|---|
//! | ¬C | `¬(φ C ψ)` | any m | m is not in [a, b], `¬φ` on [a, m], or `¬ψ` on [m, b] |
//! | ¬D | `¬(φ D ψ)` | any m | [m, a] is no interval, `¬φ` on [m, a], or `¬ψ` on [m, b] |
//! | ¬T | `¬(φ T ψ)` | any m | [b, m] is no interval, `¬φ` on [b, m], or `¬ψ` on [a, m] |
//! | □ | `[R] φ` | any c, d | [c, d] is no interval in the relation `R`, or `φ` on [c, d] |
//!
//! `[D] (p -> <A> q)` thus gets one instance for each interval that has `p`, and none for the rest.
//!
//! A *site* is what a universal can be instantiated with: the pair (c, d), or for `C`, `D` and `T`
//! the pair (m, m). A *body* is one of `¬φ` and `¬ψ` in the first three rules, or `φ` in the last.

use super::bit_matrix::Cell;
use super::branch::Assertion;
use super::candidate::Candidate;
use super::subformulas::ModalKind;
use super::tree::Tree;
use super::witness::DueExistentials;
use crate::dag::{Id, View};
use crate::logics::intervals::operator::{Binary, Interval, Modality, Operator, Point};
use crate::run::{Interrupt, Run};
use smallvec::{SmallVec, smallvec};

/// A violated universal gets this many new instances at once, plus as many as it has already. So
/// their number can double with each candidate.
const MIN_NEW_INSTANCES: usize = 2;
/// A universal that the candidate satisfies gets at most this many overdue instances at once.
const MAX_OVERDUE_INSTANCES: usize = 2;

/// A universal on the branch.
#[derive(Clone, Copy)]
struct Universal {
    assertion: Assertion,
    /// The modality that the universal negates.
    modality: Modality,
}

/// One way to meet a universal at a site: `body` holds on `cell`.
#[derive(Clone, Copy)]
struct Disjunct {
    body: Id,
    cell: Cell,
}

/// One for each body of a universal, in order.
type Disjuncts = SmallVec<[Disjunct; 2]>;

impl Universal {
    fn bodies(&self) -> impl Iterator<Item = Id> {
        self.modality.operands().iter().map(|&operand| !operand)
    }

    /// The highest kind among the bodies.
    fn kind(self, candidate: &Candidate<'_>) -> ModalKind {
        candidate.subformulas.highest_kind(self.bodies())
    }

    /// The ways to meet the universal at `site`. `None` if it asks nothing there.
    fn disjuncts(self, site: Cell, candidate: &Candidate<'_>) -> Option<Disjuncts> {
        let poset = &candidate.branch.poset;
        let disjunct = |body, cell| Disjunct { body, cell };
        match self.modality {
            Modality::Binary(binary, [left, right]) => {
                debug_assert_eq!(site.0, site.1);
                let [first, second] = binary.intervals(self.assertion.cell, site.0);
                let applies = poset.intervals.contains(first) && poset.intervals.contains(second);
                applies.then(|| smallvec![disjunct(!left, first), disjunct(!right, second)])
            }
            Modality::Related(relations, operand) => {
                let applies = poset.intervals.contains(site)
                    && poset.relates(relations, self.assertion.cell, site);
                applies.then(|| smallvec![disjunct(!operand, site)])
            }
        }
    }

    /// The sites at which no disjunct is true in the candidate, and none is on the branch.
    fn violations(self, candidate: &Candidate<'_>, run: &mut Run) -> Result<Vec<Cell>, Interrupt> {
        let poset = &candidate.branch.poset;
        let mut sites: Vec<Cell> = match self.modality {
            Modality::Binary(..) => (0..poset.size).map(|m| (m, m)).collect(),
            Modality::Related(_, operand) => candidate.truth(operand).cells().collect(),
        };
        run.step(4 + sites.len() + poset.intervals.words() / 16)?;
        let is_met = |&Disjunct { body, cell }: &Disjunct| {
            candidate.holds(body, cell) || candidate.branch.asserts(body, cell)
        };
        sites.retain(|&site| match self.disjuncts(site, candidate) {
            Some(disjuncts) => !disjuncts.iter().any(is_met),
            None => false,
        });
        Ok(sites)
    }

    /// An asserted literal that helps to make a disjunct at `site` false.
    fn falsifying_literal<'c>(
        self,
        site: Cell,
        candidate: &'c Candidate<'_>,
    ) -> Option<&'c Assertion> {
        let subformulas = candidate.subformulas;
        let falsifying = |Disjunct { body, cell }| {
            candidate
                .exceptions_on(cell)
                .find(|exception| subformulas.has_on_surface(body, !exception.formula))
        };
        let disjuncts = self.disjuncts(site, candidate)?;
        disjuncts.into_iter().find_map(falsifying)
    }

    /// Chooses, for each position of `site`, which of the points there to instantiate with.
    ///
    /// Any point would be sound. But points may share a position by chance, and the instance should
    /// still apply on the next branch. So the best points are those of the literal that falsifies
    /// the universal, then those of the universal itself, and then those of any literal with one of
    /// its atoms.
    fn choose_points(self, site: Cell, candidate: &Candidate<'_>) -> Interval {
        let falsifying = self.falsifying_literal(site, candidate);
        if let Some(literal) = falsifying
            && let Modality::Related(..) = self.modality
        {
            return literal.interval;
        }
        let branch = candidate.branch;
        let shares_an_atom = |exception: &&Assertion| {
            let universal = self.assertion.formula;
            candidate.subformulas.mentions(universal, exception.formula)
        };
        let best_first = falsifying
            .into_iter()
            .chain([&self.assertion])
            .chain(candidate.exceptions.iter().filter(shares_an_atom))
            .flat_map(|assertion| [assertion.interval.0, assertion.interval.1]);
        let point_at = |position| {
            let mut points = best_first.clone();
            let best = points.find(|&point| branch.position(point) == position);
            best.unwrap_or(branch.oldest_points[position])
        };
        (point_at(site.0), point_at(site.1))
    }
}

impl Tree {
    /// The universals on the branch. Where one has several names, this gives the oldest.
    fn universals(&self, candidate: &Candidate<'_>) -> Vec<Universal> {
        let universal = |group: &[Assertion]| match self.formulas.dag.view(group[0].formula) {
            View::Own(&Operator::Modal(modality), false) => Some(Universal {
                assertion: group[0],
                modality,
            }),
            _ => None,
        };
        candidate.branch.groups().filter_map(universal).collect()
    }

    /// Instantiates universals that are false in `candidate`, and says whether that added anything.
    ///
    /// The universals of the lowest kind go first, and alone. Their instances often move points,
    /// after which the others need fewer instances.
    ///
    /// An instance with an existential in it waits for the witnesses that are `due` on intervals no
    /// younger than its own. Otherwise `[L] <O> p` would ask for a witness on every interval before
    /// the first witness was named.
    pub(super) fn instantiate_violated(
        &mut self,
        candidate: &Candidate<'_>,
        due: Option<&DueExistentials>,
        run: &mut Run,
    ) -> Result<bool, Interrupt> {
        let earlier_applications = self.applications;
        let mut violated = self.universals(candidate);
        violated.retain(|universal| {
            !candidate.holds(universal.assertion.formula, universal.assertion.cell)
        });
        violated.sort_by_key(|universal| universal.kind(candidate));
        for same_kind in violated.chunk_by(|a, b| a.kind(candidate) == b.kind(candidate)) {
            let first_waiting_generation = match (same_kind[0].kind(candidate), due) {
                (ModalKind::Existential, Some(due)) => Some(due.generation),
                _ => None,
            };
            for &universal in same_kind {
                self.instantiate_at_violations(
                    universal,
                    first_waiting_generation,
                    candidate,
                    run,
                )?;
            }
            if self.applications > earlier_applications {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Instantiates `universal` at the oldest sites where it is violated. The intervals of
    /// `first_waiting_generation` and of younger generations are left for later.
    fn instantiate_at_violations(
        &mut self,
        universal: Universal,
        first_waiting_generation: Option<u32>,
        candidate: &Candidate<'_>,
        run: &mut Run,
    ) -> Result<(), Interrupt> {
        let must_wait = |interval| match first_waiting_generation {
            Some(generation) => self.formulas.generation(interval) >= generation,
            None => false,
        };
        if must_wait(universal.assertion.interval) {
            return Ok(());
        }
        let branch = candidate.branch;
        let mut sites = universal.violations(candidate, run)?;
        sites.retain(|&site| !must_wait(branch.oldest_interval(site)));
        sites.sort_by_key(|&site| {
            let (c, d) = branch.oldest_interval(site);
            c.max(d)
        });
        let instances = self.formulas.consequences_of(universal.assertion.labelled);
        sites.truncate(MIN_NEW_INSTANCES + instances.len());
        for site in sites {
            run.step(32 + candidate.exceptions.len() / 4)?;
            self.instantiate(universal, universal.choose_points(site, candidate));
        }
        Ok(())
    }

    /// For fairness: instantiates universals at points of at most `max_generation`, even where
    /// `candidate` satisfies them.
    ///
    /// `[B] <A> [A] false` is true in every finite candidate, yet contradicts a formula that makes
    /// time infinite. Only an existential can be true in all candidates and false in their limit,
    /// so a universal without an existential in it needs none of this.
    pub(super) fn instantiate_overdue(
        &mut self,
        max_generation: u32,
        candidate: &Candidate<'_>,
        run: &mut Run,
    ) -> Result<(), Interrupt> {
        let mut old_points = candidate.branch.oldest_points.clone();
        old_points.retain(|&point| self.formulas.point_generation(point) <= max_generation);
        old_points.sort();
        for universal in self.universals(candidate) {
            let is_old = self.formulas.generation(universal.assertion.interval) <= max_generation;
            if is_old && universal.kind(candidate) == ModalKind::Existential {
                for site in self.overdue_sites(universal, &old_points, candidate, run)? {
                    self.instantiate(universal, site);
                }
            }
        }
        Ok(())
    }

    /// The oldest sites among the sorted `points` at which `universal` has no instance yet, and is
    /// met only by way of an existential, if at all.
    fn overdue_sites(
        &self,
        universal: Universal,
        points: &[Point],
        candidate: &Candidate<'_>,
        run: &mut Run,
    ) -> Result<Vec<Interval>, Interrupt> {
        // For each body, its cases without an existential. If one of those is true in all
        // candidates, it is true in their limit.
        let stable_cases_of = |body| {
            let mut cases = self.formulas.dag.disjuncts(body);
            cases.retain(|&case| candidate.subformulas.kind(case) != ModalKind::Existential);
            cases
        };
        let stable_cases: SmallVec<[Vec<Id>; 2]> =
            universal.bodies().map(stable_cases_of).collect();
        let is_overdue = |&site: &Interval| {
            let Some(disjuncts) = universal.disjuncts(candidate.branch.cell(site), candidate)
            else {
                return false;
            };
            let is_met_stably = disjuncts
                .iter()
                .zip(&stable_cases)
                .any(|(disjunct, cases)| {
                    cases
                        .iter()
                        .any(|&case| candidate.holds(case, disjunct.cell))
                });
            let instance = (universal.assertion.labelled, site);
            !is_met_stably && !self.instantiated.contains(&instance)
        };
        let sites = sites_oldest_first(points, universal.modality);
        run.step(8 + sites.len())?;
        let overdue = sites.into_iter().filter(is_overdue);
        Ok(overdue.take(MAX_OVERDUE_INSTANCES).collect())
    }

    /// Applies the rule for `universal` with the points of `site`.
    fn instantiate(&mut self, universal: Universal, site: Interval) {
        let premise = universal.assertion.labelled;
        let (a, b) = universal.assertion.interval;
        let (c, d) = site;
        self.instantiated.insert((premise, site));
        match universal.modality {
            Modality::Binary(binary, [left, right]) => {
                debug_assert_eq!(c, d);
                let formulas = &mut self.formulas;
                let [first, second] = binary.intervals((a, b), c);
                let mut cases = vec![
                    !formulas.is_interval(first),
                    formulas.asserted(!left, first),
                    formulas.asserted(!right, second),
                ];
                // For `D` and `T`, the second pair spans the first and [a, b], so it is an interval
                // whenever the first is.
                if binary == Binary::C {
                    cases.push(!formulas.is_interval(second));
                }
                let instance = formulas.dag.or(cases);
                self.conclude(premise, instance);
            }
            Modality::Related(relations, operand) => {
                for case in &self.encoding(relations).cases {
                    let formulas = &mut self.formulas;
                    let cases = [
                        !formulas.is_interval(site),
                        !formulas.conjunction(case, [a, b, c, d]),
                        formulas.asserted(!operand, site),
                    ];
                    let instance = formulas.dag.or(cases);
                    self.conclude(premise, instance);
                }
            }
        }
    }
}

/// All the sites among the sorted `points` for a universal over `modality`, by their younger point.
fn sites_oldest_first(points: &[Point], modality: Modality) -> Vec<Interval> {
    debug_assert!(points.is_sorted());
    let mut sites = Vec::new();
    for (index, &young) in points.iter().enumerate() {
        if let Modality::Related(..) = modality {
            for &old in &points[..index] {
                sites.extend([(old, young), (young, old)]);
            }
        }
        sites.push((young, young));
    }
    sites
}
