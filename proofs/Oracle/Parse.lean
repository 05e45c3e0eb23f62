import Oracle.Lex
import Oracle.Products
import Rslr.Calculus.Sampling

/-! # Terms of the calculus, as `rslr::semantics::Term` prints them in the ASCII spelling -/

namespace Oracle

open Rslr

/-- Why a text gives no term. -/
inductive Failure
  /-- It is outside the grammar. -/
  | unreadable (reason : String)
  /-- It has an unknown name, a product that is not cut back, or a shift by no numeral. -/
  | rejected
  deriving Inhabited

/-- A parser, whose state is the tokens that are left. -/
abbrev Parser := StateT (List String) (Except Failure)

/-- The names in scope, from the innermost. -/
abbrev Scope := List (String × Binding)

/-- The next token, or `""` at the end. -/
def peek : Parser String := return (← get).headD ""

/-- Takes the next token. -/
def advance : Parser String := modifyGet fun tokens => (tokens.headD "", tokens.tail)

/-- Takes the next token if it is this one. -/
def accept (token : String) : Parser Bool := do
  if (← peek) = token then advance *> pure true else pure false

/-- Fails, and says what was wanted. -/
def expected {α} (wanted : String) : Parser α := do
  throw (.unreadable s!"expected {wanted}, found `{← peek}`")

/-- Takes the next token, which must be this one. -/
def expect (token : String) : Parser Unit := do
  unless ← accept token do expected s!"`{token}`"

/-- Rejects the program where there is no value. -/
def orReject {α} (value : Option α) : Parser α := value.elim (throw .rejected) pure

/-- `[]`, or nothing. -/
def aspect : Parser Aspect := return if ← accept "[]" then □ else ■

mutual

/-- `N`, or a type in brackets. -/
partial def simpleType : Parser Ty := do
  if ← accept "N" then return N
  expect "(" *> type <* expect ")"

/-- `G * F`, nested to the right. -/
partial def productType : Parser Ty := do
  let left ← simpleType
  unless ← accept "*" do return left
  let (.base G, .base F) := (left, ← productType) | throw .rejected
  return .base (.product G F)

/-- Any type. -/
partial def type : Parser Ty := do
  let a ← aspect
  let A ← productType
  if a = ■ ∧ (← peek) ≠ "->" then return A
  expect "->"
  return .arrow a A (← type)

end

/-- The signs, from those that bind most loosely. `<<` has no operator, since it takes a numeral. -/
def signs : List (List (String × Option Operator)) :=
  open Operator in
  [[("==", eq), ("!=", ne), ("<", lt), ("<=", le), (">", gt), (">=", ge)],
   [("|", Operator.or)], [("^", Operator.xor)], [("&", Operator.and)],
   [("<<", none), (">>", shr)], [("+", add), ("-", sub)], [("*", mul), ("/", div), ("%", rem)]]

/-- How tightly a sign binds, from 1, and its operator. -/
def sign (token : String) : Option (Nat × Option Operator) :=
  (signs.zipIdx 1).findSome? fun (level, tightness) => (tightness, ·) <$> level.lookup token

/-- The constant that a word stands for. -/
def constant : String → Option Term
  | "S0" => Term.const .S0 | "S1" => Term.const .S1 | "P" => Term.const .P
  | "rand" => Term.const .rand
  | "bits::length" => Builtin.length.term
  | "math::gcd" => Builtin.gcd.term
  | "math::pow_mod" => Builtin.powMod.term
  | "random::uniform" => Builtin.uniform.term
  | "array::get" => Builtin.get.term
  | "array::set" => Builtin.set.term
  | "array::reverse" => Builtin.reverse.term
  | word => word.toNat?.map (.const ∘ .numeral)

/-- Whether the token can be the first of an argument. -/
def startsAtom (token : String) : Bool :=
  token = "(" || token.any isWordCharacter && !["zero", "even", "odd"].contains token

/-- The `A` of `case_A` or `recursion_A`, if that keyword is next. -/
def annotated (keyword : String) : Parser (Option Ty) := do
  if ← accept (keyword ++ "_N") then return N
  if ← accept (keyword ++ "_") then simpleType else return none

mutual

/-- A whole term. -/
partial def term (scope : Scope) : Parser Term := do orReject (← formula scope 0).term?

/-- Operands, with operators between them that bind more tightly than `loosest`. -/
partial def formula (scope : Scope) (loosest : Nat) : Parser Operand := do
  let mut left ← operand scope
  repeat
    let some (tightness, operator) := sign (← peek) | break
    if tightness ≤ loosest then break
    let right ← advance *> formula scope tightness
    left ← match operator with
      | some operator => pure (combine (scope.map (some ·.2)) operator left right)
      | none => orReject (shiftLeft left right)
  return left

/-- A `fn`, a `case` or a call. -/
partial def operand (scope : Scope) : Parser Operand := do
  if ← accept "fn" then
    let name ← advance <* expect ":"
    let (a, A) := (← aspect, ← simpleType <* expect ".")
    return .of (.lambda a A (← term ((name, ⟨a, A⟩) :: scope)))
  if let some A ← annotated "case" then
    let branch (keyword : String) := expect keyword *> term scope
    return .of (.case A (← term scope) (← branch "zero") (← branch "even") (← branch "odd"))
  let mut result ← head scope
  while startsAtom (← peek) do
    result := .of (.app (← orReject result.term?) (← argument scope))
  return result

/-- What a call starts with. -/
partial def head (scope : Scope) : Parser Operand := do
  if let some A ← annotated "recursion" then
    return .of (.recursion A (← argument scope) (← argument scope) (← argument scope))
  if ← accept "fst" then return .of (.fst (← argument scope))
  if ← accept "snd" then return .of (.snd (← argument scope))
  atom scope

/-- An atom that is no unbounded product. -/
partial def argument (scope : Scope) : Parser Term := do orReject (← atom scope).term?

/-- A word, a tuple, or a formula in brackets. -/
partial def atom (scope : Scope) : Parser Operand := do
  if ← accept "(" then return ← tuple scope <* expect ")"
  unless startsAtom (← peek) do expected "a term"
  let word ← advance
  .of <$> orReject (constant word <|> .var <$> scope.findIdx? (·.1 = word))

/-- One formula, or several with commas between them. -/
partial def tuple (scope : Scope) : Parser Operand := do
  let first ← formula scope 0
  unless ← accept "," do return first
  return .of (.pair (← orReject first.term?) (← orReject (← tuple scope).term?))

end

/-- The data that a numeral or a tuple of them stands for. -/
def toData : Term → Option Data
  | .const (.numeral n) => Data.number n
  | .pair left right => .pair <$> toData left <*> toData right
  | _ => none

/-- Reads a closed term. -/
def parse (text : String) : Except Failure Term :=
  (term [] <* expect "").run' (lex text).toList

end Oracle
