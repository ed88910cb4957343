section \<open>The small-step semantics of mini-NIL, and what a certificate says\<close>

theory NilSemantics
  imports NilSyntax
begin

text \<open>
  Trusted. \<open>None\<close> is the indefinite value, and among truth values it is "absurd". A state has a
  partial function for each name, and a variable is read at \<open>[]\<close>.
\<close>

type_synonym state' = "name \<Rightarrow> int list \<Rightarrow> int option"

datatype configuration = At label state' | IndVal | CtrlLos | CtrlLosIndVal

fun strictly :: "('a \<Rightarrow> 'a \<Rightarrow> 'b) \<Rightarrow> 'a option \<Rightarrow> 'a option \<Rightarrow> 'b option" where
  "strictly f (Some a) (Some b) = Some (f a b)"
| "strictly f a b = None"

definition all_definite :: "int option list \<Rightarrow> int list option" where
  "all_definite vs = (if \<forall>v \<in> set vs. v \<noteq> None then Some (map the vs) else None)"

definition up_to :: "int \<Rightarrow> int \<Rightarrow> bool" where
  "up_to most n \<longleftrightarrow> 0 \<le> n \<and> n \<le> most"

abbreviation within' :: "int list \<Rightarrow> int list \<Rightarrow> bool" where
  "within' \<equiv> list_all2 up_to"

definition put :: "state' \<Rightarrow> name \<Rightarrow> int list \<Rightarrow> int option \<Rightarrow> state'" where
  "put s x ix v = update s x (\<lambda>i. if i = ix then v else s x i)"

primrec in_order :: "order' \<Rightarrow> int \<Rightarrow> int \<Rightarrow> bool" where
  "in_order Below m n = (m < n)"
| "in_order NotAbove m n = (m \<le> n)"
| "in_order Above' m n = (n < m)"
| "in_order NotBelow m n = (n \<le> m)"

primrec joins :: "junction \<Rightarrow> bool \<Rightarrow> bool \<Rightarrow> bool" where
  "joins Both A B = (A \<and> B)"
| "joins OneOf A B = (A \<or> B)"
| "joins OnlyIf A B = (A \<longrightarrow> B)"
| "joins Exactly A B = (A = B)"

definition modulus :: "program' \<Rightarrow> int" where
  "modulus p = max_int p + 1"

subsection \<open>Values in a state\<close>

text \<open>\<open>b\<close> gives the values of quantified variables.\<close>

primrec result_of :: "program' \<Rightarrow> state' \<Rightarrow> (name \<Rightarrow> int) \<Rightarrow> expression \<Rightarrow> int option" where
  "result_of p s b (Literal n) = Some n"
| "result_of p s b (Element x es) = Option.bind (all_definite (map (result_of p s b) es)) (s x)"
| "result_of p s b (Quantified k) = Some (b k)"
| "result_of p s b (Sum' e1 e2) =
    strictly (\<lambda>m n. (m + n) mod modulus p) (result_of p s b e1) (result_of p s b e2)"
| "result_of p s b (Difference e1 e2) =
    strictly (\<lambda>m n. (m - n) mod modulus p) (result_of p s b e1) (result_of p s b e2)"

text \<open>Two indefinite values are equal.\<close>

primrec answer_to :: "program' \<Rightarrow> state' \<Rightarrow> (name \<Rightarrow> int) \<Rightarrow> atom \<Rightarrow> bool option" where
  "answer_to p s b (Equals e1 e2) = Some (result_of p s b e1 = result_of p s b e2)"
| "answer_to p s b (Differs e1 e2) = Some (result_of p s b e1 \<noteq> result_of p s b e2)"
| "answer_to p s b (Ordered w e1 e2) =
    strictly (in_order w) (result_of p s b e1) (result_of p s b e2)"

abbreviation (input) closed' :: "name \<Rightarrow> int" where
  "closed' \<equiv> \<lambda>k. 0"

text \<open>One absurd part makes the whole absurd.\<close>

primrec verdict :: "program' \<Rightarrow> state' \<Rightarrow> test \<Rightarrow> bool option" where
  "verdict p s (Asks a) = answer_to p s closed' a"
| "verdict p s (Negation t) = map_option Not (verdict p s t)"
| "verdict p s (Conjunction t u) = strictly (\<and>) (verdict p s t) (verdict p s u)"
| "verdict p s (Disjunction t u) = strictly (\<or>) (verdict p s t) (verdict p s u)"

text \<open>In an annotation an absurd comparison is false.\<close>

primrec is_true_in :: "program' \<Rightarrow> state' \<Rightarrow> (name \<Rightarrow> int) \<Rightarrow> assertion' \<Rightarrow> bool" where
  "is_true_in p s b (Constant z) = z"
| "is_true_in p s b (States a) = (answer_to p s b a = Some True)"
| "is_true_in p s b (Defined e) = (result_of p s b e \<noteq> None)"
| "is_true_in p s b (Denial f) = (\<not> is_true_in p s b f)"
| "is_true_in p s b (Joined j f g) = joins j (is_true_in p s b f) (is_true_in p s b g)"
| "is_true_in p s b (ForEvery k f) = (\<forall>n. up_to (max_int p) n \<longrightarrow> is_true_in p s (update b k n) f)"
| "is_true_in p s b (ForSome k f) = (\<exists>n. up_to (max_int p) n \<and> is_true_in p s (update b k n) f)"

definition satisfies' :: "program' \<Rightarrow> state' \<Rightarrow> assertion' list \<Rightarrow> bool" where
  "satisfies' p s fs \<longleftrightarrow> (\<forall>f \<in> set fs. is_true_in p s closed' f)"

subsection \<open>Steps\<close>

text \<open>The indices of an element of \<open>x\<close>, if they are definite and within its bounds.\<close>

definition position :: "program' \<Rightarrow> state' \<Rightarrow> name \<Rightarrow> expression list \<Rightarrow> int list option" where
  "position p s x es =
    (case all_definite (map (result_of p s closed') es) of
      Some ix \<Rightarrow> if within' (bounds (declaration_of p x)) ix then Some ix else None
    | None \<Rightarrow> None)"

text \<open>A value outside the range of \<open>x\<close> is as good as indefinite.\<close>

definition stored :: "program' \<Rightarrow> state' \<Rightarrow> name \<Rightarrow> expression \<Rightarrow> int option" where
  "stored p s x e =
    (case result_of p s closed' e of
      Some v \<Rightarrow> if up_to (top' (declaration_of p x)) v then Some v else None
    | None \<Rightarrow> None)"

definition hand_over :: "label list \<Rightarrow> state' \<Rightarrow> configuration list" where
  "hand_over ls s = (if ls = [] then [CtrlLos] else map (\<lambda>l. At l s) ls)"

text \<open>An array's element may become indefinite, and a variable may not.\<close>

primrec fire :: "program' \<Rightarrow> operator \<Rightarrow> state' \<Rightarrow> configuration list" where
  "fire p (Assignment x es e ls) s =
    (if position p s x es = None \<or> position p s x es = Some [] \<and> stored p s x e = None
     then [if ls = [] then CtrlLosIndVal else IndVal]
     else hand_over ls (put s x (the (position p s x es)) (stored p s x e)))"
| "fire p (Condition' t yes no) s =
    (case verdict p s t of Some z \<Rightarrow> hand_over (if z then yes else no) s | None \<Rightarrow> [IndVal])"
| "fire p (Goto ls) s = hand_over ls s"

fun successors :: "program' \<Rightarrow> configuration \<Rightarrow> configuration list" where
  "successors p (At l s) = (case operator_at p l of Some w \<Rightarrow> fire p w s | None \<Rightarrow> [])"
| "successors p c = []"

definition steps_to :: "program' \<Rightarrow> configuration \<Rightarrow> configuration \<Rightarrow> bool" where
  "steps_to p c c' \<longleftrightarrow> c' \<in> set (successors p c)"

inductive reaches :: "program' \<Rightarrow> configuration \<Rightarrow> configuration \<Rightarrow> bool" for p c where
  reaches_itself: "reaches p c c"
| reaches_further: "reaches p c c1 \<Longrightarrow> steps_to p c1 c2 \<Longrightarrow> reaches p c c2"

subsection \<open>Correctness\<close>

text \<open>
  The state space: values lie in their ranges, arrays have none outside their bounds, and variables
  have one.
\<close>

definition is_state :: "program' \<Rightarrow> state' \<Rightarrow> bool" where
  "is_state p s \<longleftrightarrow>
    (\<forall>x ix v. s x ix = Some v \<longrightarrow>
      within' (bounds (declaration_of p x)) ix \<and> up_to (top' (declaration_of p x)) v) \<and>
    (\<forall>x. bounds (declaration_of p x) = [] \<longrightarrow> s x [] \<noteq> None)"

text \<open>
  The label's invariant holds, and so does the postcondition if the label is final. Losing control
  is no failure.
\<close>

primrec acceptable :: "program' \<Rightarrow> configuration \<Rightarrow> bool" where
  "acceptable p (At l s) =
    ((\<forall>fs. invariant_at p l = Some fs \<longrightarrow> satisfies' p s fs) \<and>
     (operator_at p l = None \<longrightarrow> satisfies' p s (ensures p)))"
| "acceptable p CtrlLos = True"
| "acceptable p IndVal = False"
| "acceptable p CtrlLosIndVal = False"

definition partially_correct :: "program' \<Rightarrow> bool" where
  "partially_correct p \<longleftrightarrow>
    (\<forall>s c. is_state p s \<longrightarrow> satisfies' p s (requires p) \<longrightarrow> reaches p (At 0 s) c \<longrightarrow> acceptable p c)"

text \<open>No sequence of steps is infinite, whatever is chosen on the way.\<close>

definition always_halts :: "program' \<Rightarrow> bool" where
  "always_halts p \<longleftrightarrow> wf {(later, earlier). steps_to p earlier later}"

definition totally_correct' :: "program' \<Rightarrow> bool" where
  "totally_correct' p \<longleftrightarrow> partially_correct p \<and> always_halts p"

end
