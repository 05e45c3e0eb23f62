//! Uniform draws as gates.
//!
//! A draw below `n` is `|n − 1|` coins, on the condition that they are below `n`. That is one try, and to keep only the
//! runs in which each try hits leaves every draw exactly uniform, as long as the chance of a hit is the same in all
//! runs. Where `n` itself varies, a hit has the chance `n / 2^digits`, so it must also pass a test with the chance `1/n`.

use num_bigint::BigUint;

use super::arithmetic::Digits;
use super::circuit::{Circuit, Gates, Variable};
use super::edge::{Edge, TRUE};
use super::value::Value;
use crate::exact::weight::Weight;
use crate::metering::meter::{Run, Stop};

/// One draw's condition.
pub(super) struct Try {
    coins: Digits,
    hits: Edge,
    /// One over the probability that the try hits.
    odds: Weight,
}

/// The condition of all `tries` that the `outputs` depend on, and one over its chance.
pub(super) fn condition(
    gates: &mut Gates<'_, '_>,
    tries: &[Try],
    outputs: &[Edge],
) -> Run<(Edge, Weight)> {
    let (mut all_hit, mut odds) = (TRUE, Weight::ONE);
    if tries.is_empty() {
        return Ok((all_hit, odds));
    }
    let circuit: &Circuit = &gates.circuit;
    let mut needed = vec![false; circuit.gates.len()];
    gates.meter.spend(10 * needed.len())?;
    outputs
        .iter()
        .for_each(|output| circuit.mark(*output, &mut needed));
    // A later draw's range may depend on an earlier draw.
    let mut matters = |one: &&Try| {
        let matters = one.coins.iter().any(|coin| needed[coin.node()]);
        circuit.mark(if matters { one.hits } else { TRUE }, &mut needed);
        matters
    };
    let relevant: Vec<&Try> = tries.iter().rev().filter(&mut matters).collect();
    for one in relevant.into_iter().rev() {
        (all_hit, odds) = (gates.and(all_hit, one.hits), odds.times(&one.odds));
        gates.meter.spend(odds.bytes())?;
    }
    Ok((all_hit, odds))
}

impl Gates<'_, '_> {
    pub fn uniform(&mut self, n: &Value, tries: &mut Vec<Try>) -> Run<Value> {
        let (range, max) = (self.digits(n)?, n.max().map(|max| max.saturating_sub(1)));
        let Value::Known(known) = n else {
            return self.below_unknown(&range, n.max().ok_or(Stop::States)?, tries);
        };
        let n = BigUint::from(known.clone().into_nat()).max(BigUint::ONE);
        let coins = self.coins((&n - 1_u8).bits())?;
        if n.count_ones() > 1 {
            let odds = Weight::new(
                BigUint::ONE << coins.len(),
                self.circuit.draws.note(n, self.meter)?,
            );
            tries.push(Try {
                hits: self.less(&coins, &range),
                coins: coins.clone(),
                odds,
            });
        }
        Ok(self.number(coins, max))
    }

    fn below_unknown(&mut self, range: &[Edge], most: u64, tries: &mut Vec<Try>) -> Run<Value> {
        let last = self.sub(range, &[TRUE]);
        let coins = self.coins(rslr_runtime::word::length(most.saturating_sub(1)))?;
        let mut passes = TRUE;
        for (is_range, n) in self
            .values(range, most)?
            .into_iter()
            .filter(|(_, n)| *n > 1)
        {
            let test = self.biased(BigUint::ONE, n.into(), true)?;
            passes = self.select(is_range, test, passes);
            self.make_room(0)?;
        }
        let misses = self.less(&last, &coins);
        let odds = Weight {
            numerator: BigUint::ONE << coins.len(),
            ..Weight::ONE
        };
        tries.push(Try {
            hits: self.and(!misses, passes),
            coins: coins.clone(),
            odds,
        });
        Ok(self.number(coins, Some(most.saturating_sub(1))))
    }

    /// Whether a draw below `n` is below `threshold`.
    pub fn chance(&mut self, n: &Value, threshold: &Value, tries: &mut Vec<Try>) -> Run<Value> {
        if let (Value::Known(n), Value::Known(threshold)) = (n, threshold) {
            let [ways, hits] = [n, threshold].map(|cell| BigUint::from(cell.clone().into_nat()));
            return Ok(Value::bit(self.biased(
                hits,
                ways.max(BigUint::ONE),
                false,
            )?));
        }
        let drawn = self.uniform(n, tries)?;
        let (drawn, threshold) = (self.digits(&drawn)?, self.digits(threshold)?);
        Ok(Value::bit(self.less(&drawn, &threshold)))
    }

    fn biased(&mut self, hits: BigUint, ways: BigUint, goes_last: bool) -> Run<Edge> {
        let denominator = self.circuit.draws.note(ways.clone(), self.meter)?;
        if hits.bits() == 0 || hits >= ways {
            return Ok(Edge::from(hits >= ways));
        }
        Ok(self.variable(Variable::Biased {
            hits,
            ways,
            denominator,
            goes_last,
        }))
    }

    /// Makes `count` new coins, of which the first is the most significant digit.
    fn coins(&mut self, count: u64) -> Run<Digits> {
        self.make_room(count)?;
        let mut coins: Digits = (0..count).map(|_| self.variable(Variable::Coin)).collect();
        coins.reverse();
        Ok(coins)
    }
}
