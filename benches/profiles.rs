//! How fast the sampling benchmark's programs run in a user's debug build, beside a release build.

#[path = "sampling/names.rs"]
mod names;

use rslr_testing::scratch::Crate;

use self::names::UNARY;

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
    let dependencies = "rslr = { path = CHECKOUT, default-features = false }\nrand_chacha = \"0.10\"";
    let user = Crate::new(env!("CARGO_TARGET_TMPDIR"), "profiles", dependencies);
    user.write("src/main.rs", MAIN.replace("PROGRAMS", &UNARY.map(|name| format!("{name}(),")).concat()))
        .write("programs.rslr", include_str!("sampling/programs.rslr"));
    let geometric_mean = |flags: &[&str]| {
        let output = user.cargo(&[&["run"], flags].concat());
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        let times = String::from_utf8_lossy(&output.stdout);
        (times.lines().map(|time| time.parse::<f64>().unwrap().ln()).sum::<f64>() / UNARY.len() as f64).exp()
    };
    let release = geometric_mean(&["--release"]);
    println!("| profile | time, beside `--release` |\n|---|---|");
    println!("| `dev` | {:.1}× |", geometric_mean(&[]) / release);
    let optimised = geometric_mean(&["--config", "profile.dev.opt-level=1"]);
    println!("| `dev`, with `opt-level = 1` | {:.1}× |", optimised / release);
}
