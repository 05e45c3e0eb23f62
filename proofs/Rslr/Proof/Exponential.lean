import Rslr.Calculus.Typing
import Rslr.Programs

/-! # Without either condition, a typed term has an exponential output -/

namespace Rslr

/-- On any coins, `x` ends with a value of which `P` holds. -/
def Returns (x : Sample Value) (P : Value → Prop) : Prop :=
  ∀ before, ∃ v after, x before = some (v, after) ∧ P v

namespace Returns

variable {x : Sample Value} {P Q : Value → Prop} {env : List Value} {t s r : Term} {A : Ty}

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
theorem recursion {n a B} (I : Nat → Value → Prop) (subject : env[0]? = some (.data (.number n)))
    (base : Returns (eval env s) (I 0))
    (step : ∀ p, Returns (eval (p :: env) r) fun f => ∀ k v, I k v → Returns (call f v) (I (k + 1))) :
    Returns (eval env (.recursion A (.var 0) s (.lambda a B r))) (I (length n)) := by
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
  refine .step ((var (P := (· = _)) subject rfl).bind ?_)
  rintro _ rfl
  exact base.bind fun _ h => unrolls h n

end Returns

open Programs

/-- The value is a number of `k` digits. -/
def HasLength (k : Nat) (v : Value) : Prop := ∃ n, v = .data (.number n) ∧ length n = k

/-- The value is a function that makes a number `k` digits longer. -/
def Adds (k : Nat) (f : Value) : Prop := ∀ j v, HasLength j v → Returns (call f v) (HasLength (j + k))

theorem S1_adds {env} : Returns (eval env S1) (Adds 1) := by
  rw [S1, eval]
  refine fun _ => ⟨_, _, rfl, ?_⟩
  rintro _ _ ⟨n, rfl, rfl⟩
  rw [call]
  exact fun _ => ⟨_, _, rfl, _, rfl, length_S1 n⟩

/-- On each `x`, the term's result has exactly `2 ^ |x|` digits. -/
def Term.IsExponential (t : Term) : Prop :=
  ∀ x stream, ∃ y used,
    run t [.number x] stream = some (.data (.number y), used) ∧ length y = 2 ^ length x

theorem isExponential {t} (body : ∀ x, Returns (eval [.data (.number x)] t) (HasLength (2 ^ length x))) :
    (Term.lambda □ N t).IsExponential := by
  intro x stream
  have whole : Returns (eval [] (.lambda □ N t) >>= callWith [.number x]) (HasLength (2 ^ length x)) := by
    refine (Returns.lambda (P := (· = .closure [] t)) rfl).bind ?_
    rintro _ rfl
    exact (body x).closure.bind fun _ => .pure
  obtain ⟨_, used, ends, y, rfl, digits⟩ := whole _
  exact ⟨y, used, ends, digits⟩

theorem usesFunctionTwice_isExponential : usesFunctionTwice.IsExponential := by
  refine isExponential fun x => .app (.recursion (fun k => Adds (2 ^ k)) rfl S1_adds fun _ => ?_)
    (.numeral (P := HasLength 0) ⟨0, rfl, rfl⟩) fun f v adds zero => by simpa using adds 0 v zero
  refine .lambda fun k f adds => .closure <| .lambda fun j y short => .closure ?_
  rw [Nat.pow_succ, Nat.mul_two, ← Nat.add_assoc]
  exact .app (.var rfl adds) (.app (.var rfl adds) (.var rfl short) fun _ v adds => adds j v)
    fun _ v adds => adds _ v

theorem loopsOnAccumulator_isExponential : loopsOnAccumulator.IsExponential := by
  refine isExponential fun x =>
    .recursion (fun k => HasLength (2 ^ k)) rfl (.numeral ⟨1, rfl, by decide⟩) fun _ => .lambda ?_
  rintro k _ ⟨y, rfl, digits⟩
  rw [Nat.pow_succ, Nat.mul_two, ← digits]
  refine .closure <| .recursion (fun k => HasLength (length y + k)) rfl (.var rfl ⟨y, rfl, rfl⟩) ?_
  exact fun _ before =>
    have ⟨f, after, ends, adds⟩ := S1_adds before
    ⟨f, after, ends, fun _ => adds _⟩

/-- Without affinity, every premise may have the whole context. -/
theorem Split.share : ∀ {Γ}, Split { affinity := false } Γ Γ Γ
  | [] => .nil
  | none :: _ => .left share
  | some _ :: _ => .both nofun share

theorem usesFunctionTwice_typed : Typed { affinity := false } [] usesFunctionTwice (.arrow □ N N) :=
  .T_Arr_I <| .T_Arr_E (a := ■) .share
    (.T_Rec .share .share (.T_Var_Aff rfl) .T_Const_Aff
      (.T_Arr_I <| .T_Arr_I <| .T_Arr_I <|
        .T_Arr_E .share (.T_Var_Aff rfl)
          (.T_Arr_E .share (.T_Var_Aff rfl) (.T_Var_Aff rfl) fun _ => rfl) fun _ => rfl)
      (fun _ => rfl) rfl rfl)
    .T_Const_Aff fun _ => rfl

/-- Numbers may go to every premise. -/
theorem Split.numbers {c} : ∀ {aspects : List Aspect},
    let Γ := aspects.map fun a => some ⟨a, N⟩; Split c Γ Γ Γ
  | [] => .nil
  | _ :: _ => .both (fun _ => rfl) numbers

theorem loopsOnAccumulator_typed : Typed { aspects := false } [] loopsOnAccumulator (.arrow □ N N) :=
  .T_Arr_I <| .T_Rec (.numbers (aspects := [□])) (.numbers (aspects := [□])) (.T_Var_Aff rfl) .T_Const_Aff
    (.T_Arr_I <| .T_Arr_I <|
      .T_Rec (.numbers (aspects := [■, □, □])) (.numbers (aspects := [■, □, □]))
        (.T_Var_Aff rfl) (.T_Var_Aff rfl) (.T_Arr_I .T_Const_Aff) nofun rfl rfl)
    nofun rfl rfl

end Rslr
