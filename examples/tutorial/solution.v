From Vouchsafe Require Import Automation.Tactics.
Require Import Conditions Unfolding.

Lemma no_power_is_a_multiple n : 0 <= n -> 2 ^ n mod 3 <> 0.
Proof.
  revert n. apply natlike_ind.
  - discriminate.
  - intros n natural so_far.
    rewrite Z.pow_succ_r by exact natural.
    Z.div_mod_to_equations. lia.
Qed.

Lemma main_postcondition_p_proof : main_postcondition_p.
Proof.
  unfold main_postcondition_p. intros.
  rewrite postcondition_p_n. apply no_power_is_a_multiple. lia.
Qed.
