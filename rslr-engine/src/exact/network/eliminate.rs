//! Variable elimination: multiply the tables that have a variable, sum it out, and go on to the next.

use num_bigint::BigUint;
use num_traits::Zero;

use super::node::{Domains, Node, assignment, digits};
use super::order::order;
use crate::exact::coroutine::Yielder;
use crate::exact::weight::{Denominator, Weight, product_work};
use crate::metering::ledger::Charge;
use crate::metering::meter::{Meter, Run, words};

/// Values of some nodes, each time with their probability.
pub(super) type Joint = Vec<(Vec<usize>, Weight)>;

/// A number for each combination of the possible values of some nodes. The first node changes fastest.
struct Factor {
    scope: Vec<usize>,
    numbers: Vec<BigUint>,
    /// The most digits that a number has.
    bits: u64,
    _charge: Charge,
}

impl Factor {
    fn zeros(scope: Vec<usize>, sizes: &[usize], bits: u64, meter: &mut Meter<'_>) -> Run<Factor> {
        let entries = scope.iter().fold(1_usize, |entries, node| {
            entries.saturating_mul(sizes[*node])
        });
        let _charge = meter.charge(entries.saturating_mul(48 + 8 * words(bits)));
        meter.advance(0, 200, entries)?;
        meter.spend(5 * entries)?;
        Ok(Factor {
            scope,
            numbers: vec![BigUint::ZERO; entries],
            bits,
            _charge,
        })
    }

    /// How far apart the numbers for two values in a row of the `node` are, or 0 if it is not in the scope.
    fn stride(&self, node: usize, sizes: &[usize]) -> usize {
        let place = self.scope.iter().position(|own| *own == node);
        place.map_or(0, |place| {
            self.scope[..place].iter().map(|own| sizes[*own]).product()
        })
    }
}

/// The joint distribution of the nodes that are `asked` for, within the `domains`, from the tables of those `needed`.
pub(super) async fn eliminate(
    nodes: &[Node],
    needed: &[usize],
    domains: &Domains,
    asked: &[usize],
    turns: &mut Yielder<'_>,
) -> Run<Joint> {
    let values: Vec<Vec<usize>> = (0..nodes.len())
        .map(|node| domains.values(node).collect())
        .collect();
    let sizes: Vec<usize> = values.iter().map(Vec::len).collect();
    if sizes.contains(&0) {
        return Ok(Vec::new());
    }
    let (mut factors, mut denominator) = (Vec::new(), Denominator::ONE);
    for &node in needed {
        let (factor, own) = table(nodes, node, domains, &values, &sizes, &mut turns.meter)?;
        turns.meter.spend(denominator.product_work(&own))?;
        denominator = denominator.times(&own);
        factors.push(factor);
    }
    let order = order(
        factors.iter().map(|factor| &factor.scope[..]),
        &sizes,
        asked,
        &mut turns.meter,
    )?;

    // A factor waits in the bucket of the first of its variables to go, or else in the last.
    let mut turn_of = vec![order.len(); nodes.len()];
    order
        .iter()
        .enumerate()
        .for_each(|(turn, node)| turn_of[*node] = turn);
    let bucket = |factor: &Factor| {
        factor
            .scope
            .iter()
            .map(|node| turn_of[*node])
            .min()
            .unwrap_or(order.len())
    };
    let mut buckets: Vec<Vec<Factor>> = (0..=order.len()).map(|_| Vec::new()).collect();
    factors
        .into_iter()
        .for_each(|factor| buckets[bucket(&factor)].push(factor));
    for (turn, node) in order.iter().enumerate() {
        let summed = multiply_all(
            std::mem::take(&mut buckets[turn]),
            Some(*node),
            &sizes,
            turns,
        )
        .await?;
        buckets[bucket(&summed)].push(summed);
    }
    let last = multiply_all(buckets.pop().unwrap_or_default(), None, &sizes, turns).await?;

    let mut joint = Vec::new();
    for (index, number) in last
        .numbers
        .into_iter()
        .enumerate()
        .filter(|(_, number)| !number.is_zero())
    {
        let places: Vec<usize> =
            digits(index, last.scope.iter().map(|node| sizes[*node])).collect();
        let place = |node: &usize| {
            last.scope
                .iter()
                .position(|own| own == node)
                .map_or(0, |at| places[at])
        };
        let own = asked
            .iter()
            .map(|node| values[*node][place(node)])
            .collect();
        joint.push((own, Weight::new(number, denominator.clone())));
        turns.meter.spend(100 + 10 * asked.len())?;
    }
    Ok(joint)
}

/// A node's table over one denominator, without the nodes that have one value left.
fn table(
    nodes: &[Node],
    node: usize,
    domains: &Domains,
    values: &[Vec<usize>],
    sizes: &[usize],
    meter: &mut Meter<'_>,
) -> Run<(Factor, Denominator)> {
    let entries = nodes[node].entries.iter();
    let entries: Vec<_> = entries
        .filter(|entry| domains.allow(assignment(nodes, node, entry)))
        .collect();
    let denominator = Denominator::ONE.common(entries.iter().map(|entry| &entry.weight), meter)?;
    let scope = nodes[node].parents.iter().copied().chain([node]);
    let mut factor = Factor::zeros(
        scope.filter(|own| sizes[*own] > 1).collect(),
        sizes,
        denominator.bits() + 1,
        meter,
    )?;
    for entry in entries {
        let place = |(own, value): (usize, usize)| {
            factor.stride(own, sizes) * values[own].partition_point(|known| *known < value)
        };
        let index: usize = assignment(nodes, node, entry).map(place).sum();
        factor.numbers[index] = entry.weight.over(&denominator, &meter.ledger);
        meter.settle(100)?;
    }
    Ok((factor, denominator))
}

/// The product of the `factors`, with the variable `summed` summed out.
async fn multiply_all(
    mut factors: Vec<Factor>,
    summed: Option<usize>,
    sizes: &[usize],
    turns: &mut Yielder<'_>,
) -> Run<Factor> {
    // The small ones go first, so that the large table is gone through once.
    factors.sort_by_key(|factor| std::cmp::Reverse((factor.numbers.len(), factor.bits)));
    while factors.len() < 2 {
        let mut one = Factor::zeros(Vec::new(), sizes, 0, &mut turns.meter)?;
        one.numbers[0] = BigUint::ONE;
        factors.push(one);
    }
    let mut product = factors.pop().expect("there are two");
    while let Some(next) = factors.pop() {
        product = multiply(
            [&product, &next],
            summed.filter(|_| factors.is_empty()),
            sizes,
            turns,
        )
        .await?;
    }
    Ok(product)
}

async fn multiply(
    [left, right]: [&Factor; 2],
    summed: Option<usize>,
    sizes: &[usize],
    turns: &mut Yielder<'_>,
) -> Run<Factor> {
    let mut all = left.scope.clone();
    all.extend(right.scope.iter().filter(|node| !left.scope.contains(node)));
    let scope = all
        .iter()
        .copied()
        .filter(|node| Some(*node) != summed)
        .collect();
    let mut product = Factor::zeros(scope, sizes, left.bits + right.bits, &mut turns.meter)?;
    let strides: Vec<[usize; 3]> = all
        .iter()
        .map(|node| [left, right, &product].map(|factor| factor.stride(*node, sizes)))
        .collect();
    let (mut counters, mut indices) = (vec![0; all.len()], [0; 3]);
    loop {
        let (x, y, total) = (
            &left.numbers[indices[0]],
            &right.numbers[indices[1]],
            &mut product.numbers[indices[2]],
        );
        if x.is_zero() || y.is_zero() {
            turns.meter.spend(8)?;
        } else {
            turns.meter.spend(40 + product_work(x, y))?;
            *total = x * y + &*total;
        }
        if turns.is_due(0) {
            turns.pause().await?;
        }
        // The next combination, as on an odometer.
        let Some(place) = (0..all.len()).find(|place| counters[*place] + 1 < sizes[all[*place]])
        else {
            return Ok(product);
        };
        counters[place] += 1;
        for (side, index) in indices.iter_mut().enumerate() {
            *index += strides[place][side];
            *index -= (0..place)
                .map(|lower| counters[lower] * strides[lower][side])
                .sum::<usize>();
        }
        counters[..place].fill(0);
    }
}
