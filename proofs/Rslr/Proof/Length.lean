import Rslr.Calculus.Primitives

/-! # The lengths of sums, products and their kin -/

namespace Rslr

theorem length_le_iff {n k : Nat} : length n ≤ k ↔ n < 2 ^ k := by
  unfold length
  split
  next zero => simp [zero, Nat.two_pow_pos]
  next positive => exact Nat.log2_lt positive

theorem lt_two_pow_length (n : Nat) : n < 2 ^ length n := length_le_iff.mp (Nat.le_refl _)

@[simp] theorem length_zero : length 0 = 0 := rfl

theorem length_mono {a b : Nat} (le : a ≤ b) : length a ≤ length b :=
  length_le_iff.mpr (Nat.lt_of_le_of_lt le (lt_two_pow_length b))

theorem length_le_self (n : Nat) : length n ≤ n := length_le_iff.mpr Nat.lt_two_pow_self

theorem length_toNat (b : Bool) : length b.toNat ≤ 1 := length_le_iff.mpr b.toNat_lt

theorem length_half {n : Nat} (positive : n ≠ 0) : length n = length (n / 2) + 1 := by
  have shift (k) : length n ≤ k + 1 ↔ length (n / 2) ≤ k := by
    simp only [length_le_iff, Nat.pow_succ]; omega
  have : ¬ length n ≤ 0 := by rw [length_le_iff]; omega
  have := shift (length (n / 2))
  have := shift (length n - 1)
  omega

theorem length_S1 (n : Nat) : length (2 * n + 1) = length n + 1 := by
  rw [length_half (by omega), show (2 * n + 1) / 2 = n by omega]

theorem length_add {a b k : Nat} (ha : length a ≤ k) (hb : length b ≤ k) :
    length (a + b) ≤ k + 1 := by
  simp only [length_le_iff, Nat.pow_succ] at *; omega

theorem length_mul (a b : Nat) : length (a * b) ≤ length a + length b := by
  rw [length_le_iff, Nat.pow_add]
  exact Nat.mul_lt_mul'' (lt_two_pow_length a) (lt_two_pow_length b)

theorem length_shiftLeft (a k : Nat) : length (a <<< k) ≤ length a + k := by
  rw [length_le_iff, Nat.pow_add, Nat.shiftLeft_eq]
  exact Nat.mul_lt_mul_of_pos_right (lt_two_pow_length a) (Nat.two_pow_pos k)

theorem length_shiftRight (a k : Nat) : length (a >>> k) ≤ length a - k := by
  rw [length_le_iff, Nat.shiftRight_eq_div_pow, Nat.div_lt_iff_lt_mul (Nat.two_pow_pos k),
    ← Nat.pow_add, ← length_le_iff]
  omega

theorem length_or {a b k : Nat} (ha : length a ≤ k) (hb : length b ≤ k) : length (a ||| b) ≤ k :=
  length_le_iff.mpr (Nat.or_lt_two_pow (length_le_iff.mp ha) (length_le_iff.mp hb))

theorem length_xor {a b k : Nat} (ha : length a ≤ k) (hb : length b ≤ k) : length (a ^^^ b) ≤ k :=
  length_le_iff.mpr (Nat.xor_lt_two_pow (length_le_iff.mp ha) (length_le_iff.mp hb))

theorem length_mod_two_pow (a k : Nat) : length (a % 2 ^ k) ≤ k :=
  length_le_iff.mpr (Nat.mod_lt _ (Nat.two_pow_pos k))

end Rslr
