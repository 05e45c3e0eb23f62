//! Whole programs: some items, and a first-order final term.

use super::types::{Ty, arrow};
use super::{Corner, Generated, Generator, Variable};

impl Generator {
    pub(super) fn program(&mut self) -> Generated {
        let text = if self.computes && self.one_in(3) {
            self.arithmetic_loop()
        } else if self.fault.is_none() && !self.computes && self.one_in(4) {
            self.digit_loop()
        } else {
            self.items() + &self.final_term()
        };
        Generated {
            text,
            corners: std::mem::take(&mut self.corners),
        }
    }

    fn define(&mut self, name: &str, ty: Ty) {
        self.scope.push(Variable {
            name: name.to_owned(),
            modal: true,
            ty,
            closed: true,
            used: false,
        });
    }

    fn items(&mut self) -> String {
        let (mut text, n_to_n) = (String::new(), arrow(false, Ty::N, Ty::N));
        if self.one_in(5) {
            self.has_enum = true;
            text += "enum Colour { Red, Green, Blue } ";
        }
        if self.one_in(5) {
            self.define("unary::add", arrow(true, Ty::N, n_to_n.clone()));
            self.define("logic::xor", arrow(false, Ty::N, n_to_n.clone()));
            self.define("bits::reverse", arrow(true, Ty::N, n_to_n.clone()));
            self.templates.push((
                "random::repeat".to_owned(),
                n_to_n.clone(),
                arrow(true, Ty::N, n_to_n),
            ));
        }
        for _ in 0..self.pick(&[0, 0, 1, 2]) {
            let (name, ty) = (self.fresh("d"), self.any_type(true));
            if self.one_in(2) {
                self.reach(Corner::Def);
                text += &format!("def {name}: {ty} = {}; ", self.term(&ty, 8));
                self.define(&name, ty);
            } else {
                let (parameter, parameter_type) = (self.fresh("t"), self.any_type(true));
                let ty = if self.one_in(3) {
                    ty
                } else {
                    arrow(true, Ty::N, Ty::N)
                };
                self.define(&parameter, parameter_type.clone());
                text += &format!(
                    "def {name}<{parameter}: {parameter_type}>: {ty} = {}; ",
                    self.term(&ty, 10)
                );
                self.scope.pop();
                self.templates.push((name, parameter_type, ty));
            }
        }
        text
    }

    fn final_term(&mut self) -> String {
        if self.fault.is_none() && !self.computes && self.one_in(25) {
            self.reach(Corner::Machine);
            let mut action = || {
                format!(
                    "{}, {}, {}",
                    self.pick(&["0", "1", "_"]),
                    self.pick(&["L", "R", "S"]),
                    self.pick(&["a", "a", "b"])
                )
            };
            let rules = format!(
                "a, 1 => {} | {}; a, 0 => {}; b, _ => {};",
                action(),
                action(),
                action(),
                action()
            );
            return format!("machine m time (n + 1) {{ {rules} }} fn x: []N. (m x, m_halts x)");
        }
        let (result, size) = (
            self.base_type(),
            self.pick(&[10, 16, 24, 32]) << usize::from(self.computes),
        );
        let result = (0..self.below(2)).fold(result, |result, _| {
            arrow(self.one_in(2), self.base_type(), result)
        });
        self.lambda(true, &Ty::N, &result, size)
    }
}
