(** * A logic function whose checks hold equals its body *)

Set Warnings "-notation-for-abbreviation".
From Vouchsafe Require Export Core.ValueFacts Core.Functions.

Definition same_state (s t : state) : Prop := forall x, same_cells (s x) (t x).

Section FunctionFacts.
  Variable d : declarations.

  Definition region (x : variable) (indices : list Z) : Prop := in_region (dimensions (type_of d x)) indices = true.

  Definition same_within (s t : state) : Prop := forall x indices, region x indices -> s x indices = t x indices.

  Lemma confine_same s t : same_within s t -> same_state (confine d s) (confine d t).
  Proof.
    intros H x indices. unfold confine. destruct (in_region _ indices) eqn:E; [now apply H | reflexivity].
  Qed.

  Lemma inside_similar f xs ys : Forall2 same_cells xs ys -> same_state (inside d f xs) (inside d f ys).
  Proof.
    intros H. apply confine_same. generalize (parameters (function_of d f)).
    induction H as [| a b xs ys Hab _ IH]; intros [| p ps] x indices Hregion; try reflexivity.
    cbn. unfold update. destruct (Pos.eqb x p); [apply Hab | now apply IH].
  Qed.

  Lemma value_substitute F h b F' h' b' actual actual' t :
    (forall x, value F h b (actual x) = value F' h' b' (actual' x)) ->
    value F h b (substitute actual t) = value F' h' b' (substitute actual' t).
  Proof. intros H. induction t as [| m x [|] | | | | | | |]; cbn; congruence. Qed.

  Lemma measure_same f s t : (forall x, s x [] = t x []) -> measure_in f s = measure_in f t.
  Proof. intros H. unfold measure_in. f_equal. apply map_ext. intros v. now apply value_substitute. Qed.

  (** ** A function depends only on the cells within its arguments' bounds *)

  Lemma evaluate_same F G f xs ys :
    similar F F -> similar F G -> same_state (inside d f xs) (inside d f ys) -> evaluate d F f xs = evaluate d G f ys.
  Proof. intros HF HG H. unfold evaluate. f_equal. now apply value_similar. Qed.

  Lemma below_similar m : forall r m' r', m = m' -> similar (below d m r) (below d m' r').
  Proof.
    induction m as [m IH] using (well_founded_induction precedes_well_founded).
    intros [r] m' r' <- f xs ys H. destruct r' as [r']. cbn [below].
    pose proof (inside_similar f _ _ H) as Hinside.
    assert (Hmeasure : measure_of d f xs = measure_of d f ys) by (apply measure_same; intros; apply Hinside).
    destruct (bool_dec (precedes (measure_of d f xs) m) true) as [Hx | Hx],
             (bool_dec (precedes (measure_of d f ys) m) true) as [Hy | Hy]; try congruence.
    apply evaluate_same; auto.
  Qed.

  Lemma meaning_same f xs ys : same_state (inside d f xs) (inside d f ys) -> meaning d f xs = meaning d f ys.
  Proof.
    intros H. apply evaluate_same; [now apply below_similar | | assumption].
    apply below_similar, measure_same. intros x. apply H.
  Qed.

  Lemma meaning_similar : similar (meaning d) (meaning d).
  Proof. intros f xs ys H. now apply meaning_same, inside_similar. Qed.

  Lemma below_meaning m r f xs : precedes (measure_of d f xs) m = true -> below d m r f xs = meaning d f xs.
  Proof.
    intros H. destruct r as [r]. cbn [below]. destruct (bool_dec _ true); [| contradiction].
    apply evaluate_same; [now apply below_similar .. | easy].
  Qed.

  (** ** An expression whose checks hold reads only such cells, and applies only lower functions *)

  Lemma for_each_region F h bounds : forall ks indices b f,
    forallb fixed bounds = true -> length bounds = length ks -> in_region bounds indices = true ->
    holds F h b (for_each bounds ks f) -> holds F h (bind ks indices b) f.
  Proof.
    induction bounds as [| [[first |] [last |]] bounds IH]; intros [| k ks] [| i indices] b f; try easy.
    cbn. rewrite !andb_true_iff, !Z.leb_le. intros Hfixed [= Hlength] [Hi Hregion] H. auto.
  Qed.

  Lemma index_region F h b m x indices inner :
    hold F h b (index_checks d m x indices inner) -> hold F h b inner /\ region x (map (value F h b) indices).
  Proof.
    unfold index_checks, region. rewrite !hold_app. intros (Hrank & Hinner & Hbounds). split; [assumption |].
    apply hold_well_formed in Hrank. revert indices Hrank Hbounds.
    induction (dimensions (type_of d x)) as [| [first last] bounds IH]; intros [| i indices]; try easy.
    cbn [combine map]. rewrite hold_cons. intros Hrank [Hi Hrest]. specialize (IH indices Hrank Hrest).
    destruct first, last; cbn in *; try assumption. now rewrite !andb_true_iff, !Z.leb_le.
  Qed.

  Section Agreement.
    Variables (caller : function) (s s' : state) (G : interpretation).
    Hypothesis states_agree : same_within s s'.
    Hypothesis lower_agree :
      forall f xs, precedes (measure_of d f xs) (measure_in caller s) = true -> G f xs = meaning d f xs.

    Notation val := (value (meaning d) (fun _ => s)).
    Notation val' := (value G (fun _ => s')).
    Notation ok := (hold (meaning d) (fun _ => s)).
    Notation checks := (term_checks d (Some caller)).
    Notation actuals evaluate b :=
      (map (fun (a : list binder * term) indices => evaluate (bind (fst a) indices b) (snd a))).

    Lemma arguments_agree b arguments :
      Forall (fun a => forall b, ok b (checks (snd a)) -> val' b (snd a) = val b (snd a)) arguments ->
      forall xs, ok b (argument_checks d checks arguments xs) ->
      same_within (passing d xs (actuals val' b arguments)) (passing d xs (actuals val b arguments)).
    Proof.
      induction 1 as [| [ks t] arguments Ht _ IH]; intros [| p xs] H x indices Hregion; try reflexivity.
      cbn [argument_checks] in H. unfold cell_checks in H. rewrite !hold_app in H.
      destruct H as (Hfixed%hold_well_formed & (Hrank%hold_well_formed%Nat.eqb_eq & Hcells) & Hrest).
      cbn. unfold update. destruct (Pos.eqb_spec x p) as [-> |]; [| now apply IH].
      apply Ht. eapply proj1, hold_app, (hold_wrap _ _ _ _ _ _ Hcells). intros f. now apply for_each_region.
    Qed.

    Lemma scalar_argument_spec b x arguments : forall xs,
      ok b (argument_checks d checks arguments xs) ->
      val b (scalar_argument d xs arguments x) = confine d (passing d xs (actuals val b arguments)) x [].
    Proof.
      unfold confine. induction arguments as [| [ks t] arguments IH]; intros [| p xs] H;
        try (cbn; now destruct (in_region _ _)).
      cbn [argument_checks] in H. unfold cell_checks in H. rewrite !hold_app in H.
      destruct H as (_ & (Hrank%hold_well_formed & _) & Hrest).
      cbn. unfold update. destruct (Pos.eqb_spec x p) as [-> |]; [| now apply IH].
      now destruct ks, (dimensions (type_of d p)) as [| [[] []]].
    Qed.

    Lemma recursion_lower b f arguments :
      ok b (checks (Apply f arguments)) ->
      precedes (measure_of d f (actuals val b arguments)) (measure_in caller s) = true.
    Proof.
      cbn [term_checks]. rewrite hold_app. intros [Harguments Hrecursion]. apply precedes_spec.
      unfold recursion_checks in Hrecursion. destruct (_ <? _)%N eqn:Hbelow; [left; now apply N.ltb_lt | right].
      rewrite hold_app, hold_cons in Hrecursion.
      destruct Hrecursion as (Hlevel%hold_well_formed%N.eqb_eq & Hfalls%descent_spec & _). split; [assumption |].
      unfold lower. rewrite <- Hfalls, !map_map. f_equal; apply map_ext; intros v; apply value_substitute; [| easy].
      intros x. symmetry. now apply scalar_argument_spec.
    Qed.

    (** [cbn] leaves the other half of a mutual definition unfolded. *)
    Local Ltac refold :=
      fold (truth (meaning d) (fun _ => s)) (truth G (fun _ => s')) val val' checks (formula_checks d (Some caller)) in *.

    Lemma agreement :
      (forall t b, ok b (checks t) -> val' b t = val b t) /\
      (forall f b, bounded f = true -> ok b (formula_checks d (Some caller) f) ->
                   truth G (fun _ => s') b f = truth (meaning d) (fun _ => s) b f).
    Proof.
      apply expression_ind.
      - intros [n | m x indices | k | op t | op t u | f t u | f arguments | why r t | why f t] IH b H;
          try pose proof (recursion_lower _ _ _ H) as Hlower;
          cbn [term_checks value] in *; refold; rewrite ?hold_app, ?hold_cons in H; try reflexivity.
        + apply index_region in H as [Hinner Hregion]. rewrite (states_agree _ _ Hregion). f_equal.
          clear Hregion. induction IH as [| i rest Hi _ IHrest]; [reflexivity |].
          cbn in *. apply hold_app in Hinner as []. f_equal; auto.
        + now rewrite IH.
        + destruct IH as [-> ->]; tauto.
        + destruct IH as (IHf & IHt & IHu), H as (Hbounded%hold_well_formed & Hf & Ht & Hu).
          rewrite IHf by assumption. pose proof (truth_cases (meaning d) (fun _ => s) b f Hbounded).
          destruct (truth _ _ b f); eauto using hold_given.
        + pose proof (confine_same _ _ (arguments_agree b arguments IH _ (proj1 H))) as Hsame.
          rewrite lower_agree; [now apply meaning_same |].
          rewrite <- Hlower. f_equal. apply measure_same. intros x. apply Hsame.
        + apply IH; tauto.
        + apply IH; tauto.
      - intros [answer | op t u | f | op f g | q k t u f | q k f] IH b Hbounded H;
          cbn [formula_checks truth bounded] in *; refold; try reflexivity.
        + apply hold_app in H. destruct IH as [-> ->]; tauto.
        + now rewrite IH.
        + apply andb_true_iff in Hbounded as [Hf Hg]. destruct IH as [IHf IHg].
          pose proof (truth_cases (meaning d) (fun _ => s) b f Hf).
          destruct op; apply hold_app in H as [Hleft Hright]; rewrite IHf by assumption;
            destruct (truth (meaning d) _ b f); cbn; try reflexivity; rewrite IHg; eauto using hold_given.
        + rewrite !hold_app in H. destruct H as (Ht & Hu & Hf), IH as (IHt & IHu & IHf). rewrite IHt, IHu by assumption.
          destruct q; [apply all_between_ext | apply some_between_ext];
            intros n Hn; apply IHf, (hold_wrap _ _ _ _ _ _ Hf); cbn; auto.
    Qed.
  End Agreement.

  (** ** The unfolding equation *)

  Definition checked (f : name) : Prop :=
    forall s, typed d s -> hold (meaning d) (fun _ => s) unbound (definition_checks d (function_of d f)).

  Lemma confine_typed s : typed d s -> typed d (confine d s).
  Proof.
    intros H x indices. unfold confine. destruct (in_region _ _); [| eapply clamp_contains with (witness := s x [])];
      apply H.
  Qed.

  Theorem checked_well_defined f : checked f -> well_defined d f.
  Proof.
    intros Hchecked arguments definition s Htyped. subst definition. split; [now apply Hchecked |].
    pose proof (Hchecked _ (confine_typed _ Htyped)) as H. unfold definition_checks in H.
    rewrite hold_app, hold_cons, lies_in_spec in H. destruct H as (Hbody & Hresult & _).
    transitivity (value (meaning d) (fun _ => confine d s) unbound (definiens (function_of d f))).
    - rewrite <- (clamp_id _ _ Hresult). unfold meaning at 1, evaluate. f_equal.
      apply (agreement (function_of d f)); [easy | | assumption]. intros g xs. apply below_meaning.
    - symmetry. apply (agreement (function_of d f)); [| easy | assumption].
      intros x indices Hregion. unfold confine. now rewrite Hregion.
  Qed.
End FunctionFacts.
