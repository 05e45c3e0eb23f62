//! Finds the numbers that always fit a word, such as flags, coins and the states of an automaton.
//!
//! Every number starts at 0, and is raised until nothing that flows into it is larger. Kinds only ever narrow from
//! one run of this pass to the next, since both answers are sound.
//!
//! ```text
//! take x                    │  take x
//! flag y = Loop(1) x 0 1    │  flag≤1 y = Loop(1) x 0 1
//!   take d≤1 n≤1 seen pile  │    take d≤1 n≤1 seen≤1 pile
//!   next = Branch(0) d      │    next≤1 = Branch(0) d
//!     give seen             │      give seen
//!     give 1                │      give 1
//!   more = Append pile d 1  │    more = Append pile d 1
//!   give next more          │    give next more
//! give flag y               │  give flag y
//! ```

use std::collections::BTreeSet;

use rslr_runtime::word::ones;

use crate::ir::builder::Builder;
use crate::ir::{Arithmetic, Block, Code, Kind, Op, Operand, Statement, Var};
use crate::support::budget::{self, Spent};
use crate::support::stack::grow;

/// How often a parameter's maximum may grow before it is widened: to the known maximum of its source, or else to a
/// whole word.
const WIDENING_DELAY: u8 = 8;

/// More rounds than any loop has, since its subject would fill 8 PiB. So a count or a total of bytes fits a word.
const MAX_ROUNDS: u64 = 1 << 56;
/// The most statements that are searched for what a round adds.
const SEARCH_LIMIT: u32 = 16;

enum Inflow<'p> {
    Operand(Operand),
    /// An operand, where the flow may close a cycle and so needs widening.
    Carried(Operand),
    /// What a loop adds up: its first value, and then what a round may add.
    Total(Vec<Operand>),
    Statement(&'p Statement),
    Unknown,
}

pub(super) fn run(code: &mut Code) {
    // A function's results get variables of their own, after all the others.
    let mut kinds = code.kinds.clone();
    let mut builder = Builder::new(&mut kinds);
    let results: Vec<Vec<Var>> = code
        .functions
        .iter()
        .map(|function| builder.vars(function.results.clone()))
        .collect();
    let mut flows = Flows {
        code,
        results: &results,
        all: Vec::new(),
    };
    for (index, function) in code.functions.iter().enumerate() {
        if index < code.entries {
            flows.unknown(&function.body.parameters);
        }
        flows.block(&function.body);
        flows.connect(&results[index], &function.body.results, Inflow::Carried);
    }
    let Ok(found) = solve(&flows.all, &kinds) else {
        return;
    };

    for (function, results) in code.functions.iter_mut().zip(results).skip(code.entries) {
        function.results = results
            .iter()
            .map(|result| kinds[result.index()].meet(&Kind::number(found[result.index()])))
            .collect();
    }
    code.kinds
        .iter_mut()
        .zip(found)
        .for_each(|(kind, max)| *kind = kind.meet(&Kind::number(max)));
}

struct Flows<'p> {
    code: &'p Code,
    results: &'p [Vec<Var>],
    all: Vec<(Var, Inflow<'p>)>,
}

impl<'p> Flows<'p> {
    fn block(&mut self, block: &'p Block) {
        for statement in &block.statements {
            let Statement {
                op,
                inputs,
                blocks,
                outputs,
                ..
            } = statement;
            if let Some(repeat) = statement.as_loop() {
                self.unknown(&[repeat.piece, repeat.length]);
                self.connect(repeat.current, repeat.first, Inflow::Carried);
                grow(|| self.block(repeat.body));
                for part in repeat.state() {
                    // A running total grows in every round, so iteration alone would find no bound. Bound it by what
                    // one round can add, times `MAX_ROUNDS`.
                    let is_open = part.next.kind(&self.code.kinds) == Kind::Nat;
                    let addends = is_open
                        .then(|| {
                            addends(repeat.body, part.next, part.current, &mut { SEARCH_LIMIT })
                        })
                        .flatten();
                    let inflow =
                        addends.map(|addends| Inflow::Total([vec![part.first], addends].concat()));
                    self.all
                        .push((part.current, inflow.unwrap_or(Inflow::Carried(part.next))));
                }
                self.connect(repeat.last, repeat.current, Inflow::Operand);
                continue;
            }
            match op {
                Op::Branch(_) => {
                    blocks.iter().for_each(|block| grow(|| self.block(block)));
                    blocks
                        .iter()
                        .for_each(|block| self.connect(outputs, &block.results, Inflow::Operand));
                }
                Op::Invoke(callee) => {
                    self.connect(
                        &self.code.functions[*callee].body.parameters,
                        inputs,
                        Inflow::Carried,
                    );
                    self.connect(outputs, &self.results[callee.index()], Inflow::Operand);
                }
                Op::Lambda => {
                    self.unknown(&blocks[0].parameters);
                    grow(|| self.block(&blocks[0]));
                    self.unknown(outputs);
                }
                _ if op.is_simple() => self.all.push((outputs[0], Inflow::Statement(statement))),
                _ => self.unknown(outputs),
            }
        }
    }

    fn connect(
        &mut self,
        targets: &[Var],
        sources: &[impl Copy + Into<Operand>],
        how: fn(Operand) -> Inflow<'p>,
    ) {
        self.all.extend(
            targets
                .iter()
                .zip(sources)
                .map(|(target, source)| (*target, how((*source).into()))),
        );
    }

    fn unknown(&mut self, targets: &[Var]) {
        self.all
            .extend(targets.iter().map(|target| (*target, Inflow::Unknown)));
    }
}

/// Operands whose sum is the most by which `value`, in `block`, is above `start`.
fn addends(
    block: &Block,
    value: Operand,
    start: Var,
    steps_left: &mut u32,
) -> Option<Vec<Operand>> {
    if value == start.into() {
        return Some(Vec::new());
    }
    *steps_left = steps_left.checked_sub(1)?;
    let var = value.var()?;
    let maker = block
        .statements
        .iter()
        .find(|statement| statement.outputs.contains(&var))?;
    match (&maker.op, &maker.inputs[..]) {
        // Subtraction never makes a number larger, so only the left side matters.
        (Op::Arithmetic(Arithmetic::Sub), &[x, _]) => addends(block, x, start, steps_left),
        (Op::Arithmetic(Arithmetic::Add), &[x, y]) => {
            [(x, y), (y, x)].into_iter().find_map(|(total, addend)| {
                Some([addends(block, total, start, steps_left)?, vec![addend]].concat())
            })
        }
        (Op::Branch(_), _) => {
            let index = maker.outputs.iter().position(|output| *output == var)?;
            let of_arms = maker
                .blocks
                .iter()
                .map(|arm| addends(arm, arm.results[index], start, steps_left));
            Some(of_arms.collect::<Option<Vec<Vec<Operand>>>>()?.concat())
        }
        _ => None,
    }
}

/// The largest value of each variable, or `None` where that may not fit a word.
fn solve(flows: &[(Var, Inflow<'_>)], known: &[Kind]) -> Result<Vec<Option<u64>>, Spent> {
    let mut readers: Vec<Vec<usize>> = vec![Vec::new(); known.len()];
    for (index, (_, source)) in flows.iter().enumerate() {
        let operands = match source {
            Inflow::Operand(operand) | Inflow::Carried(operand) => std::slice::from_ref(operand),
            Inflow::Statement(statement) => &statement.inputs,
            Inflow::Total(operands) => operands,
            Inflow::Unknown => &[],
        };
        operands
            .iter()
            .filter_map(|operand| operand.var())
            .for_each(|var| readers[var.index()].push(index));
    }
    let (mut maxima, mut raised) = (vec![Some(0); known.len()], vec![0_u8; known.len()]);
    // Flows are taken in program order, and an earlier one that is due again goes first, so each loop settles early.
    let (mut due, mut unseen) = (BTreeSet::new(), 0..flows.len());
    while let Some(index) = due.pop_first().or_else(|| unseen.next()) {
        budget::spend(50)?;
        let (target, source) = (flows[index].0.index(), &flows[index].1);
        let Some(before) = maxima[target] else {
            continue;
        };
        let max = |operand: Operand| {
            if let Operand::Word(value) = operand {
                Some(value)
            } else {
                maxima[operand.var()?.index()]
            }
        };
        let offered = match source {
            Inflow::Operand(operand) => max(*operand),
            Inflow::Carried(operand) => match max(*operand) {
                Some(offered) if offered > before => {
                    // Widen, so that a cycle settles in a few rounds: first to all ones, and after `WIDENING_DELAY`
                    // times to the largest value that the source can have.
                    raised[target] = raised[target].saturating_add(1);
                    let rounded = (raised[target] <= WIDENING_DELAY)
                        .then(|| ones((offered.ilog2() + 1).into()));
                    rounded.or(operand.kind(known).max()).or(Some(u64::MAX))
                }
                offered => offered,
            },
            Inflow::Statement(statement) => statement
                .op
                .kind(|input| max(statement.inputs[input]))
                .and_then(|kind| kind.max()),
            Inflow::Total(operands) => operands[1..]
                .iter()
                .fold(max(operands[0]), |total, addend| {
                    total?.checked_add(max(*addend)?.checked_mul(MAX_ROUNDS)?)
                }),
            Inflow::Unknown => None,
        };
        let offered = known[target].meet(&Kind::number(offered)).max();
        if offered.is_none_or(|offered| offered > before) {
            maxima[target] = offered;
            budget::spend(30 * readers[target].len())?;
            // A reader that has not been reached yet will see the new maximum in its turn.
            due.extend(
                readers[target]
                    .iter()
                    .filter(|reader| **reader < unseen.start),
            );
        }
    }
    Ok(maxima)
}
