// The library is written in the subset, with these liberties. A shared reference is its value, so `&` is left out,
// but for the receivers of lists and options, which must be as Rust has them.
// Arithmetic and indexing are unchecked. A function with an empty body is an intrinsic. The bound `Integer` picks an
// `impl` for the primitive integers, and `Is<T>` says that a type is `T`. A user sees only what is `pub`.

pub enum Option<T> { None, Some(T) }
pub enum Result<T, E> { Ok(T), Err(E) }
pub enum Ordering { Less = -1, Equal = 0, Greater = 1 }
pub struct TryFromIntError(());
pub struct TryFromSliceError(());

pub struct Range<T> { start: T, end: T }
pub struct RangeInclusive<T> { start: T, end: T }
struct RangeFrom<T> { start: T }
struct RangeTo<T> { end: T }
struct RangeToInclusive<T> { end: T }
struct RangeFull;

// Every iterator. It moves in steps, of which each gives one item or none, so `filter` needs no loop of its own.
struct Iter<T> {
    // A bound on the steps. The model never computes it.
    steps: usize,
    // Whether every step gives an item.
    is_dense: bool,
    // Whether there is another step.
    more: fn() -> bool,
    // A step from the front, or from the back, which hands its item to the function.
    next: fn(fn(T)),
    back: fn(fn(T)),
    // How many items are left, where Rust knows that.
    left: fn() -> usize,
}
