//! Functions that are chosen or built at run time, and the stack that stands in for a chain of them.

use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::vec::Vec;
use core::fmt;
use core::mem::ManuallyDrop;

use crate::stack::{USUAL_ROOM, has_room, with_room};
use crate::{Coins, Nat};

/// A closure's code, on the type of what it captured.
///
/// The macro writes a type for each closure. With a function pointer instead, a call would take three stack frames and
/// not one. With Rust's own closures, a chain of 128 `def`s would exceed rustc's limit on instantiations.
pub trait Link<A, B> {
    /// Runs the closure's code on `argument`.
    fn run(self: Box<Self>, coins: &mut Coins<'_>, argument: A) -> B;
}

/// Takes a closure's captures out of their box and frees the box at once, so that the next closure can reuse the
/// memory.
#[inline(always)]
#[expect(clippy::boxed_local, reason = "to free the box is the point")]
pub fn unbox<T>(captures: Box<T>) -> T {
    *captures
}

/// A function that is called once at most.
///
/// A recursion at a function type chains as many of these as its subject has digits. So both a call and a drop
/// move on to a new stack segment when this one is nearly full.
pub struct Closure<A, B>(Option<Box<dyn Link<A, B>>>);

impl<A, B> Closure<A, B> {
    /// The function that runs `link`.
    #[inline(always)]
    pub fn new(link: Box<dyn Link<A, B>>) -> Self {
        Closure(Some(link))
    }

    /// Calls the closure. `room` is how many bytes of stack the program may need before its next call of a closure.
    #[inline(always)]
    pub fn call(self, room: usize, coins: &mut Coins<'_>, argument: A) -> B {
        let link = ManuallyDrop::new(self)
            .0
            .take()
            .expect("only a call or a drop empties a closure");
        if has_room(room) {
            link.run(coins, argument)
        } else {
            call_on_segment(link, room, coins, argument)
        }
    }
}

#[cold]
#[inline(never)]
fn call_on_segment<A, B>(
    link: Box<dyn Link<A, B>>,
    room: usize,
    coins: &mut Coins<'_>,
    argument: A,
) -> B {
    with_room(room, || link.run(coins, argument))
}

impl<A, B> Drop for Closure<A, B> {
    #[inline]
    fn drop(&mut self) {
        if let Some(link) = self.0.take() {
            with_room(USUAL_ROOM, || drop(link));
        }
    }
}

/// The argument of a template that was not inlined, which runs afresh at each use.
pub struct Thunk<B>(Rc<ThunkCode<B>>);

type ThunkCode<B> = dyn Fn(&mut Coins<'_>) -> B;

impl<B: 'static> Thunk<B> {
    /// The term that runs `code` on a copy of `captures`.
    pub fn new<C: Clone + 'static>(captures: C, code: fn(&mut Coins<'_>, C, ()) -> B) -> Self {
        Thunk(Rc::new(move |coins| code(coins, captures.clone(), ())))
    }

    /// Runs the thunk. `room` is how many bytes of stack the program may need before its next call of a closure or a
    /// thunk.
    pub fn call(&self, room: usize, coins: &mut Coins<'_>, (): ()) -> B {
        with_room(room, || self.0(coins))
    }
}

impl<B> Clone for Thunk<B> {
    fn clone(&self) -> Self {
        Thunk(self.0.clone())
    }
}

impl<A, B> fmt::Debug for Closure<A, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Closure")
    }
}

impl<B> fmt::Debug for Thunk<B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Thunk")
    }
}

/// Numbers that one loop saves for another.
#[derive(Clone, Debug)]
pub struct Stack(Vec<Nat>);

impl Stack {
    /// The stack that holds nothing.
    pub const EMPTY: Stack = Stack(Vec::new());

    /// This stack with `number` pushed on top.
    #[inline]
    #[must_use]
    pub fn save(mut self, number: Nat) -> Stack {
        self.0.push(number);
        self
    }

    /// Pops the top number, and gives the remaining stack and that number.
    #[inline]
    pub fn restore(mut self) -> (Stack, Nat) {
        let top = self
            .0
            .pop()
            .expect("the loop that restores is as long as the one that saved");
        (self, top)
    }
}
