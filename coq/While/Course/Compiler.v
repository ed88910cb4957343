(** * Certified compilation

    While is compiled to the stack machine, and the code is proved to have exactly the outcomes of
    its source. Both directions matter: with [or], code that could do all that the source does
    might still do more. *)

From Vouchsafe Require Export While.Course.Machine.
From Vouchsafe Require Import While.Course.Formulas.

(** ** The compiler

    Each function puts its code in front of the code [rest] that is to follow. *)

Fixpoint compile_expr (e : expr) (rest : code) : code :=
  match e with
  | Num n => Push n :: rest
  | Var x => Load x :: rest
  | Neg a => compile_expr a (Negate :: rest)
  | Op op a b => compile_expr a (compile_expr b (Apply op :: rest))
  end.

Fixpoint compile_test (f : formula) (rest : code) : code :=
  match f with
  | Truth v => Push (Z.b2z v) :: rest
  | Compare cmp a b => compile_expr a (compile_expr b (Test cmp :: rest))
  | Not g => compile_test g (Branch [Push 0] [Push 1] :: rest)
  | And g h => compile_test g (Branch (compile_test h []) [Push 0] :: rest)
  | Or g h => compile_test g (Branch [Push 1] (compile_test h []) :: rest)
  | Implies g h => compile_test g (Branch (compile_test h []) [Push 1] :: rest)
  | Iff g h => compile_test g (compile_test h (Test Equal :: rest))
  | ForAll _ _ | ThereIs _ _ => Crash :: rest
  end.

Fixpoint compile (c : command) (rest : code) : code :=
  match c with
  | Skip => rest
  | Assign x e => compile_expr e (Store x :: rest)
  | Seq c1 c2 => compile c1 (compile c2 rest)
  | If b c1 c2 => compile_test b (Branch (compile c1 []) (compile c2 []) :: rest)
  | While b _ _ c => Loop (compile_test b []) (compile c []) :: rest
  | Choice c1 c2 => Fork (compile c1 []) (compile c2 []) :: rest
  | Assert f => compile_test f (Branch [] [Crash] :: rest)
  | Stop | Call _ => Crash :: rest
  end.

(** The commands that it is meant for: no call, no annotation on a loop, and no quantifier. *)
Fixpoint plain (c : command) : Prop :=
  match c with
  | Skip | Assign _ _ | Stop => True
  | Seq c1 c2 | Choice c1 c2 => plain c1 /\ plain c2
  | If b c1 c2 => quantifier_free b = true /\ plain c1 /\ plain c2
  | While b Inv V c => quantifier_free b = true /\ Inv = Truth true /\ V = [] /\ plain c
  | Assert f => quantifier_free f = true
  | Call _ => False
  end.

Lemma compile_expr_app e : forall k rest, compile_expr e k ++ rest = compile_expr e (k ++ rest).
Proof. induction e as [| |a IH|op a IHa b IHb]; cbn; intros; now rewrite ?IH, ?IHa, ?IHb. Qed.

Lemma compile_test_app f : forall k rest, compile_test f k ++ rest = compile_test f (k ++ rest).
Proof.
  induction f as [| |f IHf|f IHf g _|f IHf g _|f IHf g _|f IHf g IHg| |]; cbn; intros;
    now rewrite ?compile_expr_app, ?IHf, ?IHg.
Qed.

Lemma compile_app c : forall k rest, compile c k ++ rest = compile c (k ++ rest).
Proof.
  induction c as [| |c1 IH1 c2 IH2| | | | | |]; cbn; intros;
    now rewrite ?compile_expr_app, ?compile_test_app, ?IH1, ?IH2.
Qed.

(** ** Expressions and tests push their value, or crash *)

Local Ltac one_instruction := eapply leads_instruction; [reflexivity|]; cbn.

Lemma expr_correct s e : forall rest stack,
  leads (Running (compile_expr e rest) stack s)
        (if computes s e then Running rest (value s e :: stack) s else Crashed).
Proof.
  induction e as [n|x|a IH|op a IHa b IHb]; cbn; intros rest stack.
  - one_instruction. apply leads_refl.
  - one_instruction. apply leads_refl.
  - eapply leads_trans; [apply IH|]. destruct (computes s a); [one_instruction|]; apply leads_refl.
  - eapply leads_trans; [apply IHa|]. destruct (computes s a); [|apply leads_refl].
    eapply leads_trans; [apply IHb|]. destruct (computes s b); [one_instruction|]; apply leads_refl.
Qed.

Lemma test_correct s f : forall rest stack,
  leads (Running (compile_test f rest) stack s)
        (match decide s f with Some v => Running rest (Z.b2z v :: stack) s | None => Crashed end).
Proof.
  induction f as [v|cmp a b|f IHf|f IHf g IHg|f IHf g IHg|f IHf g IHg|f IHf g IHg| |]; cbn; intros rest stack.
  (* The connectives: run the left side, and look at its result. *)
  3-7: eapply leads_trans; [apply IHf|]; destruct (decide s f) as [[]|].
  all: repeat one_instruction; rewrite ?compile_test_app; auto using leads_refl.
  - eapply leads_trans; [apply expr_correct|]. destruct (computes s a); [|apply leads_refl].
    eapply leads_trans; [apply expr_correct|]. destruct (computes s b); [one_instruction|]; apply leads_refl.
  - eapply leads_trans; [apply IHg|]. destruct (decide s g) as [[]|]; try one_instruction; apply leads_refl.
  - eapply leads_trans; [apply IHg|]. destruct (decide s g) as [[]|]; try one_instruction; apply leads_refl.
Qed.

Lemma branch_correct s b yes no rest stack :
  leads (Running (compile_test b (Branch yes no :: rest)) stack s)
        (match decide s b with Some v => Running ((if v then yes else no) ++ rest) stack s | None => Crashed end).
Proof.
  eapply leads_trans; [apply test_correct|]. destruct (decide s b) as [[]|]; try one_instruction; apply leads_refl.
Qed.

(** ** Commands *)

Section Commands.
Variable env : environment.

(** The machine that goes on after a command with this outcome. *)
Definition resume (rest : code) (stack : list Z) (o : outcome) : machine :=
  match o with Done s => Running rest stack s | Failed => Crashed end.

Lemma reaches_instruction i rest stack s m o :
  In m (execute i rest stack s) -> reaches m o -> reaches (Running (i :: rest) stack s) o.
Proof. intros Hm [n H]. exists (S n). eauto using runs. Qed.

Lemma reaches_branch result s b yes no rest stack o :
  quantifier_free b = true -> verdict s b result ->
  reaches (match result with Some v => Running ((if v then yes else no) ++ rest) stack s | None => Crashed end) o ->
  reaches (Running (compile_test b (Branch yes no :: rest)) stack s) o.
Proof. intros Hb Hresult. rewrite (verdict_unique _ _ _ _ Hresult (decide_correct s b Hb)). apply branch_correct. Qed.

Lemma reaches_loop result s b c rest stack o :
  let loop := Loop (compile_test b []) (compile c []) in
  quantifier_free b = true -> verdict s b result ->
  reaches (match result with
           | Some true => Running (compile c (loop :: rest)) stack s
           | Some false => Running rest stack s
           | None => Crashed
           end) o ->
  reaches (Running (loop :: rest) stack s) o.
Proof.
  intros loop Hb Hresult H. eapply reaches_instruction; [now left|].
  rewrite compile_test_app. apply (reaches_branch result); [assumption..|].
  destruct result as [[]|]; now rewrite ?compile_app.
Qed.

(** The code can do all that the source does: by induction on the source's run. *)
Lemma forwards c s o : exec env c s o -> plain c ->
  forall rest stack last, reaches (resume rest stack o) last -> reaches (Running (compile c rest) stack s) last.
Proof.
  induction 1; cbn [plain compile resume] in *; intros Hplain rest stack last Hrest; try contradiction.
  - (* skip *) assumption.
  - (* assign *) apply expr_correct. destruct (computes_spec s e); [|contradiction].
    eapply reaches_instruction; [now left|assumption].
  - (* seq *) intuition auto.
  - (* if-then *) apply (reaches_branch (Some true)); rewrite ?compile_app; intuition auto.
  - (* if-else *) apply (reaches_branch (Some false)); rewrite ?compile_app; intuition auto.
  - (* while-false *) now apply (reaches_loop (Some false)).
  - (* while-true *) apply (reaches_loop (Some true)); [tauto..|]. apply IHexec1; [tauto|auto].
  - (* ndet-l *) eapply reaches_instruction; [now left|]. rewrite compile_app. intuition auto.
  - (* ndet-r *) eapply reaches_instruction; [right; now left|]. rewrite compile_app. intuition auto.
  - (* assert *) now apply (reaches_branch (Some true)).
  - (* abort *) eapply reaches_instruction; [now left|assumption].
  - (* an error in an assignment *) apply expr_correct. now destruct (computes_spec s e).
  - (* the first command fails *) intuition auto.
  - (* an error in the test of an if *) now apply (reaches_branch None).
  - (* the invariant is true *) destruct Hplain as (_ & -> & _). now pose proof (holds_true s).
  - (* an error in the test of a loop *) now apply (reaches_loop None).
  - (* the round fails *) apply (reaches_loop (Some true)); intuition auto.
  - (* there is no variant *) unfold falls in *. tauto.
  - (* the assertion fails *) apply branch_correct. pose proof (decide_correct s f Hplain).
    destruct (decide s f) as [[]|]; [contradiction|eapply reaches_instruction; [now left|]|]; assumption.
Qed.

(** A run of the code, within [n] instructions, begins with a run of the source. *)
Definition reflected (c : command) (n : nat) : Prop :=
  forall rest stack s last,
    runs n (Running (compile c rest) stack s) last ->
    exists o, exec env c s o /\ runs n (resume rest stack o) last.

Local Hint Constructors exec : core.
Local Hint Resolve holds_true runs_longer : core.

(** A loop takes at least one instruction a round, so induction on [n] follows it. *)
Lemma loop_reflected b c :
  quantifier_free b = true -> (forall n, reflected c n) -> forall n, reflected (While b true [] c) n.
Proof.
  intros Hb Hround. induction n as [|n IH]; intros rest stack s last (fewer & m & Hn & [<-|[]] & H)%runs_inversion.
  { discriminate. }
  injection Hn as <-. rewrite compile_test_app in H. apply branch_correct in H.
  pose proof (decide_correct s b Hb) as Hverdict. destruct (decide s b) as [[]|]; cbn in Hverdict, H.
  - rewrite !compile_app in H. apply Hround in H as ([s'|] & Hc & H); [|exists Failed; auto].
    apply IH in H as (o & Hloop & H). exists o. assert (falls [] s s') by now left. eauto.
  - exists (Done s). auto.
  - exists Failed. auto.
Qed.

(** The code can do nothing else: by induction on the command. *)
Lemma backwards c : plain c -> forall n, reflected c n.
Proof.
  induction c as [|x e|c1 IH1 c2 IH2|b c1 IH1 c2 IH2|b Inv V c IH| |c1 IH1 c2 IH2|f|p]; cbn [plain]; intros Hplain.
  5: { destruct Hplain as (Hb & -> & -> & Hc). apply loop_reflected; auto. }
  all: intros n rest stack s last H; cbn [compile] in H.
  - (* skip *) exists (Done s). auto.
  - (* assign *) apply expr_correct in H. destruct (computes_spec s e); [|exists Failed; auto].
    apply runs_inversion in H as (fewer & m & -> & [<-|[]] & H). exists (Done (update s x (value s e))). auto.
  - (* seq *) apply IH1 in H as ([s'|] & Hfirst & H); [|exists Failed; auto|tauto].
    apply IH2 in H as (o & Hsecond & H); [eauto|tauto].
  - (* if *) destruct Hplain as (Hb & Hc1 & Hc2). apply branch_correct in H. apply (decide_correct s) in Hb.
    destruct (decide s b) as [[]|]; rewrite ?compile_app in H; cbn in Hb.
    + apply IH1 in H as (o & Hrun & H); eauto.
    + apply IH2 in H as (o & Hrun & H); eauto.
    + exists Failed. auto.
  - (* abort *) apply runs_inversion in H as (fewer & m & -> & [<-|[]] & H). exists Failed. auto.
  - (* or *) apply runs_inversion in H as (fewer & m & -> & [<-|[<-|[]]] & H); rewrite compile_app in H.
    + apply IH1 in H as (o & Hrun & H); [eauto|tauto].
    + apply IH2 in H as (o & Hrun & H); [eauto|tauto].
  - (* assert *) apply branch_correct in H. apply (decide_correct s) in Hplain.
    destruct (decide s f) as [[]|]; cbn in Hplain, H; [exists (Done s); auto|..].
    1: apply runs_inversion in H as (fewer & m & -> & [<-|[]] & H).
    all: exists Failed; split; [apply fail_assert; unfold holds in *; cbn in *; tauto|auto].
  - (* call *) contradiction.
Qed.

Theorem compile_correct c s o : plain c -> exec env c s o <-> reaches (Running (compile c []) [] s) o.
Proof.
  intros Hplain. split.
  - intros Hrun. apply (forwards _ _ _ Hrun Hplain). exists O. destruct o; constructor.
  - intros [n (o' & Hrun & Hrest)%(backwards c Hplain)]. destruct o'; now inversion Hrest; subst.
Qed.

End Commands.
