//! Translates a formula of BCDT+ into first-order logic, in the syntax of the prover SPASS, which
//! finds a proof exactly if the formula is unsatisfiable. The benchmarks page compares the two.
//!
//! `cargo run --example cdt_to_spass -- 'p T !(true C p)' | SPASS -Stdin`

use std::collections::BTreeMap;
use temporal_tableaux::{Cdt, Expr, Formula, Name, Op};

const ORDER: [&str; 4] = [
    "forall([x], le(x, x))",
    "forall([x, y], implies(and(le(x, y), le(y, x)), equal(x, y)))",
    "forall([x, y, z], implies(and(le(x, y), le(y, z)), le(x, z)))",
    "forall([a, b, x, y], implies(and(le(a, x), le(x, b), le(a, y), le(y, b)), or(le(x, y), le(y, x))))",
];

/// That `expr` holds on `[a, b]`. `atoms` numbers the atoms, and `depth` the variables.
fn translate(
    expr: &Expr,
    [a, b]: [&str; 2],
    depth: usize,
    atoms: &mut BTreeMap<Name, usize>,
) -> Result<String, String> {
    let m = &*format!("m{depth}");
    let (pattern, intervals): (String, _) = match expr.op() {
        Op::True | Op::False => return Ok(expr.to_string()),
        Op::Point => return Ok(format!("equal({a}, {b})")),
        Op::Atom(name) => {
            let next = atoms.len();
            return Ok(format!("p{}({a}, {b})", atoms.entry(name.clone()).or_insert(next)));
        }
        Op::Not => ("not(@)".into(), [[a, b]; 2]),
        Op::And => ("and(@)".into(), [[a, b]; 2]),
        Op::Or => ("or(@)".into(), [[a, b]; 2]),
        Op::Implies => ("implies(@)".into(), [[a, b]; 2]),
        Op::Iff => ("equiv(@)".into(), [[a, b]; 2]),
        Op::Chop => (format!("exists([{m}], and(le({a}, {m}), le({m}, {b}), @))"), [[a, m], [m, b]]),
        Op::ExtendLeft => (format!("exists([{m}], and(le({m}, {a}), @))"), [[m, a], [m, b]]),
        Op::ExtendRight => (format!("exists([{m}], and(le({b}, {m}), @))"), [[b, m], [a, m]]),
        _ => return Err(format!("only C, D, T and pi are translated, not {expr:?}")),
    };
    let operands =
        expr.operands().iter().zip(intervals).map(|(operand, interval)| translate(operand, interval, depth + 1, atoms));
    Ok(str::replace(&pattern, '@', &operands.collect::<Result<Vec<_>, _>>()?.join(", ")))
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let formula: Formula<Cdt> = std::env::args().nth(1).ok_or("give a formula as the argument")?.parse()?;
    let mut atoms = BTreeMap::new();
    let claim = format!("and(le(first, last), {})", translate(formula.expr(), ["first", "last"], 0, &mut atoms)?);
    let predicates: String = (0..atoms.len()).map(|atom| format!(", (p{atom}, 2)")).collect();
    println!("begin_problem(cdt).");
    println!("list_of_descriptions. name({{**}}). author({{**}}). status(unknown). description({{**}}). end_of_list.");
    println!("list_of_symbols. functions[(first, 0), (last, 0)]. predicates[(le, 2){predicates}]. end_of_list.");
    println!("list_of_formulae(axioms).");
    ORDER.iter().for_each(|axiom| println!("formula({axiom})."));
    println!("end_of_list.\nlist_of_formulae(conjectures). formula(not({claim})). end_of_list.\nend_problem.");
    Ok(())
}
