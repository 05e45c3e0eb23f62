fn main() {
    rslr::rslr! {
        fn count: []N. (cuont, unary::mutl count count, xor count count, binray::inc)
    };
}
