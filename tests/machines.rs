//! Machines against a plain simulator.

use std::collections::{BTreeMap, HashMap};

use rand::RngExt;
use rslr::{BigUint, Nat};
use rslr_testing::{SplitMix64, seeds};

const SYMBOLS: [&str; 5] = ["_", "0", "1", "mark", "odd"];
const STATES: [&str; 4] = ["start", "even", "P", "last"];

/// The symbol to write, the move, and the next state.
type Action = (usize, i64, usize);

struct Machine {
    /// By state and symbol. The first state has a rule.
    rules: BTreeMap<(usize, usize), Vec<Action>>,
    time: [u64; 3],
}

impl Machine {
    fn random(rng: &mut SplitMix64) -> Machine {
        let (states, symbols, mut rules) = (
            rng.random_range(1..=STATES.len()),
            rng.random_range(3..=SYMBOLS.len()),
            BTreeMap::new(),
        );
        for key in (0..states).flat_map(|state| (0..symbols).map(move |symbol| (state, symbol))) {
            if key == (0, 0) || rng.random_ratio(9, 10) {
                let choices = (0..1 + usize::from(rng.random_ratio(1, 4))).map(|_| {
                    (
                        rng.random_range(0..symbols),
                        rng.random_range(-1..=1),
                        rng.random_range(0..states),
                    )
                });
                rules.insert(key, choices.collect());
            }
        }
        Machine {
            rules,
            time: [
                rng.random_range(0..70),
                rng.random_range(0..4),
                rng.random_range(0..2),
            ],
        }
    }

    fn text(&self) -> String {
        let action = |&(write, step, next): &Action| {
            format!(
                "{}, {}, {}",
                SYMBOLS[write],
                ["L", "S", "R"][(step + 1) as usize],
                STATES[next]
            )
        };
        let rule = |(&(state, read), choices): (&(usize, usize), &Vec<Action>)| {
            format!(
                "{}, {} => {};\n",
                STATES[state],
                SYMBOLS[read],
                choices.iter().map(action).collect::<Vec<_>>().join(" | ")
            )
        };
        let [constant, linear, square] = self.time;
        format!(
            "machine m time ({constant} + n * ({linear} + {square} * n^1)) {{ {} }}",
            self.rules.iter().map(rule).collect::<String>()
        )
    }

    /// The result, whether it has halted, and the coins that it used.
    fn simulate(&self, x: &BigUint, mut coins: impl Iterator<Item = bool>) -> (BigUint, bool, u64) {
        let n = x.bits();
        let mut tape: HashMap<i64, usize> = (0..n)
            .map(|cell| (cell as i64, 1 + usize::from(x.bit(n - 1 - cell))))
            .collect();
        let (mut head, mut state, mut tossed) = (0, 0, 0);
        for _ in 0..self.time[0] + self.time[1] * n + self.time[2] * n * n {
            let Some(choices) = self
                .rules
                .get(&(state, tape.get(&head).copied().unwrap_or(0)))
            else {
                break;
            };
            let (write, step, next) = choices[if choices.len() == 2 {
                coins.next().unwrap().into()
            } else {
                0
            }];
            tape.insert(head, write);
            (head, state, tossed) = (head + step, next, tossed + choices.len() as u64 - 1);
        }
        let halted = !self
            .rules
            .contains_key(&(state, tape.get(&head).copied().unwrap_or(0)));
        let digits = BTreeMap::from_iter(tape)
            .into_values()
            .filter(|symbol| matches!(symbol, 1 | 2));
        (
            digits.fold(BigUint::ZERO, |high, symbol| (high << 1) + (symbol - 1)),
            halted,
            tossed,
        )
    }
}

#[test]
fn random_machines_agree_with_a_simulator() {
    for seed in seeds(60) {
        let mut rng = SplitMix64::new(seed);
        let machine = Machine::random(&mut rng);
        let [run, halts] = ["m", "m_halts"]
            .map(|name| rslr::compile(&format!("{} {name}", machine.text())).unwrap());
        let degree = machine
            .time
            .iter()
            .rposition(|coefficient| *coefficient > 0)
            .unwrap_or(0)
            .max(1);
        assert_eq!(
            [&run, &halts].map(|program| program.bounds().unrollings().degree()),
            [degree as u64; 2],
            "{}",
            machine.text()
        );
        for x in [0, 1, 5, 33, 70].map(|digits| rng.number(digits)) {
            let (result, halted, tossed) = machine.simulate(&x, rng.clone().coins());
            let mut taken = 0;
            assert_eq!(
                run.replay(rng.clone().coins().inspect(|_| taken += 1), &x),
                Ok(Nat::from(result).into()),
                "{} on {x}",
                machine.text()
            );
            assert_eq!(
                (halts.replay(rng.clone().coins(), &x), taken),
                (Ok(Nat::from(halted).into()), tossed),
                "{} on {x}",
                machine.text()
            );
        }
    }
}

#[test]
fn the_busy_beaver_of_four_states_halts_after_exactly_107_moves() {
    let rules = "A, _ => 1, R, B; A, 1 => 1, L, B; B, _ => 1, L, A; B, 1 => _, L, C; C, _ => 1, R, Z; C, 1 => 1, L, D; D, _ => 1, R, D; D, 1 => _, R, A;";
    let after = |moves: u32| {
        rslr::compile(&format!(
            "machine m time ({moves}) {{ {rules} }} (m 0, m_halts 0)"
        ))
        .unwrap()
        .replay([], ())
        .unwrap()
        .to_string()
    };
    assert_eq!([after(106), after(107)], ["(4095, 0)", "(8191, 1)"]);
}

#[test]
fn a_machine_without_rules_or_time_gives_its_argument() {
    for text in [
        "machine m time (n) {} m",
        "machine m time (0 * n^5) { a, 1 => 0, R, a } m",
    ] {
        let program = rslr::compile(text).unwrap();
        assert_eq!(
            (
                program.replay([], 0b1011).unwrap().to_string(),
                program.bounds().unrollings().degree()
            ),
            ("11".to_owned(), 1)
        );
    }
}
