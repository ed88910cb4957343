(** * From an entailment to arithmetic

    [to_arithmetic] turns a goal [<( P |= Q )>] or [decides P b] into one about integers, in which
    [s x] is the value of [x]. [arithmetic] also tries to prove it. *)

Set Warnings "-deprecated-from-Coq".
From Coq Require Export Lia.
From Vouchsafe Require Export While.Course.Textbook.

Ltac to_arithmetic :=
  let s := fresh "s" in
  unfold entails, decides, holds; intros s;
  cbn - [Z.add Z.sub Z.mul Z.div Z.modulo Z.pow Z.opp];
  unfold update; cbn - [Z.add Z.sub Z.mul Z.div Z.modulo Z.pow Z.opp].

(** After a counting loop, [i <= n] and [~ i < n] make [i] and [n] the same, also under [*] and [^]. *)
Ltac counter_at_end :=
  repeat match goal with
         | Hle : ?i <= ?n, Hnot : ~ ?i < ?n |- _ =>
             let Hsame := fresh in assert (Hsame : i = n) by lia; clear Hle Hnot; rewrite Hsame in *
         end.

Ltac arithmetic :=
  to_arithmetic;
  solve [ lia
        | intros H; decompose [and] H; clear H; counter_at_end; intuition nia
        | intros; Z.div_mod_to_equations; nia ]
  || fail "this condition is false, or needs a proof by hand: start with to_arithmetic".

(** ** For the derivations that [vouchsafe export --textbook] writes *)

(** Proves that a test or a variant without [/], [%] or [^] has no error. *)
Ltac cannot_fail := intros ? _; repeat (split || intro).

(** Shows the premise of [variant_rule] as a triple of formulas. *)
Ltac spell_out := cbn [for_all_values measured fallen guards guard fold_right descent].

(** Applies [theorem] to a proof of each premise that [arithmetic] finds, and leaves it the others. *)
Ltac discharge theorem :=
  lazymatch type of theorem with
  | ?condition -> _ =>
      let name := fresh in
      first [ let proof := constr:(ltac:(red; intros; timeout 5 arithmetic) : condition) in discharge (theorem proof)
            | exact (fun name : condition => ltac:(discharge (theorem name))) ]
  | _ => exact theorem
  end.
