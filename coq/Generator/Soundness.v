(** * Valid conditions give a derivation in the program logic *)

From Vouchsafe Require Export Generator.StepFacts.

(** Shows that a view fits a history, or that some names describe a state, by what is known. *)
Local Ltac known :=
  unfold present; cbn [past entering];
  repeat first [assumption | apply shows_marking | apply shows_fixed; tauto | apply shows_more | tauto].

Local Ltac rule H hints := cbn [generate] in H; destruct (parts hints) as [[first between] second].

Section Commands.
  Variables (P : program) (trusting : bool).

  Definition derivable (a : activation) (c : command) (B : consequent) (s : state) : Prop :=
    hoare P trusting Partial a (eq s) c B.

  Lemma derive a (A : assertion) c B s : hoare P trusting Partial a A c B -> A s -> derivable a c B s.
  Proof. intros H HA. apply (hoare_consequence _ _ _ _ _ _ _ _ _ H); [now intros ? _ <- | auto]. Qed.

  Lemma derivable_weaken a c (B B' : consequent) s :
    derivable a c B' s -> (forall how t, typed P t -> B' how t -> B how t) -> derivable a c B s.
  Proof. intros H. apply (hoare_consequence _ _ _ _ _ _ _ _ _ H). auto. Qed.

  (** Whenever the conditions of [c] are valid, the logic derives what its paths describe. *)
  Definition generated_soundly (c : command) : Prop := forall hints K v a B s,
    handles P K (generate P trusting (running a) hints v c) B s ->
    shows K v (past a) -> shows K (fixed_view []) (fun _ => entry a) -> typed_history P (past a) ->
    derivable a c B s.

  Lemma handles_advance K p s0 q names B s :
    handles P K (symbolic_advance P p q names) B s ->
    shows K (fixed_view []) (fun _ => s0) -> (forall h, K h -> describes names s h) ->
    pass P (advance P p s0 q s) /\ B Normally s.
  Proof.
    intros H%handles_andthen Hentry Hnames. unfold advance. rewrite pass_app, and_assoc.
    destruct (N.eqb _ _).
    - eapply handles_descend in H as [Hfalls H]; [| apply shows_fixed, Hnames | exact Hentry].
      split; [assumption |]. apply (handles_demand _ _ _ _ _ _ _ H). known.
    - apply handles_nothing in H. split; [constructor |]. apply (handles_demand _ _ _ _ _ _ _ H). known.
  Qed.

  Lemma call_sound q arguments results : generated_soundly (Call q arguments results).
  Proof.
    intros hints K v a B s H Hpast Hentry Ha. pose proof (handles_typed _ _ _ _ _ H) as Hs.
    rule H hints. unfold call in H. eapply derive; [apply hoare_call |].
    apply handles_with_names in H as (before & H). cbn zeta in H.
    apply handles_andthen, handles_assign with (h0 := present a s) in H as [Harguments H];
      [| known | now apply mark_typed].
    unfold call_assertion, ready. cbn [opening]. set (s1 := perform P (present a s) arguments s) in *.
    apply handles_with_names in H as (entered & H).
    apply handles_andthen, handles_demand with (h0 := fun _ => s1) in H as [Hpre H]; [| known].
    apply handles_andthen, handles_advance with (s0 := entry a) in H as [Hadvance H]; [| known ..].
    split; [now rewrite !pass_app |]. split; [exact I |]. intros t (Ht & Hpost & Hframe).
    apply handles_andthen, handles_forget with (t := t) in H; [| assumption ..].
    apply handles_with_names in H as (last & H).
    apply handles_andthen, handles_suppose with (h0 := present (entering q s1) t) (why := Postcondition) in H; [| known ..].
    apply handles_andthen, handles_restore with (earlier := s) in H; [| known ..].
    apply (handles_assign _ _ _ _ _ _ _ H); [known | now repeat apply mark_typed].
  Qed.

  (** The assertion of the loop rule: the invariant, and that what the body does not write is as it was. *)
  Lemma loop_sound xs invariant variant c : generated_soundly c -> generated_soundly (Loop xs invariant variant c).
  Proof.
    intros IH hints K v a B s H Hpast Hentry Ha. pose proof (handles_typed _ _ _ _ _ H) as Hs.
    rule H hints. apply handles_andthen, handles_assert with (a := a) in H as [Hfirst H%handles_andthen]; [| assumption].
    set (I := fun t => typed P t /\ unchanged_outside (xs ++ written P c) s t /\
                       pass P (asserted P (present a t) InvariantEntry invariant)).
    apply (derive a I); [| now repeat split]. apply hoare_loop; [congruence | now intros t (_ & _ & Ht) |].
    intros t (Ht & Hframe & Hinvariant). apply handles_forget with (t := t) in H; [| assumption ..].
    apply handles_looking with (a := a) in H as (K' & head & H & Hhead); [| assumption].
    apply handles_andthen, handles_suppose with (2 := Hhead) (3 := Hinvariant) in H.
    apply handles_only_exits, handles_andthen, IH in H. specialize (H ltac:(known) ltac:(known) Ha).
    apply hoare_frame, (derivable_weaken _ _ _ _ _ H). intros [| l] u Hu Hend Hround; [| assumption].
    apply handles_andthen, handles_assert with (a := a) in Hend as [Hkept Hend]; [| known].
    apply handles_looking with (a := a) in Hend as (K'' & last & Hend & Hlast); [| known].
    apply handles_descend with (h := present a u) (h0 := present a t) in Hend as [Hfalls _]; [| known ..].
    split; [now apply pass_app |]. split; [assumption | split].
    - intros x Hx. rewrite Hround, Hframe; auto with datatypes.
    - revert Hkept. now rewrite !asserted_formulas.
  Qed.

  Lemma if_sound f c1 c2 : generated_soundly c1 -> generated_soundly c2 -> generated_soundly (If f c1 c2).
  Proof.
    intros IH1 IH2 hints K v a B s H Hpast Hentry Ha. rule H hints.
    apply handles_looking with (a := a) in H as (K' & now & H & Hnow); [| assumption].
    apply handles_andthen, handles_demand with (2 := Hnow) in H as [Hready [Hthen Helse]%handles_either].
    eapply derive; [apply hoare_if with (A := eq s) | now split]; apply hoare_each; intros ? [<- Hf].
    - apply handles_andthen, handles_learn in Hthen; [apply (IH1 _ _ _ _ _ _ Hthen); known |].
      intros h HK. repeat constructor. now apply (shown_holds _ _ _ _ _ _ Hnow HK).
    - apply handles_andthen, handles_learn in Helse; [apply (IH2 _ _ _ _ _ _ Helse); known |].
      intros h HK. repeat constructor. apply negate_spec. now rewrite (shown_holds _ _ _ _ _ _ Hnow HK).
  Qed.

  Lemma assume_sound f : generated_soundly (Assume f).
  Proof.
    intros hints K v a B s H Hpast _ _. rule H hints.
    apply handles_looking with (a := a) in H as (K' & now & H & Hnow); [| assumption].
    apply handles_andthen, handles_demand with (2 := Hnow) in H as [Hready H].
    eapply derive; [apply hoare_assume |]. split; [assumption |]. destruct trusting.
    - split; [discriminate |]. intros Hf. apply (handles_learn _ _ _ _ _ H).
      intros h HK. repeat constructor. now apply (shown_holds _ _ _ _ _ _ Hnow HK).
    - apply handles_proof with (A := true_in P (present a s) f) in H; [tauto |].
      intros h. apply (shown_holds _ _ _ _ _ _ Hnow).
  Qed.

  Theorem generate_sound c : generated_soundly c.
  Proof.
    induction c as [| c1 IH1 c2 IH2 | | | | | | | c1 IH1 c2 IH2 | l c IH | | m c IH | |];
      auto using call_sound, loop_sound, if_sound, assume_sound;
      intros hints K v a B s H Hpast Hentry Ha; pose proof (handles_typed _ _ _ _ _ H) as Hs; rule H hints.
    - eapply derive; [apply hoare_skip | eapply handles_nothing, H].
    - apply handles_andthen, IH1 in H. apply (hoare_seq _ _ _ _ _ _ _ _ _ (H Hpast Hentry Ha)), hoare_each.
      intros t Ht%handles_andthen%handles_cuts. now apply (IH2 second K v).
    - apply handles_looking with (a := a) in H as (K' & now & H & Hnow); [| assumption].
      eapply derive; [apply hoare_assign |]. apply (handles_assign _ _ _ _ _ _ _ H Hnow). now apply mark_typed.
    - eapply derive; [apply hoare_havoc |]. intros contents. apply (handles_forget _ _ _ _ _ _ H).
      + now apply scramble_typed.
      + intros y Hy. apply update_other. cbn in Hy. tauto.
    - eapply derive; [apply hoare_assert |]. now apply (handles_assert _ _ _ _ _ _ _ _ H).
    - apply handles_andthen, handles_assert with (a := a) in H as [Hready H]; [| assumption].
      apply handles_andthen, handles_forget with (t := s) in H; [| easy ..].
      apply handles_looking with (a := a) in H as (K' & now & H & Hnow); [| assumption].
      eapply derive; [apply hoare_cut |]. split; [assumption |]. apply (handles_suppose _ _ _ _ _ _ _ _ H Hnow Hready).
    - apply handles_either in H as []. apply hoare_choose; [now apply (IH1 first K v) | now apply (IH2 second K v)].
    - apply handles_labelled in H. now apply hoare_labelled, (IH hints K v).
    - eapply derive; [apply hoare_exit | eapply handles_leave, H].
    - apply handles_with_names in H as (names & H).
      apply hoare_remember, (IH _ _ _ (remembering m s a) _ _ H); [known .. | now apply mark_typed].
  Qed.

  (** What can be told of a procedure by looking at it. *)
  Definition well_scoped (p : name) : bool :=
    subset (written P (routine P p)) (writes (procedure_of P p)) && match exits (routine P p) with [] => true | _ => false end.

  Theorem procedure_conditions_sound p hints :
    well_scoped p = true -> Forall (valid P) (procedure_conditions P trusting p hints) -> verified P trusting Partial p.
  Proof.
    intros [Hwrites%subset_spec Hexits]%andb_true_iff Hvalid. split; [assumption |].
    split; [now destruct (exits _) |]. intros s [Hs Hpre%blame_pass].
    apply (handles_start _ _ s Hs), handles_andthen in Hvalid.
    apply handles_suppose with (h0 := fun _ => s) (why := Precondition) in Hvalid; [| known ..].
    apply (generate_sound _ _ _ _ (entering p s) _ _ Hvalid); [known .. | now intros m].
  Qed.
End Commands.

Theorem function_conditions_sound (d : declarations) f :
  Forall (valid (Program d Leaf)) (function_conditions d f) -> well_defined d f.
Proof.
  intros Hvalid. apply checked_well_defined. intros s Hs. set (P := Program d Leaf) in *.
  apply (pass_at P), (handles_demand P _ _ _ _ _ _ (handles_start P _ s Hs Hvalid)). known.
Qed.
