//! Branches and loops.

use std::rc::Rc;

use rslr_runtime::word;
use rustc_hash::FxHashSet;

use super::functions::{kinds, split, value};
use super::numerals::Numeral;
use super::{Choice, Lowered, Lowering, Staged};
use crate::ir::views::Carried;
use crate::ir::{Block, Kind, Op, Operand, Word, operands, taken};
use crate::language::types::Type;
use crate::support::stack::{Deep, grow};
use crate::tree::{ExprId, Form, Frame, Test};

/// The most functions that a [`Choice`] holds. Each argument is passed to all of them.
const MAX_OPTIONS: usize = 16;
/// The largest key that a window can show, beside the 1 that it has for a longer number.
const MAX_WINDOW: u64 = u64::MAX >> 1;

impl Lowering<'_, '_> {
    pub(super) fn branch(
        &mut self,
        test: &Test,
        ty: &Type,
        subject: Operand,
        branches: &[ExprId],
        frame: Frame,
    ) -> Lowered<Staged> {
        let by_parity = |lowering: &mut Self| {
            let odd = lowering.builder.emit(Op::Digit(0), &[subject]);
            lowering.choose(odd, vec![0], ty, |lowering, index| {
                lowering.run(branches[1 + index], frame)
            })
        };
        match test {
            Test::If => self.unless_zero(subject, ty, branches[1], frame, |lowering| {
                lowering.run(branches[0], frame)
            }),
            Test::Case if self.are_alike(branches[0], branches[1]) => by_parity(self),
            Test::Case => self.unless_zero(subject, ty, branches[0], frame, by_parity),
            Test::Switch(keys) => {
                let mut seen = FxHashSet::default();
                let keys = keys
                    .iter()
                    .map(|&key| self.numerals.intern(key, self.module.key(key)));
                let arms: Vec<(Numeral, ExprId)> = keys
                    .zip(branches.iter().copied())
                    .filter(|(key, _)| seen.insert(*key))
                    .collect();
                let (subject, keys) =
                    self.word_keys(subject, arms.iter().map(|(key, _)| *key).collect());
                self.choose(subject, keys, ty, |lowering, index| {
                    lowering.run(
                        arms.get(index)
                            .map_or(branches[branches.len() - 1], |(_, branch)| *branch),
                        frame,
                    )
                })
            }
        }
    }

    fn unless_zero(
        &mut self,
        subject: Operand,
        ty: &Type,
        zero: ExprId,
        frame: Frame,
        otherwise: impl Fn(&mut Self) -> Lowered<Staged>,
    ) -> Lowered<Staged> {
        if self.positive.contains(&subject) {
            return otherwise(self);
        }
        let nonzero = self.builder.emit(Op::Exceeds(0), &[subject]);
        self.choose(nonzero, vec![0], ty, |lowering, index| {
            if index == 0 {
                lowering.run(zero, frame)
            } else {
                otherwise(lowering)
            }
        })
    }

    /// A word and keys that pick the same branch as `subject` and the distinct `keys`.
    fn word_keys(&mut self, subject: Operand, keys: Vec<Numeral>) -> (Operand, Vec<u64>) {
        let short = |key: &Numeral| {
            if let Numeral::Word(word @ ..=MAX_WINDOW) = key {
                Some(*word)
            } else {
                None
            }
        };
        if let Some(words) = keys.iter().map(short).collect::<Option<Vec<u64>>>() {
            let longest = words
                .iter()
                .map(|word| u64::BITS - word.leading_zeros())
                .max()
                .unwrap_or(0);
            return (self.builder.emit(Op::Window(longest), &[subject]), words);
        }
        let count = keys.len() as u64;
        let index = (0..count)
            .zip(keys)
            .fold(Operand::Word(count), |others, (index, key)| {
                let found = match key {
                    Numeral::Word(word) => self
                        .builder
                        .emit(Op::Equals, &[subject, Operand::Word(word)]),
                    Numeral::Long(numeral) => self.builder.emit(Op::Matches(numeral), &[subject]),
                };
                self.builder
                    .word(Word::Select, &[found, Operand::Word(index), others])
            });
        (index, (0..count).collect())
    }

    /// The value of `arm` at the index of the key that equals `subject`.
    fn choose(
        &mut self,
        subject: Operand,
        keys: Vec<u64>,
        ty: &Type,
        arm: impl Fn(&mut Self, usize) -> Lowered<Staged>,
    ) -> Lowered<Staged> {
        if let Operand::Word(value) = subject {
            return arm(self, taken(&keys, value));
        }
        let (mut blocks, options): (Vec<Block>, Vec<Staged>) = (0..=keys.len())
            .map(|index| {
                let outer = self.builder.open();
                let option = arm(self, index)?;
                Ok((self.builder.close(outer, Vec::new(), Vec::new()), option))
            })
            .collect::<Lowered<_>>()?;

        let only_computes = blocks
            .iter()
            .flat_map(|block| &block.statements)
            .all(|statement| statement.op.is_pure());
        if ty.is_function()
            && only_computes
            && options.iter().map(count_options).sum::<usize>() <= MAX_OPTIONS
        {
            blocks
                .iter_mut()
                .flat_map(Block::take_statements)
                .for_each(|statement| self.builder.push(statement));
            return Ok(Staged::Choice(Rc::new(Deep::new(Choice {
                subject,
                keys,
                options,
                ty: ty.clone(),
            }))));
        }
        for (block, option) in blocks.iter_mut().zip(options) {
            let outer = self.builder.open();
            let results = self.operands(option, ty, 1)?;
            block
                .statements
                .append(&mut self.builder.close(outer, Vec::new(), Vec::new()).statements);
            block.results = results;
        }
        Ok(value(ty, 1, self.builder.branch(subject, keys, blocks)))
    }

    pub(super) fn apply_choice(
        &mut self,
        choice: &Choice,
        mut argument: Staged,
    ) -> Lowered<Staged> {
        let (parameters, result) = split(&choice.ty, 1);
        if parameters[0].is_function() {
            // As code, the argument would be copied into every option.
            argument = value(parameters[0], 1, self.operands(argument, parameters[0], 1)?);
        }
        self.choose(
            choice.subject,
            choice.keys.clone(),
            result,
            |lowering, index| lowering.apply(choice.options[index].clone(), argument.clone()),
        )
    }

    /// Lowers a `recursion` to a loop. The prefix is part of the state, and grows by a digit in each round. Later
    /// passes keep only what is read of it.
    pub(super) fn recursion(
        &mut self,
        ty: &Type,
        [subject, base, step]: [ExprId; 3],
        frame: Frame,
    ) -> Lowered<Staged> {
        let arity = self.effects.state_arity(ty, base, step);
        let subject = self.run(subject, frame)?.data().number();
        let base = self.run(base, frame)?;
        // A shift by a ruler that is a numeral needs no loop.
        if let (Operand::Word(ruler), Form::Lambda(_, body)) = (subject, &self.module[step])
            && let Form::Constant(constant) = &self.module[*body]
        {
            return Ok(self.apply_constant(*constant, word::length(ruler), base));
        }
        let first = self.operands(base, ty, arity)?;

        let mut repeat = self.builder.open_loop(subject, 1);
        let shorter = self.builder.carried(Operand::Word(0), Kind::Nat);
        let outer = self.builder.open();
        let prefix = self.builder.emit(
            Op::Append,
            &[
                shorter.current.into(),
                repeat.piece.into(),
                Operand::Word(1),
            ],
        );
        self.positive.insert(prefix);
        let mut current = Vec::new();
        let accumulator = self.parameter(ty, arity, &mut current);
        let step = self.run(step, frame)?;
        let step = self.apply(step, Staged::number(prefix))?;
        let next = self.apply(step, accumulator)?;
        let next = self.operands(next, ty, arity)?;
        repeat.statements = self
            .builder
            .close(outer, Vec::new(), Vec::new())
            .take_statements();

        let last = self.builder.vars(kinds(ty, arity));
        let part = |index: usize| Carried {
            first: first[index],
            current: current[index],
            next: next[index],
            last: last[index],
        };
        repeat.state = [Carried {
            next: prefix,
            ..shorter
        }]
        .into_iter()
        .chain((0..last.len()).map(part))
        .collect();
        self.builder.push(repeat);
        Ok(value(ty, arity, operands(&last)))
    }

    /// Whether two terms without binders are written alike, as the `zero` and `even` of a test for parity are.
    fn are_alike(&mut self, left: ExprId, right: ExprId) -> bool {
        let module = self.module;
        let heads_agree = match (&module[left], &module[right]) {
            (Form::Var(a), Form::Var(b)) | (Form::Parameter(a), Form::Parameter(b)) => a == b,
            (Form::Def(a, ..), Form::Def(b, ..)) => a == b,
            (Form::Numeral(a), Form::Numeral(b)) => {
                self.numerals.intern(left, a) == self.numerals.intern(right, b)
            }
            (Form::Constant(a), Form::Constant(b)) => a == b,
            (Form::Project(a, _), Form::Project(b, _)) => a == b,
            (
                Form::Branch {
                    test: Test::Switch(a),
                    ..
                },
                Form::Branch {
                    test: Test::Switch(b),
                    ..
                },
            ) => self.are_all_alike(a, b),
            (Form::Branch { test: a, .. }, Form::Branch { test: b, .. }) => a == b,
            (Form::Apply(..), Form::Apply(..)) | (Form::Tuple(_), Form::Tuple(_)) => true,
            _ => false,
        };
        heads_agree && self.are_all_alike(&module[left].children(), &module[right].children())
    }

    fn are_all_alike(&mut self, left: &[ExprId], right: &[ExprId]) -> bool {
        left.len() == right.len()
            && left
                .iter()
                .zip(right)
                .all(|(left, right)| grow(|| self.are_alike(*left, *right)))
    }
}

fn count_options(value: &Staged) -> usize {
    if let Staged::Choice(choice) = value {
        choice.options.iter().map(count_options).sum()
    } else {
        1
    }
}
