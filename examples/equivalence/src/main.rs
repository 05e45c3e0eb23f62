//! Two ways to compute one function agree on all inputs, or here is one on which they do not.

use std::error::Error;

use rslr::{Difference, Probability};

rslr::rslr! {
    /// `x + 1` by its trailing ones, but with a loop that is one round short.
    pub def hasty_successor (x: N) =
        x ^ fst (recursion 63ones (1, x) (fn _ (flips, rest). if rest & 1 then (S1 flips, P rest) else (flips, 0)));
}

const PAIRS: [(&str, &str); 3] = [
    ("binary::add 64ones a b", "a + b"),
    ("binary::sub 64ones a b", "a - b"),
    ("binary::lt 64ones a b", "a < b"),
];
const FAULTY: (&str, &str) = ("hasty_successor a", "a + 1");

fn on_all_inputs((left, right): (&str, &str)) -> Result<Difference, Box<dyn Error>> {
    Ok(hasty_successor()
        .compare(left, right, &[("a", 64), ("b", 64)])?
        .difference()?)
}

fn main() -> Result<(), Box<dyn Error>> {
    for pair @ (left, right) in PAIRS.into_iter().chain([FAULTY]) {
        match on_all_inputs(pair)? {
            Difference { distance, .. } if distance == Probability::ZERO => {
                println!("{left} is {right}")
            }
            Difference { witness, .. } => {
                println!("{left} is not {right} for a = {:#x}", witness[0].1)
            }
        }
    }
    Ok(())
}

#[test]
fn arithmetic_by_digits_is_that_of_the_operators() {
    assert!(
        PAIRS
            .into_iter()
            .all(|pair| on_all_inputs(pair).unwrap().distance == Probability::ZERO)
    );
}

#[test]
fn a_fault_on_one_input_is_found() {
    let Difference {
        distance, witness, ..
    } = on_all_inputs(FAULTY).unwrap();
    assert_eq!(
        (distance, &witness[0].1),
        (Probability::ONE, &u64::MAX.into())
    );
    let elsewhere =
        on_all_inputs(("if a == 64ones then a + 1 else hasty_successor a", "a + 1")).unwrap();
    assert_eq!(elsewhere.distance, Probability::ZERO);
}
