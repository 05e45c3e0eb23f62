// What every type has.

fn duplicate<T>(value: T) -> T {}
fn order<T>(a: T, b: T) -> Ordering {}
fn default_value<T>() -> T {}
fn is_integer<T>() -> bool {}
fn holds_mut<T>() -> bool {}
// A call that is rejected if it draws or changes a variable.
fn pure_call<T, U>(function: fn(T) -> U, argument: T) -> U {}
// A panic with the message if that is known, and else with `otherwise`.
fn fail<T>(message: str, otherwise: str) -> T {}
// The value behind a `&mut`, or any other value as it is.
fn read<T>(value: T) -> Target<T> {}

pub fn min<T>(a: T, b: T) -> T { if is_integer::<T>() { smaller(a, b) } else if b < a { b } else { a } }
pub fn max<T>(a: T, b: T) -> T { if is_integer::<T>() { larger(a, b) } else if b < a { a } else { b } }
pub fn swap<T>(a: &mut T, b: &mut T) { *a = replace(b, *a); }
pub fn take<T>(place: &mut T) -> T { replace(place, default_value()) }
pub fn replace<T>(place: &mut T, value: T) -> T {
    let old = *place;
    *place = value;
    old
}

impl<T> T {
    pub fn clone(&self) -> T { duplicate(self) }
    pub fn default() -> T { default_value() }
    pub fn into<U>(self) -> U { convert(self) }
    pub fn cmp(&self, other: T) -> Ordering { order(self, other) }
    pub fn eq(&self, other: T) -> bool { self == other }
    pub fn ne(&self, other: T) -> bool { self != other }
    pub fn partial_cmp(&self, other: T) -> Option<Ordering> { Some(order(self, other)) }
    pub fn min(self, other: T) -> T { min(self, other) }
    pub fn max(self, other: T) -> T { max(self, other) }
    pub fn clamp(self, low: T, high: T) -> T {
        assert!(low <= high, "the minimum of `clamp` is above its maximum");
        min(max(self, low), high)
    }
}
