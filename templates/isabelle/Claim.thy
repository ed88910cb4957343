theorem correct:
{% for number in missing %}
  assumes "meets_contract {{ program }} {{ number }}"
{% endfor %}
{% if trusting %}
  assumes "assumptions_hold {{ program }}"
{% endif %}
  shows "correct {{ program }}"
