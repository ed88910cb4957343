(** * The operators of terms, on words

    One that would take too many gates gives up before it makes them.
    [src/planner/blast/operators.rs] makes the same gates in the same order. Nothing here is
    trusted. *)

Set Warnings "-deprecated-from-Coq".
From Coq Require Import ZArith List Bool.
From Vouchsafe Require Import Arithmetic.Replay Bits.Circuit Bits.Word Bits.WordFacts Bits.Reified.
Local Open Scope Z_scope.

(** [2 ^ exponent] if [live], and else 0. Multiplying or dividing by it is a shift. *)
Record power := { live : bit; exponent : list bit }.

(** The value of a term. *)
Inductive operand := Exact (n : Z) | Shifter (p : power) | Bits (a : word).

Definition of_word (a : word) : operand :=
  match as_constant a with Some n => Exact n | None => Bits a end.

Definition as_operand (make : builder word) : builder operand :=
  let! a := make in done (of_word a).

Definition scaled (a : word) (p : power) : builder word :=
  if (length (exponent p) <=? 8)%nat
  then let! shifted := shift_left (exponent p) a in select (live p) shifted nought
  else give_up.

Definition word_of (x : operand) : builder word :=
  match x with
  | Exact n => done (constant n)
  | Shifter p => scaled (constant 1) p
  | Bits a => done a
  end.

(** The [n] of a constant [2 ^ n]. *)
Definition logarithm (x : operand) : option Z :=
  match x with
  | Exact n => let width := Z.log2 n in if n =? Z.shiftl 1 width then Some width else None
  | _ => None
  end.

Definition power_of_two (e : word) : power :=
  {| live := flip (sign e); exponent := low (size e) e |}.

Definition as_power (x : operand) : option power :=
  match x with
  | Shifter p => Some p
  | _ => option_map (fun width => power_of_two (constant width)) (logarithm x)
  end.

(** The power modulo [2 ^ width], whose exponent needs few digits however wide it was. *)
Definition wrapped (p : power) (width : Z) : builder power :=
  let e := natural (exponent p) in
  let! fits := less e (constant width) in
  let! both := and_gate (live p) fits in
  done {| live := both; exponent := low (Z.to_nat (Z.log2_up width)) e |}.

Definition area (a b : word) : Z := Z.of_nat (size a) * Z.of_nat (size b).

Definition is_exact (x : operand) : bool := match x with Exact _ => true | _ => false end.

Definition product (x y : operand) : builder word :=
  match as_power y, as_power x with
  | Some p, _ => let! a := word_of x in scaled a p
  | None, Some p => let! b := word_of y in scaled b p
  | None, None =>
      let! a := word_of x in
      let! b := word_of y in
      if (if is_exact x || is_exact y then 9000 else 1200) <? area a b then give_up
      else if is_exact y then multiply b a
      else multiply a b
  end.

Fixpoint repeated (x : operand) (times : nat) : builder operand :=
  match times with
  | O => done (Exact 1)
  | S fewer => let! so_far := repeated x fewer in as_operand (product x so_far)
  end.

Definition raised (x y : operand) : builder operand :=
  match y with
  | Exact n => if (0 <=? n) && (n <=? 8) then repeated x (Z.to_nat n) else give_up
  | _ =>
      match x with
      | Exact base =>
          if base =? 2 then let! e := word_of y in done (Shifter (power_of_two e)) else give_up
      | _ => give_up
      end
  end.

(** The [quotient], or else the remainder. *)
Definition long_division (quotient : bool) (a b : word) : builder word :=
  if area a b <=? 2400 then
    let! top := negate_if (sign b) a in
    let! bottom := negate_if (sign b) b in
    let! both := divide top bottom in
    let! undefined := equal b nought in
    if quotient then select undefined nought (fst both)
    else let! rest := negate_if (sign b) (snd both) in select undefined a rest
  else give_up.

Definition floored (quotient : bool) (a : word) (y : operand) : builder word :=
  match as_power y with
  | None => let! b := word_of y in long_division quotient a b
  | Some p =>
      if quotient then let! shifted := shift_right (exponent p) a in select (live p) shifted nought
      else
        match logarithm y with
        | Some width => done (natural (low (Z.to_nat width) a))
        | None =>
            let! b := word_of y in let! mask := add b (Sign (Known true)) in
            bitwise and_gate a mask
        end
  end.

(** Whether it is negative, and its absolute value. *)
Definition magnitude (y : operand) : builder (bit * operand) :=
  match y with
  | Shifter _ => done (Known false, y)
  | _ => let! b := word_of y in let! plain := negate_if (sign b) b in done (sign b, of_word plain)
  end.

Definition truncated (quotient : bool) (a : word) (y : operand) : builder word :=
  let! top := negate_if (sign a) a in
  let! bottom := magnitude y in
  let! result := floored quotient top (snd bottom) in
  let! negative := xor_gate (sign a) (if quotient then fst bottom else Known false) in
  negate_if negative result.

Definition unary_operator (op : unary) (x : operand) : builder operand :=
  let! a := word_of x in
  as_operand (negate_if (match op with Negate => Known true | Abs => sign a end) a).

Definition remainder (x y : operand) : builder operand :=
  match x, logarithm y with
  | Shifter p, Some width => let! narrow := wrapped p width in done (Shifter narrow)
  | _, _ => let! a := word_of x in as_operand (floored false a y)
  end.

Definition inexact (op : binary) (x y : operand) : builder operand :=
  let on_words make := let! a := word_of x in let! b := word_of y in as_operand (make a b) in
  match op with
  | Add => on_words add
  | Subtract => on_words subtract
  | BitAnd => on_words (bitwise and_gate)
  | BitOr => on_words (bitwise or_gate)
  | BitXor => on_words (bitwise xor_gate)
  | Min =>
      let! a := word_of x in let! b := word_of y in let! c := less a b in as_operand (select c a b)
  | Max =>
      let! a := word_of x in let! b := word_of y in let! c := less a b in as_operand (select c b a)
  | Multiply => as_operand (product x y)
  | Power => raised x y
  | Div => let! a := word_of x in as_operand (floored true a y)
  | Mod => remainder x y
  | Quot => let! a := word_of x in as_operand (truncated true a y)
  | Rem => let! a := word_of x in as_operand (truncated false a y)
  end.

Definition binary_operator (op : binary) (x y : operand) : builder operand :=
  match x, y with
  | Exact a, Exact b =>
      if match op with Power => 256 <? b | _ => false end then give_up
      else done (Exact (apply_binary op a b))
  | _, _ => inexact op x y
  end.

Definition comparator (how : relation) (x y : operand) : builder bit :=
  let! a := word_of x in
  let! b := word_of y in
  match how with
  | Eq => equal a b
  | Ne => let! c := equal a b in done (flip c)
  | Lt => less a b
  | Le => let! c := less b a in done (flip c)
  | Gt => less b a
  | Ge => let! c := less a b in done (flip c)
  end.

(** ** Each is the operator of [Z] *)

Definition power_value (w : world) (p : power) : Z :=
  if worth w (live p) then 2 ^ value w (natural (exponent p)) else 0.

Definition meaning (w : world) (x : operand) : Z :=
  match x with Exact n => n | Shifter p => power_value w p | Bits a => value w a end.

(** Puts in what the steps of a builder yield. *)
Ltac put_in :=
  repeat (rewrite ?worth_flip, ?worth_sign, ?value_constant;
          try match goal with H : ?left = _ |- context [?left] => progress rewrite H end).

Section World.
  Variable w : world.

  Lemma meaning_of_word a : meaning w (of_word a) = value w a.
  Proof.
    unfold of_word.
    destruct (as_constant a) eqn:found; [symmetry; now apply as_constant_spec | easy].
  Qed.

  Lemma as_operand_yields make n :
    yields w make (fun a => value w a = n) ->
    yields w (as_operand make) (fun x => meaning w x = n).
  Proof. intros makes. unfold as_operand. build. now rewrite meaning_of_word. Qed.

  Lemma scaled_yields a p :
    yields w (scaled a p) (fun out => value w out = value w a * power_value w p).
  Proof. unfold scaled, power_value. build. put_in. destruct (worth w _); cbn; lia. Qed.
  Local Hint Resolve as_operand_yields scaled_yields : builders.

  Lemma word_of_yields x : yields w (word_of x) (fun a => value w a = meaning w x).
  Proof. unfold word_of. build; cbn [meaning]; put_in; lia. Qed.
  Local Hint Resolve word_of_yields : builders.

  Lemma logarithm_spec x width : logarithm x = Some width -> 0 <= width /\ meaning w x = 2 ^ width.
  Proof.
    destruct x as [n | |]; try discriminate. cbn [logarithm meaning]. rewrite Z.shiftl_1_l.
    destruct (Z.eqb_spec n (2 ^ Z.log2 n)); intros [= <-]. auto using Z.log2_nonneg.
  Qed.

  Lemma power_of_two_spec e : power_value w (power_of_two e) = 2 ^ value w e.
  Proof.
    unfold power_value. cbn [power_of_two live exponent]. rewrite value_low. put_in.
    pose proof (value_size w e). destruct (Z.ltb_spec (value w e) 0); cbn [negb].
    - now rewrite Z.pow_neg_r.
    - now rewrite Z.mod_small by lia.
  Qed.

  Lemma as_power_spec x p : as_power x = Some p -> meaning w x = power_value w p.
  Proof.
    destruct x; try discriminate; [| now intros [= ->]]. unfold as_power.
    destruct (logarithm _) eqn:found; intros [= <-].
    rewrite power_of_two_spec, value_constant. now apply logarithm_spec.
  Qed.

  Lemma wrapped_yields p width :
    yields w (wrapped p width)
      (fun out => 0 <= width -> power_value w out = power_value w p mod 2 ^ width).
  Proof.
    unfold wrapped, power_value. build. cbn [live exponent]. rewrite value_low. put_in.
    pose proof (natural_not_negative w (exponent p)). set (e := value w _) in *.
    destruct (worth w (live p)); [| now rewrite Zmod_0_l].
    destruct (Z.ltb_spec e width); cbn [andb].
    - rewrite Z2Nat.id by apply Z.log2_up_nonneg.
      pose proof (proj2 (Z.log2_log2_up_spec width ltac:(lia))).
      pose proof (Z.pow_lt_mono_r 2 e width). pose proof (Z.pow_nonneg 2 e).
      rewrite !Z.mod_small; lia.
    - replace e with (e - width + width) by lia. rewrite Z.pow_add_r, Z_mod_mult; lia.
  Qed.

  Lemma product_yields x y :
    yields w (product x y) (fun out => value w out = meaning w x * meaning w y).
  Proof.
    unfold product. pose proof (as_power_spec x) as left. pose proof (as_power_spec y) as right.
    destruct (as_power y);
      [rewrite (right _ eq_refl) | destruct (as_power x); [rewrite (left _ eq_refl) |]];
      build; put_in; lia.
  Qed.
  Local Hint Resolve wrapped_yields product_yields : builders.

  Lemma repeated_yields x times :
    yields w (repeated x times) (fun out => meaning w out = meaning w x ^ Z.of_nat times).
  Proof.
    induction times; cbn [repeated]; build; [reflexivity |].
    rewrite Nat2Z.inj_succ, Z.pow_succ_r by lia. now put_in.
  Qed.
  Local Hint Resolve repeated_yields : builders.

  Lemma raised_yields x y :
    yields w (raised x y) (fun out => meaning w out = meaning w x ^ meaning w y).
  Proof.
    unfold raised. build.
    1: rewrite andb_true_iff, Z.leb_le in *; now rewrite Z2Nat.id in *.
    all: rewrite Z.eqb_eq in *; cbn [meaning] in *; rewrite power_of_two_spec; congruence.
  Qed.

  Lemma long_division_yields quotient a b :
    yields w (long_division quotient a b)
      (fun out => value w out = (if quotient then Z.div else Z.modulo) (value w a) (value w b)).
  Proof.
    unfold long_division. build; put_in; change (value w nought) with 0; rewrite worth_sign in *.
    all: destruct (Z.eqb_spec (value w b) 0) as [-> |]; [now rewrite ?Zdiv_0_r, ?Zmod_0_r |].
    all: destruct (Z.ltb_spec (value w b) 0);
      match goal with divides : _ -> _ /\ _ |- _ => destruct divides; [lia |] end; put_in;
      rewrite ?Z.div_opp_opp, ?Z.mod_opp_opp; lia.
  Qed.
  Local Hint Resolve raised_yields long_division_yields : builders.

  Lemma floored_yields quotient a y :
    yields w (floored quotient a y)
      (fun out => value w out = (if quotient then Z.div else Z.modulo) (value w a) (meaning w y)).
  Proof.
    unfold floored. pose proof (as_power_spec y) as shifts. pose proof (logarithm_spec y) as exact.
    destruct (as_power y) as [p |]; [specialize (shifts _ eq_refl) | build; congruence].
    unfold power_value in shifts. destruct quotient; [| destruct (logarithm y)].
    - build. put_in. destruct (worth w _); now rewrite ?Zdiv_0_r.
    - destruct (exact _ eq_refl) as [? ->]. build. now rewrite value_low, Z2Nat.id.
    - build. put_in. destruct (worth w (live p)).
      + rewrite <- Z.land_ones, Z.ones_equiv by apply natural_not_negative. reflexivity.
      + rewrite Zmod_0_r. apply Z.land_m1_r.
  Qed.

  Lemma magnitude_yields y :
    yields w (magnitude y) (fun out =>
      worth w (fst out) = (meaning w y <? 0) /\ meaning w (snd out) = Z.abs (meaning w y)).
  Proof.
    unfold magnitude. build; cbn [fst snd]; rewrite ?meaning_of_word.
    2: { assert (0 <= meaning w (Shifter p)); [| split; [now apply eq_sym, Z.ltb_ge | lia]].
         unfold meaning, power_value. destruct (worth w _); [apply Z.pow_nonneg |]; lia. }
    all: put_in; split; [reflexivity |].
    all: match goal with |- context [?n <? 0] => destruct (Z.ltb_spec n 0) end; lia.
  Qed.
  Local Hint Resolve floored_yields magnitude_yields : builders.

  Lemma truncated_yields quotient a y :
    yields w (truncated quotient a y)
      (fun out => value w out = (if quotient then Z.quot else Z.rem) (value w a) (meaning w y)).
  Proof.
    unfold truncated. build. match goal with H : _ /\ _ |- _ => destruct H end.
    destruct quotient; put_in; generalize (value w a) (meaning w y); intros m n;
      (destruct (Z.eq_dec n 0) as [-> | divides];
       [destruct m; cbn; reflexivity | rewrite ?Z.quot_div, ?Z.rem_mod by exact divides]);
      destruct m, n; cbn -[Z.div Z.modulo Z.mul]; rewrite ?Zdiv_0_l, ?Zmod_0_l; lia.
  Qed.

  Lemma remainder_yields x y :
    yields w (remainder x y) (fun out => meaning w out = meaning w x mod meaning w y).
  Proof.
    unfold remainder. build; try now put_in.
    edestruct (logarithm_spec y) as [? ->]; [eassumption | auto].
  Qed.
  Local Hint Resolve truncated_yields remainder_yields : builders.

  Lemma unary_yields op x :
    yields w (unary_operator op x) (fun out => meaning w out = apply_unary op (meaning w x)).
  Proof.
    unfold unary_operator. build. destruct op; put_in; cbn [apply_unary worth]; [reflexivity |].
    destruct (Z.ltb_spec (meaning w x) 0); lia.
  Qed.

  Lemma binary_yields op x y :
    yields w (binary_operator op x y)
      (fun out => meaning w out = apply_binary op (meaning w x) (meaning w y)).
  Proof.
    assert (general : yields w (inexact op x y)
                        (fun out => meaning w out = apply_binary op (meaning w x) (meaning w y))).
    { unfold inexact. build; put_in; cbn [apply_binary]; try reflexivity;
        destruct (Z.ltb_spec (meaning w x) (meaning w y)); lia. }
    destruct x, y; try exact general. cbn [binary_operator]. now build.
  Qed.

  Lemma comparator_yields how x y :
    yields w (comparator how x y)
      (fun out => worth w out = compares how (meaning w x) (meaning w y)).
  Proof.
    unfold comparator. build; put_in; cbn [compares];
      now rewrite ?Z.gtb_ltb, ?Z.geb_leb, ?Z.leb_antisym.
  Qed.
End World.

#[global] Hint Resolve
  as_operand_yields word_of_yields unary_yields binary_yields comparator_yields : builders.
