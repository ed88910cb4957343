(** * A program that meets the conditions of [recurses with] terminates

    Every call that passes its checks is a step in the graph of [Conditions], or goes down a level.

    The conditions are proved like any others: for each, the program has a procedure that nothing calls and that only
    asserts it. Coq finds their contracts convertible with the conditions, so whoever wrote them need not be trusted. *)

Set Warnings "-notation-for-abbreviation".
From Vouchsafe Require Export Generator.Join Sunrise.Conditions.

(** ** Formulas that depend on a few scalars only *)

Section Reads.
  Variable known : moment -> variable -> bool.

  Fixpoint term_within (t : term) : bool :=
    match t with
    | Number _ | Bound _ => true
    | Read m x [] => known m x
    | Binary _ t u => term_within t && term_within u
    | _ => false
    end.

  Fixpoint within (f : formula) : bool :=
    match f with
    | Truth _ => true
    | Compare _ t u => term_within t && term_within u
    | Not f | Unbounded _ _ f => within f
    | Connect _ f g => within f && within g
    | Ranged _ _ _ _ _ => false
    end.

  Variables (F : interpretation) (h h' : history).
  Hypothesis agree : forall m x, known m x = true -> h m x [] = h' m x [].

  Lemma value_within b t : term_within t = true -> value F h b t = value F h' b t.
  Proof.
    induction t as [| m x [|] | | | op t IHt u IHu | | | |]; cbn; try discriminate; auto.
    intros []%andb_true_iff. now rewrite IHt, IHu.
  Qed.

  Lemma holds_within f : within f = true -> forall b, holds F h b f <-> holds F h' b f.
  Proof.
    induction f as [| op t u | f IH | op f IHf g IHg | | q k f IH]; cbn; rewrite ?andb_true_iff; try easy.
    - intros [Ht Hu] b. now rewrite (value_within b t), (value_within b u).
    - intros Hf b. now rewrite IH.
    - intros [Hf Hg] b. destruct op; cbn; now rewrite IHf, IHg.
    - intros Hf b. specialize (IH Hf). destruct q; now setoid_rewrite IH.
  Qed.
End Reads.

Section Recursion.
  Variables (P : program) (recursions : list recursion).

  Notation observed := (observed recursions).
  Notation step := (step_from _ (callers P recursions) (admissible P recursions) (moves P recursions) (recursive recursions)).

  (** ** Calls are steps *)

  Definition seen (p : name) (s : state) : list Z := map (fun x => s x []) (observed p).

  Definition pre_observed (p : name) : bool := forallb (within (fun _ x => member x (observed p))) (pre (procedure_of P p)).

  Definition may_call (p q : name) : bool :=
    if same_level P q p
    then member p (recursive recursions) && pre_observed p && pre_observed q &&
         forallb (within (fun m x => member x (observed (if Pos.eqb m Now then q else p)))) (progress_clauses P p q)
    else (level (procedure_of P q) <? level (procedure_of P p))%N.

  Lemma entered_seen p s x : member x (observed p) = true -> s x [] = entered P recursions p (seen p s) x [].
  Proof.
    unfold entered, seen, member. induction (observed p) as [| y xs IH]; [discriminate |]. cbn. unfold update.
    now destruct (Pos.eqb_spec x y) as [-> |].
  Qed.

  Lemma passed_clauses known h h' why clauses :
    pass P (at_ h (blame why (assertion_checks P why clauses))) -> forallb (within known) clauses = true ->
    (forall m x, known m x = true -> h m x [] = h' m x []) -> all (map (true_in P h') clauses).
  Proof.
    unfold pass, at_, blame, assertion_checks, all. rewrite !Forall_map, Forall_flat_map, !Forall_forall, forallb_forall.
    intros Hpass Hwithin Hagree f Hf. apply (holds_within known _ h h'); auto.
    now apply Hpass, Forall_app in Hf as [_ Hholds%Forall_inv].
  Qed.

  Lemma start_admissible p s : pre_observed p = true -> may_start P p s -> admissible P recursions p (seen p s).
  Proof.
    intros Hobserved [Htyped Hpre]. split.
    - unfold seen. induction (observed p); constructor; [apply Htyped | assumption].
    - apply (passed_clauses _ _ _ _ _ Hpre Hobserved). intros _ x. apply entered_seen.
  Qed.

  Definition by_paths (y x : arrival) : Prop :=
    (level (procedure_of P (fst y)) < level (procedure_of P (fst x)))%N \/
    level (procedure_of P (fst y)) = level (procedure_of P (fst x)) /\
    step (fst y, seen (fst y) (snd y)) (fst x, seen (fst x) (snd x)).

  Lemma calls_by_paths p s :
    forallb (may_call p) (callees (routine P p)) = true -> may_start P p s -> calls_descend P by_paths p s (routine P p).
  Proof.
    rewrite forallb_forall. intros Hcalls Hs q t Hq Ht [_ Hprogress]%pass_app. specialize (Hcalls q Hq).
    unfold may_call in Hcalls. destruct (same_level P q p) eqn:Hlevel; [right | left; now apply N.ltb_lt].
    rewrite !andb_true_iff, member_spec in Hcalls. destruct Hcalls as (((Hp & Hpre) & Hpre') & Hclauses).
    split; [now apply N.eqb_eq |]. split; [assumption |]. constructor; auto using start_admissible.
    - apply filter_In. cbn [fst]. now rewrite Hlevel, member_spec.
    - apply (passed_clauses _ _ _ _ _ Hprogress Hclauses). intros m x. unfold present, update.
      destruct (Pos.eqb m Now); apply entered_seen.
  Qed.

  Lemma by_paths_well_founded : well_founded step -> well_founded by_paths.
  Proof.
    intros Hsteps x. remember (level (procedure_of P (fst x))) as l eqn:El. revert x El.
    induction (N.lt_wf_0 l) as [l _ IHl]. intros x. remember (fst x, seen (fst x) (snd x)) as v eqn:Ev. revert x Ev.
    induction (Hsteps v) as [v _ IHv]. intros x -> ->. constructor. intros y [Hlower | [Hsame Hstep]]; eauto.
  Qed.

  (** ** What a procedure proves that only asserts *)

  Definition stated (g : name) : Prop :=
    let xs := locals (procedure_of P g) in
    match body (procedure_of P g) with
    | Assert _ [f] =>
        if bounded f
        then for_values (ranges P xs) (fun ns =>
               let s := holding P xs ns in
               supposing (map (met P) (precondition P g s)) (true_in P (present (entering g s) s) f))
        else True
    | _ => True
    end.

  Lemma holding_typed s xs : typed P s -> forall ns, Forall2 contains (ranges P xs) ns -> typed P (holding P xs ns).
  Proof.
    intros Hs. induction xs as [| x xs IH]; intros ns Hns; inversion Hns; cbn; [| now apply update_typed; auto].
    intros x i. exact (clamp_contains _ _ _ (Hs x i)).
  Qed.

  Lemma not_failing demands : (forall why, ~ fail P demands why) -> ~ ~ pass P demands.
  Proof.
    induction demands as [| d demands IH]; intros Hnever Hnot; [now apply Hnot; constructor |].
    apply (Hnever (fst (snd d))), fail_here. intros Hd. apply IH.
    - intros why Hfail. now apply (Hnever why), fail_later.
    - intros Hpass. now apply Hnot; constructor.
  Qed.

  Lemma correct_stated g : correct P -> stated g.
  Proof.
    intros ((s0 & Hs0) & _ & Hcontracts). unfold stated.
    destruct (body _) as [| | | | why [| f [|]] | | | | | | | | |] eqn:Hbody; trivial.
    destruct (bounded f) eqn:Hbounded; trivial. apply for_values_spec. intros ns Hns. apply supposing_spec.
    set (s := holding P _ ns). unfold all. rewrite Forall_map. intros Hpre.
    apply truth_spec, not_false_iff_true; [assumption |]. intros Hfalse.
    apply (not_failing (opening P (entering g s) (Assert why [f]) s)).
    - intros why' Hfail. destruct (Hcontracts g s (Failed why')) as (t & [=] & _).
      + split; [now apply (holding_typed s0) | exact Hpre].
      + constructor. unfold routine. rewrite Hbody. now apply exec_seq_stop; [apply exec_labelled_fail, exec_check |].
    - cbn [opening]. unfold asserted. cbn [assertion_checks flat_map]. rewrite app_nil_r, pass_at, hold_app, hold_cons.
      intros (_ & Hholds & _). apply truth_spec in Hholds; congruence.
  Qed.

  Definition paths_hold : Prop := correct P -> forall p w, In (p, w) (all_paths P recursions) -> path_condition P recursions p w.

  Lemma paths_link statements paths :
    all_paths P recursions = paths ->
    (every stated statements -> every (fun w => path_condition P recursions (fst w) (snd w)) paths) -> paths_hold.
  Proof.
    intros E Hpaths Hcorrect. rewrite E. clear E. lapply Hpaths; clear Hpaths.
    - induction paths; cbn; intuition (subst; auto).
    - induction statements; cbn [every]; auto using correct_stated.
  Qed.

  Definition follows_paths (p : name) : bool :=
    loops_have_variants (routine P p) && forallb (may_call p) (callees (routine P p)).
End Recursion.

(** ** The theorem *)

Theorem recursion_totally_correct P trusting total fs ps recursions :
  total && all_covered P trusting total fs ps && forallb (fun s => follows_paths P recursions (subject _ _ _ s)) ps = true ->
  paths_hold P recursions ->
  (trusting = true -> assumptions_hold P) ->
  totally_correct P.
Proof.
  intros [[Htotal Hcovered]%andb_true_iff Hfollow]%andb_true_iff Hpaths Hassumed.
  pose proof (program_correct _ _ _ _ _ Hcovered Hassumed) as Hcorrect. split; [assumption |].
  apply (total_soundness P trusting (by_paths P recursions)); [apply Hcorrect | |].
  - now apply by_paths_well_founded, graph_well_founded, Hpaths.
  - intros p. rewrite forallb_forall in Hfollow.
    destruct (covered _ _ _ _ _ p Hcovered) as [| ([] & Hs%Hfollow & <-)]; auto using absent_verified.
    apply andb_true_iff in Hs as []. left. apply verified_total; auto using calls_by_paths.
Qed.

Global Strategy expand
  [stated path_condition along supposing for_values below ranges holding entered measure_of required promised].

(** The procedures [statements] assert the conditions, in the order of [all_paths]. The kernel compares the two at [Qed]. *)
Ltac link_paths statements :=
  lazymatch goal with
  | |- paths_hold ?P ?recursions =>
      let paths := eval vm_compute in (all_paths P recursions) in
      refine (paths_link P recursions statements paths _ _);
      [vm_cast_no_check (eq_refl paths) | let H := fresh in intros H; exact_no_check H]
  end.
