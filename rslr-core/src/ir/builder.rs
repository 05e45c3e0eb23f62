//! Writes statements one after another, and remembers enough of them for `fold` to simplify the next.

use std::mem;

use rslr_runtime::word::{self, ones};
use rustc_hash::FxHashMap;

use super::views::{Carried, OpenLoop};
use super::{Block, Kind, Op, Operand, Statement, Var, Word, operands};
use crate::support::budget;
use crate::support::source::Span;

/// The work of writing a statement, a variable and an operand. Each takes about half as many bytes as units.
const STATEMENT: usize = 700;
const VARIABLE: usize = 100;
const OPERAND: usize = 30;

/// The operation of a statement that tosses nothing, and its first inputs, padded with zeros.
pub(super) type Definition = (Op, [Operand; 3]);

pub(super) struct Builder<'k> {
    pub kinds: &'k mut Vec<Kind>,
    /// Where the statements that are written now come from.
    pub span: Span,
    /// The statements of the block that is being written.
    statements: Vec<Statement>,
    definitions: FxHashMap<Var, Definition>,
    /// The words that are computed already, each with the block that holds it.
    known: FxHashMap<Definition, (Var, Scope)>,
    /// The open blocks, from the outermost.
    open: Vec<Scope>,
    blocks_opened: usize,
}

/// A block's depth, and its number among all blocks.
#[derive(Clone, Copy, PartialEq)]
struct Scope(usize, usize);

/// The statements of the block around an open one.
#[must_use]
pub(super) struct Outer(Vec<Statement>);

impl<'k> Builder<'k> {
    pub fn new(kinds: &'k mut Vec<Kind>) -> Self {
        let (definitions, known) = Default::default();
        Builder {
            kinds,
            span: Span::default(),
            statements: Vec::new(),
            definitions,
            known,
            open: Vec::new(),
            blocks_opened: 0,
        }
    }

    pub fn open(&mut self) -> Outer {
        self.blocks_opened += 1;
        self.open.push(Scope(self.open.len(), self.blocks_opened));
        Outer(mem::take(&mut self.statements))
    }

    pub fn close(&mut self, outer: Outer, parameters: Vec<Var>, results: Vec<Operand>) -> Block {
        budget::count(OPERAND * results.len());
        self.open.pop();
        Block {
            parameters,
            statements: mem::replace(&mut self.statements, outer.0),
            results,
        }
    }

    /// The statements that `write` adds, for the caller to place.
    pub fn capture(&mut self, write: impl FnOnce(&mut Self)) -> Vec<Statement> {
        let outer = self.open();
        write(self);
        self.close(outer, Vec::new(), Vec::new()).take_statements()
    }

    /// The block of what `write` adds and gives.
    pub fn block(
        &mut self,
        parameters: Vec<Var>,
        write: impl FnOnce(&mut Self) -> Vec<Operand>,
    ) -> Block {
        let outer = self.open();
        let results = write(self);
        self.close(outer, parameters, results)
    }

    pub fn var(&mut self, kind: Kind) -> Var {
        budget::count(VARIABLE);
        self.kinds.push(kind);
        Var(self.kinds.len() as u32 - 1)
    }

    /// A new variable of the same kind.
    pub fn like(&mut self, var: Var) -> Var {
        self.var(self.kind(var.into()))
    }

    pub fn vars(&mut self, kinds: impl IntoIterator<Item = Kind>) -> Vec<Var> {
        kinds.into_iter().map(|kind| self.var(kind)).collect()
    }

    pub fn kind(&self, operand: Operand) -> Kind {
        operand.kind(self.kinds)
    }

    pub fn max(&self, operand: Operand) -> Option<u64> {
        match operand {
            Operand::Var(var) | Operand::Last(var) => self.kinds[var.index()].max(),
            Operand::Word(value) => Some(value),
        }
    }

    pub fn definition(&self, operand: Operand) -> Option<&Definition> {
        self.definitions.get(&operand.var()?)
    }

    /// Adds a statement as it is.
    pub fn push(&mut self, statement: impl Into<Statement>) {
        let statement = statement.into();
        budget::count(STATEMENT + OPERAND * statement.inputs.len());
        self.statements.push(statement);
    }

    /// Adds a statement whose outputs exist already.
    pub fn assign(&mut self, outputs: &[Var], op: Op, inputs: &[Operand], blocks: Vec<Block>) {
        self.push(Statement {
            op,
            inputs: inputs.to_vec(),
            blocks,
            outputs: outputs.to_vec(),
            span: self.span,
        });
    }

    /// Adds a statement with new outputs of these kinds.
    pub fn statement(
        &mut self,
        op: Op,
        inputs: Vec<Operand>,
        blocks: Vec<Block>,
        kinds: impl IntoIterator<Item = Kind>,
    ) -> Vec<Operand> {
        let outputs = self.vars(kinds);
        let results = operands(&outputs);
        self.push(Statement {
            op,
            inputs,
            blocks,
            outputs,
            span: self.span,
        });
        results
    }

    /// A loop with no state and no statement yet.
    pub fn open_loop(&mut self, subject: Operand, stride: u32) -> OpenLoop {
        let piece = self.var(Kind::Word(ones(stride.into())));
        let length = self.var(Kind::Word(stride.into()));
        OpenLoop {
            stride,
            subject,
            piece,
            length,
            state: Vec::new(),
            statements: Vec::new(),
            span: self.span,
        }
    }

    /// A new part of a loop's state, which stays as it is until its `next` is set.
    pub fn carried(&mut self, first: Operand, kind: Kind) -> Carried {
        let current = self.var(kind);
        Carried {
            first,
            current,
            next: current.into(),
            last: self.like(current),
        }
    }

    /// Adds a branch, whose outputs hold the results of any of its blocks.
    pub fn branch(&mut self, subject: Operand, keys: Vec<u64>, blocks: Vec<Block>) -> Vec<Operand> {
        let join = |index: usize| {
            blocks.iter().fold(Kind::Word(0), |kind, block| {
                kind.join(&self.kind(block.results[index]))
            })
        };
        let kinds: Vec<Kind> = (0..blocks[0].results.len()).map(join).collect();
        self.statement(Op::Branch(keys), vec![subject], blocks, kinds)
    }

    /// The result of a simple operation, in the simplest form that is known.
    pub fn emit(&mut self, op: Op, inputs: &[Operand]) -> Operand {
        if let Some(simpler) = self.fold(&op, inputs) {
            return simpler;
        }
        let mut kind = op
            .kind(|index| self.max(inputs[index]))
            .expect("the operation gives one number");
        match (&op, &mut kind, inputs) {
            (Op::Drop, Kind::Word(max), [_, Operand::Word(count)]) => {
                *max = word::drop(*max, *count)
            }
            (Op::Word(Word::Div), Kind::Word(max), [_, Operand::Word(divisor)]) => {
                *max = word::div(*max, *divisor)
            }
            _ => {}
        }
        if !op.tosses() && kind == Kind::Word(0) {
            return Operand::Word(0);
        }
        let definition = (
            op.clone(),
            [0, 1, 2].map(|index| inputs.get(index).copied().unwrap_or(Operand::Word(0))),
        );
        // To share a long number would turn its move into a copy.
        let shareable = op.is_pure() && kind != Kind::Nat;
        if let Some(&(var, _)) = self
            .known
            .get(&definition)
            .filter(|(_, scope)| self.open.get(scope.0) == Some(scope))
        {
            return var.into();
        }
        let var = self.var(kind);
        if let (true, Some(&scope)) = (shareable, self.open.last()) {
            self.known.insert(definition.clone(), (var, scope));
        }
        if !op.tosses() {
            self.definitions.insert(var, definition);
        }
        self.assign(&[var], op, inputs, Vec::new());
        var.into()
    }

    pub fn word(&mut self, op: Word, inputs: &[Operand]) -> Operand {
        self.emit(Op::Word(op), inputs)
    }

    pub fn not(&mut self, bit: Operand) -> Operand {
        self.word(Word::Xor, &[bit, Operand::Word(1)])
    }
}
