//! The page's fields, and what they mean.

use std::ops::ControlFlow;

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use rslr::{Compiled, Compiler, Definitions, Limits, Nat, Progress, Value};
use serde::Deserialize;

use crate::problem::{Failure, PROGRAM, Result};

/// A phone gives a page little more.
const MEMORY_BYTES: usize = 512 << 20;
/// Some twenty seconds. WebAssembly has no clock to set a limit by.
const WORK: u64 = 20_000_000_000;
/// A longer number is described, since nobody reads it and its decimal digits are slow to find.
pub const SHOWN_BITS: u64 = 1 << 14;

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "kebab-case")]
pub struct Request {
    pub task: Task,
    pub program: String,
    pub arguments: String,
    pub base: String,
    pub given: String,
    pub of: String,
    pub seed: String,
    pub samples: String,
    pub steps: String,
    pub relation: String,
    pub left: String,
    pub right: String,
    pub for_all: String,
}

#[derive(Clone, Copy, Default, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Task {
    Library,
    #[default]
    Check,
    Dist,
    Run,
    Trace,
    Unroll,
    Derive,
    Compare,
}

/// A program with arguments that fit it.
pub struct Call {
    pub program: Compiled,
    pub arguments: Vec<Value>,
}

impl Request {
    pub fn definitions(&self) -> Result<Definitions> {
        Ok(Compiler::new().name(PROGRAM).definitions(&self.program)?)
    }

    pub fn call(&self) -> Result<Call> {
        self.call_in(&self.definitions()?)
    }

    pub fn call_in(&self, definitions: &Definitions) -> Result<Call> {
        let program = definitions
            .entry()
            .and_then(|entry| entry.compiled())
            .ok_or_else(|| {
                Failure::said(
                    "there is nothing to run: end the program with a term, such as a `def`'s name",
                )
            })?;
        let arguments = Value::split(&self.arguments)
            .into_iter()
            .map(|text| definitions.value(text));
        let arguments = arguments.collect::<std::result::Result<Vec<Value>, _>>().map_err(|cause| {
            Failure::said(format!(
                "the arguments cannot be read: {cause}. Write them as in `13 0xff 8ones (1, 2) [3, 1] \"abc\"`"
            ))
        })?;
        program.lengths(&arguments)?;
        Ok(Call { program, arguments })
    }

    /// The generator of the command's `--seed`.
    pub fn rng(&self) -> Result<ChaCha8Rng> {
        Ok(ChaCha8Rng::seed_from_u64(word("the seed", &self.seed)?))
    }

    pub fn show(&self, value: &Value) -> String {
        match (value, self.base.as_str()) {
            (Value::Tuple(parts), _) => {
                format!(
                    "({})",
                    parts
                        .iter()
                        .map(|part| self.show(part))
                        .collect::<Vec<_>>()
                        .join(", ")
                )
            }
            (Value::Nat(number), _) if number.bits() > SHOWN_BITS => {
                format!(
                    "0x…{:04x} ({} bits)",
                    number & Nat::from(0xffff_u32),
                    number.bits()
                )
            }
            (_, "binary") => format!("{value:#b}"),
            (_, "hex") => format!("{value:#x}"),
            _ => value.to_string(),
        }
    }
}

pub fn word(what: &str, text: &str) -> Result<u64> {
    let number = text
        .trim()
        .parse::<Nat>()
        .ok()
        .and_then(|number| number.try_into().ok());
    number.ok_or_else(|| Failure::said(format!("{what} must be a whole number below 2^64")))
}

pub fn limits(watcher: &dyn Fn(Progress)) -> Limits<'_> {
    Limits::new()
        .work(WORK)
        .bytes(MEMORY_BYTES)
        .on_progress(|progress| {
            watcher(progress);
            ControlFlow::Continue(())
        })
}
