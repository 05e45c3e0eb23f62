fn main() {
    rslr::rslr! {
        fn y: N. recursion y 0 (fn _. S1)
    };
}
