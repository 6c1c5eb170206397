//! Random small models.

use super::{Dice, Signature};
use crate::monodic::{ACCESSIBILITY, Individual, Moment, Quasimodel};
use crate::{
    Alc, Bl, Cdt, Ectl, Fotl, Intervals, Kl, Kripke, Lasso, Logic, Ltl, ModelError, Name, Point, S4u, Timelines,
    Valuation,
};
use proptest::prelude::*;
use proptest::test_runner::{RngAlgorithm, TestRng};

/// A logic with random models.
pub trait RandomModels: Logic {
    /// A model over `signature` with at most `states` states. An error just draws again.
    ///
    /// # Errors
    /// If the draw is no model.
    fn random_model(&self, signature: &Signature, states: usize, rng: &mut TestRng) -> Result<Self::Model, ModelError>;
}

/// Random small models of `logic`, which shrink to models with fewer states.
pub fn models<L: RandomModels>(logic: L, signature: &Signature) -> impl Strategy<Value = L::Model> + use<L> {
    let signature = signature.clone();
    (1..=signature.states, any::<[u8; 32]>().no_shrink()).prop_map(move |(states, seed)| {
        let mut rng = TestRng::from_seed(RngAlgorithm::ChaCha, &seed);
        loop {
            if let Ok(model) = logic.random_model(&signature, states, &mut rng) {
                return model;
            }
        }
    })
}

impl Dice<'_> {
    fn valuation(&mut self, signature: &Signature) -> Valuation {
        signature.atoms.iter().map(|atom| (atom, self.flip())).collect()
    }

    fn lasso(&mut self, signature: &Signature, states: usize) -> Result<Lasso, ModelError> {
        Lasso::new((0..states).map(|_| self.valuation(signature)).collect(), self.below(states))
    }

    /// Under belief, some points of a class are not considered possible.
    fn timelines(&mut self, signature: &Signature, states: usize, is_reflexive: bool) -> Result<Timelines, ModelError> {
        let first = 1 + self.below(states);
        let lengths = [first, states - first].into_iter().filter(|&length| length > 0);
        let points: Vec<Point> = lengths
            .clone()
            .enumerate()
            .flat_map(|(timeline, length)| (0..length).map(move |time| Point { timeline, time }))
            .collect();
        let mut model = Timelines::new(lengths.map(|length| self.lasso(signature, length)).collect::<Result<_, _>>()?)?;
        for agent in &signature.agents {
            let mut classes = vec![Vec::new(); 1 + self.below(states)];
            for &point in &points {
                let class = self.below(classes.len());
                classes[class].push(point);
            }
            for class in classes.into_iter().filter(|class| !class.is_empty()) {
                let skipped = if is_reflexive { 0 } else { self.below(class.len()) };
                model.relate(agent, class.clone(), class[skipped..].to_vec())?;
            }
        }
        Ok(model)
    }

    /// A model with a constant domain, which is one with an expanding domain too. It may be infinite.
    fn quasimodel(
        &mut self,
        signature: &Signature,
        states: usize,
        relations: &[(Name, usize)],
        objects: &[Name],
    ) -> Result<Quasimodel, ModelError> {
        let (length, size) = (1 + self.below(states), 1 + self.below(states));
        let objects: Vec<(Name, usize)> = objects.iter().map(|name| (name.clone(), self.below(size))).collect();
        let mut moments = Vec::new();
        for _ in 0..length {
            let mut moment = Moment::new(
                Valuation::default(),
                (0..size).map(|index| Individual::new(self.valuation(signature), index)),
            );
            if self.below(3) == 0 {
                moment.individuals[self.below(size)].detours.push(self.below(size));
            }
            for (name, arity) in relations {
                (0..self.below(2 * size)).for_each(|_| moment.relate(name, (0..*arity).map(|_| self.below(size))));
            }
            moment.objects.extend(objects.iter().cloned());
            moments.push(moment);
        }
        Quasimodel::new(moments, self.below(length))
    }
}

fn roles(signature: &Signature) -> Vec<(Name, usize)> {
    signature.roles.iter().map(|role| (role.clone(), 2)).collect()
}

impl RandomModels for Ltl {
    fn random_model(&self, signature: &Signature, states: usize, rng: &mut TestRng) -> Result<Lasso, ModelError> {
        Dice(rng).lasso(signature, states)
    }
}

impl RandomModels for Ectl {
    fn random_model(&self, signature: &Signature, states: usize, rng: &mut TestRng) -> Result<Kripke, ModelError> {
        let mut dice = Dice(rng);
        let successors = (0..states).map(|_| (0..=dice.below(2)).map(|_| dice.below(states)).collect()).collect();
        Kripke::new((0..states).map(|_| dice.valuation(signature)).collect(), successors)
    }
}

impl RandomModels for Kl {
    fn random_model(&self, signature: &Signature, states: usize, rng: &mut TestRng) -> Result<Timelines, ModelError> {
        Dice(rng).timelines(signature, states, true)
    }
}

impl RandomModels for Bl {
    fn random_model(&self, signature: &Signature, states: usize, rng: &mut TestRng) -> Result<Timelines, ModelError> {
        Dice(rng).timelines(signature, states, false)
    }
}

impl RandomModels for Fotl {
    fn random_model(&self, signature: &Signature, states: usize, rng: &mut TestRng) -> Result<Quasimodel, ModelError> {
        Dice(rng).quasimodel(signature, states, &[roles(signature), vec![(signature.ternary(), 3)]].concat(), &[])
    }
}

impl RandomModels for S4u {
    fn random_model(&self, signature: &Signature, states: usize, rng: &mut TestRng) -> Result<Quasimodel, ModelError> {
        Dice(rng).quasimodel(signature, states, &[(ACCESSIBILITY.into(), 2)], &[])
    }
}

impl RandomModels for Alc {
    fn random_model(&self, signature: &Signature, states: usize, rng: &mut TestRng) -> Result<Quasimodel, ModelError> {
        Dice(rng).quasimodel(signature, states, &roles(signature), &signature.objects)
    }
}

impl RandomModels for Cdt {
    fn random_model(&self, signature: &Signature, states: usize, rng: &mut TestRng) -> Result<Intervals, ModelError> {
        let mut dice = Dice(rng);
        // The strict semantics needs two points. A tree has linear intervals whichever way its edges go.
        let (points, is_chain) = ((states + dice.below(2)).min(states.max(2)).min(Intervals::MOST_POINTS), dice.flip());
        let edge = |point: usize| match (is_chain, dice.below(point), dice.below(3)) {
            (true, ..) => (point - 1, point),
            (_, other, 0) => (point, other),
            (_, other, _) => (other, point),
        };
        let order: Vec<(usize, usize)> = (1..points).map(edge).collect();
        let mut model = Intervals::new(points, order, (dice.below(points), dice.below(points)))?;
        for (a, b) in (0..points).flat_map(|a| (0..points).map(move |b| (a, b))) {
            if a == b || model.is_before(a, b) {
                model.set((a, b), dice.valuation(signature))?;
            }
        }
        self.check(&model, &crate::Formula::constant(true)).map(|_| model)
    }
}
