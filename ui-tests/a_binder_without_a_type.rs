fn main() {
    rslr::rslr! {
        fn x. x
    };
}
