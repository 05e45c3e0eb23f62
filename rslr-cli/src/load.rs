//! From the command line to a checked program and its arguments.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rslr_core::check::{Imports, check, entry_error};
use rslr_core::checked::{DefId, Module};
use rslr_core::file::{self, ReadError};
use rslr_core::source::Source;
use rslr_engine::{Compiled, Value};

use crate::arguments::argument;
use crate::failure::Failure;
use crate::options::Input;

pub struct Loaded {
    pub module: Arc<Module>,
    /// The `def` of `--entry`, or else the final term if there is one.
    pub entry: Option<DefId>,
    pub arguments: Vec<Value>,
}

pub fn load(input: &Input) -> Result<Loaded, Failure> {
    let here = Imports { folder: Some(PathBuf::from(".")), ..Imports::default() };
    let (source, imports, words) = match (&input.text, input.words.split_first()) {
        (Some(text), _) => (Source::new("<expression>", text), here, &input.words[..]),
        (None, Some((dash, words))) if dash == "-" => {
            (text_of("<stdin>", file::decode(io::stdin()))?, here, words)
        }
        (None, Some((file, words))) => {
            let file = Path::new(file);
            let source = text_of(&file.to_string_lossy(), file::read(file))?;
            (source, Imports::of_file(file, file), words)
        }
        (None, None) => {
            return Err(Failure::Usage(
                "no program: give a .rslr file, - for standard input, or -e TEXT".into(),
            ));
        }
    };
    let arguments = words.iter().map(|word| argument(word)).collect::<Result<_, _>>()?;

    let mut outcome = check(source, &imports);
    let entry = input.entry.as_ref().map_or(outcome.module.final_term, |name| outcome.module.item(name));
    outcome.diagnostics.extend(entry.and_then(|def| entry_error(&outcome.module, def)));
    match (outcome.finish(), &input.entry) {
        ((_, Some(errors)), _) => Err(Failure::Rejected(errors)),
        ((module, None), Some(name)) if entry.is_none() => {
            Err(Failure::Usage(format!("there is no `def {name}` for --entry{}", choices(&module))))
        }
        ((module, None), _) => Ok(Loaded { module: Arc::new(module), entry, arguments }),
    }
}

impl Loaded {
    /// The entry, once its arguments are found to fit.
    pub fn program(&self) -> Result<Compiled, Failure> {
        let missing = || {
            Failure::Usage(format!(
                "the program has no final term: end it with one, or pick a `def` with --entry{}",
                choices(&self.module)
            ))
        };
        let program = Compiled::new(self.module.clone(), self.entry.ok_or_else(missing)?, None);
        program.lengths(&self.arguments)?;
        Ok(program)
    }
}

fn text_of(name: &str, read: Result<String, ReadError>) -> Result<Source, Failure> {
    read.map(|text| Source::new(name, &text)).map_err(|cause| match Failure::unreadable(name, &cause) {
        Failure::Usage(message) if name.contains([' ', '(', ':']) => {
            Failure::Usage(message + "; to give the program itself, use -e")
        }
        failure => failure,
    })
}

fn choices(module: &Module) -> String {
    let entries = module.items.iter().filter(|def| entry_error(module, **def).is_none());
    let names: Vec<&str> = entries.map(|def| module[*def].name.as_str()).take(20).collect();
    if names.is_empty() { String::new() } else { format!("; it has `{}`", names.join("`, `")) }
}
