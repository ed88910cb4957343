(** The tactics that generated lemmas call, and that help in proofs by hand.
    Nothing here is trusted. *)

Set Warnings "-deprecated-from-Coq".
From Coq Require Export ZArith Lia.
From Vouchsafe Require Export Automation.Between Automation.Laws Automation.Logic.

#[global] Open Scope bool_scope.
#[global] Open Scope Z_scope.

(** * Linear arithmetic *)

(** [lia] without its preprocessing, so that all operators but [+], [-] and
    [*] are opaque. Its certificate is checked once, at [Qed], and not twice. *)
Ltac linear :=
  let check :=
    (idtac;
     let witness := fresh in let values := fresh in let formula := fresh in
     intros witness values formula;
     exact_no_check
       (ZMicromega.ZTautoChecker_sound formula witness
          (@eq_refl bool true <: ZMicromega.ZTautoChecker formula witness = true)
          (@VarMap.find Z Z0 values))) in
  xlia check.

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

(** The plain automation. *)
Ltac vouch := intros; first [ assumption | Z.to_euclidean_division_equations; lia ].
