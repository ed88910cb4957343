(** * Termination from paths in the call graph

    Each procedure has its own measure, which must be lower whenever the procedure is entered inside itself. A single
    call need not lower anything. This file is about any graph; [Conditions] takes the one that a program's clauses give. *)

From Vouchsafe Require Export Core.Base.

(** A route lists the procedures that are entered, in order. It ends in the one whose measure is in question. *)
Inductive path :=
(** From that procedure back to itself. *)
| Closing (route : list name)
(** From [q] round a cycle to [q], and then on by [shortcut]. *)
| Diversion (q : name) (route shortcut : list name)
(** The search ran out of fuel. *)
| Unfinished.

Fixpoint behind (x : name) (xs : list name) : option (list name) :=
  match xs with
  | [] => None
  | y :: xs => if Pos.eqb x y then Some xs else behind x xs
  end.

(** Goes backwards from [q], whose route ends in [p], until a procedure comes a second time. *)
Fixpoint paths_into (callers : name -> list name) (p : name) (fuel : nat) (q : name) (route : list name) : list path :=
  match fuel with
  | O => [Unfinished]
  | S fuel =>
      flat_map (fun c => if Pos.eqb c p then [Closing (q :: route)]
                         else match behind c (q :: route) with
                              | Some shortcut => [Diversion c (q :: route) shortcut]
                              | None => paths_into callers p fuel c (q :: route)
                              end) (callers q)
  end.

Section Graph.
  Variables (entry : Type) (callers : name -> list name).
  Variables (admissible : name -> entry -> Prop) (moves : name -> entry -> name -> entry -> Prop).

  Inductive step : name * entry -> name * entry -> Prop :=
  | step_call p s q t : In p (callers q) -> admissible p s -> admissible q t -> moves p s q t -> step (q, t) (p, s).

  (** However [route] is followed from [q] in [s], it ends in [goal]. *)
  Fixpoint carried (goal : entry -> Prop) (q : name) (s : entry) (route : list name) : Prop :=
    match route with
    | [] => goal s
    | r :: route => forall t, admissible r t -> moves q s r t -> carried goal r t route
    end.

  (** [leads p x t]: nested calls from [x] first enter [p] in [t]. *)
  Inductive leads (p : name) : name * entry -> entry -> Prop :=
  | leads_here t : leads p (p, t) t
  | leads_on x y t : fst x <> p -> step y x -> leads p y t -> leads p x t.

  (** ** Finitely many paths speak for all *)

  Section Returns.
    Variables (p : name) (start : entry) (goal : entry -> Prop).

    Definition respected (w : path) : Prop :=
      match w with
      | Closing route => carried goal p start route
      | Diversion q route shortcut => forall s, admissible q s -> carried goal q s shortcut -> carried goal q s route
      | Unfinished => False
      end.

    Variable fuel : nat.
    Hypothesis all_respected : Forall respected (paths_into callers p fuel p []).

    Inductive explored : name -> list name -> Prop :=
    | explored_end : explored p []
    | explored_caller c q route :
        explored q route -> In c (callers q) -> c <> p -> behind c (q :: route) = None -> explored c (q :: route).

    Lemma explored_behind c q route shortcut : explored q route -> behind c (q :: route) = Some shortcut -> explored c shortcut.
    Proof.
      induction 1 as [| d q route Hq IH]; cbn [behind].
      - destruct (Pos.eqb_spec c p) as [-> |]; intros [= <-]. constructor.
      - destruct (Pos.eqb_spec c d) as [-> |]; [| exact IH]. intros [= <-]. now constructor.
    Qed.

    Lemma explored_respected q route : explored q route -> exists rest, Forall respected (paths_into callers p rest q route).
    Proof.
      induction 1 as [| c q route _ [[| rest] IH] Hc Hother Hnew]; [eauto | now apply Forall_inv in IH |].
      exists rest. cbn [paths_into] in IH. rewrite Forall_flat_map, Forall_forall in IH. specialize (IH c Hc).
      apply Pos.eqb_neq in Hother. now rewrite Hother, Hnew in IH.
    Qed.

    (** The invariant of a chain of calls from [start]: every explored route from here ends in [goal]. *)
    Definition safe (x : name * entry) : Prop := forall route, explored (fst x) route -> carried goal (fst x) (snd x) route.

    Lemma step_safe x y : step y x -> x = (p, start) \/ fst x <> p /\ safe x -> safe y.
    Proof.
      intros [c s q t Hc Hs Ht Hmove] Hx route Hroute. cbn [fst snd] in *.
      enough (H : carried goal c s (q :: route)) by now apply H.
      destruct (explored_respected _ _ Hroute) as [[| rest] H]; [now apply Forall_inv in H |].
      cbn [paths_into] in H. rewrite Forall_flat_map, Forall_forall in H. specialize (H c Hc).
      destruct Hx as [[= -> ->] | [Hother Hsafe]].
      - rewrite Pos.eqb_refl in H. exact (Forall_inv H).
      - rewrite (proj2 (Pos.eqb_neq c p) Hother) in H. destruct (behind c (q :: route)) as [shortcut |] eqn:E.
        + apply (Forall_inv H s Hs), (Hsafe shortcut). exact (explored_behind _ _ _ _ Hroute E).
        + apply (Hsafe (q :: route)). now constructor.
    Qed.

    Theorem returns_in_goal y t : step y (p, start) -> leads p y t -> goal t.
    Proof.
      intros Hstep Hleads. assert (Hsafe : safe y) by eauto using step_safe. clear Hstep.
      induction Hleads; [apply (Hsafe []); constructor | eauto using step_safe].
    Qed.
  End Returns.

  (** ** If no procedure is entered for ever, no chain of calls is infinite

      By induction on the procedures that may call. A chain without [p] is finite by the induction hypothesis, and from
      each entry of [p] to the next its measure falls. *)

  Definition step_from (ps : list name) (y x : name * entry) : Prop := In (fst x) ps /\ step y x.

  Lemma accessible_until p ps x :
    Acc (step_from ps) x -> (forall t, leads p x t -> Acc (step_from (p :: ps)) (p, t)) -> Acc (step_from (p :: ps)) x.
  Proof.
    induction 1 as [[q s] _ IH]. intros Hreturn. destruct (Pos.eq_dec q p) as [-> | Hother].
    - apply Hreturn, leads_here.
    - constructor. intros y [[E | Hq] Hstep]; [now destruct Hother |].
      apply IH; [now split |]. intros t Ht. now apply Hreturn, (leads_on p _ y).
  Qed.

  Theorem steps_well_founded {M} (below : M -> M -> Prop) (measure : name -> entry -> M) ps :
    well_founded below ->
    (forall p s y t, In p ps -> step y (p, s) -> leads p y t -> below (measure p t) (measure p s)) ->
    well_founded (step_from ps).
  Proof.
    intros Hbelow. induction ps as [| p ps IH]; intros Hfalls x; [constructor; now intros y [[] _] |].
    assert (Hothers : well_founded (step_from ps)) by eauto with datatypes.
    apply accessible_until; [apply Hothers |]. intros s _. clear x.
    remember (measure p s) as m eqn:E. revert s E. induction (Hbelow m) as [m _ IHm]. intros s ->.
    constructor. intros y [_ Hstep]. apply accessible_until; [apply Hothers |]. eauto 6 with datatypes.
  Qed.
End Graph.
