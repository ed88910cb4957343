(** * What every proof uses: facts about tables, and the tactics [lia], [nia] and [linear] *)

From Vouchsafe Require Export Core.Tables Arithmetic.Replay.

Lemma member_spec x xs : member x xs = true <-> In x xs.
Proof.
  unfold member. rewrite existsb_exists. split.
  - intros (y & Hy & E). apply Pos.eqb_eq in E. now subst.
  - intros H. exists x. now rewrite Pos.eqb_refl.
Qed.

Lemma subset_spec xs ys : subset xs ys = true -> incl xs ys.
Proof. unfold subset. rewrite forallb_forall. intros H x Hx. now apply member_spec, H. Qed.

Lemma without_spec x xs ys : In x (without xs ys) <-> In x xs /\ ~ In x ys.
Proof.
  unfold without. now rewrite filter_In, negb_true_iff, <- not_true_iff_false, member_spec.
Qed.

Lemma find_insert {A} (default v : A) x : forall t y,
  find default (insert x v t) y = if Pos.eqb y x then v else find default t y.
Proof.
  induction x as [x IH | x IH |]; intros [| even [here |] odd] [y | y |];
    cbn; rewrite ?IH; reflexivity.
Qed.

Lemma find_listed {A} (default : A) t : forall x, In x (keys t) \/ find default t x = default.
Proof.
  induction t as [| even IHeven here odd IHodd]; intros x; [now right |].
  cbn [keys]. rewrite !in_app_iff. destruct x as [y | y |].
  - destruct (IHodd y), here; auto using in_map.
  - destruct (IHeven y), here; auto using in_map.
  - destruct here; cbn; auto.
Qed.

(** The definitions of [Tables] also have full names here, such as [Base.find]. An import does not
    bring these in, so they hide nothing. *)
Local Definition name := Tables.name.
Local Definition update := @Tables.update.
Local Definition member := Tables.member.
Local Definition subset := Tables.subset.
Local Definition without := Tables.without.
Local Definition table := Tables.table.
Local Definition Leaf := @Tables.Leaf.
Local Definition Branch := @Tables.Branch.
Local Definition find := @Tables.find.
Local Definition insert := @Tables.insert.
Local Definition tabulate := @Tables.tabulate.
Local Definition keys := @Tables.keys.
Arguments update {A}.
Arguments Leaf {A}.
Arguments Branch {A}.
Arguments find {A}.
Arguments insert {A}.
Arguments tabulate {A}.
Arguments keys {A}.
