(** * Polynomials over the integers

    Terms are kept in order, with no zero coefficient, so that equal polynomials are equal lists. No proof depends on
    that. The proofs use neither [ring] nor [lia]: [Replay.v] says why. *)

Set Warnings "-deprecated-from-Coq".
From Coq Require Import BinPos BinInt List.
Import ListNotations.
Local Open Scope Z_scope.

(** A product of unknowns, and a sum of multiples of such products. *)
Definition monomial := list positive.
Definition polynomial := list (monomial * Z).

Fixpoint order (m n : monomial) : comparison :=
  match m, n with
  | [], [] => Eq
  | [], _ => Lt
  | _, [] => Gt
  | x :: m, y :: n => match Pos.compare x y with Eq => order m n | unequal => unequal end
  end.

Fixpoint times_unknown (x : positive) (m : monomial) : monomial :=
  match m with
  | y :: rest => if (y <? x)%positive then y :: times_unknown x rest else x :: m
  | [] => [x]
  end.

Definition with_term (m : monomial) (c : Z) (p : polynomial) : polynomial :=
  match c with 0 => p | _ => (m, c) :: p end.

Definition constant (c : Z) : polynomial := with_term [] c [].
Definition unknown (x : positive) : polynomial := [([x], 1)].

Definition as_constant (p : polynomial) : option Z :=
  match p with [] => Some 0 | [([], c)] => Some c | _ => None end.

Fixpoint plus (p : polynomial) : polynomial -> polynomial :=
  match p with
  | [] => fun q => q
  | (m, c) :: p' =>
      fix plus_p q :=
        match q with
        | [] => p
        | (n, d) :: q' =>
            match order m n with
            | Lt => (m, c) :: plus p' q
            | Eq => with_term m (c + d) (plus p' q')
            | Gt => (n, d) :: plus_p q'
            end
        end
  end.

Fixpoint times_term (m : monomial) (c : Z) (q : polynomial) : polynomial :=
  match q with
  | [] => []
  | (n, d) :: q => plus [(fold_right times_unknown n m, c * d)] (times_term m c q)
  end.

Fixpoint times (p q : polynomial) : polynomial :=
  match p with [] => [] | (m, c) :: p => plus (times_term m c q) (times p q) end.

Definition opposite : polynomial -> polynomial := times (constant (-1)).
Definition minus (p q : polynomial) : polynomial := plus p (opposite q).

Definition power (p : polynomial) (n : N) : polynomial :=
  match n with N0 => constant 1 | Npos n => Pos.iter (times p) (constant 1) n end.

Section Value.
  Variable values : positive -> Z.

  Fixpoint product (m : monomial) : Z := match m with [] => 1 | x :: m => values x * product m end.
  Fixpoint value (p : polynomial) : Z := match p with [] => 0 | (m, c) :: p => c * product m + value p end.

  Lemma order_equal m : forall n, order m n = Eq -> m = n.
  Proof.
    induction m as [| x m IH]; intros [| y n]; try easy. cbn.
    destruct (Pos.compare x y) eqn:same; try easy. intros ->%IH. now rewrite (Pos.compare_eq _ _ same).
  Qed.

  Lemma product_times_unknown x m : product (times_unknown x m) = values x * product m.
  Proof.
    induction m as [| y m IH]; [reflexivity |]. cbn. destruct (y <? x)%positive; [| reflexivity].
    cbn. now rewrite IH, !Z.mul_assoc, (Z.mul_comm (values y)).
  Qed.

  Lemma product_times m n : product (fold_right times_unknown n m) = product m * product n.
  Proof.
    induction m as [| x m IH]; cbn [fold_right product]; [now rewrite Z.mul_1_l |].
    now rewrite product_times_unknown, IH, Z.mul_assoc.
  Qed.

  Lemma value_with_term m c p : value (with_term m c p) = c * product m + value p.
  Proof. now destruct c. Qed.

  Lemma value_constant c : value (constant c) = c.
  Proof. unfold constant. rewrite value_with_term. cbn. now rewrite Z.mul_1_r, Z.add_0_r. Qed.

  Lemma value_unknown x : value (unknown x) = values x.
  Proof. cbn [unknown value product]. now rewrite Z.mul_1_l, Z.mul_1_r, Z.add_0_r. Qed.

  Lemma value_as_constant p c : as_constant p = Some c -> value p = c.
  Proof. destruct p as [| [[|] d] [|]]; intros [= <-]; [reflexivity |]. cbn. now rewrite Z.mul_1_r, Z.add_0_r. Qed.

  Lemma add_swap a b c : a + (b + c) = b + (a + c).
  Proof. now rewrite !Z.add_assoc, (Z.add_comm a). Qed.

  Lemma value_plus p : forall q, value (plus p q) = value p + value q.
  Proof.
    induction p as [| [m c] p IHp]; [reflexivity |]. intros q. induction q as [| [n d] q IHq]; [now rewrite Z.add_0_r |].
    cbn in IHq |- *. destruct (order m n) eqn:ordered; cbn.
    - rewrite (order_equal _ _ ordered), value_with_term, IHp, Z.mul_add_distr_r, <- !Z.add_assoc. f_equal. apply add_swap.
    - now rewrite IHp, Z.add_assoc.
    - rewrite IHq. apply add_swap.
  Qed.

  Lemma value_times_term m c q : value (times_term m c q) = c * product m * value q.
  Proof.
    induction q as [| [n d] q IH]; cbn [times_term value]; [now rewrite Z.mul_0_r |].
    rewrite value_plus, IH, Z.mul_add_distr_l. f_equal. cbn. rewrite product_times, Z.add_0_r, <- !Z.mul_assoc.
    f_equal. now rewrite !Z.mul_assoc, (Z.mul_comm d).
  Qed.

  Lemma value_times p q : value (times p q) = value p * value q.
  Proof. induction p as [| [m c] p IH]; [reflexivity |]. cbn. now rewrite value_plus, value_times_term, IH, Z.mul_add_distr_r. Qed.

  Lemma value_opposite p : value (opposite p) = - value p.
  Proof. unfold opposite. rewrite value_times, value_constant. now destruct (value p). Qed.

  Lemma value_minus p q : value (minus p q) = value p - value q.
  Proof. unfold minus. now rewrite value_plus, value_opposite. Qed.

  Lemma value_power p n : value (power p n) = value p ^ Z.of_N n.
  Proof. destruct n as [| n]; [reflexivity |]. exact (Pos.iter_swap_gen _ _ value _ _ (value_times p) n (constant 1)). Qed.
End Value.

(** ** Unknowns that a polynomial does not have *)

Definition last_unknown (p : polynomial) : positive :=
  fold_right (fun term last => fold_right Pos.max last (fst term)) xH p.

Definition only_has (allowed : positive -> bool) : polynomial -> bool := forallb (fun term => forallb allowed (fst term)).

Lemma value_only_has allowed values others p :
  only_has allowed p = true -> value (fun x => if allowed x then values x else others x) p = value values p.
Proof.
  induction p as [| [m c] p IHp]; [reflexivity |]. intros [Hm Hp]%andb_prop. cbn in Hm |- *. rewrite (IHp Hp). do 2 f_equal.
  induction m as [| x m IHm]; [reflexivity |]. apply andb_prop in Hm as [Hx Hm]. cbn. now rewrite Hx, IHm.
Qed.
