fn main() {
    rslr::rslr! {
        def double (n: N) (y: []N) = unary::add y y;
        fn x: []N. recursion x 1 double
    };
}
