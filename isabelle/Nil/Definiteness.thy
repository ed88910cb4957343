section \<open>The core's run-time checks on translated expressions\<close>

theory Definiteness
  imports NilExpressions
begin

text \<open>
  Those of a strict term pass only when the expression is definite. Those of an annotation always
  pass, because its guards stand before what they guard.
\<close>

lemma negate_checks [simp]: "formula_checks d c (negate f) = formula_checks d c f"
  by (cases f) simp_all

lemma fixed_bound_checks:
  "length limits = length ts \<Longrightarrow>
    hold F h b (bound_checks m (map (\<lambda>most. (Fixed 0, Fixed most)) limits) ts) \<longleftrightarrow>
    within' limits (map (value' F h b) ts)"
  by (induction limits ts rule: list_induct2) (simp_all add: between_def up_to_def)

lemma connect_checks:
  "hold F h b (formula_checks d c f) \<Longrightarrow> hold F h b (formula_checks d c g) \<Longrightarrow>
    hold F h b (formula_checks d c (Connect w f g))"
  by (cases w) simp_all

context reading_of
begin

abbreviation passes :: "term' \<Rightarrow> bool" where
  "passes t \<equiv> hold F h b (term_checks (translate_preamble p) None t)"

abbreviation formula_passes :: "formula \<Rightarrow> bool" where
  "formula_passes f \<equiv> hold F h b (formula_checks (translate_preamble p) None f)"

lemma reduced_checks: "passes (term_of' p strict e) \<longleftrightarrow> passes (unreduced p strict e)"
proof -
  from residues have "0 < modulus p"
    by (auto simp add: residues_def up_to_def modulus_def intro: order_trans)
  then show ?thesis by (simp add: term_of'_def reduced_def operator_checks_def)
qed

lemma place_checks:
  assumes "usable p x es"
  shows "passes (Read Now x (map (term_of' p strict) es)) \<longleftrightarrow>
    (\<forall>e \<in> set es. passes (term_of' p strict e)) \<and>
    within' (bounds (declaration_of p x)) (map (translated strict) es)"
  using assms usable_type [OF assms]
  by (simp add: index_checks_def shape_def usable_def fixed_bound_checks comp_def)

subsection \<open>Strict terms\<close>

lemma strict_definite: "passes (term_of' p True e) \<Longrightarrow> outcome_of e \<noteq> None"
proof (induction e)
  case (Element x es)
  then have usable: "usable p x es"
    by (simp add: term_of_simps unreduced_element Let_def split: if_splits)
  show ?case
  proof (cases "es = []")
    case True
    with usable variable_definite [of x] show ?thesis by (simp add: usable_def all_definite_def)
  next
    case False
    with Element usable show ?thesis
      unfolding element_definite [where strict = True]
      by (simp add: term_of_simps unreduced_element Let_def place_checks contains_def up_to_def
          comp_def del: term_checks.simps(2) not_None_eq)
  qed
qed (simp_all add: reduced_checks del: not_None_eq)

lemma strict_value: "passes (term_of' p True e) \<Longrightarrow> outcome_of e = Some (translated True e)"
  using strict_definite [of e] term_value [of e _ True] by auto

subsection \<open>Guarded terms\<close>

lemma definite_checks: "outcome_of e \<noteq> None \<Longrightarrow> passes (term_of' p False e)"
proof (induction e)
  case (Element x es)
  with definite_usable [OF Element.prems] show ?case
    unfolding element_definite [where strict = False]
    by (simp add: term_of_simps unreduced_element place_checks del: term_checks.simps(2)
      not_None_eq)
qed (simp_all add: reduced_checks operator_checks_def del: not_None_eq)

text \<open>The checks of each formula pass when those before it hold.\<close>

primrec orderly :: "formula list \<Rightarrow> bool" where
  "orderly [] = True"
| "orderly (f # fs) = (formula_passes f \<and> (holds F h b f \<longrightarrow> orderly fs))"

lemma orderly_append [simp]:
  "orderly (fs @ gs) \<longleftrightarrow> orderly fs \<and> ((\<forall>f \<in> set fs. holds F h b f) \<longrightarrow> orderly gs)"
  by (induction fs) auto

lemma all_of_checks: "orderly fs \<Longrightarrow> formula_passes (all_of fs)"
  by (induction fs rule: all_of.induct) auto

lemma from_zero_checks [simp]: "formula_passes (from_zero most t) \<longleftrightarrow> passes t"
  by (auto simp add: from_zero_def between_def)

lemma index_guards_orderly:
  "\<forall>e \<in> set es. outcome_of e \<noteq> None \<Longrightarrow> orderly (index_guards p limits es)"
proof (induction es arbitrary: limits)
  case (Cons e es)
  then show ?case by (cases limits) (simp_all add: definite_checks del: not_None_eq)
qed simp

lemma guards_orderly: "orderly (guards p e)"
proof (induction e)
  case (Element x es)
  then have inner: "orderly (concat (map (guards p) es))" by (induction es) auto
  have "(\<forall>f \<in> set (concat (map (guards p) es)). holds F h b f) \<longleftrightarrow> (\<forall>e \<in> set es. outcome_of e \<noteq> None)"
    using guards_spec by auto
  moreover have "passes (term_of' p False (Element x es))"
    if "usable p x es" and "\<forall>e \<in> set es. outcome_of e \<noteq> None"
      and "\<forall>f \<in> set (index_guards p (bounds (declaration_of p x)) es). holds F h b f"
    using that index_guards_spec [of "bounds (declaration_of p x)" es]
    by (simp add: term_of_simps unreduced_element place_checks definite_checks usable_def
        del: term_checks.simps(2) not_None_eq)
  ultimately show ?case
    by (simp add: inner index_guards_orderly del: set_concat not_None_eq)
qed simp_all

lemma definitely_checks: "formula_passes (definitely p w e1 e2)"
  unfolding definitely_def
  by (rule all_of_checks) (simp add: guards_orderly guards_spec definite_checks del: not_None_eq)

lemma atom_checks: "formula_passes (atom_of p False a)"
  by (cases a) (simp_all add: equality'_def definitely_checks all_of_checks guards_orderly)

end

theorem assertion_checks_hold:
  assumes "represents p (h Now) s"
  shows "residues p b \<Longrightarrow> hold F h b (formula_checks (translate_preamble p) None (formula_of p f))"
proof (induction f arbitrary: b)
  case (States a)
  with assms interpret reading_of p F h s b by unfold_locales
  show ?case by (simp add: atom_checks)
next
  case (Defined e)
  with assms interpret reading_of p F h s b by unfold_locales
  show ?case by (simp add: all_of_checks guards_orderly)
next
  case (Joined j f g)
  then show ?case by (simp add: connect_checks del: formula_checks.simps)
qed (simp_all add: residues_update up_to_def)

theorem test_spec:
  assumes "represents p (h Now) s" and "0 \<le> max_int p"
  shows "hold F h unbound (formula_checks (translate_preamble p) None (test_of p t)) \<Longrightarrow>
    verdict p s t = Some (holds F h unbound (test_of p t))"
proof (induction t)
  case (Asks a)
  from assms closed_residues interpret reading_of p F h s unbound by unfold_locales simp_all
  from Asks show ?case by (cases a) (auto simp add: closed_unbound equality_spec strict_value)
qed simp_all

end
