(** Runs a random program by the rules of the library's interpreter, and shows the result. *)

From Vouchsafe Require Import Core.Interpreter.

Inductive observed := Finishes (values : list Z) | Fails (why : failure) | Unfinished.

(** A state is a function that computes each cell anew from the state before, which doubles the time at every step.
    This one is equal on the first variables and on the indices 1 to 4, and has its cells in a table. *)
Definition settled (variables : nat) (s : state) : state :=
  let table := map (fun x => map (s (Pos.of_nat x)) [[]; [1]; [2]; [3]; [4]]) (seq 1 variables) in
  fun x indices => nth (Z.to_nat (hd 0 indices)) (nth (pred (Pos.to_nat x)) table []) 0.

Section Observe.
  Variables (P : program) (variables : nat).

  (** The programs have no quantifier over all integers. *)
  Let oracle (_ : Z -> bool) := false.

  Fixpoint run_settled (fuel : nat) a c s stream : answer :=
    match fuel with
    | O => None
    | S fuel => interpret P oracle (run_settled fuel) a c (settled variables s) stream
    end.

  (** A scalar input is a list of one value. Every [Havoc] stores [answer]. *)
  Definition observe (main : name) (inputs : list (variable * list Z)) (answer : Z) (outputs : list (variable * list Z)) :=
    let given s input := update s (fst input) (fun indices => nth (Z.to_nat (hd 1 indices - 1)) (snd input) 0) in
    let s := fold_left given inputs (fun x _ => blank P x) in
    let stream := fun _ _ => answer in
    match checking P oracle (precondition P main s) stream (fun _ => run_settled 1000 (entering main s) (routine P main) s stream) with
    | Some (Ended _ t, _) => Finishes (map (fun cell => t (fst cell) (snd cell)) outputs)
    | Some (Failed why, _) => Fails why
    | None => Unfinished
    end.
End Observe.
