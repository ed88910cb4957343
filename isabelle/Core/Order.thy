section \<open>Variants cannot fall for ever\<close>

theory Order
  imports Values
begin

definition lower :: "(int \<times> int) set" where
  "lower = {(m, n). 0 \<le> n \<and> m < n}"

lemma lower_iff: "(m, n) \<in> lower \<longleftrightarrow> 0 \<le> n \<and> m < n"
  by (simp add: lower_def)

lemma lower_well_founded: "wf lower"
proof -
  have "wf (measure (\<lambda>n :: int. nat (n + 1)))" by (rule wf_measure)
  moreover have "lower \<subseteq> measure (\<lambda>n :: int. nat (n + 1))" unfolding lower_def by auto
  ultimately show ?thesis by (rule wf_subset)
qed

lemma falls_lex: "falls ms ns \<Longrightarrow> (ms, ns) \<in> lex lower"
  by (induction ms ns rule: falls.induct) (auto simp add: lower_iff)

text \<open>How far a subprogram is from the end of its recursion: its level, then its variant.\<close>

type_synonym measure' = "nat \<times> int list"

definition precedes :: "measure' \<Rightarrow> measure' \<Rightarrow> bool" where
  "precedes a b \<longleftrightarrow> fst a < fst b \<or> fst a = fst b \<and> falls (snd a) (snd b)"

definition preceding :: "(measure' \<times> measure') set" where
  "preceding = {(a, b). precedes a b}"

lemma precedes_well_founded: "wf preceding"
proof -
  have "wf (less_than <*lex*> lex lower)"
    by (rule wf_lex_prod [OF wf_less_than wf_lex [OF lower_well_founded]])
  moreover have "preceding \<subseteq> (less_than <*lex*> lex lower)"
    by (auto simp add: preceding_def precedes_def falls_lex)
  ultimately show ?thesis by (rule wf_subset)
qed

end
