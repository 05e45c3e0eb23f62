fn main() {
    rslr::rslr! {
        fn x: []N. case x zero 0 odd 1
    };
}
