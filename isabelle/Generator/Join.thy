section \<open>The theorem of a program joins those of its subprograms\<close>

theory Join
  imports FunctionLemmas "../Logic/Termination"
begin

definition all_covered :: "program \<Rightarrow> name list \<Rightarrow> name list \<Rightarrow> bool" where
  "all_covered P fs ps \<longleftrightarrow>
    no_empty_type (declared P) \<and> set (map fst (functions' (declared P))) \<subseteq> set fs \<and>
    set (map fst (procedures P)) \<subseteq> set ps"

text \<open>A name that the program does not declare stands for a subprogram that does nothing.\<close>

lemma absent_defined:
  assumes "f \<notin> set (map fst (functions' d))"
  shows "well_defined d f"
  by (rule checked_well_defined)
    (simp add: function_of_def find_unlisted [OF assms] definition_checks_def)

lemma absent_verified:
  assumes "p \<notin> set (map fst (procedures P))"
  shows "verified P trusting p"
proof -
  have routine: "routine P p = Seq (Labelled Return Skip) (Assert Postcondition [])"
    by (simp add: routine_def procedure_of_def find_unlisted [OF assms])
  have "hoare P trusting a (exactly s) (routine P p) (\<lambda>how t. True)" for a s
  proof -
    have "hoare P trusting a (exactly s) Skip (catching Return (normally (exactly s)
      (\<lambda>how t. True)))"
      by (rule derive [OF hoare_skip]) (simp add: catching_def normally_def exactly_def)
    moreover have "hoare P trusting a (exactly s) (Assert Postcondition []) (\<lambda>how t. True)"
      by (rule derive [OF hoare_assert]) (simp add: ready_iff assertion_checks_def)
    ultimately show ?thesis unfolding routine by (rule hoare_seq [OF hoare_labelled])
  qed
  moreover have "well_scoped P p" by (simp add: well_scoped_def routine without_def)
  ultimately show ?thesis unfolding verified_def by blast
qed

lemma absent_descends:
  assumes "p \<notin> set (map fst (procedures P))"
  shows "calls_descend P before p"
  by (simp add: calls_descend_def routine_def procedure_of_def find_unlisted [OF assms])

text \<open>Partial correctness: up to assumptions if \<open>trusting\<close>, and else outright.\<close>

definition keeps_all :: "program \<Rightarrow> bool \<Rightarrow> bool" where
  "keeps_all P trusting \<longleftrightarrow>
    (\<exists>s. typed (declared P) s) \<and> (\<forall>f. well_defined (declared P) f) \<and>
    (\<forall>p. always_keeps_contract P trusting p)"

text \<open>
  The procedures \<open>ps\<close> are verified from their callees' contracts. The bodies of \<open>missing\<close> are not
  given, and are supposed to keep theirs.
\<close>

theorem program_kept:
  assumes covered: "all_covered P fs (ps @ missing)"
    and fs: "list_all (well_defined (declared P)) fs"
    and ps: "list_all (verified P trusting) ps"
    and missing: "list_all (always_keeps_contract P trusting) missing"
  shows "keeps_all P trusting"
proof -
  from covered have inhabited: "no_empty_type (declared P)"
    and all_fs: "set (map fst (functions' (declared P))) \<subseteq> set fs"
    and all_ps: "set (map fst (procedures P)) \<subseteq> set ps \<union> set missing"
    unfolding all_covered_def set_append by blast+
  from blank_typed [OF inhabited] have "\<exists>s. typed (declared P) s" by blast
  moreover from all_fs fs absent_defined [where d = "declared P"]
  have "\<forall>f. well_defined (declared P) f" unfolding list_all_iff by blast
  moreover from all_ps ps missing absent_verified [where P = P and trusting = trusting]
  have "\<forall>p. verified P trusting p \<or> always_keeps_contract P trusting p"
    unfolding list_all_iff by blast
  note contracts_kept [OF this]
  ultimately show ?thesis unfolding keeps_all_def by blast
qed

theorem program_ends:
  assumes covered: "all_covered P fs (ps @ missing)" and kept: "keeps_all P trusting"
    and founded: "wf before" and down: "list_all (calls_descend P before) ps"
    and ps: "list_all (verified P trusting) ps" and missing: "list_all (terminates P) missing"
  shows "terminates P p"
proof (rule total_soundness [OF _ founded])
  from kept show "\<forall>p. always_keeps_contract P trusting p" by (simp add: keeps_all_def)
  from covered have "set (map fst (procedures P)) \<subseteq> set ps \<union> set missing"
    by (simp add: all_covered_def)
  with down ps missing absent_verified [of _ P trusting] absent_descends [of _ P before]
  show "\<forall>p. verified P trusting p \<and> calls_descend P before p \<or> terminates P p"
    unfolding list_all_iff by blast
qed

lemma all_descend_by_variants:
  "list_all (has_variants P) ps \<Longrightarrow> list_all (calls_descend P (by_variants P)) ps"
  by (simp add: list_all_iff variants_descend)

lemma list_allI: "list_all A []" "A x \<Longrightarrow> list_all A xs \<Longrightarrow> list_all A (x # xs)"
  by simp_all

lemma body_missingI:
  "(\<And>bodies. computed (body (procedure_of (U bodies) p)) = bodies p) \<Longrightarrow> body_missing U p"
  by (simp add: body_missing_def computed_def)

subsection \<open>The final statements\<close>

lemma correct_as_kept:
  "correct P \<longleftrightarrow> keeps_all P False"
  "correct_up_to_assumptions P \<longleftrightarrow> keeps_all P True"
  by (simp_all add: correct_def correct_up_to_assumptions_def keeps_all_def contracts_as_kept)

text \<open>These turn each of them into what the two theorems above conclude.\<close>

lemmas final_statements =
  contracts_as_kept correct_as_kept totally_correct_def totally_correct_up_to_assumptions_def
  given_bodies_def correct_given_bodies_def totally_correct_given_bodies_def
  correct_up_to_assumptions_given_bodies_def totally_correct_up_to_assumptions_given_bodies_def

text \<open>For the corollary, whose premises spell out what is assumed.\<close>

lemma if_assumptions_hold:
  "always_keeps_contract P False p \<Longrightarrow> always_keeps_contract P True p"
  "assumptions_hold P \<Longrightarrow> keeps_all P False \<longleftrightarrow> keeps_all P True"
  using met_is_kept [of P _ True] kept_is_met [of True P]
  by (auto simp add: keeps_all_def contracts_as_kept)

theorem program_correct:
  assumes covered: "all_covered P fs ps"
    and fs: "\<forall>f \<in> set fs. well_defined (declared P) f"
    and ps: "\<forall>p \<in> set ps. verified P trusting p \<or> meets_contract P p"
    and assumed: "trusting \<longrightarrow> assumptions_hold P"
  shows "correct P"
proof -
  let ?verified = "filter (verified P trusting) ps" and ?met = "filter (meets_contract P) ps"
  from covered ps have "all_covered P fs (?verified @ ?met)"
    unfolding all_covered_def set_append set_filter by blast
  then have "keeps_all P trusting"
    by (rule program_kept) (simp_all add: list_all_iff fs met_is_kept)
  with kept_is_met [OF assumed] show ?thesis by (simp add: correct_def keeps_all_def)
qed

end
