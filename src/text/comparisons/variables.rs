//! The variables of a text: from the atoms of a state to values, and from values to the truth of
//! each comparison.

use super::code::Code;
use super::witness::System;
use super::{Origin, Quantity, QuantityId};
use crate::syntax::{Error, Expr, Name, Op, PostOrder};
use crate::text::terms::{Domain, Head, Operator, Sort, TermId, Terms, Value, evaluate};
use crate::util::hash::{Map, Set};

#[derive(Debug)]
pub(crate) struct Variables {
    pub(crate) terms: Terms,
    pub(crate) sorts: Vec<Sort>,
    /// The comparison that each placeholder in an outline stands for.
    pub(crate) leaves: Map<Name, TermId>,
    quantities: Vec<Quantity>,
    codes: Vec<Code>,
    by_name: Map<Name, QuantityId>,
    by_term: Map<TermId, QuantityId>,
    by_atom: Map<Name, QuantityId>,
}

/// The part of the variables that one question is about.
pub(crate) struct Scene {
    leaves: Vec<(Name, TermId)>,
    /// Operands first.
    terms: Vec<TermId>,
    quantities: Vec<QuantityId>,
    atoms: usize,
    looks_ahead: bool,
}

impl Scene {
    /// How much there is to do for one state.
    pub(crate) fn len(&self) -> usize {
        self.terms.len() + self.quantities.len() + self.atoms
    }

    /// Whether a comparison is about the next state too.
    pub(crate) fn looks_ahead(&self) -> bool {
        self.looks_ahead
    }
}

/// The values in one state.
pub(crate) type State = Map<QuantityId, Value>;

/// The truth of the atoms in one state.
type Truth<'a> = &'a dyn Fn(&Name) -> Option<bool>;

fn atoms(expr: &Expr) -> Vec<&Name> {
    let atom = |expr| {
        if let Op::Atom(name) = Expr::op(expr) {
            Some(name)
        } else {
            None
        }
    };
    PostOrder::new(expr)
        .iter()
        .filter_map(|entry| atom(entry.expr))
        .collect()
}

impl Variables {
    pub(super) fn new(
        terms: Terms,
        sorts: Vec<Sort>,
        leaves: Map<Name, TermId>,
        quantities: Vec<Quantity>,
        codes: Vec<Code>,
    ) -> Result<Self, Error> {
        let (by_name, by_term, by_atom) = Default::default();
        let mut variables = Self {
            terms,
            sorts,
            leaves,
            quantities,
            codes,
            by_name,
            by_term,
            by_atom,
        };
        for (place, (quantity, code)) in variables
            .quantities
            .iter()
            .zip(&variables.codes)
            .enumerate()
        {
            let id = QuantityId(place);
            match quantity.origin {
                Origin::Ahead(_) => continue,
                Origin::Variable(term) | Origin::Term(term) => {
                    variables.by_term.insert(term, id);
                }
                Origin::Sum(_) => {}
            }
            variables.by_name.insert(quantity.name.clone(), id);
            variables
                .by_atom
                .extend(code.atoms().into_iter().map(|atom| (atom.clone(), id)));
        }
        variables.refuse_mimics().map(|()| variables)
    }

    /// A name in quotes could be taken for an atom of ours, or for a term.
    fn refuse_mimics(&self) -> Result<(), Error> {
        for id in self.terms.ids() {
            let Head::Variable(name) = &self.terms[id].head else {
                continue;
            };
            let own = self.by_term.get(&id);
            let is_taken = [&self.by_atom, &self.by_name]
                .iter()
                .any(|map| map.get(name).is_some_and(|q| Some(q) != own));
            if is_taken || self.assignment(name).is_some() {
                let error = self.terms.refuse(
                    id,
                    "is a name, but is spelled like a term or a comparison of this text",
                );
                return Err(error.with_hint("leave out the quotes, or rename it"));
            }
        }
        Ok(())
    }

    pub(crate) fn scene(&self, outline: &Expr, formula: &Expr) -> Scene {
        let leaf = |atom: &Name| self.leaves.get(atom).map(|&term| (atom.clone(), term));
        let leaves: Vec<(Name, TermId)> = atoms(outline).into_iter().filter_map(leaf).collect();
        let terms = self.terms.below(leaves.iter().map(|&(_, term)| term));
        let named = terms.iter().filter_map(|term| self.by_term.get(term));
        let coded = atoms(formula)
            .into_iter()
            .filter_map(|atom| self.by_atom.get(atom));
        let mut quantities: Vec<QuantityId> = named
            .chain(coded)
            .copied()
            .collect::<Set<_>>()
            .into_iter()
            .collect();
        quantities.sort();
        let atoms = quantities
            .iter()
            .map(|quantity| self.codes[quantity.0].atoms().len())
            .sum();
        let looks_ahead = terms
            .iter()
            .any(|&term| self.terms[term].head == Head::Apply(Operator::Ahead));
        Scene {
            leaves,
            terms,
            quantities,
            atoms,
            looks_ahead,
        }
    }

    /// `outline`, with an atom that is named by its text for each comparison.
    pub(crate) fn worded(&self, outline: &Expr) -> Expr {
        outline.substitute(|atom| {
            self.leaves
                .get(atom)
                .map(|&term| Expr::atom(self.terms.name(term)))
        })
    }

    pub(crate) fn name(&self, quantity: QuantityId) -> &Name {
        &self.quantities[quantity.0].name
    }

    fn quantity(&self, name: &str) -> Option<QuantityId> {
        self.by_name.get(name).copied()
    }

    pub(crate) fn is_uninterpreted(&self, quantity: QuantityId) -> bool {
        self.quantities[quantity.0].origin.is_uninterpreted()
    }

    pub(crate) fn uninterpreted(&self, scene: &Scene) -> impl Iterator<Item = &Name> {
        let is_free = |&&quantity: &&QuantityId| self.is_uninterpreted(quantity);
        scene
            .quantities
            .iter()
            .filter(is_free)
            .map(|&quantity| self.name(quantity))
            .collect::<Vec<_>>()
            .into_iter()
    }

    /// Whether an atom is one of ours, and no proposition of the text.
    pub(crate) fn owns(&self, atom: &Name) -> bool {
        let is_ours = |quantity: &QuantityId| {
            let Quantity { domain, origin, .. } = &self.quantities[quantity.0];
            *domain != Domain::Boolean || origin.is_uninterpreted()
        };
        self.by_atom.get(atom).is_some_and(is_ours)
    }

    /// Whether a proposition of this name would be taken for something of ours.
    pub(crate) fn reserves(&self, atom: &Name) -> bool {
        self.owns(atom) || self.leaves.contains_key(atom) || self.assignment(atom).is_some()
    }

    /// The values of the Boolean quantities. A variable that has none is false, like any atom.
    pub(crate) fn flags(&self, scene: &Scene, truth: Truth<'_>) -> State {
        let flag = |&quantity: &QuantityId| {
            let Quantity {
                name,
                domain,
                origin,
            } = &self.quantities[quantity.0];
            let truth = truth(name).or((!origin.is_uninterpreted()).then_some(false));
            truth
                .filter(|_| *domain == Domain::Boolean)
                .map(|truth| (quantity, Value::Boolean(truth)))
        };
        scene.quantities.iter().filter_map(flag).collect()
    }

    /// A variable that has no value in `state`.
    pub(crate) fn missing(&self, scene: &Scene, state: &State) -> Option<&Name> {
        let is_missing = |quantity: &&QuantityId| {
            !self.is_uninterpreted(**quantity) && !state.contains_key(*quantity)
        };
        scene
            .quantities
            .iter()
            .find(is_missing)
            .map(|&quantity| self.name(quantity))
    }

    /// Reads `speed = 41`.
    pub(crate) fn assignment(&self, atom: &Name) -> Option<(QuantityId, Value)> {
        let text = atom.as_str();
        text.rmatch_indices(" = ").find_map(|(place, separator)| {
            let quantity = self
                .quantity(&text[..place])
                .filter(|quantity| self.quantities[quantity.0].domain != Domain::Boolean)?;
            Some((quantity, Value::parse(&text[place + separator.len()..])))
        })
    }

    pub(crate) fn admits(&self, quantity: QuantityId, value: &Value) -> bool {
        self.quantities[quantity.0].domain.contains(value)
    }

    /// The values that the atoms stand for, with each uninterpreted quantity taken by itself.
    pub(crate) fn decode(&self, scene: &Scene, truth: Truth<'_>) -> State {
        scene
            .quantities
            .iter()
            .map(|&quantity| (quantity, self.codes[quantity.0].value(truth)))
            .collect()
    }

    /// Values of the variables alone, chosen if possible so that the sums are as the atoms say.
    pub(crate) fn realise(&self, scene: &Scene, truth: Truth<'_>) -> State {
        let mut state = self.decode(scene, truth);
        let solved = self.system(scene, truth).and_then(|system| {
            system.solve(|quantity| {
                Sort::of_domain(&self.quantities[quantity.0].domain) == Sort::Integer
            })
        });
        state.extend(
            solved
                .into_iter()
                .flatten()
                .map(|(quantity, number)| (quantity, Value::Number(number))),
        );
        let is_variable = |quantity: QuantityId| {
            matches!(self.quantities[quantity.0].origin, Origin::Variable(_))
        };
        state
            .into_iter()
            .filter(|&(quantity, _)| is_variable(quantity))
            .collect()
    }

    fn system(&self, scene: &Scene, truth: Truth<'_>) -> Option<System> {
        let leeway = |quantity: QuantityId| {
            self.codes[quantity.0].leeway(&self.quantities[quantity.0].domain, truth)
        };
        let mut system = System::default();
        let mut parts = Set::default();
        for &quantity in &scene.quantities {
            let Origin::Sum(sum) = &self.quantities[quantity.0].origin else {
                continue;
            };
            system.require(sum, leeway(quantity)?)?;
            for (part, _) in sum.terms().filter(|&(part, _)| parts.insert(part)) {
                if !matches!(self.quantities[part.0].origin, Origin::Ahead(_)) {
                    system.require(&part.into(), leeway(part)?)?;
                }
            }
        }
        Some(system)
    }

    /// The atoms that are true for these values.
    pub(crate) fn atoms_for<'a>(&'a self, state: &'a State) -> impl Iterator<Item = &'a Name> {
        state
            .iter()
            .flat_map(|(quantity, value)| self.codes[quantity.0].atoms_for(value))
    }

    fn values(&self, scene: &Scene, now: &State, next: Option<&State>) -> Map<TermId, Value> {
        evaluate(&self.terms, &self.sorts, &scene.terms, |id| {
            let (state, variable) = match &self.terms[id].head {
                Head::Apply(Operator::Ahead) => (next?, self.terms[id].operands[0]),
                _ => (now, id),
            };
            state
                .get(
                    self.by_term
                        .get(&variable)
                        .filter(|&&quantity| !self.is_uninterpreted(quantity))?,
                )
                .cloned()
        })
    }

    /// Each placeholder with the truth of its comparison, if the values tell it.
    pub(crate) fn judge<'a>(
        &self,
        scene: &'a Scene,
        now: &State,
        next: Option<&State>,
    ) -> Vec<(&'a Name, Option<bool>)> {
        let values = self.values(scene, now, next);
        scene
            .leaves
            .iter()
            .map(|(placeholder, leaf)| (placeholder, values.get(leaf).and_then(Value::truth)))
            .collect()
    }

    /// An uninterpreted quantity of which the atoms say something that the values do not bear out.
    pub(crate) fn culprit(&self, scene: &Scene, truth: Truth<'_>, now: &State) -> Option<&Name> {
        let values = self.values(scene, now, None);
        let of_part = |part: QuantityId| match self.quantities[part.0].origin {
            Origin::Variable(term) | Origin::Term(term) => values.get(&term).cloned(),
            _ => None,
        };
        let is_false = |&quantity: &QuantityId| {
            let Quantity { origin, .. } = &self.quantities[quantity.0];
            let code = &self.codes[quantity.0];
            let actual = match origin {
                Origin::Sum(sum) => sum.value(|part| of_part(part)?.number()).map(Value::Number),
                _ => of_part(quantity),
            };
            origin.is_uninterpreted()
                && code.atoms().into_iter().any(|atom| truth(atom).is_some())
                && actual.is_none_or(|actual| {
                    code.atoms_for(&actual) != code.atoms_for(&code.value(truth))
                })
        };
        scene
            .quantities
            .iter()
            .copied()
            .find(is_false)
            .map(|quantity| self.name(quantity))
    }
}
