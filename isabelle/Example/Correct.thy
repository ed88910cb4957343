section \<open>The theorem about the program\<close>

theory Correct
  imports Program Conditions "Vouchsafe.Join"
begin

text \<open>
  Each link names the symbol that each variable of a lemma stands for: \<open>h m x ix\<close> is the cell \<open>ix\<close> of
  the variable \<open>x\<close> at the stamp \<open>m\<close>.
\<close>

subsection \<open>The logic function\<close>

abbreviation meaning_of_tally :: "(int \<Rightarrow> int) \<Rightarrow> int \<Rightarrow> int" where
  "meaning_of_tally b n \<equiv> meaning (declared program) 1 [\<lambda>ix. b (hd ix), \<lambda>ix. n]"

lemma types_inhabited: "no_empty_type (declared program)"
  by code_simp

lemma tally_linked:
  "function_linked (declared program) 1 [Slice [(1, 5)] [], Slice [(1, 5)] [], Slice [(1, 5)] []] h"
  apply (rule function_linkedI)
  apply compute
  apply (intro conditionsI)
  apply (unfold reading)
  apply (rule tally_range [where n = "h 1 5 []", unfolded reading]; assumption)
  apply (rule tally_variant [where n = "h 1 5 []", unfolded reading]; assumption)
  apply (rule tally_index [where n = "h 1 5 []", unfolded reading]; assumption)
  done

lemma tally_defined: "well_defined (declared program) 1"
  by (rule function_link [OF tally_linked])

lemma tally_unfolds: "unfolds_tally meaning_of_tally"
  unfolding unfolds_tally_def
proof (rule allI, rule allI, rule impI, rule impI)
  fix b :: "int \<Rightarrow> int" and n :: int
  assume "\<forall>k. 0 \<le> b k \<and> b k \<le> 9" and "0 \<le> n \<and> n \<le> 3"
  then have "arguments_typed (computed (parameter_types (declared program) 1)) [\<lambda>ix. b (hd ix), \<lambda>ix. n]"
    by compute (simp add: contains_def)
  from unfolding' [OF types_inhabited tally_defined this]
  show "n = 0 \<and> meaning_of_tally b n = 0 \<or>
      n \<noteq> 0 \<and> meaning_of_tally b n = meaning_of_tally b (n - 1) + b n"
    by compute (unfold reading)
qed

subsection \<open>The main program\<close>

lemma main_linked:
  "procedure_linked program False 1 Uncut
    [Slice [] [1], Slice [] [0], Slice [(1, 1)] [2, 0], Slice [] [0, 0, 1],
     Slice [] [1], Slice [] [0], Slice [(1, 1)] [2, 0, 0, 1], Slice [] [0, 0, 0]] h"
  apply (rule procedure_linkedI)
  apply compute
  apply (intro conditionsI)
  apply (unfold reading)
  apply (rule main_invariant_entry_i [where i = "h 2 2 []", unfolded reading]; assumption)
  apply (rule main_range_i [where i = "h 2 2 []", unfolded reading]; assumption)
  apply (rule main_invariant_entry_s [where a = "\<lambda>k. h 1 1 [k]" and i = "h 2 2 []" and s = "h 3 3 []",
        OF tally_unfolds, unfolded reading]; assumption)
  apply (rule main_index_a [where i = "h 4 2 []" and i' = "h 5 2 []", unfolded reading]; assumption)
  apply (rule main_invariant_kept_i [where i = "h 5 2 []", unfolded reading]; assumption)
  apply (rule main_range_i [where i = "h 5 2 []", unfolded reading]; assumption)
  apply (rule main_invariant_kept_s [where a = "\<lambda>k. h 1 1 [k]" and i = "h 4 2 []" and i' = "h 5 2 []"
        and s = "h 4 3 []" and s' = "h 6 3 []", OF tally_unfolds, unfolded reading]; assumption)
  apply (rule main_postcondition [where tally = meaning_of_tally and a = "\<lambda>k. h 1 1 [k]"
        and i = "h 4 2 []" and s = "h 4 3 []", unfolded reading]; assumption)
  done

lemma main_scoped: "well_scoped program 1"
  by code_simp

lemma main_verified: "verified program False 1"
  by (rule procedure_link [OF main_scoped main_linked])

theorem correct: "correct program"
proof (rule program_correct [where fs = "[1]" and ps = "[1]" and trusting = False])
  show "all_covered program [1] [1]" by code_simp
  show "\<forall>f \<in> set [1]. well_defined (declared program) f" using tally_defined by simp
  show "\<forall>p \<in> set [1]. verified program False p \<or> meets_contract program p"
    using main_verified by simp
  show "False \<longrightarrow> assumptions_hold program" by simp
qed

end
