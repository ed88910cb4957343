(** * Bit-blasting in proofs by hand

    [blast] proves a goal about bounded integers from the hypotheses that have no quantifier. Each
    variable needs an equation, or a lower and an upper limit. Nothing here is trusted. *)

Set Warnings "-deprecated-from-Coq".
From Coq Require Import ZArith.
From Vouchsafe Require Import Automation.Scripts.
From Vouchsafe Require Bits.Reified Bits.Blasted Bits.Search.

Module Reify.
  Import Reified.

  Ltac is_positive p :=
    lazymatch p with xH => idtac | xO ?q => is_positive q | xI ?q => is_positive q end.

  Ltac is_number n :=
    lazymatch n with Z0 => idtac | Zpos ?p => is_positive p | Zneg ?p => is_positive p end.

  (** Each of these takes the atoms so far, and gives a pair of a tree and the atoms after it. *)
  Ltac atom t atoms n :=
    lazymatch atoms with
    | nil => constr:((Atom n, cons t nil))
    | cons t _ => constr:((Atom n, atoms))
    | cons ?other ?rest =>
        let next := eval compute in (Pos.succ n) in
        lazymatch atom t rest next with (?tree, ?more) => constr:((tree, cons other more)) end
    end.

  Ltac one make part a atoms :=
    lazymatch part a atoms with (?x, ?more) => constr:((make x, more)) end.

  Ltac two make part a b atoms :=
    lazymatch part a atoms with (?x, ?more) => one (make x) part b more end.

  Ltac operator f :=
    lazymatch f with
    | Z.add => Add | Z.sub => Subtract | Z.mul => Multiply
    | Z.quot => Quot | Z.rem => Rem | Z.div => Div | Z.modulo => Mod
    | Z.pow => Power | Z.min => Min | Z.max => Max
    | Z.land => BitAnd | Z.lor => BitOr | Z.lxor => BitXor
    end.

  Ltac read_term t atoms :=
    match t with
    | _ => let _ := match goal with _ => is_number t end in constr:((Number t, atoms))
    | Z.opp ?a => one (Unary Negate) read_term a atoms
    | Z.abs ?a => one (Unary Abs) read_term a atoms
    | ?f ?a ?b => let op := operator f in two (Binary op) read_term a b atoms
    | if ?c then ?a else ?b =>
        lazymatch read_test c atoms with (?x, ?more) => two (If x) read_term a b more end
    | _ => atom t atoms xH
    end
  with read_test c atoms :=
    lazymatch c with
    | true => constr:((Truth true, atoms))
    | false => constr:((Truth false, atoms))
    | Z.eqb ?a ?b => two (Compare Eq) read_term a b atoms
    | Z.ltb ?a ?b => two (Compare Lt) read_term a b atoms
    | Z.leb ?a ?b => two (Compare Le) read_term a b atoms
    | Z.gtb ?a ?b => two (Compare Gt) read_term a b atoms
    | Z.geb ?a ?b => two (Compare Ge) read_term a b atoms
    | negb ?a => one Not read_test a atoms
    | andb ?a ?b => two (Connect And) read_test a b atoms
    | orb ?a ?b => two (Connect Or) read_test a b atoms
    | implb ?a ?b => two (Connect Implies) read_test a b atoms
    | Bool.eqb ?a ?b => two (Connect Iff) read_test a b atoms
    end.

  Ltac read_formula P atoms :=
    lazymatch P with
    | True => constr:((Truth true, atoms))
    | False => constr:((Truth false, atoms))
    | @eq Z ?a ?b => two (Compare Eq) read_term a b atoms
    | Z.lt ?a ?b => two (Compare Lt) read_term a b atoms
    | Z.le ?a ?b => two (Compare Le) read_term a b atoms
    | Z.gt ?a ?b => two (Compare Gt) read_term a b atoms
    | Z.ge ?a ?b => two (Compare Ge) read_term a b atoms
    | ~ ?A => one Not read_formula A atoms
    | ?A /\ ?B => two (Connect And) read_formula A B atoms
    | ?A \/ ?B => two (Connect Or) read_formula A B atoms
    | ?A <-> ?B => two (Connect Iff) read_formula A B atoms
    | ?A -> ?B => two (Connect Implies) read_formula A B atoms
    end.

  Ltac is_formula P := let _ := read_formula P (@nil Z) in idtac.

  (** Leaves a goal that has all the hypotheses with no quantifier, and the types of its reads. *)
  Ltac gather :=
    intros;
    tryif lazymatch goal with |- ?G => is_formula G end then idtac else exfalso;
    repeat match goal with H : ?P |- _ => is_formula P; revert H end;
    repeat match goal with
    | typed : forall k : Z, _ <= ?a k <= _ |- context [?a ?i] => add_once (typed i)
    end;
    repeat match goal with H : ?P |- _ => is_formula P; revert H end.
End Reify.

(** [turns] limits the decisions and conflicts of the search. *)
Ltac blast_within turns :=
  Reify.gather;
  lazymatch goal with |- ?G =>
    lazymatch Reify.read_formula G (@nil Z) with (?claim, ?atoms) =>
      let found := constr:(Search.search (Z.to_pos turns) claim) in
      lazymatch eval vm_compute in (Blasted.check claim found) with
      | true =>
          exact_no_check (Blasted.check_sound (Reified.listed atoms) claim found
                            (@eq_refl bool true <: Blasted.check claim found = true))
      | false => fail "blast found no proof: the goal is false or too hard, or a limit is missing"
      end
    end
  end.

Ltac blast := blast_within 30000.
