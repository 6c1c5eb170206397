//! The logics that the command offers.

use crate::arguments::{Command, DomainName, OrderName};
use crate::classify::{self, Form};
use crate::{Exit, Failure, run};
use clap::ValueEnum;
use temporal_tableaux::*;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum LogicName {
    /// Linear temporal logic
    Ltl,
    /// LTL with past operators
    Pltl,
    /// LTL with past operators, on finite traces
    Ltlf,
    /// ECTL#, and so CTL, ECTL and ECTL+
    #[value(alias = "ctl")]
    Ectl,
    /// All of CTL*
    #[value(name = "ctlstar")]
    CtlStar,
    /// Knowledge over time
    Kl,
    /// Belief over time
    Bl,
    /// Monodic first-order temporal logic
    Fotl,
    /// All of first-order temporal logic, with constants
    Qtl,
    /// Temporalised S4 with the universal modality
    S4u,
    /// The description logic PTL-ALC
    Alc,
    /// The interval logics BCDT+ and CDT
    Cdt,
}

pub(crate) fn dispatch(command: &Command) -> Result<Exit, Failure> {
    let problem = command.problem();
    let domain = if problem.domain == Some(DomainName::Expanding) {
        Domain::Expanding
    } else {
        Domain::Constant
    };
    let intervals = Cdt::new(if problem.order == Some(OrderName::Linear) {
        Order::Linear
    } else {
        Order::Branching
    });
    match problem.logic {
        LogicName::Ltl => run(command, Ltl),
        LogicName::Pltl => run(command, Pltl),
        LogicName::Ltlf => run(command, Ltlf),
        LogicName::Ectl => run(command, Ectl),
        LogicName::CtlStar => run(command, CtlStar),
        LogicName::Kl => run(command, Kl),
        LogicName::Bl => run(command, Bl),
        LogicName::Fotl => run(command, Fotl::new(domain)),
        LogicName::Qtl => run(command, Qtl::new(domain)),
        LogicName::S4u => run(command, S4u::new(domain)),
        LogicName::Alc => match command {
            Command::Classify {
                limits, dot, json, ..
            } => classify::run(Alc::new(domain), problem, limits, Form::new(*dot, *json)),
            _ => run(command, Alc::new(domain)),
        },
        LogicName::Cdt => run(
            command,
            if problem.strict {
                intervals.strict()
            } else {
                intervals
            },
        ),
    }
}
