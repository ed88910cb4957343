lemma {{ name }}:
{{ statement }}
proof {{ "(intro allI impI)" if fixed else "-" }}
{% if fixed %}
  fix {{ fixed }}
{% endif %}
{% for premise in premises %}
{{ premise }}
{% endfor %}
{% set start = "then " if premises else "" %}
{% set types = "(computed (parameter_types (declared " ~ program ~ ") " ~ number ~ "))" %}
{% if property == "Range" %}
  from result_range [OF {{ function }}'inhabited, where zs = "{{ arguments }}"]
{{ conclusion }}
    by compute (unfold reading)
{% elif property == "Equal" %}
  {{ start }}have "arguments_equal {{ types }}
      {{ arguments }} {{ others }}"
    by compute simp
  from this
{{ conclusion }}
    by (rule equal_results)
{% else %}
  {{ start }}have "arguments_typed {{ types }}
      {{ arguments }}"
    by compute (simp add: contains_def)
  from unfolding' [OF types_inhabited {{ function }}'defined this]
{{ conclusion }}
    by compute (unfold reading)
{% endif %}
qed
