(** Facts about the operators that linear arithmetic does not know.

    The planner reads the statements in this file, picks the instances that a
    proof needs, and hands them to [linear]. So each statement keeps to
    integers, comparisons, [/\], [\/] and [->]. *)

Set Warnings "-deprecated-from-Coq".
From Coq Require Import ZArith.
From Vouchsafe Require Import Arithmetic.Replay.
Local Open Scope Z_scope.

(** * Absolute value, minimum and maximum *)

Lemma abs_cases a : 0 <= a /\ Z.abs a = a \/ a < 0 /\ Z.abs a = 0 - a.
Proof. lia. Qed.

Lemma abs_bounds a : a <= Z.abs a /\ 0 - a <= Z.abs a.
Proof. lia. Qed.

Lemma min_cases a b : a <= b /\ Z.min a b = a \/ b < a /\ Z.min a b = b.
Proof. lia. Qed.

Lemma min_bounds a b : Z.min a b <= a /\ Z.min a b <= b.
Proof. lia. Qed.

Lemma max_cases a b : b <= a /\ Z.max a b = a \/ a < b /\ Z.max a b = b.
Proof. lia. Qed.

Lemma max_bounds a b : a <= Z.max a b /\ b <= Z.max a b.
Proof. lia. Qed.

(** * Products *)

Lemma product_sign a b : 0 <= a -> 0 <= b -> 0 <= a * b.
Proof. nia. Qed.

Lemma square_sign a : 0 <= a * a.
Proof. nia. Qed.

Lemma product_zero a b : a = 0 -> a * b = 0.
Proof. nia. Qed.

(** * Division that floors *)

Lemma floored a b : 0 < b -> a = b * (a / b) + a mod b /\ 0 <= a mod b < b.
Proof. split; [apply Z.div_mod | apply Z.mod_pos_bound]; lia. Qed.

Lemma floored_by_negative a b : b < 0 -> a = b * (a / b) + a mod b /\ b < a mod b <= 0.
Proof. split; [apply Z.div_mod | apply Z.mod_neg_bound]; lia. Qed.

Lemma floored_size a b : 0 < b -> 0 <= a -> 0 <= a / b <= a /\ a mod b <= a.
Proof. pose proof (floored a b). intros. assert (0 <= a / b); nia. Qed.

Lemma floored_small a b : 0 <= a < b -> a / b = 0 /\ a mod b = a.
Proof. split; [apply Z.div_small | apply Z.mod_small]; assumption. Qed.

Lemma floored_once a b : b <= a < 2 * b -> a / b = 1 /\ a mod b = a - b.
Proof. pose proof (floored a b). intros. assert (a / b = 1); nia. Qed.

(** * Division that truncates *)

Lemma truncated a b : 0 < b -> 0 <= a -> a = b * Z.quot a b + Z.rem a b /\ 0 <= Z.rem a b < b.
Proof. split; [apply Z.quot_rem' | apply Z.rem_bound_pos; assumption]. Qed.

Lemma truncated_negative a b : 0 < b -> a <= 0 -> a = b * Z.quot a b + Z.rem a b /\ 0 - b < Z.rem a b <= 0.
Proof. Z.quot_rem_to_equations. lia. Qed.

Lemma truncated_by_negative a b :
  b < 0 -> a = b * Z.quot a b + Z.rem a b /\ (0 <= a /\ 0 <= Z.rem a b < 0 - b \/ a < 0 /\ b < Z.rem a b <= 0).
Proof. Z.quot_rem_to_equations. lia. Qed.

Lemma truncated_size a b : b <> 0 -> 0 <= a /\ 0 - a <= Z.quot a b <= a \/ a < 0 /\ a <= Z.quot a b <= 0 - a.
Proof.
  intros nonzero. enough (Z.abs (Z.quot a b) <= Z.abs a) by lia.
  rewrite <- Z.quot_abs by exact nonzero. apply Z.quot_le_upper_bound; nia.
Qed.

Lemma truncated_as_floored a b : 0 < b -> 0 <= a -> Z.quot a b = a / b /\ Z.rem a b = a mod b.
Proof. split; [apply Z.quot_div_nonneg | apply Z.rem_mod_nonneg]; assumption. Qed.

(** * Powers *)

Lemma power_zero a n : n = 0 -> a ^ n = 1.
Proof. intros ->. reflexivity. Qed.

Lemma power_positive a n : 0 < a -> 0 <= n -> 0 < a ^ n.
Proof. apply Z.pow_pos_nonneg. Qed.

Lemma power_natural a n : 0 <= a -> 0 <= a ^ n.
Proof. apply Z.pow_nonneg. Qed.

Lemma power_next a m n : 0 <= m -> n = m + 1 -> a ^ n = a * a ^ m.
Proof. intros natural ->. apply Z.pow_succ_r, natural. Qed.

Lemma power_step a n : 0 < n -> a ^ n = a * a ^ (n - 1).
Proof. intros. apply power_next; lia. Qed.

Lemma power_monotone a m n : 0 < a -> m <= n -> a ^ m <= a ^ n.
Proof. apply Z.pow_le_mono_r. Qed.

Lemma power_grows a n : 1 < a -> 0 <= n -> n < a ^ n.
Proof. apply Z.pow_gt_lin_r. Qed.

Lemma power_sum a m n k : 0 <= m -> 0 <= n -> k = m + n -> a ^ k = a ^ m * a ^ n.
Proof. intros ? ? ->. apply Z.pow_add_r; assumption. Qed.

Lemma power_even a n b m : b = a * a -> 0 <= m -> n = 2 * m -> a ^ n = b ^ m.
Proof. intros -> ? ->. rewrite Z.pow_mul_r, Z.pow_2_r; lia. Qed.

Lemma power_odd a n b m : b = a * a -> 0 <= m -> n = 2 * m + 1 -> a ^ n = a * b ^ m.
Proof. intros. rewrite (power_next a (2 * m) n), (power_even a (2 * m) b m); lia. Qed.

(** * Bit operations *)

Lemma or_from_and a b : Z.lor a b = a + b - Z.land a b.
Proof.
  assert (split : forall x y, x = Z.ldiff x y + Z.land x y).
  { intros x y. rewrite Z.add_nocarry_lxor; apply Z.bits_inj'; intros n _;
      rewrite ?Z.lxor_spec, !Z.land_spec, Z.ldiff_spec, ?Z.bits_0;
      destruct (Z.testbit x n), (Z.testbit y n); reflexivity. }
  enough (Z.ldiff (Z.lor a b) b = Z.ldiff a b /\ Z.land (Z.lor a b) b = b)
    by (pose proof (split a b); pose proof (split (Z.lor a b) b); lia).
  split; apply Z.bits_inj'; intros n _; rewrite ?Z.ldiff_spec, ?Z.land_spec, Z.lor_spec;
    destruct (Z.testbit a n), (Z.testbit b n); reflexivity.
Qed.

Lemma xor_from_and a b : Z.lxor a b = a + b - 2 * Z.land a b.
Proof.
  enough (Z.lor (Z.lxor a b) (Z.land a b) = Z.lor a b /\ Z.land (Z.lxor a b) (Z.land a b) = 0)
    by (pose proof (or_from_and a b); pose proof (or_from_and (Z.lxor a b) (Z.land a b)); lia).
  split; apply Z.bits_inj'; intros n _; rewrite ?Z.lor_spec, !Z.land_spec, Z.lxor_spec, ?Z.bits_0;
    destruct (Z.testbit a n), (Z.testbit b n); reflexivity.
Qed.

Lemma and_commutes a b : Z.land a b = Z.land b a.
Proof. apply Z.land_comm. Qed.

Lemma and_same a b : a = b -> Z.land a b = a.
Proof. intros <-. apply Z.land_diag. Qed.

Lemma and_bounds a b : 0 <= a -> 0 <= Z.land a b <= a.
Proof.
  intros natural. split; [apply Z.land_nonneg; tauto |].
  apply Z.ldiff_le; [exact natural |]. apply Z.bits_inj'. intros n _.
  rewrite Z.ldiff_spec, Z.land_spec, Z.bits_0. destruct (Z.testbit a n), (Z.testbit b n); reflexivity.
Qed.

(** [m] is a mask of the [n] lowest bits. *)
Lemma and_mask a b n m : 0 <= n -> m = 2 ^ n -> b = m - 1 -> Z.land a b = a mod m.
Proof. intros natural -> ->. rewrite <- Z.land_ones, Z.ones_equiv by exact natural. reflexivity. Qed.

(** [c] holds the bits of [b] from the [n]th up, and [d] those below. *)
Lemma and_halves a b n m c d :
  0 <= n -> m = 2 ^ n -> b = m * c + d -> 0 <= d < m -> Z.land a b = m * Z.land (a / m) c + Z.land (a mod m) d.
Proof.
  intros natural -> halves small.
  rewrite (Z.div_unique_pos b _ c d small halves), (Z.mod_unique_pos b _ c d small halves).
  rewrite (Z.div_mod (Z.land a b) (2 ^ n)) at 1 by lia.
  rewrite <- !Z.shiftr_div_pow2, Z.shiftr_land, <- !Z.land_ones by exact natural. f_equal.
  apply Z.bits_inj'. intros k _. rewrite !Z.land_spec.
  destruct (Z.testbit a k), (Z.testbit b k), (Z.testbit (Z.ones n) k); reflexivity.
Qed.

Lemma or_fits a b n m : 0 <= n -> m = 2 ^ n -> 0 <= a < m -> 0 <= b < m -> a + b - Z.land a b < m.
Proof.
  intros natural -> small_a small_b. rewrite <- or_from_and.
  rewrite <- (Z.mod_small a _ small_a), <- (Z.mod_small b _ small_b).
  rewrite <- !Z.land_ones, <- Z.land_lor_distr_l, Z.land_ones by exact natural.
  apply Z.mod_pos_bound. lia.
Qed.
