//! From requirements to text in any syntax.
//!
//! Comparisons are written as comparisons where the syntax can declare their variables. Elsewhere
//! the atoms that stand for them are written, and those ask the same question.

mod formula;
mod smv;
mod spin;

use super::comparisons::Variables;
use super::terms::{Head, Spelling, TermId, spell};
use super::{MAX_TEXT_BYTES, Stated, Syntax, foreign, lint};
use crate::syntax::{Error, ErrorKind, Expr, Family, Grammar, Name, Op, PostOrder, Text};
use crate::util::hash::{Map, Set};
use formula::Writer;
use std::fmt::Write;

/// The most bytes of one comparison.
const LONGEST_COMPARISON: usize = 1 << 20;

pub(crate) struct Statement<'a> {
    pub(crate) name: Option<&'a Name>,
    pub(crate) stated: &'a Stated,
}

pub(crate) struct Export<'a> {
    pub(crate) statements: Vec<Statement<'a>>,
    pub(crate) variables: Option<&'a Variables>,
    pub(crate) grammar: &'a Grammar,
    /// The terms that are not interpreted.
    pub(crate) uninterpreted: Vec<&'a Name>,
}

/// The requirements in one of their two forms.
struct Form<'a> {
    exprs: Vec<&'a Expr>,
    /// The propositions, in order.
    atoms: Vec<Name>,
    /// Each placeholder with its comparison.
    leaves: Vec<(Name, TermId)>,
    /// All that is in the comparisons.
    terms: Vec<TermId>,
    variables: Option<&'a Variables>,
}

impl<'a> Form<'a> {
    fn new(exprs: Vec<&'a Expr>, variables: Option<&'a Variables>) -> Self {
        let whole = Expr::conjunction(exprs.iter().copied());
        let name = |op: &Op| {
            if let Op::Atom(name)
            | Op::Predicate(name, _)
            | Op::Instance(name)
            | Op::Related(name, _) = op
            {
                Some(name.clone())
            } else {
                None
            }
        };
        let mut names: Set<Name> = PostOrder::new(&whole)
            .iter()
            .filter_map(|entry| name(entry.expr.op()))
            .collect();
        names.sort();
        let names: Vec<Name> = names.into_iter().collect();
        let leaf = |name: &Name| {
            variables
                .and_then(|variables| variables.leaves.get(name))
                .map(|&term| (name.clone(), term))
        };
        let leaves: Vec<(Name, TermId)> = names.iter().filter_map(leaf).collect();
        let terms = variables.map_or_else(Vec::new, |variables| {
            variables.terms.below(leaves.iter().map(|(_, term)| *term))
        });
        Self {
            exprs,
            atoms: names
                .iter()
                .filter(|name| leaf(name).is_none())
                .cloned()
                .collect(),
            leaves,
            terms,
            variables,
        }
    }

    /// The propositions and the variables, in order, each with its domain.
    fn declarations(&self) -> Map<Name, super::terms::Domain> {
        let mut all: Map<_, _> = self
            .atoms
            .iter()
            .map(|atom| (atom.clone(), super::terms::Domain::Boolean))
            .collect();
        for (id, head) in self.heads() {
            if let (Head::Variable(name), Some(variables)) = (head, self.variables) {
                all.insert(name.clone(), variables.terms.domains[&id].clone());
            }
        }
        all.sort_keys();
        all.into_iter().collect()
    }

    fn heads(&self) -> impl Iterator<Item = (TermId, &'a Head)> {
        self.variables
            .into_iter()
            .flat_map(|variables| self.terms.iter().map(|&id| (id, &variables.terms[id].head)))
    }

    /// The text of each proposition and placeholder; `None` if a comparison is too long.
    fn spellings(
        &self,
        syntax: Syntax,
        names: &dyn Fn(&Name) -> String,
    ) -> Option<Map<Name, String>> {
        let mut spellings: Map<Name, String> = self
            .atoms
            .iter()
            .map(|atom| (atom.clone(), names(atom)))
            .collect();
        let mut bytes = 0;
        for (placeholder, leaf) in &self.leaves {
            let Variables { terms, sorts, .. } = self.variables?;
            let spelling = Spelling {
                syntax,
                sorts: Some(sorts),
                names,
                most_bytes: LONGEST_COMPARISON,
            };
            let text = spell(terms, *leaf, &spelling).ok()?;
            bytes = Some(bytes + text.len()).filter(|&bytes| bytes < MAX_TEXT_BYTES)?;
            let is_number = sorts[leaf.index()] != super::terms::Sort::Boolean;
            spellings.insert(
                placeholder.clone(),
                if is_number {
                    format!("(({text}) != 0)")
                } else {
                    format!("({text})")
                },
            );
        }
        Some(spellings)
    }
}

impl<'a> Export<'a> {
    pub(crate) fn text(&self, syntax: Syntax) -> Result<String, Error> {
        let (mut out, comment) = (
            String::new(),
            [("#", ""), ("/*", " */"), ("//", ""), ("--", "")][syntax as usize],
        );
        if self.grammar.has(Family::Finite) && matches!(syntax, Syntax::Spin | Syntax::Smv) {
            let _ = writeln!(
                out,
                "{} These are meant for finite traces, on which X is false at the end.",
                comment.0
            );
        }
        let outlines = Form::new(
            self.statements
                .iter()
                .map(|statement| &statement.stated.outline)
                .collect(),
            self.variables,
        );
        let is_written = match syntax {
            Syntax::Smv => smv::write(self, &outlines, &mut out)?,
            Syntax::Spin => spin::write(self, &outlines, &mut out)?,
            Syntax::Native | Syntax::Spot => false,
        };
        if is_written {
            return Ok(out);
        }
        if !self.uninterpreted.is_empty() {
            let _ = write!(
                out,
                "{} Some atoms stand for uninterpreted terms, so a model may not be a real one.{}",
                comment.0, comment.1
            );
            out.push(if syntax == Syntax::Spot { ' ' } else { '\n' });
        }
        let atoms = Form::new(
            self.statements
                .iter()
                .map(|statement| &statement.stated.formula)
                .collect(),
            None,
        );
        match syntax {
            Syntax::Native => self.native(&atoms, &mut out),
            Syntax::Spot => self.spot(&atoms, &mut out)?,
            Syntax::Smv => drop(smv::write(self, &atoms, &mut out)?),
            Syntax::Spin => drop(spin::write(self, &atoms, &mut out)?),
        }
        Ok(out)
    }

    fn native(&self, form: &Form<'_>, out: &mut String) {
        let quoted = lint::doubtful_names(&form.atoms, self.grammar);
        let mut defined = Map::default();
        for (Statement { name, .. }, expr) in self.statements.iter().zip(&form.exprs) {
            let label = name.map_or_else(String::new, |name| format!("@{name}: "));
            let _ = Text::new(expr, self.grammar)
                .quoting(&quoted)
                .write(&label, &mut defined, out);
            out.push_str(if self.statements.len() > 1 || name.is_some() {
                ";\n"
            } else {
                "\n"
            });
        }
    }

    fn spot(&self, form: &Form<'_>, out: &mut String) -> Result<(), Error> {
        refuse_names(
            &form.atoms,
            Syntax::Spot,
            crate::syntax::spelling::ends_line,
        )?;
        let spelled = |name: &Name| match name.as_str() {
            name if foreign::is_plain(name, Syntax::Spot) && !name.starts_with("..") => name.into(),
            name => format!("\"{}\"", name.replace('\\', "\\\\").replace('"', "\\\"")),
        };
        let spellings = form.spellings(Syntax::Spot, &spelled).unwrap_or_default();
        let writer = Writer {
            syntax: Syntax::Spot,
            grammar: self.grammar,
            spellings: &spellings,
        };
        for (name, expr) in self
            .names(|c| !c.is_whitespace() && !c.is_control() && c != '*')
            .into_iter()
            .zip(&form.exprs)
        {
            out.extend(name.map(|name| format!("/* {name} */ ")));
            writer.write(expr, out)?;
            out.push('\n');
        }
        Ok(())
    }

    /// The names of the requirements, all different, with `_` for each character not to `keep`.
    fn names(&self, keep: fn(char) -> bool) -> Vec<Option<String>> {
        let mut namer = Namer::default();
        self.statements
            .iter()
            .map(|statement| statement.name.map(|name| namer.fresh(name.as_str(), keep)))
            .collect()
    }
}

/// Makes names that differ from one another.
#[derive(Default)]
struct Namer {
    taken: Set<String>,
    /// The last number that each stem was given.
    numbers: Map<String, usize>,
}

impl Namer {
    fn fresh(&mut self, wish: &str, keep: fn(char) -> bool) -> String {
        let words: Vec<&str> = wish
            .split(|c| !keep(c))
            .filter(|word| !word.is_empty())
            .collect();
        let stem = if words.is_empty() {
            "_".into()
        } else {
            words.join("_")
        };
        let mut name = stem.clone();
        let number = self.numbers.entry(stem.clone()).or_insert(1);
        while !self.taken.insert(name.clone()) {
            *number += 1;
            name = format!("{stem}_{number}");
        }
        name
    }
}

fn refuse_names<'n>(
    names: impl IntoIterator<Item = &'n Name>,
    syntax: Syntax,
    is_banned: fn(char) -> bool,
) -> Result<(), Error> {
    match names
        .into_iter()
        .find(|name| name.as_str().contains(is_banned))
    {
        Some(name) => Err(Error::new(
            ErrorKind::OutsideLogic,
            format!(
                "the name {} cannot be written in {syntax}",
                crate::syntax::excerpt(name)
            ),
        )),
        None => Ok(()),
    }
}
