(** * Without [or], a command has at most one outcome *)

From Vouchsafe Require Import While.Course.Equivalence.

Fixpoint choice_free (c : command) : Prop :=
  match c with
  | Choice _ _ => False
  | Seq c1 c2 | If _ c1 c2 => choice_free c1 /\ choice_free c2
  | While _ _ _ c => choice_free c
  | Skip | Assign _ _ | Stop | Assert _ | Call _ => True
  end.

Section Determinism.
Variable env : environment.
Hypothesis procedures_choice_free : forall p callee, env p = Some callee -> choice_free (body callee).

(** Both runs call the same procedure. *)
Local Ltac same_callee :=
  match goal with
  | H1 : env ?p = Some _, H2 : env ?p = _ |- _ => rewrite H1 in H2; inversion H2; subst; clear H2
  end.

(** By induction, a part that both runs execute from one state has one outcome. *)
Local Ltac same_part :=
  match goal with
  | IH : _ -> forall o, exec env ?c ?s o -> ?first = o, H : exec env ?c ?s ?second |- _ =>
      let Hsame := fresh in
      assert (Hsame : first = second) by (apply IH; cbn; solve [tauto | eauto]);
      clear IH; inversion Hsame; subst
  end.

(** Take the first derivation apart by induction and the second by cases. Where they end in
    different rules, their premises contradict each other. *)
Theorem deterministic c s o1 o2 : choice_free c -> exec env c s o1 -> exec env c s o2 -> o1 = o2.
Proof.
  intros Hfree H1. revert Hfree o2.
  induction H1; cbn; intros Hfree o2 Hsecond; try contradiction; inversion Hsecond; subst; clear Hsecond.
  all: try same_callee; repeat same_part; try reflexivity.
  all: unfold holds in *; cbn in *; tauto.
Qed.

(** So all sequences of small steps that come to an end come to the same one. *)
Corollary steps_deterministic c s o1 o2 :
  choice_free c -> steps env (At c s) (final o1) -> steps env (At c s) (final o2) -> o1 = o2.
Proof. eauto using deterministic, steps_exec. Qed.

End Determinism.

(** With [or] it is false. *)
Example choice_has_two_outcomes env s :
  exec env <{ skip or abort }> s (Done s) /\ exec env <{ skip or abort }> s Failed.
Proof. split; [apply ns_ndet_l, ns_skip|apply ns_ndet_r, ns_abort]. Qed.
