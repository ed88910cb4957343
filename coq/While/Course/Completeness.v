(** * Hoare logic is complete, relative to the logic of assertions

    Every valid triple has a derivation. The proof derives {wp c Q} c {Q} for the weakest
    precondition, which serves as the invariant of each loop, and finishes by consequence.
    "Relative" means that the implications which consequence asks for are true, not that anything
    can find their proofs.

    Calls are left out, and so are quantifiers in the program's own annotations: to pass from "the
    check never fails" to "it holds" needs excluded middle for them. The triple's assertions are
    arbitrary. *)

From Vouchsafe Require Import While.Course.Expressions While.Course.Soundness.

Fixpoint checkable (c : command) : Prop :=
  match c with
  | Skip | Assign _ _ | Stop => True
  | Seq c1 c2 | Choice c1 c2 => checkable c1 /\ checkable c2
  | If b c1 c2 => quantifier_free b = true /\ checkable c1 /\ checkable c2
  | While b Inv _ c => quantifier_free b = true /\ quantifier_free Inv = true /\ checkable c
  | Assert f => quantifier_free f = true
  | Call _ => False
  end.

(** ** A check that does not fail succeeds *)

Lemma defined_decidable s e : {defined s e} + {~ defined s e}.
Proof. destruct (computes_spec s e); auto. Qed.

Lemma holds_stable s f : quantifier_free f = true -> ~ ~ holds s f -> holds s f.
Proof.
  intros H. apply (decide_correct s) in H.
  destruct (decide s f) as [[]|]; cbn in H; unfold holds in *; cbn in H; tauto.
Qed.

Lemma meaningful_stable s f : quantifier_free f = true -> ~ ~ meaningful s f -> meaningful s f.
Proof.
  intros H. apply (decide_correct s) in H. destruct (decide s f) as [[]|]; [intros _; apply H..|contradiction].
Qed.

Lemma falls_stable V s s' : ~ ~ falls V s s' -> falls V s s'.
Proof.
  assert (below_decidable : forall new old, below new old \/ ~ below new old).
  { induction new as [|n new IH]; intros [|o old]; cbn; auto.
    destruct (IH old), (Z_le_dec 0 o), (Z_lt_dec n o), (Z.eq_dec n o); tauto. }
  unfold falls. destruct V as [|e V]; [auto|]. assert (e :: V <> []) by discriminate.
  destruct (Forall_dec _ (defined_decidable s) (e :: V)), (Forall_dec _ (defined_decidable s') (e :: V)),
    (below_decidable (map (value s') (e :: V)) (map (value s) (e :: V))); tauto.
Qed.

Section Completeness.
Variable env : environment.

(** ** The weakest precondition

    All the states from which [c] cannot fail and can end only in [Q]. *)
Definition wp (c : command) (Q : assertion) : assertion := fun s => forall o, exec env c s o -> ends_in Q o.

Lemma wp_never_fails c Q s : wp c Q s -> ~ exec env c s Failed.
Proof. intros H. exact (H Failed). Qed.

Local Hint Constructors exec : core.

(** [wp] of a loop is an invariant: it is safe at the head, and a round leads back into it. *)
Lemma wp_head b I V c Q :
  quantifier_free b = true -> quantifier_free I = true -> safe_at_head (wp (While b I V c) Q) b I.
Proof.
  intros Hb HI s Hsafe%wp_never_fails.
  assert (holds s I) by (apply (holds_stable s I HI); auto).
  split; [assumption|]. apply (meaningful_stable s b Hb). auto.
Qed.

Lemma wp_round b I V c Q s :
  let P := wp (While b I V c) Q in
  given b P s -> holds s I -> wp c (fun s' => P s' /\ falls V s s') s.
Proof.
  intros P [HP Hb] HI. pose proof (wp_never_fails _ _ _ HP) as Hsafe. intros [s'|] Hround; cbn; [|auto].
  assert (falls V s s') by (apply falls_stable; eauto).
  split; [|assumption]. intros o Hrest. apply HP. eauto.
Qed.

Lemma wp_derivable c : checkable c -> forall Q, derivable env Partial (wp c Q) c Q.
Proof.
  induction c as [|x e|c1 IH1 c2 IH2|b c1 IH1 c2 IH2|b I V c IH| |c1 IH1 c2 IH2|f|p]; cbn; intros Hc Q.
  - (* skip *) eapply hoare_strengthen; [apply hoare_skip|]. intros s H. now apply (H (Done s)).
  - (* assign *) eapply hoare_strengthen; [apply hoare_assign|]. intros s H.
    destruct (defined_decidable s e); [|destruct (H Failed); auto].
    split; [|apply (H (Done _))]; auto.
  - (* seq *) apply hoare_seq with (R := wp c2 Q); [|now apply IH2].
    eapply hoare_strengthen; [now apply IH1|]. intros s H [s'|] Hfirst; [intros o Hsecond|apply (H Failed)]; eauto.
  - (* if *) destruct Hc as (Hb & Hc1 & Hc2). apply hoare_if.
    + intros s Hsafe%wp_never_fails. apply (meaningful_stable s b Hb). auto.
    + eapply hoare_strengthen; [now apply IH1|]. intros s [H Htrue] o Hrun. auto.
    + eapply hoare_strengthen; [now apply IH2|]. intros s [H Hfalse] o Hrun. auto.
  - (* while *) destruct Hc as (Hb & HI & Hc). pose proof (wp_head b I V c Q Hb HI) as Hhead.
    apply hoare_weaken with (Q' := given <( !b )> (wp (While b I V c) Q)).
    2: { intros s [H Hfalse]. destruct (Hhead s H). apply (H (Done s)). auto. }
    destruct V as [|e V].
    + apply hoare_while; [reflexivity|assumption|]. eapply hoare_strengthen; [now apply IH|].
      intros s Hs o Hrun. eapply ends_in_weaken; [eapply wp_round; eauto; apply Hhead, Hs|now intros s' []].
    + apply hoare_while_variant; [discriminate|assumption|]. intros start Hs.
      eapply hoare_strengthen; [now apply IH|]. intros s ->. apply wp_round; [|apply Hhead]; apply Hs.
  - (* abort *) eapply hoare_strengthen; [apply hoare_abort|]. intros s H. now apply (H Failed).
  - (* or *) apply hoare_ndet.
    + eapply hoare_strengthen; [now apply IH1|]. intros s H o Hrun. auto.
    + eapply hoare_strengthen; [now apply IH2|]. intros s H o Hrun. auto.
  - (* assert *) eapply hoare_strengthen; [apply hoare_assert|]. intros s H.
    assert (holds s f) by (apply (holds_stable s f Hc); intros Hno; apply (H Failed); auto).
    split; [apply (H (Done s))|]; auto.
  - (* call *) contradiction.
Qed.

Theorem completeness P c Q : checkable c -> valid env P c Q -> derivable env Partial P c Q.
Proof.
  intros Hc Hvalid. eapply hoare_strengthen; [now apply wp_derivable|].
  intros s HP o. now apply Hvalid.
Qed.

End Completeness.
