import Lean
import Rslr.Theorems

/-!
Fails unless each theorem rests on Lean's three standard axioms alone. A `sorry`, a `native_decide`
and an axiom of our own would each show as another.
-/

open Lean

run_meta do
  let standard := [``propext, ``Classical.choice, ``Quot.sound]
  let environment ← getEnv
  let some index := environment.getModuleIdx? `Rslr.Theorems | throwError "no theorems"
  for name in environment.header.moduleData[index]!.constNames do
    let axioms ← collectAxioms name
    unless axioms.all standard.contains do throwError "{name} rests on {axioms}"
    IO.println s!"{name}: {axioms}"
