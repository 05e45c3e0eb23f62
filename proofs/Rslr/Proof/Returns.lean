import Rslr.Programs

/-! # What a run returns, with no regard to its cost -/

namespace Rslr

/-- On any coins, `x` ends with a value of which `P` holds. -/
def Returns (x : Sample Value) (P : Value → Prop) : Prop :=
  ∀ before, ∃ v after, x before = some (v, after) ∧ P v

namespace Returns

variable {x : Sample Value} {P Q : Value → Prop} {env : List Value} {t s r : Term} {A : Ty}

theorem imp (h : Returns x P) (implies : ∀ v, P v → Q v) : Returns x Q := fun before =>
  have ⟨v, after, ends, result⟩ := h before
  ⟨v, after, ends, implies v result⟩

theorem pure {v} (h : P v) : Returns (pure v) P := fun before => ⟨v, before, rfl, h⟩

theorem bind {f : Value → Sample Value} (first : Returns x P) (next : ∀ v, P v → Returns (f v) Q) :
    Returns (x >>= f) Q := fun before =>
  have ⟨v, middle, ends, result⟩ := first before
  have ⟨w, after, ends', result'⟩ := next v result middle
  ⟨w, after, by simp [Bind.bind, StateT.bind, ends, ends'], result'⟩

theorem step (h : Returns x P) : Returns (countStep >>= fun _ => x) P := fun _ => h _

theorem unrolling (h : Returns x P) : Returns (countUnrolling >>= fun _ => x) P := fun _ => h _

theorem var {i v} (found : env[i]? = some v) (h : P v) : Returns (eval env (.var i)) P := by
  rw [eval, found]; exact fun _ => ⟨v, _, rfl, h⟩

theorem numeral {n} (h : P (.data (.number n))) : Returns (eval env (Programs.numeral n)) P := by
  rw [Programs.numeral, eval]; exact fun _ => ⟨_, _, rfl, h⟩

theorem lambda {a} (h : P (.closure env t)) : Returns (eval env (.lambda a A t)) P := by
  rw [eval]; exact fun _ => ⟨_, _, rfl, h⟩

theorem closure {v} (h : Returns (eval (v :: env) t) P) : Returns (call (.closure env t) v) P := by
  rwa [call]

theorem app {R} (function : Returns (eval env t) P) (argument : Returns (eval env s) Q)
    (calls : ∀ f v, P f → Q v → Returns (call f v) R) : Returns (eval env (.app t s)) R := by
  rw [eval]
  exact .step (function.bind fun f hf => argument.bind fun v => calls f v hf)

/-- `I k` holds after `k` unrollings. The step is `λ_. body`. -/
theorem recursion {n a B} (I : Nat → Value → Prop)
    (subject : Returns (eval env t) (· = .data (.number n)))
    (base : Returns (eval env s) (I 0))
    (step : ∀ p, Returns (eval (p :: env) r) fun f => ∀ k v, I k v → Returns (call f v) (I (k + 1))) :
    Returns (eval env (.recursion A t s (.lambda a B r))) (I (length n)) := by
  have unrolls {start} (h : I 0 start) (n) : Returns (unroll env (.lambda a B r) start n) (I (length n)) := by
    induction n using Nat.strongRecOn with
    | ind n shorter =>
      rw [unroll]
      split
      next zero => exact .pure (zero ▸ h)
      next positive =>
        rw [length_half positive]
        refine (shorter _ (by omega)).bind fun v hv => .unrolling ?_
        refine (lambda (P := (· = .closure env r)) rfl).bind ?_
        rintro _ rfl
        exact (closure (step _)).bind fun f hf => hf _ v hv
  rw [eval]
  refine .step (subject.bind ?_)
  rintro _ rfl
  exact base.bind fun _ h => unrolls h n

end Returns

end Rslr
