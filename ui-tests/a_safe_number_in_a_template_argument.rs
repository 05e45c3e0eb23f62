fn main() {
    rslr::rslr! {
        fn (k: []N) (y: N). random::repeat<logic::xor y> k 0
    };
}
