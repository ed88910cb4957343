(** * What every file uses: integers, lists, and tables with positive keys

    Trusted, as far as the semantics looks declarations up with [find]. *)

Set Warnings "-deprecated-from-Coq".
From Coq Require Export Bool ZArith List.
(* Only for the tactics [lia], [nia] and [linear]. No definition here or in the semantics uses it. *)
From Vouchsafe Require Export Arithmetic.Replay.
Export ListNotations.
#[global] Open Scope Z_scope.

(** Every name is a positive number, which is quick to compare. *)
Definition name := positive.

Definition update {A} (f : name -> A) (x : name) (v : A) : name -> A :=
  fun y => if Pos.eqb y x then v else f y.

Definition member (x : name) (xs : list name) : bool := existsb (Pos.eqb x) xs.

Definition subset (xs ys : list name) : bool := forallb (fun x => member x ys) xs.

Definition without (xs ys : list name) : list name := filter (fun x => negb (member x ys)) xs.

Inductive table (A : Type) :=
| Leaf
| Branch (even : table A) (here : option A) (odd : table A).
Arguments Leaf {A}.
Arguments Branch {A}.

Fixpoint find {A} (default : A) (t : table A) (x : name) : A :=
  match t, x with
  | Branch _ (Some v) _, xH => v
  | Branch even _ _, xO y => find default even y
  | Branch _ _ odd, xI y => find default odd y
  | _, _ => default
  end.

Fixpoint insert {A} (x : name) (v : A) (t : table A) : table A :=
  let '(even, here, odd) := match t with Leaf => (Leaf, None, Leaf) | Branch e h o => (e, h, o) end in
  match x with
  | xH => Branch even (Some v) odd
  | xO y => Branch (insert y v even) here odd
  | xI y => Branch even here (insert y v odd)
  end.

Definition tabulate {A} (entries : list (name * A)) : table A :=
  fold_right (fun entry => insert (fst entry) (snd entry)) Leaf entries.

Fixpoint keys {A} (t : table A) : list name :=
  match t with
  | Leaf => []
  | Branch even here odd => (if here then [xH] else []) ++ map xO (keys even) ++ map xI (keys odd)
  end.

Lemma member_spec x xs : member x xs = true <-> In x xs.
Proof.
  unfold member. rewrite existsb_exists. split.
  - intros (y & Hy & E). apply Pos.eqb_eq in E. now subst.
  - intros H. exists x. now rewrite Pos.eqb_refl.
Qed.

Lemma subset_spec xs ys : subset xs ys = true -> incl xs ys.
Proof. unfold subset. rewrite forallb_forall. intros H x Hx. now apply member_spec, H. Qed.

Lemma without_spec x xs ys : In x (without xs ys) <-> In x xs /\ ~ In x ys.
Proof. unfold without. now rewrite filter_In, negb_true_iff, <- not_true_iff_false, member_spec. Qed.

Lemma find_insert {A} (default v : A) x : forall t y,
  find default (insert x v t) y = if Pos.eqb y x then v else find default t y.
Proof.
  induction x as [x IH | x IH |]; intros [| even [here |] odd] [y | y |]; cbn; rewrite ?IH; reflexivity.
Qed.

Lemma find_listed {A} (default : A) t : forall x, In x (keys t) \/ find default t x = default.
Proof.
  induction t as [| even IHeven here odd IHodd]; intros x; [now right |].
  cbn [keys]. rewrite !in_app_iff. destruct x as [y | y |].
  - destruct (IHodd y), here; auto using in_map.
  - destruct (IHeven y), here; auto using in_map.
  - destruct here; cbn; auto.
Qed.
