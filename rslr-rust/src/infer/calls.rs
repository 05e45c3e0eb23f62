//! Calls and closures.

use proc_macro2::Span;
use syn::Expr as Written;

use super::{ExitKind, Inference};

use crate::error::{Error, Result, counted};
use crate::macros::unbracketed;
use crate::program::Author;
use crate::tree::{Closure, Expr, Kind};
use crate::types::{Head, Ty};

impl<'a> Inference<'a, '_> {
    pub(super) fn call(
        &mut self,
        call: &syn::ExprCall,
        hint: Option<&Ty>,
        span: Span,
    ) -> Result<Expr<'a>> {
        let callee = self.operand(&call.func);
        let arguments: Vec<&Written> = call.args.iter().collect();
        if self.solution.is_open(&callee.ty) {
            let function = Head::Function.of((0..=arguments.len()).map(|_| self.solution.fresh()));
            self.unify(&callee.ty, &function, span)?;
        }
        // The library cannot say that an array of any length has the items that a function gives.
        if let Kind::Routine(routine, types) = &*callee.kind
            && routine.author == Author::Library
            && routine.name == "from_fn"
            && let Some(array) = hint
        {
            self.solution.unify(&types[1], array);
            if let Some(item) = self.solution.shallow(array).item() {
                self.solution.unify(&types[0], &item);
            }
        }
        self.apply(callee, Vec::new(), &arguments, span)
    }

    /// A call with the arguments `ready`, and then those that are `written`.
    pub(super) fn apply(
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
                    "this takes {}, and is given {}",
                    counted(taken, "argument"),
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
            .map(|(input, ty)| self.irrefutable(input, ty))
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
