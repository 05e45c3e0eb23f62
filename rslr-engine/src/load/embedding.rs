//! How a program that the macro compiled reaches the engine: by the text that was left beside its code.

use std::mem::ManuallyDrop;
use std::sync::{Arc, OnceLock};

use rslr_core::check::replay;
use rslr_core::support::source::Source;
use rslr_core::tree::{DefId, Module, Recording};
use rslr_runtime::bounds::Bounds;
use rslr_runtime::{Data, Nat, RunError};

pub use crate::data::distribution::of_rust_function;
pub use crate::metering::bottleneck::translated;
pub use crate::metering::limits::relayed;
use crate::{Compiled, Distribution, Limits};

/// The [`Recording`] of one macro call. It is checked again at its first use.
#[derive(Debug)]
pub struct Embedded {
    texts: &'static [(&'static str, &'static str)],
    imports: &'static [usize],
    /// This lives in a `static`, where a destructor would only make the linker take in the compiler.
    module: ManuallyDrop<OnceLock<Arc<Module>>>,
}

impl Embedded {
    /// Wraps the `texts` of a macro call, each of which is a name and then a text.
    pub const fn new(
        texts: &'static [(&'static str, &'static str)],
        imports: &'static [usize],
    ) -> Embedded {
        Embedded {
            texts,
            imports,
            module: ManuallyDrop::new(OnceLock::new()),
        }
    }

    /// The `def` at index `item`, whose bounds the macro found.
    pub fn compiled(&self, item: usize, bounds: Bounds) -> Compiled {
        let module = self.module.get_or_init(|| {
            let texts = self
                .texts
                .iter()
                .map(|(name, text)| Arc::new(Source::new(*name, text)))
                .collect();
            Arc::new(replay(&Recording {
                texts,
                imports: self.imports.to_vec(),
            }))
        });
        Compiled::new(module.clone(), DefId::new(item), Some(bounds))
    }
}

/// The distribution of `program` as Rust's tuples. The `arguments` are known to fit.
///
/// # Errors
///
/// If the computation exceeds the `limits`, or is cancelled.
pub fn distribution<B: Data + Ord>(
    program: &Compiled,
    arguments: Vec<Nat>,
    limits: Limits<'_>,
) -> Result<Distribution<B>, RunError> {
    program.exact(arguments, limits, |mut next| B::build(&mut next))
}
