//! The distribution of an RSLR program, in the form that the options ask for.

use std::io::Write;

use rslr::{Distribution, Value};

use crate::failure::Failure;
use crate::guard::Guard;
use crate::options::{Base, Form};
use crate::results::Results;

pub struct Shown<'s, N> {
    pub base: Base,
    pub form: Form,
    pub rows: usize,
    /// What names the results, if their type is an `enum`.
    pub namer: Option<N>,
    /// How many samples there were, and their seed.
    pub samples: Option<(u64, u64)>,
    pub guard: &'s Guard<'s>,
}

impl<N: Fn(&Value) -> String> Shown<'_, N> {
    pub fn write(
        self,
        distribution: &Distribution<Value>,
        out: &mut dyn Write,
    ) -> Result<(), Failure> {
        let Shown {
            base,
            form,
            rows,
            namer,
            samples,
            guard,
        } = self;
        let printing = if form.json || form.csv {
            base.printing_all(distribution)
        } else {
            base.printing_table(distribution, rows)
        };
        guard.admit(printing.times(if form.cumulative { 3 } else { 1 }))?;
        let results = Results {
            distribution,
            text: &|value| base.show(value),
            numbers: (namer.is_none() && !form.csv)
                .then(|| base.numbers(distribution))
                .flatten(),
            samples,
        };
        Ok(results.write(form, || base.table(namer, distribution).rows(rows), out)?)
    }
}
