//! The function that an error suggests for a claim about all inputs: it calls one that has sizes, and has none.

use quote::ToTokens;
use syn::Type;

use crate::infer::{Signature, Solution, field_types};
use crate::parameters::{Parameter, owned, parameters};
use crate::program::{Code, Program, Routine, name_of};
use crate::types::{Head, Int, Ty};

const LENGTH: u64 = 3;

/// A type of fixed width, and the expression that makes an argument from a value of it.
type StandIn = (Ty, String);

/// The wrapper's text, unless a size is in a struct or behind an alias, where only the author knows what to build.
pub fn wrapper(
    program: &Program<'_>,
    routine: Routine<'_>,
    signature: &Signature,
) -> Option<String> {
    let Code::Function(header, _) = routine.code else {
        return None;
    };
    let show = |ty: &Ty| Solution::new(program).show(ty, program);
    let (mut taken, mut steps, mut passed) = (Vec::new(), String::new(), Vec::new());
    let mut results: Vec<(String, String)> = Vec::new();
    for Parameter {
        name,
        ty,
        written,
        is_marked,
        ..
    } in parameters(routine, signature)
    {
        let name = if syn::parse_str::<syn::Ident>(&name).is_ok() {
            name
        } else {
            format!("r#{name}")
        };
        if ty.head == Head::Generator {
            taken.push(format!("{name}: &mut impl Rng"));
            passed.push(name);
            continue;
        }
        let (written, is_borrowed) = match &*written?.ty {
            Type::Reference(reference) => (&*reference.elem, true),
            written => (written, false),
        };
        let (fixed, argument) = if is_marked {
            small_number(program, owned(ty), &name)
        } else {
            stand_in(program, written, owned(ty), &name)?
        };
        taken.push(format!("{name}: {}", show(&fixed)));
        if ty.head == Head::Mut {
            steps += &format!("let mut {name} = {argument}; ");
            passed.push(format!("&mut {name}"));
            results.push(match written {
                Type::Slice(slice) => (name, format!("[{}; {LENGTH}]", text_of(&slice.elem))),
                _ => (name, text_of(written)),
            });
        } else {
            let borrow = if is_borrowed && ty.head != Head::Str {
                "&"
            } else {
                ""
            };
            passed.push(format!("{borrow}{argument}"));
        }
    }
    let call = format!("{}({})", routine.name, passed.join(", "));
    match &header.output {
        syn::ReturnType::Default => steps += &format!("{call}; "),
        syn::ReturnType::Type(_, written) => results.insert(0, kept(written, call)?),
    }
    let (values, types): (Vec<_>, Vec<_>) = results.into_iter().unzip();
    let [value, result] = [values, types].map(|parts| match &parts[..] {
        [only] => only.clone(),
        _ => format!("({})", parts.join(", ")),
    });
    // In the model, each type parameter is `u32`.
    let is_in_name = |c: char| c.is_alphanumeric() || c == '_';
    let settled = |piece: &str| {
        let word = piece.trim_end_matches(|c| !is_in_name(c));
        let is_parameter = header
            .generics
            .type_params()
            .any(|parameter| parameter.ident == word);
        piece.replacen(word, if is_parameter { "u32" } else { word }, 1)
    };
    let [steps, value, result]: [String; 3] = [steps, value, result].map(|text| {
        text.split_inclusive(|c| !is_in_name(c))
            .map(settled)
            .collect()
    });
    let (name, taken) = (name_of(routine.name), taken.join(", "));
    Some(if value == "()" {
        format!("pub fn small_{name}({taken}) {{ {steps}}}")
    } else {
        format!("pub fn small_{name}({taken}) -> {result} {{ {steps}{value} }}")
    })
}

fn stand_in(program: &Program<'_>, written: &Type, ty: &Ty, value: &str) -> Option<StandIn> {
    let byte = Head::Int(Int::U8).ty();
    let list = |item: &Type, length: u64, finish: &str| {
        let (fixed, made) = match &ty.arguments[0] {
            // Inside a list a `usize` is data.
            number if *number == Ty::usize() => (number.clone(), "item".into()),
            other => stand_in(program, item, other, "item")?,
        };
        let each = if made == "item" {
            String::new()
        } else {
            format!(".map(|item| {made})")
        };
        Some((
            Head::Array(length).of([fixed]),
            format!("{value}{each}{finish}"),
        ))
    };
    match (written, ty.head) {
        (_, Head::Str) => Some((
            byte,
            format!("[\"\", \"a\", \"abc\"][usize::from({value} % 3)]"),
        )),
        (Type::Reference(_), _) => None,
        (_, Head::Big | Head::Int(Int::USIZE)) => Some(small_number(program, ty, value)),
        (Type::Slice(slice), _) => list(&slice.elem, LENGTH, ""),
        (Type::Array(array), Head::Array(length)) => list(&array.elem, length, ""),
        (_, Head::Vec) => match generic(written)? {
            (name, item) if name == "Vec" => list(item, LENGTH, ".to_vec()"),
            (_, item) => list(
                item,
                LENGTH,
                &format!(".into_iter().collect::<{}>()", text_of(written)),
            ),
        },
        (Type::Tuple(tuple), _) if tuple.elems.len() > 1 => {
            let parts = tuple.elems.iter().zip(&*ty.arguments).enumerate();
            let parts = parts.map(|(place, (written, ty))| {
                stand_in(program, written, ty, &format!("{value}.{place}"))
            });
            let (types, values): (Vec<_>, Vec<_>) = parts.collect::<Option<_>>()?;
            Some((Head::Tuple.of(types), format!("({})", values.join(", "))))
        }
        _ => (!text_of(written).contains('&') && !may_have_size(program, ty))
            .then(|| (ty.clone(), value.into())),
    }
}

fn small_number(program: &Program<'_>, ty: &Ty, value: &str) -> StandIn {
    let is_signed = matches!(ty.head, Head::Int(int) if int.is_signed);
    let name = Solution::new(program).show(ty, program);
    (
        Head::Int(Int {
            is_signed,
            ..Int::U8
        })
        .ty(),
        format!("{name}::from({value} % 4)"),
    )
}

/// The type is one of a model's interface, and so does not contain itself.
fn may_have_size(program: &Program<'_>, ty: &Ty) -> bool {
    let any = |parts: &[Ty]| parts.iter().any(|part| may_have_size(program, part));
    match ty.head {
        Head::Big | Head::Str | Head::Slice | Head::Vec | Head::Int(Int::USIZE) => true,
        Head::Adt(adt) => (0..program.adts[adt].variants.len())
            .any(|rank| field_types(program, ty, rank).is_ok_and(|fields| any(&fields))),
        _ => any(&ty.arguments),
    }
}

/// The result of `call` and its type, in a form that borrows nothing from the wrapper's variables.
fn kept(written: &Type, call: String) -> Option<(String, String)> {
    let (value, ty) = match (written, generic(written)) {
        (Type::Reference(reference), _) => match &*reference.elem {
            Type::Slice(slice) => (
                format!("{call}.to_vec()"),
                format!("Vec<{}>", text_of(&slice.elem)),
            ),
            other if text_of(other) == "str" => {
                (format!("{call}.as_bytes().to_vec()"), "Vec<u8>".into())
            }
            other => (format!("{call}.clone()"), text_of(other)),
        },
        (_, Some((name, Type::Reference(item))))
            if name == "Option"
                && matches!(*item.elem, Type::Path(_))
                && text_of(&item.elem) != "str" =>
        {
            (
                format!("{call}.cloned()"),
                format!("Option<{}>", text_of(&item.elem)),
            )
        }
        _ => (call, text_of(written)),
    };
    (!ty.contains(['&', '\''])).then_some((value, ty))
}

/// The last name in a type such as `Vec<T>`, and its first argument.
fn generic(written: &Type) -> Option<(&syn::Ident, &Type)> {
    let Type::Path(path) = written else {
        return None;
    };
    let last = path.path.segments.last()?;
    let syn::PathArguments::AngleBracketed(angled) = &last.arguments else {
        return None;
    };
    match angled.args.first()? {
        syn::GenericArgument::Type(argument) => Some((&last.ident, argument)),
        _ => None,
    }
}

fn text_of(written: &Type) -> String {
    let bare = written
        .to_token_stream()
        .to_string()
        .replace(char::is_whitespace, "");
    bare.replace(',', ", ").replace(';', "; ")
}
