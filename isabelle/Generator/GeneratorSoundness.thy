section \<open>Valid conditions give a derivation in the program logic\<close>

theory GeneratorSoundness
  imports CallFacts
begin

text \<open>Whenever the conditions of \<open>c\<close> are valid, the logic derives what its paths describe.\<close>

definition generated_soundly :: "program \<Rightarrow> bool \<Rightarrow> command \<Rightarrow> bool" where
  "generated_soundly P trusting c \<longleftrightarrow>
    (\<forall>hints K v0 a B s. handles (declared P) K (generate P trusting (running a) hints v0 c) B s \<longrightarrow>
      viewing (declared P) K v0 a \<longrightarrow> hoare P trusting a (exactly s) c B)"

lemma generated_soundlyI:
  assumes "\<And>hints K v0 a B s.
    handles (declared P) K (generate P trusting (running a) hints v0 c) B s \<Longrightarrow>
    viewing (declared P) K v0 a \<Longrightarrow> hoare P trusting a (exactly s) c B"
  shows "generated_soundly P trusting c"
  using assms unfolding generated_soundly_def by blast

lemma generated_soundlyD:
  "generated_soundly P trusting c \<Longrightarrow>
    handles (declared P) K (generate P trusting (running a) hints v0 c) B s \<Longrightarrow>
    viewing (declared P) K v0 a \<Longrightarrow> hoare P trusting a (exactly s) c B"
  unfolding generated_soundly_def by blast

subsection \<open>Simple commands\<close>

lemma skip_sound: "generated_soundly P trusting Skip"
proof (rule generated_soundlyI)
  fix hints K v0 a B s
  assume H: "handles (declared P) K (generate P trusting (running a) hints v0 Skip) B s"
  show "hoare P trusting a (exactly s) Skip B"
    by (rule derive [OF hoare_skip]) (rule handles_nothing [OF H [unfolded generate.simps]])
qed

lemma exit_sound: "generated_soundly P trusting (Exit l)"
proof (rule generated_soundlyI)
  fix hints K v0 a B s
  assume H: "handles (declared P) K (generate P trusting (running a) hints v0 (Exit l)) B s"
  show "hoare P trusting a (exactly s) (Exit l) B"
    by (rule derive [OF hoare_exit]) (rule handles_leave [OF H [unfolded generate.simps]])
qed

lemma assign_sound: "generated_soundly P trusting (Assign es)"
proof (rule generated_soundlyI)
  fix hints K v0 a B s
  assume H: "handles (declared P) K (generate P trusting (running a) hints v0 (Assign es)) B s"
    and V: "viewing (declared P) K v0 a"
  from handles_looking [OF H [unfolded generate.simps] viewingD(1) [OF V]] obtain K' v
    where v: "shows' K' v (present a s)" and H1: "handles (declared P) K' (assign (declared P) v es) B s"
    by blast
  note h = present_typed [OF viewingD(3) [OF V] handles_typed [OF H]]
  show "hoare P trusting a (exactly s) (Assign es) B"
    by (rule derive [OF hoare_assign]) (simp add: ready_iff handles_assign [OF H1 v h])
qed

lemma havoc_sound: "generated_soundly P trusting (Havoc x)"
proof (rule generated_soundlyI)
  fix hints K v0 a B s
  assume H: "handles (declared P) K (generate P trusting (running a) hints v0 (Havoc x)) B s"
  have scrambled: "B Normally (scramble (declared P) x z s)" for z
    by (rule handles_forget [OF H [unfolded generate.simps] scramble_typed [OF handles_typed [OF H]]])
      (simp add: unchanged_outside_def scramble_def)
  show "hoare P trusting a (exactly s) (Havoc x) B"
    by (rule derive [OF hoare_havoc]) (simp add: scrambled)
qed

lemma assert_sound: "generated_soundly P trusting (Assert why fs)"
proof (rule generated_soundlyI)
  fix hints K v0 a B s
  assume H: "handles (declared P) K (generate P trusting (running a) hints v0 (Assert why fs)) B s"
    and V: "viewing (declared P) K v0 a"
  note H1 = H [unfolded generate.simps]
  show "hoare P trusting a (exactly s) (Assert why fs) B"
    by (rule derive [OF hoare_assert]) (simp add: ready_iff handles_assert [OF H1 viewingD(1) [OF V]])
qed

lemma assume_sound: "generated_soundly P trusting (Assume f)"
proof (rule generated_soundlyI)
  fix hints K v0 a B s
  assume H: "handles (declared P) K (generate P trusting (running a) hints v0 (Assume f)) B s"
    and V: "viewing (declared P) K v0 a"
  from handles_looking [OF H [unfolded generate.simps] viewingD(1) [OF V]] obtain K' v
    where v: "shows' K' v (present a s)"
      and H1: "handles (declared P) K' (trust (declared P) trusting f v) B s"
    by blast
  note H2 = handles_andthen [OF H1 [unfolded trust_def]]
  note H3 = normallyD [OF handles_demand(2) [OF H2 v]]
  from handles_demand(1) [OF H2 v] have ready: "ready P a (Assume f) s" by (simp add: ready_iff)
  have after: "if true_in (declared P) (present a s) f then B Normally s else trusting"
  proof (cases trusting)
    case True
    from handles_learn [OF H3 [unfolded if_P [OF True]] shown_known [OF v]] True show ?thesis by simp
  next
    case False
    note H4 = H3 [unfolded if_not_P [OF False]]
    from shown_true [OF v handles_prove(1) [OF H4]] handles_prove(2) [OF H4] show ?thesis by simp
  qed
  show "hoare P trusting a (exactly s) (Assume f) B"
    by (rule derive [OF hoare_assume]) (rule conjI [OF ready after])
qed

lemma cut_sound: "generated_soundly P trusting (Cut xs fs)"
proof (rule generated_soundlyI)
  fix hints K v0 a B s
  assume H: "handles (declared P) K (generate P trusting (running a) hints v0 (Cut xs fs)) B s"
    and V: "viewing (declared P) K v0 a"
  note v0 = viewingD(1) [OF V]
  note H1 = handles_andthen [OF H [unfolded generate.simps]]
  note ok = handles_assert(1) [OF H1 v0]
  note H2 = handles_andthen [OF normallyD [OF handles_assert(2) [OF H1 v0]]]
  have "unchanged_outside xs s s" by (simp add: unchanged_outside_def)
  from handles_looking [OF normallyD [OF handles_forget [OF H2 handles_typed [OF H] this]] v0]
  obtain K' v where v: "shows' K' v (present a s)"
    and H3: "handles (declared P) K' (suppose (declared P) v fs) B s"
    by blast
  show "hoare P trusting a (exactly s) (Cut xs fs) B"
    by (rule derive [OF hoare_cut]) (simp add: ready_iff ok handles_suppose [OF H3 v ok])
qed

lemma call_sound: "generated_soundly P trusting (Call q es rs)"
proof (rule generated_soundlyI)
  fix hints K v0 a B s
  assume H: "handles (declared P) K (generate P trusting (running a) hints v0 (Call q es rs)) B s"
    and V: "viewing (declared P) K v0 a"
  show "hoare P trusting a (exactly s) (Call q es rs) B"
    by (rule derive [OF hoare_call]) (rule handles_call [OF H [unfolded generate.simps] V])
qed

subsection \<open>Compound commands\<close>

lemma seq_sound:
  assumes IH1: "generated_soundly P trusting c1" and IH2: "generated_soundly P trusting c2"
  shows "generated_soundly P trusting (Seq c1 c2)"
proof (rule generated_soundlyI)
  fix hints K v0 a B s
  assume H: "handles (declared P) K (generate P trusting (running a) hints v0 (Seq c1 c2)) B s"
    and V: "viewing (declared P) K v0 a"
  from generated_soundlyD [OF IH1 handles_andthen [OF H [unfolded generate.simps]] V]
  show "hoare P trusting a (exactly s) (Seq c1 c2) B"
  proof (rule hoare_seq [OF _ hoare_each])
    fix t
    assume "handles (declared P) K
      (andthen (declared P) (each (declared P) prove (cuts_between hints))
        (generate P trusting (running a) (second_cuts hints) v0 c2)) B t"
    from generated_soundlyD [OF IH2 normallyD [OF handles_cuts [OF handles_andthen [OF this]]] V]
    show "hoare P trusting a (exactly t) c2 B" .
  qed
qed

lemma if_sound:
  assumes IH1: "generated_soundly P trusting c1" and IH2: "generated_soundly P trusting c2"
  shows "generated_soundly P trusting (If' f c1 c2)"
proof (rule generated_soundlyI)
  fix hints K v0 a B s
  assume H: "handles (declared P) K (generate P trusting (running a) hints v0 (If' f c1 c2)) B s"
    and V: "viewing (declared P) K v0 a"
  let ?yes = "generate P trusting (running a) (first_cuts hints) v0 c1"
  let ?no = "generate P trusting (running a) (second_cuts hints) v0 c2"
  from handles_looking [OF H [unfolded generate.simps] viewingD(1) [OF V]] obtain K' v
    where sub: "K' \<subseteq> K" and v: "shows' K' v (present a s)"
      and H1: "handles (declared P) K' (branch (declared P) f ?yes ?no v) B s"
    by blast
  note V' = viewing_mono [OF V sub]
  note H2 = handles_andthen [OF H1 [unfolded branch_def]]
  note H3 = normallyD [OF handles_demand(2) [OF H2 v]]
  show "hoare P trusting a (exactly s) (If' f c1 c2) B"
  proof (rule derive_if)
    from handles_demand(1) [OF H2 v] show "ready P a (If' f c1 c2) s" by (simp add: ready_iff)
  next
    assume "true_in (declared P) (present a s) f"
    note H4 = handles_learn [OF handles_andthen [OF handles_either(1) [OF H3]] shown_known [OF v this]]
    show "hoare P trusting a (exactly s) c1 B"
      by (rule generated_soundlyD [OF IH1 normallyD [OF H4] V'])
  next
    assume "\<not> true_in (declared P) (present a s) f"
    note H4 =
      handles_learn [OF handles_andthen [OF handles_either(2) [OF H3]] shown_negation [OF v this]]
    show "hoare P trusting a (exactly s) c2 B"
      by (rule generated_soundlyD [OF IH2 normallyD [OF H4] V'])
  qed
qed

lemma choose_sound:
  assumes IH1: "generated_soundly P trusting c1" and IH2: "generated_soundly P trusting c2"
  shows "generated_soundly P trusting (Choose c1 c2)"
proof (rule generated_soundlyI)
  fix hints K v0 a B s
  assume H: "handles (declared P) K (generate P trusting (running a) hints v0 (Choose c1 c2)) B s"
    and V: "viewing (declared P) K v0 a"
  note H1 = H [unfolded generate.simps]
  from generated_soundlyD [OF IH1 handles_either(1) [OF H1] V]
    generated_soundlyD [OF IH2 handles_either(2) [OF H1] V]
  show "hoare P trusting a (exactly s) (Choose c1 c2) B" by (rule hoare_choose)
qed

lemma labelled_sound:
  assumes IH: "generated_soundly P trusting c"
  shows "generated_soundly P trusting (Labelled l c)"
proof (rule generated_soundlyI)
  fix hints K v0 a B s
  assume H: "handles (declared P) K (generate P trusting (running a) hints v0 (Labelled l c)) B s"
    and V: "viewing (declared P) K v0 a"
  from generated_soundlyD [OF IH handles_labelled [OF H [unfolded generate.simps]] V]
  show "hoare P trusting a (exactly s) (Labelled l c) B" by (rule hoare_labelled)
qed

lemma remember_sound:
  assumes IH: "generated_soundly P trusting c"
  shows "generated_soundly P trusting (Remember m c)"
proof (rule generated_soundlyI)
  fix hints K v0 a B s
  assume H: "handles (declared P) K (generate P trusting (running a) hints v0 (Remember m c)) B s"
    and V: "viewing (declared P) K v0 a"
  from handles_with_names [OF H [unfolded generate.simps]] obtain K' ns
    where sub: "K' \<subseteq> K" and ns: "describes K' ns s"
      and H1: "handles (declared P) K' (generate P trusting (running a) hints (marking m ns v0) c) B s"
    by blast
  note V' = viewing_mono [OF V sub]
  from H1 have "handles (declared P) K'
      (generate P trusting (running (remembering m s a)) hints (marking m ns v0) c) B s"
    by simp
  moreover have "viewing (declared P) K' (marking m ns v0) (remembering m s a)"
    by (simp add: viewing_def shows_marking [OF viewingD(1) [OF V'] ns] viewingD(2) [OF V']
        mark_typed [OF viewingD(3) [OF V] handles_typed [OF H]])
  ultimately have "hoare P trusting (remembering m s a) (exactly s) c B"
    by (rule generated_soundlyD [OF IH])
  then show "hoare P trusting a (exactly s) (Remember m c) B" by (rule hoare_remember)
qed

subsection \<open>Loops\<close>

lemma handles_back_to_head:
  assumes "handles d K (back_to_head d v0 fs vs v) B u"
    and v0: "shows' K v0 (past a)" and v: "shows' K v (present a t)"
  shows "pass d (round_end d a fs vs t u)"
proof -
  note H = handles_andthen [OF assms(1) [unfolded back_to_head_def]]
  from handles_looking [OF normallyD [OF handles_assert(2) [OF H v0]] v0] obtain K' v'
    where sub: "K' \<subseteq> K" and v': "shows' K' v' (present a u)"
      and H1: "handles d K' (descend d v' vs v vs) B u"
    by blast
  from handles_assert(1) [OF H v0] handles_descend(1) [OF H1 v' shows_mono [OF v sub]]
  show ?thesis by (simp add: round_end_def asserted_def)
qed

text \<open>The assertion of the loop rule: the invariant, and that what the body does not write is as it was.\<close>

definition at_head ::
  "declarations \<Rightarrow> activation \<Rightarrow> formula list \<Rightarrow> variable list \<Rightarrow> state \<Rightarrow> assertion" where
  "at_head d a fs ys s t \<longleftrightarrow>
    typed d t \<and> unchanged_outside ys s t \<and>
    checked d (present a t) (assertion_checks d InvariantEntry fs)"

lemma at_head_again:
  assumes "at_head d a fs (xs @ ys) s t" and "unchanged_outside ys t u" and "typed d u"
    and "pass d (round_end d a fs vs t u)"
  shows "at_head d a fs (xs @ ys) s u"
  using assms
  by (simp add: at_head_def unchanged_outside_def round_end_def asserted_def hold_assertion)

lemma round_sound:
  assumes IH: "generated_soundly P trusting c"
    and H: "handles (declared P) K
      (one_round (declared P) v0 fs vs (generate P trusting (running a) hints v0 c) v) B t"
    and V: "viewing (declared P) K v0 a" and v: "shows' K v (present a t)"
    and head: "at_head (declared P) a fs (xs @ written P c) s t"
  shows "hoare P trusting a (exactly t) c
    (normally (\<lambda>u. pass (declared P) (round_end (declared P) a fs vs t u) \<and>
      at_head (declared P) a fs (xs @ written P c) s u) B)"
    (is "hoare P trusting a (exactly t) c (normally ?A B)")
proof (rule hoare_frame)
  let ?d = "declared P"
  let ?B = "normally (\<lambda>u. True) B"
  from head have "checked ?d (present a t) (assertion_checks ?d InvariantEntry fs)"
    by (simp add: at_head_def)
  note H1 = normallyD [OF handles_suppose [OF handles_andthen [OF H [unfolded one_round_def]] v this]]
  from generated_soundlyD [OF IH handles_andthen [OF handles_only_exits [OF H1]] V]
  show "hoare P trusting a (exactly t) c
    (\<lambda>how u. unchanged_outside (written P c) t u \<longrightarrow> normally ?A B how u)"
  proof (rule derive_weaken)
    fix how u
    assume u: "typed ?d u" and ended: "normally (handles ?d K (back_to_head ?d v0 fs vs v) ?B) ?B how u"
    show "unchanged_outside (written P c) t u \<longrightarrow> normally ?A B how u"
    proof (rule impI, rule normallyI)
      assume frame: "unchanged_outside (written P c) t u" and how: "how = Normally"
      note due = handles_back_to_head [OF normallyD [OF ended [unfolded how]] viewingD(1) [OF V] v]
      from due at_head_again [OF head frame u due] show "?A u" by (rule conjI)
    next
      assume how: "how \<noteq> Normally"
      from ended show "B how u" by (simp add: normally_def how)
    qed
  qed
qed

lemma loop_sound:
  assumes IH: "generated_soundly P trusting c"
  shows "generated_soundly P trusting (Loop xs fs vs c)"
proof (rule generated_soundlyI)
  fix hints K v0 a B s
  assume H: "handles (declared P) K (generate P trusting (running a) hints v0 (Loop xs fs vs c)) B s"
    and V: "viewing (declared P) K v0 a"
  let ?d = "declared P"
  let ?J = "at_head ?d a fs (xs @ written P c) s"
  note v0 = viewingD(1) [OF V]
  note H1 = handles_andthen [OF H [unfolded generate.simps]]
  note H2 = handles_andthen [OF normallyD [OF handles_assert(2) [OF H1 v0]]]
  from handles_typed [OF H] handles_assert(1) [OF H1 v0] have first: "?J s"
    by (simp add: at_head_def unchanged_outside_def)
  have "hoare P trusting a ?J (Loop xs fs vs c) B"
  proof (rule hoare_loop)
    show "\<forall>t. ?J t \<longrightarrow> ready P a (Loop xs fs vs c) t" by (simp add: at_head_def ready_iff)
  next
    fix t
    assume head: "?J t"
    then have t: "typed ?d t" and frame: "unchanged_outside (xs @ written P c) s t"
      by (simp_all add: at_head_def)
    from handles_looking [OF normallyD [OF handles_forget [OF H2 t frame]] v0] obtain K' v
      where sub: "K' \<subseteq> K" and v: "shows' K' v (present a t)"
        and H3: "handles ?d K'
          (one_round ?d v0 fs vs (generate P trusting (running a) hints v0 c) v) B t"
      by blast
    from IH H3 viewing_mono [OF V sub] v head
    show "hoare P trusting a (exactly t) c
        (normally (\<lambda>u. pass ?d (round_end ?d a fs vs t u) \<and> ?J u) B)"
      by (rule round_sound)
  qed
  then show "hoare P trusting a (exactly s) (Loop xs fs vs c) B" by (rule derive) (rule first)
qed

subsection \<open>Subprograms\<close>

theorem generate_sound: "generated_soundly P trusting c"
  by (induction c)
    (simp_all add: skip_sound seq_sound assign_sound havoc_sound assert_sound assume_sound cut_sound
      if_sound choose_sound labelled_sound exit_sound remember_sound loop_sound call_sound)

theorem procedure_conditions_sound:
  assumes scoped: "well_scoped P p"
    and valid: "all_valid (declared P) (procedure_conditions P trusting p hints)"
  shows "verified P trusting p"
proof -
  let ?d = "declared P"
  let ?a = "andthen ?d (suppose ?d (fixed_view []) (pre (procedure_of P p)))
    (generate P trusting p hints (fixed_view []) (routine P p))"
  have "hoare P trusting (entering p s) (exactly s) (routine P p) (\<lambda>how t. True)"
    if "may_start P p s" for s
  proof -
    from that have s: "typed ?d s"
      and required: "checked ?d (\<lambda>m. s) (assertion_checks ?d Precondition (pre (procedure_of P p)))"
      by (simp_all add: may_start_def precondition_def)
    have "\<exists>K. describes K [] s \<and> handles ?d K ?a (\<lambda>how t. True) s"
      by (rule handles_start [OF s]) (rule valid [unfolded procedure_conditions_def])
    then obtain K where K: "describes K [] s" and H: "handles ?d K ?a (\<lambda>how t. True) s" by blast
    from normallyD [OF handles_suppose [OF handles_andthen [OF H] shows_fixed [OF K] required]]
    have "handles ?d K (generate P trusting (running (entering p s)) hints (fixed_view []) (routine P p))
        (\<lambda>how t. True) s"
      by simp
    moreover have "viewing ?d K (fixed_view []) (entering p s)"
      by (simp add: viewing_def shows_fixed [OF K] K constant_typed [OF s])
    ultimately show ?thesis by (rule generated_soundlyD [OF generate_sound])
  qed
  with scoped show ?thesis unfolding verified_def by blast
qed

theorem function_conditions_sound:
  assumes valid: "all_valid d (function_conditions d f)"
  shows "well_defined d f"
proof (rule checked_well_defined)
  let ?a = "demand_all d (fixed_view []) (definition_checks d (function_of d f))"
  fix s
  assume s: "typed d s"
  have "\<exists>K. describes K [] s \<and> handles d K ?a (\<lambda>how t. True) s"
    by (rule handles_start [OF s]) (rule valid [unfolded function_conditions_def])
  then obtain K where K: "describes K [] s" and H: "handles d K ?a (\<lambda>how t. True) s" by blast
  show "checked d (\<lambda>m. s) (definition_checks d (function_of d f))"
    by (rule handles_demand(1) [OF H shows_fixed [OF K]])
qed

end
