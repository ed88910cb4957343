section \<open>The conditions of \<open>recurses with\<close>\<close>

theory PathConditions
  imports CallPaths "../Logic/Termination"
begin

text \<open>
  A program's progress clauses and preconditions describe a graph, whose nodes are a procedure with
  the values of some of its variables on entry. Each path of that graph gives one proposition over
  integers.

  A procedure on a cycle comes with the variables that its clauses mention, and with its variant.
  Nothing is trusted of these.
\<close>

datatype recursion = Recurses (observed_of: "variable list") (variant_of: "term' list")

type_synonym recursions = "(name \<times> recursion) list"

primrec supposing :: "bool list \<Rightarrow> bool \<Rightarrow> bool" where
  "supposing [] G = G"
| "supposing (A # As) G = (A \<longrightarrow> supposing As G)"

primrec for_values :: "range' list \<Rightarrow> (int list \<Rightarrow> bool) \<Rightarrow> bool" where
  "for_values [] A = A []"
| "for_values (r # rs) A = (\<forall>n. contains r n \<longrightarrow> for_values rs (\<lambda>ns. A (n # ns)))"

text \<open>\<open>falls\<close>, spelt as the formula \<open>descent\<close> reads.\<close>

fun below' :: "int list \<Rightarrow> int list \<Rightarrow> bool" where
  "below' [m] [n] = (0 \<le> n \<and> m < n)"
| "below' (m # ms) (n # ns) = (0 \<le> n \<and> m < n \<or> m = n \<and> below' ms ns)"
| "below' ms ns = False"

lemma supposing_spec: "supposing As G \<longleftrightarrow> (False \<notin> set As \<longrightarrow> G)"
  by (induction As) auto

lemma for_values_spec: "for_values rs A \<longleftrightarrow> (\<forall>ns. list_all2 contains rs ns \<longrightarrow> A ns)"
  by (induction rs arbitrary: A) (auto simp add: list_all2_Cons1)

lemma below_falls: "below' ms ns \<Longrightarrow> length ms = length ns \<Longrightarrow> falls ms ns"
  by (induction ms ns rule: below'.induct) auto

definition recursion_of :: "recursions \<Rightarrow> name \<Rightarrow> recursion" where
  "recursion_of rs p = find' (Recurses [] []) rs p"

definition observed :: "recursions \<Rightarrow> name \<Rightarrow> variable list" where
  "observed rs p = observed_of (recursion_of rs p)"

definition same_level :: "program \<Rightarrow> name \<Rightarrow> name \<Rightarrow> bool" where
  "same_level P p q \<longleftrightarrow> level (procedure_of P p) = level (procedure_of P q)"

definition callers :: "program \<Rightarrow> recursions \<Rightarrow> name \<Rightarrow> name list" where
  "callers P rs q = filter (\<lambda>p. same_level P q p \<and> q \<in> set (callees (routine P p))) (map fst rs)"

definition ranges :: "program \<Rightarrow> variable list \<Rightarrow> range' list" where
  "ranges P xs = map (\<lambda>x. cell (type_of (declared P) x)) xs"

definition holding :: "program \<Rightarrow> variable list \<Rightarrow> int list \<Rightarrow> state" where
  "holding P xs ns = passing (declared P) xs (map (\<lambda>n ix. n) ns)"

definition entered :: "program \<Rightarrow> recursions \<Rightarrow> name \<Rightarrow> int list \<Rightarrow> state" where
  "entered P rs p ns = holding P (observed rs p) ns"

definition measure_of' :: "program \<Rightarrow> recursions \<Rightarrow> name \<Rightarrow> int list \<Rightarrow> int list" where
  "measure_of' P rs p s =
    map (eval (declared P) (\<lambda>m. entered P rs p s)) (variant_of (recursion_of rs p))"

definition required :: "program \<Rightarrow> recursions \<Rightarrow> name \<Rightarrow> int list \<Rightarrow> bool list" where
  "required P rs p s = map (true_in (declared P) (\<lambda>m. entered P rs p s)) (pre (procedure_of P p))"

definition promised :: "program \<Rightarrow> recursions \<Rightarrow> name \<Rightarrow> int list \<Rightarrow> name \<Rightarrow> int list \<Rightarrow> bool list" where
  "promised P rs p s q t =
    map (true_in (declared P) (update (\<lambda>m. entered P rs p s) Now (entered P rs q t)))
      (progress_clauses P p q)"

definition admissible :: "program \<Rightarrow> recursions \<Rightarrow> name \<Rightarrow> int list \<Rightarrow> bool" where
  "admissible P rs p s \<longleftrightarrow>
    list_all2 contains (ranges P (observed rs p)) s \<and> False \<notin> set (required P rs p s)"

definition moves :: "program \<Rightarrow> recursions \<Rightarrow> name \<Rightarrow> int list \<Rightarrow> name \<Rightarrow> int list \<Rightarrow> bool" where
  "moves P rs p s q t \<longleftrightarrow> False \<notin> set (promised P rs p s q t)"

text \<open>\<open>carried\<close>, with all its quantifiers first, as in a condition.\<close>

primrec along ::
  "program \<Rightarrow> recursions \<Rightarrow> bool list \<Rightarrow> (int list \<Rightarrow> bool) \<Rightarrow> name \<Rightarrow> int list \<Rightarrow> name list \<Rightarrow> bool" where
  "along P rs As G q s [] = supposing As (G s)"
| "along P rs As G q s (r # route) =
    for_values (ranges P (observed rs r))
      (\<lambda>t. along P rs (As @ promised P rs q s r t @ required P rs r t) G r t route)"

definition under' :: "program \<Rightarrow> recursions \<Rightarrow> name \<Rightarrow> int list \<Rightarrow> int list \<Rightarrow> bool" where
  "under' P rs p limit t \<longleftrightarrow> below' (measure_of' P rs p t) limit"

primrec path_condition :: "program \<Rightarrow> recursions \<Rightarrow> name \<Rightarrow> path' \<Rightarrow> bool" where
  "path_condition P rs p (Closing route) =
    for_values (ranges P (observed rs p))
      (\<lambda>s. along P rs (required P rs p s) (under' P rs p (measure_of' P rs p s)) p s route)"
| "path_condition P rs p (Diversion q route shortcut) =
    for_values (map (\<lambda>t. Integers) (variant_of (recursion_of rs p))) (\<lambda>limit.
    for_values (ranges P (observed rs q)) (\<lambda>s.
      along P rs (required P rs q s @ [along P rs [] (under' P rs p limit) q s shortcut])
        (under' P rs p limit) q s route))"
| "path_condition P rs p Unfinished = False"

definition all_paths :: "program \<Rightarrow> recursions \<Rightarrow> (name \<times> path') list" where
  "all_paths P rs =
    concat (map (\<lambda>p. map (Pair p) (paths_into (callers P rs) p (p # map fst rs) p []))
      (map fst rs))"

definition call_steps :: "program \<Rightarrow> recursions \<Rightarrow> (name \<times> int list) rel" where
  "call_steps P rs = call_graph.step_from (callers P rs) (admissible P rs) (moves P rs)
    (map fst rs)"

lemma along_spec:
  "along P rs As G q s route \<longleftrightarrow>
    (False \<notin> set As \<longrightarrow> call_graph.carried (admissible P rs) (moves P rs) G q s route)"
proof (induction route arbitrary: As q s)
  case Nil
  show ?case by (simp add: supposing_spec call_graph.carried.simps)
next
  case (Cons r route)
  show ?case
    by (simp add: Cons.IH for_values_spec call_graph.carried.simps admissible_def [of P rs r]
        moves_def [of P rs q]) blast
qed

lemma condition_respected:
  assumes s: "admissible P rs p s" and w: "path_condition P rs p w"
  shows "call_graph.respected (admissible P rs) (moves P rs) p s
    (under' P rs p (measure_of' P rs p s)) w"
proof (cases w)
  case Closing
  with s w show ?thesis
    by (simp add: call_graph.respected.simps for_values_spec along_spec admissible_def [of P rs p])
next
  case (Diversion q route shortcut)
  have "list_all2 contains (map (\<lambda>t. Integers) (variant_of (recursion_of rs p)))
      (measure_of' P rs p s)"
    by (simp add: measure_of'_def list_all2_conv_all_nth)
  with w show ?thesis
    unfolding Diversion call_graph.respected.simps path_condition.simps for_values_spec along_spec
      admissible_def [of P rs q]
    by (simp only: set_append set_simps Un_iff insert_iff empty_iff) blast
next
  case Unfinished
  with w show ?thesis by simp
qed

theorem graph_well_founded:
  assumes "\<forall>(p, w) \<in> set (all_paths P rs). path_condition P rs p w"
  shows "wf (call_steps P rs)"
  unfolding call_steps_def
proof (rule call_graph.steps_well_founded [OF wf_lex [OF lower_well_founded]])
  fix p s q t u
  assume p: "p \<in> set (map fst rs)"
    and step: "call_graph.step (callers P rs) (admissible P rs) (moves P rs) p s q t"
    and leads: "call_graph.leads (callers P rs) (admissible P rs) (moves P rs) p q t u"
  from step have s: "admissible P rs p s" by (simp add: call_graph.step_def)
  from assms p
  have "\<forall>w \<in> set (paths_into (callers P rs) p (p # map fst rs) p []). path_condition P rs p w"
    by (auto simp add: all_paths_def simp del: paths_into.simps)
  then have "\<forall>w \<in> set (paths_into (callers P rs) p (p # map fst rs) p []).
      call_graph.respected (admissible P rs) (moves P rs) p s
        (under' P rs p (measure_of' P rs p s)) w"
    by (blast intro: condition_respected [OF s])
  from call_graph.returns_in_goal [OF this step leads]
  have "under' P rs p (measure_of' P rs p s) u" .
  then show "(measure_of' P rs p u, measure_of' P rs p s) \<in> lex lower"
    by (intro falls_lex below_falls) (simp_all add: under'_def measure_of'_def)
qed

end
