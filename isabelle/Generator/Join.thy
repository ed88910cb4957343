section \<open>The theorem of a program joins those of its subprograms\<close>

theory Join
  imports FunctionLemmas "../Logic/Procedures"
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
    have "hoare P trusting a (exactly s) Skip (catching Return (normally (exactly s) (\<lambda>how t. True)))"
      by (rule derive [OF hoare_skip]) (simp add: catching_def normally_def exactly_def)
    moreover have "hoare P trusting a (exactly s) (Assert Postcondition []) (\<lambda>how t. True)"
      by (rule derive [OF hoare_assert]) (simp add: ready_iff assertion_checks_def)
    ultimately show ?thesis unfolding routine by (rule hoare_seq [OF hoare_labelled])
  qed
  moreover have "well_scoped P p" by (simp add: well_scoped_def routine without_def)
  ultimately show ?thesis unfolding verified_def by blast
qed

text \<open>A procedure is verified from its callees' contracts. One whose body is not given is a hypothesis.\<close>

theorem program_correct:
  assumes covered: "all_covered P fs ps"
    and fs: "\<forall>f \<in> set fs. well_defined (declared P) f"
    and ps: "\<forall>p \<in> set ps. verified P trusting p \<or> meets_contract P p"
    and assumed: "trusting \<longrightarrow> assumptions_hold P"
  shows "correct P"
proof -
  from covered have inhabited: "no_empty_type (declared P)"
    and all_fs: "set (map fst (functions' (declared P))) \<subseteq> set fs"
    and all_ps: "set (map fst (procedures P)) \<subseteq> set ps"
    unfolding all_covered_def by blast+
  from blank_typed [OF inhabited] have "\<exists>s. typed (declared P) s" by blast
  moreover from all_fs fs absent_defined [where d = "declared P"]
  have "\<forall>f. well_defined (declared P) f" by blast
  moreover from all_ps ps absent_verified [where P = P and trusting = trusting]
  have "\<forall>p. verified P trusting p \<or> meets_contract P p" by blast
  from partial_soundness [OF this assumed] have "\<forall>p. meets_contract P p" by (rule allI)
  ultimately show ?thesis unfolding correct_def by blast
qed

end
