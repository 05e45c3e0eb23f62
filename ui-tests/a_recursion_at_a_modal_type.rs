fn main() {
    rslr::rslr! {
        fn x: []N. recursion x (fn z: []N. unary::add z z) (fn n f. f) x
    };
}
