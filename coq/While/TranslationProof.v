(** * A While program is correct if its translation is

    Follow a run of the While program. As long as the translation cannot fail, it keeps up, through
    matching states, and so the While run cannot fail either. *)

Set Warnings "-notation-for-abbreviation".
From Vouchsafe Require While.Statement.
From Vouchsafe Require Import Core.Correctness Core.Derived Core.Preservation While.Translation While.ExpressionProof.

Definition matches (s : S.state) (t : state) : Prop := forall x, s x = t x [].

Section Simulation.
  Variables (told : advice) (w : W.program).

  Local Notation P := (translate told w).
  Local Notation run := (exec P (runs P)).
  Local Notation translated depth := (command_of told (call_of told w depth)).

  (** ** Procedures *)

  Lemma main_found :
    procedure_of P Main = procedure_for told w Main (W.precondition w) (W.postcondition w) (W.main w).
  Proof. unfold procedure_of, translate, tabulate. cbn [procedures fold_right fst snd]. now rewrite find_insert. Qed.

  Lemma callee_found p requires ensures c :
    W.procedures w p = Some {| W.contract := Some (requires, ensures); W.body := c |} ->
    procedure_of P (routine_of p) = procedure_for told w (routine_of p) requires ensures c.
  Proof.
    unfold procedure_of, W.procedures, translate, tabulate. cbn [procedures fold_right fst snd].
    rewrite find_insert, (proj2 (Pos.eqb_neq (routine_of p) Main)) by apply Pos.succ_not_1.
    induction (W.declarations w) as [| [x e | q [[[f g] |] c']] ds IH]; cbn [W.declared contracted]; try easy.
    - cbn [fold_right fst snd]. rewrite find_insert. unfold routine_of at 1 2.
      destruct (Pos.eqb_spec p q) as [<- | Hpq].
      + rewrite Pos.eqb_refl. now intros [= -> -> ->].
      + now rewrite (proj2 (Pos.eqb_neq _ _)) by lia.
    - now destruct (Pos.eqb p q).
  Qed.

  (** ** What the core checks, in the terms of While *)

  Lemma assertion_passes a why f s t :
    matches s t -> pass P (asserted P (present a t) why (clauses_of f)) <-> S.holds s f.
  Proof. intros H. unfold asserted. rewrite pass_at. now apply clauses_hold. Qed.

  Lemma precondition_passes q f s t :
    matches s t -> pre (procedure_of P q) = clauses_of f -> pass P (precondition P q t) <-> S.holds s f.
  Proof.
    intros H Hpre. unfold precondition.
    rewrite pass_at, Hpre, <- (clauses_hold (meaning P) (fun _ => t) Precondition s f H).
    apply Forall_map.
  Qed.

  Lemma test_ready a b c1 c2 s t : matches s t -> ready P a (If (formula_of [] b) c1 c2) t <-> S.meaningful s b.
  Proof. intros H. unfold ready, opening. rewrite pass_at. now apply formula_meaningful. Qed.

  Lemma test_true a b s t : matches s t -> true_in P (present a t) (formula_of [] b) <-> S.truth s b.
  Proof. intros H. now apply formula_truth. Qed.

  Lemma store_ready a x e s t : matches s t -> ready P a (Store x (term_of [] e)) t <-> S.defined s e.
  Proof.
    intros H. unfold ready, opening, Store, assignable. rewrite pass_at. cbn.
    unfold fits. rewrite !hold_app, hold_cons, !hold_nil, (term_defined _ _ _ _ s) by exact H. cbn. tauto.
  Qed.

  Lemma store_matches a x e s t :
    matches s t -> matches (S.update s x (S.value s e)) (perform P (present a t) [(x, Cell [] (term_of [] e))] t).
  Proof.
    intros H y. unfold S.update. cbn. unfold store, update. cbn [fst snd]. destruct (Pos.eqb y x); [| apply H].
    symmetry. now apply term_value.
  Qed.

  Lemma round_passes a Inv V s t s' t' :
    matches s t -> matches s' t' ->
    pass P (round_end P a (clauses_of Inv) (map (term_of []) V) t t') <-> S.holds s' Inv /\ S.falls V s s'.
  Proof.
    intros H H'. unfold round_end, S.falls. rewrite pass_app, (assertion_passes _ _ _ _ _ H').
    apply and_iff_compat_l. destruct V as [| e V]; [split; [auto | constructor] |].
    unfold descends. change (map (term_of []) (e :: V)) with (term_of [] e :: map (term_of []) V) at 1 2. cbv iota.
    unfold eval. rewrite !pass_app, !pass_at, (variant_defined _ _ s), (variant_defined _ _ s') by assumption.
    rewrite (variant_value _ _ s'), (variant_value _ _ s), <- falls_below by assumption.
    unfold pass. rewrite (Forall_cons_iff (met P)). unfold met, true_in. cbn [fst snd holds].
    destruct (falls _ _); intuition (auto; discriminate).
  Qed.

  (** ** Runs that cannot fail *)

  Definition safe (a : activation) (c : command) (t : state) : Prop := forall why, ~ run a c t (Failed why).

  Lemma unfailing demands : (forall why, ~ fail P demands why) -> ~ ~ pass P demands.
  Proof.
    induction demands as [| x rest IH]; intros Hnever Hnot; [apply Hnot; constructor |].
    apply (Hnever (fst (snd x))), fail_here. intros Hx.
    apply IH; [intros why Hwhy; now apply (Hnever why), fail_later | intros Hrest; apply Hnot; now constructor].
  Qed.

  Lemma safe_ready a c t : safe a c t -> ~ ~ ready P a c t.
  Proof. intros H. apply unfailing. intros why Hwhy. now apply (H why), exec_check. Qed.

  Lemma fail_unsafe a t : ~ safe a Fail t.
  Proof. intros H. apply (safe_ready _ _ _ H). intros Hready. now inversion Hready. Qed.

  (** From a matching state, [c] can fail, or else [o] is no failure and [c] ends, [how], in a state that matches. *)
  Definition follows (how : exit) (c : command) (s : S.state) (o : S.outcome) : Prop :=
    forall a t, matches s t -> safe a c t ->
      match o with
      | S.Done s' => exists t', matches s' t' /\ run a c t (Ended how t')
      | S.Failed => False
      end.

  Lemma follows_fail how s o : follows how Fail s o.
  Proof. now intros a t _ []%fail_unsafe. Qed.

  (** A command whose runs are runs of [outer] as well. *)
  Lemma follows_inside how inner outer s o :
    follows how inner s o ->
    (forall a t o, matches s t -> run a inner t o -> run a outer t o) ->
    follows how outer s o.
  Proof.
    intros Hinner Hlift a t H Hsafe. specialize (Hinner a t H (fun why Hwhy => Hsafe why (Hlift _ _ _ H Hwhy))).
    destruct o; [destruct Hinner as (t' & H' & Hrun); eauto | assumption].
  Qed.

  Lemma follows_labelled how l c s o : follows how c s o -> follows (catch l how) (Labelled l c) s o.
  Proof.
    intros Hc a t H Hsafe. specialize (Hc a t H (fun why Hwhy => Hsafe why (exec_labelled_fail _ _ _ _ _ _ _ Hwhy))).
    destruct o; [destruct Hc as (t' & H' & Hrun); eauto using exec_labelled | assumption].
  Qed.

  Lemma follows_remember how m c s o : follows how c s o -> follows how (Remember m c) s o.
  Proof.
    intros Hc a t H Hsafe. specialize (Hc _ t H (fun why Hwhy => Hsafe why (exec_remember _ _ _ _ _ _ _ Hwhy))).
    destruct o; [destruct Hc as (t' & H' & Hrun); eauto using exec_remember | assumption].
  Qed.

  Lemma follows_seq_failed c1 c2 s : follows Normally c1 s S.Failed -> follows Normally (Seq c1 c2) s S.Failed.
  Proof. intros H1 a t H Hsafe. apply (H1 a t H). intros why Hwhy. now apply (Hsafe why), exec_seq_stop. Qed.

  Lemma follows_seq c1 c2 s s' o :
    follows Normally c1 s (S.Done s') -> follows Normally c2 s' o -> follows Normally (Seq c1 c2) s o.
  Proof.
    intros H1 H2 a t H Hsafe.
    destruct (H1 a t H) as (t' & H' & Hfirst); [intros why Hwhy; now apply (Hsafe why), exec_seq_stop |].
    specialize (H2 a t' H' (fun why Hwhy => Hsafe why (exec_seq _ _ _ _ _ _ _ _ Hfirst Hwhy))).
    destruct o; [destruct H2 as (t'' & H'' & Hsecond); eauto using exec_seq | assumption].
  Qed.

  Lemma follows_assert why f s : S.holds s f -> follows Normally (Assert why (clauses_of f)) s (S.Done s).
  Proof. intros Hf a t H _. exists t. split; [assumption |]. now apply exec_assert, (assertion_passes _ _ _ s). Qed.

  Lemma follows_assert_failed why f s : ~ S.holds s f -> follows Normally (Assert why (clauses_of f)) s S.Failed.
  Proof.
    intros Hf a t H Hready%safe_ready. apply Hready. intros Hpass. now apply (assertion_passes _ _ _ s) in Hpass.
  Qed.

  Lemma follows_then how b c1 c2 s o :
    S.holds s b -> follows how c1 s o -> follows how (If (formula_of [] b) c1 c2) s o.
  Proof.
    intros [Hb Htrue] H1. apply (follows_inside _ _ _ _ _ H1). intros a t o' H.
    apply exec_then; [now apply (test_ready _ _ _ _ s) | now apply (test_true _ _ s)].
  Qed.

  Lemma follows_else how b c1 c2 s o :
    S.holds s (W.Not b) -> follows how c2 s o -> follows how (If (formula_of [] b) c1 c2) s o.
  Proof.
    intros [Hb Hfalse] H2. apply (follows_inside _ _ _ _ _ H2). intros a t o' H.
    apply exec_else; [now apply (test_ready _ _ _ _ s) | now rewrite (test_true _ _ s)].
  Qed.

  Lemma follows_bad_test how b c1 c2 s : ~ S.meaningful s b -> follows how (If (formula_of [] b) c1 c2) s S.Failed.
  Proof. intros Hb a t H Hready%safe_ready. now rewrite (test_ready _ _ _ _ s) in Hready. Qed.

  (** ** Loops *)

  Section Loops.
    Variables (Inv : W.formula) (V : list W.expr) (round : command).

    Local Notation loop := (Loop (forgotten told) (clauses_of Inv) (map (term_of []) V) round).

    Lemma loop_ready a s t : matches s t -> ready P a loop t <-> S.holds s Inv.
    Proof. apply assertion_passes. Qed.

    Lemma round_safe a s t : matches s t -> S.holds s Inv -> safe a loop t -> safe a round t.
    Proof. intros H HI Hsafe why Hwhy. apply (Hsafe why), exec_loop_stop; now rewrite ?(loop_ready _ s). Qed.

    Lemma follows_exit s :
      S.holds s Inv -> follows (Through Break) round s (S.Done s) -> follows (Through Break) loop s (S.Done s).
    Proof.
      intros HI Hround a t H Hsafe. destruct (Hround a t H (round_safe _ _ _ H HI Hsafe)) as (t' & H' & Hrun).
      exists t'. split; [assumption |]. apply exec_loop_stop; now rewrite ?(loop_ready _ s).
    Qed.

    Lemma follows_round_failed how s :
      S.holds s Inv -> follows Normally round s S.Failed -> follows how loop s S.Failed.
    Proof. intros HI Hround a t H Hsafe. exact (Hround a t H (round_safe _ _ _ H HI Hsafe)). Qed.

    (** After a round, the core checks the invariant and the variant at once. *)
    Lemma follows_round how s s' o :
      S.holds s Inv ->
      follows Normally round s (S.Done s') ->
      ~ (S.holds s' Inv /\ S.falls V s s') \/ (S.holds s' Inv /\ S.falls V s s') /\ follows how loop s' o ->
      follows how loop s o.
    Proof.
      intros HI Hround Hnext a t H Hsafe. destruct (Hround a t H (round_safe _ _ _ H HI Hsafe)) as (t' & H' & Hrun).
      apply (loop_ready a _ _ H) in HI. rewrite <- (round_passes a _ _ _ _ _ _ H H') in Hnext.
      destruct Hnext as [Hbroken | [Hkept Hrest]].
      - exfalso. revert Hbroken. apply unfailing. intros why Hwhy. eapply Hsafe, exec_loop_fail; eassumption.
      - pose proof (fun o => exec_loop _ _ _ _ _ _ _ _ _ o HI Hrun Hkept) as Hlift.
        specialize (Hrest a t' H' (fun why Hwhy => Hsafe why (Hlift _ Hwhy))).
        destruct o; [destruct Hrest as (t'' & H'' & Hrest); eauto | assumption].
    Qed.
  End Loops.

  Lemma head_checked b Inv V c s o :
    S.exec (W.procedures w) (W.While b Inv V c) s o -> S.holds s Inv \/ ~ S.holds s Inv.
  Proof. inversion 1; auto. Qed.

  (** ** Calls *)

  Section Calls.
    Variables (p : name) (requires ensures : W.formula) (c : W.command).
    Hypothesis declared : W.procedures w p = Some {| W.contract := Some (requires, ensures); W.body := c |}.

    Local Notation call := (Call (routine_of p) [] []).

    Lemma no_advance q s t : advance P q s (routine_of p) t = [].
    Proof.
      unfold advance. rewrite (callee_found _ _ _ _ declared). cbn [variant procedure_for descends].
      enough (Hnone : progress (procedure_of P q) = []).
      { unfold progress_clauses. rewrite Hnone. now destruct (N.eqb _ _). }
      unfold procedure_of, translate, tabulate. cbn [procedures fold_right fst snd]. rewrite find_insert.
      destruct (Pos.eqb q Main); [reflexivity |]. clear declared.
      induction (W.declarations w) as [| [x e | r [[[f g] |] c']] ds IH]; cbn [contracted]; try easy.
      cbn [fold_right fst snd]. rewrite find_insert. now destruct (Pos.eqb q _).
    Qed.

    Lemma call_ready a s t : matches s t -> ready P a call t <-> S.holds s requires.
    Proof.
      intros H. unfold ready, opening. cbn [assignable flat_map at_ map app perform fold_left].
      rewrite no_advance, app_nil_r. apply (precondition_passes _ _ _ _ H). now rewrite (callee_found _ _ _ _ declared).
    Qed.

    Lemma follows_call s o :
      S.holds s requires -> follows Normally (routine P (routine_of p)) s o -> follows Normally call s o.
    Proof.
      intros Hrequires Hbody a t H Hsafe. apply (call_ready a _ _ H) in Hrequires.
      assert (Hinside : safe (entering (routine_of p) t) (routine P (routine_of p)) t).
      { intros why Hwhy. apply (Hsafe why), exec_call_fail; [assumption | now constructor]. }
      specialize (Hbody _ t H Hinside). destruct o as [s' |]; [| assumption]. destruct Hbody as (t' & H' & Hrun).
      exists (resume P a (routine_of p) [] t t'). split.
      - unfold resume. now rewrite (callee_found _ _ _ _ declared).
      - apply exec_call; [assumption | now constructor | constructor].
    Qed.

    Lemma callee_routine :
      routine P (routine_of p) =
      Seq (Labelled Return (translated (length (W.declarations w)) c)) (Assert Postcondition (clauses_of ensures)).
    Proof. unfold routine. now rewrite (callee_found _ _ _ _ declared). Qed.
  End Calls.

  (** ** The simulation

      The rest of a loop's run starts inside its label, so of a loop the induction claims more. *)

  Definition simulated (depth : nat) (c : W.command) : S.state -> S.outcome -> Prop :=
    match c with
    | W.While b Inv V c =>
        follows (Through Break) (Loop (forgotten told) (clauses_of Inv) (map (term_of []) V)
                                      (If (formula_of [] b) (translated depth c) (Exit Break)))
    | _ => follows Normally (translated depth c)
    end.

  Lemma simulated_follows depth c s o : simulated depth c s o -> follows Normally (translated depth c) s o.
  Proof. destruct c; try easy. intros H. now apply (follows_labelled (Through Break) Break), follows_remember. Qed.

  Local Hint Resolve simulated_follows follows_fail follows_then follows_else follows_bad_test : core.

  (** A call is followed when the body is: inlined, or between the checks of its contract. *)
  Lemma follows_procedure depth p callee s o o' :
    W.procedures w p = Some callee ->
    S.holds s (W.requires callee) ->
    (forall depth, simulated depth (W.body callee) s o) ->
    match o with
    | S.Done s' => S.holds s' (W.ensures callee) /\ o' = o \/ ~ S.holds s' (W.ensures callee) /\ o' = S.Failed
    | S.Failed => o' = o
    end ->
    follows Normally (call_of told w depth p) s o'.
  Proof.
    intros Hp Hrequires Hbody Ho. destruct callee as [[[requires ensures] |] c]; cbn in Hrequires, Hbody, Ho.
    - replace (call_of told w depth p) with (Call (routine_of p) [] []) by (destruct depth; cbn; now rewrite Hp).
      apply (follows_call _ _ _ _ Hp _ _ Hrequires). rewrite (callee_routine _ _ _ _ Hp).
      specialize (Hbody (length (W.declarations w))).
      pose proof (follows_labelled _ Return _ _ _ (simulated_follows _ _ _ _ Hbody)) as Hrun.
      destruct o as [s' |]; [| subst; now apply follows_seq_failed]. apply (follows_seq _ _ _ _ _ Hrun).
      destruct Ho as [[Hensures ->] | [Hensures ->]]; auto using follows_assert, follows_assert_failed.
    - replace o' with o by (destruct o; unfold S.holds in Ho; cbn in Ho; intuition).
      destruct depth; cbn; rewrite Hp; auto.
  Qed.

  Lemma simulation c s o : S.exec (W.procedures w) c s o -> forall depth, simulated depth c s o.
  Proof.

       induction 1 as [| x e s He | | | | b Inv V c s HI Hb | b Inv V c s s' o HI Hb _ IHround Hfalls Hrest IHrest | | | | |
                   | x e s He | | | b Inv V c s HI | | | b Inv V c s s' HI Hb _ IHround Hfalls | | p s Hp
                   | p callee s Hp Hrequires | |]; intros depth; cbn [simulated command_of]; auto.
    - (* skip *) intros a t H _. eauto using exec_skip.
    - (* assign *) intros a t H _. eexists. split; [exact (store_matches a x e s t H) |].
      now apply exec_assign, (store_ready _ _ _ s).
    - (* seq *) eauto using follows_seq.
    - (* while-false *) apply follows_exit, follows_else; [assumption .. |]. intros a t H _. eauto using exec_exit.
    - (* while-true *) apply (follows_round _ _ _ _ _ s'); [auto .. |].
      destruct (head_checked _ _ _ _ _ _ Hrest); [right; split; [auto | apply IHrest] | tauto].
    - (* ndet-l *) eapply follows_inside; [| intros; apply exec_left; eassumption]. auto.
    - (* ndet-r *) eapply follows_inside; [| intros; apply exec_right; eassumption]. auto.
    - (* assert *) now apply follows_assert.
    - (* call *) eapply follows_procedure; eauto. cbn. auto.
    - (* an undefined expression *) intros a t H Hready%safe_ready. now rewrite (store_ready _ _ _ s) in Hready.
    - (* the first command fails *) auto using follows_seq_failed.
    - (* a false invariant *) intros a t H Hready%safe_ready. now rewrite (loop_ready _ _ _ _ s) in Hready.
    - (* an error in the test *) auto using follows_round_failed.
    - (* the round fails *) auto using follows_round_failed.
    - (* the variant does not fall *) apply (follows_round _ _ _ _ _ s'); [auto .. | tauto].
    - (* a false assertion *) now apply follows_assert_failed.
    - (* no such procedure *) destruct depth; cbn; rewrite Hp; auto.
    - (* a false precondition *) destruct callee as [[[requires ensures] |] c]; [| now destruct Hrequires].
      intros a t H Hready%safe_ready.
      destruct depth; cbn in Hready; now rewrite Hp, (call_ready _ _ _ _ Hp _ s) in Hready.
    - (* the body fails *) eapply follows_procedure; eauto. reflexivity.
    - (* a false postcondition *) eapply follows_procedure; eauto. cbn. auto.
  Qed.

  Theorem partial_correctness : correct P -> Statement.partially_correct w.
  Proof.
    intros (_ & _ & Hcontracts) s o Hpre Hrun. set (t := fun x (_ : list Z) => s x).
    assert (H : matches s t) by easy.
    assert (Hstart : may_start P Main t).
    { split; [now intros x indices |]. apply (precondition_passes _ (W.precondition w) s); now rewrite ?main_found. }
    assert (Hnever : ~ follows Normally (routine P Main) s S.Failed).
    { intros Hfollows. apply (Hfollows (entering Main t) t H). intros why Hwhy.
      now destruct (Hcontracts Main t _ Hstart (run_routine _ _ _ _ Hwhy)) as (t' & Hended & _). }
    unfold routine in Hnever. rewrite main_found in Hnever. cbn [body post procedure_for] in Hnever.
    pose proof (fun o Hmain => follows_labelled _ Return _ _ _
      (simulated_follows _ _ _ _ (simulation (W.main w) s o Hmain (length (W.declarations w))))) as Hbody.
    inversion Hrun; subst; [| apply Hnever, follows_seq_failed; auto].
    match goal with Hpost : S.exec _ (W.Assert _) _ _ |- _ => inversion Hpost; subst; [assumption |] end.
    eapply Hnever, follows_seq; [apply Hbody | apply follows_assert_failed]; eassumption.
  Qed.
End Simulation.
