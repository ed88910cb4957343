(** * What a While certificate says

    This file is trusted. The final theorem about a program [w] is [partially_correct w], or
    [totally_correct w] when termination is claimed. *)

From Vouchsafe Require Export While.Semantics.

Definition assertion := state -> Prop.

(** The run did not fail, and [Q] is true of its last state. *)
Definition ends_in (Q : assertion) (o : outcome) : Prop :=
  match o with
  | Done s => Q s
  | Failed => False
  end.

(** From a state in [P], no run of [c] fails, and every run that ends does so in [Q]. *)
Definition valid (env : environment) (P : assertion) (c : command) (Q : assertion) : Prop :=
  forall s o, P s -> exec env c s o -> ends_in Q o.

(** Moreover, no run is infinite. *)
Definition totally_valid (env : environment) (P : assertion) (c : command) (Q : assertion)
    : Prop :=
  valid env P c Q /\ forall s, P s -> terminates env c s.

(** The states in which a formula holds. *)
Definition meaning (f : formula) : assertion := fun s => holds s f.

(** A run of the program checks the postcondition at its end, as it checks every annotation. *)
Definition whole (w : program) : command := Seq (main w) (Assert (postcondition w)).

Definition partially_correct (w : program) : Prop :=
  valid (procedures w) (meaning (precondition w)) (whole w) (meaning (postcondition w)).

Definition totally_correct (w : program) : Prop :=
  totally_valid (procedures w) (meaning (precondition w)) (whole w) (meaning (postcondition w)).
