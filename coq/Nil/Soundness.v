(** * A mini-NIL program is correct if its translation is

    No run of a region's command fails. So all goes well up to the next cut points, which is what Floyd's method asks. *)

Set Warnings "-notation-for-abbreviation".
From Vouchsafe Require Export Nil.Definiteness Nil.Floyd.

Section Safety.
  Variables (P : Core.Syntax.program) (a : activation).

  (** No run of [c] fails, and one that ends normally does so in [Q]. *)
  Definition safe (c : command) (t : Values.state) (Q : Values.state -> Prop) : Prop :=
    forall o, exec P (runs P) a c t o -> match o with Ended Normally u => Q u | Ended _ _ => True | Failed _ => False end.

  Lemma safe_seq c1 c2 t Q : safe (Seq c1 c2) t Q -> safe c1 t (fun u => safe c2 u Q).
  Proof.
    intros H [[| l] u | why] Hrun; [| easy |].
    - intros o Hrest. eapply H, exec_seq; eassumption.
    - now apply (H (Failed why)), exec_seq_stop.
  Qed.

  (** Nothing here decides the checks, so they are only known not to fail. *)
  Lemma safe_ready c t Q : safe c t Q -> ~ ~ ready P a c t.
  Proof.
    intros H. assert (Hfail : forall why, ~ fail P (opening P a c t) why) by (intros why ?; now apply (H (Failed why)), exec_check).
    unfold ready. induction (opening P a c t) as [| x rest IH]; intros Hpass; [apply Hpass; constructor |].
    apply (Hfail (fst (snd x))), fail_here. intros Hx. apply IH.
    - intros why Hwhy. now apply (Hfail why), fail_later.
    - intros Hrest. now apply Hpass, Forall_cons.
  Qed.
End Safety.

Section Soundness.
  Variables (p : program) (layouts : list plan).

  Notation P := (translate p layouts).

  Lemma next_label_undeclared : declaration_of p (next_label p) = Declaration [0] (-1).
  Proof.
    assert (H : forall x, (next_label p <= x)%positive -> lookup Pos.eqb x (preamble p) = None).
    { unfold next_label. induction (preamble p) as [| [y found] rest IH]; cbn; intros x Hx; [reflexivity |].
      destruct (Pos.eqb_spec x y); [| apply IH]; lia. }
    unfold declaration_of. now rewrite H.
  Qed.

  Lemma note_represents t s v : represents p t s -> represents p (update t (next_label p) v) s.
  Proof.
    intros [Hs H]. split; [assumption |]. intros x i. rewrite H. unfold update.
    destruct (Pos.eqb_spec x (next_label p)) as [-> |]; [| reflexivity]. rewrite next_label_undeclared. cbn [top].
    assert (E : forall n, up_to (-1) n = false) by (intros n; apply not_true_iff_false; rewrite up_to_spec; lia).
    now rewrite !E, !andb_false_r.
  Qed.

  Lemma same_indices_spec i : forall j, same_indices i j = true <-> i = j.
  Proof.
    induction i as [| m i IH]; intros [| n j]; try easy. cbn. rewrite andb_true_iff, Z.eqb_eq, IH. intuition congruence.
  Qed.

  (** What a region has to show of each label that it starts from. *)
  Definition due (departing : bool) (l : label) (s : state) : Prop :=
    if departing then leaves_well p l s else sound p (At l s).

  Lemma due_stable departing l s : ~ ~ due departing l s -> due departing l s.
  Proof.
    assert (Hbool : forall answer, ~ ~ answer = true -> answer = true) by (intros [|]; intuition discriminate).
    destruct departing; intros H; [split; [| intros c Hc c' Hc'] | intros c' Hc']; apply Hbool; contradict H; intros Hdue.
    - apply H, Hdue.
    - now apply H, (proj2 Hdue c).
    - now apply H, Hdue.
  Qed.

  Lemma leaves_due (departing : bool) l s :
    (if departing then None else invariant_at p l) = None -> leaves_well p l s -> due departing l s.
  Proof. destruct departing; [easy | apply sound_elsewhere]. Qed.

  Lemma fires_well l o s : operator_at p l = Some o -> (forall c, In c (fire p o s) -> sound p c) -> leaves_well p l s.
  Proof. unfold leaves_well, finishes_well, steps_to. cbn. now intros ->. Qed.

  Lemma hands_over_well targets s :
    (forall l, In l targets -> due false l s) -> forall c, In c (hand_over targets s) -> sound p c.
  Proof. apply hand_over_cases, sound_when_lost. Qed.

  Section Regions.
    Variable a : activation.

    Notation safe := (safe P a).

    Lemma assignment_spec x es e t s :
      represents p t s -> usable p x es = true -> ready P a (assignment_of p x es e) t ->
      exists i u, position p s x es = Some i /\ (i = [] -> stored p s x e <> None) /\
                  exec P (runs P) a (assignment_of p x es e) t (Ended Normally u) /\
                  represents p u (put s x i (stored p s x e)).
    Proof.
      intros Hrep Husable Hready. pose proof (exec_assign P (runs P) _ _ _ Hready) as Hrun.
      apply pass_at in Hready. cbn [flat_map assignment_checks fst snd] in Hready.
      set (h := present a t) in *. set (new := match es with [] => _ | _ => _ end) in *. change t with (h Now) in Hrep.
      pose proof (closed_residues p) as Hclosed.
      apply hold_app in Hready as [[Hplace [Hnew Hfits%Forall_inv]%hold_app]%hold_app _].
      apply (place_checks p _ _ _ true _ _ Husable) in Hplace as [Hindices Hwithin].
      set (i := map (value (meaning P) h unbound) (map (term_of p true) es)) in *.
      assert (Hposition : position p s x es = Some i).
      { unfold position. replace (all_definite _) with (Some i); [now rewrite Hwithin |].
        clear - Hindices Hrep Hclosed. subst i. change closed with unbound.
        induction Hindices as [| e es He%(strict_value p _ _ s) _ IH]; trivial. cbn [map all_definite]. now rewrite He, <- IH. }
      set (v := value (meaning P) h unbound new).
      assert (Hstored : stored p s x e = if up_to (top (declaration_of p x)) v then Some v else None).
      { unfold stored. change closed with unbound. subst v new.
        destruct es; [now rewrite (strict_value p _ _ _ Hrep _ Hclosed _ Hnew) |].
        pose proof (guards_spec p (meaning P) _ _ Hrep _ Hclosed e) as Hguards.
        pose proof (term_value p (meaning P) _ _ Hrep _ Hclosed false e) as Hvalue.
        destruct (guards p e) as [| g gs].
        - destruct (result_of p s unbound e); [now rewrite (Hvalue _ eq_refl) | now destruct (proj1 Hguards)].
        - apply hold_app in Hnew as [Hbounded%hold_well_formed _].
          rewrite <- all_of_spec, <- (truth_spec _ _ _ Hbounded) in Hguards. cbn [value]. fold (truth (meaning P) h).
          destruct (result_of p s unbound e), (truth _ _ _ _); try (exfalso; intuition discriminate); [| reflexivity].
          now rewrite (Hvalue _ eq_refl). }
      assert (Hdefinite : i = [] -> stored p s x e <> None).
      { intros Hi. rewrite Hi in Hwithin. apply lies_in_spec in Hfits.
        change (type_of P x) with (type_of (translate_preamble p) x) in Hfits.
        rewrite (proj1 (usable_spec _ _ _ Husable)) in Hfits. cbn [shape cell] in Hfits.
        destruct (bounds _); [| discriminate]. apply up_to_spec in Hfits. fold v in Hfits. now rewrite Hstored, Hfits. }
      exists i. eexists. repeat split; [assumption | assumption | exact Hrun | |].
      - eapply put_is_state; [apply Hrep | eassumption | assumption].
      - intros y j. cbn [perform fold_left]. unfold put, store, update. cbn [fst snd].
        destruct (Pos.eqb_spec y x) as [-> |]; [| apply Hrep]. change (map (eval P h) _) with i.
        pose proof (same_indices_spec j i) as Hsame.
        destruct (list_eq_dec Z.eq_dec j i) as [-> |], (same_indices _ i); try (exfalso; intuition discriminate).
        + now rewrite Hwithin.
        + apply Hrep.
    Qed.

    Lemma arrival_spec clauses t s Q : represents p t s -> safe (fst (arrival p clauses)) t Q -> satisfies p s clauses = true.
    Proof.
      intros Hrep Hready%safe_seq%safe_ready. apply not_false_iff_true. contradict Hready. intros H%pass_at.
      apply not_true_iff_false in Hready. apply Hready, forallb_forall. intros f Hf.
      unfold hold, assertion_checks in H. rewrite Forall_flat_map, Forall_map, Forall_forall in H.
      apply H, Forall_app in Hf as [_ Hf%Forall_inv]. revert Hf. now apply assertion_spec, closed_residues.
    Qed.

    Lemma misfit_fails t Q : ~ safe (fst misfit) t Q.
    Proof. intros H%safe_ready. apply H. now intros []%Forall_inv. Qed.

    (** From every state in [Q], all goes well from a label that was left over. *)
    Definition taken_up (left_over : list (label * bool)) (Q : Values.state -> Prop) : Prop :=
      forall l noted t s,
        In (l, noted) left_over -> represents p t s -> (noted = true -> t (next_label p) [] = l) -> Q t -> due false l s.

    Definition covers (departing : bool) (r : region) (targets : list label) : Prop :=
      forall t s Q, represents p t s -> safe (fst r) t Q -> taken_up (snd r) Q -> forall l, In l targets -> due departing l s.

    Lemma misfit_covers departing targets : covers departing misfit targets.
    Proof. now intros t s Q _ H%misfit_fails. Qed.

    Lemma taken_up_app one other Q : taken_up (one ++ other) Q -> taken_up one Q /\ taken_up other Q.
    Proof. intros H. split; intros l noted t s Hl; apply H; auto with datatypes. Qed.

    Lemma joined_covers departing first l rest targets :
      covers departing first targets -> covers false rest [l] -> covers departing (joined p first l rest) targets.
    Proof.
      intros Hfirst Hrest. unfold joined. set (others := filter _ _).
      assert (Hothers : forall m noted, In (m, noted) (snd first) -> m = l \/ m <> l /\ In (m, noted) others).
      { intros m noted Hm. subst others. rewrite filter_In. cbn. destruct (Z.eqb_spec m l); auto. }
      destruct others as [| other others]; [| destruct (forallb snd _) eqn:Hnoted; [| apply misfit_covers]];
        intros t s Q Hrep Hsafe%safe_seq Hup; apply (Hfirst _ _ _ Hrep Hsafe); intros m noted u s' Hm Hu Hnext Hsafe'.
      - destruct (Hothers _ _ Hm) as [-> | [_ []]]. eapply Hrest; eauto with datatypes.
      - apply taken_up_app in Hup as [Hup_others Hup_rest]. rewrite forallb_forall in Hnoted.
        pose proof (Hnext (Hnoted _ Hm)) as Hlabel. apply due_stable. intros Hnot. apply (safe_ready _ _ _ _ _ Hsafe').
        intros Hready. apply Hnot. destruct (Hothers _ _ Hm) as [-> | [Hdiffers Hother]].
        + apply (Hrest u s' Q); auto with datatypes. intros o Hrun. now apply Hsafe', exec_then.
        + apply (Hup_others m noted u); trivial. apply (Hsafe' (Ended Normally u)), exec_else, exec_skip; [assumption |].
          intros E. apply Hdiffers. now rewrite <- Hlabel.
    Qed.

    Lemma split_covers departing r1 r2 l targets :
      covers departing r1 [l] -> covers departing r2 targets -> covers departing (either_of Choose r1 r2) (l :: targets).
    Proof.
      intros H1 H2 t s Q Hrep Hsafe [Hup1 Hup2]%taken_up_app m [<- | Hm].
      - apply (H1 t s Q); auto with datatypes. intros o Hrun. now apply Hsafe, exec_left.
      - apply (H2 t s Q); trivial. intros o Hrun. now apply Hsafe, exec_right.
    Qed.

    Section Operator.
      Variables (departing : bool) (l : label).
      Hypothesis no_stop : (if departing then None else invariant_at p l) = None.

      Lemma final_covers : operator_at p l = None -> covers departing (arrival p (ensures p)) [l].
      Proof.
        intros Hl t s Q Hrep Hsafe _ m [<- | []]. apply leaves_due; [assumption |].
        unfold leaves_well, finishes_well, steps_to. cbn. rewrite Hl. split; [eauto using arrival_spec | easy].
      Qed.

      Lemma goto_covers targets r : operator_at p l = Some (Goto targets) -> covers false r targets -> covers departing r [l].
      Proof.
        intros Hl Hr t s Q Hrep Hsafe Hup m [<- | []]. apply leaves_due, (fires_well _ _ _ Hl), hands_over_well; eauto.
      Qed.

      Lemma assignment_covers x es e targets r :
        operator_at p l = Some (Assignment x es e targets) -> usable p x es = true -> covers false r targets ->
        covers departing (Seq (assignment_of p x es e) (fst r), snd r) [l].
      Proof.
        intros Hl Husable Hr t s Q Hrep Hsafe%safe_seq Hup m [<- | []].
        apply due_stable. intros Hnot. apply (safe_ready _ _ _ _ _ Hsafe). intros Hready. apply Hnot.
        destruct (assignment_spec _ _ _ _ _ Hrep Husable Hready) as (i & u & Hi & Hdefinite & Hrun%Hsafe & Hu).
        apply leaves_due, (fires_well _ _ _ Hl); [assumption |]. cbn [fire]. rewrite Hi.
        destruct i, (stored p s x e); try (now destruct Hdefinite); apply hands_over_well; eauto.
      Qed.

      Lemma condition_covers asked yes no r1 r2 :
        operator_at p l = Some (Condition asked yes no) -> covers false r1 yes -> covers false r2 no ->
        covers departing (either_of (If (test_of p asked)) r1 r2) [l].
      Proof.
        intros Hl H1 H2 t s Q Hrep Hsafe [Hup1 Hup2]%taken_up_app m [<- | []].
        apply due_stable. intros Hnot. apply (safe_ready _ _ _ _ _ Hsafe). intros Hready. apply Hnot.
        destruct (test_spec p (meaning P) (present a t) s Hrep asked) as (answer & Hanswer & Hholds); [now apply pass_at in Hready |].
        apply leaves_due, (fires_well _ _ _ Hl); [assumption |]. cbn [fire]. rewrite Hanswer.
        destruct answer; apply hands_over_well; [apply (H1 t s Q) | apply (H2 t s Q)]; trivial; intros o Hrun; apply Hsafe.
        - apply exec_then; [| apply Hholds |]; trivial.
        - apply exec_else; trivial. now intros H%Hholds.
      Qed.
    End Operator.

    Lemma cut_covers (departing : bool) l clauses :
      (if departing then None else invariant_at p l) = Some clauses -> covers departing (arrival p clauses) [l].
    Proof.
      destruct departing; [discriminate |]. intros Hl t s Q Hrep Hsafe _ m [<- | []].
      eapply sound_at_cut; eauto using arrival_spec.
    Qed.

    Lemma defer_covers l (noted : bool) :
      covers false (if noted then Assign [(next_label p, Cell [] (Number l))] else Skip, [(l, noted)]) [l].
    Proof.
      intros t s Q Hrep Hsafe Hup m [<- | []]. destruct noted.
      - apply due_stable. intros Hnot. apply (safe_ready _ _ _ _ _ Hsafe). intros Hready. apply Hnot.
        eapply (Hup l true); [now left | | | exact (Hsafe _ (exec_assign _ _ _ _ _ Hready))].
        + now apply note_represents.
        + intros _. cbn. unfold store, update. cbn. now rewrite Pos.eqb_refl.
      - apply (Hup l false t); [now left | assumption | discriminate | exact (Hsafe _ (exec_skip _ _ _ _))].
    Qed.

    Theorem region_covers layout : forall departing targets, covers departing (region_of p departing layout targets) targets.
    Proof.
      induction layout as [| next IH | yes IHyes no IHno | first IHfirst others IHothers | noted | first IHfirst l rest IHrest];
        intros departing targets; cbn [region_of]; [.. | now apply joined_covers].
      all: destruct targets as [| l targets]; [now intros ? |]; try now apply split_covers.
      all: destruct targets; [| apply misfit_covers].
      all: destruct (if departing then None else invariant_at p l) eqn:Hstop; [now apply cut_covers |].
      all: destruct (operator_at p l) as [[x es e targets | asked if_yes if_no | targets] |] eqn:Hl;
        auto using misfit_covers, final_covers.
      - destruct (usable p x es) eqn:Husable; eauto using assignment_covers, misfit_covers.
      - eauto using goto_covers.
      - eauto using condition_covers.
      - destruct departing; auto using misfit_covers, defer_covers.
      - destruct departing; auto using misfit_covers, defer_covers.
      - destruct departing; auto using misfit_covers, defer_covers.
    Qed.
  End Regions.

  (** ** Procedures *)

  Definition encode (s : state) : Values.state := fun x i =>
    match s x match bounds (declaration_of p x) with [] => [] | _ => i end with Some v => v | None => -1 end.

  Lemma encode_represents s : is_state p s -> represents p (encode s) s.
  Proof.
    intros Hs. split; [assumption |]. intros x i. specialize (Hs x i). cbn in Hs. unfold encode.
    destruct (within _ i) eqn:Hwithin; [| now destruct (s x i)].
    replace (match bounds _ with [] => [] | _ => i end) with i by now destruct (bounds _), i.
    destruct (s x i); [now rewrite (proj2 Hs) | reflexivity].
  Qed.

  Lemma encode_typed s : is_state p s -> typed P (encode s).
  Proof.
    intros Hs x i. specialize (Hs x []). change (type_of P x) with (type_of (translate_preamble p) x).
    rewrite type_of_name. unfold encode, declaration_of in *. destruct (lookup _ _ _) as [[[|] most] |]; try exact I.
    cbn in *. destruct (s x []); [now apply up_to_spec | tauto].
  Qed.

  Lemma procedure_sound q departing l given layout s :
    meets_contract P q -> procedure_of P q = procedure_from p departing l given layout ->
    is_state p s -> satisfies p s given = true -> due departing l s.
  Proof.
    intros Hcontract E Hs Hgiven. pose proof (encode_represents s Hs) as Hrep.
    assert (Hstart : may_start P q (encode s)).
    { split; [now apply encode_typed |]. apply pass_at, Forall_map, Forall_flat_map. rewrite E.
      apply Forall_map, Forall_forall. intros f Hf. apply Forall_app. split; [| repeat constructor].
      - apply (assertion_checks_hold p (meaning P) (fun _ => encode s) s Hrep), closed_residues.
      - apply (assertion_spec p (meaning P) (fun _ => encode s) s Hrep); [apply closed_residues |].
        revert f Hf. now apply forallb_forall. }
    assert (Hsafe : safe P (entering q (encode s)) (body (procedure_of P q)) (encode s) (fun _ => True)).
    { intros [[|] u | why] Hrun; try easy. destruct (Hcontract _ (Failed why) Hstart) as (u & [=] & _).
      apply run_routine, exec_seq_stop; [now apply exec_labelled_fail | discriminate]. }
    rewrite E in Hsafe. cbn [body procedure_from] in Hsafe.
    pose proof (region_covers (entering q (encode s)) layout departing [l]) as Hcovers.
    destruct (region_of p departing layout [l]) as [c [|]]; [| now apply misfit_fails in Hsafe].
    apply (Hcovers _ _ _ Hrep Hsafe); [now intros ? | now left].
  Qed.

  Lemma cut_procedure_found default l clauses cuts : In (l, clauses) cuts -> forall first plans,
    exists q layout,
      (first <= q)%positive /\ find default (cut_procedures p first cuts plans) q = procedure_from p true l clauses layout.
  Proof.
    induction cuts as [| [m others] cuts IH]; [easy |]. intros [[= -> ->] | Hl] first plans; cbn [cut_procedures].
    - exists first, (hd Stop plans). now rewrite find_insert, Pos.eqb_refl.
    - destruct (IH Hl (Pos.succ first) (tl plans)) as (q & layout & Hq & E). exists q, layout.
      rewrite find_insert. destruct (Pos.eqb_spec q first); split; trivial; lia.
  Qed.

  Theorem translation_sound : correct P -> partially_correct p.
  Proof.
    intros (_ & _ & Hcontracts). apply floyd.
    - intros s. apply (procedure_sound 1%positive false 0 _ (hd Stop layouts)); [apply Hcontracts |].
      unfold procedure_of. cbn [procedures translate]. now rewrite find_insert.
    - intros l clauses s Hl%lookup_In.
      edestruct (cut_procedure_found (Procedure [] [] [] [] 0 [] [] Skip) _ _ _ Hl 2%positive (tl layouts)) as (q & layout & Hq & E).
      apply (procedure_sound q true l _ layout); [apply Hcontracts |]. unfold procedure_of. cbn [procedures translate].
      rewrite find_insert. destruct (Pos.eqb_spec q 1); [lia | assumption].
  Qed.

  Theorem translation_total order : jumps_forwards p order = true -> correct P -> totally_correct p.
  Proof. split; eauto using translation_sound, acyclic_halts. Qed.
End Soundness.
