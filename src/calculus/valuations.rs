//! From states to valuations.

use crate::dag::{Dag, FormulaSet, View};
use crate::model::Valuation;
use crate::run::{Interrupt, Run};
use crate::syntax::Name;
use crate::util::hash::Map;
use crate::util::heap_size::block_bytes;

/// Reads valuations off states. Equal ones are made once, and shared.
#[derive(Default)]
pub(crate) struct Valuations(Map<FormulaSet, Valuation>);

impl Valuations {
    pub(crate) fn of<K>(
        &mut self,
        state: &FormulaSet,
        dag: &Dag<K>,
        run: &mut Run,
    ) -> Result<Valuation, Interrupt> {
        run.step(state.len())?;
        let literal = |formula| match dag.view(formula) {
            View::Atom(name, value) => Some((name, value)),
            _ => None,
        };
        let atoms = state
            .iter()
            .filter(|&formula| literal(formula).is_some())
            .collect();
        let read = |atoms: &FormulaSet| {
            let entry = 2 * size_of::<(FormulaSet, Valuation)>() + atoms.heap_bytes();
            run.allocate(entry + block_bytes::<(Name, bool)>(1 + atoms.len()));
            atoms.iter().filter_map(literal).collect()
        };
        Ok(self.0.entry(atoms).or_insert_with_key(read).clone())
    }
}
