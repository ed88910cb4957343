(** * The clauses of a circuit, and the checker of their refutation

    A refutation is a list of lemmas, each a clause with hints, as in the LRAT format. If the
    clause is false, then unit propagation through the hints, in their order, must meet a conflict.
    A hint is the number of a wire, which stands for the clauses of its gate, or of an earlier
    lemma. Nothing here is trusted. *)

Set Warnings "-deprecated-from-Coq".
From Coq Require Import BinInt List Bool.
From Vouchsafe Require Import Bits.Trie Bits.Circuit.
Import ListNotations.

Definition clause := list bit.

(** Tseitin's encoding. *)
Definition clauses_of (n : positive) (d : driver) : list clause :=
  let (on, off) := (Wire true n, Wire false n) in
  match d with
  | Input _ => []
  | Gate k a b c =>
      let '(a', b', c') := (flip a, flip b, flip c) in
      match k with
      | Conjunction => [[off; a]; [off; b]; [on; a'; b']]
      | Difference => [[off; a; b]; [off; a'; b']; [on; a'; b]; [on; a; b']]
      | Choice => [[off; a'; b]; [on; a'; b']; [off; a; c]; [on; a; c']; [off; b; c]; [on; b'; c']]
      | Majority =>
          [[off; a; b]; [on; a'; b']; [off; a; c]; [on; a'; c']; [off; b; c]; [on; b'; c']]
      end
  end.

(** The values of some wires. *)
Definition assignment := trie bool.

Definition look (known : assignment) (a : bit) : option bool :=
  match a with
  | Known b => Some b
  | Wire sign n => match get n known with Some b => Some (eqb sign b) | None => None end
  end.

Definition set (a : bit) (known : assignment) : assignment :=
  match a with Known _ => known | Wire sign n => put n sign known end.

Inductive state := Conflict | Unit (only : bit) | Idle.

Fixpoint examine (known : assignment) (c : clause) : state :=
  match c with
  | [] => Conflict
  | a :: rest =>
      match look known a with
      | Some true => Idle
      | Some false => examine known rest
      | None =>
          let is_out b := match look known b with Some t => negb t | None => same a b end in
          if forallb is_out rest then Unit a else Idle
      end
  end.

(** [None] at a conflict. *)
Fixpoint propagate (known : assignment) (all : list clause) : option assignment :=
  match all with
  | [] => Some known
  | c :: rest =>
      match examine known c with
      | Conflict => None
      | Unit a => propagate (set a known) rest
      | Idle => propagate known rest
      end
  end.

Fixpoint conflicts (table : trie (list clause)) (known : assignment) (hints : list positive)
    : bool :=
  match hints with
  | [] => false
  | hint :: later =>
      match propagate known (bucket hint table) with
      | Some more => conflicts table more later
      | None => true
      end
  end.

Definition lemma : Type := clause * list positive.

(** [known] holds what rests on no assumption. The lemmas get the numbers from [n] on. *)
Fixpoint follow (table : trie (list clause)) (known : assignment) (n : positive) (all : list lemma)
    : bool :=
  match all with
  | [] => false
  | (c, hints) :: later =>
      if conflicts table (fold_right (fun a => set (flip a)) known c) hints then
        match propagate known [c] with
        | Some more => follow (put n [c] table) more (Pos.succ n) later
        | None => true
        end
      else false
  end.

Definition table_of (c : circuit) : trie (list clause) :=
  fold_left (fun table '(n, d) => put n (clauses_of n d) table) (wires c) Leaf.

Definition units (roots : list bit) : list clause := map (fun root => [root]) roots.

Definition refutes (c : circuit) (roots : list bit) (lemmas : list lemma) : bool :=
  match propagate Leaf (units roots) with
  | Some known => follow (table_of c) known (next c) lemmas
  | None => true
  end.

Section World.
  Variable w : world.

  Let true_clause (c : clause) := existsb (worth w) c = true.
  Let right := everywhere (fun n b => wire_values w n = b).
  Let true_table := everywhere (fun _ => Forall true_clause).

  Lemma clauses_true n d : wire_values w n = driven w d -> Forall true_clause (clauses_of n d).
  Proof.
    intros defined.
    destruct d as [| [] a b c]; repeat constructor; unfold true_clause; cbn [existsb];
      rewrite ?worth_flip; cbn [worth]; rewrite defined; cbn [driven];
      now destruct (worth w a), (worth w b), (worth w c).
  Qed.

  Lemma look_right known a b : right known -> look known a = Some b -> worth w a = b.
  Proof.
    intros all. destruct a as [| sign n]; cbn; [congruence |].
    destruct (get n known) eqn:found; [rewrite (all _ _ found) |]; congruence.
  Qed.

  Lemma set_right a known : worth w a = true -> right known -> right (set a known).
  Proof. destruct a; [easy |]. intros holds%eqb_prop. now apply everywhere_put. Qed.

  Lemma examine_right known c :
    right known -> true_clause c ->
    match examine known c with Conflict => False | Unit a => worth w a = true | Idle => True end.
  Proof.
    intros all. unfold true_clause. induction c as [| a rest IH]; cbn [examine existsb]; [easy |].
    destruct (look known a) as [[] |] eqn:seen; [easy | now rewrite (look_right _ _ _ all seen) |].
    destruct (forallb _ _) eqn:others; [| easy].
    intros [first | (b & member & holds)%existsb_exists]%orb_true_iff; [exact first |].
    apply (proj1 (forallb_forall _ _) others) in member. destruct (look known b) eqn:also.
    - apply look_right in also; [| exact all]. now rewrite <- also, holds in member.
    - now destruct (same_spec a b) as [-> |].
  Qed.

  Lemma propagate_right all : Forall true_clause all -> forall known,
    right known -> match propagate known all with Some more => right more | None => False end.
  Proof.
    induction 1 as [| c rest holds _ IH]; intros known given; [exact given |]. cbn [propagate].
    pose proof (examine_right _ _ given holds). destruct (examine known c); [easy | |]; apply IH;
      auto using set_right.
  Qed.

  Lemma no_conflict table hints : true_table table -> forall known,
    right known -> conflicts table known hints = false.
  Proof.
    intros all. induction hints as [| hint later IH]; intros known given; [reflexivity |].
    assert (some : Forall true_clause (bucket hint table)).
    { unfold bucket. destruct (get hint table) eqn:found; [exact (all _ _ found) | constructor]. }
    cbn [conflicts]. pose proof (propagate_right _ some _ given).
    destruct (propagate _ _); now auto.
  Qed.

  Lemma no_refutation all : forall table known n,
    true_table table -> right known -> follow table known n all = false.
  Proof.
    induction all as [| [c hints] later IH]; intros table known n listed given; [reflexivity |].
    cbn [follow]. destruct (existsb (worth w) c) eqn:holds.
    - assert (one : Forall true_clause [c]) by now repeat constructor.
      pose proof (propagate_right _ one _ given). destruct (conflicts _ _ _); [| reflexivity].
      destruct (propagate known [c]); [| easy]. apply IH; [now apply everywhere_put | assumption].
    - rewrite no_conflict; [reflexivity | exact listed |].
      induction c as [| a rest IHc]; [exact given |].
      apply orb_false_iff in holds as [first others].
      apply set_right; [now rewrite worth_flip, first | exact (IHc others)].
  Qed.

  Theorem refutes_sound c roots lemmas :
    agrees w (wires c) -> Forall (fun root => worth w root = true) roots ->
    refutes c roots lemmas = false.
  Proof.
    intros gates all. unfold refutes.
    assert (given : Forall true_clause (units roots)).
    { apply Forall_map. revert all. apply Forall_impl. unfold true_clause. cbn.
      now intros root ->. }
    pose proof (propagate_right _ given Leaf (everywhere_leaf _)).
    destruct (propagate _ _); [| easy]. apply no_refutation; [| assumption].
    unfold table_of. generalize (everywhere_leaf _ : true_table Leaf).
    generalize (@Leaf (list clause)).
    induction gates as [| [n d] rest defined _ IH]; intros table listed; [exact listed |].
    apply IH, everywhere_put; [now apply clauses_true | exact listed].
  Qed.
End World.
