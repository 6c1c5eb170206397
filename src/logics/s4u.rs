//! S4 with the universal modality, temporalised: section 5.2 of the monodic paper.
//!
//! | rule | formula | parts or neighbour |
//! |---|---|---|
//! | T | `box a` | `a` |
//! | ◇ | `dia a` | `a` here, or else in a neighbour that also has every `box b` |

use crate::calculus::{Expansion, FormulaSet, Id, Interrupt, Run, Shortcuts};
use crate::monodic::{
    ACCESSIBILITY, Atoms, Domain, FirstOrderRule, Formulas, Kind, Neighbour, Operator, Quasimodel, Temporalisation,
    add_finite_domains,
};
use crate::{Connectives, Expr, Formula, Grammar, Logic, ModelError, Name, Op, Propositions, Temporal};

/// Temporalised S4 with the universal modality: `box` and `dia` follow a reflexive and transitive
/// relation that may change over time, and `all` and `some` range over every world.
///
/// A formula is satisfiable if it is true in some world at time 0.
///
/// ```
/// use temporal_tableaux::{Domain, Formula, S4u, Tableau};
///
/// let newcomer: Formula<S4u> = "all X !p & X some p".parse()?;
/// assert!(Tableau::<S4u>::decide(&newcomer).is_unsat());
/// assert!(Tableau::new(S4u::new(Domain::Expanding)).satisfiable(&newcomer).is_sat());
/// # Ok::<(), temporal_tableaux::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct S4u {
    domain: Domain,
}

impl S4u {
    /// The logic under a domain assumption. The default is constant domains.
    pub fn new(domain: Domain) -> Self {
        Self { domain }
    }
}

impl Propositions for S4u {}
impl Connectives for S4u {}
impl Temporal for S4u {}

impl Logic for S4u {
    type Model = Quasimodel;
    type Rules = Temporalisation<Preorder>;

    const NAME: &'static str = "s4u";
    const GRAMMAR: Grammar = Grammar::MODAL;

    fn rules(&self, formula: &Formula<Self>, run: &mut Run) -> Result<Self::Rules, Interrupt> {
        Temporalisation::new(formula.expr(), Preorder { relation: ACCESSIBILITY.into() }, self.domain, run)
    }

    fn shortcuts(
        &self,
        formula: &Formula<Self>,
        shortcuts: &mut Shortcuts<Quasimodel>,
        run: &mut Run,
    ) -> Result<(), Interrupt> {
        add_finite_domains(formula.expr(), Atoms::Concepts, shortcuts, run)
    }

    fn check(&self, model: &Quasimodel, formula: &Formula<Self>) -> Result<bool, ModelError> {
        model.realises(formula.expr(), self.domain)
    }
}

impl Formula<S4u> {
    /// `box self`
    pub fn necessarily(self) -> Self {
        Self::admitted(Expr::from(self).necessarily())
    }

    /// `dia self`
    pub fn possibly(self) -> Self {
        Self::admitted(Expr::from(self).possibly())
    }

    /// `all self`
    pub fn everywhere(self) -> Self {
        Self::admitted(Expr::from(self).everywhere())
    }

    /// `some self`
    pub fn somewhere(self) -> Self {
        Self::admitted(Expr::from(self).somewhere())
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Modality {
    /// `box a`; negated, `dia !a`.
    Necessary(Id),
    /// The formula holds in another world that this one reaches.
    Elsewhere(Id),
}

/// The first-order rule of [`S4u`].
pub struct Preorder {
    relation: Name,
}

fn witnessed<'a>(formulas: &'a Formulas<Modality>, of: &'a FormulaSet) -> impl Iterator<Item = (Id, Id)> + 'a {
    of.iter().filter_map(|formula| match formulas.as_first_order(formula)? {
        (&Modality::Elsewhere(demand), true) => Some((formula, demand)),
        _ => None,
    })
}

fn is_box(formulas: &Formulas<Modality>, formula: Id) -> bool {
    matches!(formulas.as_first_order(formula), Some((Modality::Necessary(_), true)))
}

impl FirstOrderRule for Preorder {
    type Operator = Modality;

    fn lower(&mut self, formulas: &mut Formulas<Modality>, op: &Op, operands: &[Id]) -> Id {
        let sign = *op == Op::Necessarily;
        let body = operands[0].signed(sign);
        if body.positive() == Id::TRUE || is_box(formulas, body) {
            return operands[0];
        }
        let costs = [body, !body].map(|formula| formulas.cost(formula).saturating_add(2));
        formulas.own_costing(Operator(Kind::Rule(Modality::Necessary(body))), costs).signed(sign)
    }

    fn expand(&mut self, formulas: &mut Formulas<Modality>, formula: Id) -> Expansion {
        match formulas.as_first_order(formula) {
            Some((&Modality::Necessary(body), true)) => Expansion::alpha("T", [body]).kept(),
            Some((&Modality::Necessary(body), false)) => {
                Expansion::beta("◇", [!body, formulas.first_order(Modality::Elsewhere(!body))])
            }
            _ => Expansion::elementary(),
        }
    }

    fn neighbours(&mut self, formulas: &mut Formulas<Modality>, of: &FormulaSet) -> Vec<Neighbour> {
        let boxes: FormulaSet = of.iter().filter(|&formula| is_box(formulas, formula)).collect();
        let neighbour = |(_, demand)| {
            let mut demands = boxes.clone();
            demands.insert(demand);
            Neighbour::new(&self.relation, demands)
        };
        witnessed(formulas, of).map(neighbour).collect()
    }

    fn blame(
        &mut self,
        formulas: &mut Formulas<Modality>,
        of: &FormulaSet,
        index: usize,
        demands: &FormulaSet,
    ) -> FormulaSet {
        let Some((_, demand)) = witnessed(formulas, of).nth(index) else { return FormulaSet::new() };
        // The diamond itself is to blame: it could not be met here either.
        let diamond = !formulas.first_order(Modality::Necessary(!demand));
        demands.iter().filter(|&formula| formula != demand).chain([diamond]).collect()
    }

    fn show(&self, &operator: &Modality, asserted: bool) -> (String, Vec<Id>) {
        match operator {
            Modality::Necessary(body) => {
                (if asserted { "box {}" } else { "dia {}" }.into(), vec![body.signed(asserted)])
            }
            Modality::Elsewhere(body) => (if asserted { "elsewhere[{}]" } else { "!elsewhere[{}]" }.into(), vec![body]),
        }
    }
}
