import Rslr.Calculus.Typing

/-! # A type checker that runs -/

namespace Rslr

/-- Decides `A <: B`, or `B <: A` where `flipped` is set. -/
def Ty.fits (flipped : Bool) : Ty → Ty → Bool
  | .base G, .base F => G = F
  | .arrow a A C, .arrow b B D =>
    (if flipped then a.Below b else b.Below a) && A.fits (!flipped) B && C.fits flipped D
  | _, _ => false

/-- A term's free variables, as the set bits of a number. -/
def Term.free : Term → Nat
  | .var i => 1 <<< i
  | .const _ => 0
  | .lambda _ _ body => body.free / 2
  | .app t s | .pair t s => t.free ||| s.free
  | .case _ t s r q => t.free ||| s.free ||| r.free ||| q.free
  | .recursion _ t s r => t.free ||| s.free ||| r.free
  | .fst t | .snd t => t.free

/-- The variables of the context that are in the set `wanted`. -/
def Context.only (wanted : Nat) : Context → Context
  | [] => []
  | x :: Γ => (if wanted % 2 = 1 then x else none) :: only (wanted / 2) Γ

/-- What is left of the context once a premise has taken the variables in the set `taken`. -/
def Context.after (taken : Nat) : Context → Context
  | [] => []
  | x :: Γ => (if taken % 2 = 1 then x.filter (·.type.isBase) else x) :: after (taken / 2) Γ

/-- A type of the term, or `none` to reject it. Each premise but one gets just its free variables. -/
def infer (Γ : Context) : Term → Option Ty
  | .var i => (·.type) <$> Γ[i]?.join
  | .const k => k.operation.type
  | .lambda a A body => .arrow a A <$> infer (some ⟨a, A⟩ :: Γ) body
  | .app t s => do
    let .arrow a A B ← infer (Γ.after s.free) t | none
    let found ← infer (Γ.only s.free) s
    if found.fits false A ∧ (Γ.only s.free).Below a then B else none
  | .case A t s r q => do
    let Γ' := Γ.after t.free
    let Γ'' := Γ'.after s.free
    let subject ← infer (Γ.only t.free) t
    let zero ← infer (Γ'.only s.free) s
    let even ← infer (Γ''.only r.free) r
    let odd ← infer (Γ''.after r.free) q
    if subject = N ∧ zero.fits false A ∧ even.fits false A ∧ odd.fits false A ∧ A.isBoxFree
    then A else none
  | .recursion A t s r => do
    let Γ' := Γ.after t.free
    let subject ← infer (Γ.only t.free) t
    let base ← infer (Γ'.after r.free) s
    let step ← infer (Γ'.only r.free) r
    if subject = N ∧ base.fits false A ∧ step.fits false (.arrow □ N (.arrow ■ A A)) ∧
      (Γ.only t.free).Below □ ∧ (Γ'.only r.free).IsBase ∧ A.isBoxFree
    then A else none
  | .pair t s => do
    let .base G ← infer (Γ.only t.free) t | none
    let .base F ← infer (Γ.after t.free) s | none
    Ty.base (.product G F)
  | .fst t => do
    let .base (.product G _) ← infer Γ t | none
    Ty.base G
  | .snd t => do
    let .base (.product _ F) ← infer Γ t | none
    Ty.base F

end Rslr
