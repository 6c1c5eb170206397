//! Random quasimodels.

use crate::calculus::random::{Dice, Signature};
use crate::logics::monodic::quasimodel::{Individual, Moment, Quasimodel};
use crate::model::{ModelError, Valuation};
use crate::syntax::Name;

impl Dice<'_> {
    /// A model with a constant domain, which is one with an expanding domain too. It may be infinite.
    pub(crate) fn quasimodel(
        &mut self,
        signature: &Signature,
        states: usize,
        propositions: &[Name],
        relations: &[(Name, usize)],
        objects: &[Name],
    ) -> Result<Quasimodel, ModelError> {
        let length = 1 + self.below(states);
        let size = 1 + self.below(states);
        let objects: Vec<(Name, usize)> = objects
            .iter()
            .map(|name| (name.clone(), self.below(size)))
            .collect();
        let mut moments = Vec::new();
        for _ in 0..length {
            let mut moment = Moment::new(
                propositions
                    .iter()
                    .map(|name| (name, self.flip()))
                    .collect::<Valuation>(),
                (0..size).map(|index| Individual::new(self.valuation(signature), index)),
            );
            if self.below(3) == 0 {
                moment.individuals[self.below(size)]
                    .detours
                    .push(self.below(size));
            }
            for (name, arity) in relations {
                for _ in 0..self.below(2 * size) {
                    moment.relate(name, (0..*arity).map(|_| self.below(size)));
                }
            }
            moment.objects.extend(objects.iter().cloned());
            moments.push(moment);
        }
        Quasimodel::new(moments, self.below(length))
    }
}
