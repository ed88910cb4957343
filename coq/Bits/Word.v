(** * Integers in two's complement

    Every word is as wide as its values need, so nothing overflows, and each operation is the one
    of [Z]. [src/sat/word.rs] makes the same gates in the same order. Nothing here is trusted. *)

Set Warnings "-deprecated-from-Coq".
From Coq Require Import ZArith List Bool.
From Vouchsafe Require Import Arithmetic.Replay Bits.Circuit.
Import ListNotations.
Local Open Scope Z_scope.

(** Lowest first. The sign stands for all higher digits. *)
Inductive digits (A : Type) := Sign (s : A) | Digit (d : A) (high : digits A).
Arguments Sign {A}.
Arguments Digit {A}.

Notation word := (digits bit).

Fixpoint value_by {A} (truth : A -> bool) (a : digits A) : Z :=
  match a with
  | Sign s => - Z.b2z (truth s)
  | Digit d high => Z.b2z (truth d) + 2 * value_by truth high
  end.

Notation value w := (value_by (worth w)).

(** ** What takes no gate *)

Fixpoint each {A B} (f : A -> B) (a : digits A) : digits B :=
  match a with Sign s => Sign (f s) | Digit d high => Digit (f d) (each f high) end.

Fixpoint beside (a b : word) : digits (bit * bit) :=
  match a, b with
  | Sign s, _ => each (pair s) b
  | _, Sign t => each (fun d => (d, t)) a
  | Digit d x, Digit e y => Digit (d, e) (beside x y)
  end.

Fixpoint sign (a : word) : bit := match a with Sign s => s | Digit _ high => sign high end.

Fixpoint size (a : word) : nat := match a with Sign _ => O | Digit _ high => S (size high) end.

(** No high digit only repeats the sign. *)
Definition push (d : bit) (high : word) : word :=
  match high with Sign s => if same d s then high else Digit d high | _ => Digit d high end.

Definition nought : word := Sign (Known false).

Definition natural : list bit -> word := fold_right push nought.

Fixpoint of_positive (n : positive) : word :=
  match n with
  | xH => Digit (Known true) nought
  | xO high => Digit (Known false) (of_positive high)
  | xI high => Digit (Known true) (of_positive high)
  end.

Definition constant (n : Z) : word :=
  let plain n := match n with Zpos p => of_positive p | _ => nought end in
  if n <? 0 then each flip (plain (- n - 1)) else plain n.

Fixpoint as_constant (a : word) : option Z :=
  match a with
  | Sign (Known s) => Some (- Z.b2z s)
  | Digit (Known d) high => option_map (fun n => Z.b2z d + 2 * n) (as_constant high)
  | _ => None
  end.

(** The digits of the remainder by [2 ^ count]. *)
Fixpoint low (count : nat) (a : word) : list bit :=
  match count, a with
  | O, _ => []
  | S fewer, Sign s => s :: low fewer a
  | S fewer, Digit d high => d :: low fewer high
  end.

Fixpoint without_low (count : Z) (a : word) : word :=
  match a with
  | Digit _ high => if 0 <? count then without_low (count - 1) high else a
  | Sign _ => a
  end.

(** ** What takes gates *)

Fixpoint digitwise (make : bit -> bit -> builder bit) (both : digits (bit * bit)) : builder word :=
  match both with
  | Sign (s, t) => let! out := make s t in done (Sign out)
  | Digit (d, e) high =>
      let! out := make d e in let! rest := digitwise make high in done (push out rest)
  end.

Definition bitwise make (a b : word) : builder word := digitwise make (beside a b).

Definition select (test : bit) (yes no : word) : builder word :=
  match test with
  | Known holds => done (if holds then yes else no)
  | _ => bitwise (choose test) yes no
  end.

Definition parity (a b c : bit) : builder bit :=
  let! differs := xor_gate a b in xor_gate differs c.

Fixpoint ripple (both : digits (bit * bit)) (carry : bit) : builder word :=
  match both with
  | Sign (s, t) =>
      let! out := parity s t carry in
      let! top := majority s t (flip carry) in
      done (push out (Sign top))
  | Digit (d, e) high =>
      let! out := parity d e carry in
      let! over := majority d e carry in
      let! rest := ripple high over in
      done (push out rest)
  end.

Definition add (a b : word) : builder word := ripple (beside a b) (Known false).

Definition subtract (a b : word) : builder word := ripple (beside a (each flip b)) (Known true).

Definition negate_if (test : bit) (a : word) : builder word :=
  let! flipped := bitwise xor_gate a (Sign test) in ripple (beside flipped nought) test.

(** [below] is the answer for the lower digits. *)
Fixpoint less_from (both : digits (bit * bit)) (below : bit) : builder bit :=
  match both with
  | Sign (s, t) => majority s (flip t) below
  | Digit (d, e) high => let! so_far := majority (flip d) e below in less_from high so_far
  end.

Definition less (a b : word) : builder bit := less_from (beside a b) (Known false).

Fixpoint equal_from (both : digits (bit * bit)) (below : bit) : builder bit :=
  match both with
  | Sign (s, t) => let! differs := xor_gate s t in and_gate below (flip differs)
  | Digit (d, e) high =>
      let! differs := xor_gate d e in
      let! so_far := and_gate below (flip differs) in
      equal_from high so_far
  end.

Definition equal (a b : word) : builder bit := equal_from (beside a b) (Known true).

Fixpoint multiply (a b : word) : builder word :=
  match a with
  | Sign s => let! top := select s b nought in subtract nought top
  | Digit d high =>
      let! upper := multiply high b in
      let! part := select d b nought in
      add (push (Known false) upper) part
  end.

(** The floored quotient and the remainder, by long division, where [b] is positive. *)
Fixpoint divide (a b : word) : builder (word * word) :=
  match a with
  | Sign s =>
      let! last := add b (Sign (Known true)) in
      let! rest := select s last nought in
      done (a, rest)
  | Digit d high =>
      let! upper := divide high b in
      let trial := push d (snd upper) in
      let! reduced := subtract trial b in
      let! rest := select (sign reduced) trial reduced in
      done (push (flip (sign reduced)) (fst upper), natural (low (size b) rest))
  end.

(** Each digit of the amount that is true moves the word by [stride], and the next by twice
    that. *)
Fixpoint shift (move : Z -> word -> word) (stride : Z) (amount : list bit) (a : word)
    : builder word :=
  match amount with
  | [] => done a
  | d :: high => let! moved := select d (move stride a) a in shift move (2 * stride) high moved
  end.

Definition shift_left := shift (fun count => Nat.iter (Z.to_nat count) (push (Known false))) 1.
Definition shift_right := shift without_low 1.

(** New wires for an integer that depends on the atoms. *)
Fixpoint inputs (count : nat) (meaning : (positive -> Z) -> Z) : builder word :=
  match count with
  | O => let! s := add_wire (Input (fun atoms => meaning atoms <? 0)) in done (Sign s)
  | S fewer =>
      let! d := add_wire (Input (fun atoms => Z.odd (meaning atoms))) in
      let! high := inputs fewer (fun atoms => Z.div2 (meaning atoms)) in
      done (push d high)
  end.
