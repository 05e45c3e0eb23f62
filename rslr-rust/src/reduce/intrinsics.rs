//! The library's functions that have no body, since the subset cannot say what they do.

use super::values::{Value, scalar_sort};
use super::{Reduced, Reducer, Stop};
use crate::error::Error;
use crate::ir::{Arithmetic, Atom, Op, Sort, Stmt};
use crate::types::{Head, Int, Ty};

/// The text, if it is a constant. Its bytes follow the leading 1 of its array.
fn known_text(text: &Value<'_>) -> Option<String> {
    let (_, bytes) = text.atoms().last()?.value()?.to_bytes_be();
    String::from_utf8(bytes.get(1..)?.to_vec()).ok()
}

impl<'a> Reducer<'a, '_> {
    /// A call whose number and order among others cannot matter, since it only gives a value.
    fn pure_call(&mut self, function: Value<'a>, argument: Value<'a>) -> Reduced<Value<'a>> {
        let first_own = self.function.variables.len();
        let (code, value) = self.collect(|this| this.call(function, vec![argument]));
        let mut has_effect = false;
        for statement in &code {
            statement.walk(&mut |inner| has_effect |= matches!(inner, Stmt::Assign { var, op, .. } if *var < first_own || matches!(op, Op::Draw | Op::Chance)));
        }
        if has_effect {
            return Err(Error::outside(self.site, "a key that draws or changes a variable", "Rust leaves open how often it is called. Compute the keys first, and sort pairs of a key and an item").into());
        }
        self.code.extend(code);
        value
    }

    pub(super) fn intrinsic(
        &mut self,
        name: &str,
        types: &[Ty],
        arguments: Vec<Value<'a>>,
    ) -> Reduced<Value<'a>> {
        let ordering = Head::Adt(self.program.builtin("Ordering")).ty();
        match (name, &arguments[..]) {
            ("length", [Value::List { length, .. }]) => Ok(Value::Number(length.clone())),
            ("empty", []) => self.zero(&Head::Vec.of([types[0].clone()])),
            ("append_item", [Value::Mut(place), item]) => {
                let list = self.read(place);
                let list = self.pushed(list, item.clone())?;
                self.write(place, list).map(|()| Value::unit())
            }
            ("drop_items", [Value::Mut(place), Value::Number(count)]) => {
                let Value::List {
                    length,
                    start,
                    items,
                } = self.read(place)
                else {
                    return Err(self.missing(&place.atoms));
                };
                let items = Box::new(items.map(&mut |array| {
                    self.op(Op::Drop, [array.clone(), count.clone()], array.sort())
                }));
                let length = self.op(
                    Op::Exact(Arithmetic::Sub),
                    [length, count.clone()],
                    Sort::USIZE,
                );
                self.write(
                    place,
                    Value::List {
                        length,
                        start,
                        items,
                    },
                )
                .map(|()| Value::unit())
            }
            ("duplicate", [value]) => {
                self.charge_clone(value, &types[0], &[])?;
                Ok(value.clone())
            }
            ("order", [left, right]) => {
                let tag = self.order((left.clone(), right.clone(), types[0].clone()), "Ord")?;
                let Value::Record(mut parts) = self.zero(&ordering)? else {
                    unreachable!("an enum is a record")
                };
                parts[0] = Value::Number(tag);
                Ok(Value::Record(parts))
            }
            ("first_given", [step]) => self.first_given(
                step.clone(),
                &Head::Adt(self.program.builtin("Option")).of([types[0].clone()]),
            ),
            ("default_value", []) => self.default(&types[0]),
            ("reinterpret", [value @ Value::List { .. }]) if types[0].item() == types[1].item() => {
                Ok(value.clone())
            }
            ("convert", [value @ Value::List { .. }]) if types[0].item() == types[1].item() => {
                self.intrinsic("duplicate", types, vec![value.clone()])
            }
            ("fixed_length", []) => match types[0].head {
                Head::Array(length) => Ok(Value::Number(Atom::number(length, Sort::USIZE))),
                _ => Err(
                    Error::ill_typed(self.site, "the array's type must be known here")
                        .help("write it out, as in `let word: [u8; 4] = …`")
                        .into(),
                ),
            },
            ("holds_mut", []) => Ok(Value::Number(Atom::truth(
                types[0].mentions(&|head| head == Head::Mut),
            ))),
            ("pure_call", [function, argument]) => {
                self.pure_call(function.clone(), argument.clone())
            }
            ("fail", texts) => {
                let why = texts.iter().find_map(known_text).unwrap_or_default();
                self.check(Atom::truth(true), &why).and(Err(Stop::Diverged))
            }
            ("read", [Value::Mut(place)]) => Ok(self.read(place)),
            ("read", [value]) => Ok(value.clone()),
            ("is_integer", _) => Ok(Value::Number(Atom::truth(matches!(
                types[0].head,
                Head::Int(_)
            )))),
            ("is_known", [value]) => Ok(Value::Number(Atom::truth(
                value.atoms().iter().all(|atom| atom.value().is_some()),
            ))),
            ("unsupported", _) => Err(Error::ill_typed(
                self.site,
                "this iterator has no known length, or cannot run backwards",
            )
            .help("`collect` it into a `Vec` first")
            .into()),
            _ => {
                let operands = arguments
                    .into_iter()
                    .map(|argument| self.number(argument))
                    .collect::<Reduced<Vec<_>>>()?;
                self.on_numbers(name, types, operands).map(Value::Number)
            }
        }
    }

    fn on_numbers(&mut self, name: &str, types: &[Ty], operands: Vec<Atom>) -> Reduced<Atom> {
        let sort_at = |index: usize| {
            types
                .get(index)
                .and_then(|ty| scalar_sort(ty.head))
                .ok_or_else(|| {
                    Error::ill_typed(self.site, "expected a number here")
                        .help("if the type is unknown here, write it out")
                })
        };
        let sort = sort_at(0)?;
        let int = || {
            sort.int
                .ok_or_else(|| Error::ill_typed(self.site, "expected a primitive integer here"))
        };
        let (op, sort) = match name {
            "least" if types[0].head == Head::Char => {
                return Err(Error::outside(
                    self.site,
                    "a random `char`",
                    "draw a byte, and cast it",
                )
                .into());
            }
            "least" => return Ok(Atom::number(int()?.least(), sort)),
            "greatest" => return Ok(Atom::number(int()?.greatest(), sort)),
            "width" => return Ok(Atom::number(int()?.bits, Sort::of(Int::U32))),
            "add_overflows" => return Ok(self.overflows(Arithmetic::Add, &operands)),
            "sub_overflows" => return Ok(self.overflows(Arithmetic::Sub, &operands)),
            "mul_overflows" => return Ok(self.overflows(Arithmetic::Mul, &operands)),
            "add_wrapping" => (Op::Wrapping(Arithmetic::Add), sort),
            "sub_wrapping" => (Op::Wrapping(Arithmetic::Sub), sort),
            "mul_wrapping" => (Op::Wrapping(Arithmetic::Mul), sort),
            "smaller" => (Op::Min, sort),
            "larger" => (Op::Max, sort),
            "within" => (Op::Within, sort),
            "data" => (Op::Data, sort),
            "gap" => (
                Op::Gap,
                Sort::of(Int {
                    is_signed: false,
                    ..int()?
                }),
            ),
            "digits" => (Op::Bits, Sort::of(Int::unsigned(64))),
            "convert" => (Op::Convert, sort_at(1)?),
            "pow_mod" => (Op::PowMod, sort),
            "draw" => (Op::Draw, Sort::of(int()?)),
            "chance" => (Op::Chance, Sort::BOOL),
            _ => return Err(Error::ill_typed(self.site, "this does not take these types").into()),
        };
        Ok(self.op(op, operands, sort))
    }
}
