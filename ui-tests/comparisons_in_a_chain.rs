fn main() {
    rslr::rslr! {
        fn (a: N) (b: N). 0 < a < b
    };
}
