//! Finds a program's condition, and applies it first.
//!
//! A condition is a node with a *default* value, such as the 0 of `a && b && c` or the `None` of an `Option`, without
//! which many other nodes have only one value left. Then those drop out before any table is multiplied. The runs in
//! which it has the default are all the others:
//!
//! ```text
//! P(results) = P(results, condition) + P(results with the default put in) − P(the same, condition)
//! ```

use std::collections::BTreeMap;

use num_bigint::BigUint;

use super::eliminate::{Joint, eliminate};
use super::node::{Domains, Entry, Node};
use crate::exact::coroutine::Yielder;
use crate::exact::weight::Weight;
use crate::metering::limits::Method;
use crate::metering::meter::{Meter, Run};

/// So many of the nodes that are nearest to the results are tried as the condition.
const CANDIDATES: usize = 12;

struct Condition {
    node: usize,
    default: usize,
    domains: Domains,
}

/// The distribution of the values of the nodes that are `asked` for.
pub(super) async fn joint(nodes: &[Node], asked: &[usize], turns: &mut Yielder<'_>) -> Run<Joint> {
    let Some(Condition {
        node,
        default,
        domains,
    }) = find(nodes, asked, &mut turns.meter)?
    else {
        let needed = ancestors(nodes, asked, |_| false);
        return eliminate(nodes, &needed, &Domains::full(nodes), asked, turns).await;
    };
    turns.meter.progress.note(Method::Evidence);
    let needed = ancestors(nodes, &[asked, &[node]].concat(), |_| false);
    let mut joint = eliminate(nodes, &needed, &domains, asked, turns).await?;

    let Forced {
        nodes,
        asked,
        mut domains,
        is_fixed,
    } = Forced::new(nodes, asked, node, default, &mut turns.meter)?;
    let needed = ancestors(&nodes, &asked, |node| is_fixed[node]);
    let all = eliminate(&nodes, &needed, &domains, &asked, turns).await?;
    let holding: BTreeMap<Vec<usize>, Weight> = if let [(only, _)] = &all[..] {
        let mut total = Weight {
            numerator: BigUint::ZERO,
            ..Weight::ONE
        };
        joint
            .iter()
            .for_each(|(_, weight)| total.add(weight.clone(), &turns.meter.ledger));
        [(only.clone(), total)].into()
    } else {
        let needed = ancestors(&nodes, &[&asked[..], &[node]].concat(), |node| {
            is_fixed[node]
        });
        domains.0[node][default] = false;
        domains.propagate(&nodes, node, &mut turns.meter)?;
        eliminate(&nodes, &needed, &domains, &asked, turns)
            .await?
            .into_iter()
            .collect()
    };
    for (values, weight) in all {
        let failing = match holding.get(&values) {
            Some(held) => weight.minus(held, &turns.meter.ledger),
            None => Some(weight),
        };
        joint.extend(failing.map(|weight| (values, weight)));
        turns.meter.settle(100)?;
    }
    Ok(joint)
}

/// The condition that fixes the most nodes, if any fixes several.
fn find(nodes: &[Node], asked: &[usize], meter: &mut Meter<'_>) -> Run<Option<Condition>> {
    let (mut nearest, mut best, mut most) = (asked.to_vec(), None, 2);
    for index in 0..CANDIDATES {
        let Some(&node) = nearest.get(index) else {
            break;
        };
        for parent in &nodes[node].parents {
            nearest.extend((!nearest.contains(parent)).then_some(*parent));
        }
        // Each value of a bit is tried. Of more values, the default is taken to be that of the most cases.
        let mut cases = vec![0; nodes[node].size];
        nodes[node]
            .entries
            .iter()
            .for_each(|entry| cases[entry.value] += 1);
        let usual = (0..cases.len()).max_by_key(|value| cases[*value]);
        for default in (0..cases.len())
            .filter(|value| cases.len() == 2 || cases.len() > 2 && Some(*value) == usual)
        {
            let mut domains = Domains::full(nodes);
            domains.0[node][default] = false;
            domains.propagate(nodes, node, meter)?;
            let is_settled = |other: &usize| domains.size(*other) <= 1 && nodes[*other].size > 1;
            let mut settled: Vec<usize> = (0..nodes.len()).filter(is_settled).collect();
            if settled.len() <= most {
                continue;
            }
            // Nothing is gained by a node that the runs with the default still need.
            let forced = Forced::new(nodes, asked, node, default, meter)?;
            let needed = ancestors(&forced.nodes, &forced.asked, |node| forced.is_fixed[node]);
            settled.retain(|node| needed.binary_search(node).is_err());
            let fixed = settled.len();
            if fixed > most {
                (best, most) = (
                    Some(Condition {
                        node,
                        default,
                        domains,
                    }),
                    fixed,
                );
            }
        }
    }
    Ok(best)
}

/// The network in which all that read one node read a new last one, which always has the default.
struct Forced {
    nodes: Vec<Node>,
    asked: Vec<usize>,
    domains: Domains,
    /// Whether each node has one value whatever happens, and so needs none of its parents.
    is_fixed: Vec<bool>,
}

impl Forced {
    fn new(
        nodes: &[Node],
        asked: &[usize],
        node: usize,
        default: usize,
        meter: &mut Meter<'_>,
    ) -> Run<Forced> {
        let (constant, mut nodes, mut asked) = (nodes.len(), nodes.to_vec(), asked.to_vec());
        let readers = nodes
            .iter_mut()
            .flat_map(|reader| &mut reader.parents)
            .chain(&mut asked);
        readers
            .filter(|read| **read == node)
            .for_each(|read| *read = constant);
        let entry = Entry {
            case: 0,
            value: default,
            weight: Weight::ONE,
        };
        nodes.push(Node {
            parents: Vec::new(),
            size: nodes[node].size,
            entries: [entry].into(),
        });
        let mut domains = Domains::full(&nodes);
        domains.propagate(&nodes, constant, meter)?;
        Ok(Forced {
            is_fixed: (0..nodes.len())
                .map(|node| domains.size(node) == 1)
                .collect(),
            nodes,
            asked,
            domains,
        })
    }
}

/// The nodes whose tables these `roots` depend on. All others sum to 1.
fn ancestors(nodes: &[Node], roots: &[usize], is_fixed: impl Fn(usize) -> bool) -> Vec<usize> {
    let (mut is_needed, mut pending) = (vec![false; nodes.len()], roots.to_vec());
    while let Some(node) = pending.pop() {
        if !is_fixed(node) && !std::mem::replace(&mut is_needed[node], true) {
            pending.extend(&nodes[node].parents);
        }
    }
    (0..nodes.len()).filter(|node| is_needed[*node]).collect()
}
