(** * Checks that types and literals settle alone

    They give no condition, so that nobody has to read that [0 <= 0 <= 100]. *)

From Vouchsafe Require Export Core.Preservation.

Definition both (f : Z -> Z -> Z) (a b : option Z) : option Z :=
  match a, b with Some a, Some b => Some (f a b) | _, _ => None end.

Section Obvious.
  Variable d : declarations.

  Fixpoint estimate (known : binder -> range) (t : term) : range :=
    match t with
    | Number n => Limits (Some n) (Some n)
    | Read _ x _ => cell (type_of d x)
    | Bound k => known k
    | Cond _ t u =>
        let (a, b) := (estimate known t, estimate known u) in
        Limits (both Z.min (low a) (low b)) (both Z.max (high a) (high b))
    | _ => Integers
    end.

  (** [t + gap <= u] *)
  Definition apart (known : binder -> range) (t u : term) (gap : Z) : bool :=
    match high (estimate known t), low (estimate known u) with
    | Some most, Some least => most + gap <=? least
    | _, _ => false
    end.

  Fixpoint settled (known : binder -> range) (f : formula) : bool :=
    match f with
    | Truth answer => answer
    | Compare AtMost t u => apart known t u 0
    | Compare Unequal t u => apart known t u 1 || apart known u t 1
    | Connect And f g => settled known f && settled known g
    | Connect Implies _ g => settled known g
    | Ranged All k t u f => settled (update known k (Limits (low (estimate known t)) (high (estimate known u)))) f
    | Unbounded All k f => settled (update known k Integers) f
    | _ => false
    end.

  Definition obvious : formula -> bool := settled (fun _ => Integers).

  Variables (F : interpretation) (h : history).
  Hypothesis h_typed : forall m, typed d (h m).

  Definition estimated (known : binder -> range) (b : bindings) : Prop := forall k, contains (known k) (b k).

  Lemma estimate_spec known b t : estimated known b -> contains (estimate known t) (value F h b t).
  Proof.
    intros Hb. induction t as [| | | | | f t IHt u IHu | | |]; try exact I; [cbn; lia | apply h_typed | apply Hb |].
    change (value F h b (Cond f t u)) with (if truth F h b f then value F h b t else value F h b u). cbn [estimate].
    destruct (estimate known t) as [[|] [|]], (estimate known u) as [[|] [|]], (truth F h b f); cbn in *; lia.
  Qed.

  Lemma apart_spec known b t u gap :
    estimated known b -> apart known t u gap = true -> value F h b t + gap <= value F h b u.
  Proof.
    intros Hb. generalize (estimate_spec _ _ t Hb), (estimate_spec _ _ u Hb). unfold apart.
    destruct (estimate known t) as [[|] [|]], (estimate known u) as [[|] [|]]; cbn; rewrite ?Z.leb_le; try easy; lia.
  Qed.

  Lemma estimated_update known b k r n : estimated known b -> contains r n -> estimated (update known k r) (update b k n).
  Proof. intros Hb Hn k'. unfold update. now destruct (Pos.eqb k' k). Qed.

  Lemma settled_spec f : forall known b, estimated known b -> settled known f = true -> holds F h b f.
  Proof.
    induction f as [[|] | [] t u | f _ | [] f IHf g IHg | [] k t u f IH | [] k f IH]; cbn; intros known b Hb H; try easy.
    - apply orb_true_iff in H as [H | H]; apply (apart_spec _ _ _ _ _ Hb) in H; lia.
    - apply (apart_spec _ _ _ _ _ Hb) in H. lia.
    - apply andb_true_iff in H as []. eauto.
    - eauto.
    - intros n Hn. revert H. apply IH, estimated_update; [assumption |].
      generalize (estimate_spec _ _ t Hb), (estimate_spec _ _ u Hb).
      destruct (estimate known t) as [[|] [|]], (estimate known u) as [[|] [|]]; cbn; lia.
    - intros n. revert H. now apply IH, estimated_update.
  Qed.

  Lemma obvious_holds f : obvious f = true -> holds F h unbound f.
  Proof. now apply settled_spec. Qed.
End Obvious.
