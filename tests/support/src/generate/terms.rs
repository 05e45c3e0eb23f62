//! A term of a given type. Every term comes out as an atom.

use super::types::{Ty, arrow, pair};
use super::{Corner, Fault, Generator};

impl Generator {
    /// `size` is about how many nodes to spend.
    pub(super) fn term(&mut self, ty: &Ty, size: usize) -> String {
        if *ty == Ty::N
            && let Some(faulty) = self.make_fault()
        {
            return faulty;
        }
        if self.computes && *ty == Ty::N && size > 0 && self.one_in(2) {
            return self.formula(size);
        }
        let chosen = match if size == 0 {
            self.pick(&[0, 0, 0, 13])
        } else {
            self.below(15)
        } {
            0..=3 => self.use_variable(ty, size),
            4 | 5 if ty.is_box_free() => Some(self.branch(ty, size)),
            6 | 7 if ty.is_box_free() => Some(self.recursion(ty, size)),
            8 => Some(self.redex(ty, size)),
            9 => Some(self.binding(ty, size)),
            10 if ty.is_base() => Some(self.call_of_recursion(ty, size)),
            11 if ty.is_base() => Some(self.projection(ty, size)),
            12 => self.use_template(ty, size),
            _ => None,
        };
        chosen.unwrap_or_else(|| self.introduce(ty, size))
    }

    fn introduce(&mut self, ty: &Ty, size: usize) -> String {
        match ty {
            Ty::N if size > 0 => {
                format!(
                    "({} {})",
                    self.pick(&["S0", "S1", "S1", "P"]),
                    self.term(ty, size - 1)
                )
            }
            Ty::N if self.one_in(2) => self.coin(),
            Ty::N if self.has_enum && self.one_in(2) => {
                self.pick(&["Red", "Green", "Blue"]).to_owned()
            }
            Ty::N => self.pick(&["0", "1", "2", "3", "5", "6"]).to_owned(),
            Ty::Pair(left, right) => {
                self.reach(Corner::Pair);
                format!(
                    "({}, {})",
                    self.term(left, size / 2),
                    self.term(right, size / 2)
                )
            }
            Ty::Arrow(..)
                if self.computes && *ty == arrow(false, Ty::N, Ty::N) && self.one_in(4) =>
            {
                self.partial_primitive(size)
            }
            Ty::Arrow(modal, argument, result)
                if **argument == Ty::N && **result == Ty::N && self.one_in(2 + size) =>
            {
                self.corners.extend(modal.then_some(Corner::Subtyping));
                self.pick(&["S0", "S1", "P"]).to_owned()
            }
            Ty::Arrow(modal, argument, result) => {
                let declared_modal = *modal && !self.one_in(4);
                self.corners
                    .extend((declared_modal != *modal).then_some(Corner::Subtyping));
                self.lambda(declared_modal, argument, result, size.saturating_sub(1))
            }
        }
    }

    pub(super) fn coin(&mut self) -> String {
        self.corners
            .extend(self.access.in_step.then_some(Corner::CoinInStep));
        "rand".to_owned()
    }

    pub(super) fn lambda(
        &mut self,
        modal: bool,
        argument: &Ty,
        result: &Ty,
        size: usize,
    ) -> String {
        self.corners
            .extend((modal && !argument.is_base()).then_some(Corner::ModalFunction));
        let (name, body) = self.bind(modal, argument, |generator| {
            if result.is_base() || !generator.one_in(5) {
                return generator.term(result, size);
            }
            generator.reach(Corner::CoinBetweenBinders);
            let coin = generator.coin();
            let (name, body) =
                generator.bind(true, &Ty::N, |generator| generator.introduce(result, size));
            format!("let {name} = {coin} in {body}")
        });
        format!("(fn {name}: {}. {body})", argument.declared(modal))
    }

    /// A variable, with as many arguments as lead to `ty`. The latest ones, and functions, are preferred.
    fn use_variable(&mut self, ty: &Ty, size: usize) -> Option<String> {
        let mut options: Vec<(usize, Vec<(bool, Ty)>)> = Vec::new();
        for index in self.usable() {
            let Some(arguments) = arguments_towards(&self.scope[index].ty, ty) else {
                continue;
            };
            let weight = match (arguments.len(), self.scope[index].closed) {
                (1.., true) if size == 0 => 0,
                (0, _) | (_, true) => 1 + usize::from(index + 2 >= self.scope.len()),
                _ => 6,
            };
            options.extend(vec![(index, arguments); weight]);
        }
        let (index, arguments) = (!options.is_empty()).then(|| self.pick(&options))?;
        self.scope[index].used = true;
        let name = self.scope[index].name.clone();
        self.corners
            .extend(name.contains("::").then_some(Corner::Library));
        Some(self.call(name, &arguments, ty, size))
    }

    fn call(&mut self, function: String, arguments: &[(bool, Ty)], ty: &Ty, size: usize) -> String {
        self.corners
            .extend((!arguments.is_empty() && !ty.is_base()).then_some(Corner::PartialApplication));
        let share = size.saturating_sub(1) / arguments.len().max(1);
        arguments.iter().fold(function, |function, (modal, ty)| {
            format!("({function} {})", self.argument(*modal, ty, share))
        })
    }

    pub(super) fn argument(&mut self, modal: bool, ty: &Ty, size: usize) -> String {
        if modal {
            self.modal(|generator| generator.term(ty, size))
        } else {
            self.term(ty, size)
        }
    }

    fn use_template(&mut self, ty: &Ty, size: usize) -> Option<String> {
        let (name, parameter, own) =
            (!self.templates.is_empty()).then(|| self.pick(&self.templates.clone()))?;
        let arguments = arguments_towards(&own, ty)?;
        self.reach(Corner::Template);
        let argument = self.restricted(
            |access, outer| (access.modal_only, access.no_functions) = (outer, outer),
            |generator| generator.term(&parameter, size / 2),
        );
        Some(self.call(format!("({name}<{argument}>)"), &arguments, ty, size / 2))
    }

    fn branch(&mut self, ty: &Ty, size: usize) -> String {
        let by_coin = self.one_in(2);
        self.corners
            .extend((by_coin && !ty.is_base()).then_some(Corner::FunctionChosenByCoin));
        let subject = if by_coin {
            self.coin()
        } else {
            self.term(&Ty::N, size / 4)
        };
        // A branch's least type must be □-free too, where no annotation says what it is.
        let (form, branch) = (
            self.below(if ty.order() <= 2 { 4 } else { 2 }),
            |generator: &mut Self| generator.term(ty, size / 3),
        );
        match form {
            0 | 1 => format!(
                "(case_{ty} {subject} zero {} even {} odd {})",
                branch(self),
                branch(self),
                branch(self)
            ),
            2 => format!("(if {subject} then {} else {})", branch(self), branch(self)),
            _ => {
                self.reach(Corner::Switch);
                self.corners.extend(self.has_enum.then_some(Corner::Enum));
                let keys = if self.has_enum {
                    ["Red", "Blue"]
                } else {
                    self.pick(&[["0", "3"], ["1", "1"], ["2", "0x1_0000_0000_0000_0001"]])
                };
                format!(
                    "(switch {subject} {{ {} => {}, {} => {}, _ => {} }})",
                    keys[0],
                    branch(self),
                    keys[1],
                    branch(self),
                    branch(self)
                )
            }
        }
    }

    pub(super) fn subject(&mut self, size: usize) -> String {
        self.modal(|generator| {
            let variable = if generator.one_in(6) {
                None
            } else {
                generator.use_variable(&Ty::N, size)
            };
            variable.unwrap_or_else(|| generator.term(&Ty::N, size))
        })
    }

    fn recursion(&mut self, ty: &Ty, size: usize) -> String {
        self.corners.extend(
            [
                None,
                None,
                Some(Corner::SecondOrderRecursion),
                Some(Corner::ThirdOrderRecursion),
            ][ty.order().min(3)],
        );
        let (subject, outer_order) = (self.subject(size / 6), self.access.built_order);
        self.access.built_order = outer_order.max(ty.order());
        let base = self.term(ty, size / 4);
        let step = self.step(|generator| {
            if generator.one_in(5) {
                return generator.term(
                    &arrow(true, Ty::N, arrow(false, ty.clone(), ty.clone())),
                    size / 2,
                );
            }
            let (prefix, (accumulator, body)) = generator.bind(true, &Ty::N, |generator| {
                generator.bind(false, ty, |generator| generator.step_body(ty, size / 2 + 2))
            });
            format!("(fn {prefix} {accumulator}. {body})")
        });
        self.access.built_order = outer_order;
        format!("(recursion_{ty} {subject} {base} {step})")
    }

    /// Mostly something that calls the accumulator, which is the last variable in scope.
    fn step_body(&mut self, ty: &Ty, size: usize) -> String {
        let (index, name) = (
            self.scope.len() - 1,
            self.scope[self.scope.len() - 1].name.clone(),
        );
        match ty {
            Ty::Arrow(_, argument, result) if self.one_in(5) => {
                self.reach(Corner::AccumulatorCalledEarly);
                self.scope[index].used = true;
                let early = self.call(name, &[(false, (**argument).clone())], result, size / 2);
                let (name, body) =
                    self.bind(false, result, |generator| generator.term(ty, size / 2));
                format!("let {name} = {early} in {body}")
            }
            Ty::Arrow(..) if !self.one_in(3) => self.introduce(ty, size),
            _ => self.term(ty, size),
        }
    }

    fn call_of_recursion(&mut self, ty: &Ty, size: usize) -> String {
        let order = self.pick(&[1, 1, 2]);
        let arguments: Vec<(bool, Ty)> = (0..self.pick(&[1, 1, 2]))
            .map(|_| (false, self.ty(order, false)))
            .collect();
        let function = self.recursion(
            &arguments
                .iter()
                .rev()
                .fold(ty.clone(), |result, (_, argument)| {
                    arrow(false, argument.clone(), result)
                }),
            size,
        );
        self.call(function, &arguments, ty, size / 3)
    }

    fn redex(&mut self, ty: &Ty, size: usize) -> String {
        let (modal, argument) = (self.one_in(3), self.any_type(true));
        let function = self.term(&arrow(modal, argument.clone(), ty.clone()), size / 2);
        self.call(function, &[(modal, argument)], ty, size / 2 + 1)
    }

    fn binding(&mut self, ty: &Ty, size: usize) -> String {
        let (modal, bound_type) = (self.one_in(3), self.any_type(true));
        let bound = self.argument(modal, &bound_type, size / 2);
        if let Ty::Pair(left, right) = &bound_type {
            let (first, (second, body)) = self.bind(modal, left, |generator| {
                generator.bind(modal, right, |generator| generator.term(ty, size / 2))
            });
            return format!("(let ({first}, {second}) = {bound} in {body})");
        }
        let (name, body) = self.bind(modal, &bound_type, |generator| generator.term(ty, size / 2));
        let declared = if self.one_in(2) {
            format!(": {}", bound_type.declared(modal))
        } else {
            String::new()
        };
        format!("(let {name}{declared} = {bound} in {body})")
    }

    fn projection(&mut self, ty: &Ty, size: usize) -> String {
        match self.below(2) {
            0 => format!("(fst {})", self.term(&pair(ty.clone(), Ty::N), size - 1)),
            _ => format!("(snd {})", self.term(&pair(Ty::N, ty.clone()), size - 1)),
        }
    }

    /// A number that holds the fault, if one is due and there are variables to make it with.
    fn make_fault(&mut self) -> Option<String> {
        let fault = self.fault?;
        let wanted = if matches!(fault, Fault::FunctionUsedTwice | Fault::FunctionInStep) {
            arrow(false, Ty::N, Ty::N)
        } else {
            Ty::N
        };
        // A variable of a `let` without a type may be more modal than the generator asked, so the fault binds its own.
        let index = self
            .usable()
            .into_iter()
            .find(|&index| !self.scope[index].closed && self.scope[index].ty == wanted)
            .filter(|_| self.one_in(3))?;
        (self.fault, self.scope[index].used) = (None, true);
        let name = &self.scope[index].name;
        Some(match fault {
            Fault::FunctionUsedTwice => format!("({name} ({name} 1))"),
            Fault::FunctionInStep => format!("(recursion 5 0 (fn _. {name}))"),
            Fault::NonModalSubject => {
                format!("((fn safe: N. recursion (P safe) 0 (fn _. S1)) {name})")
            }
            Fault::NonModalArgument => {
                format!("(recursion 5 {name} (fn _ safe. (fn _: []N. 0) (S1 safe)))")
            }
        })
    }
}

/// The arguments that take a term of type `from` to one that fits `to`.
fn arguments_towards(mut from: &Ty, to: &Ty) -> Option<Vec<(bool, Ty)>> {
    let mut arguments = Vec::new();
    while !from.fits(to) {
        let Ty::Arrow(modal, argument, result) = from else {
            return None;
        };
        arguments.push((*modal, (**argument).clone()));
        from = result;
    }
    Some(arguments)
}
