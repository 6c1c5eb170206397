//! From a saturated branch to a model.

use super::Intervals;
use super::operator::{Formulas, Interval};
use crate::dag::{Id, View};
use crate::model::Valuation;
use crate::run::{Interrupt, Run};

impl Intervals {
    /// The model of a saturated branch, whose `literals` may include other formulas.
    pub(super) fn read(
        dag: &Formulas,
        points: usize,
        order: &[Interval],
        start: Interval,
        mut literals: Vec<(Interval, Id)>,
        run: &mut Run,
    ) -> Result<Self, Interrupt> {
        run.step(points * points)?;
        let wide = |(a, b): Interval| (a as usize, b as usize);
        let mut model = Self::new(points, order.iter().copied().map(wide), wide(start))
            .expect("a branch has a partial order");
        literals.sort();
        for own in literals.chunk_by(|a, b| a.0 == b.0) {
            let atom = |&(_, formula): &(Interval, Id)| {
                if let View::Atom(name, value) = dag.view(formula) {
                    Some((name, value))
                } else {
                    None
                }
            };
            let valuation: Valuation = own.iter().filter_map(atom).collect();
            run.allocate(64 + 24 * valuation.iter().len());
            run.step(8 + 2 * own.len())?;
            // A branch may deny an operand on a pair of points that it then leaves incomparable.
            if valuation.iter().len() > 0 {
                let _ = model.set(wide(own[0].0), valuation);
            }
        }
        Ok(model)
    }
}
