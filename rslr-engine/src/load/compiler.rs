//! From text to a [`Compiled`] program, at run time.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rslr_core::check::{Imports, Outcome, check};
use rslr_core::support::error::Errors;
use rslr_core::support::source::Source;

use crate::{Compiled, Definitions};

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
/// If the program is rejected. The errors are those that the macro would report.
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
    imports: Imports,
    entry: Option<String>,
}

impl Compiler {
    /// The most bytes in a program's text.
    pub const TEXT_BYTES: usize = rslr_core::support::limits::SOURCE_BYTES;

    /// A compiler with the default options, which [`compile`] uses.
    pub fn new() -> Compiler {
        Compiler::default()
    }

    /// Sets the name by which errors refer to the text. The default is `<string>`.
    #[must_use]
    pub fn name(self, name: impl Into<String>) -> Compiler {
        Compiler {
            name: Some(name.into()),
            ..self
        }
    }

    /// Lets `use "…"` read the files in this folder and below it. The empty path is the current folder.
    ///
    /// No path or symbolic link can lead out of the folder. No error reveals what exists outside the folder, or quotes
    /// a file whose name does not end in `.rslr`.
    #[must_use]
    pub fn imports_from(self, folder: impl Into<PathBuf>) -> Compiler {
        Compiler {
            imports: Imports {
                folder: Some(folder.into()),
                confined: true,
                file: None,
            },
            ..self
        }
    }

    /// Lets `use "…"` read any file, by a path that starts at this folder, as the macro does. This is for text that
    /// you trust.
    ///
    /// ```
    /// let compiler = rslr::Compiler::new().imports_freely_from("src");
    /// assert!(compiler.compile(r#"use "../Cargo.toml"; 0"#).unwrap_err().to_string().contains("[package]"));
    /// ```
    #[must_use]
    pub fn imports_freely_from(self, folder: impl Into<PathBuf>) -> Compiler {
        Compiler {
            imports: Imports {
                folder: Some(folder.into()),
                confined: false,
                file: None,
            },
            ..self
        }
    }

    /// Treats the text as the contents of the file at `path`. Errors name that file, and the text
    /// [imports freely](Self::imports_freely_from) from the folder where the file really is.
    ///
    /// ```
    /// let errors = rslr::Compiler::new().as_file("coins/main.rslr").compile("nowhere").unwrap_err();
    /// assert_eq!(errors[0].labels()[0].file(), "coins/main.rslr");
    /// ```
    #[must_use]
    pub fn as_file(self, path: impl AsRef<Path>) -> Compiler {
        let path = path.as_ref();
        Compiler {
            imports: Imports::of_file(path, path),
            ..self.name(path.to_string_lossy())
        }
    }

    /// Makes the `def` of this name the entry, in place of the final term.
    #[must_use]
    pub fn entry(self, name: impl Into<String>) -> Compiler {
        Compiler {
            entry: Some(name.into()),
            ..self
        }
    }

    /// Checks a program.
    ///
    /// # Errors
    ///
    /// If the program is rejected. The errors are those that the macro would report.
    pub fn compile(&self, text: &str) -> Result<Compiled, Errors> {
        let mut outcome = self.check(text);
        let entry = outcome.choose_entry(self.entry.as_deref());
        if entry.is_none() {
            outcome.miss_entry(self.entry.as_deref());
        }
        let module = outcome.into_module()?;
        Ok(Compiled::new(
            Arc::new(module),
            entry.expect("there is an error where there is no entry"),
            None,
        ))
    }

    /// Checks a program that need have no entry. See [`Definitions`] for an example.
    ///
    /// # Errors
    ///
    /// If the text is rejected. Unlike in [`compile`](Self::compile), a missing entry is not an error.
    pub fn definitions(&self, text: &str) -> Result<Definitions, Errors> {
        let mut outcome = self.check(text);
        let entry = outcome.choose_entry(self.entry.as_deref());
        Ok(Definitions::new(outcome.into_module()?, entry))
    }

    fn check(&self, text: &str) -> Outcome {
        check(
            Source::new(self.name.as_deref().unwrap_or("<string>"), text),
            &self.imports,
        )
    }
}
