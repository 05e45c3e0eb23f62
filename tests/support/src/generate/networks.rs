//! Bayesian networks with evidence, as programs.

use rand::RngExt;
use rand::seq::SliceRandom;

use crate::SplitMix64;

/// A node's parents are among so many before it, which keeps the network's width within reach.
const REACH: usize = 9;

#[derive(Debug)]
pub struct Node {
    pub parents: Vec<usize>,
    /// For each combination of the parents' values, with the first changing slowest, the weight of each value.
    pub weights: Vec<Vec<u32>>,
    pub seen: Option<usize>,
}

#[derive(Debug)]
pub struct Network {
    /// The first is the one that is asked about.
    pub nodes: Vec<Node>,
    /// Any order in which each node comes after its parents.
    order: Vec<usize>,
}

impl Node {
    pub fn size(&self) -> usize {
        self.weights[0].len()
    }
}

impl Network {
    /// The weights of one case add up to `total`.
    pub fn new(seed: u64, count: usize, total: u32) -> Network {
        let (mut rng, mut nodes) = (SplitMix64::new(seed), Vec::<Node>::new());
        for index in 0..count {
            // Nodes that are seen have no children, so the program can put them all at its end.
            let mut parents: Vec<usize> = (0..index)
                .rev()
                .filter(|node| nodes[*node].seen.is_none())
                .take(REACH)
                .collect();
            parents.shuffle(&mut rng);
            parents.truncate(rng.random_range(usize::from(index % 3 == 2)..=3));
            let (size, cases) = (
                rng.random_range(2..=3),
                parents.iter().map(|parent| nodes[*parent].size()).product(),
            );
            let mut case = |_| {
                let mut weights = vec![1; size];
                (size as u32..total).for_each(|_| {
                    weights[rng.random_range(0..size).min(rng.random_range(0..size))] += 1
                });
                weights.shuffle(&mut rng);
                weights
            };
            let weights = (0..cases).map(&mut case).collect();
            let seen = (index % 3 == 2).then(|| rng.random_range(0..size));
            nodes.push(Node {
                parents,
                weights,
                seen,
            });
        }
        let mut order: Vec<usize> = Vec::new();
        while order.len() < count {
            let is_ready = |node: &usize| {
                !order.contains(node)
                    && nodes[*node]
                        .parents
                        .iter()
                        .all(|parent| order.contains(parent))
            };
            let ready: Vec<usize> = (0..count).filter(is_ready).collect();
            let hidden = ready
                .iter()
                .filter(|node| nodes[**node].seen.is_none())
                .count();
            let choice = ready
                .iter()
                .filter(|node| hidden == 0 || nodes[**node].seen.is_none());
            order.extend(choice.clone().nth(rng.random_range(0..choice.count())));
        }
        Network { nodes, order }
    }

    fn evidence(&self) -> Vec<String> {
        let seen = |node: &usize| Some(format!("v{node} == {}", self.nodes[*node].seen?));
        self.order.iter().filter_map(seen).collect()
    }

    /// The term of a node whose first `fixed` parents have the values of `case`.
    fn term(&self, node: &Node, fixed: usize, case: usize, language: &Language) -> String {
        let Some(&parent) = node.parents.get(fixed) else {
            let (weights, last) = (&node.weights[case], node.size() - 1);
            let choose = |rest, value: usize| {
                (language.choice)(weights[value], weights[value..].iter().sum(), value, rest)
            };
            return (0..last).rev().fold(last.to_string(), choose);
        };
        let size = self.nodes[parent].size();
        let arm = |value: usize| {
            let key = if value + 1 == size {
                "_".into()
            } else {
                value.to_string()
            };
            format!(
                "{key} => ({})",
                self.term(node, fixed + 1, case * size + value, language)
            )
        };
        format!(
            "{} v{parent} {{ {} }}",
            language.switch,
            (0..size).map(arm).collect::<Vec<_>>().join(", ")
        )
    }

    /// A program that gives whether the evidence holds, and the first node.
    pub fn in_rslr(&self) -> String {
        let language = Language {
            switch: "switch",
            choice: |hits, ways, value, rest| {
                format!("if random::uniform {ways} < {hits} then {value} else {rest}")
            },
        };
        let line = |node: &usize| {
            format!(
                "let v{node} = {} in\n",
                self.term(&self.nodes[*node], 0, 0, &language)
            )
        };
        format!(
            "{}({}, v0)",
            self.order.iter().map(line).collect::<String>(),
            self.evidence().join(" && ")
        )
    }

    /// A function that gives the first node, unless some evidence fails. It returns as soon as one does, if `is_early`.
    pub fn in_rust(&self, is_early: bool) -> String {
        let language = Language {
            switch: "match",
            choice: |hits, ways, value, rest| {
                format!("if rng.random_ratio({hits}, {ways}) {{ {value} }} else {{ {rest} }}")
            },
        };
        let line = |node: &usize| {
            let seen = self.nodes[*node].seen.filter(|_| is_early);
            let test = seen.map(|seen| format!("if v{node} != {seen} {{ return None; }}\n"));
            format!(
                "let v{node}: u8 = {};\n{}",
                self.term(&self.nodes[*node], 0, 0, &language),
                test.unwrap_or_default()
            )
        };
        let holds = if is_early {
            "true".into()
        } else {
            self.evidence().join(" && ")
        };
        let lines: String = self.order.iter().map(line).collect();
        format!(
            "#[rslr::polytime]\nfn network(rng: &mut impl Rng) -> Option<u8> {{\n{lines}if {holds} {{ Some(v0) }} else {{ None }}\n}}"
        )
    }
}

struct Language {
    switch: &'static str,
    /// From the hits and the ways of a chance, the value if it hits, and the term for the other values.
    choice: fn(u32, u32, usize, String) -> String,
}
