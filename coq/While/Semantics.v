(** * The natural semantics of While

    What a command does, as a relation between the state in which it starts and the way in which
    it ends. This file is trusted: it is what "run" means in a certificate. *)

From Vouchsafe Require Export While.Notations.

(** ** States *)

Definition state := name -> Z.

(** The slides' s[x |-> n]. *)
Definition update (s : state) (x : name) (n : Z) : state :=
  fun y => if Pos.eqb y x then n else s y.

(** ** Expressions

    [defined] says that evaluation meets no error, and [value] gives the result when it does not.
    [Course.Expressions] shows that together they are the slides' rules for expressions. *)

(** [/] and [mod] floor, and [0 ^ 0] is 1. *)
Definition operate (op : operator) (m n : Z) : Z :=
  match op with
  | Plus => m + n
  | Minus => m - n
  | Times => m * n
  | Divide => m / n
  | Modulo => m mod n
  | Power => m ^ n
  end.

(** What an operator demands of its right operand. *)
Definition allowed (op : operator) (n : Z) : Prop :=
  match op with
  | Plus | Minus | Times => True
  | Divide | Modulo => n <> 0
  | Power => 0 <= n
  end.

Fixpoint value (s : state) (e : expr) : Z :=
  match e with
  | Num n => n
  | Var x => s x
  | Neg a => - value s a
  | Op op a b => operate op (value s a) (value s b)
  end.

Fixpoint defined (s : state) (e : expr) : Prop :=
  match e with
  | Num _ | Var _ => True
  | Neg a => defined s a
  | Op op a b => defined s a /\ defined s b /\ allowed op (value s b)
  end.

(** ** Formulas

    In the same way, [meaningful] says that a formula meets no error, and [truth] is its result. *)

Definition related (cmp : comparator) (m n : Z) : Prop :=
  match cmp with
  | Equal => m = n
  | Unequal => m <> n
  | Less => m < n
  | AtMost => m <= n
  | Greater => m > n
  | AtLeast => m >= n
  end.

Fixpoint truth (s : state) (f : formula) : Prop :=
  match f with
  | Truth b => if b then True else False
  | Compare cmp a b => related cmp (value s a) (value s b)
  | Not g => ~ truth s g
  | And g h => truth s g /\ truth s h
  | Or g h => truth s g \/ truth s h
  | Implies g h => truth s g -> truth s h
  | Iff g h => truth s g <-> truth s h
  | ForAll x g => forall n, truth (update s x n) g
  | ThereIs x g => exists n, truth (update s x n) g
  end.

(** [&&], [||] and [=>] look at their right side only when it matters. *)
Fixpoint meaningful (s : state) (f : formula) : Prop :=
  match f with
  | Truth _ => True
  | Compare _ a b => defined s a /\ defined s b
  | Not g => meaningful s g
  | And g h | Implies g h => meaningful s g /\ (truth s g -> meaningful s h)
  | Or g h => meaningful s g /\ (~ truth s g -> meaningful s h)
  | Iff g h => meaningful s g /\ meaningful s h
  | ForAll x g | ThereIs x g => forall n, meaningful (update s x n) g
  end.

(** [f] evaluates to true. That it evaluates to false is [holds s <( !f )>]. *)
Definition holds (s : state) (f : formula) : Prop := meaningful s f /\ truth s f.

(** ** Variants *)

(** The lexicographic order, in which the component that falls must have been at least 0. *)
Fixpoint below (new old : list Z) : Prop :=
  match new, old with
  | n :: new', o :: old' => 0 <= o /\ n < o \/ n = o /\ below new' old'
  | _, _ => False
  end.

(** What a round from [s] to [s'] owes to the variant [V]: nothing, if the loop has none. *)
Definition falls (V : list expr) (s s' : state) : Prop :=
  V = [] \/
  Forall (defined s) V /\ Forall (defined s') V /\ below (map (value s') V) (map (value s) V).

(** ** Commands *)

(** [Failed] is the slides' bottom. A run that goes on for ever has no outcome. *)
Inductive outcome := Done (s : state) | Failed.

(** [exec env c s o] is the slides' <c, s> ~> o. Annotations are checked as the run meets them;
    where none is written, the premises about them are trivially true. *)
Inductive exec (env : environment) : command -> state -> outcome -> Prop :=

(** (skip) changes nothing. *)
| ns_skip s :
    exec env <{ skip }> s (Done s)

(** (assign) stores the value of the expression. *)
| ns_assign x e s :
    defined s e ->
    exec env <{ x := e }> s (Done (update s x (value s e)))

(** (seq) starts the second command where the first one ended. *)
| ns_seq c1 c2 s s' o :
    exec env c1 s (Done s') ->
    exec env c2 s' o ->
    exec env <{ c1; c2 }> s o

(** (if-then) and (if-else) run the branch that the test picks. *)
| ns_if_then b c1 c2 s o :
    holds s b ->
    exec env c1 s o ->
    exec env <{ if b then c1 else c2 }> s o
| ns_if_else b c1 c2 s o :
    holds s <( !b )> ->
    exec env c2 s o ->
    exec env <{ if b then c1 else c2 }> s o

(** (while-false) leaves the loop. *)
| ns_while_false b I V c s :
    holds s I ->
    holds s <( !b )> ->
    exec env (While b I V c) s (Done s)

(** (while-true) runs one round, and then the whole loop again. *)
| ns_while_true b I V c s s' o :
    holds s I ->
    holds s b ->
    exec env c s (Done s') ->
    falls V s s' ->
    exec env (While b I V c) s' o ->
    exec env (While b I V c) s o

(** (ndet-l) and (ndet-r) run either side. *)
| ns_ndet_l c1 c2 s o :
    exec env c1 s o ->
    exec env <{ c1 or c2 }> s o
| ns_ndet_r c1 c2 s o :
    exec env c2 s o ->
    exec env <{ c1 or c2 }> s o

(** (assert) is [skip] when its formula holds. *)
| ns_assert f s :
    holds s f ->
    exec env <{ assert f }> s (Done s)

(** (call) runs the procedure's body between the two halves of its contract. *)
| ns_call p callee s s' :
    env p = Some callee ->
    holds s (requires callee) ->
    exec env (body callee) s (Done s') ->
    holds s' (ensures callee) ->
    exec env <{ call p }> s (Done s')

(** (abort) always fails. *)
| ns_abort s :
    exec env <{ abort }> s Failed

(** The other ways to fail: one for each premise above that can go wrong. *)
| fail_assign x e s :
    ~ defined s e ->
    exec env <{ x := e }> s Failed
| fail_seq c1 c2 s :
    exec env c1 s Failed ->
    exec env <{ c1; c2 }> s Failed
| fail_if b c1 c2 s :
    ~ meaningful s b ->
    exec env <{ if b then c1 else c2 }> s Failed
| fail_invariant b I V c s :
    ~ holds s I ->
    exec env (While b I V c) s Failed
| fail_test b I V c s :
    holds s I ->
    ~ meaningful s b ->
    exec env (While b I V c) s Failed
| fail_round b I V c s :
    holds s I ->
    holds s b ->
    exec env c s Failed ->
    exec env (While b I V c) s Failed
| fail_variant b I V c s s' :
    holds s I ->
    holds s b ->
    exec env c s (Done s') ->
    ~ falls V s s' ->
    exec env (While b I V c) s Failed
| fail_assert f s :
    ~ holds s f ->
    exec env <{ assert f }> s Failed
| fail_undeclared p s :
    env p = None ->
    exec env <{ call p }> s Failed
| fail_requires p callee s :
    env p = Some callee ->
    ~ holds s (requires callee) ->
    exec env <{ call p }> s Failed
| fail_body p callee s :
    env p = Some callee ->
    holds s (requires callee) ->
    exec env (body callee) s Failed ->
    exec env <{ call p }> s Failed
| fail_ensures p callee s s' :
    env p = Some callee ->
    holds s (requires callee) ->
    exec env (body callee) s (Done s') ->
    ~ holds s' (ensures callee) ->
    exec env <{ call p }> s Failed.

(** ** Termination

    [terminates env c s]: no run of [c] from [s] is infinite. With [or], it would not be enough
    that some run ends. Each rule asks it of all that can run next, and a derivation is well
    founded. [Course.Equivalence] shows that there is then no infinite sequence of steps. *)
Inductive terminates (env : environment) : command -> state -> Prop :=
| ends_skip s : terminates env <{ skip }> s
| ends_assign x e s : terminates env <{ x := e }> s
| ends_abort s : terminates env <{ abort }> s
| ends_assert f s : terminates env <{ assert f }> s
| ends_seq c1 c2 s :
    terminates env c1 s ->
    (forall s', exec env c1 s (Done s') -> terminates env c2 s') ->
    terminates env <{ c1; c2 }> s
| ends_if b c1 c2 s :
    (holds s b -> terminates env c1 s) ->
    (holds s <( !b )> -> terminates env c2 s) ->
    terminates env <{ if b then c1 else c2 }> s
| ends_while b I V c s :
    (holds s b -> terminates env c s) ->
    (forall s', holds s b -> exec env c s (Done s') -> falls V s s' ->
                terminates env (While b I V c) s') ->
    terminates env (While b I V c) s
| ends_ndet c1 c2 s :
    terminates env c1 s ->
    terminates env c2 s ->
    terminates env <{ c1 or c2 }> s
| ends_call p s :
    (forall callee, env p = Some callee -> terminates env (body callee) s) ->
    terminates env <{ call p }> s.
