//! Branching time: ECTL#, after Bolotov, Hermo and Lucio; CTL\*, which extends its game; and
//! their Kripke structures.

pub(crate) mod ctlstar;
pub(crate) mod ectl;
pub(crate) mod kripke;
