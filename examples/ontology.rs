//! A temporal schema with a modelling error that only constant domains reveal.
//!
//! Every employee must have been a candidate, every candidate is referred by an employee, and the
//! firm starts empty. So it can never hire. With expanding domains the error hides: the first
//! employee pops into existence, and has no past for the rules to apply to.

use temporal_tableaux::{Alc, Domain, Error, Formula, Tableau};

const SCHEMA: &str = "
    (Employee <= bot)                                  # the firm starts empty
  & G ((X Employee) <= Employee | Candidate)           # nobody is hired out of the blue
  & G (Candidate <= exists referredBy. Employee)       # candidates need a referral
  & G (Candidate <= F (Employee | Rejected))           # every application is decided
  & G (Employee & Rejected <= bot)
  & G (Manager <= Employee & exists manages. Project)
";

/// Whether the firm can ever have a manager.
fn can_have_a_manager(domain: Domain) -> Result<bool, Error> {
    let goal: Formula<Alc> = "F !(Manager <= bot)".parse()?;
    Ok(Tableau::new(Alc::new(domain))
        .consistent(SCHEMA.parse::<Formula<Alc>>()? & goal)
        .is_sat())
}

/// The lines of the schema that keep it from ever having an employee.
fn culprits() -> Result<Vec<String>, Error> {
    let axioms = Formula::<Alc>::parse_conjuncts(SCHEMA)?
        .into_iter()
        .map(|(_, axiom)| axiom);
    let requirements = axioms
        .chain(["F !(Employee <= bot)".parse()?])
        .map(|axiom| (axiom.to_string(), axiom));
    Ok(Tableau::new(Alc::new(Domain::Constant))
        .core(requirements)
        .conflict()
        .unwrap_or_default()
        .to_vec())
}

fn main() -> Result<(), Error> {
    for domain in [Domain::Expanding, Domain::Constant] {
        println!(
            "{domain:?} domains: can there ever be a manager? {}",
            can_have_a_manager(domain)?
        );
    }
    println!("These conflict:\n  {}", culprits()?.join("\n  "));
    Ok(())
}

#[test]
fn only_constant_domains_reveal_the_error() {
    assert_eq!(
        [Domain::Expanding, Domain::Constant].map(can_have_a_manager),
        [Ok(true), Ok(false)]
    );
    assert_eq!(culprits().unwrap().len(), 4);
}
