//! What circuits and decision diagrams have in common: edges that may negate, and one gate, `if c then t else e`.

use std::ops::Not;

use crate::exact::table::Item;

/// A node, or its negation. Node 0 is the constant that is true.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Edge(u32);

pub(super) const TRUE: Edge = Edge(0);
pub(super) const FALSE: Edge = Edge(1);

impl Edge {
    /// No graph has more nodes, whatever the limits allow.
    pub const MAX_NODES: usize = 1 << 30;

    #[inline(always)]
    pub fn to(node: usize) -> Edge {
        Edge((node as u32) << 1)
    }

    #[inline(always)]
    pub fn node(self) -> usize {
        (self.0 >> 1) as usize
    }

    #[inline(always)]
    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    #[inline(always)]
    pub fn is_constant(self) -> bool {
        self.node() == 0
    }

    #[inline(always)]
    pub fn negated_if(self, negate: bool) -> Edge {
        Edge(self.0 ^ u32::from(negate))
    }

    /// This edge in another graph, where `images` has the edge that each node has become.
    #[inline(always)]
    pub fn image(self, images: &[Edge]) -> Edge {
        images[self.node()].negated_if(self.is_negated())
    }

    #[inline(always)]
    pub fn bits(self) -> u64 {
        self.0.into()
    }
}

impl From<bool> for Edge {
    fn from(value: bool) -> Edge {
        FALSE.negated_if(value)
    }
}

impl Not for Edge {
    type Output = Edge;

    #[inline(always)]
    fn not(self) -> Edge {
        self.negated_if(true)
    }
}

impl Item for Edge {
    fn reading_work(row: &[Edge]) -> usize {
        3 * row.len()
    }
}

pub(super) enum Select {
    /// The select equals this edge, and needs no gate.
    Is(Edge),
    /// A gate in the canonical form that all equivalent selects share, and whether its output is negated.
    Gate([Edge; 3], bool),
}

impl Select {
    #[inline(always)]
    pub fn of(condition: Edge, then: Edge, otherwise: Edge) -> Select {
        if condition.is_constant() {
            return Select::Is(if condition == TRUE { then } else { otherwise });
        }
        // The condition is true in `then` and false in `otherwise`, so an arm that repeats it is a constant.
        let knowing = |edge: Edge, value: Edge| {
            if edge.node() == condition.node() {
                value.negated_if(edge != condition)
            } else {
                edge
            }
        };
        let (c, t, e) = (condition, knowing(then, TRUE), knowing(otherwise, FALSE));
        // For and, or and exclusive or, put the older operand first, so that both orders give the same gate.
        let [c, t, e] = match (t, e) {
            _ if t == e => return Select::Is(t),
            (TRUE, FALSE) => return Select::Is(c),
            (FALSE, TRUE) => return Select::Is(!c),
            (TRUE, _) if e < c => [e, t, c],
            (_, FALSE) if t < c => [t, c, e],
            (FALSE, _) if e < c => [!e, t, !c],
            (_, TRUE) if t < c => [!t, !c, e],
            _ if t == !e && t < c => [t, c, !c],
            _ => [c, t, e],
        };
        // Neither the condition nor `then` is negated in the canonical form. So a gate and its negation share a node.
        let [c, t, e] = if c.is_negated() {
            [!c, e, t]
        } else {
            [c, t, e]
        };
        Select::Gate(
            [
                c,
                t.negated_if(t.is_negated()),
                e.negated_if(t.is_negated()),
            ],
            t.is_negated(),
        )
    }
}
