//! How long a crate takes to build: one with the sampling benchmark's programs beside the same loops by hand, and one with
//! twenty routines under `#[polytime]` beside the same without it.

#[path = "sampling/names.rs"]
mod names;

use std::time::Instant;

use rslr_testing::scratch::Crate;

use self::names::UNARY;

const TURNS: usize = 5;
const DEPENDENCIES: &str = "rslr = { path = CHECKOUT }\nrand = \"0.10\"";

fn user(name: &str, start: &str, unary: impl Fn(&str) -> String, others: &str) -> (Crate, String) {
    let calls: String = UNARY
        .map(|program| format!("black_box({});\n", unary(program)))
        .concat();
    let main = format!(
        "use std::hint::black_box;\nmod routines;\nfn main() {{ let rng = &mut rand::rng();\n{start}\n{calls}{others} }}"
    );
    let user = Crate::new(env!("CARGO_TARGET_TMPDIR"), name, DEPENDENCIES);
    (user, main)
}

fn main() {
    let by_hand = user(
        "by-hand",
        "let x = &routines::Number::new(&black_box(rslr::BigUint::ONE));",
        |program| format!("routines::{program}(x, rng)"),
        "black_box((routines::add(x, x), routines::pow_mod(x, x, x)));",
    );
    let by_macro = user(
        "by-macro",
        "let x = &rslr::Nat::from(black_box(rslr::BigUint::ONE));",
        |program| format!("routines::{program}().sample(rng, x)"),
        "black_box([routines::add(), routines::pow_mod()].map(|program| program.sample(rng, (x, x, x))));",
    );
    by_hand
        .0
        .write("src/routines.rs", include_str!("sampling/by_hand.rs"));
    by_macro
        .0
        .write(
            "src/routines.rs",
            r#"rslr::include_rslr!("programs.rslr");"#,
        )
        .write("programs.rslr", include_str!("sampling/programs.rslr"));

    compare(["by hand", "`rslr!`"], [by_hand, by_macro]);
    compare(
        ["plain", "`#[polytime]`"],
        [
            twenty_routines("plain", ""),
            twenty_routines("proved", "#[rslr::polytime]"),
        ],
    );
}

fn twenty_routines(name: &str, attribute: &str) -> (Crate, String) {
    let main = format!(
        "use std::hint::black_box;\nuse rand::{{Rng, RngExt}};
        macro_rules! routines {{
            ($(pub fn $name:ident $parameters:tt -> $result:ty $body:block)*) => {{
                $({attribute} fn $name $parameters -> $result $body)*
                fn main() {{ $(black_box($name(&mut rand::rng(), black_box(vec![1; 50])));)* }}
            }};
        }}\n{}",
        include_str!("polytime/routines.rs")
    );
    (
        Crate::new(env!("CARGO_TARGET_TMPDIR"), name, DEPENDENCIES),
        main,
    )
}

fn compare([one, other]: [&str; 2], users: [(Crate, String); 2]) {
    println!("\n| build | {one} | {other} | ratio |\n|---|---|---|---|");
    for (profile, command) in [
        ("debug", &["build"][..]),
        ("release", &["build", "--release"]),
    ] {
        let mut best = [f64::MAX; 2];
        for _ in 0..TURNS {
            for ((user, main), best) in users.iter().zip(&mut best) {
                let start = Instant::now();
                let output = user.write("src/main.rs", main).cargo(command);
                assert!(
                    output.status.success(),
                    "{}",
                    String::from_utf8_lossy(&output.stderr)
                );
                *best = best.min(start.elapsed().as_secs_f64());
            }
        }
        println!(
            "| {profile} | {:.2} s | {:.2} s | {:.1}× |",
            best[0],
            best[1],
            best[1] / best[0]
        );
    }
}
