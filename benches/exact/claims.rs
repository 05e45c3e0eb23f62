//! A comparison with δ, beside the same without it.

use rslr::{Compiler, Ratio};

use crate::common::{is_wanted, race, rival, time};

const NOISE: &str = "def noise = random::count<rand> 40ones; def wide = random::uniform 1000 + random::uniform 1000;";

pub fn main() {
    println!("\n| claim | plain | with δ |\n|---|---|---|");
    for (name, left, right, digits) in [
        ("binomial noise on a byte", "s + noise", "s + 1 + noise", 8),
        (
            "triangular noise on 3 digits",
            "s + wide",
            "s + 1 + wide",
            3,
        ),
        (
            "uniform noise on 64 digits",
            "s + random::digits 32ones",
            "s + 1 + random::digits 32ones",
            64,
        ),
        (
            "a pad on 128 digits",
            "s ^ random::digits 128ones",
            "random::digits 128ones",
            128,
        ),
    ]
    .into_iter()
    .filter(|(name, ..)| is_wanted(name))
    {
        let plain = Compiler::new()
            .definitions(NOISE)
            .unwrap()
            .compare(left, right, &[("s", digits)])
            .unwrap();
        let with_delta = plain.ratio(Ratio::of_epsilon(0.1).unwrap());
        let [plain, with_delta] =
            race([plain, with_delta].map(|claim| rival(move || claim.difference().unwrap())));
        println!("| {name} | {} | {:.2}× |", time(plain), with_delta / plain);
    }
}
