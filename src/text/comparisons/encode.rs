//! From terms to formulas over atoms alone.

use super::cases::Lowering;
use super::circuit::{Circuit, Gate};
use super::code::{Code, Needs};
use super::sums::{Digit, at_most};
use super::variables::Variables;
use super::{Origin, Quantity, QuantityId};
use crate::syntax::{Error, ErrorKind, Expr, Grammar, Name};
use crate::text::allowance::Allowance;
use crate::text::terms::{Domain, Head, Sort, TermId, Terms, formulas, leaves};
use crate::text::{Warning, WarningKind};
use crate::util::hash::Map;

/// No sum that was found small enough to interpret comes near this.
const MAX_DECISIONS: usize = 2_000_000;

/// What a reader needs to know of the logic that it reads for.
#[derive(Clone, Copy)]
pub(crate) struct Target {
    pub(crate) grammar: Grammar,
    pub(crate) name: &'static str,
    /// Whether its models are made of states, in which values can stand.
    pub(crate) has_states: bool,
    /// Whether each state has exactly one successor.
    pub(crate) looks_ahead: bool,
}

pub(crate) struct Encoded {
    /// For each root, the formula that is decided.
    pub(crate) formulas: Vec<Expr>,
    /// For each root, the formula with an atom in place of each comparison.
    pub(crate) outlines: Vec<Expr>,
    /// If there is a comparison.
    pub(crate) variables: Option<Variables>,
    pub(crate) warnings: Vec<Warning>,
}

pub(crate) fn encode(
    terms: Terms,
    sorts: Vec<Sort>,
    roots: &[TermId],
    target: &Target,
    allowance: &mut Allowance,
) -> Result<Encoded, Error> {
    // No name in a text has a line break.
    let placeholder = |leaf: TermId| Name::from(format!("\n{}", leaf.index()));
    let leaves = leaves(&terms, &sorts, roots);
    let outlines = formulas(
        (&terms, &sorts),
        roots,
        &target.grammar,
        allowance,
        |leaf| Expr::atom(placeholder(leaf)),
    )?;
    let Some(&first) = leaves.first() else {
        return Ok(Encoded {
            formulas: outlines.clone(),
            outlines,
            variables: None,
            warnings: Vec::new(),
        });
    };
    if !target.has_states {
        let message = format!(
            "`{}` needs variables, which the models of {} lack",
            terms.name(first),
            target.name
        );
        let error =
            Error::new(ErrorKind::OutsideLogic, message).spanning(terms[first].bytes.clone());
        return Err(error.with_hint("ltl, pltl, ltlf, ectl and ctlstar have them"));
    }

    let mut lowering = Lowering::new(&terms, &sorts, target.looks_ahead);
    let gates = lowering.run(&leaves, allowance)?;
    let circuit = lowering.constraints.circuit;
    let quantities = lowering.constraints.quantities;
    let mut warnings = Vec::new();
    let mut codes = Vec::with_capacity(quantities.len());
    for (quantity, needs) in quantities.iter().zip(needs(&circuit, &quantities)) {
        let (code, warning) = code(quantity, needs, &terms, allowance)?;
        codes.push(code);
        warnings.extend(warning);
    }
    let exprs = Encoder {
        quantities: &quantities,
        codes: &codes,
    }
    .exprs(&circuit, allowance)?;
    let gates: Map<TermId, _> = leaves.iter().copied().zip(gates).collect();
    let mut again = Allowance::for_bytes(usize::MAX);
    let formulas = formulas(
        (&terms, &sorts),
        roots,
        &target.grammar,
        &mut again,
        |leaf| exprs[gates[&leaf].0].clone(),
    )?;

    let leaves = leaves
        .into_iter()
        .map(|leaf| (placeholder(leaf), leaf))
        .collect();
    let variables = Variables::new(terms, sorts, leaves, quantities, codes)?;
    Ok(Encoded {
        formulas,
        outlines,
        variables: Some(variables),
        warnings,
    })
}

/// The quantity whose atoms it uses.
fn holder(quantities: &[Quantity], quantity: QuantityId) -> usize {
    if let Origin::Ahead(now) = quantities[quantity.0].origin {
        now.0
    } else {
        quantity.0
    }
}

fn needs(circuit: &Circuit, quantities: &[Quantity]) -> Vec<Needs> {
    let mut needs = vec![Needs::default(); quantities.len()];
    for (gate, _) in &circuit.gates {
        match gate {
            Gate::Is(quantity, value) => needs[holder(quantities, *quantity)]
                .points
                .extend(value.number()),
            Gate::Before(quantity, cut) => needs[holder(quantities, *quantity)].cuts.push(*cut),
            Gate::AtMost(terms, _) => terms
                .iter()
                .for_each(|&(part, _)| needs[holder(quantities, part)].digits = true),
            _ => {}
        }
    }
    for (place, quantity) in quantities.iter().enumerate() {
        if let Origin::Sum(sum) = &quantity.origin {
            needs[place].is_entangled = true;
            for (part, _) in sum.terms() {
                needs[holder(quantities, part)].is_entangled = true;
            }
        }
    }
    needs
}

fn code(
    quantity: &Quantity,
    needs: Needs,
    terms: &Terms,
    allowance: &mut Allowance,
) -> Result<(Code, Option<Warning>), Error> {
    let term = if let Origin::Variable(term) | Origin::Term(term) = quantity.origin {
        Some(term)
    } else {
        None
    };
    let name = quantity.name.as_str();
    let bytes = term.map_or(0..0, |term| terms[term].bytes.clone());
    if let Domain::Values(values) | Domain::AnySymbol(values) = &quantity.domain {
        allowance.spend(
            values.len(),
            &format_args!("the values of `{name}`"),
            &bytes,
        )?;
    }
    let mut constants = needs
        .cuts
        .iter()
        .map(|cut| cut.number)
        .chain(needs.points.iter().copied());
    let looks_like_integer =
        !needs.cuts.is_empty() && constants.all(|number| number.as_integer().is_some());
    let code = Code::new(quantity, needs).ok_or_else(|| {
        let message = format!("`{name}` is compared with numbers that have too many digits");
        Error::new(ErrorKind::TooLarge, message).spanning(bytes.clone())
    })?;
    let is_undeclared = term.is_some_and(|term| {
        matches!(terms[term].head, Head::Variable(_)) && terms.undeclared.contains(&term)
    });
    let warning = (is_undeclared && looks_like_integer && code.has_gap()).then(|| {
        let message = format!(
            "`{name}` is not declared, and is read as a real, which can lie between two integers"
        );
        Warning::new(
            WarningKind::Undeclared,
            message,
            format!("write `VAR {name} : integer;` or `VAR {name} : real;`"),
            bytes,
        )
    });
    Ok((code, warning))
}

struct Encoder<'a> {
    quantities: &'a [Quantity],
    codes: &'a [Code],
}

impl Encoder<'_> {
    fn exprs(&self, circuit: &Circuit, allowance: &mut Allowance) -> Result<Vec<Expr>, Error> {
        let mut exprs: Vec<Expr> = Vec::with_capacity(circuit.gates.len());
        for (gate, bytes) in &circuit.gates {
            let mut spend = |nodes| allowance.spend(nodes, &"this comparison", bytes);
            if let Gate::Is(quantity, _) | Gate::Before(quantity, _) = gate
                && let code @ Code::Bits(_) = self.code(*quantity)
            {
                spend(4 * code.atoms().len())?;
            }
            exprs.push(match gate {
                Gate::Constant(truth) => Expr::constant(*truth),
                Gate::Not(a) => !&exprs[a.0],
                Gate::And(a, b) => &exprs[a.0] & &exprs[b.0],
                Gate::Or(a, b) => &exprs[a.0] | &exprs[b.0],
                Gate::Iff(a, b) => exprs[a.0].clone().iff(&exprs[b.0]),
                Gate::Is(quantity, value) => self.timed(*quantity, self.code(*quantity).is(value)),
                Gate::Before(quantity, cut) => {
                    self.timed(*quantity, self.code(*quantity).before(*cut))
                }
                Gate::AtMost(terms, bound) => {
                    let (expr, decisions) = self
                        .sum(terms, *bound)
                        .unwrap_or((Expr::constant(false), usize::MAX));
                    spend(decisions.saturating_mul(2))?;
                    expr
                }
            });
        }
        Ok(exprs)
    }

    fn code(&self, quantity: QuantityId) -> &Code {
        &self.codes[holder(self.quantities, quantity)]
    }

    fn timed(&self, quantity: QuantityId, expr: Expr) -> Expr {
        if matches!(self.quantities[quantity.0].origin, Origin::Ahead(_)) {
            expr.next()
        } else {
            expr
        }
    }

    fn sum(&self, terms: &[(QuantityId, i128)], mut bound: i128) -> Option<(Expr, usize)> {
        let mut all = Vec::new();
        for &(quantity, coefficient) in terms {
            let (base, digits) = self.code(quantity).digits();
            bound -= coefficient * base;
            let scaled = |Digit { weight, truth }| Digit {
                weight: coefficient * weight,
                truth: self.timed(quantity, truth),
            };
            all.extend(digits.into_iter().map(scaled));
        }
        at_most(all, bound, MAX_DECISIONS)
    }
}
