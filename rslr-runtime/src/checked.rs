//! What `#[polytime]` writes in place of arithmetic, so that an overflow panics in every profile.

/// An integer, or a reference to one.
pub trait Operand {
    /// The integer's type.
    type Int: Int;
    /// The integer.
    fn get(&self) -> Self::Int;
}

impl<T: Operand> Operand for &T {
    type Int = T::Int;
    #[inline(always)]
    fn get(&self) -> T::Int {
        T::get(self)
    }
}

impl<T: Operand> Operand for &mut T {
    type Int = T::Int;
    #[inline(always)]
    fn get(&self) -> T::Int {
        T::get(self)
    }
}

/// A primitive integer. Each method gives `None` on overflow.
pub trait Int: Copy + Ord + TryInto<u32> {
    const ZERO: Self;
    const ONE: Self;
    fn add(self, other: Self) -> Option<Self>;
    fn sub(self, other: Self) -> Option<Self>;
    fn mul(self, other: Self) -> Option<Self>;
    fn shl(self, count: u32) -> Option<Self>;
    fn shr(self, count: u32) -> Option<Self>;
    fn pow(self, exponent: u32) -> Option<Self>;
    fn next_power_of_two(self) -> Option<Self>;
}

macro_rules! ints {
    ($($int:ty)*) => {$(
        impl Operand for $int {
            type Int = $int;
            #[inline(always)]
            fn get(&self) -> $int { *self }
        }

        impl Int for $int {
            const ZERO: $int = 0;
            const ONE: $int = 1;
            #[inline(always)]
            fn add(self, other: $int) -> Option<$int> { self.checked_add(other) }
            #[inline(always)]
            fn sub(self, other: $int) -> Option<$int> { self.checked_sub(other) }
            #[inline(always)]
            fn mul(self, other: $int) -> Option<$int> { self.checked_mul(other) }
            #[inline(always)]
            fn shl(self, count: u32) -> Option<$int> { self.checked_shl(count) }
            #[inline(always)]
            fn shr(self, count: u32) -> Option<$int> { self.checked_shr(count) }
            #[inline]
            fn pow(self, exponent: u32) -> Option<$int> { self.checked_pow(exponent) }
            #[inline]
            fn next_power_of_two(self) -> Option<$int> { (self as u128).checked_next_power_of_two()?.try_into().ok() }
        }
    )*};
}
ints!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

/// Panics with a `&str`, as Rust's own checks do.
macro_rules! or_panic {
    ($result:expr, $why:literal) => {
        match $result {
            Some(value) => value,
            None => panic!($why),
        }
    };
}

#[inline(always)]
#[track_caller]
pub fn add<T: Int>(left: impl Operand<Int = T>, right: impl Operand<Int = T>) -> T {
    or_panic!(left.get().add(right.get()), "attempt to add with overflow")
}

#[inline(always)]
#[track_caller]
pub fn sub<T: Int>(left: impl Operand<Int = T>, right: impl Operand<Int = T>) -> T {
    or_panic!(
        left.get().sub(right.get()),
        "attempt to subtract with overflow"
    )
}

#[inline(always)]
#[track_caller]
pub fn mul<T: Int>(left: impl Operand<Int = T>, right: impl Operand<Int = T>) -> T {
    or_panic!(
        left.get().mul(right.get()),
        "attempt to multiply with overflow"
    )
}

#[inline(always)]
#[track_caller]
pub fn shl<T: Int>(number: impl Operand<Int = T>, count: impl Operand) -> T {
    or_panic!(
        count
            .get()
            .try_into()
            .ok()
            .and_then(|count| number.get().shl(count)),
        "attempt to shift left with overflow"
    )
}

#[inline(always)]
#[track_caller]
pub fn shr<T: Int>(number: impl Operand<Int = T>, count: impl Operand) -> T {
    or_panic!(
        count
            .get()
            .try_into()
            .ok()
            .and_then(|count| number.get().shr(count)),
        "attempt to shift right with overflow"
    )
}

#[inline(always)]
#[track_caller]
pub fn neg<T: Int + core::ops::Neg>(number: impl Operand<Int = T>) -> T {
    or_panic!(T::ZERO.sub(number.get()), "attempt to negate with overflow")
}

#[inline(always)]
#[track_caller]
pub fn abs<T: Int + core::ops::Neg>(number: impl Operand<Int = T>) -> T {
    if number.get() < T::ZERO {
        neg(number)
    } else {
        number.get()
    }
}

#[inline]
#[track_caller]
pub fn pow<T: Int>(base: impl Operand<Int = T>, exponent: u32) -> T {
    or_panic!(
        base.get().pow(exponent),
        "attempt to multiply with overflow"
    )
}

#[inline]
#[track_caller]
pub fn next_power_of_two<T: Int>(number: impl Operand<Int = T>) -> T {
    or_panic!(
        number.get().next_power_of_two(),
        "attempt to add with overflow"
    )
}

#[inline]
#[track_caller]
pub fn sum<T: Int>(items: impl Iterator<Item: Operand<Int = T>>) -> T {
    let mut sum = T::ZERO;
    for item in items {
        sum = or_panic!(sum.add(item.get()), "attempt to add with overflow");
    }
    sum
}

#[inline]
#[track_caller]
pub fn product<T: Int>(items: impl Iterator<Item: Operand<Int = T>>) -> T {
    let mut product = T::ONE;
    for item in items {
        product = or_panic!(product.mul(item.get()), "attempt to multiply with overflow");
    }
    product
}

/// `start..`, which panics in place of giving the type's last value.
#[inline]
pub fn counted<T: Int>(range: core::ops::RangeFrom<T>) -> impl Iterator<Item = T> {
    let mut next = range.start;
    core::iter::repeat_with(move || {
        let after = or_panic!(next.add(T::ONE), "attempt to add with overflow");
        core::mem::replace(&mut next, after)
    })
}

/// An iterator that gives its items one by one, and tells no adapter how to get at them otherwise.
///
/// Where `zip` and `skip` can index a source, they may leave out the closures of items that they do not give. Which
/// ones differs between versions of Rust.
#[derive(Clone, Debug)]
pub struct OneByOne<I>(pub I);

impl<I: Iterator> Iterator for OneByOne<I> {
    type Item = I::Item;

    #[inline(always)]
    fn next(&mut self) -> Option<I::Item> {
        self.0.next()
    }

    #[inline(always)]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl<I: DoubleEndedIterator> DoubleEndedIterator for OneByOne<I> {
    #[inline(always)]
    fn next_back(&mut self) -> Option<I::Item> {
        self.0.next_back()
    }
}

impl<I: ExactSizeIterator> ExactSizeIterator for OneByOne<I> {}

/// The integer itself, so that no reference outlives the expression.
#[inline(always)]
pub fn value<O: Operand>(operand: O) -> O::Int {
    operand.get()
}

/// A compound assignment. `value` comes first, since Rust evaluates it before the place.
#[inline(always)]
pub fn assign<T: Int, V>(value: V, place: &mut T, combine: impl FnOnce(T, V) -> T) {
    *place = combine(*place, value);
}

/// The start of a round of a loop that has `#[at_most]`.
#[inline(always)]
#[track_caller]
pub fn spend_round<T: Int>(left: &mut T) {
    *left = or_panic!(
        left.sub(T::ONE).filter(|_| *left > T::ZERO),
        "the loop passed its `at_most`"
    );
}

/// Compiles only if both have one type, and so only if two functions are the same one.
pub fn same<T>(_: T, _: T) {}
