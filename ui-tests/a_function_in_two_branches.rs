fn main() {
    rslr::rslr! {
        def pick (f: N -> N) = if rand then f 0 else f 1;
        pick S1
    };
}
