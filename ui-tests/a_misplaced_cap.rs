fn main() {
    rslr::rslr! {
        #[max_degree(1)]
        def call (f: N -> N) = f 0;
        call S1
    };
}
