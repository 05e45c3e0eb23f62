//! The time of one unit of work, for each kind of work. A price that is ten times off shows here.

mod common;

use rslr::{Limits, Nat, compile};
use rslr_testing::generate::networks::Network;
use rslr_testing::{SplitMix64, with_work};

use self::common::{is_wanted, race, rival, time};

/// Each is a step on `y`, which starts as a random number of so many digits, as `m` does. Then come the rounds.
const STEPS: [(&str, &str, u64, u64); 15] = [
    (
        "statements on words",
        "(y * 5 + rand) % 1000003",
        20,
        100_000,
    ),
    ("branches", "if rand then y / 3 + m else y - 1", 20, 100_000),
    (
        "digits of a long number",
        "if rand then S1 y else P y",
        1 << 16,
        100_000,
    ),
    (
        "gcds of words",
        "math::gcd (y + m) 12345678901234567 + y",
        60,
        10_000,
    ),
    ("sums, of 2^12 digits", "y + m", 1 << 12, 10_000),
    ("sums, of 2^23 digits", "y + m", 1 << 23, 20),
    ("exclusive ors, of 2^16 digits", "y ^ m", 1 << 16, 1_000),
    ("a long number times a word", "y * 1000003", 1 << 19, 200),
    (
        "modular products, of 2^11 digits",
        "y * y % m",
        1 << 11,
        2_000,
    ),
    ("modular products, of 2^20 digits", "y * y % m", 1 << 20, 1),
    ("gcds, of 2^14 digits", "math::gcd y m + y", 1 << 14, 3),
    (
        "modular powers, of 2^11 digits",
        "math::pow_mod y m m",
        1 << 11,
        2,
    ),
    ("long draws", "random::uniform m", 1 << 16, 300),
    (
        "items of an array",
        "bytes::swap y (random::uniform 8000) 7",
        1 << 16,
        50_000,
    ),
    (
        "reversals of an array",
        "array::reverse 3ones y",
        1 << 16,
        50,
    ),
];

const QUESTIONS: [(&str, &str); 8] = [
    (
        "calls of closures",
        "recursion 20000ones (fn g: N -> N. g 1) (fn _ f g. f (fn y. P (g y))) S0",
    ),
    (
        "a chain of few states",
        "recursion 1000ones 10 (fn _ y. if y then (if rand then y + 1 else y - 1) else 0)",
    ),
    (
        "a draw's outcomes",
        "math::gcd (random::uniform 300) (random::uniform 300) == 1",
    ),
    ("many states", "recursion 18ones 0 (fn _ x. 3 * x + rand)"),
    ("pieces of a draw", "random::digits 32ones * 10000 >> 32"),
    (
        "a table of differences",
        "recursion 60ones 0 (fn _ x. x + random::uniform 100) % 2",
    ),
    (
        "densities",
        "recursion 20ones 0 (fn _ x. x + random::uniform 1000000000) < 9000000000",
    ),
    (
        "a decision diagram",
        "random::digits 1024ones + random::digits 1024ones < random::digits 1024ones",
    ),
];

fn main() {
    println!("| kind of work | units | time | a unit |\n|---|---|---|---|");
    for (name, step, digits, rounds) in STEPS {
        let program = compile(&format!(
            "fn (k: []N) (m: []N) (y: N). recursion k y (fn _ y. {step})"
        ))
        .unwrap();
        let rng = &mut SplitMix64::new(1);
        let arguments = (
            Nat::ones(rounds),
            Nat::from(rng.number(digits)) * 2 + 1,
            Nat::from(rng.number(digits)),
        );
        row(name, |limits| {
            drop(
                program
                    .sample_under(&mut SplitMix64::new(2), arguments.clone(), limits)
                    .unwrap(),
            )
        });
    }
    for (name, text) in QUESTIONS {
        let program = compile(text).unwrap();
        row(name, |limits| {
            drop(program.distribution_within((), limits).unwrap())
        });
    }
    let network = compile(&Network::new(1, 60, 100).in_rslr()).unwrap();
    row("a network", |limits| {
        drop(network.distribution_within((), limits).unwrap())
    });
}

fn row(name: &str, run: impl Fn(Limits<'_>)) {
    if !is_wanted(name) {
        return;
    }
    let ((), units) = with_work(&run);
    let [seconds] = race([rival(|| run(Limits::new()))]);
    println!(
        "| {name} | {units} | {} | {:.2} ns |",
        time(seconds),
        seconds * 1e9 / units as f64
    );
}
