(** * Checking that constraints have no solution in the integers

    The refutations are those that the search of [lia] and [nia] gives. They refer to constraints by their places in a
    list, so each step here must add just the constraints that the search expects. *)

Set Warnings "-deprecated-from-Coq".
From Coq Require Import BinPos BinInt List.
From Coq Require Import EnvRing RingMicromega ZMicromega.
From Vouchsafe Require Import Arithmetic.Polynomial.
Import ListNotations.
Local Open Scope Z_scope.
Local Open Scope bool_scope.

(** A polynomial is zero, or at least zero. *)
Record constraint := Constraint { exactly : bool; side : polynomial }.

Definition zero := Constraint true.
Definition natural := Constraint false.

Definition holds (values : positive -> Z) (c : constraint) : Prop :=
  if exactly c then value values (side c) = 0 else 0 <= value values (side c).

Definition absurd (c : constraint) : bool :=
  match as_constant (side c) with Some (Zneg _) => true | Some (Zpos _) => exactly c | _ => false end.

Lemma absurd_sound values c : absurd c = true -> ~ holds values c.
Proof.
  unfold absurd, holds. destruct (as_constant (side c)) as [n |] eqn:known; [| easy].
  rewrite (value_as_constant _ _ _ known). now destruct n, (exactly c).
Qed.

(** ** Sums and products of constraints *)

Definition sum (c d : constraint) := Constraint (exactly c && exactly d) (plus (side c) (side d)).

Lemma sum_sound values c d : holds values c -> holds values d -> holds values (sum c d).
Proof.
  unfold holds. cbn. rewrite value_plus.
  now destruct (exactly c), (exactly d), (value values (side c)), (value values (side d)).
Qed.

Fixpoint of_horner (first : positive) (p : Pol Z) : polynomial :=
  match p with
  | Pc c => constant c
  | Pinj skipped q => of_horner (first + skipped) q
  | PX q n r => plus (times (power (unknown first) (Npos n)) (of_horner first q)) (of_horner (Pos.succ first) r)
  end.

(** A combination that breaks the rules gives [0 = 0]. *)
Fixpoint combine (known : list constraint) (how : Psatz Z) : constraint :=
  match how with
  | PsatzIn _ place => nth place known (zero [])
  | PsatzLet first rest => combine (combine known first :: known) rest
  | PsatzAdd a b => sum (combine known a) (combine known b)
  | PsatzMulE a b =>
      let (c, d) := (combine known a, combine known b) in Constraint (exactly c || exactly d) (times (side c) (side d))
  | PsatzMulC p a => let c := combine known a in zero (if exactly c then times (of_horner 1 p) (side c) else [])
  | PsatzSquare p => let q := of_horner 1 p in natural (times q q)
  | PsatzC (Zpos n) => natural (constant (Zpos n))
  | _ => zero []
  end.

Lemma combine_sound values how : forall known, Forall (holds values) known -> holds values (combine known how).
Proof.
  induction how as [a IHa b IHb | place | p | p a IHa | a IHa b IHb | a IHa b IHb | [| n | n] |];
    intros known all; cbn [combine]; auto using sum_sound; try reflexivity.
  - revert place. induction all as [| c known Hc _ IH]; intros [| place]; cbn; trivial; reflexivity.
  - unfold holds. cbn. rewrite value_times. now destruct (value values (of_horner 1 p)).
  - generalize (IHa _ all). unfold holds. cbn. destruct (exactly (combine known a)); [| reflexivity].
    rewrite value_times. intros ->. apply Z.mul_0_r.
  - generalize (IHa _ all) (IHb _ all). destruct (combine known a) as [x p], (combine known b) as [y q].
    unfold holds. cbn. rewrite value_times. now destruct x, y, (value values p), (value values q).
  - unfold holds. cbn [natural exactly side]. now rewrite value_constant.
Qed.

(** ** Cuts

    Divides by the common factor of the unknowns' coefficients, and rounds the constant. The division is checked
    afterwards, so nothing need be known of [Z.gcd] and [Z.div]. *)

Definition common_factor : polynomial -> Z :=
  fold_right (fun term g => match fst term with [] => g | _ => Z.gcd (snd term) g end) 0.

Definition divide (factor : Z) : polynomial -> polynomial :=
  fold_right (fun term => with_term (fst term) (snd term / factor)) [].

Definition cut (c : constraint) : constraint :=
  let factor := common_factor (side c) in
  let quotient := divide factor (side c) in
  match factor, as_constant (minus (side c) (times (constant factor) quotient)) with
  | Zpos _, Some 0 => Constraint (exactly c) quotient
  | Zpos g, Some (Zpos r) => if (r <? g)%positive then natural (if exactly c then constant (-1) else quotient) else c
  | _, _ => c
  end.

Lemma remainder_small g r q : (r <? g)%positive = true -> 0 <= Zpos g * q + Zpos r -> 0 <= q.
Proof.
  intros small%Pos.ltb_lt. destruct q as [| q | q]; try easy. cbn. rewrite Z.pos_sub_lt; [easy |].
  apply (Pos.lt_le_trans _ _ _ small). rewrite <- (Pos.mul_1_r g) at 1. apply Pos.mul_le_mono_l, Pos.le_1_l.
Qed.

Lemma cut_sound values c : holds values c -> holds values (cut c).
Proof.
  unfold cut. generalize (divide (common_factor (side c)) (side c)). intros quotient.
  destruct (common_factor (side c)) as [| g | g]; trivial. destruct (as_constant _) as [r |] eqn:remainder; trivial.
  apply (value_as_constant values) in remainder. rewrite value_minus, value_times, value_constant in remainder.
  assert (division : value values (side c) = Zpos g * value values quotient + r).
  { rewrite <- remainder. unfold Z.sub. now rewrite add_swap, Z.add_opp_diag_r, Z.add_0_r. }
  destruct r as [| r | r]; trivial; [| destruct (r <? g)%positive eqn:small; trivial];
    unfold holds; cbn [natural exactly side]; rewrite division.
  - now destruct (exactly c), (value values quotient).
  - pose proof (remainder_small g r (value values quotient) small) as rounded. destruct (exactly c); [| exact rounded].
    intros none. rewrite none in rounded. specialize (rounded (Z.le_refl 0)). now destruct (value values quotient).
Qed.

(** ** An unknown as the difference of two new ones that are not negative *)

Definition first_unused (known : list constraint) : positive :=
  Pos.succ (Pos.succ (fold_right (fun c => Pos.max (last_unknown (side c))) xH known)).

Definition difference (x a b : positive) : list constraint :=
  [zero (minus (minus (unknown a) (unknown b)) (unknown x)); natural (unknown a); natural (unknown b)].

Definition are_new (x a b : positive) (known : list constraint) : bool :=
  let old y := negb (y =? a)%positive && negb (y =? b)%positive in
  old x && negb (b =? a)%positive && forallb (fun c => only_has old (side c)) known.

Lemma difference_sound x a b known values :
  are_new x a b known = true -> Forall (holds values) known -> exists more, Forall (holds more) (difference x a b ++ known).
Proof.
  intros [[x_old apart]%andb_prop all_old]%andb_prop all.
  set (old y := negb (y =? a)%positive && negb (y =? b)%positive).
  set (parts y := match values x, (y =? a)%positive with Zpos n, true | Zneg n, false => Zpos n | _, _ => 0 end).
  exists (fun y => if old y then values y else parts y).
  assert (natural_part : forall y, 0 <= parts y) by (intros y; unfold parts; now destruct (values x), (y =? a)%positive).
  assert (a_new : old a = false) by (unfold old; now rewrite Pos.eqb_refl).
  assert (b_new : old b = false) by (unfold old; rewrite Pos.eqb_refl; now destruct (b =? a)%positive).
  do 3 try apply Forall_cons; unfold holds at 1; cbn [zero natural exactly side];
    rewrite ?value_minus, ?value_unknown, ?a_new, ?b_new; trivial.
  - unfold old, parts. rewrite x_old, Pos.eqb_refl. destruct (b =? a)%positive; [easy |].
    destruct (values x) as [| n | n]; cbn; trivial; apply Z.pos_sub_diag.
  - induction all as [| c known Hc _ IH]; constructor; apply andb_prop in all_old as [c_old rest_old]; [| exact (IH rest_old)].
    now rewrite value_only_has.
Qed.

(** ** Refutations *)

Fixpoint refutes (known : list constraint) (refutation : ZArithProof) : bool :=
  let with_new c rest := if absurd c then true else refutes (c :: known) rest in
  match refutation with
  | RatProof how rest => with_new (combine known how) rest
  | CutProof how rest => with_new (cut (combine known how)) rest
  | SplitProof p above below =>
      let q := of_horner 1 p in with_new (cut (natural q)) above && with_new (cut (natural (opposite q))) below
  | ExProof x rest =>
      let a := first_unused known in
      are_new x a (Pos.succ a) known && refutes (difference x a (Pos.succ a) ++ known) rest
  | _ => false
  end.

Theorem refutes_sound refutation : forall known values, refutes known refutation = true -> ~ Forall (holds values) known.
Proof.
  assert (with_new : forall c known values (rest : bool),
    (rest = true -> ~ Forall (holds values) (c :: known)) -> (if absurd c then true else rest) = true ->
    Forall (holds values) known -> holds values c -> False).
  { intros c known values rest IH checked all Hc. destruct (absurd c) eqn:plainly.
    - exact (absurd_sound _ _ plainly Hc).
    - apply (IH checked). now constructor. }
  induction refutation as [| how rest IH | how rest IH | p above IHabove below IHbelow | | x rest IH];
    intros known values checked all; cbn [refutes] in checked; try discriminate.
  - apply (with_new _ _ _ _ (IH _ _) checked all), combine_sound, all.
  - apply (with_new _ _ _ _ (IH _ _) checked all), cut_sound, combine_sound, all.
  - apply andb_prop in checked as [one other].
    pose proof (fun H => with_new _ _ _ _ (IHabove _ _) one all (cut_sound _ _ H)) as not_above.
    pose proof (fun H => with_new _ _ _ _ (IHbelow _ _) other all (cut_sound _ _ H)) as not_below.
    unfold holds in not_above, not_below. cbn [natural exactly side] in not_above, not_below. rewrite value_opposite in not_below.
    destruct (value values (of_horner 1 p)); [apply not_above | apply not_above | apply not_below]; easy.
  - apply andb_prop in checked as [new checked]. destruct (difference_sound _ _ _ _ _ new all) as [more solution].
    exact (IH _ _ checked solution).
Qed.
