section \<open>What a certificate says\<close>

theory Correctness
  imports Semantics
begin

text \<open>
  Trusted. The final theorem is one of eight definitions of this theory, applied to the program,
  with no other premise. Its name starts with \<open>correct\<close>, or with \<open>totally_correct\<close> if it claims
  termination. It goes on with \<open>_up_to_assumptions\<close> if the program has an \<open>Assume\<close>, and ends in
  \<open>_given_bodies\<close> if a body is missing. The main program is a procedure like any other.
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

definition terminates :: "program \<Rightarrow> name \<Rightarrow> bool" where
  "terminates P p \<longleftrightarrow> (\<forall>s. may_start P p s \<longrightarrow> ends P (entering p s) (routine P p) s)"

definition totally_correct :: "program \<Rightarrow> bool" where
  "totally_correct P \<longleftrightarrow> correct P \<and> (\<forall>p. terminates P p)"

subsection \<open>Programs with \<open>Assume\<close>\<close>

text \<open>
  An assumption about an input is false on some runs. It excuses those runs from the point at which
  they reach it, and the theorem still speaks of all the others.
\<close>

definition meets_contract_up_to_assumptions :: "program \<Rightarrow> name \<Rightarrow> bool" where
  "meets_contract_up_to_assumptions P p \<longleftrightarrow>
    (\<forall>s r. may_start P p s \<longrightarrow> runs P p s r \<longrightarrow>
      r = Failed Assumption \<or> (\<exists>t. r = Ended Normally t \<and> delivers P p s t))"

definition correct_up_to_assumptions :: "program \<Rightarrow> bool" where
  "correct_up_to_assumptions P \<longleftrightarrow>
    (\<exists>s. typed (declared P) s) \<and> (\<forall>f. well_defined (declared P) f) \<and>
    (\<forall>p. meets_contract_up_to_assumptions P p)"

definition totally_correct_up_to_assumptions :: "program \<Rightarrow> bool" where
  "totally_correct_up_to_assumptions P \<longleftrightarrow> correct_up_to_assumptions P \<and> (\<forall>p. terminates P p)"

text \<open>
  No run stops at an assumption. This is the premise of the corollary that concludes \<open>correct\<close>. It
  is often false, so no certificate rests on it.
\<close>

definition assumptions_hold :: "program \<Rightarrow> bool" where
  "assumptions_hold P \<longleftrightarrow> (\<forall>p s. may_start P p s \<longrightarrow> \<not> runs P p s (Failed Assumption))"

subsection \<open>Programs with missing bodies\<close>

text \<open>
  Such a program is a function from the bodies that it lacks. The theorem holds for any bodies that
  meet their contracts, in the same sense in which it says that the others meet theirs.
\<close>

type_synonym open_program = "(name \<Rightarrow> command) \<Rightarrow> program"

text \<open>
  The body of \<open>p\<close> is whatever is supplied for it. So the program itself says which procedures are
  supposed correct, and a procedure with a body of its own is never among them.
\<close>

definition body_missing :: "open_program \<Rightarrow> name \<Rightarrow> bool" where
  "body_missing U p \<longleftrightarrow> (\<forall>bodies. body (procedure_of (U bodies) p) = bodies p)"

definition given_bodies :: "(program \<Rightarrow> name \<Rightarrow> bool) \<Rightarrow> (program \<Rightarrow> bool) \<Rightarrow> open_program \<Rightarrow> bool" where
  "given_bodies supposed claimed U \<longleftrightarrow>
    (\<forall>bodies. (\<forall>p. body_missing U p \<longrightarrow> supposed (U bodies) p) \<longrightarrow> claimed (U bodies))"

definition correct_given_bodies :: "open_program \<Rightarrow> bool" where
  "correct_given_bodies = given_bodies meets_contract correct"

definition totally_correct_given_bodies :: "open_program \<Rightarrow> bool" where
  "totally_correct_given_bodies =
    given_bodies (\<lambda>P p. meets_contract P p \<and> terminates P p) totally_correct"

definition correct_up_to_assumptions_given_bodies :: "open_program \<Rightarrow> bool" where
  "correct_up_to_assumptions_given_bodies =
    given_bodies meets_contract_up_to_assumptions correct_up_to_assumptions"

definition totally_correct_up_to_assumptions_given_bodies :: "open_program \<Rightarrow> bool" where
  "totally_correct_up_to_assumptions_given_bodies =
    given_bodies (\<lambda>P p. meets_contract_up_to_assumptions P p \<and> terminates P p)
      totally_correct_up_to_assumptions"

end
