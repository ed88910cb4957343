(** * From lemmas in plain Coq to a theorem about a program

    A generated theory states each condition as a proposition over integers and functions. Its link says which symbol
    each variable stands for, and Coq finds the result convertible with what the generator computes. A lemma that says
    anything else cannot be linked, so the tool that wrote it need not be trusted. *)

From Vouchsafe Require Export Generator.Soundness Logic.Termination.

(** ** Slices *)

(** The hypotheses that a lemma keeps: the types of some symbols, and some facts. Going from the newest fact to the
    oldest, each number says how many are dropped before the next one that is kept. *)
Record slice := Slice { typed_symbols : list symbol; gaps : list N }.

Fixpoint pick (gaps : list N) (xs : list premise) : list premise :=
  match gaps with
  | [] => []
  | gap :: gaps => match skipn (N.to_nat gap) xs with x :: older => x :: pick gaps older | [] => [] end
  end.

Fixpoint sliced (d : declarations) (slices : list slice) (cs : list condition) : list condition :=
  match slices, cs with
  | s :: slices, c :: cs =>
      let type_of_symbol x := Typed x (rank d (snd x)) (cell (type_of d (snd x))) in
      Condition (pick (gaps s) (facts c) ++ rev' (map type_of_symbol (typed_symbols s))) (goal c) :: sliced d slices cs
  | _, _ => cs
  end.

Lemma pick_all (A : premise -> Prop) gaps : forall xs, Forall A xs -> Forall A (pick gaps xs).
Proof.
  induction gaps as [| gap gaps IH]; intros xs H; [constructor |]. cbn.
  rewrite <- (firstn_skipn (N.to_nat gap) xs) in H. apply Forall_app in H as [_ []]; auto.
Qed.

Lemma sliced_valid (P : program) slices : forall cs, Forall (valid P) (sliced P slices cs) -> Forall (valid P) cs.
Proof.
  induction slices as [| s slices IH]; intros [| c cs] H; try assumption.
  apply Forall_cons_iff in H as [Hc H]. constructor; [| auto]. intros h Hh. apply given_facts_spec. intros Hfacts.
  apply (given_facts_spec _ _ _ _) with (1 := Hc h Hh), Forall_app. split; [now apply pick_all |].
  unfold rev'. rewrite <- rev_alt. apply Forall_rev, Forall_map, Forall_forall. intros x _.
  apply for_indices_intro, Hh.
Qed.

(** ** Links

    Lists of records, since nested conjunctions would repeat the rest of the list in each of their types. *)

Record link := Link { claim : Prop; instance : history -> Prop; use : claim -> forall h, instance h }.
Arguments Link claim {instance} use.

(** How a link says which symbol a variable stands for. *)
Definition Symbol (stamp : positive) (x : variable) : symbol := (stamp, x).
Definition cell_of (h : history) (stamp : positive) (x : variable) (indices : list Z) : Z := h stamp x indices.
Definition value_of (h : history) (stamp : positive) (x : variable) : Z := h stamp x [].

Record proof := By { proved : Prop; evidence : proved }.
Arguments By {proved} evidence.

Definition every {A} (reading : A -> Prop) :=
  fix every (xs : list A) : Prop := match xs with [] => True | x :: xs => reading x /\ every xs end.

Lemma all_proved (proofs : list proof) : every proved proofs.
Proof. induction proofs as [| p proofs IH]; [exact I | exact (conj (evidence p) IH)]. Qed.

Lemma linked (P : program) slices links cs :
  (forall h, every (fun l => instance l h) links -> every (valid_in (meaning P) h) (sliced P slices cs)) ->
  every claim links -> Forall (valid P) cs.
Proof.
  intros H Hclaims. apply (sliced_valid P slices), Forall_forall. intros c Hc h _.
  assert (Hinstances : every (fun l => instance l h) links).
  { clear H. induction links as [| l links IH]; cbn in *; intuition auto using use. }
  apply H in Hinstances. clear H. induction (sliced P slices cs); cbn in *; intuition congruence.
Qed.

Theorem procedure_link (P : program) trusting p hints slices links cs :
  (well_scoped P p, sliced P slices (procedure_conditions P trusting p hints)) = (true, cs) ->
  (forall h, every (fun l => instance l h) links -> every (valid_in (meaning P) h) cs) ->
  every claim links -> verified P trusting Partial p.
Proof. intros [= Hscoped <-] H Hclaims. eauto using procedure_conditions_sound, linked. Qed.

Theorem function_link d f slices links cs :
  sliced d slices (function_conditions d f) = cs ->
  (forall h, every (fun l => instance l h) links -> every (valid_in (meaning d) h) cs) ->
  every claim links -> well_defined d f.
Proof. intros <- H Hclaims. now apply function_conditions_sound, (linked (Program d Leaf) slices links). Qed.

(** Conversion must unfold the reading of a formula, and never the arithmetic that it reads as. *)
Global Strategy expand
  [cell_of value_of every claim instance proved valid_in facts goal given_facts true_premise conjunction contents for_indices for_cells
   elsewhere is_value holds value truth relates compares connects combines apply_unary apply_binary contains negate].
Global Strategy opaque [meaning].

(** Runs the generator. The kernel does the rest at [Qed]. *)
Ltac link_conditions hints slices :=
  lazymatch goal with
  | |- every claim ?links -> verified ?P ?trusting Partial ?p =>
      let cs := eval vm_compute in (sliced P slices (procedure_conditions P trusting p hints)) in
      refine (procedure_link P trusting p hints slices links cs _ _); [vm_cast_no_check (eq_refl (true, cs)) |]
  | |- every claim ?links -> well_defined ?d ?f =>
      let cs := eval vm_compute in (sliced d slices (function_conditions d f)) in
      refine (function_link d f slices links cs _ _); [vm_cast_no_check (eq_refl cs) |]
  end;
  let H := fresh in intros ? H; exact_no_check H.

(** ** The lemmas of a logic function *)

Definition inhabited_range (r : range) : bool :=
  match low r, high r with Some least, Some most => least <=? most | _, _ => true end.

Lemma clamp_inhabited r n : inhabited_range r = true -> contains r (clamp r n).
Proof. unfold inhabited_range, contains, clamp. destruct (low r), (high r); rewrite ?Z.leb_le; lia. Qed.

Definition no_empty_type (d : declarations) : bool :=
  forallb (fun x => inhabited_range (cell (type_of d x))) (keys (types d)).

Lemma blank_typed d : no_empty_type d = true -> typed d (fun x _ => blank d x).
Proof.
  unfold no_empty_type. rewrite forallb_forall. intros H x _. apply clamp_inhabited.
  destruct (find_listed (Shape [] Integers) (types d) x) as [| E]; [auto |]. unfold type_of. now rewrite E.
Qed.

Section FunctionLemmas.
  Variables (d : declarations) (f : name).

  Fixpoint arguments_typed (xs : list variable) (arguments : list cells) : Prop :=
    match xs, arguments with
    | x :: xs, a :: arguments => (forall i, contains (cell (type_of d x)) (a i)) /\ arguments_typed xs arguments
    | _, _ => True
    end.

  Lemma unfolding arguments :
    no_empty_type d = true -> well_defined d f ->
    let definition := function_of d f in
    arguments_typed (parameters definition) arguments ->
    is_value (meaning d) (fun _ => passing d (parameters definition) arguments) unbound
             (meaning d f arguments) (rename pair (definiens definition)).
  Proof.
    intros Hblank%blank_typed Hdefined definition Htyped. apply is_value_intro.
    rewrite (value_rename _ _ _ _ _ (meaning_similar d) (fun _ _ _ => eq_refl)). apply Hdefined.
    fold definition. revert arguments Htyped. induction (parameters definition) as [| x xs IH]; intros [| a rest] H; trivial.
    apply (update_typed (Program d Leaf)); [apply IH |]; apply H.
  Qed.

  Lemma result_range arguments :
    inhabited_range (result (function_of d f)) = true -> contains (result (function_of d f)) (meaning d f arguments).
  Proof. exact (clamp_inhabited _ _). Qed.

  Fixpoint for_region (bounds : list (bound * bound)) (A : list Z -> Prop) : Prop :=
    match bounds with
    | [] => A []
    | (Fixed first, Fixed last) :: bounds => forall k, first <= k <= last -> for_region bounds (fun ks => A (k :: ks))
    | _ :: bounds => forall k, for_region bounds (fun ks => A (k :: ks))
    end.

  Lemma for_region_spec bounds : forall A ks, for_region bounds A -> in_region bounds ks = true -> A ks.
  Proof.
    induction bounds as [| [[first |] [last |]] bounds IH]; intros A [| k ks]; try easy; cbn;
      rewrite ?andb_true_iff, ?Z.leb_le; intros H Hks; apply (IH (fun ks => A (k :: ks))); intuition auto.
  Qed.

  Fixpoint arguments_equal (xs : list variable) (one other : list cells) : Prop :=
    match xs, one, other with
    | x :: xs, a :: one, b :: other =>
        for_region (dimensions (type_of d x)) (fun i => a i = b i) /\ arguments_equal xs one other
    | [], _, _ => True
    | _, _, _ => False
    end.

  Lemma equal_results one other :
    arguments_equal (parameters (function_of d f)) one other -> meaning d f one = meaning d f other.
  Proof.
    intros H. apply meaning_same, confine_same. revert one other H.
    induction (parameters (function_of d f)) as [| p xs IH]; intros [| a one] [| b other] H x i Hi; try easy.
    cbn. unfold update. destruct H as [Hp H], (Pos.eqb_spec x p) as [-> |]; [| now apply IH].
    exact (for_region_spec _ _ _ Hp Hi).
  Qed.
End FunctionLemmas.

Global Strategy expand [arguments_typed arguments_equal for_region rename rename_formula passing].
