//! Which file a `use "…"` names, and whether it may be read.

use std::fs;
use std::path::{MAIN_SEPARATOR, Path, PathBuf};

use super::confinement::{Confinement, Refusal, tidy};
use crate::support::error::{Diagnostic, ErrorKind};
use crate::support::file::{self, ReadError};
use crate::support::limits;
use crate::support::source::Source;
use crate::syntax::ast::Name;

/// Where `use "…"` may read. The default is nowhere.
#[derive(Clone, Debug, Default)]
pub struct Imports {
    /// Where the program's own paths start. The empty path is the current folder.
    pub folder: Option<PathBuf>,
    /// Whether the program must learn nothing of what is outside `folder`, or of files in it that are no programs.
    pub confined: bool,
    /// The file that holds the program, if one does, and the path that messages show for it.
    pub file: Option<(PathBuf, PathBuf)>,
}

impl Imports {
    /// The imports for a program in `file`, which messages call `shown`. Its paths start where the file really is.
    pub fn of_file(file: &Path, shown: &Path) -> Imports {
        Imports {
            folder: real(file).parent().map(Path::to_owned),
            confined: false,
            file: Some((file.to_owned(), shown.to_owned())),
        }
    }
}

fn real(path: &Path) -> PathBuf {
    fs::canonicalize(Path::new(".").join(path)).unwrap_or_else(|_| path.to_owned())
}

/// A path as a `use` writes it, so that a message reads the same on Windows.
fn with_slashes(path: &Path) -> String {
    path.display().to_string().replace(MAIN_SEPARATOR, "/")
}

/// A file that may be read.
pub(super) struct File {
    /// The file's path with no link in it, which tells one file from another.
    pub real: PathBuf,
    written: PathBuf,
    shown: PathBuf,
}

/// A source that is being checked.
struct Open {
    file: Option<PathBuf>,
    /// The path that messages show. It is relative where the user's paths are.
    shown: PathBuf,
    folder: Option<PathBuf>,
}

pub(super) struct Loader {
    confinement: Option<Confinement>,
    /// The program, the file that it is importing, and so on.
    open: Vec<Open>,
    files_read: Vec<PathBuf>,
}

impl Loader {
    pub fn new(imports: &Imports) -> Loader {
        let (file, shown) = imports
            .file
            .as_ref()
            .map(|(file, shown)| (real(file), shown.clone()))
            .unzip();
        let folder = imports.folder.as_deref();
        Loader {
            confinement: folder.filter(|_| imports.confined).map(Confinement::new),
            open: vec![Open {
                file,
                shown: shown.unwrap_or_default(),
                folder: folder.map(real),
            }],
            files_read: Vec::new(),
        }
    }

    pub fn into_files(self) -> Vec<PathBuf> {
        self.files_read
    }

    /// Finds the file that `path` names, as long as it may be read now.
    pub fn locate(&self, path: &Name) -> Result<File, Box<Diagnostic>> {
        let importer = self.open.last().expect("the program itself is open");
        let shown = tidy(
            &importer
                .shown
                .parent()
                .unwrap_or(Path::new(""))
                .join(&path.text),
        );
        let refuse = |kind, cause: &str| {
            let message = format!("cannot import `{}`: {cause}", path.text);
            Diagnostic::new(kind, message, path.span, "imported here")
        };
        let Some(folder) = &importer.folder else {
            let error = refuse(ErrorKind::Name, "this program may read no file");
            return Err(error
                .help("the caller can allow a folder, with `Compiler::imports_from`")
                .into());
        };
        let written = folder.join(&path.text);
        let found = match &self.confinement {
            Some(confinement) => confinement.resolve(&written),
            None => fs::canonicalize(&written).map_err(Refusal::Io),
        };
        let real = found.map_err(|refusal| match refusal {
            Refusal::NoFolder => refuse(ErrorKind::Name, "the folder that imports may come from cannot be opened"),
            Refusal::Outside => refuse(ErrorKind::Name, "it is outside the folder that imports may come from"),
            Refusal::Io(cause) => refuse(ErrorKind::Name, &ReadError::Io(cause).to_string())
                .note("a path starts at the folder of the importing file or, in Rust source, at that of the crate's Cargo.toml"),
        })?;
        if !real.is_file() {
            return Err(refuse(ErrorKind::Name, "it is not a file").into());
        }
        if let Some(start) = self
            .open
            .iter()
            .position(|open| open.file.as_ref() == Some(&real))
        {
            let files = self.open[start..]
                .iter()
                .map(|open| &open.shown)
                .chain([&shown]);
            let cycle: Vec<String> = files
                .map(|file| format!("`{}`", with_slashes(file)))
                .collect();
            let error =
                refuse(ErrorKind::Name, "the imports form a cycle").note(cycle.join(" imports "));
            return Err(error
                .help("move what they share to a file of its own")
                .into());
        }
        if self.open.len() > limits::IMPORT_DEPTH {
            let cause = format!(
                "imports nest deeper than the limit of {}",
                limits::IMPORT_DEPTH
            );
            return Err(refuse(ErrorKind::Limit, &cause).into());
        }
        Ok(File {
            real,
            written,
            shown,
        })
    }

    /// Reads the `file` that `path` named. Until [`Self::close`], paths start at its folder.
    pub fn open(&mut self, file: &File, path: &Name) -> Result<Source, Box<Diagnostic>> {
        let concealed = self.confinement.is_some()
            && file.real.extension().is_none_or(|ending| ending != "rslr");
        self.files_read.push(file.written.clone());
        let text = file::read(&file.real).map_err(|cause| match cause {
            ReadError::Encoding(_) if concealed => Diagnostic::concealed(path.span),
            _ => file::unreadable(&cause, &path.text, path.span),
        })?;
        self.open.push(Open {
            file: Some(file.real.clone()),
            shown: file.shown.clone(),
            folder: file.real.parent().map(Path::to_owned),
        });
        let source = Source::new(with_slashes(&file.shown), &text);
        Ok(Source {
            concealed_by: concealed.then_some(path.span),
            ..source
        })
    }

    pub fn close(&mut self) {
        self.open.pop();
    }
}
