import Oracle.Parse

/-!
# The checker and the evaluator, as a program

It answers each line of its input with one line. A question is a term and any number of runs, with
`;` between them. A run is its coins and then its arguments, with `:` between them.

```text
fn x: []N. recursion_N x 0 (fn _: []N. fn y: N. y + rand); 101: 7; 0: 1
[]N -> N; 2 after 3 coins and 3 unrollings; 0 after 1 coins and 1 unrollings
```

Coins past those that are given are 0. A term that is not well typed gets `rejected`.
-/

namespace Oracle

open Rslr

/-- A base type in the ASCII spelling. -/
def showBase : Base → String
  | .nat => "N"
  | .product .nat right => s!"N * {showBase right}"
  | .product left right => s!"({showBase left}) * {showBase right}"

/-- A type in the ASCII spelling. -/
def showType : Ty → String
  | .base G => showBase G
  | .arrow a A B =>
    let argument := if A = N then "N" else s!"({showType A})"
    s!"{if a = □ then "[]" else ""}{argument} -> {showType B}"

/-- The parts of a tuple, or a lone number. -/
def showParts : Data → String
  | .number n => toString n
  | .pair (.number n) right => s!"{n}, {showParts right}"
  | .pair left right => s!"({showParts left}), {showParts right}"

/-- A number, or a tuple in brackets. -/
def showData : Data → String
  | .number n => toString n
  | tuple => s!"({showParts tuple})"

/-- The result of one run. -/
def answerRun (program : Term) (question : String) : String := Id.run do
  let coins :: arguments := question.splitOn ":" | "unreadable: no coins"
  let coins := coins.trimAscii.toString.toList.toArray
  let some arguments := arguments.mapM (fun text => (parse text).toOption.bind toData)
    | "unreadable: an argument is neither a numeral nor a tuple"
  match run program arguments (coins[·]? = some '1') with
  | some (.data result, used) =>
    s!"{showData result} after {used.coins.tossed} coins and {used.unrollings} unrollings"
  | some _ => "a function"
  | none => "stuck"

/-- The answer to one line. -/
def answer (line : String) : String := Id.run do
  let text :: runs := line.splitOn ";" | "unreadable: no term"
  match parse text with
  | .error (.unreadable reason) => s!"unreadable: {reason}"
  | .error .rejected => "rejected"
  | .ok program =>
    let some type := infer [] program | "rejected"
    "; ".intercalate (showType type :: runs.map (answerRun program))

end Oracle

/-- Answers until the input ends. -/
def main : IO Unit := do
  let (input, output) := (← IO.getStdin, ← IO.getStdout)
  repeat
    let line ← input.getLine
    if line.isEmpty then break
    output.putStrLn (Oracle.answer line.trimAscii.toString)
    output.flush
