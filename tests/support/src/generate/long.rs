//! Programs so long or so deep that their code is cut into several functions.

use rand::RngExt;

use crate::SplitMix64;

const STEPS: [&str; 6] = [
    "if rand then S1 @ else P #",
    "case @ zero # even S0 # odd P @",
    "bits::push @ rand",
    "@ + # & 0xffff_ffff_ffff_ffff_ff",
    "recursion 0b11 @ (fn _ y. if rand then S1 y else #)",
    "(if rand then S0 else fn z: N. #) @",
];

/// A row of `let`s that each read two earlier ones, inside a chain of branches.
pub fn program(seed: u64) -> String {
    let rng = &mut SplitMix64::new(seed);
    let (mut text, mut depth) = ("fn (v0: N) (v1: N).".to_owned(), 0);
    for next in 2..300 {
        // Each step reads the last variable, so that none is dead.
        let [near, far] = [next - 1, rng.random_range(0..next)].map(|index| format!("v{index}"));
        let step = STEPS[rng.random_range(0..STEPS.len())]
            .replace('@', &near)
            .replace('#', &far);
        text += &format!(" let v{next} = {step} in");
        if seed % 2 == 1 && depth < 40 && rng.random_ratio(1, 5) {
            text += &format!(" if v{next} & 63 == 37 then {far} else");
            depth += 1;
        }
    }
    text + " v299"
}
