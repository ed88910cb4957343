(** * The core's run-time checks on translated expressions

    Those of a strict term pass only when the expression is definite. Those of an annotation always pass, because its
    guards stand before what they guard. *)

Set Warnings "-notation-for-abbreviation".
From Vouchsafe Require Export Nil.Expressions.

Section Checks.
  Variables (p : program) (F : interpretation) (h : history) (s : state).
  Hypothesis represented : represents p (h Now) s.

  Notation d := (translate_preamble p).
  Notation term_checks := (term_checks d None).
  Notation formula_checks := (formula_checks d None).

  Lemma negate_checks f : formula_checks (negate f) = formula_checks f.
  Proof. now destruct f. Qed.

  Section Bound.
    Variable b : bindings.
    Hypothesis b_residues : residues p b.

    Notation result := (result_of p s b).
    Notation holds := (holds F h b).
    Notation hold := (hold F h b).

    Lemma reduced_checks e t : hold (term_checks (reduced p e t)) <-> hold (term_checks t).
    Proof.
      destruct e; try reflexivity; cbn [reduced]; destruct (stays_below _ _ _); try reflexivity.
      all: cbn [Checks.term_checks]; rewrite hold_app; split; [tauto |]; now repeat constructor.
    Qed.

    Lemma index_checks_spec x es ts inner :
      usable p x es = true -> length ts = length es ->
      hold (index_checks d Now x ts inner) <->
      hold inner /\ within (bounds (declaration_of p x)) (map (value F h b) ts) = true.
    Proof.
      intros [Htype Hrank]%usable_spec Hlength. rewrite <- Hlength in Hrank. clear Hlength.
      unfold index_checks. rewrite Htype. cbn [shape dimensions]. set (limits := bounds _) in *. clearbody limits.
      replace (Nat.eqb _ _) with true.
      - cbn [well_formed app]. rewrite hold_app. apply and_iff_compat_l. revert ts Hrank.
        induction limits as [| most limits IH]; intros [| t ts] Hrank; try discriminate; [now split; [| constructor] |].
        injection Hrank as Hrank.
        cbn [map combine within]. now rewrite hold_cons, andb_true_iff, up_to_spec, IH.
      - symmetry. apply Nat.eqb_eq. rewrite <- Hrank. clear. induction limits; cbn; auto.
    Qed.

    Lemma terms_checks strict es :
      hold (flat_map term_checks (map (term_of p strict) es)) <->
      Forall (fun e => hold (term_checks (term_of p strict e))) es.
    Proof. unfold ValueFacts.hold. now rewrite Forall_flat_map, Forall_map. Qed.

    Lemma place_checks strict x es :
      usable p x es = true ->
      hold (term_checks (Read Now x (map (term_of p strict) es))) <->
      Forall (fun e => hold (term_checks (term_of p strict e))) es /\
      within (bounds (declaration_of p x)) (map (value F h b) (map (term_of p strict) es)) = true.
    Proof.
      intros Husable. rewrite <- terms_checks. apply (index_checks_spec _ _ _ _ Husable). clear. induction es; cbn; auto.
    Qed.

    (** ** Strict terms *)

    Lemma strict_definite e : hold (term_checks (term_of p true e)) -> result e <> None.
    Proof.
      induction e as [n | x es IH | k | e1 e2 IH1 IH2 | e1 e2 IH1 IH2] using expression_induction; try easy;
        [| unfold term_of in *; rewrite reduced_checks in *; cbn [unreduced Checks.term_checks result_of];
           rewrite !hold_app, strictly_definite; tauto ..].
      unfold term_of. cbn [reduced unreduced result_of]. fold (term_of p true).
      destruct (usable p x es) eqn:Husable; [| now intros []%Forall_inv].
      destruct es as [| e es]; [intros _; now apply (variable_definite p h s), (usable_spec p x []) |].
      intros [[Hindices Hwithin]%(place_checks _ _ _ Husable) Hrange%Forall_inv]%hold_app.
      assert (Hdefinite : all_definite (map result (e :: es)) <> None).
      { apply all_definite_spec. rewrite Forall_forall in *. auto. }
      destruct (all_definite _) as [i |] eqn:Hi; [| easy]. apply (terms_value p F h s represented b b_residues true) in Hi.
      subst i. now rewrite (proj2 (element_spec p h s represented _ _ _) (conj Hwithin (conj Hrange eq_refl))).
    Qed.

    Lemma strict_value e : hold (term_checks (term_of p true e)) -> result e = Some (value F h b (term_of p true e)).
    Proof.
      intros H%strict_definite. destruct (result e) eqn:E; [| easy]. f_equal. symmetry. eapply term_value; eassumption.
    Qed.

    (** ** Guarded terms *)

    Lemma given_intro f cs : (holds f -> hold cs) -> hold (given f cs).
    Proof. unfold ValueFacts.hold, given, wrap. rewrite Forall_map, !Forall_forall. cbn. auto. Qed.

    (** The checks of each formula pass when those before it hold. *)
    Fixpoint orderly (fs : list formula) : Prop :=
      match fs with [] => True | f :: fs => hold (formula_checks f) /\ (holds f -> orderly fs) end.

    Lemma orderly_app fs gs : orderly fs -> (Forall holds fs -> orderly gs) -> orderly (fs ++ gs).
    Proof. induction fs as [| f fs IH]; cbn; intuition auto. Qed.

    Lemma all_of_checks fs : orderly fs -> hold (formula_checks (all_of fs)).
    Proof.
      induction fs as [| f [| g fs] IH]; [constructor | now intros [] |].
      intros [Hf Hrest]. apply hold_app. auto using given_intro.
    Qed.

    Lemma compare_checks r t u : hold (term_checks t) -> hold (term_checks u) -> hold (formula_checks (Compare r t u)).
    Proof. intros. now apply hold_app. Qed.

    Lemma from_zero_orderly most t : hold (term_checks t) -> orderly [from_zero most t].
    Proof.
      intros H. split; [| easy]. apply hold_app. split; [assumption |]. apply given_intro. intros _.
      apply (compare_checks AtMost t (Number most)); [assumption | constructor].
    Qed.

    Lemma definite_checks e : result e <> None -> hold (term_checks (term_of p false e)).
    Proof.
      induction e as [n | x es IH | k | e1 e2 IH1 IH2 | e1 e2 IH1 IH2] using expression_induction; try now constructor.
      2, 3: unfold term_of in *; rewrite reduced_checks in *; cbn [unreduced Checks.term_checks result_of];
        rewrite !hold_app, strictly_definite; intuition constructor.
      intros Hdefinite. pose proof (proj2 (guards_spec p F h s represented b b_residues _) Hdefinite) as Hguards.
      unfold term_of. cbn [reduced unreduced guards result_of] in *.
      destruct (usable p x es) eqn:Husable; [| now apply Forall_inv in Hguards].
      destruct (all_definite _) as [i |] eqn:Hi; [| easy]. apply (place_checks false _ _ Husable). split.
      - assert (H : all_definite (map result es) <> None) by congruence.
        rewrite all_definite_spec, Forall_forall in *. auto.
      - rewrite (terms_value p F h s represented b b_residues _ _ _ Hi).
        destruct (s x i) eqn:E; [| easy]. now apply (element_spec p h s represented) in E.
    Qed.

    Lemma guarded_checks e : Forall holds (guards p e) -> hold (term_checks (term_of p false e)).
    Proof. intros H. now apply definite_checks, (guards_spec p F h s). Qed.

    Lemma guards_orderly e : orderly (guards p e).
    Proof.
      induction e as [n | x es IH | k | e1 e2 IH1 IH2 | e1 e2 IH1 IH2] using expression_induction; try easy;
        [| now apply orderly_app ..].
      cbn [guards]. destruct (usable p x es) eqn:Husable; [| now repeat constructor].
      apply orderly_app; [clear Husable; induction IH; cbn [flat_map]; [easy | now apply orderly_app] |].
      rewrite Forall_flat_map. intros Hguards.
      pose proof (Forall_impl _ guarded_checks Hguards) as Hindices. apply orderly_app.
      - clear IH Husable Hguards. generalize (bounds (declaration_of p x)).
        induction Hindices as [| e es He _ IH]; intros [| most limits]; try easy.
        apply orderly_app; [| intros _; apply IH]. destruct (plainly_below p most e); [easy | now apply from_zero_orderly].
      - intros Hwithin.
        assert (Hread : hold (term_checks (term_of p false (Element x es)))); [| destruct es; now try apply from_zero_orderly].
        unfold term_of. cbn [reduced unreduced]. rewrite Husable. apply (place_checks false _ _ Husable). split; [assumption |].
        assert (Hdefinite : all_definite (map result es) <> None).
        { apply all_definite_spec. revert Hguards. apply Forall_impl. intros e. now apply guards_spec. }
        destruct (all_definite _) as [i |] eqn:Hi; [| easy]. rewrite (terms_value p F h s represented b b_residues _ _ _ Hi).
        now apply (index_guards_spec p F h s represented b b_residues _ _ _ (proj2 (usable_spec _ _ _ Husable)) Hi).
    Qed.

    Lemma definitely_checks r e1 e2 : hold (formula_checks (definitely p r e1 e2)).
    Proof.
      apply all_of_checks, orderly_app; [apply guards_orderly | intros H1].
      apply orderly_app; [apply guards_orderly | intros H2]. split; [| easy]. auto using compare_checks, guarded_checks.
    Qed.

    Lemma connect_checks op f g :
      hold (formula_checks f) -> hold (formula_checks g) -> hold (formula_checks (Connect op f g)).
    Proof. intros Hf Hg. destruct op; apply hold_app; auto using given_intro. Qed.

    Lemma equality_checks e1 e2 : hold (formula_checks (equality p e1 e2)).
    Proof.
      unfold equality. generalize (guards_orderly e1), (guards_orderly e2).
      destruct (guards p e1), (guards p e2); intros H1 H2; try apply definitely_checks.
      apply connect_checks; [apply definitely_checks |]. apply connect_checks; rewrite negate_checks; now apply all_of_checks.
    Qed.
  End Bound.

  Theorem assertion_checks_hold f : forall b, residues p b -> hold F h b (formula_checks (formula_of p f)).
  Proof.
    induction f as [answer | a | e | f IH | j f IHf g IHg | k f IH | k f IH]; intros b Hb; cbn [formula_of].
    6, 7: apply Forall_map, Forall_forall; intros c Hc n Hn; revert c Hc; now apply Forall_forall, IH, residues_update.
    - constructor.
    - destruct a; cbn [atom_of]; rewrite ?negate_checks; auto using equality_checks, definitely_checks.
    - auto using all_of_checks, guards_orderly.
    - rewrite negate_checks. auto.
    - auto using connect_checks.
  Qed.

  Theorem test_spec t :
    hold F h unbound (formula_checks (test_of p t)) ->
    exists answer, verdict p s t = Some answer /\ (answer = true <-> holds F h unbound (test_of p t)).
  Proof.
    pose proof (closed_residues p) as Hclosed.
    induction t as [[e1 e2 | e1 e2 | o e1 e2] | t IH | t IHt u IHu | t IHt u IHu]; cbn [test_of atom_of verdict answer_to].
    5, 6: intros [(a1 & -> & H1)%IHt (a2 & -> & H2)%IHu]%hold_app; eexists; split; [reflexivity |]; cbn;
      now rewrite ?andb_true_iff, ?orb_true_iff, H1, H2.
    - eexists. split; [reflexivity |]. symmetry. now apply equality_spec.
    - eexists. split; [reflexivity |]. rewrite negate_spec. apply negb_spec. symmetry. now apply equality_spec.
    - intros [H1%(strict_value _ Hclosed) H2%(strict_value _ Hclosed)]%hold_app. change closed with unbound.
      rewrite H1, H2, order_spec. eexists. split; [reflexivity | apply compares_spec].
    - rewrite negate_checks. intros (answer & -> & H)%IH. eexists. split; [reflexivity |].
      rewrite negate_spec. now apply negb_spec.
  Qed.
End Checks.
