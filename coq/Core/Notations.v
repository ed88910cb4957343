(** * Notations that make a syntax tree read like its source

    Trusted, as the spelling of [Program.v]. Keywords are in upper case and programs' names in
    lower case, so the two never meet. *)

From Vouchsafe Require Export Core.Derived Core.Semantics.

Declare Scope core_scope.
Delimit Scope core_scope with core.

(** ** Terms *)

(** [x], [a.[i, j]], [x @ Old] or [(a @ Old).[i]]. *)
Record place :=
  Place { place_moment : moment; place_variable : variable; place_indices : list term }.

Definition argument := (list binder * term)%type.

Coercion Whole (x : variable) : place := Place Now x [].
Coercion Contents (p : place) : term := Read (place_moment p) (place_variable p) (place_indices p).
Coercion Number : Z >-> term.
Coercion Bound : binder >-> term.
Coercion Scalar (t : term) : argument := ([], t).

Definition At (p : place) (m : positive) : place := Place m (place_variable p) (place_indices p).
Definition Indexed (p : place) (indices : list term) : place :=
  Place (place_moment p) (place_variable p) indices.
Definition Cells (ks : list binder) (t : term) : argument := (ks, t).

Notation "x @ m" := (At x m) (at level 8, no associativity, format "x @ m") : core_scope.
Notation "a .[ i , .. , j ]" := (Indexed a (@cons term i .. (@cons term j nil) ..))
  (at level 1, left associativity, format "a .[ i ,  .. ,  j ]") : core_scope.
Notation "'APPLY' f ( a , .. , b )" := (Apply f (@cons argument a .. (@cons argument b nil) ..))
  (at level 0, f at level 0) : core_scope.
Notation "<< t , .. , u >>" := (@cons term t .. (@cons term u nil) ..) (at level 0) : core_scope.

Notation "- a" := (Unary Negate a) : core_scope.
Infix "+" := (Binary Add) : core_scope.
Infix "-" := (Binary Subtract) : core_scope.
Infix "*" := (Binary Multiply) : core_scope.
Infix "QUOT" := (Binary Quot) (at level 40, left associativity) : core_scope.
Infix "REM" := (Binary Rem) (at level 40, left associativity) : core_scope.
Infix "DIV" := (Binary Div) (at level 40, left associativity) : core_scope.
Infix "MOD" := (Binary Mod) (at level 40, left associativity) : core_scope.
Infix "^" := (Binary Power) : core_scope.

(** ** Formulas *)

Infix "=" := (Compare Equal) : core_scope.
Infix "<>" := (Compare Unequal) : core_scope.
Infix "<" := (Compare Less) : core_scope.
Infix "<=" := (Compare AtMost) : core_scope.
Infix ">" := (Compare Greater) : core_scope.
Infix ">=" := (Compare AtLeast) : core_scope.
Notation "~ f" := (Not f) : core_scope.
Infix "/\" := (Connect And) : core_scope.
Infix "\/" := (Connect Or) : core_scope.
Infix "AND" := (Connect StrictAnd) (at level 80, right associativity) : core_scope.
Infix "OR" := (Connect StrictOr) (at level 85, right associativity) : core_scope.
Infix "IMPLIES" := (Connect Implies) (at level 90, right associativity) : core_scope.
Infix "<->" := (Connect Iff) : core_scope.
Notation "'ALL' k 'IN' a 'TO' b , f" := (Ranged All k a b f)
  (at level 97, k at level 0, f at level 97) : core_scope.
Notation "'SOME' k 'IN' a 'TO' b , f" := (Ranged Any k a b f)
  (at level 97, k at level 0, f at level 97) : core_scope.
Notation "'ALL' k , f" := (Unbounded All k f)
  (at level 97, k at level 0, f at level 97) : core_scope.
Notation "'SOME' k , f" := (Unbounded Any k f)
  (at level 97, k at level 0, f at level 97) : core_scope.

(** ** Commands *)

Definition Put (p : place) (t : term) : assignment := (place_variable p, Cell (place_indices p) t).
Definition Fills (x : variable) (ks : list binder) (t : term) : assignment := (x, Fill ks t).
Definition Copies (x : variable) (p : place) : assignment :=
  (x, Copy (place_moment p) (place_variable p)).
Coercion Alone (a : assignment) : command := Assign [a].

Infix "::=" := Put (at level 75, no associativity) : core_scope.
Infix "<==" := Copies (at level 75, no associativity) : core_scope.
Infix ";;" := Seq (at level 100, right associativity) : core_scope.

Notation "'IF' f 'THEN' c 'END'" := (If f c Skip) (at level 0, c at level 100) : core_scope.
Notation "'IF' f 'THEN' c 'ELSE' d 'END'" := (If f c d)
  (at level 0, c at level 100, d at level 100) : core_scope.
Notation "'EXIT' l" := (Exit l%positive) (at level 10, l at level 0) : core_scope.
Notation "'RETURN'" := (Exit Return) : core_scope.

Notation "'LOOP' l 'INVARIANT' i 'VARIANT' v 'DO' c 'END'" := (Repeat l%positive [] i v c)
  (at level 0, l at level 0, c at level 100) : core_scope.
Notation "'LOOP' l 'WHILE' f 'INVARIANT' i 'VARIANT' v 'DO' c 'END'" :=
  (While l%positive f [] i v c)
  (at level 0, l at level 0, c at level 100) : core_scope.
Notation "'LOOP' l 'FOR' x way a 'TO' b 'WITHIN' r 'INVARIANT' i 'VARIANT' v 'DO' c 'END'" :=
  (For l%positive x way r a b [] i v c)
  (at level 0, l at level 0, x at level 0, way at level 0, c at level 100) : core_scope.

(** ** Declarations *)

Definition Between (least most : Z) : range := Limits (Some least) (Some most).
Definition From (least : Z) : range := Limits (Some least) None.
Definition UpTo (most : Z) : range := Limits None (Some most).
Coercion Single (r : range) : type := Shape [] r.

Definition Is (x : variable) (t : type) : name * type := (x, t).

Notation
  "'PROCEDURE' 'LOCALS' l 'WRITES' w 'PRE' a 'POST' b 'LEVEL' n 'VARIANT' v 'PROGRESS' g 'BEGIN' c 'END'" :=
  (Procedure l w a b n%N v g c) (at level 0, c at level 100) : core_scope.
Notation "'FUNCTION' xs 'RETURNS' r 'LEVEL' n 'VARIANT' v 'IS' t 'END'" :=
  (Function xs r n%N v t) (at level 0) : core_scope.
