section \<open>The generator: forward symbolic execution\<close>

theory Generator
  imports Paths Obvious
begin

text \<open>It is proved sound in theory GeneratorSoundness, so none of this is trusted.\<close>

definition fixed_view :: "naming \<Rightarrow> view" where
  "fixed_view ns m x = named ns x"

definition marking :: "moment \<Rightarrow> naming \<Rightarrow> view \<Rightarrow> view" where
  "marking m ns v n x = (if n = m then named ns x else v n x)"

subsection \<open>Expressions\<close>

definition require :: "declarations \<Rightarrow> formula \<Rightarrow> step" where
  "require d f = (if obvious d f then nothing else prove f)"

definition demand_all :: "declarations \<Rightarrow> view \<Rightarrow> check list \<Rightarrow> step" where
  "demand_all d v cs = each d (\<lambda>c. require d (rename_formula v (snd c))) cs"

definition believe :: "declarations \<Rightarrow> formula \<Rightarrow> step" where
  "believe d f = (if obvious d f then nothing else learn [Holds f])"

definition suppose :: "declarations \<Rightarrow> view \<Rightarrow> formula list \<Rightarrow> step" where
  "suppose d v fs =
    each d (\<lambda>c. believe d (rename_formula v (snd c))) (assertion_checks d Assumption fs)"

definition descend :: "declarations \<Rightarrow> view \<Rightarrow> term' list \<Rightarrow> view \<Rightarrow> term' list \<Rightarrow> step" where
  "descend d v ts v0 us =
    (if ts = [] \<or> us = [] then nothing
     else andthen d (demand_all d v0 (variant_checks d us))
       (andthen d (demand_all d v (variant_checks d ts))
         (require d (descent (map (rename v) ts) (map (rename v0) us)))))"

definition cell_premises :: "term' list \<Rightarrow> term' \<Rightarrow> symbol \<Rightarrow> symbol \<Rightarrow> premise list" where
  "cell_premises ts t a a' = (if ts = [] then [] else [Kept a a' ts]) @ [Stored a ts t]"

definition limit_terms :: "view \<Rightarrow> (bound \<times> bound) list \<Rightarrow> (term' \<times> term') list" where
  "limit_terms v es =
    map (\<lambda>e. (rename v (bound_term Now (fst e)), rename v (bound_term Now (snd e)))) es"

primrec symbolic_store :: "declarations \<Rightarrow> view \<Rightarrow> variable \<Rightarrow> source \<Rightarrow> step" where
  "symbolic_store d v x (Cell ts t) = define' x (cell_premises (map (rename v) ts) (rename v t))"
| "symbolic_store d v x (Fill ks t) =
    define' x (\<lambda>a a'. [Filled a (limit_terms v (dimensions (type_of d x))) ks (rename v t)])"
| "symbolic_store d v x (Copy m y) = alias' x (v m y)"

definition assign :: "declarations \<Rightarrow> view \<Rightarrow> assignment list \<Rightarrow> step" where
  "assign d v es =
    andthen d (demand_all d v (assignment_checks d es))
      (each d (\<lambda>e. symbolic_store d v (fst e) (snd e)) es)"

definition function_conditions :: "declarations \<Rightarrow> name \<Rightarrow> condition list" where
  "function_conditions d f =
    conditions (demand_all d (fixed_view []) (definition_checks d (function_of d f)) start)"

subsection \<open>Cuts\<close>

text \<open>
  Formulas over symbols to prove between two commands, so that later conditions can use them in
  place of the long chain of facts that they follow from. The tree has a node for each sequence and
  each branching.
\<close>

datatype cuts = Uncut | Cuts cuts "formula list" cuts

primrec first_cuts :: "cuts \<Rightarrow> cuts" where
  "first_cuts Uncut = Uncut"
| "first_cuts (Cuts l fs r) = l"

primrec cuts_between :: "cuts \<Rightarrow> formula list" where
  "cuts_between Uncut = []"
| "cuts_between (Cuts l fs r) = fs"

primrec second_cuts :: "cuts \<Rightarrow> cuts" where
  "second_cuts Uncut = Uncut"
| "second_cuts (Cuts l fs r) = r"

subsection \<open>Commands\<close>

text \<open>Throughout, \<open>v0\<close> is the view of the past. This goes on with \<open>Now\<close> as the present.\<close>

definition looking :: "view \<Rightarrow> (view \<Rightarrow> step) \<Rightarrow> step" where
  "looking v0 g = with_names (\<lambda>ns. g (marking Now ns v0))"

definition assert :: "declarations \<Rightarrow> view \<Rightarrow> failure \<Rightarrow> formula list \<Rightarrow> step" where
  "assert d v0 why fs = looking v0 (\<lambda>v. demand_all d v (assertion_checks d why fs))"

definition trust :: "declarations \<Rightarrow> bool \<Rightarrow> formula \<Rightarrow> view \<Rightarrow> step" where
  "trust d trusting f v =
    andthen d (demand_all d v (formula_checks d None f))
      (if trusting then learn [Holds (rename_formula v f)] else prove (rename_formula v f))"

definition branch :: "declarations \<Rightarrow> formula \<Rightarrow> step \<Rightarrow> step \<Rightarrow> view \<Rightarrow> step" where
  "branch d f a b v =
    andthen d (demand_all d v (formula_checks d None f))
      (either d (andthen d (learn [Holds (rename_formula v f)]) a)
        (andthen d (learn [Holds (negate (rename_formula v f))]) b))"

text \<open>A round of a loop whose body is \<open>a\<close>, from the view \<open>v\<close> at its head.\<close>

definition back_to_head :: "declarations \<Rightarrow> view \<Rightarrow> formula list \<Rightarrow> term' list \<Rightarrow> view \<Rightarrow> step" where
  "back_to_head d v0 fs vs v =
    andthen d (assert d v0 InvariantKept fs) (looking v0 (\<lambda>v'. descend d v' vs v vs))"

definition one_round :: "declarations \<Rightarrow> view \<Rightarrow> formula list \<Rightarrow> term' list \<Rightarrow> step \<Rightarrow> view \<Rightarrow> step" where
  "one_round d v0 fs vs a v =
    andthen d (suppose d v fs) (only_exits (andthen d a (back_to_head d v0 fs vs v)))"

definition symbolic_advance :: "program \<Rightarrow> name \<Rightarrow> name \<Rightarrow> naming \<Rightarrow> step" where
  "symbolic_advance P p q ns =
    andthen (declared P)
      (if level (procedure_of P q) = level (procedure_of P p)
       then descend (declared P) (fixed_view ns) (variant (procedure_of P q))
         (fixed_view []) (variant (procedure_of P p))
       else nothing)
      (demand_all (declared P) (marking Now ns (fixed_view []))
        (blame Progress (assertion_checks (declared P) Progress (progress_clauses P p q))))"

text \<open>
  A call of \<open>q\<close> by \<open>p\<close>, in three stages, the last one first. The namings are those before the call
  (\<open>n0\<close>), at the callee's entry (\<open>n1\<close>) and at its return (\<open>n2\<close>).
\<close>

definition call_return ::
  "program \<Rightarrow> view \<Rightarrow> name \<Rightarrow> assignment list \<Rightarrow> naming \<Rightarrow> naming \<Rightarrow> naming \<Rightarrow> step" where
  "call_return P v0 q rs n0 n1 n2 =
    andthen (declared P)
      (suppose (declared P) (marking Now n2 (fixed_view n1)) (post (procedure_of P q)))
      (andthen (declared P)
        (each (declared P) (\<lambda>x. alias' x (named n0 x)) (locals (procedure_of P q)))
        (assign (declared P) (marking Returned n2 (marking Now n0 v0)) rs))"

definition call_entry ::
  "program \<Rightarrow> name \<Rightarrow> view \<Rightarrow> name \<Rightarrow> assignment list \<Rightarrow> naming \<Rightarrow> naming \<Rightarrow> step" where
  "call_entry P p v0 q rs n0 n1 =
    andthen (declared P)
      (demand_all (declared P) (fixed_view n1)
        (blame Precondition (assertion_checks (declared P) Precondition (pre (procedure_of P q)))))
      (andthen (declared P) (symbolic_advance P p q n1)
        (andthen (declared P) (forget (writes (procedure_of P q)))
          (with_names (call_return P v0 q rs n0 n1))))"

definition call ::
  "program \<Rightarrow> name \<Rightarrow> view \<Rightarrow> name \<Rightarrow> assignment list \<Rightarrow> assignment list \<Rightarrow> naming \<Rightarrow> step" where
  "call P p v0 q es rs n0 =
    andthen (declared P) (assign (declared P) (marking Now n0 v0) es)
      (with_names (call_entry P p v0 q rs n0))"

primrec generate :: "program \<Rightarrow> bool \<Rightarrow> name \<Rightarrow> cuts \<Rightarrow> view \<Rightarrow> command \<Rightarrow> step" where
  "generate P trusting p hints v0 Skip = nothing"
| "generate P trusting p hints v0 (Seq c1 c2) =
    andthen (declared P) (generate P trusting p (first_cuts hints) v0 c1)
      (andthen (declared P) (each (declared P) prove (cuts_between hints))
        (generate P trusting p (second_cuts hints) v0 c2))"
| "generate P trusting p hints v0 (Assign es) = looking v0 (\<lambda>v. assign (declared P) v es)"
| "generate P trusting p hints v0 (Havoc x) = forget [x]"
| "generate P trusting p hints v0 (Assert why fs) = assert (declared P) v0 why fs"
| "generate P trusting p hints v0 (Assume f) = looking v0 (trust (declared P) trusting f)"
| "generate P trusting p hints v0 (Cut xs fs) =
    andthen (declared P) (assert (declared P) v0 Assertion fs)
      (andthen (declared P) (forget xs) (looking v0 (\<lambda>v. suppose (declared P) v fs)))"
| "generate P trusting p hints v0 (If' f c1 c2) =
    looking v0
      (branch (declared P) f (generate P trusting p (first_cuts hints) v0 c1)
        (generate P trusting p (second_cuts hints) v0 c2))"
| "generate P trusting p hints v0 (Choose c1 c2) =
    either (declared P) (generate P trusting p (first_cuts hints) v0 c1)
      (generate P trusting p (second_cuts hints) v0 c2)"
| "generate P trusting p hints v0 (Labelled l c) =
    labelled (declared P) l (generate P trusting p hints v0 c)"
| "generate P trusting p hints v0 (Exit l) = leave l"
| "generate P trusting p hints v0 (Remember m c) =
    with_names (\<lambda>ns. generate P trusting p hints (marking m ns v0) c)"
| "generate P trusting p hints v0 (Loop xs fs vs c) =
    andthen (declared P) (assert (declared P) v0 InvariantEntry fs)
      (andthen (declared P) (forget (xs @ written P c))
        (looking v0 (one_round (declared P) v0 fs vs (generate P trusting p hints v0 c))))"
| "generate P trusting p hints v0 (Call q es rs) = with_names (call P p v0 q es rs)"

text \<open>
  For those who run the generator by \<open>code_simp\<close>. With the path as an argument, the simplifier
  unfolds a step only once it has reached it, and not under a binder, where its view is unknown.
\<close>

lemmas generate_code [code] = generate.simps [THEN fun_cong]
lemmas demand_all_code [code] = demand_all_def [THEN fun_cong]
lemmas suppose_code [code] = suppose_def [THEN fun_cong]
lemmas descend_code [code] = descend_def [THEN fun_cong]
lemmas assign_code [code] = assign_def [THEN fun_cong]

lemma looking_code [code]: "looking v0 g p = g (marking Now (names p) v0) p"
  by (simp add: looking_def with_names_def)

definition procedure_conditions :: "program \<Rightarrow> bool \<Rightarrow> name \<Rightarrow> cuts \<Rightarrow> condition list" where
  "procedure_conditions P trusting p hints =
    conditions
      (andthen (declared P) (suppose (declared P) (fixed_view []) (pre (procedure_of P p)))
        (generate P trusting p hints (fixed_view []) (routine P p)) start)"

end
