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

text \<open>Each procedure is verified from its callees' contracts, or else is known to meet its own.\<close>

theorem procedures_sound:
  assumes covered: "\<forall>p. verified P trusting p \<or> meets_contract P p"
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
    with covered have "meets_contract P p" by blast
    moreover from run have "runs P p s r" unfolding runs_def by (rule exI)
    ultimately obtain t where "r = Ended Normally t" and "delivers P p s t"
      using started unfolding meets_contract_def by blast
    then show ?thesis by simp
  qed
  then show ?case unfolding keeps_contracts_def by blast
qed

theorem partial_soundness:
  assumes covered: "\<forall>p. verified P trusting p \<or> meets_contract P p"
    and assumed: "trusting \<longrightarrow> assumptions_hold P"
  shows "meets_contract P p"
  unfolding meets_contract_def
proof (intro allI impI)
  fix s r
  assume started: "may_start P p s" and run: "runs P p s r"
  from run obtain n where "runs_within P n p s r" unfolding runs_def by blast
  with procedures_sound [OF covered, where n = n] started
  have kept: "satisfies trusting (\<lambda>how t. how = Normally \<and> delivers P p s t) r"
    unfolding keeps_contracts_def by blast
  show "\<exists>t. r = Ended Normally t \<and> delivers P p s t"
  proof (cases r)
    case (Ended how t)
    with kept show ?thesis by simp
  next
    case (Failed why)
    with kept have "trusting" and "r = Failed Assumption" by simp_all
    with assumed started run show ?thesis unfolding assumptions_hold_def by blast
  qed
qed

end
