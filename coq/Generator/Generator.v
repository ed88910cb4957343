(** * The generator: forward symbolic execution

    It is proved sound in [Generator.Soundness], so none of this is trusted. *)

From Vouchsafe Require Export Generator.Paths Generator.Obvious.

Definition fixed_view (names : naming) : view := fun _ => named names.

Definition marking (m : moment) (names : naming) (v : view) : view := update v m (named names).

Section Expressions.
  Variable d : declarations.

  Notation "a ;; b" := (andthen d a b) (at level 61, right associativity).

  Definition require (f : formula) : step := if obvious d f then nothing else prove f.

  Definition demand_all (v : view) : list check -> step := each d (fun c => require (rename_formula v (snd c))).

  Definition suppose (v : view) (clauses : list formula) : step :=
    each d (fun c => let f := rename_formula v (snd c) in if obvious d f then nothing else learn [Holds f])
         (assertion_checks d Assumption clauses).

  Definition descend (v : view) (new : list term) (v0 : view) (old : list term) : step :=
    match new, old with
    | [], _ | _, [] => nothing
    | _, _ => demand_all v0 (variant_checks d old) ;; demand_all v (variant_checks d new) ;;
              require (descent (map (rename v) new) (map (rename v0) old))
    end.

  (** Gives [x] a new symbol, and learns how it relates to the old one. *)
  Definition define (x : variable) (how : symbol -> symbol -> list premise) : step := fun p =>
    let new := (fresh p, x) in
    continue (Path (how new (named (names p) x)) (name_as x new (names p)) (Pos.succ (fresh p))).

  Definition symbolic_store (v : view) (a : assignment) : step :=
    let x := fst a in
    match snd a with
    | Cell indices t =>
        let indices := map (rename v) indices in
        define x (fun new old =>
          match indices with [] => [] | _ => [Kept new old indices] end ++ [Stored new indices (rename v t)])
    | Fill ks t =>
        let limit b := rename v (bound_term Now b) in
        let limits := map (fun b => (limit (fst b), limit (snd b))) (dimensions (type_of d x)) in
        define x (fun new _ => [Filled new limits ks (rename v t)])
    | Copy m y => alias x (v m y)
    end.

  Definition assign (v : view) (assignments : list assignment) : step :=
    demand_all v (flat_map (assignment_checks d) assignments) ;; each d (symbolic_store v) assignments.

  Definition function_conditions (f : name) : list condition :=
    conditions (demand_all (fixed_view []) (definition_checks d (function_of d f)) start).
End Expressions.

(** Formulas over symbols to prove between two commands, so that later conditions can use them in place of the long
    chain of facts that they follow from. The tree has a node for each sequence and each branching. *)
Inductive cuts :=
| Uncut
| Cuts (first : cuts) (between : list formula) (second : cuts).

Definition parts (hints : cuts) : cuts * list formula * cuts :=
  match hints with Uncut => (Uncut, [], Uncut) | Cuts first between second => (first, between, second) end.

Section Commands.
  Variables (P : program) (trusting : bool) (p : name).

  Notation "a ;; b" := (andthen P a b) (at level 61, right associativity).

  (** Goes on with the view in which [Now] is the present. *)
  Definition looking (past : view) (next : view -> step) : step :=
    with_names (fun names => next (marking Now names past)).

  Definition assert (past : view) (why : failure) (clauses : list formula) : step :=
    looking past (fun v => demand_all P v (assertion_checks P why clauses)).

  Definition symbolic_advance (q : name) (names : naming) : step :=
    (if (level (procedure_of P q) =? level (procedure_of P p))%N
     then descend P (fixed_view names) (variant (procedure_of P q)) (fixed_view []) (variant (procedure_of P p))
     else nothing) ;;
    demand_all P (marking Now names (fixed_view [])) (blame Progress (assertion_checks P Progress (progress_clauses P p q))).

  Definition call (past : view) (q : name) (arguments results : list assignment) : step :=
    let callee := procedure_of P q in
    with_names (fun before =>
      let v := marking Now before past in
      assign P v arguments ;;
      with_names (fun entered =>
        demand_all P (fixed_view entered) (blame Precondition (assertion_checks P Precondition (pre callee))) ;;
        symbolic_advance q entered ;;
        forget (writes callee) ;;
        with_names (fun last =>
          suppose P (marking Now last (fixed_view entered)) (post callee) ;;
          each P (fun x => alias x (named before x)) (locals callee) ;;
          assign P (marking Returned last v) results))).

  Fixpoint generate (hints : cuts) (past : view) (c : command) : step :=
    let '(first, between, second) := parts hints in
    match c with
    | Skip => nothing
    | Seq c1 c2 => generate first past c1 ;; each P prove between ;; generate second past c2
    | Assign assignments => looking past (fun v => assign P v assignments)
    | Havoc x => forget [x]
    | Assert why clauses => assert past why clauses
    | Assume f =>
        looking past (fun v =>
          demand_all P v (formula_checks P None f) ;;
          if trusting then learn [Holds (rename_formula v f)] else prove (rename_formula v f))
    | Cut xs clauses => assert past Assertion clauses ;; forget xs ;; looking past (fun v => suppose P v clauses)
    | If f c1 c2 =>
        looking past (fun v =>
          demand_all P v (formula_checks P None f) ;;
          either P (learn [Holds (rename_formula v f)] ;; generate first past c1)
                   (learn [Holds (negate (rename_formula v f))] ;; generate second past c2))
    | Choose c1 c2 => either P (generate first past c1) (generate second past c2)
    | Labelled l c => labelled P l (generate hints past c)
    | Exit l => leave l
    | Remember m c => with_names (fun names => generate hints (marking m names past) c)
    | Loop xs invariant variant c =>
        assert past InvariantEntry invariant ;;
        forget (xs ++ written P c) ;;
        looking past (fun head =>
          suppose P head invariant ;;
          only_exits (generate hints past c ;;
                      assert past InvariantKept invariant ;;
                      looking past (fun v => descend P v variant head variant)))
    | Call q arguments results => call past q arguments results
    end.

  Definition procedure_conditions (hints : cuts) : list condition :=
    let entry := fixed_view [] in
    conditions ((suppose P entry (pre (procedure_of P p)) ;; generate hints entry (routine P p)) start).
End Commands.
