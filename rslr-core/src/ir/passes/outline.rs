//! Moves parts of a very long or very deep function into functions of their own.
//!
//! rustc takes quadratic time on one long function, and overflows its stack on a few thousand `let`s in a row or a
//! few hundred blocks inside one another. So 401 statements in a row become three calls:
//!
//! ```text
//! take v0
//! v200 = Invoke(1) v0
//! v400 = Invoke(2) v200
//! v401 = Invoke(3) v400
//! give v401
//! ```

use rustc_hash::FxHashMap;

use crate::ir::builder::Builder;
use crate::ir::{Block, Code, Function, FunctionId, Op, Provenance, Statement, Var, operands};
use crate::support::budget::Spent;
use crate::support::stack::grow;

/// A block of more statements than this, with those inside them, is cut into parts of about half as many.
const MAX_SIZE: usize = 400;
const MAX_DEPTH: usize = 32;

#[derive(Clone, Copy)]
struct Extent {
    size: usize,
    depth: usize,
}

const CALL: Extent = Extent { size: 1, depth: 0 };

pub(super) fn run(code: &mut Code) -> Result<(), Spent> {
    let uses = vec![0; code.kinds.len()];
    let mut outliner = Outliner {
        builder: Builder::new(&mut code.kinds),
        uses,
        first: code.functions.len(),
        parts: Vec::new(),
    };
    for Function { body, .. } in &mut code.functions {
        // A lifted closure shares variables with the function that it came from, so each is counted alone.
        body.uses(&mut |var| outliner.uses[var.index()] = 0);
        body.walk(&mut |statement| {
            statement
                .outputs
                .iter()
                .for_each(|var| outliner.uses[var.index()] = 0)
        });
        body.uses(&mut |var| outliner.uses[var.index()] += 1);
        outliner.block(body, MAX_SIZE)?;
    }
    code.functions.append(&mut outliner.parts);
    Ok(())
}

struct Outliner<'k> {
    builder: Builder<'k>,
    /// How often this function uses each variable.
    uses: Vec<u32>,
    /// The index of the first new function.
    first: usize,
    parts: Vec<Function>,
}

impl Outliner<'_> {
    fn block(&mut self, block: &mut Block, allowed: usize) -> Result<Extent, Spent> {
        let mut statements: Vec<(Statement, Extent)> = block
            .take_statements()
            .into_iter()
            .map(|statement| self.statement(statement))
            .collect::<Result<_, _>>()?;
        let size = |statements: &[(Statement, Extent)]| {
            statements
                .iter()
                .map(|(_, extent)| extent.size)
                .sum::<usize>()
        };
        while size(&statements) > allowed {
            let (mut part, mut part_size) = (Vec::new(), 0);
            let mut rest = std::mem::take(&mut statements).into_iter().peekable();
            while let Some((statement, extent)) = rest.next() {
                part.push(statement);
                part_size += extent.size;
                if part_size >= MAX_SIZE / 2 || rest.peek().is_none() {
                    statements.push((self.call_of(std::mem::take(&mut part))?, CALL));
                    part_size = 0;
                }
            }
        }
        let extent = Extent {
            size: size(&statements),
            depth: statements
                .iter()
                .map(|(_, extent)| extent.depth)
                .max()
                .unwrap_or(0),
        };
        block.statements = statements
            .into_iter()
            .map(|(statement, _)| statement)
            .collect();
        Ok(extent)
    }

    fn statement(&mut self, mut statement: Statement) -> Result<(Statement, Extent), Spent> {
        // The arms of a wide branch share the room.
        let allowed = (4 * MAX_SIZE / statement.blocks.len().max(4)).max(8);
        let extent = statement
            .blocks
            .iter_mut()
            .try_fold(CALL, |extent, block| {
                let inner = grow(|| self.block(block, allowed))?;
                Ok(Extent {
                    size: extent.size + inner.size,
                    depth: extent.depth.max(inner.depth + 1),
                })
            })?;
        Ok(if extent.depth >= MAX_DEPTH {
            (self.call_of(vec![statement])?, CALL)
        } else {
            (statement, extent)
        })
    }

    /// A call of a new function that holds these statements. It shares their variables until `renumber` runs.
    fn call_of(&mut self, statements: Vec<Statement>) -> Result<Statement, Spent> {
        let made: Vec<Var> = statements
            .iter()
            .flat_map(|statement| &statement.outputs)
            .copied()
            .collect();
        self.builder.span = statements[0].span;
        let mut body = Block::default();
        body.statements = statements;
        let mut parameters: Vec<Var> = body.find_free_vars(&mut |_, _| {})?.into_iter().collect();
        parameters.sort_unstable();
        let mut used_inside = FxHashMap::<Var, u32>::default();
        body.uses(&mut |var| *used_inside.entry(var).or_default() += 1);
        let outputs: Vec<Var> = made
            .into_iter()
            .filter(|var| self.uses[var.index()] > used_inside.get(var).copied().unwrap_or(0))
            .collect();
        // From outside, all of a parameter's uses in here are now one.
        parameters
            .iter()
            .for_each(|var| self.uses[var.index()] -= used_inside[var] - 1);
        outputs
            .iter()
            .for_each(|var| self.uses[var.index()] -= used_inside.get(var).copied().unwrap_or(0));

        let invoke = Op::Invoke(FunctionId::new(self.first + self.parts.len()));
        let mut call = self.builder.capture(|builder| {
            builder.assign(&outputs, invoke, &operands(&parameters), Vec::new())
        });
        body.parameters = parameters;
        body.results = operands(&outputs);
        let results = body
            .results
            .iter()
            .map(|result| self.builder.kind(*result))
            .collect();
        self.parts.push(Function {
            body,
            results,
            provenance: Provenance::Part,
            vars: 0..0,
        });
        Ok(call.remove(0))
    }
}
