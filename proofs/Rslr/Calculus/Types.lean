/-! # Aspects, types and subtyping -/

namespace Rslr

/-- Whether a value may decide how long something runs. -/
inductive Aspect
  /-- `□`: it may. -/
  | modal
  /-- `■`: it may not. -/
  | nonModal
  deriving DecidableEq

@[inherit_doc] scoped notation "□" => Aspect.modal
@[inherit_doc] scoped notation "■" => Aspect.nonModal

/-- The order on aspects: `□ <: ■`, and each is below itself. -/
abbrev Aspect.Below (a b : Aspect) : Prop := a = □ ∨ b = ■

/-- The base types: `N`, and products of base types. -/
inductive Base
  | nat
  | product (left right : Base)
  deriving DecidableEq

/-- The types: base types, and `aA → B`. -/
inductive Ty
  | base (G : Base)
  | arrow (a : Aspect) (A B : Ty)
  deriving DecidableEq

/-- The type of numbers. -/
abbrev N : Ty := .base .nat

/-- Whether a type is no arrow. -/
def Ty.isBase : Ty → Bool
  | .base _ => true
  | .arrow .. => false

/-- Whether a type has no `□` in it. -/
def Ty.isBoxFree : Ty → Bool
  | .base _ => true
  | .arrow a A B => a = ■ && A.isBoxFree && B.isBoxFree

/-- The type `a₁G₁ → … → aₖGₖ → G` of a first-order term. -/
def Ty.firstOrder : List (Aspect × Base) → Base → Ty
  | [], G => .base G
  | (a, F) :: parameters, G => .arrow a (.base F) (firstOrder parameters G)

/-- The paper's figure of subtyping rules. -/
inductive Subtype : Ty → Ty → Prop
  | S_Refl {A} : Subtype A A
  | S_Trans {A B C} : Subtype A B → Subtype B C → Subtype A C
  | S_Sub {a b A B C D} :
      Subtype B A → Subtype C D → Aspect.Below b a → Subtype (.arrow a A C) (.arrow b B D)

@[inherit_doc] scoped infix:50 " <: " => Subtype

end Rslr
