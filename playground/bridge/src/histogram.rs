//! Too many results for a row each, in rows that cover them all.

use std::collections::BTreeMap;

use rslr::{BigRational, BigUint, Distribution, Probability};

use crate::rows::{Reading, Row};

const ROWS: usize = 32;
/// A row whose two ends are longer than this together is called by its first alone.
const RANGE_CHARACTERS: usize = 20;

/// The rows, and a sentence that says what they are. Integers fall into ranges of one width. Any other results, such as
/// tuples or panics, stay in their order, with as many in each row. One that has a row's share by itself stands alone.
pub fn histogram<T>(
    distribution: &Distribution<T>,
    reading: &Reading<'_, T>,
) -> (Vec<Row>, String) {
    let outcomes: Vec<(&T, &Probability)> = distribution.iter().collect();
    let (integers, others) = outcomes
        .split_at(outcomes.partition_point(|(result, _)| (reading.integer)(result).is_some()));
    let (mut rows, mut caption) = (
        Vec::new(),
        format!("the {} results are grouped", outcomes.len()),
    );
    let integer = |(result, _): &(&T, &Probability)| (reading.integer)(result).unwrap_or_default();
    if let Some((least, greatest)) = integers
        .first()
        .map(integer)
        .zip(integers.last().map(integer))
    {
        let whole = |number: usize| BigRational::from_integer(number.into());
        let width = ((&greatest - &least + whole(1)) / whole(ROWS)).ceil();
        let (mut first, mut rest) = (least, integers);
        while !rest.is_empty() {
            let last = (&first + &width - whole(1)).min(greatest.clone());
            let inside;
            (inside, rest) =
                rest.split_at(rest.partition_point(|outcome| integer(outcome) <= last));
            rows.push(row([&first, &last].map(reading.numeral), inside));
            first = last + whole(1);
        }
        caption += &format!(" into ranges of up to {}", (reading.numeral)(&width));
    }
    let each = others.len().div_ceil(ROWS).max(1);
    let share = Probability::new(1_u8, ROWS);
    let stretches = others.chunk_by(|(_, one), (_, next)| **one < share && **next < share);
    for inside in stretches.flat_map(|stretch| stretch.chunks(each)) {
        let ends = [inside[0].0, inside[inside.len() - 1].0];
        rows.push(row(ends.map(reading.label), inside));
    }
    if each > 1 {
        caption += &format!(
            "{} in their order, up to {each} to a row",
            if integers.is_empty() { "" } else { ", or else" }
        );
    }
    (rows, caption)
}

fn row<T>([first, last]: [String; 2], outcomes: &[(&T, &Probability)]) -> Row {
    let label = match first.len() + last.len() {
        _ if first == last => first,
        ..=RANGE_CHARACTERS => format!("{first} to {last}"),
        _ => format!("from {first}"),
    };
    // Few denominators occur, and a sum over one of them needs no gcd.
    let mut sums: BTreeMap<&BigUint, BigUint> = BTreeMap::new();
    for (_, probability) in outcomes {
        *sums.entry(probability.denominator()).or_default() += probability.numerator();
    }
    let shares = sums
        .into_iter()
        .map(|(all, ways)| Probability::new(ways, all.clone()));
    Row {
        label,
        last,
        probability: shares.sum(),
    }
}
