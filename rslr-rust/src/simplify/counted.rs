//! Finds the loops whose number of rounds is a sum of sizes, so that a ruler can count them in place of a test.
//!
//! A counter that nothing else reads then dies. That matters, since with it no state of a loop would ever recur.

use std::collections::HashMap;

use rslr_core::support::stack::grow;

use crate::ir::{Arithmetic, Atom, Function, Loop, Op, Role, Stmt, Var};
use crate::linear::Linear;

/// The most binary digits in a coefficient of a count.
const DIGITS: u64 = 32;

/// The variables whose values are sums of sizes. A size is the unknown with the index of its input.
struct Sums(HashMap<Var, Linear>);

pub fn count(function: &mut Function) {
    let sizes = function.inputs.iter().enumerate().filter(|(_, input)| {
        let sort = function.variables[input.var].sort;
        matches!(input.role, Role::Size(_))
            && sort.depth == 0
            && sort.int.is_some()
            && !sort.is_signed()
    });
    let sums = sizes.map(|(index, input)| (input.var, Linear::unknown(index)));
    Sums(sums.collect()).block(&mut function.body);
}

/// The counter and the limit of a loop that tests `counter < limit`, and whose every round adds 1 to the counter.
fn counter_and_limit(repeat: &Loop) -> Option<[&Atom; 2]> {
    let [
        Stmt::Assign {
            var: test,
            op: Op::Lt,
            operands,
            ..
        },
        Stmt::If {
            condition, yes, no, ..
        },
    ] = &repeat.head[..]
    else {
        return None;
    };
    let [counter, limit] = &operands[..] else {
        return None;
    };
    let is_test = condition.var() == Some(*test)
        && yes.is_empty()
        && matches!(no[..], [Stmt::Break(label)] if label == repeat.label);
    let mut others = 0;
    for statement in &repeat.body {
        statement.walk(&mut |inner| {
            let assigns = matches!(inner, Stmt::Assign { var, .. } if [counter.var(), limit.var()].contains(&Some(*var)));
            others += usize::from(assigns || inner.reads().contains(condition));
        });
    }
    let steps = repeat.body.windows(2).any(|pair| matches!(pair,
        [Stmt::Assign { var: sum, op: Op::Exact(Arithmetic::Add), operands: parts, .. }, Stmt::Assign { var, op: Op::Copy, operands: copied, .. }]
        if parts[0] == *counter && parts[1].is(1) && copied[0].var() == Some(*sum) && counter.var() == Some(*var)));
    (is_test && steps && others == 1).then_some([counter, limit])
}

impl Sums {
    fn of(&self, atom: &Atom) -> Option<Linear> {
        match atom {
            Atom::Const(value, sort) => (sort.depth == 0).then(|| Linear::constant(value.clone())),
            Atom::Var(var, _) => self.0.get(var).cloned(),
        }
    }

    fn result(&self, op: Op, operands: &[Atom]) -> Option<Linear> {
        let operand = |index: usize| self.of(&operands[index]);
        match op {
            Op::Copy => operand(0),
            Op::Exact(Arithmetic::Add) => Some(operand(0)? + operand(1)?),
            Op::Exact(Arithmetic::Sub) => Some(operand(0)? - operand(1)?),
            _ => None,
        }
    }

    fn rounds(&self, repeat: &Loop) -> Option<Linear> {
        let [counter, limit] = counter_and_limit(repeat)?;
        let rounds = self.of(limit)? - self.of(counter)?;
        let is_plain = rounds
            .terms
            .values()
            .all(|factor| *factor > 0.into() && factor.bits() <= DIGITS);
        (is_plain && rounds.constant.bits() <= DIGITS).then_some(rounds)
    }

    fn block(&mut self, statements: &mut [Stmt]) {
        for statement in statements {
            let assigned = statement.assigned();
            let forget = |this: &mut Self| assigned.iter().for_each(|var| _ = this.0.remove(var));
            let parts = match statement {
                Stmt::Assign {
                    var, op, operands, ..
                } => {
                    let sum = self.result(*op, operands);
                    forget(self);
                    self.0.extend(sum.map(|sum| (*var, sum)));
                    continue;
                }
                Stmt::If { yes, no, .. } => vec![yes, no],
                Stmt::Block(_, body) => vec![body],
                Stmt::Loop(repeat) => {
                    repeat.exactly = self.rounds(repeat);
                    if repeat.exactly.is_some() {
                        repeat.head.clear();
                    }
                    forget(self);
                    vec![&mut repeat.head, &mut repeat.body]
                }
                _ => continue,
            };
            for part in parts {
                grow(|| self.block(part));
                forget(self);
            }
        }
    }
}
