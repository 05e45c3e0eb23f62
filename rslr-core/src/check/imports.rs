//! `use`: the standard library's modules, and files.

use std::sync::Arc;

use super::names::{exports, insert};
use super::{Checker, IMPORTED_NAME};
use crate::language::library;
use crate::support::error::{Diagnostic, ErrorKind};
use crate::support::source::{Source, Span};
use crate::support::stack::grow;
use crate::syntax::ast::{Name, Use};
use crate::tree::Recording;
use crate::tree::scope::{Arrival, Entry, Namespace, Table};

impl Checker<'_> {
    pub(super) fn import(&mut self, import: &Use) {
        let (names, span) = match import {
            Use::File(name) | Use::All(name) | Use::Some(name, _)
                if self.must_stop(name.span, 0) =>
            {
                (None, name.span)
            }
            Use::File(path) => (self.file(path), path.span),
            Use::All(module) => (self.library_module(module), module.span),
            Use::Some(module, items) => return self.import_named(module, items),
            Use::Broken => (None, Span::default()),
        };
        let names = names.filter(|names| !self.must_stop(span, copying_work(names)));
        let Some(names) = names else {
            return self.names_mut().incomplete = true;
        };
        let how = if let Use::All(module) = import {
            Import::Module(&module.text)
        } else {
            Import::File
        };
        let mut clashes = admit(&mut self.names_mut().values, &names.values, how, span);
        clashes.extend(admit(&mut self.names_mut().types, &names.types, how, span));
        self.imported_twice(&clashes, span);
        self.names_mut().imported.push(names);
    }

    fn import_named(&mut self, module: &Name, items: &[Name]) {
        let names = self.library_module(module);
        for item in items {
            let Some(names) = &names else {
                self.names_mut().define_broken(item, false);
                continue;
            };
            if !names.values.get(&item.text).is_some_and(Entry::is_exported)
                && !names.types.get(&item.text).is_some_and(Entry::is_exported)
            {
                self.report(names.not_exported(&module.text, item));
                self.names_mut().incomplete = true;
            }
            let mut clashes = admit(
                &mut self.names_mut().values,
                &names.values,
                Import::Item(&item.text),
                item.span,
            );
            clashes.extend(admit(
                &mut self.names_mut().types,
                &names.types,
                Import::Item(&item.text),
                item.span,
            ));
            self.imported_twice(&clashes, item.span);
        }
    }

    fn imported_twice(&mut self, clashes: &[(String, Span)], span: Span) {
        let Some((_, earlier)) = clashes.first() else {
            return;
        };
        let names: Vec<String> = clashes
            .iter()
            .map(|(name, _)| format!("`{name}`"))
            .collect();
        let message = format!(
            "{} {} imported twice",
            names.join(", "),
            if names.len() == 1 { "is" } else { "are" }
        );
        self.report(
            Diagnostic::new(ErrorKind::Name, message, span, "again here")
                .label(*earlier, "first here")
                .help("import each name once; an item of the standard library is always in scope by its full name, as `unary::add` is"),
        );
    }

    pub(super) fn library_module(&mut self, module: &Name) -> Option<Arc<Namespace>> {
        let Some(&(name, text)) = library::MODULES
            .iter()
            .find(|(name, _)| *name == module.text)
        else {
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
        if !self.shared.module.scope.library.contains_key(name) {
            let source = Source {
                is_library: true,
                ..Source::new(format!("<library>/{name}.rslr"), text)
            };
            let names = self.check_source(source.into(), Some(name));
            self.shared.module.scope.library.insert(name, names);
        }
        self.shared.module.scope.library.get(name).cloned()
    }

    fn file(&mut self, path: &Name) -> Option<Arc<Namespace>> {
        if let Some(Recording { texts, imports }) = &self.shared.replayed {
            let index = imports[self.shared.module.recording.imports.len()];
            return self.file_at(index, Some(texts[index].clone()));
        }
        let file = self
            .shared
            .loader
            .locate(path)
            .map_err(|error| self.report(*error))
            .ok()?;
        if let Some(&index) = self.shared.file_indices.get(&file.real) {
            return self.file_at(index, None);
        }
        let source = self
            .shared
            .loader
            .open(&file, path)
            .map_err(|error| self.report(*error))
            .ok()?;
        let index = self.shared.module.recording.texts.len();
        let names = self.file_at(index, Some(source.into()));
        self.shared.loader.close();
        self.shared.file_indices.insert(file.real, index);
        names
    }

    /// What the file at `index` of the recording offers. Its `source` is needed the first time.
    fn file_at(&mut self, index: usize, source: Option<Arc<Source>>) -> Option<Arc<Namespace>> {
        self.shared.module.recording.imports.push(index);
        if let Some(names) = self.shared.checked_files.get(&index) {
            return names.clone();
        }
        let source = source?;
        self.shared.module.recording.texts.push(source.clone());
        let (concealed, earlier_errors) = (source.concealed_by.is_some(), self.shared.errors.len());
        let names = self.check_source(source, None);
        // What is left of a broken file would tell which words it holds.
        let names =
            Some(names).filter(|_| !concealed || self.shared.errors.len() == earlier_errors);
        self.shared.checked_files.insert(index, names.clone());
        names
    }

    fn check_source(
        &mut self,
        source: Arc<Source>,
        library: Option<&'static str>,
    ) -> Arc<Namespace> {
        let (mut reader, spelling) = self.shared.open(source);
        let mut checker = Checker {
            library,
            ..Checker::new(self.shared, spelling)
        };
        grow(|| checker.program(&mut reader));
        checker.names
    }
}

fn copying_work(names: &Namespace) -> usize {
    names
        .values
        .keys()
        .chain(names.types.keys())
        .map(|name| IMPORTED_NAME + name.len())
        .sum()
}

#[derive(Clone, Copy)]
enum Import<'n> {
    File,
    Module(&'n str),
    Item(&'n str),
}

/// Copies the exports of `from` that `how` asks for. Gives each name that was taken, and where.
fn admit<T: Clone>(
    into: &mut Table<T>,
    from: &Table<T>,
    how: Import<'_>,
    span: Span,
) -> Vec<(String, Span)> {
    let (arrival, named) = match how {
        Import::File => (Arrival::WithFile, None),
        Import::Module(_) => (Arrival::WithModule, None),
        Import::Item(name) => (Arrival::Named, Some(name)),
    };
    exports(from)
        .filter(|(name, _)| named.is_none_or(|wanted| wanted == *name))
        .filter_map(|(name, entry)| {
            let is_yielding =
                matches!(how, Import::Module(module) if library::gives_way(module, name));
            let arrival = if is_yielding {
                Arrival::Yielding
            } else {
                arrival
            };
            let clash = insert(
                into,
                name,
                Entry {
                    arrival,
                    span,
                    ..entry.clone()
                },
            )
            .err()?;
            Some((name.to_owned(), clash.span))
        })
        .collect()
}
