fn main() {
    rslr::rslr! {
        fn (x: []N) (m: N). recursion x 2 (fn _ y. let square = y * y in square % m)
    };
}
