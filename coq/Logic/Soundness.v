(** * The program logic is sound for the natural semantics

    First for one command, with callees that keep their contracts; then for all procedures, by induction on the nesting
    of calls. *)

From Vouchsafe Require Export Logic.Hoare.

Section Soundness.
  Variables (P : program) (trusting : bool).

  Definition satisfies (B : consequent) (o : outcome) : Prop :=
    match o with
    | Ended how t => B how t
    | Failed why => trusting = true /\ why = Assumption
    end.

  Definition keeps_contract (p : name) (s : state) (o : outcome) : Prop :=
    may_start P p s -> satisfies (fun how t => how = Normally /\ delivers P p s t) o.

  Section Commands.
    Variable invoke : name -> state -> outcome -> Prop.
    Hypothesis callees : forall q s o, invoke q s o -> keeps_contract q s o.

    Lemma callees_keep_frames : keeps_frames P invoke.
    Proof. intros q s t Hs H. now apply (callees _ _ _ H). Qed.

    Definition true_triple (a : activation) (A : assertion) (c : command) (B : consequent) : Prop :=
      forall s o, typed_history P (past a) -> typed P s -> A s -> exec P invoke a c s o -> satisfies B o.

    Local Hint Resolve callees_keep_frames exec_keeps_types : core.

    (** Leaves the cases of [exec] that the checks which are known to pass allow. *)
    Local Ltac cases H :=
      inversion H; subst; cbn [satisfies];
      try solve [exfalso; eapply pass_excludes_fail; [| eassumption]; solve [constructor | intuition eauto]].

    Lemma stopped A B o : satisfies (normally A B) o -> (forall t, o <> Ended Normally t) -> satisfies B o.
    Proof. destruct o as [[|] t |]; cbn; auto. intros _ H. now destruct (H t). Qed.

    Lemma loop_rule_sound a (I : assertion) xs invariant variant c B :
      (forall s, I s -> ready P a (Loop xs invariant variant c) s) ->
      (forall s, I s -> true_triple a (eq s) c (normally (fun t => pass P (round_end P a invariant variant s t) /\ I t) B)) ->
      true_triple a I (Loop xs invariant variant c) B.
    Proof.
      intros Hready Hround s o Ha Hs HI H. remember (Loop xs invariant variant c) as loop eqn:E.
      induction H; try discriminate.
      - exfalso. eapply pass_excludes_fail; [apply Hready |]; eassumption.
      - injection E as -> -> -> ->. apply IHexec2; eauto. now apply (Hround s HI s (Ended Normally t)).
      - injection E as -> -> -> ->. exfalso. eapply pass_excludes_fail; [| eassumption].
        now apply (Hround s HI s (Ended Normally t)).
      - injection E as -> -> -> ->. eapply stopped; [apply (Hround s HI s) |]; auto.
    Qed.

    Lemma call_rule_sound mode a q arguments results B :
      true_triple a (call_assertion P mode a q arguments results B) (Call q arguments results) B.
    Proof.
      intros s o Ha Hs (Hready & _ & Hafter) H. pose proof (call_may_start _ _ _ _ _ _ Ha Hs Hready) as Hstart.
      cases H; match goal with Hq : invoke _ _ _ |- _ => pose proof (callees _ _ _ Hq Hstart) as Hkept end; cbn in Hkept.
      - now apply Hafter.
      - exfalso. eapply pass_excludes_fail; [apply Hafter, Hkept | eassumption].
      - assumption.
      - easy.
    Qed.

    Theorem hoare_sound mode a A c B : hoare P trusting mode a A c B -> true_triple a A c B.
    Proof.
      induction 1 as [ | a A c1 M c2 B _ IH1 _ IH2 | | | | | | a A f c1 c2 B _ IH1 _ IH2 | a A c1 c2 B _ IH1 _ IH2
                     | a A l c B _ IH | | a s0 m c B _ IH | a I xs invariant variant c B _ Hready _ IH |
                     | a A A' c B B' _ IH Hbefore Hafter | a A c B _ IH | a s0 c B _ IH ];
        auto using loop_rule_sound, call_rule_sound; intros s o Ha Hs HA Hrun.
      - now cases Hrun.
      - cases Hrun.
        + apply (IH2 t); eauto. now apply (IH1 s (Ended Normally t)).
        + eapply stopped; [apply (IH1 s) |]; assumption.
      - now cases Hrun.
      - cases Hrun. apply HA.
      - now cases Hrun.
      - cases Hrun; [tauto |]. destruct trusting; tauto.
      - now cases Hrun.
      - cases Hrun; [apply (IH1 s) | apply (IH2 s)]; tauto.
      - cases Hrun; eauto.
      - cases Hrun; [apply (IH s (Ended how t)) | apply (IH s (Failed why))]; assumption.
      - now cases Hrun.
      - cases Hrun. apply (IH s); auto. now apply mark_typed.
      - specialize (IH s o Ha Hs (Hbefore s Hs HA) Hrun). destruct o; cbn in *; eauto.
      - now apply (IH s HA s).
      - specialize (IH s o Ha Hs HA Hrun). subst. destruct o; cbn in *; eauto using exec_unchanged.
    Qed.

    Lemma verified_keeps_contract mode p s o :
      verified P trusting mode p -> exec P invoke (entering p s) (routine P p) s o -> keeps_contract p s o.
    Proof.
      intros (Hwrites & Hexits & Hbody) Hrun Hstart. pose proof (proj1 Hstart) as Hs.
      assert (Ha : typed_history P (past (entering p s))) by now intros m.
      pose proof (hoare_sound _ _ _ _ _ (Hbody s Hstart) s o Ha Hs eq_refl Hrun) as Hsafe.
      destruct o as [[| l] t | why]; [| apply exec_exits in Hrun; now rewrite Hexits in Hrun | assumption].
      split; [reflexivity |]. split; [eauto |]. split.
      - inversion Hrun as [| | ? ? ? ? ? ? _ Hpost | ? ? ? ? ? _ Hstop | | | | | | | | | | | | | | | | | | | | |]; subst.
        + now inversion Hpost; subst.
        + now destruct (Hstop t).
      - intros x Hx. eapply exec_unchanged; eauto.
    Qed.
  End Commands.

  Definition always_keeps_contract (p : name) : Prop :=
    forall s o, runs P p s o -> keeps_contract p s o.

  Lemma met_is_kept p : meets_contract P p -> always_keeps_contract p.
  Proof. intros Hmeets s o Hrun Hstart. now destruct (Hmeets s o Hstart Hrun) as (t & -> & Ht). Qed.

  Lemma granted_is_kept p :
    trusting = true -> meets_contract_up_to_assumptions P p -> always_keeps_contract p.
  Proof.
    intros Htrusting Hmeets s o Hrun Hstart.
    now destruct (Hmeets s o Hstart Hrun) as [-> | (t & -> & Ht)].
  Qed.

  Lemma kept_up_to_assumptions p : always_keeps_contract p -> meets_contract_up_to_assumptions P p.
  Proof.
    intros Hkept s o Hstart Hrun. specialize (Hkept s o Hrun Hstart).
    destruct o as [how t | why]; destruct Hkept as [H H']; subst; eauto.
  Qed.

  Lemma kept_is_met p :
    (trusting = true -> assumptions_hold P) -> always_keeps_contract p -> meets_contract P p.
  Proof.
    intros Hassumed Hkept s o Hstart Hrun. specialize (Hkept s o Hrun Hstart).
    destruct o as [how t | why]; destruct Hkept as [H H']; subst; [eauto |].
    now destruct (Hassumed eq_refl p s).
  Qed.

  (** Each procedure is verified from its callees' contracts, or else is known to keep its own. *)
  Theorem contracts_kept mode :
    (forall p, verified P trusting mode p \/ always_keeps_contract p) ->
    forall p, always_keeps_contract p.
  Proof.
    intros Hall p s o Hrun. enough (runs P p s o /\ keeps_contract p s o) by tauto.
    revert p s o Hrun. apply runs_induction. intros p s o H.
    assert (Hrun : runs P p s o) by (constructor; revert H; apply exec_monotone; tauto).
    split; [assumption |]. destruct (Hall p) as [Hverified | Hkept]; [| now apply Hkept].
    revert Hverified H. apply verified_keeps_contract. tauto.
  Qed.

  Theorem procedures_sound mode :
    (forall p, verified P trusting mode p \/ meets_contract P p) ->
    forall p s o, runs P p s o -> keeps_contract p s o.
  Proof.
    intros Hall. apply (contracts_kept mode). intros p. destruct (Hall p); auto using met_is_kept.
  Qed.

  Theorem partial_soundness mode :
    (forall p, verified P trusting mode p \/ meets_contract P p) ->
    (trusting = true -> assumptions_hold P) ->
    forall p, meets_contract P p.
  Proof. intros Hall Hassumed p. exact (kept_is_met p Hassumed (procedures_sound mode Hall p)). Qed.
End Soundness.
