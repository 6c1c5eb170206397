//! What a release wrote must stay readable. Never edit the files in `tests/stored`; add new ones.

use crate::common::parse;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, from_str};
use temporal_tableaux::*;

fn opens_whole<L: Logic<Model: Serialize + DeserializeOwned>>(json: &str, satisfied: Option<&str>) {
    let report: Report<L> = from_str(json).unwrap();
    assert_eq!(
        serde_json::to_value(&report).unwrap(),
        from_str::<Value>(json).unwrap()
    );
    let compact: Report<L> =
        postcard::from_bytes(&postcard::to_allocvec(&report).unwrap()).unwrap();
    assert_eq!(serde_json::to_string(&compact).unwrap(), json.trim_end());
    assert_eq!(
        report
            .model
            .zip(satisfied)
            .map(|(model, text)| L::default().check(&model, &parse(text))),
        satisfied.map(|_| Ok(true))
    );
}

#[test]
fn format_1() {
    opens_whole::<Ltl>(include_str!("../stored/1-ltl.json"), Some("G F p & G F !p"));
    opens_whole::<Ltl>(include_str!("../stored/1-core.json"), None);
    opens_whole::<Ectl>(
        include_str!("../stored/1-ectl.json"),
        Some("A F G p & !A F A G p"),
    );
    opens_whole::<Bl>(include_str!("../stored/1-bl.json"), Some("[1] G p & G !p"));
    opens_whole::<Alc>(
        include_str!("../stored/1-alc.json"),
        Some("G !(C & X !C = bot) & G ((!C) <= X !C) & a : exists r. C"),
    );
    opens_whole::<Cdt>(
        include_str!("../stored/1-cdt.json"),
        Some("<A> p & <Ai> !p & unit"),
    );
    opens_whole::<Ltl>(include_str!("../stored/1-partial-core.json"), None);
    opens_whole::<Ltlf>(
        include_str!("../stored/1-ltlf.json"),
        Some("p & X (q & Y p & !X true)"),
    );
    opens_whole::<Qtl>(
        include_str!("../stored/1-qtl.json"),
        Some(
            "Owns(alice, car) & !Owns(car, alice) & X !Owns(alice, car) & G exists x. Owns(alice, x)",
        ),
    );
}

#[test]
fn format_2_lets_unlisted_points_see_themselves() {
    opens_whole::<Kl>(
        include_str!("../stored/2-kl.json"),
        Some("<1> !p & X [1] p & G [2] p"),
    );
}

#[test]
fn a_bad_model_is_refused_with_its_cause() {
    fn refused<T: DeserializeOwned>(json: &str, cause: &str) {
        let message = from_str::<T>(json).err().unwrap().to_string();
        assert!(message.contains(cause), "{message}");
    }
    refused::<Lasso>(
        r#"{"format":2,"states":[{}],"loop_start":0}"#,
        "not format 2",
    );
    refused::<Lasso>(r#"{"states":[{}],"loop_start":0}"#, "format");
    refused::<Lasso>(
        r#"{"format":1,"states":[{}],"loop_start":1}"#,
        "loop starts at 1",
    );
    refused::<Lasso>(
        r#"{"format":1,"states":[{"p":true,"p":false}],"loop_start":0}"#,
        "comes twice",
    );
    refused::<Lasso>(
        r#"{"format":1,"states":[{}],"successors":[[0]]}"#,
        "unknown field",
    );
    refused::<Intervals>(
        r#"{"format":1,"points":99999999999,"before":[],"start":[0,0],"valuations":[]}"#,
        "from 1 to 256 points",
    );
    refused::<Timelines>(
        r#"{"format":1,"timelines":[{"states":[{}],"loop_start":0}],"relations":[{"agent":"1","from":[[0,1]],"to":[]}]}"#,
        "no point 0.1",
    );
    refused::<Report<Kl>>(include_str!("../stored/1-bl.json"), "about the logic bl");
}

#[test]
fn a_report_has_each_field_once_and_may_have_those_of_a_later_release() {
    let read = |fields: &str| {
        from_str::<Report<Ltl>>(fields)
            .map(|report| report.verdict)
            .map_err(|error| error.to_string())
    };
    assert_eq!(
        read(r#"{"later":[1],"verdict":"unsat","later":2,"logic":"ltl","format":1,"model":null}"#),
        Ok(Outcome::Unsat)
    );
    assert_eq!(
        read(r#"[1,"ltl","valid",null,null,null,null,null,null,null]"#),
        Ok(Outcome::Valid)
    );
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
        assert!(
            read(json).is_err_and(|message| message.contains(cause)),
            "{json}: {:?}",
            read(json)
        );
    }
}
