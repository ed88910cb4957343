{{ call_paths or "" }}{% if remembered %}
Section Remembered.
{% for name, claim in remembered %}
Hypothesis {{ name }} : {{ claim }}.
{% endfor %}

{% endif %}
(** From every state that satisfies a subprogram's precondition, no run fails, and every run that
    ends satisfies its postcondition. {{ "No run is infinite." if total else "Termination is not claimed." }}{{ "" if trusting or missing else " *)" }}
{% if trusting %}
    The one exception is a run that stops at an assumption which is false.{{ "" if missing else " *)" }}
{% endif %}
{% if missing %}
    This holds whatever the missing bodies are, if the same is true of them. *)
{% endif %}
Theorem {{ name }} :
  Vouchsafe.Core.Correctness.{{ claim }}{{ "_given_bodies" if missing else "" }} Program.program.
Proof.
{% if missing %}
  intros bodies supposed'.
{% endif %}
{% for p in missing %}
  pose proof (supposed' Program.{{ p }} (fun _ => eq_refl))
    as {{ "[" if total else "" }}{{ p }}'meets_contract{{ " " ~ p ~ "'terminates]" if total else "" }}.
{% endfor %}
{% set rule = "Vouchsafe.Sunrise.Recursion.recursion_" if call_paths else "program_" %}
  apply ({{ rule }}{{ claim }} {{ program }} {{ "true" if trusting else "false" }} {{ "true" if total else "false" }}
    [{{ functions | join(";\n     ") }}]
    [{{ procedures | join(";\n     ") }}]{{ "\n    call_paths'.recursions" if call_paths else "" }}).
  - vm_cast_no_check (eq_refl true).
{% if call_paths %}
  - Vouchsafe.Sunrise.Recursion.link_paths call_paths'.statements.
{% endif %}
{% if not trusting %}
  - exact nothing_assumed.
{% endif %}
Qed.
