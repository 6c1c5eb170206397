//! Translates an interval formula into first-order logic, for the prover SPASS or, with `--smt`, for Z3.
//! The translation is satisfiable exactly if the formula is. The manual compares the three.
//!
//! ```text
//! cargo run --example cdt_to_spass -- 'p T !(true C p)' | SPASS -Stdin
//! cargo run --example cdt_to_spass -- --linear --strict --smt - < network.txt | z3 -in
//! ```

use std::collections::BTreeMap;
use temporal_tableaux::{Cdt, Expr, Formula, Name, Op, Relation};

#[derive(Default)]
struct Translator {
    is_linear: bool,
    is_strict: bool,
    is_smt: bool,
    /// The number of each atom's predicate.
    atoms: BTreeMap<Name, usize>,
}

type Interval = [String; 2];

/// Where the translation of an operand goes.
const HOLE: &str = "@";

impl Translator {
    /// `function` has its name in SPASS.
    fn apply(&self, function: &str, arguments: &[&str]) -> String {
        if !self.is_smt {
            return format!("{function}({})", arguments.join(", "));
        }
        let function = match function {
            "implies" => "=>",
            "equiv" | "equal" => "=",
            other => other,
        };
        format!("({function} {})", arguments.join(" "))
    }

    fn quantified(&self, quantifier: &str, variables: &[&str], body: &str) -> String {
        if !self.is_smt {
            return format!("{quantifier}([{}], {body})", variables.join(", "));
        }
        let sorted: String = variables
            .iter()
            .map(|variable| format!("({variable} Point)"))
            .collect();
        format!("({quantifier} ({sorted}) {body})")
    }

    fn at_most(&self, x: &str, y: &str) -> String {
        self.apply("le", &[x, y])
    }

    fn less(&self, x: &str, y: &str) -> String {
        let not_back = self.apply("not", &[&self.at_most(y, x)]);
        if self.is_linear {
            not_back
        } else {
            self.apply("and", &[&self.at_most(x, y), &not_back])
        }
    }

    fn interval(&self, x: &str, y: &str) -> String {
        if self.is_strict {
            self.less(x, y)
        } else {
            self.at_most(x, y)
        }
    }

    fn unit(&self, a: &str, b: &str) -> String {
        let between = self.quantified(
            "exists",
            &["z"],
            &self.apply("and", &[&self.less(a, "z"), &self.less("z", b)]),
        );
        self.apply("and", &[&self.less(a, b), &self.apply("not", &[&between])])
    }

    fn axioms(&self) -> [String; 4] {
        let le = |x, y| self.at_most(x, y);
        let rule = |premises: &[&str], conclusion: &str| {
            self.apply("implies", &[&self.apply("and", premises), conclusion])
        };
        let comparable = self.apply("or", &[&le("x", "y"), &le("y", "x")]);
        let within = rule(
            &[&le("a", "x"), &le("x", "b"), &le("a", "y"), &le("y", "b")],
            &comparable,
        );
        let antisymmetric = rule(
            &[&le("x", "y"), &le("y", "x")],
            &self.apply("equal", &["x", "y"]),
        );
        let transitive = rule(&[&le("x", "y"), &le("y", "z")], &le("x", "z"));
        [
            self.quantified("forall", &["x"], &le("x", "x")),
            self.quantified("forall", &["x", "y"], &antisymmetric),
            self.quantified("forall", &["x", "y", "z"], &transitive),
            match self.is_linear {
                true => self.quantified("forall", &["x", "y"], &comparable),
                false => self.quantified("forall", &["a", "b", "x", "y"], &within),
            },
        ]
    }

    /// The text for `op` on `[a, b]` with a hole for each operand, and the intervals of those. `c` and `d` are fresh.
    fn pattern(
        &mut self,
        op: &Op,
        [a, b, c, d]: [&str; 4],
    ) -> Result<(String, Vec<Interval>), String> {
        let on = |intervals: &[[&str; 2]]| {
            intervals
                .iter()
                .map(|interval| interval.map(String::from))
                .collect()
        };
        let connective = |name, arity| {
            (
                self.apply(name, &[HOLE; 2][..arity]),
                on(&[[a, b]; 2][..arity]),
            )
        };
        let binary = |first @ [x, y]: [&str; 2], second @ [v, w]: [&str; 2]| {
            let body = self.apply(
                "and",
                &[&self.interval(x, y), &self.interval(v, w), HOLE, HOLE],
            );
            (self.quantified("exists", &[c], &body), on(&[first, second]))
        };
        Ok(match op {
            Op::True => ("true".into(), vec![]),
            Op::False => ("false".into(), vec![]),
            Op::Point => (self.apply("equal", &[a, b]), vec![]),
            Op::Unit => (self.unit(a, b), vec![]),
            Op::Atom(name) => {
                let next = self.atoms.len();
                let number = *self.atoms.entry(name.clone()).or_insert(next);
                (self.apply(&format!("p{number}"), &[a, b]), vec![])
            }
            Op::Not => connective("not", 1),
            Op::And => connective("and", 2),
            Op::Or => connective("or", 2),
            Op::Implies => connective("implies", 2),
            Op::Iff => connective("equiv", 2),
            Op::Chop => binary([a, c], [c, b]),
            Op::ExtendLeft => binary([c, a], [c, b]),
            Op::ExtendRight => binary([b, c], [a, c]),
            Op::Tail => {
                let body = self.apply("and", &[&self.unit(a, c), &self.interval(c, b), HOLE]);
                (self.quantified("exists", &[c], &body), on(&[[c, b]]))
            }
            &Op::SomeInterval(relation) | &Op::EveryInterval(relation) => {
                let (other, less) = ends(relation, [a, b, c, d])?;
                let mut guards: Vec<String> = less.iter().map(|[x, y]| self.less(x, y)).collect();
                guards.push(self.interval(other[0], other[1]));
                let guard = guards
                    .into_iter()
                    .reduce(|all, next| self.apply("and", &[&all, &next]))
                    .unwrap_or_default();
                let fresh: Vec<&str> = other
                    .into_iter()
                    .filter(|end| [c, d].contains(end))
                    .collect();
                let (quantifier, joint) = if matches!(op, Op::SomeInterval(_)) {
                    ("exists", "and")
                } else {
                    ("forall", "implies")
                };
                (
                    self.quantified(quantifier, &fresh, &self.apply(joint, &[&guard, HOLE])),
                    on(&[other]),
                )
            }
            _ => return Err(format!("{op:?} has no translation")),
        })
    }

    /// That `formula` holds on the interval from `first` to `last`.
    fn claim(&mut self, formula: &Expr) -> Result<String, String> {
        enum Piece<'a> {
            Text(String),
            /// With its interval, and its depth, which numbers its variables.
            Formula(&'a Expr, Interval, usize),
        }
        let mut text = String::new();
        let mut pieces = vec![Piece::Formula(formula, ["first".into(), "last".into()], 0)];
        while let Some(piece) = pieces.pop() {
            match piece {
                Piece::Text(part) => text += &part,
                Piece::Formula(expr, [a, b], depth) => {
                    let (pattern, intervals) = self.pattern(
                        expr.op(),
                        [&a, &b, &format!("c{depth}"), &format!("d{depth}")],
                    )?;
                    let mut operands = expr.operands().iter().zip(intervals).rev();
                    for fragment in pattern.rsplit(HOLE) {
                        pieces.push(Piece::Text(fragment.into()));
                        pieces.extend(operands.next().map(|(operand, interval)| {
                            Piece::Formula(operand, interval, depth + 1)
                        }));
                    }
                }
            }
        }
        Ok(self.apply("and", &[&self.interval("first", "last"), &text]))
    }

    fn print(&self, claim: &str) {
        if self.is_smt {
            println!(
                "(declare-sort Point 0) (declare-const first Point) (declare-const last Point)"
            );
            println!("(declare-fun le (Point Point) Bool)");
            for atom in 0..self.atoms.len() {
                println!("(declare-fun p{atom} (Point Point) Bool)");
            }
            for axiom in self.axioms().iter() {
                println!("(assert {axiom})");
            }
            return println!("(assert {claim})\n(check-sat)");
        }
        let predicates: String = (0..self.atoms.len())
            .map(|atom| format!(", (p{atom}, 2)"))
            .collect();
        println!("begin_problem(cdt).");
        println!(
            "list_of_descriptions. name({{**}}). author({{**}}). status(unknown). description({{**}}). end_of_list."
        );
        println!(
            "list_of_symbols. functions[(first, 0), (last, 0)]. predicates[(le, 2){predicates}]. end_of_list."
        );
        println!("list_of_formulae(axioms).");
        for axiom in self.axioms().iter() {
            println!("formula({axiom}).");
        }
        println!(
            "end_of_list.\nlist_of_formulae(conjectures). formula(not({claim})). end_of_list.\nend_problem."
        );
    }
}

/// The interval in `relation` to `[a, b]`, and the pairs that must be in strict order.
fn ends(
    relation: Relation,
    [a, b, c, d]: [&str; 4],
) -> Result<([&str; 2], Vec<[&str; 2]>), String> {
    Ok(match relation {
        Relation::After => ([b, d], vec![[b, d]]),
        Relation::AfterInverse => ([c, a], vec![[c, a]]),
        Relation::Later => ([c, d], vec![[b, c], [c, d]]),
        Relation::LaterInverse => ([c, d], vec![[c, d], [d, a]]),
        Relation::Begins => ([a, d], vec![[d, b]]),
        Relation::BeginsInverse => ([a, d], vec![[b, d]]),
        Relation::Ends => ([c, b], vec![[a, c]]),
        Relation::EndsInverse => ([c, b], vec![[c, a]]),
        Relation::During => ([c, d], vec![[a, c], [d, b]]),
        Relation::DuringInverse => ([c, d], vec![[c, a], [b, d]]),
        Relation::Overlaps => ([c, d], vec![[a, c], [c, b], [b, d]]),
        Relation::OverlapsInverse => ([c, d], vec![[c, a], [a, d], [d, b]]),
        Relation::RightNeighbour => ([b, d], vec![]),
        Relation::LeftNeighbour => ([c, a], vec![]),
        _ => return Err(format!("{relation:?} has no translation")),
    })
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    const USAGE: &str =
        "usage: cdt_to_spass [--linear] [--strict] [--smt] FORMULA, where - reads standard input";
    let mut translator = Translator::default();
    let mut arguments = std::env::args().skip(1).collect::<Vec<_>>();
    let text = arguments.pop().ok_or(USAGE)?;
    for flag in arguments {
        match flag.as_str() {
            "--linear" => translator.is_linear = true,
            "--strict" => translator.is_strict = true,
            "--smt" => translator.is_smt = true,
            _ => return Err(USAGE.into()),
        }
    }
    let formula: Formula<Cdt> = if text == "-" {
        std::io::read_to_string(std::io::stdin())?
    } else {
        text
    }
    .parse()?;
    let claim = translator.claim(formula.expr())?;
    translator.print(&claim);
    Ok(())
}
