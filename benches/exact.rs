//! Exact distributions beside a dynamic program by hand for each, with the results checked equal.

mod common;

use std::collections::HashMap;
use std::fmt::Debug;

use rslr::{Argument, BigUint, Data, Nat, Probability, Program};

use self::common::{is_wanted, race, rival, time};

rslr::rslr! {
    use bits::{low, push};

    pub def parity (x: []N) = recursion x 0 (fn _ p. logic::xor p rand);
    pub def heads (x: []N) = recursion x 0 (fn _ y. if rand then S1 y else y);
    pub def walk (x: []N) = recursion x 0b11_1111_1111 (fn _ y. if y then (if rand then S1 y else P y) else 0);
    pub def pad (message: []N) = recursion message 0 (fn n y. push y (logic::xor (low n) rand));
}

type Outcomes = Vec<(Nat, Probability)>;

fn ones(count: usize) -> Nat {
    Nat::from((BigUint::ONE << count) - 1_u32)
}

/// From each length's number of ways.
fn unary(ways: Vec<BigUint>, coins: u64) -> Outcomes {
    let possible = ways.into_iter().enumerate().filter(|(_, ways)| *ways != BigUint::ZERO);
    possible.map(|(length, ways)| (ones(length), dyadic(ways, coins))).collect()
}

fn parity_by_hand(tosses: usize) -> Outcomes {
    let (mut ways, mut coins) = ([BigUint::ONE, BigUint::ZERO], 0);
    for _ in 0..tosses {
        let mut next = [0, 1].map(|parity| &ways[parity] + &ways[1 - parity]);
        let twos = next.iter().filter_map(BigUint::trailing_zeros).min().unwrap_or(0);
        next.iter_mut().for_each(|ways| *ways >>= twos);
        (ways, coins) = (next, coins + 1 - twos);
    }
    unary(ways.into(), coins)
}

fn heads_by_hand(tosses: usize) -> Outcomes {
    let mut ways = vec![BigUint::ONE];
    for _ in 0..tosses {
        ways.push(BigUint::ZERO);
        for heads in (1..ways.len()).rev() {
            let (fewer, rest) = ways.split_at_mut(heads);
            rest[0] += &fewer[heads - 1];
        }
    }
    unary(ways, tosses as u64)
}

fn walk_by_hand(steps: usize) -> Outcomes {
    let (mut ways, mut next) = (vec![BigUint::ZERO; steps + 12], vec![BigUint::ZERO; steps + 12]);
    ways[10] = BigUint::ONE;
    for step in 1..=steps {
        next[0] = (&ways[0] << 1) + &ways[1];
        // After a step, only every other place can be reached.
        for place in (2 - step % 2..=step + 10).step_by(2) {
            next[place].clone_from(&ways[place + 1]);
            if place > 1 {
                next[place] += &ways[place - 1];
            }
        }
        std::mem::swap(&mut ways, &mut next);
    }
    unary(ways, steps as u64)
}

fn pad_by_hand(message: u64) -> Outcomes {
    let mut ways = HashMap::from([(0_u64, 1_u64)]);
    for place in (0..=message.ilog2()).rev() {
        let mut next = HashMap::with_capacity(2 * ways.len());
        for (text, count) in ways {
            (0..2)
                .for_each(|key| *next.entry(text << 1 | (message >> place & 1) ^ key).or_default() += count);
        }
        ways = next;
    }
    let mut ways: Vec<(u64, u64)> = ways.into_iter().collect();
    ways.sort_unstable();
    ways.into_iter()
        .map(|(text, count)| (text.into(), dyadic(count.into(), (message.ilog2() + 1).into())))
        .collect()
}

fn row<A: Data + Argument<A> + Clone + Debug>(
    name: &str,
    program: Program<A, Nat>,
    arguments: A,
    by_hand: impl Fn() -> Outcomes,
) {
    if is_wanted(name) {
        let exact = || program.distribution(arguments.clone()).unwrap();
        assert!(exact().into_iter().eq(by_hand()), "{name}");
        let [hand, ours] = race([rival(&by_hand), rival(exact)]);
        println!("| {name} | {} | {} | {:.1}× |", time(hand), time(ours), ours / hand);
    }
}

fn dyadic(ways: BigUint, coins: u64) -> Probability {
    Probability::new(ways, BigUint::ONE << coins)
}

fn main() {
    println!("| distribution | by hand | `distribution` | ratio |\n|---|---|---|---|");
    row("the parity of 100,000 coins", parity(), ones(100_000), || parity_by_hand(100_000));
    row("the heads of 2,000 coins, in unary", heads(), ones(2000), || heads_by_hand(2000));
    row("a walk of 1,000 steps from 10, absorbed at 0", walk(), ones(1000), || walk_by_hand(1000));
    row("a one-time pad on 20 digits", pad(), 0xb_5a3c_u32.into(), || pad_by_hand(0xb_5a3c));
}
