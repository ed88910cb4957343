(** [blast], on goals that it must prove and on goals that it must refuse. *)

From Vouchsafe Require Import Automation.Tactics Bits.Blast.

Goal forall a b, 0 <= a <= 255 -> 0 <= b <= 255 -> Z.lxor a b + 2 * Z.land a b = a + b.
Proof. blast. Qed.

(** The lowest bit that is set is a power of two. *)
Goal forall x low, 0 < x < 2 ^ 32 -> low = Z.land x (- x) -> low <> 0 /\ Z.land low (low - 1) = 0.
Proof. blast. Qed.

(** A mask is a remainder, for a width that is not static. *)
Goal forall x n, 0 <= x < 2 ^ 32 -> 0 <= n < 32 -> Z.land x (2 ^ n - 1) = x mod 2 ^ n.
Proof. blast. Qed.

(** Rounding up to a power of two. *)
Goal forall x unit, 0 <= x < 2 ^ 16 -> 0 < unit < 2 ^ 16 -> Z.land unit (unit - 1) = 0 ->
  x <= Z.land (x + unit - 1) (- unit) < x + unit.
Proof. blast. Qed.

Goal forall a b, -8 <= a <= 7 -> -4 <= b <= 3 -> a = b * Z.quot a b + Z.rem a b.
Proof. blast. Qed.

(** The cells that the goal reads get their type, and what cannot be blasted is passed over. *)
Goal forall (a : Z -> Z) i n,
  (forall k, 0 <= a k <= 255) -> n * n > 3 -> (exists k, a k = 0) ->
  (if a i <? 128 then a i else a i - 128) = Z.land (a i) 127.
Proof. blast. Qed.

(** Contradictory hypotheses prove any goal. *)
Goal forall x, 0 <= x <= 9 -> Z.lor x 1 = 4 -> exists y, y < y.
Proof. blast. Qed.

Goal forall a b, 0 <= a <= 255 -> 0 <= b <= 255 -> Z.lor a b = a + b.
Proof. Fail blast. Abort.

(** True, but [a] has no upper limit. *)
Goal forall a, 0 <= a -> Z.land a 1 <= 1.
Proof. Fail blast. Abort.

(** True, but too large. *)
Goal forall a b, 0 <= a < 2 ^ 64 -> 0 <= b < 2 ^ 64 -> a * b = b * a.
Proof. Fail blast. Abort.
