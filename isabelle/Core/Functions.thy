section \<open>The meaning of logic functions\<close>

theory Functions
  imports Checks Order
begin

text \<open>
  Each is defined by recursion on its level and variant, whatever its body says: an application on
  which they do not fall counts as 0. So no definition can be an inconsistent axiom. The final
  theorem says that this never happens, and that each function equals its body (\<open>well_defined\<close>); a
  reader who has that need not follow the construction.
\<close>

text \<open>Whether the indices lie within those of the bounds that are fixed.\<close>

fun admits :: "bound \<times> bound \<Rightarrow> int \<Rightarrow> bool" where
  "admits (Fixed l, Fixed u) i = (l \<le> i \<and> i \<le> u)"
| "admits (Fixed l, Held y) i = True"
| "admits (Held x, u) i = True"

primrec in_region :: "(bound \<times> bound) list \<Rightarrow> int list \<Rightarrow> bool" where
  "in_region [] ix = (ix = [])"
| "in_region (e # es) ix = (ix \<noteq> [] \<and> admits e (hd ix) \<and> in_region es (tl ix))"

text \<open>The state in which each parameter holds its argument.\<close>

fun passing :: "declarations \<Rightarrow> variable list \<Rightarrow> cells list \<Rightarrow> state" where
  "passing d (y # ys) (z # zs) = update (passing d ys zs) y z"
| "passing d [] zs = (\<lambda>x ix. blank d x)"
| "passing d (y # ys) [] = (\<lambda>x ix. blank d x)"

text \<open>A function sees nothing of an array outside its bounds, so equal arrays give equal results.\<close>

definition confine :: "declarations \<Rightarrow> state \<Rightarrow> state" where
  "confine d s x ix = (if in_region (dimensions (type_of d x)) ix then s x ix else blank d x)"

definition inside :: "declarations \<Rightarrow> name \<Rightarrow> cells list \<Rightarrow> state" where
  "inside d f zs = confine d (passing d (parameters (function_of d f)) zs)"

text \<open>The value of a variant, as \<open>substitute\<close> reads it.\<close>

fun arithmetic :: "(variable \<Rightarrow> int) \<Rightarrow> term' \<Rightarrow> int" where
  "arithmetic g (Number n) = n"
| "arithmetic g (Read m x ts) = (if ts = [] then g x else 0)"
| "arithmetic g (Unary w t) = apply_unary w (arithmetic g t)"
| "arithmetic g (Binary w t u) = apply_binary w (arithmetic g t) (arithmetic g u)"
| "arithmetic g (Within why r t) = arithmetic g t"
| "arithmetic g t = 0"

definition measure_in :: "function' \<Rightarrow> state \<Rightarrow> measure'" where
  "measure_in g s = (function_level g, map (arithmetic (\<lambda>x. s x [])) (function_variant g))"

definition measure_of :: "declarations \<Rightarrow> name \<Rightarrow> cells list \<Rightarrow> measure'" where
  "measure_of d f zs = measure_in (function_of d f) (inside d f zs)"

definition evaluate :: "declarations \<Rightarrow> interpretation' \<Rightarrow> interpretation'" where
  "evaluate d F f zs =
    clamp (result (function_of d f))
      (value' F (\<lambda>m. inside d f zs) unbound (definiens (function_of d f)))"

text \<open>\<open>below d m\<close> gives the applications whose measure precedes \<open>m\<close> their meaning.\<close>

definition layer :: "declarations \<Rightarrow> (measure' \<Rightarrow> interpretation') \<Rightarrow> measure' \<Rightarrow> interpretation'" where
  "layer d G m f zs =
    (if precedes (measure_of d f zs) m then evaluate d (G (measure_of d f zs)) f zs else 0)"

definition below :: "declarations \<Rightarrow> measure' \<Rightarrow> interpretation'" where
  "below d = wfrec preceding (layer d)"

definition meaning :: "declarations \<Rightarrow> interpretation'" where
  "meaning d f zs = evaluate d (below d (measure_of d f zs)) f zs"

abbreviation eval :: "declarations \<Rightarrow> history \<Rightarrow> term' \<Rightarrow> int" where
  "eval d h \<equiv> value' (meaning d) h unbound"

abbreviation true_in :: "declarations \<Rightarrow> history \<Rightarrow> formula \<Rightarrow> bool" where
  "true_in d h \<equiv> holds (meaning d) h unbound"

abbreviation checked :: "declarations \<Rightarrow> history \<Rightarrow> check list \<Rightarrow> bool" where
  "checked d h \<equiv> hold (meaning d) h unbound"

text \<open>Every cell of every variable lies in its range.\<close>

definition typed :: "declarations \<Rightarrow> state \<Rightarrow> bool" where
  "typed d s \<longleftrightarrow> (\<forall>x ix. contains (cell (type_of d x)) (s x ix))"

text \<open>On arguments of the right types, no check in the body fails, and the function equals its body.\<close>

definition well_defined :: "declarations \<Rightarrow> name \<Rightarrow> bool" where
  "well_defined d f \<longleftrightarrow>
    (\<forall>zs. typed d (passing d (parameters (function_of d f)) zs) \<longrightarrow>
      checked d (\<lambda>m. passing d (parameters (function_of d f)) zs)
        (definition_checks d (function_of d f)) \<and>
      meaning d f zs =
        eval d (\<lambda>m. passing d (parameters (function_of d f)) zs) (definiens (function_of d f)))"

end
