import Rslr.Proof.Fundamental

/-! # From the relation to a polynomial in the lengths of a term's arguments -/

namespace Rslr

/-- The arguments of type `G` and aspect `a`: a modal one is no longer than `n`. -/
theorem argument_family (a : Aspect) (G : Base) :
    ∃ F, Good (.base G) F ∧ (a = □ → F.IsModal) ∧ ∀ {n m d}, d.type = G →
      d.length ≤ (if a = □ then n else m) → (F n).holds (.data d) 0 m :=
  match a with
  | □ => ⟨_, (Good.flat rfl).prepaid .id, fun _ => Family.prepaid_isModal, (⟨_, rfl, ·, ·⟩)⟩
  | ■ => ⟨_, .flat rfl, nofun, (⟨_, rfl, ·, ·⟩)⟩

theorem callWith_runs {G} (parameters : List (Aspect × Base)) {F}
    (good : Good (.firstOrder parameters G) F) :
    ∃ p, IsPoly p ∧ ∀ {n m f c} (arguments : List Data), (F n).holds f c m →
      arguments.map Data.type = parameters.map (·.2) →
      longestOf □ (parameters.map (·.1)) (arguments.map Data.length) ≤ n →
      longestOf ■ (parameters.map (·.1)) (arguments.map Data.length) ≤ m →
      Runs (callWith arguments f) (c + p n) m (flat (.base G)) := by
  induction parameters generalizing F with
  | nil =>
    have ⟨p, poly, flattens⟩ := good.flattens rfl
    exact ⟨_, poly.add poly, fun | [], h, _, _, _ => (Runs.pure h).convert _ flattens (by omega)⟩
  | cons parameter parameters rest =>
    have ⟨FA, goodA, modal, contains⟩ := argument_family parameter.1 parameter.2
    have ⟨FB, p, goodB, polyP, calls⟩ := good FA goodA modal
    have ⟨q, polyQ, runs⟩ := rest goodB
    refine ⟨_, polyP.add polyQ, fun {n m f c} (d :: arguments) h types modal safe => ?_⟩
    simp only [List.map_cons, List.cons.injEq, longestOf] at types modal safe
    have short : d.length ≤ if parameter.1 = □ then n else m := by
      cases aspect : parameter.1 <;> grind
    exact (calls h (contains types.1 short)).bind (q n) fun _ _ _ _ _ result =>
      runs arguments result types.2 (by omega) (by omega)

theorem foldr_length_le : ∀ (aspects : List Aspect) (arguments : List Data),
    arguments.length = aspects.length →
    arguments.foldr (max ·.length ·) 0 ≤
      max (longestOf □ aspects (arguments.map Data.length)) (longestOf ■ aspects (arguments.map Data.length))
  | [], [], _ => Nat.zero_le _
  | a :: aspects, _ :: arguments, count => by
    have := foldr_length_le aspects arguments (Nat.succ.inj count)
    cases a <;> simp [longestOf] <;> omega

theorem Typed.run_ends {t A} (typed : [] ⊢ t : A) (stream) :
    ∃ value used, run t [] stream = some (value, used) := by
  have ⟨_, _, _, _, costs⟩ := typed.valid .nil
  have ⟨value, used, _, ends, _⟩ := costs (.nil (n := 0) (m := 0) (c := 0)) { coins := { stream } }
  exact ⟨value, used, by simp [run, Bind.bind, StateT.bind, ends, callWith, Pure.pure, StateT.pure]⟩

theorem Typed.run_bounded {t parameters G} (typed : [] ⊢ t : .firstOrder parameters G) :
    ∃ p : Polynomial, ∀ arguments stream, arguments.map Data.type = parameters.map (·.2) →
      let modal := longestOf □ (parameters.map (·.1)) (arguments.map Data.length)
      let safe := longestOf ■ (parameters.map (·.1)) (arguments.map Data.length)
      ∃ result used, run t arguments stream = some (.data result, used) ∧ result.type = G ∧
        used.steps ≤ p.at modal ∧ used.unrollings ≤ p.at modal ∧
        used.longest ≤ p.at modal + safe ∧ result.length ≤ p.at modal + safe := by
  have ⟨F, p₁, good, poly₁, costs⟩ := typed.valid .nil
  have ⟨p₂, poly₂, calls⟩ := callWith_runs parameters good
  have ⟨p, above⟩ := (poly₁.add poly₂).add .id
  refine ⟨p, fun arguments stream types => ?_⟩
  intro modal safe
  have runs := (costs (.nil (n := modal) (m := safe) (c := 0))).bind (p₂ modal)
    (fun _ _ _ later _ h => calls arguments h types (Nat.le_refl _) later) (Nat.le_refl _)
  obtain ⟨_, used, k, ends, _, _, _, _, result, rfl, type, _⟩ :=
    runs { coins := { stream }, longest := arguments.foldr (max ·.length ·) 0 }
  have : _ ≤ max modal safe := foldr_length_le _ arguments (by simpa using congrArg List.length types)
  have := above modal
  dsimp only at *
  exact ⟨result, used, ends, type, by omega, by omega, by omega, by omega⟩

end Rslr
