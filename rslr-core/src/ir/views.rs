//! Loops and branches with a name for each part. Only this file knows where those stand in a [`Statement`].

use std::mem;

use super::{Block, Op, Operand, Statement, Var};
use crate::support::source::Span;

/// A look at an [`Op::Loop`]. The four lists have an item for each part of the state.
#[derive(Clone, Copy, Debug)]
pub struct Loop<'s> {
    /// The most digits that one round takes.
    pub stride: u32,
    /// The number whose digits the loop goes through.
    pub subject: Operand,
    /// The digits that one round takes.
    pub piece: Var,
    /// How many digits `piece` has.
    pub length: Var,
    /// The state before the loop.
    pub first: &'s [Operand],
    /// The state at the start of a round.
    pub current: &'s [Var],
    /// The state at the end of a round.
    pub next: &'s [Operand],
    /// The state after the loop.
    pub last: &'s [Var],
    /// The code of one round.
    pub body: &'s Block,
}

/// One part of a loop's state. See [`Loop`] for the names.
#[derive(Clone, Copy, Debug)]
pub(super) struct Carried {
    pub first: Operand,
    pub current: Var,
    pub next: Operand,
    pub last: Var,
}

/// A loop that is taken apart, or not yet put together.
pub(super) struct OpenLoop {
    pub stride: u32,
    pub subject: Operand,
    pub piece: Var,
    pub length: Var,
    pub state: Vec<Carried>,
    pub statements: Vec<Statement>,
    pub span: Span,
}

/// A look at an [`Op::Branch`].
#[derive(Clone, Copy, Debug)]
pub struct Branch<'s> {
    /// The word that picks an arm.
    pub subject: Operand,
    /// One for each arm but the last.
    pub keys: &'s [u64],
    /// The blocks to pick from.
    pub arms: &'s [Block],
    /// Where the results of the arm that runs go.
    pub outputs: &'s [Var],
}

/// The index of the arm that a branch with these `keys` takes.
#[inline]
pub fn taken(keys: &[u64], subject: u64) -> usize {
    keys.iter()
        .position(|key| *key == subject)
        .unwrap_or(keys.len())
}

impl Statement {
    /// The statement's parts, if it is a loop.
    #[inline]
    pub fn as_loop(&self) -> Option<Loop<'_>> {
        let (&Op::Loop(stride), [subject, first @ ..], [body]) =
            (&self.op, &self.inputs[..], &self.blocks[..])
        else {
            return None;
        };
        let (&[piece, length], current) = body.parameters.split_first_chunk()?;
        let subject = *subject;
        Some(Loop {
            stride,
            subject,
            piece,
            length,
            first,
            current,
            next: &body.results,
            last: &self.outputs,
            body,
        })
    }

    /// The statement's parts, if it is a branch.
    #[inline]
    pub fn as_branch(&self) -> Option<Branch<'_>> {
        let (Op::Branch(keys), &[subject]) = (&self.op, &self.inputs[..]) else {
            return None;
        };
        Some(Branch {
            subject,
            keys,
            arms: &self.blocks,
            outputs: &self.outputs,
        })
    }

    /// Takes the statement apart, if it is a loop, and leaves only a shell.
    pub(super) fn take_loop(&mut self) -> Option<OpenLoop> {
        let view @ Loop {
            stride,
            subject,
            piece,
            length,
            ..
        } = self.as_loop()?;
        let state = view.state().collect();
        Some(OpenLoop {
            stride,
            subject,
            piece,
            length,
            state,
            statements: self.blocks[0].take_statements(),
            span: self.span,
        })
    }

    /// Keeps the parts of a loop's state that pass the test. Any other statement stays as it is.
    pub(super) fn retain_state(&mut self, keep: impl FnMut(&Carried) -> bool) {
        if let Some(mut repeat) = self.take_loop() {
            repeat.state.retain(keep);
            *self = repeat.into();
        }
    }
}

impl Loop<'_> {
    pub(super) fn state(self) -> impl Iterator<Item = Carried> {
        (0..self.first.len()).map(move |index| Carried {
            first: self.first[index],
            current: self.current[index],
            next: self.next[index],
            last: self.last[index],
        })
    }
}

impl OpenLoop {
    /// Runs `work` on a round as a block, whose parameters are all that the loop defines for it.
    pub fn with_body<T>(&mut self, work: impl FnOnce(&mut Block) -> T) -> T {
        let mut body = self.take_body();
        let result = work(&mut body);
        self.state
            .iter_mut()
            .zip(&body.results)
            .for_each(|(part, next)| part.next = *next);
        self.statements = body.take_statements();
        result
    }

    fn take_body(&mut self) -> Block {
        Block {
            parameters: [self.piece, self.length]
                .into_iter()
                .chain(self.state.iter().map(|part| part.current))
                .collect(),
            statements: mem::take(&mut self.statements),
            results: self.state.iter().map(|part| part.next).collect(),
        }
    }
}

impl From<OpenLoop> for Statement {
    fn from(mut repeat: OpenLoop) -> Statement {
        Statement {
            span: repeat.span,
            op: Op::Loop(repeat.stride),
            inputs: [repeat.subject]
                .into_iter()
                .chain(repeat.state.iter().map(|part| part.first))
                .collect(),
            outputs: repeat.state.iter().map(|part| part.last).collect(),
            blocks: vec![repeat.take_body()],
        }
    }
}
