(** * Formulas about integers, as syntax trees

    [holds] of a tree computes to the proposition that it stands for, so a goal can be changed into
    it. Whatever has no constructor here is an atom. Nothing here is trusted. *)

Set Warnings "-deprecated-from-Coq".
From Coq Require Import ZArith List Bool.
From Vouchsafe Require Import Arithmetic.Replay.
Local Open Scope Z_scope.

Inductive unary := Negate | Abs.

Inductive binary :=
  Add | Subtract | Multiply | Quot | Rem | Div | Mod | Power | Min | Max | BitAnd | BitOr | BitXor.

Inductive relation := Eq | Ne | Lt | Le | Gt | Ge.

Inductive connective := And | Or | Implies | Iff.

Inductive term :=
| Number (n : Z)
| Atom (x : positive)
| Unary (op : unary) (a : term)
| Binary (op : binary) (a b : term)
| If (test : formula) (yes no : term)
with formula :=
| Truth (b : bool)
| Compare (how : relation) (a b : term)
| Not (f : formula)
| Connect (how : connective) (f g : formula).

Scheme term_induction := Induction for term Sort Prop
  with formula_induction := Induction for formula Sort Prop.
Combined Scheme tree_induction from term_induction, formula_induction.

Definition apply_unary (op : unary) : Z -> Z := match op with Negate => Z.opp | Abs => Z.abs end.

Definition apply_binary (op : binary) : Z -> Z -> Z :=
  match op with
  | Add => Z.add | Subtract => Z.sub | Multiply => Z.mul
  | Quot => Z.quot | Rem => Z.rem | Div => Z.div | Mod => Z.modulo
  | Power => Z.pow | Min => Z.min | Max => Z.max
  | BitAnd => Z.land | BitOr => Z.lor | BitXor => Z.lxor
  end.

Definition compares (how : relation) (a b : Z) : bool :=
  match how with
  | Eq => a =? b | Ne => negb (a =? b)
  | Lt => a <? b | Le => a <=? b | Gt => a >? b | Ge => a >=? b
  end.

Definition related (how : relation) (a b : Z) : Prop :=
  match how with
  | Eq => a = b | Ne => a <> b | Lt => a < b | Le => a <= b | Gt => a > b | Ge => a >= b
  end.

Definition connects (how : connective) : bool -> bool -> bool :=
  match how with And => andb | Or => orb | Implies => implb | Iff => eqb end.

Fixpoint evaluate (atoms : positive -> Z) (t : term) : Z :=
  match t with
  | Number n => n
  | Atom x => atoms x
  | Unary op a => apply_unary op (evaluate atoms a)
  | Binary op a b => apply_binary op (evaluate atoms a) (evaluate atoms b)
  | If test yes no => if truth atoms test then evaluate atoms yes else evaluate atoms no
  end
with truth (atoms : positive -> Z) (f : formula) : bool :=
  match f with
  | Truth b => b
  | Compare how a b => compares how (evaluate atoms a) (evaluate atoms b)
  | Not g => negb (truth atoms g)
  | Connect how g h => connects how (truth atoms g) (truth atoms h)
  end.

Fixpoint holds (atoms : positive -> Z) (f : formula) : Prop :=
  match f with
  | Truth b => if b then True else False
  | Compare how a b => related how (evaluate atoms a) (evaluate atoms b)
  | Not g => ~ holds atoms g
  | Connect And g h => holds atoms g /\ holds atoms h
  | Connect Or g h => holds atoms g \/ holds atoms h
  | Connect Implies g h => holds atoms g -> holds atoms h
  | Connect Iff g h => holds atoms g <-> holds atoms h
  end.

(** The atoms of a list are numbered from 1. *)
Definition listed (atoms : list Z) (x : positive) : Z := hd 0 (Pos.iter (@tl Z) (0 :: atoms) x).

(** To compare [holds] of a tree with a goal, the kernel must unfold these and nothing of [Z]. *)
Strategy expand
  [holds evaluate truth apply_unary apply_binary compares related connects listed].

Lemma compares_spec how a b : reflect (related how a b) (compares how a b).
Proof.
  apply iff_reflect.
  destruct how; cbn [related compares];
    rewrite ?negb_true_iff, ?Z.eqb_eq, ?Z.eqb_neq, ?Z.gtb_lt, ?Z.geb_le, ?Z.ltb_lt, ?Z.leb_le; lia.
Qed.

Lemma truth_spec atoms f : reflect (holds atoms f) (truth atoms f).
Proof.
  induction f as [[] | | g IH | how g IHg h IHh].
  - now constructor.
  - now constructor.
  - apply compares_spec.
  - cbn. destruct IH; constructor; tauto.
  - destruct how; cbn; destruct IHg, IHh; constructor; tauto.
Qed.
