(** * From a claim to a circuit

    The denial of the claim is split into conjuncts. Some [step]s give each atom its bits, and then
    each conjunct becomes a bit, its root. If the claim is false, all roots are true.

    [src/planner/blast/translation.rs] makes the same gates in the same order. Nothing here is
    trusted. *)

Set Warnings "-deprecated-from-Coq".
From Coq Require Import ZArith List Bool.
From Vouchsafe Require Import Arithmetic.Replay Bits.Trie Bits.Circuit Bits.Word Bits.WordFacts.
From Vouchsafe Require Import Bits.Reified Bits.Operators.
Import ListNotations.
Local Open Scope Z_scope.

(** [known] has the atoms that have bits. A comparison that cannot be translated is an unknown
    bit. *)
Fixpoint of_term (known : trie operand) (t : term) : builder operand :=
  within_wires 60000 (fun _ =>
    match t with
    | Number n => done (Exact n)
    | Atom x => match get x known with Some bits => done bits | None => give_up end
    | Unary op a => let! x := of_term known a in unary_operator op x
    | Binary op a b =>
        let! x := of_term known a in let! y := of_term known b in binary_operator op x y
    | If test yes no =>
        let! c := of_formula known test in
        match c with
        | Known true => of_term known yes
        | Known false => of_term known no
        | Wire _ _ =>
            let! x := of_term known yes in let! a := word_of x in
            let! y := of_term known no in let! b := word_of y in
            as_operand (select c a b)
        end
    end)
with of_formula (known : trie operand) (f : formula) : builder bit :=
  match f with
  | Truth b => done (Known b)
  | Compare how a b =>
      otherwise (let! x := of_term known a in let! y := of_term known b in comparator how x y)
                (add_wire (Input (fun atoms => truth atoms (Compare how a b))))
  | Not g => let! a := of_formula known g in done (flip a)
  | Connect how g h =>
      let! a := of_formula known g in
      let! b := of_formula known h in
      match how with
      | And => and_gate a b
      | Or => or_gate a b
      | Implies => or_gate (flip a) b
      | Iff => let! differs := xor_gate a b in done (flip differs)
      end
  end.

(** ** Conjuncts *)

Definition opposite (how : relation) : relation :=
  match how with Eq => Ne | Ne => Eq | Lt => Ge | Le => Gt | Gt => Le | Ge => Lt end.

(** What it means that [f] has the truth value [wanted], before [rest]. *)
Fixpoint conjuncts (wanted : bool) (f : formula) (rest : list formula) : list formula :=
  match f, wanted with
  | Not g, _ => conjuncts (negb wanted) g rest
  | Connect And g h, true | Connect Or g h, false => conjuncts wanted g (conjuncts wanted h rest)
  | Connect Implies g h, false => conjuncts true g (conjuncts false h rest)
  | _, true => f :: rest
  | Compare how a b, false => Compare (opposite how) a b :: rest
  | _, false => Not f :: rest
  end.

(** A term and one that it is at most, and whether it is even less. *)
Definition order (f : formula) : option (term * term * bool) :=
  match f with
  | Compare Le a b | Compare Ge b a => Some (a, b, false)
  | Compare Lt a b | Compare Gt b a => Some (a, b, true)
  | _ => None
  end.

(** ** Steps *)

(** The numbers are places in the list of conjuncts. *)
Inductive step :=
(** An equation gives an atom the bits of a term. *)
| Equal (place : nat)
(** The premise of an implication folds to true, and its conclusion joins the end of the list. *)
| Detach (place : nat)
(** Two limits give an atom as few bits as they need: new ones, or the lowest of those it has. *)
| Between (below above : nat).

Record knowledge := { facts : list formula; operands : trie operand }.

Definition fact (k : knowledge) (place : nat) : formula := nth place (facts k) (Truth true).

Definition give (k : knowledge) (x : positive) (bits : operand) : knowledge :=
  {| facts := facts k; operands := put x bits (operands k) |}.

Definition is_bare (k : knowledge) (t : term) : option positive :=
  match t with Atom x => if get x (operands k) then None else Some x | _ => None end.

Definition define (k : knowledge) (a b : term) : builder knowledge :=
  match is_bare k a, is_bare k b with
  | Some x, _ => let! bits := of_term (operands k) b in done (give k x bits)
  | None, Some x => let! bits := of_term (operands k) a in done (give k x bits)
  | None, None => give_up
  end.

Definition bits_of (k : knowledge) (x : positive) (count : nat) : builder word :=
  match get x (operands k) with
  | Some known => word_of known
  | None => inputs count (fun atoms => atoms x)
  end.

Definition confine (k : knowledge) (x : positive) (least most : term) : builder knowledge :=
  let! a := of_term (operands k) least in let! a := word_of a in
  let! b := of_term (operands k) most in let! b := word_of b in
  if same (sign a) (Known false)
  then let! bits := bits_of k x (size b) in done (give k x (of_word (natural (low (size b) bits))))
  else let! bits := bits_of k x (Nat.max (size a) (size b)) in done (give k x (of_word bits)).

Definition take (k : knowledge) (s : step) : builder knowledge :=
  match s with
  | Equal place => match fact k place with Compare Eq a b => define k a b | _ => give_up end
  | Detach place =>
      match fact k place with
      | Connect Implies premise rest =>
          let! c := of_formula (operands k) premise in
          if same c (Known true)
          then done {| facts := facts k ++ conjuncts true rest []; operands := operands k |}
          else give_up
      | _ => give_up
      end
  | Between below above =>
      match order (fact k below), order (fact k above) with
      | Some (least, Atom x, _), Some (Atom y, most, strict) =>
          if Pos.eqb x y
          then confine k x least (if strict then Binary Subtract most (Number 1) else most)
          else give_up
      | _, _ => give_up
      end
  end.

Fixpoint roots (known : trie operand) (all : list formula) : builder (list bit) :=
  match all with
  | [] => done []
  | f :: rest =>
      let! root := of_formula known f in let! others := roots known rest in done (root :: others)
  end.

Fixpoint encode (k : knowledge) (steps : list step) : builder (list bit) :=
  match steps with
  | [] => roots (operands k) (facts k)
  | s :: later => let! more := take k s in encode more later
  end.

Definition denial (claim : formula) : knowledge :=
  {| facts := conjuncts false claim []; operands := Leaf |}.

(** ** If the claim is false, the roots are true *)

Section World.
  Variable w : world.
  Local Notation atoms := (atom_values w).
  Local Notation all_true := (Forall (fun f => truth atoms f = true)).

  Definition right : trie operand -> Prop := everywhere (fun x bits => meaning w bits = atoms x).

  Lemma trees_yield known :
    (forall t,
      yields w (of_term known t) (fun x => right known -> meaning w x = evaluate atoms t)) /\
    (forall f,
      yields w (of_formula known f) (fun c => right known -> worth w c = truth atoms f)).
  Proof.
    apply tree_induction; intros; cbn [of_term of_formula]; build;
      repeat match goal with IH : right _ -> _, given : right _ |- _ => specialize (IH given) end;
      cbn [evaluate truth connects driven] in *; put_in; auto.
    all: try match goal with H : worth w _ = truth atoms _ |- _ => now rewrite <- H end.
    all: now destruct (truth atoms f), (truth atoms g).
  Qed.

  Definition of_term_yields known := proj1 (trees_yield known).
  Definition of_formula_yields known := proj2 (trees_yield known).
  Local Hint Resolve of_term_yields of_formula_yields : builders.

  Lemma conjuncts_true f : forall wanted rest,
    truth atoms f = wanted -> all_true rest -> all_true (conjuncts wanted f rest).
  Proof.
    induction f as [b | how a b | g IH | how g IHg h IHh]; intros wanted rest <- others.
    - destruct b; now constructor.
    - cbn [truth]. destruct (compares how _ _) eqn:known; constructor; try assumption. cbn [truth].
      apply (reflect_iff _ _ (compares_spec _ _ _)).
      destruct (compares_spec how (evaluate atoms a) (evaluate atoms b)); [discriminate |].
      destruct how; cbn [opposite related] in *; lia.
    - apply IH; [apply eq_sym, negb_involutive | assumption].
    - cbn [truth]. destruct how, (truth atoms g) eqn:left, (truth atoms h) eqn:right; cbn; auto;
        constructor; cbn; now rewrite ?left, ?right.
  Qed.

  Definition true_knowledge (k : knowledge) : Prop := all_true (facts k) /\ right (operands k).

  Lemma fact_holds k place : true_knowledge k -> holds atoms (fact k place).
  Proof.
    intros [all _]. apply (reflect_iff _ _ (truth_spec _ _)). unfold fact.
    destruct (nth_in_or_default place (facts k) (Truth true)) as [member | ->]; [| reflexivity].
    exact (proj1 (Forall_forall _ _) all _ member).
  Qed.

  Lemma give_true k x bits :
    true_knowledge k -> meaning w bits = atoms x -> true_knowledge (give k x bits).
  Proof. intros [all known] new. split; [exact all | now apply everywhere_put]. Qed.

  Lemma define_yields k a b :
    yields w (define k a b)
      (fun more => true_knowledge k -> evaluate atoms a = evaluate atoms b -> true_knowledge more).
  Proof.
    assert (bare : forall t x, is_bare k t = Some x -> evaluate atoms t = atoms x).
    { intros [| y | | |] x; cbn; try discriminate. destruct (get y _); congruence. }
    unfold define. build; apply give_true; try assumption; erewrite <- bare by eassumption;
      unfold true_knowledge in *; intuition congruence.
  Qed.

  Lemma bits_of_yields k x count :
    yields w (bits_of k x count) (fun a =>
      right (operands k) -> - 2 ^ Z.of_nat count <= atoms x < 2 ^ Z.of_nat count ->
      value w a = atoms x).
  Proof. unfold bits_of. build; put_in; auto. Qed.
  Local Hint Resolve bits_of_yields : builders.

  Lemma confine_yields k x least most :
    yields w (confine k x least most) (fun more =>
      true_knowledge k -> evaluate atoms least <= atoms x <= evaluate atoms most ->
      true_knowledge more).
  Proof.
    unfold confine.
    eapply yields_bind; [apply of_term_yields | intros lower].
    eapply yields_bind; [apply word_of_yields | intros a].
    eapply yields_bind; [apply of_term_yields | intros upper].
    eapply yields_bind; [apply word_of_yields | intros b].
    pose proof (value_size w a). pose proof (value_size w b).
    pose proof (worth_sign w a) as negative.
    destruct (same_spec (sign a) (Known false)) as [plain | _]; build;
      apply give_true; try assumption; rewrite meaning_of_word;
      match goal with given : true_knowledge _ |- _ => destruct given as [_ known] end;
      repeat match goal with IH : right _ -> _ |- _ => specialize (IH known) end.
    - rewrite plain in negative. apply eq_sym, Z.ltb_ge in negative.
      rewrite value_low, Z.mod_small; lia.
    - pose proof (Z.pow_le_mono_r 2 (Z.of_nat (size a)) (Z.of_nat (Nat.max (size a) (size b)))).
      pose proof (Z.pow_le_mono_r 2 (Z.of_nat (size b)) (Z.of_nat (Nat.max (size a) (size b)))).
      lia.
  Qed.
  Local Hint Resolve define_yields confine_yields : builders.

  Lemma order_holds f a b strict :
    order f = Some (a, b, strict) -> holds atoms f ->
    evaluate atoms a + Z.b2z strict <= evaluate atoms b.
  Proof. destruct f as [| [] ? ? | |]; intros [= <- <- <-]; cbn [holds related Z.b2z]; lia. Qed.

  Lemma take_yields k s :
    yields w (take k s) (fun more => true_knowledge k -> true_knowledge more).
  Proof.
    destruct s as [place | place | below above]; cbn [take].
    - pose proof (fact_holds k place) as stated. destruct (fact k place); build.
      cbn [holds related] in stated. auto.
    - pose proof (fact_holds k place) as stated. destruct (fact k place) as [| | | how f g]; build.
      match goal with given : true_knowledge _, folds : same _ _ = true |- _ =>
        specialize (stated given); destruct given; apply (reflect_iff _ _ (same_spec _ _)) in folds
      end.
      subst.
      split; [| assumption]. apply Forall_app. split; [assumption |].
      apply conjuncts_true; [| easy].
      apply (reflect_iff _ _ (truth_spec _ _)), stated, (reflect_iff _ _ (truth_spec _ _)), eq_sym.
      auto.
    - pose proof (order_holds (fact k below)) as lower.
      pose proof (order_holds (fact k above)) as upper.
      destruct (order (fact k below)) as [[[least [| x | | |]] loose] |]; try apply yields_give_up.
      destruct (order (fact k above)) as [[[[| y | | |] most] strict] |]; try apply yields_give_up.
      destruct (Pos.eqb_spec x y) as [<- |]; [| apply yields_give_up].
      eapply yields_weaken; [apply confine_yields |]. intros more confined given.
      apply confined; [exact given |].
      specialize (lower _ _ _ eq_refl (fact_holds _ _ given)).
      specialize (upper _ _ _ eq_refl (fact_holds _ _ given)).
      destruct strict, loose; cbn [evaluate apply_binary Z.b2z] in *; lia.
  Qed.
  Local Hint Resolve take_yields : builders.

  Lemma encode_yields steps k :
    yields w (encode k steps)
      (fun all => true_knowledge k -> Forall (fun root => worth w root = true) all).
  Proof.
    revert k. induction steps as [| s later IH]; intros k; cbn [encode]; [| build; auto].
    unfold true_knowledge. induction (facts k) as [| f rest IH]; cbn [roots]; build; constructor;
      rewrite Forall_cons_iff in *; intuition congruence.
  Qed.

  Lemma denial_true claim : truth atoms claim = false -> true_knowledge (denial claim).
  Proof. split; [now apply conjuncts_true | apply everywhere_leaf]. Qed.
End World.
