fn main() {
    rslr::rslr! {
        if rand then (0, 1) else 0
    };
}
