fn main() {
    rslr::rslr! {
        fst (S0, 1) 0
    };
}
