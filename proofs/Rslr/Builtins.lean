import Rslr.Calculus.Primitives

/-! # The primitives of `docs/language.md` and `docs/library.md` -/

namespace Rslr

/-- The operators that take any two numbers. -/
inductive Operator
  | mul | div | rem | add | sub | shr | and | xor | or | eq | ne | lt | le | gt | ge
  deriving DecidableEq

/-- What an operator means. Lean's `/` gives 0 at 0, and its `-` stops at 0. -/
def Operator.apply : Operator → Nat → Nat → Nat
  | .mul, a, b => a * b
  | .div, a, b => a / b
  | .rem, a, b => if b = 0 then 0 else a % b
  | .add, a, b => a + b
  | .sub, a, b => a - b
  | .shr, a, b => if length a ≤ b then 0 else a >>> b
  | .and, a, b => a &&& b
  | .xor, a, b => a ^^^ b
  | .or, a, b => a ||| b
  | .eq, a, b => (decide (a = b)).toNat
  | .ne, a, b => (decide (a ≠ b)).toNat
  | .lt, a, b => (decide (a < b)).toNat
  | .le, a, b => (decide (a ≤ b)).toNat
  | .gt, a, b => (decide (a > b)).toNat
  | .ge, a, b => (decide (a ≥ b)).toNat

/-- Operators on numbered operands, with any products among them. -/
inductive Formula
  | operand (index : Nat)
  | binary (operator : Operator) (left right : Formula)
  | shl (inner : Formula) (count : Nat)

/-- The value of a formula. -/
def Formula.value (operands : List Nat) : Formula → Nat
  | .operand index => operands[index]!
  | .binary operator left right => operator.apply (left.value operands) (right.value operands)
  | .shl inner count => inner.value operands <<< count

/-- Whether a `%`, a `&` or a comparison cuts back each product of the formula. A `!`, `&&` or `||`
is no operator here: it is an `if` on the comparison `… != 0`. -/
def Formula.isBounded : Formula → Bool
  | .operand _ => true
  | .binary .mul _ _ => false
  | .binary .rem _ right => right.isBounded
  | .binary .and left right => left.isBounded || right.isBounded
  | .binary .eq .. | .binary .ne .. | .binary .lt .. => true
  | .binary .le .. | .binary .gt .. | .binary .ge .. => true
  | .binary _ left right => left.isBounded && right.isBounded
  | .shl inner _ => inner.isBounded

/-- `a ^ e` modulo `m`, by squaring, or 0 where `m` is 0. -/
def powMod (a e m : Nat) : Nat :=
  Operator.rem.apply (if e = 0 then 1 else powMod a (e / 2) m ^ 2 * a ^ (e % 2)) m
decreasing_by omega

/-- A number of so many coins, with the first as its most significant digit. -/
def drawDigits : Nat → StateM Coins Nat
  | 0 => pure 0
  | count + 1 => do return 2 * (← drawDigits count) + (← toss)

/-- The first of so many draws that is at most `last`, or 0 if none is. -/
def drawUpTo (last : Nat) : Nat → StateM Coins Nat
  | 0 => pure 0
  | tries + 1 => do
    let drawn ← drawDigits (length last)
    if drawn ≤ last then pure drawn else drawUpTo last tries

/-- How many items of `width` digits follow an array's leading 1. -/
def itemCount (width array : Nat) : Nat := (length array - 1) / width

/-- How many digits come after the item at `index`. -/
def digitsAfter (width array index : Nat) : Nat := (itemCount width array - 1 - index) * width

/-- The item at `index`, or 0 if there is none. -/
def getItem (width array index : Nat) : Nat :=
  if index < itemCount width array then array >>> digitsAfter width array index % 2 ^ width else 0

/-- The array with the low digits of `item` at `index`, if it has that index. -/
def setItem (width array index item : Nat) : Nat :=
  if index < itemCount width array then
    let after := digitsAfter width array index
    array ^^^ ((array >>> after ^^^ item) % 2 ^ width) <<< after
  else array

/-- Moves so many items from the end of `source` to the end of `target`. -/
def moveItems (width source target : Nat) : Nat → Nat
  | 0 => target
  | count + 1 => moveItems width (source >>> width) (target <<< width ||| source % 2 ^ width) count

/-- The array with its items in the opposite order. -/
def reverseItems (width array : Nat) : Nat :=
  let count := itemCount width array
  moveItems width array (array >>> (count * width)) count

/-- Each primitive that a program can use. -/
inductive Builtin
  /-- A formula whose products are all cut back, such as `a + b`, `a << 3` or `a * b % c`. -/
  | formula (arity : Nat) (formula : Formula) (bounded : formula.isBounded)
  /-- A product whose left side is modal. -/
  | mulModalLeft
  /-- A product whose right side is modal. -/
  | mulModalRight
  | length | gcd | powMod | uniform | get | set | reverse

/-- The aspects and the meaning of each primitive. An array's width is the length of a ruler. -/
def Builtin.operation : Builtin → Operation
  | .formula arity f _ => ⟨.replicate arity ■, fun x => pure (f.value x)⟩
  | .mulModalLeft => ⟨[□, ■], fun x => pure (x[0]! * x[1]!)⟩
  | .mulModalRight => ⟨[■, □], fun x => pure (x[0]! * x[1]!)⟩
  | .length => .unary ■ Rslr.length
  | .gcd => ⟨[■, ■], fun x => pure (Nat.gcd x[0]! x[1]!)⟩
  | .powMod => ⟨[■, ■, ■], fun x => pure (Rslr.powMod x[0]! x[1]! x[2]!)⟩
  | .uniform => ⟨[■], fun x => drawUpTo (x[0]! - 1) 128⟩
  | .get => ⟨[□, ■, ■], fun x => pure (getItem (Rslr.length x[0]!) x[1]! x[2]!)⟩
  | .set => ⟨[□, ■, ■, ■], fun x => pure (setItem (Rslr.length x[0]!) x[1]! x[2]! x[3]!)⟩
  | .reverse => ⟨[□, ■], fun x => pure (reverseItems (Rslr.length x[0]!) x[1]!)⟩

end Rslr
