fn main() {
    rslr::rslr! {
        fn data: []N. bytes::fold<fn hash byte. hash >> 1 ^ byte> data 0
    };
}
