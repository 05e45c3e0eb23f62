//! The operations on words, each declared once: for the verifier, the passes, the interpreter and the macro.

use rslr_runtime::word::{self, length, ones};

use crate::language::primitive::Arithmetic;

/// A row is `Name = function(inputs) <= its largest result, from the largest inputs`. With `as Operation`, it is that
/// operation on any length, for inputs and results that fit a word.
macro_rules! word_operations {
    ($($name:ident $(as $arithmetic:ident)? = $function:ident($($input:ident),*) <= $max:expr;)*) => {
        /// An operation on words.
        #[derive(Clone, Debug, PartialEq, Eq, Hash)]
        pub enum Word {
            $(#[doc = concat!("`word::", stringify!($function($($input),*)), "`")] $name,)*
            /// `x`: `x` times this, where that fits a word.
            Times(u32),
            /// `x`: digit `i` goes to place `i` times this.
            Spread(u32),
            /// `x`: the digit at place `i` times this goes to place `i`.
            Gather(u32),
            /// `index`: the entry of this table, whose length is a power of two.
            Lookup(Vec<u64>),
        }

        impl Word {
            /// The name of the operation's function in [`word`], which takes any constant after the inputs, and a table
            /// before.
            pub fn function(&self) -> &'static str {
                match self {
                    $(Word::$name => stringify!($function),)*
                    Word::Times(_) => "mul",
                    Word::Spread(_) => "spread",
                    Word::Gather(_) => "gather",
                    Word::Lookup(_) => "lookup",
                }
            }

            /// How many inputs the operation has.
            pub fn arity(&self) -> usize {
                match self {
                    $(Word::$name => [$(stringify!($input)),*].len(),)*
                    Word::Times(_) | Word::Spread(_) | Word::Gather(_) | Word::Lookup(_) => 1,
                }
            }

            /// The operation's largest result, from the largest value of each input.
            #[allow(unused_variables, reason = "a range need not depend on every input")]
            pub(super) fn max(&self, max: impl Fn(usize) -> u64) -> u64 {
                match self {
                    $(Word::$name => {
                        let [$($input),*]: [u64; [$(stringify!($input)),*].len()] = std::array::from_fn(&max);
                        $max
                    })*
                    Word::Times(factor) => max(0).saturating_mul((*factor).into()),
                    Word::Spread(_) | Word::Gather(_) => u64::MAX,
                    Word::Lookup(table) => table.iter().copied().max().unwrap_or(0),
                }
            }

            /// The operation that does to two words what `op` does, but that wraps where the result is no word.
            pub(super) fn narrowed(op: Arithmetic) -> Option<Word> {
                [$($((Arithmetic::$arithmetic, Word::$name),)?)*].into_iter().find_map(|(long, short)| (long == op).then_some(short))
            }

            #[inline(always)]
            pub(super) fn flat(&self) -> OnWords<'_> {
                match self {
                    $(Word::$name => OnWords::$name,)*
                    Word::Times(factor) => OnWords::Times(*factor),
                    Word::Spread(stride) => OnWords::Spread(*stride),
                    Word::Gather(stride) => OnWords::Gather(*stride),
                    Word::Lookup(table) => OnWords::Lookup(table),
                }
            }
        }

        /// A pure [`Op`](super::Op), in a flat form that takes one jump to run.
        #[derive(Clone, Copy, Debug)]
        #[repr(u8)]
        pub enum OnWords<'t> {
            Append,
            Drop,
            Low,
            Digit(u32),
            Exceeds(u32),
            Window(u32),
            Equals,
            $($name,)*
            Times(u32),
            Spread(u32),
            Gather(u32),
            Lookup(&'t [u64]),
        }

        impl OnWords<'_> {
            /// The operation's result. The inputs past its arity may be anything.
            #[inline(always)]
            pub fn apply(self, inputs @ [x, y, z]: [u64; 3]) -> u64 {
                match self {
                    OnWords::Append => word::append(x, y, z),
                    OnWords::Drop => word::drop(x, y),
                    OnWords::Low => word::low(x, y),
                    OnWords::Digit(place) => word::digit(x, place.into()),
                    OnWords::Exceeds(length) => word::exceeds(x, length.into()),
                    OnWords::Window(length) => word::window(x, length.into()),
                    OnWords::Equals => word::equal(x, y),
                    $(OnWords::$name => {
                        let [$($input,)* ..] = inputs;
                        word::$function($($input),*)
                    })*
                    OnWords::Times(factor) => word::mul(x, factor.into()),
                    OnWords::Spread(stride) => word::spread(x, stride.into()),
                    OnWords::Gather(stride) => word::gather(x, stride.into()),
                    OnWords::Lookup(table) => word::lookup(table, x),
                }
            }
        }
    };
}

word_operations! {
    Select = select(condition, x, y) <= x.max(y);
    And as And = and(x, y) <= x.min(y);
    Or as Or = or(x, y) <= ones(length(x | y));
    Xor as Xor = xor(x, y) <= ones(length(x | y));
    Add as Add = add(x, y) <= x.saturating_add(y);
    Sub as Sub = sub(x, y) <= x;
    Mul as Mul = mul(x, y) <= x.saturating_mul(y);
    Div as Div = div(x, y) <= x;
    Rem as Rem = rem(x, y) <= x.min(y.saturating_sub(1));
    Less as Less = less(x, y) <= 1;
    Reverse = reverse(x, count) <= ones(count);
}
