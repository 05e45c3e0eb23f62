//! Each program beside the same digit loop by hand, on one generator, with the results checked equal.

mod by_hand;
#[path = "../common/mod.rs"]
mod common;

use std::hint::black_box;
use std::thread;

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use rslr::{Argument, Arguments, BigUint, Nat, Program};
use rslr_testing::SplitMix64;

use self::by_hand::Number;
use self::common::{is_wanted, race, rival, time};

mod programs {
    rslr::include_rslr!("benches/sampling/programs.rslr");
}

const DIGITS: u64 = 65_536;

fn rng() -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(1)
}

/// Prints a row, and gives the ratio of the macro's time to the time by hand.
fn row<A: Argument<A> + Arguments + Clone, T: Into<BigUint>>(
    name: &str,
    program: Program<A, Nat>,
    arguments: A,
    by_hand: impl Fn(&mut ChaCha8Rng) -> T,
) -> Option<f64> {
    if !is_wanted(name) {
        return None;
    }
    let expected = Nat::from(by_hand(&mut rng()).into());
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
        "| {name} | {} | {:.2}× | {:.0}× |",
        time(hand),
        compiled / hand,
        (loaded / hand).max(1.0)
    );
    Some(compiled / hand)
}

fn numbers<const N: usize>(digits: u64) -> [BigUint; N] {
    let mut rng = SplitMix64::new(digits);
    let mut numbers = [(); N].map(|()| rng.number(digits));
    numbers.sort_by(|left, right| right.cmp(left));
    numbers
}

fn main() {
    // The closures by hand need a stack that is as deep as their chain.
    thread::Builder::new()
        .stack_size(1 << 30)
        .spawn(table)
        .unwrap()
        .join()
        .unwrap();
}

fn table() {
    macro_rules! unary {
        ($name:literal, $program:ident, $digits:expr) => {{
            let [x] = numbers($digits);
            let number = Number::new(&x);
            row($name, programs::$program(), Nat::from(x), |rng| {
                by_hand::$program(black_box(&number), rng)
            })
        }};
    }
    let ([a, b], [m, base, e]) = (numbers(DIGITS), numbers(128));
    let [hand_a, hand_b, hand_m, hand_base, hand_e] = [&a, &b, &m, &base, &e].map(Number::new);
    let (sum, power) = (
        [&a, &a, &b].map(Nat::from).into(),
        [&m, &base, &e].map(Nat::from).into(),
    );

    println!("| program | by hand | `rslr!` | `rslr::compile` |\n|---|---|---|---|");
    let by_words = [
        unary!("append coins", coins, DIGITS),
        unary!("append a constant", ones, DIGITS),
        unary!("copy digits", copy, DIGITS),
        unary!("drop digits", shorten, DIGITS),
    ];
    let by_digits = [
        unary!("Gray code, from the prefix's last digits", gray, DIGITS),
        unary!("a shift register in a tuple", scrambler, DIGITS),
        unary!("an automaton for remainders by 5", modulo_five, DIGITS),
        unary!("two coins a step", extractor, DIGITS),
        unary!("a random walk", walk, DIGITS),
        unary!("a number consumed with `P`", count, DIGITS),
        unary!("nested recursion, on 256 digits", nested, 256),
        unary!("recursion at a function type", chain, DIGITS),
        unary!("a chain with a conditional call", guarded, DIGITS),
        unary!(
            "recursion at a higher-order type, beside boxed closures",
            higher,
            DIGITS
        ),
        unary!("a step that keeps its prefix", prefix, DIGITS),
        unary!("one coin or two a step", varying, DIGITS),
        unary!("a Turing machine, for 65,536 moves", counter, DIGITS / 64),
        row("`binary::add`", programs::add(), Clone::clone(&sum), |_| {
            by_hand::add(black_box(&hand_a), &hand_b)
        }),
        row(
            "`binary::pow_mod`, on 128 digits",
            programs::pow_mod(),
            Clone::clone(&power),
            |_| by_hand::pow_mod(black_box(&hand_m), &hand_base, &hand_e),
        ),
    ];
    for (which, ratios) in [
        ("all", [&by_words[..], &by_digits].concat()),
        ("those that go digit by digit", by_digits.to_vec()),
    ] {
        let logarithms: Vec<f64> = ratios.into_iter().flatten().map(f64::ln).collect();
        println!(
            "\nGeometric mean of {which}: {:.2}×",
            (logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp()
        );
    }

    if is_wanted("limits") {
        let sample = |program: Program<(Nat, Nat, Nat), Nat>, arguments: (Nat, Nat, Nat)| {
            rival(move || program.sample(&mut rng(), arguments.clone()))
        };
        let [add, word_add, pow, word_pow] = race([
            sample(programs::add(), sum),
            rival(|| black_box(&a) + &b),
            sample(programs::pow_mod(), power),
            rival(|| base.modpow(&e, &m)),
        ]);
        println!(
            "\n`num-bigint` is {:.0}× faster at `add`, and {:.0}× at `pow_mod`\n",
            add / word_add,
            pow / word_pow
        );
        growth();
    }
}

fn growth() {
    for (name, program, digits) in [
        ("walk", programs::walk(), DIGITS),
        ("chain", programs::chain(), DIGITS),
        ("nested", programs::nested(), 256),
    ] {
        let [short, long] = race([digits, 10 * digits].map(|digits| {
            let x = Nat::from(&numbers::<1>(digits)[0]);
            rival(move || program.sample(&mut rng(), &x))
        }));
        println!(
            "Ten times the digits: `{name}`, of degree {}, takes {:.1}× as long",
            program.bounds().unrollings().degree(),
            long / short
        );
    }
}
