(** * Facts about values and checks *)

From Vouchsafe Require Export Core.Derived Core.BetweenFacts.

(** Induction over terms and formulas together, reaching into lists of indices and arguments. *)
Section Induction.
  Variables (T : term -> Prop) (G : formula -> Prop).
  Hypothesis on_term : forall t,
    match t with
    | Number _ | Bound _ => True
    | Read _ _ indices => Forall T indices
    | Unary _ t | Within _ _ t => T t
    | Binary _ t u => T t /\ T u
    | Cond f t u => G f /\ T t /\ T u
    | Apply _ arguments => Forall (fun a => T (snd a)) arguments
    | Provided _ f t => G f /\ T t
    end -> T t.
  Hypothesis on_formula : forall f,
    match f with
    | Truth _ => True
    | Compare _ t u => T t /\ T u
    | Not f | Unbounded _ _ f => G f
    | Connect _ f g => G f /\ G g
    | Ranged _ _ t u f => T t /\ T u /\ G f
    end -> G f.

  Fixpoint every_term (t : term) : T t
  with every_formula (f : formula) : G f.
  Proof.
    - apply on_term. destruct t as [| m x indices | | | | | f arguments | |]; repeat split; auto.
      + induction indices; constructor; auto.
      + induction arguments as [| [ks t] arguments IH]; constructor; [apply every_term | apply IH].
    - apply on_formula. destruct f; repeat split; auto.
  Qed.

  Lemma expression_ind : (forall t, T t) /\ (forall f, G f).
  Proof. split; [exact every_term | exact every_formula]. Qed.
End Induction.

(** ** Ranges *)

Lemma clamp_contains r witness n : contains r witness -> contains r (clamp r n).
Proof. unfold contains, clamp. destruct (low r), (high r); lia. Qed.

Lemma clamp_id r n : contains r n -> clamp r n = n.
Proof. unfold contains, clamp. destruct (low r), (high r); lia. Qed.

Lemma includes_contains outer inner n : includes outer inner = true -> contains inner n -> contains outer n.
Proof.
  unfold includes, contains. rewrite andb_true_iff.
  destruct (low outer), (high outer), (low inner), (high inner); rewrite ?Z.leb_le; intros []; try discriminate; lia.
Qed.

(** ** Formulas that the semantics builds *)

Lemma compares_spec op a b : compares op a b = true <-> relates op a b.
Proof.
  destruct op; cbn; rewrite ?Z.gtb_ltb, ?Z.geb_leb, ?negb_true_iff, ?Z.eqb_eq, ?Z.eqb_neq, ?Z.ltb_lt, ?Z.leb_le; lia.
Qed.

Lemma combines_spec op a b A B : (a = true <-> A) -> (b = true <-> B) -> combines op a b = true <-> connects op A B.
Proof. destruct op, a, b; cbn; intuition discriminate. Qed.

Lemma negb_spec a A : (a = true <-> A) -> negb a = true <-> ~ A.
Proof. destruct a; cbn; intuition discriminate. Qed.

Section Facts.
  Variables (F : interpretation) (h : history).

  Lemma truth_spec f : bounded f = true -> forall b, truth F h b f = true <-> holds F h b f.
  Proof.
    induction f as [answer | op t u | f IH | op f IHf g IHg | q k t u f IH |]; cbn; intros Hbounded b.
    - now destruct answer.
    - apply compares_spec.
    - auto using negb_spec.
    - apply andb_true_iff in Hbounded as []. auto using combines_spec.
    - destruct q; [rewrite all_between_spec | rewrite some_between_spec]; now setoid_rewrite (IH Hbounded).
    - discriminate.
  Qed.

  Lemma negate_spec b f : holds F h b (negate f) <-> ~ holds F h b f.
  Proof. destruct f as [| op t u | | | |]; try reflexivity. destruct op; cbn; lia. Qed.

  Lemma truth_cases b f :
    bounded f = true -> if truth F h b f then holds F h b f else holds F h b (negate f).
  Proof.
    intros Hbounded. pose proof (truth_spec f Hbounded b) as H.
    destruct (truth F h b f); [| rewrite negate_spec]; intuition discriminate.
  Qed.

  Lemma lies_in_spec b r t : holds F h b (lies_in r t) <-> contains r (value F h b t).
  Proof. unfold lies_in, contains. now destruct (low r), (high r). Qed.

  Lemma descent_spec b new : forall old,
    holds F h b (descent new old) <-> falls (map (value F h b) new) (map (value F h b) old) = true.
  Proof.
    assert (Hlength : forall ts, length (map (value F h b) ts) = length ts) by (induction ts; cbn; auto).
    induction new as [| n new IH]; intros [| o old]; try easy.
    cbn [descent map falls]. rewrite !Hlength. destruct (Nat.eqb (length new) (length old)); [| easy].
    cbn [negb andb]. rewrite orb_true_iff, !andb_true_iff, Z.leb_le, Z.ltb_lt, Z.eqb_eq.
    rewrite <- IH. destruct new; cbn [holds connects relates value]; [cbn |]; tauto.
  Qed.

  (** ** Lists of checks *)

  Definition hold (b : bindings) : list check -> Prop := Forall (fun c => holds F h b (snd c)).

  Lemma hold_app b cs1 cs2 : hold b (cs1 ++ cs2) <-> hold b cs1 /\ hold b cs2.
  Proof. apply Forall_app. Qed.

  Lemma hold_cons b why f cs : hold b ((why, f) :: cs) <-> holds F h b f /\ hold b cs.
  Proof. apply Forall_cons_iff. Qed.

  Lemma hold_well_formed b ok : hold b (well_formed ok) -> ok = true.
  Proof. destruct ok; [easy |]. intros H. now apply hold_cons in H. Qed.

  Lemma hold_wrap b b' w cs : hold b (wrap w cs) -> (forall f, holds F h b (w f) -> holds F h b' f) -> hold b' cs.
  Proof. unfold hold, wrap. rewrite Forall_map. intros H Hw. revert H. apply Forall_impl. intros c. apply Hw. Qed.

  Lemma hold_given b f cs : hold b (given f cs) -> holds F h b f -> hold b cs.
  Proof. intros H Hf. apply (hold_wrap _ _ _ _ H). cbn. auto. Qed.
End Facts.

(** ** Extensionality

    There is no axiom of functional extensionality here, so contents are compared cell by cell. *)

Definition same_cells (a b : cells) : Prop := forall indices, a indices = b indices.

Definition similar (F G : interpretation) : Prop :=
  forall f xs ys, Forall2 same_cells xs ys -> F f xs = G f ys.

Lemma all_between_ext first last p q :
  (forall n, first <= n <= last -> p n = q n) -> all_between first last p = all_between first last q.
Proof.
  intros H. apply eq_true_iff_eq. rewrite !all_between_spec.
  split; intros Hall n Hn; [rewrite <- H | rewrite H]; auto.
Qed.

Lemma some_between_ext first last p q :
  (forall n, first <= n <= last -> p n = q n) -> some_between first last p = some_between first last q.
Proof.
  intros H. apply eq_true_iff_eq. rewrite !some_between_spec.
  split; intros (n & Hn & Hsome); exists n; [rewrite <- H | rewrite H]; auto.
Qed.

Section Renaming.
  Variables (F G : interpretation) (h h' : history) (v : view).
  Hypothesis F_G : similar F G.
  Hypothesis through_view : forall m x, same_cells (h (fst (v m x)) (snd (v m x))) (h' m x).

  Lemma rename_spec :
    (forall t b, value F h b (rename v t) = value G h' b t) /\
    (forall f b, truth F h b (rename_formula v f) = truth G h' b f).
  Proof.
    apply expression_ind.
    - intros [n | m x indices | k | op t | op t u | f t u | f arguments | why r t | why f t] IH b; cbn; auto.
      + rewrite through_view, map_map. f_equal. apply map_ext_Forall. revert IH. apply Forall_impl. auto.
      + now rewrite IH.
      + destruct IH as [-> ->]. reflexivity.
      + destruct IH as (-> & -> & ->). reflexivity.
      + apply F_G. induction IH as [| a rest Ha]; constructor; [intros indices; apply Ha | assumption].
      + apply IH.
    - intros [answer | op t u | f | op f g | q k t u f | q k f] IH b; cbn; auto.
      + destruct IH as [-> ->]. reflexivity.
      + now rewrite IH.
      + destruct IH as [-> ->]. reflexivity.
      + destruct IH as (-> & -> & IH). destruct q; [apply all_between_ext | apply some_between_ext]; auto.
  Qed.

  Lemma value_rename b t : value F h b (rename v t) = value G h' b t.
  Proof. apply rename_spec. Qed.

  Lemma holds_rename f : forall b, holds F h b (rename_formula v f) <-> holds G h' b f.
  Proof.
    induction f as [answer | op t u | f IH | op f IHf g IHg | q k t u f IH | q k f IH]; intros b; cbn.
    - reflexivity.
    - now rewrite !value_rename.
    - now rewrite IH.
    - destruct op; cbn; now rewrite IHf, IHg.
    - rewrite !value_rename. destruct q; now setoid_rewrite IH.
    - destruct q; now setoid_rewrite IH.
  Qed.
End Renaming.

Lemma value_similar F G h h' b t :
  similar F F -> similar F G -> (forall m x, same_cells (h m x) (h' m x)) -> value F h b t = value G h' b t.
Proof.
  intros HF HG Hh. transitivity (value F h b (rename pair t)); [symmetry |]; now apply value_rename.
Qed.
