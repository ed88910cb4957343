(** * What every run preserves: stores stay inside their types, and only written variables change *)

From Vouchsafe Require Export Core.Correctness Core.FunctionFacts.

Fixpoint exits (c : command) : list label :=
  match c with
  | Exit l => [l]
  | Labelled l c => without (exits c) [l]
  | Seq c1 c2 | If _ c1 c2 | Choose c1 c2 => exits c1 ++ exits c2
  | Remember _ c | Loop _ _ _ c => exits c
  | _ => []
  end.

(** Induction on the nesting of calls. *)
Section RunsInduction.
  Variables (P : program) (R : name -> state -> outcome -> Prop).

  Section Monotone.
    Variable invoke : name -> state -> outcome -> Prop.
    Hypothesis weaker : forall p s o, invoke p s o -> R p s o.

    Lemma exec_monotone a c s o : exec P invoke a c s o -> exec P R a c s o.
    Proof. induction 1; solve [econstructor; eauto]. Defined.
  End Monotone.

  Hypothesis step : forall p s o, exec P R (entering p s) (routine P p) s o -> R p s o.

  Fixpoint runs_induction p s o (run : runs P p s o) : R p s o :=
    match run with run_routine _ p s o H => step p s o (exec_monotone _ runs_induction _ _ _ _ H) end.
End RunsInduction.

Section Preservation.
  Variable P : program.

  Lemma pass_app xs ys : pass P (xs ++ ys) <-> pass P xs /\ pass P ys.
  Proof. apply Forall_app. Qed.

  Lemma pass_at h cs : pass P (at_ h cs) <-> hold (meaning P) h unbound cs.
  Proof. apply Forall_map. Qed.

  Lemma pass_excludes_fail xs why : pass P xs -> fail P xs why -> False.
  Proof. intros Hpass Hfail. induction Hfail; inversion Hpass; auto. Qed.

  (** ** Types *)

  Definition typed_history (h : history) : Prop := forall m, typed P (h m).

  Lemma update_typed s x v : typed P s -> (forall i, contains (cell (type_of P x)) (v i)) -> typed P (update s x v).
  Proof. intros Hs Hv y. unfold update. destruct (Pos.eqb_spec y x) as [-> |]; auto. Qed.

  Lemma mark_typed h m s : typed_history h -> typed P s -> typed_history (update h m s).
  Proof. intros Hh Hs m'. unfold update. now destruct (Pos.eqb m' m). Qed.

  Lemma for_each_limits h bounds : forall ks indices b f,
    length bounds = length ks ->
    in_limits (map (fun b => (eval P h (bound_term Now (fst b)), eval P h (bound_term Now (snd b)))) bounds) indices = true ->
    holds (meaning P) h b (for_each bounds ks f) -> holds (meaning P) h (bind ks indices b) f.
  Proof.
    induction bounds as [| [first last] bounds IH]; intros [| k ks] [| i indices] b f; try easy.
    cbn. rewrite !andb_true_iff, !Z.leb_le. intros [= Hlength] [Hi Hlimits] H.
    apply IH, H; trivial. now destruct first, last.
  Qed.

  Lemma store_typed h s a :
    typed_history h -> typed P s -> hold (meaning P) h unbound (assignment_checks P a) -> typed P (store P h s a).
  Proof.
    intros Hh Hs H. apply update_typed; [assumption |]. intros i.
    destruct a as [x [indices t | ks t | m y]]; unfold assignment_checks, cell_checks, fits in H; cbn [fst snd] in *.
    - rewrite !hold_app, hold_cons, lies_in_spec in H. destruct (same_indices _ _); [tauto | apply Hs].
    - destruct (in_limits _ _) eqn:Hlimits; [| apply Hs].
      apply hold_app in H as [Hrank%hold_well_formed%Nat.eqb_eq H].
      apply hold_wrap with (b' := bind ks i unbound) in H; [| intros f; now apply for_each_limits].
      now rewrite hold_app, hold_cons, lies_in_spec in H.
    - apply hold_well_formed in H. apply (includes_contains _ _ _ H), Hh.
  Qed.

  Lemma perform_typed h assignments : forall s,
    typed_history h -> typed P s -> pass P (assignable P h assignments) -> typed P (perform P h assignments s).
  Proof.
    unfold assignable. setoid_rewrite pass_at. induction assignments as [| a rest IH]; intros s Hh Hs H; [assumption |].
    cbn in H. apply hold_app in H as []. apply IH; auto using store_typed.
  Qed.

  Lemma scramble_typed x v s : typed P s -> typed P (scramble P x v s).
  Proof. intros Hs. apply update_typed; [assumption |]. intros i. apply (clamp_contains _ _ _ (Hs x i)). Qed.

  Lemma restore_spec xs earlier x : forall s, restore xs earlier s x = if member x xs then earlier x else s x.
  Proof.
    induction xs as [| y xs IH]; intros s; [reflexivity |].
    change (restore (y :: xs) earlier s) with (restore xs earlier (update s y (earlier y))).
    rewrite IH. unfold update. cbn. fold (member x xs).
    destruct (Pos.eqb_spec x y) as [-> |]; now destruct (member _ xs).
  Qed.

  Lemma restore_typed xs earlier s : typed P earlier -> typed P s -> typed P (restore xs earlier s).
  Proof. intros He Hs x. rewrite restore_spec. destruct (member x xs); auto. Qed.

  Lemma call_may_start a q arguments results s :
    typed_history (past a) -> typed P s -> ready P a (Call q arguments results) s ->
    may_start P q (perform P (present a s) arguments s).
  Proof.
    intros Ha Hs H. unfold ready in H. cbn [opening] in H. rewrite !pass_app in H.
    split; [apply perform_typed; [apply mark_typed | |] |]; tauto.
  Qed.

  Lemma exec_typed (invoke : name -> state -> outcome -> Prop) :
    (forall q s t, may_start P q s -> invoke q s (Ended Normally t) -> typed P t) ->
    forall a c s how t, exec P invoke a c s (Ended how t) -> typed_history (past a) -> typed P s -> typed P t.
  Proof.
    intros Hinvoke a c s how t H. remember (Ended how t) as o eqn:E. revert how t E.
    induction H; intros how' t' E Ha Hs; try discriminate; try injection E as <- <-; eauto using scramble_typed.
    - apply perform_typed; [apply mark_typed | |]; assumption.
    - eapply IHexec; [| apply mark_typed |]; eassumption.
    - assert (typed P t) by eauto using call_may_start.
      apply perform_typed; [repeat apply mark_typed | apply restore_typed |]; assumption.
  Qed.

  Theorem runs_typed p s how t : runs P p s (Ended how t) -> typed P s -> typed P t.
  Proof.
    intros H. remember (Ended how t) as o eqn:E. revert how t E. pattern p, s, o. revert p s o H.
    apply runs_induction. intros p s o H how t -> Hs.
    eapply exec_typed; [| exact H | now intros m | assumption]. intros q s1 s2 [Hs1 _] Hq. eauto.
  Qed.

  (** ** Frames *)

  (** The variables that a command may leave changed. *)
  Fixpoint written (c : command) : list variable :=
    match c with
    | Assign assignments => map fst assignments
    | Havoc x => [x]
    | Seq c1 c2 | If _ c1 c2 | Choose c1 c2 => written c1 ++ written c2
    | Labelled _ c | Remember _ c | Loop _ _ _ c => written c
    | Call q arguments results =>
        without (map fst arguments ++ writes (procedure_of P q)) (locals (procedure_of P q)) ++ map fst results
    | _ => []
    end.

  Lemma update_other {A} (f : name -> A) x v y : x <> y -> update f x v y = f y.
  Proof. unfold update. destruct (Pos.eqb_spec y x); congruence. Qed.

  Lemma perform_unchanged h assignments : forall s, unchanged_outside (map fst assignments) s (perform P h assignments s).
  Proof.
    induction assignments as [| a rest IH]; intros s x Hx; [reflexivity |].
    cbn in Hx. etransitivity; [apply IH | apply update_other]; tauto.
  Qed.

  Definition keeps_frames (invoke : name -> state -> outcome -> Prop) : Prop :=
    forall q s t, may_start P q s -> invoke q s (Ended Normally t) -> delivers P q s t.

  Lemma exec_keeps_types invoke a c s how t :
    keeps_frames invoke -> exec P invoke a c s (Ended how t) -> typed_history (past a) -> typed P s -> typed P t.
  Proof. intros H. apply exec_typed. intros q s1 s2 Hs1 Hq. now apply (H q s1). Qed.

  Lemma exec_unchanged invoke a c s how t :
    keeps_frames invoke -> exec P invoke a c s (Ended how t) -> typed_history (past a) -> typed P s ->
    unchanged_outside (written c) s t.
  Proof.
    intros Hinvoke H. remember (Ended how t) as o eqn:E. revert how t E.
    induction H; intros how' t' E Ha Hs y Hy; try discriminate; try injection E as <- <-;
      cbn [written] in Hy; rewrite ?in_app_iff in Hy; try reflexivity; try (eapply IHexec; now eauto).
    - rewrite (IHexec2 _ _ E), (IHexec1 _ _ eq_refl); eauto using exec_keeps_types.
    - now apply perform_unchanged.
    - apply update_other. cbn in Hy. tauto.
    - eapply IHexec; [| apply mark_typed | |]; eassumption.
    - rewrite (IHexec2 _ _ E), (IHexec1 _ _ eq_refl); eauto using exec_keeps_types.
    - rewrite without_spec, in_app_iff in Hy. unfold resume. rewrite perform_unchanged, restore_spec by tauto.
      destruct (member y _) eqn:Hlocal; [reflexivity |]. rewrite <- not_true_iff_false, member_spec in Hlocal.
      edestruct Hinvoke as (_ & _ & Hframe); [eapply call_may_start | |]; try eassumption.
      rewrite Hframe by tauto. apply perform_unchanged. tauto.
  Qed.

  Lemma exec_exits invoke a c s l t : exec P invoke a c s (Ended (Through l) t) -> In l (exits c).
  Proof.
    intros H. remember (Ended (Through l) t) as o eqn:E. revert E.
    induction H; intros E; try discriminate; cbn [exits]; auto with datatypes.
    - destruct how as [| l']; cbn in E; [discriminate |]. destruct (Pos.eqb_spec l' l0); [discriminate |].
      apply without_spec. split; [auto | injection E as -> _; intros [-> | []]; auto].
    - injection E as ->. now left.
  Qed.
End Preservation.
