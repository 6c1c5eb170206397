//! An access policy in which two rules conflict, and the core that shows which.
//!
//! ```sh
//! cargo run --example access_policy
//! ```

use temporal_tableaux::{Error, Qtl, Specification, Tableau};

const POLICY: &str = "
    @owners_read:   G forall u, d. Owns(u, d) -> MayRead(u, d);
    @delegation:    G forall u, v, d. MayRead(u, d) & Delegates(u, v) -> X MayRead(v, d);
    @reads_logged:  G forall u, d. Reads(u, d) -> MayRead(u, d) & F Logged(u, d);
    @all_owned:     G forall d. Document(d) -> exists u. Owns(u, d);
    @no_outsiders:  G forall u, d. Contractor(u) & Secret(d) -> G !MayRead(u, d);
    @staff:         G (Contractor(bob) & !Contractor(alice));
    @payroll:       G (Document(payroll) & Secret(payroll) & Owns(alice, payroll));
    @holiday:       F Delegates(alice, bob);
";

/// The names of requirements that cannot hold together, if there are any.
fn conflict(text: &str) -> Result<Option<Vec<String>>, Error> {
    let policy: Specification<Qtl> = text.parse()?;
    let core = policy.core(&mut Tableau::default());
    Ok(core
        .conflict()
        .map(|members| members.iter().map(ToString::to_string).collect()))
}

/// Delegation stops at contractors.
fn mended() -> String {
    POLICY.replace("Delegates(u, v) ->", "Delegates(u, v) & !Contractor(v) ->")
}

fn main() -> Result<(), Error> {
    println!(
        "these conflict: {}",
        conflict(POLICY)?.unwrap_or_default().join(", ")
    );
    let verdict = mended()
        .parse::<Specification<Qtl>>()?
        .satisfiable(&mut Tableau::default());
    println!("if nothing can be delegated to a contractor: {verdict}");
    if let Some(model) = verdict.model() {
        println!("{model}");
    }
    Ok(())
}

#[test]
fn delegation_lets_an_outsider_in() -> Result<(), Error> {
    assert_eq!(
        conflict(POLICY)?.unwrap(),
        [
            "owners_read",
            "delegation",
            "no_outsiders",
            "staff",
            "payroll",
            "holiday"
        ]
    );
    assert!(
        mended()
            .parse::<Specification<Qtl>>()?
            .satisfiable(&mut Tableau::default())
            .is_sat()
    );
    Ok(())
}
