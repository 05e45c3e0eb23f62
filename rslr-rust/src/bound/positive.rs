//! Finds the variables that are at least 1 whenever a round starts, so that `i += step` is known to move `i`.

use std::collections::HashMap;

use rslr_core::support::stack::grow;

use super::guards::{Guards, Order};
use crate::ir::{Arithmetic, Atom, Function, Label, Op, Stmt};
use crate::simplify::{Liveness, Vars};

/// The positive variables. There is none where control cannot be.
type State = Option<Vars>;

struct Search<'f> {
    liveness: &'f Liveness,
    each_round: HashMap<Label, Vars>,
    left: HashMap<Label, State>,
}

/// For each loop that can be reached, those variables.
pub fn positive(function: &Function, liveness: &Liveness) -> HashMap<Label, Vars> {
    let mut search = Search {
        liveness,
        each_round: HashMap::new(),
        left: HashMap::new(),
    };
    search.block(&function.body, Some(Vars::new()));
    search.each_round
}

fn is_positive(atom: &Atom, known: &Vars) -> bool {
    match atom {
        Atom::Const(value, _) => *value > 0.into(),
        Atom::Var(var, _) => known.contains(var),
    }
}

fn is_natural(atom: &Atom, known: &Vars) -> bool {
    !atom.sort().is_signed() || atom.is(0) || is_positive(atom, known)
}

fn gives_positive(op: Op, operands: &[Atom], known: &Vars) -> bool {
    let (positive, natural) = (
        |atom| is_positive(atom, known),
        |atom| is_natural(atom, known),
    );
    match op {
        _ if operands[0].sort().depth > 0 => false,
        Op::Copy | Op::Convert | Op::Within | Op::Data | Op::Draw => positive(&operands[0]),
        Op::Exact(Arithmetic::Add) => operands.iter().all(natural) && operands.iter().any(positive),
        Op::Exact(Arithmetic::Mul) | Op::Min => operands.iter().all(positive),
        Op::Max => operands.iter().any(positive),
        _ => false,
    }
}

fn assume(order: Option<Order<'_>>, mut known: Vars) -> State {
    if let Some(Order {
        lesser,
        greater,
        is_strict,
    }) = order
        && (is_positive(lesser, &known) || is_strict && is_natural(lesser, &known))
    {
        known.extend(greater.var());
    }
    Some(known)
}

impl Search<'_> {
    /// What holds after the statement with this label, on both ways out of it.
    fn joined(&self, one: State, other: State, label: Label) -> State {
        let both = match (one, other) {
            (Some(one), Some(other)) => &one & &other,
            (one, other) => one.or(other)?,
        };
        Some(&both & &self.liveness.after[&label])
    }

    fn block(&mut self, statements: &[Stmt], mut state: State) -> State {
        let mut guards = Guards::default();
        for statement in statements {
            state = grow(|| self.statement(statement, &guards, state?));
            guards.pass(statement);
        }
        state
    }

    fn statement(&mut self, statement: &Stmt, guards: &Guards<'_>, mut known: Vars) -> State {
        match statement {
            Stmt::Assign {
                var, op, operands, ..
            } => {
                if gives_positive(*op, operands, &known) {
                    known.insert(*var)
                } else {
                    known.remove(var)
                };
                Some(known)
            }
            Stmt::Check(fails, _) => assume(guards.order(fails, false), known),
            Stmt::Charge(..) | Stmt::Fits(..) => Some(known),
            Stmt::Panic(_) => None,
            Stmt::Break(label) => {
                let earlier = self.left.remove(label).flatten();
                self.left
                    .insert(*label, self.joined(earlier, Some(known), *label));
                None
            }
            Stmt::If {
                label,
                condition,
                yes,
                no,
            } => {
                let if_yes = self.block(yes, assume(guards.order(condition, true), known.clone()));
                let if_no = self.block(no, assume(guards.order(condition, false), known));
                self.joined(if_yes, if_no, *label)
            }
            Stmt::Block(label, body) => {
                let (at_end, left) = (
                    self.block(body, Some(known)),
                    self.left.remove(label).flatten(),
                );
                self.joined(at_end, left, *label)
            }
            Stmt::Loop(repeat) => loop {
                // What an earlier pass ruled out stays out, so loops in loops do not multiply the passes.
                known = &known
                    & self
                        .each_round
                        .get(&repeat.label)
                        .unwrap_or(&self.liveness.each_round[&repeat.label]);
                self.each_round.insert(repeat.label, known.clone());
                let entered = self.block(&repeat.head, Some(known.clone()));
                match self.block(&repeat.body, entered) {
                    Some(next) if !known.is_subset(&next) => known = next,
                    _ => break self.left.remove(&repeat.label).flatten(),
                }
            },
        }
    }
}
