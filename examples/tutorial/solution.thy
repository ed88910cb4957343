(* thirds.while *)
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

lemma no_power_is_a_multiple: "(2 :: int) ^ n mod 3 \<noteq> 0"
proof (induction n)
  case (Suc n)
  have "x mod 3 \<noteq> 0 \<Longrightarrow> 2 * x mod 3 \<noteq> 0" for x :: int by presburger
  from this [OF Suc.IH] show ?case by simp
qed simp

(* thirds.while:11:15  postcondition: p % 3 != 0 *)
lemma main_postcondition_p_proof:
  fixes n i i_2 p p_2 :: int
  assumes pre_n: "n \<ge> 0"                  (* precondition, line 1 *)
    and i_def: "i = 0"                        (* assignment to i, line 2 *)
    and p_def: "p = 1"                        (* assignment to p, line 3 *)
    and range_i: "0 \<le> i"                  (* range check, line 5 *)
    and invariant_entry_p_i: "p = 2 ^ nat i"  (* invariant entry check, line 5 *)
    and invariant_entry_i_n: "i \<le> n"      (* invariant entry check, line 5 *)
    and range_i_2: "0 \<le> i_2"              (* range check, line 5 *)
    and inv_p_i: "p_2 = 2 ^ nat i_2"          (* invariant, line 5 *)
    and inv_i_n: "i_2 \<le> n"                (* invariant, line 5 *)
    and test_i_n: "i_2 \<ge> n"               (* test, line 4 *)
    and range_n: "0 \<le> n"                  (* range check, line 11 *)
    and postcondition_p_n: "p_2 = 2 ^ nat n"  (* postcondition check, line 11 *)
  shows "p_2 mod 3 \<noteq> 0"
proof -
  show ?thesis unfolding postcondition_p_n by (rule no_power_is_a_multiple)
qed
