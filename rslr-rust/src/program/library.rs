//! The part of Rust's library that the subset has, written in the subset itself under `library/`.
//!
//! A function uses few of its routines, and parsing them all would take longer than the rest of a translation. So the
//! text is cut into routines by its indentation, and each is parsed when its name is first looked up.

use std::cell::OnceCell;
use std::collections::HashMap;
use std::fmt;
use std::sync::LazyLock;

use syn::Item;
use syn::visit_mut::VisitMut;

use super::{Author, Owner, Routine};
use crate::macros;

const TYPES: &str = include_str!("../../library/types.rs");
/// Of two methods with one name, the first whose `impl` fits is taken.
const ROUTINES: [&str; 7] = [
    include_str!("../../library/integers.rs"),
    include_str!("../../library/options.rs"),
    include_str!("../../library/lists.rs"),
    include_str!("../../library/ranges.rs"),
    include_str!("../../library/iterators.rs"),
    include_str!("../../library/draws.rs"),
    include_str!("../../library/values.rs"),
];

/// The text, cut up. Unlike syntax trees, it can outlast one expansion of the macro.
static INDEX: LazyLock<Index> = LazyLock::new(Index::new);

#[derive(Default)]
struct Index {
    /// The first line of each `impl`.
    headers: Vec<&'static str>,
    pieces: Vec<Piece>,
    named: HashMap<&'static str, Vec<usize>>,
}

/// One routine.
struct Piece {
    header: Option<usize>,
    text: String,
    is_public: bool,
}

/// What has been parsed of the library.
pub struct Library {
    types: Vec<Item>,
    headers: Vec<OnceCell<Box<syn::ItemImpl>>>,
    pieces: Vec<OnceCell<Box<syn::ImplItem>>>,
}

impl Index {
    fn new() -> Index {
        let (mut index, mut header) = (Index::default(), None);
        for line in ROUTINES.iter().flat_map(|text| text.lines()) {
            let unindented = header
                .and_then(|_| line.strip_prefix("    "))
                .unwrap_or(line);
            let declaration = unindented.strip_prefix("pub ").unwrap_or(unindented);
            if line.starts_with("impl") {
                header = Some(index.headers.len());
                index.headers.push(line);
            } else if line == "}" && header.is_some() {
                header = None;
            } else if let Some(rest) = declaration
                .strip_prefix("fn ")
                .or(declaration.strip_prefix("const "))
            {
                let name = rest.split(['(', '<', ':']).next().unwrap_or(rest);
                index
                    .named
                    .entry(name)
                    .or_default()
                    .push(index.pieces.len());
                index.pieces.push(Piece {
                    header,
                    text: line.into(),
                    is_public: declaration != unindented,
                });
            } else if !line.trim_start().starts_with("//")
                && let Some(piece) = index.pieces.last_mut()
            {
                piece.text += line;
            }
        }
        index
    }

    /// The pieces with this name that `author` can see.
    fn visible(&self, name: &str, author: Author) -> impl Iterator<Item = usize> {
        let pieces = self.named.get(name).into_iter().flatten().copied();
        pieces.filter(move |&piece| self.pieces[piece].is_public || author == Author::Library)
    }
}

fn parsed<T: syn::parse::Parse>(text: &str) -> T {
    syn::parse_str(text)
        .unwrap_or_else(|error| panic!("the library's `{text}` does not parse: {error}"))
}

impl Default for Library {
    fn default() -> Self {
        Library {
            types: parsed::<syn::File>(TYPES).items,
            headers: vec![OnceCell::new(); INDEX.headers.len()],
            pieces: vec![OnceCell::new(); INDEX.pieces.len()],
        }
    }
}

impl Library {
    pub(super) fn types(&self) -> &[Item] {
        &self.types
    }

    fn owner(&self, piece: usize) -> Option<Owner<'_>> {
        let header = INDEX.pieces[piece].header?;
        Some(Owner::of(self.headers[header].get_or_init(|| {
            parsed(&format!("{}}}", INDEX.headers[header]))
        })))
    }

    fn routine(&self, piece: usize) -> Option<Routine<'_>> {
        let item = self.pieces[piece].get_or_init(|| {
            let mut item = parsed(&INDEX.pieces[piece].text);
            macros::Opener.visit_impl_item_mut(&mut item);
            Box::new(item)
        });
        Routine::member(item, self.owner(piece), Author::Library)
    }

    /// The first method or constant with this name that `author` can see, and whose `impl` fits.
    pub(super) fn associated<'a>(
        &'a self,
        name: &str,
        author: Author,
        mut fits: impl FnMut(Owner<'a>) -> bool,
    ) -> Option<Routine<'a>> {
        self.routine(
            INDEX
                .visible(name, author)
                .find(|&piece| self.owner(piece).is_some_and(&mut fits))?,
        )
    }

    /// A function that is in no `impl`.
    pub(crate) fn function(&self, name: &str, author: Author) -> Option<Routine<'_>> {
        self.routine(
            INDEX
                .visible(name, author)
                .find(|&piece| INDEX.pieces[piece].header.is_none())?,
        )
    }
}

impl fmt::Debug for Library {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Library").finish_non_exhaustive()
    }
}
