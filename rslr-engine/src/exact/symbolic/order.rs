//! Orders for a circuit's variables, from the top of the diagram.
//!
//! Programs draw all of `a` and then all of `b`, and in that order `a = b` has 2^n nodes. With their digits interleaved
//! it has 3n. No one rule finds a good order for every circuit, so several take part in a race.

use std::cmp::Reverse;

use super::circuit::{Circuit, Gate, Variable};
use super::edge::Edge;
use crate::metering::meter::{Meter, Run};

const FORCE_ROUNDS: usize = 40;

#[derive(Clone, Copy, Debug)]
pub(super) enum Rule {
    /// A search from the outputs, which puts each new variable beside the last one that it has met. The last variables
    /// are on top, so that a gate adds only a few nodes to its inputs' diagrams.
    Woven,
    /// The search of `Woven`, after a comparison's inputs and results have been interleaved by the places of their
    /// digits.
    Aligned,
    /// Place by place, from the most significant, with the variables that are no digits on top.
    Sliced,
    /// By the longest path to an output, with the nearest on top.
    Distance,
    /// The order in which the program draws its coins.
    Drawn,
    /// The search of `Woven`, but with the first variables on top, as the index of an array must be.
    WovenBackwards,
    /// The placement heuristic of Aloul, Markov and Sakallah, from the order by distance.
    Force,
}

/// The rules, in the order in which they join the race.
const RULES: [Rule; 7] = [
    Rule::Woven,
    Rule::Sliced,
    Rule::Aligned,
    Rule::Distance,
    Rule::Drawn,
    Rule::WovenBackwards,
    Rule::Force,
];

/// The gates that some `roots` need.
pub(super) struct Cone {
    pub circuit: Circuit,
    pub roots: Vec<Edge>,
    /// The indices of the gates, in ascending order and without the constant.
    pub gates: Vec<usize>,
}

impl Cone {
    pub fn new(circuit: Circuit, roots: Vec<Edge>, meter: &mut Meter<'_>) -> Cone {
        meter.count(10 * circuit.gates.len());
        let mut needed = vec![false; circuit.gates.len()];
        roots
            .iter()
            .for_each(|root| circuit.mark(*root, &mut needed));
        Cone {
            gates: (1..needed.len()).filter(|gate| needed[*gate]).collect(),
            circuit,
            roots,
        }
    }

    /// The rules that may give a distinct order for this cone.
    pub fn rules(&self) -> Vec<Rule> {
        let has_places = self
            .circuit
            .variables
            .iter()
            .any(|variable| matches!(variable, Variable::Input(_) | Variable::Result(_)));
        RULES
            .into_iter()
            .filter(|rule| has_places || !matches!(rule, Rule::Aligned))
            .collect()
    }

    /// The gates that are variables, in the order that `rule` gives.
    pub fn order(&self, rule: Rule, meter: &mut Meter<'_>) -> Run<Vec<usize>> {
        meter.spend(5 * self.circuit.gates.len() + 40 * self.gates.len())?;
        let mut order = match rule {
            Rule::Woven => self.woven(&[]).into_iter().rev().collect(),
            Rule::Aligned => self.woven(&self.by_place()).into_iter().rev().collect(),
            Rule::WovenBackwards => self.woven(&[]),
            Rule::Sliced => self.sliced(),
            Rule::Distance => self.by_distance(),
            Rule::Drawn => self.gates.clone(),
            Rule::Force => self.forced(meter)?,
        };
        order.retain(|gate| self.variable(*gate).is_some());
        order.sort_by_key(|gate| match self.variable(*gate) {
            Some(Variable::Case) => 0,
            Some(Variable::Biased {
                goes_last: true, ..
            }) => 2,
            _ => 1,
        });
        Ok(order)
    }

    pub fn variable(&self, gate: usize) -> Option<&Variable> {
        if let Gate::Variable(index) = self.circuit.gates[gate] {
            Some(&self.circuit.variables[index])
        } else {
            None
        }
    }

    /// The variables that have a place, from the least significant.
    fn by_place(&self) -> Vec<usize> {
        let place = |&gate: &usize| match self.variable(gate)? {
            Variable::Input(place) | Variable::Result(place) => Some((*place, gate)),
            _ => None,
        };
        let mut places: Vec<(usize, usize)> = self.gates.iter().filter_map(place).collect();
        places.sort_unstable();
        places.into_iter().map(|(_, gate)| gate).collect()
    }

    fn sliced(&self) -> Vec<usize> {
        let rank = |gate: &usize| {
            // Chance comes last in each place, where it is cheapest to sum out.
            let is_chance = !matches!(
                self.variable(*gate)?,
                Variable::Input(_) | Variable::Result(_)
            );
            Some((self.circuit.place(Edge::to(*gate)).map(Reverse), is_chance))
        };
        let mut order = self.gates.clone();
        order.sort_by_cached_key(rank);
        order
    }

    fn woven(&self, start: &[usize]) -> Vec<usize> {
        let count = self.circuit.gates.len();
        let mut weaver = Weaver {
            circuit: &self.circuit,
            depths: vec![0; count],
            last: vec![0; count],
            next: vec![0; count],
            cursor: 0,
        };
        for &gate in &self.gates {
            weaver.depths[gate] = 1 + self
                .circuit
                .inputs(gate)
                .iter()
                .map(|input| weaver.depths[input.node()])
                .max()
                .unwrap_or(0);
        }
        start.iter().for_each(|gate| weaver.visit(*gate));
        self.roots.iter().for_each(|root| weaver.visit(root.node()));
        std::iter::successors(Some(0), |gate| {
            Some(weaver.next[*gate] as usize).filter(|next| *next != 0)
        })
        .skip(1)
        .collect()
    }

    fn by_distance(&self) -> Vec<usize> {
        let mut distances = vec![0; self.circuit.gates.len()];
        // As if the roots were joined by a chain, from the first.
        (0..)
            .zip(self.roots.iter().rev())
            .for_each(|(distance, root)| distances[root.node()] = distance);
        for &gate in self.gates.iter().rev() {
            for input in self.circuit.inputs(gate) {
                distances[input.node()] = distances[input.node()].max(distances[gate] + 1_u32);
            }
        }
        let mut order = self.gates.clone();
        order.sort_by_key(|gate| distances[*gate]);
        order
    }

    /// Each gate and its inputs pull one another to their centre.
    fn forced(&self, meter: &mut Meter<'_>) -> Run<Vec<usize>> {
        let mut order = self.by_distance();
        let mut places = vec![0.0_f64; self.circuit.gates.len()];
        for _ in 0..FORCE_ROUNDS {
            meter.spend(5 * places.len() + 80 * order.len())?;
            order
                .iter()
                .enumerate()
                .for_each(|(place, gate)| places[*gate] = place as f64);
            let mut pulls = vec![(0.0, 0.0); places.len()];
            for &gate in self
                .gates
                .iter()
                .filter(|gate| self.variable(**gate).is_none())
            {
                let group = || {
                    self.circuit
                        .inputs(gate)
                        .iter()
                        .map(|input| input.node())
                        .filter(|node| *node != 0)
                        .chain([gate])
                };
                let centre =
                    group().map(|member| places[member]).sum::<f64>() / group().count() as f64;
                group().for_each(|member| {
                    pulls[member] = (pulls[member].0 + centre, pulls[member].1 + 1.0)
                });
            }
            order
                .iter()
                .filter(|gate| pulls[**gate].1 > 0.0)
                .for_each(|&gate| places[gate] = pulls[gate].0 / pulls[gate].1);
            order.sort_by(|left, right| places[*left].total_cmp(&places[*right]));
        }
        Ok(order)
    }
}

/// The interleaving search of Fujii, Ootomo and Hori.
struct Weaver<'c> {
    circuit: &'c Circuit,
    depths: Vec<u32>,
    /// For each gate that has been visited, where the cursor was after it.
    last: Vec<u32>,
    /// The order, as a linked list that starts at gate 0.
    next: Vec<u32>,
    /// The variable after which a new one goes.
    cursor: usize,
}

/// A pending step of the search. The search keeps its own stack, since a circuit is as deep as its program is long, and
/// a browser's stack cannot grow.
enum Pending {
    Visit(usize),
    /// Visits the gate only if no deeper input has placed it by then. A second visit would move the cursor back among
    /// that gate's variables.
    VisitIfNew(usize),
    Leave(usize),
}

impl Weaver<'_> {
    fn visit(&mut self, root: usize) {
        let mut pending = vec![Pending::Visit(root)];
        while let Some(next) = pending.pop() {
            match next {
                Pending::VisitIfNew(gate) if self.last[gate] != 0 => {}
                Pending::Visit(gate) | Pending::VisitIfNew(gate) => self.enter(gate, &mut pending),
                Pending::Leave(gate) => self.last[gate] = self.cursor as u32,
            }
        }
    }

    fn enter(&mut self, gate: usize, pending: &mut Vec<Pending>) {
        match self.circuit.gates[gate] {
            Gate::True => {}
            _ if self.last[gate] != 0 => self.cursor = self.last[gate] as usize,
            Gate::Variable(_) => {
                self.next[gate] = std::mem::replace(&mut self.next[self.cursor], gate as u32);
                self.cursor = gate;
                self.last[gate] = gate as u32;
            }
            Gate::Select(inputs) => {
                let mut inputs = inputs.map(Edge::node);
                let is_placed = |input: usize| self.last[input] != 0;
                // What has a place already goes first, and so says where the rest belongs.
                inputs.sort_by_key(|&input| {
                    if is_placed(input) {
                        Ok(self.depths[input])
                    } else {
                        Err(Reverse(self.depths[input]))
                    }
                });
                let visit = |input| {
                    if is_placed(input) {
                        Pending::Visit(input)
                    } else {
                        Pending::VisitIfNew(input)
                    }
                };
                pending.push(Pending::Leave(gate));
                pending.extend(inputs.into_iter().rev().map(visit));
            }
        }
    }
}
