//! A model-based test of `Theory`: after any sequence of calls, the incremental answers are those
//! of fresh decisions.

use super::{STEPS, tableau};
use crate::common::Answer::{self, Sat};
use crate::common::random::{Tally, formulas_of_size};
use crate::common::{decide, for_all};
use proptest::collection::vec;
use proptest::strategy::Strategy;
use temporal_tableaux::{Assumed, Expr, Formula, Logic, Reason, Theory, Verdict};

/// A step limit that stops many questions part way.
const FEW_STEPS: u64 = 300;

#[derive(Clone, Copy, Debug)]
enum Call {
    Push,
    Pop,
    /// A question under [`FEW_STEPS`], which must leave the theory usable.
    Interrupted,
    Assuming,
    Satisfiable,
}

fn calls() -> impl Strategy<Value = Call> {
    (0..8_u8).prop_map(|draw| match draw {
        0 => Call::Push,
        1 => Call::Pop,
        2 => Call::Interrupted,
        3 | 4 => Call::Assuming,
        _ => Call::Satisfiable,
    })
}

/// A decision by a new tableau, which has learned nothing from earlier questions.
struct FreshDecision<L: Logic> {
    formula: Formula<L>,
    answer: Answer,
}

/// A theory, beside a plain copy of the formulas that it should hold.
struct Harness<L: Logic> {
    logic: L,
    theory: Theory<L>,
    /// The background, and then the formulas that were pushed.
    stack: Vec<Formula<L>>,
}

impl<L: Logic> Harness<L> {
    fn new(logic: &L, background: Formula<L>) -> Self {
        Self {
            logic: logic.clone(),
            theory: tableau(logic).theory(&background),
            stack: vec![background],
        }
    }

    /// Decides the stack together with `extra`. Returns `None` if their conjunction is outside the
    /// logic, or if its verdict is unknown.
    fn decide_afresh(&self, extra: &[&Formula<L>]) -> Option<FreshDecision<L>> {
        let conjuncts = self.stack.iter().chain(extra.iter().copied());
        let formula = Formula::new(Expr::conjunction(conjuncts)).ok()?;
        let answer = decide(&mut tableau(&self.logic), &formula);
        answer
            .is_known()
            .then_some(FreshDecision { formula, answer })
    }

    fn push(&mut self, phi: Formula<L>) {
        self.theory.push(&phi);
        self.stack.push(phi);
    }

    fn pop(&mut self) {
        // The background cannot be popped.
        let expected = if self.stack.len() > 1 {
            self.stack.pop()
        } else {
            None
        };
        assert_eq!(self.theory.pop(), expected);
    }

    fn ask_with_few_steps(&mut self, phi: &Formula<L>) {
        self.theory
            .configure(|tableau| tableau.step_limit(FEW_STEPS));
        let verdict = self.theory.satisfiable(phi);
        assert!(!matches!(verdict.reason(), Some(Reason::BadModel(_))));
        self.theory.configure(|tableau| tableau.step_limit(STEPS));
    }

    fn ask_assuming(&mut self, phi: &Formula<L>, psi: &Formula<L>) {
        let fresh = self.decide_afresh(&[phi, psi]);
        // Each assumption serves as its own name, so a refutation lists the formulas that it used.
        match self.theory.assuming([(phi, phi), (psi, psi)]) {
            Assumed::Refuted(used) => {
                if let Some(fresh) = self.decide_afresh(&used) {
                    assert_ne!(fresh.answer, Sat, "{}", fresh.formula);
                }
            }
            Assumed::Consistent(model) => {
                if let Some(fresh) = fresh {
                    assert_eq!(self.logic.check(&model, &fresh.formula), Ok(true));
                }
            }
            Assumed::Unknown(unknown) => assert!(!matches!(unknown.reason, Reason::BadModel(_))),
        }
    }

    /// Counts the question in `tally` if a fresh decision has a verdict to compare with.
    fn ask_satisfiable(&mut self, phi: &Formula<L>, tally: &mut Tally) {
        let verdict = self.theory.satisfiable(phi);
        if let Some(Reason::BadModel(cause)) = verdict.reason() {
            panic!("{cause}");
        }
        let Some(fresh) = self.decide_afresh(&[phi]) else {
            return;
        };
        if let Verdict::Unknown(_) = verdict {
            tally.add(Answer::Unknown);
            return;
        }
        assert_eq!(
            Answer::known(verdict.is_sat()),
            fresh.answer,
            "{}",
            fresh.formula
        );
        if let Some(model) = verdict.model() {
            assert_eq!(self.logic.check(model, &fresh.formula), Ok(true));
        }
        tally.add(fresh.answer);
    }
}

pub(super) fn a_theory_answers_as_fresh_decisions_do<L: Logic>(logic: L) {
    let small = || formulas_of_size::<L>(7);
    let inputs = (small(), vec((calls(), small(), small()), 10));
    let mut tally = Tally::default();
    for_all(40, inputs, |(mut background, calls)| {
        // An inconsistent background would make every answer the same.
        if decide(&mut tableau(&logic), &background) != Sat {
            background = Formula::constant(true);
        }
        let mut harness = Harness::new(&logic, background);
        for (call, phi, psi) in calls {
            match call {
                Call::Push => harness.push(phi),
                Call::Pop => harness.pop(),
                Call::Interrupted => harness.ask_with_few_steps(&phi),
                Call::Assuming => harness.ask_assuming(&phi, &psi),
                Call::Satisfiable => harness.ask_satisfiable(&phi, &mut tally),
            }
        }
    });
    tally.assert_balanced();
}
