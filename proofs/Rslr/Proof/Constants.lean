import Rslr.Proof.Length
import Rslr.Proof.Relation

/-! # An operation that keeps to the rule is in the relation -/

namespace Rslr

/-- The rule, for an operation that has been given some operands: non-modal ones no longer than `m`,
and modal ones no longer than `n`. -/
def Operation.Bounded (operation : Operation) (p : Polynomial) (n m : Nat) : Prop :=
  ∀ operands coins, operands.length = operation.aspects.length →
    length (operation.run operands coins).1 ≤
      max m (longestOf ■ operation.aspects (operands.map length)) +
        p.at (max n (longestOf □ operation.aspects (operands.map length)))

theorem Operation.Bounded.feed {operation : Operation} {p n m n' m' a aspects x}
    (bounded : operation.Bounded p n m) (shape : operation.aspects = a :: aspects)
    (modal : n ≤ n' ∧ (a = □ → length x ≤ n')) (nonModal : m ≤ m' ∧ length x ≤ m') :
    (operation.feed x).Bounded p n' m' := by
  intro operands coins count
  simp only [Operation.feed, shape, List.tail_cons] at count ⊢
  refine Nat.le_trans (bounded (x :: operands) coins (by simp [shape, count])) ?_
  simp only [shape, List.map_cons, longestOf]
  exact Nat.add_le_add (by grind) (p.mono (by grind))

theorem perform_runs (p : Polynomial) (aspects : List Aspect) {q : Nat → Nat} (poly : IsPoly q) :
    ∃ F r, Good (aspects.foldr (.arrow · N ·) N) F ∧ IsPoly r ∧ ∀ {n m} {operation : Operation},
      operation.aspects = aspects → operation.Bounded p (q n) m →
        Runs (perform operation) (r n) m (F n) := by
  induction aspects generalizing q with
  | nil =>
    refine ⟨_, _, .flat (A := N) rfl, poly.comp p, fun {n m operation} shape bounded before => ?_⟩
    have short := bounded [] before.coins (by simp [shape])
    simp only [shape, longestOf, Nat.max_zero] at short
    rw [perform, if_pos shape]
    refine ⟨_, _, p.at (q n), rfl, by omega, Nat.le_add_right .., Nat.le_add_right .., ?_,
      flat_nat.mpr ⟨_, rfl, short⟩⟩
    show max _ (length (operation.run [] before.coins).1) ≤ _
    omega
  | cons a aspects rest =>
    let F : Family := fun n =>
      { holds := fun v _ m => ∃ operation m₀, v = .waiting operation ∧
          operation.aspects = a :: aspects ∧ m₀ ≤ m ∧ operation.Bounded p (q n) m₀
        mono := fun ⟨operation, m₀, isWaiting, shape, _, bounded⟩ _ _ =>
          ⟨operation, m₀, isWaiting, shape, by omega, bounded⟩ }
    refine ⟨F, _, ?_, .const 0, fun {n m operation} shape bounded => ?_⟩
    · intro FA ⟨_, s, polyS, short⟩ modal
      have ⟨FB, r, goodB, polyR, runs⟩ := rest (poly.add polyS)
      refine ⟨FB, _, goodB, polyR.add polyS, ?_⟩
      rintro n _ v c c' m ⟨operation, m₀, rfl, shape, _, bounded⟩ hv
      obtain ⟨x, rfl, _⟩ := (flat_nat (c := 0)).mp (short hv)
      have ifModal (isModal : a = □) : length x ≤ q n + s n := by
        obtain ⟨_, ⟨⟩, _⟩ := (flat_nat (c := 0)).mp (short (modal isModal hv))
        omega
      rw [call]
      exact (runs (m := m + s n) (by simp [Operation.feed, shape])
        (bounded.feed shape ⟨by omega, ifModal⟩ (by omega))).weaken (by omega)
    · rw [perform, if_neg (by simp [shape])]
      exact .pure ⟨operation, m, rfl, shape, Nat.le_refl _, bounded⟩

theorem Operation.KeepsRule.runs {operation : Operation} (rule : operation.KeepsRule) :
    ∃ F r, Good operation.type F ∧ IsPoly r ∧ ∀ n, Runs (perform operation) (r n) 0 (F n) :=
  have ⟨p, rule⟩ := rule
  have ⟨F, r, good, poly, runs⟩ := perform_runs p operation.aspects (.const 0)
  ⟨F, r, good, poly, fun _ => runs rfl (by simpa [Operation.Bounded] using rule)⟩

theorem Operation.unary_keepsRule {f : Nat → Nat} (short : ∀ x, length (f x) ≤ length x + 1) :
    (Operation.unary ■ f).KeepsRule :=
  ⟨⟨1, 0⟩, fun | [x], _, _ => by simpa [unary, longestOf, Polynomial.at, pure, StateT.pure] using short x⟩

theorem Constant.keepsRule : ∀ k : Constant, k.operation.KeepsRule
  | .numeral n => ⟨⟨length n, 0⟩, fun _ _ _ => by simp [operation, Polynomial.at, pure, StateT.pure]⟩
  | .S0 => Operation.unary_keepsRule fun x => length_S1 x ▸ length_mono (by omega)
  | .S1 => Operation.unary_keepsRule fun x => Nat.le_of_eq (length_S1 x)
  | .P => Operation.unary_keepsRule fun x => length_S1 x ▸ length_mono (by omega)
  | .rand => ⟨⟨1, 0⟩, fun _ _ _ => length_toNat _⟩
  | .primitive p => p.keepsRule

end Rslr
