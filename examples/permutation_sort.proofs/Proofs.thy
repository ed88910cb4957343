(* permutation_sort.mspark *)
(* Proofs by hand. This file is yours: vouchsafe only ever adds to its end. So it has no `end`, which
   vouchsafe supplies when it reads the file.

   Replace each `oops` by a proof, keeping the lemma's name and statement. You may add lemmas and
   definitions, and import Complex_Main and theories of HOL-Library. *)

theory Proofs
  imports Main
begin

abbreviation quot :: "int \<Rightarrow> int \<Rightarrow> int" where
  "quot a b \<equiv> sgn a * sgn b * (abs a div abs b)"

abbreviation rem :: "int \<Rightarrow> int \<Rightarrow> int" where
  "rem a b \<equiv> sgn a * (abs a mod abs b)"

text \<open>How often \<open>v\<close> occurs in one cell.\<close>

definition occurs :: "int \<Rightarrow> int \<Rightarrow> int" where
  "occurs v x = (if x = v then 1 else 0)"

text \<open>\<open>c n\<close> counts \<open>v\<close> in the first \<open>n\<close> cells of \<open>a\<close>.\<close>

definition counts :: "(int \<Rightarrow> int) \<Rightarrow> int \<Rightarrow> (int \<Rightarrow> int) \<Rightarrow> bool" where
  "counts a v c \<longleftrightarrow> c 0 = 0 \<and> (\<forall>n. 1 \<le> n \<and> n \<le> 1000 \<longrightarrow> c n = c (n - 1) + occurs v (a n))"

text \<open>Writing one cell takes its old value out of the count, and puts the new one in.\<close>

lemma count_after_write:
  assumes old: "counts a v c" and new: "counts b v d"
    and i: "1 \<le> i" and rest: "\<forall>k. k \<noteq> i \<longrightarrow> b k = a k" and "0 \<le> n"
  shows "n \<le> 1000 \<Longrightarrow> d n = c n + (if i \<le> n then occurs v (b i) - occurs v (a i) else 0)"
  using \<open>0 \<le> n\<close>
proof (induction n rule: int_ge_induct)
  case base
  from old new i show ?case by (simp add: counts_def)
next
  case (step n)
  with old new have "c (n + 1) = c n + occurs v (a (n + 1))"
    and "d (n + 1) = d n + occurs v (b (n + 1))"
    unfolding counts_def by (auto dest!: spec [of _ "n + 1"])
  with step rest show ?case by (cases "n + 1 = i") auto
qed

(* permutation_sort.mspark:17:12  postcondition: (for all V in Integer => Count (A, V, A'Last) = Count (A'Old, V, A'Last)) *)
lemma swap_postcondition_a_proof:
  fixes count :: "(int \<Rightarrow> int) \<Rightarrow> int \<Rightarrow> int \<Rightarrow> int"
    and a a_2 a_3 :: "int \<Rightarrow> int" and i j held :: int
  assumes count_unfold: "\<forall>(a :: int \<Rightarrow> int) (v :: int) (n :: int).
        (\<forall>k :: int. - 2147483648 \<le> a k \<and> a k \<le> 2147483647) \<longrightarrow>
        - 2147483648 \<le> v \<and> v \<le> 2147483647 \<longrightarrow>
        0 \<le> n \<and> n \<le> 1000 \<longrightarrow>
        (n = 0 \<and> count a v n = 0) \<or>
        (n \<noteq> 0 \<and> count a v n = count a v (n - 1) + (if a n = v then 1 else 0))"
    and count_equal: "\<forall>(a :: int \<Rightarrow> int) (a_2 :: int \<Rightarrow> int) (v :: int) (n :: int).
        (\<forall>k1 :: int.
           1 \<le> k1 \<and> k1 \<le> 1000 \<longrightarrow> a k1 = a_2 k1) \<longrightarrow>
        count a v n = count a_2 v n"
    and a_type: "\<forall>k :: int. - 2147483648 \<le> a k \<and> a k \<le> 2147483647"  (* A : Vector *)
    and a_2_type: "\<forall>k :: int. - 2147483648 \<le> a_2 k \<and> a_2 k \<le> 2147483647"  (* A : Vector *)
    and a_3_type: "\<forall>k :: int. - 2147483648 \<le> a_3 k \<and> a_3 k \<le> 2147483647"  (* A : Vector *)
    and i_type: "1 \<le> i \<and> i \<le> 1000"  (* I : Index *)
    and j_type: "1 \<le> j \<and> j \<le> 1000"  (* J : Index *)
    and held_type: "- 2147483648 \<le> held \<and> held \<le> 2147483647"  (* Held : Integer *)
    and held_def: "held = a i"                   (* assignment to Held, line 18 *)
    and a_2_def: "a_2 i = a j"                   (* assignment to A, line 20 *)
    and a_2_rest: "\<forall>k :: int. k \<noteq> i \<longrightarrow> a_2 k = a k"  (* the rest of A, line 20 *)
    and a_3_def: "a_3 j = held"                  (* assignment to A, line 21 *)
    and a_3_rest: "\<forall>k :: int. k \<noteq> j \<longrightarrow> a_3 k = a_2 k"  (* the rest of A, line 21 *)
    and postcondition_a_i: "a_3 i = a j"         (* postcondition check, line 15 *)
    and postcondition_a_j: "a_3 j = a i"         (* postcondition check, line 15 *)
    and postcondition_i_j: "\<forall>k :: int.
        1 \<le> k \<and> k \<le> 1000 \<longrightarrow>
        k \<noteq> i \<and> k \<noteq> j \<longrightarrow>
        a_3 k = a k"                             (* postcondition check, line 16 *)
  shows "\<forall>v :: int.
      - 2147483648 \<le> v \<and> v \<le> 2147483647 \<longrightarrow>
      count a_3 v 1000 = count a v 1000"
proof (intro allI impI)
  fix v :: int
  assume v: "- 2147483648 \<le> v \<and> v \<le> 2147483647"
  have counts: "counts b v (count b v)" if b: "\<forall>k. - 2147483648 \<le> b k \<and> b k \<le> 2147483647" for b
  proof -
    note unfolded = count_unfold [THEN spec, THEN spec, THEN spec, THEN mp, OF b, THEN mp, OF v]
    have "count b v n = count b v (n - 1) + occurs v (b n)" if "1 \<le> n \<and> n \<le> 1000" for n
      using unfolded [of n] that unfolding occurs_def by linarith
    moreover from unfolded [of 0] have "count b v 0 = 0" by simp
    ultimately show ?thesis unfolding counts_def by blast
  qed
  have unmoved: "a_2 j = a j" using a_2_def a_2_rest by (cases "j = i") simp_all
  from count_after_write [OF counts [OF a_type] counts [OF a_2_type] _ a_2_rest, of 1000]
    count_after_write [OF counts [OF a_2_type] counts [OF a_3_type] _ a_3_rest, of 1000]
  show "count a_3 v 1000 = count a v 1000"
    using i_type j_type by (simp add: a_3_def held_def a_2_def unmoved)
qed
