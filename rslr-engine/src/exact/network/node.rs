//! The nodes of a network, and the values that each can still have.

use std::rc::Rc;

use crate::exact::weight::Weight;
use crate::metering::meter::{Meter, Run};

/// A part of the program, as a table of probabilities. Its values are numbered from 0.
#[derive(Clone)]
pub(super) struct Node {
    pub parents: Vec<usize>,
    /// How many values it has.
    pub size: usize,
    /// Those whose probability is not 0.
    pub entries: Rc<[Entry]>,
}

pub(super) struct Entry {
    /// The parents' values, as the [`digits`] of one number.
    pub case: usize,
    pub value: usize,
    pub weight: Weight,
}

/// The digits of a `number` whose places have these `sizes`, from the least significant.
pub(super) fn digits(
    number: usize,
    sizes: impl Iterator<Item = usize>,
) -> impl Iterator<Item = usize> {
    sizes.scan(number, |rest, size| {
        Some(std::mem::replace(rest, *rest / size) % size)
    })
}

/// Each node that an entry of the node at `index` is about, with its value there. That node is the last.
pub(super) fn assignment(
    nodes: &[Node],
    index: usize,
    entry: &Entry,
) -> impl Iterator<Item = (usize, usize)> {
    let parents = nodes[index].parents.iter().copied();
    let values = digits(entry.case, parents.clone().map(|parent| nodes[parent].size));
    parents.zip(values).chain([(index, entry.value)])
}

/// For each node, whether each of its values is possible.
pub(super) struct Domains(pub Vec<Vec<bool>>);

impl Domains {
    pub fn full(nodes: &[Node]) -> Domains {
        Domains(nodes.iter().map(|node| vec![true; node.size]).collect())
    }

    pub fn values(&self, node: usize) -> impl Iterator<Item = usize> {
        (0..self.0[node].len()).filter(move |value| self.0[node][*value])
    }

    pub fn size(&self, node: usize) -> usize {
        self.values(node).count()
    }

    pub fn allow(&self, mut assignment: impl Iterator<Item = (usize, usize)>) -> bool {
        assignment.all(|(node, value)| self.0[node][value])
    }

    /// Rules out each value that no entry allows any more, now that the node `changed` has lost some. This is arc
    /// consistency: from `a && b` it finds `a` and `b`, however that is spelled.
    pub fn propagate(&mut self, nodes: &[Node], changed: usize, meter: &mut Meter<'_>) -> Run<()> {
        let mut around: Vec<Vec<usize>> = (0..nodes.len()).map(|index| vec![index]).collect();
        for (index, node) in nodes.iter().enumerate() {
            node.parents
                .iter()
                .for_each(|parent| around[*parent].push(index));
        }
        meter.spend(60 * nodes.len())?;
        let mut due = around[changed].clone();
        while let Some(index) = due.pop() {
            let scope = || nodes[index].parents.iter().copied().chain([index]);
            let mut supported: Vec<Vec<bool>> =
                scope().map(|node| vec![false; nodes[node].size]).collect();
            meter.spend(supported.len() * (50 + 10 * nodes[index].entries.len()))?;
            for entry in nodes[index].entries.iter() {
                if self.allow(assignment(nodes, index, entry)) {
                    for (seen, (_, value)) in
                        supported.iter_mut().zip(assignment(nodes, index, entry))
                    {
                        seen[value] = true;
                    }
                }
            }
            for (node, seen) in scope().zip(supported) {
                if self.0[node] != seen {
                    self.0[node] = seen;
                    due.extend(around[node].iter().filter(|other| **other != index));
                }
            }
        }
        Ok(())
    }
}
