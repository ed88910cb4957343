section \<open>Symbolic states, and the ways to combine steps between them\<close>

theory Paths
  imports Facts
begin

text \<open>
  Each new value is named once, and two paths that meet are joined by one disjunction of what each
  learnt since they parted. So the output does not double at each branch.
\<close>

text \<open>
  The symbol that stands for each variable's value, sorted by variable. One with no entry still has
  its first.
\<close>

type_synonym naming = "(variable \<times> symbol) list"

definition named :: "naming \<Rightarrow> variable \<Rightarrow> symbol" where
  "named ns x = find' (1, x) ns x"

primrec name_as :: "variable \<Rightarrow> symbol \<Rightarrow> naming \<Rightarrow> naming" where
  "name_as x a [] = [(x, a)]"
| "name_as x a (e # ns) =
    (if x < fst e then (x, a) # e # ns else if x = fst e then (x, a) # ns else e # name_as x a ns)"

primrec renew :: "moment \<Rightarrow> variable list \<Rightarrow> naming \<Rightarrow> naming" where
  "renew m [] ns = ns"
| "renew m (x # xs) ns = name_as x (m, x) (renew m xs ns)"

text \<open>No symbol on a path has the stamp \<open>fresh\<close> or a later one. The facts stand newest first.\<close>

datatype path = Path (learnt: "premise list") (names: naming) (fresh: moment)

definition start :: path where
  "start = Path [] [] 2"

text \<open>A path \<open>q\<close> that goes on from \<open>p\<close>.\<close>

definition extend :: "path \<Rightarrow> path \<Rightarrow> path" where
  "extend p q = Path (learnt q @ learnt p) (names q) (fresh q)"

text \<open>
  A step takes all that is known, and gives only what it adds, for each way in which it can end. The
  endings are a table and no function, so that running the generator computes each of them
  once.
\<close>

datatype effect = Effect (endings: "(exit \<times> path option) list") (conditions: "condition list")

type_synonym step = "path \<Rightarrow> effect"

definition leaving :: "effect \<Rightarrow> exit \<Rightarrow> path option" where
  "leaving e how = find' None (endings e) how"

definition ways :: "effect \<Rightarrow> exit list" where
  "ways e = map fst (endings e)"

definition tabulated :: "exit list \<Rightarrow> (exit \<Rightarrow> path option) \<Rightarrow> condition list \<Rightarrow> effect" where
  "tabulated hows g cs = Effect (map (\<lambda>how. (how, g how)) (remdups hows)) cs"

subsection \<open>Joins\<close>

definition differing :: "naming \<Rightarrow> naming \<Rightarrow> variable list" where
  "differing ns ns' =
    map fst (renew 1 (filter (\<lambda>x. named ns x \<noteq> named ns' x) (map fst (ns @ ns'))) [])"

definition side :: "declarations \<Rightarrow> moment \<Rightarrow> variable list \<Rightarrow> path \<Rightarrow> premise list" where
  "side d m xs p =
    rev (learnt p) @ map (\<lambda>x. Same (m, x) (named (names p) x) (dimensions (type_of d x))) xs"

definition merged :: "declarations \<Rightarrow> moment \<Rightarrow> variable list \<Rightarrow> path \<Rightarrow> path \<Rightarrow> path" where
  "merged d m xs p q = Path [Either (side d m xs p) (side d m xs q)] (renew m xs (names p)) (m + 1)"

fun join :: "declarations \<Rightarrow> path option \<Rightarrow> path option \<Rightarrow> path option" where
  "join d None r = r"
| "join d (Some p) None = Some p"
| "join d (Some p) (Some q) =
    Some (merged d (max (fresh p) (fresh q)) (differing (names p) (names q)) p q)"

subsection \<open>Single steps\<close>

definition continue :: "path \<Rightarrow> effect" where
  "continue q = Effect [(Normally, Some q)] []"

definition learn :: "premise list \<Rightarrow> step" where
  "learn xs p = continue (Path xs (names p) (fresh p))"

definition nothing :: step where
  "nothing = learn []"

definition prove :: "formula \<Rightarrow> step" where
  "prove f p =
    Effect [(Normally, Some (Path [Holds f] (names p) (fresh p)))] [Condition (learnt p) f]"

definition forget :: "variable list \<Rightarrow> step" where
  "forget xs p = continue (Path [] (renew (fresh p) xs (names p)) (fresh p + 1))"

definition alias' :: "variable \<Rightarrow> symbol \<Rightarrow> step" where
  "alias' x a p = continue (Path [] (name_as x a (names p)) (fresh p))"

text \<open>Gives \<open>x\<close> a new symbol, and learns from \<open>g\<close> how it relates to the old one.\<close>

definition define' :: "variable \<Rightarrow> (symbol \<Rightarrow> symbol \<Rightarrow> premise list) \<Rightarrow> step" where
  "define' x g p =
    continue
      (Path (g (fresh p, x) (named (names p) x)) (name_as x (fresh p, x) (names p)) (fresh p + 1))"

definition leave :: "label \<Rightarrow> step" where
  "leave l p = Effect [(Through l, Some (Path [] (names p) (fresh p)))] []"

subsection \<open>Combinations\<close>

definition with_names :: "(naming \<Rightarrow> step) \<Rightarrow> step" where
  "with_names g p = g (names p) p"

text \<open>The effect \<open>e\<close>, and then \<open>e'\<close> from its normal end \<open>q\<close>.\<close>

definition followed :: "declarations \<Rightarrow> effect \<Rightarrow> path \<Rightarrow> effect \<Rightarrow> effect" where
  "followed d e q e' =
    tabulated (ways e @ ways e')
      (\<lambda>how. join d (if how = Normally then None else leaving e how)
        (map_option (extend q) (leaving e' how)))
      (conditions e @ conditions e')"

text \<open>Code that no path reaches gives no conditions.\<close>

definition andthen :: "declarations \<Rightarrow> step \<Rightarrow> step \<Rightarrow> step" where
  "andthen d a b p =
    (let e = a p in (case leaving e Normally of None \<Rightarrow> e | Some q \<Rightarrow> followed d e q (b (extend p q))))"

definition beside :: "declarations \<Rightarrow> effect \<Rightarrow> effect \<Rightarrow> effect" where
  "beside d e e' =
    tabulated (ways e @ ways e') (\<lambda>how. join d (leaving e how) (leaving e' how))
      (conditions e @ conditions e')"

definition either :: "declarations \<Rightarrow> step \<Rightarrow> step \<Rightarrow> step" where
  "either d a b p = beside d (a p) (b p)"

definition caught :: "declarations \<Rightarrow> label \<Rightarrow> effect \<Rightarrow> effect" where
  "caught d l e =
    tabulated (Normally # ways e)
      (\<lambda>how.
        if how = Normally then join d (leaving e Normally) (leaving e (Through l))
        else if how = Through l then None
        else leaving e how)
      (conditions e)"

definition labelled :: "declarations \<Rightarrow> label \<Rightarrow> step \<Rightarrow> step" where
  "labelled d l a p = caught d l (a p)"

text \<open>A path that ends normally goes no further.\<close>

definition stopped :: "effect \<Rightarrow> effect" where
  "stopped e =
    tabulated (ways e) (\<lambda>how. if how = Normally then None else leaving e how) (conditions e)"

definition only_exits :: "step \<Rightarrow> step" where
  "only_exits a p = stopped (a p)"

primrec each :: "declarations \<Rightarrow> ('a \<Rightarrow> step) \<Rightarrow> 'a list \<Rightarrow> step" where
  "each d g [] = nothing"
| "each d g (x # xs) = andthen d (g x) (each d g xs)"

end
