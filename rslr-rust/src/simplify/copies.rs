//! Replaces a copy by its original, for as long as both keep their values.

use std::collections::HashMap;

use rslr_core::support::stack::grow;

use super::Reader;
use crate::ir::{Atom, Function, Op, Stmt, Var};

/// Each fact holds while neither variable has been assigned since, which a version number tells.
struct Copies {
    originals: HashMap<Var, (Atom, [usize; 2])>,
    versions: Vec<usize>,
    /// The facts that were learnt, in order, so that those of a branch can be forgotten after it.
    learnt: Vec<Var>,
    reader: Reader,
}

pub fn propagate(function: &mut Function, reader: Reader) {
    let mut copies = Copies {
        originals: HashMap::new(),
        versions: vec![0; function.variables.len()],
        learnt: Vec::new(),
        reader,
    };
    function
        .body
        .iter_mut()
        .for_each(|statement| copies.statement(statement));
    function
        .results
        .iter_mut()
        .for_each(|atom| copies.replace(atom));
}

impl Copies {
    fn stamp(&self, var: Var, original: &Atom) -> [usize; 2] {
        [
            self.versions[var],
            original.var().map_or(0, |original| self.versions[original]),
        ]
    }

    fn replace(&self, atom: &mut Atom) {
        if let Some(var) = atom.var()
            && let Some((original, stamp)) = self.originals.get(&var)
            && *stamp == self.stamp(var, original)
        {
            *atom = original.clone();
        }
    }

    /// Statements that may not run to their end, so that what they teach does not outlive them.
    fn region<'s>(&mut self, statements: impl IntoIterator<Item = &'s mut Stmt>) {
        let known = self.learnt.len();
        grow(|| {
            statements
                .into_iter()
                .for_each(|statement| self.statement(statement))
        });
        for var in self.learnt.split_off(known) {
            self.originals.remove(&var);
        }
    }

    fn statement(&mut self, statement: &mut Stmt) {
        let repeated = if let Stmt::Loop(_) = statement {
            statement.assigned()
        } else {
            Default::default()
        };
        match statement {
            Stmt::Assign {
                var, op, operands, ..
            } => {
                if self.reader == Reader::Model && matches!(op, Op::Within | Op::Data) {
                    *op = Op::Copy;
                    operands.truncate(1);
                }
                operands
                    .iter_mut()
                    .for_each(|operand| self.replace(operand));
                self.versions[*var] += 1;
                if *op == Op::Copy {
                    self.originals
                        .insert(*var, (operands[0].clone(), self.stamp(*var, &operands[0])));
                    self.learnt.push(*var);
                }
            }
            Stmt::Check(atom, _) | Stmt::Fits(atom, _) => self.replace(atom),
            Stmt::Charge(atoms, _) => atoms.iter_mut().for_each(|atom| self.replace(atom)),
            Stmt::If {
                condition, yes, no, ..
            } => {
                self.replace(condition);
                self.region(yes);
                self.region(no);
            }
            Stmt::Block(_, body) => self.region(body),
            Stmt::Loop(repeat) => {
                repeat
                    .count
                    .iter_mut()
                    .for_each(|count| self.replace(count));
                repeated.into_iter().for_each(|var| self.versions[var] += 1);
                self.region(repeat.head.iter_mut().chain(&mut repeat.body));
            }
            Stmt::Panic(_) | Stmt::Break(_) => {}
        }
    }
}
