(** * The syntax of While

    One syntax serves both the course and the programs that are read from [.while] files.
    [Notations] lets it be written much as in those files. This file is trusted: a certificate
    is about a tree of these types. *)

Set Warnings "-deprecated-from-Coq".
From Coq Require Export ZArith List.
Export ListNotations.
Open Scope Z_scope.

(** Variables and procedures are named by numbers. A program starts by giving them readable
    names: [Definition x : name := 1%positive]. *)
Definition name := positive.

Inductive operator := Plus | Minus | Times | Divide | Modulo | Power.

Inductive expr :=
| Num (n : Z)
| Var (x : name)
| Neg (e : expr)
| Op (op : operator) (left right : expr).

Inductive comparator := Equal | Unequal | Less | AtMost | Greater | AtLeast.

(** Tests and annotations are both formulas. In a source file a test has no quantifier. *)
Inductive formula :=
| Truth (b : bool)
| Compare (cmp : comparator) (left right : expr)
| Not (f : formula)
| And (f g : formula)
| Or (f g : formula)
| Implies (f g : formula)
| Iff (f g : formula)
| ForAll (x : name) (f : formula)
| ThereIs (x : name) (f : formula).

(** A loop carries an invariant, which is [true] if none was written, and a variant, which is a
    list of expressions and is empty if none was written. *)
Inductive command :=
| Skip
| Assign (x : name) (e : expr)
| Seq (first second : command)
| If (test : formula) (yes no : command)
| While (test invariant : formula) (measure : list expr) (round : command)
| Stop
| Choice (left right : command)
| Assert (f : formula)
| Call (p : name).

Record procedure := { contract : option (formula * formula); body : command }.

Definition requires (p : procedure) : formula :=
  match contract p with Some (f, _) => f | None => Truth true end.

Definition ensures (p : procedure) : formula :=
  match contract p with Some (_, f) => f | None => Truth true end.

Inductive declaration :=
| DeclareVar (x : name) (e : expr)
| DeclareProc (p : name) (definition : procedure).

Record program := {
  precondition : formula;
  declarations : list declaration;
  commands : command;
  postcondition : formula
}.

(** What the names of procedures stand for. *)
Definition environment := name -> option procedure.

Definition no_procedures : environment := fun _ => None.

Fixpoint declared (ds : list declaration) (p : name) : option procedure :=
  match ds with
  | [] => None
  | DeclareVar _ _ :: rest => declared rest p
  | DeclareProc q definition :: rest => if Pos.eqb p q then Some definition else declared rest p
  end.

Definition procedures (w : program) : environment := declared (declarations w).

(** [var x := e] is an assignment that runs before the commands. *)
Fixpoint initialised (ds : list declaration) (c : command) : command :=
  match ds with
  | [] => c
  | DeclareVar x e :: rest => Seq (Assign x e) (initialised rest c)
  | DeclareProc _ _ :: rest => initialised rest c
  end.

Definition main (w : program) : command := initialised (declarations w) (commands w).
