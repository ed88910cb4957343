(** * Structural operational semantics

    A run as a sequence of small steps, each of which rewrites the program a little. Unlike the
    natural semantics, this one can speak of a run that has not ended, or never will. *)

Set Warnings "-deprecated-from-Coq".
From Coq Require Import Lia.
From Vouchsafe Require Export While.Course.Formulas.

(** ** Expressions: <e, s> ==> <e', s>

    Operands are reduced to numerals from left to right. *)
Inductive reduces (s : state) : expr -> expr -> Prop :=
(** (var) replaces a variable by its value. *)
| sos_var x :
    reduces s (Var x) (Num (s x))
(** (add-l), (mul-l), ... take a step in the left operand. *)
| sos_op_l op a a' b :
    reduces s a a' ->
    reduces s (Op op a b) (Op op a' b)
(** (add-r), (mul-r), ... take one in the right operand, once the left is a numeral. *)
| sos_op_r op (m : Z) b b' :
    reduces s b b' ->
    reduces s (Op op m b) (Op op m b')
(** (add), (mul), ... compute. There is no step for [1 / 0]. *)
| sos_op op (m n : Z) :
    allowed op n ->
    reduces s (Op op m n) (Num (operate op m n))
(** (neg-r) and (neg) do the same for the sign. *)
| sos_neg_r a a' :
    reduces s a a' ->
    reduces s (Neg a) (Neg a')
| sos_neg (n : Z) :
    reduces s (Neg n) (Num (- n)).

(** ** Commands *)

(** What is left to do, and the state. [Wrong] is the slides' <skip, bottom>. A run has ended
    when it is at [skip]. *)
Inductive configuration := At (c : command) (s : state) | Wrong.

(** [c; assert f], or just [c] when there is nothing to check. *)
Definition then_assert (c : command) (f : formula) : command :=
  match f with Truth true => c | _ => <{ c; assert f }> end.

(** One round of a loop from [s], and the loop again. Without a variant it is [c; while b do c]. *)
Definition unrolled (b I : formula) (V : list expr) (c : command) (s : state) : command :=
  Seq (then_assert c (progress_since s V)) (While b I V c).

(** [step env c s k] is the slides' <c, s> ==> k. *)
Inductive step (env : environment) : command -> state -> configuration -> Prop :=

(** (assign-1) reduces the expression, and (assign-2) stores the numeral. *)
| sos_assign_1 x e e' s :
    reduces s e e' ->
    step env <{ x := e }> s (At <{ x := e' }> s)
| sos_assign_2 x (n : Z) s :
    step env <{ x := n }> s (At <{ skip }> (update s x n))

(** (seq) takes a step in the first command, and (seq-skip) drops it when it is finished. *)
| sos_seq c1 c1' c2 s s' :
    step env c1 s (At c1' s') ->
    step env <{ c1; c2 }> s (At <{ c1'; c2 }> s')
| sos_seq_skip c2 s :
    step env <{ skip; c2 }> s (At c2 s)

(** (if-then) and (if-else) evaluate the test in one step. *)
| sos_if_then b c1 c2 s :
    holds s b ->
    step env <{ if b then c1 else c2 }> s (At c1 s)
| sos_if_else b c1 c2 s :
    holds s <( !b )> ->
    step env <{ if b then c1 else c2 }> s (At c2 s)

(** (while) unfolds the loop into a conditional. *)
| sos_while b I V c s :
    holds s I ->
    step env (While b I V c) s (At (If b (unrolled b I V c s) Skip) s)

(** (ndet-l) and (ndet-r) commit to one side. The slides' rules keep the other side, which would
    interleave the two and never end. *)
| sos_ndet_l c1 c2 s :
    step env <{ c1 or c2 }> s (At c1 s)
| sos_ndet_r c1 c2 s :
    step env <{ c1 or c2 }> s (At c2 s)

(** (assert) *)
| sos_assert f s :
    holds s f ->
    step env <{ assert f }> s (At <{ skip }> s)

(** (call) replaces the call by the procedure's body. *)
| sos_call p callee s :
    env p = Some callee ->
    holds s (requires callee) ->
    step env <{ call p }> s (At (then_assert (body callee) (ensures callee)) s)

(** (abort) *)
| sos_abort s :
    step env <{ abort }> s Wrong

(** The other ways to go wrong. *)
| wrong_assign x e s :
    ~ defined s e ->
    step env <{ x := e }> s Wrong
| wrong_seq c1 c2 s :
    step env c1 s Wrong ->
    step env <{ c1; c2 }> s Wrong
| wrong_if b c1 c2 s :
    ~ meaningful s b ->
    step env <{ if b then c1 else c2 }> s Wrong
| wrong_invariant b I V c s :
    ~ holds s I ->
    step env (While b I V c) s Wrong
| wrong_assert f s :
    ~ holds s f ->
    step env <{ assert f }> s Wrong
| wrong_undeclared p s :
    env p = None ->
    step env <{ call p }> s Wrong
| wrong_requires p callee s :
    env p = Some callee ->
    ~ holds s (requires callee) ->
    step env <{ call p }> s Wrong.

(** Any number of steps: ==>* *)
Inductive steps (env : environment) : configuration -> configuration -> Prop :=
| steps_none k :
    steps env k k
| steps_more c s k k' :
    step env c s k ->
    steps env k k' ->
    steps env (At c s) k'.

Lemma steps_trans env k1 k2 k3 : steps env k1 k2 -> steps env k2 k3 -> steps env k1 k3.
Proof. induction 1; eauto using steps. Qed.

(** ** No rule is missing

    A semantics that forgot a rule would leave some runs stuck, and every claim about how they end
    would be true. Here only [skip] has no step. A quantifier cannot be decided, so the theorem is
    given an oracle for formulas; excluded middle is one. *)

Lemma reduces_or_wrong s e : (exists n, e = Num n) \/ (exists e', reduces s e e') \/ ~ defined s e.
Proof.
  induction e as [n|x|a IH|op a IHa b IHb]; cbn.
  - eauto.
  - eauto using reduces.
  - destruct IH as [[n ->]|[[a' Ha]|Ha]]; eauto using reduces.
  - destruct IHa as [[m ->]|[[a' Ha]|Ha]]; [|eauto using reduces|tauto].
    destruct IHb as [[n ->]|[[b' Hb]|Hb]]; [|eauto using reduces|tauto].
    assert (Hn : allowed op n \/ ~ allowed op n) by (destruct op; cbn; lia).
    destruct Hn; [eauto using reduces|cbn; tauto].
Qed.

Theorem progress env :
  (forall s f, holds s f \/ holds s <( !f )> \/ ~ meaningful s f) ->
  forall c s, c = Skip \/ exists k, step env c s k.
Proof.
  intros oracle c s.
  assert (check : forall f, holds s f \/ ~ holds s f).
  { intros f. specialize (oracle s f). unfold holds in *. cbn in oracle. tauto. }
  induction c as [|x e|c1 IH c2 _|b c1 _ c2 _|b I V c _| |c1 _ c2 _|f|p]; [now left|right ..].
  - destruct (reduces_or_wrong s e) as [[n ->]|[[e' He]|He]]; eauto using step.
  - destruct IH as [->|[[c1' s'|] Hstep]]; eauto using step.
  - destruct (oracle s b) as [Hb|[Hb|Hb]]; eauto using step.
  - destruct (check I); eauto using step.
  - eauto using step.
  - eauto using step.
  - destruct (check f); eauto using step.
  - destruct (env p) as [callee|] eqn:Hp; [destruct (check (requires callee))|]; eauto using step.
Qed.
