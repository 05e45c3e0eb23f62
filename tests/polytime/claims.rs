//! Claims about Rust functions for all inputs.

use rslr::{ModelError, Probability, RustFunction, load_rust};
use rslr_testing::engines::{ENGINES, limits, unless_too_large};
use rslr_testing::scratch::Crate;

use crate::generated::writer::program;

#[rslr::polytime]
#[allow(
    dead_code,
    clippy::all,
    reason = "only the models are used, and some rebuild a value on purpose"
)]
mod shapes {
    #[derive(Clone, Copy, Debug, PartialEq)]
    pub enum Mark {
        Blank,
        Shift(i8),
        Letter { flags: [bool; 2], letter: char },
    }

    type Pair = (Mark, Option<[u8; 2]>);

    pub fn same(mark: Mark, bytes: Option<[u8; 2]>) -> Pair {
        (mark, bytes)
    }

    pub fn rebuilt(mark: Mark, bytes: Option<[u8; 2]>) -> Pair {
        let mark = match mark {
            Mark::Blank => Mark::Blank,
            Mark::Shift(by) => Mark::Shift(by),
            letter => letter,
        };
        (mark, bytes.map(|[first, second]| [first, second]))
    }

    pub fn past_the_surrogates(mark: Mark, bytes: Option<[u8; 2]>) -> Pair {
        match mark {
            Mark::Letter {
                flags: [true, _],
                letter,
            } if letter > '\u{d7ff}' => (Mark::Blank, bytes),
            _ => (mark, bytes),
        }
    }

    pub fn rows(grid: [[i8; 2]; 2]) -> Vec<Vec<i8>> {
        vec![grid[0].to_vec(), grid[1].to_vec()]
    }

    pub fn padded_and_cut(grid: [[i8; 2]; 2]) -> Vec<Vec<i8>> {
        let mut rows = vec![grid[0].to_vec(), grid[1].to_vec(), vec![0; 5]];
        rows.pop();
        if grid[1][0] < -100 {
            rows.swap(0, 1);
        }
        rows
    }

    pub fn is_mild(grid: [[i8; 2]; 2]) -> bool {
        grid[1][0] - 1 > -100
    }

    fn sort(items: &mut [u8]) {
        for end in 1..items.len() {
            let mut at = end;
            while at > 0 && items[at - 1] > items[at] {
                items.swap(at - 1, at);
                at -= 1;
            }
        }
    }

    pub fn sorts(mut items: [u8; 3]) {
        sort(&mut items);
        assert!(items.is_sorted());
    }
}

#[test]
fn a_value_is_one_result_however_it_was_made() -> Result<(), ModelError> {
    assert_eq!(
        shapes::same::MODEL
            .compare(shapes::rebuilt::MODEL)?
            .distance,
        Probability::ZERO
    );
    let mild = shapes::rows::MODEL.claim().only(shapes::is_mild::MODEL);
    assert_eq!(
        mild.compare(shapes::padded_and_cut::MODEL)?.distance,
        Probability::ZERO
    );
    Ok(())
}

#[test]
fn a_witness_is_a_value_of_rust() -> Result<(), ModelError> {
    let found = shapes::same::MODEL.compare(shapes::past_the_surrogates::MODEL)?;
    assert_eq!(
        found.witness.arguments,
        (
            shapes::Mark::Letter {
                flags: [true, false],
                letter: '\u{e000}'
            },
            None
        )
    );
    let found = shapes::rows::MODEL.compare(shapes::padded_and_cut::MODEL)?;
    assert_eq!(found.witness.to_string(), "grid = [[0, 0], [-128, 0]]");
    Ok(())
}

#[test]
fn an_assertion_is_proved_for_all_inputs() {
    assert_eq!(
        shapes::sorts::MODEL.panics().unwrap().probability,
        Probability::ZERO
    );
}

fn panics_of_last(items: &str) -> Result<Probability, ModelError> {
    let functions = load_rust("case.rs", &format!("#[rslr::polytime] mod m {{ {items} }}"))
        .unwrap_or_else(|errors| panic!("{errors}"));
    Ok(functions.last().unwrap().claim().panics()?.probability)
}

#[test]
fn the_wrapper_that_an_error_shows_compiles_and_takes_the_claim() {
    let mut program = String::from("#![allow(warnings)] fn main() {}\n");
    for (number, function) in [
        "pub fn f(rng: &mut impl Rng, v: &mut [u8]) { v.swap(0, rng.random_range(0..3)); }",
        "pub fn f(v: Vec<u8>, w: &Vec<bool>, n: usize) -> u8 { v[n] + w[0] as u8 }",
        "pub fn f(text: &str, #[size] n: i32, m: &BigUint) -> bool { text.len() as i32 > n && m.bit(0) }",
        "pub fn f(v: &[u8]) -> &[u8] { &v[1..] }",
        "pub fn f<T: Clone>(v: &mut [T], w: VecDeque<T>) -> Option<T> { v.swap(0, 1); w.front().cloned() }",
        "pub fn f(v: &[u8]) -> Option<&u8> { v.first() }",
        "pub fn f(coins: &mut impl Rng, rng: &[bool], r#type: usize) { assert!(rng[r#type] || coins.random()); }",
        "pub fn f(rows: &[Vec<bool>], pair: (usize, Vec<bool>)) -> bool { rows[pair.0][0] && pair.1[0] }",
        "pub fn f(queue: &mut VecDeque<bool>, n: &mut usize) -> Option<bool> { *n += 1; queue.pop_front() }",
    ].iter().enumerate() {
        let error = panics_of_last(function).unwrap_err().to_string();
        let both = format!("{function} {}", error.lines().last().unwrap());
        assert!(panics_of_last(&both).is_ok(), "{both}");
        program += &format!("#[rslr::polytime] mod m{number} {{ use rslr::BigUint; use rslr::rand::{{Rng, RngExt}}; use std::collections::VecDeque; {both} }}\n");
    }
    Crate::linked(env!("CARGO_TARGET_TMPDIR"), "wrappers", "rslr")
        .write("src/main.rs", program)
        .run();
    let error =
        panics_of_last("pub struct S { n: usize } pub fn f(s: S) -> usize { s.n }").unwrap_err();
    assert!(
        error
            .to_string()
            .ends_with("builds the arguments from those."),
        "{error}"
    );
}

#[test]
fn a_term_needs_only_the_names_that_it_has_to_be_free_in_rslr() {
    let text =
        "#[rslr::polytime] fn f(rand: u8, _: bool, argument2: u8) -> u8 { rand / argument2 }";
    let function = &load_rust("case.rs", text).unwrap()[0];
    let found = function
        .claim()
        .only_term("argument2 < 5")
        .panics()
        .unwrap();
    assert_eq!(
        found.witness.unwrap().to_string(),
        "rand = 0, argument2_ = false, argument2 = 0"
    );
}

#[test]
fn a_claim_of_functions_that_do_not_fit_names_them_and_their_types() {
    let text = "#[rslr::polytime] mod m { pub fn f(a: u8) -> Option<u8> { Some(a) } pub fn g(a: u8) -> (i8, [bool; 1]) { (0, [true]) }
        pub fn h(a: i8) -> bool { true } pub fn k(a: &mut u8) -> bool { true } }";
    let [f, g, h, k] = &load_rust("case.rs", text).unwrap()[..] else {
        unreachable!()
    };
    for (error, ending) in [
        (
            f.claim().compare(g).unwrap_err(),
            "`f` gives `None | Some(u8)`, and `g` gives `(i8, [bool; 1])`",
        ),
        (
            f.claim().only(h).panics().unwrap_err(),
            "`f` takes `(u8)`, and `h` takes `(i8)`",
        ),
        (
            f.claim().only(k).panics().unwrap_err(),
            "no `&mut` parameter, but `k` gives `(bool, u8)`",
        ),
    ] {
        assert!(error.to_string().ends_with(ending), "{error}");
    }
}

#[test]
fn a_name_that_stands_in_two_places_is_refused_and_a_new_name_is_not() {
    let text = "#[rslr::polytime] mod m { pub fn f(a: u8, b: u8) -> u8 { a / b }
        pub fn swapped(b: u8, a: u8) -> bool { b != 0 } pub fn renamed(_: u8, c: u8) -> bool { c != 0 } }";
    let [f, swapped, renamed] = &load_rust("case.rs", text).unwrap()[..] else {
        unreachable!()
    };
    let error = f.claim().only(swapped).panics().unwrap_err().to_string();
    assert!(error.contains("`a` stands in different places"), "{error}");
    let found = f.claim().only(renamed).panics().unwrap();
    assert_eq!(found.probability, Probability::ZERO);
}

/// The probability of a panic on these arguments, and the likeliest panics.
fn panics(
    function: &RustFunction,
    model: &rslr::Compiled,
    arguments: &[String],
) -> (Probability, Vec<rslr::Panic>) {
    let call = function.call(arguments).unwrap();
    let outcomes = call
        .outcomes(&model.distribution(call.arguments()).unwrap())
        .unwrap();
    let each = || {
        outcomes
            .iter()
            .filter_map(|(outcome, chance)| Some((outcome.panic()?, chance)))
    };
    let most = each().map(|(_, chance)| chance).max();
    (
        each().map(|(_, chance)| chance).sum(),
        each()
            .filter(|(_, chance)| Some(*chance) == most)
            .map(|(panic, _)| panic.clone())
            .collect(),
    )
}

#[test]
fn the_search_for_a_panic_finds_what_a_walk_through_all_inputs_does() {
    let wrappers = "pub fn kept(flags: [bool; 3]) -> bool { flags[0] || flags[2] }
    pub fn small(rng: &mut impl Rng, flags: [bool; 3]) {
        let a = if rng.random_ratio(flags[1] as u32, 3) { T::MAX } else { 1 };
        run(rng, flags[0] as usize * 2, a, if flags[2] { vec![3, 0, a] } else { vec![a] }, \"ab\");
    }";
    let (mut answered, mut partly) = ([0; 2], 0);
    for seed in 0..30 {
        let text = format!(
            "#[rslr::polytime] mod m {{ {} {wrappers} }}",
            program(seed, false)
                .replace("pub fn run", "fn run")
                .replace("pub struct", "struct")
        );
        let Ok(functions) = load_rust("case.rs", &text) else {
            continue;
        };
        let [.., kept, small] = &functions[..] else {
            unreachable!()
        };
        let is_narrowed = seed % 2 == 0;
        let claim = if is_narrowed {
            small.claim().only(kept)
        } else {
            small.claim()
        };
        let inputs = (0..8)
            .rev()
            .filter(|flags| !is_narrowed || flags & 0b101 != 0)
            .map(|flags| vec![format!("{:?}", [4, 2, 1].map(|flag| flags & flag != 0))]);
        let model = small.compiled();
        let walked = inputs.map(|input| (panics(small, &model, &input), input));
        let ((probability, likeliest), witness) = walked
            .max_by_key(|((probability, _), _)| probability.clone())
            .unwrap();
        for (engine, answered) in ENGINES.into_iter().zip(&mut answered) {
            let found = claim
                .panics_within(|| limits(engine))
                .map_err(|error| match error {
                    ModelError::Run(error) => error,
                    other => panic!("{other}"),
                });
            let Some(found) = unless_too_large(found) else {
                continue;
            };
            assert_eq!(found.probability, probability, "{text}");
            assert_eq!(
                found.witness.map(|witness| witness.arguments),
                (probability != Probability::ZERO).then(|| witness.clone()),
                "{text}"
            );
            assert!(
                found
                    .panic
                    .map_or(likeliest.is_empty(), |panic| likeliest.contains(&panic)),
                "{text}"
            );
            *answered += 1;
        }
        partly += u32::from(probability != Probability::ZERO && probability != Probability::ONE);
    }
    assert!(
        answered.iter().all(|count| *count >= 20) && partly > 0,
        "{answered:?} {partly}"
    );
}
