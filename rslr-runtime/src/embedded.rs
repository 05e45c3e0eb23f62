//! What the macro leaves beside a program's code, for all that is not sampling. It is plain data until it is asked for.

use std::sync::{Arc, OnceLock};

use rslr_core::bounds::Bounds;
use rslr_core::check::{Imports, check};
use rslr_core::checked::Module;
use rslr_core::source::Source;

use crate::Compiled;

/// The `def`s of one macro call as one text, with all that they import.
#[derive(Debug)]
pub struct Embedded {
    text: &'static str,
    module: OnceLock<Arc<Module>>,
}

impl Embedded {
    /// From what `rslr-core`'s printer wrote.
    pub const fn new(text: &'static str) -> Embedded {
        Embedded { text, module: OnceLock::new() }
    }
}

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
        self.compiled.get_or_init(|| {
            let module = self.source.module.get_or_init(|| {
                let (module, errors) =
                    check(Source::generated(self.source.text), &Imports::default()).finish();
                assert!(errors.is_none(), "a checked program prints as one that checks: {errors:?}");
                Arc::new(module)
            });
            Compiled::new(module.clone(), module.items[self.item], Some(self.bounds().clone()))
        })
    }
}
