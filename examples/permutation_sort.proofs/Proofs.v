(* permutation_sort.mspark *)
(* Proofs by hand. This file is yours: vouchsafe only ever adds to its end.

   Replace each [Admitted] by a proof and [Qed], keeping the lemma's name and statement. You may add lemmas,
   definitions and imports. After a change to the program, run [vouchsafe prove] again to renew generated/.
   [Print] shows a condition, and generated/proof-library/Automation/Tactics.v lists the tactics. *)

From Vouchsafe Require Import Automation.Tactics.
Require Import Conditions Unfolding.

(** How often [v] occurs in one cell. *)
Definition occurs (v x : Z) : Z := if x =? v then 1 else 0.

Definition integer (x : Z) : Prop := -2147483648 <= x <= 2147483647.

(** Writing one cell takes its old value out of the count, and puts the new one in. *)
Lemma count_after_write (a b : Z -> Z) (i v : Z) :
  (forall k, integer (a k)) -> (forall k, integer (b k)) -> integer v -> 1 <= i ->
  (forall k, k <> i -> b k = a k) ->
  forall n, 0 <= n -> n <= 1000 ->
  count b v n = count a v n + (if i <=? n then occurs v (b i) - occurs v (a i) else 0).
Proof.
  intros Ha Hb Hv Hi Hrest n Hn. pattern n. revert n Hn. apply natlike_ind.
  - pose proof (count_unfold a v 0 Ha Hv). pose proof (count_unfold b v 0 Hb Hv).
    destruct (Z.leb_spec i 0); lia.
  - intros n Hn IH Hlast.
    destruct (count_unfold a v (Z.succ n) Ha Hv) as [| [_ ->]]; [lia .. |].
    destruct (count_unfold b v (Z.succ n) Hb Hv) as [| [_ ->]]; [lia .. |].
    replace (Z.succ n - 1) with n by lia. rewrite IH by lia. unfold occurs.
    destruct (Z.eq_dec (Z.succ n) i) as [<- | Hother]; [| rewrite (Hrest _ Hother)].
    + destruct (Z.leb_spec (Z.succ n) n), (Z.leb_spec (Z.succ n) (Z.succ n)); lia.
    + destruct (Z.leb_spec i n), (Z.leb_spec i (Z.succ n)); lia.
Qed.

(* permutation_sort.mspark:17:12  postcondition: (for all V in Integer => Count (A, V, A'Last) = Count (A'Old, V, A'Last)) *)
Lemma swap_postcondition_a_proof : swap_postcondition_a.
Proof.
  unfold swap_postcondition_a. intros.
  rewrite (count_after_write a_2 a_3 j), (count_after_write a a_2 i) by (assumption || lia).
  assert (unmoved : a_2 j = a j) by (destruct (Z.eq_dec j i) as [-> |]; auto).
  rewrite a_3_def, held_def, a_2_def, unmoved.
  destruct (Z.leb_spec i 1000), (Z.leb_spec j 1000); lia.
Qed.
