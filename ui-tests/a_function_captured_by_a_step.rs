fn main() {
    rslr::rslr! {
        def iterate (f: N -> N) (x: []N) =
            recursion x 0 (fn n y. f y);
        iterate S1
    };
}
