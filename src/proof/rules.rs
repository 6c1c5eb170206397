//! The rules of inference, and the check of a whole proof.

use super::table::{Clause, Literal, Operator, System, Table};
use super::{Proof, ProofError, Rule, Step};
use crate::run::{Interrupt, Run};
use crate::syntax::Expr;
use crate::util::hash::{Map, Set};

/// A clause in a set, with its block on the heap.
const BYTES_PER_CLAUSE: usize = 64;

struct Checker {
    table: Table,
    /// For each node of the proof, its number in the table.
    nodes: Vec<Literal>,
    /// The clause of each step so far.
    clauses: Vec<Clause>,
    /// The axioms that have been worked out, and their subjects.
    axioms: Set<Clause>,
    subjects: Set<Vec<Literal>>,
    /// For each literal, the latest resolution that has made it false.
    falsified: Vec<usize>,
}

pub(super) fn verify(
    proof: &Proof,
    expr: &Expr,
    system: System,
    run: &mut Run,
) -> Result<(), ProofError> {
    let mut table = Table::new(system, run);
    let root = table
        .formula(expr, run)?
        .ok_or_else(|| ProofError::Unsupported("no rule is about quantifiers".into()))?;
    // On a line with a start, a formula is about that moment.
    let goal = [!root, !table.first()];
    let (nodes, clauses, axioms, subjects, falsified) = Default::default();
    let mut checker = Checker {
        table,
        nodes,
        clauses,
        axioms,
        subjects,
        falsified,
    };
    for (number, node) in proof.nodes.iter().enumerate() {
        run.step(4 + node.operands.len())?;
        let operands = checker
            .renumbered(&node.operands)
            .filter(|own| checker.table.admits(&node.operator, own));
        let operands = operands
            .ok_or_else(|| ProofError::Rejected(format!("formula {} is ill-formed", number + 1)))?;
        checker
            .nodes
            .push(checker.table.add(node.operator.clone(), &operands));
    }
    for (number, step) in proof.steps.iter().enumerate() {
        run.step(4 + step.clause.len())?;
        run.allocate(BYTES_PER_CLAUSE + 4 * step.clause.len());
        let clause = checker.check(step, run)?;
        checker.clauses.push(
            clause.ok_or_else(|| {
                ProofError::Rejected(format!("step {} does not follow", number + 1))
            })?,
        );
    }
    match checker.clauses.last() {
        Some(clause) if clause.is_within(&goal) => Ok(()),
        _ => Err(ProofError::Rejected(
            "its last step does not deny the formula".into(),
        )),
    }
}

impl Checker {
    fn renumbered(&self, literals: &[Literal]) -> Option<Vec<Literal>> {
        literals
            .iter()
            .map(|literal| {
                Some(
                    self.nodes
                        .get(literal.node())?
                        .signed(literal.is_positive()),
                )
            })
            .collect()
    }

    /// The clause of `step`, if it follows.
    fn check(&mut self, step: &Step, run: &mut Run) -> Result<Option<Clause>, Interrupt> {
        let (Some(clause), Some(subjects)) = (
            self.renumbered(&step.clause),
            self.renumbered(&step.subjects),
        ) else {
            return Ok(None);
        };
        let clause = Clause::of(&clause);
        let premises: Option<Vec<&Clause>> = step
            .premises
            .iter()
            .map(|&place| self.clauses.get(place as usize))
            .collect();
        let Some(premises) =
            premises.filter(|_| !clause.iter().any(|&literal| self.table.is_point(literal)))
        else {
            return Ok(None);
        };
        premises
            .iter()
            .try_for_each(|premise| run.step(1 + premise.len() / 8))?;
        let table = &mut self.table;
        let follows = match (step.rule, &subjects[..], &premises[..]) {
            (Rule::Axiom, _, []) => {
                if self.subjects.insert(subjects.clone()) {
                    let axioms = table.axioms(&subjects);
                    run.allocate(BYTES_PER_CLAUSE * (1 + axioms.len()));
                    run.step(8 * axioms.len())?;
                    self.axioms.extend(axioms);
                }
                self.axioms.contains(&clause)
            }
            (Rule::Resolution, [], _) => {
                self.falsified.resize(2 * table.nodes.len(), 0);
                propagates(
                    &clause,
                    &premises,
                    &mut self.falsified,
                    1 + self.clauses.len(),
                )
            }
            (Rule::Necessitation, &[subject], [premise]) => {
                necessitates(table, subject, premise, &clause)
            }
            (Rule::Always | Rule::Finally, &[kept], [premise])
                if table.admits(&Operator::Until, &[kept, kept]) =>
            {
                let mut boxed = |literal| {
                    let always = table.always(literal);
                    if step.rule == Rule::Always {
                        always
                    } else {
                        table.eventually(always)
                    }
                };
                premise.iter().all(|&own| {
                    clause.has(if own == kept {
                        boxed(own)
                    } else {
                        !boxed(!own)
                    })
                })
            }
            (Rule::Monotony, &[from, to], _) => {
                clause.has(!from) && clause.has(to) && is_monotone(table, from, to, &premises)
            }
            (Rule::Induction, &[invariant, until], [unmet, kept]) => {
                clause.has(!invariant)
                    && clause.has(!until)
                    && is_inductive(table, invariant, until, [unmet, kept])
            }
            (Rule::Order, [], []) => is_order_valid(table, &clause, run)?,
            _ => false,
        };
        Ok(follows.then_some(clause))
    }
}

/// Whether, with all of `clause` false, `premises` force one literal after another until one of them is false.
fn propagates(clause: &Clause, premises: &[&Clause], falsified: &mut [usize], now: usize) -> bool {
    for literal in clause.iter().chain([&Literal::FALSE]) {
        falsified[literal.0 as usize] = now;
    }
    if clause
        .iter()
        .any(|&literal| falsified[(!literal).0 as usize] == now)
    {
        return true;
    }
    for premise in premises {
        let mut open = premise
            .iter()
            .filter(|literal| falsified[literal.0 as usize] != now);
        match (open.next(), open.next()) {
            (None, _) => return true,
            (Some(&forced), None) => falsified[(!forced).0 as usize] = now,
            // Skipping a premise is sound.
            _ => {}
        }
    }
    false
}

/// Whether `clause` follows from `premise` by the operator of `subject`.
fn necessitates(table: &mut Table, subject: Literal, premise: &Clause, clause: &Clause) -> bool {
    let (operator, operands) = table.view(subject);
    let operator = operator.clone();
    let parameters = operands[..operands.len().saturating_sub(1)].to_vec();
    if matches!(
        operator,
        Operator::Next | Operator::Witness | Operator::Object(_) | Operator::On
    ) {
        return premise
            .iter()
            .all(|&literal| clause.has(table.lens(operator.clone(), &parameters, literal)));
    }
    modal_premise(table, subject, clause).is_some_and(|literals| premise.is_within(&literals))
}

/// A clause that is false at some neighbour, by the box of `subject`, of any point where `clause` is false.
/// If `clause` has `subject`, that is the neighbour at which its operand is false.
pub(crate) fn modal_premise(
    table: &Table,
    subject: Literal,
    clause: &Clause,
) -> Option<Vec<Literal>> {
    let (operator, operands) = table.view(subject);
    let is_witnessed = subject.is_positive() && clause.has(subject);
    match operator {
        Operator::Knows(_) | Operator::Necessarily | Operator::Everywhere => {}
        // A role need not lead anywhere.
        Operator::AllRelated(_) if is_witnessed => {}
        _ => return None,
    }
    let mut literals = if is_witnessed {
        operands.to_vec()
    } else {
        Vec::new()
    };
    for &literal in clause.iter() {
        let (own, body) = table.view(literal);
        let is_box = own == operator && !literal.is_positive();
        let persists = match operator {
            Operator::Knows(_) => own == operator,
            Operator::Necessarily => is_box || table.is_shared(literal),
            _ => table.is_shared(literal),
        };
        literals.extend(
            is_box
                .then(|| !body[0])
                .into_iter()
                .chain(persists.then_some(literal)),
        );
    }
    Some(literals)
}

/// Whether `premises` say that each operand of `from` implies that of `to`, under an operator that keeps that.
fn is_monotone(table: &Table, from: Literal, to: Literal, premises: &[&Clause]) -> bool {
    use Operator::*;
    let (operator, old) = table.view(from);
    let (same, new) = table.view(to);
    let is_monotone = matches!(
        operator,
        Next | Until | Yesterday | Since | Knows(_) | AllPaths | AllRelated(_)
    ) || matches!(
        operator,
        Necessarily | Everywhere | Object(_) | Chop | ExtendLeft | ExtendRight | SomeInterval(_)
    );
    let is_implied = |(&old, &new): (&Literal, &Literal)| {
        old == new || premises.iter().any(|own| own.is_within(&[!old, new]))
    };
    is_monotone
        && operator == same
        && from.is_positive()
        && to.is_positive()
        && old.iter().zip(new).all(is_implied)
}

/// Whether `invariant` denies the goal of `until`, and holds again at the next moment. `until` may be under `A`; or
/// be `true`, which stands for the end of a finite trace.
fn is_inductive(
    table: &mut Table,
    invariant: Literal,
    until: Literal,
    [unmet, kept]: [&Clause; 2],
) -> bool {
    if !until.is_positive() || !table.admits(&Operator::Next, &[invariant]) {
        return false;
    }
    let last = table.last();
    let next = table.next(invariant);
    let (goal, again) = match table.view(until) {
        (Operator::True, _) if last != Literal::FALSE => (last, next),
        (Operator::Until, &[_, goal]) => (goal, next),
        (Operator::AllPaths, &[path]) if path.is_positive() => match table.view(path) {
            (Operator::Until, &[_, goal]) if table.is_shared(goal) => {
                (goal, !table.add(Operator::AllPaths, &[!next]))
            }
            _ => return false,
        },
        _ => return false,
    };
    unmet.is_within(&[!invariant, !goal]) && kept.is_within(&[!invariant, last, again])
}

/// Whether the comparisons in `clause` cannot all be false.
pub(crate) fn is_order_valid(
    table: &Table,
    clause: &Clause,
    run: &mut Run,
) -> Result<bool, Interrupt> {
    let is_linear = matches!(
        table.system,
        System::Intervals {
            is_linear: true,
            ..
        }
    );
    // From a point to each that it is at most, and whether it is before that one.
    let mut edges: Map<Literal, Vec<(Literal, bool)>> = Map::default();
    let mut link = |from, to, is_strict| edges.entry(from).or_default().push((to, is_strict));
    for &literal in clause.iter() {
        match (table.view(literal), literal.is_positive()) {
            ((Operator::Before, &[a, b]), false) => link(a, b, true),
            ((Operator::Before, &[a, b]), true) if is_linear => link(b, a, false),
            ((Operator::Same, &[a, b]), false) => [(a, b), (b, a)]
                .into_iter()
                .for_each(|(from, to)| link(from, to, false)),
            _ => {}
        }
    }
    // Whether a path leads from one point to another; if `is_strict`, one with a `<` in it.
    let mut leads = |from: Literal, to: Literal, is_strict: bool| {
        let mut seen = Set::from_iter([(from, !is_strict)]);
        let mut stack = vec![(from, !is_strict)];
        while let Some((point, is_enough)) = stack.pop() {
            let onwards = edges
                .get(&point)
                .into_iter()
                .flatten()
                .map(|&(next, own)| (next, is_enough || own));
            stack.extend(onwards.filter(|&state| seen.insert(state)));
        }
        run.step(2 * clause.len())
            .map(|()| seen.contains(&(to, true)))
    };
    for &literal in clause.iter() {
        let is_contradicted = match (table.view(literal), literal.is_positive()) {
            ((Operator::Before, &[a, b]), false) => leads(b, a, false)?,
            ((Operator::Before, &[a, b]), true) => leads(a, b, true)?,
            ((Operator::Same, &[a, b]), true) => leads(a, b, false)? && leads(b, a, false)?,
            _ => false,
        };
        if is_contradicted {
            return Ok(true);
        }
    }
    Ok(false)
}
