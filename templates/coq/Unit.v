Theorem {{ name }}{{ bodies }} : {{ claim }}.
Proof.
  apply {{ unit }}'link. exact_no_check (all_proved
    {{ proofs }}).
Qed.

