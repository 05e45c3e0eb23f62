//! What a variable of the intermediate form holds while it is interpreted.

use std::cell::OnceCell;
use std::hash::{BuildHasher, Hash, Hasher};
use std::rc::Rc;

use rslr_core::stack::grow;
use rustc_hash::FxBuildHasher;

use crate::Nat;
use crate::closure::Stack;

/// Equal values have equal cells, which is what lets an exact distribution merge its states.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Cell {
    Word(u64),
    /// A number that does not fit a word.
    Long(Nat),
    Closure(Rc<Closure>),
    Stack(Stack),
}

/// A function's index, and what it captured.
#[derive(Debug)]
pub(crate) struct Closure {
    pub function: usize,
    pub captures: Vec<Cell>,
    /// Kept, so that hashing a chain of closures does not walk it.
    hash: OnceCell<u64>,
}

impl Cell {
    pub const ZERO: Cell = Cell::Word(0);

    #[inline]
    pub fn number(nat: Nat) -> Cell {
        nat.to_word().map_or(Cell::Long(nat), Cell::Word)
    }

    pub fn closure(function: usize, captures: Vec<Cell>) -> Cell {
        Cell::Closure(Rc::new(Closure { function, captures, hash: OnceCell::new() }))
    }

    #[inline]
    pub fn into_nat(self) -> Nat {
        match self {
            Cell::Word(word) => Nat::from_word(word),
            Cell::Long(nat) => nat,
            Cell::Closure(_) | Cell::Stack(_) => unreachable!("this variable holds a number"),
        }
    }

    /// The function that a closure runs, and its first arguments.
    pub fn into_call(self) -> (usize, Vec<Cell>) {
        let Cell::Closure(mut closure) = self else { unreachable!("this variable holds a closure") };
        let captures = match Rc::get_mut(&mut closure) {
            Some(owned) => std::mem::take(&mut owned.captures),
            None => closure.captures.clone(),
        };
        (closure.function, captures)
    }

    /// About how much memory it holds, as if it shared none but the closures that it captured.
    pub fn bytes(&self) -> usize {
        let own = |cell: &Cell| {
            size_of::<Cell>() + if let Cell::Long(nat) = cell { 96 + (nat.bits() / 8) as usize } else { 0 }
        };
        own(self)
            + if let Cell::Closure(closure) = self {
                96 + closure.captures.iter().map(own).sum::<usize>()
            } else {
                0
            }
    }
}

impl Closure {
    fn digest(&self) -> u64 {
        *self.hash.get_or_init(|| grow(|| FxBuildHasher.hash_one((self.function, &self.captures))))
    }
}

impl Hash for Closure {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.digest());
    }
}

impl PartialEq for Closure {
    fn eq(&self, other: &Closure) -> bool {
        self.function == other.function
            && self.digest() == other.digest()
            && grow(|| self.captures == other.captures)
    }
}

impl Eq for Closure {}

impl Drop for Closure {
    fn drop(&mut self) {
        if !self.captures.is_empty() {
            grow(|| self.captures.clear());
        }
    }
}
