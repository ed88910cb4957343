(** * The two semantics agree

    A command has an outcome in the natural semantics exactly when small steps lead to it, and
    what [terminates] has no infinite sequence of steps. *)

Set Warnings "-deprecated-from-Coq".
From Coq Require Import Lia.
From Vouchsafe Require Export While.Course.SmallStep.

(** The configuration in which a run with this outcome stops. *)
Definition final (o : outcome) : configuration :=
  match o with Done s => At Skip s | Failed => Wrong end.

Section Equivalence.
Variable env : environment.

Local Hint Constructors exec step steps reduces : core.

Lemma then_assert_cases c f : f = Truth true /\ then_assert c f = c \/ then_assert c f = <{ c; assert f }>.
Proof. destruct f as [[]| | | | | | | |]; auto. Qed.

(** ** From a derivation tree to steps

    By induction on the tree. The lemmas carry a sequence of steps into a context. *)

(** [around] puts an expression at a place where it is reduced next. *)
Lemma reduce_inside s e : forall around : expr -> command,
  (forall a a', reduces s a a' -> step env (around a) s (At (around a') s)) ->
  defined s e -> steps env (At (around e) s) (At (around (value s e)) s).
Proof.
  induction e as [n|x|a IH|op a IHa b IHb]; cbn; intros around Haround Hdefined.
  - auto.
  - eauto.
  - eapply steps_trans; [apply (IH (fun a => around (Neg a)))|]; eauto.
  - destruct Hdefined as (Ha & Hb & Hop).
    eapply steps_trans; [apply (IHa (fun a => around (Op op a b))); auto|].
    eapply steps_trans; [apply (IHb (fun b => around (Op op (value s a) b))); auto|].
    eauto.
Qed.

Lemma steps_seq c1 c2 s o :
  steps env (At c1 s) (final o) ->
  steps env (At <{ c1; c2 }> s) (match o with Done s' => At c2 s' | Failed => Wrong end).
Proof.
  remember (At c1 s) as start eqn:Hstart. remember (final o) as stop eqn:Hstop. intros Hsteps.
  revert c1 s Hstart. induction Hsteps as [k|c s0 k k' Hstep Hsteps IH]; intros c1 s Hstart.
  - subst k. destruct o; [injection Hstart as <- <-; eauto|discriminate].
  - injection Hstart as -> ->. destruct k as [c1' s'|]; [eauto|].
    subst k'. destruct o; inversion Hsteps. eauto.
Qed.

Lemma steps_then c1 c2 s s' k :
  steps env (At c1 s) (At Skip s') -> steps env (At c2 s') k -> steps env (At <{ c1; c2 }> s) k.
Proof. intros H1. apply steps_trans, (steps_seq _ _ _ (Done s') H1). Qed.

Lemma steps_wrong c1 c2 s : steps env (At c1 s) Wrong -> steps env (At <{ c1; c2 }> s) Wrong.
Proof. apply (steps_seq _ _ _ Failed). Qed.

Lemma steps_checked c f s s' :
  steps env (At c s) (At Skip s') -> holds s' f -> steps env (At (then_assert c f) s) (At Skip s').
Proof. destruct (then_assert_cases c f) as [[_ ->]| ->]; eauto using steps_then. Qed.

Lemma steps_check_fails c f s s' :
  steps env (At c s) (At Skip s') -> ~ holds s' f -> steps env (At (then_assert c f) s) Wrong.
Proof.
  destruct (then_assert_cases c f) as [[-> _]| ->]; [|eauto using steps_then].
  intros _ []. apply holds_true.
Qed.

Lemma steps_unchecked c f s : steps env (At c s) Wrong -> steps env (At (then_assert c f) s) Wrong.
Proof. destruct (then_assert_cases c f) as [[_ ->]| ->]; auto using steps_wrong. Qed.

Lemma steps_round b I V c s k :
  holds s I -> holds s b -> steps env (At (unrolled b I V c s) s) k -> steps env (At (While b I V c) s) k.
Proof. eauto. Qed.

Theorem exec_steps c s o : exec env c s o -> steps env (At c s) (final o).
Proof.
  (* The rules that one or two steps simulate are left to [eauto]. *)
  induction 1; cbn in *; try solve [eauto using steps_then, steps_wrong].
  - (* assign *) eapply steps_trans; [apply (reduce_inside s e (Assign x))|]; eauto.
  - (* while-true *) apply steps_round; auto. eapply steps_then; [|eassumption].
    apply steps_checked; [|apply holds_progress]; assumption.
  - (* call *) eauto using steps_checked.
  - (* the round fails *) apply steps_round, steps_wrong, steps_unchecked; assumption.
  - (* the variant does not fall *) apply steps_round, steps_wrong; auto.
    eapply steps_check_fails; [|rewrite holds_progress]; eassumption.
  - (* the body fails *) eauto using steps_unchecked.
  - (* the contract is broken *) eauto using steps_check_fails.
Qed.

(** ** From steps to a derivation tree

    The tree is built from the end: one step before a run that has a tree gives a run that has one. *)

Definition ends_with (k : configuration) (o : outcome) : Prop :=
  match k with At c s => exec env c s o | Wrong => o = Failed end.

Lemma reduces_preserves s e e' : reduces s e e' -> value s e = value s e' /\ (defined s e <-> defined s e').
Proof. induction 1 as [| ? ? ? ? _ [IH ?]| ? ? ? ? _ [IH ?]| |? ? _ [IH ?]|]; cbn; rewrite ?IH; tauto. Qed.

Lemma exec_then_assert c f s o :
  exec env (then_assert c f) s o ->
  o = Failed /\ exec env c s Failed \/
  exists s', exec env c s (Done s') /\ (holds s' f /\ o = Done s' \/ ~ holds s' f /\ o = Failed).
Proof.
  destruct (then_assert_cases c f) as [[-> ->]| ->]; intros H.
  - destruct o; eauto 6 using holds_true.
  - inversion H; subst; [|auto].
    match goal with Hassert : exec env (Assert _) _ _ |- _ => inversion Hassert; subst; eauto 6 end.
Qed.

Lemma exec_unrolled b I V c s o :
  holds s I -> holds s b -> exec env (unrolled b I V c s) s o -> exec env (While b I V c) s o.
Proof.
  intros HI Hb H. inversion H; subst.
  all: match goal with Hround : exec env (then_assert _ _) _ _ |- _ =>
         apply exec_then_assert in Hround as [[Ho Hc]|(s1 & Hc & [[Hfalls Ho]|[Hfalls Ho]])] end.
  all: try rewrite holds_progress in Hfalls; inversion Ho; subst; eauto.
Qed.

Lemma step_exec c s k : step env c s k -> forall o, ends_with k o -> exec env c s o.
Proof.
  induction 1 as [x e e' s [Hvalue Hdefined]%reduces_preserves| | | | | | | | | | | | | | | | | |];
    cbn; intros o Hrest; subst; eauto.
  - (* assign-1 *) inversion Hrest; subst; rewrite <- ?Hvalue; constructor; tauto.
  - (* assign-2 *) inversion Hrest. now apply (ns_assign env x n).
  - (* seq *) inversion Hrest; subst; eauto.
  - (* while *) inversion Hrest; subst; auto using exec_unrolled.
    match goal with Hskip : exec env Skip _ _ |- _ => inversion Hskip; subst; auto end.
  - (* assert *) inversion Hrest; subst; auto.
  - (* call *) apply exec_then_assert in Hrest as [[-> Hc]|(s' & Hc & [[Hf ->]|[Hf ->]])]; eauto.
  - (* the first command goes wrong *) cbn in *. auto.
Qed.

Theorem steps_exec c s o : steps env (At c s) (final o) -> exec env c s o.
Proof.
  enough (H : forall k k', steps env k k' -> ends_with k' o -> ends_with k o).
  { intros Hsteps. apply (H _ _ Hsteps). destruct o; cbn; auto. }
  induction 1; cbn; eauto using step_exec.
Qed.

Theorem equivalence c s o : exec env c s o <-> steps env (At c s) (final o).
Proof. split; [apply exec_steps|apply steps_exec]. Qed.

(** ** Termination

    [halts k] is the inductive way to say that every sequence of steps from [k] is finite. *)
Inductive halts : configuration -> Prop :=
| halts_wrong : halts Wrong
| halts_at c s : (forall k, step env c s k -> halts k) -> halts (At c s).

Lemma halts_skip s : halts (At Skip s).
Proof. constructor. inversion 1. Qed.

Local Hint Resolve halts_wrong halts_skip : core.

Fixpoint work (e : expr) : nat :=
  match e with
  | Num _ => 0
  | Var _ => 1
  | Neg a => S (work a)
  | Op _ a b => S (work a + work b)
  end.

Lemma halts_assign x e s : halts (At <{ x := e }> s).
Proof.
  assert (less : forall a a', reduces s a a' -> ltof _ work a' a) by (unfold ltof; induction 1; cbn; lia).
  induction e as [e IH] using (well_founded_ind (well_founded_ltof _ work)).
  constructor. inversion 1; subst; auto.
Qed.

Lemma halts_assert f s : halts (At <{ assert f }> s).
Proof. constructor. inversion 1; auto. Qed.

Lemma halts_seq c1 c2 s :
  halts (At c1 s) -> (forall s', exec env c1 s (Done s') -> halts (At c2 s')) -> halts (At <{ c1; c2 }> s).
Proof.
  remember (At c1 s) as k eqn:Hk. intros Hhalts. revert c1 s Hk.
  induction Hhalts as [|c s0 _ IH]; [discriminate|]. intros c1 s [= -> ->] Hnext.
  constructor. inversion 1; subst; auto.
  eapply IH; eauto. intros s2 Hrest. eapply Hnext, step_exec; eassumption.
Qed.

Lemma halts_then_assert c f s : halts (At c s) -> halts (At (then_assert c f) s).
Proof. destruct (then_assert_cases c f) as [[_ ->]| ->]; auto using halts_seq, halts_assert. Qed.

Lemma terminates_halts c s : terminates env c s -> halts (At c s).
Proof.
  induction 1 as [| | | | | |b I V c s _ IHround _ IHloop| |]; auto using halts_assign, halts_assert, halts_seq.
  all: constructor; inversion 1; subst; auto using halts_then_assert.
  (* What is left is the conditional that a loop unfolds to. *)
  constructor. inversion 1; subst; auto.
  apply halts_seq; [auto using halts_then_assert|].
  intros s' [[[=] _]|(s1 & Hc & [[Hfalls%holds_progress [= ->]]|[_ [=]]])]%exec_then_assert. auto.
Qed.

Theorem no_infinite_run (c : nat -> command) (s : nat -> state) :
  terminates env (c O) (s O) -> ~ forall n, step env (c n) (s n) (At (c (S n)) (s (S n))).
Proof.
  intros Hhalts%terminates_halts Hrun.
  enough (H : forall k, halts k -> forall n, k <> At (c n) (s n)) by now apply (H _ Hhalts O).
  induction 1 as [|c0 s0 _ IH]; [discriminate|]. intros n [= -> ->]. now apply (IH _ (Hrun n) (S n)).
Qed.

End Equivalence.
