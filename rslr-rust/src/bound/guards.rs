//! What the outcome of a test says of numbers: after `items[at]`, or inside `if at < n`, one is below the other.

use crate::ir::{Atom, Op, Stmt, Var};

/// The most comparisons that are remembered. A test is nearly always made just before it is used.
const REMEMBERED: usize = 8;

/// `lesser < greater`, or else `lesser <= greater`.
pub struct Order<'s> {
    pub lesser: &'s Atom,
    pub greater: &'s Atom,
    pub is_strict: bool,
}

/// A variable that holds the outcome of `<` or of `==`, or else its negation.
#[derive(Clone, Copy)]
struct Comparison<'s> {
    var: Var,
    op: Op,
    sides: [&'s Atom; 2],
    is_negated: bool,
}

/// The comparisons that still hold, at one point of a run of plain statements.
#[derive(Default)]
pub struct Guards<'s>(Vec<Comparison<'s>>);

impl<'s> Guards<'s> {
    fn find(&self, truth: &Atom) -> Option<Comparison<'s>> {
        self.0
            .iter()
            .find(|known| Some(known.var) == truth.var())
            .copied()
    }

    /// Moves past `statement`.
    pub fn pass(&mut self, statement: &'s Stmt) {
        let (var, op, operands) = match statement {
            Stmt::Assign {
                var, op, operands, ..
            } => (*var, *op, operands),
            Stmt::Check(..) | Stmt::Charge(..) | Stmt::Fits(..) => return,
            _ => return self.0.clear(),
        };
        self.0.retain(|known| known.var != var);
        let new = match (op, &operands[..]) {
            (Op::Lt | Op::Eq, [left, right]) => Some(Comparison {
                var,
                op,
                sides: [left, right],
                is_negated: false,
            }),
            (Op::Not, [truth]) => self.find(truth).map(|known| Comparison {
                var,
                is_negated: !known.is_negated,
                ..known
            }),
            _ => None,
        };
        self.0.extend(new);
        self.0
            .retain(|known| known.sides.iter().all(|side| side.var() != Some(var)));
        self.0.drain(..self.0.len().saturating_sub(REMEMBERED));
    }

    /// What holds on the runs on which `truth` has this outcome.
    pub fn order(&self, truth: &Atom, outcome: bool) -> Option<Order<'s>> {
        let Comparison {
            op,
            sides: [left, right],
            is_negated,
            ..
        } = self.find(truth)?;
        let (lesser, greater, is_strict) = match (op, outcome != is_negated) {
            (Op::Lt, true) => (left, right, true),
            (Op::Lt, false) => (right, left, false),
            (_, false) if right.is(0) && !left.sort().is_signed() => (right, left, true),
            _ => return None,
        };
        Some(Order {
            lesser,
            greater,
            is_strict,
        })
    }
}
