fn main() {
    rslr::rslr!("(λf:□N→N. f 1) S1");
}
