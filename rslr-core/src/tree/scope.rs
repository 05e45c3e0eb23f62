//! What each name means. A module keeps this, so that a later question is checked without its program.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::nodes::{DefId, Var};
use crate::language::types::Type;
use crate::support::source::Span;

/// All that a term at the end of a program can name.
#[derive(Clone, Debug, Default)]
pub(crate) struct Scope {
    /// The program's items and imports.
    pub names: Arc<Namespace>,
    /// The modules of the standard library that have been checked so far.
    pub library: BTreeMap<&'static str, Arc<Namespace>>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Meaning {
    Local(Var),
    Def(DefId),
    /// The name at this index of an `enum`.
    EnumName(usize),
    /// `true` or `false`, where the program gives them no other.
    Truth(bool),
    /// Something whose error is already reported.
    Broken,
}

/// How a name came into a namespace.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Arrival {
    Defined {
        public: bool,
    },
    /// By a `use` that names it.
    Named,
    /// With a whole file. An item of the same name shadows such a name, so a file may gain items.
    WithFile,
    /// With a whole module of the standard library. A file's item shadows such a name too, so the library may gain
    /// items.
    WithModule,
    /// With a whole module, for an item that [gives way](crate::language::library::gives_way) to any other of its name.
    Yielding,
}

#[derive(Clone, Debug)]
pub(crate) struct Entry<T> {
    pub meaning: T,
    pub arrival: Arrival,
    /// Where the name came into this namespace.
    pub span: Span,
    /// Where the item is defined, which tells one item from another.
    pub definition: Span,
}

/// Entries by name. The map is ordered, so that errors and suggestions are the same in every build.
pub(crate) type Table<T> = BTreeMap<String, Entry<T>>;

/// The items that one source can name.
#[derive(Clone, Debug, Default)]
pub(crate) struct Namespace {
    pub values: Table<Meaning>,
    pub types: Table<Type>,
    /// The files and modules that were imported whole, to explain a private name.
    pub imported: Vec<Arc<Namespace>>,
    /// Whether an import failed, so that any unknown name may be one of its own.
    pub incomplete: bool,
    /// Every `def` of the source, to explain a use that comes too early.
    pub announced: BTreeMap<String, Span>,
}

impl Namespace {
    /// The place of `name` in its `enum`, if it is a member of one.
    pub fn enum_name(&self, name: &str) -> Option<usize> {
        if let Meaning::EnumName(index) = self.values.get(name)?.meaning {
            Some(index)
        } else {
            None
        }
    }
}
