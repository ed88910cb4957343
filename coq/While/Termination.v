(** * Variants make a program end

    A run fails as soon as a variant does not fall, and a variant cannot fall for ever. So when
    every loop has a variant and nothing is recursive, no run is infinite, and a program that never
    fails is totally correct. *)

From Vouchsafe Require Export While.Statement.
Local Open Scope bool_scope.

(** Among lists of one length, [below] has no infinite descent. *)
Lemma below_induction size : forall P : list Z -> Prop,
  (forall old, length old = size -> (forall new, length new = size -> below new old -> P new) -> P old) ->
  forall old, length old = size -> P old.
Proof.
  induction size as [|size IHsize]; intros P step [|o old] Hlength; try discriminate.
  - apply step; [reflexivity|]. intros [|n new] _ [].
  - injection Hlength as Hlength. revert old Hlength.
    assert (order : well_founded (fun n o => 0 <= o /\ n < o)).
    { apply (well_founded_lt_compat _ (fun n => Z.to_nat (Z.succ n))). intros n m [Hm Hn].
      destruct (Z.le_gt_cases 0 (Z.succ n)) as [Hs|Hs].
      - apply Z2Nat.inj_lt; auto using Z.le_le_succ_r. now apply -> Z.succ_lt_mono.
      - rewrite (Z2Nat.inj_succ m Hm). destruct (Z.succ n); try discriminate. apply Nat.lt_0_succ. }
    induction o as [o IHo] using (well_founded_ind order).
    apply (IHsize (fun old => P (o :: old))). intros old Hlength IHold.
    apply step; [cbn; congruence|]. intros [|n new] [= Hnew] [Hfirst|[-> Hrest]]; auto.
Qed.

(** A loop with a variant ends if its rounds do, from all states that [Inv] allows. *)
Lemma variant_terminates env (Inv : assertion) b I V c :
  V <> [] ->
  (forall s, Inv s -> holds s b -> terminates env c s) ->
  (forall s s', Inv s -> holds s b -> exec env c s (Done s') -> Inv s') ->
  forall s, Inv s -> terminates env (While b I V c) s.
Proof.
  intros HV round_ends round_keeps.
  assert (size : forall s, length (map (value s) V) = length V).
  { intros s. clear. induction V; cbn; congruence. }
  enough (H : forall old, length old = length V ->
              forall s, map (value s) V = old -> Inv s -> terminates env (While b I V c) s) by eauto.
  refine (below_induction _ _ _). intros old _ IH s <- Hs.
  apply ends_while; [auto|]. intros s' Hb Hround [Hnone|(_ & _ & Hbelow)]; [contradiction|eauto].
Qed.

(** Every loop of [c] has a variant, and [callable] accepts each procedure that it calls. *)
Fixpoint has_variants (callable : name -> bool) (c : command) : bool :=
  match c with
  | Skip | Assign _ _ | Stop | Assert _ => true
  | Seq c1 c2 | If _ c1 c2 | Choice c1 c2 => has_variants callable c1 && has_variants callable c2
  | While _ _ [] _ => false
  | While _ _ _ c => has_variants callable c
  | Call p => callable p
  end.

Lemma has_variants_terminates env callable :
  (forall p s, callable p = true -> terminates env (Call p) s) ->
  forall c s, has_variants callable c = true -> terminates env c s.
Proof.
  intros calls_end. induction c as [| | | |b I V c IH| | | |]; cbn; intros s H; auto.
  all: try apply andb_prop in H as [H1 H2].
  all: try now constructor; auto.
  destruct V; [discriminate|]. apply (variant_terminates env (fun _ => True)); auto. discriminate.
Qed.

Definition among (ps : list name) (p : name) : bool := existsb (Pos.eqb p) ps.

(** [order] lists procedures whose loops have variants, each before those that it calls. *)
Fixpoint descending (env : environment) (order : list name) : bool :=
  match order with
  | [] => true
  | p :: later =>
      match env p with
      | Some callee => has_variants (among later) (body callee) && descending env later
      | None => false
      end
  end.

Lemma descending_terminates env order :
  descending env order = true -> forall p s, among order p = true -> terminates env (Call p) s.
Proof.
  induction order as [|q later IH]; cbn; [discriminate|].
  destruct (env q) as [callee|] eqn:Hq; [|discriminate].
  intros [Hbody Hlater]%andb_prop p s [->%Pos.eqb_eq|Hp]%Bool.orb_prop; [|auto].
  apply ends_call. rewrite Hq. intros ? [= <-]. eapply has_variants_terminates; eauto.
Qed.

Theorem total_correctness order w :
  descending (procedures w) order && has_variants (among order) (whole w) = true ->
  partially_correct w -> totally_correct w.
Proof.
  intros [Horder Hmain]%andb_prop Hpartial. split; [exact Hpartial|].
  intros s _. eauto using has_variants_terminates, descending_terminates.
Qed.
