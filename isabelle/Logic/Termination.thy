section \<open>No run of a verified procedure is infinite\<close>

theory Termination
  imports Procedures
begin

text \<open>
  Variants and progress clauses are checks, so a derivation in the program logic has proved them
  already. What is left is that they exist, and that they make each call go down in a well-founded
  relation.
\<close>

fun callees :: "command \<Rightarrow> name list" where
  "callees (Call q es rs) = [q]"
| "callees (Seq c1 c2) = callees c1 @ callees c2"
| "callees (If' f c1 c2) = callees c1 @ callees c2"
| "callees (Choose c1 c2) = callees c1 @ callees c2"
| "callees (Labelled l c) = callees c"
| "callees (Remember m c) = callees c"
| "callees (Loop xs fs vs c) = callees c"
| "callees c = []"

fun loops_have_variants :: "command \<Rightarrow> bool" where
  "loops_have_variants (Loop xs fs vs c) = (vs \<noteq> [] \<and> loops_have_variants c)"
| "loops_have_variants (Seq c1 c2) = (loops_have_variants c1 \<and> loops_have_variants c2)"
| "loops_have_variants (If' f c1 c2) = (loops_have_variants c1 \<and> loops_have_variants c2)"
| "loops_have_variants (Choose c1 c2) = (loops_have_variants c1 \<and> loops_have_variants c2)"
| "loops_have_variants (Labelled l c) = loops_have_variants c"
| "loops_have_variants (Remember m c) = loops_have_variants c"
| "loops_have_variants c = True"

lemma descends_lower:
  "pass d (descends d h ts h0 us) \<Longrightarrow> ts \<noteq> [] \<Longrightarrow> us \<noteq> [] \<Longrightarrow>
    falls (map (eval d h) ts) (map (eval d h0) us)"
  by (simp add: descends_def met_def)

subsection \<open>Commands\<close>

lemma loop_ends:
  assumes variant: "vs \<noteq> []" and first: "J s"
    and once: "\<And>s. J s \<Longrightarrow> ends P a c s"
    and again: "\<And>s t. J s \<Longrightarrow> exec P (runs P) a c s (Ended Normally t) \<Longrightarrow> J t"
  shows "ends P a (Loop xs fs vs c) s"
proof -
  let ?height = "\<lambda>s. map (eval (declared P) (present a s)) vs"
  have "wf (inv_image (lex lower) ?height)" by (intro wf_inv_image wf_lex lower_well_founded)
  from this first show ?thesis
  proof (induction s rule: wf_induct_rule)
    case (less s)
    show ?case
    proof (rule ends_loop)
      from less.prems show "ends P a c s" by (rule once)
    next
      fix t
      assume run: "exec P (runs P) a c s (Ended Normally t)"
        and "pass (declared P) (round_end (declared P) a fs vs s t)"
      with variant have "falls (?height t) (?height s)" by (simp add: round_end_def descends_lower)
      with less.IH again [OF less.prems run] show "ends P a (Loop xs fs vs c) t"
        by (simp add: falls_lex)
    qed
  qed
qed

text \<open>Each call of one of \<open>qs\<close> that passes its checks ends.\<close>

definition calls_end :: "program \<Rightarrow> name \<Rightarrow> state \<Rightarrow> name list \<Rightarrow> bool" where
  "calls_end P p s qs \<longleftrightarrow>
    (\<forall>q \<in> set qs. \<forall>t. may_start P q t \<longrightarrow> pass (declared P) (advance P p s q t) \<longrightarrow>
      ends P (entering q t) (routine P q) t)"

lemma calls_end_append [simp]:
  "calls_end P p s (qs @ qs') \<longleftrightarrow> calls_end P p s qs \<and> calls_end P p s qs'"
  by (simp add: calls_end_def ball_Un)

theorem hoare_ends:
  assumes contracts: "keeps_contracts P trusting (runs P)" and "hoare P trusting a A c B"
  shows "A s \<Longrightarrow> typed (declared P) s \<Longrightarrow> typed_history (declared P) (past a) \<Longrightarrow>
    loops_have_variants c \<Longrightarrow> calls_end P (running a) (entry a) (callees c) \<Longrightarrow> ends P a c s"
proof -
  have after: "typed (declared P) t \<and> B Normally t"
    if "hoare P trusting a A c B" and "exec P (runs P) a c s (Ended Normally t)"
      and "typed_history (declared P) (past a)" and "typed (declared P) s" and "A s"
    for a A c B s t
    using exec_typed [OF callees_keep_frames [OF contracts] that(2-4)]
      true_tripleD [OF hoare_sound [OF contracts that(1)] that(2-5)]
    by simp
  from assms(2) show "A s \<Longrightarrow> typed (declared P) s \<Longrightarrow> typed_history (declared P) (past a) \<Longrightarrow>
    loops_have_variants c \<Longrightarrow> calls_end P (running a) (entry a) (callees c) \<Longrightarrow> ends P a c s"
  proof (induction arbitrary: s rule: hoare.induct)
    case (hoare_seq a A c1 M B c2)
    show ?case
    proof (rule ends_seq)
      from hoare_seq.prems show "ends P a c1 s" by (simp add: hoare_seq.IH(1))
    next
      fix t
      assume "exec P (runs P) a c1 s (Ended Normally t)"
      from after [OF hoare_seq.hyps(1) this hoare_seq.prems(3,2,1)] hoare_seq.prems
      show "ends P a c2 t" by (simp add: hoare_seq.IH(2) normally_def)
    qed
  next
    case hoare_if
    from hoare_if.prems show ?case by (intro ends_if hoare_if.IH) simp_all
  next
    case hoare_choose
    from hoare_choose.prems show ?case by (intro ends_choose hoare_choose.IH) simp_all
  next
    case hoare_labelled
    from hoare_labelled.prems show ?case by (intro ends_labelled hoare_labelled.IH) simp_all
  next
    case (hoare_remember m s0 a c B)
    from hoare_remember.prems(1) have "s = s0" by (simp add: exactly_def)
    with hoare_remember.prems hoare_remember.IH [of s] show ?case
      by (simp add: ends_remember mark_typed)
  next
    case (hoare_loop J a xs fs vs c B)
    show ?case
    proof (rule loop_ends [where J = "\<lambda>u. typed (declared P) u \<and> J u"])
      from hoare_loop.prems show "vs \<noteq> []" and "typed (declared P) s \<and> J s" by simp_all
    next
      fix u
      assume "typed (declared P) u \<and> J u"
      with hoare_loop.prems show "ends P a c u"
        by (intro hoare_loop.IH [of u]) (simp_all add: exactly_def)
    next
      fix u t
      assume u: "typed (declared P) u \<and> J u" and run: "exec P (runs P) a c u (Ended Normally t)"
      from after [OF hoare_loop.hyps(2) [OF conjunct2 [OF u]] run hoare_loop.prems(3)] u
      show "typed (declared P) t \<and> J t" by (simp add: exactly_def normally_def)
    qed
  next
    case (hoare_call a q es rs B)
    show ?case
    proof (rule ends_call)
      fix t
      assume t: "t = perform (declared P) (present a s) es s"
        and ready: "ready P a (Call q es rs) s"
      from call_may_start [OF hoare_call.prems(3,2) ready] ready hoare_call.prems(5)
      show "ends P (entering q t) (routine P q) t" by (simp add: t calls_end_def ready_iff)
    qed
  next
    case hoare_consequence
    then show ?case by blast
  next
    case hoare_each
    from hoare_each.prems show ?case by (intro hoare_each.IH [of s]) (simp_all add: exactly_def)
  qed (simp_all add: ends_at_once)
qed

subsection \<open>Procedures\<close>

text \<open>A procedure, and the state in which it is entered.\<close>

type_synonym arrival = "name \<times> state"

text \<open>Every loop of \<open>p\<close> has a variant, and every call that passes its checks goes down in \<open>before\<close>.\<close>

definition calls_descend :: "program \<Rightarrow> arrival rel \<Rightarrow> name \<Rightarrow> bool" where
  "calls_descend P before p \<longleftrightarrow>
    loops_have_variants (routine P p) \<and>
    (\<forall>q \<in> set (callees (routine P p)). \<forall>s t.
      may_start P p s \<longrightarrow> may_start P q t \<longrightarrow> pass (declared P) (advance P p s q t) \<longrightarrow>
      ((q, t), (p, s)) \<in> before)"

theorem total_soundness:
  assumes kept: "\<forall>p. always_keeps_contract P trusting p" and founded: "wf before"
    and covered: "\<forall>p. verified P trusting p \<and> calls_descend P before p \<or> terminates P p"
  shows "terminates P p"
proof -
  from kept have contracts: "keeps_contracts P trusting (runs P)"
    by (simp add: keeps_contracts_def always_keeps_contract_def)
  have "may_start P (fst x) (snd x) \<Longrightarrow> ends P (entering (fst x) (snd x)) (routine P (fst x)) (snd x)"
    for x
    using founded
  proof (induction x rule: wf_induct_rule)
    case (less x)
    obtain p s where x: "x = (p, s)" by (cases x)
    with less.prems have started: "may_start P p s" by simp
    have "ends P (entering p s) (routine P p) s"
    proof (cases "terminates P p")
      case True
      with started show ?thesis by (simp add: terminates_def)
    next
      case False
      with covered have "verified P trusting p" and down: "calls_descend P before p" by blast+
      with started have "hoare P trusting (entering p s) (exactly s) (routine P p) (\<lambda>how t. True)"
        by (simp add: verified_def)
      then show ?thesis
      proof (rule hoare_ends [OF contracts])
        from down started less.IH
        show "calls_end P (running (entering p s)) (entry (entering p s)) (callees (routine P p))"
          by (fastforce simp add: calls_end_def calls_descend_def x)
      qed (use started down in \<open>simp_all add: exactly_def may_start_def constant_typed
        calls_descend_def\<close>)
    qed
    then show ?case by (simp add: x)
  qed
  from this [of "(p, s)" for s] show ?thesis by (simp add: terminates_def)
qed

subsection \<open>Variants give a well-founded relation\<close>

definition height :: "program \<Rightarrow> arrival \<Rightarrow> measure'" where
  "height P x =
    (level (procedure_of P (fst x)),
     map (eval (declared P) (\<lambda>m. snd x)) (variant (procedure_of P (fst x))))"

definition by_variants :: "program \<Rightarrow> arrival rel" where
  "by_variants P = inv_image preceding (height P)"

lemma by_variants_well_founded: "wf (by_variants P)"
  unfolding by_variants_def by (rule wf_inv_image [OF precedes_well_founded])

definition may_recurse :: "procedure \<Rightarrow> procedure \<Rightarrow> bool" where
  "may_recurse caller callee \<longleftrightarrow>
    level callee < level caller \<or>
    level callee = level caller \<and> variant callee \<noteq> [] \<and> variant caller \<noteq> []"

text \<open>Every loop has a variant, and so do both ends of every recursive call.\<close>

definition has_variants :: "program \<Rightarrow> name \<Rightarrow> bool" where
  "has_variants P p \<longleftrightarrow>
    loops_have_variants (routine P p) \<and>
    list_all (\<lambda>q. may_recurse (procedure_of P p) (procedure_of P q)) (callees (routine P p))"

theorem variants_descend: "has_variants P p \<Longrightarrow> calls_descend P (by_variants P) p"
  by (auto simp add: has_variants_def calls_descend_def list_all_iff may_recurse_def advance_def
      by_variants_def preceding_def precedes_def height_def descends_lower)

end
