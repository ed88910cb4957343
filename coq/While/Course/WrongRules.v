(** * Tempting rules that are wrong

    Each is stated as a claim about valid triples, and refuted by one program and one state. *)

Set Warnings "-deprecated-from-Coq,-notation-for-abbreviation".
From Coq Require Import Lia.
From Vouchsafe Require Import While.Course.Formulas While.Course.Hoare.

Definition x : name := 1%positive.
Definition zeros : state := fun _ => 0.

Notation true_triple := (valid no_procedures).

(** ** Assignment, forwards

    "After [x := e], [x = e]." But [e] may mention [x]: from [x = 0], [x := x + 1] does not end
    with [x = x + 1]. *)
Definition forwards_assignment : Prop :=
  forall (y : name) e, true_triple (fun s => defined s e) <{ y := e }> (fun s => s y = value s e).

Theorem forwards_assignment_is_wrong : ~ forwards_assignment.
Proof.
  intros rule.
  assert (run : exec no_procedures <{ x := x + 1 }> zeros (Done (update zeros x 1))).
  { now apply (ns_assign _ x <( x + 1 )>). }
  apply rule in run; [discriminate run|easy].
Qed.

(** ** Assignment without a range check

    In Ada, storing a value outside the variable's range is an error. [store] is such an
    assignment. The rule {Q[e/x]} x := e {Q}, taken over unchanged, calls it safe to store 256 in
    a byte. *)
Definition store (low high : Z) (y : name) (e : expr) : command := <{ assert low <= e && e <= high; y := e }>.

Definition unchecked_assignment : Prop :=
  forall low high y e Q, true_triple (meaning (assigned y e Q)) (store low high y e) (meaning Q).

Theorem unchecked_assignment_is_wrong : ~ unchecked_assignment.
Proof.
  intros rule. apply (rule 0 255 x 256 <( x = 256 )> zeros Failed).
  - easy.
  - apply fail_seq, fail_assert. unfold holds. cbn. lia.
Qed.

(** ** One side of a choice

    "[c1 or c2] is right if [c1] is." The program does not get to choose. *)
Definition lucky_choice : Prop :=
  forall P Q c1 c2, true_triple P c1 Q -> true_triple P <{ c1 or c2 }> Q.

Theorem lucky_choice_is_wrong : ~ lucky_choice.
Proof.
  intros rule. apply (rule (fun _ => True) (fun _ => True) <{ skip }> <{ abort }>) with (s := zeros) (o := Failed).
  - intros s o _ run. now inversion run.
  - exact I.
  - apply ns_ndet_r, ns_abort.
Qed.

(** ** A variant without a lower bound

    "A loop ends if each round lowers some integer." Integers can fall for ever. *)
Definition bottomless_variant : Prop :=
  forall (measure : state -> Z) b c,
    (forall n, totally_valid no_procedures (fun s => measure s = n) c (fun s => measure s < n)) ->
    forall s, terminates no_procedures <{ while b do c }> s.

Lemma countdown_never_ends s : ~ terminates no_procedures <{ while true do x := x - 1 }> s.
Proof.
  remember <{ while true do x := x - 1 }> as loop eqn:Hloop.
  induction 1 as [| | | | | |b Inv V c s _ _ _ IH| |]; try discriminate. injection Hloop as -> -> -> ->.
  apply (IH (update s x (s x - 1))); [easy| |now left|reflexivity]. now apply (ns_assign _ x <( x - 1 )>).
Qed.

Theorem bottomless_variant_is_wrong : ~ bottomless_variant.
Proof.
  intros rule. apply (countdown_never_ends zeros), (rule (fun s => s x)). split.
  - intros s o <- run. inversion run; subst; cbn in *; [lia|tauto].
  - constructor.
Qed.
