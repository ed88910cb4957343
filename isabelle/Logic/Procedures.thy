section \<open>Verified procedures meet their contracts\<close>

theory Procedures
  imports Soundness
begin

lemma routine_postcondition:
  assumes "exec P R (entering p s) (routine P p) s (Ended Normally t)"
  shows "pass (declared P) (postcondition P p s t)"
proof -
  from run_of_seq [OF assms [unfolded routine_def]] obtain u where
    "exec P R (entering p s) (Assert Postcondition (post (procedure_of P p))) u (Ended Normally t)"
    by blast
  from ended_assert [OF this] show ?thesis by (simp add: ready_iff postcondition_def asserted_def)
qed

lemma verified_keeps_contract:
  assumes callees: "keeps_contracts P trusting R" and verified: "verified P trusting p"
    and started: "may_start P p s" and run: "exec P R (entering p s) (routine P p) s r"
  shows "satisfies trusting (\<lambda>how t. how = Normally \<and> delivers P p s t) r"
proof -
  note frames = callees_keep_frames [OF callees]
  from started have s: "typed (declared P) s" by (simp add: may_start_def)
  then have a: "typed_history (declared P) (past (entering p s))" by (simp add: constant_typed)
  from verified have scope: "set (written P (routine P p)) \<subseteq> set (writes (procedure_of P p))"
    and closed: "exits (routine P p) = []"
    by (simp_all add: verified_def well_scoped_def)
  show ?thesis
  proof (cases r)
    case (Ended how t)
    note ended = run [unfolded Ended]
    have how: "how = Normally"
    proof (cases how)
      case Normally
      then show ?thesis .
    next
      case (Through l)
      from exec_exits [OF ended [unfolded Through] refl] show ?thesis by (simp add: closed)
    qed
    have "typed (declared P) t" by (rule exec_typed [OF frames ended a s])
    moreover have "pass (declared P) (postcondition P p s t)"
      by (rule routine_postcondition [OF ended [unfolded how]])
    moreover from exec_unchanged [OF frames ended a s] scope
    have "unchanged_outside (writes (procedure_of P p)) s t"
      unfolding unchanged_outside_def by blast
    ultimately show ?thesis by (simp add: Ended how delivers_def)
  next
    case (Failed why)
    from verified started
    have "hoare P trusting (entering p s) (exactly s) (routine P p) (\<lambda>how t. True)"
      unfolding verified_def by blast
    from hoare_sound [OF callees this] run a s have "satisfies trusting (\<lambda>how t. True) r"
      by (rule true_tripleD) (simp add: exactly_def)
    then show ?thesis by (simp add: Failed)
  qed
qed

definition always_keeps_contract :: "program \<Rightarrow> bool \<Rightarrow> name \<Rightarrow> bool" where
  "always_keeps_contract P trusting p \<longleftrightarrow>
    (\<forall>s r. may_start P p s \<longrightarrow> runs P p s r \<longrightarrow>
      satisfies trusting (\<lambda>how t. how = Normally \<and> delivers P p s t) r)"

lemma contracts_as_kept:
  "meets_contract P p \<longleftrightarrow> always_keeps_contract P False p"
  "meets_contract_up_to_assumptions P p \<longleftrightarrow> always_keeps_contract P True p"
proof -
  have "satisfies trusting (\<lambda>how t. how = Normally \<and> A t) r \<longleftrightarrow>
    trusting \<and> r = Failed Assumption \<or> (\<exists>t. r = Ended Normally t \<and> A t)" for trusting A r
    by (cases r) auto
  then show "meets_contract P p \<longleftrightarrow> always_keeps_contract P False p"
    and "meets_contract_up_to_assumptions P p \<longleftrightarrow> always_keeps_contract P True p"
    by (simp_all add: always_keeps_contract_def meets_contract_def
        meets_contract_up_to_assumptions_def)
qed

lemma met_is_kept: "meets_contract P p \<Longrightarrow> always_keeps_contract P trusting p"
  by (fastforce simp add: meets_contract_def always_keeps_contract_def)

lemma kept_is_met:
  assumes "trusting \<longrightarrow> assumptions_hold P" and "always_keeps_contract P trusting p"
  shows "meets_contract P p"
proof (cases trusting)
  case True
  with assms(2) have "meets_contract_up_to_assumptions P p" by (simp add: contracts_as_kept)
  with True assms(1) show ?thesis
    unfolding meets_contract_up_to_assumptions_def meets_contract_def assumptions_hold_def by blast
qed (use assms(2) in \<open>simp add: contracts_as_kept\<close>)

text \<open>Each procedure is verified from its callees' contracts, or else is known to keep its own.\<close>

lemma contracts_kept_within:
  assumes covered: "\<forall>p. verified P trusting p \<or> always_keeps_contract P trusting p"
  shows "keeps_contracts P trusting (runs_within P n)"
proof (induction n)
  case 0
  show ?case by (simp add: keeps_contracts_def)
next
  case (Suc n)
  have "satisfies trusting (\<lambda>how t. how = Normally \<and> delivers P p s t) r"
    if started: "may_start P p s" and run: "runs_within P (Suc n) p s r" for p s r
  proof (cases "verified P trusting p")
    case True
    from run have "exec P (runs_within P n) (entering p s) (routine P p) s r" by simp
    with Suc.IH True started show ?thesis by (rule verified_keeps_contract)
  next
    case False
    with covered started run show ?thesis unfolding always_keeps_contract_def runs_def by blast
  qed
  then show ?case unfolding keeps_contracts_def by blast
qed

theorem contracts_kept:
  assumes "\<forall>p. verified P trusting p \<or> always_keeps_contract P trusting p"
  shows "always_keeps_contract P trusting p"
  using contracts_kept_within [OF assms]
  unfolding always_keeps_contract_def keeps_contracts_def runs_def by blast

theorem procedures_sound:
  assumes "\<forall>p. verified P trusting p \<or> meets_contract P p"
  shows "keeps_contracts P trusting (runs_within P n)"
  using assms by (intro contracts_kept_within) (blast intro: met_is_kept)

theorem partial_soundness:
  assumes covered: "\<forall>p. verified P trusting p \<or> meets_contract P p"
    and assumed: "trusting \<longrightarrow> assumptions_hold P"
  shows "meets_contract P p"
  using covered by (intro kept_is_met [OF assumed] contracts_kept) (blast intro: met_is_kept)

end
