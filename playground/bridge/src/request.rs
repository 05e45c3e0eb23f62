//! The page's fields, and what they mean.

use std::ops::ControlFlow;

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use rslr::{Compiled, Compiler, Definitions, Limits, Nat, Progress, Ratio, Value};
use serde::Deserialize;

use crate::problem::{Failure, PROGRAM, Problem, Result};

/// A phone gives a page little more.
const MEMORY_BYTES: usize = 512 << 20;
/// Some twenty seconds. WebAssembly has no clock to set a limit by.
pub const WORK: u64 = 20_000_000_000;
/// A longer number is described, since nobody reads it and its decimal digits are slow to find.
pub const SHOWN_BITS: u64 = 1 << 14;

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "kebab-case")]
pub struct Request {
    pub task: Task,
    pub language: String,
    pub program: String,
    pub entry: String,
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
    pub r#where: String,
    pub epsilon: String,
    pub claim: String,
    pub show: String,
    /// Whether a chart is wanted as the text of a file.
    pub csv: bool,
    /// A reduction from before the last edits, which goes on if those left its term as it was.
    pub parked: Option<Box<Request>>,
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
    Model,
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

    /// A value in the request's base, with any number that is too long to read described.
    pub fn show(&self, value: &Value) -> String {
        written(value, &|number| match number.bits() {
            ..=SHOWN_BITS => self.in_base(number),
            bits => format!("0x…{:04x} ({bits} bits)", number & Nat::from(0xffff_u32)),
        })
    }

    /// A value for a file. A number that is too long to read is in hex, which is quick to find.
    pub fn in_full(&self, value: &Value) -> String {
        written(value, &|number| match number.bits() {
            ..=SHOWN_BITS => self.in_base(number),
            _ => format!("{number:#x}"),
        })
    }

    pub fn in_base(&self, number: &Nat) -> String {
        match self.base.as_str() {
            "binary" => format!("{number:#b}"),
            "hex" => format!("{number:#x}"),
            _ => number.to_string(),
        }
    }

    pub fn problems(&self, failure: Failure) -> Vec<Problem> {
        failure.problems(&self.program, self.language == "rust")
    }

    /// The ratio that δ is wanted for, if any.
    pub fn ratio(&self) -> Result<Option<Ratio>> {
        let ratio = filled(&self.epsilon).map(Ratio::of_epsilon).transpose();
        ratio.map_err(|cause| Failure::said(cause.to_string()))
    }
}

fn written(value: &Value, number: &dyn Fn(&Nat) -> String) -> String {
    match value {
        Value::Nat(only) => number(only),
        Value::Tuple(parts) => {
            let parts: Vec<String> = parts.iter().map(|part| written(part, number)).collect();
            format!("({})", parts.join(", "))
        }
    }
}

/// The text of a field, unless it is blank.
pub fn filled(field: &str) -> Option<&str> {
    Some(field.trim()).filter(|text| !text.is_empty())
}

/// A numeral of the language, or a count as people write it: `10,000`, `10 000`, `1e4` or `10^4`.
pub fn word(what: &str, text: &str) -> Result<u64> {
    let numeral = |text: &str| {
        let mut groups = text.split([',', '\'', ' ', '\u{a0}', '\u{202f}']);
        let is_grouped = groups.clone().skip(1).all(|group| group.len() == 3);
        let digits: String = groups.by_ref().collect();
        u64::try_from(digits.parse::<Nat>().ok().filter(|_| is_grouped)?).ok()
    };
    let power = |base: u64, exponent: &str| base.checked_pow(exponent.parse().ok()?);
    let text = text.trim();
    let scaled = || match (text.split_once('^'), text.split_once(['e', 'E'])) {
        (Some((base, exponent)), _) => power(numeral(base)?, exponent),
        (_, Some((factor, exponent))) => numeral(factor)?.checked_mul(power(10, exponent)?),
        _ => None,
    };
    numeral(text).or_else(scaled).ok_or_else(|| {
        Failure::said(format!(
            "{what} must be a whole number below 2^64, written like `10000`, `10,000` or `1e4`"
        ))
    })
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
