fn main() {
    rslr::rslr! {
        def times (a: N) (b: N) = a * b;
        fn x: []N. recursion x 2 (fn _ y. (times y y + math::min (y * y) 7) % 5)
    };
}
