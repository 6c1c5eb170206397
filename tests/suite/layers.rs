//! Imports run one way, and no checker imports a search.

use std::path::Path;

/// From the lowest up. A module may import those in earlier layers.
const LAYERS: &[&[&str]] = &[
    &["sizes"],
    &["bits", "dot"],
    &["adjacency", "hash"],
    &["syntax"],
    &["journal"],
    &["budget"],
    &["explain", "model", "proof"],
    &["dag"],
    &["saturation", "symmetry"],
    &["calculus"],
    &["engine", "sampling"],
    &["linear", "prover"],
    &["monodic"],
    &["logics"],
    &["tableau"],
    &["specification"],
    &["testing"],
];

/// Each logic with those that it contains, and so may build on. All contain `ltl`.
const CONTAINED: &[(&str, &str)] = &[("ctlstar", "ectl"), ("qtl", "fotl")];

/// All that `proof` or a `model` folder may import, beside other such folders.
const BELOW_CHECKERS: &[&str] = &["adjacency", "bits", "dot", "hash", "sizes", "syntax", "budget"];

type Module = Vec<String>;

/// What is wrong with an import of `target` in `module`, if anything.
fn fault(module: &[String], target: &[String]) -> Option<&'static str> {
    let layer =
        |path: &[String]| LAYERS.iter().position(|layer| path.first().is_some_and(|top| layer.contains(&&**top)));
    let is_model = |path: &[String]| path.iter().any(|segment| segment == "model" || segment == "proof");
    let (Some(own), Some(other)) = (layer(module), layer(target)) else {
        return Some("goes through the crate root, or is in no layer");
    };
    if module[0] != target[0] && other >= own {
        return Some("goes up or across");
    }
    if is_model(module) && !is_model(target) && !BELOW_CHECKERS.contains(&&*target[0]) {
        return Some("brings a search into a checker");
    }
    let ([top, logic, ..], [same_top, other, ..]) = (module, target) else { return None };
    let is_sideways = top == "logics" && same_top == top && logic != other;
    (is_sideways && other != "ltl" && !CONTAINED.contains(&(logic, other))).then_some("goes to another logic")
}

/// The paths in `source` that start with `crate::` or `super::`, outside comments and unit tests.
fn imports(module: &[String], source: &str) -> Vec<Module> {
    let is_test = |line: &str| line.starts_with("#[cfg(test)]") || line.starts_with("#[cfg(all(test");
    let code = source.lines().take_while(|line| !is_test(line)).filter(|line| !line.trim_start().starts_with("//"));
    let words = code.flat_map(|line| line.split(|c: char| !(c.is_alphanumeric() || c == '_' || c == ':')));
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
    words.filter(|word| word.starts_with("crate::") || word.starts_with("super::")).map(resolve).collect()
}

fn modules(folder: &Path, parent: &[String], found: &mut Vec<(Module, String)>) {
    for entry in folder.read_dir().unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        let module = if name == "mod" { parent.to_vec() } else { [parent, &[name.into()]].concat() };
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
    modules(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &[], &mut found);
    let (mut faults, mut count) = (Vec::new(), 0);
    for (module, source) in &found {
        for target in imports(module, source) {
            count += 1;
            faults.extend(fault(module, &target).map(|why| format!("{module:?} imports {target:?}, which {why}")));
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
        ("logics::ectl::model::check", "use crate::dag::Id;", "into a checker"),
        ("logics::ectl::model::check", "use super::super::rules::Rules;", "into a checker"),
        ("proof::rules", "use crate::journal::Entry;", "into a checker"),
        ("logics::alc::roles", "use crate::logics::fotl::Fotl;", "another logic"),
    ] {
        let module: Module = module.split("::").map(String::from).collect();
        assert!(fault(&module, &imports(&module, source)[0]).unwrap().contains(why), "{source}");
    }
}
