//! What the macro leaves beside a program's code, for all that is not sampling. It is plain data until it is asked for.

use std::sync::OnceLock;

use rslr_core::bounds::Bounds;
use rslr_engine::Compiled;
pub use rslr_engine::embedding::Embedded;

/// One entry of a macro call.
#[derive(Debug)]
pub struct Entry {
    source: &'static Embedded,
    item: usize,
    names: &'static [&'static str],
    leaves: &'static [usize],
    encoded_bounds: &'static [u64],
    bounds: OnceLock<Bounds>,
    compiled: OnceLock<Compiled>,
}

impl Entry {
    /// The `def` at index `item` of `source`. Each argument has a name, and so many numbers in `leaves`.
    pub const fn new(
        source: &'static Embedded,
        item: usize,
        names: &'static [&'static str],
        leaves: &'static [usize],
        encoded_bounds: &'static [u64],
    ) -> Entry {
        Entry {
            source,
            item,
            names,
            leaves,
            encoded_bounds,
            bounds: OnceLock::new(),
            compiled: OnceLock::new(),
        }
    }

    pub(crate) fn leaves(&self) -> impl Iterator<Item = usize> {
        self.leaves.iter().copied()
    }

    pub(crate) fn bounds(&self) -> &Bounds {
        self.bounds.get_or_init(|| Bounds::decode(self.encoded_bounds, self.names))
    }

    pub(crate) fn compiled(&self) -> &Compiled {
        self.compiled.get_or_init(|| self.source.compiled(self.item, self.bounds().clone()))
    }
}
