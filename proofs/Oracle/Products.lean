import Rslr.Checker
import Rslr.Proof.Builtins

/-!
# From operators to primitives

An unbounded product and the operators that cut it back are one primitive. This file finds that
primitive. It needs no trust, since each primitive carries its proof and the checker sees the term.
-/

namespace Oracle

open Rslr

/-- A formula, and the terms that its operands stand for. -/
structure Operand where
  formula : Formula
  terms : List Term

/-- An operand with no unbounded product in it. -/
def Operand.of (term : Term) : Operand := ⟨.operand 0, [term]⟩

/-- The term, unless a product is still to be cut back. -/
def Operand.term? : Operand → Option Term
  | ⟨.operand _, [term]⟩ => term
  | _ => none

/-- A primitive, applied to its operands. -/
def applied (builtin : Builtin) (terms : List Term) : Operand := .of (terms.foldl .app builtin.term)

/-- Makes the formula one primitive as soon as it is bounded. -/
def close (formula : Formula) (terms : List Term) : Operand :=
  if bounded : formula.isBounded then applied (.formula terms.length formula bounded) terms
  else ⟨formula, terms⟩

/-- The formula, with `offset` more operands before its own. -/
def shifted (offset : Nat) : Formula → Formula
  | .operand index => .operand (index + offset)
  | .binary operator left right => .binary operator (shifted offset left) (shifted offset right)
  | .shl inner count => .shl (shifted offset inner) count

/-- `left operator right`, where the variables are those of `Γ`. -/
def combine (Γ : Context) (operator : Operator) (left right : Operand) : Operand := Id.run do
  if let (.mul, some t, some s) := (operator, left.term?, right.term?) then
    if (Γ.only t.free).Below □ then return applied .mulModalLeft [t, s]
    if (Γ.only s.free).Below □ then return applied .mulModalRight [t, s]
  close (.binary operator left.formula (shifted left.terms.length right.formula))
    (left.terms ++ right.terms)

/-- `left << right`, if the right side is a numeral. -/
def shiftLeft (left right : Operand) : Option Operand := do
  let .const (.numeral count) ← right.term? | none
  close (.shl left.formula count) left.terms

end Oracle
