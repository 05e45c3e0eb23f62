fn main() {
    rslr::rslr! {
        def loop (x: N) = loop x;
        loop
    };
}
