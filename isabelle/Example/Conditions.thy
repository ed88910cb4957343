section \<open>The conditions of the program, over the integers\<close>

theory Conditions
  imports Main
begin

text \<open>Nothing here knows of the library. The logic function is a parameter that unfolds as it should.\<close>

subsection \<open>The logic function\<close>

lemma tally_range:
  fixes n :: int
  assumes "0 \<le> n \<and> n \<le> 3"
  shows "n \<noteq> 0 \<longrightarrow> 0 \<le> n - 1 \<and> n - 1 \<le> 3"
  using assms by linarith

lemma tally_variant:
  fixes n :: int
  assumes "0 \<le> n \<and> n \<le> 3"
  shows "n \<noteq> 0 \<longrightarrow> 0 \<le> n \<and> n - 1 < n"
  using assms by linarith

lemma tally_index:
  fixes n :: int
  assumes "0 \<le> n \<and> n \<le> 3"
  shows "n \<noteq> 0 \<longrightarrow> 1 \<le> n \<and> n \<le> 3"
  using assms by linarith

definition unfolds_tally :: "((int \<Rightarrow> int) \<Rightarrow> int \<Rightarrow> int) \<Rightarrow> bool" where
  "unfolds_tally tally \<longleftrightarrow>
    (\<forall>b n. (\<forall>k. 0 \<le> b k \<and> b k \<le> 9) \<longrightarrow> 0 \<le> n \<and> n \<le> 3 \<longrightarrow>
      n = 0 \<and> tally b n = 0 \<or> n \<noteq> 0 \<and> tally b n = tally b (n - 1) + b n)"

lemma tally_unfold:
  assumes "unfolds_tally tally" and "\<forall>k. 0 \<le> b k \<and> b k \<le> 9" and "0 \<le> n \<and> n \<le> 3"
  shows "n = 0 \<and> tally b n = 0 \<or> n \<noteq> 0 \<and> tally b n = tally b (n - 1) + b n"
  by (rule assms(1) [unfolded unfolds_tally_def, THEN spec, THEN spec, THEN mp, THEN mp,
        OF assms(2,3)])

subsection \<open>The main program\<close>

lemma main_invariant_entry_i:
  fixes i :: int
  assumes "i = 0"
  shows "0 \<le> i \<and> i \<le> 3"
  using assms by linarith

text \<open>The invariant passes \<open>i\<close> to the function, on entry and again after each round.\<close>

lemma main_range_i:
  fixes i :: int
  assumes "0 \<le> i \<and> i \<le> 3"
  shows "0 \<le> i \<and> i \<le> 3"
  by (rule assms)

lemma main_invariant_entry_s:
  fixes a :: "int \<Rightarrow> int" and i s :: int
  assumes "unfolds_tally tally" and "\<forall>k. 0 \<le> a k \<and> a k \<le> 9" and "i = 0" and "s = 0"
  shows "s = tally a i"
proof -
  from assms(3) have "0 \<le> i \<and> i \<le> 3" by linarith
  from tally_unfold [OF assms(1,2) this] assms(3,4) show ?thesis by simp
qed

lemma main_index_a:
  fixes i i' :: int
  assumes "0 \<le> i \<and> i \<le> 3" and "i < 3" and "i' = i + 1"
  shows "1 \<le> i' \<and> i' \<le> 3"
  using assms by linarith

lemma main_invariant_kept_i:
  fixes i :: int
  assumes "1 \<le> i \<and> i \<le> 3"
  shows "0 \<le> i \<and> i \<le> 3"
  using assms by linarith

lemma main_invariant_kept_s:
  fixes a :: "int \<Rightarrow> int" and i i' s s' :: int
  assumes "unfolds_tally tally" and "\<forall>k. 0 \<le> a k \<and> a k \<le> 9"
    and "s = tally a i" and "i' = i + 1" and "1 \<le> i' \<and> i' \<le> 3" and "s' = s + a i'"
  shows "s' = tally a i'"
proof -
  from assms(5) have inside: "0 \<le> i' \<and> i' \<le> 3" and "i' \<noteq> 0" by linarith+
  with tally_unfold [OF assms(1,2) inside] have "tally a i' = tally a (i' - 1) + a i'" by blast
  with assms(3,4,6) show ?thesis by simp
qed

lemma main_postcondition:
  fixes tally :: "(int \<Rightarrow> int) \<Rightarrow> int \<Rightarrow> int" and a :: "int \<Rightarrow> int" and i s :: int
  assumes "0 \<le> i \<and> i \<le> 3" and "s = tally a i" and "i \<ge> 3"
  shows "s = tally a 3"
proof -
  from assms(1,3) have "i = 3" by linarith
  with assms(2) show ?thesis by simp
qed

end
