fn main() {
    rslr::rslr! {
        def iterate (f: [](N -> N)) (k: []N) = random::repeat<f> k 0;
        iterate S1
    };
}
