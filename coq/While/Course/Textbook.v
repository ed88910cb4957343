(** * The rules as one uses them on paper

    Here assertions are formulas and assignment is substitution. Each rule is derived from those of
    [Hoare], and so is sound. The derivation that [vouchsafe export --textbook] writes is made of
    them. *)

From Vouchsafe Require Export While.Course.Formulas While.Course.Soundness.

Definition provable (env : environment) (k : strength) (P : formula) (c : command) (Q : formula) : Prop :=
  derivable env k (meaning P) c (meaning Q).

(** A verification condition. *)
Definition entails (P Q : formula) : Prop := forall s, holds s P -> holds s Q.

(** In a state where [P] holds, the test [b] has no error. *)
Definition decides (P b : formula) : Prop := forall s, holds s P -> meaningful s b.

Notation "<( P |= Q )>" := (entails P Q) (P custom while_term at level 99, Q custom while_term at level 99).

(** [claim] is true of all lists of numerals that are as long as [V]. *)
Fixpoint for_all_values (V : list expr) (claim : list expr -> Prop) : Prop :=
  match V with
  | [] => claim []
  | _ :: rest => forall n : Z, for_all_values rest (fun ns => claim (Num n :: ns))
  end.

(** [P && v1 = n1 && v2 = n2 ...] *)
Fixpoint measured (P : formula) (V ns : list expr) : formula :=
  match V, ns with
  | v :: V', n :: ns' => measured <( P && v = n )> V' ns'
  | _, _ => P
  end.

Definition numerals (s : state) (V : list expr) : list expr := map (fun v => Num (value s v)) V.

Lemma for_all_values_at s V : forall claim, for_all_values V claim -> claim (numerals s V).
Proof. induction V as [|v V IH]; cbn; intros claim H; [exact H|exact (IH _ (H _))]. Qed.

Lemma holds_measured s V : Forall (defined s) V -> forall P, holds s P -> holds s (measured P V (numerals s V)).
Proof. induction 1 as [|v V Hv _ IH]; cbn; intros P HP; [exact HP|]. now apply IH, holds_and. Qed.

Lemma value_numerals s s' V : map (value s') (numerals s V) = map (value s) V.
Proof. unfold numerals. now rewrite map_map. Qed.

Section Rules.
Context {env : environment} {k : strength}.

Local Notation "{{ P }} c {{ Q }}" := (provable env k P c Q)
  (at level 0, P custom while_term at level 99, c custom while_command at level 99, Q custom while_term at level 99).

(** The side conditions below are propositional once [holds] is unfolded. *)
Local Ltac propositional := unfold implies, given, meaning, holds; cbn; tauto.

Lemma skip_rule P : {{ P }} skip {{ P }}.
Proof. apply hoare_skip. Qed.

(** [assigned x e Q] is Q[e/x]. *)
Lemma assign_rule P Q x e :
  P = assigned x e Q ->
  {{ P }} x := e {{ Q }}.
Proof. intros ->. eapply hoare_strengthen; [apply hoare_assign|]. intros s. apply holds_assigned. Qed.

Lemma seq_rule R P Q c1 c2 :
  {{ P }} c1 {{ R }} ->
  {{ R }} c2 {{ Q }} ->
  {{ P }} c1; c2 {{ Q }}.
Proof. apply hoare_seq. Qed.

Lemma strengthen_rule P' P Q c :
  <( P |= P' )> ->
  {{ P' }} c {{ Q }} ->
  {{ P }} c {{ Q }}.
Proof. intros HP H. exact (hoare_strengthen _ _ _ _ _ _ H HP). Qed.

Lemma weaken_rule Q' P Q c :
  {{ P }} c {{ Q' }} ->
  <( Q' |= Q )> ->
  {{ P }} c {{ Q }}.
Proof. apply hoare_weaken. Qed.

(** The rule for [if] read forwards, from a precondition that is given, ... *)
Lemma if_forwards_rule P Q b c1 c2 :
  decides P b ->
  {{ P && b }} c1 {{ Q }} ->
  {{ P && !b }} c2 {{ Q }} ->
  {{ P }} if b then c1 else c2 {{ Q }}.
Proof.
  intros Hb H1 H2. apply hoare_if; [exact Hb|..]; (eapply hoare_strengthen; [eassumption|propositional]).
Qed.

(** ... and backwards, to compute one. *)
Lemma if_rule P1 P2 Q b c1 c2 :
  {{ P1 }} c1 {{ Q }} ->
  {{ P2 }} c2 {{ Q }} ->
  {{ (b => P1) && (!b => P2) }} if b then c1 else c2 {{ Q }}.
Proof.
  intros H1 H2. apply hoare_if; [propositional|..]; (eapply hoare_strengthen; [eassumption|propositional]).
Qed.

Lemma or_rule P1 P2 Q c1 c2 :
  {{ P1 }} c1 {{ Q }} ->
  {{ P2 }} c2 {{ Q }} ->
  {{ P1 && P2 }} c1 or c2 {{ Q }}.
Proof. intros H1 H2. apply hoare_ndet; (eapply hoare_strengthen; [eassumption|propositional]). Qed.

Lemma abort_rule Q : {{ false }} abort {{ Q }}.
Proof. eapply hoare_strengthen; [apply hoare_abort|propositional]. Qed.

Lemma assert_rule f Q : {{ f && Q }} assert f {{ Q }}.
Proof. eapply hoare_strengthen; [apply hoare_assert|propositional]. Qed.

(** A procedure without a contract stands for its body. *)
Lemma call_rule P Q p c :
  env p = Some {| contract := None; body := c |} ->
  {{ P }} c {{ Q }} ->
  {{ P }} call p {{ Q }}.
Proof.
  intros Hp H. eapply hoare_strengthen; [apply (hoare_call _ _ (meaning P) _ _ _ Hp)|propositional].
  eapply hoare_weaken; [exact H|propositional].
Qed.

(** One with a contract stands for its body between two assertions. *)
Lemma contract_rule P Q p pre post c :
  env p = Some {| contract := Some (pre, post); body := c |} ->
  {{ P }} c {{ post && Q }} ->
  {{ pre && P }} call p {{ Q }}.
Proof.
  intros Hp H. eapply hoare_strengthen; [apply (hoare_call _ _ (meaning P) _ _ _ Hp)|propositional].
  eapply hoare_weaken; [exact H|propositional].
Qed.

(** After the loop, nothing is known but the invariant and that the test is false. *)
Lemma while_rule I b c :
  k = Partial ->
  decides I b ->
  {{ I && b }} c {{ I }} ->
  {{ I }} while b { I } do c {{ I && !b }}.
Proof.
  intros Hk Hb H. apply hoare_weaken with (Q' := given <( !b )> (meaning I)); [|propositional].
  apply hoare_while; [exact Hk|split; auto|]. eapply hoare_strengthen; [exact H|propositional].
Qed.

(** For a variant of one expression [v], the last premise is
    [forall n, {{ I && b && v = n }} c {{ I && (0 <= n && v < n) }}]. *)
Lemma variant_rule I b V c :
  V <> [] ->
  decides I b ->
  entails <( I && b )> (guards V true) ->
  for_all_values V (fun ns => provable env k (measured <( I && b )> V ns) c (And I (fallen V ns))) ->
  provable env k I (While b I V c) <( I && !b )>.
Proof.
  intros HV Hb Hdefined H. apply hoare_weaken with (Q' := given <( !b )> (meaning I)); [|propositional].
  apply hoare_while_variant; [exact HV|split; auto|]. intros start Hstart%holds_and.
  assert (Forall (defined start) V) by now eapply holds_guards, Hdefined.
  eapply hoare_consequence; [exact (for_all_values_at start _ _ H)|..].
  - intros s ->. now apply holds_measured.
  - intros s [HI (_ & HVs & Hbelow)%holds_fallen]%holds_and. rewrite value_numerals in Hbelow.
    split; [exact HI|now right].
Qed.

End Rules.
