//! `Pltl` and `Ltlf` on random formulas and models, against independent oracles.

mod reductions;
mod semantics;
