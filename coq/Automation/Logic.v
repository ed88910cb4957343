(** Classical reasoning with no axiom.

    Comparisons of integers can be decided, and so can quantifiers over a
    range. Where a formula cannot, it is enough that the goal can. *)

Set Warnings "-deprecated-from-Coq".
From Coq Require Import ZArith.
From Vouchsafe Require Import Arithmetic.Replay Automation.Between.
Local Open Scope Z_scope.

(** * Formulas that can be decided *)

Class Decided (P : Prop) : Prop := decided : P \/ ~ P.

Definition cases_on (P : Prop) {D : Decided P} : P \/ ~ P := D.

Lemma range_cases (P Q : Z -> Prop) lo hi :
  (forall k, P k \/ Q k) -> (forall k, lo <= k <= hi -> P k) \/ (exists k, lo <= k <= hi /\ Q k).
Proof.
  intros each. destruct (Z_lt_le_dec hi lo) as [empty | ordered]; [left; lia |].
  apply Z.le_ind with (n := lo - 1) (m := hi); [intros ? ? ->; reflexivity | left; lia | | lia].
  intros last after [all | (k & inside & found)].
  - destruct (each (Z.succ last)) as [holds | found].
    + left. intros k inside. destruct (Z.eq_dec k (Z.succ last)) as [-> | earlier]; [exact holds | apply all; lia].
    + right. exists (Z.succ last). split; [lia | exact found].
  - right. exists k. split; [lia | exact found].
Qed.

Module Decide.
  Lemma eq (a b : Z) : Decided (a = b). Proof. red. lia. Qed.
  Lemma lt a b : Decided (a < b). Proof. red. lia. Qed.
  Lemma le a b : Decided (a <= b). Proof. red. lia. Qed.
  Lemma gt a b : Decided (a > b). Proof. red. lia. Qed.
  Lemma ge a b : Decided (a >= b). Proof. red. lia. Qed.

  Section Connectives.
    Variables (A B : Prop) (a : A \/ ~ A) (b : B \/ ~ B).
    Lemma not : Decided (~ A). Proof using a. red. clear b. tauto. Qed.
    Lemma and : Decided (A /\ B). Proof using a b. red. tauto. Qed.
    Lemma or : Decided (A \/ B). Proof using a b. red. tauto. Qed.
    Lemma implies : Decided (A -> B). Proof using a b. red. tauto. Qed.
    Lemma iff : Decided (A <-> B). Proof using a b. red. tauto. Qed.
  End Connectives.

  Lemma all (P : Z -> Prop) lo hi : (forall k, Decided (P k)) -> Decided (forall k, lo <= k <= hi -> P k).
  Proof. intros each. destruct (range_cases P _ lo hi each) as [all | (k & ? & ?)]; red; auto. Qed.

  Lemma some (P : Z -> Prop) lo hi : (forall k, Decided (P k)) -> Decided (exists k, lo <= k <= hi /\ P k).
  Proof.
    intros each. destruct (range_cases (fun k => ~ P k) P lo hi) as [none | found].
    - intros k. destruct (each k); tauto.
    - right. intros (k & inside & holds). exact (none k inside holds).
    - left. exact found.
  Qed.

  Ltac by_shape :=
    lazymatch goal with
    | |- Decided ?P => of P
    | |- ?P \/ _ => of P
    end
  with of P :=
    lazymatch P with
    | True => exact (or_introl I)
    | False => exact (or_intror (fun absurd => absurd))
    | _ = _ => apply eq
    | _ < _ => apply lt
    | _ <= _ => apply le
    | _ > _ => apply gt
    | _ >= _ => apply ge
    | ~ ?A => refine (not A _); by_shape
    | ?A /\ ?B => refine (and A B _ _); by_shape
    | ?A \/ ?B => refine (or A B _ _); by_shape
    | ?A <-> ?B => refine (iff A B _ _); by_shape
    | forall k : Z, ?lo <= k <= ?hi -> @?Q k => simple notypeclasses refine (all Q lo hi _); intro; cbv beta; by_shape
    | exists k : Z, ?lo <= k <= ?hi /\ @?Q k => simple notypeclasses refine (some Q lo hi _); intro; cbv beta; by_shape
    | ?A -> ?B => refine (implies A B _ _); by_shape
    end.
End Decide.

#[global] Hint Extern 0 (Decided _) => Decide.by_shape : typeclass_instances.

(** For a goal [A \/ B]: prove one side, given that the other is false. *)

Lemma right_unless_left {A B : Prop} {D : Decided A} : (~ A -> B) -> A \/ B.
Proof. destruct D; tauto. Qed.

Lemma left_unless_right {A B : Prop} {D : Decided B} : (~ B -> A) -> A \/ B.
Proof. destruct D; tauto. Qed.

(** * Formulas that may be proved by contradiction *)

Definition stable (P : Prop) : Prop := ~ ~ P -> P.

Module Stable.
  Lemma of_decided P : P \/ ~ P -> stable P.
  Proof. unfold stable. tauto. Qed.

  Lemma not P : stable (~ P).
  Proof. unfold stable. tauto. Qed.

  Lemma and A B : stable A -> stable B -> stable (A /\ B).
  Proof. unfold stable. tauto. Qed.

  Lemma all (T : Type) (P : T -> Prop) : (forall x, stable (P x)) -> stable (forall x, P x).
  Proof. intros each not_not x. apply each. auto. Qed.

  Ltac by_shape :=
    cbv beta;
    lazymatch goal with
    | |- stable (~ _) => apply not
    | |- stable (_ /\ _) => apply and; by_shape
    | |- stable (_ <-> _) => apply and; by_shape
    | |- stable (forall x : ?T, @?P x) => apply (all T P); intro; by_shape
    | |- stable _ => apply of_decided; Decide.by_shape
    end.
End Stable.

(** * Moving a negation inwards, one step at a time *)

Module Inwards.
  Section Connectives.
    Context {A B : Prop}.
    Lemma implies : (A -> B) -> ~ ~ (~ A \/ B). Proof. tauto. Qed.
    Lemma iff : (A <-> B) -> ~ ~ (A /\ B \/ ~ A /\ ~ B). Proof. tauto. Qed.
    Lemma not_and : ~ (A /\ B) -> ~ ~ (~ A \/ ~ B). Proof. tauto. Qed.
    Lemma not_or : ~ (A \/ B) -> ~ A /\ ~ B. Proof. tauto. Qed.
    Lemma not_implies : ~ (A -> B) -> ~ ~ (A /\ ~ B). Proof. tauto. Qed.
    Lemma not_iff : ~ (A <-> B) -> ~ ~ (A /\ ~ B \/ ~ A /\ B). Proof. tauto. Qed.
  End Connectives.

  Lemma not_all (P : Z -> Prop) : (forall k, stable (P k)) -> ~ (forall k, P k) -> ~ ~ exists k, ~ P k.
  Proof. intros each not_all none. apply not_all. intros k. apply each. eauto. Qed.

  Lemma not_all_between (P : Z -> Prop) lo hi :
    (forall k, stable (P k)) -> ~ (forall k, lo <= k <= hi -> P k) -> ~ ~ exists k, lo <= k <= hi /\ ~ P k.
  Proof. intros each not_all none. apply not_all. intros k inside. apply each. eauto. Qed.

  Lemma not_some (P : Z -> Prop) : ~ (exists k, P k) -> forall k, ~ P k.
  Proof. intros none k holds. eauto. Qed.

  Lemma not_some_between (P : Z -> Prop) lo hi :
    ~ (exists k, lo <= k <= hi /\ P k) -> forall k, lo <= k <= hi -> ~ P k.
  Proof. intros none k inside holds. eauto. Qed.

  Lemma use {X G : Prop} : ~ ~ X -> stable G \/ stable X -> (X -> G) -> G.
  Proof. unfold stable. tauto. Qed.

  (** From [~ ~ X] and the goal [G], to the goal [X -> G]. *)
  Ltac suppose not_not := refine (use not_not _ _); [first [left; Stable.by_shape | right; Stable.by_shape] |].

  Ltac step H :=
    let each_stable P := constr:(ltac:(intro; Stable.by_shape) : forall k : Z, stable (P k)) in
    let T := type of H in
    lazymatch eval cbv beta in T with
    | ~ ~ _ => suppose H
    | ~ (_ /\ _) => suppose (not_and H)
    | ~ (_ \/ _) => generalize (not_or H)
    | ~ (_ <-> _) => suppose (not_iff H)
    | ~ (forall k : Z, ?lo <= k <= ?hi -> @?P k) => let S := each_stable P in suppose (not_all_between P lo hi S H)
    | ~ (forall k : Z, @?P k) => let S := each_stable P in suppose (not_all P S H)
    | ~ (exists k : Z, ?lo <= k <= ?hi /\ @?P k) => generalize (not_some_between P lo hi H)
    | ~ (exists k : Z, @?P k) => generalize (not_some P H)
    | ~ (_ -> _) => suppose (not_implies H)
    | _ <-> _ => suppose (iff H)
    | _ -> _ => suppose (implies H)
    | _ => fail "expected a negation, an implication or an equivalence, not" T
    end;
    cbv beta.
End Inwards.

(** Takes apart a negation, an implication or an equivalence, as [destruct]
    would if the logic were classical. From [H : ~ (forall k, lo <= k <= hi -> P k)],
    [classically H as (k & inside & fails)] gives a [k] at which [P] fails. *)
Tactic Notation "classically" constr(H) "as" simple_intropattern(pattern) := Inwards.step H; intros pattern.

(** * The test of a conditional term, as a formula *)

Class Means (test : bool) (P : Prop) : Prop := means : test = true <-> P.

Module Mean.
  Section Connectives.
    Variables (a b : bool) (A B : Prop) (HA : a = true <-> A) (HB : b = true <-> B).
    Lemma not : negb a = true <-> ~ A. Proof using HA. clear HB. destruct a; cbn; intuition congruence. Qed.
    Lemma and : (a && b)%bool = true <-> A /\ B. Proof using HA HB. destruct a, b; cbn; intuition congruence. Qed.
    Lemma or : (a || b)%bool = true <-> A \/ B. Proof using HA HB. destruct a, b; cbn; intuition congruence. Qed.
    Lemma implies : implb a b = true <-> (A -> B). Proof using HA HB. destruct a, b; cbn; intuition congruence. Qed.
    Lemma iff : Bool.eqb a b = true <-> (A <-> B). Proof using HA HB. destruct a, b; cbn; intuition congruence. Qed.
  End Connectives.

  Lemma truth : true = true <-> True. Proof. tauto. Qed.
  Lemma falsity : false = true <-> False. Proof. split; [discriminate | tauto]. Qed.
  Lemma gt a b : (a >? b) = true <-> a > b. Proof. rewrite Z.gtb_lt. lia. Qed.
  Lemma ge a b : (a >=? b) = true <-> a >= b. Proof. rewrite Z.geb_le. lia. Qed.

  Lemma all lo hi p (P : Z -> Prop) :
    (forall k, p k = true <-> P k) -> all_between lo hi p = true <-> forall k, lo <= k <= hi -> P k.
  Proof. intros each. rewrite all_between_spec. split; intros all k inside; apply each, all, inside. Qed.

  Lemma some lo hi p (P : Z -> Prop) :
    (forall k, p k = true <-> P k) -> some_between lo hi p = true <-> exists k, lo <= k <= hi /\ P k.
  Proof. intros each. rewrite some_between_spec. split; intros (k & inside & holds%each); eauto. Qed.

  Ltac by_shape :=
    cbv beta;
    lazymatch goal with
    | |- ?test = true <-> _ =>
        lazymatch test with
        | true => exact truth
        | false => exact falsity
        | ?a =? ?b => exact (Z.eqb_eq a b)
        | ?a <? ?b => exact (Z.ltb_lt a b)
        | ?a <=? ?b => exact (Z.leb_le a b)
        | ?a >? ?b => exact (gt a b)
        | ?a >=? ?b => exact (ge a b)
        | negb ?a => refine (not a _ _); by_shape
        | andb ?a ?b => refine (and a b _ _ _ _); by_shape
        | orb ?a ?b => refine (or a b _ _ _ _); by_shape
        | implb ?a ?b => refine (implies a b _ _ _ _); by_shape
        | Bool.eqb ?a ?b => refine (iff a b _ _ _ _); by_shape
        | all_between ?lo ?hi ?p => refine (all lo hi p (fun k => _) _); intro; by_shape
        | some_between ?lo ?hi ?p => refine (some lo hi p (fun k => _) _); intro; by_shape
        end
    end.
End Mean.

#[global] Hint Extern 0 (Means _ _) => red; Mean.by_shape : typeclass_instances.

Lemma if_cases (test : bool) (a b : Z) {P : Prop} {M : Means test P} :
  P /\ (if test then a else b) = a \/ ~ P /\ (if test then a else b) = b.
Proof. red in M. destruct test; intuition congruence. Qed.
