(** * The textbook generator of verification conditions

    With an invariant on every loop, nothing is left to invent: push the postcondition backwards
    through the program, and collect an implication wherever two assertions meet. If those are
    true, the triple has a derivation.

    The precondition doubles at each [if]. That is why [vouchsafe certify] runs the program
    forwards instead. *)

From Vouchsafe Require Export While.Course.Textbook.

(** What has to hold before [c] for [Q] to hold after it. Calls are left out: nothing suffices. *)
Fixpoint before (c : command) (Q : formula) : formula :=
  match c with
  | Skip => Q
  | Assign x e => assigned x e Q
  | Seq c1 c2 => before c1 (before c2 Q)
  | If b c1 c2 => And (Implies b (before c1 Q)) (Implies (Not b) (before c2 Q))
  | While _ Inv _ _ => Inv
  | Choice c1 c2 => And (before c1 Q) (before c2 Q)
  | Assert f => And f Q
  | Stop | Call _ => false
  end.

(** What that takes for granted. Only loops add to it. *)
Fixpoint conditions (k : strength) (c : command) (Q : formula) : Prop :=
  match c with
  | Skip | Assign _ _ | Stop | Assert _ => True
  | Seq c1 c2 => conditions k c1 (before c2 Q) /\ conditions k c2 Q
  | If _ c1 c2 | Choice c1 c2 => conditions k c1 Q /\ conditions k c2 Q
  | While b Inv V c =>
      let round P R := entails P (before c R) /\ conditions k c R in
      (* The test has no error, ... *)
      decides Inv b /\
      (* ... a round keeps the invariant and lowers the variant, ... *)
      match V with
      | [] => k = Partial /\ round <( Inv && b )> Inv
      | _ => entails <( Inv && b )> (guards V true) /\
             for_all_values V (fun ns => round (measured <( Inv && b )> V ns) (And Inv (fallen V ns)))
      end /\
      (* ... and the invariant is strong enough. *)
      <( Inv && !b |= Q )>
  | Call _ => False
  end.

Lemma for_all_values_weaken V : forall claim claim' : list expr -> Prop,
  (forall ns, claim ns -> claim' ns) -> for_all_values V claim -> for_all_values V claim'.
Proof.
  induction V as [|v V IH]; cbn; intros claim claim' Hweaker H; [auto|].
  intros n. eapply IH; [|apply H]. cbn. eauto.
Qed.

Lemma before_provable env k c : forall Q, conditions k c Q -> provable env k (before c Q) c Q.
Proof.
  induction c as [|x e|c1 IH1 c2 IH2|b c1 IH1 c2 IH2|b Inv V c IH| |c1 IH1 c2 IH2|f|p];
    cbn [before conditions]; intros Q H.
  - apply skip_rule.
  - now apply assign_rule.
  - apply (seq_rule (before c2 Q)); [apply IH1|apply IH2]; apply H.
  - apply if_rule; [apply IH1|apply IH2]; apply H.
  - destruct H as (Htest & Hround & Hexit). eapply weaken_rule; [|exact Hexit].
    assert (round : forall P R, entails P (before c R) /\ conditions k c R -> provable env k P c R).
    { intros P R [HP HR]. eauto using strengthen_rule. }
    destruct V as [|v V]; destruct Hround as [Hfirst Hround].
    + apply while_rule; auto.
    + apply variant_rule; [discriminate|assumption..|].
      eapply for_all_values_weaken; [|exact Hround]. intros ns. apply round.
  - apply abort_rule.
  - apply or_rule; [apply IH1|apply IH2]; apply H.
  - apply assert_rule.
  - contradiction.
Qed.

Definition verified (k : strength) (P : formula) (c : command) (Q : formula) : Prop :=
  entails P (before c Q) /\ conditions k c Q.

Theorem generator_derives env k P c Q : verified k P c Q -> provable env k P c Q.
Proof. intros [HP Hc]. eauto using strengthen_rule, before_provable. Qed.

Corollary generator_sound env P c Q : verified Partial P c Q -> valid env (meaning P) c (meaning Q).
Proof. intros H. eapply soundness, generator_derives, H. Qed.

Corollary generator_totally_sound env P c Q : verified Total P c Q -> totally_valid env (meaning P) c (meaning Q).
Proof. intros H. apply total_soundness, generator_derives, H. Qed.
