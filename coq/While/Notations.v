(** * Writing While in Coq

    Commands stand between [<{ }>], and expressions and formulas between [<( )>]:
<<
    <{ while i < n { p = 2 ^ i } variant n - i do { p := 2 * p; i := i + 1 } }>
>>
    The spelling is that of a [.while] file, except that a quantifier ends in a comma and that
    every [if] has its [else]. *)

From Vouchsafe Require Export While.Syntax.

Coercion Num : Z >-> expr.
Coercion Var : name >-> expr.
Coercion Truth : bool >-> formula.

Declare Custom Entry while_term.
Declare Custom Entry while_command.
Declare Custom Entry while_declaration.

(** ** Expressions and formulas, tightest first *)

Notation "<( t )>" := t (t custom while_term at level 99).
Notation "( t )" := t (in custom while_term at level 0, t at level 99).
Notation "t" := t (in custom while_term at level 0, t constr at level 0).
Notation "a ^ b" := (Op Power a b) (in custom while_term at level 30, left associativity).
Notation "- a" := (Neg a) (in custom while_term at level 35, right associativity).
Notation "a * b" := (Op Times a b) (in custom while_term at level 40, left associativity).
Notation "a / b" := (Op Divide a b) (in custom while_term at level 40, left associativity).
Notation "a % b" := (Op Modulo a b) (in custom while_term at level 40, left associativity).
Notation "a + b" := (Op Plus a b) (in custom while_term at level 50, left associativity).
Notation "a - b" := (Op Minus a b) (in custom while_term at level 50, left associativity).
Notation "a = b" := (Compare Equal a b) (in custom while_term at level 70, no associativity).
Notation "a != b" := (Compare Unequal a b) (in custom while_term at level 70, no associativity).
Notation "a < b" := (Compare Less a b) (in custom while_term at level 70, no associativity).
Notation "a <= b" := (Compare AtMost a b) (in custom while_term at level 70, no associativity).
Notation "a > b" := (Compare Greater a b) (in custom while_term at level 70, no associativity).
Notation "a >= b" := (Compare AtLeast a b) (in custom while_term at level 70, no associativity).
Notation "! f" := (Not f) (in custom while_term at level 75, right associativity).
Notation "f && g" := (And f g) (in custom while_term at level 80, left associativity).
Notation "f || g" := (Or f g) (in custom while_term at level 85, left associativity).
Notation "f => g" := (Implies f g) (in custom while_term at level 90, right associativity).
Notation "f <=> g" := (Iff f g) (in custom while_term at level 95, left associativity).
Notation "'forall' x , f" := (ForAll x f)
  (in custom while_term at level 99, x constr at level 0, f at level 99).
Notation "'exists' x , f" := (ThereIs x f)
  (in custom while_term at level 99, x constr at level 0, f at level 99).

(** ** Commands *)

Notation "<{ c }>" := c (c custom while_command at level 99).
Notation "{ c }" := c (in custom while_command at level 0, c at level 99).
Notation "c" := c (in custom while_command at level 0, c constr at level 0).
Notation "'skip'" := Skip (in custom while_command at level 0).
Notation "'abort'" := Stop (in custom while_command at level 0).
Notation "x := e" := (Assign x e)
  (in custom while_command at level 10, e custom while_term at level 99).
Notation "'assert' f" := (Assert f)
  (in custom while_command at level 10, f custom while_term at level 99).
Notation "'call' p" := (Call p) (in custom while_command at level 10, p constr at level 0).
Notation "'if' b 'then' c1 'else' c2" := (If b c1 c2)
  (in custom while_command at level 70, b custom while_term at level 99,
   c1 at level 70, c2 at level 70).
Notation "'while' b { I } 'do' c" := (While b I [] c)
  (in custom while_command at level 70, b custom while_term at level 99,
   I custom while_term at level 99,
   c at level 70, format "'[hv  ' 'while'  b  { I }  'do'  '/' c ']'").
Notation "'while' b { I } 'variant' v , .. , w 'do' c" :=
  (While b I (@cons expr v .. (@cons expr w nil) ..) c)
  (in custom while_command at level 70, b custom while_term at level 99,
   I custom while_term at level 99,
   v custom while_term at level 99, w custom while_term at level 99, c at level 70,
   format "'[hv  ' 'while'  b  { I }  'variant'  v ,  .. ,  w  'do'  '/' c ']'").
Notation "'while' b 'do' c" := (While b (Truth true) [] c)
  (in custom while_command at level 70, b custom while_term at level 99, c at level 70).
Notation "c1 'or' c2" := (Choice c1 c2) (in custom while_command at level 80, left associativity).
Notation "c1 ; c2" := (Seq c1 c2) (in custom while_command at level 90, right associativity).

(** ** Declarations *)

Notation "<[ d ; .. ; e ]>" := (cons d .. (cons e nil) ..)
  (d custom while_declaration at level 10, e custom while_declaration at level 10).
Notation "'var' x := e" := (DeclareVar x e)
  (in custom while_declaration at level 10, x constr at level 0, e custom while_term at level 99).
Notation "'proc' p 'is' c" := (DeclareProc p {| contract := None; body := c |})
  (in custom while_declaration at level 10, p constr at level 0,
   c custom while_command at level 80).
Notation "'proc' p { P } { Q } 'is' c" :=
  (DeclareProc p {| contract := Some (@pair formula formula P Q); body := c |})
  (in custom while_declaration at level 10, p constr at level 0, P custom while_term at level 99,
   Q custom while_term at level 99, c custom while_command at level 80).
