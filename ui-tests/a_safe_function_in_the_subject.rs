fn main() {
    rslr::rslr!("(λf:■(■N→N). recursion (f 0) 0 (λ_. S1)) S1");
}
