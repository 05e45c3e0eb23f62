import Rslr.Builtins
import Rslr.Proof.Constants

/-! # Each primitive of the language keeps to the rule -/

namespace Rslr

theorem Operator.rem_le (a m : Nat) : Operator.rem.apply a m ≤ m := by
  simp only [apply]
  split
  · omega
  · exact Nat.le_of_lt (Nat.mod_lt _ (by omega))

theorem Operator.short {a b k} (operator : Operator) (notMul : operator ≠ .mul)
    (ha : length a ≤ k) (hb : length b ≤ k) : length (operator.apply a b) ≤ k + 1 := by
  have below {x y} (le : x ≤ y) (hy : length y ≤ k) : length x ≤ k + 1 :=
    Nat.le_trans (length_mono le) (by omega)
  cases operator
  case mul => contradiction
  case div => exact below (Nat.div_le_self ..) ha
  case rem => exact below (rem_le ..) hb
  case add => exact length_add ha hb
  case sub => exact below (Nat.sub_le ..) ha
  case shr => exact below (by have := Nat.shiftRight_le a b; grind [apply]) ha
  case and => exact below Nat.and_le_left ha
  case xor => exact Nat.le_succ_of_le (length_xor ha hb)
  case or => exact Nat.le_succ_of_le (length_or ha hb)
  all_goals exact Nat.le_trans (length_toNat _) (by omega)

theorem Formula.short (f : Formula) (bounded : f.isBounded) :
    ∃ extra, ∀ operands m, (∀ i : Nat, length operands[i]! ≤ m) →
      length (f.value operands) ≤ m + extra := by
  induction f with
  | operand i => exact ⟨0, fun _ _ short => short i⟩
  | shl inner count ih =>
    have ⟨extra, short⟩ := ih bounded
    exact ⟨extra + count, fun x m h => Nat.le_trans (length_shiftLeft ..) (by have := short x m h; omega)⟩
  | binary operator left right ihLeft ihRight =>
    have cutBy {g : Formula} (le : ∀ x, operator.apply (left.value x) (right.value x) ≤ g.value x) :
        (∃ extra, ∀ x m, (∀ i : Nat, length x[i]! ≤ m) → length (g.value x) ≤ m + extra) →
        ∃ extra, ∀ x m, (∀ i : Nat, length x[i]! ≤ m) →
          length ((binary operator left right).value x) ≤ m + extra :=
      fun ⟨extra, short⟩ => ⟨extra, fun x m h => Nat.le_trans (length_mono (le x)) (short x m h)⟩
    cases operator
    case mul => contradiction
    case rem => exact cutBy (fun _ => Operator.rem_le ..) (ihRight bounded)
    case and =>
      cases Bool.or_eq_true_iff.mp bounded with
      | inl bounded => exact cutBy (fun _ => Nat.and_le_left) (ihLeft bounded)
      | inr bounded => exact cutBy (fun _ => Nat.and_le_right) (ihRight bounded)
    case eq | ne | lt | le | gt | ge =>
      exact ⟨1, fun _ _ _ => Nat.le_trans (length_toNat _) (by omega)⟩
    all_goals
      have ⟨boundedLeft, boundedRight⟩ := Bool.and_eq_true_iff.mp bounded
      have ⟨l, shortLeft⟩ := ihLeft boundedLeft
      have ⟨r, shortRight⟩ := ihRight boundedRight
      refine ⟨l + r + 1, fun x m h => ?_⟩
      have := shortLeft x m h
      have := shortRight x m h
      exact Operator.short (k := m + (l + r)) _ nofun (by omega) (by omega)

theorem Formula.linear (f : Formula) :
    ∃ c, ∀ operands m, (∀ i : Nat, length operands[i]! ≤ m) →
      length (f.value operands) ≤ c * (m + 1) := by
  induction f with
  | operand i => exact ⟨1, fun _ _ short => by have := short i; simp only [value]; omega⟩
  | shl inner count ih =>
    have ⟨c, short⟩ := ih
    refine ⟨c + count, fun x m h => Nat.le_trans (length_shiftLeft ..) ?_⟩
    rw [Nat.add_mul]
    exact Nat.add_le_add (short x m h) (Nat.le_mul_of_pos_right _ (by omega))
  | binary operator left right ihLeft ihRight =>
    have ⟨l, shortLeft⟩ := ihLeft
    have ⟨r, shortRight⟩ := ihRight
    refine ⟨l + r + 1, fun x m h => ?_⟩
    have := shortLeft x m h
    have := shortRight x m h
    simp only [Nat.add_mul, value]
    by_cases isMul : operator = .mul
    · exact isMul ▸ Nat.le_trans (length_mul ..) (by omega)
    · exact Nat.le_trans (operator.short (k := l * (m + 1) + r * (m + 1)) isMul (by omega) (by omega))
        (by omega)

theorem length_le_longest : ∀ (operands : List Nat) (i : Nat),
    length operands[i]! ≤ longestOf ■ (.replicate operands.length ■) (operands.map length)
  | [], _ => by simp
  | _ :: _, 0 => by simp [List.replicate_succ, longestOf]; omega
  | _ :: rest, i + 1 => by
    have := length_le_longest rest i
    simp [List.replicate_succ, longestOf] at this ⊢
    omega

theorem length_gcd (a b : Nat) : length (a.gcd b) ≤ max (length a) (length b) := by
  by_cases zero : a = 0
  · simp [zero]
  · exact Nat.le_trans (length_mono (Nat.gcd_le_left b (by omega))) (Nat.le_max_left ..)

theorem drawUpTo_le (last tries coins) : (drawUpTo last tries coins).1 ≤ last := by
  induction tries generalizing coins with
  | zero => exact Nat.zero_le _
  | succ tries later =>
    simp only [drawUpTo, bind, StateT.bind]
    split
    split
    · assumption
    · exact later _

theorem itemCount_fits (width array : Nat) : itemCount width array * width ≤ length array :=
  Nat.le_trans (Nat.div_mul_le_self ..) (Nat.sub_le ..)

theorem length_getItem (width array index) : length (getItem width array index) ≤ length array := by
  unfold getItem
  split
  · exact length_mono (Nat.le_trans (Nat.mod_le ..) (Nat.shiftRight_le ..))
  · simp

theorem length_setItem (width array index item) :
    length (setItem width array index item) ≤ length array := by
  unfold setItem
  split
  next isThere =>
    refine length_xor (Nat.le_refl _) (Nat.le_trans (length_shiftLeft ..) ?_)
    have := length_mod_two_pow (array >>> digitsAfter width array index ^^^ item) width
    have := itemCount_fits width array
    have : digitsAfter width array index + width ≤ itemCount width array * width := by
      rw [digitsAfter, ← Nat.succ_mul]
      exact Nat.mul_le_mul_right _ (by omega)
    omega
  next => exact Nat.le_refl _

theorem length_moveItems (width source target count) :
    length (moveItems width source target count) ≤ length target + count * width := by
  induction count generalizing source target with
  | zero => simp [moveItems]
  | succ count rest =>
    refine Nat.le_trans (rest ..) ?_
    have := length_or (length_shiftLeft target width)
      (Nat.le_trans (length_mod_two_pow source width) (by omega))
    rw [Nat.succ_mul]
    omega

theorem length_reverseItems (width array) : length (reverseItems width array) ≤ length array := by
  refine Nat.le_trans (length_moveItems ..) ?_
  have := length_shiftRight array (itemCount width array * width)
  have := itemCount_fits width array
  omega

section
attribute [local simp] Builtin.operation longestOf Polynomial.at pure StateT.pure

theorem Builtin.keepsRule : ∀ builtin : Builtin, builtin.operation.KeepsRule
  | .formula arity f bounded =>
    have ⟨extra, short⟩ := f.short bounded
    ⟨⟨extra, 0⟩, fun operands _ count => by
      obtain rfl : operands.length = arity := by simpa using count
      simpa using short operands _ (length_le_longest operands)⟩
  | .mulModalLeft | .mulModalRight =>
    ⟨⟨1, 1⟩, fun | [a, b], _, _ => by have := length_mul a b; simp; omega⟩
  | .length =>
    Operation.unary_keepsRule fun x => Nat.le_succ_of_le (length_mono (length_le_self x))
  | .gcd => ⟨⟨0, 0⟩, fun | [a, b], _, _ => by simpa using length_gcd a b⟩
  | .powMod => ⟨⟨0, 0⟩, fun
    | [a, e, m], _, _ => by
      have : Rslr.powMod a e m ≤ m := by rw [Rslr.powMod]; exact Operator.rem_le ..
      have := length_mono this
      simp; omega⟩
  | .uniform => ⟨⟨0, 0⟩, fun
    | [n], coins, _ => by
      simpa using length_mono (Nat.le_trans (drawUpTo_le (n - 1) 128 coins) (Nat.sub_le ..))⟩
  | .get => ⟨⟨0, 0⟩, fun
    | [w, a, i], _, _ => by have := length_getItem (Rslr.length w) a i; simp; omega⟩
  | .set => ⟨⟨0, 0⟩, fun
    | [w, a, i, v], _, _ => by have := length_setItem (Rslr.length w) a i v; simp; omega⟩
  | .reverse => ⟨⟨0, 0⟩, fun | [w, a], _, _ => by simpa using length_reverseItems (Rslr.length w) a⟩

end

/-- The constant that stands for a primitive of the language. -/
def Builtin.term (builtin : Builtin) : Term :=
  .const (.primitive ⟨builtin.operation, builtin.keepsRule⟩)

end Rslr
