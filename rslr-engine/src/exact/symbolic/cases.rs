//! Splits a comparison into cases, where all that matters about its inputs can fall out in only a few ways.
//!
//! A lazy oracle asks only which of its queries are equal. While the diagram cannot know that yet, it must follow every
//! case at once, and their sizes multiply. With the number of the case on top, their sizes only add.

use super::build::Builder;
use super::circuit::{Circuit, Gate, Gates, Variable};
use super::count::Counter;
use super::edge::{Edge, FALSE, TRUE};
use super::order::Cone;
use crate::exact::table::Table;
use crate::exact::weight::Weight;
use crate::metering::limits::Method;
use crate::metering::meter::{Meter, Run, Stop};

/// The most cases, and the most rows that the search for them may hold.
const CASES: usize = 64;
const ROWS: usize = 1024;
/// What that search may spend for each gate of the circuit.
const SEARCH: u64 = 1000;

/// Makes the `roots` read the number of the case in place of the inputs, if the cases are few. It gives the condition that
/// this is the case which the inputs are in.
pub(super) fn split(gates: &mut Gates<'_, '_>, roots: &mut [&mut Edge]) -> Run<Edge> {
    let (circuit, count) = (&gates.circuit, gates.circuit.gates.len());
    gates.meter.spend(20 * count)?;
    let mut needed = vec![false; count];
    roots
        .iter()
        .for_each(|root| circuit.mark(**root, &mut needed));
    let (mut is_random, mut read) = (
        vec![false; count],
        Vec::from_iter(roots.iter().map(|root| root.node())),
    );
    for gate in (1..count).filter(|gate| needed[*gate]) {
        let inputs = circuit.inputs(gate).iter().map(|input| input.node());
        is_random[gate] = match circuit.gates[gate] {
            Gate::Variable(index) => !matches!(circuit.variables[index], Variable::Input(_)),
            _ => inputs.clone().any(|input| is_random[input]),
        };
        read.extend(inputs.filter(|_| is_random[gate]));
    }
    read.retain(|gate| *gate != 0 && !is_random[*gate]);
    read.sort_unstable();
    read.dedup();
    // A digit of an input must stay beside the coins that it meets.
    let is_digit = |gate: &usize| matches!(circuit.gates[*gate], Gate::Variable(_));
    if read.is_empty() || read.iter().any(is_digit) || !is_random.contains(&true) {
        return Ok(TRUE);
    }
    let cases = match gates
        .meter
        .within(SEARCH * count as u64, |meter| cases(circuit, &read, meter))
    {
        Ok(Some(Some(cases))) if cases.len() <= CASES => cases,
        Ok(_) | Err(Stop::States) => return Ok(TRUE),
        Err(stop) => return Err(stop),
    };

    gates.meter.progress.note(Method::Cases);
    let is_case = numbered(gates, cases.len());
    let (mut images, mut condition) = (
        Vec::from_iter((0..count).map(Edge::to)),
        gates.any(is_case.iter()),
    );
    for (column, &gate) in read.iter().enumerate() {
        let holds = (0..cases.len()).filter(|case| cases.rows.get(*case)[column] == TRUE);
        images[gate] = holds.fold(FALSE, |any, case| gates.or(any, is_case[case]));
        let differs = gates.xor(images[gate], Edge::to(gate));
        condition = gates.and(condition, !differs);
    }
    for gate in (1..count).filter(|gate| is_random[*gate]) {
        if let Gate::Select(inputs) = gates.circuit.gates[gate] {
            let [condition, then, otherwise] = inputs.map(|input| input.image(&images));
            images[gate] = gates.select(condition, then, otherwise);
            gates.circuit.inherit(images[gate], [Edge::to(gate); 2]);
            gates.make_room(0)?;
        }
    }
    roots
        .iter_mut()
        .for_each(|root| **root = root.image(&images));
    Ok(condition)
}

/// Each combination of values that the gates which are `read` can have, unless those are many.
fn cases(circuit: &Circuit, read: &[usize], meter: &mut Meter<'_>) -> Run<Option<Table<Edge>>> {
    let roots = read.iter().map(|gate| Edge::to(*gate)).chain([TRUE]);
    let cone = Cone::new(circuit.copied(meter), roots.collect(), meter);
    let built = Builder::new(cone).resume(meter)?;
    Counter::new(built, Weight::ONE, meter).resume(meter, ROWS)
}

/// For each number below `count`, the condition that some new variables spell it.
fn numbered(gates: &mut Gates<'_, '_>, count: usize) -> Vec<Edge> {
    let mut conditions = vec![TRUE];
    while conditions.len() < count {
        let digit = gates.variable(Variable::Case);
        let longer = conditions
            .iter()
            .flat_map(|known| [(*known, digit), (*known, !digit)]);
        conditions = longer
            .map(|(known, digit)| gates.and(known, digit))
            .collect();
    }
    conditions.truncate(count);
    conditions
}
