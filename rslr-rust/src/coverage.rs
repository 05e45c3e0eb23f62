//! Finds a value that some patterns leave out, by the method of *Warnings for pattern matching*.
//!
//! The translation takes a `match`'s last arm without a test. rustc makes that safe for the macro, and this for the command.

use num_bigint::BigInt;
use proc_macro2::Span;

use crate::error::Result;
use crate::infer::field_types;
use crate::limits;
use crate::program::{Program, name_of};
use crate::types::{Head, Ty};

/// The values that a pattern matches.
#[derive(Clone)]
pub enum Space {
    All,
    Union(Vec<Space>),
    /// The numbers from the first to the second. A missing end is that of the type.
    Range(Option<BigInt>, Option<BigInt>),
    /// The variant of this rank, with some of its fields. A tuple or a struct is its own only variant.
    Variant(usize, Vec<(usize, Space)>),
    /// A list's first items and, if the pattern has a `..`, its last ones.
    List(Vec<Space>, Option<Vec<Space>>),
}

/// A part of a type's values that each pattern in a column either takes apart or does not match at all.
enum Constructor {
    Number(BigInt),
    Variant(usize),
    Length(usize),
    /// What no pattern can name, such as the rest of all texts.
    Other,
}

/// One pattern for each column. The first column is the last item.
type Row<'s> = Vec<&'s Space>;

/// A value of `ty` that is in none of the `spaces`, written as a pattern.
pub fn uncovered(
    program: &Program<'_>,
    spaces: &[Space],
    ty: &Ty,
    at: Span,
) -> Result<Option<String>> {
    let rows = spaces.iter().map(|space| vec![space]).collect();
    let mut search = Search {
        program,
        at,
        steps: 0,
    };
    let witness = search.witness(rows, std::slice::from_ref(ty))?;
    Ok(witness.map(|mut columns| columns.remove(0)))
}

struct Search<'a, 'p> {
    program: &'p Program<'a>,
    at: Span,
    steps: usize,
}

impl Search<'_, '_> {
    /// A value for each column, such that no row matches them all.
    fn witness(&mut self, rows: Vec<Row<'_>>, types: &[Ty]) -> Result<Option<Vec<String>>> {
        let is_total = |row: &Row<'_>| row.iter().all(|space| matches!(space, Space::All));
        if rows.iter().any(is_total) {
            return Ok(None);
        }
        let Some((mut ty, others)) = types.split_last() else {
            return Ok(Some(Vec::new()));
        };
        while ty.head == Head::Mut {
            ty = &ty.arguments[0];
        }
        let rows = without_unions(rows);
        let heads: Vec<&Space> = rows.iter().filter_map(|row| row.last().copied()).collect();
        for constructor in self.constructors(ty, &heads) {
            self.steps += 1 + rows.len() * types.len();
            if self.steps > limits::COVERAGE_STEPS {
                let what = "steps in checking that patterns leave no value out";
                return Err(limits::passed(self.at, limits::COVERAGE_STEPS, what));
            }
            let parts = match constructor {
                Constructor::Variant(rank) => field_types(self.program, ty, rank)?,
                Constructor::Length(length) => vec![ty.item().unwrap_or_else(Ty::unit); length],
                Constructor::Number(_) | Constructor::Other => Vec::new(),
            };
            let matching = rows
                .iter()
                .filter_map(|row| specialized(row, &constructor, parts.len()))
                .collect();
            let types: Vec<Ty> = others.iter().chain(parts.iter().rev()).cloned().collect();
            let found = rslr_core::support::stack::grow(|| self.witness(matching, &types))?;
            if let Some(mut columns) = found {
                let mut parts = columns.split_off(others.len());
                parts.reverse();
                columns.push(self.written(ty, &constructor, &parts));
                return Ok(Some(columns));
            }
        }
        Ok(None)
    }

    /// Enough constructors to stand for all values of `ty`, as far as these patterns can tell them apart.
    fn constructors(&self, ty: &Ty, heads: &[&Space]) -> Vec<Constructor> {
        let is_empty =
            matches!(ty.head, Head::Adt(adt) if self.program.adts[adt].variants.is_empty());
        if !is_empty && heads.iter().all(|head| matches!(head, Space::All)) {
            return vec![Constructor::Other];
        }
        let written = |head: &&Space| match head {
            Space::List(front, back) => (front.len(), back.as_ref().map_or(0, Vec::len)),
            _ => (0, 0),
        };
        let (front, back) = (heads.iter().map(written))
            .fold((0, 0), |most, one| (most.0.max(one.0), most.1.max(one.1)));
        match ty.head {
            Head::Int(int) => numbers(&[(int.least(), int.greatest())], heads),
            Head::Bool => numbers(&[(0.into(), 1.into())], heads),
            Head::Char => numbers(
                &[(0.into(), 0xd7ff.into()), (0xe000.into(), 0x10_ffff.into())],
                heads,
            ),
            Head::Tuple => vec![Constructor::Variant(0)],
            Head::Adt(adt) => (0..self.program.adts[adt].variants.len())
                .map(Constructor::Variant)
                .collect(),
            // No pattern looks at the items between the longest front and the longest back.
            Head::Array(length) => vec![Constructor::Length(
                length.min((front + back) as u64) as usize
            )],
            Head::Slice | Head::Vec => (0..=front + back + 1).map(Constructor::Length).collect(),
            _ => vec![Constructor::Other],
        }
    }

    fn written(&self, ty: &Ty, constructor: &Constructor, parts: &[String]) -> String {
        let list = parts.join(", ");
        match (constructor, ty.head) {
            (Constructor::Other, _) => "_".into(),
            (Constructor::Number(number), Head::Bool) => (*number != BigInt::ZERO).to_string(),
            (Constructor::Number(number), Head::Char) => format!("'\\u{{{number:x}}}'"),
            (Constructor::Number(number), _) => number.to_string(),
            (Constructor::Length(_), _) => format!("[{list}]"),
            (Constructor::Variant(rank), Head::Adt(adt)) => {
                let variant = &self.program.adts[adt].variants[*rank];
                let name = name_of(variant.name);
                match variant.fields {
                    syn::Fields::Unit => name,
                    syn::Fields::Unnamed(_) => format!("{name}({list})"),
                    syn::Fields::Named(_) => {
                        let fields = variant.field_names().into_iter().zip(parts);
                        let fields: Vec<_> = fields
                            .map(|(field, part)| format!("{field}: {part}"))
                            .collect();
                        format!("{name} {{ {} }}", fields.join(", "))
                    }
                }
            }
            (Constructor::Variant(_), _) => format!("({list})"),
        }
    }
}

/// The rows, with one for each alternative in the first column.
fn without_unions(mut pending: Vec<Row<'_>>) -> Vec<Row<'_>> {
    let mut rows = Vec::new();
    while let Some(row) = pending.pop() {
        match row.split_last() {
            Some((Space::Union(choices), others)) => {
                pending.extend(choices.iter().map(|choice| [others, &[choice]].concat()));
            }
            _ => rows.push(row),
        }
    }
    rows
}

/// The first number of each piece into which the patterns cut the type's `ranges`.
fn numbers(ranges: &[(BigInt, BigInt)], heads: &[&Space]) -> Vec<Constructor> {
    let mut starts: Vec<BigInt> = ranges.iter().map(|(least, _)| least.clone()).collect();
    for head in heads {
        if let Space::Range(low, high) = head {
            starts.extend(low.iter().cloned().chain(high.iter().map(|high| high + 1)));
        }
    }
    starts.retain(|start| {
        (ranges.iter()).any(|(least, greatest)| (least..=greatest).contains(&start))
    });
    starts.sort();
    starts.dedup();
    starts.into_iter().map(Constructor::Number).collect()
}

/// The row with its first pattern replaced by that pattern's `arity` parts, if it can match the constructor.
fn specialized<'s>(row: &Row<'s>, constructor: &Constructor, arity: usize) -> Option<Row<'s>> {
    let (head, others) = row.split_last()?;
    let mut parts = vec![&Space::All; arity];
    match (head, constructor) {
        (Space::All, _) => {}
        (Space::Range(low, high), Constructor::Number(number))
            if low.as_ref().is_none_or(|low| low <= number)
                && high.as_ref().is_none_or(|high| number <= high) => {}
        (Space::Variant(own, fields), Constructor::Variant(rank)) if own == rank => {
            fields
                .iter()
                .for_each(|(index, field)| parts[*index] = field);
        }
        (Space::List(front, None), Constructor::Length(_)) if front.len() == arity => {
            parts = front.iter().collect();
        }
        (Space::List(front, Some(back)), Constructor::Length(_))
            if front.len() + back.len() <= arity =>
        {
            parts.splice(..front.len(), front);
            parts.splice(arity - back.len().., back);
        }
        _ => return None,
    }
    Some(
        others
            .iter()
            .copied()
            .chain(parts.into_iter().rev())
            .collect(),
    )
}
