fn main() {
    rslr::rslr!(unary::add).replay([], 3).unwrap();
}
