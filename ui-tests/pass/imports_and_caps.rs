#![deny(warnings)]

rslr::rslr! {
    use "programs/helpers.rslr";

    #[max_degree(2)]
    pub def area (x: []N) (y: []N) = unary::mult x y;
}

const PAPER: rslr::Program<rslr::Nat, rslr::Nat> = rslr::rslr!("λx:□N. recursion x 1 (λ_ y. S0 y)");

fn main() {
    assert_eq!(area().bounds().unrollings().degree(), 2);
    assert_eq!(PAPER.replay([], 5).unwrap(), 8);
}
