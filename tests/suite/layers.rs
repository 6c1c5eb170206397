//! Imports run one way, and no checker imports a search.

use std::path::Path;

/// From the lowest up. A module may import those in earlier layers.
const LAYERS: &[&[&str]] = &[
    &["util"],
    &["syntax"],
    &["run"],
    &["explain", "model", "proof"],
    &["dag"],
    &["sat"],
    &["calculus"],
    &["engine"],
    &["evidence"],
    &["logics"],
    &["tableau", "text"],
    &["specification"],
    &["testing"],
];

/// The folders of `logics` that hold several logics. Each of the others is one logic.
const FAMILIES: &[&str] = &["linear", "branching", "monodic"];

/// What every logic may build on.
const COMMON: &[&str] = &["wolper", "ltl"];

/// What the logics of one family may build on.
const COMMON_TO_A_FAMILY: &[&str] = &["kripke", "framework", "quasimodel"];

/// Each logic with one that it contains, and so may build on.
const CONTAINED: &[(&str, &str)] = &[("ctlstar", "ectl"), ("qtl", "fotl")];

/// The folders that are trusted to check a model or a proof.
const CHECKERS: &[&str] = &["model", "kripke", "quasimodel", "proof"];

/// All that a checker may import, beside other checkers.
const BELOW_CHECKERS: &[&str] = &["util", "syntax", "run"];

type Module = Vec<String>;

fn layer(path: &[String]) -> Option<usize> {
    let top = path.first()?.as_str();
    LAYERS.iter().position(|layer| layer.contains(&top))
}

fn is_checker(path: &[String]) -> bool {
    path.iter()
        .any(|segment| CHECKERS.contains(&segment.as_str()))
}

fn is_below_checkers(path: &[String]) -> bool {
    BELOW_CHECKERS.contains(&path[0].as_str()) && !path.iter().any(|segment| segment == "proof_log")
}

/// The family and the logic in which `path` lies.
fn logic(path: &[String]) -> Option<(&str, &str)> {
    match path {
        [top, ..] if top != "logics" => None,
        [_, family, rest @ ..] if FAMILIES.contains(&family.as_str()) => {
            Some((family, rest.first()?))
        }
        [_, logic, ..] => Some((logic, logic)),
        _ => None,
    }
}

/// What is wrong with an import of `target` in `module`, if anything.
fn fault(module: &[String], target: &[String]) -> Option<&'static str> {
    let (Some(module_layer), Some(target_layer)) = (layer(module), layer(target)) else {
        return Some("goes through the crate root, or is in no layer");
    };
    if module[0] != target[0] && target_layer >= module_layer {
        return Some("goes up or across");
    }
    if is_checker(module) && !is_checker(target) && !is_below_checkers(target) {
        return Some("brings a search into a checker");
    }
    let (family, importer) = logic(module)?;
    let (target_family, imported) = logic(target)?;
    let is_allowed = importer == imported
        || COMMON.contains(&imported)
        || (family == target_family && COMMON_TO_A_FAMILY.contains(&imported))
        || CONTAINED.contains(&(importer, imported));
    (!is_allowed).then_some("goes to another logic")
}

/// The paths in `source` that start with `crate::` or `super::`, outside comments and unit tests.
fn imports(module: &[String], source: &str) -> Vec<Module> {
    let is_test =
        |line: &str| line.starts_with("#[cfg(test)]") || line.starts_with("#[cfg(all(test");
    let code = source
        .lines()
        .take_while(|line| !is_test(line))
        .filter(|line| !line.trim_start().starts_with("//"));
    let words =
        code.flat_map(|line| line.split(|c: char| !(c.is_alphanumeric() || c == '_' || c == ':')));
    let resolve = |word: &str| {
        let mut path = module.to_vec();
        for segment in word.split("::").filter(|segment| !segment.is_empty()) {
            match segment {
                "crate" => path.clear(),
                "super" => drop(path.pop()),
                _ => path.push(segment.into()),
            }
        }
        path
    };
    words
        .filter(|word| word.starts_with("crate::") || word.starts_with("super::"))
        .map(resolve)
        .collect()
}

fn modules(folder: &Path, parent: &[String], found: &mut Vec<(Module, String)>) {
    for entry in folder.read_dir().unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        let module = if name == "mod" {
            parent.to_vec()
        } else {
            [parent, &[name.into()]].concat()
        };
        match name {
            "bin" | "lib" | "tests" => {}
            _ if path.is_dir() => modules(&path, &module, found),
            _ => found.push((module, std::fs::read_to_string(&path).unwrap())),
        }
    }
}

#[test]
fn imports_keep_to_the_layers() {
    let mut found = Vec::new();
    modules(
        &Path::new(env!("CARGO_MANIFEST_DIR")).join("src"),
        &[],
        &mut found,
    );
    let mut faults = Vec::new();
    let mut count = 0;
    for (module, source) in &found {
        for target in imports(module, source) {
            count += 1;
            faults.extend(
                fault(module, &target)
                    .map(|why| format!("{module:?} imports {target:?}, which {why}")),
            );
        }
    }
    assert!(count > 500, "only {count} imports were found");
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn each_kind_of_bad_import_is_seen() {
    for (module, source, why) in [
        ("dag::lower", "use crate::{Expr, Op};", "crate root"),
        ("dag::lower", "let run: crate::Run;", "crate root"),
        ("dag::lower", "use crate::calculus::Logic;", "up or across"),
        (
            "logics::branching::kripke::check",
            "use crate::dag::Id;",
            "into a checker",
        ),
        (
            "logics::epistemic::model::check",
            "use super::super::rules::Rules;",
            "into a checker",
        ),
        (
            "proof::rules",
            "use crate::run::proof_log::Entry;",
            "into a checker",
        ),
        ("proof::text", "use crate::text::decode;", "up or across"),
        (
            "logics::epistemic::rules",
            "use crate::logics::branching::kripke::Kripke;",
            "another logic",
        ),
        (
            "logics::monodic::alc::roles",
            "use crate::logics::monodic::fotl::Fotl;",
            "another logic",
        ),
    ] {
        let module: Module = module.split("::").map(String::from).collect();
        assert!(
            fault(&module, &imports(&module, source)[0])
                .unwrap()
                .contains(why),
            "{source}"
        );
    }
}
