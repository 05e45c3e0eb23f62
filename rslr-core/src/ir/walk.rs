//! The ways through a statement or a block.

use std::convert::Infallible;
use std::mem;

use super::{Block, Operand, Statement, Var};
use crate::support::stack::grow;

impl Statement {
    /// Visits this statement and every statement inside it, outer ones first.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Statement)) {
        visit(self);
        self.blocks
            .iter()
            .for_each(|block| grow(|| block.walk(visit)));
    }

    /// Visits every use of a variable, here and inside.
    pub fn uses(&self, visit: &mut impl FnMut(Var)) {
        self.walk(&mut |statement| statement.own_uses().for_each(&mut *visit));
    }

    /// The variables among its inputs and its blocks' results.
    pub(super) fn own_uses(&self) -> impl Iterator<Item = Var> {
        let results = self.blocks.iter().flat_map(|block| &block.results);
        let operands = self.inputs.iter().chain(results);
        operands.filter_map(|operand| operand.var())
    }
}

impl Block {
    /// Visits every statement, outer ones first.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Statement)) {
        self.statements
            .iter()
            .for_each(|statement| statement.walk(visit));
    }

    /// Visits every use of a variable.
    pub fn uses(&self, visit: &mut impl FnMut(Var)) {
        self.statements
            .iter()
            .for_each(|statement| statement.uses(visit));
        self.results
            .iter()
            .filter_map(|result| result.var())
            .for_each(visit);
    }

    /// The variables that this block defines, without those of the blocks inside it.
    pub(super) fn definitions(&self) -> impl Iterator<Item = &Var> {
        let outputs = self
            .statements
            .iter()
            .flat_map(|statement| &statement.outputs);
        self.parameters.iter().chain(outputs)
    }

    /// The statement of this block, and not of one inside it, whose only output is `operand`.
    pub(super) fn maker(&self, operand: Operand) -> Option<&Statement> {
        let var = operand.var()?;
        self.statements
            .iter()
            .find(|statement| statement.outputs == [var])
    }

    /// Visits every block inside this one, inner ones first, and then this one.
    pub(super) fn visit_blocks(&mut self, visit: &mut impl FnMut(&mut Block)) {
        let Ok(()) = self.try_visit_blocks::<Infallible>(&mut |block| {
            visit(block);
            Ok(())
        });
    }

    /// Like [`Self::visit_blocks`], but ends at the first error.
    pub(super) fn try_visit_blocks<E>(
        &mut self,
        visit: &mut impl FnMut(&mut Block) -> Result<(), E>,
    ) -> Result<(), E> {
        for block in self
            .statements
            .iter_mut()
            .flat_map(|statement| &mut statement.blocks)
        {
            grow(|| block.try_visit_blocks(visit))?;
        }
        visit(self)
    }

    /// Changes every use of a variable.
    pub(super) fn substitute(&mut self, replace: &impl Fn(Var) -> Option<Operand>) {
        self.visit_blocks(&mut |block| {
            for operand in block
                .statements
                .iter_mut()
                .flat_map(|statement| &mut statement.inputs)
                .chain(&mut block.results)
            {
                *operand = operand.var().and_then(replace).unwrap_or(*operand);
            }
        });
    }

    pub(super) fn take_statements(&mut self) -> Vec<Statement> {
        mem::take(&mut self.statements)
    }
}
