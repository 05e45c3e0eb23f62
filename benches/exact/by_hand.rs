//! A dynamic program or a plain count for each distribution.

use std::collections::HashMap;

use rslr::{BigUint, Nat, Probability};

pub type Outcomes = Vec<(Nat, Probability)>;

fn dyadic(ways: BigUint, coins: u64) -> Probability {
    Probability::new(ways, BigUint::ONE << coins)
}

/// From each length's number of ways.
fn unary(ways: Vec<BigUint>, coins: u64) -> Outcomes {
    let possible = ways
        .into_iter()
        .enumerate()
        .filter(|(_, ways)| *ways != BigUint::ZERO);
    possible
        .map(|(length, ways)| (Nat::ones(length as u64), dyadic(ways, coins)))
        .collect()
}

pub fn parity(tosses: usize) -> Outcomes {
    let (mut ways, mut coins) = ([BigUint::ONE, BigUint::ZERO], 0);
    for _ in 0..tosses {
        let mut next = [0, 1].map(|parity| &ways[parity] + &ways[1 - parity]);
        let twos = next
            .iter()
            .filter_map(BigUint::trailing_zeros)
            .min()
            .unwrap_or(0);
        next.iter_mut().for_each(|ways| *ways >>= twos);
        (ways, coins) = (next, coins + 1 - twos);
    }
    unary(ways.into(), coins)
}

pub fn heads(tosses: usize) -> Outcomes {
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

pub fn walk(steps: usize) -> Outcomes {
    let (mut ways, mut next) = (
        vec![BigUint::ZERO; steps + 12],
        vec![BigUint::ZERO; steps + 12],
    );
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

pub fn pad(message: u64) -> Outcomes {
    let mut ways = HashMap::from([(0_u64, 1_u64)]);
    for place in (0..=message.ilog2()).rev() {
        let mut next = HashMap::with_capacity(2 * ways.len());
        for (text, count) in ways {
            (0..2).for_each(|key| {
                *next
                    .entry(text << 1 | (message >> place & 1) ^ key)
                    .or_default() += count
            });
        }
        ways = next;
    }
    let mut ways: Vec<(u64, u64)> = ways.into_iter().collect();
    ways.sort_unstable();
    ways.into_iter()
        .map(|(text, count)| {
            (
                text.into(),
                dyadic(count.into(), (message.ilog2() + 1).into()),
            )
        })
        .collect()
}

/// The ways to give 1, and all ways. They are not in lowest terms, since that would take most of the time.
pub type Odds = (BigUint, BigUint);

pub fn coprime(most: u64) -> Odds {
    let pairs = (1..=most).flat_map(|a| (1..=most).filter(move |b| num_integer::gcd(a, *b) == 1));
    (pairs.count().into(), (most * most).into())
}

pub fn survives(hops: u64) -> Odds {
    let (mut alive, mut lost) = (BigUint::ONE, BigUint::ZERO);
    for _ in 0..hops {
        lost *= 20_000_u32;
        lost += &alive;
        alive *= 19_999_u32;
    }
    (alive.clone(), alive + lost)
}

pub fn dice(count: usize) -> Outcomes {
    let mut ways = vec![BigUint::ONE];
    for _ in 0..count {
        let mut next = vec![BigUint::ZERO; ways.len() + 5];
        for (sum, ways) in ways.iter().enumerate() {
            next[sum..sum + 6]
                .iter_mut()
                .for_each(|total| *total += ways);
        }
        ways = next;
    }
    let all = BigUint::from(6_u32).pow(count as u32);
    (count..)
        .zip(ways)
        .map(|(sum, ways)| (sum.into(), Probability::new(ways, all.clone())))
        .collect()
}
