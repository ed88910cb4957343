{{ call_paths or "" }}(** From every state that satisfies a subprogram's precondition, no run fails, and every run that ends satisfies its
    postcondition. {{ "No run is infinite." if total else "Termination is not claimed." }} *)
Theorem {{ name }} :
{% if binders %}
  forall{% for binder in binders %} {{ binder }}{{ "," if loop.last else "\n   " }}{% endfor %}

{% endif %}
  Vouchsafe.Core.Correctness.{{ claim }} {{ program }}.
Proof.
{% set rule = "Vouchsafe.Sunrise.Recursion.recursion_totally_correct" if call_paths else "program_" ~ claim %}
  {{ "intros. " if binders else "" }}apply ({{ rule }} {{ program }} {{ trusting }} {{ "true" if total else "false" }}
    [{{ functions | join("; ") }}]
    [{{ procedures | join(";\n     ") }}]{{ "\n    call_paths'.recursions" if call_paths else "" }}).
  - vm_cast_no_check (eq_refl true).
{% if call_paths %}
  - Vouchsafe.Sunrise.Recursion.link_paths call_paths'.statements.
{% endif %}
  - {{ "intros _. assumption" if trusting == "true" else "exact nothing_assumed" }}.
Qed.
