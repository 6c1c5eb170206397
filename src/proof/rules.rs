//! The rules of inference. Each takes valid premises to a valid clause, where valid means true at
//! every point of every model.
//!
//! A clause may always have more literals than its rule needs, since a weaker clause is valid too.

use super::{Clause, Literal, Operator, Table};

/// The `resolution` rule, checked by reverse unit propagation (RUP) as in LRAT.
#[derive(Default)]
pub(super) struct UnitPropagation {
    /// The number of the check in progress, from 1.
    check: usize,
    /// For each literal, the latest check that has made it false. So no check has to clear this.
    falsified_in: Vec<usize>,
}

impl UnitPropagation {
    fn falsify(&mut self, literal: Literal) {
        self.falsified_in[literal.0 as usize] = self.check;
    }

    fn is_false(&self, literal: Literal) -> bool {
        self.falsified_in[literal.0 as usize] == self.check
    }

    /// Whether `premises` imply `clause`: with all of `clause` false, they force one literal after
    /// another, in their order, until one premise is false.
    pub(super) fn implies(&mut self, table: &Table, premises: &[&Clause], clause: &Clause) -> bool {
        self.check += 1;
        self.falsified_in.resize(2 * table.nodes.len(), 0);
        self.falsify(Literal::FALSE);
        for &literal in clause.iter() {
            self.falsify(literal);
        }
        let is_tautology = clause.iter().any(|&literal| self.is_false(!literal));
        if is_tautology {
            return true;
        }
        for premise in premises {
            let mut not_false = premise.iter().filter(|&&literal| !self.is_false(literal));
            match (not_false.next(), not_false.next()) {
                (None, _) => return true,
                (Some(&forced), None) => self.falsify(!forced),
                // The premise forces nothing. Skipping it is sound.
                (Some(_), Some(_)) => {}
            }
        }
        false
    }
}

/// The `necessitation` rule, for the operator of `subject`.
pub(super) fn follows_by_necessitation(
    table: &mut Table,
    subject: Literal,
    premise: &Clause,
    clause: &Clause,
) -> bool {
    if table.operator(subject).commutes_with_connectives() {
        // The premise holds at the one point that the operator picks.
        return premise
            .iter()
            .all(|&literal| clause.has(table.add_like(subject, literal)));
    }
    match modal_premise(table, subject, clause) {
        Some(literals) => premise.subsumes(&literals),
        None => false,
    }
}

/// The premise from which `clause` follows by the necessitation of the box of `subject`. `None` if
/// that rule does not apply.
///
/// Take a point at which `clause` is false. The returned literals are all false at some neighbour
/// of that point. If `clause` has the box `subject`, this is the neighbour at which the operand of
/// the box is false. Otherwise it is any neighbour.
pub(crate) fn modal_premise(
    table: &Table,
    subject: Literal,
    clause: &Clause,
) -> Option<Vec<Literal>> {
    let modality = table.operator(subject);
    let has_witness = subject.is_positive() && clause.has(subject);
    let has_neighbour = match modality {
        Operator::Knows(_) | Operator::Necessarily | Operator::Everywhere => true,
        // A role need not lead anywhere.
        Operator::AllRelated(_) => has_witness,
        _ => false,
    };
    if !has_neighbour {
        return None;
    }

    let mut literals = Vec::new();
    if has_witness {
        literals.push(table.operands(subject)[0]);
    }
    for &literal in clause.iter() {
        let has_modality = table.operator(literal) == modality;
        // The literal is false at the point, so a negated box is a box that holds there.
        let is_true_box = has_modality && !literal.is_positive();
        if is_true_box {
            literals.push(!table.operands(literal)[0]);
        }
        let is_false_at_neighbours = match modality {
            // The relation is transitive and Euclidean.
            Operator::Knows(_) => has_modality,
            // The relation is transitive, and stays within one moment.
            Operator::Necessarily => is_true_box || table.is_shared(literal),
            // The relation stays within one moment.
            _ => table.is_shared(literal),
        };
        if is_false_at_neighbours {
            literals.push(literal);
        }
    }
    Some(literals)
}

/// The `always` rule: from `a & b -> consequent` to `G a & G b -> G consequent`.
pub(super) fn follows_by_always(
    table: &mut Table,
    consequent: Literal,
    premise: &Clause,
    clause: &Clause,
) -> bool {
    follows_under_box(table, Table::always, consequent, premise, clause)
}

/// The `finally` rule: from `a & b -> consequent` to `F G a & F G b -> F G consequent`.
pub(super) fn follows_by_finally(
    table: &mut Table,
    consequent: Literal,
    premise: &Clause,
    clause: &Clause,
) -> bool {
    let eventually_always = |table: &mut Table, operand| {
        let always = table.always(operand);
        table.eventually(always)
    };
    follows_under_box(table, eventually_always, consequent, premise, clause)
}

/// Reads `premise` as an implication of `consequent`, whose conditions are the negations of its
/// other literals. Checks that `clause` is that implication with each part `boxed`.
fn follows_under_box(
    table: &mut Table,
    boxed: fn(&mut Table, Literal) -> Literal,
    consequent: Literal,
    premise: &Clause,
    clause: &Clause,
) -> bool {
    if !table.is_well_formed(&Operator::Until, &[Literal::TRUE, consequent]) {
        return false;
    }
    premise.iter().all(|&literal| {
        let needed = if literal == consequent {
            boxed(table, literal)
        } else {
            !boxed(table, !literal)
        };
        clause.has(needed)
    })
}

/// The `monotony` rule: `from` implies `to` if they have the same monotone operator, and each
/// operand of `from` implies the corresponding operand of `to`.
pub(super) fn follows_by_monotony(
    table: &Table,
    from: Literal,
    to: Literal,
    premises: &[&Clause],
    clause: &Clause,
) -> bool {
    let implies = |a: Literal, b: Literal| {
        a == b || premises.iter().any(|premise| premise.subsumes(&[!a, b]))
    };
    let mut operand_pairs = table.operands(from).iter().zip(table.operands(to));
    clause.has(!from)
        && clause.has(to)
        && from.is_positive()
        && to.is_positive()
        && table.operator(from).is_monotone()
        && table.operator(from) == table.operator(to)
        && operand_pairs.all(|(&a, &b)| implies(a, b))
}

/// The `induction` rule: `invariant` implies that `eventuality` is false.
///
/// The premise `unmet` says that the invariant denies the goal of the eventuality. The premise
/// `preserved` says that the invariant holds again at the next moment, unless there is none.
///
/// The eventuality is an until, an until under `A`, or `true`, which stands for the end of a finite
/// trace. Under `A`, the invariant need only hold again on some path.
pub(super) fn follows_by_induction(
    table: &mut Table,
    invariant: Literal,
    eventuality: Literal,
    unmet: &Clause,
    preserved: &Clause,
    clause: &Clause,
) -> bool {
    if !clause.has(!invariant) || !clause.has(!eventuality) {
        return false;
    }
    if !eventuality.is_positive() || !table.is_well_formed(&Operator::Next, &[invariant]) {
        return false;
    }
    let last = table.last();
    let mut again = table.next(invariant);
    let goal = match table.view(eventuality) {
        (Operator::True, _) if table.system.is_finite_line() => last,
        (Operator::Until, &[_, goal]) => goal,
        (Operator::AllPaths, &[path]) if path.is_positive() => match table.view(path) {
            (Operator::Until, &[_, goal]) if table.is_shared(goal) => {
                again = !table.at_all_successors(!invariant);
                goal
            }
            _ => return false,
        },
        _ => return false,
    };
    unmet.subsumes(&[!invariant, !goal]) && preserved.subsumes(&[!invariant, last, again])
}
