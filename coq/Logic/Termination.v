(** * The total logic is sound: no run is infinite *)

From Vouchsafe Require Export Logic.Soundness.

Fixpoint callees (c : command) : list name :=
  match c with
  | Call q _ _ => [q]
  | Seq c1 c2 | If _ c1 c2 | Choose c1 c2 => callees c1 ++ callees c2
  | Labelled _ c | Remember _ c | Loop _ _ _ c => callees c
  | _ => []
  end.

Definition nonempty {A} (xs : list A) : bool := match xs with [] => false | _ => true end.

Fixpoint loops_have_variants (c : command) : bool :=
  match c with
  | Loop _ _ variant c => nonempty variant && loops_have_variants c
  | Seq c1 c2 | If _ c1 c2 | Choose c1 c2 => loops_have_variants c1 && loops_have_variants c2
  | Labelled _ c | Remember _ c => loops_have_variants c
  | _ => true
  end.

Section Termination.
  Variables (P : program) (trusting : bool) (before : arrival -> arrival -> Prop).

  Lemma descends_lower h new h0 old :
    new <> [] -> old <> [] -> pass P (descends P h new h0 old) -> lower (map (eval P h) new) (map (eval P h0) old).
  Proof.
    intros Hnew Hold. unfold descends, lower. destruct new as [| n new], old as [| o old]; try congruence.
    rewrite !pass_app. intros (_ & _ & H%Forall_inv). revert H. unfold met. now destruct (falls _ _).
  Qed.

  Section Kept.
    Hypothesis kept : forall q s o, runs P q s o -> keeps_contract P trusting q s o.

    Lemma kept_after a A c B s t :
      hoare P trusting (Total before) a A c B -> typed_history P (past a) -> typed P s -> A s ->
      exec P (runs P) a c s (Ended Normally t) -> typed P t /\ B Normally t.
    Proof.
      intros H Ha Hs HA Hrun. split.
      - eauto using exec_keeps_types, callees_keep_frames, kept.
      - exact (hoare_sound P trusting _ kept _ _ _ _ _ H _ _ Ha Hs HA Hrun).
    Qed.

    Theorem kept_hoare_ends a A c B :
      hoare P trusting (Total before) a A c B ->
      (forall q t, may_start P q t -> before (q, t) (running a, entry a) -> ends P (entering q t) (routine P q) t) ->
      typed_history P (past a) -> forall s, typed P s -> A s -> ends P a c s.
    Proof.
      induction 1 as [ | a A c1 M c2 B H1 IH1 _ IH2 | | | | | | a A f c1 c2 B _ IH1 _ IH2 | a A c1 c2 B _ IH1 _ IH2
                     | a A l c B _ IH | | a s0 m c B _ IH | a I xs invariant variant c B Hvariant _ Hround IH |
                     | a A A' c B B' _ IH Hbefore _ | a A c B _ IH | a s0 c B _ IH ];
        intros Hcalls Ha s Hs HA; try (now apply ends_at_once); eauto.
      - apply ends_seq; [auto |]. intros t Hrun. destruct (kept_after _ _ _ _ _ _ H1 Ha Hs HA Hrun). auto.
      - apply ends_if; intros; [apply IH1 | apply IH2]; tauto.
      - apply ends_choose; auto.
      - apply ends_labelled; auto.
      - subst. apply ends_remember, IH; auto. now apply mark_typed.
      - specialize (Hvariant ltac:(discriminate)).
        remember (map (eval P (present a s)) variant) as v eqn:E. revert s E Hs HA.
        induction (lower_well_founded v) as [v _ IHv]. intros s -> Hs HI.
        apply ends_loop; [eauto |]. intros t _ Hrun [_ Hfalls]%pass_app.
        destruct (kept_after _ _ _ _ _ _ (Hround s HI) Ha Hs eq_refl Hrun) as (Ht & _ & HIt).
        eapply IHv; eauto using descends_lower.
      - apply ends_call. intros t -> Hready. destruct HA as (_ & Hbefore & _). eauto 6 using call_may_start.
    Qed.

    Theorem kept_total_soundness :
      well_founded before ->
      (forall p, verified P trusting (Total before) p \/ terminates P p) ->
      forall p, terminates P p.
    Proof.
      intros Hfounded Hall p s. remember (p, s) as x eqn:E. revert p s E.
      induction (Hfounded x) as [x _ IH]. intros q t -> Hstart.
      destruct (Hall q) as [(_ & _ & Hbody) | Hends]; [| auto].
      apply (kept_hoare_ends _ _ _ _ (Hbody t Hstart)); [| intros m; apply Hstart | apply Hstart | reflexivity].
      intros r u Hu Hbefore. now apply (IH (r, u)).
    Qed.
  End Kept.

  (** The same three, where no run stops at an assumption. *)
  Section Met.
    Hypothesis contracts : forall p, meets_contract P p.

    Lemma runs_keep_contracts q s o : runs P q s o -> keeps_contract P trusting q s o.
    Proof. apply met_is_kept, contracts. Qed.

    Definition after := kept_after runs_keep_contracts.
    Definition hoare_ends := kept_hoare_ends runs_keep_contracts.
    Definition total_soundness := kept_total_soundness runs_keep_contracts.
  End Met.

  (** ** From the partial logic to the total one

      Variants and progress clauses are checks, so a partial derivation has proved them already. What is left is that
      they exist, and that they imply [before]. *)

  Definition calls_descend (p : name) (s : state) (c : command) : Prop :=
    forall q t, In q (callees c) -> may_start P q t -> pass P (advance P p s q t) -> before (q, t) (p, s).

  Lemma hoare_total a A c B :
    hoare P trusting Partial a A c B -> loops_have_variants c = true -> calls_descend (running a) (entry a) c ->
    hoare P trusting (Total before) a A c B.
  Proof.
    unfold calls_descend.
    induction 1; cbn [loops_have_variants callees]; rewrite ?andb_true_iff; intros Hloops Hcalls;
      try solve [econstructor; intuition eauto with datatypes].
    - apply hoare_loop; [now intros _ -> | intuition auto ..].
    - eapply hoare_consequence; [apply hoare_call | | eauto].
      intros s _ (Hready & _ & Hafter). split; [assumption | split; [| assumption]].
      intros Hstart. apply Hcalls; [now left | assumption |].
      unfold ready in Hready. cbn [opening] in Hready. rewrite !pass_app in Hready. tauto.
  Qed.

  Theorem verified_total p :
    verified P trusting Partial p ->
    loops_have_variants (routine P p) = true ->
    (forall s, may_start P p s -> calls_descend p s (routine P p)) ->
    verified P trusting (Total before) p.
  Proof. intros (Hwrites & Hexits & Hbody) Hloops Hcalls. repeat split; auto using hoare_total. Qed.
End Termination.

(** ** Variants give a well-founded relation *)

Section Variants.
  Variable P : program.

  Definition height (x : arrival) : measure :=
    (level (procedure_of P (fst x)), map (eval P (fun _ => snd x)) (variant (procedure_of P (fst x)))).

  Definition by_variants (x y : arrival) : Prop := precedes (height x) (height y) = true.

  Lemma by_variants_well_founded : well_founded by_variants.
  Proof.
    intros x. remember (height x) as m eqn:E. revert x E.
    induction (precedes_well_founded m) as [m _ IH]. intros x ->. constructor. eauto.
  Qed.

  (** Every loop has a variant, and so do both ends of every recursive call. *)
  Definition has_variants (p : name) : bool :=
    let caller := procedure_of P p in
    let may_call (callee : procedure) :=
      (level callee <? level caller)%N ||
      (level callee =? level caller)%N && nonempty (variant callee) && nonempty (variant caller) in
    loops_have_variants (routine P p) && forallb (fun q => may_call (procedure_of P q)) (callees (routine P p)).

  Theorem verified_by_variants trusting p :
    verified P trusting Partial p -> has_variants p = true -> verified P trusting (Total by_variants) p.
  Proof.
    intros Hverified [Hloops Hcalls]%andb_true_iff. apply verified_total; [assumption .. |].
    intros s _ q t Hq _ [Hfalls _]%pass_app. rewrite forallb_forall in Hcalls. specialize (Hcalls q Hq).
    apply precedes_spec. cbn [fst snd]. rewrite orb_true_iff, !andb_true_iff, N.ltb_lt in Hcalls.
    destruct Hcalls as [Hlevel | ((Hlevel & Hq') & Hp')]; [now left | right]. rewrite Hlevel in Hfalls.
    split; [now apply N.eqb_eq |]. apply descends_lower; [intros E; now rewrite E in * .. | assumption].
  Qed.
End Variants.
