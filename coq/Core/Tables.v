(** * Names, and tables that have them as keys

    Trusted, since the semantics looks declarations up with [find]. *)

Set Warnings "-deprecated-from-Coq".
From Coq Require Export Bool ZArith List.
Export ListNotations.
#[global] Open Scope Z_scope.

(** Every name is a positive number, which is quick to compare. *)
Definition name := positive.

(** The function [f], with the value [v] at [x]. *)
Definition update {A} (f : name -> A) (x : name) (v : A) : name -> A :=
  fun y => if Pos.eqb y x then v else f y.

Definition member (x : name) (xs : list name) : bool := existsb (Pos.eqb x) xs.

Definition subset (xs ys : list name) : bool := forallb (fun x => member x ys) xs.

Definition without (xs ys : list name) : list name := filter (fun x => negb (member x ys)) xs.

(** A trie over the bits of a name, lowest first. *)
Inductive table (A : Type) :=
| Leaf
| Branch (even : table A) (here : option A) (odd : table A).
Arguments Leaf {A}.
Arguments Branch {A}.

Fixpoint find {A} (default : A) (t : table A) (x : name) : A :=
  match t, x with
  | Branch _ (Some v) _, xH => v
  | Branch even _ _, xO y => find default even y
  | Branch _ _ odd, xI y => find default odd y
  | _, _ => default
  end.

Fixpoint insert {A} (x : name) (v : A) (t : table A) : table A :=
  let '(even, here, odd) :=
    match t with Leaf => (Leaf, None, Leaf) | Branch e h o => (e, h, o) end in
  match x with
  | xH => Branch even (Some v) odd
  | xO y => Branch (insert y v even) here odd
  | xI y => Branch even here (insert y v odd)
  end.

(** Of two entries for one name, the first counts. *)
Definition tabulate {A} (entries : list (name * A)) : table A :=
  fold_right (fun entry => insert (fst entry) (snd entry)) Leaf entries.

Fixpoint keys {A} (t : table A) : list name :=
  match t with
  | Leaf => []
  | Branch even here odd => (if here then [xH] else []) ++ map xO (keys even) ++ map xI (keys odd)
  end.
