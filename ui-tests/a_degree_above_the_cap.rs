fn main() {
    rslr::rslr! {
        #[max_degree(2)]
        def cube (x: []N) =
            let square = unary::mult x x in
            recursion x 0 (fn _ y. unary::add square y);
        cube
    };
}
