import Rslr.Proof.Constants
import Rslr.Proof.Environment

/-! # The fundamental lemma: a typed term is in the relation. There is one lemma for each rule. -/

namespace Rslr

/-- With the credit of its variables and `p n` more, `t` runs to a value of the family `F`. -/
def Costs (Γ : Context) (Φ : List Family) (t : Term) (p : Nat → Nat) (F : Family) : Prop :=
  ∀ {n m env c}, Holds n m Γ Φ env c → Runs (eval env t) (c + p n) m (F n)

/-- Good variables lead to a good result, at a polynomial cost. -/
def Valid (Γ : Context) (t : Term) (A : Ty) : Prop :=
  ∀ {Φ}, GoodAll Γ Φ → ∃ F p, Good A F ∧ IsPoly p ∧ Costs Γ Φ t p F

namespace Valid

variable {Γ Γ' Γ'' Δ₁ Δ₂ Δ₃ Δ₄ : Context} {Φ : List Family} {t s r q : Term} {A B : Ty}

theorem flat (valid : Valid Γ t A) (good : GoodAll Γ Φ) (boxFree : A.isBoxFree := by rfl) :
    ∃ p, IsPoly p ∧ Costs Γ Φ t p fun _ => flat A :=
  have ⟨_, _, goodF, polyP, costs⟩ := valid good
  have ⟨q, polyQ, flattens⟩ := goodF.flattens boxFree
  ⟨_, polyP.add (polyQ.add polyQ), fun {n _ _ _} h => (costs h).convert (q n) flattens (by grind)⟩

/-- A term whose variables are modal has a modal value. -/
theorem modal (valid : Valid Γ t A) (good : GoodAll Γ Φ) {a} (below : Γ.Below a) :
    ∃ F p, Good A F ∧ (a = □ → F.IsModal) ∧ IsPoly p ∧ Costs Γ Φ t p F := by
  have ⟨F, p, goodF, poly, costs⟩ := valid good
  cases a with
  | nonModal => exact ⟨F, p, goodF, nofun, poly, costs⟩
  | modal =>
    refine ⟨_, p, goodF.prepaid poly, fun _ => Family.prepaid_isModal, poly, fun {n _ _ _} h before => ?_⟩
    have ⟨v, after, k, ends, _, steps, unrollings, _, result⟩ := costs (h.modal good below) before
    exact ⟨v, after, k, ends, by omega, steps, unrollings, by omega,
      (F n).mono result (by omega) (by omega)⟩

theorem var {i a} (found : Γ[i]? = some (some ⟨a, A⟩)) : Valid Γ (.var i) A := fun good => by
  have ⟨F, goodF, lookup⟩ := good.lookup found
  refine ⟨F, _, goodF, .const 1, fun h => ?_⟩
  have ⟨v, isThere, value⟩ := lookup h
  rw [eval, isThere]
  exact .step (.pure value) (Nat.le_refl _)

theorem sub (valid : Valid Γ t A) (sub : A <: B) : Valid Γ t B := fun good =>
  have ⟨F, p, goodF, rest⟩ := valid good
  ⟨F, p, goodF.subtype sub, rest⟩

theorem const (k : Constant) : Valid Γ (.const k) k.operation.type := fun _ => by
  have ⟨F, p, goodF, poly, runs⟩ := k.keepsRule.runs
  refine ⟨F, _, goodF, poly.add (.const 1), fun {n _ _ _} _ => ?_⟩
  rw [eval]
  exact (Runs.step (runs n) (Nat.le_refl _)).weaken (by grind)

theorem lambda {a} (body : Valid (some ⟨a, A⟩ :: Γ) t B) : Valid Γ (.lambda a A t) (.arrow a A B) := by
  intro Φ good
  let closures : Family := fun n =>
    { holds := fun f c m => ∃ env, f = .closure env t ∧ Holds n m Γ Φ env c
      mono := fun ⟨env, isClosure, h⟩ credit base => ⟨env, isClosure, h.mono credit base⟩ }
  refine ⟨closures, _, fun FA goodA modal => ?_, .const 1, fun h => ?_⟩
  · have ⟨FB, p, goodB, poly, costs⟩ := body (.cons goodA modal good)
    refine ⟨FB, p, goodB, poly, ?_⟩
    rintro n _ v c c' m ⟨env, rfl, h⟩ argument
    rw [call]
    exact costs (.cons argument h (by omega))
  · rw [eval]
    exact .step (.pure ⟨_, rfl, h⟩) (Nat.le_refl _)

theorem app {a} (split : Split .all Γ Δ₁ Δ₂) (function : Valid Δ₁ t (.arrow a A B))
    (argument : Valid Δ₂ s A) (below : Δ₂.Below a) : Valid Γ (.app t s) B := fun good => by
  have ⟨good₁, good₂⟩ := good.split split
  have ⟨F, p₁, goodF, poly₁, function⟩ := function good₁
  have ⟨FA, p₂, goodA, modal, poly₂, argument⟩ := argument.modal good₂ below
  have ⟨FB, p₃, goodB, poly₃, calls⟩ := goodF FA goodA modal
  refine ⟨FB, _, goodB, ((poly₁.add poly₂).add poly₃).add (.const 1), fun {n m env c} h => ?_⟩
  have ⟨c₁, c₂, _, h₁, h₂⟩ := h.split good split
  rw [eval]
  refine .step ((function h₁).bind (c₂ + p₂ n + p₃ n) ?_ (Nat.le_refl _)) (by grind)
  intro f left m₁ _ _ hf
  refine (argument h₂.later).bind (left + p₃ n) fun v right m₂ _ _ hv => ?_
  exact (calls ((F n).mono hf (Nat.le_refl _) ‹_›) hv).weaken (by omega)

theorem case (split₁ : Split .all Γ Δ₁ Γ') (split₂ : Split .all Γ' Δ₂ Γ'') (split₃ : Split .all Γ'' Δ₃ Δ₄)
    (subject : Valid Δ₁ t N) (zero : Valid Δ₂ s A) (even : Valid Δ₃ r A) (odd : Valid Δ₄ q A)
    (boxFree : A.isBoxFree) : Valid Γ (.case A t s r q) A := fun good => by
  have ⟨good₁, good'⟩ := good.split split₁
  have ⟨good₂, good''⟩ := good'.split split₂
  have ⟨good₃, good₄⟩ := good''.split split₃
  have ⟨p₁, poly₁, subject⟩ := subject.flat good₁
  have ⟨p₂, poly₂, zero⟩ := zero.flat good₂ boxFree
  have ⟨p₃, poly₃, even⟩ := even.flat good₃ boxFree
  have ⟨p₄, poly₄, odd⟩ := odd.flat good₄ boxFree
  refine ⟨_, _, .flat boxFree, (((poly₁.add poly₂).add poly₃).add poly₄).add (.const 1),
    fun {n m env c} h => ?_⟩
  have ⟨c₁, c', _, h₁, h'⟩ := h.split good split₁
  have ⟨c₂, _, _, h₂, h''⟩ := h'.split good' split₂
  have ⟨c₃, c₄, _, h₃, h₄⟩ := h''.split good'' split₃
  rw [eval]
  refine .step ((subject h₁).bind (c' + p₂ n + p₃ n + p₄ n) ?_ (Nat.le_refl _)) (by grind)
  intro v _ m₁ later _ hv
  obtain ⟨x, rfl, _⟩ := flat_nat.mp hv
  dsimp only
  repeat' split
  · exact (zero (h₂.later later)).weaken (by omega)
  · exact (even (h₃.later later)).weaken (by omega)
  · exact (odd (h₄.later later)).weaken (by omega)

/-- Each unrolling adds the same credit `w`, however much the accumulator has by then. -/
theorem unroll_runs {env start c m w bound} {S : Spec} (base : S.holds start c m)
    (step : ∀ {x accumulator c m'}, length x ≤ bound → m ≤ m' → S.holds accumulator c m' →
      Runs (do call (← call (← eval env r) (.data (.number x))) accumulator) (c + w) m' S)
    (x : Nat) (short : length x ≤ bound) : Runs (unroll env r start x) (c + length x * (w + 1)) m S := by
  induction x using Nat.strongRecOn with
  | ind x shorter =>
    rw [unroll]
    split
    next => exact .pure (S.mono base (by omega) (by omega))
    next positive =>
      have digits := length_half positive
      refine (shorter (x / 2) (by omega) (by omega)).bind (w + 1) ?_
        (by rw [digits, Nat.succ_mul]; omega)
      exact fun _ _ _ later _ accumulator => .unrolling (step short later accumulator)

/-- A step needs no credit, so one unrolling has a cost that does not depend on the accumulator. -/
theorem unrolling {bound} (step : Valid Γ r (.arrow □ N (.arrow ■ A A))) (good : GoodAll Γ Φ)
    (boxFree : A.isBoxFree) (poly : IsPoly bound) :
    ∃ w, IsPoly w ∧ ∀ {n m env x accumulator c}, Holds n m Γ Φ env 0 → length x ≤ bound n →
      (Rslr.flat A).holds accumulator c m →
      Runs (do call (← call (← eval env r) (.data (.number x))) accumulator) (c + w n) m (Rslr.flat A) := by
  have ⟨F₁, p₁, good₁, poly₁, step⟩ := step good
  have ⟨F₂, p₂, good₂, poly₂, onPrefix⟩ :=
    good₁ _ ((Good.flat (A := N) rfl).prepaid poly) fun _ => Family.prepaid_isModal
  have ⟨F₃, p₃, good₃, poly₃, onAccumulator⟩ := good₂ _ (.flat boxFree) nofun
  have ⟨p₄, poly₄, flattens⟩ := good₃.flattens boxFree
  refine ⟨_, ((poly₁.add poly₂).add poly₃).add (poly₄.add poly₄), fun {n m env x _ c} h short value => ?_⟩
  refine (step h).bind (c + p₂ n + p₃ n + 2 * p₄ n) fun f _ m₁ _ _ hf => ?_
  refine (onPrefix (c' := 0) hf ⟨.number x, rfl, rfl, short⟩).bind (c + p₃ n + 2 * p₄ n) ?_
  intro g _ m₂ _ _ hg
  exact (onAccumulator hg (Spec.mono _ value (Nat.le_refl _) (by omega))).convert (p₄ n) flattens (by omega)

theorem recursion (split₁ : Split .all Γ Δ₁ Γ') (split₂ : Split .all Γ' Δ₂ Δ₃)
    (subject : Valid Δ₁ t N) (base : Valid Δ₂ s A) (step : Valid Δ₃ r (.arrow □ N (.arrow ■ A A)))
    (modal : Δ₁.Below □) (isBase : Δ₃.IsBase) (boxFree : A.isBoxFree) :
    Valid Γ (.recursion A t s r) A := fun good => by
  have ⟨good₁, good'⟩ := good.split split₁
  have ⟨good₂, good₃⟩ := good'.split split₂
  have ⟨F, p₁, ⟨_, bound, polyBound, short⟩, isModal, poly₁, subject⟩ := subject.modal good₁ modal
  have ⟨p₂, poly₂, base⟩ := base.flat good₂ boxFree
  have ⟨w, polyW, step⟩ := step.unrolling good₃ boxFree polyBound
  refine ⟨_, _, .flat boxFree, ((poly₁.add poly₂).add (polyBound.mul (polyW.add (.const 1)))).add (.const 1),
    fun {n m env c} h => ?_⟩
  have ⟨c₁, _, _, h₁, h'⟩ := h.split good split₁
  have ⟨c₂, _, _, h₂, h₃⟩ := h'.split good' split₂
  rw [eval]
  refine .step ((subject h₁).bind (c₂ + p₂ n + bound n * (w n + 1)) ?_ (Nat.le_refl _)) (by grind)
  intro v _ m₁ _ _ hv
  obtain ⟨x, rfl, digits⟩ := (flat_nat (c := 0)).mp (short (isModal rfl hv))
  rw [Nat.zero_add] at digits
  refine (base h₂.later).bind (bound n * (w n + 1)) fun start _ m₂ _ _ value => ?_
  have := Nat.mul_le_mul_right (w n + 1) digits
  exact (unroll_runs value (fun short _ => step (h₃.free good₃ isBase).later short) x digits).weaken (by omega)

theorem pair {G F} (split : Split .all Γ Δ₁ Δ₂) (left : Valid Δ₁ t (.base G))
    (right : Valid Δ₂ s (.base F)) : Valid Γ (.pair t s) (.base (.product G F)) := fun good => by
  have ⟨good₁, good₂⟩ := good.split split
  have ⟨p₁, poly₁, left⟩ := left.flat good₁
  have ⟨p₂, poly₂, right⟩ := right.flat good₂
  refine ⟨_, _, .flat rfl, (poly₁.add poly₂).add (.const 1), fun {n m env c} h => ?_⟩
  have ⟨c₁, c₂, _, h₁, h₂⟩ := h.split good split
  rw [eval]
  refine .step ((left h₁).bind (c₂ + p₂ n) ?_ (Nat.le_refl _)) (by grind)
  rintro _ _ m₁ _ _ ⟨a, rfl, rfl, _⟩
  refine (right h₂.later).bind 0 ?_
  rintro _ _ m₂ _ _ ⟨b, rfl, rfl, _⟩
  exact .pure ⟨.pair a b, rfl, rfl, by grind [Data.length]⟩

theorem projections {G F} (pair : Valid Γ t (.base (.product G F))) :
    Valid Γ (.fst t) (.base G) ∧ Valid Γ (.snd t) (.base F) := by
  constructor
  all_goals
    intro Φ good
    have ⟨p, poly, pair⟩ := pair.flat good
    refine ⟨_, _, .flat rfl, poly.add (.const 1), fun h => ?_⟩
    rw [eval]
    refine .step ((pair h).bind 0 ?_ (Nat.le_refl _)) (by grind)
    rintro _ _ _ _ _ ⟨_ | ⟨a, b⟩, rfl, ⟨⟩, _⟩
    exact .pure ⟨_, rfl, rfl, by grind [Data.length]⟩

end Valid

theorem Typed.valid {Γ t A} (typed : Γ ⊢ t : A) : Valid Γ t A := by
  induction typed with
  | T_Var_Aff found => exact Valid.var found
  | T_Sub _ sub valid => exact Valid.sub valid sub
  | T_Arr_I _ body => exact Valid.lambda body
  | T_Const_Aff => exact Valid.const _
  | T_Case split _ _ _ _ boxFree subject zero even odd =>
    obtain ⟨_, split₁, _, split₂, split₃⟩ := split
    exact Valid.case split₁ split₂ split₃ subject zero even odd boxFree
  | T_Rec split _ _ _ modal isBase boxFree subject base step =>
    obtain ⟨_, split₁, split₂⟩ := split
    exact Valid.recursion split₁ split₂ subject base step (modal trivial) (isBase trivial)
      (boxFree trivial)
  | T_Arr_E split _ _ below function argument =>
    exact Valid.app split function argument (below trivial)
  | T_Pair split _ _ left right => exact Valid.pair split left right
  | T_Fst _ pair => exact (Valid.projections pair).1
  | T_Snd _ pair => exact (Valid.projections pair).2

end Rslr
