//! The verbs that take a `.rs` file.

mod check;
mod claims;
mod outcomes;

use std::ffi::OsStr;
use std::fs::File;
use std::io::Write;
use std::path::Path;

use rslr::{RustFunction, load_rust};

pub use self::claims::panics;
use crate::clock::Clock;
use crate::failure::Failure;
use crate::load::{is_rust, text_of};
use crate::options::{Base, Input, Verb};

/// The most functions that an error names.
const LISTED: usize = 20;

/// Performs the verb, if it takes RSLR too and its input is a `.rs` file.
pub fn perform(verb: &Verb, clock: &Clock, out: &mut dyn Write) -> Option<Result<(), Failure>> {
    match verb {
        Verb::Check(options) => {
            load(&options.input).map(|loaded| check::check(&loaded?, options, out))
        }
        Verb::Run(options) => {
            load(&options.input).map(|loaded| outcomes::run(&loaded?, options, clock, out))
        }
        Verb::Dist(options) => {
            load(&options.input).map(|loaded| outcomes::dist(&loaded?, options, clock, out))
        }
        Verb::Expand(options) => load(&options.input).map(|loaded| expand(&loaded?, out)),
        Verb::Compare(options) => {
            let file = options
                .file
                .as_ref()
                .filter(|file| is_rust(Path::new(file)))?;
            Some(claims::compare(file, options, clock, out))
        }
        _ => None,
    }
}

struct Loaded {
    /// The function that `--entry` names, or else all.
    functions: Vec<RustFunction>,
    arguments: Vec<String>,
}

fn functions_in(file: &OsStr) -> Result<Vec<RustFunction>, Failure> {
    let name = file.to_string_lossy();
    let functions =
        load_rust(&name, &text_of(&name, File::open(file))?).map_err(Failure::Rejected)?;
    if functions.is_empty() {
        return Err(Failure::Usage(format!(
            "`{name}` has no function with a model: put `#[rslr::polytime]` on one"
        )));
    }
    Ok(functions)
}

/// The function that `option` names, or else the only one.
fn pick<'f>(
    functions: &'f [RustFunction],
    name: Option<&str>,
    option: &str,
) -> Result<&'f RustFunction, Failure> {
    let (found, problem) = match name {
        Some(name) => (
            functions.iter().find(|function| function.name() == name),
            format!("there is no function `{name}` with a model for {option}"),
        ),
        None => (
            functions.first().filter(|_| functions.len() == 1),
            format!("pick a function with {option}"),
        ),
    };
    found.ok_or_else(|| {
        let mut names: Vec<&str> = functions.iter().map(RustFunction::name).collect();
        names.sort_by_key(|own| !name.is_some_and(|name| is_short_for(name, own)));
        let more = match names.split_off(names.len().min(LISTED)).len() {
            0 => String::new(),
            more => format!(", and {more} more"),
        };
        Failure::Usage(format!(
            "{problem}; the file has `{}`{more}",
            names.join("`, `")
        ))
    })
}

/// Whether `name` is `path` without its modules.
fn is_short_for(name: &str, path: &str) -> bool {
    path.rsplit("::").next() == Some(name)
}

fn load(input: &Input) -> Option<Result<Loaded, Failure>> {
    let (file, words) = input
        .words
        .split_first()
        .filter(|(file, _)| input.text.is_none() && is_rust(Path::new(file)))?;
    let load = || {
        let mut functions = functions_in(file)?;
        if let Some(entry) = &input.entry {
            functions = vec![pick(&functions, Some(entry), "--entry")?.clone()];
        }
        let arguments = words.iter().map(|word| {
            word.to_str()
                .map(str::to_owned)
                .ok_or_else(|| Failure::Usage("an argument is not UTF-8".into()))
        });
        Ok(Loaded {
            functions,
            arguments: arguments.collect::<Result<_, _>>()?,
        })
    };
    Some(load())
}

impl Loaded {
    fn entry(&self) -> Result<&RustFunction, Failure> {
        pick(&self.functions, None, "--entry")
    }
}

/// Rejects the options that speak of RSLR's numbers.
fn refuse(base: Base, others: &[(&str, bool)]) -> Result<(), Failure> {
    let bases = [
        ("--binary", base.binary),
        ("--hex", base.hex),
        ("--bytes", base.bytes),
    ];
    match bases.iter().chain(others).find(|(_, is_given)| *is_given) {
        Some((option, _)) => Err(Failure::Usage(format!(
            "{option} is for RSLR programs, and not for a .rs file"
        ))),
        None => Ok(()),
    }
}

fn expand(loaded: &Loaded, out: &mut dyn Write) -> Result<(), Failure> {
    if !loaded.arguments.is_empty() {
        return Err(Failure::Usage(
            "`expand` takes no arguments for the function".into(),
        ));
    }
    Ok(write!(out, "{}", loaded.entry()?.text())?)
}
