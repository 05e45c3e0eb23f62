//! Cuts each block at the statements that toss coins, and works out which variables are live at each cut.

use std::collections::BTreeSet;

use rslr_core::ir::{Block, Op, Operand, Program, Role, Statement, Var};
use rslr_core::stack::grow;

/// A block, as it runs on a table. A row holds what the block's caller carries through it, and then live variables.
///
/// What is defined outside the innermost loop, and that loop's digit, are the same in every row. Such *ambient*
/// variables stay in the frame.
pub(super) struct Plan<'p> {
    /// The variables in a row at the start.
    pub inputs: Vec<Var>,
    /// What runs before the first coin.
    pub start: Stretch<'p>,
    pub tosses: Vec<(Toss<'p>, Stretch<'p>)>,
}

/// Statements without a coin, and what a row holds after them.
pub(super) struct Stretch<'p> {
    pub statements: &'p [Statement],
    pub outputs: Vec<Operand>,
}

/// A statement that may toss coins. A row before it holds `kept`, and then `read`.
pub(super) struct Toss<'p> {
    pub statement: &'p Statement,
    /// What is still needed after it.
    pub kept: Vec<Var>,
    pub read: Vec<Var>,
    /// For a loop, those of `read` that its body uses.
    pub captured: Vec<Var>,
    pub blocks: Vec<Plan<'p>>,
}

impl Drop for Toss<'_> {
    fn drop(&mut self) {
        grow(|| self.blocks.clear());
    }
}

pub(super) struct Planner<'p> {
    program: &'p Program,
    /// For each function, whether it may toss a coin.
    tosses: Vec<bool>,
    a_closure_tosses: bool,
}

impl<'p> Planner<'p> {
    pub fn new(program: &'p Program) -> Self {
        let tosses = program.tossing(false);
        let a_closure_tosses = program
            .functions
            .iter()
            .zip(&tosses)
            .any(|(function, tosses)| matches!(function.role, Role::Closure { .. }) && *tosses);
        Planner {
            program,
            tosses: if a_closure_tosses { program.tossing(true) } else { tosses },
            a_closure_tosses,
        }
    }

    pub fn function(&self, index: usize) -> Plan<'p> {
        let function = &self.program.functions[index];
        self.block(&function.body, function.body.parameters.clone(), Var(function.vars.start))
    }

    /// Variables are numbered in the order of their definitions, so those before `first_local` are the ambient ones.
    fn block(&self, block: &'p Block, inputs: Vec<Var>, first_local: Var) -> Plan<'p> {
        let local = |var: &Var| *var >= first_local;
        let mut live: BTreeSet<Var> =
            block.results.iter().filter_map(|result| result.var()).filter(local).collect();
        let (mut tosses, mut outputs, mut end) = (Vec::new(), block.results.clone(), block.statements.len());
        for (index, statement) in block.statements.iter().enumerate().rev() {
            statement.outputs.iter().for_each(|output| _ = live.remove(output));
            let read: Vec<Var> = statement.free_vars().into_iter().filter(local).collect();
            if self.may_toss(statement) {
                let plan = |inner: &'p Block| match statement.op {
                    Op::Loop(_) => {
                        self.block(inner, inner.parameters[2..].to_vec(), Var(inner.parameters[1].0 + 1))
                    }
                    _ => self.block(inner, read.clone(), first_local),
                };
                let blocks = statement.blocks.iter().map(|inner| grow(|| plan(inner))).collect();
                let mut used_inside = BTreeSet::new();
                statement.blocks.iter().for_each(|inner| inner.uses(&mut |var| _ = used_inside.insert(var)));
                let captured = read.iter().copied().filter(|var| used_inside.contains(var)).collect();
                let before = live.iter().chain(&read).map(|var| Operand::Var(*var)).collect();
                let after = Stretch {
                    statements: &block.statements[index + 1..end],
                    outputs: std::mem::replace(&mut outputs, before),
                };
                tosses.push((
                    Toss {
                        statement,
                        kept: live.iter().copied().collect(),
                        read: read.clone(),
                        captured,
                        blocks,
                    },
                    after,
                ));
                end = index;
            }
            live.extend(read);
        }
        tosses.reverse();
        Plan { inputs, start: Stretch { statements: &block.statements[..end], outputs }, tosses }
    }

    fn may_toss(&self, statement: &Statement) -> bool {
        let mut found = false;
        statement.walk(&mut |inner| {
            found |= match inner.op {
                Op::Coins => true,
                Op::Call => self.a_closure_tosses,
                Op::Invoke(function) => self.tosses[function],
                _ => false,
            }
        });
        found
    }
}
