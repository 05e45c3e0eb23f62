//! The data that the macro leaves beside a program's code, for everything but sampling. It is decoded on first use.

use alloc::boxed::Box;

use once_cell::race::OnceBox;

#[cfg(feature = "engine")]
pub use rslr_engine::embedding::Embedded;
use rslr_runtime::bounds::{self, Bounds};

/// An empty stand-in for the text of a macro call, in a build without the engine. Only the engine reads that text.
#[cfg(not(feature = "engine"))]
#[derive(Debug)]
pub struct Embedded;

#[cfg(not(feature = "engine"))]
impl Embedded {
    /// Makes the stand-in, and ignores the texts.
    pub const fn new(
        _texts: &'static [(&'static str, &'static str)],
        _imports: &'static [usize],
    ) -> Embedded {
        Embedded
    }
}

/// A cell in a `static`. A `static` is never dropped, but rustc still refers to its destructor, and that would have
/// the linker copy all of the engine's debug information.
pub(crate) type Kept<T> = core::mem::ManuallyDrop<OnceBox<T>>;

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
    bounds: Kept<Bounds>,
    #[cfg(feature = "engine")]
    compiled: Kept<crate::Compiled>,
}

impl Entry {
    /// The entry for the `def` at index `item` of `source`. For each argument, `names` has its name and `leaves` has
    /// how many numbers it holds.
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
            bounds: Kept::new(OnceBox::new()),
            #[cfg(feature = "engine")]
            compiled: Kept::new(OnceBox::new()),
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
