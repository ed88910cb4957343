(** * Run-time checks

    Trusted. Evaluating an expression fails unless each of its checks holds. They follow from the
    declarations, so no front end can forget one. *)

From Vouchsafe Require Export Core.Values.

(** A formula that must hold, and the way in which the run fails if it does not. *)
Definition check := (failure * formula)%type.

(** A check that always fails, unless the tree obeys the rule [b]. *)
Definition well_formed (b : bool) : list check := if b then [] else [(Malformed, Truth false)].

Definition wrap (w : formula -> formula) : list check -> list check :=
  map (fun c => (fst c, w (snd c))).

(** The same checks, due only where [guard] holds. *)
Definition given (guard : formula) : list check -> list check := wrap (Connect Implies guard).

Definition opposite (op : relation) : relation :=
  match op with
  | Equal => Unequal | Unequal => Equal | Less => AtLeast
  | AtMost => Greater | Greater => AtMost | AtLeast => Less
  end.

Definition negate (f : formula) : formula :=
  match f with Compare op t u => Compare (opposite op) t u | _ => Not f end.

Definition between (first last t : term) : formula :=
  Connect And (Compare AtMost first t) (Compare AtMost t last).

Definition lies_in (r : range) (t : term) : formula :=
  match low r, high r with
  | Some least, Some most => between (Number least) (Number most) t
  | Some least, None => Compare AtMost (Number least) t
  | None, Some most => Compare AtMost t (Number most)
  | None, None => Truth true
  end.

Definition includes (outer inner : range) : bool :=
  match low outer, low inner with
  | None, _ => true | Some a, Some b => a <=? b | _, _ => false
  end &&
  match high outer, high inner with
  | None, _ => true | Some a, Some b => b <=? a | _, _ => false
  end.

Definition bound_term (m : moment) (b : bound) : term :=
  match b with Fixed n => Number n | Held x => Read m x [] end.

Definition fixed (dimension : bound * bound) : bool :=
  match dimension with (Fixed _, Fixed _) => true | _ => false end.

(** [f] for all values of [ks] within the bounds. *)
Fixpoint for_each (bounds : list (bound * bound)) (ks : list binder) (f : formula) : formula :=
  match bounds, ks with
  | (first, last) :: bounds, k :: ks =>
      Ranged All k (bound_term Now first) (bound_term Now last) (for_each bounds ks f)
  | _, _ => f
  end.

(** The formula that says [falls]. *)
Fixpoint descent (new old : list term) : formula :=
  match new, old with
  | n :: new, o :: old =>
      let lower := Connect And (Compare AtMost (Number 0) o) (Compare Less n o) in
      if negb (Nat.eqb (length new) (length old)) then Truth false
      else match new with
           | [] => lower
           | _ => Connect Or lower (Connect And (Compare Equal n o) (descent new old))
           end
  | _, _ => Truth false
  end.

(** The variant of a logic function is arithmetic on its scalar parameters.
    Anything else counts as 0. *)
Fixpoint substitute (actual : variable -> term) (t : term) : term :=
  match t with
  | Number n => Number n
  | Read _ x [] => actual x
  | Unary op t => Unary op (substitute actual t)
  | Binary op t u => Binary op (substitute actual t) (substitute actual u)
  | Within _ _ t => substitute actual t
  | _ => Number 0
  end.

Section Checks.
  Variable d : declarations.

  (** What a cell holds that nothing has defined. *)
  Definition blank (x : variable) : Z := clamp (cell (type_of d x)) 0.

  (** Each index lies within its bounds. [inner] are the checks of the indices themselves. *)
  Definition index_checks (m : moment) (x : variable) (indices : list term) (inner : list check)
      : list check :=
    let bounds := dimensions (type_of d x) in
    well_formed (Nat.eqb (length bounds) (length indices)) ++ inner ++
    map (fun '((first, last), i) => (Index, between (bound_term m first) (bound_term m last) i))
        (combine bounds indices).

  (** The value of [t] lies in the range of the cells of [x]. *)
  Definition fits (x : variable) (t : term) : check := (Range, lies_in (cell (type_of d x)) t).

  (** For each cell that [x] gets from [t], whose own checks are [inner]. *)
  Definition cell_checks (x : variable) (ks : list binder) (t : term) (inner : list check)
      : list check :=
    let bounds := dimensions (type_of d x) in
    well_formed (Nat.eqb (length bounds) (length ks)) ++
    wrap (for_each bounds ks) (inner ++ [fits x t]).

  (** No divisor is zero, and no exponent is negative. *)
  Definition operator_checks (op : binary) (right : term) : list check :=
    match op with
    | Quot | Rem | Div | Mod => [(Division, Compare Unequal right (Number 0))]
    | Power => [(Range, Compare AtMost (Number 0) right)]
    | _ => []
    end.

  Fixpoint scalar_argument (xs : list variable) (arguments : list (list binder * term))
                           (x : variable) : term :=
    match xs, arguments with
    | y :: xs, (ks, t) :: arguments =>
        if Pos.eqb x y then match ks with [] => t | _ => Number (blank x) end
        else scalar_argument xs arguments x
    | _, _ => Number (blank x)
    end.

  (** The body of a logic function may apply one of a lower level, or one of its own level on a
      lower variant. *)
  Definition recursion_checks (caller callee : function) (arguments : list (list binder * term))
      : list check :=
    if (function_level callee <? function_level caller)%N then []
    else well_formed (function_level callee =? function_level caller)%N ++
         [(Variant,
           descent (map (substitute (scalar_argument (parameters callee) arguments))
                        (function_variant callee))
                   (map (substitute (fun x => Read Now x [])) (function_variant caller)))].

  Section Expressions.
    (** The logic function in whose body the expression stands, if any. *)
    Variable caller : option function.

    Definition argument_checks (checks : term -> list check) :=
      fix each (arguments : list (list binder * term)) (xs : list variable) : list check :=
        match arguments, xs with
        | [], [] => []
        | (ks, t) :: arguments, x :: xs =>
            well_formed (forallb fixed (dimensions (type_of d x))) ++
            cell_checks x ks t (checks t) ++ each arguments xs
        | _, _ => well_formed false
        end.

    Fixpoint term_checks (t : term) : list check :=
      match t with
      | Number _ | Bound _ => []
      | Read m x indices => index_checks m x indices (flat_map term_checks indices)
      | Unary _ t => term_checks t
      | Binary op t u => term_checks t ++ term_checks u ++ operator_checks op u
      | Cond f t u =>
          well_formed (bounded f) ++ formula_checks f ++
          given f (term_checks t) ++ given (negate f) (term_checks u)
      | Apply f arguments =>
          argument_checks term_checks arguments (parameters (function_of d f)) ++
          match caller with
          | Some g => recursion_checks g (function_of d f) arguments
          | None => []
          end
      | Within why r t => term_checks t ++ [(why, lies_in r t)]
      | Provided why f t => formula_checks f ++ (why, f) :: term_checks t
      end

    with formula_checks (f : formula) : list check :=
      match f with
      | Truth _ => []
      | Compare _ t u => term_checks t ++ term_checks u
      | Not f => formula_checks f
      | Connect (And | Implies) f g => formula_checks f ++ given f (formula_checks g)
      | Connect Or f g => formula_checks f ++ given (negate f) (formula_checks g)
      | Connect _ f g => formula_checks f ++ formula_checks g
      | Ranged _ k t u f =>
          term_checks t ++ term_checks u ++ wrap (Ranged All k t u) (formula_checks f)
      | Unbounded _ k f => wrap (Unbounded All k) (formula_checks f)
      end.
  End Expressions.

  (** An assertion holds when each clause is defined and true. *)
  Definition assertion_checks (why : failure) : list formula -> list check :=
    flat_map (fun f => formula_checks None f ++ [(why, f)]).

  Definition variant_checks : list term -> list check := flat_map (term_checks None).

  (** The target exists, the source is defined, and what is stored lies in the type. *)
  Definition assignment_checks (a : assignment) : list check :=
    let x := fst a in
    match snd a with
    | Cell indices t =>
        index_checks Now x indices (flat_map (term_checks None) indices) ++
        term_checks None t ++ [fits x t]
    | Fill ks t => cell_checks x ks t (term_checks None t)
    | Copy _ y => well_formed (includes (cell (type_of d x)) (cell (type_of d y)))
    end.

  (** The body of a logic function is defined, and lies in the range of its result. *)
  Definition definition_checks (f : function) : list check :=
    term_checks (Some f) (definiens f) ++ [(Range, lies_in (result f) (definiens f))].
End Checks.
