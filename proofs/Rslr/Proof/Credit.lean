import Rslr.Calculus.Sampling

/-!
# Paying for a run

Each value has a *credit* and a *base length*. A computation pays for its steps from its credit,
and what it pays is added to the base length, which no number may pass.
-/

namespace Rslr

/-- What is known of a value with a given credit and base length. More of either never hurts. -/
structure Spec where
  holds : Value → (credit base : Nat) → Prop
  mono : ∀ {v c m c' m'}, holds v c m → c ≤ c' → m ≤ m' → holds v c' m'

/-- On any coins, `x` ends with a value of which `S` holds. It pays `k` of the credit `c` for that,
takes at most `k` steps and `k` unrollings, and makes no number that is longer than `m + k`. -/
def Runs (x : Sample Value) (c m : Nat) (S : Spec) : Prop :=
  ∀ before, ∃ v after k, x before = some (v, after) ∧ k ≤ c ∧
    after.steps ≤ before.steps + k ∧ after.unrollings ≤ before.unrollings + k ∧
    after.longest ≤ max before.longest (m + k) ∧ S.holds v (c - k) (m + k)

namespace Runs

variable {x : Sample Value} {v : Value} {c c' m m' : Nat} {S T : Spec}

theorem pure (h : S.holds v c m) : Runs (pure v) c m S :=
  fun before => ⟨v, before, 0, rfl, by omega, by omega, by omega, by omega, h⟩

/-- Spare credit can buy a longer base at the start, and `extra` more of both for the result. -/
theorem convert (h : Runs x c m S) (extra : Nat)
    (implies : ∀ {v c m}, S.holds v c m → T.holds v (c + extra) (m + extra))
    (enough : c + (m - m') + 2 * extra ≤ c') : Runs x c' m' T := fun before =>
  have ⟨v, after, k, ends, _, _, _, _, result⟩ := h before
  ⟨v, after, k + (m - m') + extra, ends, by omega, by omega, by omega, by omega,
    T.mono (implies result) (by omega) (by omega)⟩

/-- Spare credit can buy a longer base. -/
theorem weaken (h : Runs x c m S) (enough : c + (m - m') ≤ c') : Runs x c' m' S :=
  h.convert 0 id enough

/-- What follows `x` gets the rest of its credit, and `own` more. -/
theorem bind {f : Value → Sample Value} (first : Runs x c m S) (own : Nat)
    (next : ∀ v rest m', m ≤ m' → m' + rest = m + c → S.holds v rest m' →
      Runs (f v) (rest + own) m' T)
    (enough : c + own ≤ c' := by omega) : Runs (x >>= f) c' m T := fun before => by
  have ⟨v, middle, k, ends, _, _, _, _, result⟩ := first before
  have ⟨w, after, l, ends', _, _, _, _, result'⟩ := next v _ _ (by omega) (by omega) result middle
  exact ⟨w, after, k + l, by simp [Bind.bind, StateT.bind, ends, ends'], by omega, by omega,
    by omega, by omega, T.mono result' (by omega) (by omega)⟩

theorem step (h : Runs x c m S) (enough : c + 1 ≤ c' := by omega) :
    Runs (countStep >>= fun _ => x) c' m S := fun before => by
  have ⟨v, after, k, ends, _, _, _, _, result⟩ := h { before with steps := before.steps + 1 }
  dsimp only at *
  exact ⟨v, after, k + 1, ends, by omega, by omega, by omega, by omega,
    S.mono result (by omega) (by omega)⟩

theorem unrolling (h : Runs x c m S) : Runs (countUnrolling >>= fun _ => x) (c + 1) m S := by
  intro before
  have ⟨v, after, k, ends, _, _, _, _, result⟩ :=
    h { before with unrollings := before.unrollings + 1 }
  dsimp only at *
  exact ⟨v, after, k + 1, ends, by omega, by omega, by omega, by omega,
    S.mono result (by omega) (by omega)⟩

end Runs

end Rslr
