(** * What a certificate says

    Trusted. The final theorem is one of eight definitions of this file, applied to the program,
    with no other premise. Its name starts with [correct], or with [totally_correct] if it claims
    termination. It goes on with [_up_to_assumptions] if the program has an [Assume], and ends in
    [_given_bodies] if a body is missing. The main program is a procedure like any other. *)

From Vouchsafe Require Export Core.Semantics.

Definition unchanged_outside (xs : list variable) (s t : state) : Prop :=
  forall x, ~ In x xs -> t x = s x.

Section Correctness.
  Variable P : program.

  (** The state [s] lies in the types and satisfies the precondition of [p]. *)
  Definition may_start (p : name) (s : state) : Prop := typed P s /\ pass P (precondition P p s).

  (** A run of [p] from [s] to [t] has done what the contract promises. *)
  Definition delivers (p : name) (s t : state) : Prop :=
    typed P t /\
    pass P (postcondition P p s t) /\
    unchanged_outside (writes (procedure_of P p)) s t.

  (** From every state that satisfies the precondition, no run fails, and every run that ends
      satisfies the postcondition. *)
  Definition meets_contract (p : name) : Prop :=
    forall s o, may_start p s -> runs P p s o -> exists t, o = Ended Normally t /\ delivers p s t.

  Definition terminates (p : name) : Prop :=
    forall s, may_start p s -> ends P (entering p s) (routine P p) s.

  (** The first part rules out an empty type, which would make the rest true of no state. *)
  Definition correct : Prop :=
    (exists s, typed P s) /\ (forall f, well_defined P f) /\ (forall p, meets_contract p).

  Definition totally_correct : Prop := correct /\ forall p, terminates p.

  (** ** Programs with [Assume]

      An assumption about an input is false on some runs. It excuses those runs from the point at
      which they reach it, and the theorem still speaks of all the others. *)

  (** Every run that comes to an end delivers, or stops at an assumption that is false. *)
  Definition meets_contract_up_to_assumptions (p : name) : Prop :=
    forall s o, may_start p s -> runs P p s o ->
    o = Failed Assumption \/ exists t, o = Ended Normally t /\ delivers p s t.

  Definition correct_up_to_assumptions : Prop :=
    (exists s, typed P s) /\
    (forall f, well_defined P f) /\
    (forall p, meets_contract_up_to_assumptions p).

  Definition totally_correct_up_to_assumptions : Prop :=
    correct_up_to_assumptions /\ forall p, terminates p.

  (** No run stops at an assumption. This is the premise of the corollary that concludes [correct].
      It is often false, so no certificate rests on it. *)
  Definition assumptions_hold : Prop :=
    forall p s, may_start p s -> ~ runs P p s (Failed Assumption).
End Correctness.

(** ** Programs with missing bodies

    Such a program is a function from the bodies that it lacks. The theorem holds for any bodies
    that meet their contracts, in the same sense in which it says that the others meet theirs. *)

Definition open_program := (name -> command) -> program.

(** The body of [p] is whatever is supplied for it. So the program itself says which procedures are
    supposed correct, and a procedure with a body of its own is never among them. *)
Definition body_missing (U : open_program) (p : name) : Prop :=
  forall bodies, body (procedure_of (U bodies) p) = bodies p.

Definition given_bodies (supposed : program -> name -> Prop) (claimed : program -> Prop)
                        (U : open_program) : Prop :=
  forall bodies, (forall p, body_missing U p -> supposed (U bodies) p) -> claimed (U bodies).

Definition correct_given_bodies : open_program -> Prop :=
  given_bodies meets_contract correct.

Definition totally_correct_given_bodies : open_program -> Prop :=
  given_bodies (fun P p => meets_contract P p /\ terminates P p) totally_correct.

Definition correct_up_to_assumptions_given_bodies : open_program -> Prop :=
  given_bodies meets_contract_up_to_assumptions correct_up_to_assumptions.

Definition totally_correct_up_to_assumptions_given_bodies : open_program -> Prop :=
  given_bodies (fun P p => meets_contract_up_to_assumptions P p /\ terminates P p)
               totally_correct_up_to_assumptions.
