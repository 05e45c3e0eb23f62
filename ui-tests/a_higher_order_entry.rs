fn main() {
    rslr::rslr! {
        fn f: N -> N. f 0
    };
}
