//! Each lesson shows what it says, and so does each change that it suggests.

use std::fs;

use serde_json::{Value, json};

fn lessons() -> Vec<Value> {
    serde_json::from_str(&fs::read_to_string("../gallery/lessons.json").unwrap()).unwrap()
}

fn text(file: &str) -> String {
    let read = |ending| fs::read_to_string(format!("../gallery/{file}.{ending}"));
    read("rslr").or_else(|_| read("rs")).unwrap()
}

/// What the page gets for a lesson, once these fields are changed.
fn ask(file: &str, changes: Value) -> Value {
    let lesson = lessons()
        .into_iter()
        .find(|lesson| lesson["file"] == file)
        .unwrap();
    let mut request = json!({ "program": text(file), "view": "dist", "seed": "1" });
    for (field, value) in [&lesson["fields"], &changes]
        .into_iter()
        .flat_map(|it| it.as_object().unwrap())
    {
        request[field] = value.clone();
    }
    request["task"] = request["view"].clone();
    serde_json::from_str(&rslr_playground::answer(&request.to_string(), &|_| ())).unwrap()
}

fn chart(file: &str, changes: Value) -> String {
    let outcome = ask(file, changes);
    let rows = outcome["answer"]["chart"]["rows"]
        .as_array()
        .unwrap_or_else(|| panic!("{outcome}"));
    let row = |row: &Value| format!("{}: {}", row["label"], row["exactly"]).replace('"', "");
    rows.iter().map(row).collect::<Vec<_>>().join(", ")
}

/// The `suggestion`, which must stand in the lesson's words.
fn suggested<'s>(file: &str, suggestion: &'s str) -> &'s str {
    assert!(
        text(file).contains(suggestion),
        "{file} does not suggest {suggestion}"
    );
    suggestion
}

#[test]
fn every_file_is_a_lesson_without_warnings() {
    let lessons = lessons();
    assert_eq!(
        fs::read_dir("../gallery").unwrap().count(),
        lessons.len() + 1
    );
    for file in lessons
        .iter()
        .map(|lesson| lesson["file"].as_str().unwrap())
    {
        let checked = &ask(file, json!({ "view": "check" }))["answer"];
        let errors = usize::from(["doubling", "twice", "subsets"].contains(&file));
        assert_eq!(
            (
                checked["problems"].as_array().unwrap().len(),
                &checked["slips"]
            ),
            (errors, &json!([])),
            "{file}"
        );
    }
}

#[test]
fn coins_and_dice() {
    assert!(chart("coins", json!({})).starts_with("0: 1/256, 1: 1/32, 2: 7/64"));
    assert!(
        chart(
            "coins",
            json!({ "arguments": suggested("coins", "40ones") })
        )
        .ends_with("40: 1/1099511627776")
    );
    assert!(chart("dice", json!({})).ends_with("17: 1/72, 18: 1/216"));
    let [given, of] = ["λsum. sum >= 15", "λsum. sum == 18"].map(|field| suggested("dice", field));
    assert_eq!(
        chart("dice", json!({ "given": given, "of": of })),
        "0: 19/20, 1: 1/20"
    );
}

#[test]
fn the_papers_examples() {
    assert_eq!(chart("unary", json!({})), "0b111111: 1");
    for steps in ["1-0.end", "1-1.end", "0.end"] {
        assert_eq!(ask("xor", json!({ "steps": steps }))["answer"]["term"], "0");
    }
    let explicit = ask("unrolling", json!({}))["answer"]["explicit"].to_string();
    assert_eq!(
        (
            explicit.matches("rand").count(),
            explicit.contains("recursion")
        ),
        (4, false)
    );
    let outcomes = |relation: &str| {
        ask("derivation", json!({ "relation": relation }))["answer"]["tree"]["outcomes"].clone()
    };
    let [one, five] = ["1", "5"].map(|term| json!({ "term": term, "probability": "1/2" }));
    assert_eq!(
        (outcomes("nf"), outcomes("reduction")),
        (json!([five]), json!([one, five]))
    );
}

#[test]
fn what_is_rejected_is_accepted_once_it_is_changed_as_told() {
    for (file, kind, wrong, right, result) in [
        (
            "doubling",
            "aspect",
            "add y y",
            "add x y",
            "0b1111111111: 1",
        ),
        ("twice", "affine", "f (f y)", "f (S1 y)", "0b1111: 1"),
    ] {
        assert_eq!(ask(file, json!({}))["problems"][0]["kind"], kind);
        assert_eq!(
            chart(
                file,
                json!({ "program": text(file).replace(wrong, suggested(file, right)) })
            ),
            result
        );
    }
}

#[test]
fn the_pad_hides_its_message_unless_the_key_is_short() {
    assert_eq!(ask("pad", json!({}))["answer"]["distance"], "0");
    let leak = &ask(
        "pad",
        json!({ "left": format!("encrypt {} m", suggested("pad", "127ones")) }),
    )["answer"];
    assert_eq!(
        (&leak["distance"], &leak["ratio"]),
        (&json!("1/2"), &json!("∞"))
    );
}

#[test]
fn miller_rabin_errs_at_most_once_in_four() {
    assert_eq!(chart("miller-rabin", json!({})), "0: 1/5, 1: 4/5");
    let worst = &ask("miller-rabin", json!({ "view": "compare" }))["answer"];
    assert_eq!(
        (&worst["distance"], &worst["witness"]),
        (&json!("1/4"), &json!(["n = 9"]))
    );
}

#[test]
fn the_machine_keeps_any_subset_of_the_ones() {
    let subsets = [0, 1, 2, 3, 8, 9, 10, 11].map(|subset| format!("{subset:#b}: 1/8"));
    assert_eq!(chart("turing", json!({})), subsets.join(", "));
}

#[test]
fn the_rust_lessons_change_as_told() {
    let changed = |file: &str, wrong: &str, right: &str| json!({ "program": text(file).replace(wrong, suggested(file, right)) });
    assert!(chart("shuffle", json!({})).starts_with("[1, 2, 3]: 4/27, [1, 3, 2]: 5/27"));
    let fair = json!({ "program": text("shuffle").replace("(0..deck.len())", &format!("({})", suggested("shuffle", "0..=i"))) });
    assert_eq!(chart("shuffle", fair).matches(": 1/6").count(), 6);

    assert_eq!(
        ask("subsets", json!({}))["problems"][0]["kind"],
        "unbounded"
    );
    assert_eq!(
        chart(
            "subsets",
            changed("subsets", "0..sums.len()", "0..sums.len().min(100)")
        ),
        "true: 1"
    );

    let panics = |changes| ask("overflow", changes)["answer"]["probability"].clone();
    let careful = suggested("overflow", "careful");
    let all = [
        json!({}),
        json!({ "entry": careful }),
        json!({ "entry": careful, "where": "" }),
    ];
    assert_eq!(all.map(panics), ["1", "0", "1"]);

    let [short, long] = [json!({}), changed("noise", "0..20", "0..60")]
        .map(|changes| ask("noise", changes)["answer"].clone());
    assert_eq!(short["ratio"], "∞");
    for (answer, delta) in [(short, "≈0.0046"), (long, "e-5")] {
        assert!(
            answer["delta"]["probability"]
                .as_str()
                .unwrap()
                .ends_with(delta),
            "{answer}"
        );
    }
}
