(** * Translated expressions, tests and annotations mean what they meant *)

Set Warnings "-notation-for-abbreviation".
From Vouchsafe Require Export Core.Preservation.
From Vouchsafe Require Export Nil.Translation.

#[local] Hint Resolve Forall_nil : core.

Lemma expression_induction (A : expression -> Prop) :
  (forall n, A (Literal n)) -> (forall x indices, Forall A indices -> A (Element x indices)) ->
  (forall k, A (Quantified k)) ->
  (forall a b, A a -> A b -> A (Sum a b)) -> (forall a b, A a -> A b -> A (Difference a b)) ->
  forall e, A e.
Proof.
  intros Hliteral Helement Hquantified Hsum Hdifference. fix IH 1. intros [n | x indices | k | a b | a b].
  - apply Hliteral.
  - apply Helement. induction indices; constructor; [apply IH | assumption].
  - apply Hquantified.
  - apply Hsum; apply IH.
  - apply Hdifference; apply IH.
Qed.

Lemma up_to_spec most n : up_to most n = true <-> 0 <= n <= most.
Proof. unfold up_to. now rewrite andb_true_iff, !Z.leb_le. Qed.

Lemma within_length limits : forall i, within limits i = true -> length limits = length i.
Proof. induction limits as [| most limits IH]; intros [| n i]; try easy. intros [_ H%IH]%andb_true_iff. cbn. lia. Qed.

Lemma all_definite_cons v vs i :
  all_definite (v :: vs) = Some i -> exists n rest, v = Some n /\ all_definite vs = Some rest /\ i = n :: rest.
Proof. cbn. destruct v; [| discriminate]. destruct (all_definite vs); intros [= <-]. eauto. Qed.

Lemma all_definite_spec {A} (f : A -> option Z) es : all_definite (map f es) <> None <-> Forall (fun e => f e <> None) es.
Proof.
  induction es as [| e es IH]; cbn; [easy |]. rewrite Forall_cons_iff, <- IH.
  destruct (f e), (all_definite _); cbn; intuition discriminate.
Qed.

Lemma strictly_definite {A B} (f : A -> A -> B) a b : strictly f a b <> None <-> a <> None /\ b <> None.
Proof. destruct a, b; cbn; intuition discriminate. Qed.

Section Expressions.
  Variable p : program.

  Notation d := (translate_preamble p).
  Notation limits x := (bounds (declaration_of p x)).
  Notation most x := (top (declaration_of p x)).

  Lemma type_of_name x :
    type_of d x = match lookup Pos.eqb x (preamble p) with Some found => shape found | None => Shape [] Integers end.
  Proof.
    unfold type_of, translate_preamble, tabulate. cbn [types].
    induction (preamble p) as [| [y found] rest IH]; [reflexivity |].
    cbn [map fold_right fst snd lookup]. rewrite find_insert. now destruct (Pos.eqb x y).
  Qed.

  Lemma usable_spec x indices :
    usable p x indices = true -> type_of d x = shape (declaration_of p x) /\ length (limits x) = length indices.
  Proof.
    intros [Htop Hrank%Nat.eqb_eq]%andb_true_iff. split; [| assumption]. rewrite type_of_name.
    unfold declaration_of in *. now destruct (lookup _ _ _).
  Qed.

  (** The state of the core [t] stands for [s]. *)
  Definition represents (t : Values.state) (s : state) : Prop :=
    is_state p s /\ forall x i, s x i = if within (limits x) i && up_to (most x) (t x i) then Some (t x i) else None.

  Definition residues (b : bindings) : Prop := forall k, 0 <= b k <= Z.pos (max_int p).

  Lemma closed_residues : residues unbound.
  Proof. now intros k. Qed.

  Variables (F : interpretation) (h : history) (s : state).
  Hypothesis represented : represents (h Now) s.

  Lemma element_spec x i v : s x i = Some v <-> within (limits x) i = true /\ 0 <= v <= most x /\ h Now x i = v.
  Proof.
    rewrite (proj2 represented), <- up_to_spec.
    destruct (within _ i), (up_to _ (h Now x i)) eqn:E; cbn; intuition congruence.
  Qed.

  Section Bound.
    Variable b : bindings.
    Hypothesis b_residues : residues b.

    Notation result := (result_of p s b).
    Notation value := (value F h b).
    Notation holds := (holds F h b).
    Notation hold := (hold F h b).

    (** ** Values *)

    Lemma indices_value strict es :
      Forall (fun e => forall v, result e = Some v -> value (term_of p strict e) = v) es ->
      forall i, all_definite (map result es) = Some i -> map value (map (term_of p strict) es) = i.
    Proof.
      induction 1 as [| e es He _ IH]; intros i; [intros [= <-]; now cbn |].
      intros (n & rest & Hn & Hrest & ->)%all_definite_cons. cbn. f_equal; auto.
    Qed.

    Lemma unreduced_spec strict e : forall v, result e = Some v ->
      let n := value (unreduced p strict e) in
      value (term_of p strict e) = v /\ fst (interval p e) <= n <= snd (interval p e) /\ n mod modulus p = v mod modulus p.
    Proof.
      assert (Hreduce : forall e t v,
        value t mod modulus p = v mod modulus p -> fst (interval p e) <= value t <= snd (interval p e) ->
        value (if stays_below p (Z.pos (max_int p)) e then t else Binary Mod t (Number (modulus p))) = v mod modulus p).
      { intros whole t v <- Ht. destruct (stays_below _ _ _) eqn:Hsmall; [| reflexivity].
        apply andb_true_iff in Hsmall as [?%Z.leb_le ?%Z.leb_le]. symmetry. apply Z.mod_small. unfold modulus. lia. }
      induction e as [n | x es IH | k | e1 e2 IH1 IH2 | e1 e2 IH1 IH2] using expression_induction; intros v Hv.
      - injection Hv as <-. cbn. lia.
      - cbn [result_of] in Hv. destruct (all_definite _) as [i |] eqn:Hi; [| discriminate].
        apply (indices_value strict) in Hi; [| revert IH; apply Forall_impl; intros e He n Hn; now apply He].
        apply element_spec in Hv as (_ & Hrange & Hv).
        assert (E : value (unreduced p strict (Element x es)) = v).
        { rewrite <- Hv, <- Hi. cbn [unreduced]. now destruct (usable p x es), strict, es. }
        unfold term_of. cbn [reduced interval fst snd]. now rewrite E.
      - injection Hv as <-. cbn. auto.
      - cbn [result_of] in Hv. destruct (result e1) as [v1 |], (result e2) as [v2 |]; try discriminate. injection Hv as <-.
        destruct (IH1 _ eq_refl) as (_ & ? & E1), (IH2 _ eq_refl) as (_ & ? & E2).
        assert (E : value (unreduced p strict (Sum e1 e2)) mod modulus p = (v1 + v2) mod modulus p).
        { cbn [unreduced Values.value apply_binary]. now rewrite Zplus_mod, E1, E2, <- Zplus_mod. }
        split; [apply Hreduce; [exact E |] | split; [| now rewrite Zmod_mod]]; cbn; lia.
      - cbn [result_of] in Hv. destruct (result e1) as [v1 |], (result e2) as [v2 |]; try discriminate. injection Hv as <-.
        destruct (IH1 _ eq_refl) as (_ & ? & E1), (IH2 _ eq_refl) as (_ & ? & E2).
        assert (E : value (unreduced p strict (Difference e1 e2)) mod modulus p = (v1 - v2) mod modulus p).
        { cbn [unreduced Values.value apply_binary]. now rewrite Zminus_mod, E1, E2, <- Zminus_mod. }
        split; [apply Hreduce; [exact E |] | split; [| now rewrite Zmod_mod]]; cbn; lia.
    Qed.

    Lemma term_value strict e v : result e = Some v -> value (term_of p strict e) = v.
    Proof. intros H. now apply unreduced_spec. Qed.

    Lemma terms_value strict es i : all_definite (map result es) = Some i -> map value (map (term_of p strict) es) = i.
    Proof. apply indices_value, Forall_forall. auto using term_value. Qed.

    Lemma terms_length es i : all_definite (map result es) = Some i -> length i = length es.
    Proof. intros <-%(terms_value true). induction es; cbn; auto. Qed.

    (** ** Guards *)

    Lemma all_of_spec fs : holds (all_of fs) <-> Forall holds fs.
    Proof.
      induction fs as [| f [| g fs] IH]; [easy | |]; rewrite Forall_cons_iff, <- IH; cbn; tauto.
    Qed.

    Lemma index_guards_spec es : forall ms i,
      length ms = length es -> all_definite (map result es) = Some i ->
      Forall holds (index_guards p ms es) <-> within ms i = true.
    Proof.
      induction es as [| e es IH]; intros [| m ms] i Hlength; try discriminate; [intros [= <-]; now cbn |].
      injection Hlength as Hlength.
      intros (n & rest & Hn & Hrest & ->)%all_definite_cons. cbn [index_guards within].
      rewrite Forall_app, andb_true_iff, up_to_spec, (IH _ _ Hlength Hrest). apply and_iff_compat_r.
      destruct (unreduced_spec false _ _ Hn) as (<- & Hinterval & _). destruct (plainly_below p m e) eqn:Hplain.
      - split; [intros _ | constructor]. unfold term_of.
        destruct e as [| x [|] | | |]; try discriminate; apply andb_true_iff in Hplain as [?%Z.leb_le ?%Z.leb_le];
          cbn [reduced]; lia.
      - rewrite Forall_cons_iff. cbn. intuition.
    Qed.

    Lemma variable_definite x : length (limits x) = 0%nat -> s x [] <> None.
    Proof. intros Hx E. pose proof (proj1 represented x []) as H. cbn in H. rewrite E in H. now destruct (limits x); auto. Qed.

    Lemma guards_spec e : Forall holds (guards p e) <-> result e <> None.
    Proof.
      induction e as [n | x es IH | k | e1 e2 IH1 IH2 | e1 e2 IH1 IH2] using expression_induction; try (now cbn);
        [| cbn [guards result_of]; now rewrite Forall_app, strictly_definite, IH1, IH2 ..].
      assert (Hindices : Forall holds (flat_map (guards p) es) <-> all_definite (map result es) <> None).
      { rewrite all_definite_spec, Forall_flat_map. rewrite !Forall_forall in *. split; intros H e He; apply IH; auto. }
      cbn [guards result_of]. destruct (usable p x es) eqn:Husable.
      - rewrite !Forall_app, Hindices. destruct (usable_spec _ _ Husable) as [_ Hrank].
        destruct (all_definite _) as [i |] eqn:Hi; [| tauto]. rewrite (index_guards_spec _ _ _ Hrank Hi).
        destruct es as [| e es].
        + injection Hi as <-. pose proof (variable_definite _ Hrank). now destruct (limits x).
        + assert (E : value (term_of p false (Element x (e :: es))) = h Now x i).
          { rewrite <- (terms_value false _ _ Hi). unfold term_of at 1. cbn [reduced unreduced]. now rewrite Husable. }
          rewrite Forall_cons_iff. cbn [from_zero Checks.between Values.holds connects relates]. rewrite E.
          cbn [Values.value]. rewrite <- up_to_spec, (proj2 represented).
          destruct (within _ i), (up_to _ _); cbn; intuition (discriminate || auto).
      - split; [now intros []%Forall_inv |]. destruct (all_definite _) as [i |] eqn:Hi; [| easy].
        destruct (s x i) as [v |] eqn:Hv; [| easy]. apply element_spec in Hv as (Hrank%within_length & Hv & _).
        apply terms_length in Hi. apply andb_false_iff in Husable as [?%Z.leb_gt | ?%Nat.eqb_neq]; lia.
    Qed.

    Lemma definitely_spec r e1 e2 :
      holds (definitely p r e1 e2) <-> strictly (compares r) (result e1) (result e2) = Some true.
    Proof.
      unfold definitely. rewrite all_of_spec, !Forall_app, !guards_spec, Forall_cons_iff. cbn [Values.holds].
      destruct (result e1) as [v1 |] eqn:E1, (result e2) as [v2 |] eqn:E2; try easy.
      rewrite (term_value _ _ _ E1), (term_value _ _ _ E2), <- compares_spec. cbn. intuition (congruence || auto).
    Qed.

    Lemma equality_spec e1 e2 : holds (equality p e1 e2) <-> alike (result e1) (result e2) = true.
    Proof.
      assert (H : holds (equality p e1 e2) <->
                  holds (definitely p Equal e1 e2) \/ ~ Forall holds (guards p e1) /\ ~ Forall holds (guards p e2)).
      { unfold equality. destruct (guards p e1), (guards p e2); cbn [Values.holds connects];
          rewrite ?negate_spec, ?all_of_spec; pose proof (Forall_nil holds); tauto. }
      rewrite H, definitely_spec, !guards_spec.
      destruct (result e1), (result e2); cbn; intuition (congruence || auto); exfalso; auto with *.
    Qed.

    Lemma order_spec o : in_order o = compares (relation_of o).
    Proof. now destruct o. Qed.

    Lemma atom_spec a : holds (atom_of p false a) <-> answer_to p s b a = Some true.
    Proof.
      destruct a as [e1 e2 | e1 e2 | o e1 e2]; cbn [atom_of answer_to].
      - rewrite equality_spec. split; congruence.
      - rewrite negate_spec, equality_spec. destruct (alike _ _); cbn; intuition congruence.
      - now rewrite definitely_spec, order_spec.
    Qed.
  End Bound.

  Lemma residues_update b k n : residues b -> 0 <= n <= Z.pos (max_int p) -> residues (update b k n).
  Proof. intros Hb Hn k'. unfold update. now destruct (Pos.eqb k' k). Qed.

  Theorem assertion_spec f : forall b, residues b -> holds F h b (formula_of p f) <-> is_true_in p s b f = true.
  Proof.
    induction f as [answer | a | e | f IH | j f IHf g IHg | k f IH | k f IH]; intros b Hb; cbn [formula_of is_true_in].
    - now destruct answer.
    - rewrite atom_spec by assumption. destruct (answer_to p s b a); split; congruence.
    - rewrite all_of_spec, guards_spec by assumption. now destruct (result_of p s b e).
    - now rewrite negate_spec, IH, negb_true_iff, not_true_iff_false.
    - symmetry. replace (joins j) with (combines (connective_of j)) by now destruct j.
      apply combines_spec; symmetry; auto.
    - rewrite all_between_spec. cbn. split; intros H n Hn; apply IH; auto using residues_update.
    - rewrite some_between_spec. cbn. split; intros (n & Hn & H); exists n; (split; [| apply IH]); auto using residues_update.
  Qed.
End Expressions.
