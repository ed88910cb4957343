(** * Quantifiers over a range of integers, as Boolean functions

    Trusted: they give the test of a conditional term its value. Proofs need only [BetweenFacts],
    so [simpl] leaves the functions folded. *)

Set Warnings "-deprecated-from-Coq".
From Coq Require Import ZArith.
Local Open Scope Z_scope.

(** [p] holds of the [count] integers from [lo] on. *)
Fixpoint all_from (count : nat) (lo : Z) (p : Z -> bool) : bool :=
  match count with
  | O => true
  | S rest => if p lo then all_from rest (lo + 1) p else false
  end.

Definition all_between (lo hi : Z) (p : Z -> bool) : bool :=
  all_from (Z.to_nat (hi - lo + 1)) lo p.

Definition some_between (lo hi : Z) (p : Z -> bool) : bool :=
  negb (all_between lo hi (fun k => negb (p k))).

Arguments all_between : simpl never.
Arguments some_between : simpl never.
