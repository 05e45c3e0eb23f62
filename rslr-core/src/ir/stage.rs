//! What code is for, and how far it has come.

/// What the code is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// One run at a time. Every coin is tossed in its turn, used or not, so that a seed keeps its result.
    Sampling,
    /// All runs at once. Only the distribution is kept, and few values should be live together.
    Distribution,
}

/// One rewriting of the code. Those from `Lift` on are not optional, and run in this order at the end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Pass {
    /// What no result needs goes.
    Prune,
    /// Numbers that fit a word become words.
    Ranges,
    /// Constants fold, and reads see through edits.
    Simplify,
    /// A state that only keeps prefixes becomes a count.
    Prefix,
    /// A number of which only the last digits are read becomes a word.
    Window,
    /// A chain of closures becomes loops over data.
    Unchain,
    /// A closure's code moves to its one call.
    Splice,
    /// A branch becomes selects.
    Select,
    /// A loop runs a word at a time.
    Wordwise,
    /// Logic on a few bits becomes a table.
    Tabulate,
    /// A loop keeps its long numbers in registers.
    Stream,
    /// A read moves up, so that a copy becomes a move.
    Hoist,
    /// A coin moves down to its use.
    Sink,
    /// A closure's code becomes a function.
    Lift,
    /// Parts of a huge function become functions.
    Outline,
    /// Each function's variables get numbers in a row.
    Renumber,
    /// Last uses become moves.
    Own,
}
