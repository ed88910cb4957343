section \<open>The core language\<close>

theory Syntax
  imports Base
begin

text \<open>
  Every structured input language is lowered to this one. Trusted: the final theorem is about a tree
  of this syntax. Every value is an integer. A Boolean is 0 or 1, and a character or an enumeration
  literal is its position.
\<close>

type_synonym variable = name

text \<open>The name of a quantified variable, and that of a block which \<open>Exit\<close> can leave.\<close>

type_synonym binder' = name
type_synonym label = name

text \<open>
  A variable is read at a moment: the present, the entry of the current procedure, the return of a
  callee, or one that \<open>Remember\<close> marks.
\<close>

type_synonym moment = name

definition Now :: moment where "Now = 1"
definition Old :: moment where "Old = 2"
definition Returned :: moment where "Returned = 3"

subsection \<open>Types\<close>

text \<open>The integers between two limits, either of which may be missing.\<close>

datatype range' = Limits (low: "int option") (high: "int option")

datatype bound = Fixed int | Held variable

text \<open>A scalar is an array with no dimensions.\<close>

datatype type' = Shape (dimensions: "(bound \<times> bound) list") (cell: range')

subsection \<open>Expressions\<close>

text \<open>
  The ways in which a run can fail. \<open>Assumption\<close>: what \<open>Assume\<close> took on trust is false.
  \<open>Malformed\<close>: the tree breaks a rule of the core, such as one index for each dimension.
\<close>

datatype failure =
    Range' | Overflow | Index | Division
  | Assertion | Precondition | Postcondition | InvariantEntry | InvariantKept | Variant
  | Aliasing | Progress | Abort | Indefinite | Initialisation
  | Assumption | Malformed

datatype unary = Negate | Abs

text \<open>\<open>Quot\<close> truncates and \<open>Div\<close> floors. \<open>Rem\<close> has the dividend's sign and \<open>Mod\<close> the divisor's.\<close>

datatype binary =
    Add | Subtract | Multiply | Quot | Rem | Div | Mod | Power | Min' | Max'
  | BitAnd | BitOr | BitXor

datatype relation = Equal | Unequal | Less | AtMost | Greater | AtLeast

text \<open>The first three evaluate their right side only when it matters. The others evaluate both.\<close>

datatype connective = And | Or | Implies | StrictAnd | StrictOr | Iff

datatype quantifier = All' | Any

text \<open>
  \<open>Apply\<close> applies a logic function, and \<open>Argument ks t\<close> is the array whose cell at \<open>ks\<close> is \<open>t\<close>.
  \<open>Within why r t\<close> is the value of \<open>t\<close>, which must lie in \<open>r\<close>. \<open>Provided why f t\<close> is the value of
  \<open>t\<close>, once \<open>f\<close> is found to hold.
\<close>

datatype term' =
    Number int
  | Read moment variable "term' list"
  | Bound binder'
  | Unary unary term'
  | Binary binary term' term'
  | Cond formula term' term'
  | Apply name "argument list"
  | Within failure range' term'
  | Provided failure formula term'
  and formula =
    Truth bool
  | Compare relation term' term'
  | Not' formula
  | Connect connective formula formula
  | Ranged quantifier binder' term' term' formula
  | Unbounded quantifier binder' formula
  and argument =
    Argument "binder' list" term'

subsection \<open>Commands\<close>

text \<open>A value for one cell, a value for each cell within the bounds, or all of another variable.\<close>

datatype source =
    Cell "term' list" term'
  | Fill "binder' list" term'
  | Copy moment variable

type_synonym assignment = "variable \<times> source"

text \<open>
  An assertion is a list of clauses, which are checked in order. A variant is a list of terms,
  compared lexicographically; the empty list stands for none.

  \<open>Assign\<close> is simultaneous. After \<open>Cut xs fs\<close> a proof knows nothing of \<open>xs\<close> but \<open>fs\<close>.
  \<open>Loop xs invariant variant c\<close> repeats until an \<open>Exit\<close> leaves it; at its head a proof forgets \<open>xs\<close>,
  beside what the body writes. \<open>Call\<close> takes the assignments of its arguments and of its results.
\<close>

datatype command =
    Skip
  | Seq command command
  | Assign "assignment list"
  | Havoc variable
  | Assert failure "formula list"
  | Assume formula
  | Cut "variable list" "formula list"
  | If' formula command command
  | Choose command command
  | Labelled label command
  | Exit label
  | Remember moment command
  | Loop "variable list" "formula list" "term' list" command
  | Call name "assignment list" "assignment list"

subsection \<open>Programs\<close>

text \<open>Subprograms that call each other in a cycle share a level. Any other callee has a lower one.\<close>

datatype function' =
  Function
    (parameters: "variable list")
    (result: range')
    (function_level: nat)
    (function_variant: "term' list")
    (definiens: term')

text \<open>
  Each call has its own \<open>locals\<close>, parameters included. \<open>writes\<close> is all that the body may write.
  \<open>progress\<close> holds at each call of a procedure, between its entry (\<open>Now\<close>) and ours (\<open>Old\<close>).
\<close>

datatype procedure =
  Procedure
    (locals: "variable list")
    (writes: "variable list")
    (pre: "formula list")
    (post: "formula list")
    (level: nat)
    (variant: "term' list")
    (progress: "(name \<times> formula) list")
    (body: command)

datatype declarations =
  Declarations (types: "(variable \<times> type') list") (functions': "(name \<times> function') list")

datatype program = Program (declared: declarations) (procedures: "(name \<times> procedure) list")

definition Integers :: range' where
  "Integers = Limits None None"

definition type_of :: "declarations \<Rightarrow> variable \<Rightarrow> type'" where
  "type_of d x = find' (Shape [] Integers) (types d) x"

definition function_of :: "declarations \<Rightarrow> name \<Rightarrow> function'" where
  "function_of d f = find' (Function [] Integers 0 [] (Number 0)) (functions' d) f"

definition procedure_of :: "program \<Rightarrow> name \<Rightarrow> procedure" where
  "procedure_of P p = find' (Procedure [] [] [] [] 0 [] [] Skip) (procedures P) p"

end
