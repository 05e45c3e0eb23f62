//! The optimised code and the cost bounds, against an evaluator that counts, on generated programs.

use std::collections::BTreeMap;
use std::iter;

use rslr_core::ir::{Code, Pass, Purpose};
use rslr_testing::{SplitMix64, checked, counting, generate, seeds};

const LENGTHS: [&[u64]; 5] = [&[0, 1, 2], &[3, 5, 9], &[63, 64, 65], &[1, 64, 127, 128, 129], &[2, 200, 330]];

#[test]
fn the_generator_reaches_every_pass() {
    let mut counts: BTreeMap<Pass, usize> = BTreeMap::new();
    for seed in 0..400 {
        let (module, entry) = checked(&generate::program(seed).text);
        for purpose in [Purpose::Sampling, Purpose::Distribution] {
            Code::observed(&module, &[entry], purpose, &mut |pass, _| *counts.entry(pass).or_default() += 1)
                .unwrap();
        }
    }
    assert!(counts.len() == Pass::Own as usize + 1 && counts.values().all(|count| *count >= 8), "{counts:?}");
}

#[test]
fn no_run_differs_from_the_plain_order_or_passes_a_bound() {
    let mut runs = 0;
    for seed in seeds(600) {
        let (text, mut rng) = (generate::program(seed).text, SplitMix64::new(seed));
        let (program, (module, entry)) = (rslr::compile(&text).unwrap(), checked(&text));
        let coins = |kind: usize| -> Box<dyn Iterator<Item = bool>> {
            if kind < 2 { Box::new(iter::repeat(kind == 1)) } else { Box::new(SplitMix64::new(seed).coins()) }
        };
        for lengths in LENGTHS {
            let arguments = rng.arguments(program.ty(), lengths);
            for kind in 0..3 {
                let Some(expected) = counting::run(&module, entry, &arguments, coins(kind), 3000) else {
                    continue;
                };
                let mut tossed = 0;
                let result = program.replay(coins(kind).inspect(|_| tossed += 1), &arguments).unwrap();
                assert_eq!((&result, tossed), (&expected.result, expected.coins), "{text}\n{arguments:?}");

                expected.assert_within_bounds(&program, &arguments);
                runs += 1;
            }
        }
    }
    assert!(runs > 12 * seeds(600).end, "only {runs} runs were short enough");
}
