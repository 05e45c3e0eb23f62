fn main() {
    rslr::rslr! {
        fn x: []N. recursion x 9 (fn _ y. y * y / 2)
    };
}
