(** * Finite maps from [positive]

    Coq's primitive arrays would count as axioms, and its own maps take long to load. *)

Set Warnings "-deprecated-from-Coq".
From Coq Require Import BinPos.

Inductive trie (A : Type) := Leaf | Node (even : trie A) (here : option A) (odd : trie A).
Arguments Leaf {A}.
Arguments Node {A}.

Fixpoint get {A} (key : positive) (t : trie A) : option A :=
  match t with
  | Leaf => None
  | Node even here odd => match key with xH => here | xO k => get k even | xI k => get k odd end
  end.

Fixpoint put {A} (key : positive) (a : A) (t : trie A) : trie A :=
  match t, key with
  | Leaf, xH => Node Leaf (Some a) Leaf
  | Leaf, xO k => Node (put k a Leaf) None Leaf
  | Leaf, xI k => Node Leaf None (put k a Leaf)
  | Node even _ odd, xH => Node even (Some a) odd
  | Node even here odd, xO k => Node (put k a even) here odd
  | Node even here odd, xI k => Node even here (put k a odd)
  end.

Lemma get_leaf {A} key : get key (@Leaf A) = None.
Proof. now destruct key. Qed.

Lemma get_put {A} key other (a : A) t :
  get key (put other a t) = if Pos.eqb key other then Some a else get key t.
Proof.
  revert key t.
  induction other; intros [k | k |] []; cbn; rewrite ?IHother, ?get_leaf; reflexivity.
Qed.

(** The list at a key, which is empty at first. *)
Definition bucket {A} (key : positive) (t : trie (list A)) : list A :=
  match get key t with Some found => found | None => nil end.

Definition everywhere {A} (P : positive -> A -> Prop) (t : trie A) : Prop :=
  forall key a, get key t = Some a -> P key a.

Lemma everywhere_leaf {A} (P : positive -> A -> Prop) : everywhere P Leaf.
Proof. intros key a. now rewrite get_leaf. Qed.

Lemma everywhere_put {A} (P : positive -> A -> Prop) key a t :
  P key a -> everywhere P t -> everywhere P (put key a t).
Proof.
  intros new old k b. rewrite get_put. destruct (Pos.eqb_spec k key); [congruence | apply old].
Qed.
