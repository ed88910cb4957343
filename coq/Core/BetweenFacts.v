(** * The quantifiers of [Between] mean "for all" and "for some" *)

Set Warnings "-deprecated-from-Coq".
From Coq Require Import ZArith.
From Vouchsafe Require Import Arithmetic.Replay.
From Vouchsafe Require Export Core.Between.
Local Open Scope Z_scope.

Lemma all_from_cases count p : forall lo,
  if all_from count lo p
  then forall k, lo <= k < lo + Z.of_nat count -> p k = true
  else exists k, lo <= k < lo + Z.of_nat count /\ p k = false.
Proof.
  induction count as [| rest IH]; intros lo; cbn [all_from].
  - lia.
  - specialize (IH (lo + 1)). destruct (p lo) eqn:first.
    + destruct (all_from rest (lo + 1) p).
      * intros k inside. destruct (Z.eq_dec k lo) as [-> | later]; [exact first | apply IH; lia].
      * destruct IH as (k & inside & fails). exists k. split; [lia | exact fails].
    + exists lo. split; [lia | exact first].
Qed.

(** [Z2Nat.id] rests on the order on [nat], whose proofs every audit would then walk. *)
Lemma count_spec n : 0 <= n /\ Z.of_nat (Z.to_nat n) = n \/ n <= 0 /\ Z.of_nat (Z.to_nat n) = 0.
Proof.
  assert (sum : forall a b, Z.of_nat (a + b) = Z.of_nat a + Z.of_nat b).
  { induction a as [| a IH]; intros b; [reflexivity |]. cbn [Nat.add]. rewrite !Nat2Z.inj_succ, IH.
    unfold Z.succ. linear. }
  assert (scaled : forall p a, Z.of_nat (Pos.iter_op Nat.add p a) = Zpos p * Z.of_nat a).
  { induction p as [p IH | p IH |]; intros a; cbn [Pos.iter_op];
      rewrite ?sum, ?IH, ?sum; [rewrite Pos2Z.inj_xI | rewrite (Pos2Z.inj_xO p) |]; linear. }
  destruct n as [| p | p]; [now left | left | now right].
  split; [easy |]. unfold Z.to_nat, Pos.to_nat. rewrite scaled. apply Z.mul_1_r.
Qed.

Lemma all_between_cases lo hi p :
  if all_between lo hi p
  then forall k, lo <= k <= hi -> p k = true
  else exists k, lo <= k <= hi /\ p k = false.
Proof.
  unfold all_between. pose proof (all_from_cases (Z.to_nat (hi - lo + 1)) p lo) as cases.
  pose proof (count_spec (hi - lo + 1)) as count. destruct (all_from _ lo p).
  - intros k inside. apply cases. linear.
  - destruct cases as (k & inside & fails). exists k. split; [linear | exact fails].
Qed.

Lemma some_between_cases lo hi p :
  if some_between lo hi p
  then exists k, lo <= k <= hi /\ p k = true
  else forall k, lo <= k <= hi -> p k = false.
Proof.
  unfold some_between. pose proof (all_between_cases lo hi (fun k => negb (p k))) as cases.
  destruct (all_between lo hi _); cbn.
  - intros k inside. apply Bool.negb_true_iff, cases, inside.
  - destruct cases as (k & inside & holds). exists k.
    split; [exact inside | apply Bool.negb_false_iff, holds].
Qed.

Lemma all_between_spec lo hi p :
  all_between lo hi p = true <-> forall k, lo <= k <= hi -> p k = true.
Proof.
  pose proof (all_between_cases lo hi p) as cases. destruct (all_between lo hi p); [tauto |].
  destruct cases as (k & inside & fails). split; [discriminate |].
  intros all. rewrite <- fails. apply all, inside.
Qed.

Lemma some_between_spec lo hi p :
  some_between lo hi p = true <-> exists k, lo <= k <= hi /\ p k = true.
Proof.
  pose proof (some_between_cases lo hi p) as cases. destruct (some_between lo hi p); [tauto |].
  split; [discriminate |]. intros (k & inside & holds).
  rewrite <- holds. symmetry. apply cases, inside.
Qed.
