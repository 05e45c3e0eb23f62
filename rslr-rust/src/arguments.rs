//! A value that is written with Rust's literals and constructors.

use quote::ToTokens;
use rslr_runtime::model::{Datum, Record, Shape};
use syn::spanned::Spanned;
use syn::{Expr, Lit};

use crate::file::{parsed, with_stack};
use crate::limits;
use crate::macros::{name, unbracketed};
use crate::program::{member_name, name_of, numeral};
use crate::types::Int;

/// The value of this shape that `text` writes, or else what is wrong with it.
pub fn parse_argument(text: &str, shape: &Shape) -> Result<Datum, String> {
    with_stack(|| {
        datum(&parsed(text).map_err(|error| error.message)?, shape, &mut {
            limits::ARGUMENT_PARTS
        })
    })
}

fn number(value: impl Into<num_bigint::BigInt>) -> Datum {
    Datum::Number(value.into())
}

fn datum(written: &Expr, shape: &Shape, room: &mut usize) -> Result<Datum, String> {
    *room = room
        .checked_sub(1)
        .ok_or_else(|| format!("it passes the limit of {} parts", limits::ARGUMENT_PARTS))?;
    let written = unbracketed(written);
    let literal = if let Expr::Lit(literal) = written {
        Some(&literal.lit)
    } else {
        None
    };
    let bytes = |bytes: &[u8]| Datum::Parts(bytes.iter().copied().map(number).collect());
    let found = match (shape, written, literal) {
        (_, Expr::Reference(reference), _) => Some(datum(&reference.expr, shape, room)?),
        (Shape::Unsigned(8), _, Some(Lit::Byte(byte))) => Some(number(byte.value())),
        (&(Shape::Unsigned(bits) | Shape::Signed(bits)), ..) => {
            let int = Int {
                is_signed: matches!(shape, Shape::Signed(_)),
                ..Int::unsigned(bits)
            };
            numeral(written)
                .filter(|value| int.holds(value))
                .map(number)
        }
        (Shape::Big, _, Some(_)) => numeral(written).map(number),
        (Shape::Bool, _, Some(Lit::Bool(truth))) => Some(number(truth.value)),
        (Shape::Char, _, Some(Lit::Char(character))) => Some(number(u32::from(character.value()))),
        (Shape::Text, _, Some(Lit::Str(text))) => Some(bytes(text.value().as_bytes())),
        (Shape::List(item, length), ..) => {
            let list = match (written, literal) {
                (_, Some(Lit::ByteStr(text))) if **item == Shape::Unsigned(8) => {
                    Some(bytes(&text.value()))
                }
                (Expr::Macro(call), _) if name(&call.mac) == "vec" => Some(datum(
                    &parsed(&format!("[{}]", call.mac.tokens)).map_err(|error| error.message)?,
                    shape,
                    room,
                )?),
                (Expr::Array(array), _) => Some(Datum::Parts(
                    array
                        .elems
                        .iter()
                        .map(|part| datum(part, item, room))
                        .collect::<Result<_, _>>()?,
                )),
                (Expr::Repeat(repeat), _) => numeral(&repeat.len)
                    .and_then(|count| u64::try_from(count).ok())
                    .map(|count| {
                        (0..count)
                            .map(|_| datum(&repeat.expr, item, room))
                            .collect()
                    })
                    .transpose()?
                    .map(Datum::Parts),
                _ => None,
            };
            list.filter(|list| length.is_none_or(|length| list.parts().len() as u64 == length))
        }
        (Shape::Record(record), ..) => fields(written, record, room)?.map(Datum::Parts),
        (Shape::Enum(variants), ..) => variants
            .iter()
            .enumerate()
            .find_map(|(rank, variant)| {
                fields(written, variant, room)
                    .map(|parts| Some(Datum::Variant(rank, parts?)))
                    .transpose()
            })
            .transpose()?,
        _ => None,
    };
    found.ok_or_else(|| {
        format!(
            "expected {}, and found `{}`",
            described(shape),
            written
                .span()
                .source_text()
                .unwrap_or_default()
                .chars()
                .take(60)
                .collect::<String>()
        )
    })
}

/// The fields, if `written` builds this record.
fn fields(written: &Expr, record: &Record, room: &mut usize) -> Result<Option<Vec<Datum>>, String> {
    let names = |path: &syn::Path| {
        path.segments
            .last()
            .is_some_and(|last| name_of(&last.ident) == record.name)
    };
    let parts: Vec<&Expr> = match written {
        Expr::Tuple(tuple) if record.name.is_empty() => tuple.elems.iter().collect(),
        Expr::Range(range) if range.limits.to_token_stream().to_string() == record.name => range
            .start
            .iter()
            .chain(&range.end)
            .map(|end| &**end)
            .collect(),
        Expr::Path(path) if names(&path.path) => Vec::new(),
        Expr::Call(call) if matches!(&*call.func, Expr::Path(path) if names(&path.path)) => {
            call.args.iter().collect()
        }
        Expr::Struct(literal)
            if names(&literal.path) && literal.fields.len() == record.fields.len() =>
        {
            record
                .fields
                .iter()
                .filter_map(|(name, _)| {
                    Some(
                        &literal
                            .fields
                            .iter()
                            .find(|field| member_name(&field.member) == *name)?
                            .expr,
                    )
                })
                .collect()
        }
        _ => return Ok(None),
    };
    (parts.len() == record.fields.len())
        .then(|| {
            parts
                .iter()
                .zip(&record.fields)
                .map(|(part, (_, shape))| datum(part, shape, room))
                .collect()
        })
        .transpose()
}

fn described(shape: &Shape) -> String {
    let form = |record: &Record| {
        let holes = record
            .fields
            .iter()
            .map(|(name, _)| {
                if record.is_positional() {
                    "_".into()
                } else {
                    format!("{name}: _")
                }
            })
            .collect::<Vec<String>>()
            .join(", ");
        match &*record.name {
            ".." | "..=" => format!("`_{}_`", record.name),
            name if holes.is_empty() && !name.is_empty() => format!("`{name}`"),
            name if record.is_positional() => format!("`{name}({holes})`"),
            name => format!("`{name} {{ {holes} }}`"),
        }
    };
    match shape {
        Shape::Unsigned(bits) => format!("an unsigned integer of {bits} bits"),
        Shape::Signed(bits) => format!("a signed integer of {bits} bits"),
        Shape::Big => "a natural number".into(),
        Shape::Bool => "`true` or `false`".into(),
        Shape::Char => "a character, such as `'a'`".into(),
        Shape::Text => "a string in double quotes".into(),
        Shape::List(_, None) => "a list, such as `[1, 2]`".into(),
        Shape::List(_, Some(length)) => format!("a list of {length} items"),
        Shape::Record(record) => form(record),
        Shape::Enum(variants) => variants.iter().map(form).collect::<Vec<_>>().join(" or "),
    }
}
