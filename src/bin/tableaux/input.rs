//! The texts that the command is given, and reading them as specifications.

use crate::arguments::Problem;
use crate::exit::Failure;
use crate::source::{Source, is_standard_input};
use clap::{ArgMatches, Args, FromArgMatches};
use std::path::{Path, PathBuf};
use temporal_tableaux::{Logic, Reader, Specification};

// The files and the texts in two lists, as `clap` derives them. `Inputs` restores their order.
#[derive(Args)]
struct UnorderedInputs {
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
        let UnorderedInputs { file, formula } = UnorderedInputs::from_arg_matches(matches)?;
        let positions = |argument| matches.indices_of(argument).into_iter().flatten();
        let files = positions("file").zip(file.into_iter().map(Input::File));
        let texts = positions("formula").zip(formula.into_iter().map(Input::Text));
        let mut inputs: Vec<(usize, Input)> = files.chain(texts).collect();
        inputs.sort_by_key(|&(position, _)| position);
        Ok(Self(inputs.into_iter().map(|(_, input)| input).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}

impl Args for Inputs {
    fn augment_args(command: clap::Command) -> clap::Command {
        UnorderedInputs::augment_args(command)
    }

    fn augment_args_for_update(command: clap::Command) -> clap::Command {
        UnorderedInputs::augment_args_for_update(command)
    }
}

impl Inputs {
    /// Refuses a further file if it would share standard input with one of these inputs. `content`
    /// says what that file holds.
    pub(crate) fn refuse_shared_standard_input(
        &self,
        path: &Path,
        content: &str,
    ) -> Result<(), Failure> {
        if is_standard_input(path) && self.count_standard_inputs() > 0 {
            let message =
                format!("the formula and the {content} cannot both come from standard input");
            return Err(Failure::bad_input(message));
        }
        Ok(())
    }

    /// Refuses to write to `path` if that is one of these inputs, under whatever name.
    pub(crate) fn refuse_overwriting(&self, path: &Path) -> Result<(), Failure> {
        let is_target = |input: &Input| match input {
            Input::File(file) if is_standard_input(file) => {
                is_same_file(Path::new("/dev/stdin"), path)
            }
            Input::File(file) => is_same_file(file, path),
            Input::Text(_) => false,
        };
        if self.0.iter().any(is_target) {
            let name = path.display();
            return Err(Failure::bad_input(format!(
                "{name} is an input, and would be overwritten"
            )));
        }
        Ok(())
    }

    fn count_standard_inputs(&self) -> usize {
        self.0
            .iter()
            .filter(|input| matches!(input, Input::File(path) if is_standard_input(path)))
            .count()
    }

    /// Reads the inputs, if there are exactly `N`. `N` is 1 or 2.
    pub(crate) fn sources<const N: usize>(&self) -> Result<[Source; N], Failure> {
        debug_assert!(matches!(N, 1 | 2));
        let (wanted, text_names): (&str, &[&str]) = if N == 1 {
            ("one text is", &["-e"])
        } else {
            ("two texts are", &["first text", "second text"])
        };
        let count = self.0.len();
        let wrong_count = || {
            Failure::bad_input(format!(
                "{wanted} required, as a file or after -e; there are {count}"
            ))
        };
        if count != N {
            return Err(wrong_count());
        }
        if self.count_standard_inputs() > 1 {
            return Err(Failure::bad_input(
                "only one text can come from standard input",
            ));
        }
        let mut sources = Vec::new();
        for (input, &text_name) in self.0.iter().zip(text_names) {
            sources.push(match input {
                Input::File(path) => Source::read(path)?,
                Input::Text(text) => Source {
                    name: text_name.into(),
                    text: text.clone(),
                },
            });
        }
        sources.try_into().map_err(|_| wrong_count())
    }
}

/// Whether both paths lead to one regular file.
#[cfg(unix)]
fn is_same_file(a: &Path, b: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;
    match (a.metadata(), b.metadata()) {
        (Ok(a), Ok(b)) => a.is_file() && a.dev() == b.dev() && a.ino() == b.ino(),
        _ => false,
    }
}

#[cfg(not(unix))]
fn is_same_file(a: &Path, b: &Path) -> bool {
    matches!((a.canonicalize(), b.canonicalize()), (Ok(a), Ok(b)) if a == b)
}

/// Reads the only text, and shows its warnings.
pub(crate) fn read_one<L: Logic>(
    problem: &Problem,
    reader: Reader,
) -> Result<Specification<L>, Failure> {
    let [source] = problem.inputs.sources()?;
    read(&source, problem, reader)
}

/// Reads `source`, and shows its warnings.
pub(crate) fn read<L: Logic>(
    source: &Source,
    problem: &Problem,
    reader: Reader,
) -> Result<Specification<L>, Failure> {
    let specification = reader
        .read(&source.text)
        .map_err(|error| source.failure(&error))?;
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
        .map_err(|(index, error)| sources[index].failure(&error))?;
    Ok([
        prepared(first, &sources[0], problem),
        prepared(second, &sources[1], problem),
    ])
}

/// Shows the warnings of a specification that has just been read, and applies `--abstract`.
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
