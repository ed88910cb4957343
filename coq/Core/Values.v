(** * The value of a term and the truth of a formula

    Trusted. Here every expression has a value; [Checks] says when evaluating it fails instead. *)

From Vouchsafe Require Export Core.Syntax Core.Between.

(** What a variable holds: a number for each list of indices. A scalar is read at [[]]. *)
Definition cells := list Z -> Z.
Definition state := variable -> cells.
(** The state at each moment. *)
Definition history := moment -> state.
(** The values of quantified variables. *)
Definition bindings := binder -> Z.
(** A meaning for each logic function. *)
Definition interpretation := name -> list cells -> Z.

Definition unbound : bindings := fun _ => 0.

Fixpoint bind (ks : list binder) (indices : list Z) (b : bindings) : bindings :=
  match ks with
  | [] => b
  | k :: ks => bind ks (tl indices) (update b k (hd 0 indices))
  end.

Definition contains (r : range) (n : Z) : Prop :=
  match low r, high r with
  | Some least, Some most => least <= n <= most
  | Some least, None => least <= n
  | None, Some most => n <= most
  | None, None => True
  end.

(** The value of [r] that is nearest to [n]. *)
Definition clamp (r : range) (n : Z) : Z :=
  let capped := match high r with Some most => Z.min most n | None => n end in
  match low r with Some least => Z.max least capped | None => capped end.

Definition apply_unary (op : unary) (a : Z) : Z :=
  match op with Negate => - a | Abs => Z.abs a end.

Definition apply_binary (op : binary) (a b : Z) : Z :=
  match op with
  | Add => a + b | Subtract => a - b | Multiply => a * b
  | Quot => Z.quot a b | Rem => Z.rem a b | Div => a / b | Mod => a mod b
  | Power => a ^ b | Min => Z.min a b | Max => Z.max a b
  | BitAnd => Z.land a b | BitOr => Z.lor a b | BitXor => Z.lxor a b
  end.

Definition relates (op : relation) (a b : Z) : Prop :=
  match op with
  | Equal => a = b | Unequal => a <> b
  | Less => a < b | AtMost => a <= b | Greater => a > b | AtLeast => a >= b
  end.

Definition compares (op : relation) (a b : Z) : bool :=
  match op with
  | Equal => a =? b | Unequal => negb (a =? b)
  | Less => a <? b | AtMost => a <=? b | Greater => a >? b | AtLeast => a >=? b
  end.

Definition connects (op : connective) (A B : Prop) : Prop :=
  match op with
  | And | StrictAnd => A /\ B
  | Or | StrictOr => A \/ B
  | Implies => A -> B
  | Iff => A <-> B
  end.

Definition combines (op : connective) (a b : bool) : bool :=
  match op with
  | And | StrictAnd => a && b
  | Or | StrictOr => a || b
  | Implies => implb a b
  | Iff => eqb a b
  end.

(** Whether the truth of a formula can be computed. *)
Fixpoint bounded (f : formula) : bool :=
  match f with
  | Truth _ | Compare _ _ _ => true
  | Not f | Ranged _ _ _ _ f => bounded f
  | Connect _ f g => bounded f && bounded g
  | Unbounded _ _ _ => false
  end.

Section Values.
  Variables (F : interpretation) (h : history).

  Fixpoint value (b : bindings) (t : term) : Z :=
    match t with
    | Number n => n
    | Read m x indices => h m x (map (value b) indices)
    | Bound k => b k
    | Unary op t => apply_unary op (value b t)
    | Binary op t u => apply_binary op (value b t) (value b u)
    | Cond f t u => if truth b f then value b t else value b u
    | Apply f arguments =>
        F f (map (fun a indices => value (bind (fst a) indices b) (snd a)) arguments)
    | Within _ _ t | Provided _ _ t => value b t
    end

  (** The test of a conditional term, which [Checks] demands to be [bounded]. *)
  with truth (b : bindings) (f : formula) : bool :=
    match f with
    | Truth answer => answer
    | Compare op t u => compares op (value b t) (value b u)
    | Not f => negb (truth b f)
    | Connect op f g => combines op (truth b f) (truth b g)
    | Ranged All k t u f => all_between (value b t) (value b u) (fun n => truth (update b k n) f)
    | Ranged Any k t u f => some_between (value b t) (value b u) (fun n => truth (update b k n) f)
    | Unbounded _ _ _ => false
    end.

  Fixpoint holds (b : bindings) (f : formula) : Prop :=
    match f with
    | Truth answer => if answer then True else False
    | Compare op t u => relates op (value b t) (value b u)
    | Not f => ~ holds b f
    | Connect op f g => connects op (holds b f) (holds b g)
    | Ranged All k t u f => forall n, value b t <= n <= value b u -> holds (update b k n) f
    | Ranged Any k t u f => exists n, value b t <= n <= value b u /\ holds (update b k n) f
    | Unbounded All k f => forall n, holds (update b k n) f
    | Unbounded Any k f => exists n, holds (update b k n) f
    end.
End Values.

(** Variants are ordered lexicographically, and the part that falls must have been at least 0. *)
Fixpoint falls (new old : list Z) : bool :=
  match new, old with
  | n :: new, o :: old =>
      Nat.eqb (length new) (length old) && ((0 <=? o) && (n <? o) || (n =? o) && falls new old)
  | _, _ => false
  end.
