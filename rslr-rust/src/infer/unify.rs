//! Unknown types, and what has been learnt of them.

use crate::limits;
use crate::program::Program;
use crate::types::{AdtId, Head, Int, Ty};

#[derive(Clone)]
enum Unknown {
    Any,
    Integer,
    Solved(Ty),
}

pub struct Solution {
    unknowns: Vec<Unknown>,
    iterator: AdtId,
}

impl Solution {
    pub fn new(program: &Program<'_>) -> Self {
        Solution {
            unknowns: Vec::new(),
            iterator: program.builtin("Iter"),
        }
    }

    pub fn fresh(&mut self) -> Ty {
        self.unknowns.push(Unknown::Any);
        Head::Unknown(self.unknowns.len() - 1).ty()
    }

    pub fn fresh_integer(&mut self) -> Ty {
        self.unknowns.push(Unknown::Integer);
        Head::Unknown(self.unknowns.len() - 1).ty()
    }

    /// The type, with what is known of its outermost constructor.
    pub fn shallow(&self, ty: &Ty) -> Ty {
        let mut ty = ty;
        while let Head::Unknown(index) = ty.head
            && let Unknown::Solved(known) = &self.unknowns[index]
        {
            ty = known;
        }
        if ty.head == Head::Mut {
            let target = self.shallow(&ty.arguments[0]);
            if self.is_handle(target.head) {
                return target;
            }
        }
        ty.clone()
    }

    /// Whether values of this type keep their state elsewhere, so that a `&mut` to one is the value itself.
    pub fn is_handle(&self, head: Head) -> bool {
        matches!(head, Head::Function | Head::Generator) || head == Head::Adt(self.iterator)
    }

    pub fn is_integer(&self, ty: &Ty) -> bool {
        match self.shallow(ty).head {
            Head::Unknown(index) => matches!(self.unknowns[index], Unknown::Integer),
            head => matches!(head, Head::Int(_)),
        }
    }

    /// Whether nothing at all is known of the type.
    pub fn is_open(&self, ty: &Ty) -> bool {
        matches!(self.shallow(ty).head, Head::Unknown(_)) && !self.is_integer(ty)
    }

    /// Solves each unknown in `ty` as `default`.
    pub fn close(&mut self, ty: &Ty, default: &Ty) {
        let ty = self.shallow(ty);
        if self.is_open(&ty) {
            self.unify(&ty, default);
        }
        ty.arguments
            .iter()
            .for_each(|argument| self.close(argument, default));
    }

    /// The type, with Rust's fallbacks for all that is still unknown. What passes the limit on parts is `()`.
    pub fn settled(&self, ty: &Ty) -> Ty {
        self.settled_within(ty, &mut { 2 * limits::TYPE_PARTS })
    }

    fn settled_within(&self, ty: &Ty, room: &mut usize) -> Ty {
        let ty = self.shallow(ty);
        *room = room.saturating_sub(1);
        match ty.head {
            Head::Unknown(_) if self.is_integer(&ty) => Head::Int(Int::I32).ty(),
            Head::Unknown(_) => Ty::unit(),
            _ if *room == 0 => Ty::unit(),
            _ if ty.arguments.is_empty() => ty,
            head => head.of(ty
                .arguments
                .iter()
                .map(|argument| self.settled_within(argument, room))),
        }
    }

    /// Whether `ty` is free of the unknown `index`, and has no more than `room` parts.
    pub fn fits(&self, ty: &Ty, index: Option<usize>, room: &mut usize) -> bool {
        let ty = self.shallow(ty);
        *room = room.saturating_sub(1);
        *room > 0
            && index.is_none_or(|index| ty.head != Head::Unknown(index))
            && ty
                .arguments
                .iter()
                .all(|argument| self.fits(argument, index, room))
    }

    /// Makes the two types one, and tells whether that is possible.
    pub fn unify(&mut self, left: &Ty, right: &Ty) -> bool {
        let (left, right) = (self.shallow(left), self.shallow(right));
        match (left.head, right.head) {
            (Head::Unknown(one), Head::Unknown(other)) if one == other => true,
            (Head::Unknown(index), _) if self.is_open(&left) || self.is_integer(&right) => {
                let fits = self.fits(&right, Some(index), &mut { limits::TYPE_PARTS });
                if fits {
                    self.unknowns[index] = Unknown::Solved(right);
                }
                fits
            }
            (_, Head::Unknown(_)) if self.is_open(&right) || self.is_integer(&left) => {
                self.unify(&right, &left)
            }
            (Head::Mut, head) if self.is_handle(head) => self.unify(&left.arguments[0], &right),
            (head, Head::Mut) if self.is_handle(head) => self.unify(&right, &left),
            (one, other) => {
                let unsizes = one.is_list()
                    && other.is_list()
                    && (one == Head::Slice || other == Head::Slice);
                (one == other || unsizes)
                    && left.arguments.len() == right.arguments.len()
                    && left
                        .arguments
                        .iter()
                        .zip(&*right.arguments)
                        .all(|(left, right)| self.unify(left, right))
            }
        }
    }

    /// The type as Rust writes it.
    pub fn show(&self, ty: &Ty, program: &Program<'_>) -> String {
        let ty = self.shallow(ty);
        let mut arguments: Vec<String> = ty
            .arguments
            .iter()
            .map(|argument| self.show(argument, program))
            .collect();
        let list = arguments.join(", ");
        match ty.head {
            Head::Unknown(_) => if self.is_integer(&ty) {
                "{integer}"
            } else {
                "_"
            }
            .into(),
            Head::Int(int) => int.name(),
            Head::Bool => "bool".into(),
            Head::Char => "char".into(),
            Head::Big => "BigUint".into(),
            Head::Str => "&str".into(),
            Head::Generator => "impl Rng".into(),
            Head::Tuple if arguments.len() == 1 => format!("({list},)"),
            Head::Tuple => format!("({list})"),
            Head::Slice => format!("[{list}]"),
            Head::Vec => format!("Vec<{list}>"),
            Head::Array(length) => format!("[{list}; {length}]"),
            Head::Mut => format!("&mut {list}"),
            Head::Adt(adt) if adt == self.iterator => format!("impl Iterator<Item = {list}>"),
            Head::Adt(adt) if list.is_empty() => program.adts[adt].name.clone(),
            Head::Adt(adt) => format!("{}<{list}>", program.adts[adt].name),
            Head::Function => {
                let result = arguments.pop().unwrap_or_default();
                format!("impl Fn({}) -> {result}", arguments.join(", "))
            }
        }
    }
}
