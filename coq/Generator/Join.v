(** * The theorem of a program joins those of its subprograms *)

From Vouchsafe Require Export Generator.Link.

Section Join.
  Variables (P : program) (trusting total : bool).

  Inductive defined := Defines (f : name) (evidence : well_defined P f).

  (** A procedure is verified from its callees' contracts. One whose body is not given is a hypothesis. *)
  Inductive standing :=
  | Verified (p : name) (evidence : verified P trusting Partial p)
  | Supposed (p : name) (evidence : meets_contract P p) (ending : total = true -> terminates P p).

  Definition subject (s : standing) : name := match s with Verified p _ | Supposed p _ _ => p end.

  Definition all_covered (fs : list defined) (ps : list standing) : bool :=
    no_empty_type P &&
    subset (keys (functions P)) (map (fun '(Defines f _) => f) fs) &&
    subset (keys (procedures P)) (map subject ps).

  Definition all_have_variants : list standing -> bool :=
    forallb (fun s => match s with Verified p _ => has_variants P p | Supposed _ _ _ => true end).

  (** A name that the program does not declare stands for a procedure that does nothing. *)
  Definition absent (p : name) : Prop := procedure_of P p = Procedure [] [] [] [] 0 [] [] Skip.

  Lemma absent_verified mode p : absent p -> verified P trusting mode p.
  Proof.
    intros E. unfold verified, routine. rewrite E. repeat split; [easy |]. intros s _.
    apply hoare_seq with (M := fun _ => True).
    - apply hoare_labelled. eapply hoare_consequence with (B' := fun how _ => how = Normally); [apply hoare_skip | easy |].
      now intros how t _ ->.
    - eapply hoare_consequence with (B' := fun _ _ => True); [apply hoare_assert | | easy]. now split; [constructor |].
  Qed.

  Lemma covered fs ps p : all_covered fs ps = true -> absent p \/ exists s, In s ps /\ subject s = p.
  Proof.
    intros [_ H%subset_spec]%andb_true_iff. edestruct (find_listed (A := procedure)) as [Hp | Hp]; [| left; exact Hp].
    right. apply H, in_map_iff in Hp as (s & Hs). now exists s.
  Qed.

  Theorem program_correct fs ps : all_covered fs ps = true -> (trusting = true -> assumptions_hold P) -> correct P.
  Proof.
    intros Hcovered Hassumed. pose proof Hcovered as [[Htypes Hfs%subset_spec]%andb_true_iff _]%andb_true_iff.
    split; [eauto using blank_typed | split].
    - intros f. destruct (find_listed (Function [] Integers 0 [] (Number 0)) (functions P) f) as [Hf | Hf].
      + now apply Hfs, in_map_iff in Hf as ([g Hg] & <- & _).
      + apply checked_well_defined. intros s _. unfold function_of. rewrite Hf. repeat constructor.
    - apply (partial_soundness P trusting Partial); [| assumption]. intros p.
      destruct (covered _ _ p Hcovered) as [| ([] & _ & <-)]; auto using absent_verified.
  Qed.

  Theorem program_totally_correct fs ps :
    total && all_covered fs ps && all_have_variants ps = true -> (trusting = true -> assumptions_hold P) ->
    totally_correct P.
  Proof.
    intros [[Htotal Hcovered]%andb_true_iff Hvariants]%andb_true_iff Hassumed.
    pose proof (program_correct _ _ Hcovered Hassumed) as Hcorrect. split; [assumption |].
    apply (total_soundness P trusting (by_variants P)); [apply Hcorrect | apply by_variants_well_founded |].
    unfold all_have_variants in Hvariants. rewrite forallb_forall in Hvariants. intros p.
    destruct (covered _ _ p Hcovered) as [| ([] & Hs%Hvariants & <-)]; auto using absent_verified, verified_by_variants.
  Qed.
End Join.

Arguments Defines {P f} evidence.
Arguments Verified {P trusting total p} evidence.
Arguments Supposed {P trusting total p} evidence ending.

(** The last premise, for a program with no [Assume]. *)
Lemma nothing_assumed {A : Prop} : false = true -> A.
Proof. discriminate. Qed.
