section \<open>What the rules derive is true\<close>

theory WhileSoundness
  imports WhileHoare
begin

text \<open>Each rule preserves validity. The theorem at the end is an induction that collects them.\<close>

lemma validI:
  assumes "\<And>s r. exec env c s r \<Longrightarrow> P s \<Longrightarrow> ends_in Q r"
  shows "valid env P c Q"
  using assms unfolding valid_def by blast

lemma validD: "valid env P c Q \<Longrightarrow> exec env c s r \<Longrightarrow> P s \<Longrightarrow> ends_in Q r"
  unfolding valid_def by blast

lemma valid_done:
  assumes "valid env P c Q" and "exec env c s (Done t)" and "P s"
  shows "Q t"
  using validD [OF assms(1,2), OF assms(3)] by simp

lemma valid_not_failed:
  assumes "valid env P c Q" and "P s"
  shows "\<not> exec env c s Failed"
proof (rule notI)
  assume "exec env c s Failed"
  from validD [OF assms(1) this, OF assms(2)] show False by simp
qed

subsection \<open>Simple commands\<close>

lemma valid_skip: "valid env P Skip P"
  by (rule validI) (erule exec.cases, auto)

lemma valid_assign: "valid env (\<lambda>s. defined s e \<and> Q (update s x (value' s e))) (Assign x e) Q"
  by (rule validI) (erule exec.cases, auto)

lemma valid_abort: "valid env (\<lambda>s. False) Stop Q"
  by (simp add: valid_def)

lemma valid_assert: "valid env (given f Q) (Assert f) Q"
  by (rule validI) (erule exec.cases, auto simp add: given_def)

subsection \<open>Compound commands\<close>

lemma valid_seq:
  assumes first: "valid env P c1 R" and second: "valid env R c2 Q"
  shows "valid env P (Seq c1 c2) Q"
proof (rule validI)
  fix s r
  assume run: "exec env (Seq c1 c2) s r" and s: "P s"
  from run valid_not_failed [OF first, OF s] have "\<exists>t. exec env c1 s (Done t) \<and> exec env c2 t r"
    by (cases rule: exec.cases) auto
  then obtain t where run1: "exec env c1 s (Done t)" and run2: "exec env c2 t r" by blast
  from valid_done [OF first run1, OF s] show "ends_in Q r" by (rule validD [OF second run2])
qed

lemma valid_if:
  assumes test: "implies' P (\<lambda>s. meaningful s b)"
    and yes: "valid env (given b P) c1 Q" and otherwise: "valid env (given (Not' b) P) c2 Q"
  shows "valid env P (If' b c1 c2) Q"
proof (rule validI)
  fix s r
  assume run: "exec env (If' b c1 c2) s r" and s: "P s"
  from test s have "meaningful s b" unfolding implies'_def by blast
  with run have "holds s b \<and> exec env c1 s r \<or> holds s (Not' b) \<and> exec env c2 s r"
    by (cases rule: exec.cases) auto
  with yes otherwise s show "ends_in Q r" unfolding valid_def given_def by blast
qed

lemma valid_ndet:
  assumes "valid env P c1 Q" and "valid env P c2 Q"
  shows "valid env P (Choice c1 c2) Q"
proof (rule validI)
  fix s r
  assume run: "exec env (Choice c1 c2) s r" and s: "P s"
  from run have "exec env c1 s r \<or> exec env c2 s r" by (cases rule: exec.cases) auto
  with assms s show "ends_in Q r" unfolding valid_def by blast
qed

lemma valid_call:
  assumes p: "env p = Some q" and callee: "valid env P (body q) (given (ensures q) Q)"
  shows "valid env (given (requires q) P) (Call p) Q"
proof (rule validI)
  fix s r
  assume run: "exec env (Call p) s r" and "given (requires q) P s"
  then have s: "P s" and required: "holds s (requires q)" by (simp_all add: given_def)
  from run p required valid_not_failed [OF callee, OF s]
  have "\<exists>t. exec env (body q) s (Done t) \<and> (holds t (ensures q) \<longrightarrow> r = Done t)"
    by (cases rule: exec.cases) auto
  then obtain t where inner: "exec env (body q) s (Done t)"
    and r: "holds t (ensures q) \<longrightarrow> r = Done t"
    by blast
  from valid_done [OF callee inner, OF s] r show "ends_in Q r" by (simp add: given_def)
qed

lemma valid_consequence:
  assumes triple: "valid env P' c Q'" and stronger: "implies' P P'" and weaker: "implies' Q' Q"
  shows "valid env P c Q"
proof (rule validI)
  fix s r
  assume run: "exec env c s r" and "P s"
  with stronger have "P' s" unfolding implies'_def by blast
  from validD [OF triple run, OF this] weaker show "ends_in Q r"
    by (cases r) (simp_all add: implies'_def)
qed

subsection \<open>Loops\<close>

text \<open>
  The run of a loop holds a shorter run of the same loop, so this is the one place that needs
  induction on the run. The command must be a variable for that, and so is given by an equation.
\<close>

lemma valid_loop:
  assumes head: "safe_at_head P b J"
    and rounds: "\<forall>s r. P s \<longrightarrow> holds s b \<longrightarrow> exec env c s r \<longrightarrow> ends_in (\<lambda>t. P t \<and> falls V s t) r"
  shows "valid env P (While b J V c) (given (Not' b) P)"
proof -
  have safe: "holds s J" "meaningful s b" if "P s" for s
    using head that unfolding safe_at_head_def by blast+
  have kept: "P t \<and> falls V s t" if "P s" and "holds s b" and "exec env c s (Done t)" for s t
  proof -
    from rounds that have "ends_in (\<lambda>t. P t \<and> falls V s t) (Done t)" by blast
    then show ?thesis by simp
  qed
  have unfailing: False if "P s" and "holds s b" and "exec env c s Failed" for s
  proof -
    from rounds that have "ends_in (\<lambda>t. P t \<and> falls V s t) Failed" by blast
    then show ?thesis by simp
  qed
  have "c0 = While b J V c \<Longrightarrow> P s \<Longrightarrow> ends_in (given (Not' b) P) r" if "exec env c0 s r" for c0 s r
    using that
  proof (induction rule: exec.induct)
    case ns_while_false
    then show ?case by (simp add: given_def)
  next
    case (ns_while_true s1 J1 b1 c1 t1 V1 r1)
    from ns_while_true.hyps(2,3) ns_while_true.prems(1)
    have "holds s1 b" and "exec env c s1 (Done t1)" by simp_all
    from kept [OF ns_while_true.prems(2) this] have "P t1" by (rule conjunct1)
    with ns_while_true.prems(1) show ?case by (rule ns_while_true.IH(2))
  next
    case fail_invariant
    with safe(1) [OF fail_invariant.prems(2)] show ?case by simp
  next
    case fail_test
    with safe(2) [OF fail_test.prems(2)] show ?case by simp
  next
    case (fail_round s1 J1 b1 c1 V1)
    from fail_round.hyps(2,3) fail_round.prems(1) have "holds s1 b" and "exec env c s1 Failed"
      by simp_all
    from unfailing [OF fail_round.prems(2) this] show ?case by (rule FalseE)
  next
    case (fail_variant s1 J1 b1 c1 t1 V1)
    from fail_variant.hyps(2,3) fail_variant.prems(1)
    have "holds s1 b" and "exec env c s1 (Done t1)" by simp_all
    from kept [OF fail_variant.prems(2) this] fail_variant.hyps(4) fail_variant.prems(1)
    show ?case by simp
  qed simp_all
  then show ?thesis unfolding valid_def by blast
qed

lemma valid_while:
  assumes head: "safe_at_head P b J" and rounds: "valid env (given b P) c P"
  shows "valid env P (While b J [] c) (given (Not' b) P)"
  using head
proof (rule valid_loop)
  from rounds have "\<forall>s r. P s \<longrightarrow> holds s b \<longrightarrow> exec env c s r \<longrightarrow> ends_in P r"
    unfolding valid_def given_def by blast
  then show "\<forall>s r. P s \<longrightarrow> holds s b \<longrightarrow> exec env c s r \<longrightarrow> ends_in (\<lambda>t. P t \<and> falls [] s t) r"
    by (simp add: falls_def)
qed

lemma valid_while_variant:
  assumes head: "safe_at_head P b J"
    and rounds: "\<forall>s. given b P s \<longrightarrow> valid env (\<lambda>t. t = s) c (\<lambda>t. P t \<and> falls V s t)"
  shows "valid env P (While b J V c) (given (Not' b) P)"
  using head
proof (rule valid_loop)
  from rounds show "\<forall>s r. P s \<longrightarrow> holds s b \<longrightarrow> exec env c s r \<longrightarrow> ends_in (\<lambda>t. P t \<and> falls V s t) r"
    unfolding valid_def given_def by blast
qed

theorem soundness:
  assumes "derivable env P c Q"
  shows "valid env P c Q"
  using assms
proof (induction rule: derivable.induct)
  case hoare_skip
  show ?case by (rule valid_skip)
next
  case hoare_assign
  show ?case by (rule valid_assign)
next
  case hoare_seq
  from hoare_seq.IH show ?case by (rule valid_seq)
next
  case hoare_if
  from hoare_if.hyps(1) hoare_if.IH show ?case by (rule valid_if)
next
  case hoare_while
  from hoare_while.hyps(1) hoare_while.IH show ?case by (rule valid_while)
next
  case hoare_while_variant
  from hoare_while_variant.hyps(1) show ?case
    by (rule valid_while_variant) (intro allI impI, erule hoare_while_variant.IH)
next
  case hoare_ndet
  from hoare_ndet.IH show ?case by (rule valid_ndet)
next
  case hoare_abort
  show ?case by (rule valid_abort)
next
  case hoare_assert
  show ?case by (rule valid_assert)
next
  case hoare_call
  from hoare_call.hyps(1) hoare_call.IH show ?case by (rule valid_call [where env = env])
next
  case hoare_consequence
  from hoare_consequence.IH hoare_consequence.hyps(2,3) show ?case by (rule valid_consequence)
qed

end
