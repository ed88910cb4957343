section \<open>The value of a term and the truth of a formula\<close>

theory Values
  imports Syntax
begin

text \<open>Trusted. Here every expression has a value; theory Checks says when evaluating it fails.\<close>

text \<open>What a variable holds: a number for each list of indices. A scalar is read at \<open>[]\<close>.\<close>

type_synonym cells = "int list \<Rightarrow> int"
type_synonym state = "variable \<Rightarrow> cells"
type_synonym history = "moment \<Rightarrow> state"

text \<open>The values of quantified variables, and a meaning for each logic function.\<close>

type_synonym bindings = "binder' \<Rightarrow> int"
type_synonym interpretation' = "name \<Rightarrow> cells list \<Rightarrow> int"

definition unbound :: bindings where
  "unbound k = 0"

primrec bind' :: "binder' list \<Rightarrow> int list \<Rightarrow> bindings \<Rightarrow> bindings" where
  "bind' [] ix b = b"
| "bind' (k # ks) ix b = bind' ks (tl ix) (update b k (hd ix))"

definition contains :: "range' \<Rightarrow> int \<Rightarrow> bool" where
  "contains r n \<longleftrightarrow>
    (case low r of None \<Rightarrow> True | Some l \<Rightarrow> l \<le> n) \<and> (case high r of None \<Rightarrow> True | Some u \<Rightarrow> n \<le> u)"

text \<open>The value of \<open>r\<close> that is nearest to \<open>n\<close>.\<close>

definition clamp :: "range' \<Rightarrow> int \<Rightarrow> int" where
  "clamp r n =
    (let m = (case high r of None \<Rightarrow> n | Some u \<Rightarrow> min u n)
     in (case low r of None \<Rightarrow> m | Some l \<Rightarrow> max l m))"

primrec apply_unary :: "unary \<Rightarrow> int \<Rightarrow> int" where
  "apply_unary Negate m = - m"
| "apply_unary Abs m = abs m"

primrec apply_binary :: "binary \<Rightarrow> int \<Rightarrow> int \<Rightarrow> int" where
  "apply_binary Add m n = m + n"
| "apply_binary Subtract m n = m - n"
| "apply_binary Multiply m n = m * n"
| "apply_binary Quot m n = sgn m * sgn n * (abs m div abs n)"
| "apply_binary Rem m n = sgn m * (abs m mod abs n)"
| "apply_binary Div m n = m div n"
| "apply_binary Mod m n = m mod n"
| "apply_binary Power m n = m ^ nat n"
| "apply_binary Min' m n = min m n"
| "apply_binary Max' m n = max m n"
| "apply_binary BitAnd m n = Bit_Operations.and m n"
| "apply_binary BitOr m n = Bit_Operations.or m n"
| "apply_binary BitXor m n = Bit_Operations.xor m n"

primrec relates :: "relation \<Rightarrow> int \<Rightarrow> int \<Rightarrow> bool" where
  "relates Equal m n = (m = n)"
| "relates Unequal m n = (m \<noteq> n)"
| "relates Less m n = (m < n)"
| "relates AtMost m n = (m \<le> n)"
| "relates Greater m n = (n < m)"
| "relates AtLeast m n = (n \<le> m)"

primrec connects :: "connective \<Rightarrow> bool \<Rightarrow> bool \<Rightarrow> bool" where
  "connects And A B = (A \<and> B)"
| "connects Or A B = (A \<or> B)"
| "connects Implies A B = (A \<longrightarrow> B)"
| "connects StrictAnd A B = (A \<and> B)"
| "connects StrictOr A B = (A \<or> B)"
| "connects Iff A B = (A = B)"

text \<open>\<open>A\<close> holds of all, or of some, of the numbers that satisfy \<open>G\<close>.\<close>

primrec quantifies :: "quantifier \<Rightarrow> (int \<Rightarrow> bool) \<Rightarrow> (int \<Rightarrow> bool) \<Rightarrow> bool" where
  "quantifies All' G A = (\<forall>n. G n \<longrightarrow> A n)"
| "quantifies Any G A = (\<exists>n. G n \<and> A n)"

text \<open>Whether the truth of a formula can be computed.\<close>

fun bounded :: "formula \<Rightarrow> bool" where
  "bounded (Truth z) = True"
| "bounded (Compare w t u) = True"
| "bounded (Not' f) = bounded f"
| "bounded (Connect w f g) = (bounded f \<and> bounded g)"
| "bounded (Ranged q k t u f) = bounded f"
| "bounded (Unbounded q k f) = False"

primrec value' :: "interpretation' \<Rightarrow> history \<Rightarrow> bindings \<Rightarrow> term' \<Rightarrow> int"
  and holds :: "interpretation' \<Rightarrow> history \<Rightarrow> bindings \<Rightarrow> formula \<Rightarrow> bool"
  and argument_value :: "interpretation' \<Rightarrow> history \<Rightarrow> bindings \<Rightarrow> argument \<Rightarrow> cells"
where
  "value' F h b (Number n) = n"
| "value' F h b (Read m x ts) = h m x (map (value' F h b) ts)"
| "value' F h b (Bound k) = b k"
| "value' F h b (Unary w t) = apply_unary w (value' F h b t)"
| "value' F h b (Binary w t u) = apply_binary w (value' F h b t) (value' F h b u)"
| "value' F h b (Cond f t u) = (if holds F h b f then value' F h b t else value' F h b u)"
| "value' F h b (Apply p args) = F p (map (argument_value F h b) args)"
| "value' F h b (Within why r t) = value' F h b t"
| "value' F h b (Provided why f t) = value' F h b t"
| "holds F h b (Truth z) = z"
| "holds F h b (Compare w t u) = relates w (value' F h b t) (value' F h b u)"
| "holds F h b (Not' f) = (\<not> holds F h b f)"
| "holds F h b (Connect w f g) = connects w (holds F h b f) (holds F h b g)"
| "holds F h b (Ranged q k t u f) =
    quantifies q (\<lambda>n. value' F h b t \<le> n \<and> n \<le> value' F h b u) (\<lambda>n. holds F h (update b k n) f)"
| "holds F h b (Unbounded q k f) = quantifies q (\<lambda>n. True) (\<lambda>n. holds F h (update b k n) f)"
| "argument_value F h b (Argument ks t) = (\<lambda>ix. value' F h (bind' ks ix b) t)"

text \<open>Variants are ordered lexicographically, and the part that falls must have been at least 0.\<close>

fun falls :: "int list \<Rightarrow> int list \<Rightarrow> bool" where
  "falls (m # ms) (n # ns) = (length ms = length ns \<and> (0 \<le> n \<and> m < n \<or> m = n \<and> falls ms ns))"
| "falls [] ns = False"
| "falls (m # ms) [] = False"

end
