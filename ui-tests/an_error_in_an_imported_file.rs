fn main() {
    rslr::rslr! {
        use "programs/doubling.rslr";
        grow
    };
}
