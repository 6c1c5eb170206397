//! `Reader` and `Specification`: other syntaxes, variables, warnings and hints.

mod advice;
mod comparisons;
mod hostile;
mod misreadings;
mod printing;
mod promela;
mod requirements;
mod syntaxes;
mod terms;
#[cfg(feature = "proptest")]
mod transitions;

use temporal_tableaux::{Logic, Reader, Specification, Syntax, Tableau};

#[track_caller]
fn read<L: Logic>(syntax: Syntax, text: &str) -> Specification<L> {
    Reader::new(syntax)
        .read(text)
        .unwrap_or_else(|error| panic!("{text}: {error}"))
}

/// Asserts that each text is refused, with a message that contains the words beside it.
#[track_caller]
fn assert_refused<L: Logic>(syntax: Syntax, pairs: &[(&str, &str)]) {
    for (text, expected) in pairs {
        let error = Reader::new(syntax).read::<L>(text).expect_err(text);
        assert!(error.to_string().contains(expected), "{text}: {error}");
    }
}

/// Asserts the verdict of each line of `table`, whose text is read after `preamble`. A line has the
/// form `sat text`, `unsat text` or `unknown text`.
#[track_caller]
fn assert_verdicts<L: Logic>(syntax: Syntax, preamble: &str, table: &str) {
    for (expected, text) in table.lines().filter_map(|line| line.trim().split_once(' ')) {
        let specification = read::<L>(syntax, &format!("{preamble} {text}"));
        let verdict = specification.satisfiable(&mut Tableau::default());
        assert_eq!(
            verdict.to_string(),
            expected,
            "{text}: {:?}",
            verdict.reason()
        );
        if let Some(reason) = verdict.reason() {
            assert!(!reason.to_string().contains("bug"), "{text}: {reason}");
        }
    }
}
