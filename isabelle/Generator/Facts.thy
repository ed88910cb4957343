section \<open>What a proof knows, and what it has to show\<close>

theory Facts
  imports "../Core/Preservation"
begin

text \<open>
  The generator names each value that a variable takes. A symbol is a variable with a stamp, written
  as a read at the moment of that number, so a history gives a value to every symbol. The readings
  here unfold to what a person would write.
\<close>

type_synonym symbol = "moment \<times> variable"

text \<open>
  \<open>Typed\<close>: every cell lies in the range. \<open>Kept\<close>: the other cells of the new symbol are those of the
  old one. \<open>Either\<close>: what one of two paths learnt, oldest first. Of the dimensions in \<open>Typed\<close> and
  \<open>Same\<close>, only their number matters.
\<close>

datatype premise =
    Holds formula
  | Typed symbol "(bound \<times> bound) list" range'
  | Stored symbol "term' list" term'
  | Kept symbol symbol "term' list"
  | Filled symbol "(term' \<times> term') list" "binder' list" term'
  | Same symbol symbol "(bound \<times> bound) list"
  | Either "premise list" "premise list"

text \<open>The facts stand newest first.\<close>

datatype condition = Condition (facts: "premise list") (goal: formula)

primrec for_indices :: "'a list \<Rightarrow> (int list \<Rightarrow> bool) \<Rightarrow> bool" where
  "for_indices [] A = A []"
| "for_indices (e # es) A = (\<forall>k. for_indices es (\<lambda>ix. A (k # ix)))"

primrec for_cells :: "(int \<times> int) list \<Rightarrow> (int list \<Rightarrow> bool) \<Rightarrow> bool" where
  "for_cells [] A = A []"
| "for_cells (e # es) A = (\<forall>k. fst e \<le> k \<and> k \<le> snd e \<longrightarrow> for_cells es (\<lambda>ix. A (k # ix)))"

fun elsewhere :: "int list \<Rightarrow> int list \<Rightarrow> bool" where
  "elsewhere (k # ks) (i # ix) = (k \<noteq> i \<or> elsewhere ks ix)"
| "elsewhere [] ix = False"
| "elsewhere (k # ks) [] = False"

primrec conjunction' :: "bool list \<Rightarrow> bool" where
  "conjunction' [] = True"
| "conjunction' (z # zs) = (z \<and> conjunction' zs)"

text \<open>\<open>n\<close> is the value of the term, said with one case for each branch of a conditional.\<close>

fun is_value :: "interpretation' \<Rightarrow> history \<Rightarrow> bindings \<Rightarrow> int \<Rightarrow> term' \<Rightarrow> bool" where
  "is_value F h b n (Cond f t u) =
    (holds F h b f \<and> is_value F h b n t \<or> holds F h b (negate f) \<and> is_value F h b n u)"
| "is_value F h b n t = (n = value' F h b t)"

definition contents :: "history \<Rightarrow> symbol \<Rightarrow> cells" where
  "contents h a = h (fst a) (snd a)"

primrec true_premise :: "interpretation' \<Rightarrow> history \<Rightarrow> premise \<Rightarrow> bool" where
  "true_premise F h (Holds f) = holds F h unbound f"
| "true_premise F h (Typed a es r) = for_indices es (\<lambda>ix. contains r (contents h a ix))"
| "true_premise F h (Stored a ts t) =
    is_value F h unbound (contents h a (map (value' F h unbound) ts)) t"
| "true_premise F h (Kept a a' ts) =
    for_indices ts
      (\<lambda>ix. elsewhere ix (map (value' F h unbound) ts) \<longrightarrow> contents h a ix = contents h a' ix)"
| "true_premise F h (Filled a ls ks t) =
    for_cells (map (\<lambda>l. (value' F h unbound (fst l), value' F h unbound (snd l))) ls)
      (\<lambda>ix. is_value F h (bind' ks ix unbound) (contents h a ix) t)"
| "true_premise F h (Same a a' es) = for_indices es (\<lambda>ix. contents h a ix = contents h a' ix)"
| "true_premise F h (Either xs ys) =
    (conjunction' (map (true_premise F h) xs) \<or> conjunction' (map (true_premise F h) ys))"

definition know :: "interpretation' \<Rightarrow> history \<Rightarrow> premise list \<Rightarrow> bool" where
  "know F h xs \<longleftrightarrow> (\<forall>x \<in> set xs. true_premise F h x)"

definition valid_in :: "interpretation' \<Rightarrow> history \<Rightarrow> condition \<Rightarrow> bool" where
  "valid_in F h c \<longleftrightarrow> (know F h (facts c) \<longrightarrow> holds F h unbound (goal c))"

definition valid :: "declarations \<Rightarrow> condition \<Rightarrow> bool" where
  "valid d c \<longleftrightarrow> (\<forall>h. typed_history d h \<longrightarrow> valid_in (meaning d) h c)"

lemma know_simps [simp]:
  "know F h []"
  "know F h (x # xs) \<longleftrightarrow> true_premise F h x \<and> know F h xs"
  "know F h (xs @ ys) \<longleftrightarrow> know F h xs \<and> know F h ys"
  "know F h (rev xs) \<longleftrightarrow> know F h xs"
  unfolding know_def by auto

lemma conjunction_know [simp]: "conjunction' (map (true_premise F h) xs) \<longleftrightarrow> know F h xs"
  by (induction xs) simp_all

lemma is_value_iff: "is_value F h b n t \<longleftrightarrow> n = value' F h b t"
  by (induction F h b n t rule: is_value.induct) simp_all

lemma for_indices_intro: "(\<And>ix. A ix) \<Longrightarrow> for_indices es A"
  by (induction es arbitrary: A) simp_all

lemma for_indices_True [simp]: "for_indices es (\<lambda>ix. True)"
  by (induction es) simp_all

lemma for_cells_intro:
  "(\<And>ix. in_limits s es ix \<Longrightarrow> A ix) \<Longrightarrow>
    for_cells (map (\<lambda>e. (bound_value s (fst e), bound_value s (snd e))) es) A"
proof (induction es arbitrary: A)
  case Nil
  have "A []" by (rule Nil.prems) simp
  then show ?case by simp
next
  case (Cons e es)
  have "for_cells (map (\<lambda>e. (bound_value s (fst e), bound_value s (snd e))) es) (\<lambda>ix. A (k # ix))"
    if k: "bound_value s (fst e) \<le> k \<and> k \<le> bound_value s (snd e)" for k
  proof (rule Cons.IH)
    fix ix
    assume "in_limits s es ix"
    with k have "in_limits s (e # es) (k # ix)" by simp
    then show "A (k # ix)" by (rule Cons.prems)
  qed
  then show ?case by simp
qed

lemma not_elsewhere [simp]: "\<not> elsewhere ix ix"
  by (induction ix) simp_all

end
