lemma {{ name }}'linked:
{{ claim }}
  apply (rule {{ kind }}_linkedI)
  apply compute
  apply (intro conditionsI)
{% if instances %}
  apply (unfold reading)
{% endif %}
{% for instance in instances %}
{{ instance }}
{% endfor %}
  done

{% if kind == "function" %}
lemma {{ name }}'defined: "well_defined (declared {{ program }}) {{ number }}"
  by (rule function_link [OF {{ name }}'linked])
{% else %}
lemma {{ name }}'scoped: "well_scoped {{ program }} {{ number }}"
  by evaluate

lemma {{ name }}'verified: "verified {{ program }} {{ trusting }} {{ number }}"
  by (rule procedure_link [OF {{ name }}'scoped {{ name }}'linked])
{% endif %}
