//! The distribution of a model, beside that of the same routine written in RSLR, with the probabilities checked equal.

use rslr::{Distribution, Nat, Probability};

use crate::common::{is_wanted, race, rival, time};

#[rslr::polytime]
#[allow(dead_code, reason = "only the models run")]
mod rust {
    use rand::{Rng, RngExt};

    pub fn shuffle(rng: &mut impl Rng, deck: &mut [u8]) {
        for i in 1..deck.len() {
            deck.swap(i, rng.random_range(0..=i));
        }
    }

    pub fn dice(rng: &mut impl Rng, count: usize) -> u32 {
        (0..count).map(|_| rng.random_range(1..=6)).sum()
    }

    pub fn walk(rng: &mut impl Rng, steps: usize) -> i32 {
        let mut place = 0;
        for _ in 0..steps {
            place += if rng.random() { 1 } else { -1 };
        }
        place
    }

    pub fn reservoir(rng: &mut impl Rng, count: usize) -> [u8; 3] {
        let mut kept = [0, 1, 2];
        for seen in 3..count {
            let slot = rng.random_range(0..=seen);
            if slot < 3 {
                kept[slot] = seen as u8;
            }
        }
        kept
    }

    pub fn longest_run(rng: &mut impl Rng, tosses: usize) -> u32 {
        let (mut longest, mut run) = (0, 0);
        for _ in 0..tosses {
            run = if rng.random() { run + 1 } else { 0 };
            longest = run.max(longest);
        }
        longest
    }
}

rslr::rslr! {
    pub def shuffle (deck: []N) =
        fst (recursion (bytes::ruler deck) (deck, 0) (fn _ (deck, i).
            (bytes::swap deck i (random::uniform (i + 1)), i + 1)));

    pub def dice (count: []N) = recursion count 0 (fn _ sum. sum + 1 + random::uniform 6);

    pub def walk (steps: []N) = recursion steps (bits::length steps) (fn _ place. if rand then place + 1 else place - 1);

    pub def reservoir (later: []N) =
        fst (recursion later (0x1000102, 3) (fn _ (kept, seen).
            let slot = random::uniform (seen + 1) in
            (if slot < 3 then bytes::set kept slot seen else kept, seen + 1)));

    pub def longest_run (tosses: []N) =
        fst (recursion tosses (0, 0) (fn _ (longest, run).
            let run = if rand then run + 1 else 0 in (math::max longest run, run)));
}

fn probabilities<T: Ord>(distribution: Distribution<T>) -> Vec<Probability> {
    let mut all: Vec<_> = distribution.into_iter().map(|(_, chance)| chance).collect();
    all.sort();
    all
}

fn row<T: Ord>(
    name: &str,
    model: impl Fn() -> Distribution<T>,
    by_hand: impl Fn() -> Distribution<Nat>,
) {
    if is_wanted(name) {
        assert!(probabilities(model()) == probabilities(by_hand()), "{name}");
        let [model, by_hand] = race([rival(model), rival(by_hand)]);
        println!("| {name} | {} | {:.1}× |", time(by_hand), model / by_hand);
    }
}

pub fn main() {
    println!("| distribution | in RSLR | ratio of the model |\n|---|---|---|");
    macro_rules! rows {
        ($($name:literal: $routine:ident($rust:expr, $rslr:expr),)*) => {$(
            row($name, || rust::$routine::MODEL.distribution($rust).unwrap(), || $routine().distribution($rslr).unwrap());
        )*};
    }
    rows! {
        "the orders of 7 items": shuffle(b"abcdefg".to_vec(), b"abcdefg"),
        "the sum of 100 dice": dice(100, Nat::ones(100)),
        "a walk of 500 steps": walk(500, Nat::ones(500)),
        "a reservoir of 3 from 20": reservoir(20, Nat::ones(17)),
        "the longest run in 100 tosses": longest_run(100, Nat::ones(100)),
    }
}
