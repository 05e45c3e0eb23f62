fn main() {
    rslr::rslr!("λh:□N. recursion h 1 (λx:□N. λy:□N. unary::add y y)");
}
