(** * The small-step semantics of mini-NIL, and what a certificate says

    Trusted. [None] is the indefinite value, and among truth values it is "absurd". The steps from
    a configuration are given as a list, so the semantics can also be run. *)

From Vouchsafe Require Import Core.Base.
From Vouchsafe Require Export Nil.Syntax Core.BetweenFacts.

(** A partial function for each name. A variable is read at [[]]. *)
Definition state := identifier -> list Z -> option Z.

Inductive configuration :=
| At (l : label) (s : state)
| IndVal
| CtrlLos
| CtrlLosIndVal.

Definition strictly {A B} (f : A -> A -> B) (a b : option A) : option B :=
  match a, b with Some a, Some b => Some (f a b) | _, _ => None end.

Fixpoint all_definite (values : list (option Z)) : option (list Z) :=
  match values with
  | [] => Some []
  | Some v :: rest => option_map (cons v) (all_definite rest)
  | None :: _ => None
  end.

Definition up_to (most n : Z) : bool := (0 <=? n) && (n <=? most).

Fixpoint within (limits indices : list Z) : bool :=
  match limits, indices with
  | [], [] => true
  | most :: limits, i :: indices => up_to most i && within limits indices
  | _, _ => false
  end.

Definition put (s : state) (x : identifier) (indices : list Z) (v : option Z) : state :=
  update s x (fun i => if list_eq_dec Z.eq_dec i indices then v else s x i).

(** Two indefinite values are equal. *)
Definition alike (a b : option Z) : bool :=
  match a, b with Some a, Some b => a =? b | None, None => true | _, _ => false end.

Definition in_order (o : order) : Z -> Z -> bool :=
  match o with Below => Z.ltb | NotAbove => Z.leb | Above => Z.gtb | NotBelow => Z.geb end.

Definition joins (j : junction) : bool -> bool -> bool :=
  match j with Both => andb | OneOf => orb | OnlyIf => implb | Exactly => eqb end.

Section Semantics.
  Variable p : program.

  Definition modulus : Z := Z.pos (max_int p) + 1.

  (** ** Values in a state

      [b] gives the values of quantified variables. *)

  Fixpoint result_of (s : state) (b : dummy -> Z) (e : expression) : option Z :=
    match e with
    | Literal n => Some n
    | Element x indices =>
        match all_definite (map (result_of s b) indices) with Some i => s x i | None => None end
    | Quantified k => Some (b k)
    | Sum e1 e2 => strictly (fun m n => (m + n) mod modulus) (result_of s b e1) (result_of s b e2)
    | Difference e1 e2 =>
        strictly (fun m n => (m - n) mod modulus) (result_of s b e1) (result_of s b e2)
    end.

  Definition answer_to (s : state) (b : dummy -> Z) (a : atom) : option bool :=
    match a with
    | Equals e1 e2 => Some (alike (result_of s b e1) (result_of s b e2))
    | Differs e1 e2 => Some (negb (alike (result_of s b e1) (result_of s b e2)))
    | Ordered o e1 e2 => strictly (in_order o) (result_of s b e1) (result_of s b e2)
    end.

  Definition closed : dummy -> Z := fun _ => 0.

  (** One absurd part makes the whole absurd. *)
  Fixpoint verdict (s : state) (t : test) : option bool :=
    match t with
    | Asks a => answer_to s closed a
    | Negation t => option_map negb (verdict s t)
    | Conjunction t u => strictly andb (verdict s t) (verdict s u)
    | Disjunction t u => strictly orb (verdict s t) (verdict s u)
    end.

  (** In an annotation an absurd comparison is false. *)
  Fixpoint is_true_in (s : state) (b : dummy -> Z) (f : assertion) : bool :=
    match f with
    | Constant answer => answer
    | States a => match answer_to s b a with Some answer => answer | None => false end
    | Defined e => if result_of s b e then true else false
    | Denial f => negb (is_true_in s b f)
    | Joined j f g => joins j (is_true_in s b f) (is_true_in s b g)
    | ForEvery k f => all_between 0 (Z.pos (max_int p)) (fun n => is_true_in s (update b k n) f)
    | ForSome k f => some_between 0 (Z.pos (max_int p)) (fun n => is_true_in s (update b k n) f)
    end.

  Definition satisfies (s : state) : list assertion -> bool := forallb (is_true_in s closed).

  (** ** Steps *)

  (** The indices of an element of [x], if they are definite and within its bounds. *)
  Definition position (s : state) (x : identifier) (indices : list expression) : option (list Z) :=
    match all_definite (map (result_of s closed) indices) with
    | Some i => if within (bounds (declaration_of p x)) i then Some i else None
    | None => None
    end.

  (** A value outside the range of [x] is as good as indefinite. *)
  Definition stored (s : state) (x : identifier) (e : expression) : option Z :=
    match result_of s closed e with
    | Some v => if up_to (top (declaration_of p x)) v then Some v else None
    | None => None
    end.

  Definition hand_over (targets : list label) (s : state) : list configuration :=
    match targets with [] => [CtrlLos] | _ => map (fun l => At l s) targets end.

  (** An array's element may become indefinite, and a variable may not. *)
  Definition fire (o : operator) (s : state) : list configuration :=
    match o with
    | Assignment x indices e targets =>
        match position s x indices, stored s x e with
        | None, _ | Some [], None => match targets with [] => [CtrlLosIndVal] | _ => [IndVal] end
        | Some i, v => hand_over targets (put s x i v)
        end
    | Condition t yes no =>
        match verdict s t with
        | Some true => hand_over yes s
        | Some false => hand_over no s
        | None => [IndVal]
        end
    | Goto targets => hand_over targets s
    end.

  Definition successors (c : configuration) : list configuration :=
    match c with
    | At l s => match operator_at p l with Some o => fire o s | None => [] end
    | _ => []
    end.

  Definition steps_to (c c' : configuration) : Prop := In c' (successors c).

  Inductive reaches (c : configuration) : configuration -> Prop :=
  | reaches_itself : reaches c c
  | reaches_further c1 c2 : reaches c c1 -> steps_to c1 c2 -> reaches c c2.

  (** ** Correctness *)

  (** The state space: values lie in their ranges, arrays have none outside their bounds, and
      variables have one. *)
  Definition is_state (s : state) : Prop := forall x i,
    let d := declaration_of p x in
    match s x i with
    | Some v => within (bounds d) i = true /\ up_to (top d) v = true
    | None => ~ (bounds d = [] /\ i = [])
    end.

  (** The label's invariant holds, and so does the postcondition if the label is final. Losing
      control is no failure. *)
  Definition acceptable (c : configuration) : bool :=
    match c with
    | At l s =>
        match invariant_at p l with Some clauses => satisfies s clauses | None => true end &&
        match operator_at p l with Some _ => true | None => satisfies s (ensures p) end
    | CtrlLos => true
    | IndVal | CtrlLosIndVal => false
    end.

  Definition partially_correct : Prop :=
    forall s c, is_state s -> satisfies s (requires p) = true ->
    reaches (At 0 s) c -> acceptable c = true.

  (** No sequence of steps is infinite, whatever is chosen on the way. *)
  Definition always_halts : Prop := forall c, Acc (fun later earlier => steps_to earlier later) c.

  Definition totally_correct : Prop := partially_correct /\ always_halts.
End Semantics.
