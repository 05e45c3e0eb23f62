//! A one-time pad hides its message perfectly, and a reused key does not.

use rslr::RunError;

rslr::rslr! {
    use bits::bit_xor;

    /// The last `|w|` digits of `message`, under a new key.
    pub def encrypt (w: []N) (message: N) = bit_xor w message (random::digits w);

    /// Two messages under one key.
    pub def encrypt_both (w: []N) (first: N) (second: N) =
        let key = random::digits w in
        (bit_xor w first key, bit_xor w second key);
}

/// A ruler of eight digits.
const BYTE: u8 = 0xff;

fn main() -> Result<(), RunError> {
    let (yes, no) = (encrypt().distribution((BYTE, b'Y'))?, encrypt().distribution((BYTE, b'N'))?);
    println!("a new key: Y and N are at distance {}", yes.total_variation(&no));

    let (same, different) =
        (encrypt_both().distribution((BYTE, b'Y', b'Y'))?, encrypt_both().distribution((BYTE, b'Y', b'N'))?);
    println!("a reused key: YY and YN are at distance {}", same.total_variation(&different));
    println!(
        "the exclusive or of the two ciphertexts of YN:\n{}",
        different.map(|(first, second)| first ^ second)
    );
    Ok(())
}

#[test]
fn every_message_gives_the_uniform_distribution() {
    let uniform = rslr::rslr!(random::digits).distribution(BYTE).unwrap();
    assert!((0..=BYTE).step_by(5).all(|message| encrypt().distribution((BYTE, message)).unwrap() == uniform));
}

#[test]
fn a_reused_key_gives_away_the_difference() {
    let both = encrypt_both().distribution((BYTE, b'Y', b'N')).unwrap();
    assert_eq!(both.map(|(first, second)| first ^ second).probability(b'Y' ^ b'N'), rslr::Probability::ONE);
}
