section \<open>What a run of each command looks like\<close>

theory Inversion
  imports Semantics ValueFacts
begin

subsection \<open>Activations and demands\<close>

lemma entering_simps [simp]:
  "running (entering p s) = p"
  "entry (entering p s) = s"
  "past (entering p s) = (\<lambda>m. s)"
  by (simp_all add: entering_def)

lemma remembering_simps [simp]:
  "running (remembering m s a) = running a"
  "entry (remembering m s a) = entry a"
  "past (remembering m s a) = update (past a) m s"
  by (simp_all add: remembering_def)

lemma pass_append [simp]: "pass d (xs @ ys) \<longleftrightarrow> pass d xs \<and> pass d ys"
  by (induction xs) simp_all

lemma pass_at [simp]: "pass d (at' h cs) \<longleftrightarrow> checked d h cs"
  unfolding at'_def by (induction cs) (simp_all add: met_def)

lemma hold_blame [simp]: "hold F h b (blame why cs) \<longleftrightarrow> hold F h b cs"
  unfolding blame_def by (induction cs) simp_all

lemma pass_excludes_fail: "pass d xs \<Longrightarrow> \<not> fail d xs why"
  by (induction xs) simp_all

lemma ready_excludes_fail [simp]: "ready P a c s \<Longrightarrow> \<not> fail (declared P) (opening' P a c s) why"
  unfolding ready_def by (rule pass_excludes_fail)

lemma no_opening [simp]:
  "opening' P a Skip s = []"
  "opening' P a (Seq c1 c2) s = []"
  "opening' P a (Havoc x) s = []"
  "opening' P a (Choose c1 c2) s = []"
  "opening' P a (Labelled l c) s = []"
  "opening' P a (Exit l) s = []"
  "opening' P a (Remember m c) s = []"
  by (simp_all add: opening'_def)

lemma ready_iff:
  "ready P a (Assign es) s \<longleftrightarrow> checked (declared P) (present a s) (assignment_checks (declared P) es)"
  "ready P a (Assert why fs) s \<longleftrightarrow>
    checked (declared P) (present a s) (assertion_checks (declared P) why fs)"
  "ready P a (Assume f) s \<longleftrightarrow> checked (declared P) (present a s) (formula_checks (declared P) None f)"
  "ready P a (Cut xs fs) s \<longleftrightarrow>
    checked (declared P) (present a s) (assertion_checks (declared P) Assertion fs)"
  "ready P a (If' f c1 c2) s \<longleftrightarrow>
    checked (declared P) (present a s) (formula_checks (declared P) None f)"
  "ready P a (Loop xs fs vs c) s \<longleftrightarrow>
    checked (declared P) (present a s) (assertion_checks (declared P) InvariantEntry fs)"
  "ready P a (Call q es rs) s \<longleftrightarrow>
    checked (declared P) (present a s) (assignment_checks (declared P) es) \<and>
    pass (declared P) (precondition P q (perform (declared P) (present a s) es s)) \<and>
    pass (declared P) (advance P (running a) (entry a) q (perform (declared P) (present a s) es s))"
  by (simp_all add: ready_def opening'_def assignable_def asserted_def)

subsection \<open>Runs whose first checks pass\<close>

lemma run_of_skip:
  assumes "exec P R a Skip s r"
  shows "r = Ended Normally s"
  using assms by (cases rule: exec.cases) auto

lemma run_of_seq:
  assumes "exec P R a (Seq c1 c2) s r"
  shows "(\<exists>t. exec P R a c1 s (Ended Normally t) \<and> exec P R a c2 t r) \<or>
    exec P R a c1 s r \<and> (\<forall>t. r \<noteq> Ended Normally t)"
  using assms by (cases rule: exec.cases) auto

lemma run_of_assign:
  assumes "exec P R a (Assign es) s r" and "ready P a (Assign es) s"
  shows "r = Ended Normally (perform (declared P) (present a s) es s)"
  using assms by (cases rule: exec.cases) auto

lemma run_of_havoc:
  assumes "exec P R a (Havoc x) s r"
  shows "\<exists>z. r = Ended Normally (scramble (declared P) x z s)"
  using assms by (cases rule: exec.cases) auto

lemma run_of_assert:
  assumes "exec P R a (Assert why fs) s r" and "ready P a (Assert why fs) s"
  shows "r = Ended Normally s"
  using assms by (cases rule: exec.cases) auto

lemma ended_assert:
  assumes "exec P R a (Assert why fs) s (Ended how t)"
  shows "ready P a (Assert why fs) t"
  using assms by (cases rule: exec.cases) auto

lemma run_of_assume:
  assumes "exec P R a (Assume f) s r" and "ready P a (Assume f) s"
  shows "r = (if true_in (declared P) (present a s) f then Ended Normally s else Failed Assumption)"
  using assms by (cases rule: exec.cases) auto

lemma run_of_cut:
  assumes "exec P R a (Cut xs fs) s r" and "ready P a (Cut xs fs) s"
  shows "r = Ended Normally s"
  using assms by (cases rule: exec.cases) auto

lemma run_of_if:
  assumes "exec P R a (If' f c1 c2) s r" and "ready P a (If' f c1 c2) s"
  shows "exec P R a (if true_in (declared P) (present a s) f then c1 else c2) s r"
  using assms by (cases rule: exec.cases) auto

lemma run_of_choose:
  assumes "exec P R a (Choose c1 c2) s r"
  shows "exec P R a c1 s r \<or> exec P R a c2 s r"
  using assms by (cases rule: exec.cases) auto

primrec after_label :: "label \<Rightarrow> outcome \<Rightarrow> outcome" where
  "after_label l (Ended how t) = Ended (catch l how) t"
| "after_label l (Failed why) = Failed why"

lemma run_of_labelled:
  assumes "exec P R a (Labelled l c) s r"
  shows "\<exists>r'. exec P R a c s r' \<and> r = after_label l r'"
proof -
  from assms have "(\<exists>how t. exec P R a c s (Ended how t) \<and> r = Ended (catch l how) t) \<or>
      (\<exists>why. exec P R a c s (Failed why) \<and> r = Failed why)"
    by (cases rule: exec.cases) auto
  then have "(\<exists>how t. exec P R a c s (Ended how t) \<and> r = after_label l (Ended how t)) \<or>
      (\<exists>why. exec P R a c s (Failed why) \<and> r = after_label l (Failed why))"
    unfolding after_label.simps .
  then show ?thesis by blast
qed

lemma run_of_exit:
  assumes "exec P R a (Exit l) s r"
  shows "r = Ended (Through l) s"
  using assms by (cases rule: exec.cases) auto

lemma run_of_remember:
  assumes "exec P R a (Remember m c) s r"
  shows "exec P R (remembering m s a) c s r"
  using assms by (cases rule: exec.cases) auto

text \<open>A call ends as its callee does, unless that strays or a result does not fit.\<close>

lemma run_of_call:
  assumes "exec P R a (Call q es rs) s r" and "ready P a (Call q es rs) s"
  shows "(\<exists>t. R q (perform (declared P) (present a s) es s) (Ended Normally t) \<and>
      (pass (declared P) (assignable (declared P) (returned a s t) rs) \<longrightarrow>
        r = Ended Normally (resume P a q rs s t))) \<or>
    (\<exists>why. R q (perform (declared P) (present a s) es s) (Failed why) \<and> r = Failed why) \<or>
    (\<exists>l t. R q (perform (declared P) (present a s) es s) (Ended (Through l) t))"
  using assms(1)
proof (cases rule: exec.cases)
  case exec_check
  with assms(2) show ?thesis by simp
next
  case exec_call
  then show ?thesis by blast
next
  case exec_call_results
  then show ?thesis using pass_excludes_fail by blast
next
  case exec_call_fail
  then show ?thesis by blast
next
  case exec_call_stray
  then show ?thesis by blast
qed

text \<open>A loop whose rounds keep \<open>J\<close> ends as one of them does.\<close>

lemma run_of_loop:
  assumes run: "exec P R a (Loop xs fs vs c) s r"
    and first: "J s"
    and head: "\<And>s. J s \<Longrightarrow> ready P a (Loop xs fs vs c) s"
    and again: "\<And>s t. J s \<Longrightarrow> exec P R a c s (Ended Normally t) \<Longrightarrow>
      pass (declared P) (round_end (declared P) a fs vs s t) \<and> J t"
  shows "\<exists>u. J u \<and> exec P R a c u r \<and> (\<forall>t. r \<noteq> Ended Normally t)"
proof -
  have "a0 = a \<Longrightarrow> c0 = Loop xs fs vs c \<Longrightarrow> J s0 \<Longrightarrow>
      \<exists>u. J u \<and> exec P R a c u r0 \<and> (\<forall>t. r0 \<noteq> Ended Normally t)"
    if "exec P R a0 c0 s0 r0" for a0 c0 s0 r0
    using that
  proof (induction rule: exec.induct)
    case (exec_check a1 c1 s1 why)
    from exec_check.prems(3) have "ready P a (Loop xs fs vs c) s1" by (rule head)
    with exec_check.hyps exec_check.prems(1,2) have False by simp
    then show ?case ..
  next
    case (exec_loop a1 xs1 fs1 vs1 c1 s1 t1 r1)
    from exec_loop.hyps(2) exec_loop.prems(1,2) have "exec P R a c s1 (Ended Normally t1)" by simp
    from again [OF exec_loop.prems(3) this] have "J t1" by (rule conjunct2)
    with exec_loop.prems(1,2) show ?case by (rule exec_loop.IH(2))
  next
    case (exec_loop_fail a1 xs1 fs1 vs1 c1 s1 t1 why)
    from exec_loop_fail.hyps(2,3) exec_loop_fail.prems(1,2)
    have once: "exec P R a c s1 (Ended Normally t1)"
      and failing: "fail (declared P) (round_end (declared P) a fs vs s1 t1) why"
      by simp_all
    from again [OF exec_loop_fail.prems(3) once]
    have "pass (declared P) (round_end (declared P) a fs vs s1 t1)" by (rule conjunct1)
    from pass_excludes_fail [OF this] failing show ?case by (rule notE)
  next
    case (exec_loop_stop a1 xs1 fs1 vs1 c1 s1 r1)
    from exec_loop_stop.hyps(2) exec_loop_stop.prems(1,2) have "exec P R a c s1 r1" by simp
    with exec_loop_stop.hyps(3) exec_loop_stop.prems(3) show ?case by blast
  qed simp_all
  from this [OF run refl refl first] show ?thesis .
qed

end
