//! From text to a [`Compiled`] program, at run time.

use std::path::PathBuf;
use std::sync::Arc;

use rslr_core::check::{Imports, check, entry_error, find_entry};
use rslr_core::error::{ErrorKind, Errors};
use rslr_core::source::Source;

use crate::Compiled;

/// Checks a program, whose final term is its entry. It may use the standard library, and reads no file.
///
/// ```
/// let add = rslr::compile("λx:□N. λy:■N. recursion x y (λ_. S1)")?;
/// assert_eq!(add.sample(&mut rand::rng(), (7, 3))?.to_string(), "31");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// The same as the macro gives.
pub fn compile(text: &str) -> Result<Compiled, Errors> {
    Compiler::new().compile(text)
}

/// [`compile`] with options.
///
/// ```
/// let compiler = rslr::Compiler::new().name("coins.rslr").imports_from(".").entry("pair");
/// assert_eq!(compiler.compile("def pair = (rand, rand);")?.distribution(())?.len(), 4);
///
/// let errors = compiler.compile(r#"use "../secret.rslr"; def pair = 0;"#).unwrap_err();
/// assert!(errors[0].message().ends_with("it is outside the folder that imports may come from"));
/// assert_eq!(errors[0].labels()[0].file(), "coins.rslr");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Compiler {
    name: Option<String>,
    folder: Option<PathBuf>,
    entry: Option<String>,
}

impl Compiler {
    /// The options of [`compile`].
    pub fn new() -> Compiler {
        Compiler::default()
    }

    /// What errors call the text, in place of `<string>`.
    #[must_use]
    pub fn name(self, name: impl Into<String>) -> Compiler {
        Compiler { name: Some(name.into()), ..self }
    }

    /// Lets `use "…"` read the files in this folder and below it. The empty path is the current folder.
    ///
    /// No path or link leads out of it, and no error tells what exists outside it, or quotes a file whose name does
    /// not end in `.rslr`.
    #[must_use]
    pub fn imports_from(self, folder: impl Into<PathBuf>) -> Compiler {
        Compiler { folder: Some(folder.into()), ..self }
    }

    /// Makes the `def` of this name the entry, in place of the final term.
    #[must_use]
    pub fn entry(self, name: impl Into<String>) -> Compiler {
        Compiler { entry: Some(name.into()), ..self }
    }

    /// Checks a program.
    ///
    /// # Errors
    ///
    /// The same as the macro gives.
    pub fn compile(&self, text: &str) -> Result<Compiled, Errors> {
        let imports = Imports { folder: self.folder.clone(), confined: true, file: None };
        let mut outcome = check(Source::new(self.name.as_deref().unwrap_or("<string>"), text), &imports);
        let found = match find_entry(&outcome.module, self.entry.as_deref()) {
            Ok(def) => {
                outcome.diagnostics.extend(entry_error(&outcome.module, def));
                Some(def)
            }
            // An entry that is missing may be inside a syntax error.
            Err(_) if outcome.diagnostics.iter().any(|error| error.kind() == ErrorKind::Syntax) => None,
            Err(error) => {
                outcome.diagnostics.push(*error);
                None
            }
        };
        match outcome.finish() {
            (_, Some(errors)) => Err(errors),
            (module, None) => Ok(Compiled::new(
                Arc::new(module),
                found.expect("there is an error where there is no entry"),
                None,
            )),
        }
    }
}
