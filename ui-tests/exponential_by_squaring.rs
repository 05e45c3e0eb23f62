fn main() {
    rslr::rslr!("λh:□N. recursion_N h 0b11 (λx:□N. λy:■N. unary::mult y y)");
}
