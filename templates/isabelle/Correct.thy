{% if translated %}
{% set translation = "all_kept [folded correct_as_kept, unfolded Program.program_def]" %}
{% if order %}
  by (rule translation_total [OF {{ translation }},
    where ls = "{{ order }}"])
    evaluate
{% else %}
  by (rule translation_sound [OF {{ translation }}])
    evaluate
{% endif %}
{% else %}
  by (simp add: final_statements all_kept{{ " all_end" if total else "" }}{{ "\n      " ~ missing if missing else "" }})
{% endif %}
