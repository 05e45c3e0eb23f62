fn main() {
    rslr::rslr!("λy:■N. (λf:□(■N→N). recursion (f 0) 0 (λ_. S1)) (λz:■N. y)");
}
