section \<open>What every theory uses: names and tables\<close>

theory Base
  imports Main
begin

text \<open>
  Trusted, as far as the semantics looks declarations up.

  Names are those of the Coq library, by one rule: a name that Isabelle already uses, as a keyword
  or in Main, takes a prime.
\<close>

text \<open>Every name is a positive integer. The simplifier leaves those alone, as it does not naturals.\<close>

type_synonym name = int

text \<open>Like the update of Main, but the simplifier unfolds it only where a proof asks for that.\<close>

definition update :: "(name \<Rightarrow> 'a) \<Rightarrow> name \<Rightarrow> 'a \<Rightarrow> name \<Rightarrow> 'a" where
  "update f x v y = (if y = x then v else f y)"

definition without :: "name list \<Rightarrow> name list \<Rightarrow> name list" where
  "without xs ys = filter (\<lambda>x. x \<notin> set ys) xs"

text \<open>A table is a list of entries, and \<open>z\<close> stands for a missing one.\<close>

primrec find' :: "'b \<Rightarrow> ('a \<times> 'b) list \<Rightarrow> 'a \<Rightarrow> 'b" where
  "find' z [] x = z"
| "find' z (e # es) x = (if x = fst e then snd e else find' z es x)"

lemma update_same [simp]: "update f x v x = v"
  by (simp add: update_def)

lemma update_other [simp]: "y \<noteq> x \<Longrightarrow> update f x v y = f y"
  by (simp add: update_def)

lemma set_without [simp]: "set (without xs ys) = set xs - set ys"
  unfolding without_def by auto

lemma find_unlisted: "x \<notin> set (map fst es) \<Longrightarrow> find' z es x = z"
  by (induction es) auto

lemma find_tabulated: "find' z (map (\<lambda>y. (y, f y)) ys) x = (if x \<in> set ys then f x else z)"
  by (induction ys) auto

end
