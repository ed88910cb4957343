section \<open>What a proof may use of a logic function\<close>

theory FunctionLemmas
  imports Link
begin

definition inhabited_range :: "range' \<Rightarrow> bool" where
  "inhabited_range r \<longleftrightarrow>
    (case low r of None \<Rightarrow> True | Some l \<Rightarrow> (case high r of None \<Rightarrow> True | Some u \<Rightarrow> l \<le> u))"

definition no_empty_type :: "declarations \<Rightarrow> bool" where
  "no_empty_type d \<longleftrightarrow> (\<forall>e \<in> set (types d). inhabited_range (cell (type_of d (fst e))))"

lemma clamp_inhabited: "inhabited_range r \<Longrightarrow> contains r (clamp r n)"
  by (cases "low r"; cases "high r")
    (auto simp add: inhabited_range_def contains_def clamp_def Let_def min_def max_def)

lemma blank_typed:
  assumes "no_empty_type d"
  shows "typed d (\<lambda>x ix. blank d x)"
proof -
  have "inhabited_range (cell (type_of d x))" for x
  proof (cases "x \<in> set (map fst (types d))")
    case True
    with assms show ?thesis unfolding no_empty_type_def set_map by blast
  next
    case False
    show ?thesis by (simp add: type_of_def find_unlisted [OF False] inhabited_range_def Integers_def)
  qed
  then show ?thesis by (simp add: typed_def blank_def clamp_inhabited)
qed

definition parameter_types :: "declarations \<Rightarrow> name \<Rightarrow> type' list" where
  "parameter_types d f = map (type_of d) (parameters (function_of d f))"

subsection \<open>It equals its body\<close>

fun arguments_typed :: "type' list \<Rightarrow> cells list \<Rightarrow> bool" where
  "arguments_typed (T # Ts) (z # zs) = ((\<forall>ix. contains (cell T) (z ix)) \<and> arguments_typed Ts zs)"
| "arguments_typed [] zs = True"
| "arguments_typed (T # Ts) [] = True"

lemma passing_typed:
  "no_empty_type d \<Longrightarrow> arguments_typed (map (type_of d) ys) zs \<Longrightarrow> typed d (passing d ys zs)"
  by (induction d ys zs rule: passing.induct) (simp_all add: blank_typed update_typed)

lemma unfolding':
  assumes "no_empty_type d" and "well_defined d f"
    and "arguments_typed (computed (parameter_types d f)) zs"
  shows "is_value (meaning d) (\<lambda>m. passing d (computed (parameters (function_of d f))) zs) unbound
    (meaning d f zs) (computed (rename (\<lambda>m x. (m, x)) (definiens (function_of d f))))"
proof -
  let ?h = "\<lambda>m :: moment. passing d (parameters (function_of d f)) zs"
  let ?t = "definiens (function_of d f)"
  from assms(1) assms(3) [unfolded computed_def parameter_types_def]
  have "typed d (passing d (parameters (function_of d f)) zs)" by (rule passing_typed)
  with assms(2) have equation: "meaning d f zs = eval d ?h ?t" unfolding well_defined_def by blast
  have renamed: "eval d ?h (rename (\<lambda>m x. (m, x)) ?t) = eval d ?h ?t" by (rule rename_spec(1)) simp
  show ?thesis unfolding computed_def is_value_iff renamed by (rule equation)
qed

subsection \<open>Its result lies in its type\<close>

lemma result_range:
  assumes "inhabited_range (result (function_of d f))"
  shows "contains (computed (result (function_of d f))) (meaning d f zs)"
  unfolding computed_def meaning_def evaluate_def by (rule clamp_inhabited [OF assms])

subsection \<open>It gives equal results on arrays that agree within their bounds\<close>

primrec for_region :: "(bound \<times> bound) list \<Rightarrow> (int list \<Rightarrow> bool) \<Rightarrow> bool" where
  "for_region [] A = A []"
| "for_region (e # es) A = (\<forall>k. admits e k \<longrightarrow> for_region es (\<lambda>ix. A (k # ix)))"

lemma for_region_spec: "for_region es A \<Longrightarrow> in_region es ix \<Longrightarrow> A ix"
proof (induction es arbitrary: A ix)
  case Nil
  then show ?case by simp
next
  case (Cons e es)
  from Cons.prems have rest: "for_region es (\<lambda>jx. A (hd ix # jx))"
    and inner: "in_region es (tl ix)" and "ix \<noteq> []"
    by simp_all
  with Cons.IH [OF rest inner] show ?case by simp
qed

fun arguments_equal :: "type' list \<Rightarrow> cells list \<Rightarrow> cells list \<Rightarrow> bool" where
  "arguments_equal (T # Ts) (z # zs) (z' # zs') =
    (for_region (dimensions T) (\<lambda>ix. z ix = z' ix) \<and> arguments_equal Ts zs zs')"
| "arguments_equal [] zs zs' = True"
| "arguments_equal (T # Ts) [] zs' = False"
| "arguments_equal (T # Ts) (z # zs) [] = False"

lemma passing_same:
  "arguments_equal (map (type_of d) ys) zs zs' \<Longrightarrow> same_within d (passing d ys zs) (passing d ys zs')"
proof (induction ys arbitrary: zs zs')
  case Nil
  show ?case by simp
next
  case (Cons y ys)
  from Cons.prems obtain z us where zs: "zs = z # us" by (cases zs) auto
  from Cons.prems obtain z' us' where zs': "zs' = z' # us'" by (cases zs') (auto simp add: zs)
  from Cons.prems have here: "for_region (dimensions (type_of d y)) (\<lambda>ix. z ix = z' ix)"
    and rest: "arguments_equal (map (type_of d) ys) us us'"
    by (simp_all add: zs zs')
  from for_region_spec [OF here] have "\<forall>ix. in_region (dimensions (type_of d y)) ix \<longrightarrow> z ix = z' ix"
    by blast
  with Cons.IH [OF rest] show ?case unfolding zs zs' passing.simps by (rule same_within_update)
qed

lemma equal_results:
  assumes "arguments_equal (computed (parameter_types d f)) zs zs'"
  shows "meaning d f zs = meaning d f zs'"
  by (rule meaning_same, rule inside_same, rule passing_same)
    (rule assms [unfolded computed_def parameter_types_def])

end
