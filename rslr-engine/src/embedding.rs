//! How a program that the macro compiled reaches the engine: by the text that was left beside its code.

use std::sync::{Arc, OnceLock};

use rslr_core::check::{Imports, check};
use rslr_core::checked::Module;
use rslr_core::source::Source;
use rslr_runtime::bounds::Bounds;
use rslr_runtime::{Data, Nat, RunError};

use crate::{Compiled, Distribution, Limits};

/// The `def`s of one macro call as one text, with all that they import. It is read back at its first use.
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

    /// The `def` at index `item`, whose bounds the macro found.
    pub fn compiled(&self, item: usize, bounds: Bounds) -> Compiled {
        let module = self.module.get_or_init(|| {
            let module = check(Source::generated(self.text), &Imports::default()).into_module();
            Arc::new(module.expect("a checked program prints as one that checks"))
        });
        Compiled::new(module.clone(), module.items[item], Some(bounds))
    }
}

/// The distribution of `program` as Rust's tuples. The `arguments` are known to fit.
///
/// # Errors
///
/// If it passes the `limits`, or is cancelled.
pub fn distribution<B: Data + Ord>(
    program: &Compiled,
    arguments: Vec<Nat>,
    limits: Limits<'_>,
) -> Result<Distribution<B>, RunError> {
    program.exact(arguments, limits, |mut next| B::build(&mut next))
}
