import Rslr.Calculus.Types

/-! # Functions on numbers, and the rule that makes one a primitive -/

namespace Rslr

/-- `|n|`, the number of binary digits of `n`. So `|0|` is 0. -/
def length (n : Nat) : Nat := if n = 0 then 0 else n.log2 + 1

/-- The polynomial `coefficient · (n + 1) ^ degree`. Every polynomial is below one of these. -/
structure Polynomial where
  coefficient : Nat
  degree : Nat

/-- The value of a polynomial. -/
def Polynomial.at (p : Polynomial) (n : Nat) : Nat := p.coefficient * (n + 1) ^ p.degree

/-- The greatest of those lengths that stand beside the aspect `a`, or 0 if none does. -/
def longestOf (a : Aspect) : List Aspect → List Nat → Nat
  | b :: aspects, n :: lengths => max (if b = a then n else 0) (longestOf a aspects lengths)
  | _, _ => 0

/-- An endless stream of coins, of which the first `tossed` are used up. -/
structure Coins where
  stream : Nat → Bool
  tossed : Nat := 0

/-- The next coin, as 0 or 1. -/
def toss : StateM Coins Nat :=
  modifyGet fun coins => ((coins.stream coins.tossed).toNat, { coins with tossed := coins.tossed + 1 })

/-- A function on numbers that may toss coins, with an aspect for each operand. -/
structure Operation where
  aspects : List Aspect
  run : List Nat → StateM Coins Nat

/-- The type `a₁N → … → aₖN → N` of an operation. -/
def Operation.type (operation : Operation) : Ty :=
  operation.aspects.foldr (.arrow · N ·) N

/-- The rule on lengths: a result is no longer than the longest non-modal operand, plus a polynomial
in the length of the longest modal one.

The rule's other half, that an operation takes time polynomial in its operands, needs a model of a
machine, and is not stated. The theorems count calls of operations, and bound their operands. -/
def Operation.KeepsRule (operation : Operation) : Prop :=
  ∃ p : Polynomial, ∀ operands coins, operands.length = operation.aspects.length →
    length (operation.run operands coins).1 ≤
      longestOf ■ operation.aspects (operands.map length) +
        p.at (longestOf □ operation.aspects (operands.map length))

/-- Any operation that keeps to the rule. -/
structure Primitive where
  operation : Operation
  keepsRule : operation.KeepsRule

/-- An operation on one operand that tosses no coin. -/
def Operation.unary (a : Aspect) (f : Nat → Nat) : Operation :=
  ⟨[a], fun operands => pure (f operands[0]!)⟩

end Rslr
