(** The tactics of docs/automation.md, on goals of the shapes that conditions have. *)

From Vouchsafe Require Import Automation.Tactics.

Goal forall (a a_2 : Z -> Z) i,
    (forall k, 1 <= k <= i - 1 -> 0 <= a k) -> a_2 i = 5 -> (forall k : Z, k <> i -> a_2 k = a k) ->
    forall k, 1 <= k <= i -> 0 <= a_2 k.
Proof.
  intros a a_2 i inv stored rest.
  assert (forall k, 1 <= k <= i -> 0 <= a_2 k) as _ by vouch.
  assert_fails (assert (forall k, 1 <= k <= i -> 1 <= a_2 k) by vouch).
  apply extend_range; [| lia].
  intros k inside. read_writes; at_reads inv; lia.
Qed.

Goal forall x y, 0 <= if (x <? y) && all_between 1 x (fun k => negb (k =? y)) then y - x else 0.
Proof. intros. split_ifs; lia. Qed.

Goal forall (a : Z -> Z) n, ~ (forall k, 1 <= k <= n -> a k = 0) -> exists k, a k <> 0.
Proof. intros a n some. classically some as (k & _ & differs). exists k. exact differs. Qed.

Goal forall sum : Z -> Z,
    (forall n, 0 <= n <= 9 -> (n = 0 /\ sum n = 0) \/ (n <> 0 /\ sum n = sum (n - 1) + n)) ->
    forall n, 0 <= n <= 9 -> 0 <= sum n.
Proof.
  intros sum sum_unfold. apply range_induction.
  - assert_fails (provided (sum_unfold 10) as step). provided (sum_unfold 0) as step. lia.
  - intros n inside earlier. provided (sum_unfold n) as step. lia.
Qed.

Goal forall (a : Z -> Z) i j, i <= j -> j <= i -> a i = a j.
Proof.
  intros a i j below above.
  assert_fails (follows (below, so (same_at a i j))).
  follows (below, above, so (same_at a i j)).
Qed.
