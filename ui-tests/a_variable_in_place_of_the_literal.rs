fn main() {
    let text = "rand";
    rslr::rslr!(text);
    rslr::rslr!(concat!("ra", "nd"));
    rslr::include_rslr!(text);
}
