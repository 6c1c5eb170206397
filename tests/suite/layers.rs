//! The architecture, checked on the source text: imports run from higher layers to lower ones, the
//! logics are independent of each other, and no checker imports a search.

use crate::common::assert_contains;
use std::fs;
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
const COMMON: &[&str] = &["wolper", "ltl", "impl_boxed_rules", "impl_check"];

/// What the logics of one family may build on.
const COMMON_TO_A_FAMILY: &[&str] = &["kripke", "framework", "quasimodel"];

/// Pairs of a logic and a logic that it contains. The first may build on the second.
const CONTAINED: &[(&str, &str)] = &[("ctlstar", "ectl"), ("qtl", "fotl")];

/// The folders that are trusted to check a model or a proof.
const CHECKERS: &[&str] = &["model", "kripke", "quasimodel", "proof"];

/// All that a checker may import, beside other checkers.
const BELOW_CHECKERS: &[&str] = &["util", "syntax", "run"];

/// The segments of a path from the crate root.
type ItemPath = Vec<String>;

struct SourceFile {
    module: ItemPath,
    text: String,
}

/// A logic and its family, by their folders. A logic without a family is a family by itself.
struct LogicFolder<'a> {
    family: &'a str,
    logic: &'a str,
}

fn layer(path: &[String]) -> Option<usize> {
    let top = path.first()?.as_str();
    LAYERS.iter().position(|layer| layer.contains(&top))
}

fn is_checker(path: &[String]) -> bool {
    path.iter()
        .any(|segment| CHECKERS.contains(&segment.as_str()))
}

/// The proof log lies in `run`, but the search writes it. So a checker may not import it.
fn is_below_checkers(path: &[String]) -> bool {
    BELOW_CHECKERS.contains(&path[0].as_str()) && !path.iter().any(|segment| segment == "proof_log")
}

/// The logic in which `path` lies, if any.
fn logic_folder(path: &[String]) -> Option<LogicFolder<'_>> {
    match path {
        [top, ..] if top != "logics" => None,
        [_, family, rest @ ..] if FAMILIES.contains(&family.as_str()) => {
            let logic = rest.first()?;
            Some(LogicFolder { family, logic })
        }
        [_, logic, ..] => Some(LogicFolder {
            family: logic,
            logic,
        }),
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
    let importer = logic_folder(module)?;
    let imported = logic_folder(target)?;
    let is_allowed = importer.logic == imported.logic
        || COMMON.contains(&imported.logic)
        || (importer.family == imported.family && COMMON_TO_A_FAMILY.contains(&imported.logic))
        || CONTAINED.contains(&(importer.logic, imported.logic));
    if is_allowed {
        None
    } else {
        Some("goes to another logic")
    }
}

/// The path that `written` names in `module`.
fn resolve(module: &[String], written: &str) -> ItemPath {
    let mut path = module.to_vec();
    for segment in written.split("::") {
        match segment {
            "" => {}
            "crate" => path.clear(),
            "super" => {
                path.pop();
            }
            _ => path.push(segment.into()),
        }
    }
    path
}

/// The paths in `source` that start with `crate::` or `super::`, outside comments and unit tests.
fn imports(module: &[String], source: &str) -> Vec<ItemPath> {
    let is_in_path = |c: char| c.is_alphanumeric() || c == '_' || c == ':';
    let mut paths = Vec::new();
    for line in source.lines() {
        // Unit tests come last in a file.
        if line.starts_with("#[cfg(test)]") || line.starts_with("#[cfg(all(test") {
            break;
        }
        if line.trim_start().starts_with("//") {
            continue;
        }
        for word in line.split(|c| !is_in_path(c)) {
            if word.starts_with("crate::") || word.starts_with("super::") {
                paths.push(resolve(module, word));
            }
        }
    }
    paths
}

/// The files under `folder`, which holds the module `parent`. Leaves out the command, the crate
/// root and unit tests.
fn source_files(folder: &Path, parent: &[String]) -> Vec<SourceFile> {
    let mut files = Vec::new();
    for entry in folder.read_dir().unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        if matches!(name, "bin" | "lib" | "tests") {
            continue;
        }
        let mut module = parent.to_vec();
        if name != "mod" {
            module.push(name.into());
        }
        if path.is_dir() {
            files.extend(source_files(&path, &module));
        } else {
            let text = fs::read_to_string(&path).unwrap();
            files.push(SourceFile { module, text });
        }
    }
    files
}

#[test]
fn imports_keep_to_the_layers() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut faults = Vec::new();
    let mut count = 0;
    for SourceFile { module, text } in source_files(&root, &[]) {
        for target in imports(&module, &text) {
            count += 1;
            if let Some(why) = fault(&module, &target) {
                faults.push(format!("{module:?} imports {target:?}, which {why}"));
            }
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
        let module: ItemPath = module.split("::").map(String::from).collect();
        let target = &imports(&module, source)[0];
        assert_contains(fault(&module, target).expect(source), why);
    }
}
