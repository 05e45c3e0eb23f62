import Rslr.Calculus.Primitives

/-! # Functions that a polynomial bounds -/

namespace Rslr

theorem Polynomial.mono (p : Polynomial) {n m : Nat} (le : n ≤ m) : p.at n ≤ p.at m :=
  Nat.mul_le_mul_left _ (Nat.pow_le_pow_left (by omega) _)

/-- Some polynomial is at least `f` everywhere. -/
def IsPoly (f : Nat → Nat) : Prop := ∃ p : Polynomial, ∀ n, f n ≤ p.at n

namespace IsPoly

variable {f g : Nat → Nat}

theorem const (k : Nat) : IsPoly fun _ => k := ⟨⟨k, 0⟩, by simp [Polynomial.at]⟩

theorem id : IsPoly fun n => n := ⟨⟨1, 1⟩, by simp [Polynomial.at]⟩

theorem add : IsPoly f → IsPoly g → IsPoly fun n => f n + g n := by
  intro ⟨⟨c, d⟩, hf⟩ ⟨⟨c', d'⟩, hg⟩
  refine ⟨⟨c + c', d + d'⟩, fun n => ?_⟩
  have raise {c d e} (le : d ≤ e) : c * (n + 1) ^ d ≤ c * (n + 1) ^ e :=
    Nat.mul_le_mul_left _ (Nat.pow_le_pow_right (by omega) le)
  rw [Polynomial.at, Nat.add_mul]
  exact Nat.add_le_add (Nat.le_trans (hf n) (raise (by simp))) (Nat.le_trans (hg n) (raise (by simp)))

theorem mul : IsPoly f → IsPoly g → IsPoly fun n => f n * g n := by
  intro ⟨⟨c, d⟩, hf⟩ ⟨⟨c', d'⟩, hg⟩
  refine ⟨⟨c * c', d + d'⟩, fun n => Nat.le_trans (Nat.mul_le_mul (hf n) (hg n)) ?_⟩
  simp only [Polynomial.at, Nat.pow_add]
  exact Nat.le_of_eq (Nat.mul_mul_mul_comm ..)

theorem pow (hf : IsPoly f) : ∀ d, IsPoly fun n => f n ^ d
  | 0 => const 1
  | d + 1 => (hf.pow d).mul hf

theorem comp (p : Polynomial) (hf : IsPoly f) : IsPoly fun n => p.at (f n) :=
  (const _).mul ((hf.add (const 1)).pow _)

end IsPoly

end Rslr
