(** * From mini-NIL to the core

    Not trusted: [Nil.Soundness] proves that a program is correct if its translation is. There is one procedure for the
    start and one for each cut point, and it runs up to the next cut points. *)

From Vouchsafe Require Export Core.Correctness.
From Vouchsafe Require Export Nil.Semantics.

(** How to lay out the operators that follow some labels, so that each stands once. Any plan is sound: where it does not
    fit the program, the translation is a command that fails. *)
Inductive plan :=
(** There is no label, or it is a cut point or final. *)
| Stop
(** The label's assignment or [goto], and then its targets. *)
| Fire (next : plan)
| Test (yes no : plan)
(** The first label, or else one of the others. *)
| Split (first others : plan)
(** Leaves the label to a [Join]. It is [noted] in a variable when other labels are left over too. *)
| Defer (noted : bool)
(** After [first], goes on from [l] if that was the label left over. *)
| Join (first : plan) (l : label) (rest : plan).

Fixpoint all_of (fs : list formula) : formula :=
  match fs with [] => Truth true | [f] => f | f :: fs => Connect And f (all_of fs) end.

Definition from_zero (most : Z) : term -> formula := Checks.between (Number 0) (Number most).

Definition relation_of (o : order) : relation :=
  match o with Below => Less | NotAbove => AtMost | Above => Greater | NotBelow => AtLeast end.

Definition connective_of (j : junction) : connective :=
  match j with Both => And | OneOf => Or | OnlyIf => Implies | Exactly => Iff end.

(** An array's cells are any integers, and those outside its range stand for the indefinite value. *)
Definition shape (d : declaration) : type :=
  Shape (map (fun most => (Fixed 0, Fixed most)) (bounds d))
        match bounds d with [] => Limits (Some 0) (Some (top d)) | _ => Integers end.

Section Translation.
  Variable p : program.

  Let M := Z.pos (max_int p).

  (** ** Expressions *)

  Definition usable (x : identifier) (indices : list expression) : bool :=
    (0 <=? top (declaration_of p x)) && Nat.eqb (length (bounds (declaration_of p x))) (length indices).

  (** Limits of a sum before it is reduced. *)
  Fixpoint interval (e : expression) : Z * Z :=
    match e with
    | Literal n => (n, n)
    | Element x _ => (0, top (declaration_of p x))
    | Quantified _ => (0, M)
    | Sum a b => let (i, j) := (interval a, interval b) in (fst i + fst j, snd i + snd j)
    | Difference a b => let (i, j) := (interval a, interval b) in (fst i - snd j, snd i - fst j)
    end.

  Definition stays_below (most : Z) (e : expression) : bool := (0 <=? fst (interval e)) && (snd (interval e) <=? most).

  (** A whole sum is reduced once, and only if it can wrap round. *)
  Definition reduced (e : expression) (t : term) : term :=
    match e with
    | Sum _ _ | Difference _ _ => if stays_below M e then t else Binary Mod t (Number (modulus p))
    | _ => t
    end.

  (** A [strict] term fails when the expression is indefinite. Any other needs its [guards]. *)
  Fixpoint unreduced (strict : bool) (e : expression) : term :=
    match e with
    | Literal n => Number n
    | Element x indices =>
        let read := Read Now x (map (fun i => reduced i (unreduced strict i)) indices) in
        if usable x indices
        then match strict, indices with
             | true, _ :: _ => Within Indefinite (Limits (Some 0) (Some (top (declaration_of p x)))) read
             | _, _ => read
             end
        else Provided Malformed (Truth false) read
    | Quantified k => Bound k
    | Sum a b => Binary Add (unreduced strict a) (unreduced strict b)
    | Difference a b => Binary Subtract (unreduced strict a) (unreduced strict b)
    end.

  Definition term_of (strict : bool) (e : expression) : term := reduced e (unreduced strict e).

  (** A guard is left out only where the generator finds the index check obvious without it. *)
  Definition plainly_below (most : Z) (e : expression) : bool :=
    match e with Literal _ | Quantified _ | Element _ [] => stays_below most e | _ => false end.

  Fixpoint index_guards (limits : list Z) (indices : list expression) : list formula :=
    match limits, indices with
    | most :: limits, i :: indices =>
        (if plainly_below most i then [] else [from_zero most (term_of false i)]) ++ index_guards limits indices
    | _, _ => []
    end.

  (** They all hold exactly when the expression is definite. *)
  Fixpoint guards (e : expression) : list formula :=
    match e with
    | Element x indices =>
        let d := declaration_of p x in
        if usable x indices
        then flat_map guards indices ++ index_guards (bounds d) indices ++
             match indices with [] => [] | _ => [from_zero (top d) (term_of false e)] end
        else [Truth false]
    | Sum a b | Difference a b => guards a ++ guards b
    | _ => []
    end.

  (** ** Tests and annotations *)

  Definition definitely (r : relation) (a b : expression) : formula :=
    all_of (guards a ++ guards b ++ [Compare r (term_of false a) (term_of false b)]).

  Definition equality (a b : expression) : formula :=
    match guards a, guards b with
    | [], _ | _, [] => definitely Equal a b
    | _, _ =>
        Connect Or (definitely Equal a b) (Connect And (negate (all_of (guards a))) (negate (all_of (guards b))))
    end.

  Definition atom_of (strict : bool) (a : atom) : formula :=
    match a with
    | Equals a b => equality a b
    | Differs a b => negate (equality a b)
    | Ordered o a b =>
        if strict then Compare (relation_of o) (term_of true a) (term_of true b) else definitely (relation_of o) a b
    end.

  (** Fails when the test is absurd. *)
  Fixpoint test_of (t : test) : formula :=
    match t with
    | Asks a => atom_of true a
    | Negation t => negate (test_of t)
    | Conjunction t u => Connect StrictAnd (test_of t) (test_of u)
    | Disjunction t u => Connect StrictOr (test_of t) (test_of u)
    end.

  Fixpoint formula_of (f : assertion) : formula :=
    match f with
    | Constant answer => Truth answer
    | States a => atom_of false a
    | Defined e => all_of (guards e)
    | Denial f => negate (formula_of f)
    | Joined j f g => Connect (connective_of j) (formula_of f) (formula_of g)
    | ForEvery k f => Ranged All k (Number 0) (Number M) (formula_of f)
    | ForSome k f => Ranged Any k (Number 0) (Number M) (formula_of f)
    end.

  (** ** Regions *)

  Definition assignment_of (x : identifier) (indices : list expression) (e : expression) : command :=
    Assign [(x, Cell (map (term_of true) indices)
                     match indices, guards e with
                     | [], _ => term_of true e
                     | _, [] => term_of false e
                     | _, fs => Cond (all_of fs) (term_of false e) (Number (-1))
                     end)].

  (** The variable in which a label is noted. *)
  Definition next_label : variable := fold_right (fun d => Pos.max (Pos.succ (fst d))) 1%positive (preamble p).

  (** A command, and the labels that may be left over when it ends normally. *)
  Definition region := (command * list (label * bool))%type.

  Definition misfit : region := (Assert Malformed [Truth false], []).

  Definition arrival (clauses : list assertion) : region :=
    (Seq (Assert Assertion (map formula_of clauses)) (Exit Return), []).

  Definition either_of (combine : command -> command -> command) (r1 r2 : region) : region :=
    (combine (fst r1) (fst r2), snd r1 ++ snd r2).

  Definition joined (first : region) (l : label) (rest : region) : region :=
    let others := filter (fun left_over => negb (fst left_over =? l)) (snd first) in
    let is_next := Compare Equal (Read Now next_label []) (Number l) in
    match others with
    | [] => (Seq (fst first) (fst rest), snd rest)
    | _ => if forallb snd (snd first) then (Seq (fst first) (If is_next (fst rest) Skip), others ++ snd rest) else misfit
    end.

  (** What follows a jump to one of [targets]. A region that is [departing] from a cut point does not stop there. *)
  Fixpoint region_of (departing : bool) (layout : plan) (targets : list label) : region :=
    match layout, targets with
    | Join first l rest, _ => joined (region_of departing first targets) l (region_of false rest [l])
    | Split first others, l :: targets =>
        either_of Choose (region_of departing first [l]) (region_of departing others targets)
    | _, [] => (Exit Return, [])
    | _, [l] =>
        match (if departing then None else invariant_at p l), operator_at p l, layout with
        | Some clauses, _, _ => arrival clauses
        | None, None, _ => arrival (ensures p)
        | None, Some (Assignment x indices e targets), Fire next =>
            let rest := region_of false next targets in
            if usable x indices then (Seq (assignment_of x indices e) (fst rest), snd rest) else misfit
        | None, Some (Goto targets), Fire next => region_of false next targets
        | None, Some (Condition t yes no), Test if_yes if_no =>
            either_of (If (test_of t)) (region_of false if_yes yes) (region_of false if_no no)
        | None, _, Defer noted =>
            if departing then misfit else (if noted then Assign [(next_label, Cell [] (Number l))] else Skip, [(l, noted)])
        | _, _, _ => misfit
        end
    | _, _ => misfit
    end.

  (** ** Programs *)

  Definition procedure_from (departing : bool) (l : label) (given : list assertion) (layout : plan) : procedure :=
    Procedure [] (next_label :: map fst (preamble p)) (map formula_of given) [] 0 [] []
              match region_of departing layout [l] with (c, []) => c | _ => fst misfit end.

  Fixpoint cut_procedures (q : name) (cuts : list (label * list assertion)) (layouts : list plan) : table procedure :=
    match cuts with
    | [] => Leaf
    | (l, clauses) :: cuts =>
        insert q (procedure_from true l clauses (hd Stop layouts)) (cut_procedures (Pos.succ q) cuts (tl layouts))
    end.

  Definition translate_preamble : declarations :=
    Declarations (tabulate (map (fun d => (fst d, shape (snd d))) (preamble p))) Leaf.

  (** The first plan is the start's, and the others follow the invariants. *)
  Definition translate (layouts : list plan) : Core.Syntax.program :=
    Program translate_preamble
            (insert 1%positive (procedure_from false 0 (requires p) (hd Stop layouts))
                    (cut_procedures 2%positive (invariants p) (tl layouts))).
End Translation.
