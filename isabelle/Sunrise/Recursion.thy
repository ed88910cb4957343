section \<open>A program that meets the conditions of \<open>recurses with\<close> terminates\<close>

theory Recursion
  imports PathConditions "../Core/Safety" "../Generator/Join"
begin

text \<open>
  Every call that passes its checks is a step in the graph of PathConditions, or goes down a level.

  The conditions are proved like any others: for each, the program has a procedure that nothing
  calls and that only asserts it. A link finds that their contracts read as the conditions, so
  whoever wrote them need not be trusted.
\<close>

subsection \<open>Formulas that depend on a few scalars only\<close>

fun term_within :: "(moment \<Rightarrow> variable \<Rightarrow> bool) \<Rightarrow> term' \<Rightarrow> bool" where
  "term_within known (Number n) = True"
| "term_within known (Bound k) = True"
| "term_within known (Read m x ts) = (ts = [] \<and> known m x)"
| "term_within known (Binary w t u) = (term_within known t \<and> term_within known u)"
| "term_within known t = False"

fun formula_within :: "(moment \<Rightarrow> variable \<Rightarrow> bool) \<Rightarrow> formula \<Rightarrow> bool" where
  "formula_within known (Truth z) = True"
| "formula_within known (Compare w t u) = (term_within known t \<and> term_within known u)"
| "formula_within known (Not' f) = formula_within known f"
| "formula_within known (Connect w f g) = (formula_within known f \<and> formula_within known g)"
| "formula_within known (Ranged q k t u f) = False"
| "formula_within known (Unbounded q k f) = formula_within known f"

lemma value_within:
  "term_within known t \<Longrightarrow> \<forall>m x. known m x \<longrightarrow> h m x [] = h' m x [] \<Longrightarrow> value' F h b t = value' F h' b t"
  by (induction known t rule: term_within.induct) simp_all

lemma holds_within:
  "formula_within known f \<Longrightarrow> \<forall>m x. known m x \<longrightarrow> h m x [] = h' m x [] \<Longrightarrow>
    holds F h b f = holds F h' b f"
proof (induction known f arbitrary: b rule: formula_within.induct)
  case (2 known w t u)
  with value_within [of known t h h'] value_within [of known u h h'] show ?case by simp
qed simp_all

subsection \<open>Calls are steps\<close>

definition seen :: "recursions \<Rightarrow> name \<Rightarrow> state \<Rightarrow> int list" where
  "seen rs p s = map (\<lambda>x. s x []) (observed rs p)"

definition pre_observed :: "program \<Rightarrow> recursions \<Rightarrow> name \<Rightarrow> bool" where
  "pre_observed P rs p \<longleftrightarrow>
    list_all (formula_within (\<lambda>m x. x \<in> set (observed rs p))) (pre (procedure_of P p))"

definition may_call :: "program \<Rightarrow> recursions \<Rightarrow> name \<Rightarrow> name \<Rightarrow> bool" where
  "may_call P rs p q \<longleftrightarrow>
    (if same_level P q p
     then p \<in> set (map fst rs) \<and> pre_observed P rs p \<and> pre_observed P rs q \<and>
       list_all (formula_within (\<lambda>m x. x \<in> set (observed rs (if m = Now then q else p))))
         (progress_clauses P p q)
     else level (procedure_of P q) < level (procedure_of P p))"

lemma entered_seen: "x \<in> set (observed rs p) \<Longrightarrow> entered P rs p (seen rs p s) x [] = s x []"
proof -
  have "x \<in> set xs \<Longrightarrow> holding P xs (map (\<lambda>x. s x []) xs) x [] = s x []" for xs
    by (induction xs) (auto simp add: holding_def update_def)
  then show "x \<in> set (observed rs p) \<Longrightarrow> ?thesis" by (simp add: entered_def seen_def)
qed

lemma passed_clauses:
  assumes "checked d h (assertion_checks d why fs)" and "list_all (formula_within known) fs"
    and "\<forall>m x. known m x \<longrightarrow> h m x [] = h' m x []"
  shows "False \<notin> set (map (true_in d h') fs)"
  using assms(1,2) holds_within [where h = h and h' = h', OF _ assms(3)]
  by (auto simp add: hold_assertion list_all_iff)

lemma start_admissible:
  assumes "pre_observed P rs p" and "may_start P p s"
  shows "admissible P rs p (seen rs p s)"
  unfolding admissible_def
proof
  from assms(2) show "list_all2 contains (ranges P (observed rs p)) (seen rs p s)"
    by (simp add: may_start_def typed_def ranges_def seen_def list_all2_conv_all_nth)
  from assms(2) have "checked (declared P) (\<lambda>m. s)
      (assertion_checks (declared P) Precondition (pre (procedure_of P p)))"
    by (simp add: may_start_def precondition_def)
  from this assms(1) show "False \<notin> set (required P rs p (seen rs p s))"
    unfolding required_def pre_observed_def by (rule passed_clauses) (simp add: entered_seen)
qed

definition by_paths :: "program \<Rightarrow> recursions \<Rightarrow> arrival rel" where
  "by_paths P rs =
    inv_image (less_than <*lex*> call_steps P rs)
      (\<lambda>(p, s). (level (procedure_of P p), p, seen rs p s))"

lemma calls_by_paths:
  assumes may: "may_call P rs p q" and q: "q \<in> set (callees (routine P p))"
    and s: "may_start P p s" and t: "may_start P q t"
    and passed: "pass (declared P) (advance P p s q t)"
  shows "((q, t), (p, s)) \<in> by_paths P rs"
proof (cases "same_level P q p")
  case True
  from passed have "checked (declared P) (present (entering p s) t)
      (assertion_checks (declared P) Progress (progress_clauses P p q))"
    by (simp add: advance_def)
  moreover from may True have "list_all
      (formula_within (\<lambda>m x. x \<in> set (observed rs (if m = Now then q else p))))
      (progress_clauses P p q)"
    by (simp add: may_call_def)
  ultimately have "moves P rs p (seen rs p s) q (seen rs q t)"
    unfolding moves_def promised_def
    by (rule passed_clauses) (simp add: present_def update_def entered_seen)
  with may True q s t have "((q, seen rs q t), (p, seen rs p s)) \<in> call_steps P rs"
    by (simp add: call_steps_def call_graph.step_from_def call_graph.step_def callers_def
        may_call_def start_admissible)
  with True show ?thesis by (simp add: by_paths_def same_level_def)
next
  case False
  with may show ?thesis by (simp add: may_call_def by_paths_def)
qed

definition follows_paths :: "program \<Rightarrow> recursions \<Rightarrow> name \<Rightarrow> bool" where
  "follows_paths P rs p \<longleftrightarrow>
    loops_have_variants (routine P p) \<and> list_all (may_call P rs p) (callees (routine P p))"

theorem all_descend_by_paths:
  "list_all (follows_paths P rs) ps \<Longrightarrow> list_all (calls_descend P (by_paths P rs)) ps"
  by (simp add: follows_paths_def calls_descend_def list_all_iff calls_by_paths)

subsection \<open>What a procedure proves that only asserts\<close>

fun asserting :: "program \<Rightarrow> name \<Rightarrow> command \<Rightarrow> bool" where
  "asserting P g (Assert why [f]) =
    for_values (ranges P (locals (procedure_of P g))) (\<lambda>ns.
      let s = holding P (locals (procedure_of P g)) ns
      in supposing (map (met (declared P)) (precondition P g s)) (true_in (declared P) (\<lambda>m. s) f))"
| "asserting P g c = True"

definition stated :: "program \<Rightarrow> name \<Rightarrow> bool" where
  "stated P g \<longleftrightarrow> asserting P g (body (procedure_of P g))"

lemma holding_typed:
  assumes "typed (declared P) s"
  shows "list_all2 contains (ranges P xs) ns \<Longrightarrow> typed (declared P) (holding P xs ns)"
proof (induction xs arbitrary: ns)
  case Nil
  from assms show ?case by (auto simp add: holding_def typed_def blank_def intro: clamp_contains)
next
  case (Cons x xs)
  then show ?case by (auto simp add: ranges_def list_all2_Cons1 holding_def intro!: update_typed)
qed

lemma pass_met: "pass d xs \<longleftrightarrow> False \<notin> set (map (met d) xs)"
  by (induction xs) auto

lemma correct_stated:
  assumes "correct P"
  shows "stated P g"
proof -
  have "true_in (declared P) (\<lambda>m. s) f"
    if body: "body (procedure_of P g) = Assert why [f]" and started: "may_start P g s" for why f s
  proof -
    from assms started have "safe P (entering g s) (body (procedure_of P g)) s (\<lambda>t. True)"
      by (intro body_safe) (simp_all add: correct_def)
    moreover have "present (entering g s) s = (\<lambda>m. s)"
      by (simp add: present_def update_def fun_eq_iff)
    ultimately show ?thesis by (auto simp add: body ready_iff hold_assertion dest!: safe_ready)
  qed
  moreover from assms obtain s where "typed (declared P) s" by (auto simp add: correct_def)
  note holding_typed [OF this]
  ultimately show ?thesis unfolding stated_def
    by (cases "(P, g, body (procedure_of P g))" rule: asserting.cases)
      (simp_all add: for_values_spec supposing_spec Let_def may_start_def pass_met del: set_map)
qed

text \<open>The procedures \<open>gs\<close> assert the conditions, in the order of \<open>all_paths\<close>.\<close>

definition paths_stated :: "program \<Rightarrow> recursions \<Rightarrow> name list \<Rightarrow> bool" where
  "paths_stated P rs gs \<longleftrightarrow>
    list_all2 (\<lambda>g w. stated P g \<longrightarrow> path_condition P rs (fst w) (snd w)) gs (all_paths P rs)"

theorem by_paths_well_founded:
  assumes "correct P" and "paths_stated P rs gs"
  shows "wf (by_paths P rs)"
proof -
  from assms(2) [unfolded paths_stated_def]
  have "\<forall>(p, w) \<in> set (all_paths P rs). path_condition P rs p w"
    by (induction rule: list_all2_induct) (auto simp add: correct_stated [OF assms(1)])
  then show ?thesis unfolding by_paths_def
    by (intro wf_inv_image wf_lex_prod wf_less_than graph_well_founded)
qed

end
