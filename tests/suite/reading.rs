//! Other syntaxes, variables, warnings and hints.

mod advice;
mod comparisons;
mod hostile;
mod printing;
mod requirements;
mod syntaxes;

use temporal_tableaux::{Logic, Reader, Specification, Syntax, Tableau};

#[track_caller]
fn read<L: Logic>(syntax: Syntax, text: &str) -> Specification<L> {
    Reader::new(syntax)
        .read(text)
        .unwrap_or_else(|error| panic!("{text}: {error}"))
}

/// Each text must be refused, with a message that holds the words beside it.
#[track_caller]
fn refused<L: Logic>(syntax: Syntax, pairs: &[(&str, &str)]) {
    for (text, expected) in pairs {
        let message = Reader::new(syntax)
            .read::<L>(text)
            .expect_err(text)
            .to_string();
        assert!(message.contains(expected), "{text}: {message}");
    }
}

/// Runs lines of the form `sat text`, each after `preamble`.
#[track_caller]
fn verdicts<L: Logic>(syntax: Syntax, preamble: &str, table: &str) {
    for (expected, text) in table.lines().filter_map(|line| line.trim().split_once(' ')) {
        let verdict =
            read::<L>(syntax, &format!("{preamble} {text}")).satisfiable(&mut Tableau::default());
        assert_eq!(
            verdict.to_string(),
            expected,
            "{text}: {:?}",
            verdict.reason()
        );
        assert!(
            !verdict
                .reason()
                .is_some_and(|reason| reason.to_string().contains("bug")),
            "{text}"
        );
    }
}
