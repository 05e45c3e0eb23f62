//! `use`: the standard library's modules, and files.

use std::collections::HashMap;
use std::fs;
use std::path::{Component, Path, PathBuf};
use std::rc::Rc;

use super::Checker;
use super::names::{Arrival, Entry, Namespace, Table, exports, insert};
use crate::error::{Diagnostic, ErrorKind};
use crate::source::{self, ReadError, Source, Span};
use crate::stack::grow;
use crate::syntax::tree::{Name, Use};
use crate::{library, limits};

/// Where `use "…"` may read. The default is nowhere.
#[derive(Clone, Debug, Default)]
pub struct Imports {
    /// Where the program's own paths start.
    pub folder: Option<PathBuf>,
    /// Whether a path that leads out of `folder` is refused.
    pub confined: bool,
    /// The file that holds the program, if one does, and the path that messages show for it.
    pub file: Option<(PathBuf, PathBuf)>,
}

impl Imports {
    /// For a program in `file`, which messages call `shown`. Its paths start where the file really is.
    pub fn of_file(file: &Path, shown: &Path) -> Imports {
        let real = fs::canonicalize(file).unwrap_or_else(|_| file.to_owned());
        Imports {
            folder: real.parent().map(Path::to_owned),
            confined: false,
            file: Some((file.to_owned(), shown.to_owned())),
        }
    }
}

/// A source that is being checked.
struct Open {
    file: Option<PathBuf>,
    /// The path that messages show. It is relative where the user's paths are.
    shown: PathBuf,
    folder: Option<PathBuf>,
}

pub(super) struct Loader {
    confined_to: Option<PathBuf>,
    /// The program, the file that it is importing, and so on.
    open: Vec<Open>,
    checked_files: HashMap<PathBuf, Rc<Namespace>>,
    checked_modules: HashMap<&'static str, Rc<Namespace>>,
    files_read: Vec<PathBuf>,
}

impl Loader {
    pub(super) fn new(imports: &Imports) -> Loader {
        let real = |path: &PathBuf| fs::canonicalize(path).unwrap_or_else(|_| path.clone());
        let folder = imports.folder.as_ref().map(real);
        let (file, shown) = imports.file.as_ref().map(|(file, shown)| (real(file), shown.clone())).unzip();
        Loader {
            confined_to: folder.clone().filter(|_| imports.confined),
            open: vec![Open { file, shown: shown.unwrap_or_default(), folder }],
            checked_files: HashMap::new(),
            checked_modules: HashMap::new(),
            files_read: Vec::new(),
        }
    }

    pub(super) fn into_files(self) -> Vec<PathBuf> {
        self.files_read
    }

    /// Finds the file that `path` names, as long as it may be read now.
    fn locate(&mut self, path: &Name) -> Result<(PathBuf, PathBuf), Box<Diagnostic>> {
        let importer = self.open.last().expect("the program itself is open");
        let shown = tidy(&importer.shown.parent().unwrap_or(Path::new("")).join(&path.text));
        let refuse = |kind, cause: String| {
            Diagnostic::new(
                kind,
                format!("cannot import `{}`: {cause}", path.text),
                path.span,
                "imported here",
            )
        };
        let Some(folder) = &importer.folder else {
            let error = refuse(ErrorKind::Name, "this program may read no file".into());
            return Err(error.help("the caller can allow a folder, with `Compiler::imports_from`").into());
        };
        let written = folder.join(&path.text);
        // The written path is tested first, so that no error tells which files exist outside.
        let outside = |path: &Path| self.confined_to.as_ref().is_some_and(|root| !path.starts_with(root));
        let real = fs::canonicalize(&written);
        if outside(&tidy(&written)) || real.as_deref().is_ok_and(outside) {
            return Err(refuse(
                ErrorKind::Name,
                "it is outside the folder that imports may come from".into(),
            )
            .into());
        }
        let real = real.map_err(|cause| {
            refuse(ErrorKind::Name, ReadError::Io(cause).to_string())
                .note("a path starts at the folder of the importing file or, in Rust source, at that of the crate's Cargo.toml")
        })?;
        if !real.is_file() {
            return Err(refuse(ErrorKind::Name, "it is not a file".into()).into());
        }
        if let Some(start) = self.open.iter().position(|open| open.file.as_ref() == Some(&real)) {
            let files = self.open[start..].iter().map(|open| &open.shown).chain([&shown]);
            let cycle: Vec<String> = files.map(|file| format!("`{}`", file.display())).collect();
            let error =
                refuse(ErrorKind::Name, "the imports form a cycle".into()).note(cycle.join(" imports "));
            return Err(error.help("move what they share to a file of its own").into());
        }
        if self.open.len() > limits::IMPORT_DEPTH {
            return Err(refuse(
                ErrorKind::Limit,
                format!("imports nest deeper than the limit of {}", limits::IMPORT_DEPTH),
            )
            .into());
        }
        if !self.checked_files.contains_key(&real) {
            self.files_read.push(written);
        }
        Ok((real, shown))
    }
}

/// The path without `.`, and without a `..` that follows a name.
fn tidy(path: &Path) -> PathBuf {
    let mut tidied = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if tidied.file_name().is_some() => _ = tidied.pop(),
            other => tidied.push(other),
        }
    }
    tidied
}

impl Checker<'_> {
    pub(super) fn import(&mut self, import: &Use) {
        let (names, span) = match import {
            Use::File(path) => (self.file(path), path.span),
            Use::All(module) => (self.library_module(module), module.span),
            Use::Some(module, items) => return self.import_named(module, items),
            Use::Broken => (None, Span::default()),
        };
        let Some(names) = names else { return self.names.incomplete = true };
        let mut clashes = admit(&mut self.names.values, &names.values, None, span);
        clashes.extend(admit(&mut self.names.types, &names.types, None, span));
        self.imported_twice(&clashes, span);
        self.names.imported.push(names);
    }

    fn import_named(&mut self, module: &Name, items: &[Name]) {
        let names = self.library_module(module);
        for item in items {
            let Some(names) = &names else {
                self.names.define_broken(item, false);
                continue;
            };
            if !names.values.get(&item.text).is_some_and(Entry::is_exported)
                && !names.types.get(&item.text).is_some_and(Entry::is_exported)
            {
                self.report(names.not_exported(&module.text, item));
                self.names.incomplete = true;
            }
            let mut clashes = admit(&mut self.names.values, &names.values, Some(&item.text), item.span);
            clashes.extend(admit(&mut self.names.types, &names.types, Some(&item.text), item.span));
            self.imported_twice(&clashes, item.span);
        }
    }

    fn imported_twice(&mut self, clashes: &[(String, Span)], span: Span) {
        let Some((_, earlier)) = clashes.first() else { return };
        let names: Vec<String> = clashes.iter().map(|(name, _)| format!("`{name}`")).collect();
        let message =
            format!("{} {} imported twice", names.join(", "), if names.len() == 1 { "is" } else { "are" });
        self.report(
            Diagnostic::new(ErrorKind::Name, message, span, "again here")
                .label(*earlier, "first here")
                .help("import each name once; an item of the standard library is always in scope by its full name, as `unary::add` is"),
        );
    }

    pub(super) fn library_module(&mut self, module: &Name) -> Option<Rc<Namespace>> {
        let Some(&(name, text)) = library::MODULES.iter().find(|(name, _)| *name == module.text) else {
            let modules = library::MODULES.map(|(name, _)| name);
            let error = Diagnostic::new(
                ErrorKind::Name,
                format!("there is no module `{}`", module.text),
                module.span,
                "not a module",
            );
            self.report(if self.names.types.contains_key(&module.text) {
                error.help("the names of an `enum` stand alone, with no `::`")
            } else {
                error.suggest(&module.text, modules).note(format!(
                    "the modules are `{}`; a file is imported as `use \"file.rslr\";`",
                    modules.join("`, `")
                ))
            });
            return None;
        };
        if !self.shared.loader.checked_modules.contains_key(name) {
            let names = self.check_source(Source::new(format!("<library>/{name}.rslr"), text));
            self.shared.loader.checked_modules.insert(name, names);
        }
        self.shared.loader.checked_modules.get(name).cloned()
    }

    fn file(&mut self, path: &Name) -> Option<Rc<Namespace>> {
        let (real, shown) = self.shared.loader.locate(path).map_err(|error| self.report(*error)).ok()?;
        if let Some(names) = self.shared.loader.checked_files.get(&real) {
            return Some(names.clone());
        }
        let text =
            source::read(&real).map_err(|cause| self.report(cause.diagnostic(&path.text, path.span))).ok()?;
        let source = Source::new(shown.display().to_string(), &text);
        self.shared.loader.open.push(Open {
            folder: real.parent().map(Path::to_owned),
            file: Some(real.clone()),
            shown,
        });
        let names = self.check_source(source);
        self.shared.loader.open.pop();
        self.shared.loader.checked_files.insert(real, names.clone());
        Some(names)
    }

    fn check_source(&mut self, source: Source) -> Rc<Namespace> {
        let (program, spelling) = self.shared.parse(source);
        let mut checker = Checker::new(self.shared, spelling);
        grow(|| checker.program(&program));
        Rc::new(checker.names)
    }
}

/// Copies the exports of `from`, or the one that is `named`. Gives each name that was taken, and where.
fn admit<T: Clone>(
    into: &mut Table<T>,
    from: &Table<T>,
    named: Option<&str>,
    span: Span,
) -> Vec<(String, Span)> {
    let arrival = if named.is_some() { Arrival::Named } else { Arrival::Wholesale };
    exports(from)
        .filter(|(name, _)| named.is_none_or(|wanted| wanted == *name))
        .filter_map(|(name, entry)| {
            let clash = insert(into, name, Entry { arrival, span, ..entry.clone() }).err()?;
            Some((name.to_owned(), clash.span))
        })
        .collect()
}
