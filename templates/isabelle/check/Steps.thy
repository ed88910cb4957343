theory {{ name }}
  imports Driver {{ imports }}
begin

{% for step in steps %}
setup \<open>{{ step }}\<close>
{% endfor %}

end
