(** * The theorem of a program joins those of its subprograms *)

From Vouchsafe Require Export Generator.Link.

Section Join.
  Variables (P : program) (trusting total : bool).

  Inductive defined := Defines (f : name) (evidence : well_defined P f).

  (** A procedure is verified from its callees' contracts. One whose body is missing is supposed to
      meet its own or, where assumptions are believed, granted to meet it up to them. *)
  Inductive standing :=
  | Verified (p : name) (evidence : verified P trusting Partial p)
  | Supposed (p : name) (evidence : meets_contract P p) (ending : total = true -> terminates P p)
  | Granted (p : name) (believed : trusting = true)
            (evidence : meets_contract_up_to_assumptions P p)
            (ending : total = true -> terminates P p).

  Definition subject (s : standing) : name :=
    match s with Verified p _ | Supposed p _ _ | Granted p _ _ _ => p end.

  Definition all_covered (fs : list defined) (ps : list standing) : bool :=
    no_empty_type P &&
    subset (keys (functions P)) (map (fun '(Defines f _) => f) fs) &&
    subset (keys (procedures P)) (map subject ps).

  Definition all_have_variants : list standing -> bool :=
    forallb (fun s => match s with Verified p _ => has_variants P p | _ => true end).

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

  Lemma covered_declarations fs ps :
    all_covered fs ps = true -> (exists s, typed P s) /\ forall f, well_defined P f.
  Proof.
    intros [[Htypes Hfs%subset_spec]%andb_true_iff _]%andb_true_iff.
    split; [eauto using blank_typed |]. intros f.
    destruct (find_listed (Function [] Integers 0 [] (Number 0)) (functions P) f) as [Hf | Hf].
    - now apply Hfs, in_map_iff in Hf as ([g Hg] & <- & _).
    - apply checked_well_defined. intros s _. unfold function_of. rewrite Hf. repeat constructor.
  Qed.

  Lemma covered_kept fs ps :
    all_covered fs ps = true -> forall p, always_keeps_contract P trusting p.
  Proof.
    intros Hcovered. apply (contracts_kept P trusting Partial). intros p.
    destruct (covered _ _ p Hcovered) as [| ([] & _ & <-)];
      auto using absent_verified, met_is_kept, granted_is_kept.
  Qed.

  Lemma covered_terminate fs ps :
    total && all_covered fs ps && all_have_variants ps = true ->
    all_covered fs ps = true /\ forall p, terminates P p.
  Proof.
    intros [[Htotal Hcovered]%andb_true_iff Hvariants]%andb_true_iff. split; [assumption |].
    apply (kept_total_soundness P trusting (by_variants P) (covered_kept _ _ Hcovered));
      [apply by_variants_well_founded |].
    unfold all_have_variants in Hvariants. rewrite forallb_forall in Hvariants. intros p.
    destruct (covered _ _ p Hcovered) as [| ([] & Hs%Hvariants & <-)];
      auto using absent_verified, verified_by_variants.
  Qed.

  Theorem program_correct fs ps :
    all_covered fs ps = true -> (trusting = true -> assumptions_hold P) -> correct P.
  Proof.
    intros Hcovered Hassumed. destruct (covered_declarations _ _ Hcovered).
    split; [| split]; eauto using kept_is_met, covered_kept.
  Qed.

  Theorem program_totally_correct fs ps :
    total && all_covered fs ps && all_have_variants ps = true ->
    (trusting = true -> assumptions_hold P) ->
    totally_correct P.
  Proof. intros []%covered_terminate Hassumed. split; eauto using program_correct. Qed.

  Theorem program_correct_up_to_assumptions fs ps :
    all_covered fs ps = true -> correct_up_to_assumptions P.
  Proof.
    intros Hcovered. destruct (covered_declarations _ _ Hcovered).
    split; [| split]; eauto using kept_up_to_assumptions, covered_kept.
  Qed.

  Theorem program_totally_correct_up_to_assumptions fs ps :
    total && all_covered fs ps && all_have_variants ps = true ->
    totally_correct_up_to_assumptions P.
  Proof. intros []%covered_terminate. split; eauto using program_correct_up_to_assumptions. Qed.
End Join.

Arguments Defines {P f} evidence.
Arguments Verified {P trusting total p} evidence.
Arguments Supposed {P trusting total p} evidence ending.
Arguments Granted {P trusting total p} believed evidence ending.

(** The last premise of [program_correct], for a program with no [Assume]. *)
Lemma nothing_assumed {A : Prop} : false = true -> A.
Proof. discriminate. Qed.

(** ** The corollary, whose premises spell out what is assumed *)

Lemma met_up_to_assumptions {P p} : meets_contract P p -> meets_contract_up_to_assumptions P p.
Proof. intros Hmeets s o Hstart Hrun. right. now apply Hmeets. Qed.

Lemma correct_if_assumptions_hold {P} :
  assumptions_hold P -> correct_up_to_assumptions P -> correct P.
Proof.
  intros Hassumed (Htypes & Hfunctions & Hcontracts).
  split; [| split]; eauto using (kept_is_met P true), granted_is_kept.
Qed.

Lemma totally_correct_if_assumptions_hold {P} :
  assumptions_hold P -> totally_correct_up_to_assumptions P -> totally_correct P.
Proof. intros Hassumed []. split; auto using correct_if_assumptions_hold. Qed.

(** No procedure outside [ps] changes its body when the supplied bodies change. *)
Definition lists_missing (U : open_program) (ps : list name) : bool :=
  let skipping := U (fun _ => Skip) in
  let leaving := U (fun _ => Exit Return) in
  forallb (fun p => match body (procedure_of skipping p), body (procedure_of leaving p) with
                    | Skip, Exit _ => member p ps
                    | _, _ => true
                    end)
          (keys (procedures leaving)).

Lemma all_missing_bodies (U : open_program) (R : name -> Prop) ps :
  lists_missing U ps = true -> Forall R ps -> forall p, body_missing U p -> R p.
Proof.
  unfold lists_missing. rewrite forallb_forall, Forall_forall. intros Hlisted HR p Hp.
  pose proof (Hp (fun _ => Exit Return)) as Hleaving. unfold procedure_of in Hleaving.
  edestruct (find_listed (A := procedure)) as [Hkey%Hlisted | Habsent];
    [| now rewrite Habsent in Hleaving].
  rewrite !Hp in Hkey. now apply HR, member_spec.
Qed.
