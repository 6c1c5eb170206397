//! What random formulas and models are made of.

use crate::syntax::Name;

/// The size and the names of random formulas and models.
///
/// A list of names cannot be emptied: an empty one leaves the default in place.
#[derive(Clone, Debug)]
pub struct Signature {
    pub(crate) size: usize,
    pub(crate) states: usize,
    pub(crate) atoms: Vec<Name>,
    pub(crate) agents: Vec<Name>,
    pub(crate) roles: Vec<Name>,
    pub(crate) objects: Vec<Name>,
}

impl Default for Signature {
    fn default() -> Self {
        let names = |names: &[&str]| names.iter().copied().map(Name::from).collect();
        Self {
            size: 16,
            states: 4,
            atoms: names(&["p", "q"]),
            agents: names(&["1", "2"]),
            roles: names(&["r"]),
            objects: names(&["a", "b"]),
        }
    }
}

fn replace(list: &mut Vec<Name>, names: impl IntoIterator<Item = impl Into<Name>>) {
    let names: Vec<Name> = names.into_iter().map(Into::into).collect();
    if !names.is_empty() {
        *list = names;
    }
}

impl Signature {
    /// About how many operators and atoms a formula has at most; 16 by default.
    #[must_use]
    pub fn size(self, size: usize) -> Self {
        Self {
            size: size.max(1),
            ..self
        }
    }

    /// The most states, moments, individuals or points that a model has; 4 by default.
    #[must_use]
    pub fn states(self, states: usize) -> Self {
        Self {
            states: states.max(1),
            ..self
        }
    }

    /// The propositions, concept names or unary predicates; `p` and `q` by default. First-order
    /// formulas also use a proposition, named after the first with a `0`.
    #[must_use]
    pub fn atoms(mut self, names: impl IntoIterator<Item = impl Into<Name>>) -> Self {
        replace(&mut self.atoms, names);
        self
    }

    /// The agents; `1` and `2` by default.
    #[must_use]
    pub fn agents(mut self, names: impl IntoIterator<Item = impl Into<Name>>) -> Self {
        replace(&mut self.agents, names);
        self
    }

    /// The roles or binary predicates; `r` by default. First-order formulas also use a ternary
    /// predicate, named after the first with a `3`.
    #[must_use]
    pub fn roles(mut self, names: impl IntoIterator<Item = impl Into<Name>>) -> Self {
        replace(&mut self.roles, names);
        self
    }

    /// The object names, or constants; `a` and `b` by default.
    #[must_use]
    pub fn objects(mut self, names: impl IntoIterator<Item = impl Into<Name>>) -> Self {
        replace(&mut self.objects, names);
        self
    }

    /// The roles, each with its arity.
    pub(crate) fn binary_relations(&self) -> Vec<(Name, usize)> {
        self.roles.iter().map(|role| (role.clone(), 2)).collect()
    }

    pub(crate) fn proposition(&self) -> Name {
        format!("{}0", self.atoms[0].as_str()).into()
    }

    pub(crate) fn ternary(&self) -> Name {
        format!("{}3", self.roles[0].as_str()).into()
    }
}
