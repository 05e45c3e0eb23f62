//! Where an exact answer ran out of room, in the terms of the user's text.

use std::cmp::Reverse;
use std::fmt;

use num_bigint::BigUint;
use rslr_core::support::source::Span;
use rslr_core::tree::Module;

use super::census::{Census, Column};

/// The most variables that are shown, and the most characters of a term that stands for one.
const SHOWN: usize = 6;
const EXCERPT: usize = 40;

/// Where the states of an exact answer peaked before it was refused. [`Limits::on_refusal`](crate::Limits::on_refusal)
/// tells of it.
///
/// The engine stopped before it had seen all states, so each count is a least one.
///
/// ```
/// use rslr::Limits;
///
/// let text = "let a = random::uniform 50 in\nlet b = a * a + random::uniform 7 in\n(a, b * rand)";
/// let program = rslr::compile(text)?;
/// let mut found = None;
/// let limits = Limits::new().states(100).on_refusal(|bottleneck| found = Some(bottleneck));
/// assert!(program.distribution_within((), limits).is_err());
///
/// let bottleneck = found.unwrap();
/// assert_eq!((bottleneck.file(), bottleneck.line()), ("<string>", 2));
/// assert_eq!(bottleneck.to_string(), "the states peak at <string>:2, where `b` has 89 values or more, `a` 15");
/// assert!(bottleneck.is_combination() && !bottleneck.is_result());
/// # Ok::<(), rslr::Errors>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bottleneck {
    file: String,
    line: usize,
    states: BigUint,
    variables: Vec<Variable>,
    is_result: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Variable {
    /// Each name that it has in the text, or else the term that gives it.
    names: Vec<String>,
    values: BigUint,
}

impl Bottleneck {
    /// The place of the `census`, unless that is in no text that may be quoted.
    pub(crate) fn new(census: Census, module: &Module) -> Option<Bottleneck> {
        let source = |span: &Span| &module.sources[span.source];
        let is_users =
            |span: &Span| !source(span).is_library && source(span).concealed_by.is_none();
        let variable = |Column {
                            mut binders,
                            term,
                            values,
                        }| {
            binders.sort_unstable();
            let binders = binders.into_iter().map(|binder| &module[binder]);
            let mut names: Vec<String> = binders
                .filter(|one| is_users(&one.binder))
                .map(|one| one.name.clone())
                .collect();
            let text = term
                .filter(is_users)
                .map(|term| &source(&term).text[term.start as usize..term.end as usize]);
            names.extend(text.map(excerpt));
            (values > BigUint::ONE && !names.is_empty()).then_some(Variable { names, values })
        };
        let mut variables: Vec<Variable> = census
            .columns
            .into_iter()
            .rev()
            .filter_map(variable)
            .collect();
        variables.sort_by_cached_key(|variable| Reverse(variable.values.clone()));
        let span = census.spans.into_iter().find(is_users)?;
        Some(Bottleneck {
            file: source(&span).name.clone(),
            line: source(&span).position(span.start as usize).0,
            states: census.states,
            variables,
            is_result: census.is_result,
        })
    }

    /// The name of the file, as in an error's label. For a Rust function that the attribute has translated, this is the
    /// function's name.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// The line of the draw, the loop or the call, from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// How many states there were.
    pub fn states(&self) -> &BigUint {
        &self.states
    }

    /// The live variables that had several values, each with how many, from that with the most. One that has no name is
    /// given by the start of its term.
    pub fn variables(&self) -> impl Iterator<Item = (&str, &BigUint)> {
        let variables = self.variables.iter();
        variables.map(|variable| (&*variable.names[0], &variable.values))
    }

    /// Whether the states are the program's own results, so that it helps to ask for less of them.
    pub fn is_result(&self) -> bool {
        self.is_result
    }

    /// Whether the states are combinations of several values on the way to the result, so that it helps to keep fewer.
    pub fn is_combination(&self) -> bool {
        !self.is_result && self.variables.len() > 1
    }
}

/// The `bottleneck` of a model, with the `file`, the lines and the names of the Rust that it was translated from.
pub fn translated(
    bottleneck: Bottleneck,
    file: &str,
    line: impl Fn(usize) -> usize,
    name: impl Fn(&str) -> Option<String>,
) -> Bottleneck {
    let variable = |Variable { names, values }| {
        let names = vec![names.iter().find_map(|own| name(own))?];
        Some(Variable { names, values })
    };
    Bottleneck {
        file: file.into(),
        line: line(bottleneck.line),
        variables: bottleneck
            .variables
            .into_iter()
            .filter_map(variable)
            .collect(),
        ..bottleneck
    }
}

/// The start of a term, on one line.
fn excerpt(term: &str) -> String {
    let words: Vec<&str> = term.split_whitespace().take(EXCERPT).collect();
    let line = words.join(" ");
    match line.char_indices().nth(EXCERPT) {
        Some((end, _)) => format!("{}…", &line[..end]),
        None => line,
    }
}

/// A count, or the power of two below one that is too long to read.
struct Count<'n>(&'n BigUint);

impl fmt::Display for Count<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.bits() {
            ..=40 => self.0.fmt(f),
            bits => write!(f, "2^{}", bits - 1),
        }
    }
}

impl fmt::Display for Bottleneck {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (file, line, states) = (&self.file, self.line, Count(&self.states));
        if self.is_result {
            return write!(f, "the results themselves are {states} or more");
        }
        write!(f, "the states peak at {file}:{line}, where ")?;
        for (index, (name, values)) in self.variables().take(SHOWN).enumerate() {
            match index {
                0 => write!(f, "`{name}` has {} values or more", Count(values))?,
                _ => write!(f, ", `{name}` {}", Count(values))?,
            }
        }
        match self.variables.len() {
            0 => write!(f, "there are {states} or more"),
            1..=SHOWN => Ok(()),
            all => write!(f, ", and {} more variables are live", all - SHOWN),
        }
    }
}
