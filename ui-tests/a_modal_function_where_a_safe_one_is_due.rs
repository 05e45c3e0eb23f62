fn main() {
    rslr::rslr! {
        (fn f: N -> N. f 1) (fn x: []N. unary::add x x)
    };
}
