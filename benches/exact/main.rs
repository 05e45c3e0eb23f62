//! Exact distributions beside what an expert would write for each, with the results checked equal.

mod by_hand;
mod claims;
#[path = "../common/mod.rs"]
mod common;
mod diagrams;
mod routines;
mod twins;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rslr::{Compiled, Compiler, Distribution, Nat, Probability, Value};

use self::by_hand::{Odds, Outcomes};
use self::common::{is_wanted, race, rival, time};

const QUESTIONS: &str = include_str!("questions.rslr");

fn program(entry: &str) -> Compiled {
    Compiler::new().entry(entry).compile(QUESTIONS).unwrap()
}

fn answer(program: &Compiled, arguments: &[Nat]) -> Distribution<Value> {
    program
        .distribution(
            arguments
                .iter()
                .cloned()
                .map(Value::Nat)
                .collect::<Vec<_>>(),
        )
        .unwrap()
}

/// What a rival gives.
trait Answer {
    fn is(self, distribution: Distribution<Value>) -> bool;
}

impl Answer for Outcomes {
    fn is(self, distribution: Distribution<Value>) -> bool {
        distribution.into_iter().eq(self
            .into_iter()
            .map(|(number, chance)| (Value::Nat(number), chance)))
    }
}

impl Answer for Odds {
    fn is(self, distribution: Distribution<Value>) -> bool {
        distribution.probability(1) == Probability::new(self.0, self.1)
    }
}

/// Prints a row, and gives its ratio.
fn row<T: Answer>(
    name: &str,
    entry: &str,
    arguments: &[Nat],
    theirs: impl Fn() -> T,
) -> Option<f64> {
    is_wanted(name).then(|| {
        let program = program(entry);
        assert!(theirs().is(answer(&program, arguments)), "{name}");
        let [theirs, ours] = race([rival(&theirs), rival(|| answer(&program, arguments))]);
        println!(
            "| {name} | {} | {} | {:.2}× |",
            time(theirs),
            time(ours),
            ours / theirs
        );
        ours / theirs
    })
}

fn lists() {
    let ones = |count| [Nat::ones(count)];
    println!("| distribution | by hand | `distribution` | ratio |\n|---|---|---|---|");
    row(
        "the parity of 100,000 coins",
        "parity",
        &ones(100_000),
        || by_hand::parity(100_000),
    );
    row(
        "the heads of 2,000 coins, in unary",
        "heads",
        &ones(2000),
        || by_hand::heads(2000),
    );
    row(
        "a walk of 1,000 steps from 10, absorbed at 0",
        "walk",
        &ones(1000),
        || by_hand::walk(1000),
    );
    row(
        "a one-time pad on 20 digits",
        "pad",
        &[0xb_5a3c_u32.into()],
        || by_hand::pad(0xb_5a3c),
    );
    row(
        "two numbers up to 1,024 are coprime",
        "coprime",
        &[1024_u32.into()],
        || by_hand::coprime(1024),
    );
    row(
        "a packet survives 6,400 hops",
        "survives",
        &ones(6400),
        || by_hand::survives(6400),
    );
    row("the sum of 100 dice", "dice", &ones(100), || {
        by_hand::dice(100)
    });
}

/// Two matrices, and their product with one entry wrong.
fn matrices() -> [[u32; 32]; 3] {
    let [a, b]: [[u32; 32]; 2] = ChaCha8Rng::seed_from_u64(1).random();
    let times_b = |row: u32| {
        (0..32)
            .filter(|j| row >> (31 - j) & 1 == 1)
            .fold(0, |sum, j| sum ^ b[j])
    };
    let mut c = a.map(times_b);
    c[7] ^= 1 << 11;
    [a, b, c]
}

fn diagrams() {
    let (ones, matrices) = (|count| [Nat::ones(count)], matrices());
    let arrays = matrices.map(|rows| {
        rows.into_iter()
            .fold(Nat::from(1_u32), |array, row| array << 32 | Nat::from(row))
    });
    let freivalds = [&ones(32)[..], &arrays].concat();
    println!("\n| question | `biodivine-lib-bdd` | `distribution` | ratio |\n|---|---|---|---|");
    let ratios = [
        row("64 digits are equal", "equal", &ones(64), || {
            diagrams::equal(64)
        }),
        row(
            "64 digits are equal, by `binary::`",
            "plain_equal",
            &ones(64),
            || diagrams::equal(64),
        ),
        row("1,024 digits are equal", "equal", &ones(1024), || {
            diagrams::equal(1024)
        }),
        row("a + b < c, on 64 digits", "sum_is_less", &ones(64), || {
            diagrams::sum_is_less(64)
        }),
        row(
            "a + b < c, by `binary::`",
            "plain_sum_is_less",
            &ones(64),
            || diagrams::sum_is_less(64),
        ),
        row(
            "three sides up to 500 make a triangle",
            "triangle",
            &[500_u32.into()],
            || diagrams::triangle(500),
        ),
        row("two of 8 bytes are equal", "collision", &ones(8), || {
            diagrams::collision(8)
        }),
        row(
            "Freivalds' check of 32 × 32 matrices",
            "freivalds",
            &freivalds,
            || diagrams::freivalds(&matrices),
        ),
    ];
    let logarithms: Vec<f64> = ratios.into_iter().flatten().map(f64::ln).collect();
    if logarithms.len() > 1 {
        let mean = logarithms.iter().sum::<f64>() / logarithms.len() as f64;
        println!("| geometric mean | | | {:.2}× |", mean.exp());
    }
}

fn growth() {
    let program = &program("sum_is_less");
    let times =
        race([256, 1024, 4096].map(|digits| rival(move || answer(program, &[Nat::ones(digits)]))));
    let power = (times[2] / times[0]).log(16.0);
    println!(
        "\na + b < c on 256, 1,024 and 4,096 digits: {}, which is length^{power:.2}",
        times.map(time).join(", ")
    );
}

fn main() {
    lists();
    diagrams();
    claims::main();
    routines::main();
    if is_wanted("growth") {
        growth();
    }
    if is_wanted("text") {
        let program = program("equal");
        let from_text = || answer(&self::program("equal"), &[Nat::ones(64)]);
        let [first, later] = race([
            rival(from_text),
            rival(|| answer(&program, &[Nat::ones(64)])),
        ]);
        println!(
            "checking and lowering the text, which happens once: {}",
            time(first - later)
        );
    }
}
