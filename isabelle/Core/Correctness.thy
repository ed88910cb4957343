section \<open>What a certificate says\<close>

theory Correctness
  imports Semantics
begin

text \<open>
  Trusted. The final theorem of a program \<open>P\<close> is \<open>correct P\<close>. The main program is a procedure like
  any other. Termination is not claimed.
\<close>

definition unchanged_outside :: "variable list \<Rightarrow> state \<Rightarrow> state \<Rightarrow> bool" where
  "unchanged_outside xs s t \<longleftrightarrow> (\<forall>x. x \<notin> set xs \<longrightarrow> t x = s x)"

definition may_start :: "program \<Rightarrow> name \<Rightarrow> state \<Rightarrow> bool" where
  "may_start P p s \<longleftrightarrow> typed (declared P) s \<and> pass (declared P) (precondition P p s)"

definition delivers :: "program \<Rightarrow> name \<Rightarrow> state \<Rightarrow> state \<Rightarrow> bool" where
  "delivers P p s t \<longleftrightarrow>
    typed (declared P) t \<and> pass (declared P) (postcondition P p s t) \<and>
    unchanged_outside (writes (procedure_of P p)) s t"

text \<open>
  From every state that satisfies the precondition, no run fails, and every run that ends satisfies
  the postcondition.
\<close>

definition meets_contract :: "program \<Rightarrow> name \<Rightarrow> bool" where
  "meets_contract P p \<longleftrightarrow>
    (\<forall>s r. may_start P p s \<longrightarrow> runs P p s r \<longrightarrow> (\<exists>t. r = Ended Normally t \<and> delivers P p s t))"

text \<open>The first part rules out an empty type, which would make the rest true of no state.\<close>

definition correct :: "program \<Rightarrow> bool" where
  "correct P \<longleftrightarrow>
    (\<exists>s. typed (declared P) s) \<and> (\<forall>f. well_defined (declared P) f) \<and> (\<forall>p. meets_contract P p)"

text \<open>The hypothesis of a program with \<open>Assume\<close>: the formula holds whenever a run gets there.\<close>

definition assumptions_hold :: "program \<Rightarrow> bool" where
  "assumptions_hold P \<longleftrightarrow> (\<forall>p s. may_start P p s \<longrightarrow> \<not> runs P p s (Failed Assumption))"

end
