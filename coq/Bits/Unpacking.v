(** * Certificates as hexadecimal text

    Coq takes far longer to read a refutation than to check it, so it is packed. The text is a list
    of numbers, each in base 8 with its lowest digit first, where 8 is added to all digits but the
    last. They give the steps, a 0, and then for each lemma its bits, a 0, its hints and a 0.

    [src/emit/coq/lemma/blasted.rs] writes it. Any text reads as some certificate, so there is
    nothing to prove here. *)

Set Warnings "-deprecated-from-Coq".
From Coq Require Import BinInt List.
From Vouchsafe Require Import Bits.Circuit Bits.Translation Bits.Clauses.
Import ListNotations.
Local Open Scope Z_scope.

Definition numeral := Number.uint.
Bind Scope hex_uint_scope with numeral.

(** A tree, because Coq would run out of stack on a long numeral or a long list. *)
Inductive text := Text (digits : numeral) | Join (first second : text).

Fixpoint digits_of (n : Hexadecimal.uint) (rest : list Z) : list Z :=
  match n with
  | Hexadecimal.Nil => rest
  | Hexadecimal.D0 m => 0 :: digits_of m rest | Hexadecimal.D1 m => 1 :: digits_of m rest
  | Hexadecimal.D2 m => 2 :: digits_of m rest | Hexadecimal.D3 m => 3 :: digits_of m rest
  | Hexadecimal.D4 m => 4 :: digits_of m rest | Hexadecimal.D5 m => 5 :: digits_of m rest
  | Hexadecimal.D6 m => 6 :: digits_of m rest | Hexadecimal.D7 m => 7 :: digits_of m rest
  | Hexadecimal.D8 m => 8 :: digits_of m rest | Hexadecimal.D9 m => 9 :: digits_of m rest
  | Hexadecimal.Da m => 10 :: digits_of m rest | Hexadecimal.Db m => 11 :: digits_of m rest
  | Hexadecimal.Dc m => 12 :: digits_of m rest | Hexadecimal.Dd m => 13 :: digits_of m rest
  | Hexadecimal.De m => 14 :: digits_of m rest | Hexadecimal.Df m => 15 :: digits_of m rest
  end.

Fixpoint all_digits (t : text) (rest : list Z) : list Z :=
  match t with
  | Text (Number.UIntHexadecimal n) => digits_of n rest
  | Text (Number.UIntDecimal _) => rest
  | Join first second => all_digits first (all_digits second rest)
  end.

Definition numbers (t : text) : list Z :=
  let read digit later :=
    match 8 <=? digit, later with
    | true, high :: others => digit - 8 + 8 * high :: others
    | _, _ => digit :: later
    end in
  fold_right read [] (all_digits t []).

Fixpoint read_steps (some : list Z) (earlier : list step) : list step * list Z :=
  match some with
  | 1 :: place :: rest => read_steps rest (Equal (Z.to_nat place) :: earlier)
  | 2 :: place :: rest => read_steps rest (Detach (Z.to_nat place) :: earlier)
  | 3 :: below :: above :: rest =>
      read_steps rest (Between (Z.to_nat below) (Z.to_nat above) :: earlier)
  | _ => (rev' earlier, tl some)
  end.

(** A wire or a hint is given by its distance from the one before: 1, 2, 3, 4 for 0, 1, -1, 2. *)
Definition moved (last code : Z) : Z :=
  if Z.odd code then last - Z.div2 code else last + Z.div2 code.

(** A bit has twice the code of its wire, and 1 more if it is negated. *)
Fixpoint read_clause (some : list Z) (last : Z) (c : clause) : list lemma :=
  match some with
  | [] => []
  | 0 :: rest => read_hints rest last c []
  | code :: rest =>
      let n := moved last (Z.div2 code) in
      read_clause rest n (Wire (Z.even code) (Z.to_pos n) :: c)
  end
with read_hints (some : list Z) (last : Z) (c : clause) (earlier : list positive) : list lemma :=
  match some with
  | [] => []
  | 0 :: rest => (c, rev' earlier) :: read_clause rest last []
  | code :: rest => let n := moved last code in read_hints rest n c (Z.to_pos n :: earlier)
  end.

Definition unpack (t : text) : list step * list lemma :=
  let (steps, rest) := read_steps (numbers t) [] in (steps, read_clause rest 0 []).
