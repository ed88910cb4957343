(** * Hoare logic is sound

    Each rule turns valid triples into a valid triple, so by induction on the derivation every
    derivable triple is valid. Only the loop needs an idea: a second induction, on the run. *)

Set Warnings "-deprecated-from-Coq".
From Coq Require Import Zwf.
From Vouchsafe Require Import While.Termination.
From Vouchsafe Require Export While.Course.Hoare.

Section Soundness.
Variable env : environment.

(** ** Partial correctness

    In each lemma, [inversion] lists the rules of the semantics that could have made the run. *)

Lemma valid_skip P : valid env P <{ skip }> P.
Proof. intros s o HP Hrun. now inversion Hrun; subst. Qed.

Lemma valid_assign x e (Q : assertion) :
  valid env (fun s => defined s e /\ Q (update s x (value s e))) <{ x := e }> Q.
Proof. intros s o [Hdefined HQ] Hrun. now inversion Hrun; subst. Qed.

Lemma valid_seq P R Q c1 c2 : valid env P c1 R -> valid env R c2 Q -> valid env P <{ c1; c2 }> Q.
Proof.
  intros H1 H2 s o HP Hrun. inversion Hrun; subst.
  - (* [c1] ends, so it ends in [R]. *) eapply H2; [apply (H1 s (Done _))|]; eassumption.
  - (* [c1] cannot fail. *) now apply (H1 s Failed).
Qed.

Lemma valid_if (P : assertion) Q b c1 c2 :
  (forall s, P s -> meaningful s b) ->
  valid env (given b P) c1 Q ->
  valid env (given <( !b )> P) c2 Q ->
  valid env P <{ if b then c1 else c2 }> Q.
Proof.
  intros Htest H1 H2 s o HP Hrun. inversion Hrun; subst.
  - now apply (H1 s).
  - now apply (H2 s).
  - cbn. auto.
Qed.

(** What all three loop rules come down to. *)
Lemma valid_while P b I V c :
  safe_at_head P b I ->
  (forall s o, given b P s -> exec env c s o -> ends_in (fun s' => P s' /\ falls V s s') o) ->
  valid env P (While b I V c) (given <( !b )> P).
Proof.
  intros Hhead Hround s o HP Hrun. unfold given in *.
  remember (While b I V c) as loop eqn:Hloop.
  induction Hrun; try discriminate; injection Hloop as -> -> -> ->; cbn.
  - (* The test is false, and [P] still holds. *) auto.
  - (* One round keeps [P], and the rest of the run is a smaller derivation. *)
    apply IHHrun2; [|reflexivity]. now apply (Hround s (Done s')).
  - (* The annotation is false. *) now destruct (Hhead s HP).
  - (* The test has an error. *) now destruct (Hhead s HP).
  - (* The round fails. *) now apply (Hround s Failed).
  - (* The variant does not fall. *) now destruct (Hround s (Done s')).
Qed.

Lemma valid_ndet P Q c1 c2 : valid env P c1 Q -> valid env P c2 Q -> valid env P <{ c1 or c2 }> Q.
Proof. intros H1 H2 s o HP Hrun. inversion Hrun; subst; eauto. Qed.

Lemma valid_assert f Q : valid env (given f Q) <{ assert f }> Q.
Proof. intros s o [HQ Hf] Hrun. now inversion Hrun; subst. Qed.

Lemma valid_call P Q p callee :
  env p = Some callee ->
  valid env P (body callee) (given (ensures callee) Q) ->
  valid env (given (requires callee) P) <{ call p }> Q.
Proof.
  intros Hp Hbody s o [HP Hrequires] Hrun. specialize (Hbody s).
  inversion Hrun; subst; try congruence.
  all: match goal with Hcalled : env _ = Some ?called |- _ => replace called with callee in * by congruence end.
  - now apply (Hbody (Done _)).
  - now apply (Hbody Failed).
  - match goal with Hend : exec env _ s (Done _) |- _ => now destruct (Hbody _ HP Hend) end.
Qed.

Lemma ends_in_weaken (Q Q' : assertion) o : ends_in Q' o -> implies Q' Q -> ends_in Q o.
Proof. destruct o; cbn; auto. Qed.

Theorem soundness k P c Q : derivable env k P c Q -> valid env P c Q.
Proof.
  induction 1 as [| | | |P b I c _ Hhead _ IH|P measure b I c Hhead _ IH|P b I V c _ Hhead _ IH| | | |
                 |P P' Q Q' c _ IH HP HQ].
  - apply valid_skip.
  - apply valid_assign.
  - eapply valid_seq; eassumption.
  - now apply valid_if.
  - apply valid_while; [assumption|]. intros s o Hs Hrun.
    apply (ends_in_weaken _ _ _ (IH s o Hs Hrun)). unfold implies, falls. auto.
  - apply valid_while; [assumption|]. intros s o Hs Hrun.
    apply (ends_in_weaken _ _ _ (IH (measure s) s o (conj Hs eq_refl) Hrun)). unfold implies, falls. tauto.
  - apply valid_while; [assumption|]. intros s o Hs. now apply (IH s Hs).
  - now apply valid_ndet.
  - now intros s o.
  - apply valid_assert.
  - now apply valid_call.
  - intros s o Hs Hrun. eauto using ends_in_weaken.
Qed.

(** ** Total correctness

    The loop is by induction on its measure: the next round starts with a smaller one. *)

Lemma measure_terminates (P : assertion) (measure : state -> Z) b I c :
  (forall s, given b P s -> terminates env c s) ->
  (forall s s', given b P s -> exec env c s (Done s') -> P s' /\ 0 <= measure s /\ measure s' < measure s) ->
  forall s, P s -> terminates env (While b I [] c) s.
Proof.
  unfold given. intros round_ends round_lowers s. remember (measure s) as n eqn:Hn. revert s Hn.
  induction n as [n IH] using (well_founded_ind (Zwf_well_founded 0)). intros s -> HP.
  apply ends_while; [auto|]. intros s' Hb Hround _.
  destruct (round_lowers s s') as [HP' Hsmaller]; auto. now apply (IH (measure s')).
Qed.

Theorem termination P c Q : derivable env Total P c Q -> forall s, P s -> terminates env c s.
Proof.
  induction 1 as [| |P R Q c1 c2 H1%soundness IH1 _ IH2| | |P measure b I c _ Hround IH|P b I V c HV _ Hround IH| | |
                 |P Q p callee Hp _ IH|]; unfold given, implies in *; auto using terminates.
  - (* seq: partial correctness says where the second command starts. *)
    intros s HP. apply ends_seq; [auto|]. intros s' Hrun. apply IH2, (H1 s (Done s') HP Hrun).
  - (* The partial rule for loops is not available. *) discriminate.
  - (* while-total *) apply (measure_terminates P measure).
    + eauto.
    + intros s s' Hs. now apply (soundness _ _ _ _ (Hround (measure s)) s (Done s')).
  - (* while-variant *) apply variant_terminates; [assumption|eauto|].
    intros s s' HP Hb Hrun. now apply (soundness _ _ _ _ (Hround s (conj HP Hb)) s (Done s')).
  - (* call *) intros s [HP _]. apply ends_call. rewrite Hp. intros ? [= <-]. auto.
Qed.

Theorem total_soundness P c Q : derivable env Total P c Q -> totally_valid env P c Q.
Proof. intros H. split; [eapply soundness|eapply termination]; exact H. Qed.

End Soundness.
