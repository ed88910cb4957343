From Vouchsafe Require Sunrise.Recursion.

Module call_paths'.
  Import Core.Notations Vouchsafe.Sunrise.Conditions.
  Local Open Scope core_scope.
  (** Each recursive procedure, the variables that its clauses mention, and its variant. *)
  Definition recursions : list recursion :=
    {{ recursions }}.
  (** The procedures that assert the conditions of the paths. *)
  Definition statements : list name :=
    {{ statements }}.
End call_paths'.

