rslr::include_rslr!("programs/doubling.rslr");

fn main() {
    grow().replay([], 3).unwrap();
}
