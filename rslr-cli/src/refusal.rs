//! Work that is refused by its bounds, before it starts.

use num_bigint::BigUint;
use rslr_core::bounds::Bound;
use rslr_runtime::Compiled;

use crate::failure::Failure;

/// Some ten minutes of the interpreter's time.
const MAX_UNROLLINGS: u64 = 10_000_000_000;
/// Where each unrolling may keep a closure or a number, this many are some gigabytes.
const MAX_KEPT: u64 = 20_000_000;
/// A longer number takes minutes to print.
const MAX_OUTPUT_BITS: u64 = 1 << 28;
/// The most distinct results in a histogram, and the most bits in all of them.
const MAX_RESULTS: u64 = 1 << 24;
const MAX_HISTOGRAM_BITS: u64 = 1 << 35;

pub fn for_time(program: &Compiled, lengths: &[u64], runs: u64) -> Result<(), Failure> {
    let (unrollings, work) = (program.bounds().unrollings(), program.work(lengths));
    if (&work + 1_u32) * runs <= MAX_UNROLLINGS.into() {
        return Ok(());
    }
    let mut cause = format!("its unrollings are bounded by {}", evaluated(&unrollings, lengths));
    if work > unrollings.at(lengths) {
        cause += &format!(
            ", but its `def`s expand to at least {} nodes, which counts as {}",
            program.size(),
            amount(&work)
        );
    }
    if runs > 1 {
        cause += &format!(", it is run {runs} times");
    }
    refuse("take hours", format!("{cause}, and the limit is {MAX_UNROLLINGS}"))
}

pub fn for_memory(program: &Compiled, lengths: &[u64], runs: u64) -> Result<(), Failure> {
    let (unrollings, output) = (program.bounds().unrollings(), program.bounds().output_bits());
    let digits = output.at(lengths);
    let results = u32::try_from(&digits * program.ty().uncurried().1.leaves())
        .map_or(u64::MAX, |bits| 2_u64.saturating_pow(bits))
        .min(runs);
    let cause = if unrollings.at(lengths) > MAX_KEPT.into() && program.grows_with_unrollings() {
        format!(
            "its unrollings are bounded by {}, each may keep a function or a number, and the limit for that is {MAX_KEPT}",
            evaluated(&unrollings, lengths)
        )
    } else if digits > MAX_OUTPUT_BITS.into() {
        format!(
            "its output bits are bounded by {}, and the limit is {MAX_OUTPUT_BITS}",
            evaluated(&output, lengths)
        )
    } else if results > MAX_RESULTS || &digits * results > MAX_HISTOGRAM_BITS.into() {
        format!("the histogram may hold {results} results of {} bits", evaluated(&output, lengths))
    } else {
        return Ok(());
    };
    refuse("exhaust memory", cause)
}

fn refuse(danger: &str, cause: String) -> Result<(), Failure> {
    Err(Failure::limit(format!("this could {danger}: {cause}. Use --force to run it anyway")))
}

/// A bound, and its value unless it is a constant.
pub fn evaluated(bound: &Bound, lengths: &[u64]) -> String {
    if bound.degree() == 0 { bound.to_string() } else { format!("{bound} = {}", amount(&bound.at(lengths))) }
}

/// A count, or its magnitude if it is too long to read.
fn amount(count: &BigUint) -> String {
    if count.bits() <= 128 { count.to_string() } else { format!("over 2^{}", count.bits() - 1) }
}
