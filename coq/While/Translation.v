(** * From While to the core language

    The core's generator runs on the result. None of this is trusted: [TranslationProof] shows that
    a While program is correct if its translation is. *)

From Vouchsafe Require Import Core.Derived.
From Vouchsafe Require While.Syntax.

Module W := While.Syntax.

(** ** Expressions

    [scope] lists the variables that a quantifier binds. *)

Definition binary_of (op : W.operator) : binary :=
  match op with
  | W.Plus => Add | W.Minus => Subtract | W.Times => Multiply
  | W.Divide => Div | W.Modulo => Mod | W.Power => Power
  end.

Definition relation_of (cmp : W.comparator) : relation :=
  match cmp with
  | W.Equal => Equal | W.Unequal => Unequal
  | W.Less => Less | W.AtMost => AtMost | W.Greater => Greater | W.AtLeast => AtLeast
  end.

Fixpoint term_of (scope : list name) (e : W.expr) : term :=
  match e with
  | W.Num n => Number n
  | W.Var x => if member x scope then Bound x else Read Now x []
  | W.Neg a => Unary Negate (term_of scope a)
  | W.Op op a b => Binary (binary_of op) (term_of scope a) (term_of scope b)
  end.

Fixpoint formula_of (scope : list name) (f : W.formula) : formula :=
  match f with
  | W.Truth b => Truth b
  | W.Compare cmp a b => Compare (relation_of cmp) (term_of scope a) (term_of scope b)
  | W.Not g => Not (formula_of scope g)
  | W.And g h => Connect And (formula_of scope g) (formula_of scope h)
  | W.Or g h => Connect Or (formula_of scope g) (formula_of scope h)
  | W.Implies g h => Connect Implies (formula_of scope g) (formula_of scope h)
  | W.Iff g h => Connect Iff (formula_of scope g) (formula_of scope h)
  | W.ForAll x g => Unbounded All x (formula_of (x :: scope) g)
  | W.ThereIs x g => Unbounded Any x (formula_of (x :: scope) g)
  end.

(** Each conjunct of an annotation gives a condition of its own. *)
Fixpoint clauses_of (f : W.formula) : list formula :=
  match f with
  | W.Truth true => []
  | W.And g h => clauses_of g ++ clauses_of h
  | _ => [formula_of [] f]
  end.

(** ** Commands and programs *)

(** What the core wants to be told and then checks for itself, so that any advice is sound. *)
Record advice := Advice {
  (** What a proof forgets at the head of every loop. All variables give the textbook's rule. *)
  forgotten : list name;
  (** For each procedure of the core, its level and what it writes. *)
  summaries : list (name * (N * list name))
}.

(** The main program is the core's first procedure, and the declared ones follow. *)
Definition Main : name := 1%positive.
Definition routine_of (p : name) : name := Pos.succ p.

(** An exit leaves the innermost block of its label, so all loops can share one. *)
Definition Break : label := 4%positive.

Definition Fail : command := Assert Abort [Truth false].

Section Translation.
  Variables (told : advice) (w : W.program).

  Fixpoint command_of (call : name -> command) (c : W.command) : command :=
    match c with
    | W.Skip => Skip
    | W.Assign x e => Store x (term_of [] e)
    | W.Seq c1 c2 => Seq (command_of call c1) (command_of call c2)
    | W.If b c1 c2 => If (formula_of [] b) (command_of call c1) (command_of call c2)
    | W.While b Inv V c =>
        While Break (formula_of [] b) (forgotten told) (clauses_of Inv) (map (term_of []) V) (command_of call c)
    | W.Stop => Fail
    | W.Choice c1 c2 => Choose (command_of call c1) (command_of call c2)
    | W.Assert f => Assert Assertion (clauses_of f)
    | W.Call p => call p
    end.

  (** A procedure without a contract is inlined. Only a recursive one can exhaust the [depth], and
      then the translation fails where the program might not. *)
  Fixpoint call_of (depth : nat) (p : name) : command :=
    match W.procedures w p, depth with
    | Some {| W.contract := Some _ |}, _ => Call (routine_of p) [] []
    | Some callee, S depth => command_of (call_of depth) (W.body callee)
    | _, _ => Fail
    end.

  Definition procedure_for (q : name) (requires ensures : W.formula) (c : W.command) : procedure :=
    let summary := find (0%N, []) (tabulate (summaries told)) q in
    Procedure [] (snd summary) (clauses_of requires) (clauses_of ensures) (fst summary) [] []
              (command_of (call_of (length (W.declarations w))) c).

  Fixpoint contracted (ds : list W.declaration) : list (name * procedure) :=
    match ds with
    | [] => []
    | W.DeclareProc p {| W.contract := Some (requires, ensures); W.body := c |} :: rest =>
        (routine_of p, procedure_for (routine_of p) requires ensures c) :: contracted rest
    | _ :: rest => contracted rest
    end.

  Definition translate : program :=
    Program (Declarations Leaf Leaf)
            (tabulate ((Main, procedure_for Main (W.precondition w) (W.postcondition w) (W.main w))
                       :: contracted (W.declarations w))).
End Translation.
