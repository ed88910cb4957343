(** * The operations on words are those of [Z] *)

Set Warnings "-deprecated-from-Coq".
From Coq Require Import ZArith List Bool.
From Vouchsafe Require Import Arithmetic.Replay Bits.Circuit Bits.Word.
Local Open Scope Z_scope.

Local Ltac simplify := cbn [value_by each beside fst snd worth compute Z.b2z negb nought] in *.

Lemma value_each {A B} (f : A -> B) truth a :
  value_by truth (each f a) = value_by (fun d => truth (f d)) a.
Proof. induction a; simplify; congruence. Qed.

Lemma value_repeated {A} b (a : digits A) : value_by (fun _ => b) a = - Z.b2z b.
Proof. induction a; simplify; lia. Qed.

Lemma digit_of d n place :
  0 <= place ->
  Z.testbit (Z.b2z d + 2 * n) place = if place =? 0 then d else Z.testbit n (place - 1).
Proof.
  intros natural. rewrite Z.add_comm. destruct (Z.eqb_spec place 0) as [-> |].
  - apply Z.testbit_0_r.
  - rewrite <- (Z.testbit_succ_r n d) by lia. f_equal. lia.
Qed.

Lemma digit_of_sign s place : 0 <= place -> Z.testbit (- Z.b2z s) place = s.
Proof. destruct s; [apply Z.bits_m1 | intros _; apply Z.bits_0]. Qed.

Lemma two_to_next count : 2 ^ Z.of_nat (S count) = 2 * 2 ^ Z.of_nat count.
Proof. rewrite Nat2Z.inj_succ. apply Z.pow_succ_r, Nat2Z.is_nonneg. Qed.

Lemma two_to_positive count : 0 < 2 ^ Z.of_nat count.
Proof. apply Z.pow_pos_nonneg; lia. Qed.

Section World.
  Variable w : world.

  Local Notation first := (value_by (fun both : bit * bit => worth w (fst both))).
  Local Notation second := (value_by (fun both : bit * bit => worth w (snd both))).

  Lemma beside_spec a b : first (beside a b) = value w a /\ second (beside a b) = value w b.
  Proof.
    revert b. induction a as [s | d x IH]; intros b; [| destruct b as [t | e y]]; simplify.
    - rewrite !value_each. simplify. now rewrite value_repeated.
    - rewrite !value_each. simplify. rewrite value_repeated. split; [reflexivity | lia].
    - now destruct (IH y) as [-> ->].
  Qed.

  Lemma first_beside a b : first (beside a b) = value w a.
  Proof. apply beside_spec. Qed.

  Lemma second_beside a b : second (beside a b) = value w b.
  Proof. apply beside_spec. Qed.

  Lemma value_push d high : value w (push d high) = Z.b2z (worth w d) + 2 * value w high.
  Proof.
    destruct high as [s |]; [| reflexivity]. unfold push.
    destruct (same_spec d s) as [-> |]; simplify; lia.
  Qed.

  Lemma value_complement a : value w (each flip a) = - value w a - 1.
  Proof.
    induction a as [d | d]; simplify; rewrite worth_flip; destruct (worth w d); simplify; lia.
  Qed.

  Lemma value_constant n : value w (constant n) = n.
  Proof.
    assert (plain : forall p, value w (of_positive p) = Zpos p).
    { induction p; cbn [of_positive]; simplify; lia. }
    unfold constant. destruct (Z.ltb_spec n 0); [rewrite value_complement |].
    - destruct (- n - 1) eqn:?; rewrite ?plain; simplify; lia.
    - destruct n; rewrite ?plain; simplify; lia.
  Qed.

  Lemma as_constant_spec a n : as_constant a = Some n -> value w a = n.
  Proof.
    revert n. induction a as [[] | [] high IH]; cbn [as_constant]; try discriminate; simplify.
    - congruence.
    - destruct (as_constant high); [| discriminate]. rewrite (IH _ eq_refl). cbn [option_map].
      congruence.
  Qed.

  Lemma worth_sign a : worth w (sign a) = (value w a <? 0).
  Proof.
    induction a as [d | d high IH]; cbn [sign]; simplify; [now destruct (worth w d) |].
    rewrite IH. apply eq_true_iff_eq. rewrite !Z.ltb_lt. destruct (worth w d); simplify; lia.
  Qed.

  Lemma value_size a : - 2 ^ Z.of_nat (size a) <= value w a < 2 ^ Z.of_nat (size a).
  Proof.
    induction a as [d | d]; cbn [size]; rewrite ?two_to_next; simplify;
      destruct (worth w d); simplify; lia.
  Qed.

  Lemma natural_not_negative some : 0 <= value w (natural some).
  Proof.
    induction some as [| d]; [easy |]. cbn [natural fold_right]. fold natural.
    rewrite value_push. destruct (worth w d); simplify; lia.
  Qed.

  Lemma value_low count a : value w (natural (low count a)) = value w a mod 2 ^ Z.of_nat count.
  Proof.
    revert a. induction count as [| count IH]; intros a; [now rewrite Z.mod_1_r |].
    pose proof (two_to_positive count) as positive.
    assert (step : forall d high,
      value w (natural (d :: low count high)) =
      (Z.b2z (worth w d) + 2 * value w high) mod (2 * 2 ^ Z.of_nat count)).
    { intros d high. cbn [natural fold_right]. fold natural. rewrite value_push, IH.
      pose proof (Z.mod_pos_bound (value w high) _ positive).
      pose proof (Z.div_mod (value w high) (2 ^ Z.of_nat count)).
      apply Z.mod_unique_pos with (value w high / 2 ^ Z.of_nat count);
        destruct (worth w d); simplify; lia. }
    rewrite two_to_next. destruct a; cbn [low]; rewrite step; f_equal. simplify. lia.
  Qed.

  Lemma value_without_low count a :
    0 <= count -> value w (without_low count a) = value w a / 2 ^ count.
  Proof.
    intros natural. rewrite <- Z.shiftr_div_pow2 by exact natural. revert count natural.
    induction a as [s | d high IH]; intros count natural; cbn [without_low].
    - apply Z.bits_inj'. intros place ?. simplify.
      now rewrite Z.shiftr_spec, !digit_of_sign by lia.
    - destruct (Z.ltb_spec 0 count); [| now replace count with 0 by lia].
      rewrite IH by lia. apply Z.bits_inj'. intros place ?. simplify.
      rewrite !Z.shiftr_spec, digit_of by lia. destruct (Z.eqb_spec (place + count) 0); [lia |].
      f_equal. lia.
  Qed.

  Lemma bitwise_yields make (f : bool -> bool -> bool) (operator : Z -> Z -> Z) a b :
    (forall d e, yields w (make d e) (fun out => worth w out = f (worth w d) (worth w e))) ->
    (forall x y place, Z.testbit (operator x y) place =
      f (Z.testbit x place) (Z.testbit y place)) ->
    yields w (bitwise make a b) (fun out => value w out = operator (value w a) (value w b)).
  Proof.
    intros makes digit. rewrite <- (first_beside a b), <- (second_beside a b). unfold bitwise.
    induction (beside a b) as [[d e] | [d e] high IH]; cbn [digitwise]; build;
      apply Z.bits_inj'; intros place ?; rewrite digit, ?value_push; simplify.
    - now rewrite !digit_of_sign.
    - rewrite !digit_of by assumption. destruct (place =? 0); [assumption |]. rewrite <- digit.
      congruence.
  Qed.

  Lemma land_yields a b :
    yields w (bitwise and_gate a b) (fun out => value w out = Z.land (value w a) (value w b)).
  Proof. apply bitwise_yields with andb; [apply and_yields | apply Z.land_spec]. Qed.

  Lemma lor_yields a b :
    yields w (bitwise or_gate a b) (fun out => value w out = Z.lor (value w a) (value w b)).
  Proof. apply bitwise_yields with orb; [apply or_yields | apply Z.lor_spec]. Qed.

  Lemma lxor_yields a b :
    yields w (bitwise xor_gate a b) (fun out => value w out = Z.lxor (value w a) (value w b)).
  Proof. apply bitwise_yields with xorb; [apply xor_yields | apply Z.lxor_spec]. Qed.

  Lemma select_yields test yes no :
    yields w (select test yes no)
      (fun out => value w out = if worth w test then value w yes else value w no).
  Proof.
    destruct test as [[] | s n]; try now apply yields_done. unfold select.
    generalize (Wire s n). intros test.
    apply (bitwise_yields _ (fun d e => if worth w test then d else e)
                            (fun x y => if worth w test then x else y)).
    - apply choose_yields.
    - now destruct (worth w test).
  Qed.

  Lemma parity_yields a b c :
    yields w (parity a b c)
      (fun out => worth w out = xorb (xorb (worth w a) (worth w b)) (worth w c)).
  Proof. unfold parity. build. congruence. Qed.

  Local Hint Resolve lxor_yields select_yields parity_yields : builders.

  (** Puts in what is known of each new bit and word, and goes through the values of the old
      bits. *)
  Local Ltac by_cases :=
    repeat (rewrite ?value_push, ?worth_flip in *; simplify;
            try match goal with H : _ = _ |- _ => rewrite H; clear H end);
    repeat match goal with |- context [worth w ?d] => destruct (worth w d) end;
    cbn [Z.b2z xorb andb orb negb].

  Lemma ripple_yields both carry :
    yields w (ripple both carry)
      (fun out => value w out = first both + second both + Z.b2z (worth w carry)).
  Proof.
    revert carry. induction both as [[d e] | [d e] high IH]; intros carry; cbn [ripple]; build;
      by_cases; lia.
  Qed.
  Local Hint Resolve ripple_yields : builders.

  Lemma add_yields a b : yields w (add a b) (fun out => value w out = value w a + value w b).
  Proof. unfold add. build. rewrite first_beside, second_beside in *. simplify. lia. Qed.

  Lemma subtract_yields a b :
    yields w (subtract a b) (fun out => value w out = value w a - value w b).
  Proof.
    unfold subtract. build. rewrite first_beside, second_beside, value_complement in *. simplify.
    lia.
  Qed.
  Local Hint Resolve add_yields subtract_yields : builders.

  Lemma negate_if_yields test a :
    yields w (negate_if test a)
      (fun out => value w out = if worth w test then - value w a else value w a).
  Proof.
    unfold negate_if. build. rewrite first_beside, second_beside in *. by_cases.
    - rewrite Z.lxor_m1_r. unfold Z.lnot. lia.
    - rewrite Z.lxor_0_r. lia.
  Qed.

  Lemma less_yields a b : yields w (less a b) (fun out => worth w out = (value w a <? value w b)).
  Proof.
    assert (from : forall both below, yields w (less_from both below)
              (fun out => worth w out = (first both <? second both + Z.b2z (worth w below)))).
    { induction both as [[d e] | [d e] high IH]; intros below; cbn [less_from]; build; by_cases;
        try reflexivity; apply eq_true_iff_eq; rewrite !Z.ltb_lt; lia. }
    unfold less. build. now rewrite first_beside, second_beside, Z.add_0_r in *.
  Qed.

  Lemma equal_yields a b :
    yields w (equal a b) (fun out => worth w out = (value w a =? value w b)).
  Proof.
    assert (from : forall both below, yields w (equal_from both below)
              (fun out => worth w out = worth w below && (first both =? second both))).
    { induction both as [[d e] | [d e] high IH]; intros below; cbn [equal_from]; build; by_cases;
        try reflexivity; apply eq_true_iff_eq; rewrite !Z.eqb_eq; lia. }
    unfold equal. build. now rewrite first_beside, second_beside in *.
  Qed.

  Lemma multiply_yields a b :
    yields w (multiply a b) (fun out => value w out = value w a * value w b).
  Proof. induction a; cbn [multiply]; build; by_cases; lia. Qed.

  Lemma divide_yields a b :
    yields w (divide a b) (fun out => 0 < value w b ->
      value w (fst out) = value w a / value w b /\ value w (snd out) = value w a mod value w b).
  Proof.
    apply yields_weaken with (fun out => 0 < value w b ->
      value w a = value w b * value w (fst out) + value w (snd out) /\
      0 <= value w (snd out) < value w b).
    2: { intros out divides [sum small]%divides.
         split; [eapply Z.div_unique_pos | eapply Z.mod_unique_pos]; eassumption. }
    induction a as [s | d high IH]; cbn [divide]; build; simplify.
    - destruct (worth w s); simplify; lia.
    - pose proof (value_size b). rewrite value_low, !value_push, worth_flip, worth_sign in *.
      match goal with |- context [?x <? 0] => destruct (Z.ltb_spec x 0) end;
        destruct (worth w d); simplify; rewrite Z.mod_small; lia.
  Qed.

  Lemma shift_yields move (by_power : Z -> Z -> Z) amount a :
    (forall count x, 0 <= count -> value w (move count x) = by_power (value w x) count) ->
    (forall x, by_power x 0 = x) ->
    (forall x m n, 0 <= m -> 0 <= n -> by_power (by_power x m) n = by_power x (m + n)) ->
    yields w (shift move 1 amount a)
      (fun out => value w out = by_power (value w a) (value w (natural amount))).
  Proof.
    intros moves none twice. rewrite <- (Z.mul_1_l (value w (natural amount))).
    generalize 1 Z.le_0_1. revert a.
    induction amount as [| d high IH]; intros a stride forwards; cbn [shift natural fold_right].
    - build. now rewrite Z.mul_0_r, none.
    - fold natural. assert (further : 0 <= 2 * stride) by lia.
      pose proof (fun x => IH x _ further) as rest. clear IH.
      pose proof (natural_not_negative high).
      build. rewrite value_push. destruct (worth w d); simplify; by_cases;
        rewrite ?moves, ?twice by nia; f_equal; lia.
  Qed.

  Lemma shift_left_yields amount a :
    yields w (shift_left amount a)
      (fun out => value w out = value w a * 2 ^ value w (natural amount)).
  Proof.
    apply (shift_yields _ (fun x n => x * 2 ^ n)); intros.
    - rewrite <- (Z2Nat.id count) at 2 by assumption. induction (Z.to_nat count) as [| n IH].
      + apply eq_sym, Z.mul_1_r.
      + cbn [Nat.iter nat_rect]. unfold Nat.iter in IH. rewrite value_push, IH, two_to_next.
        simplify. lia.
    - apply Z.mul_1_r.
    - rewrite Z.pow_add_r by assumption. lia.
  Qed.

  Lemma shift_right_yields amount a :
    yields w (shift_right amount a)
      (fun out => value w out = value w a / 2 ^ value w (natural amount)).
  Proof.
    apply (shift_yields _ (fun x n => x / 2 ^ n)); intros.
    - now apply value_without_low.
    - apply Z.div_1_r.
    - rewrite Z.pow_add_r by assumption.
      apply Z.div_div; [apply Z.pow_nonzero | apply Z.pow_pos_nonneg]; lia.
  Qed.

  Lemma inputs_yields count meaning :
    yields w (inputs count meaning) (fun out =>
      - 2 ^ Z.of_nat count <= meaning (atom_values w) < 2 ^ Z.of_nat count ->
      value w out = meaning (atom_values w)).
  Proof.
    revert meaning. induction count as [| count IH]; intros meaning; cbn [inputs]; build;
      cbn [driven] in *; rewrite ?value_push, ?two_to_next in *; simplify.
    - destruct (Z.ltb_spec (meaning (atom_values w)) 0), (worth w _); simplify; lia.
    - pose proof (Z.div2_odd (meaning (atom_values w))).
      destruct (Z.odd _), (worth w _); simplify; lia.
  Qed.
End World.

#[global] Hint Resolve
  land_yields lor_yields lxor_yields select_yields add_yields subtract_yields negate_if_yields
  less_yields equal_yields multiply_yields divide_yields shift_left_yields shift_right_yields
  inputs_yields : builders.
