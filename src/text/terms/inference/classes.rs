//! Unifies the terms that are equated, by union-find, and collects how each class is used.
//!
//! A term is *open* if its sort is yet to be inferred: an undeclared variable, an uninterpreted
//! function, or an operator such as `case` that has the sort of its operands. Other terms are
//! *closed*.

use crate::text::Syntax;
use crate::text::terms::{Arithmetic, Head, Operator, Sort, TermId, Terms, Value};
use crate::util::hash::Set;

/// The index of the term that represents a class.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct ClassId(usize);

/// An open term that is equated with a closed term.
pub(super) struct Equation {
    pub(super) open: TermId,
    pub(super) closed: TermId,
}

/// The ways in which the members of a class are used.
#[derive(Clone, Copy)]
struct Usage {
    as_formula: bool,
    as_number: bool,
    /// Equated with 0 or 1, which older SMV also writes for truth values.
    as_bit: bool,
    /// Equated with another integer constant, which an enumeration may have too.
    as_numeral: bool,
    as_integer: bool,
    as_symbol: bool,
}

impl Usage {
    const NONE: Self = Self {
        as_formula: false,
        as_number: false,
        as_bit: false,
        as_numeral: false,
        as_integer: false,
        as_symbol: false,
    };
    const FORMULA: Self = Self {
        as_formula: true,
        ..Self::NONE
    };
    const NUMBER: Self = Self {
        as_number: true,
        ..Self::NONE
    };
    const BIT: Self = Self {
        as_bit: true,
        ..Self::NONE
    };
    const NUMERAL: Self = Self {
        as_numeral: true,
        ..Self::NONE
    };
    const INTEGER: Self = Self {
        as_integer: true,
        ..Self::NUMBER
    };
    const SYMBOL: Self = Self {
        as_symbol: true,
        ..Self::NONE
    };

    fn merge(&mut self, other: Self) {
        self.as_formula |= other.as_formula;
        self.as_number |= other.as_number;
        self.as_bit |= other.as_bit;
        self.as_numeral |= other.as_numeral;
        self.as_integer |= other.as_integer;
        self.as_symbol |= other.as_symbol;
    }
}

pub(super) struct Classes<'a> {
    terms: &'a Terms,
    is_open: Vec<bool>,
    /// The union-find forest, over the indices of terms.
    parents: Vec<usize>,
    /// The usage of each class, at the index of its representative.
    usages: Vec<Usage>,
    pub(super) equations: Vec<Equation>,
    /// The terms that are used as a constant would not be, such as on the left of `=`.
    used_as_variables: Set<TermId>,
    /// The operands of `=` and `!=`.
    equated: Set<TermId>,
}

impl<'a> Classes<'a> {
    /// The classes of all `terms`, given that `roots` are formulas.
    pub(super) fn new(terms: &'a Terms, roots: &[TermId], syntax: Syntax) -> Self {
        let mut classes = Self {
            terms,
            is_open: vec![false; terms.len()],
            parents: (0..terms.len()).collect(),
            usages: vec![Usage::NONE; terms.len()],
            equations: Vec::new(),
            used_as_variables: Set::default(),
            equated: Set::default(),
        };
        for id in terms.ids() {
            classes.visit(id);
            if syntax == Syntax::Spin && is_promela_integer(&terms[id].head) {
                classes.record(id, Usage::INTEGER);
            }
        }
        classes.record_all(roots, Usage::FORMULA);
        classes
    }

    /// The class of a term. The search halves the path.
    pub(super) fn find(&mut self, id: TermId) -> ClassId {
        let mut index = id.index();
        while self.parents[index] != index {
            self.parents[index] = self.parents[self.parents[index]];
            index = self.parents[index];
        }
        ClassId(index)
    }

    pub(super) fn is_open(&self, id: TermId) -> bool {
        self.is_open[id.index()]
    }

    /// Whether the term is an operand of `=` or `!=`, or has been merged into another's class.
    pub(super) fn is_equated(&self, id: TermId) -> bool {
        self.equated.contains(&id) || self.parents[id.index()] != id.index()
    }

    pub(super) fn is_used_as_variable(&self, id: TermId) -> bool {
        self.used_as_variables.contains(&id)
    }

    /// Whether a class is equated both with numbers and with members of an enumeration.
    pub(super) fn is_mixed(&self, class: ClassId) -> bool {
        let usage = self.usages[class.0];
        usage.as_symbol && (usage.as_number || usage.as_numeral)
    }

    /// The sort that the usage of a class implies, if any.
    pub(super) fn sort(&self, class: ClassId, syntax: Syntax) -> Option<Sort> {
        debug_assert_eq!(self.parents[class.0], class.0);
        let usage = self.usages[class.0];
        let numeric_sort = if usage.as_integer || syntax == Syntax::Spin {
            Sort::Integer
        } else {
            Sort::Real
        };
        if usage.as_number || (usage.as_numeral && !usage.as_symbol) {
            Some(numeric_sort)
        } else if usage.as_formula {
            Some(Sort::Boolean)
        } else if usage.as_symbol {
            Some(Sort::Symbol)
        } else if usage.as_bit {
            Some(numeric_sort)
        } else {
            None
        }
    }

    /// Records what a term says about its operands.
    fn visit(&mut self, id: TermId) {
        use Arithmetic::{AsInteger, BitAnd, BitOr, BitXor, Remainder, ToInteger};
        let terms = self.terms;
        let operands = &terms[id].operands[..];
        let Head::Apply(operator) = &terms[id].head else {
            self.is_open[id.index()] =
                terms.undeclared.contains(&id) || matches!(terms[id].head, Head::Call(_));
            self.used_as_variables.extend(operands);
            return;
        };
        match operator {
            Operator::Compare(comparison) if comparison.is_equality() => {
                self.visit_equality(operands[0], operands[1]);
            }
            Operator::Case => {
                self.is_open[id.index()] = true;
                for branch in operands.chunks(2) {
                    self.record(branch[0], Usage::FORMULA);
                    self.unify(id, branch[1]);
                }
            }
            Operator::NextValue | Operator::Arithmetic(BitAnd | BitOr | BitXor) => {
                self.is_open[id.index()] = true;
                self.used_as_variables.extend(operands);
                for &operand in operands {
                    self.unify(id, operand);
                }
            }
            Operator::Arithmetic(ToInteger) => self.record_all(operands, Usage::FORMULA),
            Operator::Arithmetic(AsInteger | Remainder) => {
                self.record_all(operands, Usage::INTEGER)
            }
            Operator::Compare(_) | Operator::Arithmetic(_) => {
                self.record_all(operands, Usage::NUMBER)
            }
            _ => self.record_all(operands, Usage::FORMULA),
        }
    }

    fn visit_equality(&mut self, left: TermId, right: TermId) {
        self.unify(left, right);
        self.equated.extend([left, right]);
        // The left side is taken for the variable, unless either side is known to be otherwise.
        if self.terms[left].constant().is_some() {
            self.used_as_variables.insert(right);
        } else if !self.terms.domains.contains_key(&right) {
            self.used_as_variables.insert(left);
        }
    }

    fn record(&mut self, id: TermId, usage: Usage) {
        let class = self.find(id);
        self.usages[class.0].merge(usage);
    }

    fn record_all(&mut self, ids: &[TermId], usage: Usage) {
        for &id in ids {
            self.record(id, usage);
        }
    }

    fn unify(&mut self, a: TermId, b: TermId) {
        match (self.is_open(a), self.is_open(b)) {
            (true, true) => {
                let from = self.find(a);
                let into = self.find(b);
                self.parents[from.0] = into.0;
                self.record(b, self.usages[from.0]);
            }
            (true, false) => self.add_equation(a, b),
            (false, true) => self.add_equation(b, a),
            (false, false) => {}
        }
    }

    fn add_equation(&mut self, open: TermId, closed: TermId) {
        self.record(open, self.usage_if_equated_with(closed));
        self.equations.push(Equation { open, closed });
    }

    fn usage_if_equated_with(&self, closed: TermId) -> Usage {
        let sort = match (&self.terms[closed].head, self.terms.domains.get(&closed)) {
            (_, Some(domain)) => Sort::of_domain(domain),
            (Head::Constant(Value::Number(number)), _)
                if matches!(number.as_integer(), Some(0 | 1)) =>
            {
                return Usage::BIT;
            }
            (Head::Constant(Value::Number(_)), _) => return Usage::NUMERAL,
            (Head::Constant(value), _) => Sort::of_value(value),
            (Head::Decimal(_) | Head::Apply(Operator::Arithmetic(_)), _) => Sort::Real,
            _ => Sort::Boolean,
        };
        match sort {
            Sort::Boolean => Usage::FORMULA,
            Sort::Integer | Sort::Real => Usage::NUMBER,
            Sort::Symbol => Usage::SYMBOL,
        }
    }
}

/// Whether Promela predefines this function or variable as an integer, however a text uses it.
fn is_promela_integer(head: &Head) -> bool {
    match head {
        // The whole text of such a call is its name.
        Head::Call(call) => call.as_str().split_once('(').is_some_and(|(function, _)| {
            matches!(function.trim_end(), "len" | "pc_value" | "get_priority")
        }),
        Head::Variable(name) => matches!(name.as_str(), "_last" | "_nr_pr" | "_pid" | "_priority"),
        _ => false,
    }
}
