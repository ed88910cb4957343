(** * Certificates and triples

    A certificate speaks of the program followed by a check of its postcondition. That is the Hoare
    triple {precondition} main {postcondition}, up to one use of excluded middle, which only a
    quantifier in the postcondition needs. *)

From Vouchsafe Require Import While.Course.Completeness While.Course.Expressions While.Course.Soundness.

Theorem triple_certifies w :
  valid (procedures w) (meaning (precondition w)) (main w) (meaning (postcondition w)) -> partially_correct w.
Proof.
  intros Hmain. apply (valid_seq _ _ _ _ _ _ Hmain). intros s o Hpost. now apply valid_assert.
Qed.

Theorem certificate_gives_triple w :
  (forall s, ~ ~ holds s (postcondition w) -> holds s (postcondition w)) ->
  partially_correct w ->
  valid (procedures w) (meaning (precondition w)) (main w) (meaning (postcondition w)).
Proof.
  intros Hstable Hcorrect s [s'|] Hpre Hrun.
  - apply Hstable. intros Hfalse. apply (Hcorrect s Failed Hpre). eapply ns_seq; [exact Hrun|now apply fail_assert].
  - now apply (Hcorrect s Failed Hpre), fail_seq.
Qed.

Corollary certificate_gives_plain_triple w :
  quantifier_free (postcondition w) = true ->
  partially_correct w ->
  valid (procedures w) (meaning (precondition w)) (main w) (meaning (postcondition w)).
Proof. auto using certificate_gives_triple, holds_stable. Qed.
