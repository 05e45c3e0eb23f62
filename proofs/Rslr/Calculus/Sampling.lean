import Rslr.Calculus.Terms

/-!
# The sampling order

This is the evaluator of `docs/language.md`. It knows nothing of types, so a term may get stuck
or run for ever. `partial_fixpoint` takes the least solution of the equations, in which both are
`none`.
-/

namespace Rslr

/-- A value of base type. -/
inductive Data
  | number (n : Nat)
  | pair (left right : Data)
  deriving DecidableEq

/-- The one type that the data has. -/
def Data.type : Data → Base
  | .number _ => .nat
  | .pair left right => .product left.type right.type

/-- The length of the longest number in the data. -/
def Data.length : Data → Nat
  | .number n => Rslr.length n
  | .pair left right => max left.length right.length

/-- What a term evaluates to. -/
inductive Value
  | data (d : Data)
  | closure (environment : List Value) (body : Term)
  /-- An operation that waits for an operand. -/
  | waiting (operation : Operation)

/-- What a run has used so far. -/
structure Usage where
  coins : Coins
  /-- How often a subterm was evaluated. -/
  steps : Nat := 0
  /-- How often the step of a `recursion` was applied. -/
  unrollings : Nat := 0
  /-- The length of the longest number so far. -/
  longest : Nat := 0

/-- A computation that counts what it uses. -/
abbrev Sample := StateT Usage Option

/-- Counts one step. -/
def countStep : Sample Unit := modify fun used => { used with steps := used.steps + 1 }

/-- Counts one unrolling. -/
def countUnrolling : Sample Unit :=
  modify fun used => { used with unrollings := used.unrollings + 1 }

/-- Runs an operation if it has all of its operands. Apart from a prefix of a number that is there
already, a new number comes only from here. -/
def perform (operation : Operation) : Sample Value :=
  if operation.aspects = [] then
    modifyGet fun used =>
      let (n, coins) := operation.run [] used.coins
      (.data (.number n), { used with coins, longest := max used.longest (length n) })
  else pure (.waiting operation)

/-- An operation with its first operand given. -/
def Operation.feed (operation : Operation) (n : Nat) : Operation :=
  ⟨operation.aspects.tail, fun rest => operation.run (n :: rest)⟩

mutual

/-- Evaluates a term, given the values of its variables. -/
def eval (environment : List Value) (term : Term) : Sample Value := do
  countStep
  match term with
  | .var i => environment[i]?
  | .const k => perform k.operation
  | .lambda _ _ body => pure (.closure environment body)
  | .app t s =>
    let function ← eval environment t
    let argument ← eval environment s
    call function argument
  | .case _ subject zero even odd =>
    let .data (.number n) ← eval environment subject | failure
    eval environment (if n = 0 then zero else if n % 2 = 0 then even else odd)
  | .recursion _ subject base step =>
    let .data (.number n) ← eval environment subject | failure
    let start ← eval environment base
    unroll environment step start n
  | .pair t s =>
    let .data left ← eval environment t | failure
    let .data right ← eval environment s | failure
    pure (.data (.pair left right))
  | .fst t =>
    let .data (.pair left _) ← eval environment t | failure
    pure (.data left)
  | .snd t =>
    let .data (.pair _ right) ← eval environment t | failure
    pure (.data right)
partial_fixpoint

/-- Applies one value to another. -/
def call (function argument : Value) : Sample Value :=
  match function, argument with
  | .closure environment body, argument => eval (argument :: environment) body
  | .waiting operation, .data (.number n) => perform (operation.feed n)
  | _, _ => failure
partial_fixpoint

/-- Evaluates `step` anew for each prefix of `n`, from the shortest, and applies it to the prefix
and the accumulator. -/
def unroll (environment : List Value) (step : Term) (start : Value) (n : Nat) : Sample Value :=
  if n = 0 then pure start else do
    let accumulator ← unroll environment step start (n / 2)
    countUnrolling
    let function ← eval environment step
    let function ← call function (.data (.number n))
    call function accumulator
partial_fixpoint

end

/-- Applies a value to these arguments in turn. -/
def callWith : List Data → Value → Sample Value
  | [], result => pure result
  | argument :: rest, function => call function (.data argument) >>= callWith rest

/-- Runs a closed term on some arguments and a stream of coins. -/
def run (term : Term) (arguments : List Data) (stream : Nat → Bool) : Option (Value × Usage) :=
  (eval [] term >>= callWith arguments)
    { coins := { stream }, longest := arguments.foldr (max ·.length ·) 0 }

end Rslr
