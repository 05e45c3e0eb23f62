import Rslr.Proof.Exponential
import Rslr.Proof.FirstOrder

/-!
# The theorems

To know what they say, read this file and `Calculus/`. The third also needs `Builtins.lean`, the
fourth `Checker.lean`, and the examples `Programs.lean`.
-/

namespace Rslr.Theorems

/-- 1. A well-typed closed term, of any type, never gets stuck and ends on any coins. -/
theorem termination {t A} (typed : [] ⊢ t : A) (stream : Nat → Bool) :
    ∃ value used, run t [] stream = some (value, used) :=
  typed.run_ends stream

/-- 2. Each first-order term has a polynomial `p`. On all arguments and coins, the steps are at most
`p` of the longest modal argument's length. No number is longer than that plus the longest safe
argument, which is a non-modal one. What a primitive does inside is not counted. -/
theorem polynomial_time {t parameters G} (typed : [] ⊢ t : .firstOrder parameters G) :
    ∃ p : Polynomial, ∀ arguments stream, arguments.map Data.type = parameters.map (·.2) →
      let modal := longestOf □ (parameters.map (·.1)) (arguments.map Data.length)
      let safe := longestOf ■ (parameters.map (·.1)) (arguments.map Data.length)
      ∃ result used, run t arguments stream = some (.data result, used) ∧ result.type = G ∧
        used.steps ≤ p.at modal ∧ used.unrollings ≤ p.at modal ∧
        used.longest ≤ p.at modal + safe ∧ result.length ≤ p.at modal + safe :=
  typed.run_bounded

/-- 3. Each primitive of the language keeps to the rule. Among them are a product with a modal side,
and every formula whose products are cut back. -/
theorem primitives_keep_rule (builtin : Builtin) : builtin.operation.KeepsRule :=
  builtin.keepsRule

/-- 3. Inside a formula, a product that is not cut back yet is longer than the operands by a constant
factor at most. With theorem 2, this is why an expansion's ruler exists. -/
theorem products_stay_short (f : Formula) :
    ∃ c, ∀ operands m, (∀ i : Nat, length operands[i]! ≤ m) → length (f.value operands) ≤ c * (m + 1) :=
  f.linear

/-- 4. The checker accepts only what the rules derive. -/
theorem checker_sound {Γ t A} (accepted : infer Γ t = some A) : Γ ⊢ t : A :=
  infer_sound accepted

/-- 5. Each condition is needed: with all the others, a typed term has an exponential output. -/
theorem conditions_needed (dropped : Condition) :
    ∃ t, Typed (· ≠ dropped) [] t (.arrow □ N N) ∧ ∀ x stream, ∃ y used,
      run t [.number x] stream = some (.data (.number y), used) ∧ length y = 2 ^ length x :=
  ⟨_, .T_Arr_I (breaking_typed dropped), breaking_isExponential dropped⟩

/-- The paper's `mult` meets the hypothesis of theorems 1 and 2. -/
theorem mult_typed : [] ⊢ Programs.mult : .firstOrder [(□, .nat), (□, .nat)] .nat :=
  checker_sound (by decide)

/-- So does a recursion whose accumulator is a function. -/
theorem higher_order_typed : [] ⊢ Programs.buildsFunction : .firstOrder [(□, .nat), (■, .nat)] .nat :=
  checker_sound (by decide)

/-- So does a term with coins and a primitive. -/
theorem coins_typed : [] ⊢ Programs.countsHeads : .firstOrder [(□, .nat)] .nat :=
  checker_sound (by decide)

end Rslr.Theorems
