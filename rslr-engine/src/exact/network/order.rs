//! The order in which to eliminate, by the min-fill rule: next goes the variable whose neighbours lack the fewest edges
//! among themselves, and of those the one with the smallest table.

use std::collections::BTreeSet;

use crate::metering::meter::{Meter, Run};

struct Graph<'s> {
    /// The variables that share a table with each, in ascending order.
    neighbours: Vec<Vec<usize>>,
    sizes: &'s [usize],
}

impl Graph<'_> {
    /// Says whether that added an edge.
    fn connect(&mut self, clique: &[usize]) -> bool {
        let mut has_added = false;
        for (from, to) in clique
            .iter()
            .flat_map(|from| clique.iter().map(move |to| (*from, *to)))
        {
            if let (true, Err(place)) = (from != to, self.neighbours[from].binary_search(&to)) {
                self.neighbours[from].insert(place, to);
                has_added = true;
            }
        }
        has_added
    }

    /// The edges that it would add to eliminate `variable`, and the entries of the table that it would make.
    fn cost(&self, variable: usize, meter: &mut Meter<'_>) -> Run<(usize, usize)> {
        let around = &self.neighbours[variable];
        meter.spend(40 + around.len().saturating_mul(4 * around.len()))?;
        let lacking = |(index, one): (usize, &usize)| {
            let is_apart = |other: &&usize| self.neighbours[*one].binary_search(other).is_err();
            around[..index].iter().filter(is_apart).count()
        };
        let entries = around.iter().fold(1_usize, |entries, other| {
            entries.saturating_mul(self.sizes[*other])
        });
        Ok((around.iter().enumerate().map(lacking).sum(), entries))
    }
}

/// An order for all variables in the `scopes` but those that are `kept`. Each entry of a table counts as a state, so
/// that a hopeless network is given up before any arithmetic.
pub(super) fn order<'s>(
    scopes: impl Iterator<Item = &'s [usize]>,
    sizes: &[usize],
    kept: &[usize],
    meter: &mut Meter<'_>,
) -> Run<Vec<usize>> {
    let mut graph = Graph {
        neighbours: vec![Vec::new(); sizes.len()],
        sizes,
    };
    let mut open = BTreeSet::new();
    for scope in scopes {
        graph.connect(scope);
        open.extend(scope);
    }
    kept.iter().for_each(|variable| _ = open.remove(variable));
    let (mut costs, mut queue, mut order) = (vec![None; sizes.len()], BTreeSet::new(), Vec::new());
    let mut stale = open.clone();
    loop {
        for variable in stale.into_iter().filter(|variable| open.contains(variable)) {
            let cost = graph.cost(variable, meter)?;
            if let Some(before) = costs[variable].replace(cost) {
                queue.remove(&(before, variable));
            }
            queue.insert((cost, variable));
        }
        let Some(((_, entries), variable)) = queue.pop_first() else {
            return Ok(order);
        };
        meter.advance(0, 200, entries)?;
        open.remove(&variable);
        order.push(variable);
        let around = std::mem::take(&mut graph.neighbours[variable]);
        for other in &around {
            graph.neighbours[*other].retain(|next| *next != variable);
        }
        stale = around.iter().copied().collect();
        if graph.connect(&around) {
            stale.extend(around.iter().flat_map(|other| &graph.neighbours[*other]));
        }
    }
}
