//! From a circuit to its diagram, by a race between orders.
//!
//! Each order builds the same gates in turn, so the one that has come furthest is likeliest to win, and gets most of
//! the work. So does one that has joined later, while it is far cheaper than the leader was at the same gate.
//! All orders share one limit on nodes. When that limit is reached, the order that is furthest behind drops
//! out.

use super::circuit::{Gate, Variable};
use super::diagram::Diagram;
use super::edge::{Edge, TRUE};
use super::order::{Cone, Rule};
use crate::metering::meter::{Meter, Run, Stop};

/// What the first order may spend for each gate before the next joins. A good one needs less.
const HEAD_START: u64 = 1000;
/// The leader gets this many times the work of each other order.
const LEADERS_SHARE: u64 = 16;
/// An order gives up after this many steps for each node that it may have, since it could go on without a new one.
const STEPS_PER_NODE: usize = 8;

/// The diagram of each root of a cone.
pub(super) struct Built {
    pub diagram: Diagram,
    pub roots: Vec<Edge>,
    /// For each level, its variable and that one's gate.
    pub levels: Vec<(Variable, usize)>,
}

pub(super) struct Builder {
    cone: Cone,
    rules: Vec<Rule>,
    /// For each gate, how many of the cone's gates must be built before that gate is no longer needed.
    needed_until: Vec<usize>,
    runners: Vec<Runner>,
    /// The orders that have joined, and the work of finding the next.
    orders: Vec<Vec<usize>>,
    ordering_work: u64,
}

struct Runner {
    /// The index of this runner's order in `Builder::orders`.
    order: usize,
    diagram: Diagram,
    /// The diagram of each gate that is built and still needed.
    values: Vec<Edge>,
    /// For each gate that is built, the diagram's steps up to its end.
    steps: Vec<usize>,
    /// How many of the cone's gates are built.
    built: usize,
    /// How many gates were built when garbage was last collected. One gate alone may need more than all the room.
    stuck_at: Option<usize>,
    spent: u64,
}

impl Builder {
    pub fn new(cone: Cone) -> Builder {
        let mut needed_until = vec![0; cone.circuit.gates.len()];
        for (place, &gate) in cone.gates.iter().enumerate() {
            cone.circuit
                .inputs(gate)
                .iter()
                .for_each(|input| needed_until[input.node()] = place + 1);
        }
        cone.roots
            .iter()
            .for_each(|root| needed_until[root.node()] = usize::MAX);
        Builder {
            rules: cone.rules(),
            cone,
            needed_until,
            runners: Vec::new(),
            orders: Vec::new(),
            ordering_work: 0,
        }
    }

    /// Continues building from where the last turn ended.
    pub fn resume(&mut self, meter: &mut Meter<'_>) -> Run<Built> {
        let head_start = HEAD_START * (100 + self.cone.gates.len() as u64);
        loop {
            let furthest = (0..self.runners.len())
                .rev()
                .max_by_key(|index| self.runners[*index].built);
            let due = |index: &usize| {
                let runner = &self.runners[*index];
                let leader =
                    furthest.and_then(|leader| self.runners[leader].steps.get(runner.built));
                let is_cheaper = leader.is_some_and(|steps| runner.diagram.steps() < steps / 2);
                let leads = Some(*index) == furthest || is_cheaper;
                runner.spent / if leads { LEADERS_SHARE } else { 1 }
            };
            let next = (0..self.runners.len()).min_by_key(due);
            let wait =
                head_start / LEADERS_SHARE * self.orders.len().pow(2) as u64 + self.ordering_work;
            if self.orders.len() < self.rules.len() && next.is_none_or(|index| due(&index) >= wait)
            {
                self.admit(wait.max(head_start), meter)?;
                continue;
            }
            let index = next.ok_or(Stop::States)?;
            let others: usize = self
                .runners
                .iter()
                .map(|runner| runner.diagram.len())
                .sum::<usize>()
                - self.runners[index].diagram.len();
            let (runner, before) = (&mut self.runners[index], meter.progress.work);
            runner.diagram.room = Diagram::most_nodes(meter).saturating_sub(others);
            let turn = (runner.spent / 4).max(head_start / LEADERS_SHARE);
            let outcome = meter.within(turn, |meter| runner.resume(&self.cone, meter));
            runner.spent += meter.progress.work - before;
            match outcome {
                Ok(Some(())) => return Ok(self.finish(index, meter)),
                Ok(None)
                    if runner.diagram.steps() / STEPS_PER_NODE > Diagram::most_nodes(meter) =>
                {
                    _ = self.runners.remove(index)
                }
                Ok(None) => {}
                Err(cause @ (Stop::States | Stop::Memory)) => self.make_room(cause)?,
                Err(stop) => return Err(stop),
            }
        }
    }

    /// Lets the next order join the race, unless an equal order has joined already.
    fn admit(&mut self, turn: u64, meter: &mut Meter<'_>) -> Run<()> {
        let Some(order) = meter.within(turn, |meter| {
            self.cone.order(self.rules[self.orders.len()], meter)
        })?
        else {
            self.ordering_work += 2 * turn;
            return Ok(());
        };
        if !self.orders.contains(&order) {
            let (mut diagram, mut values) = (
                Diagram::new(meter),
                vec![TRUE; self.cone.circuit.gates.len()],
            );
            for (level, &gate) in (0..).zip(&order) {
                values[gate] = diagram.variable(level, meter)?;
            }
            self.runners.push(Runner {
                order: self.orders.len(),
                diagram,
                values,
                steps: Vec::new(),
                built: 0,
                stuck_at: None,
                spent: 0,
            });
        }
        self.orders.push(order);
        Ok(())
    }

    /// Collects all garbage. If that frees little, the order that is furthest behind leaves.
    fn make_room(&mut self, cause: Stop) -> Run<()> {
        let nodes = |runners: &[Runner]| {
            runners
                .iter()
                .map(|runner| runner.diagram.len())
                .sum::<usize>()
        };
        let before = nodes(&self.runners);
        for Runner {
            diagram,
            values,
            built,
            ..
        } in &mut self.runners
        {
            values
                .iter_mut()
                .zip(&self.needed_until)
                .filter(|(_, until)| **until <= *built)
                .for_each(|(value, _)| *value = TRUE);
            diagram.collect_garbage(values);
        }
        let is_stuck = |runner: &Runner| runner.stuck_at == Some(runner.built);
        let laggard = (0..self.runners.len())
            .rev()
            .min_by_key(|index| self.runners[*index].built);
        let frees_little = nodes(&self.runners) > before / 2 || self.runners.iter().any(is_stuck);
        if let Some(laggard) = laggard.filter(|_| frees_little) {
            self.runners.remove(laggard);
        }
        self.runners
            .iter_mut()
            .for_each(|runner| runner.stuck_at = Some(runner.built));
        if self.runners.is_empty()
            && (self.orders.len() == self.rules.len() || matches!(cause, Stop::Memory))
        {
            Err(cause)
        } else {
            Ok(())
        }
    }

    fn finish(&mut self, winner: usize, meter: &Meter<'_>) -> Built {
        let Runner {
            order,
            mut diagram,
            values,
            ..
        } = self.runners.swap_remove(winner);
        diagram.room = Diagram::most_nodes(meter);
        let level = |&gate: &usize| {
            (
                self.cone
                    .variable(gate)
                    .expect("an order has variables only")
                    .clone(),
                gate,
            )
        };
        Built {
            diagram,
            roots: self
                .cone
                .roots
                .iter()
                .map(|root| root.image(&values))
                .collect(),
            levels: self.orders[order].iter().map(level).collect(),
        }
    }
}

impl Runner {
    fn resume(&mut self, cone: &Cone, meter: &mut Meter<'_>) -> Run<()> {
        while let Some(&gate) = cone.gates.get(self.built) {
            if let Gate::Select(inputs) = cone.circuit.gates[gate] {
                self.values[gate] = self
                    .diagram
                    .select(inputs.map(|input| input.image(&self.values)), meter)?;
            }
            self.built += 1;
            self.steps.push(self.diagram.steps());
            meter.spend(10)?;
        }
        Ok(())
    }
}
