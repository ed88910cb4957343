(** * Boolean gates, with constants folded and equal gates shared

    A [builder] adds gates to a circuit, or gives up. What it [yields] is true in every world that
    [agrees] with the finished circuit, and there is such a world for all values of the atoms.

    [src/sat/circuit.rs] makes the same gates in the same order, since a refutation names them by
    their numbers. Nothing here is trusted. *)

Set Warnings "-deprecated-from-Coq".
From Coq Require Import BinInt List Bool.
From Vouchsafe Require Import Arithmetic.Replay Bits.Trie.
Import ListNotations.

(** [Wire false n] is the negation of wire [n]. *)
Inductive bit := Known (b : bool) | Wire (sign : bool) (n : positive).

Definition flip (a : bit) : bit :=
  match a with Known b => Known (negb b) | Wire sign n => Wire (negb sign) n end.

Definition same (a b : bit) : bool :=
  match a, b with
  | Known x, Known y => eqb x y
  | Wire x m, Wire y n => if Pos.eqb m n then eqb x y else false
  | _, _ => false
  end.

Lemma same_spec a b : reflect (a = b) (same a b).
Proof.
  destruct a as [x | x m], b as [y | y n]; cbn; try destruct (Pos.eqb_spec m n);
    destruct x, y; constructor; congruence.
Qed.

(** A gate of two inputs ignores its third. *)
Inductive kind := Conjunction | Difference | Choice | Majority.

Definition compute (k : kind) (a b c : bool) : bool :=
  match k with
  | Conjunction => a && b
  | Difference => xorb a b
  | Choice => if a then b else c
  | Majority => if a then b || c else b && c
  end.

(** What drives a wire. An input is some fact about the atoms. *)
Inductive driver := Input (meaning : (positive -> Z) -> bool) | Gate (k : kind) (a b c : bit).

Record world := { atom_values : positive -> Z; wire_values : positive -> bool }.

Definition worth (w : world) (a : bit) : bool :=
  match a with Known b => b | Wire sign n => eqb sign (wire_values w n) end.

Lemma worth_flip w a : worth w (flip a) = negb (worth w a).
Proof. destruct a as [| [] n]; cbn; now try destruct (wire_values w n). Qed.

Definition driven (w : world) (d : driver) : bool :=
  match d with
  | Input meaning => meaning (atom_values w)
  | Gate k a b c => compute k (worth w a) (worth w b) (worth w c)
  end.

Record circuit := {
  next : positive;
  (** The newest first. *)
  wires : list (positive * driver);
  (** The same, under the newest wire that each reads. *)
  readers : trie (list (positive * driver)) }.

Definition no_gates : circuit := {| next := 2; wires := []; readers := Leaf |}.

Definition number (a : bit) : positive := match a with Known _ => xH | Wire _ n => n end.

Definition newest (d : driver) : positive :=
  match d with
  | Input _ => xH
  | Gate _ a b c => Pos.max (number a) (Pos.max (number b) (number c))
  end.

Definition agrees (w : world) (all : list (positive * driver)) : Prop :=
  Forall (fun '(n, d) => wire_values w n = driven w d) all.

(** Each wire reads only older ones. *)
Fixpoint ordered (bound : positive) (all : list (positive * driver)) : Prop :=
  match all with
  | [] => True
  | (n, d) :: older => (newest d < n < bound)%positive /\ ordered n older
  end.

Definition well_formed (c : circuit) : Prop :=
  ordered (next c) (wires c) /\ everywhere (fun _ some => incl some (wires c)) (readers c).

Lemma no_gates_well_formed : well_formed no_gates.
Proof. split; [exact I | apply everywhere_leaf]. Qed.

Lemma some_world_agrees atoms all bound :
  ordered bound all ->
  exists v, forall u,
    (forall n, (n < bound)%positive -> u n = v n) -> agrees (Build_world atoms u) all.
Proof.
  revert bound. induction all as [| [n d] older IH]; intros bound.
  - exists (fun _ => true). constructor.
  - intros [placed [v fits]%IH].
    exists (fun m => if Pos.eqb m n then driven (Build_world atoms v) d else v m). intros u close.
    assert (old : forall m, (m < n)%positive -> u m = v m).
    { intros m below. rewrite close by lia. destruct (Pos.eqb_spec m n); [lia | reflexivity]. }
    constructor; [| exact (fits u old)]. cbn [wire_values]. rewrite close, Pos.eqb_refl by lia.
    destruct d as [| k a b c]; [reflexivity |]. cbn [driven newest] in *.
    assert (alike : forall x, (number x < n)%positive ->
                              worth (Build_world atoms v) x = worth (Build_world atoms u) x).
    { intros [| sign m] below; cbn; now rewrite ?old. }
    rewrite !alike by lia. reflexivity.
Qed.

(** ** Builders *)

Definition builder (A : Type) := circuit -> option (A * circuit).

Definition done {A} (a : A) : builder A := fun c => Some (a, c).
Definition give_up {A} : builder A := fun _ => None.

Definition bind {A B} (first : builder A) (rest : A -> builder B) : builder B :=
  fun c => match first c with Some (a, c') => rest a c' | None => None end.

Notation "'let!' x := first 'in' rest" := (bind first (fun x => rest))
  (at level 200, x name, first at level 100, rest at level 200).

(** If [first] gives up, it leaves no gate behind. *)
Definition otherwise {A} (first second : builder A) : builder A :=
  fun c => match first c with None => second c | found => found end.

Definition within_wires {A} (most : positive) (build : unit -> builder A) : builder A :=
  fun c => if Pos.ltb (next c) most then build tt c else None.

Definition add_wire (d : driver) : builder bit :=
  fun c =>
    let (n, key) := (next c, newest d) in
    if Pos.ltb key n then
      Some (Wire true n,
            {| next := Pos.succ n;
               wires := (n, d) :: wires c;
               readers := put key ((n, d) :: bucket key (readers c)) (readers c) |})
    else None.

Definition is_gate (k : kind) (a b c : bit) (d : driver) : bool :=
  match d with
  | Input _ => false
  | Gate l x y z =>
      match k, l with
      | Conjunction, Conjunction | Difference, Difference | Choice, Choice | Majority, Majority =>
          if same a x then if same b y then same c z else false else false
      | _, _ => false
      end
  end.

Definition gate (k : kind) (a b c : bit) : builder bit :=
  fun so_far =>
    let d := Gate k a b c in
    match find (fun known => is_gate k a b c (snd known)) (bucket (newest d) (readers so_far)) with
    | Some (n, _) => Some (Wire true n, so_far)
    | None => add_wire d so_far
    end.

Definition and_gate (a b : bit) : builder bit :=
  match a, b with
  | Known x, other | other, Known x => done (if x then other else Known false)
  | Wire x m, Wire y n =>
      match Pos.compare m n with
      | Eq => done (if eqb x y then a else Known false)
      | Lt => gate Conjunction a b (Known false)
      | Gt => gate Conjunction b a (Known false)
      end
  end.

Definition or_gate (a b : bit) : builder bit :=
  let! neither := and_gate (flip a) (flip b) in done (flip neither).

Definition xor_gate (a b : bit) : builder bit :=
  match a, b with
  | Known x, other | other, Known x => done (if x then flip other else other)
  | Wire x m, Wire y n =>
      let of_wires low high :=
        let! out := gate Difference (Wire true low) (Wire true high) (Known false) in
        done (if eqb x y then out else flip out) in
      match Pos.compare m n with
      | Eq => done (Known (xorb x y))
      | Lt => of_wires m n
      | Gt => of_wires n m
      end
  end.

Definition choose (test yes no : bit) : builder bit :=
  match test, yes, no with
  | Known holds, _, _ => done (if holds then yes else no)
  | _, Known true, _ => or_gate test no
  | _, Known false, _ => and_gate (flip test) no
  | _, _, Known true => or_gate (flip test) yes
  | _, _, Known false => and_gate test yes
  | Wire sign _, _, _ =>
      if same yes no then done yes
      else if sign then gate Choice test yes no
      else gate Choice (flip test) no yes
  end.

Definition majority (a b c : bit) : builder bit :=
  match a, b, c with
  | Known z, x, y | x, Known z, y | x, y, Known z => if z then or_gate x y else and_gate x y
  | Wire x m, Wire y n, _ =>
      match Pos.compare m n with
      | Eq => done (if eqb x y then a else c)
      | Lt => gate Majority a b c
      | Gt => gate Majority b a c
      end
  end.

(** ** What builders yield *)

Definition yields {A} (w : world) (build : builder A) (P : A -> Prop) : Prop :=
  forall c a c', build c = Some (a, c') -> well_formed c ->
    well_formed c' /\ (agrees w (wires c') -> agrees w (wires c) /\ P a).

Section Rules.
  Context {A B : Type} (w : world).

  Lemma yields_done (a : A) (P : A -> Prop) : P a -> yields w (done a) P.
  Proof. intros holds c b c' [= <- <-]. tauto. Qed.

  Lemma yields_give_up (P : A -> Prop) : yields w give_up P.
  Proof. discriminate. Qed.

  Lemma yields_bind first (rest : A -> builder B) P (Q : B -> Prop) :
    yields w first P ->
    (forall a, yields w (rest a) (fun b => P a -> Q b)) ->
    yields w (bind first rest) Q.
  Proof.
    unfold bind. intros one two c b c''.
    destruct (first c) as [[a c'] |] eqn:ran; [| discriminate].
    intros ended formed. specialize (one _ _ _ ran). specialize (two _ _ _ _ ended). tauto.
  Qed.

  Lemma yields_weaken (build : builder A) (P Q : A -> Prop) :
    yields w build P -> (forall a, P a -> Q a) -> yields w build Q.
  Proof.
    intros one weaker c a c' ran. specialize (one _ _ _ ran). specialize (weaker a). tauto.
  Qed.

  Lemma yields_otherwise (first second : builder A) P :
    yields w first P -> yields w second P -> yields w (otherwise first second) P.
  Proof.
    unfold otherwise. intros one two c a c'.
    destruct (first c) eqn:ran; [rewrite <- ran; apply one | apply two].
  Qed.

  Lemma yields_within_wires most (build : unit -> builder A) P :
    yields w (build tt) P -> yields w (within_wires most build) P.
  Proof. unfold within_wires. intros one c a c'. destruct (Pos.ltb _ _); [apply one | easy]. Qed.
End Rules.

Lemma add_wire_yields w d : yields w (add_wire d) (fun out => worth w out = driven w d).
Proof.
  unfold add_wire. intros c a c'. destruct (Pos.ltb_spec (newest d) (next c)); [| discriminate].
  intros [= <- <-] [in_order listed]. split; [split |]; cbn [next wires readers].
  - split; [lia | exact in_order].
  - apply everywhere_put; [| intros key some found; exact (incl_tl _ (listed _ _ found))].
    apply incl_cons; [now left |]. unfold bucket.
    destruct (get _ _) eqn:found; [exact (incl_tl _ (listed _ _ found)) | easy].
  - intros all. inversion_clear all as [| ? ? new old]. split; [exact old |].
    cbn. rewrite new. now destruct (driven w d).
Qed.

Lemma gate_yields w k a b c :
  yields w (gate k a b c) (fun out => worth w out = compute k (worth w a) (worth w b) (worth w c)).
Proof.
  unfold gate. intros so_far out after.
  destruct (find _ _) as [[n d] |] eqn:found; [| apply add_wire_yields].
  intros [= <- <-] formed. split; [exact formed |]. intros all. split; [exact all |].
  apply find_some in found as [member matches]. unfold bucket in member.
  destruct (get _ _) eqn:key; [| easy]. apply (proj2 formed _ _ key) in member.
  apply (proj1 (Forall_forall _ _) all) in member. cbn [worth]. rewrite member.
  destruct d as [| its x y z]; [discriminate |]. cbn in matches.
  destruct (same_spec a x), (same_spec b y), (same_spec c z), k, its; try discriminate; subst;
    cbn [driven]; now destruct (compute _ _ _ _).
Qed.

Create HintDb builders discriminated.
#[global] Hint Constants Opaque : builders.
#[global] Hint Resolve add_wire_yields gate_yields : builders.

(** Goes through a builder's text, and leaves what each of its ends must satisfy, given what the
    steps before it yield. *)
Ltac build :=
  cbv beta iota zeta;
  lazymatch goal with
  | |- yields _ (bind _ _) _ => eapply yields_bind; [solve [eauto with builders] | intro; build]
  | |- yields _ (done _) _ => apply yields_done; intros
  | |- yields _ give_up _ => apply yields_give_up
  | |- yields _ (otherwise _ _) _ => apply yields_otherwise; build
  | |- yields _ (within_wires _ _) _ => apply yields_within_wires; build
  | |- yields _ (match ?x with _ => _ end) _ => (is_var x; destruct x) + destruct x eqn:?; build
  | |- _ => eapply yields_weaken; [solve [eauto with builders] | cbv beta; intros]
  end.

Local Ltac by_truth_table :=
  repeat match goal with
  | H : Pos.compare _ _ = Eq |- _ => apply Pos.compare_eq in H; subst
  | H : same ?a ?b = true |- _ =>
      destruct (same_spec a b) as [[= -> ->] |]; [clear H | discriminate]
  | |- context [worth _ (if ?x then _ else _)] => destruct x eqn:?
  end;
  rewrite ?worth_flip in *;
  repeat match goal with H : worth _ _ = _ |- _ => rewrite H; clear H end;
  cbn [worth flip];
  repeat match goal with
  | |- context [wire_values ?w ?n] => destruct (wire_values w n)
  | |- context [worth ?w ?a] => destruct (worth w a)
  | x : bool |- _ => destruct x
  end;
  easy.

Lemma and_yields w a b : yields w (and_gate a b) (fun out => worth w out = worth w a && worth w b).
Proof. unfold and_gate. build; by_truth_table. Qed.
#[global] Hint Resolve and_yields : builders.

Lemma or_yields w a b : yields w (or_gate a b) (fun out => worth w out = worth w a || worth w b).
Proof. unfold or_gate. build; by_truth_table. Qed.
#[global] Hint Resolve or_yields : builders.

Lemma xor_yields w a b :
  yields w (xor_gate a b) (fun out => worth w out = xorb (worth w a) (worth w b)).
Proof. unfold xor_gate. build; by_truth_table. Qed.

Lemma choose_yields w test yes no :
  yields w (choose test yes no)
    (fun out => worth w out = if worth w test then worth w yes else worth w no).
Proof. unfold choose. build; by_truth_table. Qed.

Lemma majority_yields w a b c :
  yields w (majority a b c)
    (fun out => worth w out = compute Majority (worth w a) (worth w b) (worth w c)).
Proof. unfold majority. build; by_truth_table. Qed.

#[global] Hint Resolve xor_yields choose_yields majority_yields : builders.
