fn main() {
    rslr::rslr! {
        fn x: []N. recursion x S1 (fn n f y. f (f y)) 0
    };
}
