fn main() {
    rslr::rslr! {
        use "programs/nowhere.rslr";
        anything
    };
}
