(** * An interpreter

    The natural semantics as a function, to try programs inside Coq:
<<
    Compute show [x; y] (interpret no_procedures 100 <{ x := 2; y := x ^ 5 }> (fun _ => 0) []).
>>
    Whatever it answers is an outcome of the semantics. The tests compare it with [vouchsafe run]. *)

Set Warnings "-deprecated-from-Coq".
From Coq Require Import Bool.
From Vouchsafe Require Export While.Course.Expressions While.Course.Formulas.

(** An outcome and the choices that are left; or [None], when the fuel ran out or a quantifier
    would have to be decided. *)
Definition answer := option (outcome * list bool).

Definition branch (s : state) (f : formula) (yes no error : unit -> answer) : answer :=
  if quantifier_free f then
    match decide s f with Some true => yes tt | Some false => no tt | None => error tt end
  else None.

Definition check (s : state) (f : formula) (choices : list bool) (next : unit -> answer) : answer :=
  let fail _ := Some (Failed, choices) in branch s f next fail fail.

Definition after (first : answer) (next : state -> list bool -> answer) : answer :=
  match first with Some (Done s, choices) => next s choices | other => other end.

(** [fuel] bounds the height of the derivation. Each [or] takes one of the [choices]: the left
    side for [true], or when there are none left. *)
Fixpoint interpret (env : environment) (fuel : nat) (c : command) (s : state) (choices : list bool) : answer :=
  match fuel with
  | O => None
  | S fuel =>
      let run := interpret env fuel in
      let fail _ := Some (Failed, choices) in
      match c with
      | Skip => Some (Done s, choices)
      | Stop => fail tt
      | Assign x e => if computes s e then Some (Done (update s x (value s e)), choices) else fail tt
      | Seq c1 c2 => after (run c1 s choices) (run c2)
      | If b c1 c2 => branch s b (fun _ => run c1 s choices) (fun _ => run c2 s choices) fail
      | While b Inv V round =>
          check s Inv choices (fun _ =>
            branch s b
              (fun _ => after (run round s choices) (fun s' rest =>
                          check s' (progress_since s V) rest (fun _ => run c s' rest)))
              (fun _ => Some (Done s, choices))
              fail)
      | Choice c1 c2 => run (if hd true choices then c1 else c2) s (tl choices)
      | Assert f => check s f choices (fun _ => Some (Done s, choices))
      | Call p =>
          match env p with
          | Some callee =>
              check s (requires callee) choices (fun _ =>
                after (run (body callee) s choices) (fun s' rest =>
                  check s' (ensures callee) rest (fun _ => Some (Done s', rest))))
          | None => fail tt
          end
      end
  end.

Inductive shown := Values (ns : list Z) | Failure | NoAnswer.

Definition show (xs : list name) (a : answer) : shown :=
  match a with Some (Done s, _) => Values (map s xs) | Some (Failed, _) => Failure | None => NoAnswer end.

(** ** Its answers are right *)

Definition satisfies (P : outcome -> Prop) (a : answer) : Prop :=
  match a with Some (o, _) => P o | None => True end.

Lemma branch_satisfies P s f yes no error :
  (holds s f -> satisfies P (yes tt)) ->
  (holds s <( !f )> -> satisfies P (no tt)) ->
  (~ meaningful s f -> satisfies P (error tt)) ->
  satisfies P (branch s f yes no error).
Proof.
  unfold branch. pose proof (decide_correct s f) as Hverdict.
  destruct (quantifier_free f); [|easy]. destruct (decide s f) as [[]|]; cbn in Hverdict; auto.
Qed.

Lemma check_satisfies (P : outcome -> Prop) s f choices next :
  (holds s f -> satisfies P (next tt)) -> (~ holds s f -> P Failed) -> satisfies P (check s f choices next).
Proof. intros Hyes Hno. apply branch_satisfies; unfold holds in *; cbn; tauto. Qed.

Lemma after_satisfies (P Q : outcome -> Prop) first next :
  satisfies Q first ->
  (forall s choices, Q (Done s) -> satisfies P (next s choices)) ->
  (Q Failed -> P Failed) ->
  satisfies P (after first next).
Proof. destruct first as [[[s|] choices]|]; cbn; auto. Qed.

Lemma satisfies_weaken (P Q : outcome -> Prop) a : satisfies Q a -> (forall o, Q o -> P o) -> satisfies P a.
Proof. destruct a as [[o choices]|]; cbn; auto. Qed.

Theorem interpret_sound env fuel : forall c s choices, satisfies (exec env c s) (interpret env fuel c s choices).
Proof.
  induction fuel as [|fuel IH]; [easy|].
  intros [|x e|c1 c2|b c1 c2|b Inv V c| |c1 c2|f|p] s choices; cbn [interpret].
  - apply ns_skip.
  - destruct (computes_spec s e); now constructor.
  - eapply after_satisfies; [apply IH| |apply fail_seq]. eauto using satisfies_weaken, ns_seq.
  - apply branch_satisfies; [| |apply fail_if]; eauto using satisfies_weaken, ns_if_then, ns_if_else.
  - apply check_satisfies; [intros HI|apply fail_invariant].
    apply branch_satisfies; [intros Hb|now apply ns_while_false|now apply fail_test].
    eapply after_satisfies; [apply IH|intros s' rest Hround|now apply fail_round].
    apply check_satisfies; rewrite holds_progress; eauto using satisfies_weaken, ns_while_true, fail_variant.
  - apply ns_abort.
  - destruct (hd true choices); eauto using satisfies_weaken, ns_ndet_l, ns_ndet_r.
  - apply check_satisfies; [apply ns_assert|apply fail_assert].
  - destruct (env p) as [callee|] eqn:Hp; [|now apply fail_undeclared].
    apply check_satisfies; [intros Hrequires|now apply fail_requires].
    eapply after_satisfies; [apply IH|intros s' rest Hbody|now apply fail_body].
    apply check_satisfies; [now apply ns_call|now apply fail_ensures].
Qed.
