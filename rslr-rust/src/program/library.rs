//! The part of Rust's library that the subset has, written in the subset itself under `library/`.
//!
//! A function uses few of its routines, and parsing them all would take longer than the rest of a translation. So the
//! text is cut into routines by its indentation, and each is parsed when its name is first looked up.

use std::cell::OnceCell;
use std::collections::HashMap;
use std::fmt;

use syn::Item;

use super::{Author, Routine};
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

/// The library's text, and what has been parsed of it.
pub struct Library {
    types: Vec<Item>,
    pieces: HashMap<&'static str, Vec<Piece>>,
}

/// One routine.
struct Piece {
    /// The first line of its `impl`, if it has one.
    header: Option<&'static str>,
    text: String,
    is_public: bool,
    item: OnceCell<Item>,
}

impl Default for Library {
    fn default() -> Self {
        let mut pieces: HashMap<_, Vec<Piece>> = HashMap::new();
        let (mut header, mut current) = (None, "");
        for line in ROUTINES.iter().flat_map(|text| text.lines()) {
            let unindented = if header.is_some() {
                line.strip_prefix("    ").unwrap_or(line)
            } else {
                line
            };
            let declaration = unindented.strip_prefix("pub ").unwrap_or(unindented);
            if line.starts_with("impl") || (line == "}" && header.is_some()) {
                header = header.is_none().then_some(line);
            } else if let Some(rest) = declaration
                .strip_prefix("fn ")
                .or(declaration.strip_prefix("const "))
            {
                current = rest.split(['(', '<', ':']).next().unwrap_or(rest);
                let piece = Piece {
                    header,
                    text: line.into(),
                    is_public: declaration != unindented,
                    item: OnceCell::new(),
                };
                pieces.entry(current).or_default().push(piece);
            } else if !line.trim_start().starts_with("//")
                && let Some(piece) = pieces.get_mut(current).and_then(|pieces| pieces.last_mut())
            {
                piece.text += line;
            }
        }
        Library {
            types: syn::parse_str::<syn::File>(TYPES)
                .expect("the library's types parse")
                .items,
            pieces,
        }
    }
}

impl Library {
    pub(super) fn types(&self) -> &[Item] {
        &self.types
    }

    /// The routines with this name that `author` can see.
    pub(crate) fn routines(
        &self,
        name: &str,
        author: Author,
    ) -> impl Iterator<Item = Routine<'_>> + use<'_> {
        let visible = self
            .pieces
            .get(name)
            .into_iter()
            .flatten()
            .filter(move |piece| piece.is_public || author == Author::Library);
        visible.flat_map(|piece| match piece.item.get_or_init(|| piece.parse()) {
            Item::Impl(block) => Routine::all_in(block, Author::Library),
            Item::Fn(function) => vec![Routine::function(
                &function.attrs,
                &function.sig,
                &function.block,
                None,
                Author::Library,
            )],
            _ => Vec::new(),
        })
    }

    /// A function that is in no `impl`.
    pub(crate) fn function(&self, name: &str, author: Author) -> Option<Routine<'_>> {
        self.routines(name, author)
            .find(|routine| routine.owner.is_none())
    }
}

impl Piece {
    fn parse(&self) -> Item {
        let text = self.header.map_or_else(
            || self.text.clone(),
            |header| format!("{header}{}}}", self.text),
        );
        let mut item = syn::parse_str(&text)
            .unwrap_or_else(|error| panic!("the library's `{text}` does not parse: {error}"));
        macros::open(&mut item);
        item
    }
}

impl fmt::Debug for Library {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Library").finish_non_exhaustive()
    }
}
