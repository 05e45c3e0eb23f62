//! Writes every statement again through the builder, which folds it with what is now known.
//!
//! Inside a branch its subject is a constant. A branch on a constant is its one block, and a value that every
//! block or every round of a loop passes on unchanged needs neither.
//!
//! ```text
//! take x                    │  take x
//! longer = Append x 1 1     │  t1 = Append x 1 1
//! last≤1 = Digit(0) longer  │  give x
//! y = Branch(0) last        │
//!   give 0                  │
//!   same = Drop longer 1    │
//!   give same               │
//! give y                    │
//! ```

use std::mem;

use crate::ir::builder::Builder;
use crate::ir::{Block, Branch, Code, Kind, Op, Operand, Statement, Var};
use crate::support::stack::grow;

pub(super) fn run(code: &mut Code) {
    rewrite(code, &mut |_, _| None);
}

/// Gets a branch or a loop whose blocks are rewritten, and may write something else and give its outputs' values.
pub(super) type Replace<'r> =
    dyn FnMut(&mut Rewriter<'_>, &mut Statement) -> Option<Vec<Operand>> + 'r;

/// Simplifies the program, and offers each branch and loop to `replace`, inner ones first.
pub(super) fn rewrite(code: &mut Code, replace: &mut Replace<'_>) {
    let mut rewriter = Rewriter {
        values: Vec::new(),
        builder: Builder::new(&mut code.kinds),
    };
    for function in &mut code.functions {
        rewriter.block(&mut function.body, replace);
    }
    for (old, names) in mem::take(&mut code.names) {
        if let Some(new) = rewriter.value(old.into()).var() {
            code.names.entry(new).or_default().extend(names);
        }
    }
}

pub(super) struct Rewriter<'k> {
    pub builder: Builder<'k>,
    /// What stands for each variable that is replaced.
    values: Vec<Option<Operand>>,
}

impl Rewriter<'_> {
    pub fn value(&self, mut operand: Operand) -> Operand {
        while let Some(Some(replacement)) =
            operand.var().and_then(|var| self.values.get(var.index()))
        {
            operand = *replacement;
        }
        operand
    }

    fn set(&mut self, var: Var, value: Option<Operand>) {
        if self.values.len() <= var.index() {
            self.values.resize(self.builder.kinds.len(), None);
        }
        self.values[var.index()] = value;
    }

    fn block(&mut self, block: &mut Block, replace: &mut Replace<'_>) {
        let outer = self.builder.open();
        let results = self.inline(block, replace);
        *block = self
            .builder
            .close(outer, mem::take(&mut block.parameters), results);
    }

    /// Writes a block's statements here, and gives its results.
    fn inline(&mut self, block: &mut Block, replace: &mut Replace<'_>) -> Vec<Operand> {
        for statement in block.take_statements() {
            grow(|| self.statement(statement, replace));
        }
        block
            .results
            .iter()
            .map(|result| self.value(*result))
            .collect()
    }

    fn statement(&mut self, mut statement: Statement, replace: &mut Replace<'_>) {
        statement
            .inputs
            .iter_mut()
            .for_each(|input| *input = self.value(*input));
        self.builder.span = statement.span;
        let replacement = match &statement.op {
            op if op.is_simple() => return self.simple(statement),
            Op::Branch(_) => self
                .branch(&mut statement, replace)
                .or_else(|| self.offer(&mut statement, replace)),
            Op::Loop(_) => self
                .repeat(&mut statement, replace)
                .or_else(|| self.offer(&mut statement, replace)),
            _ => {
                statement
                    .blocks
                    .iter_mut()
                    .for_each(|block| self.block(block, replace));
                None
            }
        };
        match replacement {
            Some(values) => {
                for (output, value) in statement.outputs.into_iter().zip(values) {
                    self.set(output, Some(value));
                }
            }
            None => self.builder.push(statement),
        }
    }

    fn offer(
        &mut self,
        statement: &mut Statement,
        replace: &mut Replace<'_>,
    ) -> Option<Vec<Operand>> {
        self.builder.span = statement.span;
        replace(self, statement)
    }

    pub fn simple(&mut self, mut statement: Statement) {
        self.builder.span = statement.span;
        statement
            .inputs
            .iter_mut()
            .for_each(|input| *input = self.value(*input));
        let (output, first_new) = (statement.outputs[0], self.builder.kinds.len());
        let value = self.builder.emit(statement.op, &statement.inputs);
        if let Some(var) = value.var().filter(|var| var.index() >= first_new) {
            self.builder.kinds[var.index()] = self
                .builder
                .kind(value)
                .meet(&self.builder.kind(output.into()));
        }
        self.set(output, Some(value));
    }

    fn branch(
        &mut self,
        statement: &mut Statement,
        replace: &mut Replace<'_>,
    ) -> Option<Vec<Operand>> {
        let Branch { subject, keys, .. } = statement.as_branch()?;
        let keys = keys.to_vec();
        let max = self.builder.max(subject);
        let Some(var) = subject.var().filter(|_| max != Some(0)) else {
            let taken = keys
                .iter()
                .position(|key| Some(*key) == max)
                .unwrap_or(keys.len());
            return Some(self.inline(&mut statement.blocks[taken], replace));
        };
        for (index, block) in statement.blocks.iter_mut().enumerate() {
            let only_one_left = (keys == [0] && max == Some(1)).then_some(1);
            self.set(
                var,
                keys.get(index)
                    .copied()
                    .or(only_one_left)
                    .map(Operand::Word),
            );
            self.block(block, replace);
        }
        self.set(var, None);
        for (index, &output) in statement.outputs.iter().enumerate() {
            let mut results = statement.blocks.iter().map(|block| block.results[index]);
            let kind = results.clone().fold(Kind::Word(0), |kind, result| {
                kind.join(&self.builder.kind(result))
            });
            self.builder.kinds[output.index()] = kind.meet(&self.builder.kind(output.into()));
            // A closure that every block passes on stays there: were it also called in one, it would be used twice.
            let first = statement.blocks[0].results[index];
            if matches!(kind, Kind::Word(_) | Kind::Nat) && results.all(|result| result == first) {
                self.set(output, Some(first));
            }
        }
        None
    }

    fn repeat(
        &mut self,
        statement: &mut Statement,
        replace: &mut Replace<'_>,
    ) -> Option<Vec<Operand>> {
        let repeat = statement.as_loop()?;
        if self.builder.max(repeat.subject) == Some(0) {
            return Some(repeat.first.to_vec());
        }
        statement.retain_state(|part| {
            let next = self.value(part.next);
            let is_steady = next == part.current.into() || next == part.first;
            if is_steady {
                self.set(part.current, Some(part.first));
                self.set(part.last, Some(part.first));
            }
            !is_steady
        });
        self.block(&mut statement.blocks[0], replace);
        None
    }
}
