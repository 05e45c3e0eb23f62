//! Marks the last use of each variable, where its value can be moved and need not be copied.
//!
//! A number that is only ever moved has one owner, and so grows and shrinks in place.
//!
//! ```text
//! take x            │  take x
//! y = Append x 1 1  │  y = Append x 1 1
//! z = Drop x 1      │  z = Drop x! 1
//! give y y z        │  give y y! z!
//! ```

use crate::ir::{Block, Code, Loop, Operand, Var};
use crate::support::stack::grow;

pub(super) fn run(code: &mut Code) {
    let vars = code.kinds.len();
    let mut owner = Owner {
        live: vec![false; vars],
        trail: Vec::new(),
        depths: vec![0; vars],
        depth: 0,
    };
    code.functions
        .iter_mut()
        .for_each(|function| owner.block(&mut function.body));
}

/// Finds the last uses, by walking the code backwards.
struct Owner {
    /// Whether a later statement uses the variable.
    live: Vec<bool>,
    /// The live variables, in the order in which they became so.
    trail: Vec<Var>,
    /// How many loops enclose each variable's definition, and the current statement.
    depths: Vec<u32>,
    depth: u32,
}

impl Owner {
    fn block(&mut self, block: &mut Block) {
        block
            .definitions()
            .for_each(|var| self.depths[var.index()] = self.depth);
        self.operands(&mut block.results);
        for statement in block.statements.iter_mut().rev() {
            if let Some(Loop { subject, .. }) = statement.as_loop() {
                self.depth += 1;
                grow(|| self.block(&mut statement.blocks[0]));
                self.depth -= 1;
                // The loop reads its subject to the end.
                subject
                    .var()
                    .into_iter()
                    .for_each(|subject| self.revive(subject));
            } else {
                // Each block of a branch starts from what is live after it.
                let (after, mut used) = (self.trail.len(), Vec::new());
                for inner in &mut statement.blocks {
                    grow(|| self.block(inner));
                    used.extend(
                        self.trail
                            .drain(after..)
                            .inspect(|var| self.live[var.index()] = false),
                    );
                }
                used.into_iter().for_each(|var| self.revive(var));
            }
            self.operands(&mut statement.inputs);
        }
    }

    fn operands(&mut self, operands: &mut [Operand]) {
        for operand in operands.iter_mut().rev() {
            if let Some(var) = operand.var() {
                // Inside a loop, the next round uses what was defined outside it again.
                if !self.live[var.index()] && self.depths[var.index()] == self.depth {
                    *operand = Operand::Last(var);
                }
                self.revive(var);
            }
        }
    }

    fn revive(&mut self, var: Var) {
        if !std::mem::replace(&mut self.live[var.index()], true) {
            self.trail.push(var);
        }
    }
}
