fn main() {
    rslr::rslr! {
        use "programs/ping.rslr";
        0
    };
}
