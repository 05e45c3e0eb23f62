//! The passes, in the order in which they run. None knows a program or a library item by name.

mod hoist;
mod lift;
mod outline;
mod own;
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

use super::{Code, Var};
use crate::effort::{self, Spent};

/// What the code is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// One run at a time. Every coin is tossed in its turn, used or not, so that a seed keeps its result.
    Sampling,
    /// All runs at once. Only the distribution is kept, and few values should be live together.
    Distribution,
}

/// The passes that apply to some programs only.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Pass {
    /// A number of which only the last digits are read became a word.
    Window,
    /// A chain of closures became loops over data.
    Unchain,
    /// A closure's code moved to its one call.
    Splice,
    /// A branch became selects.
    Select,
    /// A loop runs a word at a time.
    Wordwise,
    /// Logic on a few bits became a table.
    Tabulate,
    /// A loop keeps its long numbers in registers.
    Stream,
    /// A read moved up, so that a copy became a move.
    Hoist,
    /// A coin moved down to its use.
    Sink,
}

pub(super) fn run(code: &mut Code, purpose: Purpose, observe: &mut dyn FnMut(Pass)) -> Result<(), Spent> {
    effort::within(effort::left() / 4 * 3, || improve(&mut Improver { code, purpose, observe }));
    lift::run(code)?;
    if purpose == Purpose::Sampling {
        outline::run(code)?;
    }
    renumber::run(code);
    own::run(code);
    effort::check()
}

/// The passes that code can do without. Where the allowance ends, so do they, and the program is only slower.
fn improve(passes: &mut Improver<'_>) {
    passes.prune();
    passes.tidy();
    if passes.optional(Pass::Window, window::run) {
        passes.tidy();
    }
    let purpose = passes.purpose;
    match purpose {
        Purpose::Sampling => {
            if passes.optional(Pass::Unchain, unchain::run) | passes.optional(Pass::Splice, splice::run) {
                passes.tidy();
            }
            passes.optional(Pass::Select, |code| select::run(code, purpose));
            passes.prune();
            passes.optional(Pass::Wordwise, wordwise::run);
            passes.optional(Pass::Tabulate, tabulate::run);
            passes.prune();
            passes.optional(Pass::Stream, stream::run);
            passes.optional(Pass::Hoist, hoist::run);
        }
        Purpose::Distribution => {
            // After selects, a coin would have many users where it now has one branch.
            passes.optional(Pass::Sink, sink::run);
            passes.optional(Pass::Select, |code| select::run(code, purpose));
            passes.prune();
        }
    }
}

struct Improver<'p> {
    code: &'p mut Code,
    purpose: Purpose,
    observe: &'p mut dyn FnMut(Pass),
}

impl Improver<'_> {
    /// Pays ahead for the part of a pass that is linear, and runs it if that could be paid.
    fn afford<T>(&mut self, run: impl FnOnce(&mut Code) -> T) -> Option<T> {
        for function in &self.code.functions {
            function.body.walk(&mut |statement| effort::spend(30 + 10 * statement.outputs.len()));
        }
        effort::check().ok().map(|()| run(self.code))
    }

    fn optional(&mut self, pass: Pass, run: impl FnOnce(&mut Code) -> bool) -> bool {
        let changed = self.afford(run) == Some(true);
        if changed {
            (self.observe)(pass);
        }
        changed
    }

    fn prune(&mut self) {
        let purpose = self.purpose;
        self.afford(|code| prune::run(code, purpose));
    }

    fn tidy(&mut self) {
        self.afford(ranges::run);
        self.afford(simplify::run);
        self.prune();
    }
}

/// How often each variable is used.
struct Uses(Vec<u32>);

impl Uses {
    fn count(code: &Code) -> Uses {
        let mut uses = vec![0; code.kinds.len()];
        code.functions.iter().for_each(|function| function.body.uses(&mut |var| uses[var.index()] += 1));
        Uses(uses)
    }

    fn of(&self, var: Var) -> u32 {
        self.0[var.index()]
    }
}
