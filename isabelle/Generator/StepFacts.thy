section \<open>The generator's steps for checks, assumptions and assignments are sound\<close>

theory StepFacts
  imports PathFacts Generator
begin

subsection \<open>Views\<close>

text \<open>In each of the histories \<open>K\<close>, reading through \<open>v\<close> is reading \<open>h0\<close>.\<close>

definition shows' :: "history set \<Rightarrow> view \<Rightarrow> history \<Rightarrow> bool" where
  "shows' K v h0 \<longleftrightarrow> (\<forall>h \<in> K. \<forall>m x. contents h (v m x) = h0 m x)"

lemma shows_mono: "shows' K v h0 \<Longrightarrow> K' \<subseteq> K \<Longrightarrow> shows' K' v h0"
  unfolding shows'_def by blast

lemma shows_fixed: "describes K ns s \<Longrightarrow> shows' K (fixed_view ns) (\<lambda>m. s)"
  by (simp add: shows'_def describes_def fixed_view_def)

lemma shows_marking:
  "shows' K v h0 \<Longrightarrow> describes K ns s \<Longrightarrow> shows' K (marking m ns v) (update h0 m s)"
  by (auto simp add: shows'_def describes_def marking_def update_def)

lemma shows_present:
  "shows' K v0 (past a) \<Longrightarrow> describes K ns s \<Longrightarrow> shows' K (marking Now ns v0) (present a s)"
  unfolding present_def by (rule shows_marking)

lemma shows_entering:
  assumes "describes K ns s" and "describes K ns' t"
  shows "shows' K (marking Now ns' (fixed_view ns)) (present (entering p s) t)"
  unfolding present_def entering_simps
  by (rule shows_marking [OF shows_fixed [OF assms(1)] assms(2)])

lemma shown:
  assumes "shows' K v h0" and "h \<in> K"
  shows "value' F h b (rename v t) = value' F h0 b t"
    and "holds F h b (rename_formula v f) = holds F h0 b f"
proof -
  from assms have "contents h (v m x) = h0 m x" for m x unfolding shows'_def by blast
  note view = this [unfolded contents_def]
  show "value' F h b (rename v t) = value' F h0 b t" by (rule rename_spec(1)) (rule view)
  show "holds F h b (rename_formula v f) = holds F h0 b f" by (rule rename_spec(2)) (rule view)
qed

lemma shown_values:
  assumes "shows' K v h0" and "h \<in> K"
  shows "map (eval d h) (map (rename v) ts) = map (eval d h0) ts"
  by (induction ts) (simp_all add: shown [OF assms])

lemma shown_true:
  assumes v: "shows' K v h0" and "\<exists>h \<in> K. true_in d h (rename_formula v f)"
  shows "true_in d h0 f"
proof -
  from assms(2) obtain h where h: "h \<in> K" and "true_in d h (rename_formula v f)" by blast
  then show ?thesis by (simp add: shown [OF v h])
qed

lemma shown_known:
  assumes v: "shows' K v h0" and "true_in d h0 f"
  shows "knows d K [Holds (rename_formula v f)]"
  using assms(2) by (simp add: knows_def shown [OF v])

lemma shown_negation:
  assumes v: "shows' K v h0" and "\<not> true_in d h0 f"
  shows "knows d K [Holds (negate (rename_formula v f))]"
  using assms(2) by (simp add: knows_def shown [OF v])

lemma handles_looking:
  assumes "handles d K (looking v0 g) B s" and v0: "shows' K v0 (past a)"
  shows "\<exists>K' v. K' \<subseteq> K \<and> shows' K' v (present a s) \<and> handles d K' (g v) B s"
proof -
  from handles_with_names [OF assms(1) [unfolded looking_def]] obtain K' ns
    where sub: "K' \<subseteq> K" and ns: "describes K' ns s" and H: "handles d K' (g (marking Now ns v0)) B s"
    by blast
  from sub shows_present [OF shows_mono [OF v0 sub] ns] H show ?thesis by blast
qed

subsection \<open>Checks and assumptions\<close>

lemma handles_require:
  assumes H: "handles d K (require d f) B s"
  shows "\<exists>h \<in> K. true_in d h f" and "B Normally s"
proof -
  have "(\<exists>h \<in> K. true_in d h f) \<and> B Normally s"
  proof (cases "obvious d f")
    case True
    from handles_witness [OF H] obtain h where h: "h \<in> K" and ok: "typed_history d h" by blast
    from True ok have f: "true_in d h f" by (rule obvious_holds)
    from H have "handles d K nothing B s" by (simp add: require_def True)
    from handles_nothing [OF this] h f show ?thesis by blast
  next
    case False
    from H have proved: "handles d K (prove f) B s" by (simp add: require_def False)
    from handles_prove(1) [OF proved] handles_prove(2) [OF proved] show ?thesis by (rule conjI)
  qed
  then show "\<exists>h \<in> K. true_in d h f" and "B Normally s" by blast+
qed

lemma handles_demand:
  assumes H: "handles d K (demand_all d v cs) B s" and v: "shows' K v h0"
  shows "checked d h0 cs" and "B Normally s"
proof -
  from H [unfolded demand_all_def] have "checked d h0 cs \<and> B Normally s"
  proof (induction cs)
    case Nil
    from handles_nothing [OF Nil.prems [unfolded each.simps]] show ?case by simp
  next
    case (Cons c cs)
    note first = handles_andthen [OF Cons.prems [unfolded each.simps]]
    from shown_true [OF v handles_require(1) [OF first]]
      Cons.IH [OF normallyD [OF handles_require(2) [OF first]]]
    show ?case by simp
  qed
  then show "checked d h0 cs" and "B Normally s" by blast+
qed

lemma handles_believe:
  assumes H: "handles d K (believe d f) B s" and f: "knows d K [Holds f]"
  shows "B Normally s"
proof (cases "obvious d f")
  case True
  from H have "handles d K nothing B s" by (simp add: believe_def True)
  then show ?thesis by (rule handles_nothing)
next
  case False
  from H have "handles d K (learn [Holds f]) B s" by (simp add: believe_def False)
  from this f show ?thesis by (rule handles_learn)
qed

lemma handles_suppose:
  assumes H: "handles d K (suppose d v fs) B s" and v: "shows' K v h0"
    and "checked d h0 (assertion_checks d why fs)"
  shows "B Normally s"
proof -
  have every: "handles d K (each d (\<lambda>c. believe d (rename_formula v (snd c))) cs) B s \<Longrightarrow>
      checked d h0 cs \<Longrightarrow> B Normally s" for cs :: "check list"
  proof (induction cs)
    case Nil
    show ?case by (rule handles_nothing [OF Nil.prems(1) [unfolded each.simps]])
  next
    case (Cons c cs)
    from Cons.prems(2) have here: "true_in d h0 (snd c)" and rest: "checked d h0 cs" by simp_all
    note first = handles_andthen [OF Cons.prems(1) [unfolded each.simps]]
    note others = normallyD [OF handles_believe [OF first shown_known [OF v here]]]
    show ?case by (rule Cons.IH [OF others rest])
  qed
  from assms(3) have "checked d h0 (assertion_checks d Assumption fs)" by (simp add: hold_assertion)
  from every [OF H [unfolded suppose_def] this] show ?thesis .
qed

lemma handles_assert:
  assumes "handles d K (assert d v0 why fs) B s" and v0: "shows' K v0 (past a)"
  shows "checked d (present a s) (assertion_checks d why fs)" and "B Normally s"
proof -
  from handles_looking [OF assms(1) [unfolded assert_def] v0] obtain K' v
    where v: "shows' K' v (present a s)"
      and H: "handles d K' (demand_all d v (assertion_checks d why fs)) B s"
    by blast
  show "checked d (present a s) (assertion_checks d why fs)" by (rule handles_demand(1) [OF H v])
  show "B Normally s" by (rule handles_demand(2) [OF H v])
qed

lemma handles_descend:
  assumes H: "handles d K (descend d v ts v0 us) B s" and v: "shows' K v h" and v0: "shows' K v0 h0"
  shows "pass d (descends d h ts h0 us)" and "B Normally s"
proof -
  have "pass d (descends d h ts h0 us) \<and> B Normally s"
  proof (cases "ts = [] \<or> us = []")
    case True
    from handles_nothing [OF H [unfolded descend_def if_P [OF True]]] show ?thesis
      unfolding descends_def if_P [OF True] by simp
  next
    case False
    note H1 = handles_andthen [OF H [unfolded descend_def if_not_P [OF False]]]
    note H2 = handles_andthen [OF normallyD [OF handles_demand(2) [OF H1 v0]]]
    note H3 = normallyD [OF handles_demand(2) [OF H2 v]]
    from handles_require(1) [OF H3] obtain h' where h': "h' \<in> K"
      and "true_in d h' (descent (map (rename v) ts) (map (rename v0) us))"
      by blast
    from this(2) have "falls (map (eval d h) ts) (map (eval d h0) us)"
      unfolding descent_spec shown_values [OF v h'] shown_values [OF v0 h'] .
    with handles_demand(1) [OF H1 v0] handles_demand(1) [OF H2 v] handles_require(2) [OF H3]
    show ?thesis unfolding descends_def if_not_P [OF False] by (simp add: met_def)
  qed
  then show "pass d (descends d h ts h0 us)" and "B Normally s" by blast+
qed

subsection \<open>Assignments\<close>

lemma know_cell_premises:
  "true_premise F h (Kept a a' ts) \<Longrightarrow> true_premise F h (Stored a ts t) \<Longrightarrow>
    know F h (cell_premises ts t a a')"
  by (cases "ts = []") (simp_all add: cell_premises_def del: true_premise.simps)

lemma handles_store:
  assumes H: "handles d K (symbolic_store d v x e) B s" and v: "shows' K v h0"
    and ok: "typed d (update s x (store d h0 s x e))"
  shows "B Normally (update s x (store d h0 s x e))"
proof (cases e)
  case (Cell ts t)
  show ?thesis
  proof (rule handles_define [OF H [unfolded Cell symbolic_store.simps] ok])
    fix h a a'
    assume h: "h \<in> K" and new: "contents h a = store d h0 s x e" and old: "contents h a' = s x"
    have "true_premise (meaning d) h (Kept a a' (map (rename v) ts))"
      unfolding true_premise.simps shown_values [OF v h]
      by (rule for_indices_intro) (auto simp add: new old Cell)
    moreover have "true_premise (meaning d) h (Stored a (map (rename v) ts) (rename v t))"
      unfolding true_premise.simps shown_values [OF v h] is_value_iff
      by (simp add: new Cell shown [OF v h])
    ultimately show "know (meaning d) h (cell_premises (map (rename v) ts) (rename v t) a a')"
      by (rule know_cell_premises)
  qed
next
  case (Fill ks t)
  let ?es = "dimensions (type_of d x)"
  show ?thesis
  proof (rule handles_define [OF H [unfolded Fill symbolic_store.simps] ok])
    fix h a
    assume h: "h \<in> K" and new: "contents h a = store d h0 s x e"
    have limits: "map (\<lambda>l. (eval d h (fst l), eval d h (snd l))) (limit_terms v ?es) =
        map (\<lambda>l. (bound_value (h0 Now) (fst l), bound_value (h0 Now) (snd l))) ?es"
      by (simp add: limit_terms_def shown [OF v h])
    have "true_premise (meaning d) h (Filled a (limit_terms v ?es) ks (rename v t))"
      unfolding true_premise.simps limits is_value_iff
      by (rule for_cells_intro) (simp add: new Fill shown [OF v h])
    then show "know (meaning d) h [Filled a (limit_terms v ?es) ks (rename v t)]"
      by (simp del: true_premise.simps)
  qed
next
  case (Copy m y)
  from v have "\<forall>h \<in> K. contents h (v m y) = store d h0 s x e" by (simp add: Copy shows'_def)
  from handles_alias [OF H [unfolded Copy symbolic_store.simps] this ok] show ?thesis .
qed

lemma handles_stores:
  assumes v: "shows' K v h0" and h0: "typed_history d h0"
  shows "handles d K (each d (\<lambda>e. symbolic_store d v (fst e) (snd e)) es) B s \<Longrightarrow>
    checked d h0 (assignment_checks d es) \<Longrightarrow> B Normally (perform d h0 es s)"
proof (induction es arbitrary: s)
  case Nil
  from handles_nothing [OF Nil.prems(1) [unfolded each.simps]] show ?case by simp
next
  case (Cons e es)
  from Cons.prems(2) have here: "checked d h0 (source_checks d (fst e) (snd e))"
    and rest: "checked d h0 (assignment_checks d es)"
    by simp_all
  note first = handles_andthen [OF Cons.prems(1) [unfolded each.simps]]
  note ok = store_typed [OF h0 handles_typed [OF first] here]
  from Cons.IH [OF normallyD [OF handles_store [OF first v ok]] rest] show ?case by simp
qed

lemma handles_assign:
  assumes "handles d K (assign d v es) B s" and v: "shows' K v h0" and h0: "typed_history d h0"
  shows "checked d h0 (assignment_checks d es)" and "B Normally (perform d h0 es s)"
proof -
  note H = handles_andthen [OF assms(1) [unfolded assign_def]]
  note ok = handles_demand(1) [OF H v]
  show "checked d h0 (assignment_checks d es)" by (rule ok)
  show "B Normally (perform d h0 es s)"
    by (rule handles_stores [OF v h0 normallyD [OF handles_demand(2) [OF H v]] ok])
qed

lemma handles_restore:
  assumes ns: "describes K ns s0" and s0: "typed d s0"
  shows "handles d K (each d (\<lambda>x. alias' x (named ns x)) xs) B s \<Longrightarrow> B Normally (restore xs s0 s)"
proof (induction xs arbitrary: s)
  case Nil
  from handles_nothing [OF Nil.prems [unfolded each.simps]] show ?case by simp
next
  case (Cons x xs)
  note first = handles_andthen [OF Cons.prems [unfolded each.simps]]
  from ns have old: "\<forall>h \<in> K. contents h (named ns x) = s0 x" by (simp add: describes_def)
  from s0 have "\<forall>ix. contains (cell (type_of d x)) (s0 x ix)" by (simp add: typed_def)
  with handles_typed [OF first] have "typed d (update s x (s0 x))" by (rule update_typed)
  from Cons.IH [OF normallyD [OF handles_alias [OF first old this]]] show ?case by simp
qed

end
