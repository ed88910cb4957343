section \<open>Run-time checks\<close>

theory Checks
  imports Values
begin

text \<open>
  Trusted. Evaluating an expression fails unless each of its checks holds. They follow from the
  declarations, so no front end can forget one.
\<close>

type_synonym check = "failure \<times> formula"

definition well_formed :: "bool \<Rightarrow> check list" where
  "well_formed z = (if z then [] else [(Malformed, Truth False)])"

definition wrap :: "(formula \<Rightarrow> formula) \<Rightarrow> check list \<Rightarrow> check list" where
  "wrap w cs = map (\<lambda>c. (fst c, w (snd c))) cs"

definition given :: "formula \<Rightarrow> check list \<Rightarrow> check list" where
  "given f cs = wrap (Connect Implies f) cs"

primrec opposite :: "relation \<Rightarrow> relation" where
  "opposite Equal = Unequal"
| "opposite Unequal = Equal"
| "opposite Less = AtLeast"
| "opposite AtMost = Greater"
| "opposite Greater = AtMost"
| "opposite AtLeast = Less"

fun negate :: "formula \<Rightarrow> formula" where
  "negate (Compare w t u) = Compare (opposite w) t u"
| "negate f = Not' f"

definition between :: "term' \<Rightarrow> term' \<Rightarrow> term' \<Rightarrow> formula" where
  "between l u t = Connect And (Compare AtMost l t) (Compare AtMost t u)"

definition lies_in :: "range' \<Rightarrow> term' \<Rightarrow> formula" where
  "lies_in r t =
    (case low r of
      None \<Rightarrow> (case high r of None \<Rightarrow> Truth True | Some u \<Rightarrow> Compare AtMost t (Number u))
    | Some l \<Rightarrow>
        (case high r of
          None \<Rightarrow> Compare AtMost (Number l) t
        | Some u \<Rightarrow> between (Number l) (Number u) t))"

text \<open>Every value of \<open>r'\<close> is one of \<open>r\<close>.\<close>

definition includes' :: "range' \<Rightarrow> range' \<Rightarrow> bool" where
  "includes' r r' \<longleftrightarrow>
    (case low r of None \<Rightarrow> True | Some m \<Rightarrow> (case low r' of None \<Rightarrow> False | Some n \<Rightarrow> m \<le> n)) \<and>
    (case high r of None \<Rightarrow> True | Some m \<Rightarrow> (case high r' of None \<Rightarrow> False | Some n \<Rightarrow> n \<le> m))"

primrec bound_term :: "moment \<Rightarrow> bound \<Rightarrow> term'" where
  "bound_term m (Fixed n) = Number n"
| "bound_term m (Held x) = Read m x []"

primrec bound_value :: "state \<Rightarrow> bound \<Rightarrow> int" where
  "bound_value s (Fixed n) = n"
| "bound_value s (Held x) = s x []"

text \<open>There is one index for each dimension, and it lies within the bounds as they are in \<open>s\<close>.\<close>

primrec in_limits :: "state \<Rightarrow> (bound \<times> bound) list \<Rightarrow> int list \<Rightarrow> bool" where
  "in_limits s [] ix = (ix = [])"
| "in_limits s (e # es) ix =
    (ix \<noteq> [] \<and> bound_value s (fst e) \<le> hd ix \<and> hd ix \<le> bound_value s (snd e) \<and>
     in_limits s es (tl ix))"

primrec fixed_bound :: "bound \<Rightarrow> bool" where
  "fixed_bound (Fixed n) = True"
| "fixed_bound (Held x) = False"

definition fixed :: "bound \<times> bound \<Rightarrow> bool" where
  "fixed e \<longleftrightarrow> fixed_bound (fst e) \<and> fixed_bound (snd e)"

text \<open>\<open>f\<close>, for all values of \<open>ks\<close> within the bounds.\<close>

fun for_each :: "(bound \<times> bound) list \<Rightarrow> binder' list \<Rightarrow> formula \<Rightarrow> formula" where
  "for_each (e # es) (k # ks) f =
    Ranged All' k (bound_term Now (fst e)) (bound_term Now (snd e)) (for_each es ks f)"
| "for_each [] ks f = f"
| "for_each (e # es) [] f = f"

text \<open>The formula that says \<open>falls\<close>.\<close>

definition lowered :: "term' \<Rightarrow> term' \<Rightarrow> formula" where
  "lowered t u = Connect And (Compare AtMost (Number 0) u) (Compare Less t u)"

fun descent :: "term' list \<Rightarrow> term' list \<Rightarrow> formula" where
  "descent (t # ts) (u # us) =
    (if length ts \<noteq> length us then Truth False
     else if ts = [] then lowered t u
     else Connect Or (lowered t u) (Connect And (Compare Equal t u) (descent ts us)))"
| "descent [] us = Truth False"
| "descent (t # ts) [] = Truth False"

text \<open>
  The variant of a logic function is arithmetic on its scalar parameters. Anything else counts as 0.
\<close>

fun substitute :: "(variable \<Rightarrow> term') \<Rightarrow> term' \<Rightarrow> term'" where
  "substitute g (Number n) = Number n"
| "substitute g (Read m x ts) = (if ts = [] then g x else Number 0)"
| "substitute g (Unary w t) = Unary w (substitute g t)"
| "substitute g (Binary w t u) = Binary w (substitute g t) (substitute g u)"
| "substitute g (Within why r t) = substitute g t"
| "substitute g t = Number 0"

text \<open>What a cell holds that nothing has defined.\<close>

definition blank :: "declarations \<Rightarrow> variable \<Rightarrow> int" where
  "blank d x = clamp (cell (type_of d x)) 0"

fun bound_checks :: "moment \<Rightarrow> (bound \<times> bound) list \<Rightarrow> term' list \<Rightarrow> check list" where
  "bound_checks m (e # es) (t # ts) =
    (Index, between (bound_term m (fst e)) (bound_term m (snd e)) t) # bound_checks m es ts"
| "bound_checks m [] ts = []"
| "bound_checks m (e # es) [] = []"

text \<open>Here and below, \<open>cs\<close> are the checks of the terms themselves.\<close>

definition index_checks ::
  "declarations \<Rightarrow> moment \<Rightarrow> variable \<Rightarrow> term' list \<Rightarrow> check list \<Rightarrow> check list" where
  "index_checks d m x ts cs =
    well_formed (length (dimensions (type_of d x)) = length ts) @ cs @
    bound_checks m (dimensions (type_of d x)) ts"

definition fits :: "declarations \<Rightarrow> variable \<Rightarrow> term' \<Rightarrow> check" where
  "fits d x t = (Range', lies_in (cell (type_of d x)) t)"

text \<open>For each cell that \<open>x\<close> gets from \<open>t\<close>.\<close>

definition cell_checks ::
  "declarations \<Rightarrow> variable \<Rightarrow> binder' list \<Rightarrow> term' \<Rightarrow> check list \<Rightarrow> check list" where
  "cell_checks d x ks t cs =
    well_formed (length (dimensions (type_of d x)) = length ks) @
    wrap (for_each (dimensions (type_of d x)) ks) (cs @ [fits d x t])"

definition operator_checks :: "binary \<Rightarrow> term' \<Rightarrow> check list" where
  "operator_checks w u =
    (if w = Quot \<or> w = Rem \<or> w = Div \<or> w = Mod then [(Division, Compare Unequal u (Number 0))]
     else if w = Power then [(Range', Compare AtMost (Number 0) u)]
     else [])"

fun scalar_argument :: "declarations \<Rightarrow> variable list \<Rightarrow> argument list \<Rightarrow> variable \<Rightarrow> term'" where
  "scalar_argument d (y # ys) (Argument ks t # args) x =
    (if x = y then (if ks = [] then t else Number (blank d x)) else scalar_argument d ys args x)"
| "scalar_argument d [] args x = Number (blank d x)"
| "scalar_argument d (y # ys) [] x = Number (blank d x)"

text \<open>
  The body of a logic function \<open>g\<close> may apply one of a lower level, or one of its own level on a lower
  variant.
\<close>

definition recursion_checks ::
  "declarations \<Rightarrow> function' \<Rightarrow> function' \<Rightarrow> argument list \<Rightarrow> check list" where
  "recursion_checks d g f args =
    (if function_level f < function_level g then []
     else well_formed (function_level f = function_level g) @
       [(Variant,
         descent (map (substitute (scalar_argument d (parameters f) args)) (function_variant f))
           (map (substitute (\<lambda>x. Read Now x [])) (function_variant g)))])"

fun argument_checks ::
  "declarations \<Rightarrow> variable list \<Rightarrow> argument list \<Rightarrow> check list list \<Rightarrow> check list" where
  "argument_checks d (y # ys) (Argument ks t # args) css =
    well_formed (list_all fixed (dimensions (type_of d y))) @ cell_checks d y ks t (hd css) @
    argument_checks d ys args (tl css)"
| "argument_checks d [] args css = well_formed (args = [])"
| "argument_checks d (y # ys) [] css = well_formed False"

text \<open>The checks \<open>cs\<close> of the right side of a connective, whose left side is \<open>f\<close>.\<close>

primrec guarded :: "connective \<Rightarrow> formula \<Rightarrow> check list \<Rightarrow> check list" where
  "guarded And f cs = given f cs"
| "guarded Or f cs = given (negate f) cs"
| "guarded Implies f cs = given f cs"
| "guarded StrictAnd f cs = cs"
| "guarded StrictOr f cs = cs"
| "guarded Iff f cs = cs"

text \<open>\<open>c\<close> is the logic function in whose body the expression stands, if any.\<close>

primrec term_checks :: "declarations \<Rightarrow> function' option \<Rightarrow> term' \<Rightarrow> check list"
  and formula_checks :: "declarations \<Rightarrow> function' option \<Rightarrow> formula \<Rightarrow> check list"
  and inner_checks :: "declarations \<Rightarrow> function' option \<Rightarrow> argument \<Rightarrow> check list"
where
  "term_checks d c (Number n) = []"
| "term_checks d c (Read m x ts) = index_checks d m x ts (concat (map (term_checks d c) ts))"
| "term_checks d c (Bound k) = []"
| "term_checks d c (Unary w t) = term_checks d c t"
| "term_checks d c (Binary w t u) = term_checks d c t @ term_checks d c u @ operator_checks w u"
| "term_checks d c (Cond f t u) =
    well_formed (bounded f) @ formula_checks d c f @
    given f (term_checks d c t) @ given (negate f) (term_checks d c u)"
| "term_checks d c (Apply p args) =
    argument_checks d (parameters (function_of d p)) args (map (inner_checks d c) args) @
    (case c of None \<Rightarrow> [] | Some g \<Rightarrow> recursion_checks d g (function_of d p) args)"
| "term_checks d c (Within why r t) = term_checks d c t @ [(why, lies_in r t)]"
| "term_checks d c (Provided why f t) = formula_checks d c f @ (why, f) # term_checks d c t"
| "formula_checks d c (Truth z) = []"
| "formula_checks d c (Compare w t u) = term_checks d c t @ term_checks d c u"
| "formula_checks d c (Not' f) = formula_checks d c f"
| "formula_checks d c (Connect w f g) = formula_checks d c f @ guarded w f (formula_checks d c g)"
| "formula_checks d c (Ranged q k t u f) =
    term_checks d c t @ term_checks d c u @ wrap (Ranged All' k t u) (formula_checks d c f)"
| "formula_checks d c (Unbounded q k f) = wrap (Unbounded All' k) (formula_checks d c f)"
| "inner_checks d c (Argument ks t) = term_checks d c t"

text \<open>An assertion holds when each clause is defined and true.\<close>

definition assertion_checks :: "declarations \<Rightarrow> failure \<Rightarrow> formula list \<Rightarrow> check list" where
  "assertion_checks d why fs = concat (map (\<lambda>f. formula_checks d None f @ [(why, f)]) fs)"

definition variant_checks :: "declarations \<Rightarrow> term' list \<Rightarrow> check list" where
  "variant_checks d ts = concat (map (term_checks d None) ts)"

primrec source_checks :: "declarations \<Rightarrow> variable \<Rightarrow> source \<Rightarrow> check list" where
  "source_checks d x (Cell ts t) =
    index_checks d Now x ts (concat (map (term_checks d None) ts)) @
    term_checks d None t @ [fits d x t]"
| "source_checks d x (Fill ks t) = cell_checks d x ks t (term_checks d None t)"
| "source_checks d x (Copy m y) = well_formed (includes' (cell (type_of d x)) (cell (type_of d y)))"

primrec assignment_checks :: "declarations \<Rightarrow> assignment list \<Rightarrow> check list" where
  "assignment_checks d [] = []"
| "assignment_checks d (e # es) = source_checks d (fst e) (snd e) @ assignment_checks d es"

definition definition_checks :: "declarations \<Rightarrow> function' \<Rightarrow> check list" where
  "definition_checks d g =
    term_checks d (Some g) (definiens g) @ [(Range', lies_in (result g) (definiens g))]"

definition hold :: "interpretation' \<Rightarrow> history \<Rightarrow> bindings \<Rightarrow> check list \<Rightarrow> bool" where
  "hold F h b cs \<longleftrightarrow> (\<forall>c \<in> set cs. holds F h b (snd c))"

end
