//! Refusing the requirements that are outside the logic, each with the span of the subformula at
//! fault.

use super::{ParsedRequirement, Reader};
use crate::calculus::Logic;
use crate::syntax::{Error, Expr, Family, Grammar, Op, PostOrder};
use crate::text::{OnError, Syntax};
use crate::util::hash::Map;
use std::ops::Range;

impl Reader {
    /// Turns the body of each requirement that is outside the logic into an error. `node_spans` has
    /// the spans of the parsed nodes, by address.
    ///
    /// One pass over the conjunction is usually enough. If that fails, the requirements are
    /// bisected, because trying each alone would read a shared definition once for each.
    ///
    /// # Errors
    /// The first such error, unless the reader is lenient; or that the remaining requirements are
    /// outside the logic together.
    pub(super) fn admit<L: Logic>(
        &self,
        requirements: &mut [ParsedRequirement],
        node_spans: &[(usize, Range<usize>)],
    ) -> Result<(), Error> {
        let is_readable = |requirement: &ParsedRequirement| requirement.body.is_ok();
        if !requirements.iter().any(is_readable)
            || self.admit_expr::<L>(&conjunction(requirements)).is_ok()
        {
            return Ok(());
        }

        let node_spans: Map<usize, &Range<usize>> = node_spans
            .iter()
            .map(|(address, span)| (*address, span))
            .collect();
        let with_span = |error: Error, requirement: &ParsedRequirement| {
            let span = error
                .subformula()
                .and_then(|subformula| node_spans.get(&subformula.address()).copied())
                .unwrap_or(&requirement.location.bytes);
            error.spanning(span.clone())
        };
        // The ranges that may hold a refusal. The first in the text is on top.
        let mut ranges = Vec::from([Range {
            start: 0,
            end: requirements.len(),
        }]);
        while let Some(range) = ranges.pop() {
            let group = &mut requirements[range.clone()];
            let outcome = if group.iter().any(is_readable) {
                self.admit_expr::<L>(&conjunction(group))
            } else {
                Ok(())
            };
            if let Err(error) = outcome {
                if let [requirement] = group {
                    requirement.body = Err(with_span(error, requirement));
                } else {
                    let middle = range.start + range.len() / 2;
                    ranges.extend([middle..range.end, range.start..middle]);
                    continue;
                }
            }
            if self.on_error == OnError::Stop
                && let Some(error) = group
                    .iter()
                    .find_map(|requirement| requirement.body.as_ref().err())
            {
                return Err(error.clone());
            }
        }
        match requirements
            .iter()
            .rfind(|requirement| is_readable(requirement))
        {
            Some(last) => self
                .admit_expr::<L>(&conjunction(requirements))
                .map_err(|error| with_span(error, last)),
            None => Ok(()),
        }
    }

    fn admit_expr<L: Logic>(&self, expr: &Expr) -> Result<(), Error> {
        // The native parser knows the logic's grammar, and has refused all other operators.
        if self.syntax != Syntax::Native {
            refuse_unsupported(expr, L::NAME, &L::GRAMMAR)?;
        }
        L::admit(expr)
    }
}

/// The conjunction of the requirements that have not been refused.
fn conjunction(requirements: &[ParsedRequirement]) -> Expr {
    let formulas = requirements
        .iter()
        .filter_map(|requirement| requirement.body.as_ref().ok())
        .map(|stated| &stated.encoded);
    Expr::conjunction(formulas)
}

/// Refuses an outermost operator of `expr` that `grammar` lacks, with a hint at the logics that
/// have it.
fn refuse_unsupported(expr: &Expr, logic: &str, grammar: &Grammar) -> Result<(), Error> {
    let unsupported = PostOrder::new(expr)
        .iter()
        .map(|entry| entry.expr)
        .rfind(|subformula| !grammar.allows(subformula.op()));
    let Some(unsupported) = unsupported else {
        return Ok(());
    };
    let error = Error::outside_logic(
        unsupported,
        format_args!("uses an operator that {logic} lacks"),
    );
    Err(match unsupported.op() {
        Op::AllPaths | Op::SomePath => error.with_hint("path quantifiers are in ectl and ctlstar"),
        op if Grammar::PAST.allows(op) && grammar.has(Family::Time) => {
            error.with_hint("past operators are in pltl and ltlf")
        }
        _ => error,
    })
}
