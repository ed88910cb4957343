
{% if refuted %}
(* This condition is false as it stands: mend the program or its annotations first. *)
{% endif %}
{{ statement }}
  oops
