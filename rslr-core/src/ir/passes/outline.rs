//! Moves parts of a very long or very deep function into functions of their own.
//!
//! rustc takes quadratic time on one long function, and overflows its stack on a few thousand `let`s in a row or a
//! few hundred blocks inside one another.

use rustc_hash::FxHashMap;

use super::Uses;
use crate::effort::{self, Spent};
use crate::ir::{Block, Code, Function, Kind, Op, Operand, Provenance, Statement, Var};
use crate::stack::grow;

/// A block of more statements than this, with those inside them, is cut into parts of about half as many.
const MAX_SIZE: usize = 400;
const MAX_DEPTH: usize = 32;

#[derive(Clone, Copy)]
struct Bulk {
    size: usize,
    depth: usize,
}

const CALL: Bulk = Bulk { size: 1, depth: 0 };

pub(super) fn run(code: &mut Code) -> Result<(), Spent> {
    let (uses, first) = (Uses::count(code), code.functions.len());
    let mut outliner = Outliner { kinds: &code.kinds, uses, first, parts: Vec::new() };
    code.functions.iter_mut().for_each(|function| _ = outliner.block(&mut function.body, MAX_SIZE));
    code.functions.append(&mut outliner.parts);
    effort::check()
}

struct Outliner<'k> {
    kinds: &'k [Kind],
    uses: Uses,
    /// The index of the first new function.
    first: usize,
    parts: Vec<Function>,
}

impl Outliner<'_> {
    fn block(&mut self, block: &mut Block, allowed: usize) -> Bulk {
        let mut statements: Vec<(Statement, Bulk)> =
            block.take_statements().into_iter().map(|statement| self.statement(statement)).collect();
        let size =
            |statements: &[(Statement, Bulk)]| statements.iter().map(|(_, bulk)| bulk.size).sum::<usize>();
        while size(&statements) > allowed && !effort::is_spent() {
            let (mut part, mut part_size) = (Vec::new(), 0);
            let mut rest = std::mem::take(&mut statements).into_iter().peekable();
            while let Some((statement, bulk)) = rest.next() {
                part.push(statement);
                part_size += bulk.size;
                if part_size >= MAX_SIZE / 2 || rest.peek().is_none() {
                    statements.push((self.call_of(std::mem::take(&mut part)), CALL));
                    part_size = 0;
                }
            }
        }
        let bulk = Bulk {
            size: size(&statements),
            depth: statements.iter().map(|(_, bulk)| bulk.depth).max().unwrap_or(0),
        };
        block.statements = statements.into_iter().map(|(statement, _)| statement).collect();
        bulk
    }

    fn statement(&mut self, mut statement: Statement) -> (Statement, Bulk) {
        // The arms of a wide branch share the room.
        let allowed = (4 * MAX_SIZE / statement.blocks.len().max(4)).max(8);
        let bulk = statement.blocks.iter_mut().fold(CALL, |bulk, block| {
            let inner = grow(|| self.block(block, allowed));
            Bulk { size: bulk.size + inner.size, depth: bulk.depth.max(inner.depth + 1) }
        });
        if bulk.depth >= MAX_DEPTH && !effort::is_spent() {
            (self.call_of(vec![statement]), CALL)
        } else {
            (statement, bulk)
        }
    }

    /// A call of a new function that holds these statements. It shares their variables until `renumber` runs.
    fn call_of(&mut self, statements: Vec<Statement>) -> Statement {
        let made: Vec<Var> = statements.iter().flat_map(|statement| &statement.outputs).copied().collect();
        let mut whole = Statement {
            op: Op::Lambda,
            inputs: Vec::new(),
            blocks: vec![Block::default()],
            outputs: Vec::new(),
        };
        whole.blocks[0].statements = statements;
        let (parameters, mut used_inside) = (whole.free_vars(), FxHashMap::<Var, u32>::default());
        whole.uses(&mut |var| *used_inside.entry(var).or_default() += 1);
        let outputs: Vec<Var> = made
            .into_iter()
            .filter(|var| self.uses.of(*var) > used_inside.get(var).copied().unwrap_or(0))
            .collect();
        effort::spend(200 * (parameters.len() + outputs.len()));
        // From outside, all of a parameter's uses in here are now one.
        parameters.iter().for_each(|var| self.uses.0[var.index()] -= used_inside[var] - 1);
        outputs.iter().for_each(|var| self.uses.0[var.index()] -= used_inside.get(var).copied().unwrap_or(0));

        let operands = |vars: &[Var]| vars.iter().copied().map(Operand::Var).collect();
        let mut body = whole.blocks.remove(0);
        let call = Statement {
            op: Op::Invoke(self.first + self.parts.len()),
            inputs: operands(&parameters),
            blocks: Vec::new(),
            outputs,
        };
        (body.parameters, body.results) = (parameters, operands(&call.outputs));
        let results = call.outputs.iter().map(|var| self.kinds[var.index()].clone()).collect();
        self.parts.push(Function { body, results, provenance: Provenance::Part, vars: 0..0 });
        call
    }
}
