//! Incremental solving for the caller: many questions about one background, answered by one
//! [`Session`].

use super::core::select;
use super::{Reply, Session, Tableau, Validity, Verdict};
use crate::calculus::{Formula, Logic};
use crate::run::{Run, Statistics, Unknown};
use crate::syntax::Expr;
use std::{fmt, mem};

/// An incremental solver: a background formula, with all that earlier questions have taught about
/// it. [`Tableau::theory`] makes a theory.
///
/// Each answer is that of a fresh decision of the background, the formulas that have been pushed,
/// and the question. The tableau's limits apply to each question, and a question that ends as
/// unknown leaves the theory usable. What is kept counts towards the memory limit, and is dropped
/// once it takes half of that limit, or a gibibyte.
///
/// ```
/// use temporal_tableaux::{Formula, Ltl, Tableau};
///
/// let background: Formula<Ltl> = "G (request -> F grant) & G F request".parse()?;
/// let mut theory = Tableau::new(Ltl).theory(&background);
/// assert!(theory.entails("G F grant".parse::<Formula<Ltl>>()?).is_valid());
/// assert!(theory.satisfiable("F G !grant".parse::<Formula<Ltl>>()?).is_unsat());
///
/// let idle: Formula<Ltl> = "F G !busy".parse()?;
/// theory.push("G (grant -> busy)".parse::<Formula<Ltl>>()?);
/// assert!(theory.satisfiable(&idle).is_unsat());
/// theory.pop();
/// assert!(theory.satisfiable(&idle).is_sat());
/// # Ok::<(), temporal_tableaux::Error>(())
/// ```
#[doc(alias = "incremental")]
pub struct Theory<L: Logic> {
    tableau: Tableau<L>,
    session: Session,
    pushed: Vec<Expr>,
    /// The run of the latest question. Its memory account counts what the session keeps.
    run: Option<Run>,
}

/// The result of solving under named assumptions, from [`Theory::assuming`].
#[derive(Clone, Debug)]
#[must_use]
pub enum Assumed<L: Logic, N> {
    /// All the assumptions hold in this model of the theory.
    Consistent(L::Model),
    /// The refutation used these assumptions, which keep their order. Fewer may suffice.
    Refuted(Vec<N>),
    /// The search gave up.
    Unknown(Unknown),
}

impl<L: Logic, N> Assumed<L, N> {
    /// The names of the assumptions that were used, if there is a refutation.
    pub fn used(&self) -> Option<&[N]> {
        if let Self::Refuted(names) = self {
            Some(names)
        } else {
            None
        }
    }
}

impl<L: Logic> Tableau<L> {
    /// A theory that has this tableau's settings. The first question puts `background` in normal
    /// form.
    pub fn theory(self, background: impl Into<Formula<L>>) -> Theory<L> {
        Theory {
            tableau: self,
            session: Session::new(Expr::from(background.into())),
            pushed: Vec::new(),
            run: None,
        }
    }
}

impl<L: Logic> Theory<L> {
    /// Adds `formula`, until it is popped.
    pub fn push(&mut self, formula: impl Into<Formula<L>>) {
        self.pushed.push(Expr::from(formula.into()));
    }

    /// Takes back the formula that was pushed last, if any is left.
    pub fn pop(&mut self) -> Option<Formula<L>> {
        self.pushed.pop().map(Formula::admitted)
    }

    /// Whether `formula` is true in some model of the theory.
    pub fn satisfiable(&mut self, formula: impl Into<Formula<L>>) -> Verdict<L> {
        match self.ask(&[Expr::from(formula.into())]) {
            Ok(Reply::Model(model)) => Verdict::Satisfiable(model.take()),
            Ok(Reply::Refuted(_)) => Verdict::Unsatisfiable,
            Err(unknown) => Verdict::Unknown(unknown),
        }
    }

    /// Whether `formula` is true in every model of the theory.
    pub fn entails(&mut self, formula: impl Into<Formula<L>>) -> Validity<L> {
        self.satisfiable(!formula.into()).into_validity()
    }

    /// Whether `assumptions` hold together in some model of the theory, and if not, which of them
    /// the refutation used.
    ///
    /// ```
    /// use temporal_tableaux::{Formula, Ltl, Tableau};
    ///
    /// let ltl = |text: &str| text.parse::<Formula<Ltl>>();
    /// let mut theory = Tableau::new(Ltl).theory(ltl("G (request -> F grant)")?);
    /// let answer = theory.assuming([
    ///     ("asked", ltl("F request")?),
    ///     ("busy", ltl("G busy")?),
    ///     ("mean", ltl("G !grant")?),
    /// ]);
    /// assert_eq!(answer.used(), Some(&["asked", "mean"][..]));
    /// # Ok::<(), temporal_tableaux::Error>(())
    /// ```
    pub fn assuming<N>(
        &mut self,
        assumptions: impl IntoIterator<Item = (N, impl Into<Formula<L>>)>,
    ) -> Assumed<L, N> {
        let (names, formulas): (Vec<N>, Vec<Expr>) = assumptions
            .into_iter()
            .map(|(name, formula)| (name, Expr::from(formula.into())))
            .unzip();
        match self.ask(&formulas) {
            Ok(Reply::Model(model)) => Assumed::Consistent(model.take()),
            Ok(Reply::Refuted(used)) => {
                // The pushed formulas come first, and have no names.
                let used: Vec<usize> = used
                    .iter()
                    .filter_map(|index| index.checked_sub(self.pushed.len()))
                    .collect();
                Assumed::Refuted(select(names, &used))
            }
            Err(unknown) => Assumed::Unknown(unknown),
        }
    }

    /// Changes the settings for later questions, such as their limits.
    ///
    /// ```
    /// use temporal_tableaux::{Formula, Ltl, Tableau};
    ///
    /// let phi: Formula<Ltl> = "G F p".parse()?;
    /// let mut theory = Tableau::new(Ltl).step_limit(1).theory(&phi);
    /// assert!(theory.entails(&phi).reason().is_some());
    /// theory.configure(|tableau| tableau.step_limit(100_000));
    /// assert!(theory.entails(&phi).is_valid());
    /// # Ok::<(), temporal_tableaux::Error>(())
    /// ```
    ///
    /// The logic stays the theory's own, whichever tableau `change` returns.
    pub fn configure(&mut self, change: impl FnOnce(Tableau<L>) -> Tableau<L>) {
        let current = Tableau {
            logic: self.tableau.logic.clone(),
            settings: mem::take(&mut self.tableau.settings),
        };
        self.tableau.settings = change(current).settings;
    }

    /// Frees all that was learned from earlier questions. The formulas stay.
    pub fn forget(&mut self) {
        self.session.forget();
        self.run = None;
    }

    /// What the latest question spent.
    pub fn statistics(&self) -> &Statistics {
        self.tableau.statistics()
    }

    /// Solves under the pushed formulas and then `formulas`. The indices in the reply count both.
    fn ask(&mut self, formulas: &[Expr]) -> Result<Reply, Unknown> {
        let assumptions = [&self.pushed[..], formulas].concat();
        let settings = &mut self.tableau.settings;
        let (decider, mut run) = settings.start(&self.tableau.logic, self.run.take());
        let outcome = self.session.ask(decider, &assumptions, &mut run);
        let outcome = settings.finish(&mut run, outcome);
        self.run = Some(run);
        if outcome.is_err() {
            self.forget();
        }
        outcome
    }
}

impl<L: Logic> fmt::Debug for Theory<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Theory")
            .field("tableau", &self.tableau)
            .field("pushed", &self.pushed.len())
            .finish_non_exhaustive()
    }
}
