(** * Variants cannot fall for ever *)

Set Warnings "-deprecated-from-Coq".
From Coq Require Import Inverse_Image.
From Vouchsafe Require Export Core.Values Core.BetweenFacts.

Definition lower (new old : list Z) : Prop := falls new old = true.

Lemma lower_cons n new o old :
  lower (n :: new) (o :: old) <-> length new = length old /\ (0 <= o /\ n < o \/ n = o /\ lower new old).
Proof.
  unfold lower. cbn [falls].
  now rewrite andb_true_iff, orb_true_iff, !andb_true_iff, Nat.eqb_eq, Z.leb_le, Z.ltb_lt, Z.eqb_eq.
Qed.

(** The standard library has this by way of the orders on [nat] and [N], whose proofs every audit would then walk. *)
Lemma descent_well_founded : well_founded (fun n o => 0 <= o /\ n < o).
Proof.
  assert (below : forall p o, o < Zpos p -> Acc (fun n o => 0 <= o /\ n < o) o).
  { induction p as [| p IH] using Pos.peano_ind; intros o Ho; constructor; intros n Hn.
    - constructor. lia.
    - apply IH. lia. }
  intros [| p | p]; [apply (below 1%positive) | apply (below (Pos.succ p)) | apply (below 1%positive)]; lia.
Qed.

Lemma lower_well_founded : well_founded lower.
Proof.
  enough (H : forall size old, length old = size -> Acc lower old) by (intros old; now apply (H (length old))).
  induction size as [| size IHsize]; intros [| o old] Hsize; try discriminate.
  - constructor. now intros [| n new].
  - injection Hsize as Hsize. revert old Hsize.
    induction o as [o IHo] using (well_founded_induction descent_well_founded).
    intros old Hsize. induction (IHsize old Hsize) as [old _ IHold].
    constructor. intros [| n new] Hlower; [discriminate |].
    apply lower_cons in Hlower as (Hlength & [Hfalls | (-> & Hrest)]).
    + apply IHo; congruence || assumption.
    + apply IHold; [assumption | congruence].
Qed.

(** How far a subprogram is from the end of its recursion: its level, then its variant. *)
Definition measure := (N * list Z)%type.

Definition precedes (a b : measure) : bool :=
  (fst a <? fst b)%N || (fst a =? fst b)%N && falls (snd a) (snd b).

Lemma precedes_spec l v l' v' : precedes (l, v) (l', v') = true <-> (l < l')%N \/ l = l' /\ lower v v'.
Proof. unfold precedes. cbn [fst snd]. now rewrite orb_true_iff, andb_true_iff, N.ltb_lt, N.eqb_eq. Qed.

Lemma precedes_well_founded : well_founded (fun a b => precedes a b = true).
Proof.
  intros [l v]. revert v.
  induction (wf_inverse_image _ _ _ Z.of_N descent_well_founded l) as [l _ IHl].
  intros v. induction (lower_well_founded v) as [v _ IHv].
  constructor. intros [l' v'] H. apply precedes_spec in H as [H | (-> & H)]; [| auto].
  apply IHl. now destruct l, l'.
Qed.
