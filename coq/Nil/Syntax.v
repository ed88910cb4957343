(** * mini-NIL with ranges and arrays

    Trusted: the theorem of a mini-NIL program is about a tree of this syntax. The notations at the
    end are the spelling of [Program.v]. *)

Set Warnings "-register-all".
From Vouchsafe Require Import Core.Base.

(** The name of a variable or an array. *)
Definition identifier := name.
(** The name of a quantified variable. *)
Definition dummy := name.
Definition label := Z.

(** A variable is an element with no indices. *)
Inductive expression :=
| Literal (n : Z)
| Element (x : identifier) (indices : list expression)
| Quantified (k : dummy)
| Sum (a b : expression)
| Difference (a b : expression).

Inductive order := Below | NotAbove | Above | NotBelow.

Inductive atom :=
| Equals (a b : expression)
| Differs (a b : expression)
| Ordered (o : order) (a b : expression).

(** What a condition operator asks. *)
Inductive test :=
| Asks (a : atom)
| Negation (t : test)
| Conjunction (t u : test)
| Disjunction (t u : test).

Inductive junction := Both | OneOf | OnlyIf | Exactly.

(** What an annotation says. *)
Inductive assertion :=
| Constant (answer : bool)
| States (a : atom)
| Defined (e : expression)
| Denial (f : assertion)
| Joined (j : junction) (f g : assertion)
| ForEvery (k : dummy) (f : assertion)
| ForSome (k : dummy) (f : assertion).

Inductive operator :=
(** With indices, this is the update of an array. *)
| Assignment (x : identifier) (indices : list expression) (e : expression) (targets : list label)
| Condition (t : test) (yes no : list label)
| Goto (targets : list label).

(** Each index runs from 0 to its bound, and values from 0 to [top]. A variable has no bounds. *)
Record declaration := Declaration { bounds : list Z; top : Z }.

(** An annotation is the list of its conjuncts. *)
Record program := MiniNil {
  max_int : positive;
  preamble : list (identifier * declaration);
  requires : list assertion;
  ensures : list assertion;
  invariants : list (label * list assertion);
  operators : list (label * operator)
}.

Fixpoint lookup {K A} (same : K -> K -> bool) (key : K) (entries : list (K * A)) : option A :=
  match entries with
  | [] => None
  | (k, v) :: entries => if same key k then Some v else lookup same key entries
  end.

(** A name that is not declared stands for an array that can hold no value. *)
Definition declaration_of (p : program) (x : identifier) : declaration :=
  match lookup Pos.eqb x (preamble p) with Some d => d | None => Declaration [0] (-1) end.

Definition operator_at (p : program) (l : label) : option operator := lookup Z.eqb l (operators p).

Definition invariant_at (p : program) (l : label) : option (list assertion) :=
  lookup Z.eqb l (invariants p).

Module Notations.
  Declare Scope nil_scope.
  Delimit Scope nil_scope with nil.

  Definition VAR (x : identifier) (r : Z) := (x, Declaration [] r).
  Definition ARRAY (a : identifier) (limits : list Z) (r : Z) := (a, Declaration limits r).
  Definition INV (l : label) (clauses : list assertion) := (l, clauses).
  Definition AT (l : label) (o : operator) := (l, o).

  Coercion Alone (x : identifier) : expression := Element x [].
  Coercion Literal : Z >-> expression.
  Coercion Quantified : dummy >-> expression.
  Coercion Asks : atom >-> test.
  Coercion States : atom >-> assertion.

  Notation "a .[ i , .. , j ]" := (Element a (@cons expression i .. (@cons expression j nil) ..))
    (at level 1, left associativity, format "a .[ i ,  .. ,  j ]") : nil_scope.
  Infix "+" := Sum : nil_scope.
  Infix "-" := Difference : nil_scope.

  Infix "=" := Equals : nil_scope.
  Infix "<>" := Differs : nil_scope.
  Infix "<" := (Ordered Below) : nil_scope.
  Infix "<=" := (Ordered NotAbove) : nil_scope.
  Infix ">" := (Ordered Above) : nil_scope.
  Infix ">=" := (Ordered NotBelow) : nil_scope.

  Notation "'NOT' t" := (Negation t) (at level 75, right associativity) : nil_scope.
  Infix "AND" := Conjunction (at level 80, right associativity) : nil_scope.
  Infix "OR" := Disjunction (at level 85, right associativity) : nil_scope.

  Notation "~ f" := (Denial f) : nil_scope.
  Infix "/\" := (Joined Both) : nil_scope.
  Infix "\/" := (Joined OneOf) : nil_scope.
  Infix "IMPLIES" := (Joined OnlyIf) (at level 90, right associativity) : nil_scope.
  Infix "<->" := (Joined Exactly) : nil_scope.
  Notation "'ALL' k , f" := (ForEvery k f) (at level 97, k at level 0, f at level 97) : nil_scope.
  Notation "'SOME' k , f" := (ForSome k f) (at level 97, k at level 0, f at level 97) : nil_scope.
  Notation "<< f ; .. ; g >>" := (@cons assertion f .. (@cons assertion g nil) ..)
    (at level 0) : nil_scope.

  Notation "'LET' x := e 'GOTO' targets" := (Assignment x [] e targets)
    (at level 100, x at level 0) : nil_scope.
  Notation "'LET' a .[ i , .. , j ] := e 'GOTO' targets" :=
    (Assignment a (@cons expression i .. (@cons expression j nil) ..) e targets)
    (at level 100, a at level 0) : nil_scope.
  Notation "'WHEN' t 'THEN' yes 'ELSE' no" := (Condition t yes no) (at level 100) : nil_scope.
  Notation "'GOTO' targets" := (Goto targets) (at level 100) : nil_scope.

  Notation "'MAXINT' m 'DECLARE' d 'PRE' a 'POST' b 'INVARIANTS' i 'OPERATORS' o 'END'" :=
    (MiniNil m%positive d a b i o)
    (at level 0) : nil_scope.
End Notations.
