//! Turing machines, compiled by the encoding in the paper's completeness proof.

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use rslr::{Nat, Program, RunError};

rslr::rslr! {
    /// Keeps each 1 with probability 1/2.
    pub machine scramble time (n + 1) {
        go, 0 => 0, R, go;
        go, 1 => 1, R, go | 0, R, go;
    }

    // The busy beavers' 0 is the blank here, so the result is the ones that they leave.

    /// `1RB1LB_1LA0LC_1RZ1LD_1RD0RA`
    pub machine beaver_four time (107) {
        A, _ => 1, R, B;   A, 1 => 1, L, B;
        B, _ => 1, L, A;   B, 1 => _, L, C;
        C, _ => 1, R, Z;   C, 1 => 1, L, D;
        D, _ => 1, R, D;   D, 1 => _, R, A;
    }

    /// `1RB1LC_1RC1RB_1RD0LE_1LA1LD_1RZ0LA`
    pub machine beaver_five time (47_176_870) {
        A, _ => 1, R, B;   A, 1 => 1, L, C;
        B, _ => 1, R, C;   B, 1 => 1, R, B;
        C, _ => 1, R, D;   C, 1 => _, L, E;
        D, _ => 1, L, A;   D, 1 => 1, L, D;
        E, _ => 1, R, Z;   E, 1 => _, L, A;
    }
}

/// Whether it has halted on the empty tape, and how many ones it leaves.
fn beaver(machine: Program<Nat, Nat>, halts: Program<Nat, Nat>) -> Result<(bool, u64), RunError> {
    Ok((halts.replay([], 0)? == 1, machine.replay([], 0)?.bits()))
}

fn main() -> Result<(), RunError> {
    println!(
        "scramble 0b1111_1111 gives {:#b}",
        scramble().sample(&mut ChaCha8Rng::seed_from_u64(1), 0b1111_1111)
    );
    println!("scramble 0b101 gives:\n{}", scramble().distribution(0b101)?);
    println!(
        "It halts in time with probability {}.\n",
        scramble_halts().distribution(0b101)?.probability(1)
    );
    for (states, moves, machine, halts) in [
        (4, 107, beaver_four(), beaver_four_halts()),
        (5, 47_176_870, beaver_five(), beaver_five_halts()),
    ] {
        let (halted, ones) = beaver(machine, halts)?;
        println!(
            "The busy beaver of {states} states {} after {moves} moves, with {ones} ones.",
            if halted { "halts" } else { "runs on" }
        );
    }
    Ok(())
}

#[test]
fn scramble_keeps_any_subset_of_the_ones() {
    assert_eq!(
        format!("{:?}", scramble().distribution(0b101).unwrap()),
        "{0: 1/4, 1: 1/4, 4: 1/4, 5: 1/4}"
    );
}

#[test]
fn the_beaver_of_four_states() {
    assert_eq!(beaver(beaver_four(), beaver_four_halts()), Ok((true, 13)));
}

#[test]
#[cfg_attr(debug_assertions, ignore = "47 million moves need a release build")]
fn the_beaver_of_five_states() {
    assert_eq!(beaver(beaver_five(), beaver_five_halts()), Ok((true, 4098)));
}
