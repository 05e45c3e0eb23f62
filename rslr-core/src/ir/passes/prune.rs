//! Removes what no result depends on: statements, outputs of branches, parts of a loop's state, whole functions.
//!
//! A variable is dead until shown to be needed, so a state that only feeds itself goes too. That is why a prefix
//! is never built for a step that does not read it.
//!
//! ```text
//! take x                    │  take x
//! a b = Loop(1) x 0 1       │  b = Loop(1) x 1
//!   take d≤1 n≤1 p q        │    take d≤1 n≤1 q
//!   longer = Append p d 1   │    doubled = Append q 0 1
//!   doubled = Append q 0 1  │    give doubled
//!   give longer doubled     │  give b
//! give b                    │
//! ```

use std::mem;

use super::Purpose;
use crate::ir::views::Carried;
use crate::ir::{Block, Code, FunctionId, Op, Operand, Statement, Var};
use crate::support::stack::grow;

pub(super) fn run(code: &mut Code, purpose: Purpose) {
    let mut marker = Marker {
        needs: Vec::new(),
        roots: Vec::new(),
        keeps_coins: purpose == Purpose::Sampling,
        tosses: code.tossing(true),
    };
    for function in &code.functions {
        marker.block(&function.body);
        marker.roots.extend(
            function
                .body
                .results
                .iter()
                .filter_map(|result| result.var()),
        );
    }
    let live = marker.live(code.kinds.len());
    code.functions
        .iter_mut()
        .for_each(|function| _ = marker.sweep(&mut function.body, &live));
    drop_unused_functions(code);
}

struct Marker {
    /// Pairs of variables: if the first is live, so is the second.
    needs: Vec<(Var, Var)>,
    roots: Vec<Var>,
    keeps_coins: bool,
    /// For each function, whether it may toss a coin.
    tosses: Vec<bool>,
}

impl Marker {
    /// Whether running the statement itself, apart from its blocks, may take a coin that must be taken.
    fn has_effect(&self, statement: &Statement) -> bool {
        self.keeps_coins
            && match statement.op {
                Op::Call => true,
                Op::Invoke(function) => self.tosses[function.index()],
                ref op => op.tosses(),
            }
    }

    /// Says whether the block has an effect.
    fn block(&mut self, block: &Block) -> bool {
        block.statements.iter().fold(false, |effect, statement| {
            self.statement(statement) | effect
        })
    }

    fn statement(&mut self, statement: &Statement) -> bool {
        let Statement {
            op,
            inputs,
            blocks,
            outputs,
            ..
        } = statement;
        let inner = blocks
            .iter()
            .fold(false, |effect, block| grow(|| self.block(block)) | effect);
        let effect = self.has_effect(statement) || inner && *op != Op::Lambda;
        let mut need = |var: Var, operand: &Operand| {
            self.needs.extend(operand.var().map(|needed| (var, needed)))
        };
        // What decides which code runs. The inputs of other statements are needed as a whole.
        let mut subject = None;
        if let Some(repeat) = statement.as_loop() {
            for Carried {
                first,
                current,
                next,
                last,
            } in repeat.state()
            {
                [first, next, last.into()]
                    .iter()
                    .for_each(|operand| need(current, operand));
                need(last, &current.into());
            }
            subject = Some(repeat.subject);
        } else if let Some(branch) = statement.as_branch() {
            let results = branch
                .arms
                .iter()
                .flat_map(|arm| outputs.iter().zip(&arm.results));
            results.for_each(|(output, result)| need(*output, result));
            subject = Some(branch.subject);
        } else {
            blocks
                .iter()
                .flat_map(|block| &block.results)
                .for_each(|result| need(outputs[0], result));
        }
        let always = if subject.is_some() {
            subject.as_slice()
        } else {
            inputs
        };
        if effect {
            self.roots
                .extend(always.iter().filter_map(|input| input.var()));
        } else if let Some(subject) = &subject {
            outputs.iter().for_each(|output| need(*output, subject));
        } else if let [first, others @ ..] = &outputs[..] {
            // The statement's outputs stay or go together, so the first stands for all.
            others
                .iter()
                .for_each(|output| need(*output, &(*first).into()));
            always.iter().for_each(|input| need(*first, input));
        }
        effect
    }

    fn live(&mut self, vars: usize) -> Vec<bool> {
        self.needs.sort_unstable();
        let mut live = vec![false; vars];
        while let Some(var) = self.roots.pop() {
            if !mem::replace(&mut live[var.index()], true) {
                let first = self.needs.partition_point(|(user, _)| *user < var);
                self.roots.extend(
                    self.needs[first..]
                        .iter()
                        .take_while(|(user, _)| *user == var)
                        .map(|(_, needed)| *needed),
                );
            }
        }
        live
    }

    /// Says whether what is left has an effect.
    fn sweep(&self, block: &mut Block, live: &[bool]) -> bool {
        let mut any_effect = false;
        block.statements.retain_mut(|statement| {
            let inner = statement.blocks.iter_mut().fold(false, |effect, block| {
                grow(|| self.sweep(block, live)) | effect
            });
            let effect = self.has_effect(statement) || inner && statement.op != Op::Lambda;
            let kept: Vec<bool> = statement
                .outputs
                .iter()
                .map(|output| live[output.index()])
                .collect();
            statement.retain_state(|part| live[part.last.index()]);
            if statement.as_branch().is_some() {
                retain(&mut statement.outputs, &kept);
                statement
                    .blocks
                    .iter_mut()
                    .for_each(|block| retain(&mut block.results, &kept));
            }
            any_effect |= effect;
            effect || kept.contains(&true)
        });
        any_effect
    }
}

fn retain<T>(items: &mut Vec<T>, kept: &[bool]) {
    let mut kept = kept.iter();
    items.retain(|_| kept.next() == Some(&true));
}

fn drop_unused_functions(code: &mut Code) {
    let mut order: Vec<usize> = (0..code.entries).collect();
    let mut places: Vec<Option<usize>> = (0..code.functions.len())
        .map(|index| (index < code.entries).then_some(index))
        .collect();
    let mut kept = Vec::new();
    while let Some(&index) = order.get(kept.len()) {
        let mut function = mem::take(&mut code.functions[index]);
        function.body.visit_blocks(&mut |block| {
            for statement in &mut block.statements {
                if let Op::Invoke(callee) = &mut statement.op {
                    *callee = FunctionId::new(*places[callee.index()].get_or_insert_with(|| {
                        order.push(callee.index());
                        order.len() - 1
                    }));
                }
            }
        });
        kept.push(function);
    }
    code.functions = kept;
}
