(** The tactics that generated lemmas call. Nothing here is trusted. *)

Set Warnings "-deprecated-from-Coq".
From Coq Require Export ZArith Lia.
From Vouchsafe Require Export Automation.Between.

#[global] Open Scope bool_scope.
#[global] Open Scope Z_scope.

(** The plain automation. *)
Ltac vouch := intros; first [ assumption | Z.to_euclidean_division_equations; lia ].
