//! What `#[polytime]` leaves beside a Rust function.

#[cfg(feature = "engine")]
mod answers;
#[cfg(feature = "engine")]
mod claims;
#[cfg(feature = "engine")]
mod error;
#[cfg(feature = "rust_files")]
mod file;

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

use once_cell::race::OnceBox;
use rslr_runtime::model::{Description, ModelBounds, Panic, Polynomial, panic_at, polynomial};

#[cfg(feature = "rust_files")]
pub use self::file::{RustCall, RustFunction, RustOutcome, load_rust};
#[cfg(feature = "engine")]
pub use self::{
    claims::{Claim, Panics, Witness},
    error::ModelError,
};
use crate::embedded::Kept;

/// The model of a Rust function: an RSLR program that does what the function does.
///
/// [`polytime`](crate::polytime) gives each function a module of its name, with the constant `MODEL`. `A` holds the
/// function's parameters as owned values, without the generator. `B` holds the returned value, unless that is `()`, and
/// then the last value of each `&mut` parameter. In both, one value stands alone and several make a tuple.
///
/// ```
/// use rand::{Rng, RngExt};
///
/// #[rslr::polytime]
/// fn difference(rng: &mut impl Rng, sides: i8) -> i8 {
///     rng.random_range(1..=sides) - rng.random_range(1..=sides)
/// }
///
/// let model: rslr::Model<i8, i8> = difference::MODEL;
/// assert_eq!(model.bounds().draws().to_string(), "2");
/// assert_eq!(model.distribution(6)?.probability(-5).to_string(), "1/36");
/// assert!(model.text().contains("random::uniform"));
/// # Ok::<(), rslr::ModelError>(())
/// ```
pub struct Model<A, B> {
    /// Rust 1.88 lets no `const` point to a `static` that can change, so a function does.
    cell: fn() -> &'static ModelCell,
    /// It is no part of the `static`, so that it is compiled only where the model is used.
    describe: fn() -> Description,
    types: PhantomData<fn(A) -> B>,
}

/// A model's description and its program, which are made on first use.
#[derive(Debug, Default)]
pub struct ModelCell {
    description: Kept<Description>,
    #[cfg(feature = "engine")]
    compiled: Kept<crate::Compiled>,
}

impl ModelCell {
    /// An empty cell.
    pub const fn new() -> ModelCell {
        ModelCell {
            description: Kept::new(OnceBox::new()),
            #[cfg(feature = "engine")]
            compiled: Kept::new(OnceBox::new()),
        }
    }
}

/// The model that `describe` gives, which must be that of a function with these types.
pub const fn model<A, B>(
    cell: fn() -> &'static ModelCell,
    describe: fn() -> Description,
) -> Model<A, B> {
    Model {
        cell,
        describe,
        types: PhantomData,
    }
}

/// The panics with these lines, columns and causes.
pub fn panics(places: &[(usize, usize, &str)]) -> Vec<Panic> {
    places
        .iter()
        .map(|&(line, column, why)| panic_at(line, column, why))
        .collect()
}

/// These pairs of names.
pub fn variables(names: &[(&str, &str)]) -> Vec<(String, String)> {
    let names = names.iter();
    names
        .map(|&(own, rust)| (own.into(), rust.into()))
        .collect()
}

/// The polynomial with these sizes and terms.
pub fn written_polynomial(sizes: &[&str], terms: &[(u128, &[usize])]) -> Polynomial {
    polynomial(
        sizes.iter().map(|&size| size.into()).collect(),
        terms
            .iter()
            .map(|&(coefficient, factors)| (coefficient, factors.into()))
            .collect(),
    )
}

impl<A, B> Model<A, B> {
    fn description(&self) -> &'static Description {
        (self.cell)()
            .description
            .get_or_init(|| Box::new((self.describe)()))
    }

    /// The function's worst-case cost, as polynomials in its sizes.
    pub fn bounds(&self) -> &'static ModelBounds {
        &self.description().bounds
    }

    /// The model, as the text of a `.rslr` file.
    pub fn text(&self) -> &'static str {
        &self.description().text
    }
}

impl<A, B> Clone for Model<A, B> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<A, B> Copy for Model<A, B> {}

impl<A, B> fmt::Debug for Model<A, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Model")
            .field("bounds", self.bounds())
            .finish_non_exhaustive()
    }
}
