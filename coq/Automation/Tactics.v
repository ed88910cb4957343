(** What a proof by hand imports. Nothing here is trusted.

    [Scripts.v] has the tactics that generated lemmas call too: [vouch],
    [follows], [read_writes], [split_ifs] and [at_reads]. *)

Set Warnings "-deprecated-from-Coq".
From Coq Require Export ZArith.
From Vouchsafe Require Export Automation.Scripts.

(** Adds the conclusion of [H], once [assumption] or [lia] has proved its
    premises. [provided (sum_unfold a n) as step] unfolds a logic function. *)
Tactic Notation "provided" constr(H) "as" ident(name) :=
  pose proof H as name;
  repeat lazymatch type of name with
  | ?premise -> _ =>
      let shown := fresh in
      assert (shown : premise) by first [assumption | lia]; specialize (name shown); clear shown
  end;
  lazymatch type of name with
  | ?premise -> _ => fail "cannot prove the premise" premise
  | _ => idtac
  end.

(** A claim about a range, from the claim about all but its last member. *)
Lemma extend_range (P : Z -> Prop) lo hi :
  (forall k, lo <= k <= hi - 1 -> P k) -> (lo <= hi -> P hi) -> forall k, lo <= k <= hi -> P k.
Proof. intros earlier last k inside. destruct (Z.eq_dec k hi) as [-> | ?]; [apply last | apply earlier]; lia. Qed.

(** Induction along a range, in the shape in which logic functions recurse. *)
Lemma range_induction (P : Z -> Prop) lo hi :
  P lo -> (forall k, lo < k <= hi -> P (k - 1) -> P k) -> forall k, lo <= k <= hi -> P k.
Proof.
  intros first step k [above below]. revert below. pattern k. apply Z.le_ind with (n := lo); [| auto | | exact above].
  - intros ? ? ->. reflexivity.
  - intros last after holds below. apply step; [lia |].
    replace (Z.succ last - 1) with last by lia. apply holds. lia.
Qed.
