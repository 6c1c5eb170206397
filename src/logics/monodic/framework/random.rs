//! Random quasimodels, for property tests.

use crate::calculus::random::{Dice, Signature};
use crate::logics::monodic::quasimodel::{Individual, Moment, Quasimodel};
use crate::model::{ModelError, Valuation};
use crate::syntax::Name;

/// One moment in so many has a detour.
const MOMENTS_PER_DETOUR: usize = 3;

impl Dice<'_> {
    /// A model with a constant domain, which is a model with an expanding domain too. Its detours
    /// may make it infinite.
    ///
    /// It has at most `states` moments, each with at most `states` individuals. Each of `relations`
    /// comes with its arity.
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
            let valuation: Valuation = propositions
                .iter()
                .map(|name| (name, self.flip()))
                .collect();
            let individuals =
                (0..size).map(|index| Individual::new(self.valuation(signature), index));
            let mut moment = Moment::new(valuation, individuals);
            if self.below(MOMENTS_PER_DETOUR) == 0 {
                let source = self.below(size);
                let target = self.below(size);
                moment.individuals[source].detours.push(target);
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
