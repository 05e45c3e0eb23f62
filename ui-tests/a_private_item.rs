fn main() {
    rslr::rslr! {
        use "programs/helpers.rslr";
        secret
    };
}
