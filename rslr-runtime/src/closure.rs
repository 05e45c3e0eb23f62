//! Functions that are chosen or built at run time, and the stack that stands in for a chain of them.

use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::vec::Vec;
use core::fmt;

use crate::stack::{USUAL_ROOM, with_room};
use crate::{Coins, Nat};

type Code<'f, A, B> = dyn FnOnce(&mut Coins<'_>, A) -> B + 'f;

/// A function that is called once at most.
///
/// A recursion at a function type chains as many of these as its subject has digits. So both a call and a drop
/// move on to a new stack segment when this one is nearly full.
pub struct Closure<A, B>(Option<Box<Code<'static, A, B>>>);

impl<A: 'static, B: 'static> Closure<A, B> {
    /// The function that runs `code` on `captures` and on its argument.
    #[inline]
    pub fn new<C: 'static>(captures: C, code: fn(&mut Coins<'_>, C, A) -> B) -> Self {
        Closure(Some(Box::new(move |coins, argument| code(coins, captures, argument))))
    }

    /// Calls it. `room` is the stack that the program may need before its next such call.
    #[inline]
    pub fn call(mut self, room: usize, coins: &mut Coins<'_>, argument: A) -> B {
        let code = self.0.take().expect("only a call or a drop empties a closure");
        with_room(room, || code(coins, argument))
    }
}

impl<A, B> Drop for Closure<A, B> {
    #[inline]
    fn drop(&mut self) {
        if let Some(code) = self.0.take() {
            with_room(USUAL_ROOM, || drop(code));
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

    /// Runs it, as [`Closure::call`] does.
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

    /// With `number` on top.
    #[inline]
    #[must_use]
    pub fn save(mut self, number: Nat) -> Stack {
        self.0.push(number);
        self
    }

    /// Without its top, and that top.
    #[inline]
    pub fn restore(mut self) -> (Stack, Nat) {
        let top = self.0.pop().expect("the loop that restores is as long as the one that saved");
        (self, top)
    }
}
