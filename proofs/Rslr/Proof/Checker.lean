import Rslr.Checker

/-! # The checker accepts only what the rules derive -/

namespace Rslr

theorem Ty.fits_sound {A B : Ty} :
    (A.fits false B → A <: B) ∧ (A.fits true B → B <: A) := by
  induction A generalizing B with
  | base G => cases B <;> simp +contextual [fits, Subtype.S_Refl]
  | arrow a A C argument result =>
    cases B with
    | base => simp [fits]
    | arrow b B D =>
      simp only [fits, Bool.and_eq_true]
      exact ⟨fun ⟨⟨below, left⟩, right⟩ => .S_Sub (argument.2 left) (result.1 right) (by simpa using below),
        fun ⟨⟨below, left⟩, right⟩ => .S_Sub (argument.1 left) (result.2 right) (by simpa using below)⟩

theorem Split.symm {on Γ Δ₁ Δ₂} (split : Split on Γ Δ₁ Δ₂) : Split on Γ Δ₂ Δ₁ := by
  induction split <;> grind [Split]

/-- Any set of variables gives a split, so the proof needs to know nothing of `Term.free`. -/
theorem Context.splits {on} (set : Nat) : ∀ Γ : Context, Split on Γ (Γ.only set) (Γ.after set)
  | [] => .nil
  | x :: Γ => by
    have rest := splits (on := on) (set / 2) Γ
    simp only [only, after]
    split
    · match x with
      | none => exact .left rest
      | some x =>
        cases isBase : x.type.isBase
        · simpa [Option.filter, isBase] using .left rest
        · simpa [Option.filter, isBase] using .both (fun _ => isBase) rest
    · exact .right rest

theorem Typed.fit {Γ t A B} (typed : Γ ⊢ t : A) (fits : A.fits false B) : Γ ⊢ t : B :=
  .T_Sub typed (Ty.fits_sound.1 fits)

theorem infer_sound {Γ t A} (accepted : infer Γ t = some A) : Γ ⊢ t : A := by
  induction t generalizing Γ A with
  | var i =>
    simp only [infer, Option.map_eq_map, Option.map_eq_some_iff, Option.join_eq_some_iff] at accepted
    obtain ⟨_, found, rfl⟩ := accepted
    exact .T_Var_Aff found
  | const k => cases accepted; exact .T_Const_Aff
  | lambda a A t body =>
    obtain ⟨_, found, rfl⟩ := Option.map_eq_some_iff.mp accepted
    exact .T_Arr_I (body found)
  | app t s function argument =>
    obtain ⟨_ | _, h₁, accepted⟩ := Option.bind_eq_some_iff.mp accepted
    · cases accepted
    obtain ⟨_, h₂, accepted⟩ := Option.bind_eq_some_iff.mp accepted
    obtain ⟨⟨fits, below⟩, ⟨⟩⟩ := Option.ite_none_right_eq_some.mp accepted
    exact .T_Arr_E (Γ.splits _).symm (function h₁) ((argument h₂).fit fits) fun _ => below
  | case A t s r q subject zero even odd =>
    simp only [infer, bind, Option.bind_eq_some_iff, Option.ite_none_right_eq_some] at accepted
    obtain ⟨_, h₁, _, h₂, _, h₃, _, h₄, ⟨rfl, fits₂, fits₃, fits₄, boxFree⟩, ⟨⟩⟩ := accepted
    exact .T_Case ⟨_, Context.splits .., _, Context.splits .., Context.splits ..⟩ (subject h₁)
      ((zero h₂).fit fits₂) ((even h₃).fit fits₃) ((odd h₄).fit fits₄) boxFree
  | recursion A t s r subject base step =>
    simp only [infer, bind, Option.bind_eq_some_iff, Option.ite_none_right_eq_some] at accepted
    obtain ⟨_, h₁, _, h₂, _, h₃, ⟨rfl, fits₂, fits₃, modal, isBase, boxFree⟩, ⟨⟩⟩ := accepted
    exact .T_Rec ⟨_, Context.splits .., (Context.splits ..).symm⟩ (subject h₁) ((base h₂).fit fits₂)
      ((step h₃).fit fits₃) (fun _ => modal) (fun _ => isBase) fun _ => boxFree
  | pair t s left right =>
    obtain ⟨_ | _, h₁, accepted⟩ := Option.bind_eq_some_iff.mp accepted
    case arrow => cases accepted
    obtain ⟨_ | _, h₂, ⟨⟩⟩ := Option.bind_eq_some_iff.mp accepted
    exact .T_Pair (Γ.splits _) (left h₁) (right h₂)
  | fst t pair =>
    obtain ⟨(_ | _) | _, h, ⟨⟩⟩ := Option.bind_eq_some_iff.mp accepted
    exact .T_Fst (pair h)
  | snd t pair =>
    obtain ⟨(_ | _) | _, h, ⟨⟩⟩ := Option.bind_eq_some_iff.mp accepted
    exact .T_Snd (pair h)

end Rslr
