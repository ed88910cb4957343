{% set assumed = " assms" if missing_numbers else "" %}
lemma all_named:
  "all_covered {{ program }} {{ functions }}
    ({{ procedures }} @ {{ missing }})"
  by evaluate

{% for number in missing_numbers %}
lemma {{ missing_lemmas[loop.index0] }}: "body_missing program {{ number }}"
  by (rule body_missingI) (compute, rule refl)

{% endfor %}
lemma all_kept:
{% for number in missing_numbers %}
  assumes "always_keeps_contract {{ program }} {{ trusting }} {{ number }}"
{% endfor %}
  shows "keeps_all {{ program }} {{ trusting }}"
  by (rule program_kept [OF all_named]; (rule list_allI{{ assumed }}
{% if defined %}
      {{ defined }}
{% endif %}
      {{ verified }})+)
{% if total %}
{% if paths %}

text \<open>Each recursive procedure, the variables that its clauses mention, and its variant.\<close>

abbreviation (input) program'recursions :: recursions where
  "program'recursions \<equiv>
      {{ paths[0] }}"

lemma paths_asserted:
  "paths_stated program program'recursions
      {{ paths[1] }}"
  by evaluate

lemmas calls_founded =
  by_paths_well_founded [OF all_kept [folded correct_as_kept] paths_asserted]
{% endif %}

lemma all_descend:
{% if paths %}
  "list_all (calls_descend program (by_paths program program'recursions))
      {{ procedures }}"
  by (rule all_descend_by_paths) evaluate
{% else %}
  "list_all (calls_descend {{ program }} (by_variants {{ program }}))
      {{ procedures }}"
  by (rule all_descend_by_variants) evaluate
{% endif %}

lemma all_end:
{% if missing_numbers %}
  assumes "keeps_all {{ program }} {{ trusting }}"
{% endif %}
{% for number in missing_numbers %}
  assumes "terminates {{ program }} {{ number }}"
{% endfor %}
  shows "terminates {{ program }} p"
  by (rule program_ends
      [OF all_named {{ "assms(1)" if missing_numbers else "all_kept" }} {{ "calls_founded" if paths else "by_variants_well_founded" }} all_descend];
    (rule list_allI{{ assumed }}
      {{ verified }})+)
{% endif %}
{% if has_corollary %}

text \<open>With what is assumed as premises. It says nothing where one of them is false.\<close>

corollary correct:
{% for number in missing_numbers %}
  assumes "meets_contract {{ program }} {{ number }}"
{% if total %}
  assumes "terminates {{ program }} {{ number }}"
{% endif %}
{% endfor %}
{% if trusting == "True" %}
  assumes "assumptions_hold {{ program }}"
{% endif %}
  shows "{{ "totally_" if total else "" }}correct {{ program }}"
  using assms
  by (simp add: final_statements {{ "if_assumptions_hold " if trusting == "True" else "" }}all_kept{{ " all_end" if total else "" }})
{% endif %}
