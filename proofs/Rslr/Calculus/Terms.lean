import Rslr.Calculus.Primitives

/-! # Terms -/

namespace Rslr

/-- The paper's constants, and the primitives. -/
inductive Constant
  | numeral (n : Nat)
  | S0
  | S1
  | P
  | rand
  | primitive (primitive : Primitive)

/-- What a constant means. Its type is that of this operation. -/
def Constant.operation : Constant → Operation
  | .numeral n => ⟨[], fun _ => pure n⟩
  | .S0 => .unary ■ (2 * ·)
  | .S1 => .unary ■ (2 * · + 1)
  | .P => .unary ■ (· / 2)
  | .rand => ⟨[], fun _ => toss⟩
  | .primitive p => p.operation

/-- The terms. A variable is a de Bruijn index: `var 0` belongs to the innermost `lambda`. -/
inductive Term
  | var (index : Nat)
  | const (c : Constant)
  | lambda (a : Aspect) (A : Ty) (body : Term)
  | app (function argument : Term)
  | case (A : Ty) (subject zero even odd : Term)
  | recursion (A : Ty) (subject base step : Term)
  | pair (left right : Term)
  | fst (pair : Term)
  | snd (pair : Term)

end Rslr
