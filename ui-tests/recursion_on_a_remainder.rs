fn main() {
    rslr::rslr! {
        fn x: []N. recursion x 1 (fn _ y. recursion (y % 5) y (fn _. S1))
    };
}
