fn main() {
    rslr::rslr! {
        machine slow time (2^n) {}
        slow
    };
}
