//! The temporalisation as explanations and proofs see it: steps, text and proof terms.

use super::flock::{Flock, TypeGraph, nodes_of};
use super::sentences::expand_sentence;
use super::{FirstOrderRule, Kind, Operator, Temporalisation};
use crate::calculus::{Branches, Internal, Meaning, ProofTerm, SaturationRule};
use crate::dag::{FormulaSet, Id, View};
use crate::explain::Step;
use crate::proof;
use crate::run::{Interrupt, Run};

impl<R: FirstOrderRule> Temporalisation<R> {
    /// The α and β steps from `demands` to the sentences of `flock`. Without a flock, the steps
    /// that close every branch.
    pub(super) fn sentence_steps(
        &mut self,
        demands: &FormulaSet,
        flock: Option<&Flock>,
        run: &mut Run,
    ) -> Result<Vec<Step>, Interrupt> {
        let to_decide = self.sentences_to_decide();
        let mut demands = demands.clone();
        if flock.is_none() {
            // The nogoods may be about these sentences, so a refutation must split on them.
            for sentence in to_decide {
                demands.insert(self.types.formulas.kind(Kind::Cut(sentence)));
            }
        }
        let rule = |sentence| expand_sentence(sentence, &mut self.types, &self.abox);
        let saturator = &mut self.saturator;
        let branches = Branches::of(&demands, flock, saturator, &self.nogoods, rule, run)?;
        branches.render(|formula| self.show(formula), run)
    }

    /// A step for each type of `flock`, which lists its literals, its `X` formulas and its formulas
    /// with an operator of the first-order rule.
    pub(super) fn type_steps(&self, flock: &Flock, run: &mut Run) -> Result<Vec<Step>, Interrupt> {
        let formulas = &self.types.formulas;
        let is_shown = |&formula: &Id| {
            matches!(formulas.view(formula), View::Atom(..) | View::Next(_))
                || formulas.as_first_order(formula).is_some()
        };
        let graph = TypeGraph::new(&self.type_search, &nodes_of(&flock.roots), run)?;
        let mut steps = Vec::new();
        for ty in graph.states().filter(|state| !self.types.is_tuple(state)) {
            let members: Vec<String> = ty
                .iter()
                .filter(is_shown)
                .map(|formula| self.show(formula))
                .collect();
            let text = format!("{{{}}}", members.join(", "));
            steps.push(Step::new("type", "", [text]));
        }
        Ok(steps)
    }

    /// An operator as [`Dag::show`](crate::dag::Dag::show) takes it: a text with a `{}` for each
    /// operand, and the operands.
    pub(super) fn show_kind(&self, kind: &Kind<R::Operator>, sign: bool) -> (String, Vec<Id>) {
        let not = if sign { "" } else { "!" };
        let objects = &self.abox.objects;
        match *kind {
            Kind::Rule(ref operator) => self.types.rule.show(operator, sign),
            Kind::Everyone(body) if sign => ("everyone[{}]".into(), vec![body]),
            Kind::Everyone(body) => ("someone[{}]".into(), vec![!body]),
            Kind::Of(object, formula) => {
                let text = format!("({} : {{}})", objects[object]);
                (text, vec![formula.signed(sign)])
            }
            Kind::Related(ref role, from, to) => {
                let text = format!("{not}{role}({}, {})", objects[from], objects[to]);
                (text, vec![])
            }
            Kind::Holds(sentence) => ("{}".into(), vec![sentence.signed(sign)]),
            Kind::Someone(cube) => {
                let quantifier = if sign { "someone" } else { "nobody" };
                let members: Vec<Id> = self.cubes[cube].iter().collect();
                let placeholders = vec!["{}"; members.len()].join(", ");
                (format!("{quantifier}[{placeholders}]"), members)
            }
            Kind::Owed(until) => (format!("{not}owed[{{}}]"), vec![until]),
            Kind::Owing => {
                let text = format!("{not}postponed[an until that someone owes]");
                (text, vec![])
            }
            Kind::Cut(inner) => (format!("{not}cut[{{}}]"), vec![inner]),
            Kind::Selector(_) => (format!("{not}the axioms"), vec![]),
            Kind::EntryCondition(_) | Kind::Continues(_) | Kind::Newcomer | Kind::Tuple => {
                (format!("{not}mark"), vec![])
            }
        }
    }

    /// What `formula` means to the proof checker.
    ///
    /// The marks for newcomers, continued cubes and owed untils have no proof term. So a refutation
    /// that needs them has no proof.
    pub(super) fn to_proof_term(&self, formula: Id) -> Option<ProofTerm> {
        let kind = match self.types.formulas.meaning(formula) {
            Meaning::Term(term) => return Some(term),
            Meaning::Own(Operator(kind)) => kind,
        };
        let name = |object: usize| self.abox.objects[object].clone();
        Some(match *kind {
            Kind::Rule(ref operator) => self.types.rule.proof_term(Internal, operator)?,
            Kind::Everyone(body) => ProofTerm::new(proof::Operator::Everywhere, [body]),
            Kind::Of(object, formula) => {
                ProofTerm::new(proof::Operator::Object(name(object)), [formula])
            }
            Kind::Related(ref role, from, to) => {
                let objects = Box::new([name(from), name(to)]);
                ProofTerm::new(proof::Operator::Related(role.clone(), objects), [])
            }
            Kind::Holds(sentence) => ProofTerm::Of(sentence),
            Kind::Someone(cube) => {
                let conjunction = ProofTerm::new(proof::Operator::And, self.cubes[cube].iter());
                !ProofTerm::Apply(proof::Operator::Everywhere, vec![!conjunction])
            }
            Kind::Cut(_) => ProofTerm::TRUE,
            _ => return None,
        })
    }
}
