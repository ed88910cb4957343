section \<open>From lemmas in plain HOL to a theorem about a program\<close>

theory Link
  imports GeneratorSoundness Evaluation
begin

text \<open>
  Each condition is proved as a lemma over integers and functions. A link runs the generator, unfolds
  the reading of each condition that comes out, and applies the lemma. A lemma that says anything
  weaker cannot be linked, so whatever wrote it need not be trusted.
\<close>

subsection \<open>Slices\<close>

text \<open>
  The hypotheses that a lemma keeps: the types of some symbols, and some facts. Going from the newest
  fact to the oldest, each number says how many are dropped before the next one that is kept.
\<close>

datatype slice = Slice (typed_symbols: "symbol list") (gaps: "nat list")

primrec pick :: "nat list \<Rightarrow> premise list \<Rightarrow> premise list" where
  "pick [] xs = []"
| "pick (n # ns) xs = (case drop n xs of [] \<Rightarrow> [] | y # ys \<Rightarrow> y # pick ns ys)"

definition type_premise :: "declarations \<Rightarrow> symbol \<Rightarrow> premise" where
  "type_premise d a = Typed a (dimensions (type_of d (snd a))) (cell (type_of d (snd a)))"

definition narrowed :: "declarations \<Rightarrow> slice \<Rightarrow> condition \<Rightarrow> condition" where
  "narrowed d z c =
    Condition (pick (gaps z) (facts c) @ rev (map (type_premise d) (typed_symbols z))) (goal c)"

fun sliced :: "declarations \<Rightarrow> slice list \<Rightarrow> condition list \<Rightarrow> condition list" where
  "sliced d (z # zs) (c # cs) = narrowed d z c # sliced d zs cs"
| "sliced d [] cs = cs"
| "sliced d (z # zs) [] = []"

primrec all_valid_in :: "interpretation' \<Rightarrow> history \<Rightarrow> condition list \<Rightarrow> bool" where
  "all_valid_in F h [] = True"
| "all_valid_in F h (c # cs) = (valid_in F h c \<and> all_valid_in F h cs)"

lemma all_valid_in_iff: "all_valid_in F h cs \<longleftrightarrow> (\<forall>c \<in> set cs. valid_in F h c)"
  by (induction cs) simp_all

lemma know_pick: "know F h xs \<Longrightarrow> know F h (pick ns xs)"
proof (induction ns arbitrary: xs)
  case Nil
  show ?case by simp
next
  case (Cons n ns)
  from Cons.prems have "know F h (drop n xs)" unfolding know_def by (blast dest: in_set_dropD)
  then show ?case by (cases "drop n xs") (simp_all add: Cons.IH)
qed

lemma know_types:
  assumes "typed_history d h"
  shows "know F h (map (type_premise d) xs)"
proof -
  from assms have within: "contains (cell (type_of d (snd a))) (contents h a ix)" for a ix
    by (simp add: typed_history_def typed_def contents_def)
  show ?thesis by (induction xs) (simp_all add: type_premise_def within)
qed

lemma narrowed_valid: "valid_in F h (narrowed d z c) \<Longrightarrow> typed_history d h \<Longrightarrow> valid_in F h c"
  by (auto simp add: valid_in_def narrowed_def know_pick know_types)

lemma sliced_valid_in:
  "all_valid_in F h (sliced d zs cs) \<Longrightarrow> typed_history d h \<Longrightarrow> all_valid_in F h cs"
  by (induction d zs cs rule: sliced.induct) (auto intro: narrowed_valid)

lemma sliced_valid:
  assumes "\<And>h. all_valid_in (meaning d) h (sliced d zs cs)"
  shows "all_valid d cs"
proof -
  have "all_valid_in (meaning d) h cs" if "typed_history d h" for h
    using assms [of h] that by (rule sliced_valid_in)
  then show ?thesis unfolding all_valid_def valid_def all_valid_in_iff by blast
qed

subsection \<open>The parts of a program\<close>

text \<open>As code equations, these let \<open>code_simp\<close> run the generator on a program that stays folded.\<close>

lemma program_parts:
  assumes "P = Program d ps"
  shows "declared P = d" and "procedures P = ps"
  by (simp_all add: assms)

lemma declarations_parts:
  assumes "d = Declarations ts fs"
  shows "types d = ts" and "functions' d = fs"
  by (simp_all add: assms)

subsection \<open>Links\<close>

definition function_linked :: "declarations \<Rightarrow> name \<Rightarrow> slice list \<Rightarrow> history \<Rightarrow> bool" where
  "function_linked d f zs h \<longleftrightarrow> all_valid_in (meaning d) h (sliced d zs (function_conditions d f))"

definition procedure_linked :: "program \<Rightarrow> bool \<Rightarrow> name \<Rightarrow> cuts \<Rightarrow> slice list \<Rightarrow> history \<Rightarrow> bool" where
  "procedure_linked P trusting p hints zs h \<longleftrightarrow>
    all_valid_in (meaning (declared P)) h
      (sliced (declared P) zs (procedure_conditions P trusting p hints))"

lemma function_linkedI:
  "all_valid_in (meaning d) h (computed (sliced d zs (function_conditions d f))) \<Longrightarrow>
    function_linked d f zs h"
  by (simp add: function_linked_def computed_def)

lemma procedure_linkedI:
  "all_valid_in (meaning (declared P)) h
      (computed (sliced (declared P) zs (procedure_conditions P trusting p hints))) \<Longrightarrow>
    procedure_linked P trusting p hints zs h"
  by (simp add: procedure_linked_def computed_def)

theorem function_link:
  assumes "\<And>h. function_linked d f zs h"
  shows "well_defined d f"
proof -
  have "all_valid d (function_conditions d f)"
    by (rule sliced_valid [where zs = zs]) (rule assms [unfolded function_linked_def])
  then show ?thesis by (rule function_conditions_sound)
qed

theorem procedure_link:
  assumes "well_scoped P p" and "\<And>h. procedure_linked P trusting p hints zs h"
  shows "verified P trusting p"
proof -
  have "all_valid (declared P) (procedure_conditions P trusting p hints)"
    by (rule sliced_valid [where zs = zs]) (rule assms(2) [unfolded procedure_linked_def])
  with assms(1) show ?thesis by (rule procedure_conditions_sound)
qed

subsection \<open>Reading a condition\<close>

text \<open>One goal for each condition, with one hypothesis for each fact.\<close>

lemma conditionsI:
  shows "all_valid_in F h []"
    and "valid_in F h c \<Longrightarrow> all_valid_in F h cs \<Longrightarrow> all_valid_in F h (c # cs)"
    and "holds F h unbound f \<Longrightarrow> valid_in F h (Condition [] f)"
    and "(true_premise F h x \<Longrightarrow> valid_in F h (Condition xs f)) \<Longrightarrow> valid_in F h (Condition (x # xs) f)"
  by (auto simp add: valid_in_def)

lemma contains_cases:
  "contains (Limits None None) n = True"
  "contains (Limits (Some l) None) n = (l \<le> n)"
  "contains (Limits None (Some u)) n = (n \<le> u)"
  "contains (Limits (Some l) (Some u)) n = (l \<le> n \<and> n \<le> u)"
  by (simp_all add: contains_def)

text \<open>Enough to tell positive numerals apart, and no arithmetic, which would reshape a condition.\<close>

lemma name_equality:
  fixes i :: int and m n :: num
  shows "(i = i) = True"
    and "(numeral m = (numeral n :: int)) = (m = n)"
    and "((1 :: int) = numeral n) = (Num.One = n)"
    and "(numeral m = (1 :: int)) = (m = Num.One)"
    and "(Num.One = Num.One) = True"
    and "(Num.One = Num.Bit0 n) = False"
    and "(Num.One = Num.Bit1 n) = False"
    and "(Num.Bit0 m = Num.One) = False"
    and "(Num.Bit1 m = Num.One) = False"
    and "(Num.Bit0 m = Num.Bit1 n) = False"
    and "(Num.Bit1 m = Num.Bit0 n) = False"
    and "(Num.Bit0 m = Num.Bit0 n) = (m = n)"
    and "(Num.Bit1 m = Num.Bit1 n) = (m = n)"
  by auto

text \<open>Applied to a lemma as well as to its condition, these make brackets and units immaterial.\<close>

lemma regrouping:
  "((A \<and> B) \<and> C) = (A \<and> B \<and> C)"
  "((A \<or> B) \<or> C) = (A \<or> B \<or> C)"
  "(A \<and> True) = A"
  "(True \<and> A) = A"
  "(A \<or> False) = A"
  "(False \<or> A) = A"
  "(True \<longrightarrow> A) = A"
  by blast+

lemmas reading =
  true_premise.simps for_indices.simps for_cells.simps elsewhere.simps conjunction'.simps
  is_value.simps contents_def contains_cases negate.simps opposite.simps
  value'.simps holds.simps argument_value.simps bind'.simps passing.simps update_def
  apply_unary.simps apply_binary.simps relates.simps connects.simps quantifies.simps
  list.map list.sel(1,3) fst_conv snd_conv if_True if_False numeral_One name_equality regrouping

end
