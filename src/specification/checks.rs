//! The flaws that a consistent specification might have, each as a claim that its requirements
//! might entail.
//!
//! For `G (a -> F b)`, redundancy is the claim `G (a -> F b)` itself, vacuity is `G !a`, and the
//! constancy of `b` is `G !b | G b`.

use super::parts::{SplitBudget, atoms, parts, triggers};
use super::{Citation, Flaw};
use crate::calculus::AnyLogic;
use crate::run::{Interrupt, Run};
use crate::syntax::{Expr, Name, Op, Text, shortened};
use crate::text::FormulaForms;
use crate::util::hash::Set;

/// A finding cuts the text of a trigger or an atom short after this many characters.
const MAX_TEXT_CHARS: usize = 200;
/// About the memory of one claim: its share of the lists of checks, and its text.
const BYTES_PER_CLAIM: usize = 2 * size_of::<Check>() + MAX_TEXT_CHARS;

pub(super) struct CitedRequirement {
    pub(super) citation: Citation,
    /// In the outline, each comparison is named by its text.
    pub(super) stated: FormulaForms,
}

/// The specification has `flaw` if its requirements cannot hold together with `negation`.
pub(super) struct Claim {
    pub(super) negation: Expr,
    pub(super) flaw: Flaw,
}

/// A possible flaw, with more precise forms of it.
pub(super) struct Check {
    pub(super) weakest: Claim,
    /// Claims that each imply `weakest`. The first of them that holds is reported instead.
    pub(super) stronger: Vec<Claim>,
}

/// A formula, with the flaw that the specification has if it entails the formula. The logic may not
/// admit the formula.
struct Symptom {
    formula: Expr,
    flaw: Flaw,
}

/// The checks for redundancy, then those for vacuity, and then those for constant atoms.
pub(super) fn all_checks(
    requirements: &[CitedRequirement],
    logic: &dyn AnyLogic,
    run: &mut Run,
) -> Result<Vec<Check>, Interrupt> {
    let mut builder = CheckBuilder {
        logic,
        redundancy: Vec::new(),
        vacuity: Vec::new(),
        constancy: Vec::new(),
        seen_subformulas: Set::default(),
        seen_predicates: Set::default(),
    };
    for requirement in requirements {
        builder.add_redundancy(requirement, run)?;
        builder.add_vacuity(requirement, run)?;
        builder.add_constancy(requirement, run)?;
    }
    let mut checks = builder.redundancy;
    checks.extend(builder.vacuity);
    checks.extend(builder.constancy);
    Ok(checks)
}

struct CheckBuilder<'a> {
    logic: &'a dyn AnyLogic,
    redundancy: Vec<Check>,
    vacuity: Vec<Check>,
    constancy: Vec<Check>,
    /// The subformulas whose atoms have their checks. So an atom is reported with the first
    /// requirement that has it.
    seen_subformulas: Set<Expr>,
    /// A predicate gets one check, whatever its arguments.
    seen_predicates: Set<Name>,
}

impl CheckBuilder<'_> {
    fn add_redundancy(
        &mut self,
        requirement: &CitedRequirement,
        run: &mut Run,
    ) -> Result<(), Interrupt> {
        let symptom = Symptom {
            formula: requirement.stated.encoded.clone(),
            flaw: Flaw::Redundant(requirement.citation.clone()),
        };
        if let Some(check) = self.check(vec![symptom], run)? {
            self.redundancy.push(check);
        }
        Ok(())
    }

    /// Adds a check for each distinct innermost trigger. If an outer trigger never occurs, neither
    /// does an inner one.
    fn add_vacuity(
        &mut self,
        requirement: &CitedRequirement,
        run: &mut Run,
    ) -> Result<(), Interrupt> {
        let mut seen = Set::default();
        for part in parts(&requirement.stated, &mut SplitBudget::default()) {
            run.step(16)?;
            let mut triggers = triggers(&part);
            triggers.retain(|trigger| *trigger.symbolic.op() != Op::True);
            let Some(innermost) = triggers.last() else {
                continue;
            };
            if !seen.insert(innermost.never_occurs.clone()) {
                continue;
            }
            let symptoms = triggers
                .into_iter()
                .map(|trigger| Symptom {
                    formula: trigger.never_occurs,
                    flaw: Flaw::Vacuous {
                        requirement: requirement.citation.clone(),
                        trigger: self.text(&trigger.symbolic),
                    },
                })
                .collect();
            if let Some(check) = self.check(symptoms, run)? {
                self.vacuity.push(check);
            }
        }
        Ok(())
    }

    fn add_constancy(
        &mut self,
        requirement: &CitedRequirement,
        run: &mut Run,
    ) -> Result<(), Interrupt> {
        for atom in atoms(&requirement.stated, &mut self.seen_subformulas) {
            if let Op::Predicate(name, _) = atom.symbolic.op()
                && !self.seen_predicates.insert(name.clone())
            {
                continue;
            }
            let symptoms = self.constancy_symptoms(&requirement.citation, &atom);
            if let Some(check) = self.check(symptoms, run)? {
                self.constancy.push(check);
            }
        }
        Ok(())
    }

    /// A check of those `symptoms` that the logic can state, if there is any. They go from the
    /// strongest to the weakest.
    fn check(&self, symptoms: Vec<Symptom>, run: &mut Run) -> Result<Option<Check>, Interrupt> {
        let mut claims = Vec::new();
        for Symptom { formula, flaw } in symptoms {
            // `admits` walks the formula and counts no steps, so count those of a walk here.
            run.post_order(&formula)?;
            run.allocate(BYTES_PER_CLAIM);
            if self.logic.admits(&formula) {
                claims.push(Claim {
                    negation: !formula,
                    flaw,
                });
            }
        }
        Ok(claims.pop().map(|weakest| Check {
            weakest,
            stronger: claims,
        }))
    }

    /// That `atom` is never true, that it is never false, and that it never changes.
    fn constancy_symptoms(&self, requirement: &Citation, atom: &FormulaForms) -> Vec<Symptom> {
        let symptom = |formula, value| Symptom {
            formula,
            flaw: Flaw::Constant {
                requirement: requirement.clone(),
                atom: self.text(&atom.symbolic),
                value,
            },
        };
        // Of what is said of individuals, only "never true" is a flaw.
        if let Some(has_no_instance) = self.has_no_instance(&atom.encoded) {
            return vec![symptom(self.always(has_no_instance), Some(false))];
        }
        let never_true = self.always(!&atom.encoded);
        let never_false = self.always(atom.encoded.clone());
        let never_changes = &never_true | &never_false;
        vec![
            symptom(never_true, Some(false)),
            symptom(never_false, Some(true)),
            symptom(never_changes, None),
        ]
    }

    /// The formula that `atom` is now true of no individual and in no world. `None` for a plain
    /// proposition.
    fn has_no_instance(&self, atom: &Expr) -> Option<Expr> {
        if let Op::Predicate(name, arguments) = atom.op() {
            let variables: Box<[Name]> = (0..arguments.len())
                .map(|position| format!("x{position}").into())
                .collect();
            let mut formula = !Expr::node(Op::Predicate(name.clone(), variables.clone()), []);
            for variable in variables {
                formula = Expr::node(Op::Forall(variable), [formula]);
            }
            Some(formula)
        } else if self.has_unary(Op::Everywhere) {
            Some(Expr::node(Op::Everywhere, [!atom]))
        } else if !self.logic.admits(atom) {
            // An atom that is no formula by itself is a concept name.
            Some(atom.clone().included_in(Expr::bottom()))
        } else {
            None
        }
    }

    /// That `formula` holds at all times, on all paths.
    fn always(&self, formula: Expr) -> Expr {
        if self.has_unary(Op::AllPaths) {
            Expr::node(Op::AllPaths, [formula.always()])
        } else {
            formula.always()
        }
    }

    /// Whether the logic has the unary operator `op`.
    fn has_unary(&self, op: Op) -> bool {
        let probe = Expr::node(op, [Expr::constant(true)]);
        self.logic.grammar().find_unsupported(&probe).is_none()
    }

    /// The text of a trigger or an atom in a finding. A lone atom or comparison has no quotes.
    fn text(&self, symbolic: &Expr) -> String {
        match symbolic.op() {
            Op::Atom(name) => shortened(&name.as_str(), MAX_TEXT_CHARS),
            _ => shortened(&Text::new(symbolic, &self.logic.grammar()), MAX_TEXT_CHARS),
        }
    }
}
