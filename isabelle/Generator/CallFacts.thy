section \<open>The generator's steps for a call are sound\<close>

theory CallFacts
  imports StepFacts
begin

text \<open>In the histories \<open>K\<close>, the view \<open>v0\<close> and the first symbols say what the activation \<open>a\<close> holds.\<close>

definition viewing :: "declarations \<Rightarrow> history set \<Rightarrow> view \<Rightarrow> activation \<Rightarrow> bool" where
  "viewing d K v0 a \<longleftrightarrow> shows' K v0 (past a) \<and> describes K [] (entry a) \<and> typed_history d (past a)"

lemma viewingD:
  assumes "viewing d K v0 a"
  shows "shows' K v0 (past a)" and "describes K [] (entry a)" and "typed_history d (past a)"
  using assms by (simp_all add: viewing_def)

lemma viewing_mono:
  assumes V: "viewing d K v0 a" and sub: "K' \<subseteq> K"
  shows "viewing d K' v0 a"
  using shows_mono [OF viewingD(1) [OF V] sub] describes_mono [OF viewingD(2) [OF V] sub]
    viewingD(3) [OF V]
  by (simp add: viewing_def)

lemma handles_advance:
  assumes H: "handles (declared P) K (symbolic_advance P p q ns) B s"
    and old: "describes K [] s0" and new: "describes K ns s"
  shows "pass (declared P) (advance P p s0 q s)" and "B Normally s"
proof -
  note H1 = handles_andthen [OF H [unfolded symbolic_advance_def]]
  note v = shows_entering [OF old new, where p = p]
  have "pass (declared P) (advance P p s0 q s) \<and> B Normally s"
  proof (cases "level (procedure_of P q) = level (procedure_of P p)")
    case True
    note H2 = H1 [unfolded if_P [OF True]]
    note H3 = normallyD [OF handles_descend(2) [OF H2 shows_fixed [OF new] shows_fixed [OF old]]]
    from handles_descend(1) [OF H2 shows_fixed [OF new] shows_fixed [OF old]]
      handles_demand(1) [OF H3 v] handles_demand(2) [OF H3 v]
    show ?thesis unfolding advance_def if_P [OF True] by simp
  next
    case False
    note H2 = normallyD [OF handles_nothing [OF H1 [unfolded if_not_P [OF False]]]]
    from handles_demand(1) [OF H2 v] handles_demand(2) [OF H2 v]
    show ?thesis unfolding advance_def if_not_P [OF False] by simp
  qed
  then show "pass (declared P) (advance P p s0 q s)" and "B Normally s" by blast+
qed

lemma handles_call_return:
  assumes H: "handles (declared P) K (call_return P v0 q rs n0 n1 n2) B t"
    and V: "viewing (declared P) K v0 a"
    and n0: "describes K n0 s" and n1: "describes K n1 s1" and n2: "describes K n2 t"
    and s: "typed (declared P) s" and callee: "delivers P q s1 t"
  shows "pass (declared P) (assignable (declared P) (returned a s t) rs) \<and>
    B Normally (resume P a q rs s t)"
proof -
  from callee have ensured: "checked (declared P) (present (entering q s1) t)
      (assertion_checks (declared P) Postcondition (post (procedure_of P q)))"
    by (simp add: delivers_def postcondition_def asserted_def)
  note H1 = handles_andthen [OF H [unfolded call_return_def]]
  note H2 = normallyD [OF handles_suppose [OF H1 shows_entering [OF n1 n2] ensured]]
  note H3 = normallyD [OF handles_restore [OF n0 s handles_andthen [OF H2]]]
  have v: "shows' K (marking Returned n2 (marking Now n0 v0)) (returned a s t)"
    unfolding returned_def by (rule shows_marking [OF shows_present [OF viewingD(1) [OF V] n0] n2])
  note h = returned_typed [OF viewingD(3) [OF V] s handles_typed [OF H]]
  from handles_assign(1) [OF H3 v h] handles_assign(2) [OF H3 v h] show ?thesis
    by (simp add: assignable_def resume_def)
qed

lemma handles_call:
  assumes H: "handles (declared P) K (with_names (call P (running a) v0 q es rs)) B s"
    and V: "viewing (declared P) K v0 a"
  shows "call_assertion P a q es rs B s"
proof -
  let ?d = "declared P"
  let ?s = "perform ?d (present a s) es s"
  note s = handles_typed [OF H]

  from handles_with_names [OF H] obtain K0 n0 where sub0: "K0 \<subseteq> K" and n0: "describes K0 n0 s"
    and H0: "handles ?d K0 (call P (running a) v0 q es rs n0) B s"
    by blast
  note V0 = viewing_mono [OF V sub0]
  note v = shows_present [OF viewingD(1) [OF V0] n0]
  note h = present_typed [OF viewingD(3) [OF V] s]
  note assigning = handles_andthen [OF H0 [unfolded call_def]]

  from handles_with_names [OF normallyD [OF handles_assign(2) [OF assigning v h]]]
  obtain K1 n1 where sub1: "K1 \<subseteq> K0" and n1: "describes K1 n1 ?s"
    and H1: "handles ?d K1 (call_entry P (running a) v0 q rs n0 n1) B ?s"
    by blast
  note V1 = viewing_mono [OF V0 sub1]
  note requiring = handles_andthen [OF H1 [unfolded call_entry_def]]
  note advancing =
    handles_andthen [OF normallyD [OF handles_demand(2) [OF requiring shows_fixed [OF n1]]]]
  note forgetting =
    handles_andthen [OF normallyD [OF handles_advance(2) [OF advancing viewingD(2) [OF V1] n1]]]

  from handles_assign(1) [OF assigning v h] handles_demand(1) [OF requiring shows_fixed [OF n1]]
    handles_advance(1) [OF advancing viewingD(2) [OF V1] n1]
  have "ready P a (Call q es rs) s" by (simp add: ready_iff precondition_def)
  moreover have "pass ?d (assignable ?d (returned a s t) rs) \<and> B Normally (resume P a q rs s t)"
    if callee: "delivers P q ?s t" for t
  proof -
    from callee have t: "typed ?d t" and frame: "unchanged_outside (writes (procedure_of P q)) ?s t"
      by (simp_all add: delivers_def)
    from handles_with_names [OF normallyD [OF handles_forget [OF forgetting t frame]]]
    obtain K2 n2 where sub2: "K2 \<subseteq> K1" and n2: "describes K2 n2 t"
      and H2: "handles ?d K2 (call_return P v0 q rs n0 n1 n2) B t"
      by blast
    from H2 viewing_mono [OF V1 sub2] describes_mono [OF n0 subset_trans [OF sub2 sub1]]
      describes_mono [OF n1 sub2] n2 s callee
    show ?thesis by (rule handles_call_return)
  qed
  ultimately show ?thesis unfolding call_assertion_def by blast
qed

end
