//! The result of classification, and its forms as axioms and as DOT.

use crate::calculus::Formula;
use crate::logics::monodic::alc::Alc;
use crate::syntax::{Expr, Name};
use crate::util::dot::{Dot, ToDot};
use std::fmt;

/// The subsumption hierarchy: which concept names are included in which at time 0, from
/// [`Tableau::classify`](crate::Tableau::classify).
///
/// It prints as axioms, one on each line, and [`ToDot`] draws it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[doc(alias = "taxonomy")]
pub struct Hierarchy {
    /// The class of `top` comes first, and each other class comes after its parents. The list is
    /// empty if the knowledge base has no model.
    pub classes: Vec<Class>,
    /// The names that can have no instance, in alphabetical order. They are in no class.
    pub unsatisfiable: Vec<Name>,
}

/// Concept names that are equivalent.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Class {
    /// The names, in alphabetical order. Only the class of `top` may have none.
    pub names: Vec<Name>,
    /// The indices in [`Hierarchy::classes`] of the classes directly above this class.
    pub parents: Vec<usize>,
}

impl Hierarchy {
    /// The concepts of the class at `index`, as a formula spells them.
    fn spellings(&self, index: usize) -> Vec<String> {
        let mut spellings = Vec::new();
        if index == 0 {
            spellings.push("top".to_owned());
        }
        spellings.extend(self.classes[index].names.iter().map(spelling));
        spellings
    }
}

/// The name as a formula spells it, in quotes if it needs them.
fn spelling(name: &Name) -> String {
    Formula::<Alc>::admitted(Expr::atom(name)).to_string()
}

impl fmt::Display for Hierarchy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.classes.is_empty() {
            writeln!(f, "top = bot")?;
        }
        for (index, class) in self.classes.iter().enumerate() {
            let spellings = self.spellings(index);
            let Some((representative, synonyms)) = spellings.split_first() else {
                continue;
            };
            for &parent in &class.parents {
                if let Some(parent) = self.spellings(parent).first() {
                    writeln!(f, "{representative} <= {parent}")?;
                }
            }
            for synonym in synonyms {
                writeln!(f, "{synonym} = {representative}")?;
            }
        }
        for name in &self.unsatisfiable {
            writeln!(f, "{} = bot", spelling(name))?;
        }
        Ok(())
    }
}

/// An arrow leads from each class to each of its parents.
impl ToDot for Hierarchy {
    fn to_dot(&self) -> String {
        let mut dot = Dot::new("hierarchy", "rankdir=RL");
        for (index, class) in self.classes.iter().enumerate() {
            let node = format!("c{index}");
            dot.node(&node, &self.spellings(index).join("\n"), "");
            for parent in &class.parents {
                dot.edge(&node, &format!("c{parent}"), "", "");
            }
        }
        if !self.unsatisfiable.is_empty() {
            let names: Vec<String> = self.unsatisfiable.iter().map(spelling).collect();
            dot.node("bot", &format!("bot\n{}", names.join("\n")), "color=red");
        }
        dot.finish()
    }
}
