section \<open>The program logic is sound for the natural semantics\<close>

theory Soundness
  imports Hoare
begin

text \<open>
  Here for one command, with callees that keep their contracts. Theory Procedures goes on to
  whole programs, by induction on the nesting of calls.
\<close>

primrec satisfies :: "bool \<Rightarrow> consequent \<Rightarrow> outcome \<Rightarrow> bool" where
  "satisfies trusting B (Ended how t) = B how t"
| "satisfies trusting B (Failed why) = (trusting \<and> why = Assumption)"

definition keeps_contracts :: "program \<Rightarrow> bool \<Rightarrow> invocation \<Rightarrow> bool" where
  "keeps_contracts P trusting R \<longleftrightarrow>
    (\<forall>p s r. may_start P p s \<longrightarrow> R p s r \<longrightarrow>
      satisfies trusting (\<lambda>how t. how = Normally \<and> delivers P p s t) r)"

lemma keeps_contractsD:
  "keeps_contracts P trusting R \<Longrightarrow> may_start P p s \<Longrightarrow> R p s r \<Longrightarrow>
    satisfies trusting (\<lambda>how t. how = Normally \<and> delivers P p s t) r"
  unfolding keeps_contracts_def by blast

lemma callees_keep_frames:
  assumes "keeps_contracts P trusting R"
  shows "keeps_frames P R"
  unfolding keeps_frames_def
proof (intro allI impI)
  fix q s t
  assume "may_start P q s" and "R q s (Ended Normally t)"
  from keeps_contractsD [OF assms, OF this] show "delivers P q s t" by simp
qed

definition true_triple ::
  "program \<Rightarrow> bool \<Rightarrow> invocation \<Rightarrow> activation \<Rightarrow> assertion \<Rightarrow> command \<Rightarrow> consequent \<Rightarrow> bool" where
  "true_triple P trusting R a A c B \<longleftrightarrow>
    (\<forall>s r. exec P R a c s r \<longrightarrow> typed_history (declared P) (past a) \<longrightarrow> typed (declared P) s \<longrightarrow> A s \<longrightarrow>
      satisfies trusting B r)"

lemma true_tripleI:
  assumes "\<And>s r. exec P R a c s r \<Longrightarrow> typed_history (declared P) (past a) \<Longrightarrow>
    typed (declared P) s \<Longrightarrow> A s \<Longrightarrow> satisfies trusting B r"
  shows "true_triple P trusting R a A c B"
  using assms unfolding true_triple_def by blast

lemma true_tripleD:
  "true_triple P trusting R a A c B \<Longrightarrow> exec P R a c s r \<Longrightarrow> typed_history (declared P) (past a) \<Longrightarrow>
    typed (declared P) s \<Longrightarrow> A s \<Longrightarrow> satisfies trusting B r"
  unfolding true_triple_def by blast

lemma satisfies_stopped:
  "satisfies trusting (normally A B) r \<Longrightarrow> \<forall>t. r \<noteq> Ended Normally t \<Longrightarrow> satisfies trusting B r"
  by (cases r) (auto simp add: normally_def)

subsection \<open>One rule at a time\<close>

lemma skip_rule_sound: "true_triple P trusting R a (B Normally) Skip B"
  by (rule true_tripleI) (drule run_of_skip, simp)

lemma exit_rule_sound: "true_triple P trusting R a (B (Through l)) (Exit l) B"
  by (rule true_tripleI) (drule run_of_exit, simp)

lemma havoc_rule_sound:
  "true_triple P trusting R a (\<lambda>s. \<forall>z. B Normally (scramble (declared P) x z s)) (Havoc x) B"
  by (rule true_tripleI) (drule run_of_havoc, auto)

lemma assign_rule_sound:
  "true_triple P trusting R a
    (\<lambda>s. ready P a (Assign es) s \<and> B Normally (perform (declared P) (present a s) es s))
    (Assign es) B"
  by (rule true_tripleI) (drule run_of_assign, simp_all)

lemma assert_rule_sound:
  "true_triple P trusting R a (\<lambda>s. ready P a (Assert why fs) s \<and> B Normally s) (Assert why fs) B"
  by (rule true_tripleI) (drule run_of_assert, simp_all)

lemma cut_rule_sound:
  "true_triple P trusting R a (\<lambda>s. ready P a (Cut xs fs) s \<and> B Normally s) (Cut xs fs) B"
  by (rule true_tripleI) (drule run_of_cut, simp_all)

lemma assume_rule_sound:
  "true_triple P trusting R a
    (\<lambda>s. ready P a (Assume f) s \<and>
      (if true_in (declared P) (present a s) f then B Normally s else trusting))
    (Assume f) B"
proof (rule true_tripleI)
  fix s r
  assume run: "exec P R a (Assume f) s r"
    and A: "ready P a (Assume f) s \<and>
      (if true_in (declared P) (present a s) f then B Normally s else trusting)"
  from run_of_assume [OF run conjunct1 [OF A]] conjunct2 [OF A] show "satisfies trusting B r"
    by (cases "true_in (declared P) (present a s) f") simp_all
qed

lemma seq_rule_sound:
  assumes frames: "keeps_frames P R"
    and first: "true_triple P trusting R a A c1 (normally M B)"
    and second: "true_triple P trusting R a M c2 B"
  shows "true_triple P trusting R a A (Seq c1 c2) B"
proof (rule true_tripleI)
  fix s r
  assume run: "exec P R a (Seq c1 c2) s r" and a: "typed_history (declared P) (past a)"
    and s: "typed (declared P) s" and A: "A s"
  from run_of_seq [OF run] show "satisfies trusting B r"
  proof (elim disjE exE conjE)
    fix t
    assume run1: "exec P R a c1 s (Ended Normally t)" and run2: "exec P R a c2 t r"
    from true_tripleD [OF first run1 a s, OF A] have "M t" by (simp add: normally_def)
    then show ?thesis by (rule true_tripleD [OF second run2 a exec_typed [OF frames run1 a s]])
  next
    assume run1: "exec P R a c1 s r" and stop: "\<forall>t. r \<noteq> Ended Normally t"
    from true_tripleD [OF first run1 a s, OF A] stop show ?thesis by (rule satisfies_stopped)
  qed
qed

lemma if_rule_sound:
  assumes yes: "true_triple P trusting R a (\<lambda>s. A s \<and> true_in (declared P) (present a s) f) c1 B"
    and otherwise:
      "true_triple P trusting R a (\<lambda>s. A s \<and> \<not> true_in (declared P) (present a s) f) c2 B"
  shows "true_triple P trusting R a (\<lambda>s. ready P a (If' f c1 c2) s \<and> A s) (If' f c1 c2) B"
proof (rule true_tripleI)
  fix s r
  assume run: "exec P R a (If' f c1 c2) s r" and a: "typed_history (declared P) (past a)"
    and s: "typed (declared P) s" and A: "ready P a (If' f c1 c2) s \<and> A s"
  note taken = run_of_if [OF run conjunct1 [OF A]]
  show "satisfies trusting B r"
  proof (cases "true_in (declared P) (present a s) f")
    case True
    with taken have "exec P R a c1 s r" by simp
    from true_tripleD [OF yes this a s] A True show ?thesis by blast
  next
    case False
    with taken have "exec P R a c2 s r" by simp
    from true_tripleD [OF otherwise this a s] A False show ?thesis by blast
  qed
qed

lemma choose_rule_sound:
  assumes "true_triple P trusting R a A c1 B" and "true_triple P trusting R a A c2 B"
  shows "true_triple P trusting R a A (Choose c1 c2) B"
proof (rule true_tripleI)
  fix s r
  assume run: "exec P R a (Choose c1 c2) s r" and a: "typed_history (declared P) (past a)"
    and s: "typed (declared P) s" and A: "A s"
  from run_of_choose [OF run] show "satisfies trusting B r"
  proof (rule disjE)
    assume "exec P R a c1 s r"
    from true_tripleD [OF assms(1) this a s, OF A] show ?thesis .
  next
    assume "exec P R a c2 s r"
    from true_tripleD [OF assms(2) this a s, OF A] show ?thesis .
  qed
qed

lemma labelled_rule_sound:
  assumes "true_triple P trusting R a A c (catching l B)"
  shows "true_triple P trusting R a A (Labelled l c) B"
proof (rule true_tripleI)
  fix s r
  assume run: "exec P R a (Labelled l c) s r" and a: "typed_history (declared P) (past a)"
    and s: "typed (declared P) s" and A: "A s"
  from run_of_labelled [OF run] obtain r' where inner: "exec P R a c s r'"
    and r: "r = after_label l r'"
    by blast
  from true_tripleD [OF assms inner a s, OF A] show "satisfies trusting B r"
    unfolding r by (cases r') (simp_all add: catching_def)
qed

lemma remember_rule_sound:
  assumes "true_triple P trusting R (remembering m s0 a) (exactly s0) c B"
  shows "true_triple P trusting R a (exactly s0) (Remember m c) B"
proof (rule true_tripleI)
  fix s r
  assume run: "exec P R a (Remember m c) s r" and a: "typed_history (declared P) (past a)"
    and s: "typed (declared P) s" and A: "exactly s0 s"
  from A have s0: "s0 = s" by (simp add: exactly_def)
  have inner: "exec P R (remembering m s0 a) c s r" unfolding s0 by (rule run_of_remember [OF run])
  have "typed_history (declared P) (past (remembering m s0 a))"
    unfolding s0 remembering_simps by (rule mark_typed [OF a s])
  from true_tripleD [OF assms inner this s, OF A] show "satisfies trusting B r" .
qed

lemma loop_rule_sound:
  assumes frames: "keeps_frames P R"
    and head: "\<forall>s. J s \<longrightarrow> ready P a (Loop xs fs vs c) s"
    and rounds: "\<forall>s. J s \<longrightarrow> true_triple P trusting R a (exactly s) c
      (normally (\<lambda>t. pass (declared P) (round_end (declared P) a fs vs s t) \<and> J t) B)"
  shows "true_triple P trusting R a J (Loop xs fs vs c) B"
proof (rule true_tripleI)
  fix s r
  assume run: "exec P R a (Loop xs fs vs c) s r" and a: "typed_history (declared P) (past a)"
    and s: "typed (declared P) s" and J: "J s"
  let ?J = "\<lambda>u. typed (declared P) u \<and> J u"
  have once: "satisfies trusting
      (normally (\<lambda>t. pass (declared P) (round_end (declared P) a fs vs u t) \<and> J t) B) r'"
    if u: "?J u" and inner: "exec P R a c u r'" for u r'
  proof -
    from rounds u have "true_triple P trusting R a (exactly u) c
        (normally (\<lambda>t. pass (declared P) (round_end (declared P) a fs vs u t) \<and> J t) B)"
      by blast
    from this inner a conjunct1 [OF u] show ?thesis by (rule true_tripleD) (simp add: exactly_def)
  qed
  from run have "\<exists>u. ?J u \<and> exec P R a c u r \<and> (\<forall>t. r \<noteq> Ended Normally t)"
  proof (rule run_of_loop [where J = "?J"])
    from s J show "?J s" by (rule conjI)
  next
    fix u
    assume "?J u"
    with head show "ready P a (Loop xs fs vs c) u" by blast
  next
    fix u t
    assume u: "?J u" and inner: "exec P R a c u (Ended Normally t)"
    from once [OF u inner] exec_typed [OF frames inner a conjunct1 [OF u]]
    show "pass (declared P) (round_end (declared P) a fs vs u t) \<and> ?J t"
      by (simp add: normally_def)
  qed
  then obtain u where u: "?J u" and inner: "exec P R a c u r"
    and stop: "\<forall>t. r \<noteq> Ended Normally t"
    by blast
  from once [OF u inner] stop show "satisfies trusting B r" by (rule satisfies_stopped)
qed

lemma call_rule_sound:
  assumes callees: "keeps_contracts P trusting R"
  shows "true_triple P trusting R a (call_assertion P a q es rs B) (Call q es rs) B"
proof (rule true_tripleI)
  fix s r
  let ?s = "perform (declared P) (present a s) es s"
  assume run: "exec P R a (Call q es rs) s r" and a: "typed_history (declared P) (past a)"
    and s: "typed (declared P) s" and A: "call_assertion P a q es rs B s"
  from A have ready: "ready P a (Call q es rs) s" by (simp add: call_assertion_def)
  note kept = keeps_contractsD [OF callees call_may_start [OF a s ready]]
  from run_of_call [OF run ready] show "satisfies trusting B r"
  proof (elim disjE exE conjE)
    fix t
    assume callee: "R q ?s (Ended Normally t)"
      and r: "pass (declared P) (assignable (declared P) (returned a s t) rs) \<longrightarrow>
        r = Ended Normally (resume P a q rs s t)"
    from kept [OF callee] have "delivers P q ?s t" by simp
    with A have "pass (declared P) (assignable (declared P) (returned a s t) rs) \<and>
        B Normally (resume P a q rs s t)"
      unfolding call_assertion_def by blast
    with r show ?thesis by simp
  next
    fix why
    assume callee: "R q ?s (Failed why)" and r: "r = Failed why"
    from kept [OF callee] show ?thesis by (simp add: r)
  next
    fix l t
    assume callee: "R q ?s (Ended (Through l) t)"
    from kept [OF callee] show ?thesis by simp
  qed
qed

lemma consequence_rule_sound:
  assumes frames: "keeps_frames P R"
    and triple: "true_triple P trusting R a A' c B'"
    and stronger: "\<forall>s. typed (declared P) s \<longrightarrow> A s \<longrightarrow> A' s"
    and weaker: "\<forall>how t. typed (declared P) t \<longrightarrow> B' how t \<longrightarrow> B how t"
  shows "true_triple P trusting R a A c B"
proof (rule true_tripleI)
  fix s r
  assume run: "exec P R a c s r" and a: "typed_history (declared P) (past a)"
    and s: "typed (declared P) s" and A: "A s"
  from stronger s A have "A' s" by blast
  then have inner: "satisfies trusting B' r" by (rule true_tripleD [OF triple run a s])
  show "satisfies trusting B r"
  proof (cases r)
    case (Ended how t)
    from inner have "B' how t" by (simp add: Ended)
    with weaker exec_typed [OF frames run [unfolded Ended] a s] have "B how t" by blast
    then show ?thesis by (simp add: Ended)
  next
    case (Failed why)
    with inner show ?thesis by simp
  qed
qed

lemma each_rule_sound:
  assumes "\<forall>s. A s \<longrightarrow> true_triple P trusting R a (exactly s) c B"
  shows "true_triple P trusting R a A c B"
proof (rule true_tripleI)
  fix s r
  assume run: "exec P R a c s r" and a: "typed_history (declared P) (past a)"
    and s: "typed (declared P) s" and A: "A s"
  from assms A have "true_triple P trusting R a (exactly s) c B" by blast
  from this run a s show "satisfies trusting B r" by (rule true_tripleD) (simp add: exactly_def)
qed

lemma frame_rule_sound:
  assumes frames: "keeps_frames P R"
    and triple: "true_triple P trusting R a (exactly s0) c
      (\<lambda>how t. unchanged_outside (written P c) s0 t \<longrightarrow> B how t)"
  shows "true_triple P trusting R a (exactly s0) c B"
proof (rule true_tripleI)
  fix s r
  assume run: "exec P R a c s r" and a: "typed_history (declared P) (past a)"
    and s: "typed (declared P) s" and A: "exactly s0 s"
  from A have s0: "s0 = s" by (simp add: exactly_def)
  note inner = true_tripleD [OF triple run a s, OF A]
  show "satisfies trusting B r"
  proof (cases r)
    case (Ended how t)
    from inner exec_unchanged [OF frames run [unfolded Ended] a s] show ?thesis
      by (simp add: Ended s0)
  next
    case (Failed why)
    with inner show ?thesis by simp
  qed
qed

theorem hoare_sound:
  assumes callees: "keeps_contracts P trusting R" and "hoare P trusting a A c B"
  shows "true_triple P trusting R a A c B"
proof -
  note frames = callees_keep_frames [OF callees]
  from assms(2) show ?thesis
  proof (induction rule: hoare.induct)
    case hoare_skip
    show ?case by (rule skip_rule_sound)
  next
    case hoare_seq
    from frames hoare_seq.IH show ?case by (rule seq_rule_sound)
  next
    case hoare_assign
    show ?case by (rule assign_rule_sound)
  next
    case hoare_havoc
    show ?case by (rule havoc_rule_sound)
  next
    case hoare_assert
    show ?case by (rule assert_rule_sound)
  next
    case hoare_assume
    show ?case by (rule assume_rule_sound)
  next
    case hoare_cut
    show ?case by (rule cut_rule_sound)
  next
    case hoare_if
    from hoare_if.IH show ?case by (rule if_rule_sound)
  next
    case hoare_choose
    from hoare_choose.IH show ?case by (rule choose_rule_sound)
  next
    case hoare_labelled
    from hoare_labelled.IH show ?case by (rule labelled_rule_sound)
  next
    case hoare_exit
    show ?case by (rule exit_rule_sound)
  next
    case hoare_remember
    from hoare_remember.IH show ?case by (rule remember_rule_sound)
  next
    case hoare_loop
    from frames hoare_loop.hyps(1) show ?case
      by (rule loop_rule_sound) (intro allI impI, erule hoare_loop.IH)
  next
    case hoare_call
    from callees show ?case by (rule call_rule_sound)
  next
    case hoare_consequence
    from frames hoare_consequence.IH hoare_consequence.hyps(2,3) show ?case
      by (rule consequence_rule_sound)
  next
    case hoare_each
    show ?case by (rule each_rule_sound) (intro allI impI, erule hoare_each.IH)
  next
    case hoare_frame
    from frames hoare_frame.IH show ?case by (rule frame_rule_sound)
  qed
qed

end
