//! Resolves names and infers types, for one routine at one list of type arguments.
//!
//! A caller needs only its callee's signature. The callee's body is inferred anew for each list of type arguments, so
//! no later stage sees a type parameter, and the library needs no traits.

mod calls;
mod control;
mod draws;
mod expressions;
mod literals;
mod loops;
mod macro_calls;
mod methods;
mod operators;
mod paths;
mod patterns;
mod signatures;
mod unify;
mod written_types;

use std::cell::Cell;

use proc_macro2::Span;

pub use self::expressions::start;
pub use self::signatures::Signature;
pub use self::unify::Solution;
use self::written_types::Scope;
use crate::edits::{Assumption, Edit, MethodUse, Node};
use crate::error::{Error, Located, Result};
use crate::program::{Author, Code, Program, Routine};
use crate::tree::{Cases, Closure, Expr, Kind, Local, Target};
use crate::types::{AdtId, Head, Ty};

/// A routine whose types are known.
pub struct Body<'a> {
    /// The routine, as a closure that captures nothing.
    pub closure: Closure<'a>,
    pub solution: Solution,
    pub author: Author,
    pub errors: Vec<Error>,
    /// The user's routines that it names, and where.
    pub mentions: Vec<(Routine<'a>, Span)>,
    /// What the macro must change, with the type that the change is about.
    pub edits: Vec<(Node, Edit, Ty)>,
    pub assumptions: Vec<Assumption>,
    pub methods: Vec<MethodUse>,
    /// What is yet to be checked for coverage. That needs the values of constants, so it waits for the first call.
    pub cases: Cell<Vec<Cases<'a>>>,
}

struct Variable {
    name: String,
    local: Local,
    ty: Ty,
}

/// What a `break`, a `continue` or a `return` can leave.
struct Exit {
    kind: ExitKind,
    label: Option<String>,
    target: Target,
    ty: Ty,
    is_used: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum ExitKind {
    Function,
    Block,
    Loop,
    Round,
}

pub struct Inference<'a, 'p> {
    program: &'p Program<'a>,
    pub solution: Solution,
    scope: Scope,
    variables: Vec<Variable>,
    exits: Vec<Exit>,
    /// How many locals and targets have been made.
    made: usize,
    /// Each use of a local so far, from which a `move` closure learns what it takes.
    uses: Vec<Local>,
    depth: usize,
    /// Types that must turn out to be numbers, with the place that needs it.
    numbers: Vec<(Ty, Span)>,
    errors: Vec<Error>,
    mentions: Vec<(Routine<'a>, Span)>,
    edits: Vec<(Node, Edit, Ty)>,
    assumptions: Vec<Assumption>,
    /// The methods that the user calls, with their receivers' types.
    methods: Vec<(Routine<'a>, Ty, Span)>,
    cases: Vec<Cases<'a>>,
}

/// Infers the body of `routine` at these type arguments.
pub fn body<'a>(program: &Program<'a>, routine: Routine<'a>, arguments: &[Ty]) -> Body<'a> {
    let mut inference = Inference::new(program, routine.author);
    let closure = inference
        .routine(routine, arguments)
        .unwrap_or_else(|error| Closure {
            parameters: Vec::new(),
            body: inference.broken(*error),
            moved: Vec::new(),
        });
    inference.finish(closure)
}

/// The type of each field of one variant of `ty`, which is a tuple, a struct or an enum.
pub fn field_types(program: &Program<'_>, ty: &Ty, rank: usize) -> Result<Vec<Ty>> {
    let mut inference = Inference::new(program, Author::User);
    let fields = inference.fields(ty, rank)?;
    Ok(fields
        .iter()
        .map(|field| inference.solution.settled(field))
        .collect())
}

impl<'a, 'p> Inference<'a, 'p> {
    pub fn new(program: &'p Program<'a>, author: Author) -> Self {
        Inference {
            program,
            solution: Solution::new(program),
            scope: Scope::new(author),
            variables: Vec::new(),
            exits: Vec::new(),
            made: 0,
            uses: Vec::new(),
            depth: 0,
            numbers: Vec::new(),
            errors: Vec::new(),
            mentions: Vec::new(),
            edits: Vec::new(),
            assumptions: Vec::new(),
            methods: Vec::new(),
            cases: Vec::new(),
        }
    }

    fn routine(&mut self, routine: Routine<'a>, arguments: &[Ty]) -> Result<Closure<'a>> {
        let signature = self.signature(routine, Some(arguments))?;
        self.scope = signature.scope.clone();
        let span = routine.name.span();
        let mut parameters = Vec::new();
        let body = match routine.code {
            Code::Constant(_, value) => self.check(value, &signature.result),
            Code::Function(written, block) => {
                for (input, ty) in written.inputs.iter().zip(&signature.parameters) {
                    parameters.push(self.parameter(input, ty));
                }
                self.exit(ExitKind::Function, None, signature.result.clone(), |this| {
                    let body = this.block(block, Some(&signature.result), true);
                    this.coerce_or_report(body, &signature.result)
                })
            }
        };
        Ok(Closure {
            parameters,
            body: Expr { span, ..body },
            moved: Vec::new(),
        })
    }

    fn finish(mut self, closure: Closure<'a>) -> Body<'a> {
        // A type may be unknown only because of an earlier error.
        if self.errors.is_empty() && self.scope.author == Author::User {
            for (ty, span) in std::mem::take(&mut self.numbers) {
                if !self.solution.settled(&ty).head.is_scalar() {
                    let message =
                        format!("this needs a number, but the type is `{}`", self.show(&ty));
                    self.errors.push(
                        *Error::ill_typed(span, message)
                            .help("if the type is unknown here, write it out"),
                    );
                }
            }
        }
        let Inference {
            solution,
            scope,
            errors,
            mentions,
            edits,
            assumptions,
            methods,
            cases,
            ..
        } = self;
        let methods = methods
            .into_iter()
            .filter_map(|(routine, owner, span)| {
                methods::exposed(routine, solution.settled(&owner), span)
            })
            .collect();
        let edits = edits
            .into_iter()
            .map(|(node, edit, ty)| (node, edit, solution.settled(&ty)))
            .collect();
        Body {
            closure,
            solution,
            author: scope.author,
            errors,
            mentions,
            edits,
            assumptions,
            methods,
            cases: cases.into(),
        }
    }

    fn broken(&mut self, error: Error) -> Expr<'a> {
        let span = error.tokens.0;
        self.errors.push(error);
        Expr::new(Kind::Broken, self.solution.fresh(), span)
    }

    fn show(&self, ty: &Ty) -> String {
        self.solution.show(ty, self.program)
    }

    fn head(&self, ty: &Ty) -> Head {
        self.solution.shallow(ty).head
    }

    fn builtin(&self, name: &str, arguments: impl IntoIterator<Item = Ty>) -> Ty {
        Head::Adt(self.program.builtin(name)).of(arguments)
    }

    /// The name of the library's struct or enum that `ty` is, or else "".
    fn builtin_name(&self, ty: &Ty) -> &'p str {
        match self.head(ty) {
            Head::Adt(adt) if self.program.adts[adt].author == Author::Library => {
                &self.program.adts[adt].name
            }
            _ => "",
        }
    }

    fn fresh_adt(&mut self, adt: AdtId) -> Ty {
        Head::Adt(adt).of(self.program.adts[adt]
            .generics
            .type_params()
            .map(|_| self.solution.fresh()))
    }

    fn next_number(&mut self) -> usize {
        self.made += 1;
        self.made
    }

    fn unify(&mut self, found: &Ty, expected: &Ty, at: impl Located) -> Result<()> {
        if self.solution.unify(found, expected) {
            return Ok(());
        }
        if ![found, expected].iter().all(|ty| {
            self.solution
                .fits(ty, None, &mut { crate::limits::TYPE_PARTS })
        }) {
            return Err(crate::limits::passed(
                at,
                crate::limits::TYPE_PARTS,
                "parts in a type",
            ));
        }
        Err(Error::ill_typed(
            at,
            format!(
                "expected `{}`, found `{}`",
                self.show(expected),
                self.show(found)
            ),
        ))
    }

    /// The type's outermost constructor, which must be known by now.
    fn known(&self, ty: &Ty, at: impl Located) -> Result<Ty> {
        if self.solution.is_open(ty) {
            // After another error, this one would only repeat it.
            let first = self.errors.first().cloned().map(Box::new);
            return Err(first.unwrap_or_else(|| {
                Error::ill_typed(at, "the type must be known here")
                    .help("write the type of the variable or of the closure's parameter")
            }));
        }
        Ok(self.solution.shallow(ty))
    }

    /// Runs `work` one level deeper, if the limit allows.
    fn nested<T>(&mut self, at: Span, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth >= crate::limits::NESTING {
            return Err(crate::limits::passed(
                at,
                crate::limits::NESTING,
                "expressions, patterns or types inside one another",
            ));
        }
        self.depth += 1;
        let result = rslr_core::support::stack::grow(|| work(self));
        self.depth -= 1;
        result
    }

    fn edit<T>(&mut self, node: &T, edit: Edit, ty: &Ty) {
        self.edits.push((Node::of(node), edit, ty.clone()));
    }

    fn assume(&mut self, assumption: Assumption) {
        if self.scope.author == Author::User {
            self.assumptions.push(assumption);
        }
    }
}
