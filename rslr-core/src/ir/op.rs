//! The operations.

use rslr_runtime::nat;
use rslr_runtime::word::ones;

use super::{Arithmetic, FunctionId, Kind, NumeralId, OnWords, Word};

/// What a statement does. Each doc gives the inputs in order. A `count` is at most 64.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    /// This constant of [`Code::numerals`](super::Code::numerals).
    Numeral(NumeralId),
    /// `count`: that many coins, with the first as the most significant digit.
    Coins,
    /// `n`: a uniform draw below `n`.
    Uniform,
    /// `x, digits, count`: `x · 2^count + digits`, where `digits < 2^count`.
    Append,
    /// `x, count`: `⌊x / 2^count⌋`.
    Drop,
    /// `x, count`: `⌊x / 2^count⌋`, for a `count` that is any word. It takes time in proportion.
    DropAny,
    /// `x, count`: `x mod 2^count`.
    Low,
    /// `x`: its digit at this place, below 64, from the least significant.
    Digit(u32),
    /// `x`: 1 if it has more digits than this, below 64, and else 0.
    Exceeds(u32),
    /// `x`: this many of its last digits, at most 63, after a 1 if it has more.
    Window(u32),
    /// `x, y`: 1 if `x` equals the word `y`, and else 0.
    Equals,
    /// `x`: 1 if it equals this numeral, and else 0.
    Matches(NumeralId),
    /// An operation on words alone.
    Word(Word),
    /// An operation on numbers of any length.
    Arithmetic(Arithmetic),
    /// `x`: the block at the index of the key that equals `x`, or else the last block.
    Branch(Vec<u64>),
    /// `subject, state…`: the block, for the subject's digits from the most significant, in pieces of at most this
    /// many. Its parameters are the piece, its length and the state, and it gives the next state.
    Loop(u32),
    /// `arguments…`: calls this function.
    Invoke(FunctionId),
    /// The block as a closure or a thunk. No pass leaves one of these.
    Lambda,
    /// `captures…`: this function as a closure or a thunk.
    Close(FunctionId),
    /// `f, arguments…`: calls a closure or a thunk.
    Call,
    /// `stack, x`: the stack with `x` on top.
    Save,
    /// `stack`: the stack without its top, and that top.
    Restore,
}

impl Op {
    /// Whether the operation gives one number in constant time, and does nothing else.
    pub(super) fn is_pure(&self) -> bool {
        self.is_read() || matches!(self, Op::Append | Op::Drop | Op::Word(_))
    }

    /// Whether the operation takes coins itself.
    pub fn tosses(&self) -> bool {
        matches!(self, Op::Coins | Op::Uniform)
    }

    /// Whether the operation gives one number from its inputs alone, and so from nothing in a block or a function.
    pub(super) fn is_simple(&self) -> bool {
        self.is_pure() || self.tosses() || matches!(self, Op::Arithmetic(_))
    }

    /// Whether the operation only looks at a number, and so needs no copy of it.
    pub(super) fn is_read(&self) -> bool {
        matches!(
            self,
            Op::Low | Op::Digit(_) | Op::Exceeds(_) | Op::Window(_) | Op::Equals | Op::Matches(_)
        )
    }

    /// The value on words of an operation that tosses nothing, if that fits a word.
    pub(super) fn evaluate(&self, inputs: &[u64]) -> Option<u64> {
        let input = |index: usize| inputs.get(index).copied().unwrap_or(0);
        if let Op::Arithmetic(op) = *self {
            let result = || op.apply(&mut [0, 1, 2, 3].map(|index| nat::from_word(input(index))));
            return if op == Arithmetic::Shl {
                None
            } else {
                nat::to_word(&result())
            };
        }
        let inputs @ [x, _, count] = [0, 1, 2].map(input);
        let overflows = *self == Op::Append && count > x.leading_zeros().into();
        self.on_words()
            .filter(|_| !overflows)
            .map(|op| op.apply(inputs))
    }

    /// What the operation does where its inputs and its result are words, if it is pure.
    #[inline(always)]
    pub fn on_words(&self) -> Option<OnWords<'_>> {
        Some(match *self {
            Op::Append => OnWords::Append,
            Op::Drop => OnWords::Drop,
            Op::Low => OnWords::Low,
            Op::Digit(place) => OnWords::Digit(place),
            Op::Exceeds(length) => OnWords::Exceeds(length),
            Op::Window(length) => OnWords::Window(length),
            Op::Equals => OnWords::Equals,
            Op::Matches(_) => OnWords::Times(0),
            Op::Word(ref op) => op.flat(),
            _ => return None,
        })
    }

    /// The kind of the one output of an operation that has no blocks and calls nothing, from its inputs' maxima.
    pub fn kind(&self, max: impl Fn(usize) -> Option<u64>) -> Option<Kind> {
        let word = |index: usize| max(index).unwrap_or(u64::MAX);
        Some(Kind::number(match self {
            Op::Numeral(_) => None,
            Op::Coins => Some(ones(word(0))),
            Op::Uniform => max(0).map(|n| n.saturating_sub(1)),
            Op::Arithmetic(op) => op.max(&max),
            Op::Append => max(0).and_then(|x| {
                u64::try_from((u128::from(x) << word(2).min(64)) + u128::from(word(1))).ok()
            }),
            Op::Drop | Op::DropAny => max(0),
            Op::Low => Some(word(0).min(ones(word(1)))),
            Op::Digit(_) | Op::Exceeds(_) | Op::Equals | Op::Matches(_) => Some(1),
            Op::Window(length) => Some(word(0).min(ones((length + 1).into()))),
            Op::Word(op) => Some(op.max(word)),
            _ => return None,
        }))
    }
}
