//! Replaces a part of a loop's state that only ever holds a prefix of the subject by a count of the rounds since that
//! prefix.
//!
//! To keep the prefix itself would share it, and a shared number cannot grow in place. After the loop, dropping that
//! many digits from the subject gives the prefix back. A value from outside the loop becomes a *tag* in the count's
//! highest digits, which no count reaches.
//!
//! ```text
//! take x z                 │  take x z
//! all y = Loop(1) x 0 z    │  all t1≤max = Loop(1) x 0 72057594037927936
//!   take d≤1 n≤1 p kept    │    take d≤1 n≤1 p t2≤max
//!   q = Append p d 1       │    kept≤max = Add t2 1
//!   coin≤1 = Coins 1       │    q = Append p d 1
//!   next = Branch(0) coin  │    coin≤1 = Coins 1
//!     give kept            │    next≤max = Branch(0) coin
//!     give q               │      give kept
//!   give q next            │      give 0
//! give y                   │    give q next
//!                          │  t3≤255 = Drop t1 56
//!                          │  y = Branch(1) t3
//!                          │    give z
//!                          │    t4 = DropAny x t1
//!                          │    give t4
//!                          │  give y
//! ```

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Uses, replace_loops};
use crate::ir::builder::Builder;
use crate::ir::views::{Carried, OpenLoop};
use crate::ir::{Code, Kind, Loop, Op, Operand, Statement, Var, Word};
use crate::support::stack::grow;

/// The digits of a count, below its tag.
const COUNT_DIGITS: u64 = 56;
const MAX_TAGS: usize = 16;

const ZERO: Operand = Operand::Word(0);
const ONE: Operand = Operand::Word(1);

struct Plan {
    /// The part of the state that is the prefix.
    prefix: Carried,
    /// The other parts, and the outputs of branches, that become counts.
    keepers: FxHashSet<Var>,
    /// The values that the keepers get from outside the loop. The tag of each is its index plus 1.
    tagged: Vec<Operand>,
}

pub(super) fn run(code: &mut Code) -> bool {
    replace_loops(code, plan, write)
}

fn plan(repeat: Loop<'_>, uses: &Uses, _: &[Kind]) -> Option<Plan> {
    let is_prefix = |part: &Carried| {
        let appends_digit = |maker: &Statement| {
            maker.op == Op::Append
                && maker.inputs == [part.current.into(), repeat.piece.into(), ONE]
        };
        part.first == ZERO && repeat.body.maker(part.next).is_some_and(appends_digit)
    };
    let prefix = repeat.state().find(is_prefix)?;
    let mut flows = Flows::default();
    for part in repeat.state().filter(|part| part.current != prefix.current) {
        flows.add(part.first, part.current);
        flows.add(part.next, part.current);
    }
    flows.add_branches(&repeat.body.statements);

    let mut local: FxHashSet<Var> = repeat.body.parameters.iter().copied().collect();
    repeat
        .body
        .walk(&mut |statement| local.extend(&statement.outputs));
    let (mut keepers, mut tagged) = (FxHashSet::default(), Vec::new());
    let prefixes = [prefix.next, prefix.current.into()];
    let mut pending: Vec<Var> = prefixes
        .iter()
        .flat_map(|prefix| flows.targets(*prefix))
        .copied()
        .collect();
    while let Some(keeper) = pending.pop() {
        if !keepers.insert(keeper) {
            continue;
        }
        // A count can replace a keeper only if every use of the keeper passes it on unchanged, and every value that it
        // gets is a prefix, another keeper, or from outside the loop.
        let targets = flows.targets(keeper.into());
        (targets.len() == uses.of(keeper) as usize).then(|| pending.extend(targets))?;
        for &source in flows
            .sources
            .get(&keeper)?
            .iter()
            .filter(|source| !prefixes.contains(source))
        {
            match source.var().filter(|var| local.contains(var)) {
                Some(var) => pending.push(var),
                None if tagged.contains(&source) => {}
                None => (tagged.len() < MAX_TAGS).then(|| tagged.push(source))?,
            }
        }
    }
    (!keepers.is_empty()).then_some(Plan {
        prefix,
        keepers,
        tagged,
    })
}

/// Which values are passed on unchanged, to a branch's output or to the next round.
#[derive(Default)]
struct Flows {
    sources: FxHashMap<Var, Vec<Operand>>,
    targets: FxHashMap<Operand, Vec<Var>>,
}

impl Flows {
    fn add(&mut self, source: Operand, target: Var) {
        self.sources.entry(target).or_default().push(source);
        self.targets.entry(source).or_default().push(target);
    }

    fn add_branches(&mut self, statements: &[Statement]) {
        for branch in statements.iter().filter_map(Statement::as_branch) {
            for arm in branch.arms {
                arm.results
                    .iter()
                    .zip(branch.outputs)
                    .for_each(|(result, output)| self.add(*result, *output));
                grow(|| self.add_branches(&arm.statements));
            }
        }
    }

    fn targets(&self, source: Operand) -> &[Var] {
        self.targets.get(&source).map_or(&[], Vec::as_slice)
    }
}

impl Plan {
    /// What a keeper holds in place of `source`.
    fn count(&self, source: Operand) -> Operand {
        match self.tagged.iter().position(|tagged| *tagged == source) {
            Some(index) => Operand::Word((index as u64 + 1) << COUNT_DIGITS),
            None if source == self.prefix.next => ZERO,
            None if source == self.prefix.current.into() => ONE,
            None => source,
        }
    }

    fn count_in_branches(&self, statements: &mut [Statement]) {
        for branch in statements
            .iter_mut()
            .filter(|statement| statement.as_branch().is_some())
        {
            for arm in &mut branch.blocks {
                let results = arm.results.iter_mut().zip(&branch.outputs);
                results
                    .filter(|(_, output)| self.keepers.contains(output))
                    .for_each(|(result, _)| *result = self.count(*result));
                grow(|| self.count_in_branches(&mut arm.statements));
            }
        }
    }
}

fn write(builder: &mut Builder<'_>, mut repeat: OpenLoop, plan: Plan) {
    plan.keepers
        .iter()
        .for_each(|keeper| builder.kinds[keeper.index()] = Kind::WORD);
    plan.count_in_branches(&mut repeat.statements);
    let mut outputs = Vec::new();
    // At the start of each round, a kept prefix is one more digit behind, so its count goes up by 1.
    let ageing = builder.capture(|builder| {
        for part in repeat
            .state
            .iter_mut()
            .filter(|part| plan.keepers.contains(&part.current))
        {
            let count = builder.carried(plan.count(part.first), Kind::WORD);
            builder.assign(
                &[part.current],
                Op::Word(Word::Add),
                &[count.current.into(), ONE],
                Vec::new(),
            );
            outputs.push((part.last, count.last));
            *part = Carried {
                next: plan.count(part.next),
                ..count
            };
        }
    });
    repeat.statements.splice(0..0, ageing);
    let subject = repeat.subject;
    builder.push(repeat);

    // After the loop, a tag selects the value from outside. With no tag, dropping `count` digits of the subject gives
    // the prefix.
    for (output, count) in outputs {
        let tag = builder.emit(Op::Drop, &[count.into(), Operand::Word(COUNT_DIGITS)]);
        let mut arms: Vec<_> = plan
            .tagged
            .iter()
            .map(|value| builder.block(Vec::new(), |_| vec![*value]))
            .collect();
        arms.push(builder.block(Vec::new(), |builder| {
            builder.statement(
                Op::DropAny,
                vec![subject, count.into()],
                Vec::new(),
                [Kind::Nat],
            )
        }));
        builder.assign(
            &[output],
            Op::Branch((1..arms.len() as u64).collect()),
            &[tag],
            arms,
        );
    }
}
