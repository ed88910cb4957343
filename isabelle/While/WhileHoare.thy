section \<open>Hoare logic for While\<close>

theory WhileHoare
  imports WhileSemantics
begin

text \<open>
  Rules that prove a triple of partial correctness from the text of a command, without running it.
  Assertions are predicates on states.
\<close>

definition implies' :: "assertion \<Rightarrow> assertion \<Rightarrow> bool" where
  "implies' P Q \<longleftrightarrow> (\<forall>s. P s \<longrightarrow> Q s)"

text \<open>\<open>P\<close>, in a state where the test \<open>b\<close> came out true.\<close>

definition given :: "formula \<Rightarrow> assertion \<Rightarrow> assertion" where
  "given b P s \<longleftrightarrow> P s \<and> holds s b"

text \<open>At the head of a loop, \<open>P\<close> rules out both failures: a false annotation and an error in the test.\<close>

definition safe_at_head :: "assertion \<Rightarrow> formula \<Rightarrow> formula \<Rightarrow> bool" where
  "safe_at_head P b J \<longleftrightarrow> (\<forall>s. P s \<longrightarrow> holds s J \<and> meaningful s b)"

text \<open>
  The rule for assignment reads backwards: \<open>Q\<close> holds afterwards if it holds now of the updated state.
  That for a sequence needs an assertion \<open>R\<close> for the point between its commands.

  In the rules for loops \<open>P\<close> is the invariant: one round keeps it, so any number do. It may be any
  assertion that implies the annotation \<open>J\<close>. When the loop names a variant, that has to fall.

  Either side of a choice may run, so both must be right, and \<open>Stop\<close> must never be reached. The rule
  for a call looks at the body, and so is of no use for recursion.

  In the rule of consequence logic meets programs: its two implications become the verification
  conditions.
\<close>

inductive derivable :: "environment \<Rightarrow> assertion \<Rightarrow> command \<Rightarrow> assertion \<Rightarrow> bool"
  for env :: environment
where
  hoare_skip:
    "derivable env P Skip P"
| hoare_assign:
    "derivable env (\<lambda>s. defined s e \<and> Q (update s x (value' s e))) (Assign x e) Q"
| hoare_seq:
    "derivable env P c1 R \<Longrightarrow>
     derivable env R c2 Q \<Longrightarrow>
     derivable env P (Seq c1 c2) Q"
| hoare_if:
    "implies' P (\<lambda>s. meaningful s b) \<Longrightarrow>
     derivable env (given b P) c1 Q \<Longrightarrow>
     derivable env (given (Not' b) P) c2 Q \<Longrightarrow>
     derivable env P (If' b c1 c2) Q"
| hoare_while:
    "safe_at_head P b J \<Longrightarrow>
     derivable env (given b P) c P \<Longrightarrow>
     derivable env P (While b J [] c) (given (Not' b) P)"
| hoare_while_variant:
    "safe_at_head P b J \<Longrightarrow>
     (\<And>s. given b P s \<Longrightarrow> derivable env (\<lambda>t. t = s) c (\<lambda>t. P t \<and> falls V s t)) \<Longrightarrow>
     derivable env P (While b J V c) (given (Not' b) P)"
| hoare_ndet:
    "derivable env P c1 Q \<Longrightarrow>
     derivable env P c2 Q \<Longrightarrow>
     derivable env P (Choice c1 c2) Q"
| hoare_abort:
    "derivable env (\<lambda>s. False) Stop Q"
| hoare_assert:
    "derivable env (given f Q) (Assert f) Q"
| hoare_call:
    "env p = Some q \<Longrightarrow>
     derivable env P (body q) (given (ensures q) Q) \<Longrightarrow>
     derivable env (given (requires q) P) (Call p) Q"
| hoare_consequence:
    "derivable env P' c Q' \<Longrightarrow>
     implies' P P' \<Longrightarrow>
     implies' Q' Q \<Longrightarrow>
     derivable env P c Q"

end
