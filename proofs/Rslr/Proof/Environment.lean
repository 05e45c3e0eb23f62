import Rslr.Calculus.Typing
import Rslr.Proof.Relation

/-! # The relation on environments. Here affinity is why no credit is spent twice. -/

namespace Rslr

/-- A good family for each variable of the context, which is modal if the variable is. -/
inductive GoodAll : Context → List Family → Prop
  | nil : GoodAll [] []
  | skip {Γ Φ F} : GoodAll Γ Φ → GoodAll (none :: Γ) (F :: Φ)
  | cons {Γ Φ F} {x : Binding} : Good x.type F → (x.aspect = □ → F.IsModal) → GoodAll Γ Φ →
      GoodAll (some x :: Γ) (F :: Φ)

/-- Each variable's value is in its family at `n`, with the base length `m`. The last index is the
sum of their credits. -/
inductive Holds (n m : Nat) : Context → List Family → List Value → Nat → Prop
  | nil {c} : Holds n m [] [] [] c
  | skip {Γ Φ F v env c} : Holds n m Γ Φ env c → Holds n m (none :: Γ) (F :: Φ) (v :: env) c
  | cons {Γ Φ x v env c₁ c₂ c} {F : Family} : (F n).holds v c₁ m → Holds n m Γ Φ env c₂ →
      c₁ + c₂ ≤ c → Holds n m (some x :: Γ) (F :: Φ) (v :: env) c

variable {n m m' c c' : Nat} {Γ Δ₁ Δ₂ : Context} {Φ : List Family} {env : List Value}

theorem Holds.mono (h : Holds n m Γ Φ env c) (credit : c ≤ c') (base : m ≤ m') :
    Holds n m' Γ Φ env c' := by
  induction h generalizing c' with
  | nil => exact .nil
  | skip _ rest => exact .skip (rest credit)
  | cons value _ _ rest =>
    exact .cons (Spec.mono _ value (Nat.le_refl _) base) (rest (Nat.le_refl _)) (by omega)

theorem Holds.later (h : Holds n m Γ Φ env c) (base : m ≤ m' := by omega) : Holds n m' Γ Φ env c :=
  h.mono (Nat.le_refl _) base

theorem GoodAll.split (good : GoodAll Γ Φ) (split : Split .all Γ Δ₁ Δ₂) :
    GoodAll Δ₁ Φ ∧ GoodAll Δ₂ Φ := by
  induction split generalizing Φ <;> cases good <;> grind [GoodAll]

theorem Holds.split (h : Holds n m Γ Φ env c) (good : GoodAll Γ Φ) (split : Split .all Γ Δ₁ Δ₂) :
    ∃ c₁ c₂, c₁ + c₂ ≤ c ∧ Holds n m Δ₁ Φ env c₁ ∧ Holds n m Δ₂ Φ env c₂ := by
  induction h generalizing Δ₁ Δ₂ with
  | nil => cases split; exact ⟨0, 0, by omega, .nil, .nil⟩
  | skip _ rest =>
    let .skip good := good
    cases split with
    | left split | right split =>
      have ⟨c₁, c₂, sum, first, second⟩ := rest good split
      exact ⟨c₁, c₂, sum, .skip first, .skip second⟩
  | @cons _ _ _ _ _ own _ _ _ value _ _ rest =>
    let .cons goodValue _ good := good
    cases split with
    | left split =>
      have ⟨c₁, c₂, _, first, second⟩ := rest good split
      exact ⟨own + c₁, c₂, by omega, .cons value first (by omega), .skip second⟩
    | right split =>
      have ⟨c₁, c₂, _, first, second⟩ := rest good split
      exact ⟨c₁, own + c₂, by omega, .skip first, .cons value second (by omega)⟩
    | both isBase split =>
      have ⟨c₁, c₂, _, first, second⟩ := rest good split
      have copy := goodValue.isFree (isBase trivial) value
      exact ⟨c₁, c₂, by omega, .cons copy first (by omega), .cons copy second (by omega)⟩

/-- Modal variables need no credit and no base length. -/
theorem Holds.modal (h : Holds n m Γ Φ env c) (good : GoodAll Γ Φ) (modal : Γ.Below □) :
    Holds n 0 Γ Φ env 0 := by
  induction h with
  | nil => exact .nil
  | skip _ rest => let .skip good := good; exact .skip (rest good modal)
  | cons value _ _ rest =>
    let .cons _ isModal good := good
    have ⟨head, tail⟩ := Bool.and_eq_true_iff.mp modal
    exact .cons (isModal (by simpa [Aspect.Below] using head) value) (rest good tail) (Nat.le_refl _)

/-- Variables of base type need no credit. -/
theorem Holds.free (h : Holds n m Γ Φ env c) (good : GoodAll Γ Φ) (base : Γ.IsBase) :
    Holds n m Γ Φ env 0 := by
  induction h with
  | nil => exact .nil
  | skip _ rest => let .skip good := good; exact .skip (rest good base)
  | cons value _ _ rest =>
    let .cons goodValue _ good := good
    have ⟨head, tail⟩ := Bool.and_eq_true_iff.mp base
    exact .cons (goodValue.isFree head value) (rest good tail) (Nat.le_refl _)

theorem GoodAll.lookup {i : Nat} {x : Binding} (good : GoodAll Γ Φ) (found : Γ[i]? = some (some x)) :
    ∃ F, Good x.type F ∧ ∀ {n m env c}, Holds n m Γ Φ env c →
      ∃ v, env[i]? = some v ∧ (F n).holds v c m := by
  induction good generalizing i with
  | nil => simp at found
  | skip _ rest =>
    let i + 1 := i
    have ⟨F, goodF, value⟩ := rest found
    exact ⟨F, goodF, fun (.skip h) => value h⟩
  | cons goodF _ _ rest =>
    cases i with
    | zero =>
      cases found
      exact ⟨_, goodF, fun (.cons value _ _) => ⟨_, rfl, Spec.mono _ value (by omega) (by omega)⟩⟩
    | succ i =>
      have ⟨F, goodF, value⟩ := rest found
      exact ⟨F, goodF, fun (.cons _ h _) => value (h.mono (by omega) (by omega))⟩

end Rslr
