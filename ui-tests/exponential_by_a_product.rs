fn main() {
    rslr::rslr! {
        fn x: []N. recursion x 2 (fn _ y. y * y)
    };
}
