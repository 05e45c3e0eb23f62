//! The macro that turns the table of primitives into two enums and their methods.

/// A form on words that always has a result.
#[inline(always)]
pub(super) fn total(operation: impl Fn(u64, u64) -> u64) -> impl Fn(u64, u64) -> Option<u64> {
    move |x, y| Some(operation(x, y))
}

/// The form on words of an operation that has none.
#[inline(always)]
pub(super) fn never(_: u64, _: u64) -> Option<u64> {
    None
}

/// An input is `read` where the function only looks at it. It may `take` its first inputs, to change them in place.
macro_rules! operations {
    (@arithmetic $($operation:ident: $function:ident($($mode:ident $input:ident),*), $on_words:expr, $word_work:expr, $range:expr, $price:expr;)*) => {
        /// An operation of the intermediate form on numbers of any length.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Arithmetic {
            $(#[doc = concat!("`nat::", stringify!($function($($input),*)), "`")] $operation,)*
        }

        impl Arithmetic {
            /// The name of the operation's function in [`nat`].
            pub fn function(self) -> &'static str {
                match self {
                    $(Arithmetic::$operation => stringify!($function),)*
                }
            }

            /// How many inputs the operation has.
            pub fn arity(self) -> usize {
                match self {
                    $(Arithmetic::$operation => [$(stringify!($input)),*].len(),)*
                }
            }

            /// How many of its first inputs the operation takes over. It only looks at the others.
            pub fn consumes(self) -> usize {
                match self {
                    $(Arithmetic::$operation => [$(operations!(@takes $mode)),*].iter().sum(),)*
                }
            }

            /// The operation's result. The inputs past its arity may be anything.
            #[inline]
            pub fn apply(self, inputs: &mut [Nat; 4]) -> Nat {
                match self {
                    $(Arithmetic::$operation => {
                        let [$($input,)* ..] = inputs;
                        nat::$function($(operations!(@pass $mode $input)),*)
                    })*
                }
            }

            /// The operation's result on two numbers that happen to fit a word, if it has a form on words that gives
            /// one.
            #[inline(always)]
            pub fn apply_to_words(self, x: u64, y: u64) -> Option<u64> {
                match self {
                    $(Arithmetic::$operation => $on_words(x, y),)*
                }
            }

            /// The work of [`Self::apply_to_words`].
            #[inline(always)]
            pub fn work_on_words(self) -> usize {
                match self {
                    $(Arithmetic::$operation => $word_work,)*
                }
            }

            /// The operation's largest result, from the largest value of each input. `None` is for what may not fit a
            /// word.
            pub(crate) fn max(self, max: impl Fn(usize) -> Option<u64>) -> Option<u64> {
                match self {
                    $(Arithmetic::$operation => $range(&max),)*
                }
            }

            /// What [`Self::apply`] takes on these inputs.
            pub fn price(self, inputs: &[Nat; 4]) -> Price {
                match self {
                    $(Arithmetic::$operation => $price(inputs),)*
                }
            }
        }
    };
    (@takes take) => { 1 };
    (@takes read) => { 0 };
    (@pass take $input:ident) => { std::mem::take($input) };
    (@pass read $input:ident) => { $input };
    (
        $($primitive:ident($($column:expr),*) $(=> $operation:ident: $function:ident $inputs:tt, $($rest:expr),*)?;)*
        @fused $($fused:tt)*
    ) => {
        /// A function on numbers that a program can name.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum Primitive {
            $($primitive,)*
        }

        impl Primitive {
            /// Every primitive, in the order of the table.
            pub fn all() -> impl Iterator<Item = Primitive> {
                [$(Primitive::$primitive),*].into_iter()
            }

            fn row(self) -> Row {
                match self {
                    $(Primitive::$primitive => Row($($column),*),)*
                }
            }
        }

        operations! { @arithmetic $($($operation: $function $inputs, $($rest),*;)?)* $($fused)* }
    };
}
pub(super) use operations;
