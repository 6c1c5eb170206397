//! The command line, as `clap` derives it.
//!
//! The doc comments on the types, variants and fields that `clap` reads are the text of `--help`.

use crate::exit::Failure;
use crate::input::Inputs;
use crate::logics::LogicName;
use clap::{Args, Parser, Subcommand, ValueEnum};
use std::path::PathBuf;
use std::time::Duration;
use temporal_tableaux::{Reader, Strategy, Syntax};

/// Decides satisfiability in temporal logics, by tableaux.
#[derive(Parser)]
#[command(name = "tableaux", version, after_help = EXIT_CODES)]
pub(crate) struct Arguments {
    #[command(subcommand)]
    pub(crate) action: Action,
}

#[derive(Subcommand)]
pub(crate) enum Action {
    #[command(flatten)]
    InLogic(Box<Command>),
    /// Prints a script that completes this command's arguments.
    Completions {
        /// The shell that is to read the script
        shell: clap_complete::Shell,
    },
}

const EXIT_CODES: &str =
    "Exit codes: 0 decided, 2 bad usage or input, 3 unknown, 4 a check failed.";

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Prints sat, unsat or unknown.
    Sat {
        #[command(flatten)]
        options: DecideOptions,
        /// If unsat, list requirements that conflict and of which none can be dropped
        #[arg(long, conflicts_with = "each")]
        core: bool,
        /// With --core: go inside requirements such as G (a & b & c)
        #[arg(long, requires = "core")]
        parts: bool,
    },
    /// Prints valid, invalid or unknown.
    Valid(DecideOptions),
    /// Takes two texts, and prints valid if the second holds wherever the first does.
    Entails(DecideOptions),
    /// Takes two texts, and prints valid if they hold in the same models.
    #[command(mut_arg("each", |each| each.hide(true)))]
    Equivalent(DecideOptions),
    /// Evaluates a formula on a stored model, and prints true, false or unknown.
    Check(CheckOptions),
    /// Checks a proof against a formula, and prints true, false or unknown.
    Verify(VerifyOptions),
    /// Prints sat, unsat or unknown, and then conflicts, redundant requirements, vacuous triggers
    /// and constant atoms.
    #[command(alias = "analyze")]
    Analyse(AnalyseOptions),
    /// For alc: prints sat, unsat or unknown, and then the hierarchy of the concept names.
    #[command(mut_arg("logic", |logic| logic.required(false).default_value("alc")))]
    Classify(ClassifyOptions),
    /// Prints the requirements in another syntax.
    Print(PrintOptions),
}

#[derive(Args)]
pub(crate) struct Problem {
    /// The logic of the formula
    #[arg(long)]
    pub(crate) logic: LogicName,
    #[command(flatten)]
    pub(crate) inputs: Inputs,
    /// The syntax of the text
    #[arg(long, default_value = "native")]
    pub(crate) syntax: SyntaxName,
    /// Each line is one requirement
    #[arg(long)]
    pub(crate) lines: bool,
    /// Accept a model in which uninterpreted terms take any values
    #[arg(long = "abstract")]
    pub(crate) is_abstracted: bool,
    /// For fotl, qtl, s4u and alc [default: constant]
    #[arg(long)]
    pub(crate) domain: Option<DomainName>,
    /// For cdt [default: branching]
    #[arg(long)]
    pub(crate) order: Option<OrderName>,
    /// For cdt: no point intervals
    #[arg(long)]
    pub(crate) strict: bool,
}

impl Problem {
    pub(crate) fn reader(&self) -> Reader {
        let reader = Reader::new(self.syntax.into());
        if self.lines { reader.lines() } else { reader }
    }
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
pub(crate) struct DecideOptions {
    #[command(flatten)]
    pub(crate) problem: Problem,
    #[command(flatten)]
    pub(crate) limits: Limits,
    /// A verdict for each requirement, in place of one for all; the limits apply to each
    #[arg(long, conflicts_with = "dot")]
    pub(crate) each: bool,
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
    /// Print the lemmas that refute the formula, or its core; with a model or another strategy, the
    /// whole tableau
    #[arg(long)]
    pub(crate) explain: bool,
    /// Write a proof of unsat or valid, which verify can check
    #[arg(long, value_name = "FILE", conflicts_with = "each")]
    pub(crate) proof: Option<PathBuf>,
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

#[derive(Args)]
pub(crate) struct CheckOptions {
    #[command(flatten)]
    pub(crate) problem: Problem,
    /// A JSON model, or the output of --json; - for standard input
    #[arg(long, value_name = "FILE")]
    pub(crate) model: PathBuf,
    #[command(flatten)]
    pub(crate) limits: Limits,
}

#[derive(Args)]
pub(crate) struct VerifyOptions {
    #[command(flatten)]
    pub(crate) problem: Problem,
    /// A file that --proof wrote; - for standard input
    #[arg(long, value_name = "FILE")]
    pub(crate) proof: PathBuf,
    /// Accept only a proof that the formula is valid, where by default it must be unsatisfiable
    #[arg(long)]
    pub(crate) valid: bool,
    #[command(flatten)]
    pub(crate) limits: Limits,
}

#[derive(Args)]
pub(crate) struct AnalyseOptions {
    #[command(flatten)]
    pub(crate) problem: Problem,
    #[command(flatten)]
    pub(crate) limits: Limits,
    /// Print only JSON
    #[arg(long)]
    pub(crate) json: bool,
}

#[derive(Args)]
pub(crate) struct ClassifyOptions {
    #[command(flatten)]
    pub(crate) problem: Problem,
    #[command(flatten)]
    pub(crate) limits: Limits,
    /// Print only Graphviz DOT
    #[arg(long, conflicts_with = "json")]
    pub(crate) dot: bool,
    /// Print only JSON
    #[arg(long)]
    pub(crate) json: bool,
}

#[derive(Args)]
pub(crate) struct PrintOptions {
    #[command(flatten)]
    pub(crate) problem: Problem,
    /// The syntax to write
    #[arg(long, value_name = "SYNTAX")]
    pub(crate) to: SyntaxName,
    /// Print that they do not all hold: a model checker's counterexample to that satisfies them
    #[arg(long)]
    pub(crate) negated: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum SyntaxName {
    /// Our own, for every logic
    Native,
    /// Spot's LTL, with a formula on each line
    Spot,
    /// Promela's ltl blocks
    Spin,
    /// The specifications of NuSMV and nuXmv
    Smv,
}

impl From<SyntaxName> for Syntax {
    fn from(name: SyntaxName) -> Self {
        match name {
            SyntaxName::Native => Self::Native,
            SyntaxName::Spot => Self::Spot,
            SyntaxName::Spin => Self::Spin,
            SyntaxName::Smv => Self::Smv,
        }
    }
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

impl From<StrategyName> for Strategy {
    fn from(name: StrategyName) -> Self {
        match name {
            StrategyName::OnTheFly => Self::OnTheFly,
            StrategyName::Exhaustive => Self::Exhaustive,
            StrategyName::OnePass => Self::OnePass,
        }
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    text.parse()
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("expected a number of seconds, such as 2.5")
}

impl Command {
    fn decide_options(&self) -> Option<&DecideOptions> {
        match self {
            Self::Sat { options, .. }
            | Self::Valid(options)
            | Self::Entails(options)
            | Self::Equivalent(options) => Some(options),
            _ => None,
        }
    }

    pub(crate) fn problem(&self) -> &Problem {
        match self {
            Self::Sat { options, .. }
            | Self::Valid(options)
            | Self::Entails(options)
            | Self::Equivalent(options) => &options.problem,
            Self::Check(options) => &options.problem,
            Self::Verify(options) => &options.problem,
            Self::Analyse(options) => &options.problem,
            Self::Classify(options) => &options.problem,
            Self::Print(options) => &options.problem,
        }
    }

    /// Refuses an option of another logic or command, which would otherwise be ignored in silence.
    pub(crate) fn refuse_misplaced_options(&self) -> Result<(), Failure> {
        use LogicName::{Alc, Cdt, Ectl, Fotl, Qtl, S4u};
        let misplaced = |option: &str, scope: &str| {
            Err(Failure::bad_input(format!(
                "{option} applies only to {scope}"
            )))
        };
        if matches!(self, Self::Equivalent(options) if options.each) {
            return misplaced("--each", "sat, valid and entails");
        }
        let problem = self.problem();
        if problem.domain.is_some() && !matches!(problem.logic, Fotl | Qtl | S4u | Alc) {
            return misplaced("--domain", "fotl, qtl, s4u and alc");
        }
        if problem.order.is_some() && problem.logic != Cdt {
            return misplaced("--order", "cdt");
        }
        if problem.strict && problem.logic != Cdt {
            return misplaced("--strict", "cdt");
        }
        let strategy = self.decide_options().map(|options| options.strategy);
        if strategy == Some(StrategyName::OnePass) && problem.logic != Ectl {
            return misplaced("--strategy one-pass", "ectl");
        }
        Ok(())
    }
}
