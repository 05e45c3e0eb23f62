//! Calls, methods and closures.

use num_bigint::BigInt;
use num_integer::Integer;
use proc_macro2::Span;
use syn::Expr as Written;

use super::signatures::Signature;
use super::written_types::floats;
use super::{ExitKind, Inference};
use crate::edits::{Assumption, Edit};
use crate::error::{Error, Result};
use crate::macros::unbracketed;
use crate::program::{Author, Code, Routine, name_of};
use crate::tree::{Closure, Expr, Kind};
use crate::types::{Head, Ty};

/// The methods that panic on overflow only where the caller's profile checks for it.
const INHERITING_OVERFLOW: [&str; 5] = ["abs", "pow", "sum", "product", "next_power_of_two"];
/// The methods of an iterator that leave the rest of it to the caller.
const BORROWING: [&str; 8] = [
    "next",
    "next_back",
    "nth",
    "any",
    "all",
    "find",
    "position",
    "by_ref",
];
/// The methods whose result has whichever type the caller wants.
const OPEN_ENDED: [&str; 2] = ["random", "into"];
/// The methods of the traits that a type parameter may have.
const TRAIT_METHODS: [&str; 12] = [
    "clone",
    "cmp",
    "partial_cmp",
    "eq",
    "ne",
    "lt",
    "le",
    "gt",
    "ge",
    "min",
    "max",
    "clamp",
];

impl<'a> Inference<'a, '_> {
    pub(super) fn call(&mut self, call: &syn::ExprCall, span: Span) -> Result<Expr<'a>> {
        let callee = self.operand(&call.func);
        let arguments: Vec<&Written> = call.args.iter().collect();
        if self.solution.is_open(&callee.ty) {
            let function = Head::Function.of((0..=arguments.len()).map(|_| self.solution.fresh()));
            self.unify(&callee.ty, &function, span)?;
        }
        self.apply(callee, Vec::new(), &arguments, span)
    }

    /// A call with the arguments `ready`, and then those that are `written`.
    fn apply(
        &mut self,
        callee: Expr<'a>,
        ready: Vec<Expr<'a>>,
        written: &[&Written],
        span: Span,
    ) -> Result<Expr<'a>> {
        let function = self.solution.shallow(&callee.ty);
        let Some((result, parameters)) = function
            .arguments
            .split_last()
            .filter(|_| function.head == Head::Function)
        else {
            return Err(Error::ill_typed(
                span,
                format!("`{}` is no function", self.show(&function)),
            ));
        };
        if parameters.len() != ready.len() + written.len() {
            let taken = parameters.len().saturating_sub(ready.len());
            return Err(Error::ill_typed(
                span,
                format!(
                    "this takes {taken} arguments, and {} are given",
                    written.len()
                ),
            ));
        }
        let (first, rest) = parameters.split_at(ready.len());
        let mut arguments = ready
            .into_iter()
            .zip(first)
            .map(|(argument, ty)| self.coerce(argument, ty, span))
            .collect::<Result<Vec<_>>>()?;
        // As in rustc, closures come last, so that the other arguments can settle their parameters' types.
        let is_closure = |argument: &Written| matches!(unbracketed(argument), Written::Closure(_));
        let early: Vec<_> = written
            .iter()
            .zip(rest)
            .map(|(argument, ty)| (!is_closure(argument)).then(|| self.check(argument, ty)))
            .collect();
        for ((checked, argument), ty) in early.into_iter().zip(written).zip(rest) {
            arguments.push(checked.unwrap_or_else(|| self.check(argument, ty)));
        }
        Ok(Expr::new(
            Kind::Call(callee, arguments),
            result.clone(),
            span,
        ))
    }

    pub(super) fn call_library(
        &mut self,
        name: &str,
        arguments: Vec<Expr<'a>>,
        span: Span,
    ) -> Result<Expr<'a>> {
        let routine = self
            .program
            .library
            .function(name, Author::Library)
            .expect("the library has the function");
        let signature = self.signature(routine, None)?;
        let callee = self.mention(routine, signature, span);
        self.apply(callee, arguments, &[], span)
    }

    /// A call of one of the library's methods, which may be private.
    pub(super) fn call_method(
        &mut self,
        receiver: Expr<'a>,
        name: &str,
        mut arguments: Vec<Expr<'a>>,
        span: Span,
    ) -> Result<Expr<'a>> {
        let receiver = self.peeled(receiver);
        let owner = self.known(&receiver.ty, span)?;
        let routine = self
            .associated(&owner, name, Author::Library)
            .ok_or_else(|| self.no_method(&owner, &syn::Ident::new(name, span)))?;
        let signature = self
            .instantiate(routine, &[], Some(&owner), &[])
            .map_err(|error| Error::ill_typed(span, error.message))?;
        arguments.insert(0, self.receiver(receiver, &signature));
        let callee = self.mention(routine, signature, span);
        self.apply(callee, arguments, &[], span)
    }

    /// The receiver, borrowed if the method wants that.
    fn receiver(&self, receiver: Expr<'a>, signature: &Signature) -> Expr<'a> {
        if signature
            .parameters
            .first()
            .is_none_or(|first| self.head(first) != Head::Mut)
        {
            return receiver;
        }
        let (ty, span) = (Head::Mut.of([receiver.ty.clone()]), receiver.span);
        Expr::new(Kind::Borrow(receiver, true), ty, span)
    }

    /// `IntoIterator::into_iter`
    pub(super) fn iterator(&mut self, source: Expr<'a>) -> Result<Expr<'a>> {
        let (span, ty) = (source.span, self.known(&source.ty, source.span)?);
        if self.builtin_name(&ty) == "Iter" {
            return Ok(source);
        }
        let name = if ty.head == Head::Mut {
            "iter_mut"
        } else {
            "into_iter"
        };
        if self
            .associated(&self.stripped(&ty), name, Author::Library)
            .is_none()
        {
            return Err(Error::ill_typed(
                span,
                format!("`{}` cannot be iterated", self.show(&ty)),
            ));
        }
        self.call_method(source, name, Vec::new(), span)
    }

    pub(super) fn method_call(
        &mut self,
        node: &Written,
        call: &syn::ExprMethodCall,
    ) -> Result<Expr<'a>> {
        let (name, span, author) = (name_of(&call.method), call.method.span(), self.scope.author);
        let receiver = self.infer(&call.receiver, None);
        if name == "into_iter" && self.head(&receiver.ty) == Head::Mut {
            return self.iterator(receiver);
        }
        let mut receiver = self.peeled(receiver);
        let mut owner = self.known(&receiver.ty, &*call.receiver)?;
        let iterator = self.fresh_adt(self.program.builtin("Iter"));
        let is_own = |routine: Routine<'a>| {
            routine.owner.is_some_and(
                |owner| matches!(owner.ty, syn::Type::Path(ty) if !ty.path.is_ident("T")),
            )
        };
        let is_range = self.builtin_name(&owner).starts_with("Range");
        if is_range
            && (name == "into_iter"
                || name != "clone" && !self.associated(&owner, &name, author).is_some_and(is_own))
        {
            if receiver.is_place() && BORROWING.contains(&&*name) {
                return Err(Error::outside(
                    span,
                    &format!("`{name}` on a range in a variable"),
                    "call it on the range itself, or on a `clone()` of it",
                ));
            }
            if name == "into_iter" {
                return Ok(receiver);
            }
            self.note_iteration(&call.receiver, &owner, &iterator);
            receiver = self.iterator(receiver)?;
            owner = self.solution.shallow(&receiver.ty);
        }
        if let (true, "get" | "get_mut", [index]) = (
            owner.head.is_list(),
            &*name,
            &call.args.iter().collect::<Vec<_>>()[..],
        ) {
            let index = self.infer(index, None);
            let name = if self.is_window(&index)? {
                format!("{name}_window")
            } else {
                name
            };
            return self.call_method(receiver, &name, vec![index], span);
        }
        let routine = self
            .associated(&owner, &name, author)
            .filter(|routine| routine.receiver().is_some());
        let routine = routine.ok_or_else(|| self.no_method(&owner, &call.method))?;
        if routine.author == Author::User
            && TRAIT_METHODS.contains(&&*name)
            && self.scope.types.iter().any(|(parameter, ty)| {
                parameter != "Self" && ty.mentions(&|head| head == owner.head)
            })
        {
            return Err(Error::outside(
                span,
                &format!("in generic code, a method that hides the derived `{name}`"),
                "rename the method",
            ));
        }
        let turbofish = self.type_arguments(call.turbofish.iter().flat_map(|list| &list.args))?;
        let signature = self
            .instantiate(routine, &[], Some(&owner), &turbofish)
            .map_err(|error| {
                if routine.author == Author::User {
                    error
                } else {
                    Error::ill_typed(span, error.message)
                }
            })?;
        self.check_overflow(node, routine, &signature);
        if routine.author == Author::Library && OPEN_ENDED.contains(&&*name) {
            self.edit(node, Edit::Ascribe, &signature.result);
        }
        if owner.head == Head::Generator
            || matches!(&*name, "choose" | "shuffle") && routine.author == Author::Library
        {
            self.assume(Assumption {
                written: name.clone(),
                meaning: name.clone(),
                span,
            });
        }
        let mut ready = vec![self.receiver(receiver, &signature)];
        let mut written: Vec<&Written> = call.args.iter().collect();
        if owner.head == Head::Generator {
            match (&*name, &written[..]) {
                ("random_bool", [probability]) => ready.extend(self.probability(probability)?),
                ("random_range", [range]) => {
                    let range = self.infer(range, None);
                    let bound = self
                        .known(&range.ty, span)?
                        .arguments
                        .first()
                        .cloned()
                        .unwrap_or_else(Ty::unit);
                    self.unify(&bound, &signature.result, span)?;
                    self.numbers.push((bound, span));
                    ready.push(range);
                }
                ("random", _) => self.numbers.push((signature.result.clone(), span)),
                _ => {}
            }
            if ready.len() > 1 {
                written.clear();
            }
        }
        let callee = self.mention(routine, signature, span);
        self.apply(callee, ready, &written, span)
    }

    /// Records the edit for a use of a method such as `pow`.
    pub(super) fn check_overflow(
        &mut self,
        node: &Written,
        routine: Routine<'a>,
        signature: &Signature,
    ) {
        if routine.author == Author::Library
            && let Some(name) = INHERITING_OVERFLOW.iter().find(|name| routine.name == name)
        {
            self.edit(node, Edit::Checked(name), &signature.result);
        }
    }

    /// The numerator and the denominator of the decimal that `random_bool` takes.
    fn probability(&mut self, at: &Written) -> Result<[Expr<'a>; 2]> {
        let mut written = at;
        if let Written::Path(path) = unbracketed(written)
            && let Some(Code::Constant(_, value)) = self.constant_named(&path.path)
        {
            written = value;
        }
        let Written::Lit(syn::ExprLit {
            lit: syn::Lit::Float(decimal),
            ..
        }) = unbracketed(written)
        else {
            return Err(floats(at));
        };
        let (digits, exponent) = decimal
            .base10_digits()
            .split_once(['e', 'E'])
            .unwrap_or((decimal.base10_digits(), "0"));
        let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
        let (Ok(numerator), Ok(exponent)) = (
            format!("{whole}{fraction}").parse::<BigInt>(),
            exponent.parse::<i8>(),
        ) else {
            return Err(floats(at));
        };
        let power = |exponent: usize| BigInt::from(10).pow(exponent as u32);
        let numerator = numerator * power(exponent.max(0).unsigned_abs().into());
        let denominator = power(fraction.len() + usize::from(exponent.min(0).unsigned_abs()));
        let divisor = numerator.gcd(&denominator);
        Ok([numerator, denominator]
            .map(|part| Expr::number(part / &divisor, Head::Big.ty(), decimal.span())))
    }

    pub(super) fn closure(
        &mut self,
        written: &syn::ExprClosure,
        hint: Option<&Ty>,
        span: Span,
    ) -> Result<Expr<'a>> {
        if let Some(keyword) = &written.asyncness {
            return Err(Error::outside(keyword, "`async`", "write a plain closure"));
        }
        let ty = Head::Function.of((0..=written.inputs.len()).map(|_| self.solution.fresh()));
        if let Some(hint) = hint {
            self.solution.unify(&ty, hint);
        }
        let result = &ty.arguments[written.inputs.len()];
        if let syn::ReturnType::Type(_, declared) = &written.output {
            let declared = self.ty(declared)?;
            self.unify(&declared, result, &written.output)?;
        }
        let (variables, made, uses) = (self.variables.len(), self.made, self.uses.len());
        let parameters = written
            .inputs
            .iter()
            .zip(&*ty.arguments)
            .map(|(input, ty)| self.pattern(input, ty))
            .collect();
        let outer = std::mem::take(&mut self.exits);
        let body = self.exit(ExitKind::Function, None, result.clone(), |this| {
            this.check(&written.body, result)
        });
        self.exits = outer;
        self.variables.truncate(variables);
        let mut moved: Vec<_> = self.uses[uses..]
            .iter()
            .copied()
            .filter(|&local| written.capture.is_some() && local <= made)
            .collect();
        moved.sort_unstable();
        moved.dedup();
        Ok(Expr::new(
            Kind::Closure(
                Closure {
                    parameters,
                    body,
                    moved,
                }
                .into(),
            ),
            ty,
            span,
        ))
    }
}
