abbreviation (input) {{ name }}'meaning :: "{{ "(name \\<Rightarrow> command) \\<Rightarrow> " if bodies else "" }}{{ ty }}" where
  "{{ name }}'meaning{{ bodies }}{{ parameters }} \<equiv>
    meaning (declared {{ program }}) {{ number }} {{ arguments }}"
{% if limited %}

lemma {{ name }}'inhabited: "inhabited_range (result (function_of (declared {{ program }}) {{ number }}))"
  by evaluate
{% endif %}
