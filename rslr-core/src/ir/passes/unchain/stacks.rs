//! Hands values from each round of one loop to a round of the next, which meets them in the opposite order.
//!
//! A word is saved by appending its digits to a number, and any other number by pushing it on a stack. The subject is
//! its own stack of digits.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::ir::builder::Builder;
use crate::ir::views::OpenLoop;
use crate::ir::{Block, Kind, Op, Operand, Var};

/// What a round defines outside its inner blocks.
pub(super) fn defined_in(repeat: &mut OpenLoop) -> Vec<Var> {
    repeat.with_body(|body| own_vars(body))
}

pub(super) fn own_vars(block: &Block) -> Vec<Var> {
    block
        .parameters
        .iter()
        .chain(
            block
                .statements
                .iter()
                .flat_map(|statement| &statement.outputs),
        )
        .copied()
        .collect()
}

/// The variables among `candidates` that `block` uses.
pub(super) fn used_by(block: &Block, candidates: &[Var]) -> Vec<Var> {
    let mut used = FxHashSet::default();
    block.uses(&mut |var| _ = used.insert(var));
    candidates
        .iter()
        .copied()
        .filter(|var| used.contains(var))
        .collect()
}

/// Lets `earlier` save each of the `candidates` that `later` uses, and `later` start its rounds by restoring them.
pub(super) fn hand_on(
    builder: &mut Builder<'_>,
    candidates: &[Var],
    earlier: &mut OpenLoop,
    later: &mut OpenLoop,
) {
    let mut copies = FxHashMap::default();
    let restoring = builder.capture(|builder| {
        for var in later.with_body(|body| used_by(body, candidates)) {
            let full = if var == earlier.piece {
                earlier.subject
            } else {
                save(builder, var, earlier)
            };
            copies.insert(var, restore(builder, var, full, later));
        }
    });
    later.with_body(|body| body.substitute(&|var| copies.get(&var).copied()));
    later.statements.splice(0..0, restoring);
}

/// The digits that `var` takes on a number, unless it needs a stack.
fn width(builder: &Builder<'_>, var: Var) -> Option<Operand> {
    builder
        .kind(var.into())
        .width()
        .map(|width| Operand::Word(width.into()))
}

/// Saves `var` at the end of every round, and gives the full stack.
fn save(builder: &mut Builder<'_>, var: Var, repeat: &mut OpenLoop) -> Operand {
    let width = width(builder, var);
    // The constant 0 is the empty stack of either kind.
    let mut stack = builder.carried(
        Operand::Word(0),
        if width.is_some() {
            Kind::Nat
        } else {
            Kind::Stack
        },
    );
    let below = stack.current.into();
    repeat.statements.extend(builder.capture(|builder| {
        stack.next = match width {
            Some(width) => builder.emit(Op::Append, &[below, var.into(), width]),
            None => {
                builder.statement(Op::Save, vec![below, var.into()], Vec::new(), [Kind::Stack])[0]
            }
        };
    }));
    repeat.state.push(stack);
    stack.last.into()
}

/// Writes what takes one value of `var` off its stack, and gives that value.
fn restore(builder: &mut Builder<'_>, var: Var, full: Operand, repeat: &mut OpenLoop) -> Operand {
    let width = width(builder, var);
    let mut stack = builder.carried(
        full,
        if width.is_some() {
            Kind::Nat
        } else {
            Kind::Stack
        },
    );
    let top = builder.like(var);
    let rest = builder.like(stack.current);
    if let Some(width) = width {
        builder.assign(&[top], Op::Low, &[stack.current.into(), width], Vec::new());
        builder.assign(
            &[rest],
            Op::Drop,
            &[stack.current.into(), width],
            Vec::new(),
        );
    } else {
        builder.assign(
            &[rest, top],
            Op::Restore,
            &[stack.current.into()],
            Vec::new(),
        );
    }
    stack.next = rest.into();
    repeat.state.push(stack);
    top.into()
}
