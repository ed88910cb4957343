(** * The interpreter agrees with the natural semantics

    The oracle is a hypothesis of these theorems and no axiom: without it, that every command has a rule would imply
    excluded middle. Soundness does not need it. *)

Set Warnings "-notation-for-abbreviation".
From Vouchsafe Require Export Core.Interpreter Core.Preservation.

Definition infallible (oracle : (Z -> bool) -> bool) : Prop :=
  forall test, if oracle test then forall n, test n = true else exists n, test n = false.

Section Agreement.
  Variables (P : program) (oracle : (Z -> bool) -> bool).
  Hypothesis right_oracle : infallible oracle.

  Notation run := (run P oracle).
  Notation exec := (exec P (runs P)).

  Lemma oracle_all test : oracle test = true <-> forall n, test n = true.
  Proof.
    specialize (right_oracle test). destruct (oracle test); [easy |].
    destruct right_oracle as [n Hn]. split; [discriminate | intros H; now rewrite H in Hn].
  Qed.

  Lemma oracle_some test : negb (oracle (fun n => negb (test n))) = true <-> exists n, test n = true.
  Proof.
    specialize (right_oracle (fun n => negb (test n))). destruct (oracle _).
    - split; [discriminate |]. intros [n Hn]. specialize (right_oracle n). now rewrite Hn in right_oracle.
    - destruct right_oracle as [n Hn%negb_false_iff]. split; eauto.
  Qed.

  Lemma decide_spec h f : forall b, decide P oracle h b f = true <-> holds (meaning P) h b f.
  Proof.
    induction f as [answer | op t u | f IH | op f IHf g IHg | q k t u f IH | q k f IH]; cbn; intros b.
    - now destruct answer.
    - apply compares_spec.
    - auto using negb_spec.
    - auto using combines_spec.
    - destruct q; [rewrite all_between_spec | rewrite some_between_spec]; now setoid_rewrite IH.
    - destruct q; [rewrite oracle_all | rewrite oracle_some]; now setoid_rewrite IH.
  Qed.

  Lemma decide_reflects h f : reflect (true_in P h f) (decide P oracle h unbound f).
  Proof. apply iff_reflect. symmetry. apply decide_spec. Qed.

  Lemma first_failure_spec demands :
    match first_failure P oracle demands with Some why => fail P demands why | None => pass P demands end.
  Proof.
    induction demands as [| [h [why f]] rest IH]; cbn; [constructor |]. destruct (decide_reflects h f).
    - destruct (first_failure P oracle rest); now constructor.
    - now apply (fail_here P (h, (why, f))).
  Qed.

  Lemma checking_pass demands stream next : pass P demands -> checking P oracle demands stream next = next tt.
  Proof.
    intros H. unfold checking. pose proof (first_failure_spec demands).
    destruct (first_failure P oracle demands); [exfalso; eauto using pass_excludes_fail | reflexivity].
  Qed.

  Lemma checking_fail demands why stream next :
    fail P demands why -> checking P oracle demands stream next = Some (Failed why, stream).
  Proof.
    unfold checking. induction 1 as [[h [why f]] | [h [why' f]]]; cbn; now destruct (decide_reflects h f).
  Qed.

  Lemma pass_or_fail demands : pass P demands \/ exists why, fail P demands why.
  Proof. pose proof (first_failure_spec demands). destruct (first_failure P oracle demands); eauto. Qed.

  (** Splits on whether the next checks pass. *)
  Local Ltac checks :=
    match goal with |- context [checking _ _ ?demands _ _] =>
      let H := fresh "Hchecks" in
      destruct (pass_or_fail demands) as [H | [? H]];
      [rewrite !(checking_pass _ _ _ H) | rewrite !(checking_fail _ _ _ _ H)]
    end.

  (** ** Whatever it answers, the relation derives *)

  Theorem run_sound fuel : forall a c s stream o rest, run fuel a c s stream = Some (o, rest) -> exec a c s o.
  Proof.
    induction fuel as [| fuel IH]; intros a c s stream o rest; [discriminate |].
    cbn [Interpreter.run]. unfold interpret. checks; [| intros [= <- _]; now apply exec_check].
    destruct c; unfold if_normal, then_; try (intros [= <- _]; now constructor).
    - destruct (run fuel a c1 s stream) as [[[[|] t |] next] |] eqn:E; try discriminate; apply IH in E;
        [intros H%IH; eapply exec_seq | intros [= <- _]; apply exec_seq_stop ..]; eauto; discriminate.
    - intros [= <- _]. destruct (decide_reflects (present a s) f); [now apply exec_assume | now apply exec_assume_false].
    - intros H%IH. destruct (decide_reflects (present a s) test); [now apply exec_then | now apply exec_else].
    - intros H%IH. destruct (stream O [] =? 0); [now apply exec_left | now apply exec_right].
    - destruct (run fuel a c s stream) as [[[how t | why] next] |] eqn:E; intros [= <- _]; apply IH in E;
        [now apply exec_labelled | now apply exec_labelled_fail].
    - intros H%IH. now apply exec_remember.
    - destruct (run fuel a c s stream) as [[[[|] t |] next] |] eqn:E; try discriminate; apply IH in E;
        [checks; [intros H%IH; eapply exec_loop | intros [= <- _]; eapply exec_loop_fail]
        | intros [= <- _]; apply exec_loop_stop ..]; eauto; discriminate.
    - destruct (run fuel _ _ _ stream) as [[[[|] t |] next] |] eqn:E; try discriminate; apply IH, run_routine in E;
        [checks |..]; intros [= <- _];
        [apply exec_call | eapply exec_call_results | eapply exec_call_stray | apply exec_call_fail]; eauto.
  Qed.

  (** ** With enough fuel it gives that answer, and keeps to it *)

  Definition answers a c s stream (result : outcome * choices) : Prop :=
    exists least, forall fuel, (least <= fuel)%nat -> run fuel a c s stream = Some result.

  Lemma answers_step least a c s stream result :
    (forall fuel, (least <= fuel)%nat -> interpret P oracle (run fuel) a c s stream = Some result) ->
    answers a c s stream result.
  Proof. intros H. exists (S least). intros [| fuel] Hfuel; [lia |]. apply H. lia. Qed.

  (** Applies the rule of the interpreter, given enough fuel for the answers that are known. *)
  Local Ltac compute_with least :=
    apply (answers_step least); intros fuel Hfuel; unfold interpret;
    rewrite checking_pass by (assumption || constructor);
    repeat match goal with
           | H : forall fuel, (_ <= fuel)%nat -> _ |- _ => rewrite H by lia; cbn [then_ if_normal]
           | H : pass P _ |- _ => rewrite (checking_pass _ _ _ H)
           | H : fail P _ _ |- _ => rewrite (checking_fail _ _ _ _ H)
           | |- context [decide P oracle ?h unbound ?f] => destruct (decide_reflects h f); try contradiction
           end.

  Definition reproduced a c s o : Prop := forall rest, exists stream, answers a c s stream (o, rest).

  Definition first_of (v : cells) (rest : choices) : choices := fun n => match n with O => v | S n => rest n end.

  Lemma exec_reproduced a c s o :
    Semantics.exec P (fun q s o => reproduced (entering q s) (routine P q) s o) a c s o -> reproduced a c s o.
  Proof.
    induction 1; intros rest;
      try (destruct (IHexec2 rest) as (middle & n2 & H2'), (IHexec1 middle) as (stream & n1 & H1');
           exists stream; now compute_with (n1 + n2)%nat);
      try match goal with Hq : reproduced _ _ _ _ |- _ => destruct (Hq rest) as (stream & n & Hn) end;
      try (exists rest; now compute_with O);
      try (exists stream; now compute_with n).
    - exists rest. apply (answers_step O). intros fuel _. now apply checking_fail.
    - exists stream. compute_with n. destruct o as [[|] t |]; [now destruct (H0 t) | reflexivity ..].
    - exists (first_of v rest). now compute_with O.
    - exists (first_of (fun _ => 0) stream). now compute_with n.
    - exists (first_of (fun _ => 1) stream). now compute_with n.
    - exists stream. compute_with n. destruct o as [[|] t |]; [now destruct (H1 t) | reflexivity ..].
  Qed.

  (** Each derivation is the run on some stream of choices. *)
  Theorem run_complete a c s o : exec a c s o -> exists fuel stream rest, run fuel a c s stream = Some (o, rest).
  Proof.
    intros H. assert (Hall : reproduced a c s o).
    { apply exec_reproduced. revert H. apply exec_monotone, runs_induction. intros p t o'. apply exec_reproduced. }
    destruct (Hall (fun _ _ => 0)) as (stream & fuel & Hrun). eauto.
  Qed.

  (** ** Where no run is infinite, some fuel suffices for every stream of choices *)

  Lemma answers_exec a c s stream o rest : answers a c s stream (o, rest) -> exec a c s o.
  Proof. intros (fuel & H). eapply run_sound, (H fuel). lia. Qed.

  Lemma ends_answers a c s : ends P a c s -> forall stream, exists result, answers a c s stream result.
  Proof.
    assert (Hready : forall a c s stream,
      (ready P a c s -> exists result, answers a c s stream result) -> exists result, answers a c s stream result).
    { intros a' c' s' stream H. destruct (pass_or_fail (opening P a' c' s')) as [| [why Hfail]]; [auto |].
      exists (Failed why, stream). apply (answers_step O). intros fuel _. now apply checking_fail. }
    induction 1 as [a c s Hsimple | a c1 c2 s _ IH1 _ IH2 | a f c1 c2 s _ IH1 _ IH2 | a c1 c2 s _ IH1 _ IH2
                   | a l c s _ IH | a m c s _ IH | a xs invariant variant c s _ IH1 _ IH2 | a q arguments results s _ IH];
      intros stream; apply Hready; intros Hopen; clear Hready.
    - destruct c; try contradiction; eexists; apply (answers_step O); intros fuel _; unfold interpret;
        now rewrite checking_pass.
    - destruct (IH1 stream) as ([[[|] t |] next] & H1); pose proof (answers_exec _ _ _ _ _ _ H1) as Hrun;
        destruct H1 as (n1 & H1); try (eexists; now compute_with n1).
      destruct (IH2 t Hrun next) as (result & n2 & H2). exists result. now compute_with (n1 + n2)%nat.
    - destruct (decide_reflects (present a s) f) as [Hf | Hf];
        [destruct (IH1 Hopen Hf stream) as (result & n & H) | destruct (IH2 Hopen Hf stream) as (result & n & H)];
        exists result; now compute_with n.
    - destruct (stream O [] =? 0) eqn:E;
        [destruct (IH1 (later stream)) as (result & n & H) | destruct (IH2 (later stream)) as (result & n & H)];
        exists result; compute_with n; rewrite E; auto.
    - destruct (IH stream) as ([o next] & n & H). eexists. now compute_with n.
    - destruct (IH stream) as (result & n & H). exists result. now compute_with n.
    - destruct (IH1 Hopen stream) as ([[[|] t |] next] & H1); pose proof (answers_exec _ _ _ _ _ _ H1) as Hrun;
        destruct H1 as (n1 & H1); try (eexists; now compute_with n1).
      destruct (pass_or_fail (round_end P a invariant variant s t)) as [Hround | [why Hround]].
      + destruct (IH2 t Hopen Hrun Hround next) as (result & n2 & H2). exists result. now compute_with (n1 + n2)%nat.
      + eexists. now compute_with n1.
    - destruct (IH _ eq_refl Hopen stream) as ([[[|] t |] next] & n & H);
        [destruct (pass_or_fail (assignable P (returned a s t) results)) as [| []] |..]; eexists; now compute_with n.
  Qed.

  Theorem fuel_suffices a c s : ends P a c s -> forall stream, exists fuel result, run fuel a c s stream = Some result.
  Proof. intros H stream. destruct (ends_answers _ _ _ H stream) as (result & fuel & Hrun). eauto. Qed.

  (** The semantics is never stuck: a command has an outcome unless it runs for ever. *)
  Theorem never_stuck a c s : ends P a c s -> exists o, exec a c s o.
  Proof. intros H. destruct (fuel_suffices _ _ _ H (fun _ _ => 0)) as (fuel & [o rest] & Hrun). eauto using run_sound. Qed.
End Agreement.
