//! Uniform draws as gates.
//!
//! A draw below `n` is `|n − 1|` coins, on the condition that they are below `n`. That is one try, and to keep only the
//! runs in which each try hits leaves every draw exactly uniform, as long as the chance of a hit is the same in all
//! runs. Where `n` itself varies, a hit has the chance `n / 2^digits`, so it must also pass a test with the chance `1/n`.
//!
//! A draw gets those coins only once its digits are needed. Until then, `cuts` deals with it.

use std::cell::RefCell;
use std::mem;
use std::rc::Rc;

use num_bigint::BigUint;

use super::arithmetic::Digits;
use super::circuit::{Circuit, Gates, Try, Variable};
use super::edge::{Edge, FALSE, TRUE};
use super::value::{Draw, Value};
use crate::exact::weight::Weight;
use crate::interpret::Cell;
use crate::metering::meter::{Run, Stop};

/// The condition of all tries since the last call that the `outputs` depend on, and one over its chance.
pub(super) fn condition(gates: &mut Gates<'_, '_>, outputs: &[Edge]) -> Run<(Edge, Weight)> {
    let (tries, mut all_hit, mut odds) = (mem::take(&mut gates.circuit.tries), TRUE, Weight::ONE);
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
    pub fn uniform(&mut self, n: &Value) -> Run<Value> {
        let Value::Known(known) = n else {
            let range = self.digits(n)?;
            return self.below_unknown(&range, n.max().ok_or(Stop::States)?);
        };
        let n = BigUint::from(known.clone().into_nat()).max(BigUint::ONE);
        self.meter.spend(100 + n.bits() as usize / 8)?;
        self.circuit.draws.note(n.clone(), self.meter)?;
        Ok(match n.bits() {
            1 => Value::bit(FALSE),
            2 if n.count_ones() == 1 => Value::Bit(self.variable(Variable::Coin)),
            _ => Value::Draw(Rc::new(Draw {
                cuts: RefCell::new(vec![(BigUint::ZERO, FALSE), (n, TRUE)]),
                digits: RefCell::new(None),
            })),
        })
    }

    pub fn digits_of_number(&mut self, number: &BigUint) -> Run<Digits> {
        self.digits(&Value::Known(Cell::number(number.into())))
    }

    pub fn below_known(&mut self, n: BigUint) -> Run<Digits> {
        let coins = self.coins((&n - 1_u8).bits())?;
        if n.count_ones() > 1 {
            let range = self.digits_of_number(&n)?;
            let denominator = self.circuit.draws.denominator(n, self.meter)?;
            let one = Try {
                hits: self.less(&coins, &range),
                coins: coins.clone(),
                odds: Weight::new(BigUint::ONE << coins.len(), denominator),
            };
            self.circuit.tries.push(one);
        }
        Ok(coins)
    }

    fn below_unknown(&mut self, range: &[Edge], most: u64) -> Run<Value> {
        let last = self.sub(range, &[TRUE]);
        let coins = self.coins(rslr_runtime::word::length(most.saturating_sub(1)))?;
        let mut passes = TRUE;
        for (is_range, n) in self
            .values(range, most)?
            .into_iter()
            .filter(|(_, n)| *n > 1)
        {
            self.circuit.draws.note(n.into(), self.meter)?;
            let test = self.biased(BigUint::ONE, n.into(), true)?;
            passes = self.select(is_range, test, passes);
            self.make_room(0)?;
        }
        let misses = self.less(&last, &coins);
        let odds = Weight {
            numerator: BigUint::ONE << coins.len(),
            ..Weight::ONE
        };
        let one = Try {
            hits: self.and(!misses, passes),
            coins: coins.clone(),
            odds,
        };
        self.circuit.tries.push(one);
        Ok(self.number(coins, Some(most.saturating_sub(1))))
    }

    pub fn biased(&mut self, hits: BigUint, ways: BigUint, goes_last: bool) -> Run<Edge> {
        let denominator = self.circuit.draws.denominator(ways.clone(), self.meter)?;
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
        self.circuit.settle_all(&coins);
        Ok(coins)
    }
}
