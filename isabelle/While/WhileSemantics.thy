section \<open>The natural semantics of While\<close>

theory WhileSemantics
  imports WhileSyntax
begin

type_synonym state = "name \<Rightarrow> int"

definition update :: "state \<Rightarrow> name \<Rightarrow> int \<Rightarrow> state" where
  "update s x n y = (if y = x then n else s y)"

subsection \<open>Expressions\<close>

text \<open>
  \<open>defined\<close> says that evaluation meets no error, and \<open>value'\<close> gives the result when it does not.
  Division floors.
\<close>

primrec operate :: "operator \<Rightarrow> int \<Rightarrow> int \<Rightarrow> int" where
  "operate Plus' m n = m + n"
| "operate Minus m n = m - n"
| "operate Times' m n = m * n"
| "operate Divide m n = m div n"
| "operate Modulo m n = m mod n"
| "operate Power m n = m ^ nat n"

text \<open>What an operator demands of its right operand.\<close>

primrec allowed :: "operator \<Rightarrow> int \<Rightarrow> bool" where
  "allowed Plus' n = True"
| "allowed Minus n = True"
| "allowed Times' n = True"
| "allowed Divide n = (n \<noteq> 0)"
| "allowed Modulo n = (n \<noteq> 0)"
| "allowed Power n = (0 \<le> n)"

primrec value' :: "state \<Rightarrow> expr \<Rightarrow> int" where
  "value' s (Num n) = n"
| "value' s (Var x) = s x"
| "value' s (Neg a) = - value' s a"
| "value' s (Op w a b) = operate w (value' s a) (value' s b)"

primrec defined :: "state \<Rightarrow> expr \<Rightarrow> bool" where
  "defined s (Num n) = True"
| "defined s (Var x) = True"
| "defined s (Neg a) = defined s a"
| "defined s (Op w a b) = (defined s a \<and> defined s b \<and> allowed w (value' s b))"

subsection \<open>Formulas\<close>

text \<open>In the same way, \<open>meaningful\<close> says that a formula meets no error, and \<open>truth\<close> is its result.\<close>

primrec related :: "comparator \<Rightarrow> int \<Rightarrow> int \<Rightarrow> bool" where
  "related Equal m n = (m = n)"
| "related Unequal m n = (m \<noteq> n)"
| "related Less m n = (m < n)"
| "related AtMost m n = (m \<le> n)"
| "related Greater m n = (n < m)"
| "related AtLeast m n = (n \<le> m)"

primrec truth :: "state \<Rightarrow> formula \<Rightarrow> bool" where
  "truth s (Truth z) = z"
| "truth s (Compare w a b) = related w (value' s a) (value' s b)"
| "truth s (Not' f) = (\<not> truth s f)"
| "truth s (And f g) = (truth s f \<and> truth s g)"
| "truth s (Or f g) = (truth s f \<or> truth s g)"
| "truth s (Implies f g) = (truth s f \<longrightarrow> truth s g)"
| "truth s (Iff f g) = (truth s f = truth s g)"
| "truth s (ForAll x f) = (\<forall>n. truth (update s x n) f)"
| "truth s (ThereIs x f) = (\<exists>n. truth (update s x n) f)"

text \<open>\<open>And\<close>, \<open>Or\<close> and \<open>Implies\<close> look at their right side only when it matters.\<close>

primrec meaningful :: "state \<Rightarrow> formula \<Rightarrow> bool" where
  "meaningful s (Truth z) = True"
| "meaningful s (Compare w a b) = (defined s a \<and> defined s b)"
| "meaningful s (Not' f) = meaningful s f"
| "meaningful s (And f g) = (meaningful s f \<and> (truth s f \<longrightarrow> meaningful s g))"
| "meaningful s (Or f g) = (meaningful s f \<and> (\<not> truth s f \<longrightarrow> meaningful s g))"
| "meaningful s (Implies f g) = (meaningful s f \<and> (truth s f \<longrightarrow> meaningful s g))"
| "meaningful s (Iff f g) = (meaningful s f \<and> meaningful s g)"
| "meaningful s (ForAll x f) = (\<forall>n. meaningful (update s x n) f)"
| "meaningful s (ThereIs x f) = (\<forall>n. meaningful (update s x n) f)"

text \<open>\<open>f\<close> evaluates to true. That it evaluates to false is \<open>holds s (Not' f)\<close>.\<close>

definition holds :: "state \<Rightarrow> formula \<Rightarrow> bool" where
  "holds s f \<longleftrightarrow> meaningful s f \<and> truth s f"

subsection \<open>Variants\<close>

text \<open>The lexicographic order, in which the component that falls must have been at least 0.\<close>

fun below :: "int list \<Rightarrow> int list \<Rightarrow> bool" where
  "below (m # ms) (n # ns) = (0 \<le> n \<and> m < n \<or> m = n \<and> below ms ns)"
| "below [] ns = False"
| "below (m # ms) [] = False"

text \<open>What a round from \<open>s\<close> to \<open>t\<close> owes to the variant \<open>V\<close>: nothing, if the loop has none.\<close>

definition falls :: "expr list \<Rightarrow> state \<Rightarrow> state \<Rightarrow> bool" where
  "falls V s t \<longleftrightarrow>
    V = [] \<or>
    list_all (defined s) V \<and> list_all (defined t) V \<and> below (map (value' t) V) (map (value' s) V)"

subsection \<open>Commands\<close>

text \<open>
  A run that goes on for ever has no outcome. Annotations are checked as the run meets them; where
  none is written, the premises about them are trivially true. The rules named \<open>fail\<close> give the other
  ways to fail than \<open>Stop\<close>: one for each premise that can go wrong.
\<close>

datatype outcome = Done state | Failed

inductive exec :: "environment \<Rightarrow> command \<Rightarrow> state \<Rightarrow> outcome \<Rightarrow> bool" for env :: environment where
  ns_skip: "exec env Skip s (Done s)"
| ns_assign: "defined s e \<Longrightarrow> exec env (Assign x e) s (Done (update s x (value' s e)))"
| ns_seq: "exec env c1 s (Done t) \<Longrightarrow> exec env c2 t r \<Longrightarrow> exec env (Seq c1 c2) s r"
| ns_if_then: "holds s b \<Longrightarrow> exec env c1 s r \<Longrightarrow> exec env (If' b c1 c2) s r"
| ns_if_else: "holds s (Not' b) \<Longrightarrow> exec env c2 s r \<Longrightarrow> exec env (If' b c1 c2) s r"
| ns_while_false: "holds s J \<Longrightarrow> holds s (Not' b) \<Longrightarrow> exec env (While b J V c) s (Done s)"
| ns_while_true:
    "holds s J \<Longrightarrow> holds s b \<Longrightarrow> exec env c s (Done t) \<Longrightarrow> falls V s t \<Longrightarrow>
     exec env (While b J V c) t r \<Longrightarrow> exec env (While b J V c) s r"
| ns_ndet_l: "exec env c1 s r \<Longrightarrow> exec env (Choice c1 c2) s r"
| ns_ndet_r: "exec env c2 s r \<Longrightarrow> exec env (Choice c1 c2) s r"
| ns_assert: "holds s f \<Longrightarrow> exec env (Assert f) s (Done s)"
| ns_call:
    "env p = Some q \<Longrightarrow> holds s (requires q) \<Longrightarrow> exec env (body q) s (Done t) \<Longrightarrow>
     holds t (ensures q) \<Longrightarrow> exec env (Call p) s (Done t)"
| ns_abort: "exec env Stop s Failed"
| fail_assign: "\<not> defined s e \<Longrightarrow> exec env (Assign x e) s Failed"
| fail_seq: "exec env c1 s Failed \<Longrightarrow> exec env (Seq c1 c2) s Failed"
| fail_if: "\<not> meaningful s b \<Longrightarrow> exec env (If' b c1 c2) s Failed"
| fail_invariant: "\<not> holds s J \<Longrightarrow> exec env (While b J V c) s Failed"
| fail_test: "holds s J \<Longrightarrow> \<not> meaningful s b \<Longrightarrow> exec env (While b J V c) s Failed"
| fail_round: "holds s J \<Longrightarrow> holds s b \<Longrightarrow> exec env c s Failed \<Longrightarrow> exec env (While b J V c) s Failed"
| fail_variant:
    "holds s J \<Longrightarrow> holds s b \<Longrightarrow> exec env c s (Done t) \<Longrightarrow> \<not> falls V s t \<Longrightarrow>
     exec env (While b J V c) s Failed"
| fail_assert: "\<not> holds s f \<Longrightarrow> exec env (Assert f) s Failed"
| fail_undeclared: "env p = None \<Longrightarrow> exec env (Call p) s Failed"
| fail_requires: "env p = Some q \<Longrightarrow> \<not> holds s (requires q) \<Longrightarrow> exec env (Call p) s Failed"
| fail_body:
    "env p = Some q \<Longrightarrow> holds s (requires q) \<Longrightarrow> exec env (body q) s Failed \<Longrightarrow>
     exec env (Call p) s Failed"
| fail_ensures:
    "env p = Some q \<Longrightarrow> holds s (requires q) \<Longrightarrow> exec env (body q) s (Done t) \<Longrightarrow>
     \<not> holds t (ensures q) \<Longrightarrow> exec env (Call p) s Failed"

subsection \<open>Triples\<close>

type_synonym assertion = "state \<Rightarrow> bool"

text \<open>The run did not fail, and \<open>Q\<close> is true of its last state.\<close>

primrec ends_in :: "assertion \<Rightarrow> outcome \<Rightarrow> bool" where
  "ends_in Q (Done s) = Q s"
| "ends_in Q Failed = False"

text \<open>From a state in \<open>P\<close>, no run of \<open>c\<close> fails, and every run that ends does so in \<open>Q\<close>.\<close>

definition valid :: "environment \<Rightarrow> assertion \<Rightarrow> command \<Rightarrow> assertion \<Rightarrow> bool" where
  "valid env P c Q \<longleftrightarrow> (\<forall>s r. exec env c s r \<longrightarrow> P s \<longrightarrow> ends_in Q r)"

end
