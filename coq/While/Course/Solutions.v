(** * Exercises

    Prove each statement. They come in the order of the library's files. *)

From Vouchsafe Require Import While.Course.Arithmetic While.Course.Compiler
  While.Course.Equivalence While.Course.Generator.

Definition x : name := 1%positive.
Definition y : name := 2%positive.
Definition n : name := 3%positive.

Definition zeros : state := fun _ => 0.

(** ** 1. A derivation tree

    Build it from the rules of [Semantics]. [eapply] lets Coq work out the states. *)
Example two_assignments : exists s, exec no_procedures <{ x := 2; y := x * 3 }> zeros (Done s) /\ s y = 6.
Proof. (* solution *)
  eexists. split.
  - eapply ns_seq; now apply ns_assign.
  - reflexivity.
Qed.

(** ** 2. Small steps

    Reduce [x := x + 1] to [skip], one rule of [SmallStep] at a time. *)
Example increment_steps : steps no_procedures (At <{ x := x + 1 }> zeros) (At <{ skip }> (update zeros x 1)).
Proof. (* solution *)
  eapply steps_more; [apply sos_assign_1, sos_op_l, sos_var|].
  eapply steps_more; [now apply sos_assign_1, sos_op|].
  eapply steps_more; [apply sos_assign_2|].
  apply steps_none.
Qed.

(** ** 3. Sequence is associative

    Take the derivation apart with [inversion], and do not forget the runs that fail. *)
Theorem seq_associative env c1 c2 c3 s o : exec env <{ {c1; c2}; c3 }> s o -> exec env <{ c1; {c2; c3} }> s o.
Proof. (* solution *)
  inversion 1; subst;
    match goal with Hfirst : exec env <{ c1; c2 }> _ _ |- _ => inversion Hfirst; subst end;
    eauto using ns_seq, fail_seq.
Qed.

(** ** 4. A loop with no outcome

    [remember] the loop, and go by induction on the run. *)
Theorem forever_has_no_outcome env s o : ~ exec env <{ while true do skip }> s o.
Proof. (* solution *)
  remember <{ while true do skip }> as loop eqn:Hloop.
  induction 1; try discriminate; inversion Hloop; subst; unfold holds, falls in *; cbn in *; try tauto.
  match goal with Hround : exec _ Skip _ Failed |- _ => inversion Hround end.
Qed.

(** ** 5. So it meets every postcondition, even [False] *)
Theorem forever_is_partially_correct env P Q : valid env P <{ while true do skip }> Q.
Proof. (* solution *)
  now intros s o _ Hrun%forever_has_no_outcome.
Qed.

(** ** 6. Swapping without a third variable

    Use the rules of [Textbook], from the last assignment backwards. [arithmetic] proves the one
    entailment. *)
Example swap (a b : Z) :
  provable no_procedures Total <( x = a && y = b )> <{ x := x + y; y := x - y; x := x - y }> <( x = b && y = a )>.
Proof. (* solution *)
  apply (strengthen_rule <( x + y - (x + y - y) = b && x + y - y = a )>); [arithmetic|].
  apply (seq_rule <( x - (x - y) = b && x - y = a )>); [now apply assign_rule|].
  apply (seq_rule <( x - y = b && y = a )>); now apply assign_rule.
Qed.

(** ** 7. Find the invariant

    Give a formula for which the conditions of [Generator] hold. *)
Example sum_of_odd_numbers : exists Inv : formula,
  verified Total
    <( n >= 0 )>
    <{ x := 0; y := 0; while x < n { Inv } variant n - x do { y := y + 2 * x + 1; x := x + 1 } }>
    <( y = n * n )>.
Proof. (* solution *)
  exists <( x <= n && y = x * x )>. unfold verified. cbn [conditions for_all_values].
  repeat lazymatch goal with |- _ /\ _ => split | |- True => exact I | |- forall _, _ => intro end.
  all: arithmetic.
Qed.

(** ** 8. A forwards rule that is right

    [WrongRules] refutes the naive one. Floyd's remembers the old value. Prove it from the
    semantics; states are compared variable by variable. *)
Theorem floyd_assignment env (P : assertion) (z : name) e :
  valid env (fun s => P s /\ defined s e) <{ z := e }>
        (fun s => exists old, P old /\ s z = value old e /\ forall other, other <> z -> s other = old other).
Proof. (* solution *)
  intros s o [HP Hdefined] Hrun. inversion Hrun; subst; [|contradiction].
  exists s. unfold update. rewrite Pos.eqb_refl. repeat split; [assumption|].
  now intros other ->%Pos.eqb_neq.
Qed.

(** ** 9. From a triple to the machine

    Combine two theorems of the library: code compiled from a provable program does not crash. *)
Theorem proved_code_does_not_crash P c Q s :
  plain c -> provable no_procedures Partial P c Q -> holds s P -> ~ reaches (Running (compile c []) [] s) Failed.
Proof. (* solution *)
  intros Hplain Hvalid%soundness HP Hcrash.
  apply (Hvalid s Failed HP), compile_correct; assumption.
Qed.
