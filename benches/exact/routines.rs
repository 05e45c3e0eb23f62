//! Routines as people write them, in RSLR and as Rust models, each beside its twin by hand.

use std::fmt::Debug;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rslr::{Compiler, Distribution, Nat, Probability};
use rslr_testing::generate::networks::Network;

use crate::common::{is_wanted, race, rival, time};
use crate::twins::{self, Fractions, fraction};

const ROUTINES: &str = include_str!("routines.rslr");
/// A twin that takes fewer seconds is a formula, and a ratio to that says nothing.
const CLOSED_FORM: f64 = 1e-6;

#[rslr::polytime]
#[allow(dead_code, reason = "only the models run")]
mod rust {
    use rand::{Rng, RngExt};

    pub fn reservoir(rng: &mut impl Rng, count: usize) -> usize {
        let mut kept = 0;
        for seen in 0..count {
            if rng.random_range(0..=seen) == 0 {
                kept = seen;
            }
        }
        kept
    }

    fn choose(rng: &mut impl Rng, weights: &[u32], start: usize) -> usize {
        let total: u64 = weights.iter().map(|weight| u64::from(*weight)).sum();
        let mut rest = rng.random_range(0..total);
        for i in 0..weights.len() {
            let weight = u64::from(weights[(start + i) % weights.len()]);
            if rest < weight {
                return i;
            }
            rest -= weight;
        }
        unreachable!()
    }

    pub fn chain(rng: &mut impl Rng, weights: &[u32], steps: usize) -> usize {
        (0..steps).fold(0, |state, _| choose(rng, weights, state))
    }

    pub fn choices(rng: &mut impl Rng, weights: &[u32], steps: usize) -> usize {
        (0..steps).map(|_| choose(rng, weights, 0)).sum()
    }

    pub fn remainder(rng: &mut impl Rng) -> u32 {
        rng.random::<u32>() % 1_000_000
    }

    pub fn million(rng: &mut impl Rng) -> u32 {
        rng.random_range(0..1_000_000)
    }

    pub fn product(rng: &mut impl Rng) -> u64 {
        (u64::from(rng.random::<u32>()) * 65_355) >> 32
    }

    pub fn fair(rng: &mut impl Rng) -> u64 {
        rng.random_range(0..65_355)
    }

    pub fn sum(rng: &mut impl Rng, count: usize) -> u32 {
        (0..count).map(|_| rng.random_range(0..100_000)).sum()
    }

    pub fn greatest(rng: &mut impl Rng, count: usize) -> Option<u32> {
        (0..count).map(|_| rng.random_range(0..100_000)).max()
    }

    pub fn function(rng: &mut impl Rng, queries: [u8; 3]) -> [u8; 3] {
        let mut answers = [0; 3];
        for i in 0..3 {
            answers[i] = match (0..i).find(|&j| queries[j] == queries[i]) {
                Some(j) => answers[j],
                None => rng.random(),
            };
        }
        answers
    }

    pub fn permutation(rng: &mut impl Rng, queries: [u8; 3]) -> [u8; 3] {
        let (mut answers, mut used) = ([0; 3], Vec::new());
        for i in 0..3 {
            if let Some(j) = (0..i).find(|&j| queries[j] == queries[i]) {
                answers[i] = answers[j];
                continue;
            }
            let mut answer = rng.random_range(0..256 - used.len() as u16);
            used.sort_unstable();
            for &taken in &used {
                answer += u16::from(answer >= taken);
            }
            used.push(answer);
            answers[i] = answer as u8;
        }
        answers
    }
}

/// What an engine gives, and the form in which its twin gives the same.
trait Answer {
    type Plain: PartialEq + Debug;
    fn plain(self) -> Self::Plain;
}

impl<T: Ord> Answer for Distribution<T> {
    type Plain = Fractions;
    fn plain(self) -> Fractions {
        self.iter().map(|(_, chance)| fraction(chance)).collect()
    }
}

impl Answer for Probability {
    type Plain = Probability;
    fn plain(self) -> Probability {
        self
    }
}

fn row<A: Answer, B: Answer<Plain = A::Plain>>(
    name: &str,
    twin: impl Fn() -> A::Plain,
    in_rslr: impl Fn() -> A,
    model: Option<impl Fn() -> B>,
) {
    if !is_wanted(name) {
        return;
    }
    let expected = twin();
    assert!(in_rslr().plain() == expected, "{name}");
    assert!(
        model.iter().all(|model| model().plain() == expected),
        "the model of {name}"
    );
    drop(expected);
    let [twin, in_rslr, of_model] = race([
        rival(twin),
        rival(in_rslr),
        rival(|| model.as_ref().map(|model| model())),
    ]);
    let shown = |ours: f64| match twin {
        ..CLOSED_FORM => time(ours),
        _ => format!("{}, {:.1}×", time(ours), ours / twin),
    };
    let of_model = model.map_or(String::new(), |_| shown(of_model));
    println!(
        "| {name} | {} | {} | {of_model} |",
        time(twin),
        shown(in_rslr)
    );
}

fn distributions() {
    let program = |entry| Compiler::new().entry(entry).compile(ROUTINES).unwrap();
    let [reservoir, chain, choices, sum, greatest, apart] =
        ["reservoir", "chain", "choices", "sum", "greatest", "apart"].map(program);
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let weights: Vec<u32> = (0..200).map(|_| rng.random()).collect();
    let array = weights.iter().fold(Nat::from(1_u32), |array, weight| {
        array << 32 | Nat::from(*weight)
    });
    row(
        "the item that a reservoir of 1,000 keeps",
        || twins::reservoir(1000),
        || reservoir.distribution(Nat::ones(1000)).unwrap(),
        Some(|| rust::reservoir::MODEL.distribution(1000).unwrap()),
    );
    row(
        "50 choices among 200 weights, each turned by the last",
        || {
            twins::choices(&weights, 50, |state, choice| {
                (choice, (state + choice) % 200)
            })
        },
        || chain.distribution((&array, Nat::ones(50))).unwrap(),
        Some(|| {
            rust::chain::MODEL
                .distribution((weights.clone(), 50))
                .unwrap()
        }),
    );
    row(
        "the sum of 50 choices among 200 weights",
        || twins::choices(&weights, 50, |state, choice| (state + choice, choice)),
        || choices.distribution((&array, Nat::ones(50))).unwrap(),
        Some(|| {
            rust::choices::MODEL
                .distribution((weights.clone(), 50))
                .unwrap()
        }),
    );
    row(
        "the sum of 20 draws below 100,000",
        || twins::sum(20, 100_000),
        || sum.distribution(Nat::ones(20)).unwrap(),
        Some(|| rust::sum::MODEL.distribution(20).unwrap()),
    );
    row(
        "the greatest of 20 draws below 100,000",
        || twins::greatest(20, 100_000),
        || greatest.distribution(Nat::ones(20)).unwrap(),
        Some(|| rust::greatest::MODEL.distribution(20).unwrap()),
    );
    row(
        "a chance of about 2^−128, beside x < y on 40 digits",
        || twins::apart(40),
        || apart.distribution(Nat::ones(40)).unwrap(),
        None::<fn() -> Distribution<()>>,
    );
}

fn comparisons() {
    let items = Compiler::new().definitions(ROUTINES).unwrap();
    let queries = [("a", 8), ("b", 8), ("c", 8)];
    let [remainder, product, lazy] = [
        (
            "random::digits 32ones % 1000000",
            "random::uniform 1000000",
            &[][..],
        ),
        (
            "random::digits 32ones * 65355 >> 32",
            "random::uniform 65355",
            &[],
        ),
        ("by_function a b c", "by_permutation a b c", &queries),
    ]
    .map(|(left, right, inputs)| items.compare(left, right, inputs).unwrap());
    row(
        "32 digits `% 1000000`, against a fair draw",
        || twins::cut(1_000_000),
        || remainder.difference().unwrap().distance,
        Some(|| {
            rust::remainder::MODEL
                .compare(rust::million::MODEL)
                .unwrap()
                .distance
        }),
    );
    row(
        "32 digits `* 65355 >> 32`, against a fair draw",
        || twins::cut(65_355),
        || product.difference().unwrap().distance,
        Some(|| {
            rust::product::MODEL
                .compare(rust::fair::MODEL)
                .unwrap()
                .distance
        }),
    );
    row(
        "three lazy queries to a function, against a permutation",
        twins::lazy,
        || lazy.difference().unwrap().distance,
        Some(|| {
            rust::function::MODEL
                .compare(rust::permutation::MODEL)
                .unwrap()
                .distance
        }),
    );
}

fn networks() {
    for count in [30, 60, 100] {
        let network = Network::new(count as u64, count, 1000);
        let in_rslr = rslr::compile(&network.in_rslr()).unwrap();
        let in_rslr = in_rslr.given("fst").unwrap().of("snd").unwrap();
        let model = rslr::load_rust("network.rs", &network.in_rust(false)).unwrap()[0].compiled();
        let model = model.given("fn (_, is_some, _). is_some").unwrap();
        row(
            &format!("a network of {count} nodes, with a third of them seen"),
            || twins::posterior(&network),
            || in_rslr.distribution(()).unwrap(),
            Some(|| model.distribution(()).unwrap()),
        );
    }
}

pub fn main() {
    println!("\n| question | by hand | in RSLR | as a model |\n|---|---|---|---|");
    distributions();
    networks();
    comparisons();
}
