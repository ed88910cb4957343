declare [[linarith_neq_limit = 30]]

{{ operators }}
{% if cases %}
{{ cases }}
{% endif %}
{{ laws }}