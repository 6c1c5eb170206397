//! The command line.

use crate::logics::LogicName;
use clap::{Args, Parser, Subcommand, ValueEnum};
use std::path::PathBuf;
use std::time::Duration;

/// Decides satisfiability in temporal logics, by tableaux.
#[derive(Parser)]
#[command(name = "tableaux", version, after_help = EXIT_CODES)]
pub(crate) struct Arguments {
    #[command(subcommand)]
    pub(crate) command: Command,
}

const EXIT_CODES: &str = "Exit codes: 0 decided, 2 bad usage or input, 3 unknown, 4 a check failed.";

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Prints sat, unsat or unknown.
    Sat {
        #[command(flatten)]
        search: Search,
        /// If unsat, list top-level conjuncts that conflict and of which none can be dropped
        #[arg(long)]
        core: bool,
    },
    /// Prints valid, invalid or unknown.
    Valid(Search),
    /// Evaluates a formula on a stored model, and prints true, false or unknown.
    Check {
        #[command(flatten)]
        problem: Problem,
        /// A JSON model, or the output of --json; - for standard input
        #[arg(long, value_name = "FILE")]
        model: PathBuf,
        #[command(flatten)]
        limits: Limits,
    },
}

#[derive(Args)]
pub(crate) struct Problem {
    /// The logic of the formula
    #[arg(long)]
    pub(crate) logic: LogicName,
    /// A file with one formula; - for standard input
    #[arg(required_unless_present = "formula", conflicts_with = "formula")]
    pub(crate) file: Option<PathBuf>,
    /// The formula itself, in place of a file
    #[arg(short = 'e', value_name = "FORMULA", allow_hyphen_values = true)]
    pub(crate) formula: Option<String>,
    /// For fotl, s4u and alc [default: constant]
    #[arg(long)]
    pub(crate) domain: Option<DomainName>,
    /// For cdt [default: branching]
    #[arg(long)]
    pub(crate) order: Option<OrderName>,
    /// For cdt: no point intervals
    #[arg(long)]
    pub(crate) strict: bool,
}

#[derive(Args)]
pub(crate) struct Limits {
    /// Answer unknown after this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub(crate) timeout: Option<Duration>,
    /// Answer unknown beyond about this much memory
    #[arg(long, value_name = "MIB")]
    pub(crate) memory: Option<usize>,
    /// Answer unknown after this many steps
    #[arg(long, value_name = "COUNT")]
    pub(crate) steps: Option<u64>,
}

#[derive(Args)]
pub(crate) struct Search {
    #[command(flatten)]
    pub(crate) problem: Problem,
    #[command(flatten)]
    pub(crate) limits: Limits,
    /// How the rules are run
    #[arg(long, default_value = "on-the-fly")]
    pub(crate) strategy: StrategyName,
    /// Print the model after the verdict
    #[arg(long)]
    pub(crate) model: bool,
    /// Exit with 4, not 3, if the model fails its check
    #[arg(long)]
    pub(crate) check: bool,
    /// Do not evaluate the formula on the model
    #[arg(long, conflicts_with = "check")]
    pub(crate) no_check: bool,
    /// Print the whole tableau; with --core, that of the core
    #[arg(long)]
    pub(crate) explain: bool,
    /// Print only Graphviz DOT: the model, or the tableau if there is none or with --explain
    #[arg(long, conflicts_with = "json")]
    pub(crate) dot: bool,
    /// Print only JSON: verdict, model, core, tableau and statistics
    #[arg(long)]
    pub(crate) json: bool,
    /// Print statistics on standard error
    #[arg(long)]
    pub(crate) statistics: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum DomainName {
    Constant,
    Expanding,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum OrderName {
    Branching,
    Linear,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum StrategyName {
    /// Build what is needed, and learn from failures
    OnTheFly,
    /// Build the whole graph, then eliminate
    Exhaustive,
    /// For ectl: the paper's tableau with contexts
    OnePass,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.ok_or("expected a number of seconds, such as 2.5")
}

impl Command {
    fn search(&self) -> Option<&Search> {
        match self {
            Self::Sat { search, .. } | Self::Valid(search) => Some(search),
            Self::Check { .. } => None,
        }
    }

    pub(crate) fn problem(&self) -> &Problem {
        match self {
            Self::Sat { search, .. } | Self::Valid(search) => &search.problem,
            Self::Check { problem, .. } => problem,
        }
    }

    pub(crate) fn limits(&self) -> &Limits {
        match self {
            Self::Sat { search, .. } | Self::Valid(search) => &search.limits,
            Self::Check { limits, .. } => limits,
        }
    }

    fn is_one_pass(&self) -> bool {
        self.search().is_some_and(|search| search.strategy == StrategyName::OnePass)
    }

    /// An option of another logic would otherwise be ignored in silence.
    pub(crate) fn refuse_misplaced_options(&self) -> Result<(), String> {
        use LogicName::{Alc, Cdt, Ectl, Fotl, S4u};
        let problem = self.problem();
        let options: [(bool, &str, &[LogicName], &str); 4] = [
            (problem.domain.is_some(), "--domain", &[Fotl, S4u, Alc], "fotl, s4u and alc"),
            (problem.order.is_some(), "--order", &[Cdt], "cdt"),
            (problem.strict, "--strict", &[Cdt], "cdt"),
            (self.is_one_pass(), "--strategy one-pass", &[Ectl], "ectl"),
        ];
        match options.iter().find(|(given, _, logics, _)| *given && !logics.contains(&problem.logic)) {
            Some((_, option, _, logics)) => Err(format!("{option} applies only to {logics}")),
            None => Ok(()),
        }
    }
}
