//! Diagrams with a probability at each leaf. The two constants are the leaves for 0 and 1.

use std::hash::Hash;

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

/// What is left to do in a [fold](Numeric::fold).
enum Task<K> {
    Visit(K),
    /// Joins the last two results, which are those of the halves at this level.
    Join(K, u32),
}

/// One step down from some edges.
enum Descent<K> {
    Result(Edge),
    Halves(u32, [K; 2]),
}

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

    /// A recursion from `root` down the levels, which visits each key once. It keeps its own stack, since a browser's cannot
    /// grow.
    fn fold<K: Copy + Eq + Hash>(
        &mut self,
        root: K,
        memo: &mut Memo<K>,
        mut descend: impl FnMut(&mut Self, K) -> Run<Descent<K>>,
        mut join: impl FnMut(&mut Self, u32, [Edge; 2]) -> Run<Edge>,
    ) -> Run<Edge> {
        let (mut tasks, mut results) = (vec![Task::Visit(root)], Vec::new());
        while let Some(task) = tasks.pop() {
            let (key, result) = match task {
                Task::Visit(key) => {
                    if let Some(known) = memo.get(&key) {
                        results.push(*known);
                        continue;
                    }
                    self.step(memo.len())?;
                    match descend(self, key)? {
                        Descent::Result(result) => (key, result),
                        Descent::Halves(level, [low, high]) => {
                            tasks.extend([
                                Task::Join(key, level),
                                Task::Visit(high),
                                Task::Visit(low),
                            ]);
                            continue;
                        }
                    }
                }
                Task::Join(key, level) => {
                    let halves = *results.last_chunk().expect("both halves are done");
                    results.truncate(results.len() - 2);
                    (key, join(self, level, halves)?)
                }
            };
            memo.insert(key, result);
            results.push(result);
        }
        Ok(results[0])
    }

    fn node(&mut self, level: u32, halves: [Edge; 2]) -> Run<Edge> {
        self.built.diagram.node(level, halves, self.meter)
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
        let descend = |this: &mut Self, pair: [Edge; 2]| {
            let diagram = &this.built.diagram;
            match diagram.level(pair[0]).min(diagram.level(pair[1])) {
                LEAF => this
                    .leaf(operation(&this.values[&pair[0]], &this.values[&pair[1]]))
                    .map(Descent::Result),
                level => {
                    let [left, right] = pair.map(|edge| diagram.split(edge, level));
                    Ok(Descent::Halves(
                        level,
                        [[left[0], right[0]], [left[1], right[1]]],
                    ))
                }
            }
        };
        self.fold(pair, memo, descend, Self::node)
    }

    /// The mean over the variables that `is_summed` picks. A biased one has its own chances, and any other is fair.
    pub fn mean(&mut self, edge: Edge, is_summed: fn(&Variable) -> bool) -> Run<Edge> {
        let descend = |this: &mut Self, edge: Edge| {
            Ok(match this.built.diagram.level(edge) {
                LEAF => Descent::Result(edge),
                level => Descent::Halves(level, this.built.diagram.split(edge, level)),
            })
        };
        let mut fair = Memo::default();
        let join = |this: &mut Self, level: u32, halves| match &this.built.levels[level as usize].0
        {
            variable if !is_summed(variable) => this.node(level, halves),
            Variable::Biased { hits, ways, .. } => {
                let chance = Probability::new(hits.clone(), ways.clone());
                this.combine(halves, &|low, high| {
                    low * chance.complement() + high * &chance
                })
            }
            _ => this.combine_with(halves, &Probability::midpoint, &mut fair),
        };
        self.fold(edge, &mut Memo::default(), descend, join)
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
