//! Reports and models in their stored forms.
//!
//! What a release wrote must stay readable. Never edit the files in `tests/stored`; add new ones.

use crate::common::{assert_error, conjoined, model_of, parse};
use crate::limits::unfinished_core;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, from_str};
use temporal_tableaux::*;

/// Reads a stored report, and asserts that neither JSON nor postcard loses any of it.
#[track_caller]
fn open<L: Logic<Model: Serialize + DeserializeOwned>>(json: &str) -> Report<L> {
    let report: Report<L> = from_str(json).unwrap();
    assert_eq!(
        serde_json::to_value(&report).unwrap(),
        from_str::<Value>(json).unwrap()
    );

    let bytes = postcard::to_allocvec(&report).unwrap();
    let copy: Report<L> = postcard::from_bytes(&bytes).unwrap();
    assert_eq!(serde_json::to_string(&copy).unwrap(), json.trim_end());
    report
}

/// Asserts that a stored report opens whole, and has a model of `text`.
#[track_caller]
fn assert_opens_as_model<L: Logic<Model: Serialize + DeserializeOwned>>(json: &str, text: &str) {
    let model = open::<L>(json).model.unwrap();
    assert_eq!(L::default().check(&model, &parse(text)), Ok(true));
}

#[test]
fn format_1() {
    open::<Ltl>(include_str!("../stored/1-core.json"));
    open::<Ltl>(include_str!("../stored/1-partial-core.json"));
    assert_opens_as_model::<Ltl>(include_str!("../stored/1-ltl.json"), "G F p & G F !p");
    assert_opens_as_model::<Ectl>(
        include_str!("../stored/1-ectl.json"),
        "A F G p & !A F A G p",
    );
    assert_opens_as_model::<Bl>(include_str!("../stored/1-bl.json"), "[1] G p & G !p");
    assert_opens_as_model::<Alc>(
        include_str!("../stored/1-alc.json"),
        "G !(C & X !C = bot) & G ((!C) <= X !C) & a : exists r. C",
    );
    assert_opens_as_model::<Cdt>(
        include_str!("../stored/1-cdt.json"),
        "<A> p & <Ai> !p & unit",
    );
    assert_opens_as_model::<Ltlf>(
        include_str!("../stored/1-ltlf.json"),
        "p & X (q & Y p & !X true)",
    );
    assert_opens_as_model::<Qtl>(
        include_str!("../stored/1-qtl.json"),
        "Owns(alice, car) & !Owns(car, alice) & X !Owns(alice, car) & G exists x. Owns(alice, x)",
    );
}

#[test]
fn format_2_lets_unlisted_points_see_themselves() {
    assert_opens_as_model::<Kl>(
        include_str!("../stored/2-kl.json"),
        "<1> !p & X [1] p & G [2] p",
    );
}

#[test]
fn a_model_of_many_agents_is_stored_compactly() {
    let model = model_of::<Bl>(&conjoined(300, |n| format!("!p{n} & [a{n}] p{n}")));
    let json = serde_json::to_string(&model).unwrap();
    assert!(json.len() < 100_000, "{} bytes", json.len());
    assert_eq!(from_str::<Timelines>(&json).unwrap(), model);
}

#[test]
fn a_trace_is_stored_as_its_states() {
    let json = r#"{"format":1,"states":[{"p":true},{}]}"#;
    let trace: Trace = from_str(json).unwrap();
    assert_eq!(
        trace.states(),
        [Valuation::from_iter([("p", true)]), Valuation::default()]
    );
    assert_eq!(serde_json::to_string(&trace).unwrap(), json);
}

#[test]
fn the_report_of_an_unfinished_core_is_unsat() {
    let report = Report::<Ltl>::from(unfinished_core());
    assert_eq!(report.verdict, Outcome::Unsat);
    assert!(report.core_not_minimal.is_some());
}

#[test]
fn a_bad_model_is_refused_with_its_cause() {
    for (json, cause) in [
        (
            r#"{"format":2,"states":[{}],"loop_start":0}"#,
            "not format 2",
        ),
        (r#"{"states":[{}],"loop_start":0}"#, "format"),
        (
            r#"{"format":1,"states":[{}],"loop_start":1}"#,
            "loop starts at 1",
        ),
        (
            r#"{"format":1,"states":[{"p":true,"p":false}],"loop_start":0}"#,
            "comes twice",
        ),
        (
            r#"{"format":1,"states":[{}],"successors":[[0]]}"#,
            "unknown field",
        ),
    ] {
        assert_error(from_str::<Lasso>(json), cause);
    }
    for (json, cause) in [
        (r#"{"format":1,"states":[]}"#, "at least one state"),
        (
            r#"{"format":1,"states":[{}],"loop_start":0}"#,
            "unknown field `loop_start`",
        ),
    ] {
        assert_error(from_str::<Trace>(json), cause);
    }

    let too_large =
        r#"{"format":1,"points":99999999999,"before":[],"start":[0,0],"valuations":[]}"#;
    assert_error(from_str::<Intervals>(too_large), "from 1 to 256 points");
    let dangling = concat!(
        r#"{"format":1,"timelines":[{"states":[{}],"loop_start":0}],"#,
        r#""relations":[{"agent":"1","from":[[0,1]],"to":[]}]}"#,
    );
    assert_error(from_str::<Timelines>(dangling), "no point 0.1");
    let other_logic = include_str!("../stored/1-bl.json");
    assert_error(from_str::<Report<Kl>>(other_logic), "about the logic bl");
}

#[test]
fn a_report_has_each_field_once_and_may_have_those_of_a_later_release() {
    let verdict = |json: &str| from_str::<Report<Ltl>>(json).map(|report| report.verdict);
    let later =
        r#"{"later":[1],"verdict":"unsat","later":2,"logic":"ltl","format":1,"model":null}"#;
    assert_eq!(verdict(later).unwrap(), Outcome::Unsat);
    let sequence = r#"[1,"ltl","valid",null,null,null,null,null,null,null]"#;
    assert_eq!(verdict(sequence).unwrap(), Outcome::Valid);

    for (json, cause) in [
        (
            r#"{"logic":"ltl","verdict":"sat"}"#,
            "missing field `format`",
        ),
        (r#"{"format":1,"verdict":"sat"}"#, "missing field `logic`"),
        (r#"{"format":1,"logic":"ltl"}"#, "missing field `verdict`"),
        (
            r#"{"format":2,"logic":"ltl","verdict":"sat"}"#,
            "not format 2",
        ),
        (
            r#"{"format":1,"logic":"ltl","verdict":null}"#,
            "expected value",
        ),
        (
            r#"{"format":1,"logic":"ltl","verdict":"sat","verdict":"unsat"}"#,
            "duplicate field `verdict`",
        ),
        (
            r#"{"format":1,"logic":"ltl","verdict":"sat","model":null,"model":null}"#,
            "duplicate field `model`",
        ),
        (
            r#"{"format":1,"logic":"ltl","verdict":"sat","core":7}"#,
            "expected a sequence",
        ),
        (r#"[1,"ltl","valid",null]"#, "invalid length 4"),
        (
            include_str!("../stored/1-ectl.json"),
            "about the logic ectl",
        ),
    ] {
        assert_error(verdict(json), cause);
    }
}
