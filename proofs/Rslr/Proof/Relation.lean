import Rslr.Proof.Credit
import Rslr.Proof.Polynomial

/-!
# The logical relation

A polynomial is a fact about all input lengths at once. So the relation is on *families* of values,
with one member for each length `n` of the program's modal input.
-/

namespace Rslr

/-- What is known of a value, for each length of the modal input. -/
abbrev Family := Nat → Spec

/-- The family's values need no credit, so they may be copied. -/
def Family.IsFree (F : Family) : Prop := ∀ {n v c m}, (F n).holds v c m → (F n).holds v 0 m

/-- The family's values depend on the modal input alone: they need no credit and no base length. -/
def Family.IsModal (F : Family) : Prop := ∀ {n v c m}, (F n).holds v c m → (F n).holds v 0 0

/-- `F` is a family of values of this type that cost polynomially much.

Data is at most polynomially longer than its base length. A call adds the credits of function and
argument to a polynomial, which may depend on the argument's family. -/
def Good : Ty → Family → Prop
  | .base G, F => F.IsFree ∧ ∃ p, IsPoly p ∧ ∀ {n v c m}, (F n).holds v c m →
      ∃ d, v = .data d ∧ d.type = G ∧ d.length ≤ m + p n
  | .arrow a A B, F => ∀ FA, Good A FA → (a = □ → FA.IsModal) → ∃ FB p, Good B FB ∧ IsPoly p ∧
      ∀ {n f v c c' m}, (F n).holds f c m → (FA n).holds v c' m →
        Runs (call f v) (c + c' + p n) m (FB n)

theorem Good.subtype {A B : Ty} (sub : A <: B) : ∀ {F}, Good A F → Good B F := by
  induction sub with
  | S_Refl => exact id
  | S_Trans _ _ first second => exact second ∘ first
  | S_Sub _ _ below argument result =>
    intro F good FA goodA modal
    have ⟨FB, p, goodB, rest⟩ := good FA (argument goodA) (by grind)
    exact ⟨FB, p, result goodB, rest⟩

theorem Good.isFree {A : Ty} {F : Family} (good : Good A F) (base : A.isBase) : F.IsFree :=
  match A with
  | .base _ => good.1

/-- The values of `F` whose credit and base length are `p n`, which their user is to pay for. -/
def Family.prepaid (F : Family) (p : Nat → Nat) : Family := fun n =>
  ⟨fun v _ _ => (F n).holds v (p n) (p n), fun h _ _ => h⟩

theorem Family.prepaid_isModal {F : Family} {p} : (F.prepaid p).IsModal := id

theorem Good.prepaid {A : Ty} {F : Family} {p} (good : Good A F) (poly : IsPoly p) :
    Good A (F.prepaid p) := by
  cases A with
  | base G =>
    have ⟨_, q, polyQ, short⟩ := good
    refine ⟨id, _, poly.add polyQ, fun h => ?_⟩
    have ⟨d, isData, type, _⟩ := short h
    exact ⟨d, isData, type, by omega⟩
  | arrow a A B =>
    intro FA goodA modal
    have ⟨FB, q, goodB, polyQ, calls⟩ := good FA goodA modal
    refine ⟨FB, _, goodB, (poly.add poly).add polyQ, fun {n f v c c' m} hf hv => ?_⟩
    exact (calls (m := m + p n) ((F n).mono hf (Nat.le_refl _) (by omega))
      ((FA n).mono hv (Nat.le_refl _) (by omega))).weaken (by omega)

/-- At a type with no `□`, a value's credit pays for all that it will do: no polynomial is added.
So one description serves every accumulator of a `recursion`. -/
def flat : Ty → Spec
  | .base G =>
    { holds := fun v _ m => ∃ d, v = .data d ∧ d.type = G ∧ d.length ≤ m
      mono := fun ⟨d, isData, type, _⟩ _ _ => ⟨d, isData, type, by omega⟩ }
  | .arrow _ A B =>
    { holds := fun f c m => ∀ {v c' m'}, m ≤ m' → (flat A).holds v c' m' →
        Runs (call f v) (c + c') m' (flat B)
      mono := fun h _ _ _ _ _ _ hv => (h (by omega) hv).weaken (by omega) }

theorem flat_nat {v c m} : (flat N).holds v c m ↔ ∃ x, v = .data (.number x) ∧ length x ≤ m := by
  constructor
  · intro ⟨.number x, isData, _, short⟩
    exact ⟨x, isData, short⟩
  · intro ⟨x, isData, short⟩
    exact ⟨.number x, isData, rfl, short⟩

/-- With polynomially more credit and base length, each value of the family is flat. -/
def Family.Flattens (F : Family) (A : Ty) : Prop :=
  ∃ p, IsPoly p ∧ ∀ {n v c m}, (F n).holds v c m → (flat A).holds v (c + p n) (m + p n)

/-- Each half needs the other at the argument's type. -/
theorem flat_is_greatest : ∀ {A : Ty}, A.isBoxFree →
    Good A (fun _ => flat A) ∧ ∀ {F}, Good A F → F.Flattens A
  | .base G, _ => ⟨⟨id, _, .const 0, id⟩, fun ⟨_, p, poly, short⟩ => ⟨p, poly, short⟩⟩
  | .arrow a A B, boxFree => by
    simp only [Ty.isBoxFree, Bool.and_eq_true, decide_eq_true_eq] at boxFree
    obtain ⟨⟨rfl, freeA⟩, freeB⟩ := boxFree
    have ⟨goodA, flattenA⟩ := flat_is_greatest freeA
    have ⟨goodB, flattenB⟩ := flat_is_greatest freeB
    constructor
    · intro FA good _
      have ⟨p, poly, flattens⟩ := flattenA good
      exact ⟨_, _, goodB, poly.add poly, fun hf hv => (hf (by omega) (flattens hv)).weaken (by omega)⟩
    · intro F good
      have ⟨FB, p, goodFB, polyP, calls⟩ := good _ goodA nofun
      have ⟨q, polyQ, flattens⟩ := flattenB goodFB
      refine ⟨_, polyP.add (polyQ.add polyQ), fun {n f c m} hf v c' m' _ hv => ?_⟩
      exact (calls ((F n).mono hf (Nat.le_refl _) (by omega)) hv).convert (q n) flattens (by omega)

theorem Good.flat {A : Ty} (boxFree : A.isBoxFree) : Good A fun _ => flat A :=
  (flat_is_greatest boxFree).1

theorem Good.flattens {A : Ty} {F} (good : Good A F) (boxFree : A.isBoxFree) : F.Flattens A :=
  (flat_is_greatest boxFree).2 good

end Rslr
