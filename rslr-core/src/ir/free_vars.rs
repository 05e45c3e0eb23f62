//! The variables that code reads from outside itself.
//!
//! Each statement lists its free variables anew, so the cost is the depth of the code times the number of variables.
//! That is why this work counts against the budget.

use rustc_hash::FxHashSet;

use super::{Block, Statement, Var};
use crate::support::budget::{self, Spent};
use crate::support::stack::grow;

/// The work of listing a variable, and of passing it on as a capture or a parameter.
const VARIABLE: usize = 100;

impl Statement {
    /// The variables that this code reads from outside, in ascending order.
    ///
    /// # Errors
    ///
    /// If the allowance ends first.
    pub fn free_vars(&self) -> Result<Vec<Var>, Spent> {
        self.find_free_vars(&mut |_, _| {})
    }

    /// Like [`Self::free_vars`], and tells `found` of those of each statement, inner ones first.
    pub(super) fn find_free_vars(
        &self,
        found: &mut impl FnMut(&Statement, &[Var]),
    ) -> Result<Vec<Var>, Spent> {
        let mut free: Vec<Var> = self.inputs.iter().filter_map(|input| input.var()).collect();
        for block in &self.blocks {
            free.extend(block.find_free_vars(found)?);
        }
        budget::spend(VARIABLE * (1 + free.len()))?;
        free.sort_unstable();
        free.dedup();
        found(self, &free);
        Ok(free)
    }
}

impl Block {
    pub(super) fn find_free_vars(
        &self,
        found: &mut impl FnMut(&Statement, &[Var]),
    ) -> Result<FxHashSet<Var>, Spent> {
        let mut used: FxHashSet<Var> = self
            .results
            .iter()
            .filter_map(|result| result.var())
            .collect();
        for statement in self.statements.iter().rev() {
            statement
                .outputs
                .iter()
                .for_each(|output| _ = used.remove(output));
            used.extend(grow(|| statement.find_free_vars(found))?);
        }
        self.parameters
            .iter()
            .for_each(|parameter| _ = used.remove(parameter));
        Ok(used)
    }
}
