section \<open>Loops as people write them\<close>

theory Derived
  imports Checks
begin

text \<open>
  Trusted, as part of the syntax. \<open>Exit l\<close> leaves a loop, and inside it the moment \<open>l\<close> is the state
  before it.
\<close>

text \<open>A view says which variable, at which moment, each read stands for.\<close>

type_synonym view = "moment \<Rightarrow> variable \<Rightarrow> moment \<times> variable"

text \<open>The same value, read through a view, without the checks that \<open>Within\<close> and \<open>Provided\<close> add.\<close>

primrec rename :: "view \<Rightarrow> term' \<Rightarrow> term'"
  and rename_formula :: "view \<Rightarrow> formula \<Rightarrow> formula"
  and rename_argument :: "view \<Rightarrow> argument \<Rightarrow> argument"
where
  "rename v (Number n) = Number n"
| "rename v (Read m x ts) = Read (fst (v m x)) (snd (v m x)) (map (rename v) ts)"
| "rename v (Bound k) = Bound k"
| "rename v (Unary w t) = Unary w (rename v t)"
| "rename v (Binary w t u) = Binary w (rename v t) (rename v u)"
| "rename v (Cond f t u) = Cond (rename_formula v f) (rename v t) (rename v u)"
| "rename v (Apply p args) = Apply p (map (rename_argument v) args)"
| "rename v (Within why r t) = rename v t"
| "rename v (Provided why f t) = rename v t"
| "rename_formula v (Truth z) = Truth z"
| "rename_formula v (Compare w t u) = Compare w (rename v t) (rename v u)"
| "rename_formula v (Not' f) = Not' (rename_formula v f)"
| "rename_formula v (Connect w f g) = Connect w (rename_formula v f) (rename_formula v g)"
| "rename_formula v (Ranged q k t u f) = Ranged q k (rename v t) (rename v u) (rename_formula v f)"
| "rename_formula v (Unbounded q k f) = Unbounded q k (rename_formula v f)"
| "rename_argument v (Argument ks t) = Argument ks (rename v t)"

text \<open>The value that a term had at a moment.\<close>

definition earlier :: "moment \<Rightarrow> term' \<Rightarrow> term'" where
  "earlier m t = rename (\<lambda>n x. (if n = Now then m else n, x)) t"

definition Store :: "variable \<Rightarrow> term' \<Rightarrow> command" where
  "Store x t = Assign [(x, Cell [] t)]"

definition Repeat :: "label \<Rightarrow> variable list \<Rightarrow> formula list \<Rightarrow> term' list \<Rightarrow> command \<Rightarrow> command" where
  "Repeat l xs fs vs c = Labelled l (Remember l (Loop xs fs vs c))"

definition While ::
  "label \<Rightarrow> formula \<Rightarrow> variable list \<Rightarrow> formula list \<Rightarrow> term' list \<Rightarrow> command \<Rightarrow> command" where
  "While l f xs fs vs c = Repeat l xs fs vs (If' f c (Exit l))"

datatype direction = Upward | Downward

primrec ordered :: "direction \<Rightarrow> (term' \<Rightarrow> term' \<Rightarrow> 'a) \<Rightarrow> term' \<Rightarrow> term' \<Rightarrow> 'a" where
  "ordered Upward g t u = g t u"
| "ordered Downward g t u = g u t"

primrec stepped :: "direction \<Rightarrow> term' \<Rightarrow> term'" where
  "stepped Upward t = Binary Add t (Number 1)"
| "stepped Downward t = Binary Subtract t (Number 1)"

text \<open>
  The limits \<open>t\<close> and \<open>u\<close> are evaluated once, and unless the range is empty they must lie in \<open>r\<close>. The
  counter \<open>i\<close> goes from \<open>a\<close> to \<open>z\<close>. At the head it holds the next value, so it ends one past the
  range; over an empty range it stays at the start.
\<close>

definition For ::
  "label \<Rightarrow> variable \<Rightarrow> direction \<Rightarrow> range' \<Rightarrow> term' \<Rightarrow> term' \<Rightarrow>
    variable list \<Rightarrow> formula list \<Rightarrow> term' list \<Rightarrow> command \<Rightarrow> command" where
  "For l x w r t u xs fs vs c =
    (let a = ordered w (\<lambda>p q. p) (earlier l t) (earlier l u);
         z = ordered w (\<lambda>p q. q) (earlier l t) (earlier l u);
         i = Read Now x [];
         in_type = Connect And (lies_in r (earlier Now t)) (lies_in r (earlier Now u));
         in_bounds =
           Connect And (ordered w (Compare AtMost) a i)
             (Connect Or (ordered w (Compare AtMost) i (stepped w z)) (Compare Equal i a))
     in Labelled l (Remember l
       (Seq (Assert Range' [Connect Implies (Compare AtMost t u) in_type])
         (Seq (Store x a)
           (Loop xs (in_bounds # fs) (if vs = [] then [ordered w (Binary Subtract) z i] else vs)
             (If' (ordered w (Compare AtMost) i z) (Seq c (Store x (stepped w i))) (Exit l)))))))"

end
