//! Domains for what is not declared, from how it is used.
//!
//! Terms that are equated form a class. In `G (mode = idle -> speed < limit) & F mode = run` the
//! classes are `{mode, idle, run}`, `{speed}` and `{limit}`. The last two are ordered, and so are
//! numbers. Nothing makes the first a number or a truth value, so it is an enumeration: `idle` and
//! `run` only ever stand to the right of `=` and are taken for its constants, and `mode` is one of
//! them or something else.

use super::{Arithmetic, Domain, Head, Operator, Sort, TermId, Terms, Value};
use crate::syntax::{Error, Name};
use crate::text::{Syntax, Warning, WarningKind};
use crate::util::hash::{Map, Set};
use std::sync::Arc;

/// What is known of the members of a class.
#[derive(Clone, Copy, Default)]
struct Evidence {
    formula: bool,
    number: bool,
    /// Equated with 0 or 1, as older SMV does with truth values.
    bit: bool,
    integer: bool,
    symbol: bool,
}

impl Evidence {
    fn add(&mut self, other: Self) {
        self.formula |= other.formula;
        self.number |= other.number;
        self.bit |= other.bit;
        self.integer |= other.integer;
        self.symbol |= other.symbol;
    }

    fn sort(self, syntax: Syntax) -> Option<Sort> {
        let number = if self.integer || syntax == Syntax::Spin {
            Sort::Integer
        } else {
            Sort::Real
        };
        match self {
            Self { number: true, .. } => Some(number),
            Self { formula: true, .. } => Some(Sort::Boolean),
            Self { symbol: true, .. } => Some(Sort::Symbol),
            Self { bit: true, .. } => Some(number),
            _ => None,
        }
    }
}

struct Classes<'a> {
    terms: &'a Terms,
    /// Whether a term's sort follows that of something undeclared.
    open: Vec<bool>,
    parents: Vec<usize>,
    evidence: Vec<Evidence>,
    /// Open terms, each with a closed term that it is equated with.
    partners: Vec<(TermId, TermId)>,
    /// Open terms that stand somewhere else than to the right of `=`.
    varying: Set<TermId>,
    equated: Set<TermId>,
}

const FORMULA: Evidence = Evidence {
    formula: true,
    number: false,
    bit: false,
    integer: false,
    symbol: false,
};
const NUMBER: Evidence = Evidence {
    formula: false,
    number: true,
    ..FORMULA
};

impl Classes<'_> {
    fn class(&mut self, id: TermId) -> usize {
        let mut index = id.index();
        while self.parents[index] != index {
            self.parents[index] = self.parents[self.parents[index]];
            index = self.parents[index];
        }
        index
    }

    fn learn(&mut self, id: TermId, evidence: Evidence) {
        let class = self.class(id);
        self.evidence[class].add(evidence);
    }

    fn equate(&mut self, a: TermId, b: TermId) {
        match (self.open[a.index()], self.open[b.index()]) {
            (true, true) => {
                let from = self.class(a);
                let into = self.class(b);
                self.parents[from] = into;
                self.learn(b, self.evidence[from]);
            }
            (false, false) => {}
            (first_is_open, _) => {
                let (open, closed) = if first_is_open { (a, b) } else { (b, a) };
                self.learn(open, self.evidence_of_closed(closed));
                self.partners.push((open, closed));
            }
        }
    }

    fn evidence_of_closed(&self, id: TermId) -> Evidence {
        let sort = match (&self.terms[id].head, self.terms.domains.get(&id)) {
            (_, Some(domain)) => Sort::of_domain(domain),
            (Head::Constant(Value::Number(number)), _)
                if matches!(number.as_integer(), Some(0 | 1)) =>
            {
                return Evidence {
                    bit: true,
                    ..Evidence::default()
                };
            }
            (Head::Constant(value), _) => Sort::of_value(value),
            (Head::Decimal(_) | Head::Apply(Operator::Arithmetic(_)), _) => Sort::Real,
            _ => Sort::Boolean,
        };
        match sort {
            Sort::Boolean => FORMULA,
            Sort::Integer | Sort::Real => NUMBER,
            Sort::Symbol => Evidence {
                symbol: true,
                ..Evidence::default()
            },
        }
    }

    fn visit(&mut self, id: TermId) {
        use Arithmetic::{BitAnd, BitOr, BitXor, Remainder, ToInteger, Whole};
        let terms = self.terms;
        let operands = &terms[id].operands[..];
        let operator = match &terms[id].head {
            Head::Apply(operator) => operator,
            head => {
                self.open[id.index()] =
                    terms.undeclared.contains(&id) || matches!(head, Head::Call(_));
                return self.varying.extend(operands.iter().copied());
            }
        };
        match operator {
            Operator::Compare(comparison) if comparison.is_equality() => {
                self.equate(operands[0], operands[1]);
                self.equated.extend(operands.iter().copied());
                let left_is_constant = terms[operands[0]].constant().is_some();
                let right_is_declared = terms.domains.contains_key(&operands[1]);
                if left_is_constant || !right_is_declared {
                    self.varying.insert(operands[usize::from(left_is_constant)]);
                }
            }
            Operator::Case => {
                self.open[id.index()] = true;
                for branch in operands.chunks(2) {
                    self.learn(branch[0], FORMULA);
                    self.equate(id, branch[1]);
                }
            }
            Operator::Ahead | Operator::Arithmetic(BitAnd | BitOr | BitXor) => {
                self.open[id.index()] = true;
                self.varying.extend(operands.iter().copied());
                for &operand in operands.iter() {
                    self.equate(id, operand);
                }
            }
            Operator::Arithmetic(ToInteger) => self.learn(operands[0], FORMULA),
            Operator::Arithmetic(Whole) => self.learn(
                operands[0],
                Evidence {
                    integer: true,
                    ..NUMBER
                },
            ),
            Operator::Arithmetic(Remainder) => {
                for &operand in operands.iter() {
                    self.learn(
                        operand,
                        Evidence {
                            integer: true,
                            ..NUMBER
                        },
                    );
                }
            }
            Operator::Compare(_) | Operator::Arithmetic(_) => {
                operands.iter().for_each(|&id| self.learn(id, NUMBER))
            }
            _ => operands
                .iter()
                .for_each(|&operand| self.learn(operand, FORMULA)),
        }
    }
}

/// A class of symbols.
#[derive(Default)]
struct Enumeration {
    values: Vec<Value>,
    /// The undeclared names that are taken for constants.
    guessed: Vec<TermId>,
    variables: Vec<TermId>,
    declared: Option<TermId>,
}

#[derive(Default)]
pub(crate) struct Inferred {
    pub(crate) warnings: Vec<Warning>,
    /// The names that are taken for values of an enumeration that lacks them.
    pub(crate) faults: Map<TermId, Error>,
}

/// Gives every undeclared variable, unknown function and `case` a domain. `roots` are formulas.
pub(crate) fn infer_domains(terms: &mut Terms, roots: &[TermId], syntax: Syntax) -> Inferred {
    let mut classes = Classes {
        terms,
        open: vec![false; terms.len()],
        parents: (0..terms.len()).collect(),
        evidence: vec![Evidence::default(); terms.len()],
        partners: Vec::new(),
        varying: Set::default(),
        equated: Set::default(),
    };
    for id in terms.ids() {
        classes.visit(id);
    }
    for &root in roots.iter() {
        classes.learn(root, FORMULA);
    }

    let mut domains = Vec::new();
    let mut enumerations: Map<usize, Enumeration> = Map::default();
    for id in terms.ids() {
        if !classes.open[id.index()] {
            continue;
        }
        let class = classes.class(id);
        let is_equated = classes.equated.contains(&id) || class != id.index();
        match classes.evidence[class].sort(syntax) {
            Some(Sort::Boolean) => domains.push((id, Domain::Boolean)),
            Some(Sort::Integer) => domains.push((id, Domain::Integer)),
            Some(Sort::Real) => domains.push((id, Domain::Real)),
            // The argument of an unknown function, of which nothing is asked.
            None if !is_equated && classes.varying.contains(&id) => {
                domains.push((id, Domain::Integer))
            }
            _ if terms.undeclared.contains(&id) && !classes.varying.contains(&id) => {
                enumerations.entry(class).or_default().guessed.push(id);
            }
            _ => enumerations.entry(class).or_default().variables.push(id),
        }
    }
    let mut seen = Set::default();
    for (open, closed) in std::mem::take(&mut classes.partners) {
        let class = classes.class(open);
        let Some(enumeration) = enumerations
            .get_mut(&class)
            .filter(|_| seen.insert((class, closed)))
        else {
            continue;
        };
        enumeration.values.extend(terms[closed].constant());
        if let Some(Domain::Values(values)) = terms.domains.get(&closed) {
            enumeration.values.extend_from_slice(values);
            enumeration.declared = Some(closed);
        }
    }
    terms.domains.extend(domains);
    let mut inferred = Inferred::default();
    enumerations.sort_keys();
    for enumeration in enumerations.into_values() {
        settle(enumeration, terms, &mut inferred);
    }
    inferred
}

fn settle(mut enumeration: Enumeration, terms: &mut Terms, inferred: &mut Inferred) {
    let Enumeration {
        values,
        guessed,
        variables,
        declared,
    } = &mut enumeration;
    for (&undeclared, declared) in guessed
        .iter()
        .filter_map(|undeclared| Some(undeclared).zip(*declared))
    {
        let error = terms.refuse(
            undeclared,
            &format!(
                "is not declared, and is no value of `{}`",
                terms.name(declared)
            ),
        );
        inferred.faults.insert(
            undeclared,
            error.with_hint("add it to the enumeration, or declare it as a variable"),
        );
    }
    let names: Vec<Name> = guessed.iter().map(|&id| terms.name(id).into()).collect();
    for (&id, name) in guessed.iter().zip(&names) {
        terms.make_symbol(id, name.clone());
        values.push(Value::Symbol(name.clone()));
    }
    let mut known = Set::default();
    values.retain(|value| known.insert(value.clone()));
    // One constant is as good as a variable, unless two states are compared.
    let looks_ahead = variables
        .iter()
        .any(|&id| terms[id].head == Head::Apply(Operator::Ahead));
    let guess_matters = declared.is_none() && (values.len() > 1 || looks_ahead);
    // With as many other values as variables, each can differ from all the rest.
    let others = (1..).map(|number| {
        if number == 1 {
            "other".into()
        } else {
            format!("other{number}")
        }
    });
    let others = others
        .map(|name| Value::Symbol(name.into()))
        .filter(|value| !known.contains(value));
    values.extend(others.take(variables.len()));
    let domain = Domain::AnySymbol(Arc::from(&values[..]));
    terms
        .domains
        .extend(variables.iter().map(|&id| (id, domain.clone())));

    let (Some(&first), true) = (guessed.first(), guess_matters) else {
        return;
    };
    let list: Vec<&str> = names.iter().map(Name::as_str).collect();
    let list = crate::syntax::excerpt(&list.join(", "));
    let message =
        format!("undeclared names are read as the distinct constants of an enumeration: {list}");
    let hint = "declare the enumeration, or declare those of them that are variables";
    inferred.warnings.push(Warning::new(
        WarningKind::Undeclared,
        message,
        hint,
        terms[first].bytes.clone(),
    ));
}
