//! The saturation rule of the temporalisation: from a label to a flock.
//!
//! Listing saturated flocks is hopeless, so they are made on demand. The solver chooses the
//! sentences of the moment; then [`Types`] looks for a type for each individual that must exist.
//! If it fails, the core becomes a lemma about sentences, and the solver chooses again.

use super::cubes::{Cubes, Uptake};
use super::sentences::expand;
use super::types::Types;
use super::{Domain, FirstOrderRule, Formulas, Internal, Kind};
use crate::budget::{Charge, Interrupt, Run, array};
use crate::calculus::{AnyState, SaturationRule, Successor, Witness};
use crate::dag::{FormulaSet, Id, View};
use crate::engine::on_the_fly::{NodeId, Search};
use crate::engine::{Branches, Nogood};
use crate::explain::Step;
use crate::hash::Interner;
use crate::saturation::{Request, Saturation, Saturator, Scope};
use crate::syntax::{Expr, Name};

/// Shrinking a lemma costs searches of its own, which a formula with few such lemmas is spared.
const WIDE_CORES_TOLERATED: usize = 16;

/// The tableau for the temporalisation of a first-order rule: a complete decision procedure under
/// either domain assumption.
pub struct Temporalisation<R: FirstOrderRule> {
    pub(super) types: Types<R>,
    pub(super) search: Search,
    saturator: Saturator,
    pub(super) cubes: Cubes,
    pub(super) objects: Interner<Name>,
    root: Id,
    pub(super) domain: Domain,
    /// For constant domains: the formulas that a newcomer must decide.
    pub(super) history: FormulaSet,
    /// When explaining: what the first-order rule has ruled out.
    nogoods: Vec<Nogood>,
    /// How many cores have named several mentioned sentences.
    wide_cores: usize,
}

/// A state of the temporalisation.
pub struct Flock {
    pub(super) sentences: FormulaSet,
    /// The types from which all others are reached as neighbours.
    pub(super) roots: Vec<(Warrant, NodeId)>,
    pub(super) next: Successor,
    /// No type puts off an until that it owes, so all untils are owed afresh at the next moment.
    pub(super) is_breakpoint: bool,
    _charge: Charge,
}

/// Why an individual must exist.
#[derive(Clone)]
pub(super) enum Warrant {
    /// It continues from the moment before, with this cube.
    Carried(usize),
    /// This sentence says so.
    Sentence(Id),
    /// It is neighbour number `index` of a named object, by `relation`.
    Neighbour { object: usize, index: usize, relation: Option<Name> },
    /// Domains are not empty.
    Somebody,
}

impl<R: FirstOrderRule> Temporalisation<R> {
    /// The rules that decide whether some individual satisfies `expr` at time 0.
    ///
    /// Atoms are about the current individual, and `rule` lowers the logic's own operators.
    ///
    /// # Errors
    /// If `run` is interrupted.
    pub fn new(expr: &Expr, mut rule: R, domain: Domain, run: &mut Run) -> Result<Self, Interrupt> {
        let (mut formulas, mut objects) = (Formulas::new(), Interner::default());
        let root = formulas.lower_modal(expr, &mut rule, &mut objects, run)?;
        Ok(Self { objects, ..Self::of_sentence(formulas, root, rule, domain) })
    }

    pub(crate) fn of_sentence(formulas: Formulas<R::Operator>, root: Id, rule: R, domain: Domain) -> Self {
        let is_temporal = formulas.has_temporal();
        Self {
            types: Types { formulas, rule, saturator: Saturator::new(), is_temporal, mentioned: Interner::default() },
            search: Search::default(),
            saturator: Saturator::new(),
            cubes: Cubes::default(),
            objects: Interner::default(),
            root,
            domain,
            history: FormulaSet::new(),
            nogoods: Vec::new(),
            wide_cores: 0,
        }
    }

    /// The types and tuples that `roots` reach, and the place of each root among them.
    pub(super) fn type_graph<'a>(
        search: &'a Search,
        roots: &[NodeId],
        run: &mut Run,
    ) -> Result<(Witness<'a, FormulaSet>, Vec<usize>), Interrupt> {
        let (graph, places) = search.witness(roots, run)?;
        Ok((graph.map(AnyState::get), places))
    }

    pub(super) fn as_cube(&self, formula: Id) -> Option<(usize, bool)> {
        if let (&Kind::Someone(cube), sign) = self.types.formulas.as_kind(formula)? { Some((cube, sign)) } else { None }
    }

    /// The type of each named object.
    pub(super) fn named_types(&self, sentences: &FormulaSet) -> Vec<FormulaSet> {
        let mut types = vec![FormulaSet::new(); self.objects.len()];
        for sentence in sentences.iter() {
            if let Some((&Kind::Of(object, formula), sign)) = self.types.formulas.as_kind(sentence) {
                types[object].insert(formula.signed(sign));
            }
        }
        types
    }

    /// The sentences of a label, with its carried cubes replaced by the known cubes within them.
    fn assumptions(&self, label: &FormulaSet, carried: &[usize]) -> FormulaSet {
        let is_carried = |cube| carried.iter().any(|&larger| self.cubes.set(cube).is_subset(self.cubes.set(larger)));
        let implied = self.cubes.known.iter().filter(|&&(cube, _)| is_carried(cube)).map(|&(_, sentence)| sentence);
        label.iter().filter(|&formula| !matches!(self.as_cube(formula), Some((_, true)))).chain(implied).collect()
    }

    /// Each individual that must exist, with what it must satisfy.
    fn required(&mut self, sentences: &FormulaSet, carried: &[usize]) -> Vec<(Warrant, FormulaSet)> {
        let mut required: Vec<_> =
            carried.iter().map(|&cube| (Warrant::Carried(cube), self.cubes.set(cube).clone())).collect();
        required.extend(sentences.iter().filter_map(|sentence| {
            let demands = match self.types.formulas.as_kind(sentence)? {
                (&Kind::Everyone(formula), false) => FormulaSet::from_iter([!formula]),
                (&Kind::Someone(cube), true) if self.cubes.uptake(cube) == Uptake::Exhaustive => {
                    self.cubes.set(cube).clone()
                }
                _ => return None,
            };
            Some((Warrant::Sentence(sentence), demands))
        }));
        for (object, own) in self.named_types(sentences).iter().enumerate() {
            let neighbours = self.types.rule.neighbours(&mut self.types.formulas, own).into_iter().enumerate();
            required.extend(
                neighbours.map(|(index, found)| {
                    (Warrant::Neighbour { object, index, relation: found.relation }, found.demands)
                }),
            );
        }
        if required.is_empty() && (self.objects.is_empty() || self.types.is_temporal) {
            required.push((Warrant::Somebody, FormulaSet::new()));
        }
        required
    }

    /// The flock for a choice of sentences, or `None` once the solver has learned why there is none.
    fn populate(
        &mut self,
        sentences: FormulaSet,
        carried: &[usize],
        run: &mut Run,
    ) -> Result<Option<Flock>, Interrupt> {
        let mut context: FormulaSet = sentences.iter().filter(|&sentence| self.types.is_context(sentence)).collect();
        self.entry(carried).into_iter().for_each(|entry| context.insert(entry));
        let applied = [false, true].map(|continues| self.types.applied(&context, continues));
        let mut roots: Vec<(Warrant, NodeId)> = Vec::new();
        for (warrant, demands) in self.required(&sentences, carried) {
            run.step(roots.len())?;
            let serves = |&(_, root): &(Warrant, NodeId)| demands.is_subset(self.search.state(root).get());
            if matches!(warrant, Warrant::Sentence(_)) && roots.iter().any(serves) {
                continue;
            }
            let label = demands.union(&applied[usize::from(matches!(warrant, Warrant::Carried(_)))]);
            match self.search.solve(&mut self.types, label, run)? {
                Ok(node) => roots.push((warrant, node)),
                Err(core) => {
                    let (behind, own) = self.generalised(&core, &context, run)?;
                    let cause = self.cause(&warrant, own, &sentences, run);
                    self.learn("no type", behind.union(&cause), run);
                    return Ok(None);
                }
            }
        }
        if !self.types.mentioned.iter().all(|&sentence| sentences.contains(sentence) || sentences.contains(!sentence)) {
            return Ok(None);
        }
        let mut types = Vec::new();
        if self.types.keeps_all() {
            let nodes: Vec<NodeId> = roots.iter().map(|&(_, node)| node).collect();
            types.extend(
                Self::type_graph(&self.search, &nodes, run)?
                    .0
                    .states()
                    .iter()
                    .filter(|state| !self.types.is_tuple(state)),
            );
        }
        if let Some(parts) = self.types.rule.conflict(Internal, &mut self.types.formulas, &types, run)? {
            let pair =
                parts.into_iter().map(|part| self.cubes.someone(part, Uptake::Decided, &mut self.types)).collect();
            self.learn("no pair", pair, run);
            return Ok(None);
        }
        let futures: Vec<FormulaSet> = types.iter().map(|own| self.types.formulas.next_moment(own).demands).collect();
        let (next, is_breakpoint) = self.transition(&sentences, futures, run)?;
        let charge = run.reserve(sentences.heap_bytes() + array(&roots) + next.demands.heap_bytes())?;
        Ok(Some(Flock { sentences, roots, next, is_breakpoint, _charge: charge }))
    }

    /// Splits the core of a type into sentences of `context` and its own demands, without the
    /// [mentioned](Types::mentioned) sentences that it can do without.
    ///
    /// Each moment decides all of those, so a lemma that named them all would rule out a single choice.
    fn generalised(
        &mut self,
        core: &FormulaSet,
        context: &FormulaSet,
        run: &mut Run,
    ) -> Result<(FormulaSet, FormulaSet), Interrupt> {
        let (mut behind, own) = self.types.split(core, context);
        let mut candidates: Vec<Id> = behind.iter().filter(|&sentence| self.types.is_mentioned(sentence)).collect();
        self.wide_cores += usize::from(candidates.len() > 1);
        let mut count = candidates.len();
        while self.wide_cores > WIDE_CORES_TOLERATED && count > 0 {
            let dropped = candidates.split_off(candidates.len() - count);
            let rest: FormulaSet = behind.iter().filter(|sentence| !dropped.contains(sentence)).collect();
            let label = own.union(&self.types.applied(&rest, false));
            run.step(behind.len() * (1 + count / 16))?;
            match self.search.solve(&mut self.types, label, run)? {
                Err(smaller) => behind = self.types.split(&smaller, &rest).0,
                Ok(_) if count > 1 => candidates.extend(dropped),
                Ok(_) => {}
            }
            candidates.retain(|&sentence| behind.contains(sentence));
            count = candidates.len().min(count.div_ceil(2));
        }
        Ok((behind, own))
    }

    /// The sentences that call for an individual with `demands`.
    fn cause(&mut self, warrant: &Warrant, demands: FormulaSet, sentences: &FormulaSet, run: &Run) -> FormulaSet {
        match *warrant {
            Warrant::Neighbour { object, index, .. } => {
                let own = &self.named_types(sentences)[object];
                let Types { formulas, rule, .. } = &mut self.types;
                rule.blame(formulas, own, index, &demands).iter().map(|formula| formulas.of(object, formula)).collect()
            }
            _ if demands.is_empty() => FormulaSet::new(),
            Warrant::Sentence(sentence) if self.as_cube(sentence).is_some() => {
                let smaller = self.cubes.someone(demands, Uptake::Exhaustive, &mut self.types);
                if smaller != sentence {
                    self.learn("part", FormulaSet::from_iter([sentence, !smaller]), run);
                }
                FormulaSet::from_iter([smaller])
            }
            Warrant::Sentence(sentence) => FormulaSet::from_iter([sentence]),
            Warrant::Carried(_) | Warrant::Somebody => {
                FormulaSet::from_iter([self.cubes.someone(demands, Uptake::Known, &mut self.types)])
            }
        }
    }

    fn learn(&mut self, rule: &'static str, sentences: FormulaSet, run: &Run) {
        self.saturator.exclude(&sentences, None);
        self.nogoods.extend(run.explaining.then_some(Nogood { rule, formulas: sentences }));
    }

    /// The sentences that each moment must decide.
    fn undecided(&mut self) -> Vec<Id> {
        let owing = self.types.formulas.kind(Kind::Owing);
        self.types.mentioned.iter().chain(&self.cubes.decided).copied().chain([owing]).collect()
    }
}

impl<R: FirstOrderRule> SaturationRule for Temporalisation<R> {
    type State = Flock;

    fn root(&self) -> FormulaSet {
        FormulaSet::from_iter([self.root])
    }

    fn saturate(&mut self, request: &Request<'_>, run: &mut Run) -> Result<Saturation<Flock>, Interrupt> {
        run.attach(&mut self.cubes.charge);
        let cubes = request.demands.iter().filter_map(|formula| self.as_cube(formula));
        let carried: Vec<usize> = cubes.filter(|&(_, sign)| sign).map(|(cube, _)| cube).collect();
        loop {
            let (demands, settle) = (self.assumptions(request.demands, &carried), self.undecided());
            run.step_or_yield(32 + self.cubes.known.len() * carried.len() / 2)?;
            let rule = |sentence| expand(&mut self.types, self.objects.len(), sentence);
            match self.saturator.saturate(&Request { demands: &demands, settle: &settle, ..*request }, run, rule)? {
                Saturation::Closed(clash) => return Ok(Saturation::Closed(clash)),
                Saturation::Open(sentences) => {
                    if let Some(flock) = self.populate(sentences, &carried, run)? {
                        return Ok(Saturation::Open(flock));
                    }
                }
            }
        }
    }

    fn exclude(&mut self, formulas: &FormulaSet, scope: Option<Scope>) {
        self.saturator.exclude(formulas, scope);
    }

    fn show(&self, formula: Id) -> String {
        self.text(formula)
    }

    fn steps(&mut self, demands: &FormulaSet, flock: Option<&Flock>, run: &mut Run) -> Result<Vec<Step>, Interrupt> {
        let cuts = self
            .undecided()
            .into_iter()
            .filter(|_| flock.is_none())
            .map(|sentence| self.types.formulas.kind(Kind::Cut(sentence)));
        let demands = demands.union(&cuts.collect());
        let rule = |sentence| expand(&mut self.types, self.objects.len(), sentence);
        let branches = Branches::of(&demands, flock.is_some(), &mut self.saturator, &self.nogoods, rule, run)?;
        let mut steps = branches.worded(|formula| self.show(formula), run)?;
        let nodes: Vec<NodeId> = flock.into_iter().flat_map(|flock| &flock.roots).map(|&(_, node)| node).collect();
        for own in
            Self::type_graph(&self.search, &nodes, run)?.0.states().iter().filter(|state| !self.types.is_tuple(state))
        {
            let formulas = &self.types.formulas;
            let is_telling = |&formula: &Id| {
                matches!(formulas.view(formula), View::Atom(..) | View::Next(_))
                    || formulas.as_first_order(formula).is_some()
            };
            let members: Vec<String> = own.iter().filter(is_telling).map(|formula| self.show(formula)).collect();
            steps.push(Step::new("type", "", [format!("{{{}}}", members.join(", "))]));
        }
        Ok(steps)
    }
}
