(** * A claim is true if the circuit of its denial is refuted

    Generated lemmas call [replay] with what a SAT solver found. Nothing here is trusted. *)

Set Warnings "-deprecated-from-Coq".
From Coq Require Import BinInt List Bool.
From Vouchsafe Require Import Bits.Circuit Bits.Reified Bits.Translation Bits.Clauses.
From Vouchsafe Require Import Bits.Unpacking.

Definition check (claim : formula) (certificate : list step * list lemma) : bool :=
  match encode (denial claim) (fst certificate) no_gates with
  | Some (all, gates) => refutes gates all (snd certificate)
  | None => false
  end.

Theorem check_sound atoms claim certificate : check claim certificate = true -> holds atoms claim.
Proof.
  unfold check. destruct (encode _ _ _) as [[all gates] |] eqn:encoded; [| discriminate].
  intros refuted. apply (reflect_iff _ _ (truth_spec _ _)), not_false_is_true. intros fails.
  pose proof (fun v => encode_yields (Build_world atoms v) _ _ _ _ _ encoded no_gates_well_formed)
    as built.
  destruct (built (fun _ => true)) as [[in_order _] _].
  destruct (some_world_agrees atoms _ _ in_order) as [v agreed].
  specialize (agreed v (fun _ _ => eq_refl)).
  rewrite (refutes_sound _ _ _ _ agreed) in refuted; [discriminate |].
  now apply (built v), denial_true.
Qed.

(** Proves the goal that [claim] stands for. All the work is left to [Qed], and done once. *)
Ltac replay atoms claim packed :=
  let tree := fresh "tree" in
  let text := fresh "text" in
  pose (tree := claim);
  pose (text := packed);
  change_no_check (holds (listed atoms) tree);
  simple notypeclasses refine (check_sound (listed atoms) tree (unpack text) _);
  vm_cast_no_check (@eq_refl bool true).
