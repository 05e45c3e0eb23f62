/-! # From text to tokens -/

namespace Oracle

/-- The signs of two characters. Any other sign has one. -/
def longSigns : List String := ["[]", "->", "<<", ">>", "<=", ">=", "==", "!="]

/-- Whether the character can be part of a name or a numeral. -/
def isWordCharacter (c : Char) : Bool := c.isAlphanum || c = '_' || c = '\'' || c = '#'

/-- The tokens of a text in the ASCII spelling. A path such as `math::gcd` is one token. -/
def lex (text : String) : Array String := go text.toList "" #[]
where
  finish (word : String) (tokens : Array String) := if word.isEmpty then tokens else tokens.push word
  go : List Char → String → Array String → Array String
    | [], word, tokens => finish word tokens
    | ':' :: ':' :: rest, word, tokens => go rest (word ++ "::") tokens
    | ' ' :: rest, word, tokens => go rest "" (finish word tokens)
    | [c], word, tokens =>
      if isWordCharacter c then tokens.push (word.push c) else (finish word tokens).push c.toString
    | c :: next :: rest, word, tokens =>
      if isWordCharacter c then go (next :: rest) (word.push c) tokens
      else if longSigns.contains (c.toString.push next) then
        go rest "" ((finish word tokens).push (c.toString.push next))
      else go (next :: rest) "" ((finish word tokens).push c.toString)

end Oracle
