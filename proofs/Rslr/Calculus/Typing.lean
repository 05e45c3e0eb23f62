import Rslr.Calculus.Terms

/-! # Contexts, and the typing rules -/

namespace Rslr

/-- The `aA` of `x : aA`. -/
structure Binding where
  aspect : Aspect
  type : Ty

/-- What is known of each variable, from the innermost. `none` is one that may not be used. -/
abbrev Context := List (Option Binding)

/-- The paper's `Γ <: a`. -/
abbrev Context.Below (Γ : Context) (a : Aspect) : Prop :=
  Γ.all (·.all fun x => x.aspect.Below a)

/-- No variable of the context holds a function. -/
abbrev Context.IsBase (Γ : Context) : Prop := Γ.all (·.all (·.type.isBase))

/-- The two side conditions. RSLR has both: a flag is off only to show that it is needed. -/
structure Conditions where
  affinity := true
  aspects := true

/-- `Split c Γ Δ₁ Δ₂` shares `Γ` out between two premises, as the paper's `Γ; Δ₁, Δ₂` does. Only a
variable of base type may go to both. -/
inductive Split (c : Conditions) : Context → Context → Context → Prop
  | nil : Split c [] [] []
  | left {Γ Δ₁ Δ₂ x} : Split c Γ Δ₁ Δ₂ → Split c (x :: Γ) (x :: Δ₁) (none :: Δ₂)
  | right {Γ Δ₁ Δ₂ x} : Split c Γ Δ₁ Δ₂ → Split c (x :: Γ) (none :: Δ₁) (x :: Δ₂)
  | both {Γ Δ₁ Δ₂} {x : Binding} : (c.affinity → x.type.isBase) → Split c Γ Δ₁ Δ₂ →
      Split c (some x :: Γ) (some x :: Δ₁) (some x :: Δ₂)

/-- The paper's figure of type rules, and three rules for pairs. -/
inductive Typed (c : Conditions) : Context → Term → Ty → Prop
  | T_Var_Aff {Γ i a A} :
      Γ[i]? = some (some ⟨a, A⟩) →
      Typed c Γ (.var i) A
  | T_Sub {Γ t A B} :
      Typed c Γ t A → A <: B →
      Typed c Γ t B
  | T_Arr_I {Γ a A t B} :
      Typed c (some ⟨a, A⟩ :: Γ) t B →
      Typed c Γ (.lambda a A t) (.arrow a A B)
  | T_Const_Aff {Γ k} :
      Typed c Γ (.const k) k.operation.type
  | T_Case {Γ Γ' Γ'' Δ₁ Δ₂ Δ₃ Δ₄ A t s r q} :
      Split c Γ Δ₁ Γ' → Split c Γ' Δ₂ Γ'' → Split c Γ'' Δ₃ Δ₄ →
      Typed c Δ₁ t N → Typed c Δ₂ s A → Typed c Δ₃ r A → Typed c Δ₄ q A →
      A.isBoxFree →
      Typed c Γ (.case A t s r q) A
  | T_Rec {Γ Γ' Δ₁ Δ₂ Δ₃ A t s r} :
      Split c Γ Δ₁ Γ' → Split c Γ' Δ₂ Δ₃ →
      Typed c Δ₁ t N → Typed c Δ₂ s A → Typed c Δ₃ r (.arrow □ N (.arrow ■ A A)) →
      (c.aspects → Δ₁.Below □) → Δ₃.IsBase → A.isBoxFree →
      Typed c Γ (.recursion A t s r) A
  | T_Arr_E {Γ Δ₁ Δ₂ t s a A B} :
      Split c Γ Δ₁ Δ₂ →
      Typed c Δ₁ t (.arrow a A B) → Typed c Δ₂ s A →
      (c.aspects → Δ₂.Below a) →
      Typed c Γ (.app t s) B
  | T_Pair {Γ Δ₁ Δ₂ t s G F} :
      Split c Γ Δ₁ Δ₂ →
      Typed c Δ₁ t (.base G) → Typed c Δ₂ s (.base F) →
      Typed c Γ (.pair t s) (.base (.product G F))
  | T_Fst {Γ t G F} :
      Typed c Γ t (.base (.product G F)) →
      Typed c Γ (.fst t) (.base G)
  | T_Snd {Γ t G F} :
      Typed c Γ t (.base (.product G F)) →
      Typed c Γ (.snd t) (.base F)

/-- The judgement of RSLR, with both conditions. -/
scoped notation:40 Γ:41 " ⊢ " t:41 " : " A:41 => Typed {} Γ t A

end Rslr
