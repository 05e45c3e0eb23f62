//! Programs with primitives beside `num-bigint`, loops on words and `rand`, with the results checked equal.

mod by_hand;
#[path = "../common/mod.rs"]
mod common;

use std::hint::black_box;

use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rslr::{Argument, Arguments, Nat, Program};
use rslr_testing::SplitMix64;

use self::common::{is_wanted, race, rival, time};

mod programs {
    rslr::include_rslr!("benches/arithmetic/programs.rslr");
}

const MILLION: u64 = 1_000_000;

fn rng() -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(1)
}

/// `rand` draws in its own way, so the result to expect is given apart from the rival.
fn random_row<A, T>(
    name: &str,
    program: Program<A, Nat>,
    arguments: impl Argument<A> + Arguments + Clone,
    expected: Nat,
    mut by_hand: impl FnMut(&mut ChaCha8Rng) -> T,
) {
    if !is_wanted(name) {
        return;
    }
    assert!(
        program.sample(&mut rng(), arguments.clone()) == expected,
        "{name}"
    );
    assert!(
        program.compiled().sample(&mut rng(), arguments.clone()) == Ok(expected.into()),
        "{name}"
    );
    let [mut first, mut second, mut third] = [(); 3].map(|()| rng());
    let [hand, compiled, loaded] = race([
        rival(|| by_hand(&mut first)),
        rival(|| program.sample(&mut second, black_box(arguments.clone()))),
        rival(|| program.compiled().sample(&mut third, arguments.clone())),
    ]);
    println!(
        "| {name} | {} | {:.1}× | {:.1}× |",
        time(hand),
        compiled / hand,
        loaded / hand
    );
}

fn row<A, T: Into<Nat>>(
    name: &str,
    program: Program<A, Nat>,
    arguments: impl Argument<A> + Arguments + Clone,
    by_hand: impl Fn() -> T,
) {
    random_row(name, program, arguments, by_hand().into(), |_| by_hand());
}

fn main() {
    println!("| program, beside | by hand | `rslr!` | `rslr::compile` |\n|---|---|---|---|");
    long_numbers();
    words();
    draws();
}

fn long_numbers() {
    let mut source = SplitMix64::new(1);
    let long = [(); 2].map(|()| source.number(65_536));
    let ([a, b], [x, y]) = (&long, &long.each_ref().map(Nat::from));
    row(
        "`a + b` on 65,536 digits, `num-bigint`",
        programs::add(),
        (x, y),
        || black_box(a) + b,
    );

    let medium = [
        source.number(2048) | rslr::BigUint::ONE,
        source.number(2047),
        source.number(2048),
    ];
    let ([n, a, e], [modulus, base, exponent]) = (&medium, &medium.each_ref().map(Nat::from));
    let test = || by_hand::miller_rabin(black_box(n), a);
    row(
        "Miller–Rabin on 2,048 digits, `num-bigint`",
        programs::miller_rabin(),
        (modulus, base),
        test,
    );
    let power = || by_hand::power(black_box(a), e, n);
    row(
        "a power by `x * x % m` on 2,048 digits, the loop on `BigUint`",
        programs::power(),
        (base, exponent, modulus),
        power,
    );
}

fn words() {
    let bytes: Vec<u8> = rng().random_iter().take(1 << 20).collect();
    let (data, rounds) = (&bytes[..], &Nat::ones(MILLION));
    row(
        "CRC-32 of a megabyte, the loop on `u32`",
        programs::crc(),
        data,
        || by_hand::crc(black_box(data)),
    );
    row(
        "the same by a table",
        programs::crc_by_table(),
        data,
        || by_hand::crc_by_table(black_box(data)),
    );
    row(
        "FNV-1a of a megabyte, the loop on `u32`",
        programs::fnv(),
        data,
        || by_hand::fnv(black_box(data)),
    );
    let congruential = || by_hand::congruential(black_box(MILLION), black_box(7));
    row(
        "a million rounds of a congruential generator, the loop on `u64`",
        programs::congruential(),
        (rounds, 7),
        congruential,
    );
    let lehmer = || by_hand::lehmer(black_box(MILLION), black_box(7));
    row(
        "the same modulo a prime",
        programs::lehmer(),
        (rounds, 7),
        lehmer,
    );
}

fn draws() {
    let coins = &mut rslr::coins(rng());
    let total: usize = (0..MILLION).map(|_| 1 + by_hand::uniform(coins, 6)).sum();
    random_row(
        "the sum of a million dice, `random_range`",
        programs::dice(),
        &Nat::ones(MILLION),
        total.into(),
        |rng| {
            (0..MILLION)
                .map(|_| rng.random_range(1..=6_u32))
                .sum::<u32>()
        },
    );

    let (deck, coins): ([u8; 52], _) = (
        std::array::from_fn(|card| card as u8),
        &mut rslr::coins(rng()),
    );
    let mut expected = deck;
    (0..52).for_each(|index| expected.swap(index, by_hand::uniform(coins, index + 1)));
    let shuffles = [
        (
            "a shuffle of 52 bytes, rand's `shuffle`",
            programs::shuffle(),
        ),
        ("the same by `get` and `set`", programs::shuffle_by_items()),
    ];
    for (name, program) in shuffles {
        random_row(name, program, &deck, Nat::from_bytes(&expected), |rng| {
            let mut deck = black_box(deck);
            deck.shuffle(rng);
            deck
        });
    }
}
