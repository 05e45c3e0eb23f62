//! How fast the sampling benchmark's programs run in a user's debug build, beside a release build.

#[path = "sampling/names.rs"]
mod names;

use std::env::consts::EXE_SUFFIX;
use std::fs;
use std::path::Path;
use std::process::Command;

use rslr_testing::scratch::Crate;

use self::names::UNARY;

const TURNS: usize = 9;
/// Prints the best time of each program.
const MAIN: &str = r#"
    rslr::include_rslr!("programs.rslr");
    fn main() {
        let rng = &mut <rand_chacha::ChaCha8Rng as rslr::rand::SeedableRng>::seed_from_u64(1);
        let x = rslr::Nat::from(rslr::BigUint::from(3_u32).pow(640));
        for program in [PROGRAMS] {
            let time = |_| {
                let start = std::time::Instant::now();
                std::hint::black_box(program.sample(rng, &x));
                start.elapsed().as_secs_f64()
            };
            println!("{}", (0..20).map(time).fold(f64::MAX, f64::min));
        }
    }"#;

fn main() {
    let dependencies =
        "rslr = { path = CHECKOUT, default-features = false }\nrand_chacha = \"0.10\"";
    let user = Crate::new(env!("CARGO_TARGET_TMPDIR"), "profiles", dependencies);
    user.write(
        "src/main.rs",
        MAIN.replace("PROGRAMS", &UNARY.map(|name| format!("{name}(),")).concat()),
    )
    .write("programs.rslr", include_str!("sampling/programs.rslr"));
    let profiles = [
        ("release", &["--release"][..]),
        ("debug", &[]),
        ("debug", &["--config=profile.dev.opt-level=1"]),
    ];
    let binaries = [0, 1, 2].map(|index| {
        let (folder, flags) = profiles[index];
        let output = user.cargo(&[&["build"], flags].concat());
        assert!(
            output.status.success(),
            "{}",
            String::from_utf8_lossy(&output.stderr)
        );
        let binary = user.folder().join(format!("built-{index}{EXE_SUFFIX}"));
        fs::copy(
            user.target()
                .join(folder)
                .join(format!("profiles{EXE_SUFFIX}")),
            &binary,
        )
        .unwrap();
        binary
    });
    let mut best = [f64::MAX; 3];
    for _ in 0..TURNS {
        binaries
            .iter()
            .zip(&mut best)
            .for_each(|(binary, best)| *best = best.min(geometric_mean(binary)));
    }
    println!("| profile | time, beside `--release` |\n|---|---|");
    println!(
        "| `dev` | {:.1}× |\n| `dev`, with `opt-level = 1` | {:.1}× |",
        best[1] / best[0],
        best[2] / best[0]
    );
}

fn geometric_mean(binary: &Path) -> f64 {
    let times = String::from_utf8(Command::new(binary).output().unwrap().stdout).unwrap();
    (times
        .lines()
        .map(|time| time.parse::<f64>().unwrap().ln())
        .sum::<f64>()
        / UNARY.len() as f64)
        .exp()
}
