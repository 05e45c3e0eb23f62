fn main() {
    rslr::rslr! {
        fn y: N. S1 S0 y
    };
}
