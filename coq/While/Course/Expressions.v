(** * Expressions and tests, rule by rule

    [Semantics] evaluates expressions by functions. The slides do it by rules, which are given
    here and shown to say the same. The last part computes tests, for the interpreter and the
    compiler. *)

Set Warnings "-deprecated-from-Coq".
From Coq Require Import Bool Lia.
From Vouchsafe Require Export While.Statement.

(** ** Natural semantics: <e, s> ~> n

    An expression that meets an error has no derivation. *)
Inductive evaluates (s : state) : expr -> Z -> Prop :=
(** (int) A numeral stands for itself. *)
| ns_int n :
    evaluates s (Num n) n
(** (var) A variable is looked up. *)
| ns_var x :
    evaluates s (Var x) (s x)
(** (neg) *)
| ns_neg a n :
    evaluates s a n ->
    evaluates s <( - a )> (- n)
(** (add), (sub), (mul), (div), (mod), (pow) apply the operator to the values of both sides. *)
| ns_op op a b m n :
    evaluates s a m ->
    evaluates s b n ->
    allowed op n ->
    evaluates s (Op op a b) (operate op m n).

Theorem evaluates_iff s e n : evaluates s e n <-> defined s e /\ value s e = n.
Proof.
  split.
  - induction 1; cbn; intuition congruence.
  - intros [Hdefined <-]. induction e; cbn in *; constructor; tauto.
Qed.

Definition compares (cmp : comparator) (m n : Z) : bool :=
  match cmp with
  | Equal => m =? n
  | Unequal => negb (m =? n)
  | Less => m <? n
  | AtMost => m <=? n
  | Greater => n <? m
  | AtLeast => n <=? m
  end.

Lemma compares_spec cmp m n : reflect (related cmp m n) (compares cmp m n).
Proof.
  apply iff_reflect. destruct cmp; cbn;
    rewrite ?negb_true_iff, ?Z.eqb_neq, ?Z.eqb_eq, ?Z.ltb_lt, ?Z.leb_le; lia.
Qed.

(** ** Natural semantics: <b, s> ~> true or false

    No rule evaluates a quantifier. *)
Inductive tests (s : state) : formula -> bool -> Prop :=
(** (true) and (false) *)
| ns_truth v :
    tests s (Truth v) v
(** (lt), (eq), and the other comparisons *)
| ns_compare cmp a b m n :
    evaluates s a m ->
    evaluates s b n ->
    tests s (Compare cmp a b) (compares cmp m n)
(** (not) *)
| ns_not f v :
    tests s f v ->
    tests s <( !f )> (negb v)
(** (and-false) never looks at the right side. (and-true) does. *)
| ns_and_false f g :
    tests s f false ->
    tests s <( f && g )> false
| ns_and_true f g v :
    tests s f true ->
    tests s g v ->
    tests s <( f && g )> v
(** (or-true) and (or-false) are their mirror images. *)
| ns_or_true f g :
    tests s f true ->
    tests s <( f || g )> true
| ns_or_false f g v :
    tests s f false ->
    tests s g v ->
    tests s <( f || g )> v
(** The connectives that only annotations have. *)
| ns_implies_false f g :
    tests s f false ->
    tests s <( f => g )> true
| ns_implies_true f g v :
    tests s f true ->
    tests s g v ->
    tests s <( f => g )> v
| ns_iff f g v w :
    tests s f v ->
    tests s g w ->
    tests s <( f <=> g )> (Bool.eqb v w).

(** ** Computing *)

Definition permits (op : operator) (n : Z) : bool :=
  match op with
  | Plus | Minus | Times => true
  | Divide | Modulo => negb (n =? 0)
  | Power => 0 <=? n
  end.

Lemma permits_spec op n : reflect (allowed op n) (permits op n).
Proof. apply iff_reflect. destruct op; cbn; rewrite ?negb_true_iff, ?Z.eqb_neq, ?Z.leb_le; tauto. Qed.

Fixpoint computes (s : state) (e : expr) : bool :=
  match e with
  | Num _ | Var _ => true
  | Neg a => computes s a
  | Op op a b => computes s a && computes s b && permits op (value s b)
  end.

Lemma computes_spec s e : reflect (defined s e) (computes s e).
Proof.
  apply iff_reflect. induction e as [| | |op a IHa b IHb]; cbn; try tauto.
  rewrite !andb_true_iff, <- (reflect_iff _ _ (permits_spec op (value s b))). tauto.
Qed.

Fixpoint quantifier_free (f : formula) : bool :=
  match f with
  | Truth _ | Compare _ _ _ => true
  | Not g => quantifier_free g
  | And g h | Or g h | Implies g h | Iff g h => quantifier_free g && quantifier_free h
  | ForAll _ _ | ThereIs _ _ => false
  end.

(** The result of a test, or [None] for an error. It is of no use for a quantifier. *)
Fixpoint decide (s : state) (f : formula) : option bool :=
  match f with
  | Truth v => Some v
  | Compare cmp a b =>
      if computes s a && computes s b then Some (compares cmp (value s a) (value s b)) else None
  | Not g => option_map negb (decide s g)
  | And g h => match decide s g with Some true => decide s h | other => other end
  | Or g h => match decide s g with Some false => decide s h | other => other end
  | Implies g h => match decide s g with Some true => decide s h | other => option_map negb other end
  | Iff g h => match decide s g with Some v => option_map (Bool.eqb v) (decide s h) | None => None end
  | ForAll _ _ | ThereIs _ _ => None
  end.

(** What each of the three results says about a formula. *)
Definition verdict (s : state) (f : formula) (result : option bool) : Prop :=
  match result with
  | Some true => holds s f
  | Some false => holds s <( !f )>
  | None => ~ meaningful s f
  end.

Theorem decide_correct s f : quantifier_free f = true -> verdict s f (decide s f).
Proof.
  unfold verdict, holds.
  induction f as [[]|cmp a b|f IH|f IHf g IHg|f IHf g IHg|f IHf g IHg|f IHf g IHg| |]; cbn; try easy.
  3-6: intros [Hf%IHf Hg%IHg]%andb_prop; clear IHf IHg;
       destruct (decide s f) as [[]|], (decide s g) as [[]|]; cbn in *; tauto.
  - intros _. destruct (computes_spec s a), (computes_spec s b); cbn; try tauto.
    destruct (compares_spec cmp (value s a) (value s b)); tauto.
  - intros H%IH. destruct (decide s f) as [[]|]; cbn in *; tauto.
Qed.

(** A formula has at most one verdict. *)
Lemma verdict_unique s f r1 r2 : verdict s f r1 -> verdict s f r2 -> r1 = r2.
Proof. unfold verdict, holds. destruct r1 as [[]|], r2 as [[]|]; cbn; tauto. Qed.

Lemma tests_decide s f v : tests s f v -> decide s f = Some v.
Proof.
  induction 1 as [|cmp a b m n [Ha <-]%evaluates_iff [Hb <-]%evaluates_iff| | | | | | | |]; cbn.
  all: repeat match goal with IH : decide _ _ = _ |- _ => rewrite IH end; try reflexivity.
  destruct (computes_spec s a), (computes_spec s b); easy.
Qed.

Lemma decide_tests s f : forall v, decide s f = Some v -> tests s f v.
Proof.
  induction f as [|cmp a b|f IH|f IHf g IHg|f IHf g IHg|f IHf g IHg|f IHf g IHg| |]; cbn; intros v; try easy.
  4-6: destruct (decide s f) as [[]|]; try easy; (intros [= <-] || intros Hg); eauto using tests.
  - intros [= <-]. constructor.
  - destruct (computes_spec s a), (computes_spec s b); intros [= <-]. constructor; now apply evaluates_iff.
  - destruct (decide s f); intros [= <-]. auto using tests.
  - destruct (decide s f), (decide s g); intros [= <-]. auto using tests.
Qed.

(** The rules for tests agree with [holds]. *)
Theorem tests_iff s f v : quantifier_free f = true -> tests s f v <-> verdict s f (Some v).
Proof.
  intros Hf. apply (decide_correct s) in Hf. split.
  - now intros <-%tests_decide.
  - intros Hv. eapply decide_tests, verdict_unique; eassumption.
Qed.
