//! The runtime of the code that `rslr!` generates. Depend on the `rslr` crate, which re-exports what is meant for
//! users. This crate's own interface is internal to the `rslr` crates, and changes with them.

#![cfg_attr(not(test), no_std)]

extern crate alloc;

pub mod admission;
pub mod bounds;
pub mod checked;
pub mod closure;
pub mod coins;
mod data;
mod error;
pub mod model;
pub mod nat;
pub mod stack;
pub mod word;

pub use coins::Coins;
pub use data::{Argument, Data};
pub use error::RunError;
pub use nat::Nat;
