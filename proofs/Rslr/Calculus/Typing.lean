import Rslr.Calculus.Terms

/-! # Contexts, and the typing rules -/

namespace Rslr

/-- The `aA` of `x : aA`. -/
structure Binding where
  aspect : Aspect
  type : Ty

/-- What is known of each variable, from the innermost. `none` is one that may not be used. -/
abbrev Context := List (Option Binding)

/-- The paper's `Γ <: a`: each variable's aspect is below `a`. -/
abbrev Context.Below (Γ : Context) (a : Aspect) : Prop :=
  Γ.all (·.all fun x => x.aspect.Below a)

/-- No variable of the context holds a function. -/
abbrev Context.IsBase (Γ : Context) : Prop := Γ.all (·.all (·.type.isBase))

/-- The side conditions of the rules. -/
inductive Condition
  | affinity
  | noFunctionInStep
  | modalSubject
  | modalArgument
  | boxFreeRecursion

/-- The conditions that are switched on. One is off only to show that it is needed. -/
def Conditions := Condition → Prop

/-- RSLR has every condition. -/
def Conditions.all : Conditions := fun _ => True

/-- `Split on Γ Δ₁ Δ₂` shares `Γ` out between two premises, as the paper's `Γ; Δ₁, Δ₂` does. Only a
variable of base type may go to both. -/
inductive Split (on : Conditions) : Context → Context → Context → Prop
  | nil : Split on [] [] []
  | left {Γ Δ₁ Δ₂ x} : Split on Γ Δ₁ Δ₂ → Split on (x :: Γ) (x :: Δ₁) (none :: Δ₂)
  | right {Γ Δ₁ Δ₂ x} : Split on Γ Δ₁ Δ₂ → Split on (x :: Γ) (none :: Δ₁) (x :: Δ₂)
  | both {Γ Δ₁ Δ₂} {x : Binding} : (on .affinity → x.type.isBase) → Split on Γ Δ₁ Δ₂ →
      Split on (some x :: Γ) (some x :: Δ₁) (some x :: Δ₂)

/-- Shares `Γ` out between three premises. -/
def Split₃ (on : Conditions) (Γ Δ₁ Δ₂ Δ₃ : Context) : Prop :=
  ∃ rest, Split on Γ Δ₁ rest ∧ Split on rest Δ₂ Δ₃

/-- Shares `Γ` out between four premises. -/
def Split₄ (on : Conditions) (Γ Δ₁ Δ₂ Δ₃ Δ₄ : Context) : Prop :=
  ∃ rest, Split on Γ Δ₁ rest ∧ Split₃ on rest Δ₂ Δ₃ Δ₄

/-- The paper's figure of type rules, and three rules for pairs. -/
inductive Typed (on : Conditions) : Context → Term → Ty → Prop
  | T_Var_Aff {Γ i a A} :
      Γ[i]? = some (some ⟨a, A⟩) →
      Typed on Γ (.var i) A
  | T_Sub {Γ t A B} :
      Typed on Γ t A → A <: B →
      Typed on Γ t B
  | T_Arr_I {Γ a A t B} :
      Typed on (some ⟨a, A⟩ :: Γ) t B →
      Typed on Γ (.lambda a A t) (.arrow a A B)
  | T_Const_Aff {Γ k} :
      Typed on Γ (.const k) k.operation.type
  | T_Case {Γ Δ₁ Δ₂ Δ₃ Δ₄ A t s r q} :
      Split₄ on Γ Δ₁ Δ₂ Δ₃ Δ₄ →
      Typed on Δ₁ t N → Typed on Δ₂ s A → Typed on Δ₃ r A → Typed on Δ₄ q A →
      A.isBoxFree →
      Typed on Γ (.case A t s r q) A
  | T_Rec {Γ Δ₁ Δ₂ Δ₃ A t s r} :
      Split₃ on Γ Δ₁ Δ₂ Δ₃ →
      Typed on Δ₁ t N → Typed on Δ₂ s A → Typed on Δ₃ r (.arrow □ N (.arrow ■ A A)) →
      (on .modalSubject → Δ₁.Below □) →
      (on .noFunctionInStep → Δ₃.IsBase) →
      (on .boxFreeRecursion → A.isBoxFree) →
      Typed on Γ (.recursion A t s r) A
  | T_Arr_E {Γ Δ₁ Δ₂ t s a A B} :
      Split on Γ Δ₁ Δ₂ →
      Typed on Δ₁ t (.arrow a A B) → Typed on Δ₂ s A →
      (on .modalArgument → Δ₂.Below a) →
      Typed on Γ (.app t s) B
  | T_Pair {Γ Δ₁ Δ₂ t s G F} :
      Split on Γ Δ₁ Δ₂ →
      Typed on Δ₁ t (.base G) → Typed on Δ₂ s (.base F) →
      Typed on Γ (.pair t s) (.base (.product G F))
  | T_Fst {Γ t G F} :
      Typed on Γ t (.base (.product G F)) →
      Typed on Γ (.fst t) (.base G)
  | T_Snd {Γ t G F} :
      Typed on Γ t (.base (.product G F)) →
      Typed on Γ (.snd t) (.base F)

/-- The judgement of RSLR, with every condition. -/
scoped notation:40 Γ:41 " ⊢ " t:41 " : " A:41 => Typed Conditions.all Γ t A

end Rslr
