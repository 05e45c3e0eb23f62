//! Majority satisfiability, a language in PP: do at least half of all assignments satisfy a formula?

use rslr::{Distribution, Nat, RunError};

rslr::rslr! {
    use bits::{bit_and, bit_not, drop};
    use logic::{and, not, or};

    /// Accepts if a random assignment satisfies the formula. Each clause is `|variables|` digits of `positive` and
    /// of `negative`, which mark the variables that it holds plain and negated.
    pub def satisfied (variables: []N) (clauses: []N) (positive: N) (negative: N) =
        let trues = random::digits variables in
        let falses = bit_not variables trues in
        let (_, _, all) = recursion clauses (positive, negative, 1) (fn _ (positive, negative, all).
            let this = or (bit_and variables positive trues) (bit_and variables negative falses) in
            (drop variables positive, drop variables negative, and all this)) in
        not all;
}

/// Clauses of literals: `2` is the second variable, and `-2` its negation.
type Formula<'f> = &'f [&'f [i8]];

const VARIABLES: u64 = 4;
const FORMULAS: [Formula<'static>; 4] = [
    &[&[1, 2]],
    &[&[1, 2], &[-1, 3]],
    &[&[1, 2], &[-2, 3], &[-3, 4]],
    &[&[1], &[-1]],
];

fn verdicts(formula: Formula<'_>) -> Result<Distribution<Nat>, RunError> {
    let ruler = |length: u64| (Nat::from(1_u32) << length) - 1;
    let marks = |sign: i8| {
        let clause = |literals: &[i8]| {
            literals
                .iter()
                .filter(|literal| literal.signum() == sign)
                .fold(0, |marks, literal| marks | 1 << (literal.abs() - 1))
        };
        formula.iter().fold(Nat::ZERO, |earlier, literals| {
            (earlier << VARIABLES) | clause(literals)
        })
    };
    satisfied().distribution((
        ruler(VARIABLES),
        ruler(formula.len() as u64),
        marks(1),
        marks(-1),
    ))
}

fn main() -> Result<(), RunError> {
    for formula in FORMULAS {
        let verdicts = verdicts(formula)?;
        let verdict = if verdicts.accepts_by_majority() {
            "in"
        } else {
            "not in"
        };
        println!(
            "{formula:?} is accepted with probability {}, so it is {verdict} the language",
            verdicts.acceptance()
        );
    }
    Ok(())
}

#[test]
fn acceptance_is_the_share_of_satisfying_assignments() {
    for formula in FORMULAS {
        let holds = |assignment: &u32| {
            formula.iter().all(|clause| {
                clause
                    .iter()
                    .any(|literal| (assignment >> (literal.abs() - 1) & 1 == 1) == (*literal > 0))
            })
        };
        let (satisfying, verdicts) = ((0..16).filter(holds).count(), verdicts(formula).unwrap());
        assert_eq!(
            verdicts.acceptance(),
            rslr::Probability::new(satisfying, 16_u32)
        );
        assert_eq!(verdicts.accepts_by_majority(), satisfying >= 8);
    }
}
