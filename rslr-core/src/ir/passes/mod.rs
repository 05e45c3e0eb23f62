//! The passes, and the order in which they run. None knows a program or a library item by name.

mod hoist;
mod lift;
mod outline;
mod own;
mod prefix;
mod prune;
mod ranges;
mod renumber;
mod select;
mod simplify;
mod sink;
mod splice;
mod stream;
mod tabulate;
mod unchain;
mod window;
mod wordwise;

use super::builder::Builder;
use super::views::OpenLoop;
use super::{Block, Code, Kind, Loop, Op, Pass, Purpose, Var};
use crate::support::budget::{self, Spent};
use crate::support::stack::grow;

impl Pass {
    /// Runs the pass, and gives `false` if it is known to have changed nothing.
    ///
    /// # Errors
    ///
    /// If a pass that is not optional outlasts the allowance. An optional one leaves the rest of the code as it is.
    pub fn run(self, code: &mut Code, purpose: Purpose) -> Result<bool, Spent> {
        match self {
            Pass::Prefix => return Ok(prefix::run(code)),
            Pass::Window => return Ok(window::run(code)),
            Pass::Unchain => return Ok(unchain::run(code)),
            Pass::Splice => return Ok(splice::run(code)),
            Pass::Select => return Ok(select::run(code, purpose)),
            Pass::Wordwise => return Ok(wordwise::run(code)),
            Pass::Tabulate => return Ok(tabulate::run(code)),
            Pass::Stream => return Ok(stream::run(code)),
            Pass::Hoist => return Ok(hoist::run(code)),
            Pass::Sink => return Ok(sink::run(code)),
            Pass::Prune => prune::run(code, purpose),
            Pass::Ranges => ranges::run(code),
            Pass::Simplify => simplify::run(code),
            Pass::Lift => lift::run(code)?,
            Pass::Outline => outline::run(code)?,
            Pass::Renumber => renumber::run(code),
            Pass::Own => own::run(code),
        }
        Ok(true)
    }

    /// The work of running this pass on `code`, apart from what it writes and what it does to each loop.
    fn price(self, code: &Code) -> usize {
        let weight = |block: &Block, depth: usize| match self {
            // This pass reads a branch again for each branch round it.
            Pass::Hoist => 1 + 2 * depth,
            // These passes search a block for what makes each of its results.
            Pass::Ranges | Pass::Select => 1 + block.results.len() / 8,
            _ => 1,
        };
        let sizes = code
            .functions
            .iter()
            .map(|function| size(&function.body, 0, &weight));
        sizes.fold(0, usize::saturating_add).saturating_mul(OPERAND)
    }
}

/// The work of a pass for each statement, input and output.
const OPERAND: usize = 10;

/// How many statements, inputs and outputs `block` has, with those inside. Each counts as the `weight` of its block,
/// which is given that block's depth too.
fn size(block: &Block, depth: usize, weight: &impl Fn(&Block, usize) -> usize) -> usize {
    let own: usize = block
        .statements
        .iter()
        .map(|statement| 1 + statement.inputs.len() + statement.outputs.len())
        .sum();
    let inner = block
        .statements
        .iter()
        .flat_map(|statement| &statement.blocks)
        .map(|inner| grow(|| size(inner, depth + 1, weight)));
    inner.fold(
        own.saturating_mul(weight(block, depth)),
        usize::saturating_add,
    )
}

pub(super) fn run(
    code: &mut Code,
    purpose: Purpose,
    observe: &mut dyn FnMut(Pass, &mut Code),
) -> Result<(), Spent> {
    let mut driver = Driver {
        code,
        purpose,
        observe,
    };
    driver.verify(None);
    budget::within(budget::left() / 4 * 3, || improve(&mut driver));
    driver.require(Pass::Lift)?;
    if purpose == Purpose::Sampling {
        driver.require(Pass::Outline)?;
    }
    driver.require(Pass::Renumber)?;
    driver.require(Pass::Own)
}

/// Runs the optional passes. They stop when the allowance runs out, which only leaves the program slower.
fn improve(driver: &mut Driver<'_>) {
    const TIDY: &[Pass] = &[Pass::Ranges, Pass::Simplify, Pass::Prune];
    driver.offer(&[Pass::Prune]);
    driver.offer(TIDY);
    // Once a number is known to be a word, so may be what is computed from it. A second round of tidying finds those.
    if driver.has_arithmetic() {
        driver.offer(TIDY);
    }
    match driver.purpose {
        Purpose::Sampling => {
            for reshaping in [[Pass::Prefix, Pass::Window], [Pass::Unchain, Pass::Splice]] {
                if driver.offer(&reshaping) {
                    driver.offer(TIDY);
                }
            }
            driver.offer(&[
                Pass::Select,
                Pass::Prune,
                Pass::Wordwise,
                Pass::Tabulate,
                Pass::Prune,
            ]);
            driver.offer(&[Pass::Stream, Pass::Hoist]);
        }
        Purpose::Distribution => {
            if driver.offer(&[Pass::Window]) {
                driver.offer(TIDY);
            }
            // After selects, a coin would have many users where it now has one branch.
            driver.offer(&[Pass::Sink, Pass::Select, Pass::Prune]);
        }
    }
}

struct Driver<'c> {
    code: &'c mut Code,
    purpose: Purpose,
    observe: &'c mut dyn FnMut(Pass, &mut Code),
}

impl Driver<'_> {
    /// Runs each pass that can be paid for ahead. Says whether any changed something.
    fn offer(&mut self, passes: &[Pass]) -> bool {
        let mut any_changed = false;
        for &pass in passes {
            let paid = budget::spend(pass.price(self.code));
            let Ok(changed) = paid.and_then(|()| pass.run(self.code, self.purpose)) else {
                break;
            };
            self.finish(pass, changed);
            any_changed |= changed;
        }
        any_changed
    }

    fn has_arithmetic(&self) -> bool {
        let mut found = false;
        for function in &self.code.functions {
            function
                .body
                .walk(&mut |statement| found |= matches!(statement.op, Op::Arithmetic(_)));
        }
        found
    }

    fn require(&mut self, pass: Pass) -> Result<(), Spent> {
        let changed = pass.run(self.code, self.purpose)?;
        budget::spend(0).map(|()| self.finish(pass, changed))
    }

    fn finish(&mut self, pass: Pass, changed: bool) {
        if changed {
            (self.observe)(pass, self.code);
        }
        self.verify(Some(pass));
    }

    #[cfg(feature = "verify")]
    fn verify(&self, after: Option<Pass>) {
        if let Err(fault) = super::verify(self.code, self.purpose, after) {
            let pass = after.map_or("lowering".to_owned(), |pass| format!("{pass:?}"));
            panic!("after {pass}, in {fault}\n{:.4000}", self.code.to_string());
        }
    }

    #[cfg(not(feature = "verify"))]
    fn verify(&self, _after: Option<Pass>) {}
}

/// Offers each loop of stride 1 to `plan`, inner ones first. Where that has one, `write` builds what replaces it.
fn replace_loops<Plan>(
    code: &mut Code,
    plan: impl Fn(Loop<'_>, &Uses, &[Kind]) -> Option<Plan>,
    write: impl Fn(&mut Builder<'_>, OpenLoop, Plan),
) -> bool {
    let uses = Uses::count(code);
    let mut builder = Builder::new(&mut code.kinds);
    let mut changed = false;
    for function in &mut code.functions {
        function.body.visit_blocks(&mut |block| {
            for mut statement in block.take_statements() {
                let repeat = statement
                    .as_loop()
                    .filter(|repeat| repeat.stride == 1 && pay_for_plan(repeat).is_ok());
                if let Some(plan) = repeat.and_then(|repeat| plan(repeat, &uses, builder.kinds))
                    && let Some(repeat) = statement.take_loop()
                {
                    builder.span = repeat.span;
                    block
                        .statements
                        .extend(builder.capture(|builder| write(builder, repeat, plan)));
                    changed = true;
                } else {
                    block.statements.push(statement);
                }
            }
        });
    }
    changed
}

/// A plan may go through the whole body for each part of the state.
fn pay_for_plan(repeat: &Loop<'_>) -> Result<(), Spent> {
    // To measure a body takes time too, so that comes second.
    budget::spend(0)?;
    budget::spend(size(repeat.body, 0, &|_, _| OPERAND + repeat.first.len()))
}

/// How often each variable was used when the pass began.
struct Uses(Vec<u32>);

impl Uses {
    fn count(code: &Code) -> Uses {
        let mut uses = vec![0; code.kinds.len()];
        code.functions
            .iter()
            .for_each(|function| function.body.uses(&mut |var| uses[var.index()] += 1));
        Uses(uses)
    }

    /// A variable that is newer counts as used too often for any plan.
    fn of(&self, var: Var) -> u32 {
        self.0.get(var.index()).copied().unwrap_or(u32::MAX / 4)
    }
}
