//! The pass that turns terms into formulas over atoms alone.
//!
//! It lowers all comparisons to one circuit, chooses each quantity's encoding from the constraints
//! on that quantity, and then translates the gates of the circuit to expressions.

use super::circuit::{Circuit, Gate, GateId};
use super::encoding::{Encoding, Uses};
use super::lowering::{LoweredComparisons, lower};
use super::pseudo_boolean::{Diagram, Summand, at_most};
use super::{Origin, Quantity, QuantityId, Variables, guessed_reals};
use crate::syntax::{Error, ErrorKind, Expr, Name, excerpt};
use crate::text::budget::ExpansionBudget;
use crate::text::terms::{Sort, TermId, Terms, leaves, lift_next, to_exprs};
use crate::text::{FormulaForms, Target, Warning};
use crate::util::hash::Map;

/// The most nodes of one decision diagram. No sum that was estimated to be small enough to
/// interpret comes near this.
const MAX_DIAGRAM_NODES: usize = 2_000_000;
/// What a node of a decision diagram costs in the budget.
const COST_PER_DIAGRAM_NODE: usize = 2;
/// What comparing a binary quantity with a constant costs in the budget, for each bit.
const COST_PER_BIT: usize = 4;

pub(in crate::text) struct Encoded {
    /// The two forms of each root.
    pub(in crate::text) roots: Vec<FormulaForms>,
    /// `None` if there is no comparison.
    pub(in crate::text) variables: Option<Variables>,
    pub(in crate::text) warnings: Vec<Warning>,
}

pub(in crate::text) fn encode(
    mut terms: Terms,
    mut sorts: Vec<Sort>,
    roots: &[TermId],
    target: &Target,
    budget: &mut ExpansionBudget,
) -> Result<Encoded, Error> {
    let grammar = &target.grammar;
    let roots = &if target.is_branching {
        lift_next(&mut terms, &mut sorts, roots, target, budget)?
    } else {
        roots.to_vec()
    };
    let leaves = leaves(&terms, &sorts, roots);
    let placeholder_atom = |leaf| Expr::atom(placeholder(leaf));
    let symbolic = to_exprs(&terms, &sorts, roots, grammar, budget, placeholder_atom)?;
    let Some(&first_leaf) = leaves.first() else {
        return Ok(Encoded {
            roots: symbolic.into_iter().map(FormulaForms::from).collect(),
            variables: None,
            warnings: Vec::new(),
        });
    };
    if !target.has_states {
        return Err(no_variables_error(first_leaf, &terms, target));
    }

    let LoweredComparisons {
        circuit,
        quantities,
        outputs,
    } = lower(&terms, &sorts, &leaves, target, budget)?;
    let mut encodings = Vec::with_capacity(quantities.len());
    for (quantity, uses) in quantities.iter().zip(collect_uses(&circuit, &quantities)) {
        encodings.push(choose_encoding(quantity, uses, &terms, budget)?);
    }
    let warnings = guessed_reals::warnings(&terms, &sorts, &quantities, &encodings);
    let translator = GateTranslator {
        quantities: &quantities,
        encodings: &encodings,
    };
    let gate_exprs = translator.translate(&circuit, budget)?;

    let output_of: Map<TermId, GateId> = leaves.iter().copied().zip(outputs).collect();
    let encoded_leaf = |leaf| gate_exprs[output_of[&leaf].0].clone();
    // The symbolic forms have paid for unrolling the bounded operators.
    let unlimited = &mut ExpansionBudget::unlimited();
    let encoded = to_exprs(&terms, &sorts, roots, grammar, unlimited, encoded_leaf)?;

    let placeholders = leaves.into_iter().map(|leaf| (placeholder(leaf), leaf));
    let variables = Variables::new(terms, sorts, placeholders.collect(), quantities, encodings)?;
    let both_forms = encoded.into_iter().zip(symbolic);
    Ok(Encoded {
        roots: both_forms
            .map(|(formula, symbolic)| FormulaForms {
                encoded: formula,
                symbolic,
            })
            .collect(),
        variables: Some(variables),
        warnings,
    })
}

/// The atom that stands for a comparison in a symbolic formula. It cannot clash with a name of the
/// text, since those have no line break.
fn placeholder(leaf: TermId) -> Name {
    Name::from(format!("\n{}", leaf.index()))
}

fn no_variables_error(leaf: TermId, terms: &Terms, target: &Target) -> Error {
    let comparison = terms.name(leaf);
    let logic = target.name;
    let message = format!("`{comparison}` needs variables, which the models of {logic} lack");
    Error::new(ErrorKind::OutsideLogic, message)
        .spanning(terms[leaf].bytes.clone())
        .with_hint("ltl, pltl, ltlf, ectl and ctlstar have them")
}

/// The quantity whose atoms encode `quantity`: `x` for `next(x)`, and otherwise `quantity` itself.
pub(super) fn atom_owner(quantities: &[Quantity], quantity: QuantityId) -> QuantityId {
    match quantities[quantity.0].origin {
        Origin::NextValue(variable) => variable,
        _ => quantity,
    }
}

/// How the constraints use each quantity.
fn collect_uses(circuit: &Circuit, quantities: &[Quantity]) -> Vec<Uses> {
    let mut uses = vec![Uses::default(); quantities.len()];
    let owner = |quantity| atom_owner(quantities, quantity).0;
    for (gate, _) in circuit.gates() {
        match gate {
            Gate::Equals(quantity, value) => {
                if let Some(number) = value.number() {
                    uses[owner(*quantity)].points.push(number);
                }
            }
            Gate::Before(quantity, cut) => uses[owner(*quantity)].cuts.push(*cut),
            Gate::AtMost { terms, .. } => {
                for &(part, _) in terms {
                    uses[owner(part)].is_in_interpreted_sum = true;
                }
            }
            _ => {}
        }
    }
    for (index, quantity) in quantities.iter().enumerate() {
        if let Origin::Sum(sum) = &quantity.origin {
            uses[index].is_in_uninterpreted_sum = true;
            for (part, _) in sum.terms() {
                uses[owner(part)].is_in_uninterpreted_sum = true;
            }
        }
    }
    uses
}

fn choose_encoding(
    quantity: &Quantity,
    uses: Uses,
    terms: &Terms,
    budget: &mut ExpansionBudget,
) -> Result<Encoding, Error> {
    let name = quantity.name.as_str();
    let term = quantity.origin.term();
    let bytes = term.map_or(0..0, |term| terms[term].bytes.clone());
    if let Some(members) = quantity.domain.members() {
        budget.spend(
            members.len(),
            format_args!("the values of `{name}`"),
            &bytes,
        )?;
    }
    // The name of each atom repeats that of its quantity.
    let members = quantity.domain.members().map_or(0, |members| members.len());
    let atoms = members + uses.cuts.len() + 2 * uses.points.len();
    budget.spend(
        atoms.saturating_mul(name.len() / Expr::NODE_BYTES),
        format_args!("the constants that `{}` is compared with", excerpt(&name)),
        &bytes,
    )?;
    Encoding::new(quantity, uses).ok_or_else(|| {
        let message = format!("`{name}` is compared with numbers that have too many digits");
        Error::new(ErrorKind::TooLarge, message).spanning(bytes)
    })
}

struct GateTranslator<'a> {
    quantities: &'a [Quantity],
    encodings: &'a [Encoding],
}

impl GateTranslator<'_> {
    /// The expression for each gate.
    fn translate(
        &self,
        circuit: &Circuit,
        budget: &mut ExpansionBudget,
    ) -> Result<Vec<Expr>, Error> {
        let mut exprs: Vec<Expr> = Vec::with_capacity(circuit.gates().len());
        for (gate, bytes) in circuit.gates() {
            let mut spend = |nodes| budget.spend(nodes, "this comparison", bytes);
            if let Gate::Equals(quantity, _) | Gate::Before(quantity, _) = gate
                && let encoding @ Encoding::Binary(_) = self.encoding(*quantity)
            {
                spend(COST_PER_BIT * encoding.atoms().len())?;
            }
            let expr = match gate {
                Gate::Constant(truth) => Expr::constant(*truth),
                Gate::HasSuccessor => Expr::constant(true).next(),
                Gate::Not(a) => !&exprs[a.0],
                Gate::And(a, b) => &exprs[a.0] & &exprs[b.0],
                Gate::Or(a, b) => &exprs[a.0] | &exprs[b.0],
                Gate::Iff(a, b) => exprs[a.0].clone().iff(&exprs[b.0]),
                Gate::Equals(quantity, value) => {
                    self.in_its_state(*quantity, self.encoding(*quantity).equals(value))
                }
                Gate::Before(quantity, cut) => {
                    self.in_its_state(*quantity, self.encoding(*quantity).before(*cut))
                }
                Gate::AtMost { terms, bound } => {
                    // A diagram that is too large costs more than any budget has.
                    let diagram = self.sum_at_most(terms, *bound).unwrap_or(Diagram {
                        formula: Expr::constant(false),
                        node_count: usize::MAX,
                    });
                    spend(diagram.node_count.saturating_mul(COST_PER_DIAGRAM_NODE))?;
                    diagram.formula
                }
            };
            exprs.push(expr);
        }
        Ok(exprs)
    }

    fn encoding(&self, quantity: QuantityId) -> &Encoding {
        &self.encodings[atom_owner(self.quantities, quantity).0]
    }

    /// Puts a formula about `quantity` under `X`, if the quantity is a value in the next state.
    fn in_its_state(&self, quantity: QuantityId, expr: Expr) -> Expr {
        match self.quantities[quantity.0].origin {
            Origin::NextValue(_) => expr.next(),
            _ => expr,
        }
    }

    fn sum_at_most(&self, terms: &[(QuantityId, i128)], mut bound: i128) -> Option<Diagram> {
        let mut summands = Vec::new();
        for &(quantity, coefficient) in terms {
            let value = self.encoding(quantity).as_weighted_sum();
            bound -= coefficient * value.offset;
            for summand in value.summands {
                summands.push(Summand {
                    weight: coefficient * summand.weight,
                    condition: self.in_its_state(quantity, summand.condition),
                });
            }
        }
        at_most(summands, bound, MAX_DIAGRAM_NODES)
    }
}
