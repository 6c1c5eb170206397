//! `tableaux print`: writes a specification in another syntax.

use crate::arguments::PrintOptions;
use crate::exit::{Exit, Failure};
use crate::input;
use crate::output::print;
use std::io::Write;
use temporal_tableaux::{Logic, Specification};

pub(crate) fn run<L: Logic>(options: &PrintOptions) -> Result<Exit, Failure> {
    let problem = &options.problem;
    let [source] = problem.inputs.sources()?;
    let mut specification: Specification<L> = input::read(&source, problem, problem.reader())?;
    if options.negated {
        specification = specification.negated();
    }
    let text = specification
        .to_text(options.to.into())
        .map_err(|error| source.failure(&error))?;
    if let Some(control) = text
        .chars()
        .find(|&c| c.is_control() && !matches!(c, '\n' | '\t'))
    {
        return Err(Failure::bad_input(format!(
            "a name has the control character {}, which only the native syntax can escape",
            control.escape_unicode()
        )));
    }
    print(|out| out.write_all(text.as_bytes()))?;
    Ok(Exit::Done)
}
