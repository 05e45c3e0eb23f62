//! What is too long to show, and what is no request.

use rslr::Probability;
use serde_json::{Value, json};

fn ask(request: Value) -> Value {
    serde_json::from_str(&rslr_playground::answer(&request.to_string(), &|_| ())).unwrap()
}

#[test]
fn a_huge_number_is_described_and_has_no_mean() {
    let outcome =
        ask(json!({ "task": "dist", "program": "fn x: N. x", "arguments": "100000000ones" }));
    let chart = &outcome["answer"]["chart"];
    assert_eq!(chart["rows"][0]["label"], "0x…ffff (100000000 bits)");
    assert_eq!(chart["footer"], json!([]));
}

#[test]
fn a_place_is_counted_in_the_editors_units() {
    let outcome =
        ask(json!({ "task": "check", "program": "\u{feff}// 🎲\u{2028}/* 🎲 */ nowhere" }));
    assert_eq!(
        outcome["answer"]["problems"][0]["places"][0]["range"],
        json!([16, 23])
    );
}

#[test]
fn a_ruler_is_checked_beside_a_tuple() {
    let program = "fn (pair: N * N) (w: []N). random::digits w";
    let outcome = ask(json!({ "task": "check", "program": program, "arguments": "⟨8, 8⟩, 8" }));
    assert!(
        outcome["answer"]["slips"][0]["message"]
            .as_str()
            .unwrap()
            .starts_with("argument 2: `8` has")
    );
}

#[test]
fn what_is_left_out_is_counted() {
    let program: String = (0..150).map(|index| format!("def d{index} = 0;")).collect();
    assert_eq!(
        ask(json!({ "task": "check", "program": program }))["answer"]["unlisted"],
        50
    );
}

#[test]
fn each_wrong_field_is_named() {
    for (request, cause) in [
        (json!({ "task": "fly" }), "no valid request"),
        (
            json!({ "task": "dist", "program": "def a = 0;" }),
            "nothing to run",
        ),
        (
            json!({ "task": "dist", "program": "S1", "arguments": "(1" }),
            "the arguments cannot be read",
        ),
        (
            json!({ "task": "dist", "program": "S1", "arguments": "1 2" }),
            "takes 1 argument",
        ),
        (
            json!({ "task": "dist", "program": "use \"a.rslr\"; 0" }),
            "a.rslr",
        ),
        (
            json!({ "task": "run", "program": "0", "seed": "-1", "samples": "1" }),
            "the seed must be",
        ),
        (
            json!({ "task": "run", "program": "0", "seed": "1", "samples": "0" }),
            "at least 1",
        ),
        (
            json!({ "task": "trace", "program": "rand", "steps": "0-2" }),
            "no such outcome",
        ),
    ] {
        let outcome = ask(request);
        assert!(
            outcome["problems"][0]["message"]
                .as_str()
                .unwrap()
                .contains(cause),
            "{outcome}"
        );
    }
}

#[test]
fn rusts_arguments_are_cut_at_spaces_and_commas() {
    let program = "#[rslr::polytime] mod m {
        pub struct P { pub x: i8 }
        pub fn f(a: i8, p: P, s: &str, c: char, v: Option<&[u8]>) -> (i8, i8, usize, char, bool) { (a, p.x, s.len(), c, v.is_some()) }
    }";
    let arguments = r#"-4 P { x: 2 }, "a \" ]" ' ' Some([1, 2])"#;
    let outcome = ask(
        json!({ "task": "dist", "language": "rust", "program": program, "arguments": arguments }),
    );
    assert_eq!(
        outcome["answer"]["chart"]["rows"][0]["label"], "(-4, 2, 5, ' ', true)",
        "{outcome}"
    );
}

#[test]
fn a_histogram_has_every_result_once() {
    let signed = "#[rslr::polytime] fn f(rng: &mut impl Rng) -> i16 { 3 * rng.random_range(-99..99_i16) + 1 / rng.random_range(0..4) }";
    for (language, program, first, last) in [
        (
            "rslr",
            "random::uniform 100 + 1000 * rand",
            "0 to 34",
            "1085 to 1099",
        ),
        (
            "rslr",
            "(random::uniform 64, random::uniform 4)",
            "(0, 0) to (1, 3)",
            "(62, 0) to (63, 3)",
        ),
        ("rust", signed, "-297 to -279", "panic at"),
    ] {
        let outcome = ask(json!({ "task": "dist", "language": language, "program": program }));
        let rows = outcome["answer"]["chart"]["rows"].as_array().unwrap();
        let shares = rows.iter().map(|row| {
            row["exactly"]
                .as_str()
                .unwrap()
                .parse::<Probability>()
                .unwrap()
        });
        assert_eq!(shares.sum::<Probability>(), Probability::ONE);
        assert_eq!(rows[0]["label"], first);
        assert!(
            rows[rows.len() - 1]["label"]
                .as_str()
                .unwrap()
                .starts_with(last),
            "{outcome}"
        );
    }
}
