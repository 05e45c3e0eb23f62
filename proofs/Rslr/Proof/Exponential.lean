import Rslr.Proof.Checker
import Rslr.Proof.Returns

/-! # Without any one condition, a typed term has an exponential output -/

namespace Rslr

open Programs

/-- The value is a number of `k` digits. -/
def HasLength (k : Nat) (v : Value) : Prop := ∃ n, v = .data (.number n) ∧ length n = k

/-- The value is a function that takes a number of `j` digits to one of `g j`. -/
def Grows (g : Nat → Nat) (f : Value) : Prop :=
  ∀ j v, HasLength j v → Returns (call f v) (HasLength (g j))

variable {env : List Value} {t s : Term} {g : Nat → Nat} {j : Nat}

theorem Returns.grow (function : Returns (eval env t) (Grows g))
    (argument : Returns (eval env s) (HasLength j)) : Returns (eval env (.app t s)) (HasLength (g j)) :=
  function.app argument fun _ v grows => grows j v

theorem S1_grows : Returns (eval env S1) (Grows (· + 1)) := by
  rw [S1, eval]
  refine fun _ => ⟨_, _, rfl, ?_⟩
  rintro _ _ ⟨n, rfl, rfl⟩
  rw [call]
  exact fun _ => ⟨_, _, rfl, _, rfl, length_S1 n⟩

/-- `recursion x y (λ_. S1)` adds the lengths of two variables. -/
theorem appendOne_adds {x y : Nat} {u v k} (first : env[x]? = some u) (second : env[y]? = some v)
    (digitsU : HasLength k u) (digitsV : HasLength j v) :
    Returns (eval env (.recursion N (.var x) (.var y) appendOne)) (HasLength (j + k)) := by
  obtain ⟨n, rfl, rfl⟩ := digitsU
  exact .recursion (fun k => HasLength (j + k)) (.var first rfl) (.var second digitsV) fun _ =>
    S1_grows.imp fun _ grows _ => grows _

theorem addToItself_doubles {v} (digits : HasLength j v) :
    Returns (eval (v :: env) addToItself) (HasLength (j + j)) := by
  refine .grow (g := (· + j)) (.app (P := (· = .closure _ _)) (.lambda rfl) (.var rfl digits) ?_)
    (.var rfl digits)
  rintro _ x rfl digitsX
  exact .closure <| .lambda fun _ _ digitsY => .closure (appendOne_adds rfl rfl digitsX digitsY)

/-- `I (2 ^ k)` holds after `k` unrollings of a step that takes `I k` to `I (k + k)`. -/
theorem iterate_doubles {x A base next} (I : Nat → Value → Prop)
    (start : Returns (eval [.data (.number x)] base) (I 1))
    (step : ∀ {k v env}, I k v → Returns (eval (v :: env) next) (I (k + k))) :
    Returns (eval [.data (.number x)] (breaking.iterate A base next)) (I (2 ^ length x)) :=
  .recursion (fun k => I (2 ^ k)) (.var rfl rfl) start fun _ => .lambda fun k _ h =>
    Nat.two_pow_succ k ▸ .closure (step h)

theorem breaking_returns (c : Condition) (x : Nat) :
    Returns (eval [.data (.number x)] (breaking c)) (HasLength (2 ^ length x)) := by
  have zero {env} : Returns (eval env (numeral 0)) (HasLength 0) := .numeral ⟨0, rfl, rfl⟩
  have one {env} : Returns (eval env (numeral 1)) (HasLength 1) := .numeral ⟨1, rfl, by decide⟩
  cases c with
  | affinity =>
    rw [← Nat.zero_add (2 ^ _)]
    refine (iterate_doubles (fun k => Grows (· + k)) S1_grows ?_).grow zero
    refine fun {k _ _} grows => .lambda fun j _ digits => .closure ?_
    simp only [← Nat.add_assoc]
    exact .grow (g := (· + k)) (.var rfl grows) (.grow (g := (· + k)) (.var rfl grows) (.var rfl digits))
  | noFunctionInStep =>
    rw [← Nat.zero_add (2 ^ _)]
    refine (iterate_doubles (fun k => Grows (· + k)) S1_grows ?_).grow zero
    refine fun {k _ _} grows => .lambda fun j _ digits => .closure ?_
    refine (Returns.recursion (n := 3) (fun i => HasLength (j + k * i)) (.numeral rfl)
      (.var rfl digits) fun _ => .var rfl fun i v digits => ?_).imp fun _ h => ?_
    · simpa [Nat.mul_succ, Nat.add_assoc] using grows _ v digits
    · rwa [show length 3 = 2 by decide, Nat.mul_two] at h
  | modalSubject => exact iterate_doubles HasLength one fun h => appendOne_adds rfl rfl h h
  | modalArgument => exact iterate_doubles HasLength one addToItself_doubles
  | boxFreeRecursion =>
    rw [← Nat.mul_one (2 ^ _)]
    refine (iterate_doubles (fun k => Grows (k * ·)) ?_ ?_).grow one
    · exact .lambda fun _ _ digits => .closure (.var rfl (by simpa using digits))
    · refine fun {k _ _} grows => .lambda fun j _ digits => .closure ?_
      simp only [Nat.add_mul, ← Nat.mul_add]
      exact .grow (.var rfl grows) (addToItself_doubles digits)

theorem breaking_isExponential (c : Condition) (x stream) : ∃ y used,
    run (.lambda □ N (breaking c)) [.number x] stream = some (.data (.number y), used) ∧
      length y = 2 ^ length x := by
  have whole : Returns (eval [] (.lambda □ N (breaking c)) >>= callWith [.number x])
      (HasLength (2 ^ length x)) := by
    refine (Returns.lambda (P := (· = .closure _ _)) rfl).bind ?_
    rintro _ rfl
    exact (breaking_returns c x).closure.bind fun _ => .pure
  obtain ⟨_, used, ends, y, rfl, digits⟩ := whole _
  exact ⟨y, used, ends, digits⟩

/-! Each derivation below leaves all that is lawful to the checker. -/

variable {on : Conditions} {Γ : Context} {A : Ty}

theorem Split.relax {Δ₁ Δ₂} (split : Split .all Γ Δ₁ Δ₂) : Split on Γ Δ₁ Δ₂ := by
  induction split <;> grind [Split, Conditions.all]

theorem Typed.relax (typed : Γ ⊢ t : A) : Typed on Γ t A := by
  induction typed with
  | T_Case split =>
    have ⟨_, first, _, second, third⟩ := split
    apply T_Case ⟨_, first.relax, _, second.relax, third.relax⟩ <;> assumption
  | T_Rec split =>
    have ⟨_, first, second⟩ := split
    apply T_Rec ⟨_, first.relax, second.relax⟩ <;> grind [Conditions.all]
  | T_Arr_E split => apply T_Arr_E split.relax <;> first | assumption | grind [Conditions.all]
  | T_Pair split => apply T_Pair split.relax <;> assumption
  | T_Var_Aff found => exact T_Var_Aff found
  | T_Sub _ sub typed => exact T_Sub typed sub
  | T_Arr_I _ body => exact T_Arr_I body
  | T_Const_Aff => exact T_Const_Aff
  | T_Fst _ pair => exact T_Fst pair
  | T_Snd _ pair => exact T_Snd pair

theorem Typed.checked (accepted : infer Γ t = some A := by decide) : Typed on Γ t A :=
  (infer_sound accepted).relax

theorem iterate_typed {base next} (start : Typed on [some ⟨□, N⟩] base A)
    (step : Typed on [some ⟨■, A⟩, some ⟨□, N⟩, none] next A)
    (boxFree : on .boxFreeRecursion → A.isBoxFree) :
    Typed on [some ⟨□, N⟩] (breaking.iterate A base next) A :=
  .T_Rec ⟨_, .both (fun _ => rfl) .nil, .left .nil⟩ .checked start (.T_Arr_I (.T_Arr_I step))
    (fun _ => rfl) (fun _ => rfl) boxFree

theorem Typed.onNumeral {a n} (function : Typed on [some ⟨□, N⟩] t (.arrow a N N)) :
    Typed on [some ⟨□, N⟩] (.app t (numeral n)) N :=
  .T_Arr_E (.left .nil) function .T_Const_Aff fun _ => rfl

theorem breaking_typed : ∀ c, Typed (· ≠ c) [some ⟨□, N⟩] (breaking c) N
  | .affinity => .onNumeral <| iterate_typed .checked
    (.T_Arr_I <| .T_Arr_E (a := ■) (A := N) (.right <| .both (absurd rfl) <| .left <| .left .nil)
      .checked .checked fun _ => rfl) fun _ => rfl
  | .noFunctionInStep => .onNumeral <| iterate_typed .checked
    (.T_Arr_I <| .T_Rec ⟨_, Context.splits 0 _, Context.splits 1 _⟩ .checked .checked .checked
      (fun _ => rfl) (absurd rfl) fun _ => rfl) fun _ => rfl
  | .modalSubject => iterate_typed .checked
    (.T_Rec ⟨_, Context.splits 1 _, Context.splits 1 _⟩ .checked .checked .checked
      (absurd rfl) (fun _ => rfl) fun _ => rfl) fun _ => rfl
  | .modalArgument => iterate_typed .checked
    (.T_Arr_E (a := ■) (A := N) (Context.splits 1 _)
      (.T_Arr_E (a := □) (A := N) (Context.splits 0 _) .checked .checked (absurd rfl))
      .checked fun _ => rfl) fun _ => rfl
  | .boxFreeRecursion => .onNumeral (a := □) <| iterate_typed .checked .checked (absurd rfl)

end Rslr
