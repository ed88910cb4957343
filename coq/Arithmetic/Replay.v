(** * [lia] and [nia], with a smaller proof behind them

    Coq's tactics search for a certificate, and a checker that is proved sound reads it. [Print Assumptions] walks all
    of that proof for every theorem, and the standard one holds for any ordered ring, so the walk takes longer than
    proving a program does. These tactics make the same search, and have a checker for the integers alone read the
    certificate. Should it refuse one, the standard checker gets its turn. Nothing here is trusted. *)

Set Warnings "-deprecated-from-Coq".
From Coq Require Import BinInt List.
From Coq Require Import EnvRing RingMicromega ZMicromega.
From Coq Require Import micromega.Tauto.
From Coq Require Export Lia.
From Vouchsafe Require Import Arithmetic.Polynomial Arithmetic.Refutation.
Import ListNotations.
Local Open Scope Z_scope.

Module Certificate.
  Fixpoint expand (e : PExpr Z) : polynomial :=
    match e with
    | PEc c => constant c
    | PEX x => unknown x
    | PEadd a b => plus (expand a) (expand b)
    | PEsub a b => minus (expand a) (expand b)
    | PEmul a b => times (expand a) (expand b)
    | PEopp a => opposite (expand a)
    | PEpow a n => power (expand a) n
    end.

  Lemma value_expand values e : value values (expand e) = Zeval_expr values e.
  Proof.
    induction e; cbn [expand Zeval_expr];
      rewrite ?value_minus, ?value_opposite, ?value_plus, ?value_times, ?value_power, ?value_unknown, ?value_constant; congruence.
  Qed.

  Definition contrary (op : Op2) : Op2 :=
    match op with OpEq => OpNEq | OpNEq => OpEq | OpLe => OpGt | OpGt => OpLe | OpGe => OpLt | OpLt => OpGe end.

  (** The ways in which a comparison can hold, where [gap] is its right side less its left. *)
  Definition ways (op : Op2) (gap : polynomial) : list constraint :=
    let strictly p := natural (plus (constant (-1)) p) in
    match op with
    | OpEq => [zero gap]
    | OpNEq => [strictly gap; strictly (opposite gap)]
    | OpLe => [natural gap]
    | OpLt => [strictly gap]
    | OpGe => [natural (opposite gap)]
    | OpGt => [strictly (opposite gap)]
    end.

  Definition none_of (cs : list constraint) : cnf constraint unit :=
    fold_right (fun c rest => if absurd c then rest else [(c, tt)] :: rest) [] cs.

  Definition gap_of (f : Formula Z) : polynomial := minus (expand (Frhs f)) (expand (Flhs f)).

  Definition denied (f : Formula Z) (_ : unit) : cnf constraint unit := none_of (ways (Fop f) (gap_of f)).

  Definition affirmed (f : Formula Z) (_ : unit) : cnf constraint unit :=
    let gap := gap_of f in if forallb absurd (ways (Fop f) gap) then [[]] else none_of (ways (contrary (Fop f)) gap).

  Lemma none_of_sound values cs : eval_cnf holds values (none_of cs) -> ~ Exists (holds values) cs.
  Proof.
    intros none some. induction some as [c cs Hc | c cs _ IH]; cbn [none_of fold_right] in none; destruct (absurd c) eqn:plainly.
    - exact (absurd_sound _ _ plainly Hc).
    - apply Refl.make_conj_cons in none. now apply (proj1 none).
    - exact (IH none).
    - apply Refl.make_conj_cons in none. exact (IH (proj2 none)).
  Qed.

  (** Whether a comparison holds, from the order of its sides. *)
  Definition admits (op : Op2) (c : comparison) : bool :=
    match op, c with
    | (OpEq | OpLe | OpGe), Eq | (OpNEq | OpLe | OpLt), Lt | (OpNEq | OpGe | OpGt), Gt => true
    | _, _ => false
    end.

  Lemma ways_complete values op f :
    admits op (Zeval_expr values (Flhs f) ?= Zeval_expr values (Frhs f)) = true -> Exists (holds values) (ways op (gap_of f)).
  Proof.
    rewrite Z.compare_antisym, Z.compare_sub, <- !value_expand, <- value_minus. fold (gap_of f).
    assert (positive : forall n, 0 <= -1 + Zpos n) by now intros [n | n |].
    destruct op, (value values (gap_of f)) eqn:gap; try discriminate; intros _; cbn [ways];
      [| | right | | | | | |]; left; unfold holds; cbn [zero natural exactly side];
      rewrite ?value_plus, ?value_constant, ?value_opposite, gap; first [apply positive | easy].
  Qed.

  Lemma admits_spec k op a b :
    if admits op (a ?= b) then hold k (Zeval_op2 k op a b) else hold k (eNOT k (Zeval_op2 k op a b)).
  Proof.
    pose proof (Z.compare_eq_iff a b) as equal.
    destruct k, op; cbn -[admits]; unfold is_true, Z.le, Z.ge, Z.lt, Z.gt, Z.leb, Z.geb, Z.ltb, Z.gtb;
      rewrite ?Z.eqb_compare; destruct (a ?= b); cbn; intuition discriminate.
  Qed.

  Lemma denied_sound values k f tag : eval_cnf holds values (denied f tag) -> hold k (eNOT k (Zeval_formula values k f)).
  Proof.
    intros none%none_of_sound. pose proof (ways_complete values (Fop f) f) as some. destruct f as [a op b].
    pose proof (admits_spec k op (Zeval_expr values a) (Zeval_expr values b)) as meaning.
    cbn [Flhs Fop Frhs] in *. destruct (admits op _); [now destruct (none (some eq_refl)) | exact meaning].
  Qed.

  Lemma affirmed_sound values k f tag : eval_cnf holds values (affirmed f tag) -> hold k (Zeval_formula values k f).
  Proof.
    unfold affirmed. destruct (forallb _ _); [now intros [] |].
    intros none%none_of_sound. pose proof (ways_complete values (contrary (Fop f)) f) as some. destruct f as [a op b].
    pose proof (admits_spec k op (Zeval_expr values a) (Zeval_expr values b)) as meaning.
    cbn [Flhs Fop Frhs] in *. destruct op, (_ ?= _); first [exact meaning | now destruct (none (some eq_refl))].
  Qed.

  Definition check : BFormula (Formula Z) isProp -> list ZArithProof -> bool :=
    tauto_checker absurd (fun c d => Some (sum c d)) affirmed denied (fun known => refutes (map fst known)).

  Theorem check_sound f certificate : check f certificate = true -> forall values, eval_bf (Zeval_formula values) f.
  Proof.
    apply tauto_checker_sound with (eval' := holds).
    - intros values c. unfold holds. destruct (exactly c), (value values (side c)); first [now left | now right].
    - intros c plainly values. now apply absurd_sound.
    - intros c d both [= <-] values. apply sum_sound.
    - exact affirmed_sound.
    - exact denied_sound.
    - intros known refutation checked values. generalize (refutes_sound _ _ values checked). clear checked.
      induction known as [| c known IH]; intros none; [apply none; constructor |].
      intros Hc. apply IH. intros all. apply none. now constructor.
  Qed.

  (** Ends the goal that the search leaves. *)
  Ltac replay :=
    idtac;
    let certificate := fresh in let values := fresh in let f := fresh in
    intros certificate values f;
    lazymatch eval vm_compute in (check f certificate) with
    | true => exact_no_check (check_sound f certificate (@eq_refl bool true <: check f certificate = true) (@VarMap.find Z Z0 values))
    | false => revert certificate values f; zchecker
    end.
End Certificate.

(** [lia] without its preprocessing, so that all operators but [+], [-] and [*] are opaque. *)
Ltac linear := xlia Certificate.replay.

Ltac lia := Zify.zify; linear.
Ltac nia := Zify.zify; xnia Certificate.replay.
