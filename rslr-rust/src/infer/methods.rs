//! Calls of methods.

use proc_macro2::Span;
use syn::Expr as Written;

use super::Inference;
use super::signatures::Signature;
use crate::edits::{Assumption, Edit, MethodUse};
use crate::error::{Error, Result};
use crate::program::{Author, Owner, Routine, name_of};
use crate::tree::{Expr, Kind};
use crate::types::{Head, Ty};

/// The methods that panic on overflow only where the caller's profile checks for it.
const INHERITING_OVERFLOW: [&str; 5] = ["abs", "pow", "sum", "product", "next_power_of_two"];
/// The methods of an iterator that leave the rest of it to the caller.
const BORROWING: [&str; 10] = [
    "find_map",
    "rposition",
    "next",
    "next_back",
    "nth",
    "any",
    "all",
    "find",
    "position",
    "by_ref",
];
/// The adapters that may get at items by their index, and the sources for which nobody can tell, since they run no closure.
const INDEXING: [&str; 2] = ["zip", "skip"];
const PLAIN_SOURCES: [&str; 8] = [
    "iter",
    "iter_mut",
    "bytes",
    "chars",
    "windows",
    "chunks",
    "chunks_exact",
    "chunks_mut",
];
/// The adapters that run none either.
const PLAIN_ADAPTERS: [&str; 6] = ["copied", "cloned", "enumerate", "rev", "skip", "take"];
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

/// The methods of a slice that a vector has of its own.
const OF_EVERY_LIST: [&str; 5] = ["to_owned", "len", "is_empty", "as_slice", "as_mut_slice"];

/// The call, if a trait's method of the same name would come first. One that comes at the same time is rustc's error.
pub(super) fn exposed(routine: Routine<'_>, owner: Ty, span: Span) -> Option<MethodUse> {
    let is_of_slice = matches!(routine.owner?.ty, syn::Type::Slice(_));
    let is_shared = OF_EVERY_LIST.iter().any(|name| routine.name == name);
    let earlier = match &routine.receiver()?.kind {
        syn::ReceiverKind::Reference(..)
            if is_of_slice && owner.head != Head::Slice && !is_shared =>
        {
            3
        }
        syn::ReceiverKind::Reference(_, _, mutability) => 1 + usize::from(mutability.is_some()),
        _ => return None,
    };
    let mut name = routine.name.clone();
    name.set_span(span);
    Some(MethodUse {
        name,
        owner,
        earlier,
    })
}

fn may_run_closure(mut iterator: &Written) -> bool {
    while let Written::MethodCall(call) = iterator {
        if !PLAIN_ADAPTERS.iter().any(|name| call.method == name) {
            return !PLAIN_SOURCES.iter().any(|name| call.method == name);
        }
        iterator = &call.receiver;
    }
    true
}

impl<'a> Inference<'a, '_> {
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
        hint: Option<&Ty>,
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
                    "call it on the range as it is written, or keep a counter in its place",
                ));
            }
            if name == "into_iter" {
                return Ok(receiver);
            }
            self.note_iteration(&call.receiver, &owner, &iterator);
            receiver = self.iterator(receiver)?;
            owner = self.solution.shallow(&receiver.ty);
        }
        if let (true, "get" | "get_mut" | "drain", [index]) = (
            owner.head.is_list(),
            &*name,
            &call.args.iter().collect::<Vec<_>>()[..],
        ) {
            let index = self.infer(index, None);
            if let Some(routine) = self.associated(&owner, &name, Author::Library) {
                self.confirm_method(call, routine, &owner);
            }
            let name = if self.is_window(&index)? && name != "drain" {
                format!("{name}_window")
            } else {
                name
            };
            return self.call_method(receiver, &name, vec![index], span);
        }
        // A `VecDeque` is taken for a `Vec`, and this is the one method in which they differ.
        if name == "remove"
            && owner.head.is_list()
            && self.is_users()
            && self.program.has_word("VecDeque")
        {
            return Err(Error::outside(
                span,
                "`remove`, beside a `VecDeque`,",
                "write `drain(i..=i)`, or use `Vec`s alone",
            ));
        }
        let turbofish = self.type_arguments(call.turbofish.iter().flat_map(|list| &list.args))?;
        let routine = match self.special_case(&owner, &name, turbofish.first().or(hint)) {
            Some(private) => self.associated(&owner, private, Author::Library),
            None => self
                .associated(&owner, &name, author)
                .filter(|routine| routine.receiver().is_some()),
        };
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

        let signature = self
            .instantiate(routine, &[], Some(&owner), &turbofish)
            .map_err(|error| {
                if routine.author == Author::User {
                    error
                } else {
                    Error::ill_typed(span, error.message)
                }
            })?;
        let is_indexed = INDEXING.contains(&&*name) && self.builtin_name(&owner) == "Iter";
        if is_indexed && !is_range && may_run_closure(&call.receiver) {
            self.edit(&*call.receiver, Edit::OneByOne, &Ty::usize());
        }
        self.check_overflow(node, routine, &signature);
        self.confirm_method(call, routine, &owner);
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
        if owner.head == Head::Generator
            && let Some(arguments) =
                self.draw_arguments(&name, &written, &signature.result, span)?
        {
            ready.extend(arguments);
            written.clear();
        }
        let callee = self.mention(routine, signature, span);
        self.apply(callee, ready, &written, span)
    }

    /// The library's method for a call whose meaning depends on the items' type, or on the type that is `wanted`.
    fn special_case(&self, owner: &Ty, name: &str, wanted: Option<&Ty>) -> Option<&'static str> {
        let item = owner
            .arguments
            .first()
            .filter(|_| self.builtin_name(owner) == "Iter")?;
        match (name, wanted.map_or("", |wanted| self.builtin_name(wanted))) {
            ("collect", "Option") => Some("collect_options"),
            ("collect", "Result") => Some("collect_results"),
            ("flatten", _) if self.builtin_name(item) == "Option" => Some("flatten_options"),
            _ => None,
        }
    }

    /// Records what keeps a trait from outside the item from taking the call.
    fn confirm_method(&mut self, call: &syn::ExprMethodCall, routine: Routine<'a>, owner: &Ty) {
        let is_checked = INHERITING_OVERFLOW.iter().any(|name| routine.name == name);
        if routine.owner.is_some_and(Owner::is_for_integers) && !is_checked {
            self.edit(&*call.receiver, Edit::Value, owner);
        } else if self.is_users() {
            self.methods
                .push((routine, owner.clone(), call.method.span()));
        }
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
}
