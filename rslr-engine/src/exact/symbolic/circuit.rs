//! A program at given lengths, as one hashed graph of gates on its coins and its inputs.

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::edge::{Edge, FALSE, Select, TRUE};
use crate::exact::weight::{Denominator, Draws, Weight};
use crate::metering::ledger::Charge;
use crate::metering::meter::{Meter, Run, Stop};

/// So many gates or nodes count as one state.
pub(super) const NODES_PER_STATE: usize = 2;

const GATE_WORK: usize = 30;
/// The memory of one gate, with its entry in the index and the data that later stages keep for it.
const GATE_BYTES: usize = 80;

#[derive(Clone, Copy)]
pub(super) enum Gate {
    True,
    /// The variable at this index.
    Variable(usize),
    /// `if c then t else e`, of earlier gates.
    Select([Edge; 3]),
}

#[derive(Clone)]
pub(super) enum Variable {
    Coin,
    /// A variable that is true with probability `hits / ways`.
    Biased {
        hits: BigUint,
        ways: BigUint,
        denominator: Denominator,
        goes_last: bool,
    },
    /// The digit at this place of an input of a comparison.
    Input(usize),
    /// A digit of the number of the case that the inputs of a comparison are in.
    Case,
    /// The digit at this place of the result of a comparison.
    Result(usize),
}

/// One draw's condition.
pub(super) struct Try {
    pub coins: Vec<Edge>,
    pub hits: Edge,
    /// One over the probability that the try hits.
    pub odds: Weight,
}

pub(super) struct Circuit {
    pub gates: Vec<Gate>,
    pub variables: Vec<Variable>,
    /// The place of each gate that is known to be a digit.
    pub places: Vec<Option<u32>>,
    pub draws: Draws,
    /// The conditions of the draws so far, until they are taken.
    pub tries: Vec<Try>,
    known: FxHashMap<[Edge; 3], Edge>,
    charge: Charge,
}

/// Adds to a circuit, on a meter.
pub(super) struct Gates<'m, 'w> {
    pub circuit: Circuit,
    pub meter: &'m mut Meter<'w>,
}

impl<'m, 'w> Gates<'m, 'w> {
    pub fn new(meter: &'m mut Meter<'w>) -> Self {
        let circuit = Circuit {
            gates: vec![Gate::True],
            variables: Vec::new(),
            places: Vec::new(),
            draws: Draws::NONE,
            tries: Vec::new(),
            known: FxHashMap::default(),
            charge: meter.charge(0),
        };
        Gates { circuit, meter }
    }

    /// Stops if the circuit is too large, or would be with so many `more` gates.
    pub fn make_room(&mut self, more: u64) -> Run<()> {
        let gates = usize::try_from(more)
            .unwrap_or(usize::MAX)
            .saturating_add(self.circuit.gates.len());
        if gates > Edge::MAX_NODES / 2 || gates / NODES_PER_STATE > self.meter.limits().states {
            return Err(Stop::States);
        }
        self.circuit.charge.set(gates.saturating_mul(GATE_BYTES));
        self.meter.advance(0, 5, gates / NODES_PER_STATE)
    }

    pub fn variable(&mut self, variable: Variable) -> Edge {
        self.meter.count(GATE_WORK);
        self.circuit
            .gates
            .push(Gate::Variable(self.circuit.variables.len()));
        self.circuit.variables.push(variable);
        Edge::to(self.circuit.gates.len() - 1)
    }

    #[inline]
    pub fn select(&mut self, condition: Edge, then: Edge, otherwise: Edge) -> Edge {
        self.meter.count(3);
        match Select::of(condition, then, otherwise) {
            Select::Is(edge) => edge,
            Select::Gate(inputs, negate) => self.gate(inputs).negated_if(negate),
        }
    }

    fn gate(&mut self, inputs: [Edge; 3]) -> Edge {
        let Circuit { gates, known, .. } = &mut self.circuit;
        self.meter
            .count(GATE_WORK + 10 * gates.len().ilog2().saturating_sub(14) as usize);
        *known.entry(inputs).or_insert_with(|| {
            gates.push(Gate::Select(inputs));
            Edge::to(gates.len() - 1)
        })
    }

    pub fn and(&mut self, left: Edge, right: Edge) -> Edge {
        self.select(left, right, FALSE)
    }

    pub fn or(&mut self, left: Edge, right: Edge) -> Edge {
        self.select(left, TRUE, right)
    }

    pub fn xor(&mut self, left: Edge, right: Edge) -> Edge {
        self.select(left, !right, right)
    }
}

impl Circuit {
    /// The gates and their places, for a look at them that adds none.
    pub fn copied(&self, meter: &Meter<'_>) -> Circuit {
        Circuit {
            gates: self.gates.clone(),
            variables: self.variables.clone(),
            places: self.places.clone(),
            draws: Draws::NONE,
            tries: Vec::new(),
            known: FxHashMap::default(),
            charge: meter.charge(self.gates.len().saturating_mul(GATE_BYTES)),
        }
    }

    /// What the gate at `index` reads.
    pub fn inputs(&self, index: usize) -> &[Edge] {
        if let Gate::Select(inputs) = &self.gates[index] {
            inputs
        } else {
            &[]
        }
    }

    /// Marks every gate that `root` needs.
    pub fn mark(&self, root: Edge, needed: &mut [bool]) {
        let mut pending = vec![root];
        while let Some(edge) = pending.pop() {
            if !std::mem::replace(&mut needed[edge.node()], true) {
                pending.extend(self.inputs(edge.node()));
            }
        }
    }
}
