//! A one-time pad hides its message perfectly, and a reused key does not.

use std::error::Error;

use rslr::Difference;

rslr::rslr! {
    use bits::bit_xor;

    /// The last `|w|` digits of `message`, under a new key.
    pub def encrypt (w: []N) (message: N) = bit_xor w message (random::digits w);

    /// Two messages under one key.
    pub def encrypt_both (w: []N) (first: N) (second: N) =
        let key = random::digits w in
        (bit_xor w first key, bit_xor w second key);
}

/// How far any ciphertext is from noise.
fn with_a_new_key() -> Result<Difference, Box<dyn Error>> {
    Ok(encrypt()
        .compare("encrypt 128ones m", "random::digits 128ones", &[("m", 128)])?
        .difference()?)
}

/// How far any two ciphertexts are from those of two zeros.
fn with_a_reused_key() -> Result<Difference, Box<dyn Error>> {
    let inputs = [("first", 128), ("second", 128)];
    Ok(encrypt()
        .compare(
            "encrypt_both 128ones first second",
            "encrypt_both 128ones 0 0",
            &inputs,
        )?
        .difference()?)
}

fn main() -> Result<(), Box<dyn Error>> {
    println!(
        "a new key: every message is at distance {} from noise",
        with_a_new_key()?.distance
    );

    let Difference {
        distance, witness, ..
    } = with_a_reused_key()?;
    println!(
        "a reused key: ({}, {}) is at distance {distance} from (0, 0)",
        witness[0].1, witness[1].1
    );
    let both = encrypt_both().of("fn (first, second). first ^ second")?;
    println!(
        "the exclusive or of the ciphertexts of Y and N:\n{}",
        both.distribution((u128::MAX, b'Y', b'N'))?
    );
    Ok(())
}

#[test]
fn every_message_gives_the_uniform_distribution() {
    let Difference {
        distance, ratio, ..
    } = with_a_new_key().unwrap();
    assert_eq!(format!("{distance} {}", ratio.unwrap()), "0 1");
}

#[test]
fn a_reused_key_gives_away_the_difference() {
    let Difference {
        distance, witness, ..
    } = with_a_reused_key().unwrap();
    assert_eq!(
        format!("{distance} {witness:?}"),
        r#"1 [("first", 0), ("second", 1)]"#
    );

    let both = encrypt_both()
        .of("fn (first, second). first ^ second")
        .unwrap();
    assert_eq!(
        both.distribution((u128::MAX, b'Y', b'N'))
            .unwrap()
            .probability(b'Y' ^ b'N'),
        rslr::Probability::ONE
    );
}
