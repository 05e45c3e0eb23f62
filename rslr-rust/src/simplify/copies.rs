//! Replaces a copy by its original, for as long as both keep their values. A difference such as `(i + n) - i` is a copy too.

use std::collections::HashMap;

use rslr_core::support::stack::grow;

use super::Reader;
use crate::ir::{Arithmetic, Atom, Function, Op, Sort, Stmt, Var};
use crate::linear::Linear;

/// The most variables in a sum that is remembered.
const TERMS: usize = 4;

/// Each fact holds while neither variable has been assigned since, which a version number tells.
struct Copies {
    originals: HashMap<Var, (Atom, [usize; 2])>,
    /// The variables that hold sums of others, with the versions of them all.
    sums: HashMap<Var, (Linear, Vec<(Var, usize)>)>,
    versions: Vec<usize>,
    /// The facts that were learnt, in order, so that those of a branch can be forgotten after it.
    learnt: Vec<Var>,
    sorts: Vec<Sort>,
    reader: Reader,
    /// Each copy that was replaced, with its original.
    replaced: Vec<(Var, Var)>,
}

pub fn propagate(function: &mut Function, reader: Reader) {
    let mut copies = Copies {
        originals: HashMap::new(),
        sums: HashMap::new(),
        versions: vec![0; function.variables.len()],
        learnt: Vec::new(),
        sorts: function
            .variables
            .iter()
            .map(|variable| variable.sort)
            .collect(),
        reader,
        replaced: Vec::new(),
    };
    function
        .body
        .iter_mut()
        .for_each(|statement| copies.statement(statement));
    function
        .results
        .iter_mut()
        .for_each(|atom| copies.replace(atom));
    // In `let word = rng.random()` the draw stays and the copy goes, so the draw takes the name.
    for (copy, original) in copies.replaced {
        if function.variables[original].name.is_empty() {
            function.variables[original].name = function.variables[copy].name.clone();
        }
    }
}

impl Copies {
    fn stamp(&self, var: Var, original: &Atom) -> [usize; 2] {
        [
            self.versions[var],
            original.var().map_or(0, |original| self.versions[original]),
        ]
    }

    fn replace(&mut self, atom: &mut Atom) {
        if let Some(var) = atom.var()
            && let Some((original, stamp)) = self.originals.get(&var)
            && *stamp == self.stamp(var, original)
        {
            self.replaced
                .extend(original.var().map(|original| (var, original)));
            *atom = original.clone();
        }
    }

    fn sum(&self, atom: &Atom) -> Linear {
        let Some(var) = atom.var() else {
            return Linear::constant(atom.value().cloned().unwrap_or_default());
        };
        let is_current = |(var, version): &(Var, usize)| self.versions[*var] == *version;
        match self.sums.get(&var) {
            Some((sum, stamps)) if stamps.iter().all(is_current) => sum.clone(),
            _ => Linear::unknown(var),
        }
    }

    /// The result of an addition or a subtraction of integers. For a `Gap` it may be negative.
    fn sum_of(&self, op: Op, operands: &[Atom]) -> Option<Linear> {
        let [left, right] = operands else { return None };
        left.sort().int?;
        Some(match op {
            Op::Exact(Arithmetic::Add) => self.sum(left) + self.sum(right),
            Op::Exact(Arithmetic::Sub) => self.sum(left) - self.sum(right),
            Op::Gap => self.sum(right) - self.sum(left),
            _ => return None,
        })
    }

    /// The atom that equals `sum`, if there is one and it cannot be negative.
    fn natural(sum: &Linear, sort: Sort, from: Sort) -> Option<Atom> {
        match sum.terms.iter().collect::<Vec<_>>()[..] {
            [] => (sum.constant >= 0.into() && sort.int?.holds(&sum.constant))
                .then(|| Atom::number(sum.constant.clone(), sort)),
            [(&var, _)] if *sum == Linear::unknown(var) && !from.is_signed() => {
                Some(Atom::Var(var, sort))
            }
            _ => None,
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
            self.sums.remove(&var);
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
                let sum = self.sum_of(*op, operands);
                if let Some(sum) = &sum
                    && let Some(atom) = Self::natural(sum, self.sorts[*var], operands[0].sort())
                {
                    (*op, *operands) = (Op::Copy, vec![atom]);
                }
                self.versions[*var] += 1;
                if let Some(sum) = sum.filter(|sum| {
                    *op != Op::Gap && sum.terms.len() <= TERMS && !sum.terms.contains_key(var)
                }) {
                    let stamps = sum
                        .terms
                        .keys()
                        .chain([&*var])
                        .map(|&var| (var, self.versions[var]))
                        .collect();
                    self.sums.insert(*var, (sum, stamps));
                    self.learnt.push(*var);
                }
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
