//! What the tests share.

pub mod allocations;
pub mod cases;
pub mod counting;
pub mod engines;
pub mod generate;
mod primitives;
pub mod scratch;
mod split_mix;

use std::collections::BTreeMap;
use std::fmt::Display;
use std::ops::ControlFlow;
use std::thread;

use num_bigint::BigUint;
use rand::RngExt;
use rslr_core::check::{Imports, check};
use rslr_core::language::types::Type;
use rslr_core::support::source::Source;
use rslr_core::tree::{DefId, Module};
use rslr_engine::{Limits, Probability, Value};
use rslr_runtime::{Nat, RunError};

pub use self::split_mix::{SplitMix64, seeds};

impl SplitMix64 {
    /// A random number of exactly this many digits.
    pub fn number(&mut self, digits: u64) -> BigUint {
        let Some(free) = digits.checked_sub(1) else {
            return BigUint::ZERO;
        };
        let noise = BigUint::new((0..=free / 32).map(|_| self.random()).collect());
        noise % (BigUint::ONE << free) + (BigUint::ONE << free)
    }

    /// Random arguments for a program of type `ty`, whose numbers have lengths from `lengths`.
    pub fn arguments(&mut self, ty: &impl Display, lengths: &[u64]) -> Vec<Value> {
        // Only the compiler's own type shows its parts.
        let (module, taker) = checked(&format!("fn _: ({ty}). 0"));
        let (_, ty) = module[taker].ty.uncurried().0[0];
        ty.uncurried()
            .0
            .into_iter()
            .map(|(_, ty)| self.value(ty, lengths))
            .collect()
    }

    fn value(&mut self, ty: &Type, lengths: &[u64]) -> Value {
        if ty.leaves() > 1 {
            return Value::Tuple(
                ty.parts()
                    .into_iter()
                    .map(|part| self.value(part, lengths))
                    .collect(),
            );
        }
        let length = lengths[self.random_range(0..lengths.len())];
        Nat::from(self.number(length)).into()
    }
}

impl cases::Run {
    pub fn arguments(&self) -> Vec<Value> {
        let value = |text: &String| rslr_engine::compile(text).unwrap().replay([], ()).unwrap();
        self.arguments.iter().map(value).collect()
    }

    pub fn distribution(&self) -> Option<Table> {
        Some(
            self.distribution
                .as_ref()?
                .iter()
                .map(|(value, probability)| (value.clone(), probability.parse().unwrap()))
                .collect(),
        )
    }
}

/// A program that must check, and its final term.
pub fn checked(text: &str) -> (Module, DefId) {
    let (module, errors) = check(Source::new("<string>", text), &Imports::default()).finish();
    assert!(errors.is_none(), "{text}\n{errors:?}");
    let entry = module.final_term.expect("the program has a final term");
    (module, entry)
}

/// The numbers in these values, from left to right.
pub fn numbers(values: &[Value]) -> Vec<Nat> {
    let of = |value: &Value| match value {
        Value::Nat(nat) => vec![nat.clone()],
        Value::Tuple(parts) => numbers(parts),
    };
    values.iter().flat_map(of).collect()
}

/// Results as text, with `⟨⟩` as `()`, so that distributions of any type compare.
pub type Table = BTreeMap<String, Probability>;

pub fn table<T: std::fmt::Debug>(outcomes: impl IntoIterator<Item = (T, Probability)>) -> Table {
    outcomes
        .into_iter()
        .map(|(value, probability)| {
            (
                format!("{value:?}").replace('⟨', "(").replace('⟩', ")"),
                probability,
            )
        })
        .collect()
}

/// The distribution of `replay` over all coins, unless that takes more than `most_runs`.
pub fn over_all_coins(
    most_runs: usize,
    replay: impl Fn(&mut dyn Iterator<Item = bool>) -> Result<String, RunError>,
) -> Option<Table> {
    let (mut outcomes, mut pending) = (Table::new(), vec![Vec::new()]);
    for _ in 0..most_runs {
        let Some(coins) = pending.pop() else {
            return Some(outcomes);
        };
        match replay(&mut coins.iter().copied()) {
            Ok(result) => {
                let total = outcomes.entry(result).or_insert(Probability::ZERO);
                *total = &*total + &Probability::new(1_u32, BigUint::ONE << coins.len());
            }
            Err(_) => pending.extend([false, true].map(|coin| [&coins[..], &[coin]].concat())),
        }
    }
    None
}

/// Runs `work` on a thread with 256 KiB of stack.
pub fn on_small_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    thread::scope(|scope| {
        let worker = thread::Builder::new()
            .stack_size(256 << 10)
            .spawn_scoped(scope, work)
            .expect("a thread starts");
        worker
            .join()
            .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

/// The number that is this many ones.
pub fn ones(digits: u64) -> Nat {
    (Nat::from(1_u32) << digits) - 1
}

/// `first`, which defines `d0`, then `length` copies of `link`, then `last`. An `@` is the newest name, and a `#` the
/// one before it.
pub fn chain(length: usize, first: &str, link: &str, last: &str) -> String {
    let links: String = (1..=length)
        .map(|index| {
            link.replace('@', &format!("d{index}"))
                .replace('#', &format!("d{}", index - 1))
        })
        .collect();
    format!(
        "{first} {links} {}",
        last.replace('@', &format!("d{length}"))
    )
}

/// What `run` gives under the default limits, and the work that they counted.
pub fn with_work<T>(run: impl FnOnce(Limits<'_>) -> T) -> (T, u64) {
    let mut work = 0;
    let result = run(Limits::new().on_progress(|progress| {
        work = progress.work;
        ControlFlow::Continue(())
    }));
    (result, work)
}
