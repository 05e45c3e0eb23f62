//! The operations.

use rslr_runtime::nat;
use rslr_runtime::word::ones;

use super::{Arithmetic, Kind, OnWords};

/// What a statement does. Each doc gives the inputs in order. A `count` is at most 64.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    /// The constant at this index of [`Code::numerals`](super::Code::numerals).
    Numeral(usize),
    /// `count`: that many coins, with the first as the most significant digit.
    Coins,
    /// `n`: a uniform draw below `n`.
    Uniform,
    /// `n, x`: 1 if such a draw is below `x`, and else 0. Only a distribution has these.
    Chance,
    /// `x, digits, count`: `x · 2^count + digits`, where `digits < 2^count`.
    Append,
    /// `x, count`: `⌊x / 2^count⌋`.
    Drop,
    /// `x, count`: the same, for a `count` that is any word. It takes time in proportion.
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
    /// `x`: 1 if it equals the numeral at this index, and else 0.
    Matches(usize),
    /// An operation on words alone.
    Word(Word),
    /// An operation on numbers of any length.
    Arithmetic(Arithmetic),
    /// `x`: the block at the index of the key that equals `x`, or else the last block.
    Branch(Vec<u64>),
    /// `subject, state…`: the block, for the subject's digits from the most significant, in pieces of at most this
    /// many. Its parameters are the piece, its length and the state, and it gives the next state.
    Loop(u32),
    /// `arguments…`: calls the function at this index.
    Invoke(usize),
    /// The block as a closure or a thunk. No pass leaves one of these.
    Lambda,
    /// `captures…`: the function at this index as a closure or a thunk.
    Close(usize),
    /// `f, arguments…`: calls a closure or a thunk.
    Call,
    /// `stack, x`: the stack with `x` on top.
    Save,
    /// `stack`: the stack without its top, and that top.
    Restore,
}

/// An operation on words.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Word {
    /// `condition, x, y`: `y` if the condition is 0, and `x` if it is 1.
    Select,
    /// `x, y`
    And,
    /// `x, y`
    Or,
    /// `x, y`
    Xor,
    /// `x, y`: the last word of their sum.
    Add,
    /// `x, y`: their difference, or 0.
    Sub,
    /// `x, y`: the last word of their product.
    Mul,
    /// `x, y`: their quotient, or 0 if `y` is.
    Div,
    /// `x, y`: the remainder, or 0 if `y` is.
    Rem,
    /// `x, y`: 1 if `x < y`, and else 0.
    Less,
    /// `x, y`: their greatest common divisor.
    Gcd,
    /// `x`: `x` times this, where that fits a word.
    Times(u32),
    /// `x, count`: the last `count` digits of `x`, backwards.
    Reverse,
    /// `x`: digit `i` goes to place `i` times this.
    Spread(u32),
    /// `x`: the digit at place `i` times this goes to place `i`.
    Gather(u32),
    /// `index`: the entry of this table, whose length is a power of two.
    Lookup(Vec<u64>),
}

impl Op {
    /// Whether it gives one number in constant time, and does nothing else.
    pub(super) fn is_pure(&self) -> bool {
        self.is_read() || matches!(self, Op::Append | Op::Drop | Op::Word(_))
    }

    /// Whether it takes coins itself.
    pub fn tosses(&self) -> bool {
        matches!(self, Op::Coins | Op::Uniform | Op::Chance)
    }

    /// Whether it gives one number from its inputs alone, and so from nothing in a block or a function.
    pub(super) fn is_simple(&self) -> bool {
        self.is_pure() || self.tosses() || matches!(self, Op::Arithmetic(_))
    }

    /// Whether it only looks at a number, and so needs no copy of it.
    pub(super) fn is_read(&self) -> bool {
        matches!(self, Op::Low | Op::Digit(_) | Op::Exceeds(_) | Op::Window(_) | Op::Equals | Op::Matches(_))
    }

    /// The value on words of an operation that tosses nothing, if that fits a word.
    pub(super) fn evaluate(&self, inputs: &[u64]) -> Option<u64> {
        let input = |index: usize| inputs.get(index).copied().unwrap_or(0);
        if let Op::Arithmetic(op) = *self {
            let result = || op.apply(&mut [0, 1, 2, 3].map(|index| nat::from_word(input(index))));
            return if op == Arithmetic::Shl { None } else { nat::to_word(&result()) };
        }
        let inputs @ [x, _, count] = [0, 1, 2].map(input);
        let overflows = *self == Op::Append && count > x.leading_zeros().into();
        self.on_words().filter(|_| !overflows).map(|op| op.apply(inputs))
    }

    /// What it does where its inputs and its result are words, if it is pure.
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
            Op::Word(Word::Select) => OnWords::Select,
            Op::Word(Word::And) => OnWords::And,
            Op::Word(Word::Or) => OnWords::Or,
            Op::Word(Word::Xor) => OnWords::Xor,
            Op::Word(Word::Add) => OnWords::Add,
            Op::Word(Word::Sub) => OnWords::Sub,
            Op::Word(Word::Mul) => OnWords::Mul,
            Op::Word(Word::Div) => OnWords::Div,
            Op::Word(Word::Rem) => OnWords::Rem,
            Op::Word(Word::Less) => OnWords::Less,
            Op::Word(Word::Gcd) => OnWords::Gcd,
            Op::Word(Word::Times(factor)) => OnWords::Times(factor),
            Op::Word(Word::Reverse) => OnWords::Reverse,
            Op::Word(Word::Spread(stride)) => OnWords::Spread(stride),
            Op::Word(Word::Gather(stride)) => OnWords::Gather(stride),
            Op::Word(Word::Lookup(ref table)) => OnWords::Lookup(table),
            _ => return None,
        })
    }

    /// The kind of the one output of an operation that has no blocks and calls nothing, from its inputs' maxima.
    pub fn kind(&self, max: impl Fn(usize) -> Option<u64>) -> Option<Kind> {
        let word = |index: usize| max(index).unwrap_or(u64::MAX);
        let smeared = |value: u64| ones((u64::BITS - value.leading_zeros()).into());
        Some(Kind::number(match self {
            Op::Numeral(_) => None,
            Op::Coins => Some(ones(word(0))),
            Op::Uniform => max(0).map(|n| n.saturating_sub(1)),
            Op::Arithmetic(op) => op.max(&max),
            Op::Append => max(0)
                .and_then(|x| u64::try_from((u128::from(x) << word(2).min(64)) + u128::from(word(1))).ok()),
            Op::Drop | Op::DropAny => max(0),
            Op::Low => Some(word(0).min(ones(word(1)))),
            Op::Digit(_) | Op::Exceeds(_) | Op::Equals | Op::Matches(_) => Some(1),
            Op::Chance | Op::Word(Word::Less) => Some(1),
            Op::Window(length) => Some(word(0).min(ones((length + 1).into()))),
            Op::Word(Word::Select) => Some(word(1).max(word(2))),
            Op::Word(Word::And) => Some(word(0).min(word(1))),
            Op::Word(Word::Or | Word::Xor) => Some(smeared(word(0) | word(1))),
            Op::Word(Word::Add) => Some(word(0).saturating_add(word(1))),
            Op::Word(Word::Sub | Word::Div) => Some(word(0)),
            Op::Word(Word::Gcd) => Some(word(0).max(word(1))),
            Op::Word(Word::Mul) => Some(word(0).saturating_mul(word(1))),
            Op::Word(Word::Rem) => Some(word(0).min(word(1).saturating_sub(1))),
            Op::Word(Word::Times(factor)) => Some(word(0).saturating_mul((*factor).into())),
            Op::Word(Word::Reverse) => Some(ones(word(1))),
            Op::Word(Word::Spread(_) | Word::Gather(_)) => Some(u64::MAX),
            Op::Word(Word::Lookup(table)) => table.iter().copied().max(),
            _ => return None,
        }))
    }
}

impl Arithmetic {
    /// The operation that does the same to two words, but that wraps where the result is none.
    #[inline(always)]
    pub(super) fn on_words(self) -> Option<Word> {
        Some(match self {
            Arithmetic::Add => Word::Add,
            Arithmetic::Sub => Word::Sub,
            Arithmetic::Mul => Word::Mul,
            Arithmetic::Div => Word::Div,
            Arithmetic::Rem => Word::Rem,
            Arithmetic::And => Word::And,
            Arithmetic::Or => Word::Or,
            Arithmetic::Xor => Word::Xor,
            Arithmetic::Less => Word::Less,
            Arithmetic::Gcd => Word::Gcd,
            _ => return None,
        })
    }

    /// Its result on two numbers that happen to fit a word, if an operation on words gives it.
    #[inline(always)]
    pub fn apply_to_words(self, x: u64, y: u64) -> Option<u64> {
        match self {
            Arithmetic::Add => x.checked_add(y),
            Arithmetic::Mul => x.checked_mul(y),
            Arithmetic::Equal => Some((x == y).into()),
            _ => Some(Op::Word(self.on_words()?).on_words()?.apply([x, y, 0])),
        }
    }
}
