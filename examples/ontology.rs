//! A temporal schema with a modelling error that only constant domains reveal.
//!
//! Every employee must have been a candidate, every candidate is referred by an employee, and the
//! firm starts empty. So the firm can never hire. Expanding domains hide the error: the first
//! employee can be a new individual, who has no past for the rules to apply to.
//!
//! ```sh
//! cargo run --example ontology
//! ```

use temporal_tableaux::{Alc, Core, Domain, Error, Formula, Tableau, Verdict};

const SCHEMA: &str = "
    (Employee <= bot)                                  # the firm starts empty
  & G ((X Employee) <= Employee | Candidate)           # nobody is hired out of the blue
  & G (Candidate <= exists referredBy. Employee)       # candidates need a referral
  & G (Candidate <= F (Employee | Rejected))           # every application is decided
  & G (Employee & Rejected <= bot)
  & G (Manager <= Employee & exists manages. Project)
";

/// Decides whether the firm can ever have a manager.
fn with_a_manager(domain: Domain) -> Result<Verdict<Alc>, Error> {
    let schema: Formula<Alc> = SCHEMA.parse()?;
    let goal: Formula<Alc> = "F !(Manager <= bot)".parse()?;
    Ok(Tableau::new(Alc::new(domain)).consistent(schema & goal))
}

/// Looks for a minimal set of axioms that keep the firm from ever having an employee, on constant
/// domains. Each axiom is named by its text.
fn obstacles_to_hiring() -> Result<Core<Alc, String>, Error> {
    let mut requirements = Vec::new();
    for (_location, axiom) in Formula::<Alc>::parse_conjuncts(SCHEMA)? {
        requirements.push((axiom.to_string(), axiom));
    }
    let goal: Formula<Alc> = "F !(Employee <= bot)".parse()?;
    requirements.push((goal.to_string(), goal));
    Ok(Tableau::new(Alc::new(Domain::Constant)).core(requirements))
}

fn main() -> Result<(), Error> {
    for domain in [Domain::Expanding, Domain::Constant] {
        // A verdict has three cases. Unknown does not mean no.
        let answer = match with_a_manager(domain)? {
            Verdict::Satisfiable(_) => "true",
            Verdict::Unsatisfiable => "false",
            Verdict::Unknown(_) => "unknown",
        };
        println!("{domain:?} domains: can there ever be a manager? {answer}");
    }
    if let Some(axioms) = obstacles_to_hiring()?.conflict() {
        println!("These conflict:\n  {}", axioms.join("\n  "));
    }
    Ok(())
}

#[test]
fn only_constant_domains_reveal_the_error() -> Result<(), Error> {
    assert!(with_a_manager(Domain::Expanding)?.is_sat());
    assert!(with_a_manager(Domain::Constant)?.is_unsat());
    assert_eq!(obstacles_to_hiring()?.conflict().unwrap().len(), 4);
    Ok(())
}
