(** * A small stack machine

    It has the variables of While, a stack of integers, and no expressions: an operator takes its
    operands from the stack. Truth is 1 and falsehood 0. *)

Set Warnings "-register-all".
From Vouchsafe Require Export While.Course.Expressions.

Inductive instruction :=
| Push (n : Z)
| Load (x : name)
| Store (x : name)
| Negate
| Apply (op : operator)
| Test (cmp : comparator)
| Branch (nonzero zero : list instruction)
| Loop (test round : list instruction)
| Fork (left right : list instruction)
| Crash.

(** The empty code is the slides' NOOP. *)
Definition code := list instruction.

Inductive machine := Running (todo : code) (stack : list Z) (s : state) | Crashed.

(** The machines that one instruction can lead to. Only [Fork] has two. *)
Definition execute (i : instruction) (rest : code) (stack : list Z) (s : state) : list machine :=
  match i, stack with
  | Push n, _ => [Running rest (n :: stack) s]
  | Load x, _ => [Running rest (s x :: stack) s]
  | Store x, n :: stack => [Running rest stack (update s x n)]
  | Negate, n :: stack => [Running rest (- n :: stack) s]
  | Apply op, n :: m :: stack => [if permits op n then Running rest (operate op m n :: stack) s else Crashed]
  | Test cmp, n :: m :: stack => [Running rest (Z.b2z (compares cmp m n) :: stack) s]
  | Branch nonzero zero, n :: stack => [Running ((if n =? 0 then zero else nonzero) ++ rest) stack s]
  | Loop test round, _ => [Running (test ++ Branch (round ++ [i]) [] :: rest) stack s]
  | Fork one other, _ => [Running (one ++ rest) stack s; Running (other ++ rest) stack s]
  (* [Crash], or too few operands. *)
  | _, _ => [Crashed]
  end.

(** [runs n m o]: within [n] instructions, [m] can crash, or use up its code and its stack. *)
Inductive runs : nat -> machine -> outcome -> Prop :=
| runs_end n s :
    runs n (Running [] [] s) (Done s)
| runs_crash n :
    runs n Crashed Failed
| runs_instruction n i rest stack s m o :
    In m (execute i rest stack s) ->
    runs n m o ->
    runs (S n) (Running (i :: rest) stack s) o.

Definition reaches (m : machine) (o : outcome) : Prop := exists n, runs n m o.

Lemma runs_longer n m o : runs n m o -> runs (S n) m o.
Proof. induction 1; eauto using runs. Qed.

Lemma runs_inversion n i rest stack s o :
  runs n (Running (i :: rest) stack s) o ->
  exists fewer m, n = S fewer /\ In m (execute i rest stack s) /\ runs fewer m o.
Proof. inversion 1; eauto. Qed.

(** [m] cannot but become [m']: the two have the same outcomes, and [m'] takes no longer. *)
Definition leads (m m' : machine) : Prop :=
  (forall o, reaches m' o -> reaches m o) /\ (forall n o, runs n m o -> runs n m' o).

Lemma leads_refl m : leads m m.
Proof. now split. Qed.

Lemma leads_trans m1 m2 m3 : leads m1 m2 -> leads m2 m3 -> leads m1 m3.
Proof. intros [] []. split; auto. Qed.

Lemma leads_instruction i rest stack s m m' :
  execute i rest stack s = [m] -> leads m m' -> leads (Running (i :: rest) stack s) m'.
Proof.
  intros Honly. apply leads_trans. split.
  - intros o [n H]. exists (S n). eapply runs_instruction; [rewrite Honly; now left|exact H].
  - intros n o (fewer & next & -> & Hnext & H)%runs_inversion.
    rewrite Honly in Hnext. destruct Hnext as [->|[]]. now apply runs_longer.
Qed.
