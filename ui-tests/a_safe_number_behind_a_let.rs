fn main() {
    rslr::rslr! {
        fn y: N.
        let z = S1 y in
        recursion z 0 (fn _. S1)
    };
}
