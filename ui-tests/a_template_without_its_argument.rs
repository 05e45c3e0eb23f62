fn main() {
    rslr::rslr! {
        fn k: []N. random::any k
    };
}
