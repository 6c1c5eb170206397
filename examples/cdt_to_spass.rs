//! The standard translation of an interval formula into first-order logic, for the prover SPASS or,
//! with `--smt`, for Z3. The manual compares both provers with the tableau.
//!
//! The individuals are points, ordered by the predicate `le`. An atom becomes a predicate on the
//! two ends of an interval, and a modality becomes a quantifier over points. So `p C q` on `[a, b]`
//! says that there is a `c` with `le(a, c)`, `le(c, b)`, `p0(a, c)` and `p1(c, b)`. Together with
//! the axioms of the order, the translation is satisfiable exactly if the formula is.
//!
//! ```text
//! cargo run --example cdt_to_spass -- 'p T !(true C p)' | SPASS -Stdin
//! cargo run --example cdt_to_spass -- --linear --strict --smt - < network.txt | z3 -in
//! ```

use std::collections::BTreeMap;
use std::error::Error;
use std::{env, io};
use temporal_tableaux::{Cdt, Expr, Formula, Name, Op, Relation};

const USAGE: &str =
    "usage: cdt_to_spass [--linear] [--strict] [--smt] FORMULA, where - reads standard input";

/// Marks where the translation of an operand goes, in the text of a [`Template`].
const HOLE: &str = "@";

/// The names of the two ends of an interval.
type Interval<'a> = [&'a str; 2];

#[derive(Default)]
enum Format {
    #[default]
    Spass,
    SmtLib,
}

/// The translation of one operator, with a [`HOLE`] for each operand.
struct Template {
    text: String,
    /// The interval on which each operand is evaluated.
    operand_intervals: Vec<[String; 2]>,
}

impl Template {
    fn new(text: impl Into<String>, operand_intervals: &[Interval<'_>]) -> Self {
        let text = text.into();
        debug_assert_eq!(text.matches(HOLE).count(), operand_intervals.len());
        let to_owned = |interval: &Interval<'_>| interval.map(String::from);
        Self {
            text,
            operand_intervals: operand_intervals.iter().map(to_owned).collect(),
        }
    }
}

/// The interval that a relation leads to.
struct Related<'a> {
    interval: Interval<'a>,
    /// The pairs of points that must be in strict order.
    ordered: Vec<[&'a str; 2]>,
}

/// The interval in `relation` to `[a, b]`. The variables `c` and `d` are fresh.
fn related<'a>(
    relation: Relation,
    [a, b]: Interval<'a>,
    [c, d]: [&'a str; 2],
) -> Result<Related<'a>, String> {
    let related = |interval, ordered| Ok(Related { interval, ordered });
    match relation {
        Relation::After => related([b, d], vec![[b, d]]),
        Relation::AfterInverse => related([c, a], vec![[c, a]]),
        Relation::Later => related([c, d], vec![[b, c], [c, d]]),
        Relation::LaterInverse => related([c, d], vec![[c, d], [d, a]]),
        Relation::Begins => related([a, d], vec![[d, b]]),
        Relation::BeginsInverse => related([a, d], vec![[b, d]]),
        Relation::Ends => related([c, b], vec![[a, c]]),
        Relation::EndsInverse => related([c, b], vec![[c, a]]),
        Relation::During => related([c, d], vec![[a, c], [d, b]]),
        Relation::DuringInverse => related([c, d], vec![[c, a], [b, d]]),
        Relation::Overlaps => related([c, d], vec![[a, c], [c, b], [b, d]]),
        Relation::OverlapsInverse => related([c, d], vec![[c, a], [a, d], [d, b]]),
        Relation::RightNeighbour => related([b, d], vec![]),
        Relation::LeftNeighbour => related([c, a], vec![]),
        _ => Err(format!("{relation:?} has no translation")),
    }
}

#[derive(Default)]
struct Translator {
    format: Format,
    /// Whether the order is linear as a whole, and not only within each interval.
    is_linear: bool,
    /// Whether a single point does not count as an interval.
    is_strict: bool,
    /// The number of each atom's predicate.
    atoms: BTreeMap<Name, usize>,
}

impl Translator {
    /// Applies a connective or a predicate, which is given by its name in SPASS.
    fn apply(&self, function: &str, arguments: &[&str]) -> String {
        match self.format {
            Format::Spass => format!("{function}({})", arguments.join(", ")),
            Format::SmtLib => {
                let function = match function {
                    "implies" => "=>",
                    "equiv" | "equal" => "=",
                    other => other,
                };
                format!("({function} {})", arguments.join(" "))
            }
        }
    }

    fn and(&self, conjuncts: &[&str]) -> String {
        self.apply("and", conjuncts)
    }

    fn quantified(&self, quantifier: &str, variables: &[&str], body: &str) -> String {
        match self.format {
            Format::Spass => format!("{quantifier}([{}], {body})", variables.join(", ")),
            Format::SmtLib => {
                let declare = |variable| format!("({variable} Point)");
                let declarations: String = variables.iter().map(declare).collect();
                format!("({quantifier} ({declarations}) {body})")
            }
        }
    }

    fn at_most(&self, x: &str, y: &str) -> String {
        self.apply("le", &[x, y])
    }

    fn less(&self, x: &str, y: &str) -> String {
        let not_back = self.apply("not", &[&self.at_most(y, x)]);
        if self.is_linear {
            not_back
        } else {
            self.and(&[&self.at_most(x, y), &not_back])
        }
    }

    /// Says that `[x, y]` is an interval.
    fn interval(&self, [x, y]: Interval<'_>) -> String {
        if self.is_strict {
            self.less(x, y)
        } else {
            self.at_most(x, y)
        }
    }

    /// Says that `b` is an immediate successor of `a`.
    fn unit(&self, [a, b]: Interval<'_>) -> String {
        let between = self.and(&[&self.less(a, "z"), &self.less("z", b)]);
        let has_inner_point = self.quantified("exists", &["z"], &between);
        self.and(&[&self.less(a, b), &self.apply("not", &[&has_inner_point])])
    }

    /// The axioms of a partial order that is linear, or at least linear within each interval.
    fn axioms(&self) -> [String; 4] {
        let le = |x, y| self.at_most(x, y);
        let rule = |premises: &[&str], conclusion: &str| {
            self.apply("implies", &[&self.and(premises), conclusion])
        };
        let equal = self.apply("equal", &["x", "y"]);
        let antisymmetric = rule(&[&le("x", "y"), &le("y", "x")], &equal);
        let transitive = rule(&[&le("x", "y"), &le("y", "z")], &le("x", "z"));
        let comparable = self.apply("or", &[&le("x", "y"), &le("y", "x")]);
        let linearity = if self.is_linear {
            self.quantified("forall", &["x", "y"], &comparable)
        } else {
            let comparable_within = rule(
                &[&le("a", "x"), &le("x", "b"), &le("a", "y"), &le("y", "b")],
                &comparable,
            );
            self.quantified("forall", &["a", "b", "x", "y"], &comparable_within)
        };
        [
            self.quantified("forall", &["x"], &le("x", "x")),
            self.quantified("forall", &["x", "y"], &antisymmetric),
            self.quantified("forall", &["x", "y", "z"], &transitive),
            linearity,
        ]
    }

    fn predicate(&mut self, atom: &Name) -> String {
        let next = self.atoms.len();
        let number = self.atoms.entry(atom.clone()).or_insert(next);
        format!("p{number}")
    }

    /// A connective, whose operands are all evaluated on the `current` interval.
    fn connective(&self, name: &str, arity: usize, current: Interval<'_>) -> Template {
        Template::new(self.apply(name, &vec![HOLE; arity]), &vec![current; arity])
    }

    /// `C`, `D` or `T`: for some `point`, the operands hold on the intervals `first` and `second`.
    fn binary_modality(&self, point: &str, first: Interval<'_>, second: Interval<'_>) -> Template {
        let body = self.and(&[&self.interval(first), &self.interval(second), HOLE, HOLE]);
        Template::new(self.quantified("exists", &[point], &body), &[first, second])
    }

    /// A diamond or a box: `quantifier` binds the `fresh` ends of the `target`, and `connective`
    /// joins the conditions on those ends to the operand.
    fn unary_modality(
        &self,
        quantifier: &str,
        connective: &str,
        target: &Related<'_>,
        fresh: [&str; 2],
    ) -> Template {
        let guard = target
            .ordered
            .iter()
            .map(|[x, y]| self.less(x, y))
            .chain([self.interval(target.interval)])
            .reduce(|earlier, next| self.and(&[&earlier, &next]))
            .expect("there is at least one condition");
        let mut variables = target.interval.to_vec();
        variables.retain(|end| fresh.contains(end));
        let body = self.apply(connective, &[&guard, HOLE]);
        Template::new(
            self.quantified(quantifier, &variables, &body),
            &[target.interval],
        )
    }

    /// The translation of `op` on the `current` interval, which may bind the `fresh` variables.
    fn template(
        &mut self,
        op: &Op,
        current: Interval<'_>,
        fresh: [&str; 2],
    ) -> Result<Template, String> {
        let [a, b] = current;
        let [c, _] = fresh;
        Ok(match op {
            Op::True => Template::new("true", &[]),
            Op::False => Template::new("false", &[]),
            Op::Point => Template::new(self.apply("equal", &current), &[]),
            Op::Unit => Template::new(self.unit(current), &[]),
            Op::Atom(name) => {
                let predicate = self.predicate(name);
                Template::new(self.apply(&predicate, &current), &[])
            }
            Op::Not => self.connective("not", 1, current),
            Op::And => self.connective("and", 2, current),
            Op::Or => self.connective("or", 2, current),
            Op::Implies => self.connective("implies", 2, current),
            Op::Iff => self.connective("equiv", 2, current),
            Op::Chop => self.binary_modality(c, [a, c], [c, b]),
            Op::ExtendLeft => self.binary_modality(c, [c, a], [c, b]),
            Op::ExtendRight => self.binary_modality(c, [b, c], [a, c]),
            Op::Tail => {
                let body = self.and(&[&self.unit([a, c]), &self.interval([c, b]), HOLE]);
                Template::new(self.quantified("exists", &[c], &body), &[[c, b]])
            }
            Op::SomeInterval(relation) => {
                let target = related(*relation, current, fresh)?;
                self.unary_modality("exists", "and", &target, fresh)
            }
            Op::EveryInterval(relation) => {
                let target = related(*relation, current, fresh)?;
                self.unary_modality("forall", "implies", &target, fresh)
            }
            _ => return Err(format!("{op:?} has no translation")),
        })
    }

    /// Says that `formula` holds on the interval between the constants `first` and `last`.
    fn claim(&mut self, formula: &Expr) -> Result<String, String> {
        enum Pending<'a> {
            Text(String),
            Formula {
                expr: &'a Expr,
                interval: [String; 2],
                /// The nesting depth, which numbers the fresh variables.
                depth: usize,
            },
        }

        // An explicit stack, so that a deep formula cannot overflow the call stack.
        let whole = ["first", "last"];
        let mut stack = vec![Pending::Formula {
            expr: formula,
            interval: whole.map(String::from),
            depth: 0,
        }];
        let mut text = String::new();
        while let Some(pending) = stack.pop() {
            match pending {
                Pending::Text(fragment) => text.push_str(&fragment),
                Pending::Formula {
                    expr,
                    interval: [a, b],
                    depth,
                } => {
                    let c = format!("c{depth}");
                    let d = format!("d{depth}");
                    let template = self.template(expr.op(), [&a, &b], [&c, &d])?;
                    // Push from right to left, so that the leftmost fragment comes off first.
                    let mut operands = expr.operands().iter().zip(template.operand_intervals);
                    for fragment in template.text.rsplit(HOLE) {
                        stack.push(Pending::Text(fragment.into()));
                        if let Some((expr, interval)) = operands.next_back() {
                            let depth = depth + 1;
                            stack.push(Pending::Formula {
                                expr,
                                interval,
                                depth,
                            });
                        }
                    }
                }
            }
        }
        Ok(self.and(&[&self.interval(whole), &text]))
    }

    fn print_smt_lib(&self, claim: &str) {
        println!("(declare-sort Point 0) (declare-const first Point) (declare-const last Point)");
        println!("(declare-fun le (Point Point) Bool)");
        for atom in 0..self.atoms.len() {
            println!("(declare-fun p{atom} (Point Point) Bool)");
        }
        for axiom in self.axioms() {
            println!("(assert {axiom})");
        }
        println!("(assert {claim})");
        println!("(check-sat)");
    }

    /// SPASS proves conjectures, so it finds a proof of the negated claim if there is no model.
    fn print_spass(&self, claim: &str) {
        let declare = |atom| format!(", (p{atom}, 2)");
        let predicates: String = (0..self.atoms.len()).map(declare).collect();
        println!("begin_problem(cdt).");
        println!(
            "list_of_descriptions. name({{**}}). author({{**}}). status(unknown). \
             description({{**}}). end_of_list."
        );
        println!(
            "list_of_symbols. functions[(first, 0), (last, 0)]. \
             predicates[(le, 2){predicates}]. end_of_list."
        );
        println!("list_of_formulae(axioms).");
        for axiom in self.axioms() {
            println!("formula({axiom}).");
        }
        println!("end_of_list.");
        println!("list_of_formulae(conjectures). formula(not({claim})). end_of_list.");
        println!("end_problem.");
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments: Vec<String> = env::args().skip(1).collect();
    let mut text = arguments.pop().ok_or(USAGE)?;
    let mut translator = Translator::default();
    for flag in arguments {
        match flag.as_str() {
            "--linear" => translator.is_linear = true,
            "--strict" => translator.is_strict = true,
            "--smt" => translator.format = Format::SmtLib,
            _ => return Err(USAGE.into()),
        }
    }
    if text == "-" {
        text = io::read_to_string(io::stdin())?;
    }

    let formula: Formula<Cdt> = text.parse()?;
    let claim = translator.claim(formula.expr())?;
    match translator.format {
        Format::Spass => translator.print_spass(&claim),
        Format::SmtLib => translator.print_smt_lib(&claim),
    }
    Ok(())
}
