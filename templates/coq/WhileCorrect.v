From Vouchsafe Require {{ "While.Termination " if total else "" }}While.TranslationProof.

(** The same of the While program itself, in the natural semantics of While. *)
{% if total %}
Theorem correct : While.Statement.totally_correct Program.source.
Proof.
  apply (While.Termination.total_correctness [{{ order | join("; ") }}]).
  - vm_cast_no_check (eq_refl true).
  - exact (While.TranslationProof.partial_correctness _ Program.source (proj1 core_correct)).
Qed.
{% else %}
Theorem correct : While.Statement.partially_correct Program.source.
Proof. exact (While.TranslationProof.partial_correctness _ Program.source core_correct). Qed.
{% endif %}
