//! The logics that the command offers, and the one `match` that turns a name into a type.

use crate::arguments::{Command, DomainName, OrderName, Problem};
use crate::exit::{Exit, Failure};
use crate::{classify, run};
use clap::ValueEnum;
use serde::Serialize;
use serde::de::DeserializeOwned;
use temporal_tableaux::{
    Alc, Bl, Cdt, CtlStar, Domain, Ectl, Fotl, Kl, Logic, Ltl, Ltlf, Order, Pltl, Qtl, S4u, ToDot,
};

/// A logic whose models the command can draw, write and read.
pub(crate) trait CommandLogic: Logic<Model: ToDot + Serialize + DeserializeOwned> {}

impl<L: Logic<Model: ToDot + Serialize + DeserializeOwned>> CommandLogic for L {}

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
    let domain = match problem.domain {
        Some(DomainName::Expanding) => Domain::Expanding,
        Some(DomainName::Constant) | None => Domain::Constant,
    };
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
            Command::Classify(options) => classify::run(&Alc::new(domain), options),
            _ => run(command, Alc::new(domain)),
        },
        LogicName::Cdt => run(command, interval_logic(problem)),
    }
}

fn interval_logic(problem: &Problem) -> Cdt {
    let logic = Cdt::new(match problem.order {
        Some(OrderName::Linear) => Order::Linear,
        Some(OrderName::Branching) | None => Order::Branching,
    });
    if problem.strict {
        logic.strict()
    } else {
        logic
    }
}
