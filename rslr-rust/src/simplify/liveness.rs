//! Finds which variables are still needed at each point, and drops the statements that are not.

use std::collections::{BTreeSet, HashMap};

use rslr_core::support::stack::grow;

use super::Reader;
use crate::ir::{Atom, Function, Label, Loop, Op, Sort, Stmt, Var};

pub type Vars = BTreeSet<Var>;

#[derive(Default)]
pub struct Liveness {
    /// The variables that are needed after each `if`, block and loop.
    pub after: HashMap<Label, Vars>,
    /// Those that are needed at the start of each round of a loop.
    pub each_round: HashMap<Label, Vars>,
    /// Those that are needed at the function's start.
    pub at_start: Vars,
}

pub fn sweep(function: &mut Function, reader: Reader) -> Liveness {
    let mut liveness = Liveness::default();
    let mut live = function.results.iter().filter_map(Atom::var).collect();
    function.body = liveness.block(&function.body, &mut live, reader);
    Liveness {
        at_start: live,
        ..liveness
    }
}

impl Liveness {
    /// The statements that are needed. `live` goes from what is needed after them to what is needed before.
    fn block(&mut self, statements: &[Stmt], live: &mut Vars, reader: Reader) -> Vec<Stmt> {
        let mut kept: Vec<Stmt> = grow(|| {
            statements
                .iter()
                .rev()
                .filter_map(|statement| self.statement(statement, live, reader))
                .collect()
        });
        kept.reverse();
        kept
    }

    fn statement(&mut self, statement: &Stmt, live: &mut Vars, reader: Reader) -> Option<Stmt> {
        let kept = match statement {
            Stmt::Assign {
                var, op, operands, ..
            } => {
                let has_cost = matches!(op, Op::Draw | Op::Chance)
                    || operands.iter().any(|operand| operand.sort() == Sort::BIG);
                let is_idle = *op == Op::Copy && operands[0].var() == Some(*var);
                (!is_idle && (live.remove(var) || has_cost && reader == Reader::Bounds))
                    .then(|| statement.clone())?
            }
            Stmt::Charge(..) | Stmt::Fits(..) if reader == Reader::Model => return None,
            Stmt::Check(..) | Stmt::Charge(..) | Stmt::Fits(..) => statement.clone(),
            Stmt::Panic(_) => {
                live.clear();
                statement.clone()
            }
            Stmt::Break(label) => {
                live.clone_from(&self.after[label]);
                statement.clone()
            }
            Stmt::If {
                label,
                condition,
                yes,
                no,
            } => {
                self.after.insert(*label, live.clone());
                let mut otherwise = live.clone();
                let (yes, no) = (
                    self.block(yes, live, reader),
                    self.block(no, &mut otherwise, reader),
                );
                live.append(&mut otherwise);
                (!yes.is_empty() || !no.is_empty()).then(|| Stmt::If {
                    label: *label,
                    condition: condition.clone(),
                    yes,
                    no,
                })?
            }
            Stmt::Block(label, body) => {
                self.after.insert(*label, live.clone());
                Stmt::Block(*label, self.block(body, live, reader))
            }
            Stmt::Loop(repeat) => {
                self.after.insert(repeat.label, live.clone());
                if repeat.exactly.is_some() {
                    self.each_round
                        .entry(repeat.label)
                        .or_default()
                        .extend(&*live);
                }
                loop {
                    // What an earlier pass found still holds, so loops in loops do not multiply the passes.
                    let assumed = self.each_round.entry(repeat.label).or_default().clone();
                    live.clone_from(&assumed);
                    let body = self.block(&repeat.body, live, reader);
                    let head = self.block(&repeat.head, live, reader);
                    live.extend(&assumed);
                    if *live == assumed {
                        let count = repeat.count.clone().filter(|_| reader == Reader::Bounds);
                        break Stmt::Loop(Loop {
                            count,
                            exactly: repeat.exactly.clone(),
                            head,
                            body,
                            ..*repeat
                        });
                    }
                    self.each_round.insert(repeat.label, live.clone());
                }
            }
        };
        live.extend(kept.reads().iter().filter_map(Atom::var));
        Some(kept)
    }
}
