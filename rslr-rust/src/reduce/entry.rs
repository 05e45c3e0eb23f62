//! A function as it is called from outside: its parameters are inputs, and some of those are sizes.

use proc_macro2::Span;
use rslr_runtime::model::{Record, Shape};

use super::values::{Place, Value};
use super::{Bodies, Reduced, Reducer, Stop};
use crate::error::{Error, Result};
use crate::infer::{Signature, field_types};
use crate::ir::{Atom, Function, Input, Role, Sort};
use crate::limits;
use crate::parameters::{Parameter, owned, parameters};
use crate::program::{Author, Program, Routine, member_name, name_of};
use crate::types::{Head, Int, Ty};

/// What a function takes and gives, where all of that is data.
pub struct Interface {
    /// The parameters, without the generator and without their `&mut`s.
    pub parameters: Vec<Ty>,
    /// The returned value unless it is `()`, and then each `&mut` parameter. One stands alone, and several make a tuple.
    pub result: Ty,
    pub parameter_shapes: Vec<Shape>,
    pub result_shape: Shape,
}

/// The interface, unless the function takes or gives what is known only where it is called.
pub fn interface(
    program: &Program<'_>,
    signature: &Signature,
    at: Span,
) -> Result<Option<Interface>> {
    let taken = signature
        .parameters
        .iter()
        .filter(|ty| ty.head != Head::Generator);
    let parameters: Vec<Ty> = taken.clone().map(owned).cloned().collect();
    let changed = taken.filter(|ty| ty.head == Head::Mut).map(owned);
    let mut results: Vec<Ty> = [&signature.result]
        .into_iter()
        .filter(|ty| **ty != Ty::unit())
        .chain(changed)
        .cloned()
        .collect();
    let result = if results.len() == 1 {
        results.remove(0)
    } else {
        Head::Tuple.of(results)
    };
    let shapes = parameters
        .iter()
        .chain([&result])
        .map(|ty| shape(program, ty, &mut { limits::TYPE_PARTS }, at))
        .collect::<Result<Option<Vec<_>>>>()?;
    Ok(shapes.and_then(|mut shapes| {
        Some(Interface {
            parameters,
            result,
            result_shape: shapes.pop()?,
            parameter_shapes: shapes,
        })
    }))
}

fn shape(program: &Program<'_>, ty: &Ty, room: &mut usize, at: Span) -> Result<Option<Shape>> {
    *room = room.checked_sub(1).ok_or_else(|| limits::passed(at, limits::TYPE_PARTS, "parts in a type").help("a type must not contain itself: for a tree, keep the nodes in a `Vec`, and link them by index"))?;
    let mut record = |name: String, names: Vec<String>, types: &[Ty]| -> Result<Option<Record>> {
        let shapes = types
            .iter()
            .map(|ty| rslr_core::support::stack::grow(|| shape(program, ty, room, at)))
            .collect::<Result<Option<Vec<_>>>>()?;
        Ok(shapes.map(|shapes| Record {
            name,
            fields: names.into_iter().zip(shapes).collect(),
        }))
    };
    Ok(match ty.head {
        Head::Int(int) => Some(if int.is_signed {
            Shape::Signed(int.bits)
        } else {
            Shape::Unsigned(int.bits)
        }),
        Head::Bool => Some(Shape::Bool),
        Head::Char => Some(Shape::Char),
        Head::Big => Some(Shape::Big),
        Head::Str => Some(Shape::Text),
        Head::Slice | Head::Vec => shape(program, &ty.arguments[0], room, at)?
            .map(|item| Shape::List(Box::new(item), None)),
        Head::Array(length) => shape(program, &ty.arguments[0], room, at)?
            .map(|item| Shape::List(Box::new(item), Some(length))),
        Head::Tuple => {
            record(String::new(), program.field_names(ty, 0), &ty.arguments)?.map(Shape::Record)
        }
        Head::Adt(adt) => {
            let adt = &program.adts[adt];
            let variants = adt.variants.iter().enumerate().map(|(rank, variant)| {
                let name = match (adt.author, name_of(variant.name)) {
                    (Author::Library, name) if name == "Range" => "..".into(),
                    (Author::Library, name) if name == "RangeInclusive" => "..=".into(),
                    (_, name) => name,
                };
                record(
                    name,
                    variant.field_names(),
                    &field_types(program, ty, rank)?,
                )
            });
            variants
                .collect::<Result<Option<Vec<_>>>>()?
                .map(|mut variants| {
                    if adt.is_enum {
                        Shape::Enum(variants)
                    } else {
                        Shape::Record(variants.remove(0))
                    }
                })
        }
        Head::Unknown(_) | Head::Generator | Head::Mut | Head::Function => None,
    })
}

/// A parameter, or a part of one.
#[derive(Clone)]
struct Part<'a> {
    name: String,
    /// The pattern that takes it apart, whose names are better than a path.
    pattern: Option<&'a syn::Pat>,
    span: Span,
    /// Whether it is inside a list or an enum, where no integer is a size.
    is_inner: bool,
    is_parameter: bool,
    is_marked: bool,
}

impl Part<'_> {
    fn field(&self, member: &str) -> Self {
        let mut pattern = self.pattern;
        while let Some(syn::Pat::Reference(reference)) = pattern {
            pattern = Some(&reference.pat);
        }
        let pattern = match pattern {
            Some(
                syn::Pat::Tuple(syn::PatTuple { elems, .. })
                | syn::Pat::TupleStruct(syn::PatTupleStruct { elems, .. }),
            ) => member.parse().ok().and_then(|index| {
                elems
                    .iter()
                    .take_while(|part| !matches!(part, syn::Pat::Rest(_)))
                    .nth(index)
            }),
            Some(syn::Pat::Struct(record)) => record
                .fields
                .iter()
                .find(|field| member_name(&field.member) == member)
                .map(|field| &*field.pat),
            _ => None,
        };
        let field = Part {
            pattern,
            ..self.part(&format!(".{member}"), false)
        };
        match pattern {
            Some(syn::Pat::Ident(name)) => Part {
                name: name_of(&name.ident),
                ..field
            },
            _ => field,
        }
    }

    fn part(&self, suffix: &str, is_inner: bool) -> Self {
        Part {
            name: format!("{}{suffix}", self.name),
            pattern: None,
            is_inner: self.is_inner || is_inner,
            is_parameter: false,
            is_marked: false,
            ..*self
        }
    }
}

pub fn reduce<'a>(
    program: &Program<'a>,
    bodies: &mut Bodies<'a>,
    routine: Routine<'a>,
    signature: &Signature,
    interface: &Interface,
) -> Result<Function> {
    let mut reducer = Reducer {
        program,
        bodies,
        function: Function::default(),
        code: Vec::new(),
        frames: Vec::new(),
        site: routine.name.span(),
        labels: 0,
        steps: 0,
        depth: 0,
    };
    let result = match reducer.entry(routine, signature) {
        Err(Stop::Diverged) => reducer.zero(&interface.result),
        result => result,
    };
    match result {
        Err(Stop::Rejected(error)) => Err(error),
        result => Ok(Function {
            results: result.map(|value| value.atoms()).unwrap_or_default(),
            body: reducer.code,
            ..reducer.function
        }),
    }
}

impl<'a> Reducer<'a, '_> {
    fn entry(&mut self, routine: Routine<'a>, signature: &Signature) -> Reduced<Value<'a>> {
        let (mut arguments, mut changed): (_, Vec<Place<'a>>) = (Vec::new(), Vec::new());
        for Parameter {
            name,
            ty,
            span,
            written,
            is_marked,
        } in parameters(routine, signature)
        {
            if is_marked && !matches!(owned(ty).head, Head::Int(_)) {
                return Err(Error::ill_typed(span, "only an integer can have `#[size]`")
                    .help("the length of a list and the digits of a `BigUint` are sizes already")
                    .into());
            }
            let zero = self.zero(owned(ty))?;
            let mut value = self.input(
                &zero,
                owned(ty),
                &Part {
                    name: name.clone(),
                    pattern: written.map(|typed| &*typed.pat),
                    span,
                    is_inner: false,
                    is_parameter: true,
                    is_marked,
                },
            )?;
            self.christen(&value, owned(ty), &name);
            if ty.head == Head::Mut {
                let place = self.stored(value);
                self.christen(&place.atoms, owned(ty), &name);
                changed.push(place.clone());
                value = Value::Mut(Box::new(place));
            }
            arguments.push(value);
        }
        let returned = self.call_routine(routine, &signature.arguments, arguments)?;
        let results = [returned]
            .into_iter()
            .chain(changed.iter().map(|place| self.read(place)))
            .collect();
        Ok(self.compact(Value::Record(results)))
    }

    fn input_atom(&mut self, like: &Atom, role: Role, part: &Part<'_>) -> Atom {
        let atom = self.variable(like.sort());
        let fixed = if let (Role::Fixed(length), 0) = (&role, like.sort().depth) {
            Some(Atom::number(*length, Sort::USIZE))
        } else {
            None
        };
        self.function.inputs.push(Input {
            var: self.function.variables.len() - 1,
            role,
            span: part.span,
        });
        fixed.filter(|_| !part.is_inner).unwrap_or(atom)
    }

    /// A value with the structure of `like`, whose atoms are new inputs.
    fn input(&mut self, like: &Value<'a>, ty: &Ty, part: &Part<'_>) -> Reduced<Value<'a>> {
        Ok(match like {
            Value::Number(atom) => {
                let role = match ty.head {
                    Head::Big => Role::Size(format!("{}.bits()", part.name)),
                    _ if part.is_marked || ty.head == Head::Int(Int::USIZE) && !part.is_inner => {
                        Role::Size(part.name.clone())
                    }
                    _ => Role::Data(part.name.clone(), part.is_parameter),
                };
                Value::Number(self.input_atom(atom, role, part))
            }
            Value::List { length, items, .. } => {
                let role = if let Head::Array(length) = ty.head {
                    Role::Fixed(length)
                } else {
                    Role::Size(format!("{}.len()", part.name))
                };
                let length = self.input_atom(length, role, part);
                let items = self.input(
                    items,
                    &ty.item().expect("a list has items"),
                    &part.part("[_]", true),
                )?;
                Value::List {
                    length,
                    start: None,
                    items: Box::new(items),
                }
            }
            Value::Record(parts) if self.is_enum(ty) => {
                let mut values =
                    vec![self.input(&parts[0], &Head::Bool.ty(), &part.part("", true))?];
                for (rank, variant) in parts[1..].iter().enumerate() {
                    values.push(self.input_fields(variant, ty, rank, &part.part("", true))?);
                }
                Value::Record(values)
            }
            _ => self.input_fields(like, ty, 0, part)?,
        })
    }

    fn input_fields(
        &mut self,
        like: &Value<'a>,
        ty: &Ty,
        rank: usize,
        part: &Part<'_>,
    ) -> Reduced<Value<'a>> {
        let Value::Record(fields) = like else {
            return Err(self.missing(like));
        };

        let fields = fields
            .iter()
            .zip(field_types(self.program, ty, rank)?)
            .zip(self.program.field_names(ty, rank));
        Ok(Value::Record(
            fields
                .map(|((field, ty), name)| self.input(field, &ty, &part.field(&name)))
                .collect::<Reduced<_>>()?,
        ))
    }
}
