//! What is known of a Rust function once it has been translated to RSLR, and how its values become numbers.

mod encoding;
mod plain;
mod polynomial;
mod shape;

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use num_bigint::BigUint;

pub use self::plain::Plain;
pub use self::polynomial::{ModelBounds, Polynomial, model_bounds, polynomial, terms_of};
pub use self::shape::{Datum, Record, Shape};

/// The first number of a model's result, if the function returned.
pub const RETURNED: usize = 0;
/// That number, if a ruler ended before its loop did. It means that a bound is wrong.
pub const RULER_RAN_OUT: usize = 1;
/// That number, for the first of [`Description::panics`].
pub const FIRST_PANIC: usize = 2;

/// A function's model, and all that it takes to call it.
///
/// The model takes a ruler for each of `rulers`, one for `capacity` if there is one, and then the numbers that encode
/// the parameters. It gives a status, such as [`RETURNED`], and then the numbers that encode the result.
#[derive(Clone, Debug)]
pub struct Description {
    /// The function's name.
    pub name: String,
    /// The model, in RSLR.
    pub text: String,
    /// The parameters, without the generator.
    pub parameters: Vec<Shape>,
    /// Their names.
    pub names: Vec<String>,
    /// If the function has sizes, the text of one that calls it and has none, where that is plain to write.
    pub wrapper: Option<String>,
    /// The returned value, and the last value of each `&mut` parameter.
    pub result: Shape,
    /// For each size, which of the parameters' numbers it measures.
    pub sizes: Vec<usize>,
    /// The sizes that the model loops on.
    pub rulers: Vec<usize>,
    /// A bound on the length of each vector or `BigUint` that is stored inside a vector.
    pub capacity: Option<Polynomial>,
    /// Each way in which the function can panic.
    pub panics: Vec<Panic>,
    /// The function's cost.
    pub bounds: ModelBounds,
    /// In ascending order, lines of the model, each with the line of the Rust that it and the next few come from.
    pub lines: Vec<(usize, usize)>,
    /// Variables of the model, each with its name in the Rust.
    pub variables: Vec<(String, String)>,
}

/// The arguments of a model are too large to encode.
#[derive(Clone, Copy, Debug)]
pub struct TooLarge;

impl TooLarge {
    /// The most binary digits in one argument of a model.
    pub const DIGITS: u64 = 1 << 26;
}

impl fmt::Display for TooLarge {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "an argument is too large for the model: a size, and the binary digits of a vector, can be {} at most",
            Self::DIGITS
        )
    }
}

/// The arguments of a model, as numbers.
#[derive(Debug)]
pub struct Encoded {
    /// The numbers.
    pub numbers: Vec<BigUint>,
    /// The value of [`Description::capacity`], which the result is encoded with too.
    capacity: u64,
}

impl Description {
    /// The value of each size.
    pub fn measure(&self, arguments: &[Datum]) -> Vec<u128> {
        let mut largest = Vec::new();
        for (shape, datum) in self.parameters.iter().zip(arguments) {
            largest.extend(shape.magnitudes(datum));
        }
        self.sizes.iter().map(|&leaf| largest[leaf]).collect()
    }

    /// What the model takes in place of `arguments`, which must have the parameters' shapes.
    pub fn encode(&self, arguments: &[Datum]) -> Result<Encoded, TooLarge> {
        let sizes = self.measure(arguments);
        let admit = |digits: BigUint| {
            u64::try_from(digits)
                .ok()
                .filter(|&digits| digits <= TooLarge::DIGITS)
                .ok_or(TooLarge)
        };
        let capacity = self
            .capacity
            .as_ref()
            .map(|bound| admit(bound.at(&sizes)))
            .transpose()?;
        let mut numbers = Vec::new();
        for &size in &self.rulers {
            numbers.push(encoding::ones(admit(sizes[size].into())?));
        }
        numbers.extend(capacity.map(encoding::ones));
        let capacity = capacity.unwrap_or(0);
        for (shape, datum) in self.parameters.iter().zip(arguments) {
            numbers.extend(shape.encode(datum, capacity)?);
        }
        Ok(Encoded { numbers, capacity })
    }

    /// The outcome that a model's result stands for, or `None` if a ruler ran out.
    pub fn decode(&self, call: &Encoded, numbers: Vec<BigUint>) -> Option<Result<Datum, Panic>> {
        let mut numbers = numbers.into_iter();
        match usize::try_from(numbers.next()?).ok()? {
            RETURNED => Some(Ok(self.result.decode(&mut numbers, call.capacity))),
            RULER_RAN_OUT => None,
            status => Some(Err(self.panics.get(status - FIRST_PANIC)?.clone())),
        }
    }
}

/// A way in which a function panics: where, and why.
///
/// ```
/// #[rslr::polytime]
/// fn next(n: u8) -> u8 { n + 1 }
///
/// let (outcome, _) = next::MODEL.outcomes(255)?.into_iter().next().unwrap();
/// assert_eq!(outcome.unwrap_err().why(), "attempt to add with overflow");
/// # Ok::<(), rslr::ModelError>(())
/// ```
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Panic {
    line: usize,
    column: usize,
    why: String,
}

/// The panic at this line and column, which count from 1.
pub fn panic_at(line: usize, column: usize, why: &str) -> Panic {
    Panic {
        line,
        column,
        why: why.into(),
    }
}

impl Panic {
    /// The line in the function's file, from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column, from 1.
    pub fn column(&self) -> usize {
        self.column
    }

    /// The cause. A message of the function's own is given as it is written, with no `{}` filled in.
    pub fn why(&self) -> &str {
        &self.why
    }
}

impl fmt::Display for Panic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "panic at {}:{}: {}", self.line, self.column, self.why)
    }
}

impl fmt::Debug for Panic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
