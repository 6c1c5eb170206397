//! Other syntaxes, variables, warnings and hints.
