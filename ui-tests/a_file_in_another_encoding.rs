fn main() {
    rslr::include_rslr!("programs/latin1.rslr");
}
