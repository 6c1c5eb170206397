//! `tableaux check`, which evaluates a formula on a stored model.

use super::{BAD_INPUT, CHECK_FAILED, DECIDED, UNKNOWN, run};

#[test]
fn a_check_runs_under_the_limits() {
    let lasso = r#"{"format":1,"states":[{}],"loop_start":0}"#;
    run("check --logic ltl -e p&p&p --steps 2 --model -", lasso).assert_is(UNKNOWN, "unknown\n");
    run("sat --logic ltl --no-check -", "G p").assert_is(DECIDED, "sat\n");
}

#[test]
fn a_model_with_values_can_be_stored_or_written_by_hand() {
    let text = "G(m=run->x>0.5)&F(m=run)&p";
    let arguments = format!("check --logic ltl --syntax smv --model - -e {text}");
    let stored = run("sat --logic ltl --syntax smv --json -", text).stdout;
    run(&arguments, stored).assert_is(DECIDED, "true\n");

    let check_state = |state: &str| {
        let lasso =
            format!(r#"{{"format": 1, "loop_start": 0, "states": [{{"m": "run", {state}}}]}}"#);
        run(&arguments, lasso)
    };
    check_state(r#""x": 0.75, "p": true"#).assert_is(DECIDED, "true\n");
    check_state(r#""x": "1/3", "p": true"#).assert_is(CHECK_FAILED, "false\n");
    assert_eq!(check_state(r#""x": 1, "p": 1"#).code, BAD_INPUT);
}

#[test]
fn a_report_is_checked_only_if_it_has_a_model_of_the_logic() {
    let check = |logic, json: &str| run(&format!("check --logic {logic} -e p --model -"), json);
    let report = run("sat --logic kl --json -e p", "").stdout;
    check("kl", &report).assert_is(DECIDED, "true\n");
    check("bl", &report).assert_refused("about the logic kl, not bl");

    for (old, new, cause) in [
        (r#""format":1"#, r#""format":7"#, "not format 7"),
        (r#""logic":"kl","#, "", "missing field `logic`"),
        ("{", r#"{"core":7,"#, "invalid type: integer `7`"),
    ] {
        check("kl", &report.replacen(old, new, 1)).assert_refused(cause);
    }

    let without_model = run("sat --logic kl --json -e p&!p", "").stdout;
    check("kl", &without_model).assert_refused("its verdict is unsat");
}
