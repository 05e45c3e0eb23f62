//! Claims for all inputs, on each engine, against a walk through every input of generated programs.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use rslr::{BigRational, Compiled, Contrast, Nat, Probability, Ratio, RunError, Value};
use rslr_testing::engines::{ENGINES, limits, unless_too_large};
use rslr_testing::{SplitMix64, generate, seeds};

fn items_and_term(text: &str) -> (&str, &str) {
    let are_items = |end: &usize| {
        rslr::Compiler::new()
            .definitions(&text[..*end])
            .is_ok_and(|all| all.entry().is_none())
    };
    text.split_at(
        text.rmatch_indices([';', '}'])
            .map(|(place, _)| place + 1)
            .find(are_items)
            .unwrap_or(0),
    )
}

/// Arguments for the program, whose numbers are the `inputs` in turn.
fn applied(program: &Compiled, inputs: [&str; 2], rng: &mut SplitMix64) -> String {
    fn shape<'i>(value: &Value, inputs: &mut impl Iterator<Item = &'i str>) -> String {
        match value {
            Value::Nat(_) => inputs.next().unwrap().to_owned(),
            Value::Tuple(parts) => {
                format!(
                    "({})",
                    parts
                        .iter()
                        .map(|part| shape(part, inputs))
                        .collect::<Vec<_>>()
                        .join(", ")
                )
            }
        }
    }
    let mut inputs = inputs.into_iter().cycle();
    rng.arguments(program.ty(), &[0])
        .iter()
        .map(|value| format!(" {}", shape(value, &mut inputs)))
        .collect()
}

type Input = Vec<(String, Nat)>;

/// Each result of either side on one input, in ascending order, unless they are too many to list.
fn contrasts(sides: &[Compiled; 2], input: &Input) -> Option<Vec<Contrast>> {
    let [left, right] = sides
        .each_ref()
        .map(|side| unless_too_large(side.distribution((input[0].1.clone(), input[1].1.clone()))));
    let (left, right) = left.zip(right)?;
    let results: BTreeSet<&Value> = left
        .iter()
        .chain(&right)
        .map(|(result, _)| result)
        .collect();
    let row = |result: &Value| Contrast {
        result: result.clone(),
        left: left.probability(result.clone()),
        right: right.probability(result.clone()),
    };
    Some(results.into_iter().map(row).collect())
}

fn chances(row: &Contrast) -> [BigRational; 2] {
    [(&row.left).into(), (&row.right).into()]
}

/// δ, which at the ratio 1 is the distance.
fn delta(rows: &[Contrast], ratio: &Ratio) -> BigRational {
    let excess = |row, side: usize| {
        (&chances(row)[side] - &chances(row)[1 - side] * BigRational::from(ratio))
            .max(BigRational::default())
    };
    let [one_way, other_way]: [BigRational; 2] =
        [0, 1].map(|side| rows.iter().map(|row| excess(row, side)).sum());
    one_way.max(other_way)
}

/// One over the greatest ratio.
fn least_share(rows: &[Contrast]) -> BigRational {
    let share = |[left, right]: [BigRational; 2]| (&left).min(&right) / (&left).max(&right);
    rows.iter().map(chances).map(share).min().unwrap()
}

/// The greatest `measure`, and the first input that has it.
fn peak<T: Ord>(
    inputs: &[(Input, Vec<Contrast>)],
    measure: impl Fn(&[Contrast]) -> T,
) -> (T, Input) {
    let measured = inputs
        .iter()
        .rev()
        .map(|(input, rows)| (measure(rows), input.clone()));
    measured.max_by(|one, other| one.0.cmp(&other.0)).unwrap()
}

#[test]
fn a_comparison_is_the_worst_of_the_inputs_that_are_kept() {
    type Test = fn(u32, u32) -> bool;
    let conditions: [(&str, Test); 4] = [
        ("1", |_, _| true),
        ("a != b", |a, b| a != b),
        ("a + b > 3", |a, b| a + b > 3),
        ("a & 1", |a, _| a % 2 == 1),
    ];
    let ratios = [
        "3/2".parse().unwrap(),
        Ratio::of_epsilon(0.1).unwrap(),
        "2".parse().unwrap(),
    ];
    let mut reach = [0; 5];
    let generators = [generate::program, generate::with_primitives];
    for (seed, generate) in seeds(250).flat_map(|seed| generators.map(|generate| (seed, generate)))
    {
        let (text, rng) = (generate(seed).text, &mut SplitMix64::new(seed));
        let program = rslr::compile(&text).unwrap();
        let (items, term) = items_and_term(&text);
        let noisy = [
            "(if rand then b else a)",
            "(if random::chance 1 3 then b else a)",
        ];
        let sides = [[["a", noisy[1]][seed as usize % 2], "b"], [noisy[0], "b"]]
            .map(|inputs| format!("({term}){}", applied(&program, inputs, rng)));
        let ((condition, is_kept), ratio) = (
            conditions[seed as usize / 2 % 4],
            &ratios[seed as usize % 3],
        );
        let definitions = rslr::Compiler::new().definitions(items).unwrap();
        let whole = definitions
            .compare(&sides[0], &sides[1], &[("a", 2), ("b", 2)])
            .unwrap_or_else(|errors| panic!("{text}\n{errors}"));
        let comparison = if condition == "1" {
            whole
        } else {
            whole.only(condition).unwrap()
        }
        .ratio(ratio.clone());
        let [Some(listed), Some(counted)] =
            ENGINES.map(|engine| unless_too_large(comparison.difference_within(limits(engine))))
        else {
            continue;
        };

        let programs = sides
            .map(|side| rslr::compile(&format!("{items} fn (a: []N) (b: []N). {side}")).unwrap());
        let pairs = (0..4)
            .flat_map(|a| (0..4).map(move |b| (a, b)))
            .filter(|&(a, b)| is_kept(a, b));
        let inputs: Option<Vec<(Input, Vec<Contrast>)>> = pairs
            .map(|(a, b)| vec![("a".into(), a.into()), ("b".into(), b.into())])
            .map(|input| Some((input.clone(), contrasts(&programs, &input)?)))
            .collect();
        let Some(inputs) = inputs else { continue };
        let distance = peak(&inputs, |rows| delta(rows, &"1".parse().unwrap()));
        let (Reverse(share), ratio_witness) = peak(&inputs, |rows| Reverse(least_share(rows)));
        let expected = peak(&inputs, |rows| delta(rows, ratio));
        let mut rows = contrasts(&programs, &expected.1).unwrap();
        let excess = |row: &Contrast| delta(std::slice::from_ref(row), ratio);
        rows.retain(|row| excess(row) != BigRational::default());
        rows.sort_by_key(|row| Reverse(excess(row)));
        rows.truncate(3);
        for (engine, found) in ENGINES.into_iter().zip([&listed, &counted]) {
            let own = found.delta.clone().unwrap();
            assert_eq!(
                ((&found.distance).into(), found.witness.clone()),
                distance,
                "{text}"
            );
            assert_eq!(
                (
                    found
                        .ratio
                        .as_ref()
                        .map(BigRational::recip)
                        .unwrap_or_default(),
                    &found.ratio_witness
                ),
                (share.clone(), &ratio_witness),
                "{text}"
            );
            assert_eq!((own.probability.into(), own.witness), expected, "{text}");
            let shown = unless_too_large(comparison.contrast(&expected.1, 3, limits(engine)));
            assert!(shown.is_none_or(|shown| shown == rows), "{text}");
        }
        let differs = listed.distance != Probability::ZERO;
        let cases = [
            true,
            differs && listed.distance != Probability::ONE,
            distance.1 != inputs[0].0,
            differs && listed.ratio.is_some(),
            expected.0 != distance.0 && expected.0 != BigRational::default(),
        ];
        reach
            .iter_mut()
            .zip(cases)
            .for_each(|(count, holds)| *count += u32::from(holds));
    }
    assert!(
        reach[0] > 350 && reach.iter().all(|count| *count >= 10),
        "{reach:?}"
    );
}

#[test]
fn a_claim_needs_an_input_and_a_condition_without_coins() {
    let whole = rslr::Compiler::new()
        .definitions("")
        .unwrap()
        .compare("a", "a", &[("a", 3)])
        .unwrap();
    let empty = whole.only("a > 2").unwrap().only("a < 3").unwrap();
    for engine in ENGINES {
        assert_eq!(
            empty.difference_within(limits(engine)),
            Err(RunError::NoInput)
        );
    }
    for (condition, cause) in [
        ("rand", "may not toss"),
        ("random::digits a", "may not toss"),
        ("(a, a)", "is a number"),
    ] {
        assert!(
            whole.only(condition).unwrap_err()[0]
                .message()
                .contains(cause),
            "{condition}"
        );
    }
}

#[test]
fn the_ratio_of_an_epsilon_is_just_below_its_exponential() {
    let of = |epsilon: &str| Ratio::of_epsilon(epsilon).unwrap();
    assert_eq!(of("0").to_string(), "1");
    // e is 2.71828182845904523536028…
    assert!(
        of("1") < "2.71828182845904523537".parse().unwrap()
            && of("1") > "2.7182818284590452352".parse().unwrap()
    );
    assert!(
        of("100") < "2.6881171418161354485e43".parse().unwrap()
            && of("100") > "2.6881171418161354484e43".parse().unwrap()
    );
    for wrong in ["-1", "1001", "NaN", "inf", "", "1/0", "1e99999"] {
        assert!(Ratio::of_epsilon(wrong).is_err(), "{wrong}");
    }
}
