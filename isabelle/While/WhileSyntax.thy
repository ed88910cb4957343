section \<open>The syntax of While\<close>

theory WhileSyntax
  imports Main
begin

text \<open>
  The classroom language, on its own: these four theories import nothing of the core. As there, a
  name that Isabelle already uses takes a prime. Variables and procedures are named by numbers.
\<close>

type_synonym name = int

datatype operator = Plus' | Minus | Times' | Divide | Modulo | Power

datatype expr =
    Num int
  | Var name
  | Neg expr
  | Op operator expr expr

datatype comparator = Equal | Unequal | Less | AtMost | Greater | AtLeast

text \<open>Tests and annotations are both formulas.\<close>

datatype formula =
    Truth bool
  | Compare comparator expr expr
  | Not' formula
  | And formula formula
  | Or formula formula
  | Implies formula formula
  | Iff formula formula
  | ForAll name formula
  | ThereIs name formula

text \<open>
  A loop carries its test, an invariant, which is \<open>Truth True\<close> if none was written, and a variant,
  which is a list of expressions and is empty if none was written. \<open>Stop\<close> is the source's abort.
\<close>

datatype command =
    Skip
  | Assign name expr
  | Seq command command
  | If' formula command command
  | While formula formula "expr list" command
  | Stop
  | Choice command command
  | Assert formula
  | Call name

text \<open>A procedure without a contract has \<open>Truth True\<close> for both halves.\<close>

datatype procedure = Procedure (requires: formula) (ensures: formula) (body: command)

text \<open>What the names of procedures stand for.\<close>

type_synonym environment = "name \<Rightarrow> procedure option"

end
