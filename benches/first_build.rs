//! How long a new crate's first build takes with `rslr`, beside one with `serde` and its derive.

use std::collections::BTreeSet;
use std::fs;
use std::time::Instant;

use rslr_testing::scratch::Crate;

const TURNS: usize = 3;
const WITH_RSLR: &str = "fn main() { assert!(rslr::rslr!(rand).replay([true], ()).is_ok()); }";
const RIVALS: [(&str, &str, &str); 4] = [
    (
        "`serde` with `derive`",
        r#"serde = { version = "1", features = ["derive"] }"#,
        "#[derive(serde::Serialize)] pub struct Coin(bool); fn main() {}",
    ),
    (
        "`rslr` without default features",
        "rslr = { path = CHECKOUT, default-features = false }",
        WITH_RSLR,
    ),
    (
        "`rslr` without `polytime`",
        r#"rslr = { path = CHECKOUT, default-features = false, features = ["thread_rng"] }"#,
        WITH_RSLR,
    ),
    ("`rslr`", "rslr = { path = CHECKOUT }", WITH_RSLR),
];

fn crates(user: &Crate) -> usize {
    let tree = user
        .cargo(&["tree", "--edges=normal,build", "--prefix=none"])
        .stdout;
    let tree = String::from_utf8_lossy(&tree);
    let names = tree.lines().skip(1).map(|line| line.split(" (").next());
    names.collect::<BTreeSet<_>>().len()
}

fn first_build(user: &Crate) -> f64 {
    _ = fs::remove_dir_all(user.target());
    let start = Instant::now();
    let output = user.cargo(&["build"]);
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    start.elapsed().as_secs_f64()
}

fn main() {
    let scratch = concat!(env!("CARGO_TARGET_TMPDIR"), "/first-build");
    let mut best = [(f64::MAX, 0); RIVALS.len()];
    for _ in 0..TURNS {
        for ((_, dependency, main), (seconds, count)) in RIVALS.iter().zip(&mut best) {
            let user = Crate::new(scratch, "user", dependency);
            *seconds = seconds.min(first_build(user.write("src/main.rs", main)));
            *count = crates(&user);
        }
    }
    println!("| dependency | crates | first build | ratio |\n|---|---|---|---|");
    for ((name, ..), (seconds, crates)) in RIVALS.iter().zip(best) {
        println!(
            "| {name} | {crates} | {seconds:.1} s | {:.1}× |",
            seconds / best[0].0
        );
    }
}
