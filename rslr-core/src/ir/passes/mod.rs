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

use super::{Program, Var};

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

pub(super) fn run(program: &mut Program, purpose: Purpose, observe: &mut dyn FnMut(Pass)) {
    let mut optional = |pass: Pass, run: &dyn Fn(&mut Program) -> bool, program: &mut Program| {
        let changed = run(program);
        if changed {
            observe(pass);
        }
        changed
    };
    let tidy = |program: &mut Program| {
        ranges::run(program);
        simplify::run(program);
        prune::run(program, purpose);
    };

    prune::run(program, purpose);
    tidy(program);
    if optional(Pass::Window, &window::run, program) {
        tidy(program);
    }
    match purpose {
        Purpose::Sampling => {
            if optional(Pass::Unchain, &unchain::run, program) | optional(Pass::Splice, &splice::run, program)
            {
                tidy(program);
            }
            optional(Pass::Select, &|program| select::run(program, purpose), program);
            prune::run(program, purpose);
            optional(Pass::Wordwise, &wordwise::run, program);
            optional(Pass::Tabulate, &tabulate::run, program);
            prune::run(program, purpose);
            optional(Pass::Stream, &stream::run, program);
            optional(Pass::Hoist, &hoist::run, program);
        }
        Purpose::Distribution => {
            // After selects, a coin would have many users where it now has one branch.
            optional(Pass::Sink, &sink::run, program);
            optional(Pass::Select, &|program| select::run(program, purpose), program);
            prune::run(program, purpose);
        }
    }
    lift::run(program);
    if purpose == Purpose::Sampling {
        outline::run(program);
    }
    renumber::run(program);
    own::run(program);
}

/// How often each variable is used.
struct Uses(Vec<u32>);

impl Uses {
    fn count(program: &Program) -> Uses {
        let mut uses = vec![0; program.kinds.len()];
        program.functions.iter().for_each(|function| function.body.uses(&mut |var| uses[var.index()] += 1));
        Uses(uses)
    }

    fn of(&self, var: Var) -> u32 {
        self.0[var.index()]
    }
}

/// The code of a program's final term, for the tests of each pass.
#[cfg(test)]
fn compiled(text: &str, purpose: Purpose) -> String {
    let (module, errors) =
        crate::check::check(crate::source::Source::new("test", text), &Default::default()).finish();
    assert!(errors.is_none(), "{errors:?}");
    Program::new(&module, &[module.final_term.unwrap()], purpose).to_string()
}

#[cfg(test)]
fn sampling(text: &str) -> String {
    compiled(text, Purpose::Sampling)
}
