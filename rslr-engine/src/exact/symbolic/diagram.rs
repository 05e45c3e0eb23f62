//! Reduced, ordered decision diagrams, with negated edges. `docs/architecture.md` says why these are our own.

use rslr_core::language::primitive::price::Price;

use super::circuit::NODES_PER_STATE;
use super::edge::{Edge, FALSE, Select, TRUE};
use crate::metering::ledger::Charge;
use crate::metering::meter::{Meter, Run, Stop};

/// The level of a node that tests no variable.
pub(super) const LEAF: u32 = u32::MAX;

const FIRST_SLOTS: usize = 1 << 10;
/// The meter is settled after so many steps.
const BATCH: usize = 128;

#[derive(Clone, Copy, PartialEq)]
struct Node {
    level: u32,
    /// The edges for where the node's variable is false, and where it is true. The second is never negated.
    children: [Edge; 2],
}

/// A select that waits for its two halves.
struct Open {
    inputs: [Edge; 3],
    is_negated: bool,
    level: u32,
    /// The result for where the level's variable is false, once that is known.
    low: Option<Edge>,
    /// The inputs for where it is true.
    high: [Edge; 3],
}

pub(super) struct Diagram {
    /// All nodes, each after its children.
    nodes: Vec<Node>,
    /// A hash table of node indices, with linear probing. A free slot has the index 0. Each hash is kept beside its
    /// index, since reading a node is likely to miss the cache.
    slots: Vec<(u32, u32)>,
    /// A cache of recent selects: the three inputs and the result, at the hash of the inputs.
    recent: Vec<[Edge; 4]>,
    /// The most nodes that the diagram may have.
    pub room: usize,
    steps: usize,
    /// The stack of a select, which is as deep as there are variables. A browser's own stack cannot grow.
    open: Vec<Open>,
    charge: Charge,
}

fn hash(words: [u64; 3]) -> usize {
    let mixed = (words[0] << 32 | words[1]).wrapping_mul(0x9e37_79b9_7f4a_7c15)
        ^ words[2].wrapping_mul(0xd1b5_4a32_d192_ed03);
    ((mixed ^ mixed >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as usize
}

impl Diagram {
    pub fn new(meter: &Meter<'_>) -> Diagram {
        let nodes = vec![Node {
            level: LEAF,
            children: [TRUE; 2],
        }];
        let room = Diagram::most_nodes(meter);
        let mut diagram = Diagram {
            nodes,
            slots: Vec::new(),
            recent: Vec::new(),
            room,
            steps: 0,
            open: Vec::new(),
            charge: meter.charge(0),
        };
        diagram.index(FIRST_SLOTS);
        diagram
    }

    pub fn most_nodes(meter: &Meter<'_>) -> usize {
        meter
            .limits()
            .states
            .saturating_mul(NODES_PER_STATE)
            .min(Edge::MAX_NODES)
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    #[inline(always)]
    pub fn level(&self, edge: Edge) -> u32 {
        self.nodes[edge.node()].level
    }

    /// The two cofactors of `edge`: its value where the variable of `level` is false, and where it is true. That level
    /// must be at or above the edge's own.
    #[inline(always)]
    pub fn split(&self, edge: Edge, level: u32) -> [Edge; 2] {
        let node = &self.nodes[edge.node()];
        if node.level == level {
            node.children
                .map(|child| child.negated_if(edge.is_negated()))
        } else {
            [edge; 2]
        }
    }

    pub fn variable(&mut self, level: u32, meter: &mut Meter<'_>) -> Run<Edge> {
        self.node(level, [FALSE, TRUE], meter)
    }

    /// A new leaf beside the two constants.
    pub fn leaf(&mut self) -> Edge {
        self.nodes.push(Node {
            level: LEAF,
            children: [TRUE; 2],
        });
        Edge::to(self.nodes.len() - 1)
    }

    #[inline]
    pub fn node(&mut self, level: u32, [low, high]: [Edge; 2], meter: &mut Meter<'_>) -> Run<Edge> {
        if low == high {
            return Ok(low);
        } else if 2 * self.nodes.len() >= self.slots.len() {
            self.enlarge(meter)?;
        }
        let node = Node {
            level,
            children: [low, high].map(|child| child.negated_if(high.is_negated())),
        };
        let (slot, hash) = self.slot(node);
        if self.slots[slot].0 == 0 {
            if self.nodes.len() >= self.room {
                return Err(Stop::States);
            }
            self.slots[slot] = (self.nodes.len() as u32, hash);
            self.nodes.push(node);
        }
        Ok(Edge::to(self.slots[slot].0 as usize).negated_if(high.is_negated()))
    }

    /// The slot of `node`, or the free one where it belongs, and its hash.
    #[inline(always)]
    fn slot(&self, node: Node) -> (usize, u32) {
        let hash = hash([
            node.level.into(),
            node.children[0].bits(),
            node.children[1].bits(),
        ]);
        let is_other = |(index, known): (u32, u32)| {
            index != 0 && (known != hash as u32 || self.nodes[index as usize] != node)
        };
        let mask = self.slots.len() - 1;
        let mut slot = hash & mask;
        while is_other(self.slots[slot]) {
            slot = (slot + 1) & mask;
        }
        (slot, hash as u32)
    }

    #[cold]
    fn enlarge(&mut self, meter: &mut Meter<'_>) -> Run<()> {
        let slots = self.slots.len() * if self.slots.len() < 1 << 18 { 4 } else { 2 };
        meter.afford(Price {
            work: 0,
            words: 3 * slots as u64,
        })?;
        self.index(slots);
        Ok(())
    }

    /// Makes both tables anew.
    fn index(&mut self, slots: usize) {
        (self.slots, self.recent) = (vec![(0, 0); slots], vec![[TRUE; 4]; slots / 4]);
        for (index, node) in self
            .nodes
            .iter()
            .enumerate()
            .filter(|(_, node)| node.level != LEAF)
        {
            let (slot, hash) = self.slot(*node);
            self.slots[slot] = (index as u32, hash);
        }
        self.charge.set(slots.saturating_mul(
            size_of::<(u32, u32)>() + size_of::<[Edge; 4]>() / 4 + size_of::<Node>() / 2,
        ));
        self.charge
            .ledger
            .add_work(3 * slots + 15 * self.nodes.len());
    }

    /// Counts one step of any operation on the diagram. Those on a large one miss the processor's caches.
    #[inline(always)]
    pub fn step(&mut self, meter: &mut Meter<'_>) -> Run<()> {
        self.steps += 1;
        if !self.steps.is_multiple_of(BATCH) {
            return Ok(());
        }
        let each = 30 + 20 * self.nodes.len().ilog2().saturating_sub(15) as usize;
        meter.advance(0, BATCH * each, self.nodes.len() / NODES_PER_STATE)
    }

    pub fn steps(&self) -> usize {
        self.steps
    }

    /// `if condition then … else …`
    pub fn select(&mut self, mut inputs: [Edge; 3], meter: &mut Meter<'_>) -> Run<Edge> {
        self.open.clear();
        loop {
            let mut result = self.descend(inputs, meter)?;
            inputs = loop {
                let Some(open) = self.open.last_mut() else {
                    return Ok(result);
                };
                let Some(low) = open.low else {
                    open.low = Some(result);
                    break open.high;
                };
                let Open {
                    inputs: [c, t, e],
                    is_negated,
                    level,
                    ..
                } = *open;
                self.open.pop();
                let node = self.node(level, [low, result], meter)?;
                let place = self.recent_place([c, t, e]);
                (self.recent[place], result) = ([c, t, e, node], node.negated_if(is_negated));
            };
        }
    }

    #[inline(always)]
    fn recent_place(&self, inputs: [Edge; 3]) -> usize {
        hash(inputs.map(Edge::bits)) & (self.recent.len() - 1)
    }

    /// Opens a select for each level, with its variable false, until one has a known result.
    #[inline(always)]
    fn descend(&mut self, mut next: [Edge; 3], meter: &mut Meter<'_>) -> Run<Edge> {
        loop {
            let (inputs @ [c, t, e], is_negated) = match Select::of(next[0], next[1], next[2]) {
                Select::Is(edge) => return Ok(edge),
                Select::Gate(inputs, is_negated) => (inputs, is_negated),
            };
            let [known @ .., result] = self.recent[self.recent_place(inputs)];
            if known == inputs {
                return Ok(result.negated_if(is_negated));
            }
            self.step(meter)?;
            let level = self.level(c).min(self.level(t)).min(self.level(e));
            let (c, t, e) = (
                self.split(c, level),
                self.split(t, level),
                self.split(e, level),
            );
            next = [c[0], t[0], e[0]];
            self.open.push(Open {
                inputs,
                is_negated,
                level,
                low: None,
                high: [c[1], t[1], e[1]],
            });
        }
    }

    /// Drops the nodes that no root needs, and changes the `roots` to match.
    pub fn collect_garbage(&mut self, roots: &mut [Edge]) {
        let mut needed = vec![false; self.nodes.len()];
        roots.iter().for_each(|root| needed[root.node()] = true);
        for index in (1..self.nodes.len()).rev() {
            if needed[index] {
                self.nodes[index]
                    .children
                    .iter()
                    .for_each(|child| needed[child.node()] = true);
            }
        }
        let (mut images, mut kept) = (vec![TRUE; needed.len()], 1);
        for index in (1..needed.len()).filter(|index| needed[*index]) {
            let Node { level, children } = self.nodes[index];
            self.nodes[kept] = Node {
                level,
                children: children.map(|child| child.image(&images)),
            };
            (images[index], kept) = (Edge::to(kept), kept + 1);
        }
        self.nodes.truncate(kept);
        self.nodes.shrink_to_fit();
        roots
            .iter_mut()
            .for_each(|root| *root = root.image(&images));
        self.charge.ledger.add_work(10 * needed.len());
        self.index((4 * kept).next_power_of_two().max(FIRST_SLOTS));
    }
}

#[cfg(test)]
mod tests {
    use biodivine_lib_bdd::{Bdd, BddValuation, BddVariableSet};
    use rand::rngs::SmallRng;
    use rand::{RngExt, SeedableRng};

    use super::{Diagram, Edge, LEAF, TRUE};
    use crate::Limits;
    use crate::metering::meter::Meter;

    const VARIABLES: u16 = 9;

    fn holds(diagram: &Diagram, mut edge: Edge, values: &[bool]) -> bool {
        while diagram.level(edge) != LEAF {
            let level = diagram.level(edge);
            edge = diagram.split(edge, level)[usize::from(values[level as usize])];
        }
        edge == TRUE
    }

    #[test]
    fn random_formulas_mean_the_same_and_are_equal_just_as_in_another_library() {
        let (set, mut rng) = (
            BddVariableSet::new_anonymous(VARIABLES),
            SmallRng::seed_from_u64(1),
        );
        let mut theirs: Vec<Bdd> = set
            .variables()
            .into_iter()
            .map(|variable| set.mk_var(variable))
            .collect();
        Meter::run(Limits::new(), |meter| {
            let mut diagram = Diagram::new(meter);
            let mut ours = (0..VARIABLES)
                .map(|level| diagram.variable(level.into(), meter))
                .collect::<Result<Vec<_>, _>>()?;
            ours.push(TRUE);
            theirs.push(set.mk_true());
            for round in 0..1500 {
                let picks = [(); 3].map(|()| {
                    let among = if rng.random() { 10 } else { ours.len() };
                    (rng.random_range(0..among), rng.random::<bool>())
                });
                let [c, t, e] = picks.map(|(index, negate)| {
                    if negate {
                        theirs[index].not()
                    } else {
                        theirs[index].clone()
                    }
                });
                ours.push(diagram.select(
                    picks.map(|(index, negate)| ours[index].negated_if(negate)),
                    meter,
                )?);
                theirs.push(Bdd::if_then_else(&c, &t, &e));
                if round % 400 == 399 {
                    ours.truncate(ours.len() - 100);
                    theirs.truncate(ours.len());
                    diagram.collect_garbage(&mut ours);
                }
            }
            for (index, (edge, bdd)) in ours.iter().zip(&theirs).enumerate() {
                for values in
                    (0..20).map(|_| (0..VARIABLES).map(|_| rng.random()).collect::<Vec<bool>>())
                {
                    assert_eq!(
                        holds(&diagram, *edge, &values),
                        bdd.eval_in(&BddValuation::new(values))
                    );
                }
                assert!((0..index).all(|other| (ours[other] == *edge) == (theirs[other] == *bdd)));
            }
            Ok(())
        })
        .unwrap();
    }
}
