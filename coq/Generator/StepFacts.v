(** * The generator's steps for checks, assumptions and assignments are sound *)

From Vouchsafe Require Export Generator.PathFacts.

Section Expressions.
  Variable P : program.

  Notation "a ;; b" := (andthen P a b) (at level 61, right associativity).

  (** By what is known, reading through [v] is reading [h0]. *)
  Definition shows (K : knowledge) (v : view) (h0 : history) : Prop :=
    forall h, K h -> forall m x, contents h (v m x) = h0 m x.

  Lemma shows_marking K m names s v h0 :
    shows K v h0 -> (forall h, K h -> describes names s h) -> shows K (marking m names v) (update h0 m s).
  Proof. intros Hv Hnames h HK m' x. unfold marking, update. destruct (Pos.eqb m' m); [now apply Hnames | auto]. Qed.

  Lemma shows_fixed (K : knowledge) names s : (forall h, K h -> describes names s h) -> shows K (fixed_view names) (fun _ => s).
  Proof. intros H h HK m. now apply H. Qed.

  Lemma shows_more (K K' : knowledge) v h0 : shows K v h0 -> shows (fun h => K h /\ K' h) v h0.
  Proof. intros H h [HK _]. auto. Qed.

  Lemma shown_value K v h0 h b t : shows K v h0 -> K h -> value (meaning P) h b (rename v t) = value (meaning P) h0 b t.
  Proof. intros Hv HK. apply value_rename; [apply meaning_similar |]. intros m x i. now rewrite <- (Hv h HK). Qed.

  Lemma shown_values K v h0 h ts :
    shows K v h0 -> K h -> map (value (meaning P) h unbound) (map (rename v) ts) = map (eval P h0) ts.
  Proof. intros Hv HK. rewrite map_map. apply map_ext. intros t. now apply (shown_value K). Qed.

  Lemma shown_holds K v h0 h f : shows K v h0 -> K h -> holds (meaning P) h unbound (rename_formula v f) <-> true_in P h0 f.
  Proof. intros Hv HK. apply holds_rename; [apply meaning_similar |]. intros m x i. now rewrite <- (Hv h HK). Qed.

  (** [f] stands for the claim [A] about the program's state. *)
  Lemma handles_proof (K : knowledge) f (A : Prop) B s :
    handles P K (prove f) B s -> (forall h, K h -> holds (meaning P) h unbound f <-> A) -> A /\ B Normally s.
  Proof.
    intros (HB & h & HK & Hf)%handles_prove HA. split; [now apply (HA h) | assumption].
  Qed.

  Lemma handles_require (K : knowledge) f (A : Prop) B s :
    handles P K (require P f) B s -> (forall h, K h -> holds (meaning P) h unbound f <-> A) -> A /\ B Normally s.
  Proof.
    unfold require. destruct (obvious P f) eqn:Hobvious; [| apply handles_proof].
    intros H HA. split; [| eapply handles_nothing, H].
    apply handles_witness in H as (h & Hh & HK). apply (HA h HK). now apply (obvious_holds P).
  Qed.

  Lemma handles_demand K v h0 cs B s :
    handles P K (demand_all P v cs) B s -> shows K v h0 -> pass P (at_ h0 cs) /\ B Normally s.
  Proof.
    intros H Hv. induction cs as [| c cs IH]; [split; [constructor | eapply handles_nothing, H] |].
    apply handles_andthen, handles_require with (A := true_in P h0 (snd c)) in H as [Hc H]; [| intros h; now apply shown_holds].
    destruct (IH H). split; [now constructor | assumption].
  Qed.

  (** The kind of failure plays no part in whether an assertion holds. *)
  Lemma asserted_formulas h why clauses :
    pass P (asserted P h why clauses) <-> Forall (true_in P h) (map snd (assertion_checks P Assumption clauses)).
  Proof.
    unfold asserted. rewrite pass_at, Forall_map. unfold hold, assertion_checks.
    induction clauses as [| f clauses IH]; [easy |]. cbn. now rewrite !Forall_app, IH, !Forall_cons_iff.
  Qed.

  Lemma blame_pass h why cs : pass P (at_ h (blame why cs)) <-> pass P (at_ h cs).
  Proof. rewrite !pass_at. apply Forall_map. Qed.

  Lemma handles_suppose K v h0 why clauses B s :
    handles P K (suppose P v clauses) B s -> shows K v h0 -> pass P (asserted P h0 why clauses) -> B Normally s.
  Proof.
    rewrite asserted_formulas. unfold suppose. intros H Hv Hpass.
    induction (assertion_checks P Assumption clauses) as [| c cs IH]; [eapply handles_nothing, H |].
    apply Forall_cons_iff in Hpass as [Hc Hpass]. apply IH; [| assumption]. apply handles_andthen in H. cbn beta zeta in H.
    destruct (obvious P _); apply (handles_learn _ _ _ _ _ H); intros h HK; repeat constructor.
    now apply (shown_holds K v h0).
  Qed.

  Lemma handles_descend K v h new v0 h0 old B s :
    handles P K (descend P v new v0 old) B s -> shows K v h -> shows K v0 h0 ->
    pass P (descends P h new h0 old) /\ B Normally s.
  Proof.
    intros H Hv Hv0. unfold descend, descends in *.
    destruct new as [| n new], old as [| o old]; try (split; [constructor | eapply handles_nothing, H]).
    revert H. generalize (n :: new), (o :: old). clear - Hv Hv0. intros new old H.
    apply handles_andthen, handles_demand with (h0 := h0) in H as [Hold H]; [| assumption].
    apply handles_andthen, handles_demand with (h0 := h) in H as [Hnew H]; [| assumption].
    apply handles_require with (A := falls (map (eval P h) new) (map (eval P h0) old) = true) in H as [-> H].
    - rewrite !pass_app. repeat split; trivial. repeat constructor.
    - intros h' HK. rewrite <- (shown_values K v h h'), <- (shown_values K v0 h0 h') by assumption.
      apply descent_spec.
  Qed.

  Lemma handles_store K v h0 a B s :
    handles P K (symbolic_store P v a) B s -> shows K v h0 -> typed P (store P h0 s a) -> B Normally (store P h0 s a).
  Proof.
    intros H Hv Ht. destruct a as [x [indices t | ks t | m y]]; unfold symbolic_store, store in *; cbn [fst snd] in *.
    - apply (handles_define _ _ _ _ _ _ _ H Ht). intros h new old HK Hnew Hold. apply Forall_app. split.
      + enough (true_premise (meaning P) h (Kept new old (map (rename v) indices))) by (destruct (map (rename v) indices); auto).
        apply for_indices_intro. intros i Hi%elsewhere_differs. rewrite (shown_values K v h0) in Hi by assumption.
        now rewrite Hnew, Hold, Hi.
      + repeat constructor. apply is_value_intro.
        now rewrite Hnew, (shown_values K v h0), same_indices_refl, (shown_value K v h0).
    - apply (handles_define _ _ _ _ _ _ _ H Ht). intros h new old HK Hnew _. repeat constructor.
      apply for_cells_intro. intros i Hi. apply is_value_intro. rewrite Hnew, (shown_value K v h0) by assumption.
      replace (in_limits _ i) with true; [reflexivity |]. rewrite <- Hi, map_map. f_equal.
      apply map_ext. intros b. cbn [fst snd]. now rewrite !(shown_value K v h0).
    - apply (handles_alias _ _ _ _ _ _ _ H); auto.
  Qed.

  Lemma handles_assign K v h0 assignments B s :
    handles P K (assign P v assignments) B s -> shows K v h0 -> typed_history P h0 ->
    pass P (assignable P h0 assignments) /\ B Normally (perform P h0 assignments s).
  Proof.
    intros H Hv Hh0. apply handles_andthen, handles_demand with (h0 := h0) in H as [Hpass H]; [| assumption].
    split; [assumption |]. rewrite pass_at in Hpass. cbn [normally] in H. revert s H.
    induction assignments as [| a rest IH]; intros s H; [eapply handles_nothing, H |].
    cbn [flat_map] in Hpass. apply hold_app in Hpass as [Ha Hrest]. apply (IH Hrest).
    apply handles_andthen in H. apply (handles_store _ _ _ _ _ _ H Hv). eauto using store_typed, handles_typed.
  Qed.

  Lemma handles_restore (K : knowledge) names earlier xs B : forall s,
    handles P K (each P (fun x => alias x (named names x)) xs) B s ->
    (forall h, K h -> describes names earlier h) -> typed P earlier -> B Normally (restore xs earlier s).
  Proof.
    induction xs as [| x xs IH]; intros s H Hnames Hearlier; [eapply handles_nothing, H |].
    apply IH; trivial. apply handles_andthen in H. apply (handles_alias _ _ _ _ _ _ _ H).
    - intros h HK. now apply Hnames.
    - apply update_typed; [eapply handles_typed, H | apply Hearlier].
  Qed.

  Lemma handles_looking K v0 a next B s :
    handles P K (looking v0 next) B s -> shows K v0 (past a) ->
    exists K' v, handles P (fun h => K h /\ K' h) (next v) B s /\ shows (fun h => K h /\ K' h) v (present a s).
  Proof.
    unfold looking. intros (names & H)%handles_with_names Hpast. exists (describes names s). eexists. split; [exact H |].
    apply shows_marking; [now apply shows_more | tauto].
  Qed.

  Lemma handles_assert K v0 a why clauses B s :
    handles P K (assert P v0 why clauses) B s -> shows K v0 (past a) ->
    pass P (asserted P (present a s) why clauses) /\ B Normally s.
  Proof. intros H Hpast. destruct (handles_looking _ _ _ _ _ _ H Hpast) as (K' & v & H' & Hv). eapply handles_demand; eauto. Qed.
End Expressions.
