fn main() {
    rslr::rslr! {
        fn x: []N. recursion x 1 (fn _ y. recursion (bits::length y) y (fn _. S1))
    };
}
