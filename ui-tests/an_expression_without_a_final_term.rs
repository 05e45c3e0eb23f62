fn main() {
    let _coin = rslr::rslr!(def coin = rand;);
}
