//! Finite model finding: a cheap search for a model with a few individuals, which serves both
//! domain assumptions.
//!
//! Over a fixed finite domain, quantifiers are conjunctions, so [`grounding`] gives a formula of
//! LTL. If that has no model, the domain grows by one. If nothing in the formula asks for a further
//! individual, the smallest domain decides it.

mod grounding;

use super::ByPolarity;
use crate::calculus::{Conclusion, Shortcuts};
use crate::dag::{Dag, FormulaSet};
use crate::logics::linear::wolper::{Abstraction, Linear, Refinement};
use crate::logics::monodic::quasimodel::{Atoms, Individual, Moment, Quasimodel};
use crate::model::Valuation;
use crate::run::{Interrupt, Run};
use crate::syntax::{Expr, Name, Op};
use crate::util::hash::{Interner, Map};
use grounding::{Fact, FiniteDomain, Grounded, ground};
use std::sync::Arc;

/// How many individuals are tried beyond the fewest possible.
const MAX_EXTRA_INDIVIDUALS: usize = 3;
/// A finite model is easier to read than a quasimodel, so this search gets a long first time slice.
const FIRST_SLICE: u64 = 1 << 18;
/// The memory of a moment of a model: by itself, for each individual, and for each fact.
const BYTES_PER_MOMENT: usize = 256;
const BYTES_PER_INDIVIDUAL: usize = 80;
const BYTES_PER_FACT: usize = 32;

/// Adds the search over finite domains to the portfolio, unless it is of no use for `expr`.
pub(crate) fn add_finite_domains(
    expr: &Expr,
    atoms: Atoms,
    shortcuts: &mut Shortcuts<Quasimodel>,
    run: &mut Run,
) -> Result<(), Interrupt> {
    let features = Features::of(expr, run)?;
    // Without time or variables, the complete procedure finds a finite model by itself.
    if !features.is_temporal && atoms == Atoms::Concepts {
        return Ok(());
    }
    // The lemmas about a grounded formula would not be in the user's terms.
    if run.recording.is_some() {
        return Ok(());
    }
    let mut search = FiniteSearch {
        expr: expr.clone(),
        domain: FiniteDomain {
            size: features.objects.len().max(1),
            objects: features.objects,
            atoms,
        },
        extra_individuals: 0,
        is_decisive: !features.is_existential,
    };
    let Some(Grounded { dag, root, .. }) = search.ground(run)? else {
        return Ok(());
    };
    shortcuts.set_first_slice(FIRST_SLICE);
    if search.is_decisive {
        shortcuts.add_decisive(Linear::new(dag, root, search));
    } else {
        shortcuts.add(Linear::new(dag, root, search));
    }
    Ok(())
}

/// What the search needs to know of a formula beforehand.
struct Features {
    objects: Interner<Name>,
    is_temporal: bool,
    /// Whether the formula may ask for a further individual.
    is_existential: bool,
}

impl Features {
    fn of(expr: &Expr, run: &mut Run) -> Result<Self, Interrupt> {
        let mut objects = Interner::default();
        let mut is_temporal = false;
        let post_order = run.post_order(expr)?;
        let root = post_order.fold(|expr, operands: &mut [ByPolarity<bool>]| {
            is_temporal |= expr.op().is_temporal();
            match expr.op() {
                Op::Instance(object) => {
                    objects.insert(object.clone());
                }
                Op::Related(_, pair) => objects.extend(pair.iter().cloned()),
                _ => {}
            }
            run.step(1)?;
            Ok::<_, Interrupt>(is_existential(expr.op(), operands))
        })?;
        Ok(Self {
            objects,
            is_temporal,
            is_existential: root.asserted,
        })
    }
}

/// Whether a formula with the operator `op` may ask for a further individual, given the same for
/// its operands.
fn is_existential(op: &Op, operands: &[ByPolarity<bool>]) -> ByPolarity<bool> {
    let any = ByPolarity {
        asserted: operands.iter().any(|operand| operand.asserted),
        negated: operands.iter().any(|operand| operand.negated),
    };
    match (op, operands) {
        (Op::Not, _) => any.flipped(),
        (Op::Implies, [a, b]) => ByPolarity {
            asserted: a.negated || b.asserted,
            negated: a.asserted || b.negated,
        },
        (Op::Included, [a, b]) => ByPolarity {
            asserted: a.negated || b.asserted,
            negated: true,
        },
        (Op::Iff, _) => ByPolarity {
            asserted: any.asserted || any.negated,
            negated: any.asserted || any.negated,
        },
        (Op::Equal, _) => ByPolarity {
            asserted: any.asserted || any.negated,
            negated: true,
        },
        (Op::Forall(_) | Op::Everywhere | Op::Necessarily | Op::AllRelated(_), _) => ByPolarity {
            asserted: any.asserted,
            negated: true,
        },
        (Op::Exists(_) | Op::Somewhere | Op::Possibly | Op::SomeRelated(_), _) => ByPolarity {
            asserted: true,
            negated: any.negated,
        },
        _ => any,
    }
}

struct FiniteSearch {
    expr: Expr,
    /// The domain that is being tried.
    domain: FiniteDomain,
    /// How often the domain has grown.
    extra_individuals: usize,
    /// Whether the formula is unsatisfiable if it has no model over this domain.
    is_decisive: bool,
}

impl FiniteSearch {
    /// The formula over the current domain, or `None` if that would be too large.
    fn ground(&mut self, run: &mut Run) -> Result<Option<Grounded>, Interrupt> {
        let Some(grounded) = ground(&self.expr, &self.domain, run)? else {
            return Ok(None);
        };
        // Free variables are read existentially, so two of them may need two individuals.
        if grounded.free_variables > 1 {
            self.is_decisive = false;
        }
        Ok(Some(grounded))
    }

    /// The moment at which `facts` hold.
    fn moment(&self, facts: &FormulaSet, dag: &Dag<Fact>) -> Moment {
        let facts = facts.iter().filter_map(|formula| dag.as_own(formula));
        let valuation_of = |individuals: &[usize]| -> Valuation {
            facts
                .clone()
                .filter(|((_, arguments), _)| arguments[..] == *individuals)
                .map(|((name, _), value)| (name, value))
                .collect()
        };
        let individuals =
            (0..self.domain.size).map(|index| Individual::new(valuation_of(&[index]), index));
        let mut moment = Moment::new(valuation_of(&[]), individuals);
        for ((name, arguments), value) in facts {
            if value && arguments.len() > 1 {
                moment.relate(name, arguments.iter().copied());
            }
        }
        moment
            .objects
            .extend(self.domain.objects.iter().cloned().zip(0..));
        moment
    }
}

impl Abstraction for FiniteSearch {
    type Fact = Fact;
    type Model = Quasimodel;

    fn model(
        &self,
        dag: &Dag<Fact>,
        states: &[&FormulaSet],
        loop_start: usize,
        run: &mut Run,
    ) -> Result<Quasimodel, Interrupt> {
        let size = self.domain.size;
        let mut by_facts: Map<FormulaSet, Arc<Moment>> = Map::default();
        let mut moments = Vec::new();
        for state in states {
            run.step(state.len() * size)?;
            let facts = state
                .iter()
                .filter(|&formula| dag.as_own(formula).is_some())
                .collect();
            let moment = by_facts.entry(facts).or_insert_with_key(|facts| {
                let contents = BYTES_PER_INDIVIDUAL * size + BYTES_PER_FACT * facts.len();
                run.allocate(BYTES_PER_MOMENT + contents);
                Arc::new(self.moment(facts, dag))
            });
            moments.push(Arc::clone(moment));
        }
        Ok(Quasimodel::folded(moments, loop_start))
    }

    fn refuted(&mut self, run: &mut Run) -> Result<Refinement<Self>, Interrupt> {
        if self.is_decisive {
            return Ok(Refinement::Done(Conclusion::Unsatisfiable));
        }
        if self.extra_individuals == MAX_EXTRA_INDIVIDUALS {
            return Ok(Refinement::Done(Conclusion::Inconclusive));
        }
        self.domain.size += 1;
        self.extra_individuals += 1;
        Ok(match self.ground(run)? {
            Some(Grounded { dag, root, .. }) => Refinement::Next(dag, root),
            None => Refinement::Done(Conclusion::Inconclusive),
        })
    }
}
