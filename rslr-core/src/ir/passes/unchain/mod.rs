//! Turns a recursion at a function type into loops over data.
//!
//! Such a recursion builds a chain of closures. Each *link* does some work, calls the one before, and does some
//! more. Where its type is first-order, three loops do the same without the chain:
//!
//! 1. *build*, from the shortest prefix up, does what the step does before it makes its link;
//! 2. *descend*, from the longest down, does the work before each call, and the base is then called;
//! 3. *ascend*, from the shortest up, does the work after each call.
//!
//! The last two stay inside one closure, since the function may be dropped. `split` cuts a link at its call, and
//! `stacks` hands on what a later loop needs of an earlier one. Here each link drops a digit before its call, and
//! after it appends a coin that was tossed when the link was built:
//!
//! ```text
//! take x z base:fn(N)(N)       │  take x z base:fn(N)(N)
//! f:fn(N)(N) = Loop(1) x base  │  t1 = Loop(1) x 0
//!   take d≤1 n≤1 g:fn(N)(N)    │    take d≤1 n≤1 t2
//!   coin≤1 = Coins 1           │    coin≤1 = Coins 1
//!   link:fn(N)(N) = Lambda     │    t3 = Append t2 coin 1
//!     take y                   │    give t3
//!     less = Drop y 1          │  f:fn(N)(N) = Lambda
//!     r = Call g less          │    take t4
//!     more = Append r coin 1   │    t5 t6 t7 = Loop(1) x t4 0 t1
//!     give more                │      take t8≤1 t9≤1 y t10 t11
//!   give link                  │      t12≤1 = Low t11 1
//! out = Call f z               │      t13 = Drop t11 1
//! give out                     │      less = Drop y 1
//!                              │      t14 = Append t10 t12 1
//!                              │      give less t14 t13
//!                              │    t15 = Call base t5
//!                              │    t16 t17 = Loop(1) x t15 t6
//!                              │      take t18≤1 t19≤1 r t20
//!                              │      t21≤1 = Low t20 1
//!                              │      t22 = Drop t20 1
//!                              │      more = Append r t21 1
//!                              │      give more t22
//!                              │    give t16
//!                              │  out = Call f z
//!                              │  give out
//! ```

mod split;
mod stacks;

use std::mem;

use self::split::{Halves, branches_round_call, guard, leads_to_call, split};
use self::stacks::{defined_in, hand_on};
use super::{Uses, replace_loops};
use crate::ir::builder::Builder;
use crate::ir::views::{Carried, OpenLoop};
use crate::ir::{Block, Code, Kind, Loop, Op, Operand, Var, operands};
use crate::support::budget;

/// Where the parts of a chain are.
struct Chain {
    /// The index of the closure in the loop's state.
    part: usize,
    /// The index of the link among the loop's statements.
    link: usize,
    /// Whether the link's call is inside a branch.
    is_conditional: bool,
}

pub(super) fn run(code: &mut Code) -> bool {
    replace_loops(code, plan, write)
}

fn plan(repeat: Loop<'_>, uses: &Uses, kinds: &[Kind]) -> Option<Chain> {
    let is_first_order = |(_, part): &(usize, Carried)| match &kinds[part.last.index()] {
        Kind::Closure(signature) => signature
            .parameters
            .iter()
            .chain(&signature.results)
            .all(|kind| *kind == Kind::Nat),
        _ => false,
    };
    let (
        part,
        Carried {
            current: earlier,
            next,
            ..
        },
    ) = repeat.state().enumerate().find(is_first_order)?;
    let next = next.var()?;
    let statements = &repeat.body.statements;
    let link = statements
        .iter()
        .position(|statement| statement.op == Op::Lambda && statement.outputs == [next])?;
    let work = &statements[link].blocks[0];
    let call = work
        .statements
        .iter()
        .find(|statement| leads_to_call(statement, earlier))?;

    // Only numbers can be saved.
    let is_number =
        |var: &Var| *var == next || matches!(kinds[var.index()], Kind::Word(_) | Kind::Nat);
    let mut only_numbers = true;
    repeat
        .body
        .walk(&mut |statement| only_numbers &= statement.outputs.iter().all(is_number));
    if uses.of(earlier) != 1 || !only_numbers {
        return None;
    }
    // Each branch round the call is taken apart, and may have to hand on every variable inside it.
    let (branches, mut size) = (branches_round_call(call, earlier)?, 0);
    work.walk(&mut |statement| size += 1 + statement.outputs.len());
    budget::spend((100 * branches).saturating_mul(size)).ok()?;
    Some(Chain {
        part,
        link,
        is_conditional: branches > 0,
    })
}

fn write(builder: &mut Builder<'_>, mut build: OpenLoop, chain: Chain) {
    let Carried {
        first: base,
        current: earlier,
        last: function,
        ..
    } = build.state.remove(chain.part);
    let mut link = build.statements.remove(chain.link).blocks.remove(0);
    // Once a link does not call, the earlier ones are not reached. They still have their rounds, and do nothing in them.
    let is_reached = chain.is_conditional.then(|| builder.var(Kind::BIT));
    if let Some(flag) = is_reached {
        let outputs = builder.vars(link.results.iter().map(|_| Kind::Nat));
        link = builder.block(mem::take(&mut link.parameters), |builder| {
            guard(builder, flag, link, &outputs);
            operands(&outputs)
        });
    }
    let Halves {
        before,
        makes_call,
        after,
    } = split(builder, link, earlier);

    let arguments = builder.vars(before.parameters.iter().map(|_| Kind::Nat));
    let mut descend = repeated(builder, build.subject, &arguments, before);
    let call: Vec<Operand> = [base]
        .into_iter()
        .chain(descend.state.iter().map(|part| part.last.into()))
        .collect();
    let base_is_reached = is_reached.map(|current| {
        let last = builder.var(Kind::BIT);
        descend.state.push(Carried {
            first: Operand::Word(1),
            current,
            next: makes_call,
            last,
        });
        last
    });

    let returned = builder.vars(after.parameters.iter().map(|_| Kind::Nat));
    let mut ascend = repeated(builder, build.subject, &returned, after);
    let results = ascend.state.iter().map(|part| part.last.into()).collect();
    // Going up, the digits come in the order in which the links were built, so they need no stack.
    let digit = ascend.piece;
    ascend.with_body(|body| body.substitute(&|var| (var == build.piece).then_some(digit.into())));

    // What `ascend` needs of `build` goes through `descend`, and so is turned round twice.
    let built = defined_in(&mut build);
    let descended = [defined_in(&mut descend), built.clone()].concat();
    hand_on(builder, &descended, &mut descend, &mut ascend);
    hand_on(builder, &built, &mut build, &mut descend);

    builder.push(build);
    let whole = builder.block(arguments, |builder| {
        builder.push(descend);
        call_base(builder, call, base_is_reached, &returned);
        builder.push(ascend);
        results
    });
    builder.assign(&[function], Op::Lambda, &[], vec![whole]);
}

/// The loop that runs `round` on its own results, starting from `first`.
fn repeated(
    builder: &mut Builder<'_>,
    subject: Operand,
    first: &[Var],
    mut round: Block,
) -> OpenLoop {
    let mut repeat = builder.open_loop(subject, 1);
    for ((first, &current), &next) in operands(first)
        .into_iter()
        .zip(&round.parameters)
        .zip(&round.results)
    {
        repeat.state.push(Carried {
            first,
            current,
            next,
            last: builder.var(Kind::Nat),
        });
    }
    repeat.statements = round.take_statements();
    repeat
}

fn call_base(
    builder: &mut Builder<'_>,
    call: Vec<Operand>,
    is_reached: Option<Var>,
    outputs: &[Var],
) {
    let Some(flag) = is_reached else {
        return builder.assign(outputs, Op::Call, &call, Vec::new());
    };
    let kinds = outputs.iter().map(|_| Kind::Nat);
    let calling = builder.block(Vec::new(), |builder| {
        builder.statement(Op::Call, call, Vec::new(), kinds)
    });
    guard(builder, flag, calling, outputs);
}
