section \<open>mini-NIL with ranges and arrays\<close>

theory NilSyntax
  imports "../Core/Syntax"
begin

text \<open>
  Trusted: the theorem of a mini-NIL program is about a tree of this syntax. Variables, arrays and
  quantified variables are named by numbers. A variable is an element with no indices.
\<close>

datatype expression =
    Literal int
  | Element name "expression list"
  | Quantified name
  | Sum' expression expression
  | Difference expression expression

datatype order' = Below | NotAbove | Above' | NotBelow

datatype atom =
    Equals expression expression
  | Differs expression expression
  | Ordered order' expression expression

text \<open>What a condition operator asks.\<close>

datatype test = Asks atom | Negation test | Conjunction test test | Disjunction test test

datatype junction = Both | OneOf | OnlyIf | Exactly

text \<open>What an annotation says.\<close>

datatype assertion' =
    Constant bool
  | States atom
  | Defined expression
  | Denial assertion'
  | Joined junction assertion' assertion'
  | ForEvery name assertion'
  | ForSome name assertion'

text \<open>Each ends with the labels that may come next. With indices, \<open>Assignment\<close> updates an array.\<close>

datatype operator =
    Assignment name "expression list" expression "label list"
  | Condition' test "label list" "label list"
  | Goto "label list"

text \<open>Each index runs from 0 to its bound, and values from 0 to \<open>top'\<close>. A variable has no bounds.\<close>

datatype declaration' = Declaration (bounds: "int list") (top': int)

text \<open>An annotation is the list of its conjuncts.\<close>

datatype program' =
  MiniNil
    (max_int: int)
    (preamble: "(name \<times> declaration') list")
    (requires: "assertion' list")
    (ensures: "assertion' list")
    (invariants: "(label \<times> assertion' list) list")
    (operators: "(label \<times> operator) list")

text \<open>A name that is not declared stands for an array that can hold no value.\<close>

definition declaration_of :: "program' \<Rightarrow> name \<Rightarrow> declaration'" where
  "declaration_of p x = find' (Declaration [0] (- 1)) (preamble p) x"

definition operator_at :: "program' \<Rightarrow> label \<Rightarrow> operator option" where
  "operator_at p l = map_of (operators p) l"

definition invariant_at :: "program' \<Rightarrow> label \<Rightarrow> assertion' list option" where
  "invariant_at p l = map_of (invariants p) l"

end
