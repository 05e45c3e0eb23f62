fn main() {
    let _coin = rslr::rslr!("");
}
