fn main() {
    rslr::rslr! {
        fn x: []N. recursion x 1 (fn _ y. 1 << y)
    };
}
