fn main() {
    rslr::rslr! {
        use unary::add;
        use binary::{add, mul};
        add
    };
}
