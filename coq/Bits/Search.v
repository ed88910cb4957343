(** * Finding a certificate inside Coq

    A tactic cannot start a program, so proofs by hand have this small SAT solver, which learns a
    clause from each conflict. It is far weaker than the one that generated lemmas had. Its answer
    is checked, so there is nothing to prove here. *)

Set Warnings "-deprecated-from-Coq".
From Coq Require Import BinInt List Bool.
From Vouchsafe Require Import Bits.Trie Bits.Circuit Bits.Reified Bits.Translation Bits.Clauses.
Import ListNotations.

(** ** The steps *)

(** Each step that might apply, with its atom if it is a [Between]. *)
Definition candidates (all : list formula) : list (step * option positive) :=
  let numbered := combine (seq 0 (length all)) all in
  let limits below x '(above, g) :=
    match order g with
    | Some (Atom y, _, _) => if Pos.eqb x y then [(Between below above, Some x)] else []
    | _ => []
    end in
  let from '(place, f) :=
    match f, order f with
    | Compare Eq _ _, _ => [(Equal place, None)]
    | Connect Implies _ _, _ => [(Detach place, None)]
    | _, Some (_, Atom x, _) => flat_map (limits place x) numbered
    | _, _ => []
    end in
  flat_map from numbered.

(** Narrowing comes first, then equations, and new bits last for an atom that has an equation. *)
Definition rank (k : knowledge) (atom : option positive) : nat :=
  match atom with
  | None => 1
  | Some x =>
      let defines f := match f with Compare Eq (Atom y) _ => Pos.eqb x y | _ => false end in
      if get x (operands k) then 0 else if existsb defines (facts k) then 3 else 2
  end.

(** The first step of this rank that applies, what it makes, and the other steps. *)
Fixpoint first_step (wanted : nat) k gates (some : list (step * option positive)) :=
  match some with
  | [] => None
  | (s, atom) :: rest =>
      match (if Nat.eqb (rank k atom) wanted then take k s gates else None) with
      | Some made => Some (s, made, rest)
      | None =>
          option_map (fun '(t, made, others) => (t, made, (s, atom) :: others))
            (first_step wanted k gates rest)
      end
  end.

Fixpoint arrange (fuel : nat) k gates some : list step :=
  let try found wanted := if found : option _ then found else first_step wanted k gates some in
  match fuel, fold_left try [0; 1; 2; 3] None with
  | S less, Some (s, (more, larger), others) => s :: arrange less more larger others
  | _, _ => []
  end.

(** ** The lemmas *)

(** A clause, and the hint that stands for it. *)
Definition reason : Type := positive * clause.

Definition key (a : bit) : positive :=
  match a with Known _ => xH | Wire true n => xO n | Wire false n => xI n end.

(** Files a clause under each of its bits. *)
Definition file (index : trie (list reason)) (r : reason) : trie (list reason) :=
  fold_left (fun index a => put (key a) (r :: bucket (key a) index) index) (snd r) index.

(** What is known after a decision, and what propagation added to that decision, newest first. *)
Record level := { values : assignment; trail : list (bit * reason) }.

(** Propagates from the clauses [pending], up to one that is false. The bits that this sets wait in
    [later], since short chains of reasons give short lemmas. *)
Fixpoint spread (fuel : nat) (with_bit : bit -> list reason) pending (later : list bit)
    (here : level) :=
  match fuel, pending, later with
  | S less, r :: rest, _ =>
      match examine (values here) (snd r) with
      | Conflict => (here, Some r)
      | Idle => spread less with_bit rest later here
      | Unit a =>
          spread less with_bit rest (flip a :: later)
            {| values := set a (values here); trail := (a, r) :: trail here |}
      end
  | S less, [], _ :: _ =>
      spread less with_bit (fold_left (fun all a => with_bit a ++ all) later []) [] here
  | _, _, _ => (here, None)
  end.

(** A clause on its way back from a conflict: its bits of this level and those of earlier ones, the
    hints, and the wires that it has met. *)
Record resolvent := { recent : clause; older : clause; used : list positive; met : trie unit }.

Definition resolve (base before : assignment) (r : reason) (so_far : resolvent) : resolvent :=
  let join c a :=
    if get (number a) (met c) then c else if look base a then c else
    let seen := put (number a) tt (met c) in
    if look before a
    then {| recent := recent c; older := a :: older c; used := used c; met := seen |}
    else {| recent := a :: recent c; older := older c; used := used c; met := seen |} in
  fold_left join (snd r)
    {| recent := recent so_far; older := older so_far; used := fst r :: used so_far;
      met := met so_far |}.

(** Goes back until one bit of this level is left. *)
Fixpoint analyse base before (steps : list (bit * reason)) (c : resolvent) : resolvent :=
  match steps, recent c with
  | (a, r) :: earlier, _ :: _ :: _ =>
      analyse base before earlier
        (if get (number a) (met c) then
           let others := filter (fun b => negb (same b (flip a))) (recent c) in
           resolve base before r
             {| recent := others; older := older c; used := used c; met := met c |}
         else c)
  | _, _ => c
  end.

(** The levels up to the lowest at which the clause has just one bit left. *)
Fixpoint jump_back (c : clause) (levels : list level) : list level :=
  match levels with
  | _ :: (below :: _) as lower =>
      match examine (values below) c with Unit _ => jump_back c lower | _ => levels end
  | _ => levels
  end.

Record solver := {
  (** The clauses of the gates and the short lemmas. *)
  index : trie (list reason);
  (** The long lemmas, which are forgotten at each restart. *)
  young : trie (list reason);
  (** The wires, those of the latest conflict first. *)
  queue : list positive;
  (** The values at the latest conflict, which decisions repeat. *)
  phases : assignment;
  (** The lemmas so far, newest first, and the number of the next. *)
  learnt : list lemma;
  fresh : positive }.

Definition with_bit (s : solver) (a : bit) : list reason :=
  bucket (key a) (index s) ++ bucket (key a) (young s).

(** A restart comes after each 256 lemmas. *)
Definition is_tired (s : solver) : bool := (Z.land (Zpos (fresh s)) 255 =? 0)%Z.

Definition note (s : solver) (l : lemma) : solver :=
  {| index := index s; young := young s; queue := queue s; phases := phases s;
     learnt := l :: learnt s; fresh := Pos.succ (fresh s) |}.

Definition learn (s : solver) (c : resolvent) (here : level) : solver :=
  let bits := recent c ++ older c in
  let (first, last) := partition (fun n => if get n (met c) then true else false) (queue s) in
  let is_short := Nat.leb (length bits) 8 in
  let kept := if is_tired s then Leaf else young s in
  note {| index := if is_short then file (index s) (fresh s, bits) else index s;
          young := if is_short then kept else file kept (fresh s, bits);
          queue := first ++ last; phases := values here; learnt := learnt s; fresh := fresh s |}
       (bits, used c).

(** [levels] has the latest first. What follows from no decision becomes a lemma of one bit. *)
Fixpoint solve (turns fuel : nat) (s : solver) (levels : list level) (pending : list reason)
    : list lemma :=
  match turns, levels with
  | S fewer, top :: lower =>
      let (here, conflict) := spread fuel (with_bit s) pending [] top in
      let settle '(a, r) s := note s ([a], [fst r]) in
      let (s, here) :=
        if lower then (fold_right settle s (trail here), {| values := values here; trail := [] |})
        else (s, here) in
      match conflict, lower with
      | Some r, [] => rev' (([], [fst r]) :: learnt s)
      | Some r, below :: _ =>
          let base := values (last lower below) in
          let start := {| recent := []; older := []; used := []; met := Leaf |} in
          let first := resolve base (values below) r start in
          let c := analyse base (values below) (trail here) first in
          let bits := recent c ++ older c in
          let back := if is_tired s then [last lower below] else jump_back bits lower in
          solve fewer fuel (learn s c here) back [(fresh s, bits)]
      | None, _ =>
          match find (fun n => if get n (values here) then false else true) (queue s) with
          | None => []
          | Some n =>
              let a := Wire (match get n (phases s) with Some b => b | None => false end) n in
              let decided := {| values := set a (values here); trail := [] |} in
              solve fewer fuel s (decided :: here :: lower) (with_bit s (flip a))
          end
      end
  | _, _ => []
  end.

(** A certificate for [claim], if one is found in so many decisions and conflicts. *)
Definition search (turns : positive) (claim : formula) : list step * list lemma :=
  let some := candidates (facts (denial claim)) in
  let steps := arrange (length some) (denial claim) no_gates some in
  match encode (denial claim) steps no_gates with
  | Some (all, gates) =>
      let reasons := flat_map (fun '(n, d) => map (pair n) (clauses_of n d)) (wires gates) in
      let s := {| index := fold_left file reasons Leaf; young := Leaf;
                  queue := rev' (map fst (wires gates));
                  phases := Leaf; learnt := []; fresh := next gates |} in
      match propagate Leaf (units all) with
      | Some known =>
          let fuel := Pos.to_nat (64 * next gates + turns) in
          (steps, solve (Pos.to_nat turns) fuel s [{| values := known; trail := [] |}] reasons)
      | None => (steps, [])
      end
  | None => (steps, [])
  end.
