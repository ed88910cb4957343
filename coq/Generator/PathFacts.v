(** * What the steps of the generator mean

    [handles K step B s] says that the conditions of [step] are valid, from some symbolic state that describes [s], and
    that [B] holds of all that the paths which it leaves describe. Each lemma here reads like a rule for weakest
    preconditions, and hides the stamps from the proof of soundness. *)

Set Warnings "-notation-for-abbreviation".
From Vouchsafe Require Export Generator.Generator Logic.Hoare.

Lemma named_name_as x a names y : named (name_as x a names) y = if Pos.eqb y x then a else named names y.
Proof.
  induction names as [| [z b] names IH]; [reflexivity |]. cbn.
  destruct (Pos.compare_spec x z); cbn; rewrite ?IH;
    destruct (Pos.eqb_spec y x), (Pos.eqb_spec y z); subst; try reflexivity; lia.
Qed.

Lemma named_renew stamp xs names y : named (renew stamp xs names) y = if member y xs then (stamp, y) else named names y.
Proof.
  induction xs as [| x xs IH]; [reflexivity |]. cbn. rewrite named_name_as.
  destruct (Pos.eqb_spec y x) as [-> |]; [reflexivity | apply IH].
Qed.

Lemma named_listed names x : In x (map fst names) \/ named names x = (1%positive, x).
Proof.
  induction names as [| [y a] names IH]; cbn; [auto |]. destruct (Pos.eqb_spec x y); intuition auto.
Qed.

Lemma renew_lists stamp xs x : In x xs -> In x (map fst (renew stamp xs [])).
Proof.
  assert (Hadd : forall y a others, y = x \/ In x (map fst others) -> In x (map fst (name_as y a others))).
  { intros y a others. induction others as [| [z b] others IH]; cbn; [| destruct (Pos.compare_spec y z); cbn; subst]; tauto. }
  induction xs as [| y xs IH]; [easy |]. intros H. apply Hadd. destruct H; auto.
Qed.

Lemma differing_spec one other x : member x (differing one other) = false -> named one x = named other x.
Proof.
  rewrite <- not_true_iff_false, member_spec. intros Hx.
  destruct (same_symbol (named one x) (named other x)) eqn:Hsame.
  { apply andb_true_iff in Hsame as [?%Pos.eqb_eq ?%Pos.eqb_eq]. now apply injective_projections. }
  assert (Hunlisted : ~ In x (map fst (one ++ other))).
  { intros (entry & <- & Hentry)%in_map_iff. apply Hx, renew_lists, in_map, filter_In. now rewrite Hsame. }
  rewrite map_app, in_app_iff in Hunlisted.
  destruct (named_listed one x) as [| ->], (named_listed other x) as [| ->]; tauto.
Qed.

Section PathFacts.
  Variable P : program.

  Notation "a ;; b" := (andthen P a b) (at level 61, right associativity).
  Notation know h := (Forall (true_premise (meaning P) h)).

  (** A claim about the symbols. *)
  Definition knowledge := history -> Prop.

  (** [h'] differs from [h] only from [stamp] on, and within the types. *)
  Definition agree (stamp : positive) (h h' : history) : Prop :=
    (typed_history P h -> typed_history P h') /\ forall m, (m < stamp)%positive -> h' m = h m.

  (** [K] holds of [h], whatever the symbols from [stamp] on come to stand for. *)
  Definition sure (stamp : positive) (h : history) (K : knowledge) : Prop := forall h', agree stamp h h' -> K h'.

  Definition describes (names : naming) (s : state) : knowledge := fun h => forall x, contents h (named names x) = s x.

  Definition stands (p : path) (h : history) (s : state) : Prop :=
    typed_history P h /\ typed P s /\ sure (fresh p) h (fun h => know h (learnt p) /\ describes (names p) s h).

  Definition reaches (p : path) (h : history) (q : option path) (t : state) : Prop :=
    exists q' h', q = Some q' /\ (fresh p <= fresh q')%positive /\ agree (fresh p) h h' /\ stands q' h' t.

  Definition valid (c : condition) : Prop := forall h, typed_history P h -> valid_in (meaning P) h c.

  Definition covers (p : path) (h : history) (e : effect) (B : consequent) : Prop :=
    Forall valid (conditions e) /\ forall how t, reaches p h (leaving e how) t -> B how t.

  Definition handles (K : knowledge) (a : step) (B : consequent) (s : state) : Prop :=
    exists p h, stands p h s /\ sure (fresh p) h K /\ covers p h (a p) B.

  Lemma agree_refl stamp h : agree stamp h h.
  Proof. easy. Qed.

  Lemma agree_trans a b h1 h2 h3 : (a <= b)%positive -> agree a h1 h2 -> agree b h2 h3 -> agree a h1 h3.
  Proof. intros Hab [T12 H12] [T23 H23]. split; [auto |]. intros m Hm. rewrite H23, H12; auto. lia. Qed.

  Lemma agree_update a b h t : (a <= b)%positive -> typed P t -> agree a h (update h b t).
  Proof. intros Hab Ht. split; [auto using mark_typed |]. intros m Hm. apply update_other. lia. Qed.

  Lemma agree_stamp stamp h t h' : agree (Pos.succ stamp) (update h stamp t) h' -> h' stamp = t.
  Proof. intros [_ H]. rewrite H by lia. unfold update. now rewrite Pos.eqb_refl. Qed.

  Local Hint Resolve agree_refl agree_trans agree_update mark_typed Pos.le_refl : core.

  (** ** Joins *)

  Lemma join_side q h t stamp xs (kept : naming) (wrap : list premise -> premise) :
    stands q h t -> (fresh q <= stamp)%positive ->
    (forall x, member x xs = false -> named kept x = named (names q) x) ->
    let side := rev_append (learnt q) (map (fun x => Same (stamp, x) (named (names q) x) (rank P x)) xs) in
    (forall h, know h side -> true_premise (meaning P) h (wrap side)) ->
    stands (Path [wrap side] (renew stamp xs kept) (Pos.succ stamp)) (update h stamp t) t.
  Proof.
    intros (Hh & Ht & Hsure) Hstamp Hkept side Hwrap. split; [auto | split; [assumption |]].
    intros h' Hh'. cbn in *. pose proof (agree_stamp _ _ _ _ Hh') as Hnew.
    destruct (Hsure h') as [Hfacts Hnames]; [apply agree_trans with (Pos.succ stamp) (update h stamp t); auto; lia |].
    split.
    - repeat constructor. apply Hwrap. unfold side. rewrite rev_append_rev. apply Forall_app.
      split; [now apply Forall_rev |]. apply Forall_map, Forall_forall. intros x _.
      apply for_indices_intro. intros ks. rewrite Hnames. unfold contents. cbn. now rewrite Hnew.
    - intros x. rewrite named_renew. destruct (member x xs) eqn:Hx; [unfold contents; cbn; now rewrite Hnew |].
      now rewrite Hkept.
  Qed.

  Lemma reaches_join p h one other t : reaches p h one t \/ reaches p h other t -> reaches p h (join P one other) t.
  Proof.
    destruct one as [q1 |], other as [q2 |]; try (intros [H | H]; try assumption; now destruct H as (? & ? & ? & _)).
    intros [(q & h' & [= <-] & Hle & Hagree & Hq) | (q & h' & [= <-] & Hle & Hagree & Hq)];
      eexists _, (update h' (Pos.max (fresh q1) (fresh q2)) t); (split; [reflexivity |]); (split; [cbn; lia |]);
      (split; [eapply agree_trans; [exact Hle | exact Hagree | apply agree_update; [lia | apply Hq]] |]).
    - apply (join_side q1 h' t _ _ _ (fun side => Either side _)); [assumption | lia | reflexivity |].
      intros h2 H. left. now apply conjunction_spec.
    - apply (join_side q2 h' t _ _ _ (fun side => Either _ side)); [assumption | lia | apply differing_spec |].
      intros h2 H. right. now apply conjunction_spec.
  Qed.

  (** ** Combinations *)

  Lemma handles_typed K a B s : handles K a B s -> typed P s.
  Proof. intros (p & h & H & _). apply H. Qed.

  Lemma handles_andthen K a b B s : handles K (a ;; b) B s -> handles K a (normally (handles K b B) B) s.
  Proof.
    intros (p & h & Hp & HK & Hcovers). exists p, h. do 2 (split; [assumption |]).
    unfold andthen in Hcovers. destruct (leaving (a p) Normally) as [q |] eqn:Hq; destruct Hcovers as [Hvalid HB].
    2: { split; [assumption |]. intros [| l] t H; [| now apply HB]. rewrite Hq in H. now destruct H as (? & ? & ? & _). }
    cbn in Hvalid, HB. apply Forall_app in Hvalid as [Hvalid_a Hvalid_b]. split; [assumption |].
    intros [| l] t H; [| apply HB, reaches_join; now left].
    rewrite Hq in H. destruct H as (q' & h1 & [= <-] & Hle & Hagree & Hh1 & Ht & Hsure).
    exists (extend p q), h1. split; [| split; [| split; [assumption |]]].
    - do 2 (split; [assumption |]). intros h' Hh'. cbn. rewrite Forall_app.
      destruct (Hsure h' Hh'). repeat split; trivial. apply Hp. eauto.
    - intros h' Hh'. apply HK. eauto.
    - intros how u (r & h2 & Hr & Hle2 & Hagree2 & Hh2 & Hu & Hsure2). cbn in Hle2, Hagree2.
      assert (reaches p h (option_map (extend q) (leaving (b (extend p q)) how)) u).
      { rewrite Hr. exists (extend q r), h2. split; [reflexivity |]. split; [cbn; lia |]. split; [eauto |].
        do 2 (split; [assumption |]). intros h' Hh'. cbn. rewrite Forall_app.
        destruct (Hsure2 h' Hh'). repeat split; trivial. apply Hsure. eauto. }
      apply HB. destruct how; auto using reaches_join.
  Qed.

  Lemma handles_either K a b B s : handles K (either P a b) B s -> handles K a B s /\ handles K b B s.
  Proof.
    intros (p & h & Hp & HK & Hvalid & HB). cbn in Hvalid, HB. apply Forall_app in Hvalid as [].
    split; exists p, h; unfold covers; auto 8 using reaches_join.
  Qed.

  Lemma handles_labelled K l a B s : handles K (labelled P l a) B s -> handles K a (fun how => B (catch l how)) s.
  Proof.
    intros (p & h & Hp & HK & Hvalid & HB). exists p, h. do 3 (split; [assumption |]).
    intros [| l'] t H; apply HB; cbn; [auto using reaches_join |].
    destruct (Pos.eqb l' l) eqn:E; [apply Pos.eqb_eq in E; subst; auto using reaches_join | now rewrite E].
  Qed.

  Lemma handles_only_exits K a B s : handles K (only_exits a) B s -> handles K a (normally (fun _ => True) B) s.
  Proof.
    intros (p & h & Hp & HK & Hvalid & HB). exists p, h. do 3 (split; [assumption |]).
    intros [| l] t H; [exact I | now apply HB].
  Qed.

  Lemma handles_with_names K next B s :
    handles K (with_names next) B s -> exists names, handles (fun h => K h /\ describes names s h) (next names) B s.
  Proof.
    intros (p & h & Hp & HK & Hcovers). exists (names p), p, h. split; [assumption | split; [| assumption]].
    intros h' Hh'. split; [auto | now apply Hp].
  Qed.

  (** ** Single steps *)

  Lemma handles_witness K a B s : handles K a B s -> exists h, typed_history P h /\ K h.
  Proof. intros (p & h & Hp & HK & _). exists h. split; [apply Hp | auto]. Qed.

  Lemma handles_leave K l B s : handles K (leave l) B s -> B (Through l) s.
  Proof.
    intros (p & h & (Hh & Hs & Hsure) & _ & _ & HB). apply HB. cbn. rewrite Pos.eqb_refl.
    eexists _, h. repeat split; auto; try constructor. now apply Hsure.
  Qed.

  Lemma handles_learn (K : knowledge) xs B s : handles K (learn xs) B s -> (forall h, K h -> know h xs) -> B Normally s.
  Proof.
    intros (p & h & (Hh & Hs & Hsure) & HK & _ & HB) Hxs. apply HB.
    eexists _, h. repeat split; auto. now apply Hsure.
  Qed.

  Lemma handles_nothing K B s : handles K nothing B s -> B Normally s.
  Proof. intros H. apply (handles_learn _ _ _ _ H). constructor. Qed.

  Lemma handles_prove (K : knowledge) f B s :
    handles K (prove f) B s -> B Normally s /\ exists h, K h /\ holds (meaning P) h unbound f.
  Proof.
    intros (p & h & (Hh & Hs & Hsure) & HK & Hvalid%Forall_inv & HB).
    assert (Hf : sure (fresh p) h (fun h => holds (meaning P) h unbound f)).
    { intros h' Hh'. apply (given_facts_spec _ _ _ _) with (1 := Hvalid h' (proj1 Hh' Hh)). now apply Hsure. }
    split; [| eauto]. apply HB. eexists _, h. repeat split; auto; [repeat constructor; now apply Hf | now apply Hsure].
  Qed.

  Lemma handles_cuts K fs B s : handles K (each P prove fs) B s -> B Normally s.
  Proof.
    induction fs as [| f fs IH]; [apply handles_nothing |]. intros [H _]%handles_andthen%handles_prove. auto.
  Qed.

  Lemma handles_alias (K : knowledge) x a v B s :
    handles K (alias x a) B s -> (forall h, K h -> contents h a = v) -> typed P (update s x v) ->
    B Normally (update s x v).
  Proof.
    intros (p & h & (Hh & Hs & Hsure) & HK & _ & HB) Ha Ht. apply HB.
    eexists _, h. repeat split; auto; try constructor. intros y. cbn. rewrite named_name_as. unfold update.
    destruct (Pos.eqb y x); [auto | now apply Hsure].
  Qed.

  (** The new stamp stands for the new state. *)
  Lemma reaches_fresh p h s t xs names' :
    stands p h s -> typed P t ->
    (forall h', agree (fresh p) h h' -> h' (fresh p) = t -> describes (names p) s h' -> know h' xs /\ describes names' t h') ->
    reaches p h (Some (Path xs names' (Pos.succ (fresh p)))) t.
  Proof.
    intros (Hh & Hs & Hsure) Ht H. eexists _, (update h (fresh p) t). split; [reflexivity |]. split; [cbn; lia |].
    split; [auto |]. split; [auto |]. split; [assumption |]. intros h' Hh'.
    assert (agree (fresh p) h h') by (apply agree_trans with (Pos.succ (fresh p)) (update h (fresh p) t); auto; lia).
    apply H; [assumption | eauto using agree_stamp | now apply Hsure].
  Qed.

  Lemma handles_forget K xs B s t :
    handles K (forget xs) B s -> typed P t -> unchanged_outside xs s t -> B Normally t.
  Proof.
    intros (p & h & Hp & _ & _ & HB) Ht Hframe. apply HB, (reaches_fresh _ _ s); trivial.
    intros h' _ Hnew Hnames. split; [constructor |]. intros x. rewrite named_renew.
    destruct (member x xs) eqn:Hx; [unfold contents; cbn; now rewrite Hnew |].
    rewrite Hframe; [apply Hnames |]. rewrite <- member_spec. congruence.
  Qed.

  Lemma handles_define (K : knowledge) x how v B s :
    handles K (define x how) B s -> typed P (update s x v) ->
    (forall h new old, K h -> contents h new = v -> contents h old = s x -> know h (how new old)) ->
    B Normally (update s x v).
  Proof.
    intros (p & h & Hp & HK & _ & HB) Ht Hhow. apply HB, (reaches_fresh _ _ s); trivial.
    intros h' Hagree Hnew Hnames.
    assert (Hx : contents h' (fresh p, x) = v) by (unfold contents; cbn; rewrite Hnew; unfold update; now rewrite Pos.eqb_refl).
    split; [auto |]. intros y. rewrite named_name_as. unfold update. now destruct (Pos.eqb y x).
  Qed.

  Lemma handles_start a s :
    typed P s -> Forall valid (conditions (a start)) -> handles (describes [] s) a (fun _ _ => True) s.
  Proof.
    intros Hs Hvalid. exists start, (fun _ => s).
    assert (sure 2 (fun _ => s) (describes [] s)) by (intros h [_ Hh] x; unfold contents; cbn; now rewrite Hh).
    repeat split; auto; try constructor. now intros m.
  Qed.
End PathFacts.
