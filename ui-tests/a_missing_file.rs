fn main() {
    rslr::include_rslr!("programs/nowhere.rslr").replay([], 3).unwrap();
}
