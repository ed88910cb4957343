(** Our checker reads each kind of certificate by itself, and refuses wrong ones. *)

Set Warnings "-deprecated-from-Coq".
From Coq Require Import ZArith List.
From Coq Require Import EnvRing RingMicromega ZMicromega micromega.Tauto.
From Vouchsafe Require Import Arithmetic.Replay.
Import ListNotations.
Local Open Scope Z_scope.

Ltac Lia.zchecker ::= fail "the standard checker was needed".

Goal forall a b c, a <= b -> b < c -> a <> c /\ c > a /\ b >= a. Proof. lia. Qed.
Goal forall a b, 2 * a <> 2 * b + 1. Proof. lia. Qed.
Goal forall a b, 0 < 3 * a - 3 * b -> 3 <= 3 * a - 3 * b. Proof. lia. Qed.
Goal forall a b, 27 <= 11 * a + 13 * b <= 45 -> -10 <= 7 * a - 9 * b <= 4 -> False. Proof. lia. Qed.
Goal forall a q r p s, a = 6 * q + r -> 0 <= r < 6 -> a = 4 * p + s -> 0 <= s < 4 -> r = 1 -> s = 1 \/ s = 3. Proof. lia. Qed.
Goal forall a, 1 < 2 -> 3 = 3 -> 4 <> 5 -> a - a = 0 /\ (2 < 1 -> a = 7). Proof. lia. Qed.
Goal forall a b, (a + b) ^ 2 = a * a + 2 * (b * a) + b ^ 2. Proof. lia. Qed.
Goal forall a b, 0 <= a -> 0 < b -> a <= a * b. Proof. nia. Qed.
Goal forall a b, 2 * a * b <= a * a + b * b \/ a < 0 \/ 0 <= a * a. Proof. nia. Qed.
Goal forall (n : nat) (p : positive), Z.of_nat n < Z.of_nat (S n) + Zpos p. Proof. lia. Qed.
Goal forall a b, a <= b -> a < b. Proof. Fail lia. Abort.

Definition claim (a : PExpr Z) (op : Op2) (b : PExpr Z) : BFormula (Formula Z) isProp := A isProp (Build_Formula a op b) tt.
Definition twice : PExpr Z := PEmul (PEc 2) (PEX 1).

(** Twice a number is not 1, and it may be 2. *)
Definition by_cut : list ZArithProof := [CutProof (PsatzIn Z 0) DoneProof].
Goal Certificate.check (claim twice OpNEq (PEc 1)) by_cut = true. Proof. reflexivity. Qed.
Goal Certificate.check (claim twice OpNEq (PEc 2)) by_cut = false. Proof. reflexivity. Qed.

(** An inequality may not be multiplied by a negative number. *)
Definition by_negation : list ZArithProof :=
  [RatProof (PsatzAdd (PsatzMulC (Pc (-1)) (PsatzIn Z 0)) (PsatzMulE (PsatzC (-1)) (PsatzC 1))) DoneProof].
Goal Certificate.check (claim twice OpLe (PEc 0)) by_negation = false. Proof. reflexivity. Qed.
