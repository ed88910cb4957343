(** From every state that satisfies a subprogram's precondition, no run fails, and every run that ends satisfies its
    postcondition. {{ "No run is infinite." if total else "Termination is not claimed." }} *)
Theorem {{ name }} :
{% if binders %}
  forall{% for binder in binders %} {{ binder }}{{ "," if loop.last else "\n   " }}{% endfor %}

{% endif %}
  Vouchsafe.Core.Correctness.{{ claim }} {{ program }}.
Proof.
  {{ "intros. " if binders else "" }}apply (program_{{ claim }} {{ program }} {{ trusting }} {{ "true" if total else "false" }}
    [{{ functions | join("; ") }}]
    [{{ procedures | join(";\n     ") }}]).
  - vm_cast_no_check (eq_refl true).
  - {{ "intros _. assumption" if trusting == "true" else "exact nothing_assumed" }}.
Qed.
