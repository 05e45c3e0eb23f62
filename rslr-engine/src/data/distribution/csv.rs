//! A distribution as a file that a spreadsheet reads.

use std::fmt;

use rslr_core::support::error::printable;

use super::Distribution;
use crate::data::probability::Probability;

pub(super) fn write<T>(
    f: &mut fmt::Formatter<'_>,
    distribution: &Distribution<T>,
    label: &dyn Fn(&T) -> String,
    samples: Option<u64>,
    is_cumulative: bool,
) -> fmt::Result {
    write!(f, "value")?;
    for kind in &["", "at_most_", "at_least_"][..if is_cumulative { 3 } else { 1 }] {
        write!(f, ",{kind}numerator,{kind}denominator,{kind}decimal")?;
    }
    writeln!(f)?;
    let mut tails = is_cumulative.then(|| distribution.cumulative());
    for (value, probability) in distribution {
        write!(f, "{}", cell(&label(value)))?;
        let tails = tails.as_mut().and_then(Iterator::next);
        for share in [probability]
            .into_iter()
            .chain(tails.iter().flat_map(|(_, tails)| tails))
        {
            write_share(f, share, samples)?;
        }
        writeln!(f)?;
    }
    Ok(())
}

fn write_share(
    f: &mut fmt::Formatter<'_>,
    share: &Probability,
    samples: Option<u64>,
) -> fmt::Result {
    let (numerator, denominator) = (share.numerator(), share.denominator());
    match samples {
        Some(samples) => write!(f, ",{},{samples}", numerator * samples / denominator)?,
        None => write!(f, ",{numerator},{denominator}")?,
    }
    match share.to_f64() {
        decimal if decimal >= 1e-6 => write!(f, ",{decimal}"),
        _ => write!(f, ",{share:.15e}"),
    }
}

/// The text as a cell that a spreadsheet cannot take for a formula. A negative integer is none.
fn cell(text: &str) -> String {
    let is_negative_integer = text
        .strip_prefix('-')
        .is_some_and(|digits| digits.bytes().all(|byte| byte.is_ascii_digit()));
    let mark = if text.starts_with(['=', '+', '-', '@', '\'']) && !is_negative_integer {
        "'"
    } else {
        ""
    };
    let text = format!("{mark}{}", printable(text));
    // Some spreadsheets split at a semicolon or at a space too.
    if text.contains([',', '"', ';', ' ']) {
        format!("\"{}\"", text.replace('"', "\"\""))
    } else {
        text
    }
}

#[test]
fn no_cell_is_a_formula() {
    for (text, expected) in [
        ("-4", "-4"),
        ("-3..5", "'-3..5"),
        ("=1+1", "'=1+1"),
        ("@x", "'@x"),
        ("'='", "''='"),
        ("(1, 2)", "\"(1, 2)\""),
        ("\"a;=1\"", "\"\"\"a;=1\"\"\""),
    ] {
        assert_eq!(cell(text), expected);
    }
}
