From Vouchsafe Require Nil.Soundness.

(** In mini-NIL's own semantics: from every state that satisfies the precondition, no run meets an indefinite value or a
    false invariant, and every run that ends satisfies the postcondition. {{ "No run is infinite." if order else "Termination is not claimed." }} *)
{% if order %}
Theorem correct : Nil.Semantics.totally_correct Program.Source.program.
Proof.
  apply (Nil.Soundness.translation_total Program.Source.program Program.Layout.plans
    {{ order }}%Z).
  - vm_cast_no_check (eq_refl true).
  - exact (proj1 core_correct).
Qed.
{% else %}
Theorem correct : Nil.Semantics.partially_correct Program.Source.program.
Proof. exact (Nil.Soundness.translation_sound Program.Source.program Program.Layout.plans core_correct). Qed.
{% endif %}
