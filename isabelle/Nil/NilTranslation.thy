section \<open>From mini-NIL to the core\<close>

theory NilTranslation
  imports NilSemantics "../Core/Semantics"
begin

text \<open>
  Not trusted: theory NilSoundness proves that a program is correct if its translation is. There is
  one procedure for the start and one for each cut point, and it runs up to the next cut points.
\<close>

fun all_of :: "formula list \<Rightarrow> formula" where
  "all_of [] = Truth True"
| "all_of [f] = f"
| "all_of (f # fs) = Connect And f (all_of fs)"

definition from_zero :: "int \<Rightarrow> term' \<Rightarrow> formula" where
  "from_zero most t = between (Number 0) (Number most) t"

primrec relation_of' :: "order' \<Rightarrow> relation" where
  "relation_of' Below = Less"
| "relation_of' NotAbove = AtMost"
| "relation_of' Above' = Greater"
| "relation_of' NotBelow = AtLeast"

primrec connective_of :: "junction \<Rightarrow> connective" where
  "connective_of Both = And"
| "connective_of OneOf = Or"
| "connective_of OnlyIf = Implies"
| "connective_of Exactly = Iff"

text \<open>
  An array's cells are any integers, and those outside its range stand for the indefinite value.
\<close>

definition shape :: "declaration' \<Rightarrow> type'" where
  "shape d =
    Shape (map (\<lambda>most. (Fixed 0, Fixed most)) (bounds d))
      (if bounds d = [] then Limits (Some 0) (Some (top' d)) else Integers)"

subsection \<open>Expressions\<close>

definition usable :: "program' \<Rightarrow> name \<Rightarrow> expression list \<Rightarrow> bool" where
  "usable p x es \<longleftrightarrow>
    0 \<le> top' (declaration_of p x) \<and> length (bounds (declaration_of p x)) = length es"

text \<open>Limits of a sum before it is reduced.\<close>

primrec interval' :: "program' \<Rightarrow> expression \<Rightarrow> int \<times> int" where
  "interval' p (Literal n) = (n, n)"
| "interval' p (Element x es) = (0, top' (declaration_of p x))"
| "interval' p (Quantified k) = (0, max_int p)"
| "interval' p (Sum' e1 e2) =
    (let i = interval' p e1; j = interval' p e2 in (fst i + fst j, snd i + snd j))"
| "interval' p (Difference e1 e2) =
    (let i = interval' p e1; j = interval' p e2 in (fst i - snd j, snd i - fst j))"

definition stays_below :: "program' \<Rightarrow> int \<Rightarrow> expression \<Rightarrow> bool" where
  "stays_below p most e \<longleftrightarrow> 0 \<le> fst (interval' p e) \<and> snd (interval' p e) \<le> most"

fun is_sum :: "expression \<Rightarrow> bool" where
  "is_sum (Sum' e1 e2) = True"
| "is_sum (Difference e1 e2) = True"
| "is_sum e = False"

text \<open>A whole sum is reduced once, and only if it can wrap round.\<close>

definition reduced :: "program' \<Rightarrow> expression \<Rightarrow> term' \<Rightarrow> term'" where
  "reduced p e t =
    (if is_sum e \<and> \<not> stays_below p (max_int p) e then Binary Mod t (Number (modulus p)) else t)"

text \<open>A strict term fails when the expression is indefinite. Any other needs its \<open>guards\<close>.\<close>

fun unreduced :: "program' \<Rightarrow> bool \<Rightarrow> expression \<Rightarrow> term'" where
  "unreduced p strict (Literal n) = Number n"
| "unreduced p strict (Element x es) =
    (let read = Read Now x (map (\<lambda>e. reduced p e (unreduced p strict e)) es)
     in if \<not> usable p x es then Provided Malformed (Truth False) read
        else if strict \<and> es \<noteq> []
        then Within Indefinite (Limits (Some 0) (Some (top' (declaration_of p x)))) read
        else read)"
| "unreduced p strict (Quantified k) = Bound k"
| "unreduced p strict (Sum' e1 e2) = Binary Add (unreduced p strict e1) (unreduced p strict e2)"
| "unreduced p strict (Difference e1 e2) =
    Binary Subtract (unreduced p strict e1) (unreduced p strict e2)"

definition term_of' :: "program' \<Rightarrow> bool \<Rightarrow> expression \<Rightarrow> term'" where
  "term_of' p strict e = reduced p e (unreduced p strict e)"

text \<open>A guard is left out only where the generator finds the index check obvious without it.\<close>

definition plainly_below :: "program' \<Rightarrow> int \<Rightarrow> expression \<Rightarrow> bool" where
  "plainly_below p most e \<longleftrightarrow>
    (case e of Element x es \<Rightarrow> es = [] | _ \<Rightarrow> \<not> is_sum e) \<and> stays_below p most e"

fun index_guards :: "program' \<Rightarrow> int list \<Rightarrow> expression list \<Rightarrow> formula list" where
  "index_guards p (most # limits) (e # es) =
    (if plainly_below p most e then [] else [from_zero most (term_of' p False e)]) @
    index_guards p limits es"
| "index_guards p limits es = []"

text \<open>They all hold exactly when the expression is definite.\<close>

primrec guards :: "program' \<Rightarrow> expression \<Rightarrow> formula list" where
  "guards p (Literal n) = []"
| "guards p (Element x es) =
    (if usable p x es
     then concat (map (guards p) es) @ index_guards p (bounds (declaration_of p x)) es @
       (if es = [] then []
        else [from_zero (top' (declaration_of p x)) (term_of' p False (Element x es))])
     else [Truth False])"
| "guards p (Quantified k) = []"
| "guards p (Sum' e1 e2) = guards p e1 @ guards p e2"
| "guards p (Difference e1 e2) = guards p e1 @ guards p e2"

subsection \<open>Tests and annotations\<close>

definition definitely :: "program' \<Rightarrow> relation \<Rightarrow> expression \<Rightarrow> expression \<Rightarrow> formula" where
  "definitely p w e1 e2 =
    all_of (guards p e1 @ guards p e2 @ [Compare w (term_of' p False e1) (term_of' p False e2)])"

definition equality' :: "program' \<Rightarrow> expression \<Rightarrow> expression \<Rightarrow> formula" where
  "equality' p e1 e2 =
    (if guards p e1 = [] \<or> guards p e2 = [] then definitely p Equal e1 e2
     else Connect Or (definitely p Equal e1 e2)
       (Connect And (negate (all_of (guards p e1))) (negate (all_of (guards p e2)))))"

primrec atom_of :: "program' \<Rightarrow> bool \<Rightarrow> atom \<Rightarrow> formula" where
  "atom_of p strict (Equals e1 e2) = equality' p e1 e2"
| "atom_of p strict (Differs e1 e2) = negate (equality' p e1 e2)"
| "atom_of p strict (Ordered w e1 e2) =
    (if strict then Compare (relation_of' w) (term_of' p True e1) (term_of' p True e2)
     else definitely p (relation_of' w) e1 e2)"

text \<open>Fails when the test is absurd.\<close>

primrec test_of :: "program' \<Rightarrow> test \<Rightarrow> formula" where
  "test_of p (Asks a) = atom_of p True a"
| "test_of p (Negation t) = negate (test_of p t)"
| "test_of p (Conjunction t u) = Connect StrictAnd (test_of p t) (test_of p u)"
| "test_of p (Disjunction t u) = Connect StrictOr (test_of p t) (test_of p u)"

primrec formula_of :: "program' \<Rightarrow> assertion' \<Rightarrow> formula" where
  "formula_of p (Constant z) = Truth z"
| "formula_of p (States a) = atom_of p False a"
| "formula_of p (Defined e) = all_of (guards p e)"
| "formula_of p (Denial f) = negate (formula_of p f)"
| "formula_of p (Joined j f g) = Connect (connective_of j) (formula_of p f) (formula_of p g)"
| "formula_of p (ForEvery k f) = Ranged All' k (Number 0) (Number (max_int p)) (formula_of p f)"
| "formula_of p (ForSome k f) = Ranged Any k (Number 0) (Number (max_int p)) (formula_of p f)"

subsection \<open>Regions\<close>

text \<open>
  How to lay out the operators that follow some labels, so that each stands once. Any plan is sound:
  where it does not fit the program, the translation is a command that fails.

  \<open>Stop\<close>: there is no label, or it is a cut point or final. \<open>Fire\<close>: the label's assignment or jump,
  and then its targets. \<open>Split\<close>: the first label, or else one of the others. \<open>Defer noted\<close> leaves
  the label to a \<open>Join\<close>, and notes it in a variable when other labels are left over too.
  \<open>Join first l rest\<close>: after \<open>first\<close>, goes on from \<open>l\<close> if that was the label left over.
\<close>

datatype plan =
  Stop | Fire plan | Test plan plan | Split plan plan | Defer bool | Join plan label plan

definition new_value :: "program' \<Rightarrow> expression list \<Rightarrow> expression \<Rightarrow> term'" where
  "new_value p es e =
    (if es = [] then term_of' p True e
     else if guards p e = [] then term_of' p False e
     else Cond (all_of (guards p e)) (term_of' p False e) (Number (- 1)))"

definition assignment_of :: "program' \<Rightarrow> name \<Rightarrow> expression list \<Rightarrow> expression \<Rightarrow> command" where
  "assignment_of p x es e = Assign [(x, Cell (map (term_of' p True) es) (new_value p es e))]"

text \<open>The variable in which a label is noted.\<close>

definition next_label :: "program' \<Rightarrow> variable" where
  "next_label p = foldr (\<lambda>e. max (fst e + 1)) (preamble p) 1"

text \<open>A command, and the labels that may be left over when it ends normally.\<close>

type_synonym region = "command \<times> (label \<times> bool) list"

definition misfit :: region where
  "misfit = (Assert Malformed [Truth False], [])"

definition arrival :: "program' \<Rightarrow> assertion' list \<Rightarrow> region" where
  "arrival p fs = (Seq (Assert Assertion (map (formula_of p) fs)) (Exit Return), [])"

definition either_of :: "(command \<Rightarrow> command \<Rightarrow> command) \<Rightarrow> region \<Rightarrow> region \<Rightarrow> region" where
  "either_of combine r1 r2 = (combine (fst r1) (fst r2), snd r1 @ snd r2)"

definition joined :: "program' \<Rightarrow> region \<Rightarrow> label \<Rightarrow> region \<Rightarrow> region" where
  "joined p first l rest =
    (let others = filter (\<lambda>e. fst e \<noteq> l) (snd first);
         is_next = Compare Equal (Read Now (next_label p) []) (Number l)
     in if others = [] then (Seq (fst first) (fst rest), snd rest)
        else if list_all snd (snd first)
        then (Seq (fst first) (If' is_next (fst rest) Skip), others @ snd rest)
        else misfit)"

text \<open>
  What follows a jump to one of \<open>ls\<close>, given the region \<open>g\<close> of a single label's operator. A region
  that is \<open>departing\<close> from a cut point does not stop there.
\<close>

definition jump :: "program' \<Rightarrow> bool \<Rightarrow> label list \<Rightarrow> (label \<Rightarrow> operator \<Rightarrow> region) \<Rightarrow> region" where
  "jump p departing ls g =
    (case ls of
      [] \<Rightarrow> (Exit Return, [])
    | [l] \<Rightarrow>
        (case if departing then None else invariant_at p l of
          Some fs \<Rightarrow> arrival p fs
        | None \<Rightarrow> (case operator_at p l of None \<Rightarrow> arrival p (ensures p) | Some w \<Rightarrow> g l w))
    | _ \<Rightarrow> misfit)"

primrec region_of :: "program' \<Rightarrow> bool \<Rightarrow> plan \<Rightarrow> label list \<Rightarrow> region" where
  "region_of p departing Stop ls = jump p departing ls (\<lambda>l w. misfit)"
| "region_of p departing (Fire later) ls =
    jump p departing ls (\<lambda>l w. case w of
      Assignment x es e ls' \<Rightarrow>
        if usable p x es
        then either_of Seq (assignment_of p x es e, []) (region_of p False later ls') else misfit
    | Condition' t yes no \<Rightarrow> misfit
    | Goto ls' \<Rightarrow> region_of p False later ls')"
| "region_of p departing (Test if_yes if_no) ls =
    jump p departing ls (\<lambda>l w. case w of
      Condition' t yes no \<Rightarrow>
        either_of (If' (test_of p t)) (region_of p False if_yes yes) (region_of p False if_no no)
    | _ \<Rightarrow> misfit)"
| "region_of p departing (Split first others) ls =
    (case ls of
      [] \<Rightarrow> (Exit Return, [])
    | l # ls' \<Rightarrow>
        either_of Choose (region_of p departing first [l]) (region_of p departing others ls'))"
| "region_of p departing (Defer noted) ls =
    jump p departing ls (\<lambda>l w.
      if departing then misfit
      else (if noted then Store (next_label p) (Number l) else Skip, [(l, noted)]))"
| "region_of p departing (Join first l rest) ls =
    joined p (region_of p departing first ls) l (region_of p False rest [l])"

subsection \<open>Programs\<close>

definition procedure_from ::
  "program' \<Rightarrow> bool \<Rightarrow> label \<Rightarrow> assertion' list \<Rightarrow> plan list \<Rightarrow> procedure" where
  "procedure_from p departing l fs plans =
    (let r = region_of p departing (case plans of [] \<Rightarrow> Stop | layout # _ \<Rightarrow> layout) [l]
     in Procedure [] (next_label p # map fst (preamble p)) (map (formula_of p) fs) [] 0 [] []
       (fst (if snd r = [] then r else misfit)))"

primrec cut_procedures ::
  "program' \<Rightarrow> name \<Rightarrow> (label \<times> assertion' list) list \<Rightarrow> plan list \<Rightarrow> (name \<times> procedure) list" where
  "cut_procedures p q [] plans = []"
| "cut_procedures p q (e # es) plans =
    (q, procedure_from p True (fst e) (snd e) plans) # cut_procedures p (q + 1) es (tl plans)"

definition translate_preamble :: "program' \<Rightarrow> declarations" where
  "translate_preamble p = Declarations (map (\<lambda>e. (fst e, shape (snd e))) (preamble p)) []"

text \<open>The first plan is the start's, and the others follow the invariants.\<close>

definition translate :: "program' \<Rightarrow> plan list \<Rightarrow> program" where
  "translate p plans =
    Program (translate_preamble p)
      ((1, procedure_from p False 0 (requires p) plans) #
        cut_procedures p 2 (invariants p) (tl plans))"

end
