//! What a name means, and what to say when it means nothing.

use super::Checker;
use super::attributes::CFG_ON_CALLS;
use crate::language::library;
use crate::language::types::Type;
use crate::support::error::{Diagnostic, ErrorKind};
use crate::support::source::Span;
use crate::syntax::ast::{Name, Path};
use crate::tree::scope::{Arrival, Entry, Meaning, Namespace, Table};
use crate::tree::{DefId, Module};

impl Namespace {
    pub(super) fn announce(&mut self, defs: impl DoubleEndedIterator<Item = Name>) {
        self.announced
            .extend(defs.rev().map(|name| (name.text, name.span)));
    }

    /// Whether the item at `path` is a template, if there is one and it has no error.
    pub(super) fn is_template(&self, module: &Module, path: &Path) -> Option<bool> {
        if let Some(library) = &path.module {
            return library::is_template(&library.text, &path.name.text);
        }
        match self.values.get(&path.name.text)?.meaning {
            Meaning::Def(def) => Some(!module[def].template.is_empty()),
            Meaning::Broken => None,
            _ => Some(false),
        }
    }

    pub(super) fn define_broken(&mut self, name: &Name, public: bool) {
        self.values
            .entry(name.text.clone())
            .or_insert(Entry::defined(name, Meaning::Broken, public));
        self.types
            .entry(name.text.clone())
            .or_insert(Entry::defined(name, Type::unknown(), public));
    }

    pub(super) fn own_defs(&self) -> Vec<DefId> {
        let own = |entry: &Entry<Meaning>| match (entry.meaning, entry.arrival) {
            (Meaning::Def(def), Arrival::Defined { .. }) => Some(def),
            _ => None,
        };
        let mut defs: Vec<DefId> = self.values.values().filter_map(own).collect();
        defs.sort();
        defs
    }

    /// The error of asking this module, whose name is `module`, for an item that it does not export.
    pub(super) fn not_exported(&self, module: &str, name: &Name) -> Diagnostic {
        if let Some(definition) = self.private(&name.text) {
            return private(name, definition);
        }
        let exported = exports(&self.values)
            .map(|(name, _)| name)
            .chain(exports(&self.types).map(|(name, _)| name));
        let error = Diagnostic::new(
            ErrorKind::Name,
            format!("`{module}` has no item `{}`", name.text),
            name.span,
            "not found",
        );
        in_library(error.suggest(&name.text, exported), &name.text)
    }

    fn private(&self, name: &str) -> Option<Span> {
        fn find<T>(table: &Table<T>, name: &str) -> Option<Span> {
            table
                .get(name)
                .filter(|entry| entry.arrival == Arrival::Defined { public: false })
                .map(|entry| entry.span)
        }
        find(&self.values, name).or_else(|| find(&self.types, name))
    }
}

impl<T> Entry<T> {
    fn defined(name: &Name, meaning: T, public: bool) -> Self {
        Entry {
            meaning,
            arrival: Arrival::Defined { public },
            span: name.span,
            definition: name.span,
        }
    }

    pub(super) fn is_exported(&self) -> bool {
        self.arrival == Arrival::Defined { public: true }
    }
}

pub(super) fn exports<T>(table: &Table<T>) -> impl Iterator<Item = (&str, &Entry<T>)> {
    table
        .iter()
        .filter(|(_, entry)| entry.is_exported())
        .map(|(name, entry)| (name.as_str(), entry))
}

/// Adds `entry`, or gives the entry that it clashes with.
pub(super) fn insert<T: Clone>(
    table: &mut Table<T>,
    name: &str,
    entry: Entry<T>,
) -> Result<(), Entry<T>> {
    match (
        table.get(name).map(|earlier| (earlier.arrival, earlier)),
        entry.arrival,
    ) {
        (Some(_), Arrival::Yielding) => Ok(()),
        (None | Some((Arrival::Yielding, _)), _)
        | (Some((Arrival::WithFile | Arrival::WithModule, _)), Arrival::Defined { .. })
        | (Some((Arrival::WithModule, _)), Arrival::WithFile) => {
            table.insert(name.to_owned(), entry);
            Ok(())
        }
        (Some((Arrival::Defined { .. }, _)), Arrival::WithFile | Arrival::WithModule)
        | (Some((Arrival::WithFile, _)), Arrival::WithModule) => Ok(()),
        (Some((Arrival::Named, earlier)), Arrival::Named) => Err(earlier.clone()),
        (Some((_, earlier)), _) if earlier.definition == entry.definition => Ok(()),
        (Some((_, earlier)), _) => Err(earlier.clone()),
    }
}

impl Checker<'_> {
    pub(super) fn define_value(&mut self, name: &Name, meaning: Meaning, public: bool) {
        match insert(
            &mut self.names_mut().values,
            &name.text,
            Entry::defined(name, meaning, public),
        ) {
            Err(earlier) if !matches!(earlier.meaning, Meaning::Broken) => {
                let has_cfg = |meaning: Meaning| {
                    matches!(meaning, Meaning::Def(def)
                        if self.module()[def].rust.attributes.iter().any(|attribute| attribute.name() == "cfg"))
                };
                let error = defined_twice(name, earlier.span);
                self.report(if has_cfg(meaning) || has_cfg(earlier.meaning) {
                    error
                        .note("a macro cannot tell which `cfg` holds, so it checks every item")
                        .help(CFG_ON_CALLS)
                } else {
                    error
                });
            }
            _ => {}
        }
    }

    pub(super) fn define_type(&mut self, name: &Name, ty: Type, public: bool) {
        if name.text == "N" {
            return self.report(Diagnostic::new(
                ErrorKind::Name,
                "`N` is the type of numbers",
                name.span,
                "choose another name",
            ));
        }
        match insert(
            &mut self.names_mut().types,
            &name.text,
            Entry::defined(name, ty, public),
        ) {
            Err(earlier) if !earlier.meaning.is_unknown() => {
                self.report(defined_twice(name, earlier.span))
            }
            _ => {}
        }
    }

    pub(super) fn value_named(&mut self, path: &Path) -> Meaning {
        let (name, stands_alone) = (&path.name.text, path.module.is_none());
        match (
            self.locals.get(name).and_then(|shadowed| shadowed.last()),
            name.parse(),
        ) {
            (Some(&var), _) if stands_alone => Meaning::Local(var),
            (_, Ok(truth)) if stands_alone && !self.names.values.contains_key(name) => {
                Meaning::Truth(truth)
            }
            _ => self
                .look_up(path, |names| &names.values, Self::unknown_value)
                .unwrap_or(Meaning::Broken),
        }
    }

    pub(super) fn type_named(&mut self, path: &Path) -> Type {
        if path.module.is_none() && path.name.text == "N" {
            return Type::NAT;
        }
        match self.look_up(path, |names| &names.types, Self::unknown_type_name) {
            Some(ty) if ty.is_known() => ty,
            _ => self.unknown_type(),
        }
    }

    fn look_up<T: Clone>(
        &mut self,
        path: &Path,
        table: fn(&Namespace) -> &Table<T>,
        unknown: fn(&Self, &Name) -> Diagnostic,
    ) -> Option<T> {
        let name = &path.name;
        if let Some(module) = &path.module {
            let names = self.library_module(module)?;
            let found = table(&names)
                .get(&name.text)
                .filter(|entry| entry.is_exported());
            if found.is_none() {
                self.report(names.not_exported(&module.text, name));
            }
            return found.map(|entry| entry.meaning.clone());
        }
        let found = table(&self.names)
            .get(&name.text)
            .map(|entry| entry.meaning.clone());
        if found.is_none() && !self.names.incomplete {
            let hidden = self
                .names
                .imported
                .iter()
                .find_map(|names| names.private(&name.text));
            self.report(hidden.map_or_else(
                || unknown(self, name),
                |definition| private(name, definition),
            ));
        }
        found
    }

    fn unknown_value(&self, Name { text, span }: &Name) -> Diagnostic {
        let error = Diagnostic::new(
            ErrorKind::Name,
            format!("cannot find `{text}`"),
            *span,
            "not in scope",
        );
        match self.names.announced.get(text) {
            Some(definition) if definition < span => error
                .note("a `def` cannot name itself, since that could run for ever")
                .help("loop with `recursion`, which runs its step once for each digit of a number"),
            Some(definition) => error
                .label(*definition, "it is defined later")
                .help("a `def` sees earlier items only: move this one up"),
            None => {
                let locals = self
                    .scope
                    .iter()
                    .map(|&var| self.module()[var].name.as_str())
                    .filter(|name| *name != "_");
                let items = self.names.values.keys().map(String::as_str);
                let words = [
                    "S0",
                    "S1",
                    "P",
                    "rand",
                    "recursion",
                    "fst",
                    "snd",
                    "true",
                    "false",
                ];
                let error = in_library(error, text);
                if error.has_help() {
                    error
                } else {
                    error.suggest(text, locals.chain(items).chain(words))
                }
            }
        }
    }

    fn unknown_type_name(&self, Name { text, span }: &Name) -> Diagnostic {
        let error = Diagnostic::new(
            ErrorKind::Name,
            format!("cannot find the type `{text}`"),
            *span,
            "not in scope",
        )
        .suggest(
            text,
            self.names.types.keys().map(String::as_str).chain(["N"]),
        );
        if error.has_help() {
            error
        } else {
            error.help("the type of numbers, and of truth values, is `N`")
        }
    }
}

fn defined_twice(name: &Name, earlier: Span) -> Diagnostic {
    Diagnostic::new(
        ErrorKind::Name,
        format!("`{}` is defined twice", name.text),
        name.span,
        "again here",
    )
    .label(earlier, "first here")
    .help("rename one of them")
}

fn private(name: &Name, definition: Span) -> Diagnostic {
    Diagnostic::new(
        ErrorKind::Name,
        format!("`{}` is private", name.text),
        name.span,
        "used here",
    )
    .label(definition, "defined here, without `pub`")
}

/// Points to the standard library's items of this name, if it has any.
fn in_library(error: Diagnostic, name: &str) -> Diagnostic {
    let paths: Vec<String> = library::modules_with(name)
        .map(|module| format!("`{module}::{name}`"))
        .collect();
    if paths.is_empty() {
        error
    } else {
        error.help(format!("the standard library has {}", paths.join(" and ")))
    }
}
