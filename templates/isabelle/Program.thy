text \<open>
  Variables, functions and procedures are numbers, which these abbreviations name. A number in a
  comment is a line of the source.
\<close>

{% for name, remark in variables %}
abbreviation (input) {{ name }} :: variable where "{{ name }} \<equiv> {{ loop.index }}"  {{ remark }}
{% endfor %}
{% for name in functions %}
abbreviation (input) {{ name }} :: name where "{{ name }} \<equiv> {{ loop.index }}"
{% endfor %}
{% for name in procedures %}
abbreviation (input) {{ name }} :: name where "{{ name }} \<equiv> {{ loop.index }}"
{% endfor %}

abbreviation (input) Value :: "variable \<Rightarrow> term'" where "Value x \<equiv> Read Now x []"

notation Seq (infixr ";;" 60)
{% for definition in definitions %}

{{ definition }}
{% endfor %}
