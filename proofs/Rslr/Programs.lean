import Rslr.Proof.Builtins

/-! # The terms that `Theorems.lean` speaks of, each under its text -/

namespace Rslr.Programs

open Term

/-- `S1` -/
def S1 : Term := const .S1

/-- A numeral. -/
def numeral (n : Nat) : Term := const (.numeral n)

/-- `■N → N` -/
abbrev NtoN : Ty := .arrow ■ N N

/-- `λ_:□N. S1` -/
def appendOne : Term := lambda □ N S1

/-- `λx:□N. λy:■N. recursion x y (λ_:□N. S1)` -/
def add : Term := lambda □ N (lambda ■ N (recursion N (var 1) (var 0) appendOne))

/-- `λx:□N. λy:□N. recursion x 0 (λ_:□N. λz:■N. add y z)` -/
def mult : Term :=
  lambda □ N <| lambda □ N <|
    recursion N (var 1) (numeral 0) (lambda □ N (lambda ■ N (app (app add (var 2)) (var 0))))

/-- `λx:□N. recursion x S1 (λ_:□N. λf:■(■N → N). λy:■N. f (S1 y))` -/
def buildsFunction : Term :=
  lambda □ N <| recursion NtoN (var 0) S1 <|
    lambda □ N (lambda ■ NtoN (lambda ■ N (app (var 1) (app S1 (var 0)))))

/-- `λx:□N. recursion x 0 (λ_:□N. λy:■N. y + rand)` -/
def countsHeads : Term :=
  let plus := (Builtin.formula 2 (.binary .add (.operand 0) (.operand 1)) rfl).term
  lambda □ N <| recursion N (var 0) (numeral 0) <|
    lambda □ N (lambda ■ N (app (app plus (var 0)) (const .rand)))

/-- `λ_:□N. λf:■(■N → N). λy:■N. f (f y)` -/
def twice : Term := lambda □ N (lambda ■ NtoN (lambda ■ N (app (var 1) (app (var 1) (var 0)))))

/-- `λx:□N. recursion x S1 twice 0` -/
def usesFunctionTwice : Term := lambda □ N (app (recursion NtoN (var 0) S1 twice) (numeral 0))

/-- `λ_:□N. λy:■N. recursion y y (λ_:□N. S1)` -/
def doubleLength : Term := lambda □ N (lambda ■ N (recursion N (var 0) (var 0) appendOne))

/-- `λx:□N. recursion x 1 doubleLength` -/
def loopsOnAccumulator : Term := lambda □ N (recursion N (var 0) (numeral 1) doubleLength)

end Rslr.Programs
