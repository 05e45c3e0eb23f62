//! Diagrams with a probability at each leaf. The two constants are the leaves for 0 and 1.

use rslr_core::support::stack::grow;
use rustc_hash::{FxHashMap, FxHashSet};

use super::build::Built;
use super::circuit::Variable;
use super::diagram::LEAF;
use super::edge::{Edge, FALSE, TRUE};
use crate::Probability;
use crate::metering::ledger::Charge;
use crate::metering::meter::{Meter, Run, Stop, words};

/// The bytes of one memoised step.
const MEMO_BYTES: usize = 32;

pub(super) struct Numeric<'m, 'w> {
    pub built: Built,
    pub meter: &'m mut Meter<'w>,
    values: FxHashMap<Edge, Probability>,
    leaves: FxHashMap<Probability, Edge>,
    charge: Charge,
}

type Memo<K> = FxHashMap<K, Edge>;
pub(super) type Operation<'o> = &'o dyn Fn(&Probability, &Probability) -> Probability;

impl<'m, 'w> Numeric<'m, 'w> {
    pub fn new(built: Built, meter: &'m mut Meter<'w>) -> Self {
        let constants = [(FALSE, Probability::ZERO), (TRUE, Probability::ONE)];
        let leaves = constants
            .iter()
            .map(|(edge, value)| (value.clone(), *edge))
            .collect();
        Numeric {
            built,
            charge: meter.charge(0),
            meter,
            values: constants.into_iter().collect(),
            leaves,
        }
    }

    fn leaf(&mut self, value: Probability) -> Run<Edge> {
        let denominator = value.denominator();
        let (length, odd) = (
            words(denominator.bits()),
            denominator.bits() - denominator.trailing_zeros().unwrap_or(0),
        );
        self.meter
            .spend(300 + 20 * length + (odd as usize).saturating_mul(10 + length))?;
        Ok(*self.leaves.entry(value).or_insert_with_key(|value| {
            let leaf = self.built.diagram.leaf();
            self.charge.add(300 + 32 * length);
            self.values.insert(leaf, value.clone());
            leaf
        }))
    }

    /// Counts a step that was not memoised yet. `remembered` is how many steps are memoised so far.
    fn step(&mut self, remembered: usize) -> Run<()> {
        self.charge.add(MEMO_BYTES);
        self.meter.count(60);
        if remembered > self.built.diagram.room {
            Err(Stop::States)
        } else {
            self.built.diagram.step(self.meter)
        }
    }

    /// `operation`, leaf by leaf.
    pub fn combine(&mut self, pair: [Edge; 2], operation: Operation<'_>) -> Run<Edge> {
        self.combine_with(pair, operation, &mut Memo::default())
    }

    fn combine_with(
        &mut self,
        pair: [Edge; 2],
        operation: Operation<'_>,
        memo: &mut Memo<[Edge; 2]>,
    ) -> Run<Edge> {
        if let Some(known) = memo.get(&pair) {
            return Ok(*known);
        }
        self.step(memo.len())?;
        let diagram = &self.built.diagram;
        let result = match diagram.level(pair[0]).min(diagram.level(pair[1])) {
            LEAF => self.leaf(operation(&self.values[&pair[0]], &self.values[&pair[1]]))?,
            level => {
                let [left, right] = pair.map(|edge| diagram.split(edge, level));
                let mut child = |side: usize| {
                    grow(|| self.combine_with([left[side], right[side]], operation, memo))
                };
                let children = [child(0)?, child(1)?];
                self.built.diagram.node(level, children, self.meter)?
            }
        };
        memo.insert(pair, result);
        Ok(result)
    }

    /// The mean over the variables that `is_summed` picks. A biased one has its own chances, and any other is fair.
    pub fn mean(&mut self, edge: Edge, is_summed: fn(&Variable) -> bool) -> Run<Edge> {
        self.mean_with(edge, is_summed, &mut Memo::default(), &mut Memo::default())
    }

    fn mean_with(
        &mut self,
        edge: Edge,
        is_summed: fn(&Variable) -> bool,
        memo: &mut Memo<Edge>,
        fair: &mut Memo<[Edge; 2]>,
    ) -> Run<Edge> {
        let level = self.built.diagram.level(edge);
        if let Some(known) = memo.get(&edge).copied().or((level == LEAF).then_some(edge)) {
            return Ok(known);
        }
        self.step(memo.len())?;
        let [low, high] = self.built.diagram.split(edge, level);
        let mut child = |child: Edge| grow(|| self.mean_with(child, is_summed, memo, fair));
        let children = [child(low)?, child(high)?];
        let result = match &self.built.levels[level as usize].0 {
            variable if !is_summed(variable) => {
                self.built.diagram.node(level, children, self.meter)?
            }
            Variable::Biased { hits, ways, .. } => {
                let chance = Probability::new(hits.clone(), ways.clone());
                self.combine(children, &|low, high| {
                    low * chance.complement() + high * &chance
                })?
            }
            _ => self.combine_with(children, &Probability::midpoint, fair)?,
        };
        memo.insert(edge, result);
        Ok(result)
    }

    /// Every probability that the diagram at `edge` takes, over all values of its variables.
    pub fn range(&mut self, edge: Edge) -> Vec<Probability> {
        let (mut seen, mut pending, mut range) = (FxHashSet::default(), vec![edge], Vec::new());
        while let Some(edge) = pending.pop() {
            match self.built.diagram.level(edge) {
                _ if !seen.insert(edge) => {}
                LEAF => range.push(self.values[&edge].clone()),
                level => pending.extend(self.built.diagram.split(edge, level)),
            }
        }
        self.meter.count(40 * seen.len());
        range
    }
}
