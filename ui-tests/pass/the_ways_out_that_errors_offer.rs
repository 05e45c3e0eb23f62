#![deny(warnings)]

use rslr::rslr;

fn main() {
    // Loop on the modal number, and not on the accumulator.
    let doubling = rslr!(fn x: []N. recursion x 1 (fn _ y. unary::add x y));
    assert_eq!(doubling.replay([], 3).unwrap(), 31);

    // Cut a product back in the same formula.
    let squaring = rslr!(fn (k: []N) (m: N). recursion k 2 (fn _ y. y * y % m));
    assert_eq!(squaring.replay([], (7, 100)).unwrap(), 56);

    // Call a function once, round the branch.
    let once = rslr!((fn f: (N -> N). f (if rand then 1 else 2)) S1);
    assert_eq!(once.replay([false], ()).unwrap(), 5);

    // A template's parameter may be used twice.
    let twice = rslr!(def twice<f: N -> N> (x: N) = f (f x); twice<S0> 1);
    assert_eq!(twice.replay([], ()).unwrap(), 4);
}
