(** * Floyd's method is sound for mini-NIL

    A cut point is a label with an invariant. It is enough to look at the paths from the start or from a cut point up to
    the next cut point. A program without cycles also halts. *)

From Vouchsafe Require Import Core.Base.
From Vouchsafe Require Export Nil.Semantics.

Lemma lookup_In {A} l (v : A) entries : lookup Z.eqb l entries = Some v -> In (l, v) entries.
Proof.
  induction entries as [| [k w] entries IH]; cbn; [discriminate |].
  destruct (Z.eqb_spec l k) as [-> |]; [intros [= ->] |]; auto.
Qed.

Lemma hand_over_cases (A : configuration -> Prop) targets s :
  A CtrlLos -> (forall l, In l targets -> A (At l s)) -> forall c, In c (hand_over targets s) -> A c.
Proof.
  intros Hlost Htargets c. destruct targets as [| first rest]; [now intros [<- | []] |].
  intros (l & <- & Hl)%(in_map_iff (fun l => At l s) (first :: rest)). auto.
Qed.

Section Floyd.
  Variable p : program.

  (** ** Steps stay in the state space *)

  Lemma put_is_state s x indices e i :
    is_state p s -> position p s x indices = Some i -> (i = [] -> stored p s x e <> None) ->
    is_state p (put s x i (stored p s x e)).
  Proof.
    intros Hs Hi Hdefinite y j. unfold put, update. destruct (Pos.eqb_spec y x) as [-> |]; [| apply Hs].
    destruct (list_eq_dec Z.eq_dec j i) as [-> |]; [| apply Hs].
    unfold position in Hi. destruct (all_definite _) as [i' |]; [| discriminate].
    destruct (within _ i') eqn:Hwithin; [injection Hi as -> | discriminate].
    unfold stored in *. destruct (result_of p s closed e) as [v |]; [destruct (up_to _ v) eqn:Hv |]; cbn; tauto.
  Qed.

  Definition in_state_space (c : configuration) : Prop := match c with At _ s => is_state p s | _ => True end.

  Lemma step_in_state_space c c' : in_state_space c -> steps_to p c c' -> in_state_space c'.
  Proof.
    destruct c as [l s | | |]; try easy. intros Hs. unfold steps_to. cbn.
    destruct (operator_at p l) as [[x indices e targets | t yes no | targets] |]; cbn; [| | | easy].
    - pose proof (put_is_state s x indices e) as Hput.
      destruct (position p s x indices) as [[| i rest] |], (stored p s x e);
        try (apply hand_over_cases; [easy |]; intros; now apply Hput); destruct targets; now intros [<- | []].
    - destruct (verdict p s t) as [[|] |]; try now apply hand_over_cases. now intros [<- | []].
    - now apply hand_over_cases.
  Qed.

  (** ** Paths between cut points *)

  (** Steps that leave no cut point. *)
  Inductive leads : configuration -> configuration -> Prop :=
  | leads_here c : leads c c
  | leads_on l s c c' : invariant_at p l = None -> steps_to p (At l s) c -> leads c c' -> leads (At l s) c'.

  Definition finishes_well (l : label) (s : state) : bool :=
    match operator_at p l with Some _ => true | None => satisfies p s (ensures p) end.

  (** At a cut point only its invariant is due. *)
  Definition arrives_well (c : configuration) : bool :=
    match c with
    | At l s => match invariant_at p l with Some clauses => satisfies p s clauses | None => finishes_well l s end
    | _ => acceptable p c
    end.

  (** All goes well from [c] up to the next cut points. *)
  Definition sound (c : configuration) : Prop := forall c', leads c c' -> arrives_well c' = true.

  Definition leaves_well (l : label) (s : state) : Prop :=
    finishes_well l s = true /\ forall c, steps_to p (At l s) c -> sound c.

  Lemma sound_at_cut l s clauses : invariant_at p l = Some clauses -> satisfies p s clauses = true -> sound (At l s).
  Proof. intros Hl Hs c H. inversion H; [cbn; now rewrite Hl | congruence]. Qed.

  Lemma sound_elsewhere l s : invariant_at p l = None -> leaves_well l s -> sound (At l s).
  Proof. intros Hl [Hfinal Hnext] c H. inversion H; [cbn; now rewrite Hl | eapply Hnext; eassumption]. Qed.

  Lemma sound_when_lost : sound CtrlLos.
  Proof. intros c H. now inversion H. Qed.

  Theorem floyd :
    (forall s, is_state p s -> satisfies p s (requires p) = true -> sound (At 0 s)) ->
    (forall l clauses s,
       invariant_at p l = Some clauses -> is_state p s -> satisfies p s clauses = true -> leaves_well l s) ->
    partially_correct p.
  Proof.
    intros Hstart Hcuts.
    assert (Hleaves : forall l s, is_state p s -> sound (At l s) -> leaves_well l s).
    { intros l s Hs Hsound. pose proof (Hsound _ (leads_here _)) as Harrival. cbn in Harrival.
      destruct (invariant_at p l) eqn:Hl; [eauto |]. split; [assumption |].
      intros c Hc c' Hc'. eauto using leads_on. }
    intros s c Hs Hpre Hreaches.
    assert (H : in_state_space c /\ sound c).
    { induction Hreaches as [| c1 c2 _ [Hspace Hsound] Hstep]; [now auto |].
      split; [eauto using step_in_state_space |]. destruct c1 as [l t | | |]; try easy. now apply (Hleaves l t). }
    destruct H as [Hspace Hsound]. pose proof (Hsound _ (leads_here _)) as Harrival.
    destruct c as [l t | | |]; try assumption. cbn in *. apply andb_true_iff. split; [| now apply Hleaves].
    now destruct (invariant_at p l).
  Qed.

  (** ** Programs without cycles *)

  Definition targets_of (o : operator) : list label :=
    match o with Assignment _ _ _ targets | Goto targets => targets | Condition _ yes no => yes ++ no end.

  Fixpoint distance_to_end (order : list label) (l : label) : nat :=
    match order with [] => 0 | first :: rest => if l =? first then length order else distance_to_end rest l end.

  (** Every jump goes to a later label of [order], or to one that is not in it. *)
  Definition jumps_forwards (order : list label) : bool :=
    let distance := distance_to_end order in
    forallb (fun '(l, o) => forallb (fun next => distance next <? distance l)%nat (targets_of o)) (operators p).

  Lemma fire_targets o s c : In c (fire p o s) -> match c with At l _ => In l (targets_of o) | _ => True end.
  Proof.
    revert c. destruct o as [x indices e targets | t yes no | targets]; cbn.
    - destruct (position p s x indices) as [[|] |], (stored p s x e); try now apply hand_over_cases.
      all: destruct targets; now intros c [<- | []].
    - destruct (verdict p s t) as [[|] |]; try (apply hand_over_cases; auto with datatypes). now intros c [<- | []].
    - now apply hand_over_cases.
  Qed.

  Theorem acyclic_halts order : jumps_forwards order = true -> always_halts p.
  Proof.
    unfold jumps_forwards. rewrite forallb_forall. intros Hforwards [l s | | |]; [| constructor; intros c [] ..].
    revert s. induction l as [l IH] using (well_founded_induction (Wf_nat.well_founded_ltof _ (distance_to_end order))).
    intros s. constructor. intros [next t | | |]; [| constructor; intros c [] ..].
    unfold steps_to at 1. cbn. destruct (operator_at p l) as [o |] eqn:Ho; [| easy]. intros Hnext%fire_targets.
    apply lookup_In, Hforwards in Ho. rewrite forallb_forall in Ho. now apply IH, Nat.ltb_lt, Ho.
  Qed.
End Floyd.
