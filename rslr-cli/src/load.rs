//! From the command line to a checked program and its arguments.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use rslr::{Compiled, Compiler, Definitions, ReadError, Value, Warning, read_text};

use crate::arguments::argument;
use crate::failure::{Failure, tell};
use crate::options::Input;

pub struct Loaded {
    pub definitions: Definitions,
    pub arguments: Vec<Value>,
}

pub fn load(input: &Input) -> Result<Loaded, Failure> {
    let compiler = input
        .entry
        .iter()
        .fold(Compiler::new().imports_freely_from("."), Compiler::entry);
    let (compiler, text, words) = match (&input.text, input.words.split_first()) {
        (Some(text), _) => (
            compiler.name("<expression>"),
            text.clone(),
            &input.words[..],
        ),
        (None, Some((dash, words))) if dash == "-" => (
            compiler.name("<stdin>"),
            text_of("<stdin>", Ok(io::stdin()))?,
            words,
        ),
        (None, Some((file, _))) if is_rust(Path::new(file)) => {
            return Err(Failure::Usage(
                "this verb takes no .rs file: give it the model, which `rslr expand` prints".into(),
            ));
        }
        (None, Some((file, words))) => (
            compiler.as_file(file),
            text_of(&file.to_string_lossy(), File::open(file))?,
            words,
        ),
        (None, None) => {
            return Err(Failure::Usage(
                "no program: give a .rslr file, - for standard input, or -e TEXT".into(),
            ));
        }
    };
    let definitions = compiler.definitions(&text).map_err(Failure::Rejected)?;
    let arguments = words
        .iter()
        .map(|word| argument(word, &definitions))
        .collect::<Result<_, _>>()?;
    warn(&definitions, words);
    match &input.entry {
        Some(name) if definitions.entry().is_none() => Err(Failure::Usage(format!(
            "there is no `def {name}` for --entry{}",
            choices(&definitions)
        ))),
        _ => Ok(Loaded {
            definitions,
            arguments,
        }),
    }
}

impl Loaded {
    pub fn entry(&self) -> Result<Compiled, Failure> {
        let missing = || {
            Failure::Usage(format!(
                "the program has no final term: end it with one, or pick a `def` with --entry{}",
                choices(&self.definitions)
            ))
        };
        self.definitions
            .entry()
            .and_then(|entry| entry.compiled())
            .ok_or_else(missing)
    }

    /// The entry, once its arguments are found to fit.
    pub fn program(&self) -> Result<Compiled, Failure> {
        let program = self.entry()?;
        program.lengths(&self.arguments)?;
        Ok(program)
    }
}

/// Prints the warnings for the program and for its arguments.
fn warn(definitions: &Definitions, words: &[OsString]) {
    tell_warnings(&definitions.warnings());
    let program = definitions
        .entry()
        .and_then(|entry| entry.compiled())
        .filter(|_| !words.is_empty());
    let texts = || words.iter().map(|word| word.to_string_lossy());
    for (index, warning) in program
        .iter()
        .flat_map(|program| program.argument_warnings(texts()))
    {
        tell(&format!("warning: argument {}: {warning}", index + 1));
    }
}

pub fn tell_warnings(warnings: &[Warning]) {
    warnings
        .iter()
        .for_each(|warning| tell(&format!("{warning:#}")));
}

pub fn is_rust(file: &Path) -> bool {
    file.extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case("rs"))
}

pub fn text_of(name: &str, reader: io::Result<impl Read>) -> Result<String, Failure> {
    let text = reader
        .map_err(ReadError::Io)
        .and_then(|reader| read_text(reader, Compiler::TEXT_BYTES));
    text.map_err(|cause| match Failure::unreadable(name, &cause) {
        Failure::Usage(message) if name.contains([' ', '(', ':']) => {
            Failure::Usage(message + "; to give the program itself, use -e")
        }
        failure => failure,
    })
}

fn choices(definitions: &Definitions) -> String {
    let programs = definitions
        .iter()
        .filter(|definition| definition.compiled().is_some());
    let names: Vec<String> = programs
        .filter_map(|program| program.name().map(str::to_owned))
        .take(20)
        .collect();
    if names.is_empty() {
        String::new()
    } else {
        format!("; it has `{}`", names.join("`, `"))
    }
}
