(** * Checks that types, literals and guards settle alone

    They give no condition, so that nobody has to read that [0 <= 0 <= 100]. *)

From Vouchsafe Require Export Core.Preservation.

Definition both (f : Z -> Z -> Z) (a b : option Z) : option Z :=
  match a, b with Some a, Some b => Some (f a b) | _, _ => None end.

Definition same_operator (one other : binary) : {one = other} + {one <> other}.
Proof. decide equality. Defined.

Definition pairwise {A} (same : A -> A -> bool) :=
  fix pairwise (xs ys : list A) : bool :=
    match xs, ys with [], [] => true | x :: xs, y :: ys => same x y && pairwise xs ys | _, _ => false end.

(** Only terms of numbers, reads and binary operators count as the same. *)
Fixpoint same_term (t u : term) : bool :=
  match t, u with
  | Number m, Number n => m =? n
  | Bound k, Bound l => Pos.eqb k l
  | Read m x ts, Read n y us => Pos.eqb m n && Pos.eqb x y && pairwise same_term ts us
  | Binary one t1 t2, Binary other u1 u2 => if same_operator one other then same_term t1 u1 && same_term t2 u2 else false
  | _, _ => false
  end.

Lemma same_term_spec t : forall u, same_term t u = true -> t = u.
Proof.
  revert t. apply (every_term (fun t => forall u, same_term t u = true -> t = u) (fun _ => True)); [| easy].
  intros [m | m x ts | k | | one t1 t2 | | | |] IH [n | n y us | l | | other u1 u2 | | | |]; try discriminate; cbn.
  - now intros ->%Z.eqb_eq.
  - intros [[->%Pos.eqb_eq ->%Pos.eqb_eq]%andb_true_iff H]%andb_true_iff. f_equal. revert us H.
    induction IH as [| t ts Ht _ IH]; intros [| u us]; try easy. now intros [->%Ht ->%IH]%andb_true_iff.
  - now intros ->%Pos.eqb_eq.
  - destruct (same_operator one other) as [-> |], IH as [IH1 IH2]; [| discriminate]. now intros [->%IH1 ->%IH2]%andb_true_iff.
Qed.

Definition states_at_most (t u : term) (f : formula) : bool :=
  match f with Compare AtMost t' u' => same_term t t' && same_term u u' | _ => false end.

Fixpoint conjuncts (f : formula) (others : list formula) : list formula :=
  match f with Connect And f g => conjuncts f (conjuncts g others) | _ => f :: others end.

Definition naturals : range := Limits (Some 0) None.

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
    | Binary Max t _ => if includes naturals (estimate known t) then naturals else Integers
    | Binary (Add | Multiply) t u =>
        if includes naturals (estimate known t) && includes naturals (estimate known u) then naturals else Integers
    | _ => Integers
    end.

  (** [t + gap <= u] *)
  Definition apart (known : binder -> range) (t u : term) (gap : Z) : bool :=
    match high (estimate known t), low (estimate known u) with
    | Some most, Some least => most + gap <=? least
    | _, _ => false
    end.

  (** [guards] are the conjuncts of the guards round [f], up to the nearest quantifier. *)
  Fixpoint settled (known : binder -> range) (guards : list formula) (f : formula) : bool :=
    match f with
    | Truth answer => answer
    | Compare AtMost t u => apart known t u 0 || existsb (states_at_most t u) guards
    | Compare Unequal t u => apart known t u 1 || apart known u t 1
    | Connect And f g => settled known guards f && settled known guards g
    | Connect Implies f g => settled known (conjuncts f guards) g
    | Ranged All k t u f => settled (update known k (Limits (low (estimate known t)) (high (estimate known u)))) [] f
    | Unbounded All k f => settled (update known k Integers) [] f
    | _ => false
    end.

  Definition obvious : formula -> bool := settled (fun _ => Integers) [].

  Variables (F : interpretation) (h : history).
  Hypothesis h_typed : forall m, typed d (h m).

  Definition estimated (known : binder -> range) (b : bindings) : Prop := forall k, contains (known k) (b k).

  Lemma estimate_spec known b t : estimated known b -> contains (estimate known t) (value F h b t).
  Proof.
    intros Hb. induction t as [| | | | op t IHt u IHu | f t IHt u IHu | | |]; try exact I; [cbn; lia | apply h_typed | apply Hb | |].
    { assert (Hnatural : forall r n, contains r n -> if includes naturals r then 0 <= n else True).
      { intros [[least |] [|]] n; unfold includes; cbn; trivial; destruct (Z.leb_spec 0 least); cbn; lia. }
      apply Hnatural in IHt, IHu. destruct op; try exact I; cbn [estimate];
        destruct (includes naturals (estimate known t)), (includes naturals (estimate known u)); cbn; try exact I; nia. }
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

  Lemma conjuncts_hold b f : forall others,
    holds F h b f -> Forall (holds F h b) others -> Forall (holds F h b) (conjuncts f others).
  Proof. induction f as [| | | [] | |]; intros others Hf; try now constructor. destruct Hf. cbn. auto. Qed.

  Lemma settled_spec f : forall known guards b,
    estimated known b -> Forall (holds F h b) guards -> settled known guards f = true -> holds F h b f.
  Proof.
    induction f as [[|] | [] t u | f _ | [] f IHf g IHg | [] k t u f IH | [] k f IH];
      intros known guards b Hb Hguards H; cbn [settled] in H; try easy; cbn.
    - apply orb_true_iff in H as [H | H]; apply (apart_spec _ _ _ _ _ Hb) in H; lia.
    - apply orb_true_iff in H as [H%(apart_spec _ _ _ _ _ Hb) | (g & Hg & H)%existsb_exists]; [lia |].
      rewrite Forall_forall in Hguards. apply Hguards in Hg. destruct g as [| [] t' u' | | | |]; try discriminate.
      now apply andb_true_iff in H as [->%same_term_spec ->%same_term_spec].
    - apply andb_true_iff in H as []. eauto.
    - eauto using conjuncts_hold.
    - intros n Hn. revert H. apply IH; [| constructor]. apply estimated_update; [assumption |].
      generalize (estimate_spec _ _ t Hb), (estimate_spec _ _ u Hb).
      destruct (estimate known t) as [[|] [|]], (estimate known u) as [[|] [|]]; cbn; lia.
    - intros n. revert H. apply IH; [now apply estimated_update | constructor].
  Qed.

  Lemma obvious_holds f : obvious f = true -> holds F h unbound f.
  Proof. now apply settled_spec. Qed.
End Obvious.
