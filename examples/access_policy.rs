//! An access policy in which two rules conflict, and the minimal unsatisfiable core that shows why.
//!
//! ```sh
//! cargo run --example access_policy
//! ```

use temporal_tableaux::{Core, Error, Qtl, Specification, Tableau};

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

/// The policy in which nothing can be delegated to a contractor.
fn corrected_policy() -> String {
    POLICY.replace("Delegates(u, v) ->", "Delegates(u, v) & !Contractor(v) ->")
}

fn main() -> Result<(), Error> {
    let mut tableau = Tableau::<Qtl>::default();

    let policy: Specification<Qtl> = POLICY.parse()?;
    match policy.core(&mut tableau) {
        Core::Conflict(requirements) => {
            let names: Vec<String> = requirements.iter().map(ToString::to_string).collect();
            println!("these conflict: {}", names.join(", "));
        }
        Core::Consistent(_) => println!("the policy is consistent"),
        Core::Unknown(why) => println!("unknown: {why}"),
    }

    let corrected: Specification<Qtl> = corrected_policy().parse()?;
    let verdict = corrected.satisfiable(&mut tableau);
    println!("if nothing can be delegated to a contractor: {verdict}");
    if let Some(model) = verdict.model() {
        println!("{model}");
    }
    Ok(())
}

#[test]
fn delegation_lets_an_outsider_in() -> Result<(), Error> {
    let mut tableau = Tableau::<Qtl>::default();

    let policy: Specification<Qtl> = POLICY.parse()?;
    let core = policy.core(&mut tableau);
    let conflict = core.conflict().expect("the policy is inconsistent");
    let names: Vec<String> = conflict.iter().map(ToString::to_string).collect();
    assert_eq!(
        names,
        [
            "owners_read",
            "delegation",
            "no_outsiders",
            "staff",
            "payroll",
            "holiday"
        ]
    );

    let corrected: Specification<Qtl> = corrected_policy().parse()?;
    assert!(corrected.satisfiable(&mut tableau).is_sat());
    Ok(())
}
