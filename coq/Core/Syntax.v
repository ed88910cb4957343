(** * The core language

    Every structured input language is lowered to this one. Trusted: the final theorem is about a
    tree of this syntax.

    Every value is an integer. A Boolean is 0 or 1, and a character or an enumeration literal is
    its position. *)

Set Warnings "-register-all".
(* [Base] gives [Tables]. Its lemmas and tactics are for the files that import this one. *)
From Vouchsafe Require Export Core.Base.

Definition variable := name.
(** The name of a quantified variable. *)
Definition binder := name.
(** The name of a block that [Exit] can leave. *)
Definition label := name.

(** A variable is read at a moment: one of these three, or one that [Remember] marks. *)
Definition moment := name.
Definition Now : moment := 1%positive.
(** On entry of the current procedure. *)
Definition Old : moment := 2%positive.
(** When the callee returned. Only the results of a call read it. *)
Definition Returned : moment := 3%positive.

(** ** Types *)

(** The integers between two limits, either of which may be missing. *)
Record range := Limits { low : option Z; high : option Z }.

Inductive bound :=
| Fixed (n : Z)
| Held (x : variable).

(** A scalar is an array with no dimensions. *)
Record type := Shape { dimensions : list (bound * bound); cell : range }.

(** ** Expressions *)

(** The ways in which a run can fail. *)
Inductive failure :=
| Range | Overflow | Index | Division
| Assertion | Precondition | Postcondition | InvariantEntry | InvariantKept | Variant
| Aliasing | Progress | Abort | Indefinite | Initialisation
(** What [Assume] took on trust is false. *)
| Assumption
(** The tree breaks a rule of the core, such as one index for each dimension. *)
| Malformed.

Inductive unary := Negate | Abs.

(** [Quot] truncates and [Div] floors. [Rem] has the dividend's sign and [Mod] the divisor's. *)
Inductive binary :=
| Add | Subtract | Multiply | Quot | Rem | Div | Mod | Power
| Min | Max | BitAnd | BitOr | BitXor.

Inductive relation := Equal | Unequal | Less | AtMost | Greater | AtLeast.

(** [And], [Or] and [Implies] evaluate their right side only when it matters. The others evaluate
    both. *)
Inductive connective := And | Or | Implies | StrictAnd | StrictOr | Iff.

Inductive quantifier := All | Any.

Inductive term :=
| Number (n : Z)
| Read (m : moment) (x : variable) (indices : list term)
| Bound (k : binder)
| Unary (op : unary) (a : term)
| Binary (op : binary) (a b : term)
| Cond (test : formula) (a b : term)
(** A logic function. The argument [(ks, t)] is the array whose cell at [ks] is [t]. *)
| Apply (f : name) (arguments : list (list binder * term))
(** The value of [a], which must lie in [r]. *)
| Within (why : failure) (r : range) (a : term)
(** The value of [a], once [proviso] is found to hold. *)
| Provided (why : failure) (proviso : formula) (a : term)

with formula :=
| Truth (b : bool)
| Compare (op : relation) (a b : term)
| Not (f : formula)
| Connect (op : connective) (f g : formula)
| Ranged (q : quantifier) (k : binder) (first last : term) (f : formula)
| Unbounded (q : quantifier) (k : binder) (f : formula).

(** ** Commands *)

Inductive source :=
(** A value, for the cell at these indices. *)
| Cell (indices : list term) (t : term)
(** A value for each cell within the bounds. *)
| Fill (ks : list binder) (t : term)
(** All the cells of another variable. *)
| Copy (m : moment) (y : variable).

Definition assignment := (variable * source)%type.

(** An assertion is a list of clauses, which are checked in order. A variant is a list of terms,
    compared lexicographically; the empty list stands for none. *)
Inductive command :=
| Skip
| Seq (c1 c2 : command)
(** Simultaneous: all that stands on the right is read first. *)
| Assign (assignments : list assignment)
| Havoc (x : variable)
| Assert (why : failure) (clauses : list formula)
| Assume (f : formula)
(** An assertion, after which a proof knows nothing else of [forgets]. *)
| Cut (forgets : list variable) (clauses : list formula)
| If (test : formula) (c1 c2 : command)
| Choose (c1 c2 : command)
| Labelled (l : label) (c : command)
| Exit (l : label)
| Remember (m : moment) (c : command)
(** Repeats until an [Exit] leaves it. A proof forgets [forgets] at its head, beside what the body
    writes. *)
| Loop (forgets : list variable) (invariant : list formula) (variant : list term) (body : command)
| Call (p : name) (arguments results : list assignment).

(** ** Programs

    Subprograms that call each other in a cycle share a level, and any other callee has a lower
    one. *)

Record function := Function {
  parameters : list variable;
  result : range;
  function_level : N;
  function_variant : list term;
  definiens : term
}.

Record procedure := Procedure {
  (** Parameters and local variables: each call has its own. *)
  locals : list variable;
  (** All that the body may write. *)
  writes : list variable;
  pre : list formula;
  post : list formula;
  level : N;
  variant : list term;
  (** What holds at each call of a procedure, between its entry ([Now]) and ours ([Old]). *)
  progress : list (name * formula);
  body : command
}.

Record declarations := Declarations { types : table type; functions : table function }.

Record program := Program { declared :> declarations; procedures : table procedure }.

Definition Integers : range := Limits None None.

Definition type_of (d : declarations) : variable -> type := find (Shape [] Integers) (types d).

Definition function_of (d : declarations) : name -> function :=
  find (Function [] Integers 0 [] (Number 0)) (functions d).

Definition procedure_of (P : program) : name -> procedure :=
  find (Procedure [] [] [] [] 0 [] [] Skip) (procedures P).
