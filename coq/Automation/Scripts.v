(** The tactics that generated lemmas call. Nothing here is trusted.

    It does not export [ZArith], which the generator's files do: Coq would
    spend time on importing that twice. *)

Set Warnings "-deprecated-from-Coq".
From Coq Require Import ZArith.
From Vouchsafe Require Export Arithmetic.Replay Automation.Between Automation.Laws Automation.Logic.

#[global] Open Scope bool_scope.
#[global] Open Scope Z_scope.

(** * Linear arithmetic *)

(** Marks an implication in the list of [follows]. *)
Definition so {P : Prop} (H : P) : P := H.

Lemma detach {A B G : Prop} : (A -> B) -> A /\ (B -> G) -> G.
Proof. tauto. Qed.

Lemma gather {A B C : Prop} : (A -> B -> C) -> A /\ B -> C.
Proof. tauto. Qed.

Ltac detach_premises H :=
  let T := type of H in
  lazymatch eval cbv beta in T with
  | ?A -> ?B -> ?C => detach_premises (@gather A B C H)
  | ?A -> ?B => lazymatch goal with |- ?G => simple notypeclasses refine (@detach A B G H _) end
  end.

Ltac suppose_all facts :=
  lazymatch facts with
  | (?earlier, ?last) => suppose_all last; suppose_all earlier
  | so ?H => detach_premises H
  | _ => generalize facts
  end.

(** [follows (H1, H2, so H3)] proves the goal by linear arithmetic from these
    facts alone. The premises of a fact that is marked [so] must follow from
    the facts before it, which is much quicker than a case for each. *)
Ltac follows facts := suppose_all facts; clear; linear.

(** * Arrays and logic functions

    [lia] does not know that equal indices give equal cells. *)

Lemma same_at (f : Z -> Z) i j : i = j -> f i = f j.
Proof. congruence. Qed.

Lemma same_at2 (f : Z -> Z -> Z) i j k l : i = j -> k = l -> f i k = f j l.
Proof. congruence. Qed.

Lemma same_at3 (f : Z -> Z -> Z -> Z) i j k l m n : i = j -> k = l -> m = n -> f i k m = f j l n.
Proof. congruence. Qed.

Lemma same_at4 (f : Z -> Z -> Z -> Z -> Z) i j k l m n p q :
  i = j -> k = l -> m = n -> p = q -> f i k m p = f j l n q.
Proof. congruence. Qed.

(** * Without a plan *)

(** Where the goal reads an array that was assigned to, reads what was stored
    or the array as it was, with a case for each. *)
Ltac read_writes :=
  repeat match goal with
  | _ : forall k : Z, k <> ?j -> ?new k = _, stored : ?new ?j = _ |- context [?new ?j] => rewrite stored
  | rest : forall k : Z, k <> ?j -> ?new k = _, stored : ?new ?j = _ |- context [?new ?i] =>
      let index := fresh "index" in
      destruct (Z.eq_dec i j) as [index | index];
      [rewrite (same_at new i j index), stored | rewrite (rest i index)]
  | copy : forall k : Z, ?new k = ?old k |- context [?new ?i] => is_var new; is_var old; rewrite (copy i)
  end.

(** Splits on the test of each conditional term in the goal. *)
Ltac split_ifs :=
  repeat match goal with
  | |- context [if ?test then ?a else ?b] =>
      let holds := fresh "test" in destruct (if_cases test a b) as [[holds ->] | [holds ->]]
  end.

Ltac add_once H :=
  let T := type of H in
  lazymatch goal with
  | _ : T |- _ => fail
  | _ => pose proof H
  end.

(** Adds the instance of [H : forall k, ...] at each index that the goal reads. *)
Ltac at_reads H := repeat match goal with |- context [?a ?i] => is_var a; add_once (H i) end.

(** The plain automation, for a condition that the planner has no proof of. *)
Ltac vouch :=
  intros;
  first
    [ assumption
    | split_ifs; read_writes;
      repeat match goal with H : forall k : Z, _ |- _ => progress at_reads H end;
      Z.to_euclidean_division_equations;
      first [lia | nia] ].
