(** * The natural semantics

    Trusted. A run of a command ends normally, leaves through a label, or fails. A run that goes on
    for ever has no derivation; [ends] says that there is no such run. *)

Set Warnings "-register-all".
From Vouchsafe Require Export Core.Functions.

(** How a command ends: at its last statement, or by an [Exit] to a label. *)
Inductive exit :=
| Normally
| Through (l : label).

Inductive outcome :=
| Ended (how : exit) (s : state)
| Failed (why : failure).

(** What a running procedure knows beside the current state. *)
Record activation := Activation { running : name; entry : state; past : history }.

Definition entering (p : name) (s : state) : activation := Activation p s (fun _ => s).

Definition remembering (m : moment) (s : state) (a : activation) : activation :=
  Activation (running a) (entry a) (update (past a) m s).

(** The history that expressions read: [s] is [Now]. *)
Definition present (a : activation) (s : state) : history := update (past a) Now s.

(** A check, with the history in which it is evaluated. *)
Definition demand := (history * check)%type.

Definition at_ (h : history) : list check -> list demand := map (pair h).

(** The same checks, all failing as [why]. *)
Definition blame (why : failure) : list check -> list check := map (fun c => (why, snd c)).

(** How a block with the label [l] ends, when its body ends as [how]. *)
Definition catch (l : label) (how : exit) : exit :=
  match how with Through l' => if Pos.eqb l' l then Normally else how | Normally => Normally end.

(** Every body stands in a block with this label. *)
Definition Return : label := 1%positive.

Fixpoint same_indices (a b : list Z) : bool :=
  match a, b with
  | [], [] => true
  | i :: a, j :: b => (i =? j) && same_indices a b
  | _, _ => false
  end.

Fixpoint in_limits (limits : list (Z * Z)) (indices : list Z) : bool :=
  match limits, indices with
  | [], [] => true
  | (first, last) :: limits, i :: indices =>
      (first <=? i) && (i <=? last) && in_limits limits indices
  | _, _ => false
  end.

(** [s], with the variables [xs] as they are in [earlier]. *)
Definition restore (xs : list variable) (earlier s : state) : state :=
  fold_left (fun s x => update s x (earlier x)) xs s.

Section Semantics.
  Variable P : program.

  Definition eval (h : history) : term -> Z := value (meaning P) h unbound.
  Definition true_in (h : history) : formula -> Prop := holds (meaning P) h unbound.

  Definition met (x : demand) : Prop := true_in (fst x) (snd (snd x)).
  Definition pass : list demand -> Prop := Forall met.

  (** The first demand that is not met decides how the run fails. *)
  Inductive fail : list demand -> failure -> Prop :=
  (** The first demand is not met. *)
  | fail_here x rest : ~ met x -> fail (x :: rest) (fst (snd x))
  (** The first demand is met, and a later one is not. *)
  | fail_later x rest why : met x -> fail rest why -> fail (x :: rest) why.

  (** ** Assignment *)

  (** The first and last index of each dimension of [x]. *)
  Definition limits (h : history) (x : variable) : list (Z * Z) :=
    map (fun b => (eval h (bound_term Now (fst b)), eval h (bound_term Now (snd b))))
        (dimensions (type_of P x)).

  (** What stands outside [fun] is computed once, and not at each later read. *)
  Definition store (h : history) (s : state) (a : assignment) : state :=
    let x := fst a in
    update s x
      match snd a with
      | Cell indices t =>
          let target := map (eval h) indices in
          let new := eval h t in
          fun i => if same_indices i target then new else s x i
      | Fill ks t =>
          let within := limits h x in
          fun i => if in_limits within i then value (meaning P) h (bind ks i unbound) t else s x i
      | Copy m y => h m y
      end.

  Definition perform (h : history) (assignments : list assignment) (s : state) : state :=
    fold_left (store h) assignments s.

  Definition assignable (h : history) (assignments : list assignment) : list demand :=
    at_ h (flat_map (assignment_checks P) assignments).

  (** As [v] ranges over all contents, this ranges over all those of the type. *)
  Definition scramble (x : variable) (v : cells) (s : state) : state :=
    update s x (fun i => clamp (cell (type_of P x)) (v i)).

  (** ** Annotations *)

  Definition asserted (h : history) (why : failure) (clauses : list formula) : list demand :=
    at_ h (assertion_checks P why clauses).

  (** Both variants are defined and the new one is lower, unless one of them is missing. *)
  Definition descends (h : history) (new : list term) (h0 : history) (old : list term)
      : list demand :=
    match new, old with
    | [], _ | _, [] => []
    | _, _ => at_ h0 (variant_checks P old) ++ at_ h (variant_checks P new) ++
              [(h, (Variant, Truth (falls (map (eval h) new) (map (eval h0) old))))]
    end.

  (** Due when a round of a loop that began in [s] comes back to the head in [t]. *)
  Definition round_end (a : activation) (invariant : list formula) (variant : list term)
                       (s t : state) : list demand :=
    asserted (present a t) InvariantKept invariant ++
    descends (present a t) variant (present a s) variant.

  Definition precondition (p : name) (s : state) : list demand :=
    at_ (fun _ => s)
        (blame Precondition (assertion_checks P Precondition (pre (procedure_of P p)))).

  Definition postcondition (p : name) (s t : state) : list demand :=
    asserted (present (entering p s) t) Postcondition (post (procedure_of P p)).

  Definition progress_clauses (p q : name) : list formula :=
    map snd (filter (fun clause => Pos.eqb (fst clause) q) (progress (procedure_of P p))).

  (** Due when [p], which was entered in [s], calls [q] in [t]. *)
  Definition advance (p : name) (s : state) (q : name) (t : state) : list demand :=
    (if (level (procedure_of P q) =? level (procedure_of P p))%N
     then descends (fun _ => t) (variant (procedure_of P q))
                   (fun _ => s) (variant (procedure_of P p))
     else []) ++
    at_ (present (entering p s) t)
        (blame Progress (assertion_checks P Progress (progress_clauses p q))).

  (** ** Commands *)

  (** What is checked before a command does anything. *)
  Definition opening (a : activation) (c : command) (s : state) : list demand :=
    let h := present a s in
    match c with
    | Assign assignments => assignable h assignments
    | Assert why clauses => asserted h why clauses
    | Cut _ clauses => asserted h Assertion clauses
    | Assume f | If f _ _ => at_ h (formula_checks P None f)
    | Loop _ invariant _ _ => asserted h InvariantEntry invariant
    | Call q arguments _ =>
        let t := perform h arguments s in
        assignable h arguments ++ precondition q t ++ advance (running a) (entry a) q t
    | _ => []
    end.

  (** The opening checks of [c] all hold. *)
  Definition ready (a : activation) (c : command) (s : state) : Prop := pass (opening a c s).

  (** The callee's locals are put back, and then its results are assigned. *)
  Definition returned (a : activation) (s t : state) : history := update (present a s) Returned t.

  Definition resume (a : activation) (q : name) (results : list assignment) (s t : state)
      : state :=
    perform (returned a s t) results (restore (locals (procedure_of P q)) s t).

  Section Commands.
    (** How procedures run. [runs], below, ties the knot. *)
    Variable invoke : name -> state -> outcome -> Prop.

    (** [exec a c s o]: from the state [s], the command [c] may have the outcome [o]. *)
    Inductive exec : activation -> command -> state -> outcome -> Prop :=
    (** Any command fails at the first of its opening checks that is false. *)
    | exec_check a c s why :
        fail (opening a c s) why ->
        exec a c s (Failed why)
    (** [Skip] changes nothing. *)
    | exec_skip a s :
        exec a Skip s (Ended Normally s)
    (** The second command starts where the first ended normally. *)
    | exec_seq a c1 c2 s t o :
        exec a c1 s (Ended Normally t) ->
        exec a c2 t o ->
        exec a (Seq c1 c2) s o
    (** If the first command fails or leaves through a label, the second does not run. *)
    | exec_seq_stop a c1 c2 s o :
        exec a c1 s o ->
        (forall t, o <> Ended Normally t) ->
        exec a (Seq c1 c2) s o
    (** All right-hand sides are read in the old state, and then all are stored. *)
    | exec_assign a assignments s :
        ready a (Assign assignments) s ->
        exec a (Assign assignments) s (Ended Normally (perform (present a s) assignments s))
    (** The variable gets any contents that lie in its type. *)
    | exec_havoc a x v s :
        exec a (Havoc x) s (Ended Normally (scramble x v s))
    (** An assertion whose clauses all hold changes nothing. [exec_check] has the others. *)
    | exec_assert a why clauses s :
        ready a (Assert why clauses) s ->
        exec a (Assert why clauses) s (Ended Normally s)
    (** A true assumption changes nothing. *)
    | exec_assume a f s :
        ready a (Assume f) s ->
        true_in (present a s) f ->
        exec a (Assume f) s (Ended Normally s)
    (** A false assumption stops the run. *)
    | exec_assume_false a f s :
        ready a (Assume f) s ->
        ~ true_in (present a s) f ->
        exec a (Assume f) s (Failed Assumption)
    (** To a run, a cut is an assertion. Only a proof forgets [xs]. *)
    | exec_cut a xs clauses s :
        ready a (Cut xs clauses) s ->
        exec a (Cut xs clauses) s (Ended Normally s)
    (** A true test selects the first branch. *)
    | exec_then a f c1 c2 s o :
        ready a (If f c1 c2) s ->
        true_in (present a s) f ->
        exec a c1 s o ->
        exec a (If f c1 c2) s o
    (** A false test selects the second branch. *)
    | exec_else a f c1 c2 s o :
        ready a (If f c1 c2) s ->
        ~ true_in (present a s) f ->
        exec a c2 s o ->
        exec a (If f c1 c2) s o
    (** A choice may run its left side. *)
    | exec_left a c1 c2 s o :
        exec a c1 s o ->
        exec a (Choose c1 c2) s o
    (** A choice may run its right side. *)
    | exec_right a c1 c2 s o :
        exec a c2 s o ->
        exec a (Choose c1 c2) s o
    (** A block ends normally when its own label is left through, and passes other exits on. *)
    | exec_labelled a l c s how t :
        exec a c s (Ended how t) ->
        exec a (Labelled l c) s (Ended (catch l how) t)
    (** A block fails if its body does. *)
    | exec_labelled_fail a l c s why :
        exec a c s (Failed why) ->
        exec a (Labelled l c) s (Failed why)
    (** [Exit] leaves every command up to the block that has its label. *)
    | exec_exit a l s :
        exec a (Exit l) s (Ended (Through l) s)
    (** Inside [c], the moment [m] is the state in which [c] began. *)
    | exec_remember a m c s o :
        exec (remembering m s a) c s o ->
        exec a (Remember m c) s o
    (** A round ends normally, keeps the invariant and lowers the variant: the loop goes on. *)
    | exec_loop a xs invariant variant c s t o :
        ready a (Loop xs invariant variant c) s ->
        exec a c s (Ended Normally t) ->
        pass (round_end a invariant variant s t) ->
        exec a (Loop xs invariant variant c) t o ->
        exec a (Loop xs invariant variant c) s o
    (** A round ends normally, and then the invariant or the variant fails. *)
    | exec_loop_fail a xs invariant variant c s t why :
        ready a (Loop xs invariant variant c) s ->
        exec a c s (Ended Normally t) ->
        fail (round_end a invariant variant s t) why ->
        exec a (Loop xs invariant variant c) s (Failed why)
    (** A round fails or leaves through a label, and so does the loop. It has no other end. *)
    | exec_loop_stop a xs invariant variant c s o :
        ready a (Loop xs invariant variant c) s ->
        exec a c s o ->
        (forall t, o <> Ended Normally t) ->
        exec a (Loop xs invariant variant c) s o
    (** The callee runs on the arguments and returns, and its results are assigned. *)
    | exec_call a q arguments results s t :
        ready a (Call q arguments results) s ->
        invoke q (perform (present a s) arguments s) (Ended Normally t) ->
        pass (assignable (returned a s t) results) ->
        exec a (Call q arguments results) s (Ended Normally (resume a q results s t))
    (** The callee returns, and the assignment of a result fails. *)
    | exec_call_results a q arguments results s t why :
        ready a (Call q arguments results) s ->
        invoke q (perform (present a s) arguments s) (Ended Normally t) ->
        fail (assignable (returned a s t) results) why ->
        exec a (Call q arguments results) s (Failed why)
    (** A failure of the callee is a failure of the call. *)
    | exec_call_fail a q arguments results s why :
        ready a (Call q arguments results) s ->
        invoke q (perform (present a s) arguments s) (Failed why) ->
        exec a (Call q arguments results) s (Failed why)
    (** No label reaches out of a procedure. *)
    | exec_call_stray a q arguments results s l t :
        ready a (Call q arguments results) s ->
        invoke q (perform (present a s) arguments s) (Ended (Through l) t) ->
        exec a (Call q arguments results) s (Failed Malformed).
  End Commands.

  (** ** Procedures *)

  Definition routine (p : name) : command :=
    Seq (Labelled Return (body (procedure_of P p)))
        (Assert Postcondition (post (procedure_of P p))).

  (** [runs p s o]: entered in the state [s], the procedure [p] may have the outcome [o]. *)
  Inductive runs : name -> state -> outcome -> Prop :=
  (** A procedure runs its body, and then checks its postcondition. *)
  | run_routine p s o : exec runs (entering p s) (routine p) s o -> runs p s o.

  (** No run is infinite, whatever is chosen on the way. A run that fails is finite. *)
  Inductive ends : activation -> command -> state -> Prop :=
  (** A command with no parts ends. *)
  | ends_at_once a c s :
      match c with
      | Skip | Assign _ | Havoc _ | Assert _ _ | Assume _ | Cut _ _ | Exit _ => True
      | _ => False
      end ->
      ends a c s
  (** The first command ends, and so does the second from wherever the first may end normally. *)
  | ends_seq a c1 c2 s :
      ends a c1 s ->
      (forall t, exec runs a c1 s (Ended Normally t) -> ends a c2 t) ->
      ends a (Seq c1 c2) s
  (** The branch that the test selects ends. *)
  | ends_if a f c1 c2 s :
      (ready a (If f c1 c2) s -> true_in (present a s) f -> ends a c1 s) ->
      (ready a (If f c1 c2) s -> ~ true_in (present a s) f -> ends a c2 s) ->
      ends a (If f c1 c2) s
  (** Both sides end, since either may be chosen. *)
  | ends_choose a c1 c2 s :
      ends a c1 s ->
      ends a c2 s ->
      ends a (Choose c1 c2) s
  (** A block ends if its body does. *)
  | ends_labelled a l c s :
      ends a c s ->
      ends a (Labelled l c) s
  (** Marking a moment takes no time: the body must end. *)
  | ends_remember a m c s :
      ends (remembering m s a) c s ->
      ends a (Remember m c) s
  (** The first round ends, and so does the loop from wherever that round may lead. The
      relation is inductive, so there are finitely many rounds. *)
  | ends_loop a xs invariant variant c s :
      (ready a (Loop xs invariant variant c) s -> ends a c s) ->
      (forall t, ready a (Loop xs invariant variant c) s ->
                 exec runs a c s (Ended Normally t) ->
                 pass (round_end a invariant variant s t) ->
                 ends a (Loop xs invariant variant c) t) ->
      ends a (Loop xs invariant variant c) s
  (** The callee ends, unless the call fails before entering it. *)
  | ends_call a q arguments results s :
      (forall t, t = perform (present a s) arguments s ->
                 ready a (Call q arguments results) s ->
                 ends (entering q t) (routine q) t) ->
      ends a (Call q arguments results) s.
End Semantics.
