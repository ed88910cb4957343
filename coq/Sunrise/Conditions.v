(** * The conditions of [recurses with]

    A program's [progress] clauses and preconditions describe a graph, whose nodes are a procedure with the values of
    some of its variables on entry. Each path of that graph gives one proposition over integers. *)

From Vouchsafe Require Export Core.Order Logic.Termination Sunrise.Paths.

(** A procedure on a cycle: the variables that its clauses mention, and its variant. Nothing is trusted of these. *)
Record recursion := Recurses { subject_of : name; observed_of : list variable; variant_of : list term }.

Definition all : list Prop -> Prop := Forall (fun A => A).

Fixpoint supposing (facts : list Prop) (goal : Prop) : Prop :=
  match facts with [] => goal | A :: facts => A -> supposing facts goal end.

Fixpoint for_values (ranges : list range) (A : list Z -> Prop) : Prop :=
  match ranges with
  | [] => A []
  | r :: ranges => forall n, contains r n -> for_values ranges (fun ns => A (n :: ns))
  end.

(** [lower], spelt as the formula [descent] reads. *)
Fixpoint below (new old : list Z) : Prop :=
  match new, old with
  | [n], [o] => 0 <= o /\ n < o
  | n :: new, o :: old => 0 <= o /\ n < o \/ n = o /\ below new old
  | _, _ => False
  end.

Lemma supposing_spec facts goal : supposing facts goal <-> (all facts -> goal).
Proof.
  unfold all. induction facts as [| A facts IH]; cbn; [intuition auto |]. rewrite IH, Forall_cons_iff. tauto.
Qed.

Lemma for_values_spec ranges : forall A, for_values ranges A <-> forall ns, Forall2 contains ranges ns -> A ns.
Proof.
  induction ranges as [| r ranges IH]; intros A; cbn; [| setoid_rewrite IH]; (split; [| auto]);
    intros H ns Hns; inversion Hns; auto.
Qed.

Lemma below_lower new : forall old, length new = length old -> below new old -> lower new old.
Proof.
  induction new as [| n new IH]; intros [| o old] [=]; [easy |]. rewrite lower_cons.
  specialize (IH old). destruct new, old; cbn [below] in *; tauto.
Qed.

Section Conditions.
  Variables (P : program) (recursions : list recursion).

  Definition recursive : list name := map subject_of recursions.

  Definition recursion_of (p : name) : recursion :=
    match List.find (fun r => Pos.eqb (subject_of r) p) recursions with Some r => r | None => Recurses p [] [] end.

  Definition observed (p : name) : list variable := observed_of (recursion_of p).

  Definition same_level (p q : name) : bool := (level (procedure_of P p) =? level (procedure_of P q))%N.

  Definition callers (q : name) : list name :=
    filter (fun p => if same_level q p then member q (callees (routine P p)) else false) recursive.

  Definition ranges (xs : list variable) : list range := map (fun x => cell (type_of P x)) xs.

  Fixpoint holding (xs : list variable) (ns : list Z) : state :=
    match xs, ns with
    | x :: xs, n :: ns => update (holding xs ns) x (fun _ => n)
    | _, _ => fun x _ => blank P x
    end.

  Definition entered (p : name) : list Z -> state := holding (observed p).

  Definition measure_of (p : name) (s : list Z) : list Z :=
    map (eval P (fun _ => entered p s)) (variant_of (recursion_of p)).

  Definition required (p : name) (s : list Z) : list Prop :=
    map (true_in P (fun _ => entered p s)) (pre (procedure_of P p)).

  Definition promised (p : name) (s : list Z) (q : name) (t : list Z) : list Prop :=
    map (true_in P (update (fun _ => entered p s) Now (entered q t))) (progress_clauses P p q).

  Definition admissible (p : name) (s : list Z) : Prop := Forall2 contains (ranges (observed p)) s /\ all (required p s).

  Definition moves (p : name) (s : list Z) (q : name) (t : list Z) : Prop := all (promised p s q t).

  (** [carried], with all its quantifiers first, as in a condition. *)
  Fixpoint along (facts : list Prop) (goal : list Z -> Prop) (q : name) (s : list Z) (route : list name) : Prop :=
    match route with
    | [] => supposing facts (goal s)
    | r :: route =>
        for_values (ranges (observed r)) (fun t => along (facts ++ promised q s r t ++ required r t) goal r t route)
    end.

  Definition path_condition (p : name) (w : path) : Prop :=
    let under bound t := below (measure_of p t) bound in
    match w with
    | Closing route => for_values (ranges (observed p)) (fun s => along (required p s) (under (measure_of p s)) p s route)
    | Diversion q route shortcut =>
        for_values (map (fun _ => Integers) (variant_of (recursion_of p))) (fun bound =>
        for_values (ranges (observed q)) (fun s =>
          along (required q s ++ [along [] (under bound) q s shortcut]) (under bound) q s route))
    | Unfinished => False
    end.

  Definition all_paths : list (name * path) :=
    flat_map (fun p => map (pair p) (paths_into callers p (S (length recursions)) p [])) recursive.

  Lemma along_spec goal route : forall facts q s,
    along facts goal q s route <-> (all facts -> carried _ admissible moves goal q s route).
  Proof.
    induction route as [| r route IH]; intros facts q s; cbn [along carried]; [apply supposing_spec |].
    rewrite for_values_spec. setoid_rewrite IH. unfold admissible at 2, moves at 2, all.
    do 2 setoid_rewrite Forall_app. split; [intros H Hfacts t [] Hmove | intros H t Ht (Hfacts & Hmove & Hpre)]; auto.
  Qed.

  Lemma condition_respected p s w :
    admissible p s -> path_condition p w ->
    respected _ admissible moves p s (fun t => below (measure_of p t) (measure_of p s)) w.
  Proof.
    intros [Hs Hpre]. destruct w as [route | q route shortcut |]; cbn [path_condition respected]; [| | easy];
      rewrite for_values_spec; intros H.
    - now apply (along_spec _ _ (required p s)); auto.
    - intros u [Hu Hupre] Hshort. specialize (H (measure_of p s)). rewrite for_values_spec in H.
      eapply along_spec; [apply H; [| exact Hu] |].
      + clear. unfold measure_of. induction (variant_of _); constructor; easy.
      + apply Forall_app. split; [assumption |]. repeat constructor. now apply along_spec.
  Qed.

  Theorem graph_well_founded :
    (forall p w, In (p, w) all_paths -> path_condition p w) ->
    well_founded (step_from _ callers admissible moves recursive).
  Proof.
    intros Hconditions. apply (steps_well_founded _ _ _ _ lower measure_of _ lower_well_founded).
    intros p s y t Hp Hstep Hleads. apply below_lower.
    - unfold measure_of. induction (variant_of _); cbn; auto.
    - refine (returns_in_goal _ _ _ _ p s (fun t => below (measure_of p t) _) (S (length recursions)) _ y t Hstep Hleads).
      apply Forall_forall. intros w Hw. apply condition_respected; [now inversion Hstep |].
      apply Hconditions, in_flat_map. eauto using in_map.
  Qed.
End Conditions.
