(** Facts about shifts, masks and conversions between widths.

    The planner reads the statements in this file as it does those of [Automation/Laws.v], and a
    theory loads it only if a proof cites one. Where [m = 2 ^ n] is a premise, the planner gives
    both as numbers, or [m] as that very power. *)

Set Warnings "-deprecated-from-Coq".
From Coq Require Import ZArith.
From Vouchsafe Require Import Arithmetic.Replay Automation.Laws.
Local Open Scope Z_scope.

(** * Fields *)

(** A word whose [n] low bits are 0 shares no bit with one of [n] bits. So their [or] is a sum. *)
Lemma fields_disjoint a b n m :
  0 <= n -> m = 2 ^ n -> a mod m = 0 -> 0 <= b < m -> Z.land a b = 0.
Proof.
  intros natural power aligned small.
  rewrite (and_halves a b n m 0 b), aligned, Z.land_0_l, Z.land_0_r by lia. lia.
Qed.

(** A shift to the right and a mask take two fields apart again. *)
Lemma fields_apart a m c d : a = m * c + d -> 0 <= d < m -> a / m = c /\ a mod m = d.
Proof.
  intros sum small.
  split; symmetry; [eapply Z.div_unique_pos | eapply Z.mod_unique_pos]; eassumption.
Qed.

(** [c] is the complement of [b] in [n] bits. *)
Lemma mask_complemented a b c n m :
  0 <= n -> m = 2 ^ n -> 0 <= a < m -> c = m - 1 - b -> Z.land a c = a - Z.land a b.
Proof.
  intros natural -> small ->.
  assert (low : forall x, Z.land a x = Z.land a (x mod 2 ^ n)).
  { intros x. rewrite <- (Z.mod_small a _ small) at 1.
    now rewrite <- !Z.land_ones, <- Z.land_assoc, (Z.land_comm (Z.ones n)). }
  replace (2 ^ n - 1 - b) with (Z.lnot b + 1 * 2 ^ n) by (unfold Z.lnot; lia).
  rewrite low, Z_mod_plus_full, <- low.
  pose proof (or_from_and (Z.land a b) (Z.land a (Z.lnot b))) as sum.
  rewrite <- Z.land_lor_distr_r, Z.lor_lnot_diag, Z.land_m1_r in sum.
  enough (Z.land (Z.land a b) (Z.land a (Z.lnot b)) = 0) by lia.
  rewrite (Z.land_comm a (Z.lnot b)), Z.land_assoc, <- (Z.land_assoc a), Z.land_lnot_diag.
  now rewrite Z.land_0_r.
Qed.

(** * Shifts and rotations *)

(** A shift to the left loses the high bits. Each half of a rotation is then a field. *)
Lemma shift_wraps p w a m k : 0 < m -> 0 < k -> w = m * k -> p = m * a -> p mod w = m * (a mod k).
Proof. intros ? ? -> ->. apply Z.mul_mod_distr_l; lia. Qed.

(** A shift by less than the width keeps its bit. *)
Lemma shift_fits k n m : 0 <= k < n -> m = 2 ^ n -> 2 * 2 ^ k <= m.
Proof. intros inside ->. rewrite <- Z.pow_succ_r by lia. apply Z.pow_le_mono_r; lia. Qed.

(** * Conversions *)

(** To a narrower modular type. *)
Lemma modulus_narrowed a w m k : 0 < m -> 0 < k -> w = m * k -> (a mod w) mod m = a mod m.
Proof.
  intros ? ? ->. rewrite Z.rem_mul_r, (Z.mul_comm m), Z_mod_plus_full, Z.mod_mod; lia.
Qed.

(** From a signed type to a modular one. *)
Lemma negative_wraps a m : 0 - m <= a < 0 -> a / m = 0 - 1 /\ a mod m = a + m.
Proof. intros. apply fields_apart; lia. Qed.

(** * The algebra of [xor] *)

Lemma xor_commutes a b : Z.lxor a b = Z.lxor b a.
Proof. apply Z.lxor_comm. Qed.

Lemma xor_associates a b c : Z.lxor (Z.lxor a b) c = Z.lxor a (Z.lxor b c).
Proof. apply Z.lxor_assoc. Qed.

Lemma xor_cancels a b c d : c = Z.lxor a b -> d = b -> Z.lxor c d = a.
Proof. intros -> ->. now rewrite Z.lxor_assoc, Z.lxor_nilpotent, Z.lxor_0_r. Qed.
