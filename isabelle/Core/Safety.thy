section \<open>Reading a contract backwards\<close>

theory Safety
  imports Preservation
begin

text \<open>
  No run of a procedure that meets its contract fails, so each check on its way holds. Languages
  with a theorem of their own start from here.

  \<open>safe P a c s Q\<close>: no run of \<open>c\<close> fails before it calls anything, and one that ends normally without
  a call does so in \<open>Q\<close>.
\<close>

definition safe :: "program \<Rightarrow> activation \<Rightarrow> command \<Rightarrow> state \<Rightarrow> (state \<Rightarrow> bool) \<Rightarrow> bool" where
  "safe P a c s Q \<longleftrightarrow>
    (\<forall>why. \<not> exec P (runs_within P 0) a c s (Failed why)) \<and>
    (\<forall>t. exec P (runs_within P 0) a c s (Ended Normally t) \<longrightarrow> Q t)"

lemma body_safe:
  assumes "meets_contract P p" and "may_start P p s"
  shows "safe P (entering p s) (body (procedure_of P p)) s (\<lambda>t. True)"
proof -
  have False if "exec P (runs_within P 0) (entering p s) (body (procedure_of P p)) s (Failed why)"
    for why
  proof -
    from exec_seq_stop [OF exec_labelled_fail [OF that]]
    have "runs_within P (Suc 0) p s (Failed why)" by (simp add: routine_def)
    with assms show False unfolding meets_contract_def runs_def by blast
  qed
  then show ?thesis unfolding safe_def by blast
qed

lemma safe_ready:
  assumes "safe P a c s Q"
  shows "ready P a c s"
proof -
  have "pass d xs \<or> (\<exists>why. fail d xs why)" for d xs by (induction xs) auto
  with assms exec_check show ?thesis unfolding safe_def ready_def by blast
qed

lemma safe_skip: "safe P a Skip s Q \<Longrightarrow> Q s"
  unfolding safe_def by (blast intro: exec_skip)

lemma safe_seq: "safe P a (Seq c1 c2) s Q \<Longrightarrow> safe P a c1 s (\<lambda>t. safe P a c2 t Q)"
  unfolding safe_def by (blast intro: exec_seq exec_seq_stop)

lemma safe_assign: "safe P a (Assign es) s Q \<Longrightarrow> Q (perform (declared P) (present a s) es s)"
  by (frule safe_ready) (unfold safe_def, blast intro: exec_assign)

lemma safe_if:
  "safe P a (If' f c1 c2) s Q \<Longrightarrow>
    safe P a (if true_in (declared P) (present a s) f then c1 else c2) s Q"
  by (frule safe_ready) (auto simp add: safe_def intro: exec_then exec_else)

lemma safe_choose: "safe P a (Choose c1 c2) s Q \<Longrightarrow> safe P a c1 s Q \<and> safe P a c2 s Q"
  unfolding safe_def by (blast intro: exec_left exec_right)

end
