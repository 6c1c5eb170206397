//! The texts that the command is given, and reading them as specifications.

use crate::arguments::Problem;
use crate::source::Source;
use crate::{Exit, Failure};
use clap::{ArgMatches, Args, FromArgMatches};
use std::path::{Path, PathBuf};
use temporal_tableaux::{Logic, Reader, Specification};

#[derive(Args)]
struct Given {
    /// A file of requirements; - for standard input
    #[arg(required_unless_present = "formula")]
    file: Vec<PathBuf>,
    /// The text itself, in place of a file
    #[arg(short = 'e', value_name = "FORMULA", allow_hyphen_values = true)]
    formula: Vec<String>,
}

enum Input {
    File(PathBuf),
    Text(String),
}

/// Files and texts, in the order in which they were given.
pub(crate) struct Inputs(Vec<Input>);

impl FromArgMatches for Inputs {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let Given { file, formula } = Given::from_arg_matches(matches)?;
        let places = |argument| matches.indices_of(argument).into_iter().flatten();
        let files = places("file").zip(file.into_iter().map(Input::File));
        let mut texts = places("formula").zip(formula).peekable();
        let mut all = Vec::new();
        for (place, file) in files {
            while let Some((_, text)) = texts.next_if(|&(own, _)| own < place) {
                all.push(Input::Text(text));
            }
            all.push(file);
        }
        all.extend(texts.map(|(_, text)| Input::Text(text)));
        Ok(Self(all))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|inputs| *self = inputs)
    }
}

impl Args for Inputs {
    fn augment_args(command: clap::Command) -> clap::Command {
        Given::augment_args(command)
    }

    fn augment_args_for_update(command: clap::Command) -> clap::Command {
        Given::augment_args_for_update(command)
    }
}

impl Inputs {
    /// Refuses a further file, with a `content`, that would share standard input with one of these.
    pub(crate) fn beside(&self, path: &Path, content: &str) -> Result<(), Failure> {
        if path == Path::new("-") && self.standard_inputs() > 0 {
            let message =
                format!("the formula and the {content} cannot both come from standard input");
            return Err(Failure(Exit::BadInput, message));
        }
        Ok(())
    }

    fn standard_inputs(&self) -> usize {
        self.0
            .iter()
            .filter(|input| matches!(input, Input::File(path) if path == Path::new("-")))
            .count()
    }

    /// Reads them, if there are just as many as are wanted.
    pub(crate) fn sources<const N: usize>(&self) -> Result<[Source; N], Failure> {
        let miscount = || {
            let wanted = if N == 1 {
                "one text is"
            } else {
                "two texts are"
            };
            Failure(
                Exit::BadInput,
                format!(
                    "{wanted} required, as a file or after -e; there are {}",
                    self.0.len()
                ),
            )
        };
        if self.0.len() != N {
            return Err(miscount());
        } else if self.standard_inputs() > 1 {
            return Err(Failure(
                Exit::BadInput,
                "only one text can come from standard input".into(),
            ));
        }
        let source = |(input, place): (&Input, &str)| match input {
            Input::File(path) => Source::read(path),
            Input::Text(text) if N == 1 => Ok(Source {
                name: "-e".into(),
                text: text.clone(),
            }),
            Input::Text(text) => Ok(Source {
                name: format!("{place} text"),
                text: text.clone(),
            }),
        };
        let sources: Vec<Source> = self
            .0
            .iter()
            .zip(["first", "second"])
            .map(source)
            .collect::<Result<_, _>>()?;
        sources.try_into().map_err(|_| miscount())
    }
}

/// Reads the only text.
pub(crate) fn read_one<L: Logic>(
    problem: &Problem,
    reader: Reader,
) -> Result<Specification<L>, Failure> {
    let [source] = problem.inputs.sources()?;
    read(&source, problem, reader)
}

/// Reads one text, and shows its warnings.
pub(crate) fn read<L: Logic>(
    source: &Source,
    problem: &Problem,
    reader: Reader,
) -> Result<Specification<L>, Failure> {
    let specification = reader
        .read(&source.text)
        .map_err(|error| source.refusal(&error))?;
    Ok(prepared(specification, source, problem))
}

/// Reads two texts over the same variables, and shows their warnings.
pub(crate) fn read_both<L: Logic>(
    sources: &[Source; 2],
    problem: &Problem,
    reader: Reader,
) -> Result<[Specification<L>; 2], Failure> {
    let texts = [&sources[0].text[..], &sources[1].text];
    let [first, second] = reader
        .read_together(texts)
        .map_err(|(place, error)| sources[place].refusal(&error))?;
    Ok([
        prepared(first, &sources[0], problem),
        prepared(second, &sources[1], problem),
    ])
}

fn prepared<L>(
    specification: Specification<L>,
    source: &Source,
    problem: &Problem,
) -> Specification<L> {
    source.warn(specification.warnings());
    if problem.is_abstracted {
        specification.abstracted()
    } else {
        specification
    }
}
