//! Sums of dice: a roll, and the exact odds.

use rslr::{Nat, RunError};

rslr::rslr! {
    def die = 1 + random::uniform 6;

    /// The sum of `|k|` dice.
    pub def sum (k: []N) = recursion k 0 (fn _ total. total + die);

    /// Four dice, without the lowest.
    pub def ability =
        let (total, lowest) = recursion 4ones (0, 6) (fn _ (total, lowest).
            let d = die in (total + d, math::min lowest d)) in
        total - lowest;
}

fn main() -> Result<(), RunError> {
    let ten = Nat::ones(10);
    let rolled = sum().sample(&mut rand::rng(), &ten);
    println!(
        "Ten dice gave {rolled}, which has the probability {}.\n",
        sum().distribution(&ten)?.probability(&rolled)
    );
    println!(
        "Four dice, without the lowest:\n{}",
        ability().distribution(())?.table().mean_of(|score| score)
    );
    Ok(())
}

#[test]
fn the_odds_are_those_of_fair_dice() {
    assert_eq!(
        sum()
            .distribution(Nat::ones(10))
            .unwrap()
            .probability(35)
            .to_string(),
        "7631/104976"
    );
    assert_eq!(
        ability().distribution(()).unwrap().mean().to_string(),
        "15869/1296"
    );
}
