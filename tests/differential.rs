//! The optimised code and the cost bounds, against an evaluator that counts, on generated programs.

use std::collections::BTreeMap;
use std::iter;

use rslr_core::analysis::bounds;
use rslr_core::ir::{Code, Pass, Purpose};
use rslr_core::language::primitive::Primitive;
use rslr_testing::generate::{Corner, Generated};
use rslr_testing::{SplitMix64, checked, counting, generate, seeds};

const LENGTHS: [&[u64]; 5] = [
    &[0, 1, 2],
    &[3, 5, 9],
    &[63, 64, 65],
    &[1, 64, 127, 128, 129],
    &[2, 200, 330],
];

#[test]
fn the_generator_reaches_every_pass() {
    let mut counts: BTreeMap<Pass, usize> = BTreeMap::new();
    for seed in 0..640 {
        let text = if seed < 630 {
            [generate::program, generate::with_primitives][seed as usize % 4 / 3](seed).text
        } else {
            generate::long::program(seed)
        };
        let (module, entry) = checked(&text);
        for purpose in [Purpose::Sampling, Purpose::Distribution] {
            // A pass may report a change where it made none, so only the text tells.
            let mut before = Code::lowered(&module, &[entry]).unwrap().to_string();
            let mut observe = |pass, code: &mut Code| {
                let after = code.to_string();
                *counts.entry(pass).or_default() += usize::from(after != before);
                before = after;
            };
            Code::observed(&module, &[entry], purpose, &mut observe).unwrap();
        }
    }
    assert!(
        counts.len() == Pass::Own as usize + 1 && counts.values().all(|count| *count >= 8),
        "{counts:?}"
    );
}

#[test]
fn no_run_differs_from_the_plain_order_or_passes_a_bound() {
    compare_with_the_plain_order(|seed| generate::program(seed).text, 300);
}

#[test]
fn nor_does_one_with_primitives_and_no_number_outgrows_the_ruler() {
    compare_with_the_plain_order(|seed| generate::with_primitives(seed).text, 300);
}

#[test]
fn nor_does_one_that_is_cut_into_several_functions() {
    compare_with_the_plain_order(generate::long::program, 10);
}

#[test]
fn nor_does_one_with_a_function_that_only_tosses_coins() {
    let wasteful = |seed| {
        let unused = "let _ = random::uniform x in ".repeat(400 + seed as usize % 3);
        format!("fn x: N. {unused} x + rand")
    };
    compare_with_the_plain_order(wasteful, 3);
}

#[test]
fn the_generator_reaches_every_primitive_and_every_corner_with_them() {
    let (mut corners, mut primitives) = (BTreeMap::new(), BTreeMap::new());
    for Generated {
        text,
        corners: reached,
    } in (0..600).map(generate::with_primitives)
    {
        let (module, entry) = checked(&text);
        reached
            .into_iter()
            .for_each(|corner| *corners.entry(corner).or_insert(0) += 1);
        module[entry]
            .primitives
            .iter()
            .for_each(|primitive| *primitives.entry(primitive).or_insert(0) += 1);
    }
    // Machines and loops on digits have no place for a primitive.
    assert!(
        corners.len() == Corner::COUNT_WITH_PRIMITIVES - 2
            && corners.values().all(|count| *count >= 8),
        "{corners:?}"
    );
    assert!(
        primitives.len() == Primitive::all().count()
            && primitives.values().all(|count| *count >= 20),
        "{primitives:?}"
    );
}

fn compare_with_the_plain_order(generate: fn(u64) -> String, count: u64) {
    let mut runs = 0;
    for seed in seeds(count) {
        let (text, mut rng) = (generate(seed), SplitMix64::new(seed));
        let (program, (module, entry)) = (rslr::compile(&text).unwrap(), checked(&text));
        let ruler = (!program.primitives().is_empty()).then(|| bounds::ruler(&module, entry));
        let coins = |kind: usize| -> Box<dyn Iterator<Item = bool>> {
            if kind < 2 {
                Box::new(iter::repeat(kind == 1))
            } else {
                Box::new(SplitMix64::new(seed).coins())
            }
        };
        for lengths in LENGTHS {
            let arguments = rng.arguments(program.ty(), lengths);
            for kind in 0..3 {
                let Some(expected) = counting::run(&module, entry, &arguments, coins(kind), 3000)
                else {
                    continue;
                };
                let mut tossed = 0;
                let result = program
                    .replay(coins(kind).inspect(|_| tossed += 1), &arguments)
                    .unwrap();
                assert_eq!(
                    (&result, tossed),
                    (&expected.result, expected.coins),
                    "{text}\n{arguments:?}"
                );

                expected.assert_within_bounds(&program, &arguments);
                let digits = ruler
                    .as_ref()
                    .map(|ruler| ruler.at(&program.lengths(&arguments).unwrap()));
                assert!(
                    digits.is_none_or(|digits| digits >= expected.longest.into()),
                    "{text}\n{arguments:?}\n{ruler:?}"
                );
                runs += 1;
            }
        }
    }
    assert!(
        runs > 12 * seeds(count).end,
        "only {runs} runs were short enough"
    );
}
