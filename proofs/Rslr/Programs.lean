import Rslr.Calculus.Typing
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

/-- `λx:□N. λy:□N. recursion x 0 (λ_:□N. λz:■N. add y z)`, with the correction that
`docs/language.md` lists. -/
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

/-- `add y y`, where `y` is the innermost variable. -/
def addToItself : Term := app (app add (var 0)) (var 0)

/-- For each condition, the body `t` of a term `λx:□N. t` that breaks it and no other. -/
def breaking : Condition → Term
  -- `recursion x S1 (λ_. λf. λy. f (f y)) 0`
  | .affinity => iterate NtoN S1 (lambda ■ N (app (var 1) (app (var 1) (var 0)))) |>.app (numeral 0)
  -- `recursion x S1 (λ_. λf. λy. recursion 0b11 y (λ_. f)) 0`
  | .noFunctionInStep =>
    iterate NtoN S1 (lambda ■ N (recursion N (numeral 3) (var 0) (lambda □ N (var 2))))
      |>.app (numeral 0)
  -- `recursion x 1 (λ_. λy. recursion y y (λ_. S1))`
  | .modalSubject => iterate N (numeral 1) (recursion N (var 0) (var 0) appendOne)
  -- `recursion x 1 (λ_. λy. add y y)`
  | .modalArgument => iterate N (numeral 1) addToItself
  -- `recursion x (λy:□N. y) (λ_. λf. λy:□N. f (add y y)) 1`
  | .boxFreeRecursion =>
    iterate (.arrow □ N N) (lambda □ N (var 0)) (lambda □ N (app (var 1) addToItself))
      |>.app (numeral 1)
where
  /-- `recursion_A x base (λ_:□N. λaccumulator:■A. next)` -/
  iterate (A : Ty) (base next : Term) : Term := recursion A (var 0) base (lambda □ N (lambda ■ A next))

end Rslr.Programs
