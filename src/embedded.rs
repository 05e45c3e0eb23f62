//! What the macro leaves beside a program's code, for all that is not sampling. It is plain data until it is asked for.

use alloc::boxed::Box;

use once_cell::race::OnceBox;

#[cfg(feature = "engine")]
pub use rslr_engine::embedding::Embedded;
use rslr_runtime::bounds::{self, Bounds};

/// In place of the text of a macro call, which only the engine reads.
#[cfg(not(feature = "engine"))]
#[derive(Debug)]
pub struct Embedded;

#[cfg(not(feature = "engine"))]
impl Embedded {
    /// Drops the texts.
    pub const fn new(
        _texts: &'static [(&'static str, &'static str)],
        _imports: &'static [usize],
    ) -> Embedded {
        Embedded
    }
}

/// One entry of a macro call.
#[derive(Debug)]
#[cfg_attr(
    not(feature = "engine"),
    expect(dead_code, reason = "only the engine reads the text")
)]
pub struct Entry {
    source: &'static Embedded,
    item: usize,
    names: &'static [&'static str],
    leaves: &'static [usize],
    encoded_bounds: &'static [u64],
    bounds: OnceBox<Bounds>,
    #[cfg(feature = "engine")]
    compiled: OnceBox<crate::Compiled>,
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
            bounds: OnceBox::new(),
            #[cfg(feature = "engine")]
            compiled: OnceBox::new(),
        }
    }

    pub(crate) fn leaves(&self) -> impl Iterator<Item = usize> {
        self.leaves.iter().copied()
    }

    pub(crate) fn bounds(&self) -> &Bounds {
        self.bounds
            .get_or_init(|| Box::new(bounds::decode(self.encoded_bounds, self.names)))
    }

    #[cfg(feature = "engine")]
    pub(crate) fn compiled(&self) -> &crate::Compiled {
        self.compiled
            .get_or_init(|| Box::new(self.source.compiled(self.item, self.bounds().clone())))
    }
}
