fn main() {
    rslr::rslr!("λy:■N. recursion (case y zero 1 even 2 odd 3) 0 (λ_. S1)");
}
