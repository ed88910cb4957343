(** * Loops as people write them

    Trusted, as part of the syntax. [Exit l] leaves a loop, and inside it the moment [l] is the
    state before it. *)

From Vouchsafe Require Export Core.Checks.

(** Says which variable, at which moment, each read stands for. *)
Definition view := moment -> variable -> moment * variable.

(** The same value, read through a view, without the checks that [Within] and [Provided] add. *)
Fixpoint rename (v : view) (t : term) : term :=
  match t with
  | Number _ | Bound _ => t
  | Read m x indices => Read (fst (v m x)) (snd (v m x)) (map (rename v) indices)
  | Unary op t => Unary op (rename v t)
  | Binary op t u => Binary op (rename v t) (rename v u)
  | Cond f t u => Cond (rename_formula v f) (rename v t) (rename v u)
  | Apply f arguments => Apply f (map (fun a => (fst a, rename v (snd a))) arguments)
  | Within _ _ t | Provided _ _ t => rename v t
  end

with rename_formula (v : view) (f : formula) : formula :=
  match f with
  | Truth _ => f
  | Compare op t u => Compare op (rename v t) (rename v u)
  | Not f => Not (rename_formula v f)
  | Connect op f g => Connect op (rename_formula v f) (rename_formula v g)
  | Ranged q k t u f => Ranged q k (rename v t) (rename v u) (rename_formula v f)
  | Unbounded q k f => Unbounded q k (rename_formula v f)
  end.

(** The value that a term had at a moment. *)
Definition earlier (m : moment) : term -> term :=
  rename (fun m' x => (if Pos.eqb m' Now then m else m', x)).

Definition Store (x : variable) (t : term) : command := Assign [(x, Cell [] t)].

Definition Repeat (l : label) forgets invariant variant (c : command) : command :=
  Labelled l (Remember l (Loop forgets invariant variant c)).

Definition While (l : label) (test : formula) forgets invariant variant (c : command) : command :=
  Repeat l forgets invariant variant (If test c (Exit l)).

Inductive direction := Upward | Downward.

(** The limits are evaluated once, and unless the range is empty they must lie in [r]. At the head
    the counter holds the next value, so it ends one past the range; over an empty range it stays
    at the start. *)
Definition For (l : label) (x : variable) (way : direction) (r : range) (least most : term)
               forgets invariant variant (c : command) : command :=
  let ordered {A} (f : term -> term -> A) t u :=
    match way with Upward => f t u | Downward => f u t end in
  let first := ordered (fun t _ => t) (earlier l least) (earlier l most) in
  let last := ordered (fun _ u => u) (earlier l least) (earlier l most) in
  let before := ordered (Compare AtMost) in
  let after t := Binary (match way with Upward => Add | Downward => Subtract end) t (Number 1) in
  let counter := Read Now x [] in
  let inside t := lies_in r (earlier Now t) in
  let in_bounds :=
    Connect And (before first counter)
                (Connect Or (before counter (after last)) (Compare Equal counter first)) in
  Labelled l (Remember l
    (Seq (Assert Range [Connect Implies (Compare AtMost least most)
                                        (Connect And (inside least) (inside most))])
    (Seq (Store x first)
         (Loop forgets (in_bounds :: invariant)
               (match variant with
                | [] => [ordered (Binary Subtract) last counter]
                | _ => variant
                end)
               (If (before counter last) (Seq c (Store x (after counter))) (Exit l)))))).
