//! The checked tree: names are resolved and every term has its type. Nothing that reads it reports a type error.
//!
//! Its nodes live in the arena of a [`Module`], which also has the span and the type of each. `let`, `if` and `switch`
//! stay as they were written, and `def`s stay shared. The engine expands them to the paper's calculus, and
//! [`crate::ir`] compiles them directly, so that each is a check on the other.

mod data;
mod frames;
mod inlining;
mod module;
mod nodes;
mod print;
pub(crate) mod scope;
mod signatures;

pub use data::Data;
pub use frames::{Frame, Frames};
pub(crate) use inlining::Inlining;
pub use module::{Module, Recording};
pub use nodes::{Def, DefId, ExprId, Form, Operation, Test, Var, Variable};
pub use print::Printer;
