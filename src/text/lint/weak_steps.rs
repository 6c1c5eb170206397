//! Finds the weak steps of Spot on finite traces, where the native syntax and SMV have strong ones.

use crate::text::terms::{Bounded, Head, Operator, Quantifier, Step, Temporal, Terms};
use crate::text::{Warning, WarningKind};

/// Warns of the first weak `F[…]`, and of the first weak `X`. A weak `G[…]` is what any tool means.
pub(in crate::text) fn weak_step_warnings(terms: &Terms) -> Vec<Warning> {
    let mut first_weak_eventually = None;
    let mut first_weak_next = None;
    let mut has_strong_step = false;
    for id in terms.ids() {
        let Head::Apply(Operator::Temporal(Temporal::Bounded(bounded))) = terms[id].head else {
            continue;
        };
        let Bounded { from, to, .. } = bounded;
        let takes_step = to.unwrap_or(from) > 0;
        if bounded.step == Step::Next {
            has_strong_step = true;
        } else if takes_step && bounded.quantifier == Quantifier::Some {
            if to == Some(from) {
                first_weak_next.get_or_insert(id);
            } else {
                first_weak_eventually.get_or_insert(id);
            }
        }
    }

    let mut warnings = Vec::new();
    if let Some(id) = first_weak_eventually {
        warnings.push(Warning::new(
            WarningKind::AmbiguousOperator,
            "Spot's `F[…]` takes weak steps, so it holds if the trace ends within its bounds",
            "for strong steps write a `!`, as in `F[0:5!] p`; for weak ones, `!G[0:5!] !p`",
            terms[id].bytes.clone(),
        ));
    }
    // An author who writes both kinds of step knows the difference.
    if !has_strong_step && let Some(id) = first_weak_next {
        warnings.push(Warning::new(
            WarningKind::AmbiguousOperator,
            "Spot's `X` is a weak step, so it holds at the end of the trace",
            "for a strong step write `X[!] p`; for a weak one, `!X[!] !p`",
            terms[id].bytes.clone(),
        ));
    }
    warnings
}
