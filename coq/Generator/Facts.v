(** * What a proof knows, and what it has to show

    The generator names each value that a variable takes. A symbol is a variable with a stamp, written as a read at the
    moment of that number, so a history gives a value to every symbol. The readings here are chosen to unfold to what
    a person would write: the lemma for a condition is stated in plain Coq, and is convertible with [valid]. *)

Set Warnings "-notation-for-abbreviation,-register-all".
From Vouchsafe Require Export Core.Preservation.

Definition symbol := (moment * variable)%type.

Inductive premise :=
| Holds (f : formula)
(** Every cell lies in the range. *)
| Typed (x : symbol) (rank : nat) (r : range)
| Stored (x : symbol) (indices : list term) (t : term)
(** The other cells are as they were. *)
| Kept (new old : symbol) (indices : list term)
| Filled (x : symbol) (limits : list (term * term)) (ks : list binder) (t : term)
| Same (new old : symbol) (rank : nat)
(** What one of two paths learnt, oldest first. *)
| Either (left right : list premise).

(** The facts stand newest first. *)
Record condition := Condition { facts : list premise; goal : formula }.

Fixpoint for_indices (rank : nat) (A : list Z -> Prop) : Prop :=
  match rank with
  | O => A []
  | S rank => forall k, for_indices rank (fun ks => A (k :: ks))
  end.

Fixpoint for_cells (limits : list (Z * Z)) (A : list Z -> Prop) : Prop :=
  match limits with
  | [] => A []
  | (first, last) :: limits => forall k, first <= k <= last -> for_cells limits (fun ks => A (k :: ks))
  end.

Fixpoint elsewhere (ks indices : list Z) : Prop :=
  match ks, indices with
  | [k], [i] => k <> i
  | k :: ks, i :: indices => k <> i \/ elsewhere ks indices
  | _, _ => False
  end.

Definition conjunction {A} (reading : A -> Prop) :=
  fix all (xs : list A) : Prop :=
    match xs with
    | [] => True
    | x :: rest => match rest with [] => reading x | _ => reading x /\ all rest end
    end.

Section Reading.
  Variables (F : interpretation) (h : history).

  Definition contents (x : symbol) : cells := h (fst x) (snd x).

  (** [n] is the value of [t], said with one case for each branch of a conditional. *)
  Fixpoint is_value (b : bindings) (n : Z) (t : term) : Prop :=
    match t with
    | Cond f u v =>
        if bounded f then holds F h b f /\ is_value b n u \/ holds F h b (negate f) /\ is_value b n v
        else n = value F h b t
    | _ => n = value F h b t
    end.

  Notation val := (value F h unbound).

  Fixpoint true_premise (x : premise) : Prop :=
    match x with
    | Holds f => holds F h unbound f
    | Typed x rank r => for_indices rank (fun ks => contains r (contents x ks))
    | Stored x indices t => is_value unbound (contents x (map val indices)) t
    | Kept new old indices =>
        for_indices (length indices) (fun ks => elsewhere ks (map val indices) -> contents new ks = contents old ks)
    | Filled x limits ks t =>
        for_cells (map (fun l => (val (fst l), val (snd l))) limits)
                  (fun indices => is_value (bind ks indices unbound) (contents x indices) t)
    | Same new old rank => for_indices rank (fun ks => contents new ks = contents old ks)
    | Either one other => conjunction true_premise one \/ conjunction true_premise other
    end.

  Fixpoint given_facts (xs : list premise) (A : Prop) : Prop :=
    match xs with [] => A | x :: older => given_facts older (true_premise x -> A) end.

  Definition valid_in (c : condition) : Prop := given_facts (facts c) (holds F h unbound (goal c)).

  Lemma given_facts_spec xs : forall A, given_facts xs A <-> (Forall true_premise xs -> A).
  Proof.
    induction xs as [| x xs IH]; intros A; cbn; [intuition auto |]. rewrite IH, Forall_cons_iff. tauto.
  Qed.

  Lemma is_value_intro b t : forall n, n = value F h b t -> is_value b n t.
  Proof.
    induction t as [| | | | | f u IHu v IHv | | |]; intros z E; try exact E.
    change (z = if truth F h b f then value F h b u else value F h b v) in E.
    cbn [is_value]. destruct (bounded f) eqn:Hbounded; [| exact E].
    pose proof (truth_cases F h b f Hbounded). destruct (truth F h b f); auto.
  Qed.
End Reading.

Lemma conjunction_spec {A} (reading : A -> Prop) xs : conjunction reading xs <-> Forall reading xs.
Proof.
  induction xs as [| x xs IH]; [now split |]. rewrite Forall_cons_iff, <- IH. destruct xs; cbn; tauto.
Qed.

Lemma for_indices_intro rank : forall A : list Z -> Prop, (forall ks, A ks) -> for_indices rank A.
Proof. induction rank; cbn; auto. Qed.

Lemma for_cells_intro limits : forall A : list Z -> Prop,
  (forall ks, in_limits limits ks = true -> A ks) -> for_cells limits A.
Proof.
  induction limits as [| [first last] limits IH]; cbn [for_cells]; intros A H; [auto |].
  intros k Hk. apply IH. intros ks Hks. apply H. cbn. now rewrite !andb_true_iff, !Z.leb_le.
Qed.

Lemma same_indices_refl ks : same_indices ks ks = true.
Proof. induction ks as [| k ks IH]; cbn; now rewrite ?Z.eqb_refl. Qed.

Lemma elsewhere_differs ks : forall indices, elsewhere ks indices -> same_indices ks indices = false.
Proof.
  induction ks as [| k ks IH]; intros [| i indices] H; try easy.
  cbn [same_indices]. destruct (Z.eqb_spec k i); [| reflexivity].
  apply IH. destruct ks, indices; cbn in *; tauto.
Qed.
