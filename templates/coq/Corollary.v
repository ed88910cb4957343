
(** The same, with what is assumed as premises. It says nothing where one of them is false. *)
Corollary correct :
  forall{{ " (bodies : name -> command)" if missing else "" }}
{% for p in missing %}
    ({{ p }}'meets_contract : meets_contract {{ program }} Program.{{ p }}){{ "," if loop.last and not total and not trusting else "" }}
{% if total %}
    ({{ p }}'terminates : terminates {{ program }} Program.{{ p }}){{ "," if loop.last and not trusting else "" }}
{% endif %}
{% endfor %}
{% if trusting %}
    (assumed' : assumptions_hold {{ program }}),
{% endif %}
  Vouchsafe.Core.Correctness.{{ strength }} {{ program }}.
Proof.
  intros.
{% if trusting %}
  apply ({{ strength }}_if_assumptions_hold assumed').
{% endif %}
{% if missing %}
  refine ({{ theorem }} bodies (all_missing_bodies _ _
    [{% for p in missing %}Program.{{ p }}{{ "" if loop.last else ";\n     " }}{% endfor %}] _ _)).
  - vm_cast_no_check (eq_refl true).
  - repeat apply List.Forall_cons; [.. | apply List.Forall_nil].
{% for p in missing %}
{% set meets = "(met_up_to_assumptions " ~ p ~ "'meets_contract)" if trusting else p ~ "'meets_contract" %}
    + exact {{ "(conj " ~ meets ~ " " ~ p ~ "'terminates)" if total else meets }}.
{% endfor %}
{% else %}
  exact {{ theorem }}.
{% endif %}
Qed.
