(** * What a certificate says

    Trusted. The final theorem of a program [P] is [correct P] or [totally_correct P]. The main program is a procedure
    like any other. *)

From Vouchsafe Require Export Core.Semantics.

Definition unchanged_outside (xs : list variable) (s t : state) : Prop := forall x, ~ In x xs -> t x = s x.

Section Correctness.
  Variable P : program.

  Definition may_start (p : name) (s : state) : Prop := typed P s /\ pass P (precondition P p s).

  Definition delivers (p : name) (s t : state) : Prop :=
    typed P t /\ pass P (postcondition P p s t) /\ unchanged_outside (writes (procedure_of P p)) s t.

  (** From every state that satisfies the precondition, no run fails, and every run that ends satisfies the
      postcondition. *)
  Definition meets_contract (p : name) : Prop :=
    forall s o, may_start p s -> runs P p s o -> exists t, o = Ended Normally t /\ delivers p s t.

  Definition terminates (p : name) : Prop :=
    forall s, may_start p s -> ends P (entering p s) (routine P p) s.

  (** The first part rules out an empty type, which would make the rest true of no state. *)
  Definition correct : Prop :=
    (exists s, typed P s) /\ (forall f, well_defined P f) /\ (forall p, meets_contract p).

  Definition totally_correct : Prop := correct /\ forall p, terminates p.

  (** The hypothesis of a program with [Assume]: the formula holds whenever a run gets there. *)
  Definition assumptions_hold : Prop := forall p s, may_start p s -> ~ runs P p s (Failed Assumption).
End Correctness.
