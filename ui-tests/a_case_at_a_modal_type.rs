fn main() {
    rslr::rslr!("λx:□N. (case_(□N→N) x zero S0 even S1 odd P) x");
}
