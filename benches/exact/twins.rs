//! For each routine of `routines.rs`, the best exact method that we know.

use std::collections::BTreeSet;

use num_integer::Integer;
use rslr::{BigUint, Probability};
use rslr_testing::generate::networks::Network;

/// The probability of each result in ascending order, in lowest terms, as a numerator and a denominator.
pub type Fractions = Vec<(BigUint, BigUint)>;

pub fn fraction(probability: &Probability) -> (BigUint, BigUint) {
    (
        probability.numerator().clone(),
        probability.denominator().clone(),
    )
}

/// Each number of `ways` over `base^power`. Only factors of the base can cancel, so that needs no long gcd.
fn over_power(ways: Vec<BigUint>, base: u64, power: u32) -> Fractions {
    let all = BigUint::from(base).pow(power);
    let reduced = |mut ways: BigUint| {
        let mut all = all.clone();
        loop {
            let short = |number: &BigUint| u64::try_from(number % base).unwrap();
            match short(&ways).gcd(&base) {
                1 => return (ways, all),
                common => match short(&all).gcd(&common) {
                    1 => return (ways, all),
                    common => (ways, all) = (ways / common, all / common),
                },
            }
        }
    };
    ways.into_iter().map(reduced).collect()
}

/// From the last item back: it is taken, and no later one is.
pub fn reservoir(count: u64) -> Fractions {
    let mut stays = Probability::ONE;
    let kept = (1..=count).rev().map(|seen| {
        let kept = &stays * &Probability::new(1_u32, seen);
        stays = &stays * &Probability::new(seen - 1, seen);
        fraction(&kept)
    });
    kept.collect::<Vec<_>>().into_iter().rev().collect()
}

/// `steps` times a vector by a matrix. `moved` gives the state after a choice, and the index of that choice's weight.
pub fn choices(
    weights: &[u32],
    steps: u32,
    moved: impl Fn(usize, usize) -> (usize, usize),
) -> Fractions {
    let (mut ways, mut share) = (vec![BigUint::ONE], BigUint::ZERO);
    for _ in 0..steps {
        let mut next = vec![BigUint::ZERO; 1 + moved(ways.len() - 1, weights.len() - 1).0];
        for (state, ways) in ways.iter().enumerate() {
            for (target, index) in (0..weights.len()).map(|choice| moved(state, choice)) {
                share.clone_from(ways);
                share *= weights[index];
                next[target] += &share;
            }
        }
        ways = next;
    }
    over_power(ways, weights.iter().copied().map(u64::from).sum(), steps)
}

/// The distance from uniform of 32 digits that are spread evenly over `range` results. The remainder get one more.
pub fn cut(range: u64) -> Probability {
    let (each, rest) = (1_u64 << 32).div_rem(&range);
    Probability::new(
        u128::from(rest) * u128::from((each + 1) * range - (1 << 32)),
        u128::from(range) << 32,
    )
}

/// A window that slides over the ways so far.
pub fn sum(count: u32, range: usize) -> Fractions {
    let mut ways = vec![BigUint::ONE];
    for _ in 0..count {
        let mut window = BigUint::ZERO;
        let slide = |sum: usize| {
            ways.get(sum)
                .into_iter()
                .for_each(|entering| window += entering);
            sum.checked_sub(range)
                .into_iter()
                .for_each(|leaving| window -= &ways[leaving]);
            window.clone()
        };
        ways = (0..ways.len() + range - 1).map(slide).collect();
    }
    over_power(ways, range as u64, count)
}

pub fn greatest(count: u32, range: u64) -> Fractions {
    let at_most: Vec<BigUint> = (0..=range)
        .map(|below| BigUint::from(below).pow(count))
        .collect();
    over_power(
        at_most.windows(2).map(|pair| &pair[1] - &pair[0]).collect(),
        range,
        count,
    )
}

pub fn apart(digits: u32) -> Fractions {
    let hit: Probability = (0..16_u32)
        .map(|low| Probability::new(1_u32, ((BigUint::ONE << 128) + low) << 4))
        .sum();
    let less = Probability::new((1_u64 << digits) - 1, 2_u64 << digits);
    let [first, second] = [hit, less].map(|one| [one.complement(), one]);
    first
        .iter()
        .flat_map(|x| second.iter().map(move |y| fraction(&(x * y))))
        .collect()
}

/// Three distinct queries are the worst, and the two differ just where the function's answers collide.
pub fn lazy() -> Probability {
    Probability::new(255_u32 * 254, 256_u32 * 256).complement()
}

/// A table on some nodes, of which the first changes slowest.
struct Factor(Vec<usize>, Vec<BigUint>);

/// The posterior of the first node, by variable elimination in the order of min-fill.
pub fn posterior(network: &Network) -> Fractions {
    let nodes = &network.nodes;
    let mut values: Vec<usize> = nodes.iter().map(|node| node.seen.unwrap_or(0)).collect();
    let index = |scope: &[usize], values: &[usize]| {
        scope
            .iter()
            .fold(0, |index, node| index * nodes[*node].size() + values[*node])
    };
    let tabulate = |scope: Vec<usize>,
                    values: &mut [usize],
                    entry: &dyn Fn(&mut [usize]) -> BigUint| {
        let entries =
            (0..scope.iter().map(|node| nodes[*node].size()).product()).map(|mut rest: usize| {
                for node in scope.iter().rev() {
                    (rest, values[*node]) = rest.div_rem(&nodes[*node].size());
                }
                entry(values)
            });
        let entries = entries.collect();
        Factor(scope, entries)
    };
    let mut is_needed: Vec<bool> = nodes
        .iter()
        .enumerate()
        .map(|(at, node)| at == 0 || node.seen.is_some())
        .collect();
    let mut factors = Vec::new();
    for (at, node) in nodes.iter().enumerate().rev() {
        if is_needed[at] {
            node.parents
                .iter()
                .for_each(|parent| is_needed[*parent] = true);
            let scope = node
                .parents
                .iter()
                .copied()
                .chain(node.seen.is_none().then_some(at))
                .collect();
            factors.push(tabulate(scope, &mut values, &|values| {
                node.weights[index(&node.parents, values)][values[at]].into()
            }));
        }
    }
    let around = |factors: &[Factor], node: usize| -> BTreeSet<usize> {
        let scopes = factors.iter().filter(|factor| factor.0.contains(&node));
        scopes
            .flat_map(|factor| factor.0.iter().copied())
            .filter(|other| *other != node)
            .collect()
    };
    let product = |factors: &[Factor], values: &[usize]| {
        factors
            .iter()
            .map(|factor| &factor.1[index(&factor.0, values)])
            .product::<BigUint>()
    };
    let mut open: Vec<usize> = (1..nodes.len())
        .filter(|at| is_needed[*at] && nodes[*at].seen.is_none())
        .collect();
    while !open.is_empty() {
        let neighbours: Vec<BTreeSet<usize>> = (0..nodes.len())
            .map(|node| around(&factors, node))
            .collect();
        let fill = |place: &usize| {
            let own = &neighbours[open[*place]];
            (
                own.iter()
                    .map(|one| own.difference(&neighbours[*one]).count() - 1)
                    .sum::<usize>(),
                own.len(),
            )
        };
        let node = open.swap_remove((0..open.len()).min_by_key(fill).unwrap());
        let bucket: Vec<Factor> = factors
            .extract_if(.., |factor| factor.0.contains(&node))
            .collect();
        let summed = |values: &mut [usize]| {
            let term = |value| {
                values[node] = value;
                product(&bucket, values)
            };
            (0..nodes[node].size()).map(term).sum()
        };
        factors.push(tabulate(
            neighbours[node].iter().copied().collect(),
            &mut values,
            &summed,
        ));
    }
    let Factor(_, ways) = tabulate(vec![0], &mut values, &|values| product(&factors, values));
    let all: BigUint = ways.iter().sum();
    ways.into_iter()
        .map(|ways| fraction(&Probability::new(ways, all.clone())))
        .collect()
}
