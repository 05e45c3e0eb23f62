//! Gives patterns the values of their constants, so that [`coverage`](crate::coverage) can check them.

use num_bigint::BigInt;

use super::values::Value;
use super::{FrameId, Reduced, Reducer};
use crate::coverage::{Space, uncovered};
use crate::error::Error;
use crate::tree::{Cases, Expr, Kind, Operator, Pattern};

impl<'a> Reducer<'a, '_> {
    pub(super) fn check_coverage(&mut self, cases: &Cases<'a>, frame: FrameId) -> Reduced<()> {
        let (spaces, ty) = (
            self.spaces(&cases.patterns, frame),
            self.ty(&cases.ty, frame),
        );
        match uncovered(self.program, &spaces, &ty, cases.span)? {
            None => Ok(()),
            Some(value) => Err(Error::ill_typed(
                cases.span,
                format!("no pattern here covers `{value}`"),
            )
            .help("give a `match` an arm for it, or a `let` an `else`")
            .into()),
        }
    }

    fn spaces(&mut self, patterns: &[Pattern<'a>], frame: FrameId) -> Vec<Space> {
        patterns
            .iter()
            .map(|pattern| self.space(pattern, frame))
            .collect()
    }

    fn space(&mut self, pattern: &Pattern<'a>, frame: FrameId) -> Space {
        match pattern {
            Pattern::Wild | Pattern::Bind(_) => Space::All,
            Pattern::Deref(inner) => self.space(inner, frame),
            Pattern::Any(choices) => Space::Union(self.spaces(choices, frame)),
            // This is the two ends of a range, or a name and its pattern.
            Pattern::All(parts) => {
                (self.spaces(parts, frame).into_iter()).fold(Space::All, |all, part| {
                    match (all, part) {
                        (Space::Range(low, _), Space::Range(_, high)) => Space::Range(low, high),
                        (all, Space::All) => all,
                        (_, part) => part,
                    }
                })
            }
            Pattern::Compare(operator, constant) => {
                match (operator, self.constant(constant, frame)) {
                    (Operator::Ge, Some(low)) => Space::Range(Some(low), None),
                    (Operator::Le, Some(high)) => Space::Range(None, Some(high)),
                    (Operator::Lt, Some(end)) => Space::Range(None, Some(end - 1)),
                    (_, Some(only)) => Space::Range(Some(only.clone()), Some(only)),
                    _ if matches!(*constant.kind, Kind::List(_)) => Space::Union(Vec::new()),
                    // A constant that is no number gets the benefit of the doubt.
                    _ => Space::All,
                }
            }
            Pattern::Fields(rank, fields) => Space::Variant(
                rank.unwrap_or(0),
                fields
                    .iter()
                    .map(|(index, field)| (*index, self.space(field, frame)))
                    .collect(),
            ),
            Pattern::Items(front, rest) => Space::List(
                self.spaces(front, frame),
                rest.as_ref().map(|(_, back)| self.spaces(back, frame)),
            ),
        }
    }

    fn constant(&mut self, constant: &Expr<'a>, frame: FrameId) -> Option<BigInt> {
        match self.collect(|this| this.evaluate(constant, frame)) {
            (_, Ok(Value::Number(number))) => number.value().cloned(),
            _ => None,
        }
    }
}
