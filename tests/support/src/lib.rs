//! What the tests share.

pub mod allocations;
pub mod cases;
pub mod counting;
pub mod generate;
pub mod scratch;

use std::collections::BTreeMap;
use std::convert::Infallible;
use std::fmt::Display;
use std::{env, iter, thread};

use num_bigint::BigUint;
use rand::{Rng, RngExt, TryRng};
use rslr_core::check::{Imports, check};
use rslr_core::checked::{DefId, Module};
use rslr_core::source::Source;
use rslr_core::types::Type;
use rslr_engine::{Probability, Value};
use rslr_runtime::{Nat, RunError};

/// The generator that the cases' seeds are for. It counts the words that it gives.
#[derive(Clone, Debug)]
pub struct SplitMix64 {
    state: u64,
    pub words: u64,
}

impl SplitMix64 {
    pub fn new(state: u64) -> Self {
        SplitMix64 { state, words: 0 }
    }

    /// The coins that sampling would draw.
    pub fn coins(mut self) -> impl Iterator<Item = bool> {
        iter::repeat_with(move || self.next_u64())
            .flat_map(|word| (0..64).map(move |place| word >> place & 1 == 1))
    }

    /// A random number of exactly this many digits.
    pub fn number(&mut self, digits: u64) -> BigUint {
        let Some(free) = digits.checked_sub(1) else { return BigUint::ZERO };
        let noise = BigUint::new((0..=free / 32).map(|_| self.random()).collect());
        noise % (BigUint::ONE << free) + (BigUint::ONE << free)
    }

    /// Random arguments for a program of type `ty`, whose numbers have lengths from `lengths`.
    pub fn arguments(&mut self, ty: &impl Display, lengths: &[u64]) -> Vec<Value> {
        // Only the compiler's own type shows its parts.
        let (module, taker) = checked(&format!("fn _: ({ty}). 0"));
        let (_, ty) = module[taker].ty.uncurried().0[0];
        ty.uncurried().0.into_iter().map(|(_, ty)| self.value(ty, lengths)).collect()
    }

    fn value(&mut self, ty: &Type, lengths: &[u64]) -> Value {
        if ty.leaves() > 1 {
            return Value::Tuple(ty.parts().into_iter().map(|part| self.value(part, lengths)).collect());
        }
        let length = lengths[self.random_range(0..lengths.len())];
        Nat::from(self.number(length)).into()
    }
}

impl TryRng for SplitMix64 {
    type Error = Infallible;

    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        (self.state, self.words) = (self.state.wrapping_add(0x9e37_79b9_7f4a_7c15), self.words + 1);
        let mixed = (self.state ^ self.state >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        Ok(mixed ^ mixed >> 31)
    }

    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        Ok(self.next_u64() as u32)
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        bytes.fill_with(|| self.next_u64() as u8);
        Ok(())
    }
}

/// The seeds of the generated programs that a property runs on: `quick` of them, times `RSLR_SCALE` if that is set.
pub fn seeds(quick: u64) -> std::ops::Range<u64> {
    0..quick * env::var("RSLR_SCALE").map_or(1, |scale| scale.parse().expect("RSLR_SCALE is a number"))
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
        .map(|(value, probability)| (format!("{value:?}").replace('⟨', "(").replace('⟩', ")"), probability))
        .collect()
}

/// The distribution of `replay` over all coins, unless that takes more than `most_runs`.
pub fn over_all_coins(
    most_runs: usize,
    replay: impl Fn(&mut dyn Iterator<Item = bool>) -> Result<String, RunError>,
) -> Option<Table> {
    let (mut outcomes, mut pending) = (Table::new(), vec![Vec::new()]);
    for _ in 0..most_runs {
        let Some(coins) = pending.pop() else { return Some(outcomes) };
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
        let worker =
            thread::Builder::new().stack_size(256 << 10).spawn_scoped(scope, work).expect("a thread starts");
        worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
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
        .map(|index| link.replace('@', &format!("d{index}")).replace('#', &format!("d{}", index - 1)))
        .collect();
    format!("{first} {links} {}", last.replace('@', &format!("d{length}")))
}
