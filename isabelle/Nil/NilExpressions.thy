section \<open>Translated expressions, tests and annotations mean what they meant\<close>

theory NilExpressions
  imports NilTranslation "../Core/ValueFacts"
begin

lemma strictly_Some: "strictly f a b = Some v \<longleftrightarrow> (\<exists>m n. a = Some m \<and> b = Some n \<and> v = f m n)"
  by (cases a; cases b) auto

lemma strictly_None [simp]: "strictly f a b = None \<longleftrightarrow> a = None \<or> b = None"
  by (cases a; cases b) auto

lemma all_of_spec [simp]: "holds F h b (all_of fs) \<longleftrightarrow> (\<forall>f \<in> set fs. holds F h b f)"
  by (induction fs rule: all_of.induct) auto

lemma from_zero_spec [simp]: "holds F h b (from_zero most t) \<longleftrightarrow> up_to most (value' F h b t)"
  by (simp add: from_zero_def between_def up_to_def)

lemma order_spec [simp]: "relates (relation_of' w) = in_order w"
  by (cases w) (simp_all add: fun_eq_iff)

lemma type_of_name:
  "type_of (translate_preamble p) x =
    (if x \<in> fst ` set (preamble p) then shape (declaration_of p x) else Shape [] Integers)"
proof -
  have "find' z (map (\<lambda>e. (fst e, shape (snd e))) es) x =
    (if x \<in> fst ` set es then shape (find' z' es x) else z)" for z z' and es :: "(name \<times> _) list"
    by (induction es) auto
  then show ?thesis unfolding type_of_def translate_preamble_def declaration_of_def by simp
qed

lemma usable_type: "usable p x es \<Longrightarrow> type_of (translate_preamble p) x = shape (declaration_of p x)"
  by (auto simp add: type_of_name usable_def declaration_of_def find_unlisted)

lemma term_of_simps:
  "term_of' p strict (Literal n) = Number n"
  "term_of' p strict (Quantified k) = Bound k"
  "term_of' p strict (Element x es) = unreduced p strict (Element x es)"
  by (simp_all add: term_of'_def reduced_def del: unreduced.simps(2))

lemma unreduced_element:
  "unreduced p strict (Element x es) =
    (let read = Read Now x (map (term_of' p strict) es)
     in if \<not> usable p x es then Provided Malformed (Truth False) read
        else if strict \<and> es \<noteq> []
        then Within Indefinite (Limits (Some 0) (Some (top' (declaration_of p x)))) read
        else read)"
  unfolding term_of'_def [abs_def] by (rule unreduced.simps)

declare unreduced.simps(2) [simp del]

lemma element_value:
  "value' F h b (unreduced p strict (Element x es)) =
    h Now x (map (\<lambda>e. value' F h b (term_of' p strict e)) es)"
  by (simp add: unreduced_element Let_def comp_def)

text \<open>The state of the core \<open>t\<close> stands for \<open>s\<close>.\<close>

definition represents :: "program' \<Rightarrow> state \<Rightarrow> state' \<Rightarrow> bool" where
  "represents p t s \<longleftrightarrow>
    is_state p s \<and>
    (\<forall>x ix v. s x ix = Some v \<longleftrightarrow>
      within' (bounds (declaration_of p x)) ix \<and> up_to (top' (declaration_of p x)) v \<and> t x ix = v)"

definition residues :: "program' \<Rightarrow> bindings \<Rightarrow> bool" where
  "residues p b \<longleftrightarrow> (\<forall>k. up_to (max_int p) (b k))"

lemma closed_unbound: "closed' = unbound"
  by (simp add: fun_eq_iff unbound_def)

lemma closed_residues: "0 \<le> max_int p \<Longrightarrow> residues p unbound"
  by (simp add: residues_def unbound_def up_to_def)

lemma residues_update: "residues p b \<Longrightarrow> up_to (max_int p) n \<Longrightarrow> residues p (update b k n)"
  by (simp add: residues_def update_def)

locale reading_of =
  fixes p :: program' and F :: interpretation' and h :: history and s :: state' and b :: bindings
  assumes represented: "represents p (h Now) s" and residues: "residues p b"
begin

abbreviation outcome_of :: "expression \<Rightarrow> int option" where
  "outcome_of \<equiv> result_of p s b"

abbreviation translated :: "bool \<Rightarrow> expression \<Rightarrow> int" where
  "translated strict e \<equiv> value' F h b (term_of' p strict e)"

lemma element_spec:
  "s x ix = Some v \<longleftrightarrow>
    within' (bounds (declaration_of p x)) ix \<and> up_to (top' (declaration_of p x)) v \<and> h Now x ix = v"
  using represented by (simp add: represents_def)

lemma variable_definite: "bounds (declaration_of p x) = [] \<Longrightarrow> s x [] \<noteq> None"
  using represented unfolding represents_def is_state_def by blast

subsection \<open>Values\<close>

lemma reduced_value:
  assumes "is_sum e" and "fst (interval' p e) \<le> value' F h b t"
    and "value' F h b t \<le> snd (interval' p e)"
  shows "value' F h b (reduced p e t) = value' F h b t mod modulus p"
  using assms by (simp add: reduced_def stays_below_def modulus_def)

lemma unreduced_spec:
  "outcome_of e = Some v \<Longrightarrow>
    translated strict e = v \<and>
    fst (interval' p e) \<le> value' F h b (unreduced p strict e) \<and>
    value' F h b (unreduced p strict e) \<le> snd (interval' p e) \<and>
    value' F h b (unreduced p strict e) mod modulus p = v mod modulus p"
proof (induction e arbitrary: v)
  case (Element x es)
  from Element.prems have definite: "\<forall>e \<in> set es. outcome_of e \<noteq> None"
    and v: "s x (map (\<lambda>e. the (outcome_of e)) es) = Some v"
    by (simp_all add: all_definite_def comp_def split: if_splits)
  from definite Element.IH have "map (\<lambda>e. the (outcome_of e)) es = map (translated strict) es"
    by fastforce
  from v [unfolded this] show ?case
    by (simp add: element_spec term_of_simps element_value up_to_def)
next
  case (Sum' e1 e2)
  then obtain m n where m: "outcome_of e1 = Some m" and n: "outcome_of e2 = Some n"
    and v: "v = (m + n) mod modulus p"
    by (auto simp add: strictly_Some)
  note parts = Sum'.IH(1) [OF m] Sum'.IH(2) [OF n]
  then have "value' F h b (unreduced p strict (Sum' e1 e2)) mod modulus p = v"
    by (simp add: v) (blast intro: mod_add_cong)
  with parts show ?case
    by (simp add: term_of'_def [of p strict "Sum' e1 e2"] reduced_value Let_def v)
next
  case (Difference e1 e2)
  then obtain m n where m: "outcome_of e1 = Some m" and n: "outcome_of e2 = Some n"
    and v: "v = (m - n) mod modulus p"
    by (auto simp add: strictly_Some)
  note parts = Difference.IH(1) [OF m] Difference.IH(2) [OF n]
  then have "value' F h b (unreduced p strict (Difference e1 e2)) mod modulus p = v"
    by (simp add: v) (blast intro: mod_diff_cong)
  with parts show ?case
    by (simp add: term_of'_def [of p strict "Difference e1 e2"] reduced_value Let_def v)
qed (use residues in \<open>auto simp add: term_of_simps residues_def up_to_def\<close>)

lemma term_value: "outcome_of e = Some v \<Longrightarrow> translated strict e = v"
  by (simp add: unreduced_spec)

lemma terms_value:
  "\<forall>e \<in> set es. outcome_of e \<noteq> None \<Longrightarrow>
    all_definite (map outcome_of es) = Some (map (translated strict) es)"
  by (auto simp add: all_definite_def term_value)

lemma element_definite:
  "outcome_of (Element x es) \<noteq> None \<longleftrightarrow>
    (\<forall>e \<in> set es. outcome_of e \<noteq> None) \<and>
    within' (bounds (declaration_of p x)) (map (translated strict) es) \<and>
    up_to (top' (declaration_of p x)) (h Now x (map (translated strict) es))"
proof (cases "\<forall>e \<in> set es. outcome_of e \<noteq> None")
  case True
  with terms_value [OF True, of strict] show ?thesis by (simp add: element_spec)
qed (auto simp add: all_definite_def)

lemma definite_usable: "outcome_of (Element x es) \<noteq> None \<Longrightarrow> usable p x es"
  unfolding element_definite [where strict = True]
  by (auto simp add: usable_def up_to_def dest: list_all2_lengthD)

subsection \<open>Guards\<close>

lemma plainly_below_spec:
  assumes "plainly_below p most e" and "outcome_of e = Some v"
  shows "up_to most (translated False e)"
proof -
  from assms(1) have "\<not> is_sum e" by (cases e) (simp_all add: plainly_below_def)
  with assms(1) unreduced_spec [OF assms(2), of False] show ?thesis
    by (auto simp add: plainly_below_def stays_below_def term_of'_def reduced_def up_to_def)
qed

lemma index_guards_spec:
  "length limits = length es \<Longrightarrow> \<forall>e \<in> set es. outcome_of e \<noteq> None \<Longrightarrow>
    (\<forall>f \<in> set (index_guards p limits es). holds F h b f) \<longleftrightarrow>
    within' limits (map (translated False) es)"
  by (induction limits es rule: list_induct2) (auto intro: plainly_below_spec)

lemma guards_spec: "(\<forall>f \<in> set (guards p e). holds F h b f) \<longleftrightarrow> outcome_of e \<noteq> None"
proof (induction e)
  case (Element x es)
  show ?case
  proof (cases "usable p x es")
    case True
    then have rank: "length (bounds (declaration_of p x)) = length es" by (simp add: usable_def)
    show ?thesis
    proof (cases "es = []")
      case empty: True
      with True rank variable_definite [of x] show ?thesis by (simp add: all_definite_def)
    next
      case False
      from Element.IH have "(\<forall>f \<in> set (concat (map (guards p) es)). holds F h b f) \<longleftrightarrow>
        (\<forall>e \<in> set es. outcome_of e \<noteq> None)" by auto
      with True False index_guards_spec [OF rank] show ?thesis
        unfolding element_definite [where strict = False]
        by (simp add: ball_Un term_of_simps element_value del: set_concat not_None_eq) blast
    qed
  next
    case False
    with definite_usable [of x es] show ?thesis by (simp del: result_of.simps not_None_eq) blast
  qed
qed (simp_all add: ball_Un del: not_None_eq)

lemma definitely_spec:
  "holds F h b (definitely p w e1 e2) \<longleftrightarrow>
    strictly (relates w) (outcome_of e1) (outcome_of e2) = Some True"
  by (auto simp add: definitely_def ball_Un guards_spec strictly_Some term_value)

lemma equality_spec: "holds F h b (equality' p e1 e2) \<longleftrightarrow> outcome_of e1 = outcome_of e2"
proof -
  have "guards p e = [] \<Longrightarrow> outcome_of e \<noteq> None" for e using guards_spec [of e] by simp
  from this [of e1] this [of e2] guards_spec [of e1] guards_spec [of e2] show ?thesis
    by (cases "outcome_of e1"; cases "outcome_of e2") (auto simp add: equality'_def definitely_spec)
qed

lemma atom_spec: "holds F h b (atom_of p False a) \<longleftrightarrow> answer_to p s b a = Some True"
  by (cases a) (simp_all add: equality_spec definitely_spec)

end

theorem assertion_spec:
  assumes "represents p (h Now) s"
  shows "residues p b \<Longrightarrow> holds F h b (formula_of p f) \<longleftrightarrow> is_true_in p s b f"
proof (induction f arbitrary: b)
  case (States a)
  with assms interpret reading_of p F h s b by unfold_locales
  show ?case by (simp add: atom_spec)
next
  case (Defined e)
  with assms interpret reading_of p F h s b by unfold_locales
  show ?case by (simp add: guards_spec)
next
  case (Joined j f g)
  then show ?case by (cases j) simp_all
qed (auto simp add: residues_update up_to_def)

end
