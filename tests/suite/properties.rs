//! Properties that must hold in every logic. Each is a generic function in a submodule, and the
//! macros below make a test of it for each logic.

mod evidence;
mod sessions;
#[cfg(feature = "serde")]
mod storage;
mod text;
mod theories;
mod verdicts;

use temporal_tableaux::*;

/// The step limit. Nearly every case is decided within it, and the properties count the others.
const STEPS: u64 = 1_500_000;

fn tableau<L: Logic>(logic: &L) -> Tableau<L> {
    Tableau::new(logic.clone()).step_limit(STEPS)
}

/// Makes a test of each property, for one logic.
macro_rules! tests {
    ($logic:expr; $($(#[$gate:meta])? $module:ident::$property:ident,)+) => {$(
        $(#[$gate])?
        #[test]
        fn $property() {
            $module::$property($logic);
        }
    )+};
}

/// Makes a module for each logic, with a test of every property.
macro_rules! in_each_logic {
    ($($name:ident: $logic:expr,)+) => {$(
        mod $name {
            use super::*;

            tests! {
                $logic;
                evidence::cores_are_unsatisfiable_and_minimal,
                evidence::explanations_match_verdicts,
                evidence::refutations_have_lemmas_and_proofs,
                #[cfg(feature = "serde")]
                storage::models_survive_storage,
                sessions::each_core_of_a_long_session_is_unsatisfiable,
                text::printing_and_parsing_round_trip,
                theories::a_theory_answers_as_fresh_decisions_do,
                verdicts::strategies_and_techniques_agree,
                verdicts::the_complete_procedure_agrees_at_the_threshold,
                verdicts::the_same_input_gives_the_same_model,
                verdicts::what_a_model_satisfies_is_never_unsat,
            }
        }
    )+};
}

in_each_logic! {
    ltl: Ltl,
    pltl: Pltl,
    ltlf: Ltlf,
    ectl: Ectl,
    ctlstar: CtlStar,
    kl: Kl,
    bl: Bl,
    fotl_constant: Fotl::new(Domain::Constant),
    fotl_expanding: Fotl::new(Domain::Expanding),
    qtl_constant: Qtl::new(Domain::Constant),
    qtl_expanding: Qtl::new(Domain::Expanding),
    s4u_constant: S4u::new(Domain::Constant),
    s4u_expanding: S4u::new(Domain::Expanding),
    alc_constant: Alc::new(Domain::Constant),
    alc_expanding: Alc::new(Domain::Expanding),
    cdt_branching: Cdt::new(Order::Branching),
    cdt_linear: Cdt::new(Order::Linear),
    cdt_branching_strict: Cdt::new(Order::Branching).strict(),
    cdt_linear_strict: Cdt::new(Order::Linear).strict(),
}
