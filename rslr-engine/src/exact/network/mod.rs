//! The third engine: a program of many small parts is a Bayesian network, whose variables are eliminated one by one.
//!
//! ```text
//! parts ─ tabulate → nodes ─ evidence → fewer values ─ order, eliminate → a distribution
//! ```
//!
//! The other two engines solve each part, on each combination of the values that it reads. So the order in which the
//! program was written does not matter, and parts that share nothing are only ever multiplied at the end.

mod eliminate;
mod evidence;
mod node;
mod order;

use rslr_core::ir::{FunctionId, Network, Part, Wire};
use rslr_runtime::Nat;

use self::node::{Entry, Node};
use super::Engines;
use super::coroutine::{Coroutine, Yielder};
use super::states::Results;
use super::table::{Rows, Table};
use super::weight::Draws;
use crate::interpret::{Cell, Interpreter, Runnable};
use crate::metering::ledger::Charge;
use crate::metering::meter::{Run, Stop};

/// The work of looking for the parts, and of making their code, for each variable.
const SEARCH: usize = 20;
const CUTTING: usize = 200;

/// The engine, at the start of the function `entry`.
pub(super) fn solver<'a, 'w: 'a>(
    runnable: &'a Runnable,
    entry: FunctionId,
    arguments: &'a [Nat],
) -> Coroutine<'a, 'w, Results> {
    Coroutine::new(async move |turns| {
        turns.meter.spend(SEARCH * runnable.code.kinds.len())?;
        let (network, parts) = runnable.network(entry).ok_or(Stop::States)?;
        turns.meter.spend(CUTTING * parts.code.kinds.len())?;
        let arguments = arguments.iter().cloned().map(Cell::number).collect();
        let mut tabulator = Tabulator {
            known: Interpreter::without_coins(parts, &mut turns.meter)
                .call(network.known, arguments)?,
            engines: Engines {
                is_whole: false,
                ..Engines::new(parts)
            },
            values: Vec::new(),
            draws: Draws::NONE,
            charge: turns.meter.charge(0),
        };
        let mut nodes = Vec::new();
        for part in &network.parts {
            nodes.push(tabulator.tabulate(part, turns).await?);
        }
        Ok(Results {
            states: tabulator.results(network, &nodes, turns).await?.into(),
            draws: tabulator.draws,
        })
    })
}

struct Tabulator<'p> {
    engines: Engines<'p>,
    known: Vec<Cell>,
    /// For each part so far, the results that it can give.
    values: Vec<Rows>,
    draws: Draws,
    charge: Charge,
}

/// The parts that these `wires` come from, in ascending order.
fn sources(wires: &[Wire]) -> Vec<usize> {
    let part = |wire: &Wire| {
        if let Wire::Output(part, _) = wire {
            Some(*part)
        } else {
            None
        }
    };
    let mut parts: Vec<usize> = wires.iter().filter_map(part).collect();
    parts.sort_unstable();
    parts.dedup();
    parts
}

impl Tabulator<'_> {
    /// The numbers on the `wires`, where their `sources` have the values at these indices.
    fn read(&self, wires: &[Wire], sources: &[usize], values: &[usize]) -> Vec<Cell> {
        let read = |wire: &Wire| match *wire {
            Wire::Known(index) => self.known[index].clone(),
            Wire::Output(part, index) => {
                let value = values[sources.partition_point(|source| *source < part)];
                self.values[part].get(value)[index].clone()
            }
        };
        wires.iter().map(read).collect()
    }

    async fn tabulate(&mut self, part: &Part, turns: &mut Yielder<'_>) -> Run<Node> {
        let parents = sources(&part.inputs);
        let sizes: Vec<usize> = parents
            .iter()
            .map(|parent| self.values[*parent].len())
            .collect();
        let cases = sizes
            .iter()
            .fold(1_usize, |cases, size| cases.saturating_mul(*size));
        turns.meter.advance(0, 200, cases)?;
        let (mut values, mut entries) = (Rows::new(&turns.meter), Vec::new());
        for case in 0..cases {
            let given: Vec<usize> = node::digits(case, sizes.iter().copied()).collect();
            let arguments = self.read(&part.inputs, &parents, &given);
            let outcomes = if part.tosses {
                let arguments: Vec<Nat> = arguments.into_iter().map(Cell::into_nat).collect();
                let Results { mut states, draws } =
                    self.engines.solve(part.function, &arguments, turns).await?;
                self.draws.extend(draws, &mut turns.meter)?;
                states.list_graded(turns).await?;
                states.list(&mut turns.meter)?;
                states.points
            } else {
                let mut interpreter =
                    Interpreter::without_coins(self.engines.runnable, &mut turns.meter);
                Table::certain(interpreter.call(part.function, arguments)?, &turns.meter)
            };
            for (row, weight) in outcomes.iter() {
                self.charge.add(16 + weight.bytes());
                entries.push(Entry {
                    case,
                    value: values.number(&mut row.to_vec()),
                    weight: weight.clone(),
                });
            }
            turns
                .meter
                .advance(0, 200 + 60 * outcomes.len(), entries.len())?;
            if turns.is_due(0) {
                turns.pause().await?;
            }
        }
        let size = values.len();
        self.values.push(values);
        Ok(Node {
            parents,
            size,
            entries: entries.into(),
        })
    }

    async fn results(
        &self,
        network: &Network,
        nodes: &[Node],
        turns: &mut Yielder<'_>,
    ) -> Run<Table> {
        let (asked, mut table) = (sources(&network.results), Table::new(&turns.meter));
        for (values, weight) in evidence::joint(nodes, &asked, turns).await? {
            table.add(&mut self.read(&network.results, &asked, &values), weight);
            turns.meter.advance(0, 50, table.len())?;
        }
        Ok(table)
    }
}
