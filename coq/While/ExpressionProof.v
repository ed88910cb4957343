(** * Translated expressions mean the same

    They have the same value, and their checks in the core say that they are defined. *)

Set Warnings "-notation-for-abbreviation".
From Vouchsafe Require While.Semantics.
From Vouchsafe Require Import Core.Preservation While.Translation.

Module S := While.Semantics.

Section Expressions.
  Variables (F : interpretation) (h : history).

  Local Notation d := (Declarations Leaf Leaf).

  (** The While state [s] is split between the core's variables and its bindings. *)
  Definition splits (scope : list name) (b : bindings) (s : S.state) : Prop :=
    forall x, s x = if member x scope then b x else h Now x [].

  Lemma splits_under scope b s x n : splits scope b s -> splits (x :: scope) (update b x n) (S.update s x n).
  Proof. intros H y. unfold update, S.update. cbn. destruct (Pos.eqb y x); [reflexivity | apply H]. Qed.

  Lemma term_value scope b s e : splits scope b s -> value F h b (term_of scope e) = S.value s e.
  Proof.
    intros H. induction e as [n | x | a IH | op l IHl r IHr]; cbn.
    - reflexivity.
    - rewrite H. now destruct (member x scope).
    - now rewrite IH.
    - rewrite IHl, IHr. now destruct op.
  Qed.

  Lemma hold_nil b : hold F h b [] <-> True.
  Proof. split; constructor. Qed.

  Lemma term_defined scope b s e :
    splits scope b s -> hold F h b (term_checks d None (term_of scope e)) <-> S.defined s e.
  Proof.
    intros H. induction e as [n | x | a IH | op l IHl r IHr]; cbn.
    - apply hold_nil.
    - destruct (member x scope); apply hold_nil.
    - assumption.
    - rewrite !hold_app, IHl, IHr, <- (term_value _ _ _ r H).
      destruct op; cbn; rewrite ?hold_cons, hold_nil; cbn; tauto.
  Qed.

  Lemma formula_truth f : forall scope b s, splits scope b s -> holds F h b (formula_of scope f) <-> S.truth s f.
  Proof.
    induction f as [answer | cmp l r | f IH | f IHf g IHg | f IHf g IHg | f IHf g IHg | f IHf g IHg | x f IH | x f IH];
      cbn; intros scope b s H.
    4-7: now rewrite IHf, IHg by eassumption.
    - reflexivity.
    - rewrite !(term_value _ _ _ _ H). now destruct cmp.
    - now rewrite IH by eassumption.
    - split; intros Hall n; apply (IH _ _ _ (splits_under _ _ _ x n H)), Hall.
    - split; intros [n Hn]; exists n; apply (IH _ _ _ (splits_under _ _ _ x n H)), Hn.
  Qed.

  Lemma hold_given_iff b f cs : hold F h b (given f cs) <-> (holds F h b f -> hold F h b cs).
  Proof. unfold hold, given, wrap. rewrite Forall_map, !Forall_forall. cbn. split; auto. Qed.

  Lemma hold_everywhere b k cs : hold F h b (wrap (Unbounded All k) cs) <-> forall n, hold F h (update b k n) cs.
  Proof. unfold hold, wrap. rewrite Forall_map. setoid_rewrite Forall_forall. cbn. split; auto. Qed.

  Lemma formula_meaningful f : forall scope b s,
    splits scope b s -> hold F h b (formula_checks d None (formula_of scope f)) <-> S.meaningful s f.
  Proof.
    induction f as [answer | cmp l r | f IH | f IHf g IHg | f IHf g IHg | f IHf g IHg | f IHf g IHg | x f IH | x f IH];
      cbn; intros scope b s H.
    4-7: now rewrite hold_app, ?hold_given_iff, ?negate_spec, IHf, IHg, ?formula_truth by eassumption.
    4-5: rewrite hold_everywhere; split; intros Hall n; apply (IH _ _ _ (splits_under _ _ _ x n H)), Hall.
    - apply hold_nil.
    - now rewrite hold_app, !term_defined by eassumption.
    - now apply IH.
  Qed.

  Lemma clauses_hold why s f :
    splits [] unbound s -> hold F h unbound (assertion_checks d why (clauses_of f)) <-> S.holds s f.
  Proof.
    intros H.
    assert (whole : forall g, hold F h unbound (assertion_checks d why [formula_of [] g]) <-> S.holds s g).
    { intros g. unfold assertion_checks, S.holds. cbn [flat_map].
      rewrite !hold_app, hold_cons, !hold_nil, formula_meaningful, formula_truth by eassumption. tauto. }
    induction f as [[] | | | f IHf g IHg | | | | |]; try apply whole.
    - cbn. rewrite hold_nil. now split.
    - unfold assertion_checks in *. cbn [clauses_of]. rewrite flat_map_app, hold_app, IHf, IHg.
      unfold S.holds. cbn. tauto.
  Qed.

  Lemma variant_defined s V :
    splits [] unbound s -> hold F h unbound (variant_checks d (map (term_of []) V)) <-> Forall (S.defined s) V.
  Proof.
    intros H. unfold variant_checks. induction V as [| e V IH]; cbn [map flat_map].
    - split; constructor.
    - now rewrite hold_app, Forall_cons_iff, IH, term_defined by eassumption.
  Qed.

  Lemma variant_value s V :
    splits [] unbound s -> map (value F h unbound) (map (term_of []) V) = map (S.value s) V.
  Proof. intros H. rewrite map_map. apply map_ext. intros e. now apply term_value. Qed.
End Expressions.

Lemma falls_below (f g : W.expr -> Z) V : falls (map f V) (map g V) = true <-> S.below (map f V) (map g V).
Proof.
  assert (Hlength : forall V, length (map f V) = length (map g V)) by (intros U; induction U; cbn; auto).
  induction V as [| e V IH]; cbn; [easy |].
  now rewrite Hlength, Nat.eqb_refl, andb_true_l, orb_true_iff, !andb_true_iff, Z.leb_le, Z.ltb_lt, Z.eqb_eq, IH.
Qed.
