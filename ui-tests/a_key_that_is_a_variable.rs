fn main() {
    rslr::rslr! {
        fn (x: N) (y: N). switch x { y => 1, _ => 0 }
    };
}
