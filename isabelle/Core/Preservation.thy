section \<open>What every run preserves\<close>

theory Preservation
  imports Correctness FunctionFacts Inversion
begin

text \<open>Stores stay inside their types, and only written variables change.\<close>

subsection \<open>Types\<close>

definition typed_history :: "declarations \<Rightarrow> history \<Rightarrow> bool" where
  "typed_history d h \<longleftrightarrow> (\<forall>m. typed d (h m))"

lemma update_typed:
  assumes "typed d s" and "\<forall>ix. contains (cell (type_of d x)) (z ix)"
  shows "typed d (update s x z)"
  using assms by (auto simp add: typed_def update_def)

lemma mark_typed: "typed_history d h \<Longrightarrow> typed d s \<Longrightarrow> typed_history d (update h m s)"
  by (auto simp add: typed_history_def update_def)

lemma constant_typed: "typed d s \<Longrightarrow> typed_history d (\<lambda>m. s)"
  by (simp add: typed_history_def)

lemma present_typed: "typed_history d (past a) \<Longrightarrow> typed d s \<Longrightarrow> typed_history d (present a s)"
  unfolding present_def by (rule mark_typed)

lemma returned_typed:
  assumes "typed_history d (past a)" and "typed d s" and "typed d t"
  shows "typed_history d (returned a s t)"
  unfolding returned_def by (rule mark_typed [OF present_typed [OF assms(1,2)] assms(3)])

lemma store_typed:
  assumes h: "typed_history d h" and s: "typed d s" and ok: "checked d h (source_checks d x e)"
  shows "typed d (update s x (store d h s x e))"
proof (rule update_typed [OF s], rule allI)
  fix ix
  from s have old: "contains (cell (type_of d x)) (s x ix)" by (simp add: typed_def)
  show "contains (cell (type_of d x)) (store d h s x e ix)"
  proof (cases e)
    case (Cell ts t)
    from ok have "contains (cell (type_of d x)) (eval d h t)" by (simp add: Cell fits_def)
    then show ?thesis by (simp add: Cell old)
  next
    case (Fill ks t)
    from ok have cells: "checked d h (cell_checks d x ks t (term_checks d None t))"
      by (simp add: Fill)
    show ?thesis
    proof (cases "in_limits (h Now) (dimensions (type_of d x)) ix")
      case True
      from hold_cell_checks [OF cells, OF True] show ?thesis by (simp add: Fill True)
    next
      case False
      then show ?thesis by (simp add: Fill old)
    qed
  next
    case (Copy m y)
    from ok have "includes' (cell (type_of d x)) (cell (type_of d y))" by (simp add: Copy)
    moreover from h have "contains (cell (type_of d y)) (h m y ix)"
      by (simp add: typed_history_def typed_def)
    ultimately have "contains (cell (type_of d x)) (h m y ix)" by (rule includes_contains)
    then show ?thesis by (simp add: Copy)
  qed
qed

lemma perform_typed:
  assumes h: "typed_history d h"
  shows "typed d s \<Longrightarrow> checked d h (assignment_checks d es) \<Longrightarrow> typed d (perform d h es s)"
proof (induction es arbitrary: s)
  case Nil
  then show ?case by simp
next
  case (Cons e es)
  from Cons.prems(2) have here: "checked d h (source_checks d (fst e) (snd e))"
    and rest: "checked d h (assignment_checks d es)"
    by simp_all
  from Cons.IH [OF store_typed [OF h Cons.prems(1) here] rest] show ?case by simp
qed

lemma scramble_typed:
  assumes "typed d s"
  shows "typed d (scramble d x z s)"
proof -
  from assms have "contains (cell (type_of d x)) (s x [])" by (simp add: typed_def)
  from clamp_contains [OF this]
  have "\<forall>ix. contains (cell (type_of d x)) (clamp (cell (type_of d x)) (z ix))" by (rule allI)
  with assms show ?thesis unfolding scramble_def by (rule update_typed)
qed

lemma restore_spec: "restore xs s0 s x = (if x \<in> set xs then s0 x else s x)"
  by (induction xs arbitrary: s) (auto simp add: update_def)

lemma restore_typed: "typed d s0 \<Longrightarrow> typed d s \<Longrightarrow> typed d (restore xs s0 s)"
  by (auto simp add: typed_def restore_spec)

lemma call_may_start:
  assumes a: "typed_history (declared P) (past a)" and s: "typed (declared P) s"
    and "ready P a (Call q es rs) s"
  shows "may_start P q (perform (declared P) (present a s) es s)"
proof -
  from assms(3) have "checked (declared P) (present a s) (assignment_checks (declared P) es)"
    by (simp add: ready_iff)
  from perform_typed [OF present_typed [OF a s] s this] assms(3) show ?thesis
    by (simp add: may_start_def ready_iff)
qed

subsection \<open>Frames\<close>

text \<open>The variables that a command may leave changed, and the labels through which it may leave.\<close>

fun written :: "program \<Rightarrow> command \<Rightarrow> variable list" where
  "written P (Assign es) = map fst es"
| "written P (Havoc x) = [x]"
| "written P (Seq c1 c2) = written P c1 @ written P c2"
| "written P (If' f c1 c2) = written P c1 @ written P c2"
| "written P (Choose c1 c2) = written P c1 @ written P c2"
| "written P (Labelled l c) = written P c"
| "written P (Remember m c) = written P c"
| "written P (Loop xs fs vs c) = written P c"
| "written P (Call q es rs) =
    without (map fst es @ writes (procedure_of P q)) (locals (procedure_of P q)) @ map fst rs"
| "written P c = []"

fun exits :: "command \<Rightarrow> label list" where
  "exits (Exit l) = [l]"
| "exits (Labelled l c) = without (exits c) [l]"
| "exits (Seq c1 c2) = exits c1 @ exits c2"
| "exits (If' f c1 c2) = exits c1 @ exits c2"
| "exits (Choose c1 c2) = exits c1 @ exits c2"
| "exits (Remember m c) = exits c"
| "exits (Loop xs fs vs c) = exits c"
| "exits c = []"

lemma perform_unchanged: "x \<notin> fst ` set es \<Longrightarrow> perform d h es s x = s x"
  by (induction es arbitrary: s) simp_all

primrec preserved :: "declarations \<Rightarrow> variable set \<Rightarrow> state \<Rightarrow> outcome \<Rightarrow> bool" where
  "preserved d X s (Ended how t) = (typed d t \<and> (\<forall>x. x \<notin> X \<longrightarrow> t x = s x))"
| "preserved d X s (Failed why) = True"

lemma preserved_left: "preserved d X s r \<Longrightarrow> preserved d (X \<union> Y) s r"
  by (cases r) auto

lemma preserved_right: "preserved d Y s r \<Longrightarrow> preserved d (X \<union> Y) s r"
  by (cases r) auto

lemma preserved_trans:
  "preserved d X s (Ended how t) \<Longrightarrow> preserved d Y t r \<Longrightarrow> preserved d (X \<union> Y) s r"
  by (cases r) auto

lemma resume_preserved:
  assumes a: "typed_history (declared P) (past a)" and s: "typed (declared P) s"
    and callee: "delivers P q (perform (declared P) (present a s) es s) t"
    and results: "pass (declared P) (assignable (declared P) (returned a s t) rs)"
  shows "preserved (declared P) (set (written P (Call q es rs))) s
    (Ended Normally (resume P a q rs s t))"
proof -
  from callee have t: "typed (declared P) t" by (simp add: delivers_def)
  from results have "checked (declared P) (returned a s t) (assignment_checks (declared P) rs)"
    by (simp add: assignable_def)
  with returned_typed [OF a s t] restore_typed [OF s t]
  have "typed (declared P) (resume P a q rs s t)"
    unfolding resume_def by (rule perform_typed)
  moreover have "resume P a q rs s t x = s x" if x: "x \<notin> set (written P (Call q es rs))" for x
  proof -
    from x have "x \<notin> fst ` set rs" by simp
    then have resumed: "resume P a q rs s t x = restore (locals (procedure_of P q)) s t x"
      unfolding resume_def by (rule perform_unchanged)
    show ?thesis
    proof (cases "x \<in> set (locals (procedure_of P q))")
      case True
      then show ?thesis by (simp add: resumed restore_spec)
    next
      case False
      with x have "x \<notin> fst ` set es" and "x \<notin> set (writes (procedure_of P q))" by simp_all
      with callee have "t x = s x"
        by (simp add: delivers_def unchanged_outside_def perform_unchanged)
      with False show ?thesis by (simp add: resumed restore_spec)
    qed
  qed
  ultimately show ?thesis unfolding preserved.simps by blast
qed

definition keeps_frames :: "program \<Rightarrow> invocation \<Rightarrow> bool" where
  "keeps_frames P R \<longleftrightarrow> (\<forall>q s t. may_start P q s \<longrightarrow> R q s (Ended Normally t) \<longrightarrow> delivers P q s t)"

theorem exec_preserved:
  assumes frames: "keeps_frames P R"
    and "exec P R a c s r" and "typed_history (declared P) (past a)" and "typed (declared P) s"
  shows "preserved (declared P) (set (written P c)) s r"
  using assms(2-4)
proof (induction rule: exec.induct)
  case (exec_seq a c1 s t c2 r)
  note first = exec_seq.IH(1) [OF exec_seq.prems]
  then have "typed (declared P) t" by simp
  from preserved_trans [OF first exec_seq.IH(2) [OF exec_seq.prems(1) this]] show ?case by simp
next
  case (exec_assign a es s)
  from exec_assign.hyps have "checked (declared P) (present a s) (assignment_checks (declared P) es)"
    by (simp add: ready_iff)
  from perform_typed [OF present_typed [OF exec_assign.prems] exec_assign.prems(2) this]
  show ?case by (simp add: perform_unchanged)
next
  case (exec_havoc a x s z)
  have "typed (declared P) (scramble (declared P) x z s)"
    by (rule scramble_typed [OF exec_havoc.prems(2)])
  then show ?case by (simp add: scramble_def)
next
  case (exec_remember m s a c r)
  have "typed_history (declared P) (past (remembering m s a))"
    unfolding remembering_simps by (rule mark_typed [OF exec_remember.prems])
  from exec_remember.IH [OF this exec_remember.prems(2)] show ?case by simp
next
  case (exec_loop a xs fs vs c s t r)
  note first = exec_loop.IH(1) [OF exec_loop.prems]
  then have "typed (declared P) t" by simp
  from preserved_trans [OF first exec_loop.IH(2) [OF exec_loop.prems(1) this]] show ?case by simp
next
  case (exec_call a q es rs s t)
  from frames call_may_start [OF exec_call.prems exec_call.hyps(1)] exec_call.hyps(2)
  have "delivers P q (perform (declared P) (present a s) es s) t"
    unfolding keeps_frames_def by blast
  from exec_call.prems this exec_call.hyps(3) show ?case by (rule resume_preserved)
qed (simp_all add: preserved_left preserved_right)

lemma exec_typed:
  assumes "keeps_frames P R" and "exec P R a c s (Ended how t)"
    and "typed_history (declared P) (past a)" and "typed (declared P) s"
  shows "typed (declared P) t"
  using exec_preserved [OF assms] by simp

lemma exec_unchanged:
  assumes "keeps_frames P R" and "exec P R a c s (Ended how t)"
    and "typed_history (declared P) (past a)" and "typed (declared P) s"
  shows "unchanged_outside (written P c) s t"
  using exec_preserved [OF assms] by (simp add: unchanged_outside_def)

lemma catch_Through: "catch l how = Through l' \<longleftrightarrow> how = Through l' \<and> l' \<noteq> l"
  by (auto simp add: catch_def)

lemma exec_exits:
  assumes "exec P R a c s r"
  shows "r = Ended (Through l) t \<Longrightarrow> l \<in> set (exits c)"
  using assms by (induction rule: exec.induct) (auto simp add: catch_Through)

end
