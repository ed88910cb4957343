section \<open>Facts about values and checks\<close>

theory ValueFacts
  imports Derived
begin

subsection \<open>Ranges\<close>

lemma contains_Integers [simp]: "contains Integers n"
  by (simp add: contains_def Integers_def)

lemma clamp_contains: "contains r m \<Longrightarrow> contains r (clamp r n)"
  by (cases "low r"; cases "high r") (auto simp add: contains_def clamp_def Let_def min_def max_def)

lemma clamp_id: "contains r n \<Longrightarrow> clamp r n = n"
  by (cases "low r"; cases "high r") (auto simp add: contains_def clamp_def Let_def min_def max_def)

lemma includes_contains: "includes' r r' \<Longrightarrow> contains r' n \<Longrightarrow> contains r n"
  by (cases "low r"; cases "high r"; cases "low r'"; cases "high r'")
    (auto simp add: includes'_def contains_def)

subsection \<open>Formulas that the semantics builds\<close>

lemma opposite_spec [simp]: "relates (opposite w) m n \<longleftrightarrow> \<not> relates w m n"
  by (cases w) auto

lemma negate_spec [simp]: "holds F h b (negate f) \<longleftrightarrow> \<not> holds F h b f"
  by (cases f) simp_all

lemma lies_in_spec [simp]: "holds F h b (lies_in r t) \<longleftrightarrow> contains r (value' F h b t)"
  by (cases "low r"; cases "high r") (simp_all add: lies_in_def contains_def between_def)

lemma bound_term_spec [simp]: "value' F h b (bound_term m e) = bound_value (h m) e"
  by (cases e) simp_all

lemma descent_spec:
  "holds F h b (descent ts us) \<longleftrightarrow> falls (map (value' F h b) ts) (map (value' F h b) us)"
  by (induction ts us rule: descent.induct) (auto simp add: lowered_def)

lemma for_each_spec:
  "holds F h b (for_each es ks f) \<Longrightarrow> length es = length ks \<Longrightarrow> in_limits (h Now) es ix \<Longrightarrow>
    holds F h (bind' ks ix b) f"
proof (induction es arbitrary: ks ix b)
  case Nil
  then show ?case by simp
next
  case (Cons e es)
  from Cons.prems(2) obtain k ks' where ks: "ks = k # ks'" by (cases ks) auto
  have "holds F h (update b k (hd ix)) (for_each es ks' f)"
    using Cons.prems(1,3) by (simp add: ks)
  moreover have "length es = length ks'" using Cons.prems(2) by (simp add: ks)
  moreover have "in_limits (h Now) es (tl ix)" using Cons.prems(3) by simp
  ultimately have "holds F h (bind' ks' (tl ix) (update b k (hd ix))) f" by (rule Cons.IH)
  then show ?case by (simp add: ks)
qed

subsection \<open>Lists of checks\<close>

lemma hold_simps [simp]:
  "hold F h b []"
  "hold F h b (c # cs) \<longleftrightarrow> holds F h b (snd c) \<and> hold F h b cs"
  "hold F h b (cs @ cs') \<longleftrightarrow> hold F h b cs \<and> hold F h b cs'"
  unfolding hold_def by auto

lemma hold_concat [simp]: "hold F h b (concat (map g xs)) \<longleftrightarrow> (\<forall>x \<in> set xs. hold F h b (g x))"
  by (induction xs) simp_all

lemma hold_well_formed [simp]: "hold F h b (well_formed z) \<longleftrightarrow> z"
  by (cases z) (simp_all add: well_formed_def)

lemma wrap_simps:
  "wrap w [] = []"
  "wrap w (c # cs) = (fst c, w (snd c)) # wrap w cs"
  by (simp_all add: wrap_def)

lemma hold_given [simp]: "hold F h b (given f cs) \<longleftrightarrow> (holds F h b f \<longrightarrow> hold F h b cs)"
  unfolding given_def by (induction cs) (auto simp add: wrap_simps)

lemma hold_ranged [simp]:
  "hold F h b (wrap (Ranged All' k t u) cs) \<longleftrightarrow>
    (\<forall>n. value' F h b t \<le> n \<and> n \<le> value' F h b u \<longrightarrow> hold F h (update b k n) cs)"
  by (induction cs) (auto simp add: wrap_simps)

lemma hold_unbounded [simp]:
  "hold F h b (wrap (Unbounded All' k) cs) \<longleftrightarrow> (\<forall>n. hold F h (update b k n) cs)"
  by (induction cs) (auto simp add: wrap_simps)

lemma hold_for_each:
  assumes rank: "length es = length ks" and ix: "in_limits (h Now) es ix"
  shows "hold F h b (wrap (for_each es ks) cs) \<Longrightarrow> hold F h (bind' ks ix b) cs"
proof (induction cs)
  case Nil
  show ?case by simp
next
  case (Cons c cs)
  from Cons.prems have here: "holds F h b (for_each es ks (snd c))"
    and rest: "hold F h b (wrap (for_each es ks) cs)"
    by (simp_all add: wrap_simps)
  from here rank ix have "holds F h (bind' ks ix b) (snd c)" by (rule for_each_spec)
  with Cons.IH [OF rest] show ?case by simp
qed

lemma hold_cell_checks:
  assumes "hold F h b (cell_checks d x ks t cs)"
    and ix: "in_limits (h Now) (dimensions (type_of d x)) ix"
  shows "hold F h (bind' ks ix b) cs \<and> contains (cell (type_of d x)) (value' F h (bind' ks ix b) t)"
proof -
  from assms(1) have rank: "length (dimensions (type_of d x)) = length ks"
    and cells: "hold F h b (wrap (for_each (dimensions (type_of d x)) ks) (cs @ [fits d x t]))"
    by (simp_all add: cell_checks_def)
  from rank ix cells have "hold F h (bind' ks ix b) (cs @ [fits d x t])" by (rule hold_for_each)
  then show ?thesis by (simp add: fits_def)
qed

lemma hold_bound_checks:
  "length es = length ts \<Longrightarrow> hold F h b (bound_checks m es ts) \<Longrightarrow>
    in_limits (h m) es (map (value' F h b) ts)"
  by (induction es ts rule: list_induct2) (simp_all add: between_def)

text \<open>The kind of failure plays no part in whether an assertion holds.\<close>

lemma hold_assertion:
  "hold F h b (assertion_checks d why fs) \<longleftrightarrow>
    (\<forall>f \<in> set fs. hold F h b (formula_checks d None f) \<and> holds F h b f)"
  by (simp add: assertion_checks_def)

subsection \<open>Renaming\<close>

lemma rename_spec:
  assumes view: "\<And>m x. h (fst (v m x)) (snd (v m x)) = h0 m x"
  shows "value' F h b (rename v t) = value' F h0 b t"
    and "holds F h b (rename_formula v f) = holds F h0 b f"
    and "argument_value F h b (rename_argument v a) = argument_value F h0 b a"
  by (induct t and f and a arbitrary: b and b and b) (simp_all add: view cong: map_cong)

end
